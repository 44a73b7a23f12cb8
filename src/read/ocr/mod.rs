//! Reads pictures of text with Tesseract, and hands on glyphs and rules as a PDF library would.
//!
//! Tesseract drops the rows of ruled tables when it is given a whole page. So the rules are found
//! here, and each cell is a picture of its own.

mod bitmap;
mod marks;
mod rules;
mod straighten;
mod tesseract;
#[cfg(test)]
mod tests;

use hayro_interpret::hayro_syntax::page::Page;

use self::bitmap::{Bitmap, Pixels};
use self::tesseract::{Mode, Word};
use super::pdf::content::{Glyph, PageContent};
use super::pdf::geometry::{Direction, Geometry, rect};
use super::pdf::{guarded, layout};
use crate::document::Rect;

/// Pixels per point, at 300 dpi.
const SCALE: f32 = 300.0 / 72.0;
const MOST_PIXELS: f32 = 25e6;
/// Tesseract's mean confidence, below which a picture is not text, or not upright.
const LEGIBLE: f32 = 60.0;

pub(super) enum Outcome {
    Read(Skew),
    NoText,
    /// With a sentence for the user.
    Failed(String),
}

/// Glyphs are given as they stand once their picture is straightened.
pub(super) struct Skew {
    pub area: Rect,
    radians: f32,
}

impl Skew {
    /// Moves a box back to where the crooked picture shows it.
    pub fn displayed(&self, area: Rect) -> Rect {
        let (x, y) = area.centre();
        let (shown_x, shown_y) = straighten::turned((x, y), self.area.centre(), self.radians);
        let (dx, dy) = (shown_x - x, shown_y - y);
        rect(area.left + dx, area.top + dy, area.right + dx, area.bottom + dy)
    }
}

pub(super) struct Session {
    skips_photographs: bool,
    program: &'static str,
}

impl Session {
    pub fn new(skips_photographs: bool) -> Self {
        Self { skips_photographs, program: "tesseract" }
    }

    /// Adds the text and rules of one area of a page to its content.
    pub fn recognise(&self, page: &Page, area: Rect, content: &mut PageContent) -> Outcome {
        let outcome = guarded(|| self.try_to_recognise(page, area, content));
        outcome
            .unwrap_or_else(|| Err("a picture could not be drawn for text recognition".to_owned()))
            .unwrap_or_else(Outcome::Failed)
    }

    fn try_to_recognise(
        &self,
        page: &Page,
        area: Rect,
        content: &mut PageContent,
    ) -> Result<Outcome, String> {
        let scale =
            SCALE.min((MOST_PIXELS / area.area()).sqrt()).min(16_000.0 / area.width().max(area.height()));
        let picture = Bitmap::render(page, area, scale);
        if picture.is_blank() || (self.skips_photographs && picture.is_photograph()) {
            return Ok(Outcome::NoText);
        }
        // Only whole pages are scanned sideways or upside down.
        let is_page = area.area() > 0.6 * content.area.area();
        let directions = [Direction::Right, Direction::Up, Direction::Down, Direction::Left];
        for direction in directions.into_iter().take(if is_page { 4 } else { 1 }) {
            let (upright, radians) = straighten::straightened(picture.upright(direction));
            let frame = Frame { direction, origin: direction.upright(area), scale };
            let (words, rules) = self.read(&upright, &frame, content.area)?;
            if !is_legible(&words) {
                continue;
            }
            if content.is_illegible() {
                *content = PageContent { area: content.area, ..PageContent::default() };
            }
            // Real text that lies over the picture was rendered with it.
            let printed: Vec<Rect> = content.glyphs_in(area).map(|glyph| glyph.area).collect();
            let is_new = |word: &&Word| {
                let shown = direction.displayed(frame.points(word.area));
                !printed.iter().any(|glyph| shown.holds(glyph.centre()))
            };
            content.glyphs.extend(words.iter().filter(is_new).flat_map(|word| frame.glyphs(word)));
            content.rules.extend(rules.into_iter().map(|rule| direction.displayed(rule)));
            return Ok(Outcome::Read(Skew { area, radians }));
        }
        Ok(Outcome::NoText)
    }

    /// The words in pixels, and the rules in upright points.
    fn read(&self, picture: &Bitmap, frame: &Frame, page: Rect) -> Result<(Vec<Word>, Vec<Rect>), String> {
        let mut rest = picture.without_shading();
        let found = rules::find(&rest);
        let rules: Vec<Rect> = found.iter().map(|&rule| frame.centre_line(rule)).collect();
        let mut taken = Bitmap::blank(picture.width, picture.height);
        found.iter().for_each(|rule| taken.fill(rule.grown(2), 0));

        let mut cells = layout::ruled_cells(&rules, frame.direction.upright(page));
        cells.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let mut pieces = Vec::new();
        for cell in cells.into_iter().map(|cell| frame.pixels(cell)) {
            pieces.extend(picture.cut_out(cell, &taken));
            taken.fill(cell, 0);
        }
        rest.erase(&taken);
        pieces
            .extend(rest.cut_out(Pixels { left: 0, top: 0, right: rest.width, bottom: rest.height }, &taken));

        let signs: Vec<_> =
            pieces.iter_mut().map(|piece| marks::simplify_plus_minus(&mut piece.bitmap)).collect();
        let bitmaps: Vec<&Bitmap> = pieces.iter().map(|piece| &piece.bitmap).collect();
        let mut read = tesseract::run(self.program, &bitmaps, Mode::Block)?;
        // A lone character is often taken for a speck.
        let missed: Vec<usize> = (0..pieces.len()).filter(|&index| read[index].is_empty()).collect();
        let again: Vec<&Bitmap> = missed.iter().map(|&index| bitmaps[index]).collect();
        for (index, words) in missed.into_iter().zip(tesseract::run(self.program, &again, Mode::Line)?) {
            read[index] = if words.is_empty() { marks::unrecognised(bitmaps[index]) } else { words };
        }
        let mut words = Vec::new();
        for ((piece, mut of_piece), signs) in pieces.iter().zip(read).zip(signs) {
            marks::restore_plus_minus(&mut of_piece, &signs);
            words.extend(of_piece.into_iter().map(|word| word.moved(piece.offset)));
        }
        Ok((words, rules))
    }
}

fn is_legible(words: &[Word]) -> bool {
    let letters: usize = words.iter().map(|word| word.text.len()).sum();
    let confidence: f32 = words.iter().map(|word| word.confidence * word.text.len() as f32).sum();
    letters >= 3 && confidence >= LEGIBLE * letters as f32
}

/// Where an upright bitmap lies on the upright page.
struct Frame {
    direction: Direction,
    origin: Rect,
    scale: f32,
}

impl Frame {
    fn points(&self, area: Rect) -> Rect {
        let (x, y) = (|x| self.origin.left + x / self.scale, |y| self.origin.top + y / self.scale);
        rect(x(area.left), y(area.top), x(area.right), y(area.bottom))
    }

    fn pixels(&self, area: Rect) -> Pixels {
        let (x, y) = (
            |x: f32| ((x - self.origin.left) * self.scale) as usize,
            |y: f32| ((y - self.origin.top) * self.scale) as usize,
        );
        Pixels { left: x(area.left), top: y(area.top), right: x(area.right), bottom: y(area.bottom) }
    }

    fn centre_line(&self, rule: Pixels) -> Rect {
        self.points(rule.to_rect()).centre_line()
    }

    /// Tesseract places words, so their characters get equal shares.
    fn glyphs<'w>(&self, word: &'w Word) -> impl Iterator<Item = Glyph> + use<'w> {
        let Rect { left, right, bottom: baseline, .. } =
            self.points(Rect { bottom: word.baseline, ..word.area });
        let (direction, size) = (self.direction, word.size / self.scale);
        let width = (right - left) / word.text.chars().count() as f32;
        word.text.chars().enumerate().map(move |(index, character)| {
            let x = left + width * index as f32;
            let origin = direction.displayed(rect(x, baseline, x, baseline)).centre();
            Glyph {
                ocr: true,
                after_space: index == 0,
                ..Glyph::new(character, direction, origin, width, size)
            }
        })
    }
}
