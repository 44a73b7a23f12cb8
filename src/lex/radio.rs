//! Which radio, band, channel and antenna a label names.

use std::sync::LazyLock;

use super::pattern::{Table, lowered};
use crate::quantity::Interval;
use crate::standards::bands::{self, ISM_2400, Technology, UNII, WIFI_5000, WIFI_6000};

#[rustfmt::skip]
const NAMES: &[(Technology, &[&str])] = &[
    (Technology::Bluetooth, &["bt", "ble", "bluetooth", "btle", "edr", "bdr", "br", "dpsk", "dqpsk", "le", "dh", "gbt", "gble"]),
    (Technology::WiFi, &["wifi", "wlan", "fi", "802.11", "gwifi", "gwlan", "gwi", "ghzwifi", "ghzwlan", "unii", "nii", "rlan", "ht", "vht"]),
    (Technology::Zigbee, &["zigbee", "thread", "802.15.4"]),
    (Technology::Lora, &["lora", "lorawan"]),
    (Technology::Nfc, &["nfc"]),
    (Technology::Cellular, &["lte", "gsm", "gprs", "egprs", "wcdma", "umts", "hsdpa", "hsupa", "cdma", "nr", "pcs", "dcs", "egsm", "wwan", "fdd", "tdd", "nbiot", "emtc", "cellular"]),
    (Technology::Uwb, &["uwb"]),
    (Technology::ShortRange, &["srd"]),
];
/// Two channels this far apart, as a ratio, may be of one band.
const BAND_SPREAD: f64 = 0.035;

#[derive(Clone, Copy)]
enum Part {
    Channel,
    Edge(Edge),
    Antenna,
    CellularBand,
    GsmBand,
    Unii,
    /// An amendment of IEEE 802.11 for one band.
    Amendment(Interval),
    Gigahertz,
    /// It looks like one of the others, and is none.
    Other,
}

/// In words with one space between them.
#[rustfmt::skip]
const PARTS: &[(Part, &str)] = &[
    (Part::Other, r"\b(?:ch|channel) \d+ [kmg]?hz|\b(?:ant|antenna) \d db[id]?\b|\b802\.11 (?:[bg] [gn]|ac? b)\b"),
    (Part::Channel, r"\b(?:ch|channel) 1?\d{1,2}(?: |$)"),
    (Part::Edge(Edge::Lowest), r"\blch\b|\blow(?:est)? ch"),
    (Part::Edge(Edge::Middle), r"\bmch\b|\bmid(?:dle)? ch"),
    (Part::Edge(Edge::Highest), r"\bhch\b|\bhigh(?:est)? ch"),
    (Part::Antenna, r"\b(?:ant|antenna|chain|port) [\da-d](?: \d)?(?: |$)"),
    (Part::CellularBand, r"\b(?:band|b|n|fdd|tdd) (?:\d+|i|ii|iv|v|viii)(?: |$)"),
    (Part::GsmBand, r"\b(?:e?gsm|e?gprs|edge|pcs|dcs) \d+"),
    (Part::Unii, r"\bu?nii [1-8](?: [ac])?(?: |$)"),
    (Part::Amendment(ISM_2400), r"\b802\.11 [bg]\b"),
    (Part::Amendment(Interval { low: 863.0, high: 928.0 }), r"\b802\.11 ah\b|\bhalow\b"),
    (Part::Amendment(WIFI_5000), r"\b802\.11 ac?\b"),
    (Part::Gigahertz, r"(?:^|\b)\d[\d.]* g(?:hz|w|b|\b)"),
];

static PART_TABLE: LazyLock<Table<Part>> = LazyLock::new(|| Table::new(PARTS));

/// The place of a channel in its band.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Lowest,
    Middle,
    Highest,
}

/// What is known of a transmitter. Every part may be missing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Radio {
    /// One bit per [`Technology`].
    technologies: u8,
    /// From a band's name, or else from the frequencies printed beside it.
    pub band: Option<Interval>,
    pub band_is_printed: bool,
    pub cellular_band: Option<u32>,
    pub channel: Option<u32>,
    pub edge: Option<Edge>,
    /// The antenna's or chain's number or letter.
    pub antenna: Option<char>,
}

/// The band that a loose name like `2.4G` or `5.8 GHz` stands for.
pub fn named_band(gigahertz: &str) -> Option<Interval> {
    match gigahertz {
        "2.4" | "2,4" => Some(ISM_2400),
        "5" | "5.0" => Some(WIFI_5000),
        "5.1" | "5.2" => Some(UNII[0]),
        "5.3" => Some(UNII[1]),
        "5.4" | "5.5" | "5.6" => Some(UNII[2]),
        "5.7" | "5.8" => Some(Interval::between(5725.0, 5875.0)),
        "6" => Some(WIFI_6000),
        _ => None,
    }
}

impl Radio {
    pub fn read(label: &str) -> Self {
        if !label.bytes().any(|byte| byte.is_ascii_alphabetic()) && !label.contains("802.") {
            return Self::default();
        }
        let lower = lowered(label);
        let words = words(&lower);
        let mut radio = Self::default();
        for (technology, names) in NAMES {
            // In lower case, two letters are as likely a word of another language.
            let is_name = |word: &&str| {
                names.contains(word)
                    && (word.len() > 2 || *word == "fi" || label.contains(&word.to_uppercase()))
            };
            radio.technologies |= u8::from(words.iter().any(is_name)) << *technology as u8;
        }
        // Alone, `NB` is a remark or a part of a model's name.
        let is_narrowband = words.windows(2).any(|pair| matches!(pair, ["nb", "iot" | "1" | "2"]));
        radio.technologies |= u8::from(is_narrowband) << Technology::Cellular as u8;
        let (text, is_cellular) = (words.join(" "), radio.is(Technology::Cellular));
        let (mut antennas, mut cellular_bands) = (Vec::new(), Vec::new());
        for (part, bytes) in PART_TABLE.find(&text) {
            let mut words = text[bytes].split_whitespace();
            let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
            match part {
                Part::Channel => radio.channel = second.parse().ok(),
                Part::Edge(edge) => radio.edge = Some(edge),
                Part::Antenna => antennas.extend(second.chars().chain(words.flat_map(str::chars))),
                Part::CellularBand => cellular_bands.extend(band_number(second).filter(|_| is_cellular)),
                Part::GsmBand => cellular_bands.extend(second.parse().ok().and_then(bands::gsm_band)),
                Part::Unii => radio.add_band(unii_band(second.parse().ok(), words.next().unwrap_or(""))),
                Part::Amendment(band) => {
                    radio.add_band(Some(band).filter(|band| *band != WIFI_5000 || radio.band.is_none()))
                }
                Part::Gigahertz => radio.add_band(named_band(first).filter(|_| !is_cellular)),
                Part::Other => {}
            }
        }
        antennas.dedup();
        cellular_bands.dedup();
        radio.antenna = antennas.first().copied().filter(|_| antennas.len() == 1);
        radio.cellular_band = cellular_bands
            .first()
            .copied()
            .filter(|_| cellular_bands.len() == 1 && radio.technology().is_some());
        radio
    }

    /// A part of the band narrows it, and another band widens it.
    fn add_band(&mut self, band: Option<Interval>) {
        self.band = match (self.band, band) {
            (Some(wide), Some(narrow)) if wide.contains(narrow.low) && wide.contains(narrow.high) => {
                Some(narrow)
            }
            (Some(first), Some(second)) => Some(first.hull(second)),
            (first, second) => first.or(second),
        };
    }

    pub fn is(self, technology: Technology) -> bool {
        self.technologies & 1 << technology as u8 != 0
    }

    pub fn technologies(self) -> impl Iterator<Item = Technology> {
        NAMES.iter().map(|(technology, _)| *technology).filter(move |technology| self.is(*technology))
    }

    /// The technology, if exactly one is named.
    pub fn technology(self) -> Option<Technology> {
        self.technologies().next().filter(|_| self.technologies.count_ones() == 1)
    }

    /// Whether it says which transmitter is meant, not just which of its channels or antennas.
    pub fn names_transmitter(self) -> bool {
        self.technologies != 0 || self.band.is_some()
    }

    /// Fills what is missing from an enclosing scope, unless that is about another radio.
    pub fn within(self, outer: Self) -> Self {
        if !self.fits(Self { antenna: None, ..outer }) {
            return self;
        }
        // The band in the name of several radios may be that of another.
        let is_one_of_several = self.technologies != 0 && outer.technologies & !self.technologies != 0;
        Self {
            technologies: if self.technologies == 0 { outer.technologies } else { self.technologies },
            band: self.band.or(outer.band.filter(|_| !is_one_of_several)),
            band_is_printed: if self.band.is_some() { self.band_is_printed } else { outer.band_is_printed },
            cellular_band: self.cellular_band.or(outer.cellular_band),
            channel: self.channel.or(outer.channel),
            edge: self.edge.or(outer.edge),
            antenna: self.antenna.or(outer.antenna),
        }
    }

    /// Without what was inferred from printed frequencies.
    pub fn as_named(self) -> Self {
        Self { band: self.band.filter(|_| !self.band_is_printed), band_is_printed: false, ..self }
    }

    /// The frequency of the named channel.
    pub fn channel_frequency(self) -> Option<f64> {
        let frequency = self.technology()?.channel_frequency(self.channel?)?;
        self.band.is_none_or(|band| band.contains(frequency)).then_some(frequency)
    }

    /// Everywhere it may transmit; empty if nothing is known.
    pub fn possible_bands(self) -> Vec<Interval> {
        self.bands().collect()
    }

    fn bands(self) -> impl Iterator<Item = Interval> {
        let links = self.cellular_band.filter(|_| self.band.is_none()).and_then(bands::cellular_band);
        let usual = (self.band.is_none() && links.is_none()).then(|| self.technologies());
        let usual = usual.into_iter().flatten().flat_map(Technology::bands).copied();
        self.band.into_iter().chain(links.into_iter().flatten()).chain(usual)
    }

    /// Whether both can be the same transmitter.
    pub fn fits(self, other: Self) -> bool {
        fn differ<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
            a.is_some() && b.is_some() && a != b
        }
        // Any radio of short range may be called so.
        let is_specific = |radio: Self| radio.technologies != 0 && !radio.is(Technology::ShortRange);
        if (is_specific(self) && is_specific(other) && self.technologies & other.technologies == 0)
            || differ(self.antenna, other.antenna)
            || differ(self.cellular_band, other.cellular_band)
        {
            return false;
        }
        let is_unknown =
            |radio: Self| radio.band.is_none() && radio.technologies == 0 && radio.cellular_band.is_none();
        if self.band.is_none() && other.band.is_none() || is_unknown(self) || is_unknown(other) {
            return true;
        }
        // Two channels of one band are the same transmitter.
        let is_near = |a: Interval, b: Interval| {
            Interval::between(a.low * (1.0 - BAND_SPREAD), a.high * (1.0 + BAND_SPREAD)).meets(b)
        };
        if let (Some(own), Some(theirs)) = (self.band, other.band) {
            return is_near(own, theirs);
        }
        self.bands().any(|own| other.bands().any(|theirs| is_near(own, theirs)))
            || self.bands().next().is_none()
            || other.bands().next().is_none()
    }

    /// How much both say that agrees, for choosing among those that fit.
    pub fn likeness(self, other: Self) -> u8 {
        u8::from(self.technologies & other.technologies != 0)
            + u8::from(self.band.zip(other.band).is_some_and(|(a, b)| a.meets(b)))
            + u8::from(self.cellular_band.is_some() && self.cellular_band == other.cellular_band)
            + u8::from(self.antenna.is_some() && self.antenna == other.antenna)
    }
}

/// The runs of letters, and the numbers with their points.
fn words(lower: &str) -> Vec<&str> {
    let (bytes, mut found, mut at) = (lower.as_bytes(), Vec::new(), 0);
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    while let Some(first) = bytes.get(at) {
        let goes_on = |at: &usize| match bytes[*at] {
            next if first.is_ascii_lowercase() => next.is_ascii_lowercase(),
            next => first.is_ascii_digit() && (next.is_ascii_digit() || next == b'.' && is_digit(at + 1)),
        };
        let length = (at..bytes.len()).take_while(goes_on).count();
        found.extend(lower.get(at..at + length).filter(|word| !word.is_empty()));
        at += length.max(1);
    }
    found
}

fn band_number(word: &str) -> Option<u32> {
    let roman = [("i", 1), ("ii", 2), ("iv", 4), ("v", 5), ("viii", 8)];
    let number = word
        .parse()
        .ok()
        .or_else(|| roman.iter().find(|(name, _)| *name == word).map(|(_, number)| *number))?;
    bands::gsm_band(number).or(Some(number))
}

fn unii_band(number: Option<u32>, letter: &str) -> Option<Interval> {
    match (number?, letter) {
        (1, _) => Some(UNII[0]),
        (2, "a") => Some(UNII[1]),
        (2, "c") => Some(UNII[2]),
        (2, _) => Some(UNII[1].hull(UNII[2])),
        (3, _) => Some(UNII[3]),
        (5..=8, _) => Some(WIFI_6000),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn channel_names_give_frequencies() {
        assert_eq!(Radio::read("802.11g-CH11").channel_frequency(), Some(2462.0));
        assert_eq!(Radio::read("802.11ac(VHT20) CH157").channel_frequency(), Some(5785.0));
        assert_eq!(Radio::read("Zigbee channel 26").channel_frequency(), Some(2480.0));
        assert_eq!(Radio::read("BLE CH11").channel_frequency(), None);
    }

    #[test]
    fn radios_fit_unless_they_contradict_each_other() {
        let fits = |a, b| Radio::read(a).fits(Radio::read(b));
        assert!(fits("2.4GWIFI", "802.11b") && fits("BT/WLAN", "BLE") && fits("Antenna gain", "LoRa"));
        assert!(!fits("5.8G WiFi", "802.11g") && !fits("Bluetooth", "5 GHz") && !fits("ANT1", "Antenna 2"));
        assert!(!fits("LTE Band 2", "LTE B12") && fits("WCDMA Band V", "GSM850"));
    }
}
