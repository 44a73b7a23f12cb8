//! Uncertainty budgets.

use super::Bound;
use crate::lex::sar::{Term, notes, numerals};
use crate::model::sar::{Budget, Component, Entry, SarReport};
use crate::quantity::Interval;

use crate::tables::sar::Column;

/// What a tolerance is divided by, as its square: normal at k = 1 or 2, rectangular, triangular and U-shaped.
const DISTRIBUTIONS: &[(char, &[f64])] = &[('n', &[1.0, 4.0]), ('r', &[3.0]), ('t', &[6.0]), ('u', &[2.0])];

pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let part = bound.part;
    let find = |term| {
        part.columns.iter().find(|column| {
            column.levels.first().is_some_and(|level| level.has(term)) && !column.has(Term::Standard)
        })
    };
    let (distribution, divisor) = (find(Term::Distribution), find(Term::Divisor));
    let Some(middle) = distribution.or(divisor).map(|column| column.index) else { return false };
    let (before, after): (Vec<_>, Vec<_>) = part.columns.iter().partition(|column| column.index <= middle);
    let tolerances: Vec<_> =
        before.into_iter().filter(|column| column.has_decimals && column.has(Term::Uncertainty)).collect();
    let is_coefficient =
        |column: &&Column| column.has(Term::Coefficient) && !column.any(&[Term::Standard, Term::Percent]);
    let (coefficients, others): (Vec<_>, Vec<_>) = after.into_iter().partition(is_coefficient);
    let is_standard = |column: &&Column| {
        column.has_decimals
            && !column.levels[0].has(Term::Divisor)
            && column.any(&[Term::Standard, Term::Uncertainty, Term::Percent])
    };
    let standards: Vec<_> = others.into_iter().filter(is_standard).collect();
    // A budget that a page break cut has no total yet.
    let open = report
        .budgets
        .iter()
        .rev()
        .take_while(|budget| budget.combined.is_none() && budget.table + 1 == bound.table)
        .count();
    let mut budgets =
        report.budgets.split_off(report.budgets.len() - if open == standards.len() { open } else { 0 });
    budgets.resize_with(standards.len(), Budget::default);
    for (index, (standard, mut budget)) in standards.iter().zip(budgets).enumerate() {
        let own =
            |columns: &[&'_ Column]| columns.get(index).or(columns.last()).map(|column| (*column).clone());
        let (tolerance, coefficient) = (own(&tolerances), own(&coefficients));
        budget.table = bound.table;
        for row in part.rows() {
            let label = part.line(row).to_ascii_lowercase();
            if let Some(found) = notes::COVERAGE.captures(&label).filter(|_| budget.combined.is_some()) {
                budget.coverage = found[1].parse().ok();
            }
            let tolerance = tolerance.as_ref().and_then(|column| bound.entry(row, column));
            let is_component =
                tolerance.is_some() && distribution.is_none_or(|column| !part.text(row, column).is_blank());
            if notes::EXPANDED.is_match(&label) && budget.combined.is_some() {
                budget.expanded = budget.expanded.or(total(bound, row, standard, index));
            } else if notes::COMBINED.is_match(&label) && !is_component {
                budget.combined = total(bound, row, standard, index);
            } else if let Some(standard) = bound.entry(row, standard).filter(|_| budget.combined.is_none()) {
                let coefficient = coefficient.as_ref().and_then(|column| root_or_number(bound, row, column));
                let divisors = divisors(bound, row, distribution, divisor);
                budget.components.push(Component {
                    tolerance,
                    divisors,
                    coefficient: coefficient.unwrap_or(Interval::point(1.0)),
                    standard,
                });
            }
        }
        report.budgets.push(budget);
    }
    !standards.is_empty()
}

/// A total is not always under its column, and one cell may span those of both masses.
fn total(bound: &Bound, row: usize, standard: &Column, index: usize) -> Option<Entry> {
    let part = bound.part;
    let is_own = index == 0 || part.grid.starts_at(row, standard.index);
    let figures = part.grid.cells_in(row).filter_map(|(_, text)| bound.source.cell(text));
    let loose = || figures.filter(|entry| !entry.value.is_whole()).nth(index);
    bound.entry(row, standard).filter(|_| is_own).or_else(loose)
}

fn divisors(
    bound: &Bound,
    row: usize,
    distribution: Option<&Column>,
    divisor: Option<&Column>,
) -> Vec<Interval> {
    let letter = distribution.and_then(|column| bound.words(row, column).to_ascii_lowercase().chars().next());
    let printed =
        divisor.and_then(|column| root_or_number(bound, row, column)).filter(|printed| printed.low > 0.0);
    let squares =
        DISTRIBUTIONS.iter().find(|(own, _)| Some(*own) == letter).map_or(&[][..], |(_, squares)| squares);
    let by_letter = squares
        .iter()
        .filter(|_| letter != Some('n') || printed.is_none())
        .map(|square| Interval::point(square.sqrt()));
    // A root sign is often drawn, and leaves its number alone in the text.
    let as_root = printed
        .filter(|printed| squares.is_empty() && printed.low == printed.high)
        .map(|printed| printed.raised(0.5));
    let is_square = |printed: &Interval| letter != Some('n') && squares.contains(&printed.low);
    by_letter.chain(printed.filter(|printed| !is_square(printed))).chain(as_root).collect()
}

/// From `0.78`, `√0.5` or `√(3)`.
fn root_or_number(bound: &Bound, row: usize, column: &Column) -> Option<Interval> {
    let text = bound.part.text(row, column).as_str();
    let [token] = &numerals(text, bound.source.mark)[..] else { return None };
    Some(if text.contains('√') {
        Interval::point(token.numeral.value.sqrt())
    } else {
        token.numeral.declared()
    })
}
