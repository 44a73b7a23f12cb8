//! Rebuilds a rule's tables that were flattened into text, so that their cells are not taken for results.

use std::ops::Range;

use super::Grid;
use super::quoted::frequency_range;
use crate::document::Text;
use crate::lex::Lexer;
use crate::lex::{Found, amounts};
use crate::quantity::{Dimension, Interval, Unit};

/// The most text from one frequency range to the next: a row, and the title of the next tier.
const MAX_ROW_BYTES: usize = 200;
const MAX_HEADING_BYTES: usize = 420;
/// The frequencies that the published tables of thresholds have rows for, in MHz.
const TABULATED: [f64; 14] = [
    100.0, 150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3500.0, 3600.0, 5200.0, 5400.0, 5800.0,
];

/// The tables in a text, with the bytes that the rows of each take up.
pub fn find(text: &Text, lexer: &Lexer) -> Vec<(Range<usize>, Grid)> {
    let amounts = lexer.amounts(text.as_str());
    let mut tables = by_range(text, &amounts);
    tables.extend((0..amounts.len()).filter_map(|first| by_distance(text, &amounts[first..])));
    tables.sort_by_key(|(bytes, _)| bytes.start);
    tables.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    tables
}

/// Thresholds under a scale of distances, which `amounts` starts with.
fn by_distance(text: &Text, amounts: &[Found]) -> Option<(Range<usize>, Grid)> {
    let step = amounts.get(1)?.value() - amounts[0].value();
    let on_scale =
        |(index, found): &(usize, &Found)| found.value() == amounts[0].value() + step * *index as f64;
    let count = amounts.iter().take(20).enumerate().take_while(on_scale).count();
    if count < 4 || ![5.0, 10.0].contains(&step) || amounts[0].value() % 5.0 != 0.0 {
        return None;
    }
    let (scale, rest) = amounts.split_at(count);
    let cell = |found: &Found| text.slice(found.bytes.clone());
    let mut grid = Grid { inferred: true, ..Grid::default() };
    grid.push_row([Text::default()].into_iter().chain(scale.iter().map(cell)).collect());
    let mut end = scale[count - 1].bytes.end;
    for row in rest.chunks_exact(count + 1) {
        if !TABULATED.contains(&row[0].value()) || row[0].bytes.start - end > MAX_ROW_BYTES {
            break;
        }
        grid.push_row(row.iter().map(cell).collect());
        end = row[count].bytes.end;
    }
    (grid.rows.len() > 1).then_some((scale[0].bytes.start..end, grid))
}

/// Limits by frequency range.
fn by_range(text: &Text, amounts: &[Found]) -> Vec<(Range<usize>, Grid)> {
    let source = text.as_str();
    let ranges: Vec<_> = (amounts.iter())
        .filter(|found| found.amount.last.is_some())
        .filter_map(|found| {
            Some((frequency_range(&text.slice(found.bytes.clone()), Unit::Megahertz)?.0, found.bytes.clone()))
        })
        // A range before a comma or a full stop is part of a sentence.
        .filter(|(_, bytes)| !source[bytes.end..].starts_with([',', ';', '.']))
        .filter(|(_, bytes)| cells(source, bytes.end..source.len(), 1).len() == 1)
        .collect();
    let mut floor = 0;
    let mut tables = Vec::new();
    for rows in ranges.chunk_by(|(_, above), (_, below)| below.start - above.end <= MAX_ROW_BYTES) {
        if rows.windows(2).any(|pair| pair[0].0.high == pair[1].0.low) {
            let table = assemble(text, rows, floor);
            floor = table.0.end;
            tables.push(table);
        }
    }
    tables
}

/// The words at the start of `bytes` that could be cells, footnote marks aside.
fn cells(source: &str, bytes: Range<usize>, most: usize) -> Vec<Range<usize>> {
    let is_cell = |word: &&str| {
        *word == "N/A" || word.chars().all(|c| !c.is_alphabetic() || matches!(c, 'f' | 'F' | 'ƒ' | 'R' | 'x'))
    };
    let words =
        source[bytes].split_whitespace().take_while(is_cell).filter(|word| !matches!(*word, "*" | "**"));
    let place =
        |word: &str| nom::Offset::offset(source, word)..nom::Offset::offset(source, word) + word.len();
    words.take(most).map(place).collect()
}

fn assemble(text: &Text, rows: &[(Interval, Range<usize>)], floor: usize) -> (Range<usize>, Grid) {
    let source = text.as_str();
    let start = rows[0].1.start;
    let from = source.ceil_char_boundary(start.saturating_sub(MAX_HEADING_BYTES).max(floor));
    let mut units = amounts::bare_units(&source[from..start], &[]);
    units.retain(|(unit, _)| {
        matches!(unit.dimension(), Dimension::Electric | Dimension::Magnetic | Dimension::Density)
    });
    let headings = units.iter().map(|(_, bytes)| text.slice(from + bytes.start..from + bytes.end));
    let mut grid = Grid { inferred: true, ..Grid::default() };
    grid.push_row([Text::default()].into_iter().chain(headings).collect());
    let (mut end, mut most) = (start, 1);
    for (index, (range, bytes)) in rows.iter().enumerate() {
        let mut found = match rows.get(index + 1) {
            Some((_, next)) => cells(source, bytes.end..next.start, 16),
            None => cells(source, bytes.end..source.len(), most),
        };
        (end, most) = (found.last().map_or(bytes.end, |last| last.end), found.len().max(1));
        // Above 300 MHz the FCC's table has a power density and a time only, and its blanks leave no trace.
        let is_density_alone = found.len() == 2
            && range.low >= 300.0
            && units.last().is_some_and(|(unit, _)| *unit == Unit::MilliwattPerCm2);
        if is_density_alone {
            found.splice(0..0, vec![0..0; units.len() - 1]);
        }
        let ends_in_time = found.last().is_some_and(|last| matches!(&source[last.clone()], "6" | "30"));
        // Where a formula fell apart into words, the cells cannot be told from one another.
        if found.len() != units.len() + usize::from(ends_in_time) {
            found.clear();
        }
        grid.push_row([bytes.clone()].into_iter().chain(found).map(|bytes| text.slice(bytes)).collect());
    }
    (start..end, grid)
}
