//! Splits a line into the fields of a spreadsheet's text export, keeping their positions.

use super::lines::Lines;
use crate::document::{Position, Text};
use crate::read::ReadError;

/// A quoted field may run over this many lines.
const TALLEST_FIELD: usize = 40;

pub(super) struct Record {
    /// Raw, but without their quotes.
    pub fields: Vec<Text>,
    /// The line after the record.
    pub end: usize,
}

/// A place in the file.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    line: usize,
    position: Position,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn start(lines: &Lines<'a>, line: usize) -> Self {
        Self { line, position: Position { line: lines.source_index(line), column: 0 }, rest: lines.get(line) }
    }

    fn take(&mut self, bytes: usize) -> Text {
        let (taken, rest) = self.rest.split_at(bytes);
        let text = Text::from_source(self.position.line, self.position.column, taken);
        self.position.column += taken.chars().count() as u32;
        self.rest = rest;
        text
    }
}

impl Record {
    pub fn at(lines: &Lines, line: usize, delimiter: char) -> Result<Self, ReadError> {
        let mut cursor = Cursor::start(lines, line);
        let mut fields = Vec::new();
        loop {
            fields.push(match quoted(lines, cursor, delimiter) {
                Some((field, after)) => {
                    cursor = after;
                    field
                }
                None => cursor.take(cursor.rest.find(delimiter).unwrap_or(cursor.rest.len())),
            });
            lines.limits.check_cells(fields.len())?;
            if cursor.rest.is_empty() {
                return Ok(Self { fields, end: cursor.line + 1 });
            }
            cursor.take(delimiter.len_utf8());
        }
    }

    pub fn filled(&self) -> impl Iterator<Item = &Text> {
        self.fields.iter().filter(|field| !field.is_blank())
    }
}

/// A field that is quoted from end to end. Any other quotation mark is text, as in `5" whip`.
fn quoted<'a>(lines: &Lines<'a>, mut cursor: Cursor<'a>, delimiter: char) -> Option<(Text, Cursor<'a>)> {
    let opened = cursor.rest.trim_start_matches(' ').strip_prefix('"')?;
    cursor.take(cursor.rest.len() - opened.len());
    let last_line = (cursor.line + TALLEST_FIELD).min(lines.count() - 1);
    let mut field = Text::default();
    loop {
        let Some(quote) = cursor.rest.find('"') else {
            if cursor.line >= last_line {
                return None;
            }
            field.append(&cursor.take(cursor.rest.len()));
            field.push('\n', cursor.position);
            cursor = Cursor::start(lines, cursor.line + 1);
            continue;
        };
        field.append(&cursor.take(quote));
        cursor.take(1);
        if !cursor.rest.starts_with('"') {
            cursor.take(cursor.rest.len() - cursor.rest.trim_start_matches(' ').len());
            return (cursor.rest.is_empty() || cursor.rest.starts_with(delimiter)).then_some((field, cursor));
        }
        field.append(&cursor.take(1));
    }
}
