//! Misprints one derived figure, by far more than rounding. The misprint may land on the far side of a limit.

use std::fmt;

use fastrand::Rng;
use rfaudit::Severity;

use super::calculation::Calculation;
use super::figure::{Figure, Precision, Quantity, decimals_for};
use super::pick;
use super::regime::{decibels, to_one_decimal};

/// A figure of two digits is uncertain by 5%, and so is each that it is recomputed from. This is well beyond.
const LEAST_FACTOR: f64 = 1.3;
const GREATEST_FACTOR: f64 = 3.0;

pub struct Alteration {
    pub printed: String,
    right: Figure,
}

impl Alteration {
    /// The divisor of the estimate was not seen in the KDB itself, and no error may rest on such a figure.
    pub fn least_severity(&self) -> Severity {
        if self.right.quantity == Quantity::EstimatedSar { Severity::Warning } else { Severity::Error }
    }
}

impl fmt::Display for Alteration {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} ({:?}, for {})", self.printed, self.right.quantity, self.right.with_unit())
    }
}

pub fn alter(rng: &mut Rng, calculation: &mut Calculation) -> Alteration {
    let figure = rng.choice(calculation.derived_figures()).unwrap();
    let right = figure.clone();
    let is_near = |one: f64, other: f64| one.max(other) < LEAST_FACTOR * one.min(other);
    let is_wrong = |wrong: &Figure| !right.also_right.iter().any(|&other| is_near(wrong.value, other));
    let printed = std::iter::repeat_with(|| changed(rng, &right)).find(is_wrong).unwrap().right();
    figure.misprint = Some(printed.clone());
    Alteration { printed, right }
}

/// A slipped decimal point or any other factor, up or down.
fn changed(rng: &mut Rng, figure: &Figure) -> Figure {
    let size =
        if rng.u8(..4) == 0 { 10.0 } else { LEAST_FACTOR + (GREATEST_FACTOR - LEAST_FACTOR) * rng.f64() };
    let factor = pick(rng, &[size, 1.0 / size]);
    if figure.unit.0 == "dBm" {
        return Figure { value: figure.value + to_one_decimal(decibels(factor)), ..figure.clone() };
    }
    let value = figure.value * factor;
    let precision = match figure.precision {
        Precision::Decimals(decimals) => Precision::Decimals(decimals.max(decimals_for(value, 2))),
        other => other,
    };
    Figure { value, precision, ..figure.clone() }
}
