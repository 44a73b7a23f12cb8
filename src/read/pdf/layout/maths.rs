//! Stacked fractions and roots into their spelling on one line: `((a)/(b))` and `√(a)`.

use super::edges::Edge;
use super::lines::{Line, lines};
use crate::document::Rect;
use crate::read::pdf::content::Glyph;
use crate::read::pdf::geometry::Direction;

/// More loose rules than this on one page are part of a drawing.
const MOST_BARS: usize = 300;
/// How far a fraction bar stands above the baseline, in ems.
const AXIS: f64 = 0.27;

/// Rewrites the glyphs around each bar that is part of a formula, and removes those bars.
pub fn spell(glyphs: &mut Vec<Glyph>, bars: &mut Vec<Edge>, slants: &[Rect], reading: Direction) {
    if bars.len() > MOST_BARS {
        return;
    }
    // Inner parts first: the shorter bar, or of two alike the lower, which is a fraction under a root.
    let rank = |bar: &Edge| bar.to - bar.from - 0.1 * bar.at;
    bars.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    bars.retain(|&bar| {
        let is_near = |glyph: &Glyph| {
            glyph.direction == reading
                && (glyph.baseline - bar.at).abs() < 2.6 * glyph.size
                && glyph.right > bar.from - glyph.size
                && glyph.left < bar.to + glyph.size
        };
        let near: Vec<(usize, Glyph)> =
            glyphs.iter().copied().enumerate().filter(|(_, glyph)| is_near(glyph)).collect();
        let Some(mut formula) = root(&near, bar, slants).or_else(|| fraction(&near, bar)) else {
            return true;
        };
        formula.replaces.sort_unstable();
        formula.replaces.iter().rev().for_each(|&index| {
            glyphs.remove(index);
        });
        glyphs.extend(formula.glyphs());
        false
    });
}

struct Formula {
    replaces: Vec<usize>,
    characters: Vec<(char, Rect)>,
    /// Where the whole stands, and in what size.
    place: Glyph,
}

impl Formula {
    fn push(&mut self, filler: &str) {
        self.characters.extend(filler.chars().map(|character| (character, self.place.area)));
    }

    fn push_part(&mut self, part: &Part) {
        self.replaces.extend(&part.indices);
        for line in lines(part.glyphs.clone()) {
            let plain = |(character, area)| (if character == '\t' { ' ' } else { character }, area);
            self.characters.extend(line.characters.into_iter().map(plain));
        }
    }

    /// The characters share the formula's width for layout, and keep their own displayed boxes.
    fn glyphs(&self) -> impl Iterator<Item = Glyph> {
        let step = (self.place.right - self.place.left) / self.characters.len() as f64;
        self.characters.iter().enumerate().map(move |(index, &(character, area))| {
            let left = self.place.left + step * index as f64;
            Glyph {
                character,
                area,
                left,
                right: left + step,
                after_space: false,
                into_word: 0.0,
                ..self.place
            }
        })
    }
}

/// The row of glyphs next to one side of a bar.
struct Part {
    indices: Vec<usize>,
    glyphs: Vec<Glyph>,
    /// A glyph of its main baseline.
    main: Glyph,
    left: f64,
    right: f64,
}

impl Part {
    /// `side` is 1 below the bar and -1 above it.
    fn beside(near: &[(usize, Glyph)], bar: Edge, side: f64) -> Option<Self> {
        let distance = |glyph: &Glyph| side * (glyph.baseline - 0.3 * glyph.size - bar.at);
        let is_along = |glyph: &Glyph| (bar.from..=bar.to).contains(&((glyph.left + glyph.right) / 2.0));
        let candidates = || near.iter().filter(|(_, glyph)| is_along(glyph) && distance(glyph) > 0.0);
        let close =
            || candidates().map(|(_, glyph)| glyph).filter(|glyph| distance(glyph) < 1.15 * glyph.size);
        let size = close().map(|glyph| glyph.size).max_by(f64::total_cmp)?;
        let main = *close()
            .filter(|glyph| glyph.size > 0.75 * size)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let (indices, glyphs): (Vec<usize>, Vec<Glyph>) = candidates()
            .filter(|(_, glyph)| distance(glyph) < distance(&main) + 0.7 * main.size)
            .copied()
            .unzip();
        let main = *glyphs
            .iter()
            .rev()
            .max_by_key(|glyph| (glyph.character.is_alphanumeric(), (glyph.size * 2.0) as u32))?;
        let left = glyphs.iter().map(|glyph| glyph.left).min_by(f64::total_cmp)?;
        let right = glyphs.iter().map(|glyph| glyph.right).max_by(f64::total_cmp)?;
        Some(Self { indices, glyphs, main, left, right })
    }

    /// Whether it is centred on the bar, and not a stretch of a longer line of text.
    fn is_set_on(&self, bar: Edge, near: &[(usize, Glyph)]) -> bool {
        let size = self.main.size;
        let runs_on = near.iter().any(|(index, glyph)| {
            (glyph.baseline - self.main.baseline).abs() < 0.1 * size
                && glyph.right > self.left - 0.4 * size
                && glyph.left < self.right + 0.4 * size
                && !self.indices.contains(index)
        });
        !runs_on && ((self.left - bar.from) - (bar.to - self.right)).abs() < 0.8 * size
    }
}

fn place(bar: Edge, left: f64, baseline: f64, main: Glyph) -> Glyph {
    let area = main.direction.displayed(Rect::new(left, bar.at, bar.to, bar.at));
    Glyph { left, right: bar.to, baseline, area, ..main }
}

fn fraction(near: &[(usize, Glyph)], bar: Edge) -> Option<Formula> {
    let (above, below) = (Part::beside(near, bar, -1.0)?, Part::beside(near, bar, 1.0)?);
    let size = above.main.size;
    let is_underline = bar.at - above.main.baseline < 0.19 * size;
    let slack = (bar.to - bar.from) - (above.right - above.left).max(below.right - below.left);
    // A rule between the rows of a table runs under a gap between columns.
    let has_columns =
        || [&above, &below].iter().any(|part| lines(part.glyphs.clone()).iter().any(Line::has_gap));
    if is_underline
        || slack > 0.9 * size
        || !above.is_set_on(bar, near)
        || !below.is_set_on(bar, near)
        || has_columns()
    {
        return None;
    }
    let place = place(bar, bar.from, bar.at + AXIS * size, above.main);
    let mut formula = Formula { replaces: Vec::new(), characters: Vec::new(), place };
    formula.push("((");
    formula.push_part(&above);
    formula.push(")/(");
    formula.push_part(&below);
    formula.push("))");
    Some(formula)
}

/// The sign is a character or a few drawn strokes, and ends where the bar begins.
fn root(near: &[(usize, Glyph)], bar: Edge, slants: &[Rect]) -> Option<Formula> {
    let sign = near.iter().find(|(_, glyph)| {
        // The sign of a root that is already spelt has no box.
        glyph.character == '√'
            && glyph.area.area() > 0.0
            && (glyph.right - bar.from).abs() < 0.3 * glyph.size
            && glyph.baseline > bar.at - 0.2 * glyph.size
    });
    let left = match sign {
        Some((_, sign)) => sign.left,
        None => {
            let ends_at_bar =
                |slant: &&Rect| (slant.x1 - bar.from).abs() < 1.5 && (slant.y0 - bar.at).abs() < 1.5;
            let stroke = slants
                .iter()
                .filter(ends_at_bar)
                .find(|slant| slant.height() > 1.5 * slant.width() && slant.height() > 5.0)?;
            stroke.x0 - stroke.width()
        }
    };
    let others: Vec<(usize, Glyph)> =
        near.iter().copied().filter(|(index, _)| Some(*index) != sign.map(|sign| sign.0)).collect();
    // A fraction under the root has its baseline further down than a plain row has.
    let under = [0.0, 0.8].into_iter().find_map(|drop| {
        let size = others.first()?.1.size;
        Part::beside(&others, Edge { at: bar.at + drop * size, ..bar }, 1.0)
    })?;
    if (bar.to - bar.from) - (under.right - under.left) > under.main.size
        || bar.to < under.right - 0.3 * under.main.size
    {
        return None;
    }
    let place = place(bar, left, under.main.baseline, under.main);
    let mut formula =
        Formula { replaces: sign.iter().map(|sign| sign.0).collect(), characters: Vec::new(), place };
    formula.push("√(");
    formula.push_part(&under);
    formula.push(")");
    Some(formula)
}
