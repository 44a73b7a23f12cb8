//! A day of the calendar.

use std::fmt;

use serde::{Deserialize, Serialize};

#[rustfmt::skip]
pub const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Date {
    pub year: u32,
    pub month: u32,
    pub day: u32,
}

impl Date {
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(Self { year, month, day })
    }

    /// The same day of a later month.
    pub fn after_months(self, months: u32) -> Self {
        let count = self.month - 1 + months;
        Self { year: self.year + count / 12, month: count % 12 + 1, ..self }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let month = MONTHS.get((self.month as usize).wrapping_sub(1)).unwrap_or(&"");
        write!(formatter, "{} {month} {}", self.day, self.year)
    }
}
