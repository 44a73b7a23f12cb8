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
    let outcomes = scaling::check(report, &mut checks);
    let totals = sums::check(report, &outcomes, &mut checks);
    let departures = verification::check(report, &mut checks);
    summary::check(report, &totals, &mut checks);
    budget::check(report, &mut checks);
    plots::check(report, &mut checks);
    powers::check(report, &mut checks);
    SarChecks { report, checks, outcomes, totals, departures }
}
