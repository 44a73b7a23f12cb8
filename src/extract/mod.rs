//! Turns a [`Document`] into a [`Report`]: numbers with a role, a scope and a span.
//!
//! Tables, labelled lines, sentences and equations all yield the same facts. Nothing here knows a
//! template, and nothing is recomputed.

mod builder;
pub mod equation;
mod prose;
mod quoted;
mod radio;
mod relevance;
mod report;
mod roles;
pub mod scan;
mod statements;
pub mod table;
pub mod tick_boxes;
pub mod vocabulary;

pub use quoted::{QuotedCell, QuotedGrid, QuotedLevels, QuotedRow};
pub use radio::{Edge, Radio};
pub use relevance::{is_worth_reading, mentions_exposure};
pub use report::{Fact, FactId, Layout, Reading, Report, Role, Tie};
pub use roles::is_customary_distance;
pub use statements::{Mention, Topic};
pub use vocabulary::{Cue, Vocabulary};

use crate::document::{Block, Document};
use builder::Builder;
use prose::Passage;

pub fn extract(document: &Document, vocabulary: &Vocabulary) -> Report {
    let mut builder = Builder::new(document, vocabulary);
    let mut passage = Passage::default();
    for block in &document.blocks {
        match block {
            Block::Heading(text) => passage.push_heading(&builder.ticked(text)),
            Block::Paragraph(text) => passage.push(&builder.ticked(text)),
            Block::Table(table) => table::read(table, &mut passage, &mut builder),
        }
    }
    passage.flush(&mut builder);
    builder.finish()
}

/// Compiles the matchers ahead of their first use, which another thread can do while a file is being read.
pub fn warm_up() {
    mentions_exposure("");
    Vocabulary::with_custom(&Default::default());
    statements::warm_up();
}
