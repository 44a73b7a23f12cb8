//! A value that has left its document, with its place and its doubts.

use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::{Doubt, Fact};
use crate::audit::Location;
use crate::document::{Document, Text};
use crate::lex::{Found, Mention};
use crate::quantity::{Dimension, Interval, Number, Unit, significant};

/// No radio has a figure as large as this in any base unit, and JSON could not carry an infinite one.
const LARGEST: f64 = 1e12;

/// Every leaf of the model.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stated<T> {
    pub value: T,
    /// The literal. Empty if the value is implied.
    pub printed: String,
    pub location: Location,
    /// Why it may not mean what it is taken to.
    pub doubts: Vec<Doubt>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Measure {
    pub unit: Unit,
    /// The literal with its unit, and with the rest of its range or its tolerance.
    pub shown: String,
    /// In the base unit, as are the next two.
    pub base: f64,
    /// Everything that rounds to it.
    pub rounded: Interval,
    /// From the bottom to the top of a range.
    pub extent: Interval,
    pub is_whole: bool,
}

pub type Figure = Stated<Measure>;

impl<T> Stated<T> {
    pub fn at(value: T, printed: &str, location: Location) -> Self {
        Self { value, printed: printed.to_owned(), location, doubts: Vec::new() }
    }

    pub fn mentioned(value: T, mention: &Mention, document: &Document) -> Self {
        let first_line = mention.printed.lines().next().unwrap_or("");
        Self::at(value, first_line.trim(), Location::of(mention.span, document))
    }

    /// The same literal with another meaning.
    pub fn with<U>(&self, value: U) -> Stated<U> {
        Stated { doubts: self.doubts.clone(), ..Stated::at(value, &self.printed, self.location.clone()) }
    }

    pub fn doubted_if(mut self, condition: bool, doubt: Doubt) -> Self {
        self.doubts.extend(condition.then_some(doubt));
        self
    }
}

impl Deref for Figure {
    type Target = Measure;

    fn deref(&self) -> &Measure {
        &self.value
    }
}

impl Figure {
    pub fn new(printed: &str, number: Number, unit: Unit, location: Location) -> Option<Self> {
        let (base, rounded) =
            (unit.to_base(number.value), number.rounded().map(|number| unit.to_base(number)));
        let measure = Measure {
            unit,
            shown: unit.attach(printed),
            base,
            rounded,
            extent: Interval::point(base),
            is_whole: number.whole,
        };
        (rounded.is_finite() && (0.0..LARGEST).contains(&base) && !number.ambiguous)
            .then(|| Self::at(measure, printed, location))
    }

    /// A figure that is printed nowhere.
    pub fn implied(base: f64, unit: Unit) -> Self {
        let exact = Interval::point(base);
        let measure = Measure {
            unit,
            shown: written(unit, base),
            base,
            rounded: exact,
            extent: exact,
            is_whole: false,
        };
        Self::at(measure, "", Location::default())
    }

    /// An identifier, as a figure to compare.
    pub fn of_word(printed: &str, location: Location) -> Self {
        Self::at(
            Measure { shown: printed.to_owned(), ..Self::implied(0.0, Unit::One).value },
            printed,
            location,
        )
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
        Some(
            figure
                .starting_at(amount.last.as_ref().map(|_| found.value()))
                .with_tolerance(amount.tolerance_factor()),
        )
    }

    /// As the top of a range.
    pub fn starting_at(mut self, start: Option<f64>) -> Self {
        if let Some(start) = start.filter(|start| self.unit.to_base(*start).is_finite()) {
            self.value.extent = Interval::between(self.unit.to_base(start), self.base);
            self.value.shown = format!("{} to {}", significant(start, 7), self.shown);
        }
        self
    }

    /// The same place with so many times the value.
    pub fn times(mut self, factor: f64) -> Self {
        if factor != 1.0 && (0.0..LARGEST).contains(&(self.rounded.high * factor)) {
            let Measure { unit, shown, base, rounded, extent, .. } = &mut self.value;
            (*base, *rounded, *extent) =
                (*base * factor, rounded.map(|end| end * factor), extent.map(|end| end * factor));
            *shown = written(*unit, *base);
        }
        self
    }

    /// A target power as its maximum.
    pub fn with_tolerance(self, factor: f64) -> Self {
        if factor <= 1.0 || !matches!(self.unit.dimension(), Dimension::Power | Dimension::Electric) {
            return self;
        }
        let (target, mut maximum) = (self.shown.clone(), self.times(factor));
        maximum.value.shown = format!("{} ({target} and its tolerance)", maximum.shown);
        maximum
    }

    /// Whether both are the same number but for rounding. A whole number of decibels is exact.
    pub fn meets(&self, other: &Self) -> bool {
        self.range().meets(other.range())
    }

    pub fn is_imperial(&self) -> bool {
        matches!(self.unit, Unit::Inch | Unit::Foot)
    }

    /// What it may stand for as an input.
    pub fn range(&self) -> Interval {
        let is_exact = self.is_whole && !matches!(self.unit, Unit::Milliwatt | Unit::Microwatt);
        if is_exact { Interval::point(self.base) } else { self.rounded }
    }
}

/// A value in the base unit, written in another.
pub fn written(unit: Unit, base: f64) -> String {
    let number = unit.express(base);
    unit.attach(&significant(if unit.is_decibel() { (number * 100.0).round() / 100.0 } else { number }, 4))
}
