//! Glyphs into lines, by their geometry alone: the order of drawing means nothing.

use crate::document::Rect;
use crate::read::pdf::content::{Glyph, Weight};
use crate::read::pdf::geometry::{Direction, bounds};

/// Gaps, in ems: between words, between words where a space was drawn, and between columns.
const WORD_GAP: f64 = 0.19;
const DRAWN_SPACE_GAP: f64 = 0.06;
const WIDE_GAP: f64 = 1.0;
/// No kerning makes two letters overlap by so many ems.
const OVERRUN: f64 = 0.22;

/// One baseline of a page or a cell, with its raised and lowered characters.
#[derive(Debug, Clone, Default)]
pub struct Line {
    /// Each character and its displayed box. A wide gap is one tab.
    pub characters: Vec<(char, Rect)>,
    pub direction: Direction,
    /// With `direction` upright, as is `baseline`.
    pub area: Rect,
    pub baseline: f64,
    pub size: f64,
    pub bold: bool,
    pub ocr: bool,
    /// A space was drawn before it, so the line above did not end within a word.
    pub after_space: bool,
    /// Its cell has no room for another digit.
    pub is_full: bool,
    /// It ends within a number, which goes on in the next line.
    pub runs_on: bool,
}

impl Line {
    pub fn text(&self) -> String {
        self.characters.iter().map(|&(character, _)| character).collect()
    }

    pub fn has_gap(&self) -> bool {
        self.characters.iter().any(|&(character, _)| character == '\t')
    }

    /// Its box when the page is turned so that `reading` is upright.
    pub fn area_in(&self, reading: Direction) -> Rect {
        reading.upright(self.direction.displayed(self.area))
    }
}

/// Glyphs of one size that touch on one baseline.
#[derive(Clone, Copy)]
struct Word<'a> {
    glyphs: &'a [Glyph],
    left: f64,
    right: f64,
    baseline: f64,
    size: f64,
}

impl<'a> Word<'a> {
    fn new(glyphs: &'a [Glyph]) -> Self {
        let Glyph { left, baseline, size, .. } = glyphs[0];
        Self {
            glyphs,
            left,
            right: glyphs.iter().fold(left, |right, glyph| right.max(glyph.right)),
            baseline,
            size,
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.right.min(other.right) - self.left.max(other.left) > 0.45 * self.size.min(other.size)
    }

    /// Whether this word is an exponent or an index of `base`.
    fn is_script_of(&self, base: &Self) -> bool {
        let (gap, rise) = ((self.left - base.right) / base.size, (base.baseline - self.baseline) / base.size);
        if self.size < 0.9 * base.size {
            (-0.4..0.65).contains(&gap)
                && (-0.45..if self.glyphs[0].character == '(' { 0.95 } else { 0.75 }).contains(&rise)
        } else {
            let is_exponent = self.glyphs.len() == 1 && self.glyphs[0].character.is_ascii_digit();
            is_exponent && self.size <= base.size && gap.abs() < WORD_GAP && (0.25..0.6).contains(&rise)
        }
    }
}

/// The lines of each direction in turn, from top to bottom.
pub fn lines(mut glyphs: Vec<Glyph>) -> Vec<Line> {
    glyphs.sort_by(|a, b| a.direction.cmp(&b.direction).then(a.baseline.total_cmp(&b.baseline)));
    let mut found = Vec::new();
    for glyphs in glyphs.chunk_by_mut(|a, b| a.direction == b.direction) {
        let mut rows: Vec<Vec<Glyph>> = Vec::new();
        let mut rest = &*glyphs;
        while let Some(first) = rest.first() {
            let is_level =
                |glyph: &&Glyph| glyph.baseline - first.baseline <= 0.1 * first.size.min(glyph.size);
            let (row, below) = rest.split_at(rest.iter().take_while(is_level).count().max(1));
            rows.push(in_order_without_doubles(row));
            rest = below;
        }
        let is_one_word = |a: &Glyph, b: &Glyph| {
            (a.size - b.size).abs() < 0.08 * a.size
                && (-OVERRUN..DRAWN_SPACE_GAP).contains(&((b.left - a.right) / a.size))
        };
        let rows = rows.iter().map(|row| row.chunk_by(is_one_word).map(Word::new).collect()).collect();
        found.extend(gather(rows).iter().map(|words| spell(words)));
    }
    found
}

/// Text is made bold by drawing it twice, with a stroke or a slight offset.
fn in_order_without_doubles(row: &[Glyph]) -> Vec<Glyph> {
    let mut row = row.to_vec();
    row.sort_by(|a, b| a.left.total_cmp(&b.left));
    row.dedup_by(|double, kept| {
        let is_double =
            double.character == kept.character && double.left - kept.left <= 0.4 * (kept.right - kept.left);
        if is_double {
            kept.weight = Weight::Bold;
        }
        is_double
    });
    // Words that run into each other, as after an edit, must not be shuffled together.
    if row.windows(2).any(|pair| pair[0].right - pair[1].left > OVERRUN * pair[0].size) {
        let word_start = |glyph: &Glyph| ((glyph.left - glyph.into_word) * 8.0).round() as i32;
        row.sort_by_key(word_start);
    }
    row
}

/// Joins rows of exactly level words into lines. Large type founds a line and smaller type joins it.
fn gather(rows: Vec<Vec<Word>>) -> Vec<Vec<Word>> {
    let is_one_phrase =
        |a: &Word, b: &Word| (a.size - b.size).abs() < 0.08 * a.size && b.left - a.right < 0.7 * a.size;
    let mut phrases: Vec<&[Word]> = rows.iter().flat_map(|row| row.chunk_by(is_one_phrase)).collect();
    phrases.sort_by_key(|phrase| {
        let length: usize = phrase.iter().map(|word| word.glyphs.len()).sum();
        std::cmp::Reverse(((phrase[0].size * 2.0).round() as u32, length))
    });
    // Kept in the order of their baselines, which are those of their first words.
    let mut lines: Vec<Vec<Word>> = Vec::new();
    for phrase in phrases {
        let first = phrase[0];
        let reach = 2.0 * first.size;
        let start = lines.partition_point(|line| line[0].baseline < first.baseline - reach);
        let near = lines
            .iter()
            .enumerate()
            .skip(start)
            .take_while(|(_, line)| line[0].baseline < first.baseline + reach);
        let fits = near.filter_map(|(index, line)| {
            let offset = (line[0].baseline - first.baseline).abs();
            if offset > line[0].size {
                return None;
            }
            if line.iter().any(|base| first.is_script_of(base)) {
                return Some((index, offset - reach));
            }
            let is_level = offset < 0.42 * first.size.min(line[0].size);
            let is_free = || !line.iter().any(|word| phrase.iter().any(|new| new.overlaps(word)));
            (is_level && (offset < 0.1 * first.size || is_free())).then_some((index, offset))
        });
        match fits.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, _)) => lines[index].extend(phrase),
            None => {
                lines.insert(lines.partition_point(|line| line[0].baseline < first.baseline), phrase.to_vec())
            }
        }
    }
    lines
}

/// Writes a line out, with its spaces and carets.
fn spell(words: &[Word]) -> Line {
    let glyphs = || words.iter().flat_map(|word| word.glyphs);
    let Word { baseline, size, glyphs: founder, .. } = words[0];
    let direction = founder[0].direction;
    let weighs = |weight| glyphs().filter(|glyph| glyph.weight == weight).count();
    let mut line = Line {
        characters: Vec::with_capacity(glyphs().count() + words.len()),
        direction,
        area: bounds(glyphs().map(|glyph| direction.upright(glyph.area))),
        baseline,
        size,
        bold: weighs(Weight::Bold) > 8 * weighs(Weight::Regular),
        ocr: glyphs().any(|glyph| glyph.ocr),
        after_space: glyphs().min_by(|a, b| a.left.total_cmp(&b.left)).is_some_and(|first| first.after_space),
        ..Line::default()
    };
    let mut words = words.to_vec();
    words.sort_by(|a, b| a.left.total_cmp(&b.left));
    let (mut rest, mut base, mut previous) = (&words[..], None::<Word>, None::<Word>);
    while let Some(&word) = rest.first() {
        let is_raised = |word: &Word, base: &Word| base.baseline - word.baseline > 0.15 * base.size;
        let exponent_of = base.filter(|base| {
            let reach = Word { right: previous.map_or(base.right, |previous| previous.right), ..*base };
            is_raised(&word, base) && word.is_script_of(&reach)
        });
        if let Some(base) = exponent_of {
            let continues = |pair: &&[Word]| {
                is_raised(&pair[1], &base)
                    && pair[1].size < 0.9 * base.size
                    && pair[1].left - pair[0].right < 0.6 * base.size
            };
            let (exponent, after) = rest.split_at(1 + rest.windows(2).take_while(continues).count());
            line.push_exponent(exponent);
            (previous, rest) = (exponent.last().map(|last| Word { size: base.size, ..*last }), after);
            continue;
        }
        if let Some(previous) = previous {
            line.push_gap(&previous, &word);
        }
        line.push_word(&word);
        let is_index = base
            .is_some_and(|base| word.baseline > base.baseline + 0.08 * base.size && word.is_script_of(&base));
        base = if is_index { base } else { Some(word) };
        let right = previous.map_or(word.right, |previous| previous.right.max(word.right));
        (previous, rest) = (Some(Word { right, ..word }), &rest[1..]);
    }
    line
}

impl Line {
    fn push_word(&mut self, word: &Word) {
        self.characters.extend(word.glyphs.iter().map(|glyph| (glyph.character, glyph.area)));
    }

    fn push_between(&mut self, character: char, left: f64, right: f64) {
        let area = Rect::new(
            left.min(right),
            self.baseline - 0.82 * self.size,
            right,
            self.baseline + 0.2 * self.size,
        );
        self.characters.push((character, self.direction.displayed(area)));
    }

    fn push_gap(&mut self, previous: &Word, word: &Word) {
        let gap = (word.left - previous.right) / previous.size.max(word.size);
        // A number that follows an exponent must not lengthen it.
        let ends_exponent =
            word.baseline - previous.baseline > 0.15 * word.size && word.glyphs[0].character.is_ascii_digit();
        if gap > WIDE_GAP {
            self.push_between('\t', previous.right, word.left);
        } else if gap > WORD_GAP
            || (word.glyphs[0].after_space && !(-OVERRUN..=DRAWN_SPACE_GAP).contains(&gap))
            || (ends_exponent && word.size >= 0.95 * previous.size)
        {
            self.push_between(' ', previous.right, word.left);
        }
    }

    fn push_exponent(&mut self, words: &[Word]) {
        let text: String = words.iter().flat_map(|word| word.glyphs).map(|glyph| glyph.character).collect();
        let (left, right) = (words[0].left, words[words.len() - 1].right);
        let is_mark = text.chars().all(|mark| "®™©°º'′″\"*,.²³^".contains(mark))
            || matches!(&*text, "st" | "nd" | "rd" | "th");
        let is_number = text
            .trim_start_matches(['-', '−', '–', '+'])
            .chars()
            .all(|digit| digit.is_ascii_digit() || digit == '.');
        let needs_brackets =
            !is_mark && !is_number && !text.chars().all(char::is_alphanumeric) && !is_bracketed(&text);
        // "cm²)" is often typed with the closing bracket still raised.
        let is_unbalanced = text.matches('(').count() != text.matches(')').count();
        if !is_mark && !text.starts_with('^') && self.characters.last().is_none_or(|last| last.0 != '^') {
            self.push_between('^', left, left);
        }
        if needs_brackets && !is_unbalanced {
            self.push_between('(', left, left);
        }
        for (index, word) in words.iter().enumerate() {
            if index > 0 && !is_number {
                self.push_gap(&words[index - 1], word);
            }
            self.push_word(word);
        }
        if needs_brackets && !is_unbalanced {
            self.push_between(')', right, right);
        }
    }
}

/// Whether one pair of brackets holds the whole text.
fn is_bracketed(text: &str) -> bool {
    let mut depth = 0;
    let closed_at = text.chars().position(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    text.starts_with('(') && closed_at == Some(text.chars().count() - 1)
}
