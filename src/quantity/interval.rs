//! Closed intervals: what a rounded number may stand for.

use super::Portable;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Floating-point noise, far below any printed digit.
const NOISE: f64 = 1e-9;

/// About 0.1 dB: what rounding a figure to two digits, or in decibels, can make of it.
pub const ROUNDING_SPREAD: f64 = 0.02;

/// Whether two figures are the same but for coarse rounding.
pub fn is_about(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < ROUNDING_SPREAD
}

/// Whether a figure is higher than another by more than coarse rounding.
pub fn is_above(a: f64, b: f64) -> bool {
    a > b && !is_about(a, b)
}

/// Whether two figures are the same but for floating-point noise.
pub fn is_same(a: f64, b: f64) -> bool {
    Interval::point(a).contains(b)
}

#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn between(a: f64, b: f64) -> Self {
        if a.is_nan() || b.is_nan() {
            return Self::point(f64::NAN);
        }
        Self { low: a.min(b), high: a.max(b) }
    }

    pub fn around(value: f64, radius: f64) -> Self {
        Self::between(value - radius, value + radius)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn meets(self, other: Self) -> bool {
        let reaches = |high: f64, low: f64| high + NOISE * high.abs().max(1e-6) >= low;
        self.is_finite()
            && other.is_finite()
            && reaches(self.high, other.low)
            && reaches(other.high, self.low)
    }

    pub fn contains(self, value: f64) -> bool {
        self.meets(Self::point(value))
    }

    /// The image under a function that only rises or only falls.
    pub fn map(self, monotone: impl Fn(f64) -> f64) -> Self {
        Self::between(monotone(self.low), monotone(self.high))
    }

    pub fn raised(self, exponent: f64) -> Self {
        if exponent == 1.0 { self } else { self.map(|base| base.raised(exponent)) }
    }

    /// The image under a function that is monotone in each of its two arguments.
    pub fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let with = |own: f64| other.map(|theirs| function(own, theirs));
        let (first, second) = (with(self.low), with(self.high));
        if first.is_finite() && second.is_finite() { first.hull(second) } else { Self::point(f64::NAN) }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = Self { low: self.low * other.low, high: self.high * other.high };
        // Nearly all figures are positive, and then the ends need no search.
        let is_plain = self.low >= 0.0 && other.low >= 0.0 && product.is_finite();
        if is_plain { product } else { self.combine(other, |a, b| a * b) }
    }
}

impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.low <= 0.0 && other.high >= 0.0 {
            return Self::point(f64::NAN);
        }
        self.combine(other, |a, b| a / b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn touching_intervals_meet_and_separate_ones_do_not() {
        assert!(Interval::around(1.32, 0.005).contains(1.325));
        assert!(!Interval::around(1.32, 0.005).contains(1.3251));
    }

    #[test]
    fn a_quotient_by_zero_meets_nothing() {
        let quotient = Interval::point(1.0) / Interval::around(0.0, 0.5);
        assert!(!quotient.meets(Interval::between(-1e9, 1e9)));
    }
}
