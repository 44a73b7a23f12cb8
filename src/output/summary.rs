//! Totals over a run.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::audit::{Audit, Finding, Severity, Status, Value, ValueStatus};

/// Totals over a run.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub(crate) struct Summary {
    /// Reports by status.
    pub statuses: BTreeMap<Status, usize>,
    /// Findings by rule.
    pub rules: BTreeMap<String, Tally>,
    pub findings: Tally,
    pub verified: usize,
    /// Those of the verified values that are cells of a table copied from a rule.
    pub verified_quoted: usize,
    pub mismatched: usize,
    pub unchecked: usize,
    /// Reports of which a part was not read or checked, whatever their status.
    pub incomplete: usize,
    /// The configuration's waivers that matched no finding.
    pub unused_waivers: Vec<String>,
}

/// Findings by severity.
#[derive(Debug, Clone, Copy, Default, Serialize, JsonSchema)]
pub(crate) struct Tally {
    pub errors: usize,
    pub warnings: usize,
    pub notes: usize,
    /// These are in none of the other counts.
    pub waived: usize,
}

impl Summary {
    pub fn of(audit: &Audit) -> Self {
        let mut summary = Self::default();
        summary.add(audit);
        summary
    }

    pub fn add(&mut self, audit: &Audit) {
        *self.statuses.entry(audit.status).or_default() += 1;
        self.verified += audit.count(ValueStatus::Verified);
        let quoted = audit
            .values
            .iter()
            .filter(|value| value.quantity == Value::QUOTED && value.status == ValueStatus::Verified);
        self.verified_quoted += quoted.count();
        self.mismatched += audit.count(ValueStatus::Mismatch);
        self.unchecked += audit.count(ValueStatus::Unchecked);
        self.incomplete += usize::from(audit.incomplete || audit.status == Status::Incomplete);
        for finding in &audit.findings {
            self.findings.add(finding);
            self.rules.entry(finding.rule.clone()).or_default().add(finding);
        }
    }

    pub fn reports(&self) -> usize {
        self.statuses.values().sum()
    }
}

impl Tally {
    fn add(&mut self, finding: &Finding) {
        match finding.severity {
            _ if finding.waiver.is_some() => self.waived += 1,
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Note => self.notes += 1,
        }
    }

    pub fn worst(self) -> Option<Severity> {
        self.by_severity().next().map(|(severity, _)| severity)
    }

    /// The severities that occur, worst first.
    pub fn by_severity(self) -> impl Iterator<Item = (Severity, usize)> {
        [(Severity::Error, self.errors), (Severity::Warning, self.warnings), (Severity::Note, self.notes)]
            .into_iter()
            .filter(|(_, count)| *count > 0)
    }
}
