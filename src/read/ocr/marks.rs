//! Marks that Tesseract cannot read. Its English model has no ±, and makes `1341` of `13±1`.

use super::bitmap::{Bitmap, INK, Pixels};
use super::tesseract::Word;
use crate::read::pdf::geometry::Geometry;

/// Erases the bar of each ±, so that it is read as +, and returns where they stand.
pub fn simplify_plus_minus(picture: &mut Bitmap) -> Vec<Pixels> {
    let mut signs = Vec::new();
    for blot in blots(picture) {
        if let Some(bar) = bar_under_plus(picture, blot) {
            picture.fill(bar, 255);
            signs.push(blot);
        }
    }
    signs
}

pub fn restore_plus_minus(words: &mut [Word], signs: &[Pixels]) {
    for sign in signs {
        let centre = sign.to_rect().centre();
        let Some(word) = words.iter_mut().find(|word| word.area.grown(2.0).holds(centre)) else { continue };
        let mut characters: Vec<char> = word.text.chars().collect();
        let place = (centre.0 - word.area.left) / word.area.width() * characters.len() as f32 - 0.5;
        let distance =
            |index: &usize| (*index as f32 - place).abs() - if characters[*index] == '+' { 2.0 } else { 0.0 };
        if let Some(index) = (0..characters.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            characters[index] = '±';
            word.text = characters.into_iter().collect();
        }
    }
}

/// Stands for ink in which nothing was recognised, so that its cell does not pass for empty.
pub fn unrecognised(picture: &Bitmap) -> Vec<Word> {
    let Some(ink) = blots(picture).into_iter().reduce(Pixels::union) else { return Vec::new() };
    let text = if ink.width() > 2 * ink.height() && ink.height() < 8 { "-" } else { "\u{fffd}" };
    let area = ink.to_rect();
    vec![Word { text: text.to_owned(), area, baseline: area.centre().1 + 12.0, size: 40.0, confidence: 0.0 }]
}

/// The boxes of connected ink.
fn blots(picture: &Bitmap) -> Vec<Pixels> {
    let mut left = picture.clone();
    let mut blots = Vec::new();
    for start in 0..left.pixels.len() {
        if left.pixels[start] >= INK {
            continue;
        }
        let mut pending = vec![(start % left.width, start / left.width)];
        let mut blot = Pixels::at(pending[0].0, pending[0].1);
        while let Some((x, y)) = pending.pop() {
            if left.get(x, y) < INK {
                left.pixels[y * left.width + x] = 255;
                blot = blot.union(Pixels::at(x, y));
                pending.extend([(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]);
            }
        }
        blots.push(blot);
    }
    blots
}

/// From the top down a ± is a stem, a full bar, the stem again, perhaps a gap, and a full bar.
fn bar_under_plus(picture: &Bitmap, blot: Pixels) -> Option<Pixels> {
    let width = blot.width();
    if !(10..90).contains(&width) || blot.height() * 2 < width || blot.height() > 2 * width {
        return None;
    }
    let kind = |y: usize| {
        let inked: Vec<usize> = (0..width).filter(|x| picture.get(blot.left + x, y) < INK).collect();
        match inked[..] {
            [] => ' ',
            [first, ..] if first * 4 > width && inked[inked.len() - 1] * 4 < width * 3 => '|',
            _ if inked.len() * 5 >= width * 4 => '-',
            _ => '?',
        }
    };
    let kinds: Vec<char> = (blot.top..blot.bottom + width * 2 / 3).map(kind).collect();
    let (mut shape, mut y, mut bar) = (String::new(), blot.top, None);
    for run in kinds.chunk_by(PartialEq::eq) {
        // The row at the edge of a stroke is ragged.
        if (run[0] != '?' || run.len() > 1) && !shape.ends_with(run[0]) {
            shape.push(run[0]);
        }
        if shape == "|-|-" || shape == "|-| -" {
            bar = Some(Pixels { top: y, bottom: y + run.len(), ..blot });
            break;
        }
        y += run.len();
    }
    // An underlined + has a longer bar.
    let bar = bar.filter(|bar| {
        picture.get(bar.left.saturating_sub(3), bar.top + 1) >= INK
            || picture.get(bar.right + 2, bar.top + 1) >= INK
    })?;
    Some(Pixels { top: bar.top - 1, bottom: bar.bottom + 2, ..bar.grown(1) })
}
