//! A line's words, grouped into the phrases that wide gaps set apart.

use super::{Line, Spacing, Word};
use crate::document::Text;
use crate::read::spelling::{is_bare_number, is_number};

/// No table has more columns, and the bound keeps the work per line small.
pub(super) const MOST_COLUMNS: usize = 100;

#[derive(Debug, Clone, Copy)]
pub(super) struct Extent {
    pub left: f64,
    pub right: f64,
}

impl Extent {
    pub fn of(words: &[Word]) -> Self {
        let left = words.first().map_or(0.0, |word| word.left);
        Self { left, right: words.last().map_or(left, |word| word.right) }
    }

    pub fn centre(self) -> f64 {
        (self.left + self.right) / 2.0
    }

    /// The space between the two; negative if they overlap.
    pub fn distance(self, other: Self) -> f64 {
        (other.left - self.right).max(self.left - other.right)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.distance(other) < 0.0
    }

    pub fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    /// How far the two are from being aligned: left, centred or right.
    pub fn misalignment(self, other: Self) -> f64 {
        let edges = (self.left - other.left).abs().min((self.right - other.right).abs());
        edges.min((self.centre() - other.centre()).abs())
    }
}

#[derive(Debug)]
pub(super) struct Phrase<'a> {
    pub words: &'a [Word],
    pub extent: Extent,
    pub string: String,
    /// A number, perhaps with a unit.
    pub is_number: bool,
    /// A number without a unit.
    pub is_bare: bool,
}

impl<'a> Phrase<'a> {
    fn new(words: &'a [Word]) -> Self {
        let string = words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
        let (is_number, is_bare) = (is_number(&string), is_bare_number(&string));
        Self { words, extent: Extent::of(words), string, is_number, is_bare }
    }
}

pub(super) fn joined(words: &[Word]) -> Text {
    let mut text = Text::default();
    words.iter().for_each(|word| text.join(" ", &word.text));
    text
}

#[derive(Debug)]
pub(super) struct Row<'a> {
    pub words: &'a [Word],
    pub phrases: Vec<Phrase<'a>>,
    pub y: f64,
}

impl<'a> Row<'a> {
    pub fn new(line: &'a Line, spacing: Spacing) -> Self {
        let is_wide = |a: &Word, b: &Word| b.left - a.right >= spacing.gap;
        let has_gap = line.words.windows(2).any(|pair| is_wide(&pair[0], &pair[1]));
        let phrases = line.words.chunk_by(|a, b| !(is_wide(a, b) || has_gap && are_two_numbers(a, b)));
        Self { words: &line.words, phrases: phrases.map(Phrase::new).collect(), y: line.y }
    }

    pub fn numbers(&self) -> usize {
        self.phrases.iter().filter(|phrase| phrase.is_number).count()
    }

    pub fn bare_numbers(&self) -> usize {
        self.phrases.iter().filter(|phrase| phrase.is_bare).count()
    }

    /// Whether the numbers alone show that this is a row of a table.
    pub fn is_rich(&self) -> bool {
        self.bare_numbers() >= 2 || (self.numbers() >= 2 && self.numbers() * 2 >= self.phrases.len())
    }

    /// Whether this could be a row of data.
    pub fn is_data(&self) -> bool {
        (2..=MOST_COLUMNS).contains(&self.phrases.len())
            && (self.is_rich() || self.bare_numbers() == 1)
            && (self.bare_numbers() >= 3 || !self.is_labelled())
            && !self.is_prose()
            && !self.has_words_between_numbers()
    }

    /// Justified prose has wide gaps too, but more small words than a row has per number.
    fn has_words_between_numbers(&self) -> bool {
        let small = self.words.iter().filter(|word| word.text.as_str().starts_with(char::is_lowercase));
        small.count() > 2 + 2 * self.numbers()
    }

    /// `label: value`, or an equation.
    pub fn is_labelled(&self) -> bool {
        let is_equation = |phrase: &Phrase| phrase.string.starts_with('=') || phrase.string.ends_with('=');
        self.words.iter().any(|word| word.text.as_str().ends_with(':'))
            || self.phrases.iter().any(is_equation)
    }

    pub fn is_prose(&self) -> bool {
        let is_sentence = |phrase: &Phrase| {
            let in_lower_case =
                phrase.words.iter().filter(|word| word.text.as_str().starts_with(char::is_lowercase));
            in_lower_case.count() > 6 || (phrase.words.len() > 4 && phrase.string.ends_with('.'))
        };
        self.phrases.iter().any(is_sentence) || self.phrases.first().is_some_and(|first| first.string == "•")
    }
}

/// Numbers that a narrow column has pushed together. Not the groups of digits in `2 480`.
fn are_two_numbers(first: &Word, second: &Word) -> bool {
    let (first, second) = (first.text.as_str(), second.text.as_str());
    let is_grouped = first.len() <= 3
        && first.bytes().all(|byte| byte.is_ascii_digit())
        && second.bytes().take_while(u8::is_ascii_digit).count() == 3;
    is_bare_number(first)
        && is_bare_number(second)
        && first.ends_with(|last: char| last.is_ascii_digit())
        && second.starts_with(|digit: char| digit.is_ascii_digit())
        && !is_grouped
}
