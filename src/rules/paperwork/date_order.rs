//! The dates of receipt, test and issue are out of order.

use super::{related, warning};
use crate::audit::{Finding, Severity};
use crate::model::paperwork::Event::{Issued, Received, Tested};
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-date-order",
    severity: Severity::Warning,
    summary: "The dates of receipt, test and issue are out of order",
    explanation: "\
A sample is received, then tested, and then the report is issued.

A date such as 09/03/2026 is read in the order that the report's other dates show. If they do not show it, the dates
must be out of order both with the day first and with the month first.",
    remedy: "Please correct the dates.",
    wrong: example!("Date of test: 2026-03-09 to 2026-03-11\n\nDate of issue: 2026-03-04"),
    right: example!("Date of test: 2026-03-09 to 2026-03-11\n\nDate of issue: 2026-03-20"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let dates = &context.device.paperwork;
    let (issued, received) =
        (("date of issue", dates.last(Issued)), ("date of receipt", dates.first(Received)));
    let (started, ended) = (("date of test", dates.first(Tested)), ("date of test", dates.last(Tested)));
    let mut findings: Vec<Finding> = Vec::new();
    for ((name, date), (earlier_name, earlier)) in [(issued, ended), (started, received), (issued, received)]
    {
        let Some((date, earlier)) = date.zip(earlier).filter(|(a, b)| a.value.is_before(&b.value)) else {
            continue;
        };
        let message =
            format!("the {name}, {}, is before the {earlier_name}, {}", date.printed, earlier.printed);
        let finding = Finding { related: related(earlier, earlier_name), ..warning(date, message) };
        // One wrong date puts two pairs out of order.
        let is_said = findings
            .iter()
            .any(|known| known.location == finding.location || known.related == finding.related);
        findings.extend((!is_said).then_some(finding));
    }
    findings
}
