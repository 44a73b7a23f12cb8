//! The discrepancies that were found.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Decision, Location};

/// One discrepancy, with its working.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's id, such as `power-density`.
    pub rule: String,
    /// How sure and how serious it is.
    pub severity: Severity,
    /// What it does to the report's result.
    pub effect: Effect,
    /// What is wrong, in one sentence.
    pub message: String,
    /// The literal as the report has it, without its unit.
    pub printed: String,
    /// The unit of `printed` and `expected`. Empty for a pure number or a word.
    pub unit: String,
    /// The right value, where there is one.
    pub expected: Option<f64>,
    /// Where it stands.
    pub location: Location,
    /// The inputs, the values that it affects, and other places with the same fault.
    pub related: Vec<Related>,
    /// The formula with its numbers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub working: Option<String>,
    /// The clause that prescribes the formula or limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<String>,
    /// The slip that would explain the printed value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    /// The corrected result against its limit, in one sentence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub consequence: Option<String>,
    /// What the finding rests on that the report does not state.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<String>,
    /// The reason given for waiving it. A waived finding counts toward no status.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiver: Option<String>,
    /// The transmitter that it is about, where the report names one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    /// What the reviewer decided.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) decision: Option<Decision>,
    /// The reviewer's own words for the letter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wording: Option<String>,
}

/// Another printed value that bears on a value or a finding.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Related {
    /// The literal as the report has it, without its unit.
    pub printed: String,
    /// What it is, such as `antenna gain` or `affected: power density`.
    pub label: String,
    /// Where it stands.
    pub location: Location,
}

impl Related {
    pub(crate) fn at(printed: &str, label: &str, location: &Location) -> Self {
        Self { printed: printed.to_owned(), label: label.to_owned(), location: location.clone() }
    }
}

/// How sure and how serious a finding is, from least to most.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// Practice that changes no verdict.
    #[default]
    Note,
    /// Probably wrong, but it rests on an assumption, on OCR or on an unconfirmed figure.
    Warning,
    /// The report contradicts itself or the rule that it cites.
    Error,
}

/// What a finding does to the report's result.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effect {
    /// With the right value, the verdict is the opposite one.
    ChangesVerdict,
    /// The exposure looks smaller against its limit than it is.
    Understates,
    /// The exposure looks larger against its limit than it is.
    Overstates,
    /// The result is untouched.
    #[default]
    None,
}
