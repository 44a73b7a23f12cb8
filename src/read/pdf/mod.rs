//! PDF: a library says what is drawn on each page, and geometry makes lines and tables of it.
//!
//! A [`PageSource`] fills a page's `content`, `layout` finds its lines and tables, and `flow`
//! makes the document's blocks of all pages.

mod collector;
pub(super) mod content;
mod damage;
mod extract_source;

mod flow;
pub(super) mod geometry;
mod hayro_source;
pub(super) mod layout;
mod pages;
mod password;
mod pictures;
mod shapes;
mod streams;
mod symbols;
#[cfg(test)]
pub(super) mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use self::extract_source::ExtractSource;
use self::hayro_source::HayroSource;
pub(crate) use self::password::decrypted;
use super::{PdfReader, ReadError, ReadOptions};
use crate::document::Document;

pub(super) fn read(bytes: &[u8], options: &ReadOptions, ocr_pages: &[u32]) -> Result<Document, ReadError> {
    options.limits.check_file_size(bytes.len())?;
    // hayro also renders pages for OCR, whichever reader supplies the glyphs.
    let pdf = guarded(|| open(bytes, options)).unwrap_or_else(|| Err(unopenable()));
    let first = || {
        let pdf = pdf.as_ref().map_err(Clone::clone)?;
        pages::read(&mut HayroSource::new(pdf, options.limits), Some(pdf), options, ocr_pages)
    };
    let second = || {
        let mut source = guarded(|| ExtractSource::open(bytes, options)).ok_or_else(unopenable)??;
        pages::read(&mut source, pdf.as_ref().ok(), options, ocr_pages)
    };
    let mut document = match options.pdf_reader {
        PdfReader::Hayro => first()?,
        PdfReader::PdfExtract => second()?,
        PdfReader::Auto => match first() {
            Ok(document) if !document.lines.is_empty() || is_scan(&document) => document,
            Err(refusal) if refusal != unopenable() => return Err(refusal),
            textless => second().ok().filter(|document| !document.lines.is_empty()).map_or(textless, Ok)?,
        },
    };
    document.defects.splice(0..0, damage::structural_defect(bytes));
    Ok(document)
}

pub(crate) fn open(bytes: &[u8], options: &ReadOptions) -> Result<Pdf, ReadError> {
    let data = std::sync::Arc::new(bytes.to_vec());
    let with = |password: &str| Pdf::new_with_password(data.clone(), password);
    // One password serves a whole batch, in which other files need none.
    let opened = match (with(""), &options.password) {
        (Err(LoadPdfError::Decryption(_)), Some(password)) => with(password).or_else(|refusal| {
            let mut clear = Vec::new();
            decrypted(bytes, password).and_then(|mut file| file.save_to(&mut clear).ok()).ok_or(refusal)?;
            Pdf::new(clear)
        }),
        (opened, _) => opened,
    };
    opened.map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => locked(options),
        LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm) => ReadError(
            "the PDF is encrypted in a way that is not supported; save a copy without security".to_owned(),
        ),
        _ => unopenable(),
    })
}

fn is_scan(document: &Document) -> bool {
    document.defects.is_empty() && document.pages.iter().any(|page| !page.unread_pictures.is_empty())
}

fn locked(options: &ReadOptions) -> ReadError {
    ReadError(match options.password {
        Some(_) => "the password given with --password does not open this PDF".to_owned(),
        None => "the PDF needs a password; give it with --password".to_owned(),
    })
}

fn unopenable() -> ReadError {
    ReadError(format!("the PDF is too damaged to open; {}", damage::REMEDY))
}

/// `None` if a library panics.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
