//! Runs the stages in order, from bytes to an [`Audit`].

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::audit::{Audit, Status};
use crate::document::Document;
use crate::read::{self, PageFilter, ReadError, ReadOptions};

/// How reports are read and understood. Start from `Options::default()` and set what you need.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// How files are read.
    pub read: ReadOptions,
    /// A lab's own header words, by the name of the quantity that they stand for.
    pub vocabulary: BTreeMap<String, Vec<String>>,
}

/// Audits a report held in memory. `name` only labels the result.
pub fn check_bytes(name: &str, bytes: &[u8], options: &Options) -> Audit {
    match examine(name, bytes, options) {
        Ok((_, audit)) => audit,
        Err(cause) => Audit::unreadable(name, cause.to_string()),
    }
}

/// Audits a report and keeps the document, for outputs that show it.
pub(crate) fn examine(name: &str, bytes: &[u8], options: &Options) -> Result<(Document, Audit), ReadError> {
    let document = read::read(bytes, &options.read, PageFilter::EVERY_PAGE)?;
    Ok((document, Audit { path: name.to_owned(), status: Status::OutOfScope, ..Audit::default() }))
}
