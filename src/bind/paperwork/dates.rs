//! The dates of a report, each with what happened on it.

use std::ops::Range;

use super::calibration;
use super::passages::{Passage, Subject};
use crate::lex::dates;
use crate::lex::paperwork::{self as words, Event, Label};
use crate::model::Stated;
use crate::model::paperwork::Dated;
use crate::quantity::Date;

/// A date stands within this many bytes of its label, with any row of dots between them.
const REACH: usize = 160;

/// Whether the report's dates can all be read day first, and whether they can all be read month first.
#[derive(Clone, Copy)]
pub struct Order([bool; 2]);

impl Order {
    fn of(passages: &[Passage]) -> Self {
        let all = passages.iter().flat_map(|passage| {
            dates::find(passage.text.as_str()).map(|bytes| dates::readings(&passage.text.as_str()[bytes]))
        });
        let valid: Vec<_> = all.filter(|readings| readings.iter().any(Option::is_some)).collect();
        Self([0, 1].map(|order| valid.iter().all(|readings| readings[order].is_some())))
    }

    /// None if the date has no day, or has two meanings in a report that writes dates both ways.
    pub fn read(self, date: &str) -> Option<[Date; 2]> {
        match (dates::readings(date), self.0) {
            ([Some(day_first), Some(month_first)], [true, true]) => Some([day_first, month_first]),
            ([Some(date), _], [true, false]) | ([_, Some(date)], [false, true]) => Some([date; 2]),
            ([Some(date), None] | [None, Some(date)], _) => Some([date; 2]),
            ([day_first, month_first], _) => {
                day_first.filter(|_| day_first == month_first).map(|date| [date; 2])
            }
        }
    }
}

pub fn read(passages: &[Passage]) -> Vec<Stated<Dated>> {
    let order = Order::of(passages);
    let mut all = calibration::due_dates(passages, order);
    for passage in passages {
        for (label, bytes) in &passage.labels {
            let Label::Date(event) = *label else { continue };
            let dates = after(passage, bytes);
            let is_own = || {
                passage.subject != Subject::Other && !words::OTHER_DATE.is_match(passage.lead(bytes.start))
            };
            if dates.is_empty() || event != Event::CalibrationDue && !is_own() {
                continue;
            }
            all.extend(dates.into_iter().filter_map(|date| {
                let readings = order.read(&passage.text.as_str()[date.clone()])?;
                Some(passage.stated(Dated { event, readings, subject: String::new() }, date))
            }));
        }
    }
    all
}

/// The date after a label, with the rest of its period or list.
fn after(passage: &Passage, label: &Range<usize>) -> Vec<Range<usize>> {
    // To the end of a word, so that no date is cut.
    let reach = passage.lower.floor_char_boundary(label.end + REACH);
    let text = &passage.text.as_str()[label.end
        ..passage.lower[reach..].find(char::is_whitespace).map_or(passage.lower.len(), |at| reach + at)];
    let (mut found, mut end) = (Vec::new(), label.end);
    for date in dates::find(text).map(|date| label.end + date.start..label.end + date.end) {
        let gap = if found.is_empty() { &words::BEFORE_DATE } else { &words::BETWEEN_DATES };
        if !gap.is_match(&passage.lower[end..date.start]) || passage.ends_headings(label.start..date.start) {
            break;
        }
        end = date.end;
        found.push(date);
    }
    found
}
