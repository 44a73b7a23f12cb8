//! Tables copied from a rule, checked cell by cell.

use super::scope::Scope;
use crate::document::Span;
use crate::lex::equation::{Expr, evaluate};
use crate::model::{QuotedCell, QuotedGrid, QuotedLevels, QuotedRow};
use crate::quantity::Portable;
use crate::quantity::{Interval, Unit, significant};
use crate::standards::levels::{LEVEL_TABLES, Law};
use crate::standards::{Standard, fcc_exemption, kdb447498, rss102};

#[derive(Debug, Clone)]
pub struct QuotedCheck {
    /// The whole cell.
    pub text: String,
    pub printed: String,
    pub span: Span,
    pub unit: Unit,
    /// The frequencies that the cell is for.
    pub range: Interval,
    pub result: Result<Expected, &'static str>,
}

#[derive(Debug, Clone)]
pub struct Expected {
    pub agrees: bool,
    /// What the rule has there.
    pub text: String,
    /// The same, where it is a plain number.
    pub value: Option<f64>,
    pub clause: &'static str,
    pub confirmed: bool,
}

pub fn check(scope: &Scope) -> Vec<QuotedCheck> {
    let levels = scope.report.quoted_levels.iter().flat_map(|table| levels(scope, table));
    levels.chain(scope.report.quoted_grids.iter().flat_map(|grid| thresholds(scope, grid))).collect()
}

/// A rule's entry for a cell, with the factor from the rule's unit to the cell's.
#[derive(Clone, Copy)]
struct Entry {
    law: Law,
    scale: f64,
    clause: &'static str,
    confirmed: bool,
}

/// The entry of one of the rules' tables; the index past the last is the FCC's ERP thresholds.
fn entry(table: usize, row: &QuotedRow, cell: &QuotedCell) -> Option<Entry> {
    let covers = |low: f64, high: f64| low <= row.range.low * 1.001 && row.range.high <= high * 1.001;
    let Some(table) = LEVEL_TABLES.get(table) else {
        let (_, _, law) = fcc_exemption::ERP_ROWS
            .iter()
            .find(|(low, high, _)| covers(*low, *high) && cell.unit == Unit::Watt)?;
        return Some(Entry {
            law: *law,
            scale: 1.0,
            clause: "47 CFR 1.1307(b)(3)(i)(C), Table 1",
            confirmed: true,
        });
    };
    let units = table.units();
    let column = units
        .iter()
        .position(|unit| *unit == cell.unit)
        .or_else(|| units.iter().position(|unit| unit.dimension() == cell.unit.dimension()))?;
    let rows = table.rows.iter().filter(|own| covers(own.low, own.high) && own.cells[column].is_some());
    let own = rows.min_by(|a, b| (a.high / a.low).total_cmp(&(b.high / b.low)))?;
    Some(Entry {
        law: own.cells[column]?,
        scale: cell.unit.express(units[column].to_base(1.0)),
        clause: table.clause,
        confirmed: own.confirmed[column],
    })
}

/// Whether a formula gives the rule's value across the row, once multiplied by `f^extra`.
fn agrees(formula: &Expr, row: &QuotedRow, entry: Entry, extra: f64) -> bool {
    [0.3, 0.8].iter().all(|share| {
        let frequency = row.range.low + share * (row.range.high - row.range.low);
        let wanted = Interval::around(1.0, 2e-3) * Interval::point(entry.law.at(frequency) * entry.scale);
        let variable = row.range_unit.express(frequency);
        evaluate(formula, variable)
            .iter()
            .any(|reading| (reading.range * Interval::point(variable.raised(extra))).meets(wanted))
    })
}

fn levels(scope: &Scope, quoted: &QuotedLevels) -> Vec<QuotedCheck> {
    let tally = |table: usize, row: &QuotedRow| {
        let verdicts = row
            .cells
            .iter()
            .filter_map(|cell| Some(agrees(cell.formula.as_ref()?, row, entry(table, row, cell)?, 0.0)));
        verdicts.map(|agrees| if agrees { 2 } else { -1 }).sum::<i32>()
    };
    // The tier changes where the frequencies start again.
    let parts = quoted
        .rows
        .chunk_by(|above, below| below.range.low > above.range.low || below.range.high > above.range.high);
    let mut checks = Vec::new();
    for rows in parts {
        let is_cited = |table: usize| {
            LEVEL_TABLES.get(table).is_some_and(|table| {
                table.standards.iter().any(|standard| scope.report.citations.cites(*standard))
            })
        };
        let has_its_units = |table: usize| {
            let mut cells = rows.iter().flat_map(|row| &row.cells);
            LEVEL_TABLES.get(table).is_some_and(|table| cells.all(|cell| table.units().contains(&cell.unit)))
        };
        let scores = (0..=LEVEL_TABLES.len()).map(|table| {
            (
                rows.iter().map(|row| tally(table, row)).sum::<i32>(),
                is_cited(table),
                has_its_units(table),
                table,
            )
        });
        let Some((.., table)) = scores.max().filter(|(score, ..)| {
            *score >= 1 && 2 * *score as usize >= rows.iter().map(|row| row.cells.len()).sum()
        }) else {
            continue;
        };
        for (row, cell) in rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row, cell))) {
            let Some(entry) = entry(table, row, cell) else { continue };
            let result = judge_cell(cell, row, entry, quoted.keeps_superscripts);
            checks.push(QuotedCheck {
                text: cell.text.clone(),
                printed: cell.printed.clone(),
                span: cell.span,
                unit: cell.unit,
                range: row.range,
                result,
            });
        }
    }
    checks
}

fn judge_cell(
    cell: &QuotedCell,
    row: &QuotedRow,
    entry: Entry,
    keeps_superscripts: bool,
) -> Result<Expected, &'static str> {
    let formula = cell.formula.as_ref().ok_or("the formula could not be read")?;
    let is_right = agrees(formula, row, entry, 0.0);
    let is_constant = entry.law.at(1.0) == entry.law.at(2.0);
    let lacks_exponent = [-1.0, -0.5, 0.5].into_iter().any(|extra| agrees(formula, row, entry, extra))
        && !cell.text.contains(['^', '√'])
        && !is_constant;
    let lacks_root = lacks_exponent && !agrees(formula, row, entry, -1.0);
    // A root sign is often drawn, not typed, so its absence proves nothing in any format.
    if !is_right
        && ((lacks_exponent && !keeps_superscripts)
            || lacks_root
            || (!is_constant && !cell.text.contains(['f', 'F', 'ƒ'])))
    {
        return Err("an exponent or a root may have been lost in reading");
    }
    let value = is_constant.then(|| entry.law.at(1.0) * entry.scale);
    let text = match value {
        Some(value) => significant(value, 4),
        None if entry.scale == 1.0 => entry.law.to_string(),
        None => format!("{} × {}", entry.law, significant(entry.scale, 4)),
    };
    Ok(Expected { agrees: is_right, text, value, clause: entry.clause, confirmed: entry.confirmed })
}

/// A published table of thresholds: its clause, whether it is confirmed, and its cells.
type Published = (&'static str, Standard, bool, fn(f64, f64, bool) -> f64);

fn kdb_threshold(frequency: f64, distance: f64, extremity: bool, round_first: bool) -> f64 {
    match (frequency < kdb447498::LOWEST_FREQUENCY, distance < kdb447498::NEAR_DISTANCE) {
        (true, true) => kdb447498::low_frequency_near_threshold(frequency, extremity, round_first),
        (true, false) => kdb447498::low_frequency_far_threshold(frequency, distance, extremity, round_first),
        // Appendix C starts with the row for 100 MHz, halved like the rest.
        (false, true) if distance > 4.9 => {
            kdb447498::low_frequency_near_threshold(frequency, extremity, round_first)
        }
        (false, true) => kdb447498::near_threshold(frequency, distance, extremity),
        (false, false) => kdb447498::far_threshold(frequency, distance, extremity, round_first),
    }
}

const PUBLISHED: [Published; 5] = [
    ("KDB 447498 D01, Appendices A to C", Standard::Kdb447498, true, |f, d, round_first| {
        kdb_threshold(f, d, false, round_first)
    }),
    ("KDB 447498 D01 4.3.1, 10-g", Standard::Kdb447498, false, |f, d, round_first| {
        kdb_threshold(f, d, true, round_first)
    }),
    ("KDB 447498 D04, Table B.2", Standard::FccExemption, true, |f, d, _| fcc_exemption::sar_threshold(f, d)),
    ("RSS-102 Issue 5, Table 1", Standard::Rss102Issue5, true, |f, d, _| {
        rss102::sar_exemption(&rss102::ISSUE_5_TABLE, f, d)[0]
    }),
    ("RSS-102 Issue 6, Table 11", Standard::Rss102Issue6, false, |f, d, _| {
        rss102::sar_exemption(&rss102::ISSUE_6_TABLE, f, d)[0]
    }),
];

fn thresholds(scope: &Scope, grid: &QuotedGrid) -> Vec<QuotedCheck> {
    let is_right = |(.., threshold): &Published, index: usize| {
        let cell = &grid.cells[index];
        [true, false].into_iter().any(|round_first| {
            cell.number.rounded().contains(threshold(cell.frequency, cell.distance, round_first))
        })
    };
    let agreeing = |table: &Published| (0..grid.cells.len()).filter(|index| is_right(table, *index)).count();
    let best = PUBLISHED
        .iter()
        .max_by_key(|table| (agreeing(table), scope.report.citations.cites(table.1)))
        .filter(|table| 3 * agreeing(table) >= 2 * grid.cells.len());
    let cells = grid.cells.iter().enumerate().map(|(index, cell)| {
        let result = best.ok_or("the table is none of the published ones").map(
            |table @ (clause, _, confirmed, threshold)| {
                let value = threshold(cell.frequency, cell.distance, true);
                let text = format!(
                    "{} at {} MHz and {} mm",
                    value.round(),
                    cell.frequency,
                    (cell.distance * 10.0).round()
                );
                Expected {
                    agrees: is_right(table, index),
                    text,
                    value: Some(value),
                    clause,
                    confirmed: *confirmed,
                }
            },
        );
        QuotedCheck {
            text: cell.printed.clone(),
            printed: cell.printed.clone(),
            span: cell.span,
            unit: Unit::Milliwatt,
            range: Interval::point(cell.frequency),
            result,
        }
    });
    cells.collect()
}
