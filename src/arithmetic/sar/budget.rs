//! Uncertainty budgets: each row, the root sum of squares, and its expansion.

use super::check::{Check, Relation, Way};
use super::columns;
use crate::model::Doubt;
use crate::model::sar::{Budget, Component, SarReport};
use crate::quantity::Portable;

use crate::quantity::{Interval, significant};

/// For 95% confidence.
const COVERAGE_FACTORS: [f64; 2] = [2.0, 1.96];

pub fn check<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) {
    for budget in &report.budgets {
        let table = Some(budget.table);
        let mut rows: Vec<_> = budget
            .components
            .iter()
            .map(|own| Check::of(Relation::StandardUncertainty, table, &own.standard, standard(own)))
            .collect();
        columns::weigh(&mut rows);
        all.extend(combined(budget, &rows));
        all.extend(rows);
        if let Some((combined, expanded)) = budget.combined.as_ref().zip(budget.expanded.as_ref()) {
            let way = |factor: f64| {
                Way::new(
                    combined.value.rounded().map(|end| end * factor),
                    format!("{} × {factor}", combined.printed),
                    &[("combined uncertainty", combined)],
                )
            };
            all.push(Check::of(
                Relation::ExpandedUncertainty,
                table,
                expanded,
                budget.coverage.into_iter().chain(COVERAGE_FACTORS).map(way),
            ));
        }
    }
}

fn standard(own: &Component) -> impl Iterator<Item = Way<'_>> {
    let middle = |range: Interval| significant(range.low.midpoint(range.high), 3);
    own.tolerance.iter().flat_map(move |tolerance| {
        own.divisors.iter().map(move |divisor| {
            let range = tolerance.value.declared().map(f64::abs) * own.coefficient / *divisor;
            let range = if tolerance.value.value == 0.0 { range.hull(Interval::point(0.0)) } else { range };
            Way::new(
                range,
                format!("{} × {} / {}", tolerance.printed, middle(own.coefficient), middle(*divisor)),
                &[("tolerance", tolerance)],
            )
        })
    })
}

/// From the printed rows, or from those that their inputs give.
fn combined<'a>(budget: &'a Budget, rows: &[Check<'a>]) -> Option<Check<'a>> {
    let printed = |row: &Check| row.entry.value.declared();
    let recomputed = |row: &Check| row.way.as_ref().map_or(printed(row), |way| way.range);
    let way = |range_of: &dyn Fn(&Check) -> Interval| {
        let squares = rows.iter().map(|row| range_of(row).map(|end| end.max(0.0).raised(2.0)));
        let range = squares.reduce(|a, b| a + b)?.raised(0.5);
        Some(Way::new(range, format!("the root sum of squares of {} rows", rows.len()), &[]))
    };
    let check = Check::of(
        Relation::CombinedUncertainty,
        Some(budget.table),
        budget.combined.as_ref()?,
        [way(&printed), way(&recomputed)].into_iter().flatten(),
    );
    // A total above its rows may include some that were not read.
    let is_above = check.expected().is_some_and(|expected| expected < check.entry.value.value);
    Some(check.doubted_if(is_above, Doubt::UnreadNeighbour))
}
