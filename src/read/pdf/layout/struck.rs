//! Leaves out text that a line strikes through, since its author withdrew it.

use std::ops::RangeInclusive;

use crate::document::Rect;
use crate::read::pdf::content::Glyph;
use crate::read::pdf::geometry::Direction;

/// How far above the baseline a single or double strike runs, in ems.
const HEIGHT: RangeInclusive<f64> = 0.15..=0.45;
/// How far a strike may reach beyond its text, in ems: the width of a space that was struck too.
const OVERHANG: f64 = 0.35;
/// Text fills at least this share of its strike. A table's rule that crosses some text is mostly bare.
const LEAST_COVER: f64 = 0.7;

/// `rules` are upright. Those that strike text are removed with it.
pub fn remove(glyphs: &mut Vec<Glyph>, rules: &mut Vec<Rect>, reading: Direction) {
    let mut order: Vec<usize> =
        (0..glyphs.len()).filter(|&index| glyphs[index].direction == reading).collect();
    order.sort_by(|&a, &b| glyphs[a].baseline.total_cmp(&glyphs[b].baseline));
    let largest = glyphs.iter().map(|glyph| glyph.size).fold(0.0, f64::max);
    let mut is_struck = vec![false; glyphs.len()];
    rules.retain(|rule| {
        if rule.height() > 0.0 {
            return true;
        }
        let below = &order[order.partition_point(|&index| glyphs[index].baseline < rule.y0)..];
        let near =
            below.iter().take_while(|&&index| glyphs[index].baseline - rule.y0 <= HEIGHT.end() * largest);
        let is_crossed = |index: &usize| {
            let glyph = &glyphs[*index];
            HEIGHT.contains(&((glyph.baseline - rule.y0) / glyph.size))
                && (rule.x0..=rule.x1).contains(&f64::midpoint(glyph.left, glyph.right))
        };
        let crossed: Vec<usize> = near.copied().filter(is_crossed).collect();
        let text = || crossed.iter().map(|&index| &glyphs[index]);
        // In a scan, lines stray. A short dash in a drawing may cross one letter by chance.
        let strikes = text().any(|glyph| glyph.character.is_alphanumeric() && !glyph.ocr)
            && text().any(|glyph| (glyph.left - rule.x0).abs() <= OVERHANG * glyph.size)
            && text().any(|glyph| (glyph.right - rule.x1).abs() <= OVERHANG * glyph.size)
            && (LEAST_COVER..=1.0 / LEAST_COVER)
                .contains(&(text().map(|glyph| glyph.right - glyph.left).sum::<f64>() / rule.width()));
        crossed.iter().for_each(|&index| is_struck[index] |= strikes);
        !strikes
    });
    let mut is_struck = is_struck.into_iter();
    glyphs.retain(|_| is_struck.next() != Some(true));
}
