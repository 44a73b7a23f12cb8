//! A printed number that has left its document, and what it is a figure of.

use serde::{Deserialize, Serialize};

use super::transmitter::Transmitter;
use crate::audit::Location;
use crate::document::{Document, Text};
use crate::lex::Found;
use crate::lex::words::{self, Words};
use crate::model::{Fact, Role};
use crate::quantity::{DIPOLE_GAIN, Interval, Number, Unit, significant};
use crate::standards::physics::FIELD_TO_POWER;

/// Field strengths are measured at 3 m unless a report says otherwise.
const SITE_DISTANCE: f64 = 300.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Figure {
    pub printed: String,
    pub unit: Unit,
    /// The literal with its unit, and with the rest of its range or its tolerance.
    pub shown: String,
    pub location: Location,
    /// In the base unit, as are the next two.
    pub value: f64,
    /// Everything that rounds to it.
    pub rounded: Interval,
    /// From the bottom to the top of a range.
    pub extent: Interval,
    pub is_whole: bool,
}

impl Figure {
    /// None for a number that no radio has, which JSON could not carry either.
    pub fn new(printed: &str, number: Number, unit: Unit, location: Location) -> Option<Self> {
        let value = unit.to_base(number.value);
        let rounded = number.rounded().map(|number| unit.to_base(number));
        (rounded.is_finite() && (0.0..1e12).contains(&value) && !number.ambiguous).then(|| Self {
            printed: printed.to_owned(),
            unit,
            shown: unit.attach(printed),
            location,
            value,
            rounded,
            extent: Interval::point(value),
            is_whole: number.whole,
        })
    }

    /// An identifier.
    pub fn of_word(printed: &str, location: Location) -> Self {
        let (printed, nothing) = (printed.to_owned(), Interval::point(0.0));
        let (shown, unit) = (printed.clone(), Unit::One);
        Self { printed, unit, shown, location, value: 0.0, rounded: nothing, extent: nothing, is_whole: true }
    }

    pub fn of_fact(fact: &Fact, document: &Document) -> Option<Self> {
        let figure = Self::new(&fact.printed, fact.number, fact.unit, Location::of(fact.span, document))?;
        Some(figure.starting_at(fact.range_start))
    }

    pub fn of_amount(text: &Text, found: &Found, unit: Unit, document: &Document) -> Option<Self> {
        let amount = &found.amount;
        let (number, bytes) = amount.last.clone().unwrap_or(amount.first.clone());
        let location = Location::of(text.span(bytes.clone()), document);
        let figure = Self::new(text.as_str().get(bytes)?.trim(), number, unit, location)?;
        Some(figure.starting_at(amount.last.as_ref().map(|_| found.value())))
    }

    /// As the top of a range.
    pub fn starting_at(mut self, start: Option<f64>) -> Self {
        if let Some(start) = start.filter(|start| self.unit.to_base(*start).is_finite()) {
            self.extent = Interval::between(self.unit.to_base(start), self.value);
            self.shown = format!("{} to {}", significant(start, 7), self.shown);
        }
        self
    }

    /// A value in the base unit, written in this figure's unit.
    pub fn in_own_unit(&self, base: f64) -> String {
        written(self.unit, base)
    }

    /// Whether both are the same number but for rounding. A whole number of decibels is exact.
    pub fn meets(&self, other: &Self) -> bool {
        self.range().meets(other.range())
    }

    /// What it may stand for as an input.
    pub fn range(&self) -> Interval {
        let is_exact = self.is_whole && !matches!(self.unit, Unit::Milliwatt | Unit::Microwatt);
        if is_exact { Interval::point(self.value) } else { self.rounded }
    }
}

pub fn written(unit: Unit, base: f64) -> String {
    let number = unit.express(base);
    unit.attach(&significant(if unit.is_decibel() { (number * 100.0).round() / 100.0 } else { number }, 4))
}

/// What an exhibit says of one transmitter.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Claim {
    pub figure: Figure,
    pub transmitter: Transmitter,
    /// Why it may not mean what it is taken to.
    pub doubt: Option<String>,
}

impl Claim {
    pub fn new(figure: Figure, transmitter: Transmitter) -> Self {
        Self { figure, transmitter, doubt: None }
    }

    pub fn doubted_if(mut self, condition: bool, doubt: &str) -> Self {
        self.doubt = self.doubt.or(condition.then(|| doubt.to_owned()));
        self
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Power {
    pub claim: Claim,
    pub form: Form,
    pub detector: Detector,
    /// The frequency in its row, for a power from a table of results.
    pub channel: Option<Figure>,
}

/// Where a power is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    Conducted,
    Eirp,
    Erp,
    /// The field strength on a test site.
    Field,
}

impl Form {
    pub fn of(role: Role) -> Option<Self> {
        match role {
            Role::Power => Some(Self::Conducted),
            Role::Eirp => Some(Self::Eirp),
            Role::Erp => Some(Self::Erp),
            Role::TestField => Some(Self::Field),
            _ => None,
        }
    }

    /// The radiated form that these words name. Of both, ERP is the one used below 1000 MHz.
    pub fn named(words: &Words, frequency: Option<f64>) -> Option<Self> {
        match () {
            _ if words.has(words::ERP) && frequency.is_some_and(|frequency| frequency < 1000.0) => {
                Some(Self::Erp)
            }
            _ if words.has(words::EIRP) => Some(Self::Eirp),
            _ if words.has(words::ERP) => Some(Self::Erp),
            _ => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Conducted => "conducted power",
            Self::Eirp => "EIRP",
            Self::Erp => "ERP",
            Self::Field => "field strength",
        }
    }

    pub fn to_eirp(self, value: f64, gain: f64) -> f64 {
        match self {
            Self::Conducted => value * gain,
            Self::Eirp => value,
            Self::Erp => value * DIPOLE_GAIN,
            Self::Field => (value * SITE_DISTANCE).powi(2) * FIELD_TO_POWER.0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Detector {
    Peak,
    Average,
    Unstated,
}

impl Detector {
    /// By the first of these texts that names one of the two and not the other.
    pub fn named<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let read = |text: &str| {
            let words = Words::of(text);
            match (words.has(words::PEAK), words.has(words::AVERAGE)) {
                (true, false) => Some(Self::Peak),
                (false, true) => Some(Self::Average),
                _ => None,
            }
        };
        texts.into_iter().find_map(read).unwrap_or(Self::Unstated)
    }
}
