//! Binds tables, forms and prose into the [model](crate::model).
//!
//! Nothing here knows a template. Arithmetic may be evidence for what a column is, but only here:
//! afterwards each number's role is final.

mod alternatives;
mod antennas;
mod builder;
mod chains;
mod columns;
pub mod corrections;
mod declarations;
mod device;
mod evidence;
mod excuse;
mod exhibit;
mod inputs;
mod paperwork;
mod places;
mod prose;
mod relevance;
mod rows;
pub mod sar;
mod sets;
mod settle;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod transmitters;
mod unevaluated;

pub use device::device;
pub use places::Places;
pub use relevance::mentions_exposure;

use crate::audit::Correction;
use crate::document::{Block, Document};
use crate::lex::Lexer;
use crate::model::Report;
use builder::Builder;
use prose::Passage;

/// Every printed figure of a document, with its meaning.
pub fn report(document: &Document, lexer: Lexer, corrections: &[Correction]) -> Report {
    let mut builder = Builder::new(document, lexer);
    builder.corrections = corrections;
    let mut passage = Passage::default();
    for block in &document.blocks {
        match block {
            Block::Heading(text) => passage.push_heading(&lexer.ticked(text)),
            Block::Paragraph(text) => passage.push(&lexer.ticked(text)),
            Block::Table(table) => table::read(table, &mut passage, &mut builder),
        }
    }
    passage.flush(&mut builder);
    corrections::add_inputs(&mut builder, document.lines.len() as u32);
    settle::roles(builder.finish())
}
