//! The day on which something was measured or falls due.

use serde::{Deserialize, Serialize};

use crate::lex::dates;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The two days that a date may mean, counted from a fixed day. They differ for `3/4/2026`, and for a month alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Day([i32; 2]);

impl Day {
    /// The first date of a text, and its bytes.
    pub fn find(text: &str) -> Option<(Self, std::ops::Range<usize>)> {
        dates::find(text).find_map(|bytes| Some((Self::of(&text[bytes.clone()])?, bytes)))
    }

    fn of(date: &str) -> Option<Self> {
        let lower = date.to_ascii_lowercase();
        let named = (1..).zip(MONTHS).find(|(_, name)| lower.contains(name)).map(|(month, _)| month);
        let numbers: Vec<i32> = lower.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect();
        let year = *numbers.iter().find(|number| **number > 31)?;
        let others: Vec<_> = numbers.iter().copied().filter(|number| *number <= 31).collect();
        let readings = match (named, &others[..]) {
            (Some(month), []) => [(month, 1), (month, 31)],
            (Some(month), &[day]) => [(month, day); 2],
            (None, &[month, day]) if numbers[0] == year || day > 12 => [(month, day); 2],
            (None, &[day, month]) if day > 12 => [(month, day); 2],
            (None, &[first, second]) => [(first, second), (second, first)],
            _ => return None,
        };
        Some(Self(readings.map(|(month, day)| count(year, month, day))))
    }

    /// Whether it is later however the two are read.
    pub fn is_after(self, other: Self) -> bool {
        self.0.iter().all(|own| other.0.iter().all(|theirs| own > theirs))
    }

    /// Whether they can be read as so many days apart at most.
    pub fn is_within(self, days: i32, other: Self) -> bool {
        self.0.iter().any(|own| other.0.iter().any(|theirs| (own - theirs).abs() <= days))
    }
}

/// The year is taken to begin in March, so that a leap day is its last.
fn count(year: i32, month: i32, day: i32) -> i32 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
}
