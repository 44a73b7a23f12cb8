//! Refusals of files that pass a limit. Each names the flag that raises it.

use super::{Limits, ReadError};
use crate::document::{Block, Document};
use bytesize::ByteSize;

/// What counts as a page in a format that has none: far more than a printed page holds.
const LINES_PER_PAGE: u64 = 200;
const CELLS_PER_PAGE: u64 = 500;
const ELEMENTS_PER_PAGE: u64 = 2_000;
const BYTES_PER_PAGE: u64 = 5_000;

impl Limits {
    pub(super) fn check_file_size(&self, bytes: usize) -> Result<(), ReadError> {
        if bytes as u64 <= self.file_bytes {
            return Ok(());
        }
        let limit = size_in_words(self.file_bytes);
        Err(ReadError(format!("the file is larger than {limit}; raise the limit with --max-file-size")))
    }

    pub(crate) fn check_unpacked_size(&self, bytes: u64) -> Result<(), ReadError> {
        if bytes <= self.unpacked_bytes {
            return Ok(());
        }
        let limit = size_in_words(self.unpacked_bytes);
        Err(ReadError(format!(
            "the file unpacks to more than {limit}; raise the limit with --max-unpacked-size"
        )))
    }

    /// `what` is a plural, such as "tables".
    pub(super) fn check_nesting(&self, depth: usize, what: &str) -> Result<(), ReadError> {
        if depth <= self.nesting as usize {
            return Ok(());
        }
        let limit = self.nesting;
        Err(ReadError(format!(
            "{what} are nested more than {limit} deep; raise the limit with --max-nesting"
        )))
    }

    pub(super) fn check_lines(&self, lines: usize) -> Result<(), ReadError> {
        self.check_length(lines, LINES_PER_PAGE, "lines")
    }

    pub(super) fn check_cells(&self, cells: usize) -> Result<(), ReadError> {
        self.check_length(cells, CELLS_PER_PAGE, "table cells")
    }

    pub(super) fn check_elements(&self, elements: usize) -> Result<(), ReadError> {
        self.check_length(elements, ELEMENTS_PER_PAGE, "XML elements")
    }

    pub(super) fn check_text(&self, bytes: usize) -> Result<(), ReadError> {
        self.check_length(bytes, BYTES_PER_PAGE, "bytes of text")
    }

    fn check_length(&self, count: usize, per_page: u64, what: &str) -> Result<(), ReadError> {
        let pages = u64::from(self.pages);
        if count as u64 <= pages * per_page {
            return Ok(());
        }
        Err(ReadError(format!(
            "the file holds more than {} {what}, which counts as {pages} pages; raise the limit with --max-pages",
            pages * per_page
        )))
    }

    /// Refuses what would burden later stages: deep brackets, and grids of a huge area.
    pub(super) fn check_document(&self, document: &Document) -> Result<(), ReadError> {
        document.texts().try_for_each(|text| self.check_brackets(text.as_str()))?;
        let areas = document.blocks.iter().map(|block| match block {
            Block::Table(table) => table.row_count().saturating_mul(table.column_count()),
            _ => 0,
        });
        self.check_cells(areas.fold(0, usize::saturating_add))
    }

    fn check_brackets(&self, text: &str) -> Result<(), ReadError> {
        let mut depth = 0_usize;
        for byte in text.bytes() {
            match byte {
                b'(' | b'[' | b'{' => {
                    depth += 1;
                    self.check_nesting(depth, "brackets")?;
                }
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Ok(())
    }
}

/// In binary units if it is a whole number of mebibytes, or else in decimal units.
pub(crate) fn size_in_words(bytes: u64) -> String {
    let size = ByteSize(bytes).display();
    let size = if bytes.is_multiple_of(bytesize::MIB) { size.iec() } else { size.si() };
    size.to_string().replace(".0 ", " ")
}
