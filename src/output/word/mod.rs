//! Word files: the letter, and a report with comments and tracked changes.

mod fixes;
pub(crate) mod letter;
pub(crate) mod marked;
mod runs;

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipArchive, ZipWriter};

use super::wording::printable;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const NAMESPACE: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/package/2006/relationships";
const RELATIONSHIP_KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CONTENT_KINDS: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";

/// Text as XML can hold it.
fn escaped(text: &str) -> String {
    quick_xml::escape::escape(printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}

/// A zip archive of these parts, and of those in `original` that they do not replace.
fn package(original: Option<&[u8]>, parts: &[(&str, String)]) -> Result<Vec<u8>, String> {
    let write = || {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        // A fixed time makes the same input give the same file.
        let options = SimpleFileOptions::default().last_modified_time(DateTime::default());
        for (name, content) in parts {
            archive.start_file(*name, options)?;
            archive.write_all(content.as_bytes())?;
        }
        if let Some(original) = original {
            let mut original = ZipArchive::new(Cursor::new(original))?;
            for index in 0..original.len() {
                let file = original.by_index_raw(index)?;
                let name = String::from_utf8_lossy(file.name_raw()).replace('\\', "/");
                if parts.iter().all(|(replaced, _)| !replaced.eq_ignore_ascii_case(&name)) {
                    archive.raw_copy_file(file)?;
                }
            }
        }
        archive.finish()
    };
    write().map(Cursor::into_inner).map_err(|error| format!("the Word file could not be written: {error}"))
}
