//! A SAR in the summary is not the highest of the results.

use super::examples::with_results;
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "sar-summary",
    severity: Severity::Error,
    summary: "A SAR in the summary is not the highest of the results",
    explanation: "\
The summary's values go on the grant. Each is compared with the highest result of its band and exposure condition, and
the highest sum with the tables of sums. A sum that is cleared by SPLSR may be left out.

A higher value of the same band is accepted. If the rows could be matched only loosely by their names, the finding is
a warning. The rule also covers the original SAR in a table of repeats.",
    remedy: "Please bring the summary into line with the tables of results.",
    wrong: with_results!("Summary\n\n| Band | Highest head 1g SAR (W/kg) |\n|---|---|\n| WCDMA V | 0.36 |"),
    right: with_results!("Summary\n\n| Band | Highest head 1g SAR (W/kg) |\n|---|---|\n| WCDMA V | 0.63 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    review.mismatches(&[Relation::HighestSar, Relation::HighestSum, Relation::OriginalSar])
}
