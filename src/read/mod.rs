//! One front end per format, each turning bytes into a [`Document`]. It knows nothing of radio.

mod columns;
mod grid;
mod limits;
mod ocr;
mod options;
#[cfg(test)]
mod outline;
mod pdf;
mod spelling;
mod symbol;
mod text;

pub use options::{Limits, Ocr, PageFilter, PdfReader, ReadOptions};

use crate::document::Document;

/// Why a file could not be read at all: one line for the user, with the remedy where there is one.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub String);

/// Reads a file, whose format is told from its content.
pub fn read(bytes: &[u8], options: &ReadOptions, filter: PageFilter) -> Result<Document, ReadError> {
    let limits = &options.limits;
    limits.check_file_size(bytes.len())?;
    if bytes.starts_with(b"%PDF") {
        return pdf::read(bytes, options, filter);
    }
    let source = std::str::from_utf8(bytes).map_err(|_| ReadError("not UTF-8 text".to_owned()))?;
    let document = text::read(source, limits)?;
    limits.check_document(&document)?;
    Ok(document)
}
