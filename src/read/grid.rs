//! Places cells that come row by row with their spans, as in HTML.

use std::collections::HashMap;

use crate::document::{Cell, Table, Text};

/// HTML's own bound on `colspan`.
const WIDEST_SPAN: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Grid {
    cells: Vec<Cell>,
    rows: usize,
    next_column: usize,
    /// For each column, the first row that no cell from above covers.
    free_from: Vec<usize>,
    /// The index of the last cell that started in each column.
    last_in_column: HashMap<usize, usize>,
}

impl Grid {
    pub fn start_row(&mut self) {
        self.rows += 1;
        self.next_column = 0;
    }

    /// Rows times columns so far, which bounds the work done here.
    pub fn area(&self) -> usize {
        self.rows.saturating_mul(self.free_from.len())
    }

    /// Adds a cell at the row's next free column. A `row_span` of 0 reaches the last row.
    pub fn push(&mut self, text: Text, row_span: usize, column_span: usize) {
        self.rows = self.rows.max(1);
        let row = self.rows - 1;
        while self.free_from.get(self.next_column).is_some_and(|&free| free > row) {
            self.next_column += 1;
        }
        let row_span = if row_span == 0 { usize::MAX } else { row_span };
        let (column, column_span) = (self.next_column, column_span.clamp(1, WIDEST_SPAN));
        self.next_column += column_span;
        self.free_from.resize(self.free_from.len().max(self.next_column), 0);
        self.free_from[column..self.next_column].fill(row.saturating_add(row_span));
        if !text.is_blank() {
            self.last_in_column.insert(column, self.cells.len());
            self.cells.push(Cell { text, row, column, row_span, column_span });
        }
    }

    /// Makes the cell that ends just above the row's next column one row taller, if there is one.
    pub fn extend_from_above(&mut self) -> bool {
        let above = self.last_in_column.get(&self.next_column).map(|&index| &mut self.cells[index]);
        let Some(cell) = above.filter(|cell| cell.row.saturating_add(cell.row_span) == self.rows - 1) else {
            return false;
        };
        cell.row_span += 1;
        self.next_column += cell.column_span;
        true
    }

    pub fn finish(mut self) -> Table {
        for cell in &mut self.cells {
            cell.row_span = cell.row_span.min(self.rows - cell.row);
        }
        Table { cells: self.cells, inferred: false }
    }
}

/// A table without merged cells.
pub(super) fn from_rows(rows: impl IntoIterator<Item = Vec<Text>>) -> Table {
    let mut table = Table::default();
    for (row, cells) in rows.into_iter().enumerate() {
        let filled = cells.into_iter().enumerate().filter(|(_, text)| !text.is_blank());
        table.cells.extend(filled.map(|(column, text)| Cell::new(text, row, column)));
    }
    table
}
