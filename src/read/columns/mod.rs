//! Finds tables without rules from the places of their words alone.
//!
//! Rows of numbers anchor the columns (`body`). The ragged lines above them are shared out among
//! those columns word by word (`heading`). Labels and wrapped text between the rows join the
//! cells that they belong to (`labels`).

mod body;
mod heading;
mod labels;
mod phrase;

use std::ops::Range;

use self::body::Body;
use self::phrase::Row;
use crate::document::{Table, Text};

/// A run of characters without a space, and its extent from left to right.
#[derive(Debug, Clone)]
pub(crate) struct Word {
    pub text: Text,
    pub left: f64,
    pub right: f64,
}

/// The words on one baseline, from left to right. Blank lines are left out.
#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub words: Vec<Word>,
    /// Grows downwards.
    pub y: f64,
}

/// The scale of the text, in the unit of its coordinates.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spacing {
    /// The narrowest gap that parts two columns: about two characters.
    pub gap: f64,
    /// The distance from one line of a paragraph to the next.
    pub line: f64,
}

/// A table, and the lines that it was made of.
#[derive(Debug)]
pub(crate) struct FoundTable {
    pub lines: Range<usize>,
    pub table: Table,
}

/// The tables among `lines`, from top to bottom. Prose and `label: value` sheets are not tables.
pub(crate) fn find_tables(lines: &[Line], spacing: Spacing) -> Vec<FoundTable> {
    let rows: Vec<Row> = lines.iter().map(|line| Row::new(line, spacing)).collect();
    let mut tables = Vec::new();
    let (mut floor, mut index) = (0, 0);
    while index < rows.len() {
        // A name above the first row is a title only if the columns' headings stand above it.
        let is_headed = |body: &Body| {
            heading::names_every_column(
                &rows[heading::top(&rows, floor, body, spacing)..body.lines.start],
                body,
            )
        };
        let titled = Body::at(&rows, floor, index, spacing, true).filter(is_headed);
        let Some(body) = titled.or_else(|| Body::at(&rows, floor, index, spacing, false)) else {
            index += 1;
            continue;
        };
        index = body.lines.end;
        if let Some(found) = assemble(&rows, floor, body, spacing) {
            floor = index;
            tables.push(found);
        }
    }
    tables
}

fn assemble(rows: &[Row], floor: usize, mut body: Body, spacing: Spacing) -> Option<FoundTable> {
    let top = heading::top(rows, floor, &body, spacing);
    let heading = &rows[top..body.lines.start];
    heading::add_empty_columns(heading, &mut body);
    let mut cells = heading::cells(heading, &body, spacing);
    if !body.is_table(rows, &cells) {
        return None;
    }
    let first_row = cells.iter().map(|cell| cell.row + cell.row_span).max().unwrap_or(0);
    for mut cell in labels::cells(rows, &body) {
        cell.row += first_row;
        cells.push(cell);
    }
    cells.sort_by_key(|cell| (cell.row, cell.column));
    Some(FoundTable { lines: top..body.lines.end, table: Table { cells, inferred: true } })
}

#[cfg(test)]
mod tests;
