//! The cells of tables that are drawn as tiles of colour, without rules.

use super::cells;
use super::edges::{Edges, SNAP};
use crate::document::Rect;
use crate::read::pdf::geometry::{Geometry, outline};

/// More coloured areas than this on one page are a drawing.
const MOST_SHADES: usize = 3_000;

/// Tables of at least two rows, outside the `ruled` ones.
pub fn tables(mut shades: Vec<Rect>, ruled: &[Rect], page: Rect) -> Vec<Vec<Rect>> {
    shades.retain(|shade| {
        shade.height() > 6.0
            && shade.area() < 0.2 * page.area()
            && !ruled.iter().any(|table| table.holds(shade.center()))
    });
    if shades.len() > MOST_SHADES {
        return Vec::new();
    }
    // Word shades a cell, and then each line of text within it.
    shades.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut tiles: Vec<Rect> = Vec::new();
    for shade in shades {
        if !tiles.iter().any(|tile| tile.grown(0.5).contains_rect(shade)) {
            tiles.push(shade);
        }
    }
    let (groups, _) = Edges::from_rules(tiles.into_iter().flat_map(outline)).into_groups();
    let mut tables: Vec<Vec<Rect>> = groups.iter().flat_map(|edges| cells::tables(edges, page)).collect();
    tables.retain(|cells| cells.iter().any(|cell| cell.y0 > cells[0].y0 + SNAP));
    tables
}
