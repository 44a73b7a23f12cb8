//! The last stage of table finding: cells with their lines, in rows and columns.

use super::edges::{nearest, snapped};
use super::lines::Line;
use crate::document::Rect;
use crate::read::pdf::geometry::{Geometry, bounds};

/// A table as it stands on the upright page.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub cells: Vec<GridCell>,
    pub inferred: bool,
}

#[derive(Debug, Clone, Default)]
pub struct GridCell {
    pub area: Rect,
    pub lines: Vec<Line>,
}

/// The borders of a table's rows or columns.
pub struct Axis(pub Vec<f32>);

impl Axis {
    /// The first row or column between two positions, and how many there are.
    pub fn range(&self, from: f32, to: f32) -> (usize, usize) {
        let first = nearest(&self.0, from);
        (first, nearest(&self.0, to).saturating_sub(first).max(1))
    }
}

impl Grid {
    pub fn area(&self) -> Rect {
        bounds(self.cells.iter().map(|cell| cell.area))
    }

    pub fn columns(&self) -> Axis {
        Axis(snapped(self.cells.iter().flat_map(|cell| [cell.area.left, cell.area.right]).collect()))
    }

    pub fn rows(&self) -> Axis {
        Axis(snapped(self.cells.iter().flat_map(|cell| [cell.area.top, cell.area.bottom]).collect()))
    }

    /// A box, or a stack of boxes, holds prose rather than a table.
    pub fn is_table(&self) -> bool {
        let mut filled = self.cells.iter().filter(|cell| !cell.lines.is_empty());
        let Some(first) = filled.next() else { return false };
        filled.any(|cell| (cell.area.left - first.area.left).abs() > 1.0)
    }

    /// Parts rows that have no rule between them: several cells side by side, each a stack of numbers.
    pub fn split_unruled_rows(&mut self) {
        self.cells
            .sort_by(|a, b| a.area.top.total_cmp(&b.area.top).then(a.area.left.total_cmp(&b.area.left)));
        let mut cells = Vec::with_capacity(self.cells.len());
        for row in self.cells.chunk_by_mut(|a, b| a.area.top == b.area.top) {
            let cuts = cuts_between_numbers(row);
            for cell in row.iter_mut().map(std::mem::take) {
                cut(cell, &cuts, &mut cells);
            }
        }
        self.cells = cells;
    }
}

/// Whether a cell's text is a bare value, as opposed to a label or a heading.
pub fn is_number(text: &str) -> bool {
    text.chars().any(|character| character.is_ascii_digit())
        && text
            .chars()
            .all(|character| character.is_ascii_digit() || ".,-−–+±~%<>≤≥/Ee* ".contains(character))
}

fn cuts_between_numbers(row: &[GridCell]) -> Vec<f32> {
    // A number wrapped by a narrow cell fills that cell's width, and its tail is shorter.
    let is_stack = |cell: &&GridCell| {
        let is_whole = |line: &Line| {
            let text = line.text();
            is_number(&text) && text.ends_with(|last: char| last.is_ascii_digit() || last == '%')
        };
        let is_wrapped = |pair: &[Line]| {
            pair[0].area.width() > cell.area.width() - 12.0 - 0.6 * pair[0].size
                && pair[1].characters.len() + 1 < pair[0].characters.len()
        };
        cell.lines.len() > 1 && cell.lines.iter().all(is_whole) && !cell.lines.windows(2).any(is_wrapped)
    };
    let Some(model) = row.iter().filter(is_stack).max_by_key(|cell| cell.lines.len()) else {
        return Vec::new();
    };
    let is_level = |cell: &&GridCell| {
        cell.lines.len() == model.lines.len()
            && cell
                .lines
                .iter()
                .zip(&model.lines)
                .all(|(a, b)| (a.baseline - b.baseline).abs() < 0.4 * a.size)
    };
    if row.iter().filter(is_stack).filter(is_level).count() < 2 {
        return Vec::new();
    }
    model.lines.windows(2).map(|pair| (pair[0].area.bottom + pair[1].area.top) / 2.0).collect()
}

/// A cell with fewer lines than there are rows stays whole, and spans them.
fn cut(cell: GridCell, cuts: &[f32], cells: &mut Vec<GridCell>) {
    if cuts.is_empty() || cell.lines.len() <= cuts.len() {
        return cells.push(cell);
    }
    let GridCell { mut area, mut lines } = cell;
    let end = area.bottom;
    for bottom in cuts.iter().copied().filter(|&cut| cut < end).chain([end]) {
        let above = lines.extract_if(.., |line| bottom == end || line.area.centre().1 < bottom).collect();
        cells.push(GridCell { area: Rect { bottom, ..area }, lines: above });
        area.top = bottom;
    }
}
