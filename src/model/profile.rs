//! Which transmitter a figure is for, as far as two documents by different hands can agree on that.

use serde::{Deserialize, Serialize};

use crate::lex::Radio;
use crate::quantity::{Interval, significant};
use crate::standards::bands::{self, ISM_2400, Technology, WIFI_5000, WIFI_6000};

/// Channels anywhere in one of these come from the same transmitter and antenna.
const ALLOCATIONS: [Interval; 6] = [
    ISM_2400,
    WIFI_5000,
    WIFI_6000,
    Interval { low: 902.0, high: 928.0 },
    Interval { low: 863.0, high: 870.0 },
    Interval { low: 57_000.0, high: 71_000.0 },
];

/// A range whose top is more than so many times its bottom is that of a measurement or an instrument.
pub const WIDEST_BAND: f64 = 1.35;

/// The same for the usual cellular uplinks, by band number.
const UPLINKS: [u32; 12] = [5, 25, 66, 12, 13, 14, 71, 41, 26, 30, 48, 77];

/// First and last channels that give a technology away.
const CHANNEL_PLANS: [(Technology, f64, f64); 5] = [
    (Technology::Bluetooth, 2402.0, 2480.0),
    (Technology::WiFi, 2412.0, 2462.0),
    (Technology::WiFi, 2412.0, 2472.0),
    (Technology::WiFi, 2422.0, 2452.0),
    (Technology::Zigbee, 2405.0, 2480.0),
];

/// Every part may be missing.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RadioProfile {
    pub technologies: Vec<Technology>,
    /// A technology that is only hinted at. It chooses among matches and rules none out.
    pub likely: Option<Technology>,
    /// In MHz. It is in one or all of them.
    pub bands: Vec<Interval>,
    pub antenna: Option<char>,
}

/// The whole band around some channels.
pub fn allocation(channels: Interval) -> Interval {
    let holds = |band: &Interval| band.contains(channels.low) && channels.high <= band.high * 1.01;
    let around = Interval::between(channels.low * 0.98, channels.high * 1.02);
    let uplinks = UPLINKS.into_iter().filter_map(bands::cellular_band).map(|[uplink, _]| uplink);
    ALLOCATIONS.into_iter().chain(uplinks).find(holds).unwrap_or(around)
}

/// Whether a frequency lies in one of the usual bands, and is not an edge that tests look at.
pub fn is_channel(frequency: f64) -> bool {
    let is_edge = crate::standards::bands::UNII.iter().any(|band| [band.low, band.high].contains(&frequency));
    !is_edge
        && frequency != 5460.0
        && ALLOCATIONS.iter().any(|band| band.low < frequency && frequency < band.high)
}

pub fn share_allocation(a: Interval, b: Interval) -> bool {
    allocation(a).meets(b) || allocation(b).meets(a)
}

/// The technology whose channels run from one end of this range to the other.
pub fn channel_plan(range: Interval) -> Option<Technology> {
    let is_near = |a: f64, b: f64| (a - b).abs() < 0.01;
    let plan =
        CHANNEL_PLANS.iter().find(|(_, low, high)| is_near(range.low, *low) && is_near(range.high, *high));
    plan.map(|(technology, ..)| *technology)
}

fn hinted_by(channels: Interval) -> Option<Technology> {
    channel_plan(channels).or(match channels.high.round() as u32 {
        _ if channels.low != channels.high => None,
        2402 | 2441 | 2480 => Some(Technology::Bluetooth),
        2412 | 2422 | 2437 | 2452 | 2462 => Some(Technology::WiFi),
        _ => None,
    })
}

/// The rare bands of a technology are left out, or Wi-Fi would match nearly everything.
fn usual_bands(technology: Technology) -> impl Iterator<Item = Interval> {
    technology.bands().iter().copied().take(3)
}

impl RadioProfile {
    pub fn of(radio: Radio) -> Self {
        let uplink = radio.cellular_band.and_then(bands::cellular_band).map(|[uplink, _]| uplink);
        let band = radio.band.or(radio.channel_frequency().map(Interval::point)).or(uplink);
        let technologies = radio.technologies().collect();
        let named = Self { technologies, antenna: radio.antenna, ..Self::default() };
        named.at(band.filter(|band| band.is_finite()))
    }

    /// With these frequencies in place of what was known, if there are any.
    pub fn at(mut self, bands: impl IntoIterator<Item = Interval>) -> Self {
        let bands: Vec<_> = bands.into_iter().collect();
        if let [band] = bands[..] {
            self.likely = hinted_by(band).or(self.likely);
        }
        if !bands.is_empty() {
            self.bands = bands;
            // A word that a heading or a neighbour left behind yields to a printed frequency.
            let others = Self { technologies: Vec::new(), ..self.clone() };
            self.technologies.retain(|technology| others.may_be(*technology));
        }
        self
    }

    /// Its band, if it has just one.
    pub fn band(&self) -> Option<Interval> {
        self.bands.first().copied().filter(|_| self.bands.len() == 1)
    }

    pub fn is_known(&self) -> bool {
        !self.technologies.is_empty() || !self.bands.is_empty()
    }

    pub fn may_be(&self, technology: Technology) -> bool {
        let works_in = |band: &Interval| technology.bands().iter().any(|own| share_allocation(*own, *band));
        (self.technologies.is_empty() || self.technologies.contains(&technology))
            && (self.bands.is_empty() || self.bands.iter().any(works_in))
    }

    /// Everywhere it may transmit; empty if nothing is known.
    pub fn possible_bands(&self) -> Vec<Interval> {
        if self.bands.is_empty() {
            self.technologies.iter().copied().flat_map(usual_bands).collect()
        } else {
            self.bands.clone()
        }
    }

    pub fn may_use(&self, band: Interval) -> bool {
        let own = self.possible_bands();
        own.is_empty() || own.iter().any(|own| share_allocation(*own, band))
    }

    pub fn shares_band(&self, other: &Self) -> bool {
        let theirs = other.possible_bands();
        theirs.is_empty() || theirs.iter().any(|band| self.may_use(*band))
    }

    /// Whether both can be the same transmitter. Exhibits number their antennas as they please.
    pub fn fits(&self, other: &Self) -> bool {
        let is_open = self.technologies.is_empty() || other.technologies.is_empty();
        (is_open || self.technologies.iter().any(|own| other.technologies.contains(own)))
            && self.shares_band(other)
    }

    /// Whether both are modes of one radio in one band, as far as either says.
    pub fn is_same_radio(&self, other: &Self) -> bool {
        self.fits(other)
            && self.technology().zip(other.technology()).is_none_or(|(own, theirs)| own == theirs)
    }

    /// For choosing among those that fit.
    pub fn closeness(&self, other: &Self) -> u8 {
        let technology = match (self.technology(), other.technology()) {
            (Some(own), Some(theirs)) => 2 * u8::from(own == theirs),
            _ => 1,
        };
        let is_in_band = !self.bands.is_empty() && !other.bands.is_empty();
        2 * technology + u8::from(is_in_band && technology == 2)
    }

    pub fn technology(&self) -> Option<Technology> {
        match self.technologies[..] {
            [only] => Some(only),
            [] => self.likely,
            _ => None,
        }
    }

    /// `Wi-Fi at 2412 to 2462 MHz`. Empty if nothing is known.
    pub fn describe(&self) -> String {
        let names: Vec<_> = self.technologies.iter().map(|technology| technology.name()).collect();
        let band = match self.bands[..] {
            [band] if band.low == band.high => Some(format!("{} MHz", significant(band.low, 6))),
            [band] => Some(format!("{} to {} MHz", significant(band.low, 6), significant(band.high, 6))),
            _ => None,
        };
        let parts = [Some(names.join(" and ")).filter(|names| !names.is_empty()), band];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" at ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn radio(name: &str, megahertz: Option<f64>) -> RadioProfile {
        RadioProfile::of(Radio::read(name)).at(megahertz.map(Interval::point))
    }

    #[test]
    fn channels_of_one_band_are_one_transmitter() {
        assert!(radio("", Some(5180.0)).fits(&radio("WLAN", Some(5825.0))));
        assert!(radio("GSM", Some(824.2)).fits(&radio("", Some(848.8))));
        assert!(radio("LoRa", None).fits(&radio("", Some(923.3))));
        assert!(radio("LTE Band 12", None).fits(&radio("", Some(707.5))));
    }

    #[test]
    fn another_band_or_technology_is_another_transmitter() {
        assert!(!radio("Wi-Fi", None).fits(&radio("", Some(923.3))));
        assert!(!radio("", Some(868.3)).fits(&radio("", Some(915.0))));
        assert!(!radio("BLE", Some(2440.0)).fits(&radio("802.11b", Some(2437.0))));
        assert!(!radio("LTE Band 2", None).fits(&radio("LTE Band 4", None)));
    }
}
