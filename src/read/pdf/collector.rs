//! Collects what hayro's interpreter draws, less what a person would not see.

use hayro_interpret::font::{Glyph as Drawn, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};
use kurbo::{Affine, BezPath, Shape};

use super::content::{Glyph, PageContent, Pen, Picture, Weight};
use super::geometry::{Geometry, bounds};
use super::shapes::Paint;
use super::symbols::Face;
use crate::document::Rect;

/// Pale text of this size or more is a watermark.
const WATERMARK_SIZE: f64 = 24.0;

/// Put after a page's instructions. hayro stops at garbage without a word, and then never gets here.
pub const END_MARK: &[u8] = b"\n/EndOfPage BMC EMC";

pub struct Collector<'c> {
    content: &'c mut PageContent,
    pen: Pen,
    /// The box around each clip in force, and whether it is exactly that box.
    clips: Vec<(Rect, bool)>,
    /// How much each open transparency group hides of what lies under it.
    opacities: Vec<f64>,
    /// Opaque boxes, each with the number of glyphs drawn before it.
    covers: Vec<(Rect, usize)>,
    invisible: Vec<Glyph>,
    pub reached_end: bool,
}

impl<'c> Collector<'c> {
    pub fn new(content: &'c mut PageContent) -> Self {
        let (clips, opacities, covers, invisible) = Default::default();
        Self { content, pen: Pen::default(), clips, opacities, covers, invisible, reached_end: false }
    }

    fn clip(&self) -> (Rect, bool) {
        self.clips.last().copied().unwrap_or((self.content.area, true))
    }

    fn push_clip(&mut self, area: Rect, is_box: bool) {
        let (outer, outer_is_box) = self.clip();
        self.clips.push((outer.intersect(area), is_box && outer_is_box));
    }

    /// The lightness of a paint on white paper, and its opacity.
    fn tone(&self, props: &DrawProps) -> (f64, f64) {
        let hayro_interpret::Paint::Color(colour) = &props.paint else { return (0.5, 0.5) };
        let [red, green, blue, alpha] = colour.to_rgba().components().map(f64::from);
        let opacity = alpha * self.opacities.last().unwrap_or(&1.0);
        (1.0 - opacity * (1.0 - (red + green + blue) / 3.0), opacity)
    }

    fn paint(&self, props: &DrawProps, mode: &DrawMode) -> Option<Paint> {
        match mode {
            DrawMode::Invisible => None,
            DrawMode::Fill(_) if self.tone(props).0 > 0.99 => Some(Paint::WhiteFill),
            DrawMode::Fill(_) => Some(Paint::Fill),
            DrawMode::Stroke(_) | DrawMode::FillAndStroke(..) => Some(Paint::Stroke),
        }
    }

    pub fn finish(self) {
        let content = self.content;
        remove_covered(&mut content.glyphs, &self.covers);
        // Invisible text over a picture with no text of its own is a scanner's recognition of it.
        for picture in content.pictures.clone() {
            let over = || self.invisible.iter().filter(|glyph| picture.area.holds(glyph.area.center()));
            if !self.invisible.is_empty() && over().count() > 2 * content.glyphs_in(picture.area).count() {
                content.glyphs.extend(over().map(|&glyph| Glyph { ocr: true, ..glyph }));
            }
        }
    }
}

/// Removes text that was painted over, as when a value is corrected with a white box.
fn remove_covered(glyphs: &mut Vec<Glyph>, covers: &[(Rect, usize)]) {
    const BATCH: usize = 32;
    let batches: Vec<Rect> =
        glyphs.chunks(BATCH).map(|batch| bounds(batch.iter().map(|glyph| glyph.area))).collect();
    let mut hidden = vec![false; glyphs.len()];
    for &(cover, drawn) in covers {
        let earlier = batches.iter().enumerate().take(drawn.div_ceil(BATCH));
        for (batch, _) in earlier.filter(|(_, area)| area.overlaps(cover)) {
            for index in batch * BATCH..drawn.min((batch + 1) * BATCH) {
                let area = glyphs[index].area;
                hidden[index] |= cover.intersect(area).area() > 0.75 * area.area();
            }
        }
    }
    let mut hidden = hidden.into_iter();
    glyphs.retain(|_| hidden.next() == Some(false));
}

/// The face and weight of a run's font. hayro names only embedded TrueType and CID fonts.
fn style(run: &GlyphRun) -> (Face, Weight) {
    let font = run.glyphs().first().and_then(|glyph| match &**glyph {
        Drawn::Outline(outline) => outline.font_data(),
        Drawn::Type3(_) => None,
    });
    let Some(font) = font else { return (Face::default(), Weight::Unknown) };
    let name = font.postscript_name.unwrap_or_default();
    let is_bold =
        ["Bold", "Black", "Heavy"].iter().any(|word| name.contains(word)) || font.weight >= Some(600);
    (Face::named(&name), if is_bold { Weight::Bold } else { Weight::Regular })
}

/// Helvetica, Arial and Times give their weight away by the width of some letters.
fn weight_by_width(text: &str, thousandths: f64) -> Weight {
    match (text, thousandths.round() as u32) {
        ("r", 389 | 444) | ("t", 333) | ("n" | "u" | "d" | "h" | "p" | "o", 610 | 611) | ("B", 722) => {
            Weight::Bold
        }
        ("r", 333) | ("t", 277 | 278) | ("i" | "l", 222) | ("L", 556) | ("A" | "K", 666 | 667) => {
            Weight::Regular
        }
        _ => Weight::Unknown,
    }
}

impl<'a> Device<'a> for Collector<'_> {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let (face, font_weight) = style(run);
        let mut glyphs = std::mem::take(&mut self.content.glyphs);
        let first = glyphs.len();
        let mut text = String::new();
        for glyph in run.glyphs() {
            text.clear();
            match (glyph.as_unicode(), u8::try_from(glyph.char_code())) {
                (Some(BfString::Char(character)), _) => text.push(face.shown(character)),
                (Some(BfString::String(string)), _) => {
                    text.extend(string.chars().map(|part| face.shown(part)))
                }
                (None, Ok(b' ')) if font_weight == Weight::Unknown => text.push(' '),
                (None, _) => text.push(char::REPLACEMENT_CHARACTER),
            }
            let advance = match &**glyph {
                Drawn::Outline(outline) => outline.advance_width(),
                Drawn::Type3(drawing) => drawing.advance_width(),
            };
            let advance = advance.map_or(500.0, f64::from);
            let weight = match (mode, font_weight) {
                (DrawMode::Stroke(_), _) => Weight::Bold,
                (_, Weight::Unknown) => weight_by_width(&text, advance),
                (_, known) => known,
            };
            let em = props.transform * glyph.transform() * Affine::scale(1000.0);
            self.pen.write(&mut glyphs, &text, em, advance / 1000.0, weight);
        }
        let (lightness, clip) = (self.tone(&props).0, self.clip().0);
        let content = &*self.content;
        let has_backdrop = |point| {
            let mut backdrops =
                content.shades.iter().chain(content.pictures.iter().map(|picture| &picture.area));
            backdrops.any(|area| area.holds(point))
        };
        let is_seen = |glyph: &Glyph| {
            // A cell's clip may shave a digit off a value that is otherwise in view.
            let reach = Rect { x0: clip.x0 - 0.6 * glyph.size, x1: clip.x1 + 0.3 * glyph.size, ..clip };
            clip.area() > 0.0
                && glyph.area.overlaps(reach.grown(-0.2))
                && match lightness {
                    0.97.. => has_backdrop(glyph.area.center()),
                    0.6.. => glyph.size < WATERMARK_SIZE,
                    _ => true,
                }
        };
        if matches!(mode, DrawMode::Invisible) {
            self.invisible.extend(glyphs.drain(first..));
        } else {
            glyphs.extract_if(first.., |glyph| !is_seen(glyph)).for_each(drop);
            // What was shaved off must not fall into the neighbouring cell.
            for Glyph { area, .. } in
                glyphs[first..].iter_mut().filter(|glyph| !clip.holds(glyph.area.center()))
            {
                area.x0 = area.x0.max(clip.x0).min(clip.x1 - 2.0);
                area.x1 = area.x1.min(clip.x1).max(area.x0 + 2.0);
            }
        }
        self.content.glyphs = glyphs;
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if let Some(paint) = self.paint(&props, mode) {
            self.content.add_path(path.iter(), props.transform, paint, self.clip().0);
        }
    }

    fn draw_rect(&mut self, area: &Rect, props: DrawProps<'a>, mode: &DrawMode) {
        let Some(paint) = self.paint(&props, mode) else { return };
        let (clip, clip_is_box) = self.clip();
        self.content.add_path(area.path_elements(0.1), props.transform, paint, clip);
        let displayed = props.transform.transform_rect_bbox(*area);
        let [a, b, ..] = props.transform.as_coeffs();
        if paint != Paint::Stroke
            && displayed.width().min(displayed.height()) > 3.0
            && clip_is_box
            && a * b == 0.0
            && props.blend_mode == BlendMode::Normal
            && props.soft_mask.is_none()
            && self.tone(&props).1 >= 1.0
        {
            self.covers.push((displayed.intersect(clip), self.content.glyphs.len()));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let clip = self.clip().0;
        let area = props.transform.transform_rect_bbox(pixels).intersect(clip);
        // Some printer drivers draw dotted and coloured rules as pictures.
        if area.width().min(area.height()) < 2.0 && image.width().min(image.height()) <= 8 {
            self.content.add_rule(area, clip);
        } else if area.area() > 0.0 {
            self.content.pictures.push(Picture { area, identity: image.cache_key() });
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.push_clip(clip.path.control_box(), false);
    }

    fn push_clip_rect(&mut self, area: &Rect) {
        self.push_clip(*area, true);
    }

    fn begin_marked_content(&mut self, tag: &[u8], _: Option<&Dict>) {
        self.reached_end |= tag == b"EndOfPage";
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        let see_through = if mask.is_some() || blend != BlendMode::Normal { 0.99 } else { 1.0 };
        self.opacities.push(f64::from(opacity) * see_through * self.opacities.last().unwrap_or(&1.0));
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }
}
