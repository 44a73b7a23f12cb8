//! Tables drawn with vertical bars: Markdown's, and boxes of ASCII or line-drawing characters.

use super::Found;
use super::lines::Lines;
use crate::document::Text;
use crate::read::spelling::is_bare_number;
use crate::read::{ReadError, grid};

const BARS: [char; 4] = ['|', '│', '┃', '║'];

/// Reads the run of lines with bars that starts at `start`.
pub(super) fn table_at(lines: &Lines, start: usize) -> Result<Option<Found>, ReadError> {
    let belongs = |line: &str| line.contains(BARS) || (is_border(line) && is_box_border(line));
    let mut end = start;
    while belongs(lines.get(end)) || (end > start && is_border(lines.get(end)) && belongs(lines.get(end + 1)))
    {
        end += 1;
    }
    if end == start {
        return Ok(None);
    }
    let (borders, rows): (Vec<usize>, Vec<usize>) =
        (start..end).partition(|&line| is_border(lines.get(line)));
    // Bars also mean magnitude, as in `|E|^2`.
    let is_drawn = |line: &str| line.contains(" | ") || (line.starts_with(BARS) && line.ends_with(BARS));
    let all_drawn = rows.len() > 1 && rows.iter().all(|&line| is_drawn(lines.get(line).trim()));
    if rows.is_empty() || (borders.is_empty() && !all_drawn) {
        return Ok(Some(Found { end, table: None }));
    }
    let has_left_edge = rows.iter().all(|&line| lines.get(line).trim_start().starts_with(BARS));
    let is_boxed = borders.iter().filter(|&&line| is_box_border(lines.get(line))).count() > 2;
    let (mut table, mut count) = (Vec::new(), 0);
    for band in rows.chunk_by(|a, b| a + 1 == *b) {
        let mut rows = Vec::new();
        for &line in band {
            count += lines.get(line).matches(BARS).count();
            lines.limits.check_cells(count)?;
            rows.push(cells(lines, line, has_left_edge)?);
        }
        // In a box, the lines between two borders are one row, unless several hold numbers.
        let has_number = |row: &&Vec<Text>| row.iter().any(|cell| is_bare_number(cell.as_str()));
        let same_columns = rows.windows(2).all(|pair| pair[0].len() == pair[1].len());
        if is_boxed && same_columns && rows.iter().filter(has_number).count() <= 1 {
            table.extend(rows.into_iter().reduce(stack));
        } else {
            table.extend(rows);
        }
    }
    table.retain(|row| row.iter().any(|cell| !cell.is_blank()));
    Ok(Some(Found { end, table: Some(grid::from_rows(table)) }))
}

fn is_line_drawing(character: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&character)
}

fn is_border(line: &str) -> bool {
    let is_stroke = |character: char| {
        "-=".contains(character) || is_line_drawing(character) && !BARS.contains(&character)
    };
    // A row of single dashes between spaces is a row of empty values.
    line.chars()
        .all(|character| is_stroke(character) || character.is_whitespace() || "|+:".contains(character))
        && line.contains(is_stroke)
        && !line.contains(" - ")
}

fn is_box_border(line: &str) -> bool {
    line.contains(|character| "+┌├└┬┼┴╔╠╚".contains(character))
}

fn cells(lines: &Lines, line: usize, has_left_edge: bool) -> Result<Vec<Text>, ReadError> {
    let raw = lines.raw(line);
    let source = raw.as_str();
    let bars = source.match_indices(BARS).filter(|&(bar, _)| !source[..bar].ends_with('\\'));
    let mut start = 0;
    let mut cells = Vec::new();
    for (end, bar) in bars.chain([(source.len(), "")]) {
        if start > 0 || !has_left_edge {
            cells.push(lines.tidy(&raw.slice(start..end))?);
        }
        start = end + bar.len();
    }
    Ok(cells)
}

fn stack(mut upper: Vec<Text>, lower: Vec<Text>) -> Vec<Text> {
    for (cell, more) in upper.iter_mut().zip(lower).filter(|(_, more)| !more.is_blank()) {
        cell.join("\n", &more);
    }
    upper
}
