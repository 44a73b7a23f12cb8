//! Excel 97-2003 workbooks.

use std::collections::HashMap;

use super::biff::{Record, RichString};
use super::display::Formats;
use super::rich_text::RichText;
use super::{Place, Sheet, Workbook};
use crate::document::Document;
use crate::read::runs::RunStyle;
use crate::read::{Limits, ReadError};

pub(in crate::read) const TOO_OLD: &str =
    "this is a workbook of Excel 95 or older, which is not read; save it as XLSX";

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000a;
const DATE_MODE: u16 = 0x0022;
const FONT: u16 = 0x0031;
const FORMAT: u16 = 0x041e;
const CELL_STYLE: u16 = 0x00e0;
const SHEET_ENTRY: u16 = 0x0085;
const SHARED_STRINGS: u16 = 0x00fc;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;
const MERGED_CELLS: u16 = 0x00e5;
const SHARED_LABEL: u16 = 0x00fd;
const LABEL: u16 = 0x0204;
const NUMBER: u16 = 0x0203;
const PACKED_NUMBER: u16 = 0x027e;
const PACKED_NUMBERS: u16 = 0x00bd;
const TRUTH_OR_ERROR: u16 = 0x0205;
const FORMULA: u16 = 0x0006;
const FORMULA_TEXT: u16 = 0x0207;
const EXCEL_97: u16 = 0x0600;

pub(in crate::read) fn read(stream: &[u8], limits: &Limits) -> Result<Document, ReadError> {
    let damaged = || ReadError::damaged("a record of the workbook is broken or missing");
    let mut workbook = Workbook::new("xls", limits);
    let mut reader = Reader::default();
    let (mut rest, mut depth) = (stream, 0_usize);
    // The workbook's own records come first, then each sheet's. Charts nest within a sheet's.
    loop {
        let offset = stream.len() - rest.len();
        let mut record = Record::next(&mut rest).ok_or_else(damaged)?;
        let kind = record.kind;
        match kind {
            BEGIN if offset == 0 && record.u16() != Some(EXCEL_97) => {
                return Err(ReadError(TOO_OLD.to_owned()));
            }
            BEGIN => {
                if depth == 0 {
                    reader.sheet = reader.unread.remove(&offset).unwrap_or_default();
                }
                depth += 1;
            }
            END => {
                depth = depth.checked_sub(1).ok_or_else(damaged)?;
                if depth == 0 {
                    workbook.push(std::mem::take(&mut reader.sheet))?;
                    if reader.unread.is_empty() {
                        return Ok(workbook.finish());
                    }
                }
            }
            _ if depth == 1 => {
                reader.record(&mut record).ok_or_else(damaged)?;
                for (place, text) in reader.cells.drain(..) {
                    workbook.set(&mut reader.sheet, place, &text)?;
                }
            }
            _ => {}
        }
    }
}

#[derive(Default)]
struct Reader {
    formats: Formats,
    fonts: Vec<RunStyle>,
    /// The number of each cell style's font.
    font_of_style: Vec<u16>,
    strings: Vec<RichText>,
    /// The sheets still to come, by their offsets in the stream.
    unread: HashMap<usize, Sheet>,
    sheet: Sheet,
    /// What the last record held.
    cells: Vec<(Place, String)>,
    /// The place and style of the last formula, whose text comes in a record of its own.
    formula: (Place, usize),
}

impl Reader {
    fn record(&mut self, record: &mut Record) -> Option<()> {
        match record.kind {
            DATE_MODE => self.formats.dates_start_in_1904 = record.u16()? == 1,
            FONT => {
                let [_, _, flags, _, _, _, _, _, script, ..] = record.bytes::<14>()?;
                let (is_raised, is_lowered, is_struck) = (script == 1, script == 2, flags & 8 != 0);
                self.fonts.push(RunStyle { is_raised, is_lowered, is_struck, font: record.short_string() });
                // There is no font number 4.
                self.fonts.extend((self.fonts.len() == 4).then(RunStyle::default));
            }
            FORMAT => self.formats.codes.extend([(record.u16()?.into(), record.string()?)]),
            CELL_STYLE => {
                self.font_of_style.push(record.u16()?);
                self.formats.of_style.push(record.u16()?.into());
            }
            SHEET_ENTRY => {
                let (offset, [state, kind]) = (record.u32()?, record.bytes()?);
                let sheet =
                    Sheet { name: record.short_string()?, is_hidden: state & 3 != 0, ..Sheet::default() };
                self.unread.extend((kind == 0).then_some((offset as usize, sheet)));
            }
            SHARED_STRINGS => {
                record.skip(8)?;
                while let Some(string) = record.rich_string() {
                    self.strings.push(self.formatted(&string));
                }
            }
            ROW => {
                let row = record.u16()?.into();
                self.sheet.hidden_rows.extend((record.bytes::<11>()?[10] & 0x20 != 0).then_some(row..=row));
            }
            COLUMNS => {
                let columns = record.u16()?.into()..=record.u16()?.into();
                self.sheet.hidden_columns.extend((record.bytes::<5>()?[4] & 1 != 0).then_some(columns));
            }
            MERGED_CELLS => {
                for _ in 0..record.u16()? {
                    let [top, bottom, left, right] =
                        [record.u16()?, record.u16()?, record.u16()?, record.u16()?].map(u32::from);
                    self.sheet.merges.insert((top, left), (bottom, right));
                }
            }
            FORMULA_TEXT => self.set(self.formula, record.string()?),
            PACKED_NUMBERS => {
                let (row, first) = (record.u16()?.into(), u32::from(record.u16()?));
                for column in first..first + (record.remaining() / 6) as u32 {
                    let style = record.u16()?.into();
                    let text = self.formats.display(record.packed_number()?, style);
                    self.set(((row, column), style), text);
                }
            }
            SHARED_LABEL => {
                let (place, style) = place_and_style(record)?;
                let text = self.strings.get(record.u32()? as usize)?.shown(&self.font(style));
                self.cells.push((place, text));
            }
            LABEL | NUMBER | PACKED_NUMBER | TRUTH_OR_ERROR | FORMULA => {
                self.formula = place_and_style(record)?;
                let text = self.displayed(record, self.formula.1)?;
                self.set(self.formula, text);
            }
            _ => {}
        }
        Some(())
    }

    fn font(&self, style: usize) -> RunStyle {
        let font = self.font_of_style.get(style).and_then(|&font| self.fonts.get(usize::from(font)));
        font.cloned().unwrap_or_default()
    }

    fn set(&mut self, (place, style): (Place, usize), text: String) {
        self.cells.push((place, RichText::plain(text).shown(&self.font(style))));
    }

    fn displayed(&mut self, record: &mut Record, style: usize) -> Option<String> {
        let number = match record.kind {
            LABEL => return record.string(),
            TRUTH_OR_ERROR => {
                return record.bytes().map(|[value, is_error]| truth_or_error(value, is_error != 0));
            }
            PACKED_NUMBER => record.packed_number()?,
            _ => match record.bytes::<8>()? {
                [kind @ (1 | 2), _, value, .., 0xff, 0xff] => return Some(truth_or_error(value, kind == 2)),
                [.., 0xff, 0xff] => return Some(String::new()),
                bytes => f64::from_le_bytes(bytes),
            },
        };
        Some(self.formats.display(number, style))
    }

    fn formatted(&self, string: &RichString) -> RichText {
        let (mut runs, mut start, mut style) = (Vec::new(), 0, None);
        for &(end, font) in string.fonts.iter().chain(&[(u16::MAX, 0)]) {
            let end = usize::from(end).clamp(start, string.units.len());
            runs.push((String::from_utf16_lossy(&string.units[start..end]), style));
            (start, style) = (end, self.fonts.get(usize::from(font)).cloned());
        }
        RichText(runs)
    }
}

fn place_and_style(record: &mut Record) -> Option<(Place, usize)> {
    Some(((record.u16()?.into(), record.u16()?.into()), record.u16()?.into()))
}

fn truth_or_error(value: u8, is_error: bool) -> String {
    let shown = match (is_error, value) {
        (false, 0) => "FALSE",
        (false, _) => "TRUE",
        (true, 0x00) => "#NULL!",
        (true, 0x07) => "#DIV/0!",
        (true, 0x0f) => "#VALUE!",
        (true, 0x17) => "#REF!",
        (true, 0x1d) => "#NAME?",
        (true, 0x24) => "#NUM!",
        (true, 0x2b) => "#GETTING_DATA",
        (true, _) => "#N/A",
    };
    shown.to_owned()
}
