//! Sorts painted paths into rules, shading, tick boxes and diagonal strokes.

use kurbo::{Affine, PathEl, Point};

use super::content::PageContent;
use super::geometry::Geometry;
use crate::document::Rect;

/// A filled box any thicker is shading. Its edges would make phantom columns.
const THICKEST_RULE: f64 = 3.1;
pub const TICK_BOX_SIDES: std::ops::RangeInclusive<f64> = 5.0..=15.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Paint {
    Stroke,
    Fill,
    /// Shows nothing on bare paper, but white rules part shaded cells.
    WhiteFill,
}

impl PageContent {
    pub fn add_path(
        &mut self,
        path: impl IntoIterator<Item = PathEl>,
        transform: Affine,
        paint: Paint,
        clip: Rect,
    ) {
        let place = |point: Point| transform * point;
        // Each corner, and whether a straight line leads to it.
        let mut corners: Vec<(Point, bool)> = Vec::new();
        for element in path {
            match element {
                PathEl::MoveTo(point) => {
                    self.add_figure(&corners, paint, clip);
                    corners.clear();
                    corners.push((place(point), true));
                }
                PathEl::LineTo(point) => corners.push((place(point), true)),
                PathEl::QuadTo(_, point) | PathEl::CurveTo(_, _, point) => {
                    corners.push((place(point), false))
                }
                PathEl::ClosePath => corners.extend(corners.first().copied()),
            }
        }
        self.add_figure(&corners, paint, clip);
    }

    fn add_figure(&mut self, corners: &[(Point, bool)], paint: Paint, clip: Rect) {
        let sides = || corners.windows(2).map(|pair| (Rect::from_points(pair[0].0, pair[1].0), pair[1].1));
        let Some(area) = sides().map(|(side, _)| side).reduce(|all, area| all.union(area)) else { return };
        if !area.area().is_finite() || !area.overlaps(clip.grown(1.0)) {
            return;
        }
        let is_straight = corners.iter().all(|&(_, straight)| straight);
        // Its corners may be rounded.
        let long_sides =
            || sides().filter(|&(side, _)| side.width().max(side.height()) > 0.45 * area.width());
        let is_square = TICK_BOX_SIDES.contains(&area.width())
            && (area.width() - area.height()).abs() < 1.2
            && long_sides().count() == 4
            && long_sides().all(|(side, straight)| straight && is_level(side));
        if paint == Paint::Stroke && is_square {
            self.tick_boxes.push((area, false));
        } else if paint == Paint::Stroke {
            for (side, _) in sides().filter(|&(_, straight)| straight) {
                if is_level(side) {
                    self.add_rule(side, clip);
                } else if side.width().max(side.height()) < 60.0 && corners.len() < 12 {
                    self.slants.push(side);
                }
            }
        } else if is_straight && area.width().min(area.height()) <= THICKEST_RULE {
            self.add_rule(area, clip);
        } else if paint == Paint::Fill
            && !is_square
            && area.height() < 14.0
            && area.width() < 14.0
            && corners.len() > 6
        {
            self.outlines += 1;
        } else if paint == Paint::Fill {
            self.shades.push(area.intersect(clip));
        }
    }

    /// Adds the centre line of a thin box.
    pub fn add_rule(&mut self, area: Rect, clip: Rect) {
        let (line, reach) = (area.centre_line(), clip.grown(1.0));
        if clip.area() > 0.0 && line.overlaps(reach) {
            self.rules.push(line.intersect(reach));
        }
    }
}

fn is_level(side: Rect) -> bool {
    let (short, long) = (side.width().min(side.height()), side.width().max(side.height()));
    short <= 0.1 || short <= (0.02 * long).min(1.5)
}
