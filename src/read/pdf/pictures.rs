//! Which pictures of a page could hold a table or an equation.

use std::collections::{HashMap, HashSet};

use super::content::{PageContent, Picture};
use super::geometry::Geometry;
use crate::document::Rect;

/// The size of a short equation, in points.
const SMALLEST: (f64, f64) = (50.0, 14.0);
/// The share of the page's height, at its top and its bottom, where letterheads stand.
const LETTERHEAD: f64 = 0.125;
/// A picture under this many characters is a background, or a scan that was already recognised.
const TEXT_OVER_BACKGROUND: usize = 200;

/// On how many pages each picture was seen at each place. Logos and backgrounds recur.
#[derive(Default)]
pub struct Sightings(HashMap<(u128, i32, i32), usize>);

impl Sightings {
    fn key(picture: &Picture) -> (u128, i32, i32) {
        (picture.identity, picture.area.x0 as i32 / 4, picture.area.y0 as i32 / 4)
    }

    pub fn recurs(&self, picture: &Picture) -> bool {
        self.0.get(&Self::key(picture)).is_some_and(|&pages| pages > 1)
    }

    /// Notes a page's pictures, and returns those that are worth reading.
    pub fn visit(&mut self, content: &PageContent) -> Vec<Picture> {
        if content.is_illegible() {
            return vec![Picture { area: content.area, identity: 0 }];
        }
        let mut pictures = of_telling_size(content);
        for key in pictures.iter().map(Self::key).collect::<HashSet<_>>() {
            *self.0.entry(key).or_default() += 1;
        }
        pictures.retain(|picture| {
            let over = || content.glyphs_in(picture.area);
            let is_background = self.recurs(picture) && !content.glyphs.is_empty();
            !is_background
                && over().count() < TEXT_OVER_BACKGROUND
                && over().filter(|glyph| glyph.ocr).count() < 10
        });
        pictures
    }
}

/// Pictures that are drawn in strips or tiles count as one.
fn of_telling_size(content: &PageContent) -> Vec<Picture> {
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
        let is_letterhead = area.y1 < LETTERHEAD * height || area.y0 > (1.0 - LETTERHEAD) * height;
        area.width() >= SMALLEST.0 && area.height() >= SMALLEST.1 && !is_letterhead
    });
    whole
}

/// Side by side or one above the other, and not one upon the other.
fn abut(a: Rect, b: Rect) -> bool {
    let (both, sum) = (a.union(b), a.size() + b.size());
    let overlap = (sum - both.size()).min_side();
    (-0.8..1.5).contains(&overlap) && both.area() < 1.05 * (a.grown(0.4).area() + b.grown(0.4).area())
}
