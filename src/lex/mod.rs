//! The tokens of a report and its one vocabulary. Nothing here knows a layout.

pub mod amounts;
pub mod aperture;
pub mod dates;
pub mod equation;
pub mod identifiers;
mod noted_units;
pub mod paperwork;
pub mod pattern;
mod phrases;
mod radio;
pub mod readings;
mod role;
pub mod sar;
pub mod sentences;
pub mod statements;
#[cfg(test)]
mod tests;
pub mod tick_boxes;
pub mod vocabulary;
pub mod words;

pub use amounts::Found;
pub use radio::{Edge, Radio};
pub use readings::is_customary_distance;
pub use role::{Reading, Role};
pub use statements::{BodyPosition, Mention, Statements, Topic};
pub use vocabulary::{Cue, Cues, Vocabulary};

use crate::document::{Document, Text};
use crate::quantity::DecimalMark;

/// Reads tokens in the way that one document writes them.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub vocabulary: &'a Vocabulary,
    pub mark: DecimalMark,
    pub is_about_dish: bool,
    pub noted_units: noted_units::NotedUnits,
    /// Without a ticked box anywhere, an empty box is only a bullet.
    has_tick_boxes: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(document: &Document, vocabulary: &'a Vocabulary) -> Self {
        let lines = || document.texts().flat_map(|text| text.as_str().lines());
        Self {
            vocabulary,
            mark: amounts::decimal_mark(lines()),
            is_about_dish: aperture::is_analysed(document.texts().map(Text::as_str)),
            noted_units: noted_units::NotedUnits::of(document.texts().map(Text::as_str)),
            has_tick_boxes: lines().any(|line| !line.is_ascii() && line.contains(tick_boxes::TICKED)),
        }
    }

    /// The text without the options that a form leaves unticked.
    pub fn ticked(&self, text: &Text) -> Text {
        if self.has_tick_boxes { tick_boxes::without_unticked(text) } else { text.clone() }
    }

    pub fn amounts(&self, text: &str) -> Vec<Found> {
        amounts::amounts(text, self.mark)
    }
}
