//! Runs the stages in order, from bytes to an [`Audit`].

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::arithmetic::{self, Checks};
use crate::assessment;
use crate::audit::Audit;
use crate::bind;
use crate::document::Document;
use crate::lex::{Lexer, Vocabulary};
use crate::read::{self, Ocr, PageFilter, ReadError, ReadOptions};

/// How reports are read and understood. Start from `Options::default()` and set what you need.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// How files are read.
    pub read: ReadOptions,
    /// A lab's own header words, by the name of the quantity that they stand for.
    pub vocabulary: BTreeMap<String, Vec<String>>,
}

/// A report at the end of each stage.
pub(crate) struct Examination {
    pub document: Document,
    pub checks: Checks,
    pub audit: Audit,
}

/// Audits a report held in memory. `name` only labels the result.
///
/// This runs in the caller's process. To survive files that exhaust time or memory, as the command
/// line does, call it in a process of its own.
pub fn check_bytes(name: &str, bytes: &[u8], options: &Options) -> Audit {
    match examine(name, bytes, options) {
        Ok(examination) => examination.audit,
        Err(cause) => Audit::unreadable(name, cause.to_string()),
    }
}

pub(crate) fn examine(name: &str, bytes: &[u8], options: &Options) -> Result<Examination, ReadError> {
    let vocabulary = Vocabulary::with_custom(&options.vocabulary);
    let pass = |ocr_pages: &[u32]| {
        let document =
            read::read(bytes, &options.read, PageFilter { wants_text: bind::is_worth_reading, ocr_pages })?;
        let checks = arithmetic::check(bind::report(&document, Lexer::new(&document, &vocabulary)));
        let audit = assessment::audit(name, &document, &checks);
        Ok(Examination { document, checks, audit })
    };
    let first = pass(&[])?;
    let pages = assessment::pages_to_recognise(&first.document, &first.checks);
    if pages.is_empty() || options.read.ocr != Ocr::Auto { Ok(first) } else { pass(&pages) }
}
