//! A document's blocks as a string that tests can compare.

use super::{PageFilter, ReadError, ReadOptions};
use crate::document::{Block, Document, Table};

pub(super) fn read(bytes: impl AsRef<[u8]>) -> Result<Document, ReadError> {
    super::read(bytes.as_ref(), &ReadOptions::default(), PageFilter::EVERY_PAGE)
}

/// Reads a file and outlines it.
#[track_caller]
pub(super) fn of(bytes: impl AsRef<[u8]>) -> String {
    outline(&read(bytes).unwrap())
}

/// One line per heading, paragraph and table row. A line break within one is `⏎`, a tab is `→`,
/// and a merged cell ends in `{rows×columns}`.
pub(super) fn outline(document: &Document) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("# {}", visible(text.as_str())),
        Block::Paragraph(text) => visible(text.as_str()),
        Block::Table(table) => rows(table),
    };
    document.blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn visible(text: &str) -> String {
    text.replace('\n', "⏎").replace('\t', "→")
}

fn rows(table: &Table) -> String {
    let mut rows = vec![vec![String::new(); table.column_count()]; table.row_count()];
    for cell in &table.cells {
        let place = &mut rows[cell.row][cell.column];
        *place += &visible(cell.text.as_str());
        if (cell.row_span, cell.column_span) != (1, 1) {
            *place += &format!("{{{}×{}}}", cell.row_span, cell.column_span);
        }
    }
    rows.iter().map(|row| format!("|{}|", row.join("|"))).collect::<Vec<_>>().join("\n")
}
