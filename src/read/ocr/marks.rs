//! Marks that Tesseract cannot read, told by their shape. Its English model has no ±, ≤ or ≥,
//! and makes `1341` of `13±1`. It also takes a slash for a letter, and a raised 2 for `?`.

use super::bitmap::{Bitmap, INK, Pixels};
use super::tesseract::Word;
use crate::read::pdf::geometry::Geometry;

pub struct Mark {
    character: char,
    area: Pixels,
}

/// Finds the marks. The bar of each ±, ≤ and ≥ is erased, which leaves a sign that Tesseract knows.
pub fn simplify(picture: &mut Bitmap) -> Vec<Mark> {
    let (mut marks, blots) = (Vec::new(), blots(picture));
    if let Some(area) = leading_minus(&blots) {
        picture.fill(area.grown(1), 255);
        marks.push(Mark { character: '-', area });
    }
    for area in blots {
        if is_slash(picture, area) {
            marks.push(Mark { character: '/', area });
        } else if let Some((character, bar)) = sign_over_bar(picture, area) {
            picture.fill(bar, 255);
            marks.push(Mark { character, area });
        }
    }
    marks
}

pub fn restore(words: &mut [Word], marks: &[Mark]) {
    for mark in marks.iter().filter(|mark| mark.character != '-') {
        let centre = mark.area.to_rect().center();
        let Some(word) = words.iter_mut().find(|word| word.area.grown(2.0).holds(centre)) else { continue };
        let mut characters: Vec<char> = word.text.chars().collect();
        let place = (centre.x - word.area.x0) / word.area.width() * characters.len() as f64 - 0.5;
        let look_alikes = match mark.character {
            '/' => "/il!I1",
            '±' => "+",
            _ => "<>",
        };
        let distance = |index: &usize| (*index as f64 - place).abs();
        let candidates = (0..characters.len())
            .filter(|index| look_alikes.contains(characters[*index]) && distance(index) < 2.0);
        let preference = |index: &usize| distance(index) - if characters[*index] == '/' { 2.0 } else { 0.0 };
        let in_place = (mark.character == '±').then(|| (place.round() as usize).min(characters.len() - 1));
        let Some(index) = candidates.min_by(|a, b| preference(a).total_cmp(&preference(b))).or(in_place)
        else {
            continue;
        };
        // An italic l leans as a slash does, so ordinary words are left alone.
        if mark.character != '/' || !characters.iter().all(|character| character.is_alphabetic()) {
            characters[index] = mark.character;
            word.text = characters
                .into_iter()
                .collect::<String>()
                .replace("/!", "/")
                .replace("!/", "/")
                .replace("/ic", "/c");
        }
    }
    for word in words.iter_mut() {
        word.text = word.text.replace("cm?", "cm²").replace("/m?", "/m²");
        if matches!(&*word.text, "i" | "l") {
            word.text = "1".to_owned();
        }
    }
    if let (Some(Mark { character: '-', area }), Some(word)) = (marks.first(), words.first_mut()) {
        word.text.insert(0, '-');
        word.area.x0 = area.left as f64;
    }
}

/// The sign of a negative number that is alone in its cell. Tesseract drops it, or makes a 4 of -1.
fn leading_minus(blots: &[Pixels]) -> Option<Pixels> {
    let dash = *blots.iter().min_by_key(|blot| blot.left)?;
    let rest = blots.iter().copied().filter(|&blot| blot != dash).reduce(Pixels::union)?;
    let is_dash =
        dash.width() >= 7 && dash.width() * 2 >= dash.height() * 3 && dash.height() * 4 < rest.height();
    let is_before =
        (dash.right.saturating_sub(2)..dash.right + 16).contains(&rest.left) && rest.height() < 55;
    (is_dash && is_before && dash.top > rest.top + rest.height() / 3 && dash.bottom + 3 < rest.bottom)
        .then_some(dash)
}

/// Stands for ink in which nothing was recognised, so that its cell does not pass for empty.
pub fn unrecognised(picture: &Bitmap) -> Vec<Word> {
    let Some(ink) = blots(picture).into_iter().reduce(Pixels::union) else { return Vec::new() };
    let text = if ink.width() > 2 * ink.height() && ink.height() < 8 { "-" } else { "\u{fffd}" };
    let area = ink.to_rect();
    vec![Word { text: text.to_owned(), area, baseline: area.center().y + 12.0, size: 40.0, confidence: 0.0 }]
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

/// The first and the last inked column of a row of a blot, from 0 to 1, if all between is ink too.
fn stroke(picture: &Bitmap, blot: Pixels, y: usize) -> Option<(f64, f64)> {
    let inked = || (0..blot.width()).filter(|x| picture.get(blot.left + x, y) < INK);
    let (first, last) = (inked().next()?, inked().next_back()?);
    let share = |x: usize| x as f64 / blot.width() as f64;
    (inked().count() == last - first + 1).then_some((share(first), share(last + 1)))
}

/// One thin straight stroke from the top right to the bottom left.
fn is_slash(picture: &Bitmap, blot: Pixels) -> bool {
    let (width, height) = (blot.width() as f64, blot.height() as f64);
    let is_on_diagonal = |y: usize| {
        let down = (y - blot.top) as f64 / height;
        stroke(picture, blot, y).is_some_and(|(from, to)| {
            to - from < 0.5 && ((from + to) / 2.0 - (0.85 - 0.7 * down)).abs() < 0.16
        })
    };
    height >= 18.0
        && (0.25..0.7).contains(&(width / height))
        && (blot.top + 1..blot.bottom - 1).all(is_on_diagonal)
}

/// A ±, ≤ or ≥, and its bar. Each row's ink is described by a letter, and the letters spell the sign.
fn sign_over_bar(picture: &Bitmap, blot: Pixels) -> Option<(char, Pixels)> {
    let width = blot.width();
    if !(10..90).contains(&width) || blot.height() * 2 < width || blot.height() > 2 * width {
        return None;
    }
    let kind = |y: usize| match stroke(picture, blot, y) {
        None if (blot.left..blot.right).all(|x| picture.get(x, y) >= INK) => ' ',
        None => '?',
        Some((from, to)) if to - from >= 0.8 => '-',
        Some((from, to)) if from + to < 0.7 => 'L',
        Some((from, to)) if from + to > 1.3 => 'R',
        Some((from, to)) if to - from < 0.6 => 'C',
        Some(_) => '?',
    };
    let kinds: Vec<char> = (blot.top..blot.bottom + width * 2 / 3).map(kind).collect();
    let (mut shape, mut y) = (String::new(), blot.top);
    for run in kinds.chunk_by(PartialEq::eq) {
        // The row at the edge of a stroke is ragged.
        let is_ragged =
            run.len() == 1 && (run[0] == '?' || (shape.starts_with('C') && "LR".contains(run[0])));
        if run[0] != ' ' && !is_ragged && !shape.ends_with(run[0]) {
            shape.push(run[0]);
        }
        let bar = Pixels { top: y, bottom: y + run.len(), ..blot };
        y = bar.bottom;
        let sign = match &*shape {
            "C-C-" => '±',
            "RCLCR-" => '≤',
            "LCRCL-" => '≥',
            _ => continue,
        };
        // An underline is longer than the sign.
        let is_underline = picture.get(bar.left.saturating_sub(3), bar.top + 1) < INK
            && picture.get(bar.right + 2, bar.top + 1) < INK;
        return (!is_underline).then_some((sign, Pixels { bottom: bar.bottom + 2, ..bar.grown(1) }));
    }
    None
}
