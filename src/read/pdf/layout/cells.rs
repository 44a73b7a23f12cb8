//! The next stage of table finding: the cells that a group of edges encloses.

use super::edges::{Edge, Edges, SNAP, Sets, nearest, snapped};
use crate::document::Rect;
use crate::read::pdf::geometry::bounds;

/// A finer mesh is a drawing or graph paper.
const MOST_UNITS: usize = 40_000;

/// The cells of each table that the edges draw.
pub fn tables(edges: &Edges, page: Rect) -> Vec<Vec<Rect>> {
    let (xs, ys) = (borders(&edges.vertical, &edges.horizontal), borders(&edges.horizontal, &edges.vertical));
    if xs.len() < 2 || ys.len() < 2 || xs.len() * ys.len() > MOST_UNITS {
        return Vec::new();
    }
    let (columns, rows) = (xs.len() - 1, ys.len() - 1);
    let (upright, level) = (walls(&edges.vertical, &xs, &ys), walls(&edges.horizontal, &ys, &xs));
    let neighbours = |unit: usize| {
        let (row, column) = (unit / columns, unit % columns);
        let left = (column > 0).then(|| (unit - 1, upright[column][row]));
        left.into_iter().chain((row > 0).then(|| (unit - columns, level[row][column])))
    };
    let area = |unit: usize| {
        Rect::new(xs[unit % columns], ys[unit / columns], xs[unit % columns + 1], ys[unit / columns + 1])
    };

    let mut regions = Sets::new(columns * rows);
    for unit in 0..columns * rows {
        neighbours(unit).filter(|&(_, walled)| !walled).for_each(|(other, _)| regions.unite(unit, other));
    }
    let mut cells: Vec<Rect> = Vec::new();
    let mut cell_of = vec![None; columns * rows];
    for region in regions.into_groups() {
        let around = bounds(region.iter().map(|&unit| area(unit)));
        let filled: f64 = region.iter().map(|&unit| area(unit).area()).sum();
        let is_box = filled > 0.999 * around.area();
        // The inside of a page frame is no cell, and nor is the ground around touching tables.
        let is_ground = around.width() > 0.6 * page.width()
            && around.height() > if is_box { 0.45 } else { 0.25 } * page.height();
        if is_ground {
            continue;
        }
        for strip in region.chunk_by(|a, b| is_box || (a + 1 == *b && b % columns != 0)) {
            strip.iter().for_each(|&unit| cell_of[unit] = Some(cells.len()));
            cells.push(bounds(strip.iter().map(|&unit| area(unit))));
        }
    }

    let mut tables = Sets::new(cells.len());
    for (unit, cell) in cell_of.iter().enumerate() {
        for (cell, other) in neighbours(unit).filter_map(|(other, _)| cell.zip(cell_of[other])) {
            tables.unite(cell, other);
        }
    }
    tables.into_groups().iter().map(|table| table.iter().map(|&cell| cells[cell]).collect()).collect()
}

/// Where the edges stand. Where two crossing edges run on past the outermost, an undrawn border is added.
fn borders(edges: &[Edge], crossing: &[Edge]) -> Vec<f64> {
    let mut positions = snapped(edges.iter().map(|edge| edge.at).collect());
    let (Some(&first), Some(&last)) = (positions.first(), positions.last()) else { return positions };
    let second_furthest = |end: fn(&Edge) -> f64| {
        let mut ends: Vec<f64> = crossing.iter().map(end).collect();
        ends.sort_by(f64::total_cmp);
        ends.get(usize::from(crossing.len() > 1)).copied()
    };
    if let Some(start) = second_furthest(|edge| edge.from).filter(|start| first - start > 2.0 * SNAP) {
        positions.insert(0, start);
    }
    positions.extend(second_furthest(|edge| -edge.to).map(|end| -end).filter(|end| end - last > 2.0 * SNAP));
    positions
}

/// For each position, whether each step between `stops` is mostly drawn.
fn walls(edges: &[Edge], positions: &[f64], stops: &[f64]) -> Vec<Vec<bool>> {
    let mut walls = vec![vec![false; stops.len() - 1]; positions.len()];
    for edge in edges {
        let wall = &mut walls[nearest(positions, edge.at)];
        for (drawn, step) in wall.iter_mut().zip(stops.windows(2)) {
            let covered = (edge.to + 1.5).min(step[1]) - (edge.from - 1.5).max(step[0]);
            *drawn |= covered > 0.7 * (step[1] - step[0]);
        }
    }
    walls
}
