//! One front end per format, each turning bytes into a [`Document`]. It knows nothing of radio.

mod options;
mod pdf;

pub use options::{Limits, Ocr, PageFilter, PdfReader, ReadOptions};

use crate::document::{Block, Document, SourceLine};

/// Why a file could not be read at all: one line for the user, with the remedy where there is one.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub String);

/// Reads a file, whose format is told from its content.
pub fn read(bytes: &[u8], options: &ReadOptions, filter: PageFilter) -> Result<Document, ReadError> {
    if bytes.starts_with(b"%PDF") {
        return pdf::read(bytes, options, filter);
    }
    let source = std::str::from_utf8(bytes).map_err(|_| ReadError("not UTF-8 text".to_owned()))?;
    let mut document = Document { format: "text", ..Document::default() };
    for (number, line) in (1..).zip(source.lines()) {
        let text = document.push_line(SourceLine { number, text: line.to_owned(), ..SourceLine::default() });
        document.blocks.push(Block::Paragraph(text));
    }
    Ok(document)
}
