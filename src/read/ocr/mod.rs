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
use super::pdf::content::{Glyph, PageContent, Recognition, Skew};
use super::pdf::geometry::{Direction, Geometry};
use super::pdf::{guarded, layout};
use crate::document::Rect;

/// Pixels per point, at 300 dpi.
const SCALE: f64 = 300.0 / 72.0;
const MOST_PIXELS: f64 = 25e6;
/// Tesseract's mean confidence, below which a picture is not text, or not upright.
const LEGIBLE: f64 = 60.0;
const NOISE: f64 = 40.0;
const SURE: f64 = 88.0;
/// The height in pixels of one line of large type, with its margins.
const TALLEST_LINE: usize = 105;

pub(super) struct Session {
    skips_photographs: bool,
    program: &'static str,
}

impl Session {
    pub fn new(skips_photographs: bool) -> Self {
        Self { skips_photographs, program: "tesseract" }
    }

    /// Adds the text and rules of one area of a page to its content.
    pub fn recognise(&self, page: &Page, area: Rect, content: &mut PageContent) -> Recognition {
        let outcome = guarded(|| self.try_to_recognise(page, area, content));
        outcome
            .unwrap_or_else(|| Err("a picture could not be drawn for text recognition".to_owned()))
            .unwrap_or_else(Recognition::Failed)
    }

    fn try_to_recognise(
        &self,
        page: &Page,
        area: Rect,
        content: &mut PageContent,
    ) -> Result<Recognition, String> {
        let scale =
            SCALE.min((MOST_PIXELS / area.area()).sqrt()).min(16_000.0 / area.width().max(area.height()));
        let picture = Bitmap::render(page, area, scale);
        if picture.is_blank() {
            return Ok(Recognition::Blank);
        }
        if self.skips_photographs && picture.is_photograph() {
            return Ok(Recognition::NoText);
        }
        // Only whole pages are scanned sideways or upside down.
        let is_page = area.area() > 0.6 * content.area.area();
        let directions = [Direction::Right, Direction::Up, Direction::Down, Direction::Left];
        for direction in directions.into_iter().take(if is_page { 4 } else { 1 }) {
            let (upright, radians) = straighten::straightened(picture.upright(direction));
            let frame = Frame { direction, origin: direction.upright(area), scale };
            let (words, rules) = self.read(&upright, &frame, content.area)?;
            if confidence(&words) < LEGIBLE {
                continue;
            }
            if content.is_illegible() {
                *content = PageContent { area: content.area, ..PageContent::default() };
            }
            // Real text that lies over the picture was rendered with it.
            let printed: Vec<Rect> = content.glyphs_in(area).map(|glyph| glyph.area).collect();
            let is_new = |word: &&Word| {
                let shown = direction.displayed(frame.points(word.area));
                !printed.iter().any(|glyph| shown.holds(glyph.center()))
            };
            content.glyphs.extend(words.iter().filter(is_new).flat_map(|word| frame.glyphs(word)));
            content.rules.extend(rules.into_iter().map(|rule| direction.displayed(rule)));
            return Ok(Recognition::Read(Skew { area, radians }));
        }
        Ok(Recognition::NoText)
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
        let cell_count = pieces.len();
        pieces
            .extend(rest.cut_out(Pixels { left: 0, top: 0, right: rest.width, bottom: rest.height }, &taken));

        let marks: Vec<_> = pieces.iter_mut().map(|piece| marks::simplify(&mut piece.bitmap)).collect();
        let mut read = self.read_pieces(&pieces.iter().map(|piece| &piece.bitmap).collect::<Vec<_>>())?;
        if let Some(prose) = read.get_mut(cell_count).filter(|prose| confidence(prose) >= LEGIBLE) {
            *prose = prose
                .chunk_by(|a, b| a.baseline == b.baseline)
                .filter(|line| !is_noise(line))
                .flatten()
                .cloned()
                .collect();
        }
        let mut words = Vec::new();
        for ((piece, mut of_piece), marks) in pieces.iter().zip(read).zip(marks) {
            marks::restore(&mut of_piece, &marks);
            words.extend(of_piece.into_iter().map(|word| word.moved(piece.offset)));
        }
        Ok((words, rules))
    }

    /// Short text gives Tesseract little to go on: it misses or misreads a lone number. What it is
    /// unsure of is shown to it again as a single line at other widths, and the surest reading wins.
    fn read_pieces(&self, bitmaps: &[&Bitmap]) -> Result<Vec<Vec<Word>>, String> {
        const STRETCHES: [f64; 2] = [0.8, 1.3];
        let mut read = tesseract::run(self.program, bitmaps, Mode::Block)?;
        let is_doubtful =
            |&index: &usize| bitmaps[index].height < TALLEST_LINE && confidence(&read[index]) < SURE;
        let doubtful: Vec<usize> = (0..bitmaps.len()).filter(is_doubtful).collect();
        let attempts = || doubtful.iter().flat_map(|&index| STRETCHES.map(|stretch| (index, stretch)));
        let stretched: Vec<Bitmap> =
            attempts().map(|(index, stretch)| bitmaps[index].stretched(stretch)).collect();
        let again = tesseract::run(self.program, &stretched.iter().collect::<Vec<_>>(), Mode::Line)?;
        for ((index, stretch), mut words) in attempts().zip(again) {
            if confidence(&words) > confidence(&read[index]) {
                for Word { area, .. } in &mut words {
                    (area.x0, area.x1) = (area.x0 / stretch, area.x1 / stretch);
                }
                read[index] = words;
            }
        }
        for (words, bitmap) in read.iter_mut().zip(bitmaps).filter(|(words, _)| words.is_empty()) {
            *words = marks::unrecognised(bitmap);
        }
        Ok(read)
    }
}

/// Logos and signatures come out as a few doubtful letters.
fn is_noise(line: &[Word]) -> bool {
    confidence(line) < NOISE
        && !line.iter().any(|word| word.text.contains(|sign: char| sign.is_ascii_digit()))
}

/// The mean over the letters.
fn confidence(words: &[Word]) -> f64 {
    let letters: usize = words.iter().map(|word| word.text.len()).sum();
    words.iter().map(|word| word.confidence * word.text.len() as f64).sum::<f64>() / letters.max(1) as f64
}

/// Where an upright bitmap lies on the upright page.
struct Frame {
    direction: Direction,
    origin: Rect,
    scale: f64,
}

impl Frame {
    fn points(&self, area: Rect) -> Rect {
        let (x, y) = (|x| self.origin.x0 + x / self.scale, |y| self.origin.y0 + y / self.scale);
        Rect::new(x(area.x0), y(area.y0), x(area.x1), y(area.y1))
    }

    fn pixels(&self, area: Rect) -> Pixels {
        let (x, y) = (
            |x: f64| ((x - self.origin.x0) * self.scale) as usize,
            |y: f64| ((y - self.origin.y0) * self.scale) as usize,
        );
        Pixels { left: x(area.x0), top: y(area.y0), right: x(area.x1), bottom: y(area.y1) }
    }

    fn centre_line(&self, rule: Pixels) -> Rect {
        self.points(rule.to_rect()).centre_line()
    }

    /// Tesseract places words, so their characters get equal shares.
    fn glyphs<'w>(&self, word: &'w Word) -> impl Iterator<Item = Glyph> + use<'w> {
        let Rect { x0: left, x1: right, y1: baseline, .. } =
            self.points(Rect { y1: word.baseline, ..word.area });
        let (direction, size) = (self.direction, word.size / self.scale);
        let width = (right - left) / word.text.chars().count() as f64;
        word.text.chars().enumerate().map(move |(index, character)| {
            let x = left + width * index as f64;
            let origin = direction.displayed(Rect::new(x, baseline, x, baseline)).center();
            Glyph {
                ocr: true,
                after_space: index == 0,
                ..Glyph::new(character, direction, origin, width, size)
            }
        })
    }
}
