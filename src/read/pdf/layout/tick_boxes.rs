//! Drawn squares into the characters ☐ and ☒.

use crate::document::Rect;
use crate::read::pdf::content::{Glyph, PageContent};
use crate::read::pdf::geometry::{Direction, Geometry, outline};
use crate::read::pdf::shapes::TICK_BOX_SIDES;

/// More squares than this on one page are part of a drawing.
const MOST_BOXES: usize = 400;

pub fn spell(content: &mut PageContent, reading: Direction) {
    let is_mark = |glyph: &Glyph| "xX×√✓✔✗✘■●☐☒".contains(glyph.character);
    let mut squares = std::mem::take(&mut content.tick_boxes);
    // A ticked box may be a coloured square without a border.
    let is_small =
        |area: &&Rect| TICK_BOX_SIDES.contains(&area.width()) && TICK_BOX_SIDES.contains(&area.height());
    for &area in content.shades.iter().filter(is_small).take(MOST_BOXES) {
        if content.slants.iter().any(|&slant| area.contains_rect(slant))
            && !squares.iter().any(|square| square.0.holds(area.center()))
        {
            squares.push((area, true));
        }
    }
    for &(area, known_ticked) in squares.iter().filter(|_| squares.len() <= MOST_BOXES) {
        if !content.glyphs_in(area).all(is_mark) {
            // A small table cell.
            content.rules.extend(outline(area));
            continue;
        }
        let is_ticked = known_ticked
            || content.glyphs_in(area).any(|glyph| glyph.character != '☐')
            || content.slants.iter().any(|&slant| area.grown(2.5).contains_rect(slant));
        content.glyphs.retain(|glyph| !area.holds(glyph.area.center()));
        // It joins the line of its label, whatever its own size.
        let upright = reading.upright(area);
        let beside =
            reading.displayed(Rect::new(upright.x0 - 30.0, upright.y0, upright.x1 + 30.0, upright.y1));
        let label = content.glyphs_in(beside).find(|glyph| glyph.direction == reading);
        if label.is_none() && !is_ticked {
            continue;
        }
        let own = (upright.y1 - 0.15 * upright.height(), upright.height());
        let (baseline, size) = label.map_or(own, |glyph| (glyph.baseline, glyph.size));
        let character = if is_ticked { '☒' } else { '☐' };
        let (left, right) = (upright.x0, upright.x1);
        content.glyphs.push(Glyph {
            character,
            left,
            right,
            baseline,
            size,
            direction: reading,
            area,
            ..Glyph::default()
        });
    }
}
