//! From what is drawn on a page to its lines and tables.

mod cells;
mod edges;
mod grid;
mod lines;
mod maths;
mod shading;
mod source;
mod struck;
mod tick_boxes;
mod wraps;

pub use source::{Item, PlacedLine, PlacedTable, Sheet, place};
pub use wraps::is_one_number;

use self::edges::Edges;
use self::grid::{Grid, GridCell};
use self::lines::{Line, lines};
use super::content::{Glyph, PageContent};
use super::geometry::{Direction, Geometry, bounds};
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
    let (mut glyphs, mut rules) = (content.glyphs, upright(&content.rules));
    struck::remove(&mut glyphs, &mut rules, reading);
    let (groups, mut lone) = Edges::from_rules(rules).into_groups();
    maths::spell(&mut glyphs, &mut lone, &slants, reading);

    let tables = groups.iter().flat_map(|edges| cells::tables(edges, area)).collect();
    let mut grids = fill(tables, &mut glyphs, reading, |grid, outside| {
        grid.is_table() && !grid.heads_unruled_rows(outside)
    });
    let ruled: Vec<Rect> = grids.iter().map(Grid::area).collect();
    let tiled = shading::tables(upright(&content.shades), &ruled, area);
    // Where only the heading is shaded, the table is found from its alignment instead.
    grids.extend(fill(tiled, &mut glyphs, reading, |grid, _| grid.is_table() && grid.has_numbers()));
    Layout { reading, area, lines: lines(glyphs), grids }
}

/// The cells that rules enclose on a page.
pub fn ruled_cells(rules: &[Rect], page: Rect) -> Vec<Rect> {
    let (groups, _) = Edges::from_rules(rules.iter().copied()).into_groups();
    groups
        .iter()
        .flat_map(|edges| cells::tables(edges, page))
        .filter(|cells| cells.len() > 1)
        .flatten()
        .collect()
}

/// Moves glyphs into the cells that hold them. Those of boxes that are no tables stay.
fn fill(
    mut tables: Vec<Vec<Rect>>,
    glyphs: &mut Vec<Glyph>,
    reading: Direction,
    accepts: fn(&Grid, &[Glyph]) -> bool,
) -> Vec<Grid> {
    let around = |cells: &[Rect]| bounds(cells.iter().copied());
    tables.retain(|cells| cells.len() > 1);
    // A nested table takes its text before the one around it.
    tables.sort_by(|a, b| around(a).area().total_cmp(&around(b).area()));
    let mut grids = Vec::new();
    for cells in tables {
        let area = around(&cells);
        let mut contents = vec![Vec::new(); cells.len()];
        let mut last = 0;
        glyphs.retain(|glyph| {
            let own = reading.upright_point(glyph.area.center());
            // A character may hang over the table's side.
            let centre = kurbo::Point::new(own.x.max(area.x0).min(area.x1), own.y);
            if (centre.x - own.x).abs() > 2.5 || !area.holds(centre) {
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
        if accepts(&grid, glyphs) {
            wraps::mark(&mut grid);
            grid.split_unruled_rows();
            grids.push(grid);
        } else {
            glyphs.extend(contents.into_iter().flatten());
        }
    }
    grids
}
