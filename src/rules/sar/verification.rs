//! A figure of a liquid check or a system check is wrong.

use super::examples::{system_check, with_results};
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-verification",
    severity: Severity::Error,
    summary: "A figure of a liquid check or a system check is wrong",
    explanation: "\
A deviation is 100 × (measured / target − 1), with either sign. A system check is normalised by dividing by the input
power in W. The rule also covers printed ranges, and the targets of head and body liquids.

The targets were not confirmed against the standards, so a wrong one is a warning.",
    remedy: "Please correct the figure, and confirm that the check is within its tolerance.",
    wrong: with_results!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 1.16 |")),
    right: with_results!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |")),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    review.mismatches(&[
        Relation::Deviation,
        Relation::NormalisedSar,
        Relation::Bound,
        Relation::LiquidTarget,
    ])
}
