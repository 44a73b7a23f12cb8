//! Which pictures of a page could hold a table or an equation.

use super::content::{PageContent, Picture};
use super::geometry::Geometry;
use crate::document::Rect;

/// The size of a short equation, in points.
const SMALLEST: (f32, f32) = (50.0, 14.0);
/// The share of the page's height, at its top and its bottom, where letterheads stand.
const LETTERHEAD: f32 = 0.125;
/// A picture under this many characters is a background, or a scan that was already recognised.
const TEXT_OVER_BACKGROUND: usize = 200;

/// Pictures that are drawn in strips or tiles count as one.
pub fn of_interest(content: &PageContent) -> Vec<Picture> {
    if content.is_illegible() {
        return vec![Picture { area: content.area, identity: 0 }];
    }
    let mut whole: Vec<Picture> = Vec::new();
    for &picture in &content.pictures {
        let mut joined = picture;
        while let Some(last) = whole.pop_if(|last| abut(last.area, joined.area)) {
            joined = Picture {
                area: last.area.union(joined.area),
                identity: last.identity.rotate_left(1) ^ joined.identity,
            };
        }
        whole.push(joined);
    }
    let height = content.area.height();
    whole.retain(|&Picture { area, .. }| {
        let is_letterhead = area.bottom < LETTERHEAD * height || area.top > (1.0 - LETTERHEAD) * height;
        let over = || content.glyphs_in(area);
        area.width() >= SMALLEST.0
            && area.height() >= SMALLEST.1
            && !is_letterhead
            && over().count() < TEXT_OVER_BACKGROUND
            && over().filter(|glyph| glyph.ocr).count() < 10
    });
    whole
}

fn abut(a: Rect, b: Rect) -> bool {
    let around = a.union(b);
    a.grown(0.8).touches(b) && around.area() < 1.05 * (a.grown(0.4).area() + b.grown(0.4).area())
}

/// Removes logos and backgrounds: the same picture at the same place on several pages with text.
pub fn remove_repeated(pages: &mut [Vec<Picture>]) {
    let key =
        |picture: &Picture| (picture.identity, picture.area.left as i32 / 4, picture.area.top as i32 / 4);
    let mut counts = std::collections::HashMap::<_, usize>::new();
    pages.iter().flatten().for_each(|picture| *counts.entry(key(picture)).or_default() += 1);
    for page in pages {
        page.retain(|picture| picture.identity == 0 || counts[&key(picture)] == 1);
    }
}
