//! The kinds of radio that devices are made of.

use super::regime::Regime;

#[derive(Clone, Copy)]
pub struct Technology {
    pub name: &'static str,
    /// The lowest, middle and highest channel.
    pub megahertz: [f64; 3],
    /// Between channels, where they are few enough to list.
    pub spacing_mhz: Option<f64>,
    /// The most that an ordinary product has.
    pub greatest_dbm: f64,
}

impl Technology {
    const fn new(
        name: &'static str,
        megahertz: [f64; 3],
        spacing_mhz: Option<f64>,
        greatest_dbm: f64,
    ) -> Self {
        Self { name, megahertz, spacing_mhz, greatest_dbm }
    }

    pub fn all_under(regime: Regime) -> Vec<Self> {
        [&WORLDWIDE[..], if regime.is_american() { &AMERICAN } else { &EUROPEAN }].concat()
    }

    pub fn can_have_chains(&self) -> bool {
        self.name.starts_with("WLAN")
    }

    pub fn is_cellular(&self) -> bool {
        self.name.starts_with("LTE")
    }
}

const WORLDWIDE: [Technology; 4] = [
    Technology::new("Bluetooth LE", [2402.0, 2440.0, 2480.0], Some(2.0), 10.0),
    Technology::new("Zigbee", [2405.0, 2445.0, 2475.0], Some(5.0), 19.0),
    Technology::new("WLAN 2.4 GHz", [2412.0, 2437.0, 2462.0], Some(5.0), 23.0),
    Technology::new("WLAN 5 GHz", [5180.0, 5200.0, 5240.0], Some(20.0), 21.0),
];
const AMERICAN: [Technology; 3] = [
    Technology::new("LoRa", [902.3, 914.9, 927.5], Some(0.6), 27.0),
    Technology::new("LTE Band 2", [1850.7, 1880.0, 1909.3], None, 25.0),
    Technology::new("LTE Band 12", [699.7, 707.5, 715.3], None, 25.0),
];
const EUROPEAN: [Technology; 3] = [
    Technology::new("SRD", [863.1, 868.3, 869.5], None, 14.0),
    Technology::new("LTE Band 3", [1710.7, 1747.5, 1784.3], None, 25.0),
    Technology::new("LTE Band 20", [834.5, 847.0, 859.5], None, 25.0),
];
