//! Worksheets saved with commas or semicolons between their cells.

use super::lines::Lines;
use super::record::Record;
use crate::document::{Block, Cell};
use crate::read::ReadError;
use crate::read::sheet::layout;
use crate::read::spelling::is_number;

/// The delimiter is told from this many lines.
const SAMPLE: usize = 2000;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    delimiter: char,
    /// The number of fields in a row of the first table.
    width: usize,
}

impl Dialect {
    /// `None` for prose, and for text whose tables are of another kind.
    pub fn of(lines: &Lines) -> Result<Option<Self>, ReadError> {
        // Semicolons first: between them, commas are decimal marks.
        Self::with(lines, ';')?.map_or_else(|| Self::with(lines, ','), |dialect| Ok(Some(dialect)))
    }

    fn with(lines: &Lines, delimiter: char) -> Result<Option<Self>, ReadError> {
        let (mut width, mut previous) = (None, None);
        let (mut delimited, mut otherwise_tabular, mut filled) = (0, 0, 0);
        let mut line = 0;
        while line < lines.count().min(SAMPLE) {
            let source = lines.get(line).trim();
            if !source.contains(delimiter) && !source.starts_with('"') {
                filled += usize::from(!source.is_empty());
                otherwise_tabular += usize::from(is_otherwise_tabular(source));
                line += 1;
                continue;
            }
            let record = Record::at(lines, line, delimiter)?;
            line = record.end;
            filled += 1;
            if record.fields.iter().any(|field| is_otherwise_tabular(field.as_str().trim()))
                && !source.contains('"')
            {
                otherwise_tabular += 1;
            } else if record.filled().count() > 0 {
                let is_data = previous == Some(record.fields.len()) && is_data(&record);
                width = width.or(is_data.then_some(record.fields.len()));
                delimited += usize::from(is_data || !is_prose(&record, delimiter));
                previous =
                    is_heading(&record).then_some(record.fields.len()).or(previous.filter(|_| is_data));
            }
        }
        let is_enough =
            |&width: &usize| delimited > otherwise_tabular && (width > 2 || delimited * 2 > filled);
        Ok(width.filter(is_enough).map(|width| Self { delimiter, width }))
    }

    pub fn blocks(self, lines: &Lines) -> Result<Vec<Block>, ReadError> {
        let mut cells = Vec::new();
        let mut line = usize::from(lines.get(0).starts_with("sep="));
        let mut row = 0;
        while line < lines.count() {
            let mut record = Record::at(lines, line, self.delimiter)?;
            let is_whole = record.end == line + 1
                && !lines.get(line).contains('"')
                && record.filled().count() == record.fields.len();
            if is_whole
                && is_prose(&record, self.delimiter)
                && (record.fields.len() != self.width || is_sentence(&record))
                && !is_data(&record)
            {
                record.fields = vec![lines.raw(line)];
            }
            for (column, field) in record.fields.iter().enumerate().filter(|(_, field)| !field.is_blank()) {
                cells.push(Cell::new(lines.tidy(field)?, row, column));
            }
            lines.limits.check_cells(cells.len())?;
            (line, row) = (record.end, row + 1);
        }
        cells.retain(|cell| !cell.text.is_blank());
        layout::blocks(&cells, lines.limits)
    }
}

fn is_otherwise_tabular(text: &str) -> bool {
    text.contains(['\t', '|']) || text.contains("   ") || text.contains("<td")
}

/// A row with words, none of which could be half of `Gain 2,5 dBi`.
fn is_heading(record: &Record) -> bool {
    record.fields.len() > 1
        && record.filled().any(|field| field.as_str().contains(char::is_alphabetic))
        && !splits_a_number(record)
        && !is_sentence(record)
}

fn is_data(record: &Record) -> bool {
    let numbers = record.filled().filter(|field| is_number(field.normalized().as_str().trim())).count();
    let is_spaced = record.filled().skip(1).any(|field| field.as_str().starts_with(' '));
    match record.fields.len() {
        2 => numbers >= 1 && !is_spaced && !splits_a_number(record),
        fields if is_spaced => numbers >= 2 && numbers * 3 >= fields && !is_sentence(record),
        _ => {
            numbers >= 1
                && record.filled().count() >= 2
                && !((numbers == 1 || has_spaced_numbers(record)) && splits_a_number(record))
        }
    }
}

fn splits_a_number(record: &Record) -> bool {
    record.fields.windows(2).any(|pair| {
        let (left, right) = (pair[0].as_str(), pair[1].as_str());
        let last_word = left.rsplit(' ').next().filter(|_| left.contains(' ')).unwrap_or_default();
        last_word.parse::<i32>().is_ok() && right.starts_with(|digit: char| digit.is_ascii_digit())
    })
}

fn is_sentence(record: &Record) -> bool {
    let is_clause = |field: &str| {
        field.starts_with(' ') && (field.ends_with('.') || field.split_whitespace().count() > 7)
    };
    record.fields.iter().any(|field| is_clause(field.as_str()))
}

/// Punctuation has a space after it, and a decimal comma has digits around it.
fn is_prose(record: &Record, delimiter: char) -> bool {
    record.fields.iter().skip(1).any(|field| field.as_str().starts_with(' '))
        || (delimiter == ',' && splits_a_number(record))
}

/// The `6 -22` between the decimal commas of `10,6 -22,0`.
fn has_spaced_numbers(record: &Record) -> bool {
    record.fields.iter().any(|field| {
        let words: Vec<_> = field.as_str().split(' ').collect();
        words.len() > 1 && words.iter().all(|word| word.parse::<i32>().is_ok())
    })
}
