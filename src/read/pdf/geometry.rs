//! Boxes, and the quarter turns that bring sideways text upright.

use kurbo::Point;

use crate::document::Rect;

/// What kurbo's boxes lack.
pub trait Geometry {
    /// Unlike [`Rect::contains`], it counts all four edges, so a rule or a glyph on one is inside.
    fn holds(self, point: Point) -> bool;
    fn grown(self, margin: f64) -> Self;
    /// The line along the middle of a thin box.
    fn centre_line(self) -> Self;
}

impl Geometry for Rect {
    fn holds(self, point: Point) -> bool {
        self.contains_rect(Rect::from_points(point, point))
    }

    fn grown(self, margin: f64) -> Self {
        self.inflate(margin, margin)
    }

    fn centre_line(self) -> Self {
        let Point { x, y } = self.center();
        if self.width() >= self.height() {
            Self { y0: y, y1: y, ..self }
        } else {
            Self { x0: x, x1: x, ..self }
        }
    }
}

/// The four sides of a box.
pub fn outline(Rect { x0: left, y0: top, x1: right, y1: bottom }: Rect) -> [Rect; 4] {
    [
        Rect::new(left, top, right, top),
        Rect::new(left, bottom, right, bottom),
        Rect::new(left, top, left, bottom),
        Rect::new(right, top, right, bottom),
    ]
}

pub fn bounds(boxes: impl IntoIterator<Item = Rect>) -> Rect {
    boxes.into_iter().reduce(|all, area| all.union(area)).unwrap_or_default()
}

/// The way that text runs on the displayed page.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    #[default]
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    /// `None` for a diagonal.
    pub fn of(dx: f64, dy: f64) -> Option<Self> {
        const SLOPE: f64 = 0.1;
        if dy.abs() <= SLOPE * dx.abs() {
            Some(if dx >= 0.0 { Self::Right } else { Self::Left })
        } else if dx.abs() <= SLOPE * dy.abs() {
            Some(if dy > 0.0 { Self::Down } else { Self::Up })
        } else {
            None
        }
    }

    /// A displayed point, once the page is turned about its corner so that this direction is right.
    pub fn upright_point(self, Point { x, y }: Point) -> Point {
        match self {
            Self::Right => Point::new(x, y),
            Self::Down => Point::new(y, -x),
            Self::Left => Point::new(-x, -y),
            Self::Up => Point::new(-y, x),
        }
    }

    pub fn upright(self, area: Rect) -> Rect {
        Rect::from_points(self.upright_point(area.origin()), self.upright_point(Point::new(area.x1, area.y1)))
    }

    /// Undoes [`Self::upright`].
    pub fn displayed(self, area: Rect) -> Rect {
        match self {
            Self::Down => Self::Up.upright(area),
            Self::Up => Self::Down.upright(area),
            same => same.upright(area),
        }
    }
}
