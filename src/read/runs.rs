//! Joins the formatted runs of a paragraph or a cell into one string.

use super::spelling::{Raised, Spelling};
use super::symbol;
use crate::document::Position;

/// The formatting that changes what a run means.
#[derive(Debug, Clone, Default)]
pub(super) struct RunStyle {
    pub is_raised: bool,
    pub font: Option<String>,
}

/// The text gets its positions later, when it has a source line.
#[derive(Debug, Default)]
pub(super) struct Runs {
    spelling: Spelling,
    /// Neighbouring raised runs are one exponent.
    raised_run: Option<Raised>,
}

impl Runs {
    pub fn push(&mut self, text: &str, style: &RunStyle) {
        if text.is_empty() {
            return;
        }
        if !style.is_raised {
            self.end_raised_run();
        } else if self.raised_run.is_none() && !text.trim().is_empty() {
            self.raised_run = Some(self.spelling.raise(Position::default()));
        }
        for character in text.chars() {
            let drawn = style.font.as_deref().and_then(|font| symbol::in_font(font, character));
            self.spelling.push(drawn.unwrap_or(character), Position::default());
        }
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
        self.spelling.raise(Position::default())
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

    pub fn finish(mut self) -> String {
        self.end_raised_run();
        self.spelling.finish().as_str().to_owned()
    }
}
