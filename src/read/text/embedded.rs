//! An HTML `<table>` within Markdown or plain text.

use super::Found;
use super::lines::Lines;
use super::tags::Tag;
use crate::document::{Position, Text};
use crate::read::ReadError;
use crate::read::grid::Grid;
use crate::read::spelling::Placed;

/// A table whose end tag is missing ends at a blank line after a row.
pub(super) fn table_at(lines: &Lines, start: usize) -> Result<Option<Found>, ReadError> {
    if !lines.get(start).trim_start().get(..6).is_some_and(|tag| tag.eq_ignore_ascii_case("<table")) {
        return Ok(None);
    }
    let mut table = Embedded::default();
    let mut end = start;
    while end < lines.count() {
        let source: Vec<Placed> = lines.raw(end).chars().collect();
        let mut rest = &source[..];
        while let Some(&(character, origin)) = rest.first() {
            let tag = Tag::at(rest);
            let (token, after) = rest.split_at(tag.as_ref().map_or(1, |tag| tag.length));
            match tag {
                Some(tag) => table.tag(&tag, token, lines)?,
                None => table.content.push(character, origin),
            }
            rest = after;
        }
        table.content.push(' ', Position { line: lines.source_index(end), column: source.len() as u32 });
        end += 1;
        let resumes = lines.get(end + 1).trim_start().starts_with('<');
        if table.depth == 0 || (table.spans.is_none() && lines.is_blank(end) && !resumes) {
            break;
        }
    }
    table.end_cell(lines)?;
    Ok(Some(Found { end, table: Some(table.grid.finish()) }))
}

#[derive(Default)]
struct Embedded {
    grid: Grid,
    depth: usize,
    /// The open cell's row and column spans.
    spans: Option<(usize, usize)>,
    content: Text,
}

impl Embedded {
    fn tag(&mut self, tag: &Tag, source: &[Placed], lines: &Lines) -> Result<(), ReadError> {
        match tag.name.as_str() {
            "table" if tag.closes => self.depth = self.depth.saturating_sub(1),
            "table" => {
                self.depth += 1;
                lines.limits.check_nesting(self.depth, "tables")?;
            }
            "tr" | "td" | "th" if self.depth == 1 => {
                self.end_cell(lines)?;
                match (tag.name.as_str(), tag.closes) {
                    (_, true) => {}
                    ("tr", _) => self.grid.start_row(),
                    _ => self.spans = Some((tag.span("rowspan"), tag.span("colspan"))),
                }
            }
            _ => source.iter().for_each(|&(character, origin)| self.content.push(character, origin)),
        }
        Ok(())
    }

    fn end_cell(&mut self, lines: &Lines) -> Result<(), ReadError> {
        let text = lines.tidy(&std::mem::take(&mut self.content))?;
        match self.spans.take() {
            Some((rows, columns)) => self.grid.push(text, rows, columns),
            None if text.is_blank() => {}
            // A caption, or other text outside the cells, is a row of its own.
            None => {
                self.grid.start_row();
                self.grid.push(text, 1, 1);
            }
        }
        lines.limits.check_cells(self.grid.area())
    }
}
