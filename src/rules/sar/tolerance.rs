//! A liquid or a system check is outside its tolerance.

use super::examples::{system_check, with_results};
use super::findings::{at, merged, related};
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Departure;
use crate::audit::{Finding, Severity};
use crate::model::Doubt;
use crate::quantity::{Interval, significant};
use crate::standards::sar::TOLERANCE;

pub static RULE: Rule = Rule {
    id: "sar-tolerance",
    severity: Severity::Error,
    summary: "A liquid or a system check is outside its tolerance",
    explanation: "\
The permittivity and the conductivity of the liquid, and the SAR of the system check, are held to the tolerance that
the report itself gives for them. Where it gives none, 10% is used and the finding is a warning.",
    remedy: "Please repeat the check, and the measurements that depend on it.",
    wrong: with_results!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.70 | 10.80 | 9.50 | 13.68 |")),
    right: with_results!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |")),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let of = |is_sar: bool| {
        let departures =
            review.checks.departures.iter().filter(|own| own.verification.property.is_sar() == is_sar);
        merged(departures.filter_map(finding))
    };
    [false, true].into_iter().filter_map(of).collect()
}

fn finding(own: &Departure) -> Option<Finding> {
    let tolerance = own.tolerance.unwrap_or(TOLERANCE);
    // A deviation that does not follow from its inputs has a finding of its own, and one of them is wrong.
    if own.range.meets(Interval::around(0.0, tolerance))
        || !own.is_certain && own.verification.deviation.is_some()
    {
        return None;
    }
    let doubts = Doubt::among([
        (!own.is_certain, Doubt::AssumedInput),
        (own.tolerance.is_none(), Doubt::UnconfirmedFigure),
    ]);
    let message = format!(
        "the {}, {}, is {}% from its target, and the tolerance is {tolerance}%",
        own.verification.property.words(),
        own.measured.printed,
        significant(own.range.low.midpoint(own.range.high).abs(), 3)
    );
    let others = [("target", &own.verification.target), ("deviation", &own.verification.deviation)];
    Some(Finding {
        related: others
            .into_iter()
            .filter_map(|(label, entry)| Some(related(label, entry.as_ref()?)))
            .collect(),
        assumptions: doubts.iter().map(|doubt| doubt.sentence().to_owned()).collect(),
        ..at(own.measured, "", if doubts.is_empty() { Severity::Error } else { Severity::Warning }, message)
    })
}
