//! A measured SAR is scaled wrongly.

use super::examples::example;
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-scaling",
    severity: Severity::Error,
    summary: "A measured SAR is scaled wrongly",
    explanation: "\
The reported SAR is the measured SAR times the tune-up factor, 10^((tune-up limit − measured power)/10), and times the
duty factor, which is the highest duty cycle over the tested one. A push-to-talk radio may be scaled to a duty cycle
of 50%, and a lab may make up for the drift.

A value is right if anything that rounds to its inputs gives it, or if it is rounded up. A duty factor that has no
column is accepted if a note gives it, or if all rows of a mode have it in common. The rule also covers the ratio of
repeated measurements.",
    remedy: "Please correct the scaling and the values that follow from it.",
    wrong: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.500 |"),
    right: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    review.mismatches(&[
        Relation::ScalingFactor,
        Relation::DutyFactor,
        Relation::ReportedSar,
        Relation::DutyScaledSar,
        Relation::RepeatRatio,
    ])
}
