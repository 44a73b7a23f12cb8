//! Recomputes the derived values of a SAR report. Each relation is applied to typed rows, with no search.

mod budget;
mod check;
mod columns;
mod plots;
mod powers;
mod scaling;
mod summary;
mod sums;
mod verification;

pub use check::{Check, Relation};
pub use scaling::Outcome;
pub use sums::Total;
pub use verification::Departure;

use crate::model::Doubt;
use crate::model::sar::SarReport;

/// A SAR report with all that follows from its figures.
pub struct SarChecks<'a> {
    pub report: &'a SarReport,
    pub checks: Vec<Check<'a>>,
    /// One for each SAR in the rows of results.
    pub outcomes: Vec<Outcome<'a>>,
    pub totals: Vec<Total<'a>>,
    /// How far each liquid and each system check is from its target.
    pub departures: Vec<Departure<'a>>,
}

pub fn check(report: &SarReport) -> SarChecks<'_> {
    let mut checks = Vec::new();
    let mut outcomes = scaling::check(report, &mut checks);
    let mut totals = sums::check(report, &outcomes, &mut checks);
    let mut departures = verification::check(report, &mut checks);
    summary::check(report, &outcomes, &totals, &mut checks);
    budget::check(report, &mut checks);
    plots::check(report, &mut checks);
    powers::check(report, &mut checks);
    checks.iter_mut().filter(|check| check.is_wrong()).for_each(|check| temper(report, check));
    let guessed = |table: usize| report.guessed.contains(&table).then_some(Doubt::GuessedColumns);
    outcomes.iter_mut().for_each(|own| own.doubts.extend(guessed(own.row.table)));
    totals.iter_mut().for_each(|own| own.doubts.extend(guessed(own.sum.table)));
    departures.iter_mut().for_each(|own| own.is_certain &= guessed(own.verification.table).is_none());
    SarChecks { report, checks, outcomes, totals, departures }
}

/// A mismatch says less in a table without rules, and nothing if the row that it repeats may be unread.
fn temper(report: &SarReport, check: &mut Check) {
    use Relation::*;
    let repeats_a_row = matches!(check.relation, HighestSar | HighestSum | Operand | OriginalSar)
        || check.relation == PlotSar && check.table.is_none();
    if repeats_a_row && report.has_unread_results {
        *check = Check::unchecked(check.relation, check.table, check.entry, Doubt::UnreadRows.sentence());
    } else if check.table.is_some_and(|table| report.guessed.contains(&table)) {
        check.doubts.push(Doubt::GuessedColumns);
    }
}
