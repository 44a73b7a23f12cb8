//! The day on which something was measured or falls due.

use serde::{Deserialize, Serialize};

use crate::lex::dates;
use crate::quantity::Date;

/// The two days that a date may mean, counted from a fixed day. They differ for `3/4/2026`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Day([i32; 2]);

impl Day {
    /// The first date of a text, and its bytes.
    pub fn find(text: &str) -> Option<(Self, std::ops::Range<usize>)> {
        dates::find(text).find_map(|bytes| Some((Self::of(&text[bytes.clone()])?, bytes)))
    }

    fn of(date: &str) -> Option<Self> {
        let [first, second] = dates::readings(date);
        Some(Self([first.or(second)?, second.or(first)?].map(count)))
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
fn count(date: Date) -> i32 {
    let [year, month, day] = [date.year, date.month, date.day].map(|part| part as i32);
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
}
