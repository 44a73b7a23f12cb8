//! The values that were recomputed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Location, Related};

/// A printed value that follows from others or from a rule.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Value {
    /// The literal as the report has it, without its unit.
    pub printed: String,
    /// Empty for a pure number.
    pub unit: String,
    /// What the value is, such as `power`, `power-density` or `limit`.
    pub quantity: String,
    /// Whether it agrees with its inputs.
    pub status: ValueStatus,
    /// What its inputs give, in the same unit.
    pub recomputed: Option<f64>,
    /// Why it is unchecked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Where it stands.
    pub location: Location,
    /// The formula with its numbers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub working: Option<String>,
    /// The clause that prescribes the formula or limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<String>,
    /// What had to be assumed or repaired to recompute it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<String>,
    /// The printed values that it was recomputed from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Related>,
}

impl Value {
    /// The quantity of a cell in a table that is copied from a rule.
    pub(crate) const QUOTED: &str = "quoted-limit";
}

/// Whether a value agrees with its inputs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ValueStatus {
    /// It agrees, within its printed precision.
    Verified,
    /// It disagrees.
    Mismatch,
    /// It could not be recomputed.
    #[default]
    Unchecked,
}

/// One transmitter's result against its limit, as printed and as recomputed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Exposure {
    /// The transmitter, mode or channel, in the report's words.
    pub label: String,
    /// Whose limit it is, named as in `compliance`. Absent if the report does not show that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub authority: Option<String>,
    /// What is compared, named as in `values`.
    pub quantity: String,
    /// The unit of the four figures.
    pub unit: String,
    /// The result as printed.
    pub printed: f64,
    /// The result with every wrong input corrected.
    pub recomputed: f64,
    /// The limit as printed, if the report prints one.
    pub printed_limit: Option<f64>,
    /// The limit that the rule gives.
    pub limit: f64,
    /// Where the result stands.
    pub location: Location,
    /// For measured SAR, the band and the position that this is the highest result of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sar: Option<SarPlace>,
}

/// Where SAR was measured. Each part is empty if the report does not name it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SarPlace {
    /// The band, or the radios of a sum.
    pub band: String,
    /// `Head`, `Face`, `Body`, `Body-worn`, `Hotspot` or `Limbs`.
    pub condition: String,
    /// In the report's words, such as `Left Cheek`.
    pub position: String,
}
