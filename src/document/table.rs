//! Tables with merged cells.

use super::Text;

/// A grid of cells. Which rows are headings is left to the stage that knows the vocabulary.
#[derive(Debug, Clone, Default)]
pub struct Table {
    /// In reading order. Empty cells may be left out.
    pub cells: Vec<Cell>,
    /// The grid was guessed from spacing, not given by rules, tabs or markup.
    pub inferred: bool,
}

/// One cell. Its lines are joined by `\n`, so a word may be broken by one.
#[derive(Debug, Clone, Default)]
pub struct Cell {
    pub text: Text,
    pub row: usize,
    pub column: usize,
    /// At least 1.
    pub row_span: usize,
    /// At least 1.
    pub column_span: usize,
}

impl Cell {
    pub fn new(text: Text, row: usize, column: usize) -> Self {
        Self { text, row, column, row_span: 1, column_span: 1 }
    }
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.cells.iter().map(|cell| cell.row + cell.row_span).max().unwrap_or(0)
    }

    pub fn column_count(&self) -> usize {
        self.cells.iter().map(|cell| cell.column + cell.column_span).max().unwrap_or(0)
    }
}
