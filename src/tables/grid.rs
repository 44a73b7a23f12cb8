//! A table as a dense grid, in which a merged cell stands at each of its places.

use std::sync::LazyLock;

use crate::document::{Table, Text};
use crate::lex::pattern::{lowered, patterns};
use indexmap::IndexSet;
use std::ops::Range;

patterns! { INDEX = r"^(?:|#|item|line|step|row|index|pos\.?|nr\.?|(?:s[lr]?\.? ?|item )?no\.?)$"; }

static EMPTY: LazyLock<Text> = LazyLock::new(Text::default);

#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub cells: Vec<Text>,
    /// Indices into `cells`.
    pub rows: Vec<Vec<Option<usize>>>,
    pub width: usize,
    pub inferred: bool,
    /// The headings were matched to the columns by their order alone.
    pub headings_guessed: bool,
    /// Headings and columns did not pair off, so any column may be something else.
    pub has_stray_headings: bool,
}

impl Grid {
    pub fn of(table: &Table, prepare: impl Fn(&Text) -> Text) -> Self {
        let width = table.column_count();
        let mut starts: Vec<_> = table.cells.iter().map(|cell| cell.row).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut grid = Self {
            rows: vec![vec![None; width]; starts.len()],
            width,
            inferred: table.inferred,
            ..Self::default()
        };
        for cell in &table.cells {
            let text = prepare(&cell.text).trimmed();
            if text.is_blank() {
                continue;
            }
            let rows = starts.partition_point(|row| *row < cell.row)
                ..starts.partition_point(|row| *row < cell.row + cell.row_span);
            for row in &mut grid.rows[rows] {
                row[cell.column..(cell.column + cell.column_span).min(width)].fill(Some(grid.cells.len()));
            }
            grid.cells.push(text);
        }
        grid.rows.retain(|row| row.iter().any(Option::is_some));
        grid.rejoin_tolerances();
        grid.rejoin_bracketed();
        grid.rows =
            std::mem::take(&mut grid.rows).into_iter().flat_map(|row| grid.split_stacked(row)).collect();
        grid
    }

    /// Some of the rows as a grid of their own.
    pub fn part(&self, rows: Range<usize>) -> Self {
        let used: IndexSet<_> = self.rows[rows.clone()].iter().flatten().flatten().copied().collect();
        let renumbered =
            |row: &Vec<Option<usize>>| row.iter().map(|cell| used.get_index_of(&(*cell)?)).collect();
        let cells = used.iter().map(|cell| self.cells[*cell].clone()).collect();
        Self { rows: self.rows[rows].iter().map(renumbered).collect(), cells, ..*self }
    }

    pub fn put_under(&mut self, above: &Self) {
        let first = self.cells.len();
        self.cells.extend(above.cells.iter().cloned());
        let moved = |row: &Vec<Option<usize>>| row.iter().map(|cell| cell.map(|cell| first + cell)).collect();
        self.rows.splice(0..0, above.rows.iter().map(moved));
    }

    /// A printed spreadsheet may have its letters above the columns, and its numbers before the rows.
    pub fn drop_sheet_frame(&mut self) {
        /// Fewer letters may be the names of antennas.
        const LEAST_COLUMNS: usize = 4;
        let is_lettered =
            |(column, letter): (usize, char)| self.text(0, column).as_str().parse() == Ok(letter);
        let is_numbered = |row: usize| self.text(row, 0).as_str().parse::<u32>().is_ok();
        if self.width > LEAST_COLUMNS
            && self.at(0, 0).is_none()
            && (1..self.width).zip('A'..='Z').all(is_lettered)
            && (1..self.rows.len()).all(is_numbered)
        {
            self.rows.remove(0);
            self.rows.iter_mut().for_each(|row| {
                row.remove(0);
            });
            self.width -= 1;
        }
    }

    /// A first column that counts the rows would hide the labels after it.
    pub fn drop_running_numbers(&mut self) {
        let counts = |row: usize| self.text(row, 0).as_str().trim_end_matches('.').parse() == Ok(row);
        let is_index = INDEX.is_match(&lowered(self.text(0, 0).as_str()));
        if is_index && self.rows.len() > 3 && (1..self.rows.len()).all(counts) {
            self.rows.iter_mut().for_each(|row| row[0] = None);
        }
    }

    /// A line of `(2.5 dBi)  (8.7 dBm)` gives the values above it again, and is no row of its own.
    fn rejoin_bracketed(&mut self) {
        let is_bracketed = |text: &Text| {
            text.as_str()
                .strip_prefix('(')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
        };
        for row in (1..self.rows.len()).rev() {
            if !self.inferred || self.cells_in(row).filter(|(_, text)| is_bracketed(text)).count() < 2 {
                continue;
            }
            for (column, cell) in self.rows.remove(row).into_iter().enumerate() {
                match (self.rows[row - 1][column], cell) {
                    (Some(above), Some(below))
                        if !["-", self.cells[above].as_str()].contains(&self.cells[below].as_str()) =>
                    {
                        let below = self.cells[below].clone();
                        self.cells[above].join("\n", &below);
                    }
                    (above, below) => self.rows[row - 1][column] = above.or(below),
                }
            }
        }
    }

    /// A converter that cut `8 ±1` into two cells pushed the rest of the row past its headings.
    fn rejoin_tolerances(&mut self) {
        let length = |row: &[Option<usize>]| row.iter().rposition(Option::is_some).unwrap_or(0);
        let headed = self.rows.first().map_or(0, |row| length(row));
        for row in self.rows.iter_mut().filter(|row| length(row) == headed + 1) {
            let is_cut =
                |column: &usize| row[*column].is_some_and(|cell| self.cells[cell].as_str().starts_with('±'));
            let Some(column) = (1..row.len()).find(is_cut) else { continue };
            let (Some(target), Some(tolerance)) = (row[column - 1], row[column]) else { continue };
            let tolerance = self.cells[tolerance].clone();
            self.cells[target].join(" ", &tolerance);
            row.remove(column);
            row.push(None);
        }
    }

    /// A ruled row whose cells each hold a stack of numbers is that many rows without rules between.
    fn split_stacked(&mut self, row: Vec<Option<usize>>) -> Vec<Vec<Option<usize>>> {
        let lines = |cell: &usize| self.cells[*cell].as_str().lines().count();
        let is_stack = |cell: &&usize| {
            let is_value = |line: &str| {
                line.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | 'f' | '*'))
            };
            lines(cell) > 1
                && self.cells[**cell].as_str().lines().all(is_value)
                && super::cell::mend_broken_number(&self.cells[**cell]) == self.cells[**cell]
        };
        let mut heights: Vec<_> = row.iter().flatten().filter(is_stack).map(lines).collect();
        heights.sort_unstable();
        let Some(&height) = heights.get(heights.len() / 2) else { return vec![row] };
        let stacks = heights.iter().filter(|own| **own == height).count();
        if stacks < 2 || 3 * stacks < row.iter().flatten().count() {
            return vec![row];
        }
        let mut rows = vec![row.clone(); height];
        for (column, cell) in row.iter().enumerate().filter_map(|(column, cell)| Some((column, (*cell)?))) {
            let text = self.cells[cell].clone();
            for (line, row) in
                text.as_str().lines().zip(&mut rows).filter(|_| text.as_str().lines().count() == height)
            {
                let start = nom::Offset::offset(text.as_str(), line);
                row[column] = Some(self.cells.len());
                self.cells.push(text.slice(start..start + line.len()));
            }
        }
        rows
    }

    pub fn push_row(&mut self, texts: Vec<Text>) {
        let first = self.cells.len();
        self.width = self.width.max(texts.len());
        self.rows.push(
            texts
                .iter()
                .enumerate()
                .map(|(index, text)| (!text.is_blank()).then_some(first + index))
                .collect(),
        );
        self.cells.extend(texts);
    }

    pub fn at(&self, row: usize, column: usize) -> Option<usize> {
        *self.rows.get(row)?.get(column)?
    }

    pub fn text(&self, row: usize, column: usize) -> &Text {
        self.at(row, column).map_or(&EMPTY, |cell| &self.cells[cell])
    }

    /// Whether a cell stands here that does not also stand to the left.
    pub fn starts_at(&self, row: usize, column: usize) -> bool {
        self.at(row, column).is_some() && (column == 0 || self.at(row, column - 1) != self.at(row, column))
    }

    /// Each cell of a row once, with its first column.
    pub fn cells_in(&self, row: usize) -> impl Iterator<Item = (usize, &Text)> {
        (0..self.width)
            .filter(move |column| self.starts_at(row, *column))
            .map(move |column| (column, self.text(row, column)))
    }

    /// The heading rows' cells above a column, top to bottom.
    pub fn heading(&self, rows: &[usize], column: usize) -> Text {
        let mut cells: Vec<_> = rows.iter().filter_map(|row| self.at(*row, column)).collect();
        cells.dedup();
        let mut heading = Text::default();
        cells.into_iter().for_each(|cell| heading.join("\n", &self.cells[cell]));
        heading
    }

    pub fn transposed(&self, rows: &[usize]) -> Self {
        let turned = (0..self.width).map(|column| rows.iter().map(|row| self.at(*row, column)).collect());
        Self { rows: turned.collect(), width: rows.len(), cells: self.cells.clone(), ..*self }
    }
}
