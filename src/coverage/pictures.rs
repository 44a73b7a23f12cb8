//! The pictures that could hold a calculation.

use super::results::has_result;
use crate::arithmetic::Checks;
use crate::bind::mentions_exposure;
use crate::document::{Document, Page};

/// A page with less text than this has its content in its picture.
pub const FEW_CHARACTERS: usize = 40;
/// A page with more text than this is no page of photographs, unless it says so.
const CAPTION_CHARACTERS: usize = 600;
/// A longer line is a sentence, not a caption.
const CAPTION_BYTES: usize = 70;
/// The share of a page that a scan covers at least.
const SCAN_SHARE: f64 = 0.5;

/// The pages whose pictures could hold a calculation that the text lacks. Never a photo exhibit.
pub fn pages_to_recognise(document: &Document, checks: &Checks) -> Vec<u32> {
    let statements = &checks.report().statements;
    if document.pages.iter().all(|page| page.unread_pictures.is_empty()) || statements.is_sar_measurement {
        return Vec::new();
    }
    let mut texts = vec![String::new(); document.pages.len()];
    for line in &document.lines {
        if let Some(text) = line.page.and_then(|page| texts.get_mut((page as usize).wrapping_sub(1))) {
            text.extend([line.text.as_str(), "\n"]);
        }
    }
    let has_text = texts.iter().any(|text| text.len() >= FEW_CHARACTERS);
    let (is_missing, is_dedicated) = (!has_result(checks), !statements.has_other_subject);
    let names_photo = |text: &str| text.contains("photo") || text.contains("view of");
    let (mut pages, mut in_photos) = (Vec::new(), false);
    for ((number, page), text) in (1..).zip(&document.pages).zip(&texts) {
        let lower = text.to_lowercase();
        if lower.lines().any(|line| line.len() < CAPTION_BYTES && names_photo(line))
            || text.len() > CAPTION_CHARACTERS
        {
            in_photos = names_photo(&lower);
        }
        let is_scan = text.len() < FEW_CHARACTERS
            && (!has_text || is_covered(page) && !in_photos)
            && (is_missing || is_dedicated);
        let is_relevant =
            (is_dedicated && statements.mentions_exposure) || text.lines().any(mentions_exposure);
        let may_hold_table = is_missing && is_relevant && (!in_photos || lower.contains("result"));
        if !page.unread_pictures.is_empty() && (is_scan || may_hold_table) {
            pages.push(number);
        }
    }
    pages
}

fn is_covered(page: &Page) -> bool {
    let areas = page.unread_pictures.iter().map(|picture| picture.area());
    areas.sum::<f64>() >= SCAN_SHARE * page.width * page.height
}
