//! Named bands and channels.

use crate::quantity::Interval;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Technology {
    Bluetooth,
    WiFi,
    Zigbee,
    Lora,
    Nfc,
    Cellular,
    Uwb,
    /// A short-range device of no named kind.
    ShortRange,
}

const fn band(low: f64, high: f64) -> Interval {
    Interval { low, high }
}

pub const ISM_2400: Interval = band(2400.0, 2483.5);
pub const WIFI_5000: Interval = band(5150.0, 5895.0);
pub const WIFI_6000: Interval = band(5925.0, 7125.0);
pub const UNII: [Interval; 4] =
    [band(5150.0, 5250.0), band(5250.0, 5350.0), band(5470.0, 5730.0), band(5725.0, 5850.0)];

/// That of most wireless chargers.
pub const CHARGER_BAND: Interval = band(0.11, 0.205);
/// Where most devices transmit, the commonest first.
pub const COMMON_BANDS: [Interval; 4] =
    [ISM_2400, band(902.0, 928.0), band(5180.0, 5825.0), band(433.92, 433.92)];

impl Technology {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bluetooth => "Bluetooth",
            Self::WiFi => "Wi-Fi",
            Self::Zigbee => "IEEE 802.15.4",
            Self::Lora => "LoRa",
            Self::Nfc => "NFC",
            Self::Cellular => "cellular",
            Self::Uwb => "UWB",
            Self::ShortRange => "SRD",
        }
    }

    /// Everywhere the technology may transmit, the most common band first.
    pub fn bands(self) -> &'static [Interval] {
        const SUB_GHZ: [Interval; 2] = [band(902.0, 928.0), band(863.0, 876.0)];
        match self {
            Self::Bluetooth => &[ISM_2400],
            Self::WiFi => {
                const {
                    &[
                        ISM_2400,
                        WIFI_5000,
                        WIFI_6000,
                        band(4900.0, 5150.0),
                        SUB_GHZ[0],
                        band(57_000.0, 71_000.0),
                    ]
                }
            }
            Self::Zigbee => &[ISM_2400, SUB_GHZ[0], SUB_GHZ[1]],
            Self::Lora => {
                const {
                    &[
                        SUB_GHZ[0],
                        SUB_GHZ[1],
                        band(410.0, 525.0),
                        band(779.0, 787.0),
                        band(169.0, 170.0),
                        ISM_2400,
                    ]
                }
            }
            Self::Nfc => const { &[band(13.11, 14.01)] },
            Self::Cellular => const { &[band(410.0, 7125.0), band(24_250.0, 71_000.0)] },
            Self::Uwb => const { &[band(3100.0, 10_600.0)] },
            Self::ShortRange => const { &[band(0.009, 246_000.0)] },
        }
    }

    /// The centre of a numbered channel. Bluetooth numbers its channels in two ways, so it has none.
    pub fn channel_frequency(self, channel: u32) -> Option<f64> {
        let number = f64::from(channel);
        match (self, channel) {
            (Self::WiFi, 1..=13) => Some(2407.0 + 5.0 * number),
            (Self::WiFi, 14) => Some(2484.0),
            (Self::WiFi, 32..=177) => Some(5000.0 + 5.0 * number),
            (Self::Zigbee, 11..=26) => Some(2350.0 + 5.0 * number),
            _ => None,
        }
    }
}

/// Uplink and downlink of the 3GPP bands, which UMTS, LTE and NR number alike.
#[rustfmt::skip]
const CELLULAR: &[(u32, [f64; 4])] = &[
    (1, [1920.0, 1980.0, 2110.0, 2170.0]), (2, [1850.0, 1910.0, 1930.0, 1990.0]),
    (3, [1710.0, 1785.0, 1805.0, 1880.0]), (4, [1710.0, 1755.0, 2110.0, 2155.0]),
    (5, [824.0, 849.0, 869.0, 894.0]), (7, [2500.0, 2570.0, 2620.0, 2690.0]),
    (8, [880.0, 915.0, 925.0, 960.0]), (12, [698.0, 716.0, 728.0, 746.0]),
    (13, [777.0, 787.0, 746.0, 756.0]), (14, [788.0, 798.0, 758.0, 768.0]),
    (17, [704.0, 716.0, 734.0, 746.0]), (18, [815.0, 830.0, 860.0, 875.0]),
    (19, [830.0, 845.0, 875.0, 890.0]), (20, [832.0, 862.0, 791.0, 821.0]),
    (25, [1850.0, 1915.0, 1930.0, 1995.0]), (26, [814.0, 849.0, 859.0, 894.0]),
    (28, [703.0, 748.0, 758.0, 803.0]), (30, [2305.0, 2315.0, 2350.0, 2360.0]),
    (34, [2010.0, 2025.0, 2010.0, 2025.0]), (38, [2570.0, 2620.0, 2570.0, 2620.0]),
    (39, [1880.0, 1920.0, 1880.0, 1920.0]), (40, [2300.0, 2400.0, 2300.0, 2400.0]),
    (41, [2496.0, 2690.0, 2496.0, 2690.0]), (42, [3400.0, 3600.0, 3400.0, 3600.0]),
    (43, [3600.0, 3800.0, 3600.0, 3800.0]), (48, [3550.0, 3700.0, 3550.0, 3700.0]),
    (66, [1710.0, 1780.0, 2110.0, 2200.0]), (70, [1695.0, 1710.0, 1995.0, 2020.0]),
    (71, [663.0, 698.0, 617.0, 652.0]), (77, [3300.0, 4200.0, 3300.0, 4200.0]),
    (78, [3300.0, 3800.0, 3300.0, 3800.0]), (79, [4400.0, 5000.0, 4400.0, 5000.0]),
    (85, [698.0, 716.0, 728.0, 746.0]),
];

/// Uplink and downlink of a numbered band.
pub fn cellular_band(number: u32) -> Option<[Interval; 2]> {
    let (_, [a, b, c, d]) = CELLULAR.iter().find(|(known, _)| *known == number)?;
    Some([band(*a, *b), band(*c, *d)])
}

/// Uplink and downlink of every band.
pub fn cellular_bands() -> impl Iterator<Item = [Interval; 2]> {
    CELLULAR.iter().map(|(_, [a, b, c, d])| [band(*a, *b), band(*c, *d)])
}

/// The 3GPP band that a GSM name such as 850 or 1900 stands for.
pub fn gsm_band(name: u32) -> Option<u32> {
    [(850, 5), (900, 8), (1800, 3), (1900, 2), (2100, 1)]
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, band)| *band)
}

/// Whether a frequency in MHz is one at which a rule changes, as against one that a device uses.
pub fn is_rule_edge(megahertz: f64) -> bool {
    const EDGES: [f64; 27] = [
        0.003, 0.009, 0.065, 0.1, 0.15, 0.3, 1.0, 1.34, 3.0, 10.0, 20.0, 30.0, 48.0, 100.0, 300.0, 400.0,
        1000.0, 1500.0, 2000.0, 3000.0, 6000.0, 1e4, 1.5e4, 3e4, 1e5, 1.5e5, 3e5,
    ];
    megahertz < 0.003 || EDGES.iter().any(|edge| (megahertz / edge - 1.0).abs() < 1e-6)
}
