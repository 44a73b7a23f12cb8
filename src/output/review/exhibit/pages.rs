//! A PDF's pages as pictures. The interpreter that draws them also placed the values, so the marks fit.

use std::collections::BTreeSet;

use base64::Engine;
use hayro::hayro_interpret::InterpreterSettings;

use hayro::hayro_syntax::page::Page;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use serde::{Deserialize, Serialize};

use super::{Body, Drawing, Spot};
use crate::read::{ReadOptions, guarded, open_pdf};

/// Up to this length a report is drawn whole.
const SHORT_REPORT_PAGES: usize = 8;
/// Keeps a review page small enough to send by mail.
const MOST_PAGES: usize = 40;
/// About 150 dpi on A4, whatever size the page claims to have.
const LONG_SIDE_PIXELS: f32 = 1750.0;

#[derive(Serialize, Deserialize)]
pub(crate) struct Picture {
    /// The 1-based physical page.
    pub page: u32,
    /// In points, as is the height.
    pub width: f32,
    pub height: f32,
    /// A PNG in Base64, empty if the desk holds it. None if the page could not be drawn.
    pub png: Option<String>,
}

/// None if the file is no PDF that can be drawn.
pub(super) fn body(bytes: &[u8], spots: &[Spot], options: &ReadOptions, drawing: Drawing) -> Option<Body> {
    let is_pdf = bytes.starts_with(b"%PDF-") || spots.iter().any(|spot| spot.page.is_some());
    let pdf = is_pdf.then(|| open_pdf(bytes, options))?.ok()?;
    let (pages, cache) = (pdf.pages(), RenderCache::new());
    let pictures = chosen(pages.len(), spots, drawing == Drawing::Later).into_iter().filter_map(|number| {
        let page = pages.get((number as usize).checked_sub(1)?)?;
        let (width, height) = page.render_dimensions();
        let png = if drawing == Drawing::Now {
            guarded(|| png(page, &cache)).flatten()
        } else {
            Some(String::new())
        };
        Some(Picture { page: number, width, height, png })
    });
    Some(Body::Pages { total: pages.len(), pictures: pictures.collect() })
}

/// A PNG in Base64 for each of these 1-based pages that can be drawn.
pub(crate) fn draw(bytes: &[u8], numbers: &[u32], options: &ReadOptions) -> Vec<Option<String>> {
    let pdf = open_pdf(bytes, options).ok();
    let cache = RenderCache::new();
    let page = |number: &u32| pdf.as_ref()?.pages().get((*number as usize).checked_sub(1)?);
    numbers.iter().map(|number| guarded(|| png(page(number)?, &cache)).flatten()).collect()
}

/// The marked pages and then, if it `fills_up`, the others from the first on.
pub(super) fn chosen(total: usize, spots: &[Spot], fills_up: bool) -> BTreeSet<u32> {
    if total <= SHORT_REPORT_PAGES {
        return (1..=total as u32).collect();
    }
    let mut pages = BTreeSet::new();
    for page in spots.iter().filter_map(|spot| spot.page).chain((1..=total as u32).filter(|_| fills_up)) {
        if pages.len() < MOST_PAGES {
            pages.insert(page);
        }
    }
    if pages.is_empty() { BTreeSet::from([1]) } else { pages }
}

fn png<'a>(page: &'a Page<'a>, cache: &RenderCache<'a>) -> Option<String> {
    let (width, height) = page.render_dimensions();
    let scale = LONG_SIDE_PIXELS / width.max(height);
    let settings = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    let pixmap =
        hayro::render(page, cache, &InterpreterSettings::default(), &RenderSettings::default(), &settings);
    // Five bits a channel look the same and pack into much less.
    let coarse = |channel: u8| channel & 0xf8 | channel >> 5;
    let pixels: Vec<u8> =
        pixmap.data().iter().flat_map(|pixel| [pixel.r, pixel.g, pixel.b].map(coarse)).collect();
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, pixmap.width().into(), pixmap.height().into());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header().ok()?;
    writer.write_image_data(&pixels).ok()?;
    writer.finish().ok()?;
    Some(base64::engine::general_purpose::STANDARD.encode(png))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::examples::at;

    #[test]
    fn a_long_report_is_drawn_only_where_it_has_values() {
        let on =
            |pages: &[u32]| pages.iter().map(|page| Spot::of(&at(*page, 1, "1", "1"))).collect::<Vec<_>>();
        assert_eq!(Vec::from_iter(chosen(3, &on(&[2]), false)), [1, 2, 3]);
        assert_eq!(Vec::from_iter(chosen(234, &on(&[200, 7, 200]), false)), [7, 200]);
        assert_eq!(Vec::from_iter(chosen(234, &[], false)), [1]);
        let crowded = chosen(234, &on(&Vec::from_iter([200].into_iter().chain(1..100))), false);
        assert_eq!(chosen(234, &on(&[200]), true), crowded);
        assert!(crowded.len() == MOST_PAGES && crowded.contains(&200));
    }
}
