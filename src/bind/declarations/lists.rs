//! The entries of a general description or a specification table: a label, then one value per radio.
//!
//! In prose a number has the label just before it. Here one label governs a whole list, which
//! may run over several lines or match a list of frequencies above it.

use std::ops::Range;

use crate::document::{Block, Document, Span, Text};
use crate::lex::words::{self, Words};
use crate::lex::{Found, Lexer, Radio, amounts};
use crate::model::{Figure, RadioProfile};
use crate::quantity::{Dimension, Interval, Unit};
use crate::standards::bands::Technology;
use crate::tables::Grid;

/// Longer text is a sentence.
const LABEL_BYTES: usize = 64;
/// The words before a value on a further line, such as `802.11n (HT40):`.
const LEAD_BYTES: usize = 44;
/// The name of a mode that is no radio's, such as `8DPSK 3M:`.
const MODE_BYTES: usize = 16;
/// A cell as short as this is a unit or a dash, and no further label.
const UNIT_BYTES: usize = 4;
/// In MHz. Beside a radio's name, these are no frequencies.
const CHANNEL_WIDTHS: [f64; 15] =
    [0.125, 0.25, 0.5, 1.0, 1.4, 2.0, 3.0, 5.0, 10.0, 15.0, 20.0, 40.0, 80.0, 160.0, 320.0];
/// How many rows the name of a radio heads.
const HEADING_REACH: usize = 6;
/// How many rows a list of frequencies heads.
const FREQUENCY_REACH: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Frequency,
    Gain,
    Power,
}

pub struct Entry {
    pub quantity: Quantity,
    pub label: String,
    /// The words that stand with this value alone.
    pub remark: String,
    pub figure: Figure,
    pub span: Span,
    pub profile: RadioProfile,
    /// How many values its line has.
    pub siblings: usize,
}

impl Quantity {
    fn named_by(label: &str) -> Option<Self> {
        let words =
            (label.len() <= LABEL_BYTES && label.contains(char::is_alphabetic)).then(|| Words::of(label))?;
        let rules = [
            (Self::Power, words.has(words::POWER) || words.has(words::TUNE_UP)),
            (Self::Gain, words.has(words::GAIN)),
            (Self::Power, words.starts_with("power") || words.has(&["field strength"])),
            (Self::Frequency, words.has(words::FREQUENCY) && !words.has(words::NOT_OPERATING)),
        ];
        rules.into_iter().find(|(_, holds)| *holds).map(|(quantity, _)| quantity)
    }

    fn takes(self, unit: Unit) -> bool {
        match self {
            Self::Frequency => unit.dimension() == Dimension::Frequency && unit != Unit::Hertz,
            Self::Gain => matches!(unit, Unit::Dbi | Unit::Dbd | Unit::Db),
            Self::Power => unit.dimension() == Dimension::Power || unit == Unit::DbMicrovoltPerMetre,
        }
    }
}

struct Reader<'a> {
    document: &'a Document,
    lexer: Lexer<'a>,
    entries: Vec<Entry>,
    row: usize,
    above: Above,
}

/// What the rows above say of those below.
#[derive(Default)]
struct Above {
    /// The label that a line without one of its own continues.
    open: Option<(Quantity, String)>,
    /// The last row that was a list of frequencies or radios, and its number.
    columns: (Vec<RadioProfile>, usize),
    /// The last heading of gains without a value beside it, and its row's number.
    gain_heading: Option<(String, usize)>,
    /// The technology of the last line that named one and nothing else, and its number.
    heading: (Option<Technology>, usize),
}

pub fn read(document: &Document, lexer: Lexer) -> Vec<Entry> {
    let mut reader = Reader { document, lexer, entries: Vec::new(), row: 0, above: Above::default() };
    for block in &document.blocks {
        match block {
            Block::Heading(text) | Block::Paragraph(text) => reader.read_lines(&lexer.ticked(text)),
            Block::Table(table) => {
                let grid = Grid::of(table, |text| lexer.ticked(text));
                let received = receiving_columns(&grid);
                for row in 0..grid.rows.len() {
                    let cells = grid.cells_in(row).filter(|(column, _)| !received.contains(column));
                    match &cells.map(|(_, text)| text.clone()).collect::<Vec<_>>()[..] {
                        [only] => reader.read_lines(only),
                        cells => reader.read_row(cells),
                    }
                }
                (reader.above.open, reader.above.gain_heading) = (None, None);
            }
        }
    }
    reader.entries
}

/// The columns headed `RX`, beside one headed `TX`.
fn receiving_columns(grid: &Grid) -> Vec<usize> {
    let headings: Vec<_> = (0..grid.width)
        .filter(|_| !grid.rows.is_empty())
        .map(|column| (column, Words::of(grid.text(0, column).as_str())))
        .collect();
    let has_sending = headings.iter().skip(1).any(|(_, words)| words.has(words::SENDING));
    let receiving = headings.iter().filter(|(_, words)| has_sending && super::bands::is_for_receiving(words));
    receiving.map(|(column, _)| *column).collect()
}

fn joined(cells: &[Text]) -> Text {
    cells.iter().fold(Text::default(), |mut line, cell| {
        line.join("\t", cell);
        line
    })
}

impl Reader<'_> {
    /// A line's label ends at a colon, a wide gap or the first amount.
    fn read_lines(&mut self, text: &Text) {
        for mut cells in text.split('\n').iter().map(|line| line.split('\t')) {
            let Some(first) = cells.first().cloned() else { continue };
            let (source, is_alone) = (first.as_str(), cells.len() == 1);
            let amount =
                || self.lexer.amounts(source).iter().map(|found| found.bytes.start).find(|at| *at > 0);
            let amount = || amount().filter(|_| is_alone && !source.starts_with(char::is_lowercase));
            if let Some(end) = source.find(':').map(|colon| colon + 1).or_else(amount) {
                let parts = [first.slice(0..end), first.slice(end..source.len())];
                cells.splice(0..1, parts.into_iter().filter(|part| !part.is_blank()));
            }
            self.read_row(&cells);
        }
    }

    fn first_with_unit(&self, text: &Text) -> Option<Found> {
        let may_have_unit = text.as_str().contains(|c: char| c.is_alphabetic() || c == '%');
        may_have_unit
            .then(|| self.lexer.amounts(text.as_str()))?
            .into_iter()
            .find(|found| found.amount.unit.is_some())
    }

    fn read_row(&mut self, cells: &[Text]) {
        self.row += 1;
        if self.read_listed_gain(cells) {
            return;
        }
        let has_digit = |cell: &Text| cell.as_str().contains(|c: char| c.is_ascii_digit());
        let named = |cell: &Text| {
            Quantity::named_by(cell.as_str())
                .filter(|_| !cell.as_str().starts_with(char::is_lowercase) || cells.len() > 1)
        };
        let labels: Vec<_> = (cells.iter().enumerate())
            .filter_map(|(index, cell)| Some((index, named(cell)?)))
            .filter(|(index, _)| *index == 0 || self.first_with_unit(&cells[*index]).is_none())
            .collect();
        if labels.is_empty() {
            return self.read_further_row(cells);
        }
        for (nth, &(index, quantity)) in labels.iter().enumerate() {
            let rest = &cells[index + 1..labels.get(nth + 1).map_or(cells.len(), |(next, _)| *next)];
            // A form may have a second label and value on the same row.
            let first = rest.iter().position(has_digit).unwrap_or(0);
            let is_own = |cell: &&Text| {
                has_digit(cell)
                    || Radio::read(cell.as_str()) != Radio::default()
                    || cell.as_str().len() <= UNIT_BYTES
            };
            let own = first + rest[first..].iter().take_while(is_own).count();
            let label = joined(&cells[if nth == 0 { index.saturating_sub(1) } else { index }..=index]);
            let count = self.read_values(quantity, label.as_str(), &joined(&rest[..own]));
            if count == 0 && quantity == Quantity::Gain {
                self.above.gain_heading = Some((cells[index].as_str().to_owned(), self.row));
            }
            // A row of headings has its values below it, and is read as a table.
            self.above.open = (count > 0 || cells.len() == 1).then(|| (quantity, label.as_str().to_owned()));
        }
    }

    /// A list of radios and bare gains may hang under a heading within a form.
    fn read_listed_gain(&mut self, cells: &[Text]) -> bool {
        let (Some((label, row)), [name, gain] | [_, name, gain]) = (self.above.gain_heading.clone(), cells)
        else {
            return false;
        };
        let radio = Radio::read(name.as_str());
        // The form may go on with a radio's class or category.
        let names_band = radio.band.is_some() || radio.cellular_band.is_some();
        let is_listed = row + 1 == self.row
            && radio != Radio::default()
            && (names_band || gain.as_str().contains(['.', ',']))
            && self.read_values(Quantity::Gain, &label, &joined(&cells[cells.len() - 2..])) > 0;
        if is_listed {
            self.above.gain_heading = Some((label, self.row));
        }
        is_listed
    }

    fn read_further_row(&mut self, cells: &[Text]) {
        let line = joined(cells);
        // Bare frequencies have their unit in the row's first cell.
        let unit =
            if cells.first().is_some_and(|first| first.as_str().ends_with("(MHz)")) { " MHz" } else { "" };
        let radio = |cell: &str| {
            RadioProfile::of(Radio::read(cell)).at(frequencies_in(&format!("{cell}{unit}"), self.lexer))
        };
        let radios: Vec<_> =
            cells.iter().map(|cell| radio(cell.as_str())).filter(RadioProfile::is_known).collect();
        let first = self.first_with_unit(&line);
        if radios.len() >= 2
            && first.as_ref().is_none_or(|first| first.dimension() == Some(Dimension::Frequency))
        {
            self.above.columns = (radios, self.row);
        }
        if let Some((label, gains)) = self.gains_under_bands(cells) {
            self.read_values(Quantity::Gain, &label, &gains);
            return;
        }
        let is_title = first.is_none() && cells.len() == 1 && line.as_str().len() <= LEAD_BYTES;
        if let Some(radio) =
            is_title.then(|| Radio::read(line.as_str())).filter(|own| own.names_transmitter())
        {
            self.above.heading = (radio.technology(), self.row);
        }
        let lead = first.map(|first| &line.as_str()[..first.bytes.start]);
        let continues = lead.is_some_and(|lead| {
            let is_mode = !lead.contains(char::is_lowercase) && lead.len() <= MODE_BYTES;
            lead.len() <= LEAD_BYTES && (is_mode || Radio::read(lead) != Radio::default())
        });
        self.above.open = self.above.open.take().filter(|_| continues);
        if let Some((quantity, label)) = self.above.open.clone() {
            self.read_values(quantity, &label, &line);
        }
    }

    /// `Gain (dBi)` above a row of bands heads the last cells of the rows below.
    fn gains_under_bands(&self, cells: &[Text]) -> Option<(String, Text)> {
        let ((label, label_row), (columns, columns_row)) =
            (self.above.gain_heading.as_ref()?, &self.above.columns);
        let gains = joined(&cells[cells.len().checked_sub(columns.len())?..]);
        let fits = label_row + 1 == *columns_row
            && self.row > *columns_row
            && self.with_units(Quantity::Gain, label, gains.as_str()).len() == columns.len();
        fits.then(|| (label.clone(), gains))
    }

    /// Returns how many it found.
    fn read_values(&mut self, quantity: Quantity, label: &str, text: &Text) -> usize {
        let source = text.as_str();
        let values = self.with_units(quantity, label, source);
        let outer = Radio::read(label);
        let (columns, heading_row) = &self.above.columns;
        let has_columns = quantity != Quantity::Frequency
            && values.len() == columns.len()
            && self.row <= heading_row + FREQUENCY_REACH;
        let start = self.entries.len();
        for (index, (found, unit)) in values.iter().enumerate() {
            let Some(figure) = Figure::of_amount(text, found, *unit, self.document) else { continue };
            let remark = &source[own_words(source, &values, index)];
            let stated = match quantity {
                Quantity::Frequency => vec![figure.extent],
                _ => frequencies_in(remark, self.lexer),
            };
            let mut profile = RadioProfile::of(Radio::read(remark).within(outer)).at(stated);
            if has_columns && profile.bands.is_empty() {
                let column = &columns[index];
                profile = if profile.is_known() { profile.at(column.bands.clone()) } else { column.clone() };
            }
            let (heading, row) = self.above.heading;
            let heading =
                heading.filter(|heading| self.row <= row + HEADING_REACH && profile.may_be(*heading));
            profile.likely = profile.likely.or(heading);
            let span = text.span(found.amount.last.as_ref().unwrap_or(&found.amount.first).1.clone());
            let (label, remark, siblings) = (label.to_owned(), remark.to_owned(), values.len());
            self.entries.push(Entry { quantity, label, remark, figure, span, profile, siblings });
        }
        let added = &self.entries[start..];
        if quantity == Quantity::Frequency && added.len() >= 2 {
            self.above.columns = (added.iter().map(|entry| entry.profile.clone()).collect(), self.row);
        }
        added.len()
    }

    /// The amounts of the quantity. A bare number has the unit of its label, or of the end of its list.
    fn with_units(&self, quantity: Quantity, label: &str, source: &str) -> Vec<(Found, Unit)> {
        let amounts = self.lexer.amounts(source);
        let units =
            [amounts::bare_units(label, &self.lexer.amounts(label)), amounts::bare_units(source, &amounts)];
        let heading = units.into_iter().flatten().map(|(unit, _)| unit).find(|unit| quantity.takes(*unit));
        let mut values: Vec<(Found, Unit)> = Vec::new();
        for found in amounts.into_iter().rev() {
            let before = source[..found.bytes.start].trim_end_matches(' ');
            let after = source[found.bytes.end..].trim_start_matches(' ');
            let is_index = ["Ant.", "ANT.", "No."].iter().any(|word| before.ends_with(word));
            let stands_alone = !before.ends_with(char::is_alphabetic)
                && !is_index
                && !after
                    .trim_start_matches('/')
                    .starts_with(|c: char| c.is_alphabetic() || matches!(c, ':' | ')'));
            let gap = |next: &Found| source.get(found.bytes.end..next.bytes.start).map(str::trim);
            let listed = values.last().filter(|(next, _)| matches!(gap(next), Some("/" | "," | "&" | ";")));
            let implied = listed.map(|(_, unit)| *unit).or(heading);
            let implied = implied.filter(|_| stands_alone || !found.amount.first.0.whole);
            if let Some(unit) = found.amount.unit.or(implied).filter(|unit| quantity.takes(*unit)) {
                values.push((found, unit));
            }
        }
        values.reverse();
        values
    }
}

/// The stretch of a list that belongs to one value: `BT: 2 dBi`, or `2 dBi for BT`.
fn own_words(source: &str, values: &[(Found, Unit)], index: usize) -> Range<usize> {
    let own = &values[index].0.bytes;
    let previous = index.checked_sub(1).map(|before| values[before].0.bytes.end);
    let next = values.get(index + 1).map(|(next, _)| next.bytes.start);
    let names_lead = values.first().is_some_and(|(first, _)| {
        let line = source[..first.bytes.start].rsplit('\n').next().unwrap_or("");
        line.contains(char::is_alphanumeric) && (line.contains(':') || Radio::read(line) != Radio::default())
    });
    // Where one value's words end and the next one's begin.
    let border = |from: usize, to: usize| {
        let gap = source.get(from..to).unwrap_or("");
        let stop = gap.find('\n').or(gap.find([';', ','])).or(gap.find(" and "));
        from + stop.unwrap_or(if names_lead { 0 } else { gap.len() })
    };
    let line_end = source[own.end..].find('\n').map_or(source.len(), |at| own.end + at);
    let end = next.map_or(line_end, |next| border(own.end, next));
    previous.map_or(0, |previous| border(previous, own.start)).min(own.start)..end.max(own.end)
}

pub fn frequencies_in(remark: &str, lexer: Lexer) -> Vec<Interval> {
    // The quickest sign of a unit of frequency.
    if !remark.contains(['z', 'Z']) {
        return Vec::new();
    }
    let extent = |found: Found| {
        let unit = found.amount.unit.filter(|unit| unit.dimension() == Dimension::Frequency)?;
        let top = found.amount.last.as_ref().map_or(found.value(), |(top, _)| top.value);
        Some(Interval::between(unit.to_base(found.value()), unit.to_base(top)))
    };
    let extents = lexer.amounts(remark).into_iter().filter_map(extent);
    extents.filter(|band| band.is_finite() && !is_channel_width(*band)).collect()
}

pub fn is_channel_width(band: Interval) -> bool {
    band.low == band.high && CHANNEL_WIDTHS.contains(&band.low)
}
