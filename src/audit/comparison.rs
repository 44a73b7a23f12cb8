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
    /// The transmitter that both figures are for. Empty if they hold for the whole device.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub radio: String,
    /// How figures that are not the same were weighed, such as a conversion to EIRP.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

/// Something that could not be compared.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Uncompared {
    /// As in a comparison, or `exhibit` for everything in one file.
    pub what: String,
    /// The exhibit, if the reason lies in one.
    pub path: Option<String>,
    /// Why not.
    pub reason: String,
}

/// One file of a submission.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ExhibitRecord {
    /// The file's name. A file in a zip archive is named `archive.zip/file`.
    pub path: String,
    /// What its content shows it to be.
    pub kind: ExhibitKind,
    /// The file's SHA-256 in hexadecimal, if it could be loaded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
}

/// What an exhibit is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ExhibitKind {
    /// An RF exposure calculation.
    ExposureReport,
    /// The measurements of a transmitter.
    TestReport,
    /// An antenna's data sheet or measurements.
    AntennaSpecification,
    /// An FCC grant or an ISED certificate.
    Grant,
    /// A user manual or a product's data sheet.
    Manual,
    /// The product's label.
    Label,
    /// Anything else, such as a letter or photographs.
    #[default]
    Other,
    /// The file could not be read.
    Unreadable,
}

impl ExhibitKind {
    /// The name in a sentence.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::ExposureReport => "exposure report",
            Self::TestReport => "test report",
            Self::AntennaSpecification => "antenna specification",
            Self::Grant => "grant",
            Self::Manual => "manual",
            Self::Label => "label",
            Self::Other => "other exhibit",
            Self::Unreadable => "unreadable file",
        }
    }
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
