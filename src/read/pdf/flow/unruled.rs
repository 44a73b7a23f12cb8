//! Tables without rules, or with rules only between their rows, found from how their words align.

use crate::document::{Rect, SourceLine, Table, Text};
use crate::read::columns::{Line, Spacing, Word, find_tables};
use crate::read::pdf::geometry::{Direction, Geometry, bounds};
use crate::read::pdf::layout::{Item, PlacedLine, PlacedTable};

/// Consecutive lines of a page's body, with those that make tables replaced by the tables.
pub fn with_tables(lines: Vec<PlacedLine>, reading: Direction, source: &[SourceLine]) -> Vec<Item> {
    let mut sizes: Vec<f32> =
        lines.iter().filter(|line| line.text.as_str().contains('\t')).map(|line| line.size).collect();
    sizes.sort_by(f32::total_cmp);
    let Some(&size) = sizes.get(sizes.len() / 2) else { return lines.into_iter().map(Item::Line).collect() };
    let extent = |text: &Text| {
        let boxes =
            text.chars().filter_map(|(_, at)| source.get(at.line as usize)?.boxes.get(at.column as usize));
        reading.upright(bounds(boxes.copied()))
    };
    let rows: Vec<Line> =
        lines.iter().map(|line| Line { words: words(&line.text, extent), y: line.area.centre().1 }).collect();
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
        }));
        done = found.lines.end;
    }
    items.extend(lines.map(Item::Line));
    items
}

fn words(text: &Text, extent: impl Fn(&Text) -> Rect) -> Vec<Word> {
    let (mut words, mut start) = (Vec::new(), 0);
    for part in text.as_str().split([' ', '\t']) {
        if !part.is_empty() {
            let text = text.slice(start..start + part.len());
            let Rect { left, right, .. } = extent(&text);
            words.push(Word { text, left, right });
        }
        start += part.len() + 1;
    }
    words
}

/// Stands in for the borders that such a table lacks: the middle of each column, and an end.
fn centres(table: &Table, extent: impl Fn(&Text) -> Rect) -> Vec<f32> {
    let mut centres = vec![0.0; table.column_count() + 1];
    for cell in table.cells.iter().filter(|cell| cell.column_span == 1) {
        centres[cell.column] = extent(&cell.text).centre().0;
    }
    centres
}
