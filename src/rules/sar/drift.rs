//! The power drifted too far during a SAR scan.

use super::examples::example;
use super::findings::{at, merged};
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Outcome;
use crate::audit::{Finding, Severity};
use crate::quantity::{Interval, significant};
use crate::standards::sar::DRIFT;

/// Below this SAR, the field at the reference point is too weak to show a drift.
const NOISE_FLOOR: f64 = 0.1;

pub static RULE: Rule = Rule {
    id: "sar-drift",
    severity: Severity::Warning,
    summary: "The power drifted too far during a SAR scan",
    explanation: "\
The power at the end of a scan may differ from that at its start by 5%, which is about 0.21 dB, or by what the
column's heading allows. A report that makes up for the drift in its reported SAR gives no finding, and neither does a
SAR below 0.1 W/kg, at which the drift is mostly noise.",
    remedy: "Please repeat the scan, or scale the SAR for the drift.",
    wrong: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | -0.45 | 0.500 | 0.629 |"),
    right: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let outcomes =
        review.checks.outcomes.iter().filter(|own| !own.compensates_drift && own.value >= NOISE_FLOOR);
    merged(outcomes.filter_map(finding)).into_iter().collect()
}

fn finding(own: &Outcome) -> Option<Finding> {
    let (drift, allowed) = (own.row.drift.as_ref()?, own.row.allowed_drift.unwrap_or(DRIFT));
    if own.row.drift_ratio()?.meets(Interval::around(1.0, allowed / 100.0)) {
        return None;
    }
    let unit = if own.row.drift_in_percent { "%" } else { "dB" };
    let message = format!(
        "the drift of {} {unit} is more than {}%, and the reported SAR does not make up for it",
        drift.printed,
        significant(allowed, 2)
    );
    Some(at(drift, unit, Severity::Warning, message))
}
