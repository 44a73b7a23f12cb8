//! Boxes, and the quarter turns that bring sideways text upright.

use crate::document::Rect;

pub trait Geometry: Copy {
    fn width(self) -> f32;
    fn height(self) -> f32;
    fn area(self) -> f32 {
        self.width().max(0.0) * self.height().max(0.0)
    }
    fn centre(self) -> (f32, f32);
    fn holds(self, point: (f32, f32)) -> bool;
    fn encloses(self, other: Self) -> bool;
    fn touches(self, other: Self) -> bool;
    /// Has a negative width or height where the two are apart.
    fn intersection(self, other: Self) -> Self;
    fn grown(self, margin: f32) -> Self;
    /// The line along the middle of a thin box.
    fn centre_line(self) -> Self;
}

impl Geometry for Rect {
    fn width(self) -> f32 {
        self.right - self.left
    }

    fn height(self) -> f32 {
        self.bottom - self.top
    }

    fn centre(self) -> (f32, f32) {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    fn holds(self, (x, y): (f32, f32)) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    fn encloses(self, other: Self) -> bool {
        self.holds((other.left, other.top)) && self.holds((other.right, other.bottom))
    }

    fn touches(self, other: Self) -> bool {
        let shared = self.intersection(other);
        shared.width() >= 0.0 && shared.height() >= 0.0
    }

    fn intersection(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    fn centre_line(self) -> Self {
        let (x, y) = self.centre();
        if self.width() >= self.height() {
            rect(self.left, y, self.right, y)
        } else {
            rect(x, self.top, x, self.bottom)
        }
    }

    fn grown(self, margin: f32) -> Self {
        rect(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)
    }
}

pub const fn rect(left: f32, top: f32, right: f32, bottom: f32) -> Rect {
    Rect { left, top, right, bottom }
}

/// The box with these opposite corners.
pub fn between(a: (f32, f32), b: (f32, f32)) -> Rect {
    rect(a.0.min(b.0), a.1.min(b.1), a.0.max(b.0), a.1.max(b.1))
}

/// The four sides of a box.
pub fn outline(Rect { left, top, right, bottom }: Rect) -> [Rect; 4] {
    [
        rect(left, top, right, top),
        rect(left, bottom, right, bottom),
        rect(left, top, left, bottom),
        rect(right, top, right, bottom),
    ]
}

pub fn bounds(boxes: impl IntoIterator<Item = Rect>) -> Rect {
    boxes.into_iter().reduce(Rect::union).unwrap_or_default()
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
    pub fn of(dx: f32, dy: f32) -> Option<Self> {
        const SLOPE: f32 = 0.1;
        if dy.abs() <= SLOPE * dx.abs() {
            Some(if dx >= 0.0 { Self::Right } else { Self::Left })
        } else if dx.abs() <= SLOPE * dy.abs() {
            Some(if dy > 0.0 { Self::Down } else { Self::Up })
        } else {
            None
        }
    }

    /// A displayed point, once the page is turned about its corner so that this direction is right.
    pub fn upright_point(self, (x, y): (f32, f32)) -> (f32, f32) {
        match self {
            Self::Right => (x, y),
            Self::Down => (y, -x),
            Self::Left => (-x, -y),
            Self::Up => (-y, x),
        }
    }

    pub fn upright(self, area: Rect) -> Rect {
        between(self.upright_point((area.left, area.top)), self.upright_point((area.right, area.bottom)))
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
