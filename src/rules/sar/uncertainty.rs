//! An uncertainty budget does not add up.

use super::examples::with_results;
use super::findings::merged;
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-uncertainty",
    severity: Severity::Warning,
    summary: "An uncertainty budget does not add up",
    explanation: "\
Each standard uncertainty is the tolerance times the sensitivity coefficient over the divisor of its distribution. The
combined uncertainty is the root sum of their squares, and the expanded uncertainty is twice that.

No verdict depends on the budget, so the finding is a warning.",
    remedy: "Please correct the uncertainty budget.",
    wrong: with_results!("| Source | Tolerance (%) | Distribution | Divisor | Standard uncertainty (%) |\n|---|---|---|---|---|\n| Probe | 6.0 | N | 1 | 6.00 |\n| Drift | 5.0 | R | √3 | 2.89 |\n| Combined | | | | 6.16 |"),
    right: with_results!("| Source | Tolerance (%) | Distribution | Divisor | Standard uncertainty (%) |\n|---|---|---|---|---|\n| Probe | 6.0 | N | 1 | 6.00 |\n| Drift | 5.0 | R | √3 | 2.89 |\n| Combined | | | | 6.66 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let mut findings = review.mismatches(&[Relation::StandardUncertainty, Relation::ExpandedUncertainty]);
    // A lab's budgets are copies of one sheet, so their totals are wrong for one reason.
    findings.extend(merged(review.mismatches(&[Relation::CombinedUncertainty])));
    findings
}
