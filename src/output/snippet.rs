//! Quotes a report's lines with values underlined, narrow enough for a terminal.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};

use super::wording::{printable, printable_character};
use crate::audit::Location;

/// The most characters of a line that are shown, unless its marks alone need more.
const WIDTH: usize = 92;
/// Anything longer, such as LaTeX or Chinese, may be cut anywhere.
const LONGEST_WORD: usize = 16;

/// A place to underline.
pub(super) struct Mark<'a> {
    pub location: &'a Location,
    pub label: String,
    pub primary: bool,
}

/// Quotes one line. The marks all stand on it.
pub(super) fn quote(marks: &[&Mark]) -> Snippet<'static, Annotation<'static>> {
    let line = Line::of(marks);
    let (text, ranges) = line.shortened();
    let annotations = marks.iter().zip(ranges).map(|(mark, range)| {
        let kind = if mark.primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(range).label(Some(printable(&mark.label)).filter(|label| !label.is_empty()))
    });
    let number = marks.first().map_or(1, |mark| mark.location.line as usize);
    Snippet::source(text).line_start(number).annotations(annotations)
}

/// The characters of a line that the marks' excerpts cover, by their 1-based column.
struct Line {
    characters: Vec<(u32, char)>,
    marked: Vec<Range<u32>>,
}

impl Line {
    fn of(marks: &[&Mark]) -> Self {
        let locations = marks.iter().map(|mark| mark.location);
        let mut characters: Vec<_> =
            locations.clone().flat_map(|at| (at.excerpt_column..).zip(at.excerpt.chars())).collect();
        characters.sort_by_key(|(column, _)| *column);
        characters.dedup_by_key(|(column, _)| *column);
        Self { characters, marked: locations.map(|at| at.column..at.column + at.length.max(1)).collect() }
    }

    /// The text with the widest context around the marks that fits, and the marks' byte ranges in it.
    fn shortened(&self) -> (String, Vec<Range<usize>>) {
        let mut context = 400;
        let mut shown = self.with_context(context);
        while shown.len() > WIDTH && context > 4 {
            context -= (context / 8).max(1);
            shown = self.with_context(context);
        }
        let offset = |column: u32| -> usize {
            shown.iter().take_while(|(at, _)| *at < column).map(|(_, character)| character.len_utf8()).sum()
        };
        let ranges = self.marked.iter().map(|mark| offset(mark.start)..offset(mark.end)).collect();
        (shown.iter().map(|(_, character)| character).collect(), ranges)
    }

    /// Keeps what lies within `context` of a mark or, to name the row, of the line's start.
    /// Every wide gap, a tab included, becomes two spaces.
    fn with_context(&self, context: u32) -> Vec<(u32, char)> {
        let content = || self.characters.iter().filter(|(_, character)| !character.is_whitespace());
        let start = content().next().map_or(1, |(column, _)| *column);
        let starts_line = self.characters.first().is_some_and(|(column, _)| *column <= 1);
        let is_near = |column: u32| {
            (starts_line && column < start + context)
                || self
                    .marked
                    .iter()
                    .any(|mark| column + context >= mark.start && column < mark.end + context)
        };
        let is_marked = |column: &u32| self.marked.iter().any(|mark| mark.contains(column));
        let mut shown: Vec<(u32, char)> = Vec::new();
        let mut cut = !starts_line;
        let mut gap = 0;
        let mut previous = 0;
        for run in
            self.characters.chunk_by(|a, b| a.0 + 1 == b.0 && a.1.is_whitespace() == b.1.is_whitespace())
        {
            // Half a number would read as another number, so a short word is shown whole or not at all.
            let mut columns = run.iter().map(|(column, _)| *column);
            let is_whole = columns.clone().any(|column| is_marked(&column)) || columns.all(is_near);
            for &(column, character) in run {
                cut |= column > previous + 1;
                previous = column;
                let is_kept = if run.len() <= LONGEST_WORD { is_whole } else { is_near(column) };
                if character.is_whitespace() {
                    gap += if character == '\t' { 2 } else { 1 };
                } else if is_kept {
                    let filler = match (std::mem::take(&mut cut), shown.is_empty()) {
                        (true, true) => "… ",
                        (true, false) => " … ",
                        (false, true) => "",
                        (false, false) => &"  "[..gap.min(2)],
                    };
                    shown.extend(filler.chars().map(|filler| (column.saturating_sub(1), filler)));
                    shown.push((column, printable_character(character)));
                    gap = 0;
                } else {
                    cut = true;
                }
            }
        }
        if cut {
            shown.extend([(u32::MAX, ' '), (u32::MAX, '…')]);
        }
        shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shortened(line: &str, value: &str) -> (String, String) {
        let column = line[..line.find(value).unwrap()].chars().count() as u32 + 1;
        let length = value.chars().count() as u32;
        let location =
            Location { column, length, excerpt: line.into(), excerpt_column: 1, ..Location::default() };
        let (text, ranges) =
            Line::of(&[&Mark { location: &location, label: String::new(), primary: true }]).shortened();
        let marked = text[ranges[0].clone()].to_owned();
        (text, marked)
    }

    #[test]
    fn tabs_and_wide_gaps_become_two_spaces() {
        assert_eq!(shortened("  µ BLE\t2402      1.32", "1.32"), ("µ BLE  2402  1.32".into(), "1.32".into()));
    }

    #[test]
    fn a_long_line_keeps_its_start_and_the_value() {
        let line = format!("802.11b {} 0.0047 {}", "word ".repeat(30), "tail ".repeat(30));
        let (text, marked) = shortened(&line, "0.0047");
        assert!(
            text.starts_with("802.11b") && text.ends_with('…') && text.chars().count() <= WIDTH,
            "{text}"
        );
        assert_eq!(marked, "0.0047");
        assert!(
            text.split(' ').all(|word| ["802.11b", "word", "0.0047", "tail", "…", ""].contains(&word)),
            "{text}"
        );
    }
}
