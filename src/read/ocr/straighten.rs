//! Straightens a page that lay askew in the scanner.

use super::bitmap::{Bitmap, INK};

/// The steepest skew that is looked for, and the fineness of the search, in radians.
const STEEPEST: f32 = 0.09;
const FINEST: f32 = 0.0003;

pub fn turned((x, y): (f32, f32), (centre_x, centre_y): (f32, f32), radians: f32) -> (f32, f32) {
    let (sin, cos) = radians.sin_cos();
    let (dx, dy) = (x - centre_x, y - centre_y);
    (centre_x + dx * cos - dy * sin, centre_y + dx * sin + dy * cos)
}

/// The straight picture, and the angle by which it was askew.
pub fn straightened(picture: Bitmap) -> (Bitmap, f32) {
    let radians = skew(&picture);
    if (radians * picture.width as f32).abs() < 2.0 {
        return (picture, 0.0);
    }
    let centre = (picture.width as f32 / 2.0, picture.height as f32 / 2.0);
    let (corner, (sin, cos)) = (turned((0.0, 0.0), centre, radians), radians.sin_cos());
    let straight = Bitmap::from_fn(picture.width, picture.height, |x, y| {
        let (x, y) = (corner.0 + x as f32 * cos - y as f32 * sin, corner.1 + x as f32 * sin + y as f32 * cos);
        picture.sample(x, y)
    });
    (straight, radians)
}

/// The angle along which the lower edges of the ink, baselines and rules, line up best.
fn skew(picture: &Bitmap) -> f32 {
    let places = (0..picture.height).flat_map(|y| (0..picture.width).step_by(4).map(move |x| (x, y)));
    let edges = places.filter(|&(x, y)| picture.get(x, y) < INK && picture.get(x, y + 1) >= INK);
    let edges: Vec<(f32, f32)> = edges.map(|(x, y)| (x as f32, y as f32)).collect();
    let room = picture.width as f32 * 2.0 * STEEPEST;
    let sharpness = |radians: f32| {
        let mut rows = vec![0_u64; picture.height + 2 * room as usize + 2];
        let slope = radians.tan();
        edges.iter().for_each(|(x, y)| rows[(y - x * slope + room) as usize] += 1);
        rows.windows(2).map(|pair| (pair[0] + pair[1]).pow(2)).sum::<u64>()
    };
    let best = |around: f32, step: f32, steps: i32| {
        let angles = (-steps..=steps).map(|index| around + index as f32 * step);
        angles.max_by_key(|&angle| (sharpness(angle), angle == around)).unwrap_or(around)
    };
    let found = best(best(0.0, 10.0 * FINEST, (STEEPEST / FINEST / 10.0) as i32), FINEST, 10);
    if sharpness(found) * 100 > sharpness(0.0) * 105 { found } else { 0.0 }
}
