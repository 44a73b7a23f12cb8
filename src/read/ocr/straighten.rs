//! Straightens a page that lay askew in the scanner.

use kurbo::{Affine, Point};

use super::bitmap::{Bitmap, INK};

/// The steepest skew that is looked for, and the fineness of the search, in radians.
const STEEPEST: f64 = 0.09;
const FINEST: f64 = 0.0003;

/// The straight picture, and the angle by which it was askew.
pub fn straightened(picture: Bitmap) -> (Bitmap, f64) {
    let radians = skew(&picture);
    if (radians * picture.width as f64).abs() < 2.0 {
        return (picture, 0.0);
    }
    let turn = Affine::rotate_about(radians, (picture.width as f64 / 2.0, picture.height as f64 / 2.0));
    let straight = Bitmap::from_fn(picture.width, picture.height, |x, y| {
        picture.sample(turn * Point::new(x as f64, y as f64))
    });
    (straight, radians)
}

/// The angle along which the lower edges of the ink, baselines and rules, line up best.
fn skew(picture: &Bitmap) -> f64 {
    let places = (0..picture.height).flat_map(|y| (0..picture.width).step_by(4).map(move |x| (x, y)));
    let edges = places.filter(|&(x, y)| picture.get(x, y) < INK && picture.get(x, y + 1) >= INK);
    let edges: Vec<(f64, f64)> = edges.map(|(x, y)| (x as f64, y as f64)).collect();
    let room = picture.width as f64 * 2.0 * STEEPEST;
    let sharpness = |radians: f64| {
        let mut rows = vec![0_u64; picture.height + 2 * room as usize + 2];
        let slope = radians.tan();
        edges.iter().for_each(|(x, y)| rows[(y - x * slope + room) as usize] += 1);
        rows.windows(2).map(|pair| (pair[0] + pair[1]).pow(2)).sum::<u64>()
    };
    let best = |around: f64, step: f64, steps: i32| {
        let angles = (-steps..=steps).map(|index| around + index as f64 * step);
        angles.max_by_key(|&angle| (sharpness(angle), angle == around)).unwrap_or(around)
    };
    let found = best(best(0.0, 10.0 * FINEST, (STEEPEST / FINEST / 10.0) as i32), FINEST, 10);
    if sharpness(found) * 100 > sharpness(0.0) * 105 { found } else { 0.0 }
}
