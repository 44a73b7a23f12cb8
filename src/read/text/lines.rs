//! The lines of a text file.

use super::inline;
use crate::document::{SourceLine, Text};
use crate::read::{Limits, ReadError};

pub(super) struct Lines<'a> {
    lines: Vec<&'a str>,
    pub limits: &'a Limits,
}

impl<'a> Lines<'a> {
    /// Splits at line ends of any kind.
    pub fn new(source: &'a str, limits: &'a Limits) -> Result<Self, ReadError> {
        limits.check_text(source.len())?;
        let mut lines = Vec::new();
        for line in source.split_terminator('\n') {
            // Also the `\r\r\n` that a second conversion to Windows line ends leaves.
            for line in line.trim_end_matches('\r').split(['\r', '\u{85}', '\u{2028}', '\u{2029}']) {
                lines.push(line);
                limits.check_lines(lines.len())?;
            }
        }
        Ok(Self { lines, limits })
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// Empty past the end.
    pub fn get(&self, index: usize) -> &'a str {
        self.lines.get(index).copied().unwrap_or_default()
    }

    pub fn is_blank(&self, index: usize) -> bool {
        self.get(index).trim().is_empty()
    }

    pub fn raw(&self, index: usize) -> Text {
        Text::from_source(index as u32, 0, self.get(index))
    }

    /// A cell's or a heading's text: without markup, trimmed, and with single spaces.
    pub fn tidy(&self, raw: &Text) -> Result<Text, ReadError> {
        Ok(squeeze(&inline::plain(&raw.trimmed(), self.limits)?, ' '))
    }

    pub fn source_lines(&self) -> Vec<SourceLine> {
        let line = |(number, text): (u32, &&str)| SourceLine {
            number,
            text: (*text).to_owned(),
            ..SourceLine::default()
        };
        (1..).zip(&self.lines).map(line).collect()
    }
}

/// Trims each line, and writes `gap` for a tab or a run of spaces.
pub(super) fn squeeze(text: &Text, gap: char) -> Text {
    let mut squeezed = Text::default();
    let mut pending = None;
    for (character, origin) in text.chars() {
        if character.is_whitespace() {
            pending = Some(match (pending, character) {
                (Some(('\n', first)), _) => ('\n', first),
                (_, '\n') => ('\n', origin),
                (Some((_, first)), _) => (gap, first),
                (None, '\t') => (gap, origin),
                (None, _) => (' ', origin),
            });
            continue;
        }
        if let Some((space, origin)) = pending.take().filter(|_| !squeezed.as_str().is_empty()) {
            squeezed.push(space, origin);
        }
        squeezed.push(character, origin);
    }
    squeezed
}
