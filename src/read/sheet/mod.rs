//! Workbooks, with their values as displayed: the printed precision is what an audit compares.

mod biff;
mod digits;
mod display;
pub(super) mod layout;
pub(super) mod ods;
mod rich_text;
mod separators;
pub(super) mod xls;
pub(super) mod xlsx;

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::flow::RowLine;
use super::objects::Unread;
use super::{Limits, ReadError};
use crate::document::{Cell, Defect, Document, SourceLine};

/// A 0-based row and column.
type Place = (u32, u32);

/// One worksheet's displayed content.
#[derive(Default)]
struct Sheet {
    name: String,
    cells: BTreeMap<Place, String>,
    /// The last cell of each merged range, by its first.
    merges: HashMap<Place, Place>,
    hidden_rows: Vec<RangeInclusive<u32>>,
    hidden_columns: Vec<RangeInclusive<u32>>,
    is_hidden: bool,
}

/// Gathers the sheets into a document, within the limits.
struct Workbook<'a> {
    document: Document,
    limits: &'a Limits,
    cells: usize,
    bytes: usize,
    /// Cells with content that is not displayed.
    hidden: usize,
    /// Formulas that were saved without their results.
    uncalculated: usize,
    unread: Unread,
}

impl<'a> Workbook<'a> {
    fn new(format: &'static str, limits: &'a Limits) -> Self {
        Self {
            document: Document { format, ..Document::default() },
            limits,
            cells: 0,
            bytes: 0,
            hidden: 0,
            uncalculated: 0,
            unread: Unread::default(),
        }
    }

    fn set(&mut self, sheet: &mut Sheet, place: Place, text: &str) -> Result<(), ReadError> {
        if text.trim().is_empty() {
            return Ok(());
        }
        self.cells += 1;
        self.bytes += text.len();
        self.limits.check_cells(self.cells)?;
        self.limits.check_text(self.bytes)?;
        sheet.cells.insert(place, text.to_owned());
        Ok(())
    }

    fn push(&mut self, mut sheet: Sheet) -> Result<(), ReadError> {
        let (rows, columns) = (Ranges::new(sheet.hidden_rows), Ranges::new(sheet.hidden_columns));
        let count = sheet.cells.len();
        sheet.cells.retain(|&place, _| {
            // A merged cell shows as long as any part of it does.
            let last = sheet.merges.get(&place).unwrap_or(&place);
            !(sheet.is_hidden || rows.cover(place.0, last.0) || columns.cover(place.1, last.1))
        });
        self.hidden += count - sheet.cells.len();
        // Each row gets a copy, and no real name is longer.
        let name: String = sheet.name.chars().take(64).collect();
        let contents: Vec<(Place, String)> = sheet.cells.into_iter().collect();
        let mut cells = Vec::new();
        for row in contents.chunk_by(|a, b| a.0.0 == b.0.0) {
            let (mut line, mut names) = (RowLine::new(&self.document), Vec::new());
            for (place, text) in row {
                let text = line.push(text);
                names.extend(text.chars().next().map(|(_, start)| (start.column, cell_name(*place))));
                let last = sheet.merges.get(place).unwrap_or(place);
                cells.push(Cell {
                    row_span: last.0.saturating_sub(place.0) as usize + 1,
                    column_span: last.1.saturating_sub(place.1) as usize + 1,
                    ..Cell::new(text, place.0 as usize, place.1 as usize)
                });
            }
            let (number, sheet) = (row[0].0.0.saturating_add(1), Some(name.clone()));
            self.document.lines.push(SourceLine {
                number,
                text: line.text,
                sheet,
                cells: names,
                ..SourceLine::default()
            });
            self.limits.check_lines(self.document.lines.len())?;
        }
        self.document.blocks.extend(layout::blocks(&cells, self.limits)?);
        Ok(())
    }

    fn finish(mut self) -> Document {
        let notices = [
            (
                self.hidden,
                "cells in hidden rows, columns or sheets were not read",
                "unhide them to have them checked",
                false,
            ),
            (
                self.uncalculated,
                "formulas were saved without their results",
                "open the workbook and save it again",
                true,
            ),
        ];
        for (count, what, remedy, loses_content) in notices.into_iter().filter(|&(count, ..)| count > 0) {
            self.document.defects.push(Defect {
                page: None,
                message: format!("{what} ({count}); {remedy}"),
                loses_content,
            });
        }
        self.document.defects.extend(self.unread.defects());
        self.document
    }
}

/// Sorted ranges that neither overlap nor touch.
struct Ranges(Vec<(u32, u32)>);

impl Ranges {
    fn new(mut ranges: Vec<RangeInclusive<u32>>) -> Self {
        ranges.sort_by_key(|range| *range.start());
        let mut joined: Vec<(u32, u32)> = Vec::new();
        for (first, last) in ranges.into_iter().map(RangeInclusive::into_inner) {
            match joined.last_mut() {
                Some((_, end)) if first <= end.saturating_add(1) => *end = last.max(*end),
                _ => joined.push((first, last)),
            }
        }
        Self(joined)
    }

    fn cover(&self, first: u32, last: u32) -> bool {
        self.0[..self.0.partition_point(|&(start, _)| start <= first)]
            .last()
            .is_some_and(|&(_, end)| last.max(first) <= end)
    }
}

/// `(6, 1)` is `B7`.
fn cell_name((row, column): Place) -> String {
    let places = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

#[cfg(test)]
mod tests;
