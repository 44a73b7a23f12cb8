//! An instrument's calibration ran out before the tests ended.

use super::{related, warning};
use crate::audit::{Finding, Severity};
use crate::model::paperwork::Event::{CalibrationDue, Received, Tested};
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-calibration",
    severity: Severity::Warning,
    summary: "An instrument's calibration ran out before the tests ended",
    explanation: "\
Each due date in the equipment list is compared with the dates of test. Where the list gives the date of calibration
and an interval, the due date is worked out from them.

An instrument that is listed again with a later calibration is no fault. A due date without a day is the end of its month.",
    remedy: "Please give the calibration that was valid on the days of the tests, or repeat the measurement.",
    wrong: example!("Date of test: 2026-03-09\n\nPower meter, calibration due: 2026-01-14"),
    right: example!("Date of test: 2026-03-09\n\nPower meter, calibration due: 2026-09-14"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let dates = &context.device.paperwork;
    // No test is made before the sample arrives.
    let Some(first) = dates.first(Tested).or(dates.first(Received)) else { return Vec::new() };
    let (last, name) = dates.last(Tested).map_or((first, "date of receipt"), |last| (last, "date of test"));
    let (expired, valid): (Vec<_>, Vec<_>) =
        dates.dates_of(CalibrationDue).partition(|due| due.value.is_before(&last.value));
    let findings = expired.into_iter().filter_map(|due| {
        let instrument = &due.value.subject;
        let is_renewed =
            !instrument.is_empty() && valid.iter().any(|other| other.value.subject == *instrument);
        let (test, name) =
            if due.value.is_before(&first.value) { (first, name) } else { (last, "last day of the tests") };
        let whose =
            if instrument.is_empty() { "an instrument".to_owned() } else { format!("\"{instrument}\"") };
        let message = format!(
            "the calibration of {whose}, listed with the date {}, ran out before the {name}, {}",
            due.printed, test.printed
        );
        (!is_renewed).then(|| Finding { related: related(test, name), ..warning(due, message) })
    });
    context.merged(findings).into_iter().collect()
}
