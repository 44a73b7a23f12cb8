//! What a letter and a record say of the report and of its review.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The names by which a lab knows its report.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Identity {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub fcc_id: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub ic_number: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub model: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub report_number: String,
}

impl Identity {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Each name with its key and its label.
    pub fn entries(&self) -> [(&'static str, &'static str, &str); 4] {
        [
            ("fcc_id", "FCC ID", &self.fcc_id),
            ("ic_number", "IC number", &self.ic_number),
            ("model", "Model", &self.model),
            ("report_number", "Report number", &self.report_number),
        ]
    }
}

/// Who decided on the findings, and when.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Review {
    pub reviewer: String,
    /// Of the last change, as `2026-03-31`.
    pub date: String,
}

/// What a reviewer decided about a finding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Decision {
    /// It goes into the letter.
    Accepted,
    /// It does not, and counts toward no status. The reason is in `waiver`.
    Dismissed,
}
