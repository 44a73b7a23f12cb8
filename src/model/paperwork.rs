//! What a report says of itself: its names, its dates, and what is left of its template.

use serde::{Deserialize, Serialize};

use super::Stated;
use crate::lex::identifiers::Scheme;
pub use crate::lex::paperwork::{Event, Leftover};
use crate::quantity::Date;

/// Every list is in reading order, and holds only what is said of this product and this report.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Paperwork {
    /// The document's first line.
    pub title: Option<Stated<()>>,
    pub identifiers: Vec<Stated<Scheme>>,
    pub malformed_ic_numbers: Vec<Stated<()>>,
    /// Without those that are declared to be variants of the first.
    pub models: Vec<Stated<Name>>,
    pub report_numbers: Vec<Stated<Name>>,
    /// Each product that a conclusion or a form names and that is not the report's, with the one that is.
    pub other_products: Vec<(Stated<()>, Stated<()>)>,
    pub dates: Vec<Stated<Dated>>,
    pub leftovers: Vec<Stated<Leftover>>,
    /// A citation of KDB 447498 D01 before v06, unless v06 or D04 is cited too.
    pub old_kdb: Option<Stated<()>>,
    pub power_basis: Option<Stated<PowerBasis>>,
    /// It says that only the worst case is shown, or that a radio is not in use or evaluated elsewhere.
    pub explains_omissions: bool,
    pub mentions_exposure: bool,
}

/// A model or a report number.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Name {
    /// The whole value, as letters and digits in lower case.
    pub whole: String,
    /// In the same spelling: each code of a list of models, or each part of a report number.
    pub parts: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Dated {
    pub event: Event,
    /// If the report writes the day first, and if it writes the month first. They differ only if it does not show which.
    pub readings: [Date; 2],
    /// For a calibration, the instrument.
    pub subject: String,
}

/// What the report calls its powers, from the surest basis to the least sure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum PowerBasis {
    TuneUp,
    Measured,
    Maximum,
}

impl Dated {
    /// However the report's dates are read.
    pub fn is_before(&self, other: &Self) -> bool {
        self.readings.iter().zip(&other.readings).all(|(own, theirs)| own < theirs)
    }
}

impl Paperwork {
    /// A lab's issued report, as against a bare calculation.
    pub fn is_issued(&self) -> bool {
        !self.report_numbers.is_empty() || self.dates_of(Event::Issued).next().is_some()
    }

    pub fn dates_of(&self, event: Event) -> impl DoubleEndedIterator<Item = &Stated<Dated>> {
        self.dates.iter().filter(move |date| date.value.event == event)
    }

    pub fn first(&self, event: Event) -> Option<&Stated<Dated>> {
        self.dates_of(event).min_by_key(|date| date.value.readings)
    }

    pub fn last(&self, event: Event) -> Option<&Stated<Dated>> {
        self.dates_of(event).rev().max_by_key(|date| date.value.readings)
    }
}
