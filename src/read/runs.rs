//! Joins the formatted runs of a paragraph or a cell into one string.

use super::spelling::{Raised, Spelling};
use super::symbol;
use crate::document::{Position, Text};

/// The formatting that changes what a run means.
#[derive(Debug, Clone, Default)]
pub(super) struct RunStyle {
    pub is_raised: bool,
    pub is_lowered: bool,
    /// Struck-out text was withdrawn by its author, and is left out.
    pub is_struck: bool,
    pub font: Option<String>,
}

/// The text gets its positions later, when it has a source line.
#[derive(Debug, Default)]
pub(super) struct Runs {
    spelling: Spelling,
    /// Neighbouring raised runs are one exponent.
    raised_run: Option<Raised>,
    /// Whether the last run was raised, and whether it was lowered.
    level: (bool, bool),
    /// The 1-based line of the file that is being read, or 0 where the format has no lines.
    pub file_line: u32,
}

impl Runs {
    pub fn push(&mut self, text: &str, style: &RunStyle) {
        if text.is_empty() || style.is_struck {
            return;
        }
        let level = (style.is_raised, style.is_lowered);
        let changes_level = std::mem::replace(&mut self.level, level) != level;
        if !style.is_raised {
            self.end_raised_run();
        } else if self.raised_run.is_none() && !text.trim().is_empty() {
            self.raised_run = Some(self.spelling.raise(self.origin()));
        }
        // An index or an exponent must not lengthen the number beside it.
        let is_digit = |character: char| character.is_ascii_digit();
        if changes_level && text.starts_with(is_digit) && self.last().is_some_and(is_digit) {
            self.spelling.push_space(self.origin());
        }
        for character in text.chars() {
            let drawn = style.font.as_deref().and_then(|font| symbol::in_font(font, character));
            self.spelling.push(drawn.unwrap_or(character), self.origin());
        }
    }

    fn origin(&self) -> Position {
        Position { line: self.file_line, column: 0 }
    }

    pub fn push_plain(&mut self, text: &str) {
        self.push(text, &RunStyle::default());
    }

    pub fn last(&self) -> Option<char> {
        self.spelling.last()
    }

    /// Starts an equation's exponent, which may hold others.
    pub fn raise(&mut self) -> Raised {
        self.end_raised_run();
        self.spelling.raise(self.origin())
    }

    pub fn lower(&mut self, start: Raised) {
        self.end_raised_run();
        self.spelling.lower(start);
    }

    fn end_raised_run(&mut self) {
        if let Some(start) = self.raised_run.take() {
            self.spelling.lower(start);
        }
    }

    /// The origin of each character is its [`Self::file_line`].
    pub fn into_text(mut self) -> Text {
        self.end_raised_run();
        self.spelling.finish()
    }

    pub fn finish(self) -> String {
        self.into_text().as_str().to_owned()
    }
}
