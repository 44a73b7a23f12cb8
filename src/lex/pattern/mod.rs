//! Regular expressions that are cheap to compile, since a short report uses a hundred of them once.
//!
//! In a pattern, `~` stands for any white space or hyphens, or none. `\b`, `\d`, `\s` and `\W` are ASCII, and
//! `.` and a negated class count bytes. Matching against [`lowered`] text ignores case.

mod automata;
#[cfg(test)]
mod tests;

use std::ops::Range;

use automata::Automata;

/// In lower case, with every character at the same byte.
pub fn lowered(text: &str) -> String {
    text.to_ascii_lowercase()
}

macro_rules! patterns {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $pattern:expr;)*) => {
        $(
            $(#[$doc])*
            $visibility static $name: std::sync::LazyLock<$crate::lex::pattern::Pattern> =
                std::sync::LazyLock::new(|| $crate::lex::pattern::Pattern::new($pattern));
        )*

        #[cfg(test)]
        #[test]
        fn the_patterns_are_valid() {
            $(assert!($name.is_valid(), stringify!($name));)*
        }
    };
}
pub(crate) use patterns;

pub struct Pattern(Automata);

#[derive(Clone, Copy)]
pub struct Match<'t> {
    text: &'t str,
    start: usize,
    end: usize,
}

/// A match and its groups. The whole match is the first.
pub struct Captures<'t>(Vec<Option<Match<'t>>>);

impl<'t> Match<'t> {
    /// A match that ends within a character has all of it.
    fn of(text: &'t str, bytes: Range<usize>) -> Self {
        Self { text, start: text.floor_char_boundary(bytes.start), end: text.ceil_char_boundary(bytes.end) }
    }

    pub fn start(self) -> usize {
        self.start
    }

    pub fn end(self) -> usize {
        self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn as_str(self) -> &'t str {
        &self.text[self.range()]
    }
}

impl<'t> Captures<'t> {
    pub fn get(&self, group: usize) -> Option<Match<'t>> {
        *self.0.get(group)?
    }

    pub fn iter(&self) -> impl Iterator<Item = Option<Match<'t>>> {
        self.0.iter().copied()
    }
}

impl std::ops::Index<usize> for Captures<'_> {
    type Output = str;

    /// Empty if the group took no part in the match.
    fn index(&self, group: usize) -> &str {
        self.get(group).map_or("", Match::as_str)
    }
}

impl Pattern {
    pub fn new(pattern: &str) -> Self {
        Self(Automata::new([pattern]))
    }

    #[cfg(test)]
    pub fn is_valid(&self) -> bool {
        self.0.is_valid()
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.0.is_match(text)
    }

    pub fn find<'t>(&self, text: &'t str) -> Option<Match<'t>> {
        self.find_iter(text).next()
    }

    pub fn find_iter<'t>(&self, text: &'t str) -> impl Iterator<Item = Match<'t>> {
        self.0.matches(text).map(|(_, bytes)| Match::of(text, bytes))
    }

    pub fn captures<'t>(&self, text: &'t str) -> Option<Captures<'t>> {
        self.captures_iter(text).next()
    }

    pub fn captures_iter<'t>(&self, text: &'t str) -> impl Iterator<Item = Captures<'t>> {
        let groups =
            move |bytes| self.0.groups(text, bytes).map(|group| Some(Match::of(text, group?))).collect();
        self.0.matches(text).map(move |(_, bytes)| Captures(groups(bytes)))
    }

    /// The parts between the matches.
    pub fn split<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let mut start = 0;
        let gaps = self.find_iter(text).map(Match::range).chain(std::iter::once(text.len()..text.len()));
        gaps.map(move |gap| text.get(std::mem::replace(&mut start, gap.end)..gap.start).unwrap_or(""))
    }

    /// What follows a match at the start of the text, or else all of it.
    pub fn strip<'t>(&self, text: &'t str) -> &'t str {
        &text[self.find(text).filter(|found| found.start == 0).map_or(0, Match::end)..]
    }
}

/// Several patterns, each with a meaning, that are searched for in one pass.
pub struct Table<T: 'static> {
    automata: Automata,
    rows: &'static [(T, &'static str)],
}

impl<T: Copy> Table<T> {
    /// Of two patterns that match at one place, the first wins.
    pub fn new(rows: &'static [(T, &'static str)]) -> Self {
        let automata = Automata::new(rows.iter().map(|(_, pattern)| *pattern));
        debug_assert!(automata.is_valid());
        Self { automata, rows }
    }

    pub fn find<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (T, Range<usize>)> + 'a {
        let matches = self.automata.matches(text);
        matches.filter_map(|(row, bytes)| Some((self.rows.get(row)?.0, Match::of(text, bytes).range())))
    }
}
