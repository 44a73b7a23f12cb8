//! An exposure report's figures beside those of the other exhibits in its submission.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Location, Related};

/// One figure of the exposure report beside the same figure in another exhibit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    /// `gain`, `power`, `frequency`, `distance` or `fcc-id`.
    pub what: String,
    /// Whether the exposure report's figure is borne out.
    pub status: Agreement,
    /// The literal as the exposure report has it, without its unit.
    pub printed: String,
    /// The unit of `printed`. Empty for a pure number or a word.
    pub unit: String,
    /// Where it stands in the exposure report.
    pub location: Location,
    /// The other exhibit's figure.
    pub other: Related,
    /// The unit of the other exhibit's figure.
    pub other_unit: String,
}

/// Whether an exposure report's figure is borne out by another exhibit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Agreement {
    /// It is the same, or more conservative.
    Agree,
    /// It is not.
    #[default]
    Disagree,
}
