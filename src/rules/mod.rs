//! One file per rule, and their registry.

use crate::audit::Severity;

/// What a rule looks for, as `rfaudit rules` and `rfaudit explain` show it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Rule {
    /// The stable id, such as `power-density`.
    pub id: &'static str,
    /// The highest severity that the rule gives.
    pub severity: Severity,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that matters, and the exceptions, in Markdown.
    pub explanation: &'static str,
    /// What a lab should correct, as one polite imperative sentence.
    pub remedy: &'static str,
    /// A short report that draws the finding.
    pub wrong: &'static str,
    /// The same report, corrected.
    pub right: &'static str,
}

/// Every rule, in the order of the rule reference.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [].iter()
}
