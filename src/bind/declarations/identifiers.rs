//! The identifiers that a document gives.

use crate::audit::Location;
use crate::document::{Document, Text};
use crate::lex::identifiers;
use crate::model::{Figure, Identifier};

/// Each once, in reading order.
pub fn read(document: &Document) -> Vec<Identifier> {
    let mut blocks = Text::default();
    document.texts().for_each(|part| blocks.join("\n", part));
    // Running headers are in no block, and a form's label and value may be in different ones.
    let lines =
        (0..).zip(&document.lines).map(|(index, line)| Text::from_source(index, 0, &line.text).normalized());
    let mut found = indexmap::IndexMap::new();
    for text in lines.chain([blocks]) {
        for identifiers::Token { scheme, bytes, is_contained } in identifiers::find(text.as_str()) {
            let id = &text.as_str()[bytes.clone()];
            if !identifiers::SPECIMEN.is_match(id) {
                found.entry(id.to_owned()).or_insert_with(|| Identifier {
                    scheme,
                    figure: Figure::of_word(id, Location::of(text.span(bytes), document)),
                    is_contained,
                });
            }
        }
    }
    let mut found: Vec<_> = found.into_values().collect();
    found.sort_by(|a, b| a.figure.location.order().cmp(&b.figure.location.order()));
    found
}
