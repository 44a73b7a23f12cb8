//! Plain text, Markdown and CSV, with tables of any common kind.

mod csv;
mod embedded;
mod emphasis;
mod inline;
mod latex;
mod lines;
mod pipes;
mod prose;
mod record;
mod tabs;
mod tags;

use self::csv::Dialect;
pub(super) use self::inline::typeset;
use self::lines::Lines;
pub(super) use self::lines::squeeze;
use super::flow::next_line;
use super::{Limits, ReadError};
use crate::document::{Block, Document, Table, Text};

/// A run of lines that one kind of table reader has looked at.
struct Found {
    /// The line after the run.
    end: usize,
    /// `None` if the run is not a table after all.
    table: Option<Table>,
}

type TableReader = fn(&Lines, usize) -> Result<Option<Found>, ReadError>;

const TABLE_READERS: [TableReader; 3] = [embedded::table_at, tabs::table_at, pipes::table_at];

pub(super) fn read(source: &str, limits: &Limits) -> Result<Document, ReadError> {
    let lines = Lines::new(source, limits)?;
    let (format, blocks) = match Dialect::of(&lines)? {
        Some(dialect) => ("csv", dialect.blocks(&lines)?),
        None => ("text", blocks(&lines)?),
    };
    Ok(Document { format, lines: lines.source_lines(), blocks, ..Document::default() })
}

/// Adds a word processor's paragraphs, and finds the tables that were typed with tabs or spaces.
pub(super) fn push_paragraphs(
    paragraphs: &[Text],
    document: &mut Document,
    limits: &Limits,
) -> Result<(), ReadError> {
    let has_gap = |line: &str| line.trim().contains('\t') || line.trim().contains("  ");
    let mut placed: Vec<(&str, u32)> = Vec::new();
    for text in paragraphs {
        let paragraph = text.as_str();
        let are_rows = has_gap(paragraph) && placed.last().is_some_and(|(above, _)| has_gap(above));
        if !are_rows && !paragraph.trim_start().starts_with('=') {
            placed.push(("", document.lines.len() as u32));
        }
        let mut start = 0;
        for line in paragraph.split_terminator('\n') {
            placed.push((line, document.lines.len() as u32));
            document.lines.push(next_line(document, &text.slice(start..start + line.len())));
            start += line.len() + 1;
        }
    }
    document.blocks.extend(blocks(&Lines::placed(placed, limits))?);
    Ok(())
}

fn blocks(lines: &Lines) -> Result<Vec<Block>, ReadError> {
    let mut blocks = Vec::new();
    let (mut prose_start, mut index) = (0, 0);
    // No reader looks twice at a run that it turned down.
    let mut resume_at = [0; TABLE_READERS.len()];
    'lines: while index < lines.count() {
        for (table_at, resume_at) in TABLE_READERS.iter().zip(&mut resume_at) {
            if index < *resume_at {
                continue;
            }
            let Some(Found { end, table }) = table_at(lines, index)? else { continue };
            *resume_at = end;
            if let Some(table) = table {
                prose::read(lines, prose_start..index, &mut blocks)?;
                blocks.extend((!table.cells.is_empty()).then_some(Block::Table(table)));
                (prose_start, index) = (end, end);
                continue 'lines;
            }
        }
        index += 1;
    }
    prose::read(lines, prose_start..lines.count(), &mut blocks)?;
    Ok(blocks)
}

#[cfg(test)]
mod tests;
