//! Tables that a report copies from a rule: limits by frequency, and thresholds by distance.

use super::Grid;
use crate::document::{Span, Text};
use crate::lex::equation::{Expr, ExprParser};
use crate::lex::{Cue, Found, Lexer, amounts};
use crate::quantity::{DecimalMark, Dimension, Interval, Number, Unit};
use crate::standards::bands::is_rule_edge;

/// A table of limits by frequency range.
#[derive(Debug, Clone)]
pub struct QuotedLevels {
    pub rows: Vec<QuotedRow>,
    /// Raised characters are known to have survived, so a missing exponent is the author's.
    pub keeps_superscripts: bool,
}

#[derive(Debug, Clone)]
pub struct QuotedRow {
    /// In MHz.
    pub range: Interval,
    /// The unit of the range, which is also that of `f` in the row's formulas.
    pub range_unit: Unit,
    pub cells: Vec<QuotedCell>,
}

#[derive(Debug, Clone)]
pub struct QuotedCell {
    pub text: String,
    /// Its first number, which stands for it in findings.
    pub printed: String,
    pub span: Span,
    pub unit: Unit,
    /// `None` if it could not be read as a formula in `f`.
    pub formula: Option<Expr>,
}

/// A table of power thresholds by frequency and distance.
#[derive(Debug, Clone, Default)]
pub struct QuotedGrid {
    pub cells: Vec<GridCell>,
}

#[derive(Debug, Clone)]
pub struct GridCell {
    pub frequency: f64,
    /// In cm.
    pub distance: f64,
    pub printed: String,
    pub number: Number,
    pub span: Span,
}

pub(super) fn frequency_range(cell: &Text, default_unit: Unit) -> Option<(Interval, Unit)> {
    let read = |mark| {
        let text = cell.as_str().replace(", ", ",").replace(" 000", "000");
        let text = text.replace("to below", "to").replace("and below", "to");
        let found = amounts::amounts(&text, mark).into_iter().next()?;
        let unit = found.amount.unit.unwrap_or(default_unit);
        let range =
            Interval::between(found.value(), found.amount.last?.0.value).map(|edge| unit.to_base(edge));
        (unit.dimension() == Dimension::Frequency && is_rule_edge(range.low) && is_rule_edge(range.high))
            .then_some((range, unit))
    };
    read(DecimalMark::Point).or_else(|| read(DecimalMark::Comma))
}

fn formula(printed: &str, unit: Unit) -> Option<Expr> {
    // Footnote marks hang on either end, and the ERP table's R² is 1 at one metre.
    let mut bare = printed.replace('\n', " ").trim_matches(['*', '†', '^', ' ', '.']).to_owned();
    if unit == Unit::Watt {
        bare = bare.replace("R^2", "").replace("R2", "").replace("R ^2", "");
    }
    let mark = if unit == Unit::Watt { DecimalMark::Point } else { DecimalMark::Comma };
    let (rest, expr) = ExprParser { start: &bare, mark, with_frequency: true }.expression(&bare).ok()?;
    rest.trim().is_empty().then_some(expr)
}

/// The grid as a table of limits by frequency range, if it is one.
pub fn levels(grid: &Grid, lexer: &Lexer) -> Option<QuotedLevels> {
    // The tier may have a column before the frequencies.
    (0..2).find_map(|column| levels_after(grid, column, lexer))
}

fn levels_after(grid: &Grid, range_column: usize, lexer: &Lexer) -> Option<QuotedLevels> {
    let ranges: Vec<_> = (0..grid.rows.len())
        .map(|row| frequency_range(grid.text(row, range_column), Unit::Megahertz))
        .collect();
    let first = ranges.iter().position(Option::is_some).filter(|_| ranges.iter().flatten().count() >= 2)?;
    let units: Vec<_> = (0..grid.width).map(|column| level_unit(grid, first, column, lexer)).collect();
    let mut rows = Vec::new();
    // Where the tiers stand side by side, the second column with a unit is the second tier's.
    let tier_of = |column: usize| {
        (range_column + 1..column)
            .filter(|left| {
                units[*left].is_some() && units[*left] == units[column] && grid.starts_at(first, *left)
            })
            .count()
    };
    let ranges = || ranges.iter().enumerate().filter_map(|(row, range)| Some((row, (*range)?)));
    for (tier, (row, (range, range_unit))) in
        (0..=(0..grid.width).map(tier_of).max()?).flat_map(|tier| ranges().map(move |row| (tier, row)))
    {
        let cells = (range_column + 1..grid.width)
            .filter(|column| grid.starts_at(row, *column) && tier_of(*column) == tier)
            .filter_map(|column| {
                let (text, unit) = (grid.text(row, column).trimmed(), units[column]?);
                let source = text.as_str();
                // An exponent that was set on a line of its own.
                let start = source.find(|c: char| c.is_ascii_digit()).filter(|_| source != "1/2")?;
                let number =
                    source[start..].split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next()?;
                let (printed, span) = (number.to_owned(), text.span(start..start + number.len()));
                Some(QuotedCell {
                    formula: formula(source, unit),
                    text: source.replace('\n', " "),
                    printed,
                    span,
                    unit,
                })
            });
        rows.push(QuotedRow { range, range_unit, cells: cells.collect() });
    }
    let keeps_superscripts = !grid.inferred && grid.cells.iter().any(|cell| cell.as_str().contains('^'));
    Some(QuotedLevels { rows, keeps_superscripts })
}

fn level_unit(grid: &Grid, heading_rows: usize, column: usize, lexer: &Lexer) -> Option<Unit> {
    let heading = grid.heading(
        &(0..heading_rows).filter(|row| grid.cells_in(*row).count() > 1).collect::<Vec<_>>(),
        column,
    );
    let cues = lexer.vocabulary.cues(heading.as_str());
    let is_level = |unit: &Unit| match unit.dimension() {
        Dimension::Electric | Dimension::Magnetic | Dimension::Density => true,
        _ => *unit == Unit::Watt && cues.has(Cue::Erp) | cues.has(Cue::Threshold),
    };
    amounts::bare_units(heading.as_str(), &[]).into_iter().map(|(unit, _)| unit).find(is_level)
}

/// The grid as a table of thresholds by frequency and distance, if it is one.
pub fn thresholds(grid: &Grid, lexer: &Lexer) -> Option<QuotedGrid> {
    let mut distances: Vec<(usize, f64)> = Vec::new();
    let mut quoted = QuotedGrid::default();
    for row in 0..grid.rows.len() {
        let amount_at = |(column, text): (usize, &Text)| Some((column, lexer.amounts(text.as_str()).pop()?));
        let numbers: Vec<(usize, Found)> = grid.cells_in(row).filter_map(amount_at).collect();
        if is_distance_scale(&numbers) {
            // The column `< 50` lies below 50 mm, and `≤ 5` at 5 mm.
            let is_below = |index: usize| {
                numbers.get(index + 1).is_some_and(|(_, next)| next.value() == numbers[index].1.value())
            };
            distances = numbers
                .iter()
                .enumerate()
                .map(|(index, (column, found))| {
                    (*column, found.value() / 10.0 - if is_below(index) { 0.01 } else { 0.0 })
                })
                .collect();
        } else if let Some(((first, frequency), rest)) =
            numbers.split_first().filter(|_| !distances.is_empty())
        {
            let frequency = frequency.amount.unit.unwrap_or(Unit::Megahertz).to_base(frequency.value());
            for (column, found) in rest.iter().filter(|_| *first < distances[0].0) {
                let Some((_, distance)) = distances.iter().find(|(own, _)| own == column) else { continue };
                let (text, (number, bytes)) = (grid.text(row, *column), found.amount.first.clone());
                let printed = text.as_str()[bytes.clone()].to_owned();
                quoted.cells.push(GridCell {
                    frequency,
                    distance: *distance,
                    printed,
                    number,
                    span: text.span(bytes),
                });
            }
        }
    }
    (!quoted.cells.is_empty()).then_some(quoted)
}

fn is_distance_scale(numbers: &[(usize, Found)]) -> bool {
    let steps: Vec<_> = numbers.windows(2).map(|pair| pair[1].1.value() - pair[0].1.value()).collect();
    let is_millimetres = |found: &Found| {
        found.value() % 5.0 == 0.0
            && found.value() <= 200.0
            && found.amount.unit.is_none_or(|unit| unit == Unit::Millimetre)
    };
    // Three bare numbers are too little to go by.
    let fewest_steps = if numbers.iter().all(|(_, found)| found.amount.unit.is_some()) { 2 } else { 3 };
    steps.len() >= fewest_steps
        && numbers.iter().all(|(_, found)| is_millimetres(found))
        && [5.0, 10.0].contains(&steps[1])
        && steps[1..].iter().all(|step| *step == steps[1])
}
