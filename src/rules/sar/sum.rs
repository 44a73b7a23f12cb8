//! A sum of SAR, or the separation of its peaks, is wrong.

use super::examples::with_results;
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-sum",
    severity: Severity::Error,
    summary: "A sum of SAR, or the separation of its peaks, is wrong",
    explanation: "\
Each sum for simultaneous transmission is recomputed from the columns that its heading names, and each operand is
traced to a row of the results or to an estimated SAR. The distance between two peaks is recomputed from their
coordinates, and the SAR to peak location separation ratio (SPLSR) is (SAR1 + SAR2)^1.5 over that distance in mm.

An operand that is lower than the results for its radio and position is a warning, because the report may use a
power state that the tables do not name.",
    remedy: "Please correct the sum, its operands or its SPLSR.",
    wrong: with_results!("| Position | WWAN SAR (W/kg) | Bluetooth SAR (W/kg) | Sum (W/kg) |\n|---|---|---|---|\n| Left cheek | 0.629 | 0.400 | 0.929 |"),
    right: with_results!("| Position | WWAN SAR (W/kg) | Bluetooth SAR (W/kg) | Sum (W/kg) |\n|---|---|---|---|\n| Left cheek | 0.629 | 0.400 | 1.029 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    review.mismatches(&[Relation::Sum, Relation::Operand, Relation::PeakDistance, Relation::Splsr])
}
