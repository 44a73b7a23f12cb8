//! Splits a worksheet, which is one grid, into the tables and paragraphs that a person sees in it.

use crate::document::{Block, Cell, Table, Text};
use crate::read::spelling::is_number;
use crate::read::{Limits, ReadError};

/// The filled cells of one row.
type Row<'a> = &'a [Cell];

/// `cells` are the filled ones, in reading order, at their places in the sheet.
pub(in crate::read) fn blocks(cells: &[Cell], limits: &Limits) -> Result<Vec<Block>, ReadError> {
    let rows: Vec<Row> = cells.chunk_by(|a, b| a.row == b.row).collect();
    let mut blocks = Vec::new();
    let mut paragraph = Text::default();
    let mut start = 0;
    while start < rows.len() {
        let length = table_length(&rows[start..]);
        if (length > 1 || (start > 0 && !are_adjacent(rows[start - 1], rows[start]))) && !paragraph.is_blank()
        {
            blocks.push(Block::Paragraph(std::mem::take(&mut paragraph)));
        }
        if length > 1 {
            blocks.push(Block::Table(table(&rows[start..start + length], limits)?));
        } else {
            let separators = std::iter::once("\n").chain(std::iter::repeat("\t"));
            rows[start]
                .iter()
                .zip(separators)
                .for_each(|(cell, separator)| paragraph.join(separator, &cell.text));
        }
        start += length;
    }
    blocks.extend((!paragraph.is_blank()).then_some(Block::Paragraph(paragraph)));
    Ok(blocks)
}

pub(in crate::read) fn are_adjacent(upper: Row, lower: Row) -> bool {
    upper.iter().any(|cell| cell.row.saturating_add(cell.row_span) >= lower[0].row)
}

fn numbers(row: Row) -> usize {
    row.iter().filter(|cell| is_number(cell.text.as_str())).count()
}

/// What the rows of a table have shown so far.
#[derive(Default)]
struct Seen {
    /// The most cells in a row.
    width: usize,
    last_column: usize,
    /// The row after the lowest merged cell.
    merged_to: usize,
    has_numbers: bool,
}

impl Seen {
    fn add(&mut self, row: Row) {
        self.width = self.width.max(row.len());
        self.has_numbers |= numbers(row) > 0;
        for cell in row {
            self.last_column = self.last_column.max(cell.column.saturating_add(cell.column_span - 1));
            self.merged_to = self.merged_to.max(cell.row.saturating_add(cell.row_span));
        }
    }

    /// Whether a row is more data for these columns.
    fn is_continued_by(&self, row: Row) -> bool {
        let fits = row.len() * 2 > self.width && row.iter().all(|cell| cell.column <= self.last_column);
        let are_units = row.iter().all(|cell| cell.text.as_str().starts_with(['(', '[']));
        (fits && numbers(row) >= 2)
            || (!self.has_numbers && self.width > 2 && (are_units || (fits && numbers(row) > 0)))
    }
}

/// How many of the rows, from the first, are one table. 1 if the first stands alone.
fn table_length(rows: &[Row]) -> usize {
    // A lone cell is a title, unless it is set in over some of the headings below it.
    let heads_next = |index: usize| {
        let (row, next) = (rows[index], rows.get(index + 1));
        next.is_some_and(|next| {
            next.len() > 1 && numbers(next) == 0 && are_adjacent(row, next) && row[0].column > next[0].column
        })
    };
    if rows[0].len() == 1 && !heads_next(0) {
        return 1;
    }
    let mut seen = Seen::default();
    seen.add(rows[0]);
    for (index, &row) in rows.iter().enumerate().skip(1) {
        let is_adjacent = row[0].row <= seen.merged_to;
        let is_labelled = !is_number(row[0].text.as_str()) && row[0].column == rows[0][0].column;
        let belongs = match row {
            _ if row[0].row < seen.merged_to => true,
            [_] if is_adjacent && !is_labelled && row[0].column > rows[0][0].column => true,
            // The title of a group of rows.
            [_] => rows.get(index + 1).is_some_and(|next| seen.is_continued_by(next)),
            _ if !is_adjacent => seen.is_continued_by(row),
            // `label, value` under a wide table.
            [label, value]
                if is_labelled && seen.width > 3 && seen.has_numbers && value.column == label.column + 1 =>
            {
                false
            }
            // The heading of a wide table under `label, value` rows.
            _ => !(seen.has_numbers && seen.width <= 3 && row.len() > seen.width + 1 && numbers(row) == 0),
        };
        if !belongs {
            return index;
        }
        seen.add(row);
    }
    rows.len()
}

/// The rows as a table, without the empty rows and columns between them.
fn table(rows: &[Row], limits: &Limits) -> Result<Table, ReadError> {
    let row_places: Vec<usize> = rows.iter().map(|row| row[0].row).collect();
    let mut column_places: Vec<usize> = rows.iter().copied().flatten().map(|cell| cell.column).collect();
    column_places.sort_unstable();
    column_places.dedup();
    limits.check_cells(row_places.len().saturating_mul(column_places.len()))?;
    let squeezed = |places: &[usize], start: usize, span: usize| {
        places.partition_point(|&place| place < start)
            ..places.partition_point(|&place| place <= start.saturating_add(span - 1))
    };
    let mut free_from = vec![0; column_places.len()];
    let mut cells = Vec::new();
    for cell in rows.iter().copied().flatten() {
        let rows = squeezed(&row_places, cell.row, cell.row_span);
        let columns = squeezed(&column_places, cell.column, cell.column_span);
        // A merged cell hides what lies under it.
        if free_from[columns.start] <= rows.start {
            free_from[columns.clone()].fill(rows.end);
            let placed = Cell::new(cell.text.clone(), rows.start, columns.start);
            cells.push(Cell { row_span: rows.len(), column_span: columns.len(), ..placed });
        }
    }
    Ok(Table { cells, inferred: false })
}
