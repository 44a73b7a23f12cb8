//! Text that remembers where each of its characters stands in the source.

use std::ops::Range;

use unicode_normalization::char::{compose, decompose_compatible};

/// A character of a source line. Both numbers are 0-based.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Index into `Document::lines`.
    pub line: u32,
    /// Counted in characters.
    pub column: u32,
}

/// A run of characters within one source line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Position,
    /// Counted in characters.
    pub length: u32,
}

/// Text in the one spelling that later stages read.
///
/// Markup is gone, and so are compatibility forms (`㎽` is `mW`). A raised run follows a caret:
/// `cm^2`, `f^0.6834`, `10^(98.19/20)`. A lowered run is joined to its base: `Pth`. A fraction is
/// `((a)/(b))`, a root `√(a)`, and a glyph without Unicode is U+FFFD.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Text {
    string: String,
    /// One per byte, so that byte ranges from parsers index it directly.
    origins: Vec<Position>,
}

impl Text {
    pub fn with_capacity(bytes: usize) -> Self {
        Self { string: String::with_capacity(bytes), origins: Vec::with_capacity(bytes) }
    }

    /// Characters that stand side by side in a source line, from `column` on. Not normalised.
    pub fn from_source(line: u32, column: u32, source: &str) -> Self {
        let mut text = Self::with_capacity(source.len());
        for (column, character) in (column..).zip(source.chars()) {
            text.push(character, Position { line, column });
        }
        text
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn is_blank(&self) -> bool {
        self.string.trim().is_empty()
    }

    pub fn push(&mut self, character: char, origin: Position) {
        self.string.push(character);
        if character.is_ascii() {
            self.origins.push(origin);
        } else {
            self.origins.resize(self.string.len(), origin);
        }
    }

    /// Adds characters that the source does not have, such as a separator or a bracket.
    pub fn push_filler(&mut self, filler: &str) {
        let origin = self.origins.last().copied().unwrap_or_default();
        filler.chars().for_each(|character| self.push(character, origin));
    }

    pub fn append(&mut self, other: &Self) {
        self.string.push_str(&other.string);
        self.origins.extend_from_slice(&other.origins);
    }

    /// Appends `other`, after `separator` unless this text is still empty.
    pub fn join(&mut self, separator: &str, other: &Self) {
        if !self.string.is_empty() {
            self.push_filler(separator);
        }
        self.append(other);
    }

    pub fn chars(&self) -> impl Iterator<Item = (char, Position)> + '_ {
        self.string.char_indices().map(|(byte, character)| (character, self.origins[byte]))
    }

    /// The text in a byte range; empty if the range is not a valid one.
    pub fn slice(&self, bytes: Range<usize>) -> Self {
        match self.string.get(bytes.clone()) {
            Some(string) => Self { string: string.to_owned(), origins: self.origins[bytes].to_vec() },
            None => Self::default(),
        }
    }

    pub fn trimmed(&self) -> Self {
        let start = self.string.len() - self.string.trim_start().len();
        self.slice(start..self.string.trim_end().len())
    }

    /// The parts between separators, trimmed, without the blank ones.
    pub fn split(&self, separator: char) -> Vec<Self> {
        let part = |part: &str| {
            let start = nom::Offset::offset(self.as_str(), part);
            self.slice(start..start + part.len()).trimmed()
        };
        self.string.split(separator).map(part).filter(|part| !part.is_blank()).collect()
    }

    /// Where a byte range stands in the source. A range over several lines is cut to its first.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        let origins = self.origins.get(bytes).unwrap_or_default();
        let Some(&first) = origins.first() else { return Span::default() };
        let columns =
            origins.iter().take_while(|origin| origin.line == first.line).map(|origin| origin.column);
        let last = columns.max().unwrap_or(first.column);
        Span { start: first, length: last - first.column + 1 }
    }

    pub fn whole_span(&self) -> Span {
        self.span(0..self.string.len())
    }

    /// Folds compatibility forms, dashes, spaces and Unicode superscripts into the one spelling.
    pub fn normalized(&self) -> Self {
        if self.string.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return self.clone();
        }
        let mut folded = Self::with_capacity(self.string.len());
        let mut raised = false;
        for (character, origin) in self.chars() {
            let is_raised = matches!(character, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' | '⁻' | '⁺');
            if is_raised && !raised && !folded.string.ends_with('^') {
                folded.push('^', origin);
            }
            raised = is_raised;
            match character {
                '\u{00ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\r' => {}
                ascii if ascii.is_ascii() => folded.push(ascii, origin),
                '½' => "(1/2)".chars().for_each(|part| folded.push(part, origin)),
                '㎠' => "cm^2".chars().for_each(|part| folded.push(part, origin)),
                '㎡' => "m^2".chars().for_each(|part| folded.push(part, origin)),
                other => decompose_compatible(other, |part| folded.push_composed(fold(part), origin)),
            }
        }
        folded
    }

    fn push_composed(&mut self, character: char, origin: Position) {
        match self.string.chars().next_back().and_then(|base| compose(base, character)) {
            Some(composed) => {
                self.string.pop();
                self.origins.truncate(self.string.len());
                self.push(composed, origin);
            }
            None => self.push(character, origin),
        }
    }
}

fn fold(character: char) -> char {
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{2044}' | '\u{2215}' => '/',
        '∗' => '*',
        '⋅' | '∙' | '\u{a78f}' | '\u{30fb}' => '·',
        '≦' | '⩽' => '≤',
        '≧' | '⩾' => '≥',
        '∼' | '〜' => '~',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn normalized(source: &str) -> Text {
        Text::from_source(0, 0, source).normalized()
    }

    #[test]
    fn compatibility_forms_fold_to_one_spelling() {
        assert_eq!(normalized("３\u{a0}㎽ −2 ㏈µV ㎽/㎠").as_str(), "3 mW -2 dBμV mW/cm^2");
        assert_eq!(normalized("20² 10⁻³ Prüfung").as_str(), "20^2 10^-3 Prüfung");
    }

    #[test]
    fn spans_point_at_the_source_characters() {
        let text = normalized("㎒ 9.525 ㎽");
        let span = text.span(4..9);
        assert_eq!((span.start.column, span.length), (2, 5));
    }
}
