//! No system check covers a SAR measurement.

use super::examples::{system_check, with_results};
use super::findings::{at, merged};
use super::{Review, Rule, elsewhere};
use crate::audit::{Finding, Severity};
use crate::model::Stated;
use crate::model::sar::Day;
use crate::standards::sar::share_calibration;

/// A check holds for 24 hours, which may reach into the next day.
const DAYS_VALID: i32 = 1;

pub static RULE: Rule = Rule {
    id: "missing-system-check",
    severity: Severity::Warning,
    summary: "No system check covers a SAR measurement",
    explanation: "\
The system is checked with a dipole for each band, before each series of measurements. Each frequency of the results
needs a check within 10% of it. Where a row or a plot has a date, the check must be on that day or the day before.

A report in which no system check was found gives no finding, because the checks may be in an appendix. The interval
was not confirmed against its source, so the finding is a warning.",
    remedy: "Please add the system check for this band and day.",
    wrong: with_results!(system_check!("| 2026-03-02 | 1900 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |")),
    right: with_results!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |")),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let report = review.report;
    let listed: Vec<_> = report
        .verifications
        .iter()
        .filter(|own| own.property.is_sar())
        .map(|own| (own.frequency, own.day.as_ref()))
        .collect();
    // A check without a frequency, or in a table that was not understood, may be for any band.
    if listed.is_empty() || listed.iter().any(|(frequency, _)| frequency.is_none()) || report.has_unread_table
    {
        return Vec::new();
    }
    let plotted = report
        .plots
        .iter()
        .filter(|plot| plot.is_system_check)
        .map(|plot| (plot.frequency, plot.day.as_ref()));
    let checks: Vec<_> = listed.into_iter().chain(plotted).collect();
    let is_covered = |frequency: f64, day: Option<&Stated<Day>>| {
        checks.iter().any(|(own, checked)| {
            own.is_some_and(|own| share_calibration(own, frequency))
                && checked
                    .zip(day)
                    .is_none_or(|(checked, day)| checked.value.is_within(DAYS_VALID, day.value))
        })
    };
    let bands = review.checks.outcomes.iter().filter_map(|own| {
        let frequency = own.row.setup.frequency.filter(|frequency| !is_covered(*frequency, None))?;
        Some(at(
            own.entry,
            "W/kg",
            Severity::Warning,
            format!("SAR was measured at {frequency} MHz, but no system check was found for that band"),
        ))
    });
    let rows = report.rows.iter().map(|row| (row.setup.frequency, &row.day));
    let days = rows.chain(report.plots.iter().map(|plot| (plot.frequency, &plot.day))).filter_map(|(frequency, day)| {
        let (frequency, day) = frequency.zip(day.as_ref()).filter(|(frequency, day)| is_covered(*frequency, None) && !is_covered(*frequency, Some(day)))?;
        Some(at(day, "", Severity::Warning, format!("SAR was measured at {frequency} MHz on {}, but no system check was found for that band and day", day.printed)))
    });
    [merged(bands), merged(days)].into_iter().flatten().collect()
}
