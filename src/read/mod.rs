//! One front end per format, each turning bytes into a [`Document`]. It knows nothing of radio.

mod columns;
mod detect;
mod docx;
mod encoding;
mod encryption;
mod flow;
mod grid;
mod html;
mod limits;
mod objects;
#[cfg_attr(not(feature = "drawing"), path = "no_ocr.rs")]
mod ocr;
mod office;
mod options;
mod package;
mod pdf;
mod runs;
mod sheet;
mod spelling;
mod symbol;
#[cfg(any(test, fuzzing))]
pub(crate) mod testing;
mod text;
mod word_parts;
mod xml;
mod zip_names;

pub(crate) use limits::size_in_words;
pub use options::{Limits, Ocr, PdfReader, ReadOptions};
pub(crate) use pdf::{decrypted as decrypted_pdf, guarded, open as open_pdf};
pub(crate) use word_parts::{WordParts, word_parts};
pub(crate) use zip_names::file_names;

use self::detect::Container;
use crate::document::Document;

/// Why a file could not be read at all: one line for the user, with the remedy where there is one.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub String);

impl ReadError {
    fn damaged(cause: &str) -> Self {
        Self(format!("the file is damaged or cut short: {cause}; get a new copy"))
    }
}

/// Reads a file, whose format is told from its content. Under [`Ocr::Auto`], the pictures on the 1-based `ocr_pages` are recognised.
pub fn read(bytes: &[u8], options: &ReadOptions, ocr_pages: &[u32]) -> Result<Document, ReadError> {
    let limits = &options.limits;
    limits.check_file_size(bytes.len())?;
    let document = match detect::container(bytes)? {
        Container::Pdf => return pdf::read(bytes, options, ocr_pages),
        Container::Zip => office::read_zip(bytes, limits)?,
        Container::Compound => office::read_compound(bytes, limits)?,
        Container::None => read_text(bytes, limits)?,
    };
    if document.blocks.is_empty() {
        return Err(ReadError(match document.defects.first() {
            Some(defect) => format!("the file holds no text: {}", defect.message),
            None if bytes.is_empty() => "the file is empty".to_owned(),
            None => "the file holds no text".to_owned(),
        }));
    }
    limits.check_document(&document)?;
    Ok(document)
}

fn read_text(bytes: &[u8], limits: &Limits) -> Result<Document, ReadError> {
    let decoded = encoding::decode(bytes)?;
    // DOS ends a text with Ctrl-Z, and an interrupted copy with zeros.
    let source = decoded.text.trim_end_matches(['\0', '\u{1a}']);
    let mut document =
        if detect::is_html(source)? { html::read(source, limits)? } else { text::read(source, limits)? };
    document.defects.extend(decoded.defect);
    Ok(document)
}

#[cfg(test)]
mod tests;
