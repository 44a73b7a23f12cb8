//! Limits and thresholds as pure functions, each with its clause. It knows nothing of documents.
//!
//! Frequencies are in MHz, distances in cm, powers in mW and power densities in mW/cm².

pub mod bands;
pub mod channels;
pub mod clauses;
pub mod editions;
pub mod fcc_exemption;
pub mod kdb447498;
pub mod levels;
pub mod physics;
pub mod rss102;
pub mod sar;
mod thresholds;
#[cfg(test)]
mod vectors;

pub use thresholds::{Basis, Metric, Route, Threshold, thresholds};

/// Whose rules a report is written to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Authority {
    Fcc,
    Ised,
    Europe,
    Australia,
}

impl Authority {
    pub const ALL: [Self; 4] = [Self::Fcc, Self::Ised, Self::Europe, Self::Australia];

    /// The name in the JSON output.
    pub fn id(self) -> &'static str {
        match self {
            Self::Fcc => "fcc",
            Self::Ised => "ised",
            Self::Europe => "eu",
            Self::Australia => "au",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fcc => "FCC",
            Self::Ised => "ISED",
            Self::Europe => "EU",
            Self::Australia => "AS/NZS",
        }
    }
}

/// An edition of a rule that a report can cite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Standard {
    FccMpe,
    Kdb447498,
    FccExemption,
    FccSuperseded,
    Kdb680106,
    Rss102Issue4,
    Rss102Issue5,
    Rss102Issue6,
    En62479,
    En62311,
    Icnirp1998,
    Icnirp2020,
    AsNzs2772,
}

impl Standard {
    pub fn name(self) -> &'static str {
        match self {
            Self::FccMpe => "47 CFR 1.1310",
            Self::Kdb447498 => "KDB 447498 D01",
            Self::FccExemption => "47 CFR 1.1307(b)(3)",
            Self::FccSuperseded => "FCC superseded exclusions",
            Self::Kdb680106 => "KDB 680106 D01",
            Self::Rss102Issue4 => "RSS-102 Issue 4",
            Self::Rss102Issue5 => "RSS-102 Issue 5",
            Self::Rss102Issue6 => "RSS-102 Issue 6",
            Self::En62479 => "EN 62479 / EN 50663",
            Self::En62311 => "EN 62311 / EN 50665",
            Self::Icnirp1998 => "ICNIRP 1998",
            Self::Icnirp2020 => "ICNIRP 2020",
            Self::AsNzs2772 => "AS/NZS 2772.2",
        }
    }

    pub fn authority(self) -> Authority {
        match self {
            Self::FccMpe | Self::Kdb447498 | Self::FccExemption | Self::FccSuperseded | Self::Kdb680106 => {
                Authority::Fcc
            }
            Self::Rss102Issue4 | Self::Rss102Issue5 | Self::Rss102Issue6 => Authority::Ised,
            Self::En62479 | Self::En62311 | Self::Icnirp1998 | Self::Icnirp2020 => Authority::Europe,
            Self::AsNzs2772 => Authority::Australia,
        }
    }
}

/// Who is exposed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Tier {
    General,
    Occupational,
}

/// A value equal to its limit complies: 47 CFR 1.1310(d)(4).
pub fn is_within(value: f64, limit: f64) -> bool {
    value <= limit || crate::quantity::is_same(value, limit)
}

/// Separation from which a device is mobile rather than portable, 47 CFR 2.1091(b).
pub const MOBILE_DISTANCE: f64 = 20.0;
/// Highest frequency at which SAR, not power density, governs a portable device.
pub const SAR_TOP_FREQUENCY: f64 = 6000.0;
