//! Takes numbers and dates out of a document, with their places.

use super::Bound;
use crate::audit::Location;
use crate::document::{Document, Table, Text};
use crate::lex::sar::{Day, Glossary, Term, Token, notes, numerals};
use crate::model::Stated;
use crate::model::sar::{Entry, Level};
use crate::quantity::{DecimalMark, Unit};
use crate::tables::sar::Column;

/// A table with more columns than this is no form of labels and values.
pub const FORM_COLUMNS: usize = 4;

/// No device that is held to the body has a kilowatt. In mW.
const HIGHEST_POWER: f64 = 1e6;

pub struct Source<'a> {
    pub document: &'a Document,
    pub mark: DecimalMark,
    pub glossary: Glossary,
}

impl<'a> Source<'a> {
    pub fn new(document: &'a Document, mark: DecimalMark) -> Self {
        Self { document, mark, glossary: Glossary::default() }
    }

    pub fn entry(&self, text: &Text, token: &Token) -> Entry {
        let location = Location::of(text.span(token.bytes.clone()), self.document);
        Stated::at(token.numeral, &text.as_str()[token.bytes.clone()], location)
    }

    pub fn entry_at(&self, text: &Text, start: usize) -> Option<Entry> {
        Some(self.entry(text, &Token::at(text.as_str(), start, self.mark)?))
    }

    pub fn cell(&self, text: &Text) -> Option<Entry> {
        Some(self.entry(text, &Token::of_cell(text.as_str(), self.mark)?))
    }

    /// A power with its unit after it.
    pub fn level_at(&self, text: &Text, start: usize) -> Option<Level> {
        let token = Token::at(text.as_str(), start, self.mark)?;
        Some(Level { unit: power_unit(&text.as_str()[token.bytes.end..])?, entry: self.entry(text, &token) })
    }

    pub fn day(&self, text: &Text) -> Option<Stated<Day>> {
        let (day, bytes) = Day::find(text.as_str())?;
        Some(Stated::at(day, &text.as_str()[bytes.clone()], Location::of(text.span(bytes), self.document)))
    }

    /// The number after a `±`, or that before a `%`.
    pub fn tolerance(&self, text: &str) -> Option<f64> {
        let is_tolerance = |token: &&Token| {
            text[..token.bytes.start].trim_end().ends_with(['±', '-', '<', '≤'])
                && text[token.bytes.end..].trim_start().starts_with('%')
        };
        numerals(text, self.mark).iter().find(is_tolerance).map(|token| token.numeral.value)
    }
}

fn power_unit(after: &str) -> Option<Unit> {
    let word: String = after.trim_start().chars().take_while(char::is_ascii_alphabetic).collect();
    let units = [("dbm", Unit::Dbm), ("mw", Unit::Milliwatt), ("w", Unit::Watt)];
    units.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).map(|(_, unit)| unit)
}

/// The words of a text that may be serial numbers, in lower case and without a leading `SN`.
pub fn serials(text: &str) -> Vec<String> {
    let lower = text.to_ascii_lowercase();
    notes::SERIAL.find_iter(&lower).map(|word| word.as_str().trim_start_matches("sn").to_owned()).collect()
}

/// Each row with tabs between its cells.
pub fn table_lines(table: &Table) -> impl Iterator<Item = Text> + '_ {
    table.cells.chunk_by(|a, b| a.row == b.row).map(|cells| {
        let mut line = Text::default();
        cells.iter().for_each(|cell| line.join("\t", &cell.text));
        line
    })
}

impl Bound<'_> {
    pub fn entry(&self, row: usize, column: &Column) -> Option<Entry> {
        self.source.cell(self.part.text(row, column))
    }

    pub fn value(&self, row: usize, column: &Column) -> Option<f64> {
        Some(Token::of_cell(self.part.text(row, column).as_str(), self.source.mark)?.numeral.value)
    }

    /// A cell on one line.
    pub fn words(&self, row: usize, column: &Column) -> String {
        self.part.text(row, column).as_str().replace('\n', " ")
    }

    /// In the unit of the cell or of the heading, or else in `usual`.
    pub fn level(&self, row: usize, column: &Column, usual: Unit) -> Option<Level> {
        let text = self.part.text(row, column);
        let token = Token::of_cell(text.as_str(), self.source.mark)?;
        let headed = column.first(&[Term::Dbm, Term::Milliwatt, Term::Watt]).map(|term| match term {
            Term::Dbm => Unit::Dbm,
            Term::Milliwatt => Unit::Milliwatt,
            _ => Unit::Watt,
        });
        let unit = power_unit(&text.as_str()[token.bytes.end..]).or(headed).unwrap_or(usual);
        let level = Level { entry: self.source.entry(text, &token), unit };
        (level.range().low > 0.0 && level.range().high < HIGHEST_POWER).then_some(level)
    }

    pub fn day(&self, row: usize) -> Option<Stated<Day>> {
        self.part.about(Term::Date).find_map(|column| self.source.day(self.part.text(row, column)))
    }
}
