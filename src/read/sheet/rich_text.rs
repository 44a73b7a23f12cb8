//! A cell's text, whose runs take the cell's font unless they have their own.

use crate::read::runs::{RunStyle, Runs};

#[derive(Default)]
pub(super) struct RichText(pub Vec<(String, Option<RunStyle>)>);

impl RichText {
    pub fn plain(text: String) -> Self {
        Self(vec![(text, None)])
    }

    pub fn shown(&self, cell_font: &RunStyle) -> String {
        // A whole cell is no exponent, since it has no base.
        let is_raised = cell_font.is_raised && self.0.len() > 1;
        let cell_font = RunStyle { is_raised, ..cell_font.clone() };
        let mut runs = Runs::default();
        self.0.iter().for_each(|(text, font)| runs.push(text, font.as_ref().unwrap_or(&cell_font)));
        runs.finish().trim().to_owned()
    }
}
