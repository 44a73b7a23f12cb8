//! A number with what is printed around it: a bound, a unit, a range or a tolerance.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while_m_n};
use nom::character::complete::{char, one_of};
use nom::combinator::{opt, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Offset, Parser};

use super::{DecimalMark, Dimension, Number, Unit, signed_number, unit, unsigned_number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    AtLeast,
}

/// A number and the bytes of its literal, counted from the start of the parsed text.
pub type Literal = (Number, Range<usize>);

#[derive(Debug, Clone, PartialEq)]
pub struct Amount {
    pub bound: Option<Bound>,
    pub first: Literal,
    /// The top of a range, in the same unit.
    pub last: Option<Literal>,
    /// The upward tolerance, and whether it is a percentage.
    pub tolerance: Option<(Literal, bool)>,
    pub unit: Option<Unit>,
}

impl Amount {
    /// What its upward tolerance multiplies it by.
    pub fn tolerance_factor(&self) -> f64 {
        match &self.tolerance {
            Some(((tolerance, _), true)) => 1.0 + tolerance.value / 100.0,
            Some(((tolerance, _), false)) => Unit::Db.to_base(tolerance.value),
            None => 1.0,
        }
    }
}

fn gap(input: &str) -> IResult<&str, &str> {
    take_while_m_n(0, 3, |c: char| matches!(c, ' ' | '\t' | '\n')).parse(input)
}

fn bound(input: &str) -> IResult<&str, Bound> {
    let at_most = value(Bound::AtMost, alt((tag("<="), tag("≤"), tag("<"))));
    let at_least = value(Bound::AtLeast, alt((tag(">="), tag("≥"), tag(">"))));
    alt((at_most, at_least)).parse(input)
}

fn trailing_unit(input: &str) -> IResult<&str, Unit> {
    let bracketed = delimited((one_of("(["), gap), unit, (gap, one_of(")]")));
    let (rest, found) = preceded(gap, alt((unit, bracketed))).parse(input)?;
    // A lone letter on the next line starts something else.
    let read = &input[..input.offset(rest)];
    // So does a unit that opens the next cell's words.
    let opens_label =
        read.starts_with('\t') && rest.starts_with(" -") || read.contains('\n') && rest.starts_with(" of ");
    if (read.contains('\n') && read.trim().len() == 1) || opens_label { unit("") } else { Ok((rest, found)) }
}

fn plus_minus(input: &str) -> IResult<&str, &str> {
    alt((tag("±"), tag("+/-"), tag("+ / -"), tag("+/ -"), tag("+-"), tag("-/+"))).parse(input)
}

struct Reader<'a> {
    start: &'a str,
    mark: DecimalMark,
}

impl<'a> Reader<'a> {
    fn literal(&self, input: &'a str) -> IResult<&'a str, Literal> {
        let (rest, number) = signed_number(input, self.mark)?;
        Ok((rest, (number, self.start.offset(input)..self.start.offset(rest))))
    }

    /// `±1`, `+/- 1.5 dB`, `(±1)` or `+1/-2 dB`.
    fn tolerance(&self, input: &'a str) -> Option<(&'a str, Literal, Option<Unit>)> {
        let (rest, bracket) = delimited(gap, opt(char('(')), gap).parse(input).ok()?;
        let (rest, literal) = match (plus_minus, gap).parse(rest) {
            Ok((rest, _)) => self.literal(rest).ok()?,
            Err(_) => {
                let (rest, literal) = self.literal(rest.strip_prefix('+')?).ok()?;
                let mut downward =
                    (opt(trailing_unit), gap, char('/'), gap, char('-'), |i| unsigned_number(i, self.mark));
                (downward.parse(rest).ok()?.0, literal)
            }
        };
        let (rest, unit) = opt(trailing_unit).parse(rest).ok()?;
        let rest = if bracket.is_some() { rest.strip_prefix(')').unwrap_or(rest) } else { rest };
        Some((rest, literal, unit))
    }

    fn range_top(
        &self,
        input: &'a str,
        first: Number,
        first_unit: Option<Unit>,
    ) -> Option<(&'a str, Literal, Option<Unit>)> {
        let joiner = alt((tag("~"), tag_no_case("to"), tag("..."), tag("--"), tag("-")));
        let (rest, joiner) = delimited(gap, joiner, gap).parse(input).ok()?;
        let (rest, (mut top, bytes)) = self.literal(rest).ok()?;
        if joiner == "--" && first.value < 0.0 {
            top.value = -top.value;
        }
        let (rest, top_unit) = opt(trailing_unit).parse(rest).ok()?;
        let spacing = &input[..input.offset(rest)];
        let is_frequency = top_unit.is_some_and(|unit| unit.dimension() == Dimension::Frequency);
        // In `2.1 -1.5` the dash is the next number's sign.
        let is_sign = joiner == "-"
            && spacing.starts_with(char::is_whitespace)
            && !spacing.trim_start()[1..].starts_with(char::is_whitespace);
        if is_sign && !is_frequency && first.value < 100.0 {
            return None;
        }
        let unit = match (first_unit, top_unit) {
            (Some(a), Some(b)) if a == b => Some(a),
            (Some(a), Some(b)) if is_frequency && a.dimension() == b.dimension() => {
                top.value = a.express(b.to_base(top.value));
                Some(a)
            }
            (Some(_), _) => return None,
            (None, unit) => unit,
        };
        (top.value > first.value).then_some((rest, (top, bytes), unit))
    }
}

/// Reads `≤ 50 mm`, `2±1`, `1dBm +/-1.5 dBm`, `-2dBm to 0dBm` and their like.
pub fn amount(input: &str, mark: DecimalMark) -> IResult<&str, Amount> {
    let reader = Reader { start: input, mark };
    let (rest, bound) = opt((bound, gap).map(|(bound, _)| bound)).parse(input)?;
    let (rest, first) = reader.literal(rest)?;
    let (mut rest, unit) = opt(trailing_unit).parse(rest)?;
    let mut amount = Amount { bound, first, last: None, tolerance: None, unit };
    if let Some((after, literal, unit)) = reader.tolerance(rest) {
        amount.tolerance = Some((literal, unit == Some(Unit::Percent)));
        amount.unit = amount.unit.or(unit.filter(|unit| !matches!(unit, Unit::Percent | Unit::Db)));
        rest = after;
    } else if let Some((after, literal, unit)) = reader.range_top(rest, amount.first.0, unit) {
        (amount.last, amount.unit, rest) = (Some(literal), unit, after);
    }
    Ok((rest, amount))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    type Summary<'a> = (f64, Option<f64>, Option<f64>, Option<Unit>, &'a str);

    fn read(text: &str) -> Summary<'_> {
        let (rest, found) = amount(text, DecimalMark::Point).unwrap();
        let tolerance = found.tolerance.map(|((number, _), _)| number.value);
        (found.first.0.value, found.last.map(|(number, _)| number.value), tolerance, found.unit, rest)
    }

    #[test]
    fn tolerances_are_read_in_every_spelling() {
        assert_eq!(read("2±1"), (2.0, None, Some(1.0), None, ""));
        assert_eq!(read("1dBm +/-1.5 dBm"), (1.0, None, Some(1.5), Some(Unit::Dbm), ""));
        assert_eq!(read("8 (± 1 dB)"), (8.0, None, Some(1.0), None, ""));
        assert_eq!(read("23 dBm +1/-2 dB"), (23.0, None, Some(1.0), Some(Unit::Dbm), ""));
    }

    #[test]
    fn ranges_are_told_from_differences_and_signs() {
        assert_eq!(read("-2dBm to 0dBm"), (-2.0, Some(0.0), None, Some(Unit::Dbm), ""));
        assert_eq!(read("2402 - 2480MHz"), (2402.0, Some(2480.0), None, Some(Unit::Megahertz), ""));
        assert_eq!(read("100 MHz to 6 GHz"), (100.0, Some(6000.0), None, Some(Unit::Megahertz), ""));
        assert_eq!(read("2.16dBm-3dBi"), (2.16, None, None, Some(Unit::Dbm), "-3dBi"));
        assert_eq!(read("1.2 -3.5"), (1.2, None, None, None, " -3.5"));
    }

    #[test]
    fn bounds_and_bracketed_units_are_read() {
        assert_eq!(amount("≤ 50", DecimalMark::Point).unwrap().1.bound, Some(Bound::AtMost));
        assert_eq!(read("20,37\t(dBm)"), (20.37, None, None, Some(Unit::Dbm), ""));
        assert_eq!(read("1.995(3dBi)"), (1.995, None, None, None, "(3dBi)"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_printed_amount_contains_the_value_it_was_rounded_from(value in -500.0..500.0f64, places in 0..7usize) {
            let text = format!("{value:.places$} dBm");
            let (_, found) = amount(&text, DecimalMark::Point).unwrap();
            prop_assert!(found.first.0.rounded().contains(value));
            prop_assert_eq!(found.unit, Some(Unit::Dbm));
        }

        #[test]
        fn literals_lie_within_the_text_read(text in "[-+0-9.,eE±~≤ \n()mWdBμ/^x]{0,24}") {
            if let Ok((rest, found)) = amount(&text, DecimalMark::Unknown) {
                prop_assert!(text.get(found.first.1.clone()).is_some());
                prop_assert!(found.first.1.end <= text.len() - rest.len());
            }
        }
    }
}
