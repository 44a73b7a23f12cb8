//! Tab-separated tables.

use super::Found;
use super::lines::Lines;
use super::record::Record;
use crate::read::spelling::is_number;
use crate::read::{ReadError, grid};

/// This many blank or untabbed lines may stand between two rows of one table.
const LONGEST_BREAK: usize = 2;

/// Reads the run of tabbed lines that starts at `start`.
pub(super) fn table_at(lines: &Lines, start: usize) -> Result<Option<Found>, ReadError> {
    let mut rows: Vec<Record> = Vec::new();
    let (mut end, mut cells) = (start, 0);
    loop {
        let mut next = None;
        for line in end..=end + if rows.is_empty() { 0 } else { LONGEST_BREAK } {
            next = next.map_or_else(|| row_at(lines, line), |found| Ok(Some(found)))?;
        }
        let Some((line, row)) = next else { break };
        if line > end && !rows.last().is_some_and(|last| continues(last, &row)) {
            break;
        }
        for title in (end..line).filter(|&title| !lines.is_blank(title)) {
            rows.push(Record { fields: vec![lines.raw(title)], end: title + 1 });
        }
        cells += row.fields.len();
        lines.limits.check_cells(cells)?;
        end = row.end;
        rows.push(row);
    }
    if rows.is_empty() {
        return Ok(None);
    }
    if rows.iter().filter(|row| row.filled().count() > 1).count() < 2 {
        return Ok(Some(Found { end, table: None }));
    }
    if is_aligned_by_eye(&rows) {
        rows.iter_mut().for_each(|row| row.fields.retain(|field| !field.is_blank()));
    }
    let rows = rows.iter().map(|row| row.fields.iter().map(|field| lines.tidy(field)).collect());
    Ok(Some(Found { end, table: Some(grid::from_rows(rows.collect::<Result<Vec<_>, _>>()?)) }))
}

fn row_at(lines: &Lines, line: usize) -> Result<Option<(usize, Record)>, ReadError> {
    let text = lines.get(line);
    if lines.is_blank(line) || !(text.contains('\t') || text.starts_with('"')) {
        return Ok(None);
    }
    let record = Record::at(lines, line, '\t')?;
    let filled: Vec<&str> = record.filled().take(3).map(|field| field.as_str().trim()).collect();
    let is_list_item = matches!(filled[..], [marker, _] if is_list_marker(marker));
    Ok((record.fields.len() > 1 && !is_list_item).then_some((line, record)))
}

fn is_list_marker(field: &str) -> bool {
    let is_numbered = field.len() <= 4
        && field.ends_with(['.', ')'])
        && field.chars().filter(|c| c.is_alphabetic()).count() <= 1;
    matches!(field, "•" | "·" | "●" | "▪" | "\u{f0b7}") || is_numbered
}

/// Whether a row after a break is more data for the same columns, not another table's heading.
fn continues(last: &Record, row: &Record) -> bool {
    let numbers = row.filled().filter(|field| is_number(field.normalized().as_str().trim())).count();
    row.fields.len() == last.fields.len() && numbers >= 2
}

/// Typists press Tab as often as it takes, so rows differ in their tabs but not in their cells.
fn is_aligned_by_eye(rows: &[Record]) -> bool {
    rows.windows(2).all(|pair| pair[0].filled().count() == pair[1].filled().count())
        && rows.windows(2).any(|pair| pair[0].fields.len() != pair[1].fields.len())
}
