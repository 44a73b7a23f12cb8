//! A reviewer's corrections of how a report was read, and what they changed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Location;

/// It names a table by its headings, so it fits every report that is written on the same template.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Correction {
    /// A column holds this quantity, or `ignore` for none.
    Column {
        headings: Vec<String>,
        /// 1-based.
        column: usize,
        quantity: String,
        /// Empty for the printed one.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        unit: String,
    },
    /// A table has no part in the calculation.
    IgnoreTable {
        headings: Vec<String>,
        /// Tells it from other tables with these headings. Without it, all of them are ignored.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        row: Option<String>,
    },
    /// Every column with this word in its heading is ignored.
    IgnoreHeading { word: String },
    /// An input has this value, such as `20 cm`.
    Input { quantity: String, value: String },
}

/// A correction that fitted the report.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Corrected {
    pub correction: Correction,
    /// The correction as a sentence.
    pub words: String,
    /// How the audit differs from one without it.
    pub effect: String,
    /// The values and findings that rest on it.
    pub places: Vec<Location>,
}

/// A table as it was understood, for a reviewer to correct.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableReading {
    pub headings: Vec<String>,
    pub first_row: String,
    pub location: Location,
    /// Those that hold numbers.
    pub columns: Vec<ColumnReading>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnReading {
    /// 1-based.
    pub number: usize,
    /// Its first cell with a number.
    pub sample: String,
    /// Such as `power in dBm`. None if the column is not used.
    pub meaning: Option<String>,
}
