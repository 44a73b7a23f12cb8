//! The lines of a text file.

use super::inline;
use crate::document::{SourceLine, Text};
use crate::read::{Limits, ReadError};

pub(super) struct Lines<'a> {
    lines: Vec<&'a str>,
    /// Each line's index among the document's source lines, where that is not its own.
    sources: Vec<u32>,
    /// Whether Markdown, tags and LaTeX are markup. In a word processor's text they are not.
    pub has_markup: bool,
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
        Ok(Self { lines, sources: Vec::new(), has_markup: true, limits })
    }

    /// Lines of plain text, each with its index among the document's source lines.
    pub fn placed(lines: Vec<(&'a str, u32)>, limits: &'a Limits) -> Self {
        let (lines, sources) = lines.into_iter().unzip();
        Self { lines, sources, has_markup: false, limits }
    }

    pub fn source_index(&self, index: usize) -> u32 {
        self.sources.get(index).copied().unwrap_or(index as u32)
    }

    /// The text without its markup, normalised. Spaces are kept.
    pub fn plain(&self, raw: &Text) -> Result<Text, ReadError> {
        if self.has_markup { inline::plain(raw, self.limits) } else { Ok(raw.normalized()) }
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
        Text::from_source(self.source_index(index), 0, self.get(index))
    }

    /// A cell's or a heading's text: without markup, trimmed, and with single spaces.
    pub fn tidy(&self, raw: &Text) -> Result<Text, ReadError> {
        Ok(squeeze(&self.plain(&raw.trimmed())?, ' '))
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
pub(in crate::read) fn squeeze(text: &Text, gap: char) -> Text {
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
