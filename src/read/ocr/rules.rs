//! Finds the rules of tables in a straight picture, as long runs of ink.

use super::bitmap::{Bitmap, Pixels};

/// Thin rules come out grey.
const RULE_INK: u8 = 205;
/// Lengths in pixels. No stroke of a letter is as long as `LONG`.
const LONG: usize = 100;
const LOWEST_ROW: usize = 36;
const THICKEST: usize = 18;
/// A rule may be broken for so long.
const BREAK: usize = 1;

pub fn find(picture: &Bitmap) -> Vec<Pixels> {
    let mut rules =
        bands(picture.height, picture.width, LONG, |along, across| picture.get(along, across) < RULE_INK);
    let upright = bands(picture.width, picture.height, LOWEST_ROW, |along, across| {
        picture.get(across, along) < RULE_INK
    });
    let upright = upright.into_iter().map(|band| Pixels {
        left: band.top,
        top: band.left,
        right: band.bottom,
        bottom: band.right,
    });
    // A short one is told from the stem of a letter by the rules at both its ends.
    let meets_rule = |band: Pixels, y: usize| {
        rules
            .iter()
            .map(|rule| rule.grown(5))
            .any(|rule| (rule.top..rule.bottom).contains(&y) && (rule.left..rule.right).contains(&band.left))
    };
    let upright: Vec<Pixels> = upright
        .filter(|&band| {
            band.height() > 2 * LONG || (meets_rule(band, band.top) && meets_rule(band, band.bottom))
        })
        .collect();
    rules.extend(upright);
    rules
}

/// Runs along the rows, with those of neighbouring rows joined.
fn bands(rows: usize, length: usize, shortest: usize, is_ink: impl Fn(usize, usize) -> bool) -> Vec<Pixels> {
    let (mut done, mut open) = (Vec::new(), Vec::<Pixels>::new());
    for row in 0..rows {
        let mut along = 0;
        while along < length {
            let start = along;
            while (along..=along + BREAK).any(|at| is_ink(at, row)) {
                along += 1;
            }
            if along - start >= shortest {
                let mut band = Pixels { left: start, top: row, right: along, bottom: row + 1 };
                for other in open.extract_if(.., |other| other.left < along && start < other.right) {
                    band = band.union(other);
                }
                open.push(band);
            }
            along += 1;
        }
        done.extend(open.extract_if(.., |band| band.bottom <= row));
    }
    done.extend(open);
    // The feet of serif letters run together, but a rule has clear paper on both sides.
    let is_rule = |band: &Pixels| {
        let inked = |row: usize| (band.left..band.right).filter(|&along| is_ink(along, row)).count();
        let is_clear = |row: usize| inked(row) * 4 < band.width();
        band.height() <= THICKEST
            && (band.width() > 4 * LONG
                || (is_clear(band.top.saturating_sub(3)) && is_clear(band.bottom + 2)))
    };
    done.into_iter().filter(is_rule).collect()
}
