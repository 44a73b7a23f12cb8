//! Joins the parts of a table that runs over a page break.

use super::split_row;
use crate::document::{Cell, Table};
use crate::read::pdf::layout::PlacedTable;
use crate::read::spelling::{is_bare_number, is_number};

const CELLS_OF_A_PAGE: usize = 2_000;
/// How far shorter or longer words move the middle of a column without rules, in points.
const CENTRE_SHIFT: f64 = 25.0;

/// Appends `next` to `table`, without its repeated heading rows, if it continues it. Where some text
/// stands between them, a part with a heading is a table of its own.
pub fn join(placed: &mut PlacedTable, next: &PlacedTable, is_interrupted: bool) -> bool {
    let Some(columns) = matching_columns(placed, next) else { return false };
    let full_columns =
        next.full_columns.iter().filter_map(|&(column, length)| Some((*columns.get(column)?, length)));
    let (table, next) = (&mut placed.table, &next.table);
    // Only the tail is searched, so that a table of a thousand pages takes linear time.
    let tail = table.cells.len().saturating_sub(CELLS_OF_A_PAGE);
    let end = table.cells[tail..].iter().map(|cell| cell.row + cell.row_span).max().unwrap_or(0);
    let rows = next.row_count();
    let mut repeated = (0..rows.min(end)).take_while(|&row| repeats_heading(table, next, row)).count();
    let aligned = |cell: &Cell| {
        let column = columns[cell.column.min(columns.len() - 1)];
        let column_span =
            columns[(cell.column + cell.column_span).min(columns.len() - 1)].saturating_sub(column).max(1);
        Cell { column, column_span, ..cell.clone() }
    };
    let rest: Vec<Cell> = row(next, repeated).iter().map(aligned).collect();
    let is_split =
        !table.inferred && split_row::mend(&mut table.cells[tail..], end, &rest, &placed.full_columns);
    if is_interrupted && repeated > 0 && !is_split {
        return false;
    }
    repeated += usize::from(is_split);
    let first_with_columns = (repeated..rows).find(|&index| row(next, index).len() > 1);
    let has_new_heading = first_with_columns.is_some_and(|first| {
        let follows_numbers = (end.saturating_sub(2)..end).any(|last| has_numbers(table, last));
        !has_numbers(next, first)
            && (is_interrupted || (follows_numbers && columns.len() > 3 && !is_title(row(next, first))))
    });
    if has_new_heading && !is_split && !has_same_unit(row(table, end.saturating_sub(1)), &rest) {
        return false;
    }
    placed.full_columns = full_columns.collect();
    for cell in next.cells.iter().filter(|cell| cell.row >= repeated).map(aligned) {
        // A merged cell that is cut by the break leaves an empty cell at the top of the next page.
        let is_cut = |above: &&mut Cell| {
            (above.column, above.column_span, above.row + above.row_span)
                == (cell.column, cell.column_span, end)
                && above.row_span.max(cell.row_span) > 1
        };
        if cell.row == repeated
            && !is_split
            && cell.text.is_blank()
            && let Some(above) = table.cells[tail..].iter_mut().rev().find(is_cut)
        {
            above.row_span += cell.row_span;
        } else {
            table.cells.push(Cell { row: end + cell.row - repeated, ..cell });
        }
    }
    true
}

/// For each border of `next`, the index of the same border in `table`.
fn matching_columns(table: &PlacedTable, next: &PlacedTable) -> Option<Vec<usize>> {
    if table.table.inferred != next.table.inferred {
        return None;
    }
    let (ours, theirs) = (&table.borders, &next.borders);
    if table.table.inferred {
        let is_near = ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < CENTRE_SHIFT);
        let is_same =
            ours.len() == theirs.len() && (is_near || repeats_heading(&table.table, &next.table, 0));
        return is_same.then(|| (0..ours.len()).collect());
    }
    // Facing pages may have different margins.
    let shift = theirs.first()? - ours.first()?;
    let find = |border: &f64| ours.iter().position(|our| (our + shift - border).abs() < 4.0);
    let columns: Vec<usize> = theirs.iter().map(find).collect::<Option<_>>()?;
    (columns.last() == Some(&(ours.len() - 1)) && columns.len() * 3 >= ours.len() * 2).then_some(columns)
}

/// Without rules, a row of words under the headings is taken as their second line, which is not repeated.
fn repeats_heading(table: &Table, next: &Table, index: usize) -> bool {
    let (ours, theirs) = (row(table, index), row(next, index));
    let is_first_line =
        |(ours, theirs): (&Cell, &Cell)| ours.text.as_str().lines().next() == Some(theirs.text.as_str());
    let repeats_first_lines =
        table.inferred && ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_first_line);
    !has_numbers(next, index) && (repeats_first_lines || spelling(table, index) == spelling(next, index))
}

/// Whether only a row's first cell is filled, as in the title of a group of rows.
pub fn is_title(row: &[Cell]) -> bool {
    matches!(row, [first, others @ ..] if !first.text.is_blank() && others.iter().all(|cell| cell.text.is_blank()))
}

/// Whether a number with a unit stands under one with the same unit, which no heading does.
fn has_same_unit(upper: &[Cell], lower: &[Cell]) -> bool {
    fn unit(cell: &Cell) -> Option<(usize, &str)> {
        let text = cell.text.as_str();
        Some((cell.column, &text[text.find(char::is_alphabetic).filter(|_| is_number(text))?..]))
    }
    lower.iter().filter_map(unit).any(|below| upper.iter().filter_map(unit).any(|above| above == below))
}

fn row(table: &Table, index: usize) -> &[Cell] {
    let cells = &table.cells;
    &cells[cells.partition_point(|cell| cell.row < index)..cells.partition_point(|cell| cell.row <= index)]
}

fn spelling(table: &Table, index: usize) -> String {
    row(table, index).iter().flat_map(|cell| cell.text.as_str().split_whitespace()).collect()
}

fn has_numbers(table: &Table, index: usize) -> bool {
    row(table, index).iter().any(|cell| is_bare_number(cell.text.as_str()))
}
