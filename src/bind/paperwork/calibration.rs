//! When the calibration of each instrument in an equipment list runs out.

use super::dates::Order;
use super::passages::Passage;
use crate::lex::dates;
use crate::lex::paperwork::{self as words, Event, Label};
use crate::model::Stated;
use crate::model::paperwork::Dated;

/// So many lines without a date end a list. Fewer are wrapped cells, or items that need no calibration.
const LIST_GAP: usize = 8;

/// The dates that a list's headings name.
#[derive(Clone, Copy)]
struct Columns {
    has_last: bool,
    has_due: bool,
    /// In months, if the headings give one for all rows.
    interval: Option<u32>,
}

pub fn due_dates(passages: &[Passage], order: Order) -> Vec<Stated<Dated>> {
    let (mut found, mut columns, mut gap) = (Vec::new(), None, 0);
    for (passage, row) in
        passages.iter().flat_map(|passage| passage.lower.lines().map(move |row| (passage, row)))
    {
        let start = nom::Offset::offset(passage.lower.as_str(), row);
        let text = &passage.text.as_str()[start..start + row.len()];
        let days = dates::find(text).filter_map(|bytes| Some((order.read(&text[bytes.clone()])?, bytes)));
        let months = text.split('\t').filter_map(|cell| {
            let at = nom::Offset::offset(text, cell);
            Some(([dates::end_of_month(cell)?; 2], at..at + cell.len()))
        });
        let dates: Vec<_> = days.chain(months).collect();
        gap = if dates.is_empty() { gap + 1 } else { 0 };
        if dates.is_empty() && row.contains('\t') && words::CALIBRATION.is_match(row) {
            let (has_last, has_due) = (words::LAST.is_match(row), words::DUE.is_match(row));
            (columns, gap) = (Some(Columns { has_last, has_due, interval: interval(row) }), 0);
        }
        let is_form = || {
            words::labels(row)
                .any(|(label, _)| matches!(label, Label::Date(event) if event != Event::CalibrationDue))
        };
        columns = columns.filter(|_| gap < LIST_GAP && (dates.is_empty() || !is_form()));
        let Some(columns) = columns.filter(|_| row.contains('\t')) else { continue };
        let Some((latest, bytes)) = dates.iter().max_by_key(|(readings, _)| *readings) else { continue };
        let is_due = columns.has_due && (dates.len() > 1 || !columns.has_last);
        let months = if is_due { Some(0) } else { interval(row).or(columns.interval) };
        let name = text
            .split('\t')
            .find(|cell| cell.contains(char::is_lowercase) || cell.contains(' '))
            .filter(|cell| dates::find(cell).next().is_none());
        found.extend(months.map(|months| {
            let readings = latest.map(|date| date.after_months(months));
            let dated =
                Dated { event: Event::CalibrationDue, readings, subject: name.unwrap_or("").to_owned() };
            passage.stated(dated, start + bytes.start..start + bytes.end)
        }));
    }
    found
}

/// In months.
fn interval(row: &str) -> Option<u32> {
    let groups = words::INTERVAL.captures(row)?;
    let spelt =
        || (1..).zip(["one", "two", "three"]).find(|(_, word)| *word == &groups[1]).map(|(count, _)| count);
    let count: u32 = groups[1].parse().ok().or_else(spelt)?;
    Some(if groups[2].starts_with('y') { 12 * count } else { count })
}
