//! Mends a table row whose cells a page break cut in two.

use super::continued::is_title;
use crate::document::Cell;
use crate::read::pdf::layout::is_one_number;
use crate::read::spelling::{is_bare_number, is_number};

/// How the two halves of a cell belong together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seam {
    Nothing,
    /// The empty rest of a merged cell, which says nothing about the row.
    Merged,
    Words,
    /// The break lies within a number.
    Digits,
    /// A number that stands wholly on the second page, as in a cell that is aligned at the bottom.
    LateNumber,
}

/// Appends `rest`, the first row of a page, to the row that ends `cells` before row `end`, if the two are one.
pub fn mend(cells: &mut [Cell], end: usize, rest: &[Cell], full_columns: &[(usize, usize)]) -> bool {
    let above = |lower: &Cell| {
        let place = (lower.column, lower.column_span, end);
        cells.iter().rposition(|cell| (cell.column, cell.column_span, cell.row + cell.row_span) == place)
    };
    let halves = rest.iter().map(|lower| {
        let index = above(lower)?;
        Some((index, seam(&cells[index], lower, full_columns)?))
    });
    let Some(halves) = halves.collect::<Option<Vec<_>>>().filter(|halves| halves.len() > 1) else {
        return false;
    };
    let has = |wanted: Seam| halves.iter().any(|&(_, seam)| seam == wanted);
    let has_numbers = |row: &[Cell]| row.iter().any(|cell| is_bare_number(cell.text.as_str()));
    let mut rows = cells.chunk_by(|a, b| a.row == b.row).rev();
    let last = rows.next().unwrap_or_default();
    // In a table whose groups have titles, a label that stands alone is another of them.
    let has_titles = rows.clone().any(|row| row.len() > 1 && is_title(row));
    let is_one_row = if has(Seam::LateNumber) {
        !has_numbers(last) && !has_titles && has(Seam::Words) && rows.any(has_numbers)
    } else if has(Seam::Digits) {
        true
    } else if has_numbers(last) {
        has(Seam::Nothing) && !(has_titles && is_title(rest))
    } else {
        // Under an empty label, a row that is mostly filled belongs to a merged label instead.
        let filled = halves.iter().filter(|&&(_, seam)| seam == Seam::Words).count();
        halves[0].1 == Seam::Nothing && (1..=halves.len() / 2).contains(&filled)
    };
    if is_one_row {
        for ((index, seam), lower) in halves.into_iter().zip(rest) {
            cells[index].row_span += lower.row_span - 1;
            if !lower.text.is_blank() {
                cells[index].text.join(if seam == Seam::Digits { "" } else { "\n" }, &lower.text);
            }
        }
    }
    is_one_row
}

/// `None` if the lower cell holds a value of its own.
fn seam(upper: &Cell, lower: &Cell, full_columns: &[(usize, usize)]) -> Option<Seam> {
    let (head, tail) = (upper.text.as_str(), lower.text.as_str());
    let (last_line, first_line) = (head.rsplit('\n').next()?, tail.split('\n').next()?);
    let full = full_columns.iter().find(|&&(column, _)| column == upper.column);
    if lower.text.is_blank() {
        Some(if upper.row_span.max(lower.row_span) > 1 { Seam::Merged } else { Seam::Nothing })
    } else if full.is_some_and(|&(_, length)| is_one_number(last_line, length, first_line)) {
        Some(Seam::Digits)
    } else if upper.text.is_blank() {
        is_bare_number(tail).then_some(Seam::LateNumber)
    } else {
        let is_open = head.len() > 1 && head.ends_with(['-', '~', '±', '/', ',']);
        // A label may end in a number, as `Antenna 2` does.
        let is_value = is_bare_number(head) || (is_number(tail) && (upper.column > 0 || is_number(head)));
        let goes_on = is_open || tail.starts_with(['(', '±']) || !is_value;
        (goes_on && head != tail).then_some(Seam::Words)
    }
}
