//! The power in a SAR test is outside the tune-up range.

use super::examples::example;
use super::findings::{at, merged, related};
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Relation;
use crate::audit::{Finding, Severity};
use crate::model::sar::Powers;
use crate::quantity::Interval;
use crate::quantity::Portable;
use crate::standards::sar::POWER_SHORTFALL;

pub static RULE: Rule = Rule {
    id: "sar-power",
    severity: Severity::Warning,
    summary: "The power in a SAR test is outside the tune-up range",
    explanation: "\
A sample must not transmit above its tune-up limit, which is the highest power of any production unit. Under KDB
447498 it must not be more than 2 dB below it either, because SAR is not scaled further than that. For a radio with one
mode, the power in the results is also compared with the table of measured powers.

The threshold was not confirmed against its source, so the finding is a warning.",
    remedy: "Please correct the tune-up limit, or measure with a sample that is within its range.",
    wrong: example!("| WCDMA V | Left cheek | 836.6 | 24.50 | 24.00 | 0.05 | 0.500 | 0.500 |"),
    right: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let all = || review.report.rows.iter().filter(|row| !row.doses.is_empty()).flat_map(|row| &row.powers);
    let finding = |own: &Powers, how: &str| {
        let message = format!(
            "the measured power, {}, is {how} the tune-up limit of {}",
            own.measured.shown(),
            own.tune_up.shown()
        );
        let related = vec![related("tune-up limit", &own.tune_up.entry)];
        Finding { related, ..at(&own.measured.entry, own.measured.unit.symbol(), Severity::Warning, message) }
    };
    let above = all().filter(|own| shortfall(own).high < 0.0).map(|own| finding(own, "above"));
    let below = all().filter(|own| {
        review.report.follows_kdb() && shortfall(own).low > POWER_SHORTFALL + f64::from(f32::EPSILON)
    });
    let below = below.map(|own| finding(own, &format!("more than {POWER_SHORTFALL} dB below")));
    [merged(above), merged(below)]
        .into_iter()
        .flatten()
        .chain(review.mismatches(&[Relation::RestatedPower]))
        .collect()
}

/// In dB.
fn shortfall(own: &Powers) -> Interval {
    (own.tune_up.range() / own.measured.range()).map(|ratio| 10.0 * ratio.lg())
}
