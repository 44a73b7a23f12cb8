//! What is drawn on a page: all that layout needs from a PDF library or from OCR.

use kurbo::{Affine, Point};

use super::geometry::{Direction, Geometry};
use crate::document::Rect;
use crate::read::ReadError;

/// A library that can tell what is drawn on a page.
pub trait PageSource {
    /// The displayed width and height of each page.
    fn sizes(&self) -> Vec<(f64, f64)>;

    /// Adds what is drawn on a 0-based page. It may panic; what was added until then is kept.
    fn draw(&mut self, index: usize, content: &mut PageContent) -> Result<(), ReadError>;

    /// How many pages the file says that it has.
    fn declared_pages(&self) -> Option<usize> {
        None
    }
}

/// Everything is in points on the displayed page, from its top left corner.
#[derive(Debug, Clone, Default)]
pub struct PageContent {
    pub area: Rect,
    pub glyphs: Vec<Glyph>,
    /// Horizontal and vertical lines, as boxes without thickness.
    pub rules: Vec<Rect>,
    /// The boxes of short diagonal strokes: ticks, crosses and drawn root signs.
    pub slants: Vec<Rect>,
    /// Coloured areas.
    pub shades: Vec<Rect>,
    /// Small squares, and whether each is known to be ticked.
    pub tick_boxes: Vec<(Rect, bool)>,
    pub pictures: Vec<Picture>,
    /// How many small curved shapes are filled. Text turned into outlines has hundreds.
    pub outlines: usize,
    /// Why some of the page may be missing.
    pub fault: Option<&'static str>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Picture {
    pub area: Rect,
    /// Equal for the same picture on another page.
    pub identity: u128,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Weight {
    #[default]
    Unknown,
    Regular,
    Bold,
}

/// One visible character. `left`, `right` and `baseline` are measured with its direction upright.
#[derive(Debug, Clone, Copy, Default)]
pub struct Glyph {
    pub character: char,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
    pub direction: Direction,
    /// Where it is displayed.
    pub area: Rect,
    pub weight: Weight,
    /// A space was drawn just before it, so even a narrow gap there parts two words.
    pub after_space: bool,
    /// How far to its left the word began that was drawn in one go with it.
    pub into_word: f64,
    pub ocr: bool,
}

impl Glyph {
    pub fn new(character: char, direction: Direction, origin: Point, width: f64, size: f64) -> Self {
        let Point { x: left, y: baseline } = direction.upright_point(origin);
        let right = left + width;
        let area = direction.displayed(Rect::new(left, baseline - 0.82 * size, right, baseline + 0.2 * size));
        Self { character, left, right, baseline, size, direction, area, ..Self::default() }
    }
}

/// What became of a picture that was given to OCR.
pub enum Recognition {
    Read(Skew),
    Blank,
    /// A photograph, or nothing legible.
    NoText,
    /// With a sentence for the user.
    Failed(String),
}

/// Glyphs are given as they stand once their picture is straightened.
pub struct Skew {
    pub area: Rect,
    pub radians: f64,
}

impl Skew {
    /// Moves a box back to where the crooked picture shows it.
    pub fn displayed(&self, area: Rect) -> Rect {
        let turn = Affine::rotate_about(self.radians, self.area.center());
        area + (turn * area.center() - area.center())
    }
}

/// Collects glyphs in drawing order, leaving out white space.
#[derive(Default)]
pub struct Pen {
    after_space: bool,
}

impl Pen {
    /// Adds the characters of one glyph, given the matrix from its em square to the displayed page
    /// and its advance in ems. Diagonal text is a watermark or a stamp, and is left out.
    pub fn write(&mut self, glyphs: &mut Vec<Glyph>, text: &str, em: Affine, advance: f64, weight: Weight) {
        let [a, b, c, d, x, y] = em.as_coeffs();
        let Some(direction) = Direction::of(a, b) else { return };
        let size = direction.upright_point(Point::new(c, d)).y.abs();
        let width = direction.upright_point(Point::new(a, b)).x * advance.max(0.0);
        if size < 0.5 || !(size + width + x + y).is_finite() {
            return;
        }
        let share = 1.0 / text.chars().count().max(1) as f64;
        for (index, character) in text.chars().enumerate() {
            if character.is_whitespace() {
                self.after_space = true;
                continue;
            }
            let character = if character.is_control() { char::REPLACEMENT_CHARACTER } else { character };
            let along = index as f64 * share * advance;
            let glyph = Glyph::new(
                character,
                direction,
                Point::new(x + a * along, y + b * along),
                width * share,
                size,
            );
            let after_space = std::mem::take(&mut self.after_space);
            let leads_here = |last: &&Glyph| {
                !after_space
                    && (last.right - glyph.left).abs() + (last.baseline - glyph.baseline).abs() < 0.1 * size
            };
            let into_word =
                glyphs.last().filter(leads_here).map_or(0.0, |last| last.into_word + glyph.left - last.left);
            glyphs.push(Glyph { weight, after_space, into_word, ..glyph });
        }
    }
}

impl PageContent {
    /// Whether the page shows text that cannot be had as characters: the fonts do not say which
    /// letters they draw, or the letters were turned into outlines.
    pub fn is_illegible(&self) -> bool {
        self.has_unmapped_text() || (self.outlines > 200 && self.glyphs.len() * 4 < self.outlines)
    }

    /// More than a few symbols are without Unicode.
    pub fn has_unmapped_text(&self) -> bool {
        let unmapped = self
            .glyphs
            .iter()
            .filter(|glyph| glyph.character == char::REPLACEMENT_CHARACTER && !glyph.ocr)
            .count();
        unmapped >= 10 && unmapped * 4 > self.glyphs.len()
    }

    pub fn glyphs_in(&self, area: Rect) -> impl Iterator<Item = &Glyph> {
        self.glyphs.iter().filter(move |glyph| area.holds(glyph.area.center()))
    }
}
