//! Grey pictures, and the cleaning that recognition needs.

use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::{InterpreterSettings, TransformExt};
use image::GrayImage;
use image::imageops::{self, FilterType};
use kurbo::{Affine, Point};

use crate::document::Rect;
use crate::read::pdf::geometry::Direction;

/// On white paper, anything darker is ink.
pub const INK: u8 = 150;
/// Tesseract needs a margin around text.
const MARGIN: usize = 20;

#[derive(Clone)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    /// Row by row; 255 is white.
    pub pixels: Vec<u8>,
}

/// A box of pixels, without its right and bottom edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pixels {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

impl Pixels {
    pub fn at(x: usize, y: usize) -> Self {
        Self { left: x, top: y, right: x + 1, bottom: y + 1 }
    }

    pub fn width(self) -> usize {
        self.right - self.left
    }

    pub fn height(self) -> usize {
        self.bottom - self.top
    }

    pub fn grown(self, by: usize) -> Self {
        Self {
            left: self.left.saturating_sub(by),
            top: self.top.saturating_sub(by),
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    pub fn union(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self { left, top, right: self.right.max(other.right), bottom: self.bottom.max(other.bottom) }
    }

    pub fn to_rect(self) -> Rect {
        Rect::new(self.left as f64, self.top as f64, self.right as f64, self.bottom as f64)
    }
}

/// A part of a picture, and how far its corner is from the picture's.
pub struct Piece {
    pub bitmap: Bitmap,
    pub offset: (f64, f64),
}

impl Bitmap {
    pub fn blank(width: usize, height: usize) -> Self {
        Self { width, height, pixels: vec![255; width * height] }
    }

    pub fn from_fn(width: usize, height: usize, shade: impl Fn(usize, usize) -> u8) -> Self {
        let mut bitmap = Self::blank(width, height);
        for (y, row) in bitmap.pixels.chunks_mut(width.max(1)).enumerate() {
            row.iter_mut().enumerate().for_each(|(x, pixel)| *pixel = shade(x, y));
        }
        bitmap
    }

    pub fn render(page: &Page, area: Rect, scale: f64) -> Self {
        let (width, height) =
            (((area.width() * scale) as u16).max(1), ((area.height() * scale) as u16).max(1));
        let to_area = Affine::scale(scale) * Affine::translate(-area.origin().to_vec2());
        let transform = to_area * page.initial_transform(true).to_kurbo();
        let settings = RenderSettings { force_image_interpolation: true, ..RenderSettings::default() };
        let mut context = RenderContext::new(width, height);
        hayro::render_into(
            page,
            &RenderCache::new(),
            &InterpreterSettings::default(),
            &settings,
            &mut context,
            transform,
        );
        context.flush();
        let mut pixmap = Pixmap::new(width, height);
        let on_white =
            RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..RasterizerSettings::default() };
        context.render_with(&mut pixmap, &mut Resources::default(), on_white);
        let grey = pixmap
            .data()
            .iter()
            .map(|pixel| ((u16::from(pixel.r) + 2 * u16::from(pixel.g) + u16::from(pixel.b)) / 4) as u8);
        Self { width: width.into(), height: height.into(), pixels: grey.collect() }
    }

    /// White outside the picture.
    pub fn get(&self, x: usize, y: usize) -> u8 {
        if x < self.width && y < self.height { self.pixels[y * self.width + x] } else { 255 }
    }

    pub fn fill(&mut self, area: Pixels, shade: u8) {
        for y in area.top..area.bottom.min(self.height) {
            self.pixels[y * self.width..][area.left.min(self.width)..area.right.min(self.width)].fill(shade);
        }
    }

    /// Whitens what is black in `mask`.
    pub fn erase(&mut self, mask: &Self) {
        self.pixels.iter_mut().zip(&mask.pixels).for_each(|(pixel, mask)| *pixel |= !mask);
    }

    pub fn is_blank(&self) -> bool {
        self.pixels.iter().filter(|&&pixel| pixel < 200).take(50).count() < 50
    }

    /// Print is mostly paper, with perhaps a flat shade or two. A photograph has every tone.
    pub fn is_photograph(&self) -> bool {
        let mut tones = [0_usize; 16];
        self.pixels.iter().for_each(|&pixel| tones[usize::from(pixel / 16)] += 1);
        let light: usize = tones[9..].iter().sum();
        tones.sort_unstable();
        let commonest: usize = tones[13..].iter().sum();
        light * 100 < self.pixels.len() * 55 || commonest * 100 < self.pixels.len() * 70
    }

    /// Turned so that text which runs in `direction` runs to the right.
    pub fn upright(&self, direction: Direction) -> Self {
        match direction {
            Direction::Right => self.clone(),
            Direction::Down => self.changed(imageops::rotate270),
            Direction::Left => self.changed(imageops::rotate180),
            Direction::Up => self.changed(imageops::rotate90),
        }
    }

    pub fn stretched(&self, factor: f64) -> Self {
        let width = |image: &GrayImage| (f64::from(image.width()) * factor) as u32;
        self.changed(|image| imageops::resize(image, width(image), image.height(), FilterType::Triangle))
    }

    fn changed(&self, change: impl Fn(&GrayImage) -> GrayImage) -> Self {
        let image = GrayImage::from_raw(self.width as u32, self.height as u32, self.pixels.clone());
        let image = change(&image.unwrap_or_default());
        Self { width: image.width() as usize, height: image.height() as usize, pixels: image.into_raw() }
    }

    /// The shade between pixels.
    pub fn sample(&self, Point { x, y }: Point) -> u8 {
        if x < 0.0 || y < 0.0 {
            return 255;
        }
        let (column, row) = (x as usize, y as usize);
        let blend = |a: f64, b: f64, share: f64| a + (b - a) * share;
        let along =
            |row| blend(self.get(column, row).into(), self.get(column + 1, row).into(), x - column as f64);
        blend(along(row), along(row + 1), y - row as f64) as u8
    }

    /// Makes grey paper and shaded cells white, by measuring each pixel against its surroundings.
    pub fn without_shading(&self) -> Self {
        const BLOCK: usize = 8;
        let mut lightest = Self::from_fn(self.width.div_ceil(BLOCK), self.height.div_ceil(BLOCK), |_, _| 0);
        for (y, row) in self.pixels.chunks(self.width).enumerate() {
            for (block, pixels) in
                lightest.pixels[y / BLOCK * lightest.width..].iter_mut().zip(row.chunks(BLOCK))
            {
                *block = pixels.iter().fold(*block, |lightest, &pixel| lightest.max(pixel));
            }
        }
        let spread = |blocks: &Self, pick: fn(u8, u8) -> u8| {
            Self::from_fn(blocks.width, blocks.height, |x, y| {
                let around = (0..9).map(|step| {
                    blocks.get((x + step % 3).saturating_sub(1), (y + step / 3).saturating_sub(1))
                });
                around.fold(blocks.get(x, y), pick)
            })
        };
        let paper = spread(&spread(&lightest, u8::max), u8::min);
        Self::from_fn(self.width, self.height, |x, y| {
            against(self.get(x, y), paper.get(x / BLOCK, y / BLOCK))
        })
    }

    /// The ink of an area as black on white, less what is black in `taken`. `None` if it has none.
    pub fn cut_out(&self, area: Pixels, taken: &Self) -> Option<Piece> {
        let free = || {
            let places = (area.top..area.bottom).flat_map(|y| (area.left..area.right).map(move |x| (x, y)));
            places.filter(|&(x, y)| taken.get(x, y) != 0)
        };
        let mut shades: Vec<u8> = free().step_by(7).map(|(x, y)| self.get(x, y)).collect();
        shades.sort_unstable();
        let paper = *shades.get(shades.len() / 2)?;
        let shade = |x, y| match taken.get(x, y) {
            0 => 255,
            _ if paper < 110 && shades[shades.len() - 1] > 200 => against(!self.get(x, y), !paper),
            _ => against(self.get(x, y), paper),
        };
        // Specks and the frayed edges of rules are thinner than any stroke of a letter.
        let is_solid = |x: usize, y: usize| {
            [(0, 0), (1, 0), (0, 1), (1, 1)].iter().all(|(dx, dy)| shade(x + dx, y + dy) < INK + 20)
        };
        let inked =
            free().filter(|&(x, y)| is_solid(x, y)).map(|(x, y)| Pixels::at(x, y)).reduce(Pixels::union)?;
        if inked.width().max(inked.height()) < 7 {
            return None;
        }
        let inked = inked.grown(4);
        let bitmap = Self::from_fn(inked.width() + 2 * MARGIN, inked.height() + 2 * MARGIN, |x, y| {
            let is_inside = (MARGIN..MARGIN + inked.width()).contains(&x)
                && (MARGIN..MARGIN + inked.height()).contains(&y);
            if is_inside { shade(inked.left + x - MARGIN, inked.top + y - MARGIN) } else { 255 }
        });
        Some(Piece { bitmap, offset: (inked.left as f64 - MARGIN as f64, inked.top as f64 - MARGIN as f64) })
    }
}

/// A shade as it would be if its paper were white.
fn against(shade: u8, paper: u8) -> u8 {
    if shade >= paper { 255 } else { (u16::from(shade) * 255 / u16::from(paper)) as u8 }
}
