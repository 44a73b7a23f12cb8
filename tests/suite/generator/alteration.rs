//! Misprints one derived figure, by far more than rounding and without changing the verdict.

use std::fmt;

use fastrand::Rng;

use super::calculation::Calculation;
use super::figure::{Figure, Precision, Quantity, decimals_for};

pub struct Alteration {
    pub printed: String,
    right: Figure,
}

impl fmt::Display for Alteration {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} ({:?}, for {})", self.printed, self.right.quantity, self.right.with_unit())
    }
}

pub fn alter(rng: &mut Rng, calculation: &mut Calculation) -> Alteration {
    loop {
        let row = rng.usize(..calculation.rows.len());
        let column = rng.usize(..calculation.rows[row].figures.len());
        let right = calculation.rows[row].figures[column].clone();
        if !right.is_derived {
            continue;
        }
        let printed = changed(rng, &right).right();
        if calculation.figures().all(|figure| figure.right() != printed) {
            calculation.rows[row].figures[column].misprint = Some(printed.clone());
            return Alteration { printed, right };
        }
    }
}

/// Devices use under half of their limit, so neither a result nor a limit may move by two towards the other.
fn changed(rng: &mut Rng, figure: &Figure) -> Figure {
    let factor = if rng.u8(..4) == 0 {
        // Ten times a limit can be another limit of the same rule: 200 mW for the limbs of workers.
        if figure.quantity == Quantity::Limit { 9.0 } else { 0.1 }
    } else {
        (1.3 + 0.6 * rng.f64()).powi(if rng.bool() { 1 } else { -1 })
    };
    if figure.unit.0 == "dBm" {
        let shift = (100.0 * factor.log10()).round() / 10.0;
        return Figure { value: figure.value + shift, ..figure.clone() };
    }
    let value = figure.value * factor;
    let precision = match figure.precision {
        Precision::Decimals(decimals) => Precision::Decimals(decimals.max(decimals_for(value, 2))),
        other => other,
    };
    Figure { value, precision, ..figure.clone() }
}
