//! A device with a few radios, and the power of each channel.

use fastrand::Rng;

use super::pick;
use super::regime::Regime;

pub struct Radio {
    pub name: &'static str,
    pub gain_dbi: f64,
    pub channels: Vec<Channel>,
}

pub struct Channel {
    pub name: &'static str,
    pub megahertz: f64,
    /// Conducted, with the tune-up tolerance.
    pub power_dbm: f64,
}

pub struct Device {
    pub radios: Vec<Radio>,
    pub distance_cm: f64,
    pub tolerance_db: f64,
}

/// A radio's name, its lowest, middle and highest channel in MHz, and its greatest power in dBm.
type Technology = (&'static str, [f64; 3], i32);

const WORLDWIDE: [Technology; 4] = [
    ("Bluetooth LE", [2402.0, 2440.0, 2480.0], 10),
    ("Zigbee", [2405.0, 2445.0, 2475.0], 19),
    ("WLAN 2.4 GHz", [2412.0, 2437.0, 2462.0], 23),
    ("WLAN 5 GHz", [5180.0, 5200.0, 5240.0], 21),
];
const AMERICAN: [Technology; 3] = [
    ("LoRa", [902.3, 914.9, 927.5], 27),
    ("LTE Band 2", [1850.7, 1880.0, 1909.3], 25),
    ("LTE Band 12", [699.7, 707.5, 715.3], 25),
];
const EUROPEAN: [Technology; 3] = [
    ("SRD", [863.1, 868.3, 869.5], 14),
    ("LTE Band 3", [1710.7, 1747.5, 1784.3], 25),
    ("LTE Band 20", [834.5, 847.0, 859.5], 25),
];

/// Leaves room to alter a value without changing the verdict.
const GREATEST_SHARE_OF_LIMIT: f64 = 0.45;

impl Device {
    /// A device that complies.
    pub fn random(rng: &mut Rng, regime: Regime, most_channels: usize) -> Self {
        let mut technologies = WORLDWIDE.to_vec();
        technologies.extend(if regime.is_american() { AMERICAN } else { EUROPEAN });
        rng.shuffle(&mut technologies);
        technologies.truncate(rng.usize(1..=most_channels.min(3)));
        let has_three_channels = 3 * technologies.len() <= most_channels && rng.bool();
        let distance_cm = pick(rng, regime.distances_cm());
        let common_gain = rng.bool().then(|| gain_dbi(rng));
        let radio = |(name, frequencies, greatest_dbm): Technology| {
            let gain_dbi = common_gain.unwrap_or_else(|| gain_dbi(rng));
            let mut channels: Vec<_> = ["Low", "Middle", "High"].into_iter().zip(frequencies).collect();
            if !has_three_channels {
                channels = vec![pick(rng, &channels)];
            }
            let channel = |(name, megahertz)| {
                let mut power_dbm = f64::from(rng.i32(2 * greatest_dbm - 16..=2 * greatest_dbm)) / 2.0;
                while regime.share(power_dbm, gain_dbi, megahertz, distance_cm) > GREATEST_SHARE_OF_LIMIT {
                    power_dbm -= 3.0;
                }
                Channel { name, megahertz, power_dbm }
            };
            Radio { name, gain_dbi, channels: channels.into_iter().map(channel).collect() }
        };
        let radios = technologies.into_iter().map(radio).collect();
        Self { radios, distance_cm, tolerance_db: pick(rng, &[0.5, 1.0, 1.5, 2.0]) }
    }
}

fn gain_dbi(rng: &mut Rng) -> f64 {
    f64::from(rng.i32(-20..=60)) / 10.0
}
