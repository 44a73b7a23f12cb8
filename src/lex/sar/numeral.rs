//! A number in a cell or a line of a SAR report.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::quantity::{DecimalMark, Interval, signed_number};

/// No figure of a SAR report is as large, and JSON could not carry an infinite result.
const LARGEST: f64 = 1e9;
/// What may follow a number that is a cell's whole content.
const UNITS: &[&str] = &["", "%", "w/kg", "mw/g", "db", "dbm", "mw", "w", "mm", "cm", "s/m", "°c"];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Numeral {
    pub value: f64,
    /// One unit in the last printed place.
    pub step: f64,
    /// It is an upper bound, as in `<0.10`.
    pub is_below: bool,
}

impl Numeral {
    /// Everything that it may stand for.
    pub fn rounded(self) -> Interval {
        if self.is_below {
            Interval::between(0.0, self.value)
        } else {
            Interval::around(self.value, self.step / 2.0)
        }
    }

    pub fn is_whole(self) -> bool {
        self.step >= 1.0
    }

    /// As a setting, of which a whole number is exact.
    pub fn declared(self) -> Interval {
        if self.is_whole() { Interval::point(self.value) } else { self.rounded() }
    }
}

#[derive(Debug, Clone)]
pub struct Token {
    pub numeral: Numeral,
    pub bytes: Range<usize>,
}

impl Token {
    /// The number that starts at a byte.
    pub fn at(text: &str, start: usize, mark: DecimalMark) -> Option<Self> {
        let (rest, number) = signed_number(text.get(start..)?, mark).ok()?;
        let is_below = text[..start].trim_end().ends_with(['<', '≤']);
        let numeral = Numeral { value: number.value, step: number.step, is_below };
        (number.value.abs() < LARGEST && number.step < LARGEST)
            .then(|| Self { numeral, bytes: start..text.len() - rest.len() })
    }

    /// The number that a cell holds, with a unit, a footnote's mark or a remark in brackets at most.
    pub fn of_cell(text: &str, mark: DecimalMark) -> Option<Self> {
        let start = text.len() - text.trim_start_matches(['<', '≤', '±', '*', ' ', '\n']).len();
        if !text[start..].starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.')) {
            return None;
        }
        let token = Self::at(text, start, mark)?;
        let unit =
            text[token.bytes.end..].split(['(', '[', '*', '^', '#', '±', '†']).next().unwrap_or("").trim();
        UNITS.iter().any(|known| unit.eq_ignore_ascii_case(known)).then_some(token)
    }
}

/// Every number of a text, without signs: a hyphen between two is a range.
pub fn numerals(text: &str, mark: DecimalMark) -> Vec<Token> {
    let (mut tokens, mut from) = (Vec::new(), 0);
    while let Some(start) = text[from..].find(|c: char| c.is_ascii_digit()).map(|offset| from + offset) {
        let token = Token::at(text, start, mark);
        from = token.as_ref().map_or(start + 1, |token| token.bytes.end);
        tokens.extend(token);
    }
    tokens
}
