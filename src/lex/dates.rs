//! Dates. Each is one token, never two numbers.

use std::ops::Range;

use super::pattern::patterns;
use crate::quantity::{Date, MONTHS};

patterns! {
    DATE = &[
        r"YEAR[-/.]MONTH[-/.]DAY\b",
        r"\bDAY[-/.]DAY[-/.]YEAR\b",
        r"(?:\bDAY(?:st|nd|rd|th)?(?: of)?[ ./-]{0,2})?\bNAME[ ,./-]{0,3}(?:(?:DAY ?(?:-|to) ?)?DAY(?:st|nd|rd|th)?[ ,./-]{1,3})?YEAR\b",
        r"\bDAY-NAME-[0-3]\d\b",
        r"YEAR[ ./-]{1,2}NAME[ ./-]{1,2}DAY\b",
        r"YEAR ?年 ?MONTH ?月 ?DAY",
    ]
    .join("|")
    .replace("YEAR", r"\b(?:19[89]|20[0-5])\d")
    .replace("MONTH", "(?:1[0-2]|0?[1-9])")
    .replace("DAY", r"(?:[12]\d|3[01]|0?[1-9])")
    .replace("NAME", "(?:J(?:an|AN|un|UN|ul|UL)|F(?:eb|EB)|M(?:ar|AR|ay|AY)|A(?:pr|PR|ug|UG)|S(?:ep|EP)|O(?:ct|CT)|N(?:ov|OV)|D(?:ec|EC))(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?");
    /// `2026-01`, `01/2026` or `Jan 2026`, and nothing else.
    MONTH = r"^(?:(20\d\d)[-/.](\d\d)|(\d\d?|[A-Za-z]{3,9})[-/., ]{1,2}(20\d\d))$";
}

/// The end of the month, if a text names a month and no day.
pub fn end_of_month(text: &str) -> Option<Date> {
    let groups = MONTH.captures(text.trim())?;
    let (year, month) =
        (groups.get(1).or(groups.get(4))?.as_str(), groups.get(2).or(groups.get(3))?.as_str());
    Date::new(year.parse().ok()?, month.parse().ok().or_else(|| named_month(month))?, 31)
}

fn named_month(text: &str) -> Option<u32> {
    let lower = text.to_ascii_lowercase();
    (1..)
        .zip(MONTHS)
        .find(|(_, name)| lower.contains(&name[..3].to_ascii_lowercase()))
        .map(|(month, _)| month)
}

/// The bytes of each date in a text.
pub fn find(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    DATE.find_iter(text).map(|date| date.range())
}

/// What a date means if the day comes first, and if the month does. Only `09/03/2026` and its like have two meanings.
pub fn readings(date: &str) -> [Option<Date>; 2] {
    let numbers: Vec<u32> =
        date.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect();
    let is_year = |number: u32| number > 31;
    match (named_month(date), &numbers[..]) {
        (Some(month), &[year, day]) if is_year(year) => [Date::new(year, month, day); 2],
        (Some(month), &[.., day, year]) => {
            [Date::new(if year < 100 { year + 2000 } else { year }, month, day); 2]
        }
        (None, &[year, month, day]) if is_year(year) => [Date::new(year, month, day); 2],
        (None, &[first, second, year]) => [Date::new(year, second, first), Date::new(year, first, second)],
        _ => [None; 2],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<[Option<Date>; 2]> {
        find(text).map(|bytes| readings(&text[bytes])).collect()
    }

    #[test]
    fn a_date_is_read_in_every_usual_form() {
        let forms = [
            "2026-03-11",
            "11 March 2026",
            "Mar., 11, 2026",
            "March 9-11, 2026",
            "11-Mar-26",
            "2026年3月11日",
        ];
        for form in forms {
            assert_eq!(read(form), [[Date::new(2026, 3, 11); 2]], "{form}");
        }
    }

    #[test]
    fn numbers_alone_may_leave_the_order_open() {
        assert_eq!(read("09/03/2026"), [[Date::new(2026, 3, 9), Date::new(2026, 9, 3)]]);
        assert_eq!(read("23/02/2026"), [[Date::new(2026, 2, 23), None]]);
        assert_eq!(read("March 2026"), [[None; 2]]);
    }
}
