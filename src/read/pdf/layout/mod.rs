//! From what is drawn on a page to its lines and tables.

mod cells;
mod edges;
mod grid;
mod lines;
mod maths;
mod source;
mod tick_boxes;

pub use grid::is_number;
pub use source::{Item, PlacedLine, PlacedTable, place};

use self::edges::{Edge, Edges};
use self::grid::{Grid, GridCell};
use self::lines::{Line, lines};
use super::content::{Glyph, PageContent};
use super::geometry::{Direction, Geometry};
use crate::document::Rect;

/// A page turned so that most of its text is upright.
pub struct Layout {
    reading: Direction,
    area: Rect,
    /// The lines outside any table.
    lines: Vec<Line>,
    grids: Vec<Grid>,
}

pub fn lay_out(mut content: PageContent) -> Layout {
    let count =
        |direction: &Direction| content.glyphs.iter().filter(|glyph| glyph.direction == *direction).count();
    let reading = Direction::ALL.into_iter().rev().max_by_key(count).unwrap_or_default();
    tick_boxes::spell(&mut content, reading);
    let upright = |areas: &[Rect]| areas.iter().map(|&area| reading.upright(area)).collect::<Vec<_>>();
    let (area, slants) = (reading.upright(content.area), upright(&content.slants));
    let (groups, mut lone) = Edges::from_rules(upright(&content.rules)).into_groups();
    let mut glyphs = content.glyphs;
    maths::spell(&mut glyphs, &mut lone, &slants, reading);

    let tables = groups.iter().flat_map(|edges| cells::tables(edges, area)).collect();
    let grids = fill(tables, &mut glyphs, reading);
    let _: Vec<Edge> = lone;
    Layout { reading, area, lines: lines(glyphs), grids }
}

/// Moves glyphs into the cells that hold them. Those of boxes that are no tables stay.
fn fill(mut tables: Vec<Vec<Rect>>, glyphs: &mut Vec<Glyph>, reading: Direction) -> Vec<Grid> {
    let around = |cells: &[Rect]| super::geometry::bounds(cells.iter().copied());
    tables.retain(|cells| cells.len() > 1);
    // A nested table takes its text before the one around it.
    tables.sort_by(|a, b| around(a).area().total_cmp(&around(b).area()));
    let mut grids = Vec::new();
    for cells in tables {
        let area = around(&cells);
        let mut contents = vec![Vec::new(); cells.len()];
        let mut last = 0;
        glyphs.retain(|glyph| {
            let centre = reading.upright_point(glyph.area.centre());
            if !area.holds(centre) {
                return true;
            }
            // Text is mostly drawn cell by cell, so the search starts at the last one.
            let Some(cell) = (last..cells.len()).chain(0..last).find(|&cell| cells[cell].holds(centre))
            else {
                return true;
            };
            contents[cell].push(*glyph);
            last = cell;
            false
        });
        let cells = cells
            .iter()
            .zip(&contents)
            .map(|(&area, glyphs)| GridCell { area, lines: lines(glyphs.clone()) });
        let mut grid = Grid { cells: cells.collect(), inferred: false };
        if grid.is_table() {
            grid.split_unruled_rows();
            grids.push(grid);
        } else {
            glyphs.extend(contents.into_iter().flatten());
        }
    }
    grids
}
