//! The quantities that a report deals in.

use crate::quantity::Unit;

/// What a number means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Frequency,
    /// At the antenna port, unless its derivation shows otherwise.
    Power,
    Eirp,
    Erp,
    Gain,
    /// What several antennas add.
    ArrayGain,
    AntennaCount,
    Loss,
    Duty,
    /// How long a station transmits and then listens, in any one unit.
    OnTime,
    OffTime,
    Tolerance,
    /// What the ground adds to a power density.
    Reflection,
    /// From the body.
    Distance,
    /// A field strength measured on a test site, and the distance of that measurement.
    TestField,
    TestDistance,
    Density,
    /// Electric or magnetic, at the body.
    Field,
    Exclusion,
    Sar,
    Splsr,
    SafeDistance,
    /// λ/2π, where the reactive near field ends.
    NearField,
    /// The `x` of the SAR-based threshold.
    Exponent,
    /// The √f of the exclusion formula.
    FrequencyRoot,
    /// Of an aperture antenna, as are the next four.
    Diameter,
    /// In m².
    Area,
    Efficiency,
    Wavelength,
    /// Where the near field ends or the far field starts.
    ZoneEdge,
    MaxGain,
    Margin,
    Limit,
    Ratio,
    Sum,
    Unknown,
}

impl Role {
    /// The name in the JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Frequency => "frequency",
            Self::Power => "power",
            Self::Eirp => "eirp",
            Self::Erp => "erp",
            Self::Gain => "gain",
            Self::ArrayGain => "array-gain",
            Self::AntennaCount => "antenna-count",
            Self::Loss => "loss",
            Self::Duty => "duty-cycle",
            Self::Tolerance => "tolerance",
            Self::Reflection => "reflection-factor",
            Self::Distance => "distance",
            Self::TestField => "measured-field",
            Self::TestDistance => "measuring-distance",
            Self::Density => "power-density",
            Self::Field => "field-strength",
            Self::Exclusion => "exclusion-value",
            Self::Sar => "sar",
            Self::Splsr => "splsr",
            Self::SafeDistance => "safe-distance",
            Self::MaxGain => "maximum-gain",
            Self::NearField => "near-field-distance",
            Self::Exponent => "exponent",
            Self::FrequencyRoot => "root-of-frequency",
            Self::OnTime => "transmit-time",
            Self::OffTime => "receive-time",
            Self::Diameter => "diameter",
            Self::Area => "area",
            Self::Efficiency => "efficiency",
            Self::Wavelength => "wavelength",
            Self::ZoneEdge => "field-boundary",
            Self::Margin => "margin",
            Self::Limit => "limit",
            Self::Ratio => "ratio",
            Self::Sum => "sum",
            Self::Unknown => "value",
        }
    }

    /// The name in a sentence.
    pub fn words(self) -> String {
        match self {
            Self::Eirp | Self::Erp | Self::Sar | Self::Splsr => self.name().to_uppercase(),
            Self::Gain => "antenna gain".to_owned(),
            _ => self.name().replace('-', " "),
        }
    }

    pub fn is_power(self) -> bool {
        matches!(self, Self::Power | Self::Eirp | Self::Erp)
    }

    /// A measure of exposure that has a limit of its own kind.
    pub fn is_exposure(self) -> bool {
        matches!(self, Self::Density | Self::Field | Self::Exclusion | Self::Sar | Self::Splsr)
    }

    /// Something that a calculation ends in.
    pub fn is_result(self) -> bool {
        self.is_exposure()
            || matches!(self, Self::SafeDistance | Self::MaxGain | Self::Margin | Self::Ratio | Self::Sum)
    }
}

/// One way to understand a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reading {
    pub role: Role,
    pub unit: Unit,
}
