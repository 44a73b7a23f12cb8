//! The last stage of table finding: cells with their lines, in rows and columns.

use super::edges::{nearest, snapped};
use super::lines::{Line, lines};
use crate::document::Rect;
use crate::read::pdf::content::Glyph;
use crate::read::pdf::geometry::{Geometry, bounds};
use crate::read::spelling::is_bare_number;

/// Fewer boxes side by side are a page's header, with a logo in one of them.
const LEAST_CELLS_OF_A_ROW: usize = 4;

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
pub struct Axis(pub Vec<f64>);

impl Axis {
    /// The first row or column between two positions, and how many there are.
    pub fn range(&self, from: f64, to: f64) -> (usize, usize) {
        let first = nearest(&self.0, from);
        (first, nearest(&self.0, to).saturating_sub(first).max(1))
    }
}

impl Grid {
    pub fn area(&self) -> Rect {
        bounds(self.cells.iter().map(|cell| cell.area))
    }

    pub fn columns(&self) -> Axis {
        Axis(snapped(self.cells.iter().flat_map(|cell| [cell.area.x0, cell.area.x1]).collect()))
    }

    pub fn rows(&self) -> Axis {
        Axis(snapped(self.cells.iter().flat_map(|cell| [cell.area.y0, cell.area.y1]).collect()))
    }

    /// A box, or a stack of boxes, holds prose. Where cells hold whole rows of numbers, the rules
    /// are not those of the columns, which are found from their alignment instead.
    pub fn is_table(&self) -> bool {
        let mut filled = self.cells.iter().filter(|cell| !cell.lines.is_empty());
        let Some(first) = filled.next() else { return false };
        // The mesh of a chart has a few labels strewn over it.
        if self.cells.len() >= 40
            && (filled.clone().count() + 1) * 5 < self.cells.len()
            && !self.has_full_rows()
        {
            return false;
        }
        let holds_row = |line: &Line| line.has_gap() && numbers_in(line) >= 3;
        // What a page break leaves of a table's last row may have text in one cell only.
        let is_one_row = self.cells.len() >= LEAST_CELLS_OF_A_ROW && self.rows().0.len() == 2;
        (is_one_row || filled.any(|cell| (cell.area.x0 - first.area.x0).abs() > 1.0))
            && !self.lines().any(holds_row)
    }

    /// As in a form with a heading, a row or two of results and many spare rows.
    fn has_full_rows(&self) -> bool {
        let is_full = |row: &&[GridCell]| {
            row.len() > 2 && row.iter().filter(|cell| cell.lines.is_empty()).count() * 4 <= row.len()
        };
        self.cells.chunk_by(|a, b| a.area.y0 == b.area.y0).filter(is_full).count() >= 2
    }

    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.cells.iter().flat_map(|cell| &cell.lines)
    }

    pub fn has_numbers(&self) -> bool {
        self.lines().any(|line| numbers_in(line) > 0)
    }

    /// Whether these cells are only the heading of a table whose rows, among `outside`, have no borders.
    pub fn heads_unruled_rows(&self, outside: &[Glyph]) -> bool {
        let (area, Some(first)) = (self.area(), self.lines().next()) else { return false };
        let under = Rect { y0: area.y1, y1: area.y1 + 2.0 * first.size, ..area };
        let is_under = |glyph: &&Glyph| under.holds(first.direction.upright_point(glyph.area.center()));
        !self.has_numbers()
            && lines(outside.iter().filter(is_under).copied().collect())
                .iter()
                .any(|line| numbers_in(line) >= 2)
    }

    /// Parts rows that have no rule between them: several cells side by side, each a stack of numbers.
    pub fn split_unruled_rows(&mut self) {
        self.cells.sort_by(|a, b| a.area.y0.total_cmp(&b.area.y0).then(a.area.x0.total_cmp(&b.area.x0)));
        let mut cells = Vec::with_capacity(self.cells.len());
        for row in self.cells.chunk_by_mut(|a, b| a.area.y0 == b.area.y0) {
            let cuts = cuts_between_numbers(row);
            for cell in row.iter_mut().map(std::mem::take) {
                cut(cell, &cuts, &mut cells);
            }
        }
        self.cells = cells;
    }
}

fn numbers_in(line: &Line) -> usize {
    line.text().split('\t').filter(|part| is_bare_number(part)).count()
}

fn cuts_between_numbers(row: &[GridCell]) -> Vec<f64> {
    let is_stack = |cell: &&GridCell| {
        let is_whole = |line: &Line| {
            let text = line.text();
            is_bare_number(&text) && text.ends_with(|last: char| last.is_ascii_digit() || last == '%')
        };
        // A long stack may have a dash or a formula here and there.
        let (count, whole) = (cell.lines.len(), cell.lines.iter().filter(|line| is_whole(line)).count());
        count > 1
            && (whole == count || (count > 3 && whole * 5 >= count * 2))
            && !cell.lines.iter().any(|line| line.runs_on)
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
    model.lines.windows(2).map(|pair| (pair[0].area.y1 + pair[1].area.y0) / 2.0).collect()
}

/// A cell with fewer lines than there are rows stays whole, and spans them.
fn cut(cell: GridCell, cuts: &[f64], cells: &mut Vec<GridCell>) {
    if cuts.is_empty() || cell.lines.len() <= cuts.len() {
        return cells.push(cell);
    }
    let GridCell { mut area, mut lines } = cell;
    let end = area.y1;
    for bottom in cuts.iter().copied().filter(|&cut| cut < end).chain([end]) {
        let above = lines.extract_if(.., |line| bottom == end || line.area.center().y < bottom).collect();
        cells.push(GridCell { area: Rect { y1: bottom, ..area }, lines: above });
        area.y0 = bottom;
    }
}
