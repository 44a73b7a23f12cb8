//! Stores a page's baselines as source lines, and ties the text of its lines and cells to them.

use super::Layout;
use super::grid::Grid;
use super::lines::Line;
use crate::document::{Cell, Document, Position, Rect, SourceLine, Table, Text};
use crate::read::pdf::geometry::Direction;

/// A page that was laid out.
pub struct Sheet {
    pub number: u32,
    /// The direction of most of its text, and its height when that is upright.
    pub reading: Direction,
    pub height: f64,
    /// From top to bottom.
    pub items: Vec<Item>,
}

/// A line or a table. Its box is on the upright page, whose top left corner is the origin.
#[derive(Debug, Clone)]
pub enum Item {
    Line(PlacedLine),
    Table(PlacedTable),
}

#[derive(Debug, Clone)]
pub struct PlacedLine {
    pub text: Text,
    pub area: Rect,
    pub size: f64,
    pub bold: bool,
}

#[derive(Debug, Clone)]
pub struct PlacedTable {
    pub table: Table,
    pub area: Rect,
    /// The borders of its columns, from the left one to the right one.
    pub borders: Vec<f64>,
    /// The columns whose lowest line fills its cell, with that line's length in bytes.
    pub full_columns: Vec<(usize, usize)>,
}

impl Item {
    pub fn area(&self) -> Rect {
        match self {
            Self::Line(line) => line.area,
            Self::Table(table) => table.area,
        }
    }
}

pub fn place(layout: &Layout, page: u32, document: &mut Document) -> Sheet {
    let in_cells = layout.grids.iter().flat_map(|grid| &grid.cells).flat_map(|cell| &cell.lines);
    let every: Vec<&Line> = layout.lines.iter().chain(in_cells).collect();
    let mut texts = store(&every, layout.reading, page, document).into_iter();
    let shift = |area: Rect| area - layout.area.origin().to_vec2();
    let mut items: Vec<Item> = (layout.lines.iter().zip(&mut texts))
        .map(|(line, text)| {
            Item::Line(PlacedLine {
                text,
                area: shift(line.area_in(layout.reading)),
                size: line.size,
                bold: line.bold,
            })
        })
        .collect();
    for grid in &layout.grids {
        let borders = grid.columns().0.iter().map(|border| border - layout.area.x0).collect();
        items.push(Item::Table(PlacedTable {
            table: table(grid, &mut texts),
            area: shift(grid.area()),
            borders,
            full_columns: full_columns(grid),
        }));
    }
    let level = |item: &Item| match item {
        Item::Line(line) => line.area.center().y,
        Item::Table(table) => table.area.y0,
    };
    items.sort_by(|a, b| level(a).total_cmp(&level(b)));
    Sheet { number: page, reading: layout.reading, height: layout.area.height(), items }
}

fn full_columns(grid: &Grid) -> Vec<(usize, usize)> {
    let (bottom, columns) = (grid.area().y1, grid.columns());
    let lowest = grid.cells.iter().filter(|cell| cell.area.y1 == bottom);
    let full = lowest.filter_map(|cell| {
        let line = cell.lines.last().filter(|line| line.is_full)?;
        Some((columns.range(cell.area.x0, cell.area.x1).0, line.text().len()))
    });
    full.collect()
}

fn table(grid: &Grid, texts: &mut impl Iterator<Item = Text>) -> Table {
    let (rows, columns) = (grid.rows(), grid.columns());
    let cells = grid.cells.iter().map(|cell| {
        let mut text = Text::default();
        let mut separator = "";
        for (line, piece) in cell.lines.iter().zip(&mut *texts) {
            text.join(separator, &piece);
            separator = if line.runs_on { "" } else { "\n" };
        }
        let (row, row_span) = rows.range(cell.area.y0, cell.area.y1);
        let (column, column_span) = columns.range(cell.area.x0, cell.area.x1);
        Cell { text, row, column, row_span, column_span }
    });
    let mut cells: Vec<Cell> = cells.collect();
    cells.sort_by_key(|cell| (cell.row, cell.column));
    Table { cells, inferred: grid.inferred }
}

/// Lines that stand level share a source line. Returns the text of each, in the order given.
fn store(lines: &[&Line], reading: Direction, page: u32, document: &mut Document) -> Vec<Text> {
    let areas: Vec<Rect> = lines.iter().map(|line| line.area_in(reading)).collect();
    let level = |index: usize| {
        if lines[index].direction == reading { lines[index].baseline } else { areas[index].center().y }
    };
    let mut order: Vec<usize> = (0..lines.len()).collect();
    order.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
    let mut texts = vec![Text::default(); lines.len()];
    let (mut rest, mut number) = (&mut order[..], 0);
    while let Some(&first) = rest.first() {
        let count = rest.partition_point(|&index| level(index) - level(first) <= 0.3 * lines[first].size);
        let (row, below) = rest.split_at_mut(count.max(1));
        row.sort_by(|&a, &b| areas[a].x0.total_cmp(&areas[b].x0));
        number += 1;
        let mut source = SourceLine { page: Some(page), number, ..SourceLine::default() };
        for &index in &*row {
            texts[index] = append(&mut source, document.lines.len() as u32, lines[index]);
        }
        document.lines.push(source);
        rest = below;
    }
    texts
}

fn append(source: &mut SourceLine, index: u32, line: &Line) -> Text {
    const GAP: &str = "   ";
    let push_gap = |source: &mut SourceLine, area: Rect| {
        source.text.push_str(GAP);
        source.boxes.extend([area; GAP.len()]);
    };
    if let Some(&last) = source.boxes.last() {
        push_gap(source, Rect { x0: last.x1, ..last });
    }
    source.ocr |= line.ocr;
    let mut text = Text::with_capacity(line.characters.len());
    source.boxes.reserve(line.characters.len());
    for &(character, area) in &line.characters {
        text.push(character, Position { line: index, column: source.boxes.len() as u32 });
        if character == '\t' {
            push_gap(source, area);
        } else {
            source.text.push(character);
            source.boxes.push(area);
        }
    }
    if text.as_str().is_ascii() { text } else { text.normalized() }
}
