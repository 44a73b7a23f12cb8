//! Tables without rules, or with rules only between their rows, found from how their words align.

use crate::document::{Rect, SourceLine, Table, Text};
use crate::read::columns::{Line, Spacing, Word, find_tables};
use crate::read::pdf::geometry::{Direction, bounds};
use crate::read::pdf::layout::{Item, PlacedLine, PlacedTable};
use crate::read::spelling::is_bare_number;

/// Consecutive lines of a page's body, with those that make tables replaced by the tables.
pub fn with_tables(lines: Vec<PlacedLine>, reading: Direction, source: &[SourceLine]) -> Vec<Item> {
    let (mut items, mut run) = (Vec::new(), Vec::new());
    let mut lines = lines.into_iter().filter(|line| !is_typed_rule(line.text.as_str())).peekable();
    while let Some(line) = lines.next() {
        let is_caption = lines.peek().is_none_or(|next| is_caption(&line, next));
        let is_wrapped =
            run.last().is_some_and(|last: &PlacedLine| line.area.y0 - last.area.y1 < 0.5 * line.size);
        if is_caption && !is_wrapped && !line.text.as_str().contains('\t') {
            items.extend(tables_in(std::mem::take(&mut run), reading, source));
        }
        run.push(line);
        if is_caption {
            items.extend(tables_in(std::mem::take(&mut run), reading, source));
        }
    }
    items
}

/// Whether a line stands apart above what may be a table's heading.
fn is_caption(line: &PlacedLine, next: &PlacedLine) -> bool {
    let text = line.text.as_str();
    let stands_apart =
        text.ends_with(['.', ':']) && text.contains(' ') || next.area.y0 - line.area.y1 > 1.2 * line.size;
    stands_apart && !text.contains('\t') && !has_number(next)
}

/// Dashes across a table, which would part its headings from their units.
fn is_typed_rule(line: &str) -> bool {
    /// A fraction bar is shorter.
    const SHORTEST: usize = 40;
    line.len() >= SHORTEST && line.bytes().all(|byte| matches!(byte, b'-' | b'=' | b' ' | b'\t'))
}

fn has_number(line: &PlacedLine) -> bool {
    line.text.as_str().split('\t').any(is_bare_number)
}

fn tables_in(lines: Vec<PlacedLine>, reading: Direction, source: &[SourceLine]) -> Vec<Item> {
    let mut sizes: Vec<f64> =
        lines.iter().filter(|line| line.text.as_str().contains('\t')).map(|line| line.size).collect();
    sizes.sort_by(f64::total_cmp);
    let Some(&size) = sizes.get(sizes.len() / 2) else { return lines.into_iter().map(Item::Line).collect() };
    let extent = |text: &Text| {
        let boxes =
            text.chars().filter_map(|(_, at)| source.get(at.line as usize)?.boxes.get(at.column as usize));
        reading.upright(bounds(boxes.copied()))
    };
    let rows: Vec<Line> =
        lines.iter().map(|line| Line { words: words(line, extent), y: line.area.center().y }).collect();
    // Table rows are padded, so they stand further apart than the lines of a paragraph.
    let found = find_tables(&rows, Spacing { gap: 0.9 * size, line: 1.45 * size });

    let mut items = Vec::new();
    let (mut lines, mut done) = (lines.into_iter(), 0);
    for found in found {
        items.extend(lines.by_ref().take(found.lines.start - done).map(Item::Line));
        let area = bounds(lines.by_ref().take(found.lines.len()).map(|line| line.area));
        items.push(Item::Table(PlacedTable {
            borders: centres(&found.table, extent),
            table: found.table,
            area,
            full_columns: Vec::new(),
        }));
        done = found.lines.end;
    }
    items.extend(lines.map(Item::Line));
    items
}

fn words(line: &PlacedLine, extent: impl Fn(&Text) -> Rect) -> Vec<Word> {
    // Places are exact here, so words of a heading that only a space parts belong to one cell.
    let is_heading =
        !has_number(line) && line.text.as_str().split('\t').all(|phrase| phrase.split(' ').count() <= 5);
    let (mut words, mut start) = (Vec::<Word>::new(), 0);
    for part in line.text.as_str().split([' ', '\t']) {
        let text = line.text.slice(start..start + part.len());
        start += part.len() + 1;
        let Rect { x0: left, x1: right, .. } = extent(&text);
        match words.last_mut() {
            _ if part.is_empty() => {}
            Some(last) if is_heading && left - last.right < 0.4 * line.size => {
                last.text.join(" ", &text);
                last.right = right;
            }
            _ => words.push(Word { text, left, right }),
        }
    }
    words
}

/// Stands in for the borders that such a table lacks: the middle of each column, and an end.
fn centres(table: &Table, extent: impl Fn(&Text) -> Rect) -> Vec<f64> {
    let mut centres = vec![0.0; table.column_count() + 1];
    for cell in table.cells.iter().filter(|cell| cell.column_span == 1) {
        centres[cell.column] = extent(&cell.text).center().x;
    }
    centres
}
