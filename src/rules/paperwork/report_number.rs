//! The report has two report numbers.

use super::differing;
use crate::audit::{Finding, Severity};
use crate::model::paperwork::Name;
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-report-number",
    severity: Severity::Warning,
    summary: "The report has two report numbers",
    explanation: "\
The number on the cover, in the page headers and in the last line must be the same. A revision mark after the number
does not make it another number.

The numbers in a revision history, and those of reports that are cited or replaced, are not a fault.",
    remedy: "Please give the same report number on every page.",
    wrong: example!("Report No.: EX26-0101\n\nEnd of Report No. EX25-0877"),
    right: example!("Report No.: EX26-0101\n\nThe powers are taken from Report No. EX25-0877."),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let numbers: Vec<_> = context.device.paperwork.report_numbers.iter().collect();
    differing("report number", &numbers, |a, b| {
        is_short_for(&a.value, &b.value) || is_short_for(&b.value, &a.value)
    })
}

/// A header may leave out a revision mark or a part of the number.
fn is_short_for(short: &Name, long: &Name) -> bool {
    long.whole.starts_with(&short.whole) || short.parts.iter().all(|part| long.parts.contains(part))
}
