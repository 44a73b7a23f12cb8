//! A number as printed: its value and the place of its last digit.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{char, digit1, one_of, space0};
use nom::combinator::{opt, recognize};
use nom::error::{Error, ErrorKind};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Interval;
use super::Portable;
use crate::quantity::ten_to;

/// Stands for a space that groups thousands. Only a number's surroundings tell that from a space between two.
pub const THOUSANDS_GAP: &str = "\u{1f}";

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Number {
    pub value: f64,
    /// One unit in the last printed place.
    pub step: f64,
    /// Printed with neither a decimal mark nor an exponent.
    pub whole: bool,
    /// Like `1,234` in a document that does not show what its comma means.
    pub ambiguous: bool,
}

/// What a document's other numbers say about a comma before three digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum DecimalMark {
    #[default]
    Point,
    Comma,
    Unknown,
}

impl Number {
    /// Everything that rounds to this number.
    pub fn rounded(self) -> Interval {
        Interval::around(self.value, self.step / 2.0)
    }

    /// As an input: a whole number that is declared is exact.
    pub fn declared(self) -> Interval {
        if self.whole { Interval::point(self.value) } else { self.rounded() }
    }

    /// As a result: the zeros of `500` may be padding, though two digits always count.
    pub fn computed(self) -> Interval {
        let mut step = self.step;
        while self.whole && self.value.abs() >= step * 100.0 && (self.value / (step * 10.0)).fract() == 0.0 {
            step *= 10.0;
        }
        Interval::around(self.value, step / 2.0)
    }
}

fn digits(input: &str) -> IResult<&str, &str> {
    take_while_m_n(1, 24, |c: char| c.is_ascii_digit()).parse(input)
}

fn exponent(input: &str) -> IResult<&str, i32> {
    let integer = || recognize((opt(one_of("+-")), take_while_m_n(1, 2, |c: char| c.is_ascii_digit())));
    let times_ten = (space0, one_of("x×*X"), space0, tag("10"));
    let raised = preceded((space0, char('^')), alt((integer(), delimited(char('('), integer(), char(')')))));
    let flattened = recognize((char('-'), take_while_m_n(1, 1, |c: char| c.is_ascii_digit())));
    let (rest, text) =
        alt((preceded(one_of("eE"), integer()), preceded(times_ten, alt((raised, flattened)))))
            .parse(input)?;
    match (text.parse(), rest.starts_with(|c: char| c.is_ascii_digit())) {
        (Ok(power), false) => Ok((rest, power)),
        _ => Err(nom::Err::Error(Error::new(input, ErrorKind::Digit))),
    }
}

/// The digits before and after the decimal mark, and whether a comma left that in doubt.
fn mantissa(input: &str, mark: DecimalMark) -> IResult<&str, (String, &str, bool)> {
    if let Ok((rest, fraction)) = preceded(char('.'), digits).parse(input) {
        return Ok((rest, ("0".to_owned(), fraction, false)));
    }
    let (mut rest, first) = digits(input)?;
    let mut integer = first.to_owned();
    if let Ok((after, group)) = preceded(tag(THOUSANDS_GAP), digits).parse(rest) {
        integer.push_str(group);
        rest = after;
    }
    // Points that group thousands before a decimal comma, as in `1.258,93`.
    let grouped = (preceded(char('.'), digits), preceded(char(','), digits)).parse(rest);
    if let Ok((after, (thousands, fraction))) = grouped
        && (mark != DecimalMark::Point && first.len() <= 3 && !first.starts_with('0'))
        && (thousands.len() == 3 && (char('.'), digits).parse(after).is_err())
    {
        return Ok((after, (integer + thousands, fraction, false)));
    }
    let group = |text| preceded(char::<&str, Error<&str>>(','), digit1).parse(text).ok();
    if let Some((after, next)) = group(rest) {
        let could_group = next.len() == 3 && first.len() <= 3 && !first.starts_with('0');
        let continues = group(after).is_some() || preceded(char('.'), digits).parse(after).is_ok();
        let is_list = continues || (first.len() >= 4 && next.len() == first.len()) || next.len() > 24;
        let reads_as_group = continues
            || mark == DecimalMark::Point
            || (next == "000" && (mark != DecimalMark::Comma || first.len() == 3));
        if could_group && reads_as_group {
            while let Some((after, next)) =
                group(rest).filter(|(_, next)| next.len() == 3 && integer.len() < 24)
            {
                integer.push_str(next);
                rest = after;
            }
        } else if !is_list {
            return Ok((after, (integer, next, could_group && mark == DecimalMark::Unknown)));
        }
    }
    let (rest, fraction) = opt(preceded(char('.'), digits)).parse(rest)?;
    Ok((rest, (integer, fraction.unwrap_or(""), false)))
}

pub fn unsigned_number(input: &str, mark: DecimalMark) -> IResult<&str, Number> {
    let (rest, (integer, fraction, ambiguous)) = mantissa(input, mark)?;
    let (rest, power) = opt(exponent).parse(rest)?;
    let exponent = power.map(|power| format!("e{power}")).unwrap_or_default();
    let value = [&integer, ".", fraction, "0", &exponent]
        .concat()
        .parse()
        .map_err(|_| nom::Err::Error(Error::new(input, ErrorKind::Float)))?;
    let step = ten_to(power.unwrap_or(0) - fraction.len() as i32);
    Ok((rest, Number { value, step, whole: fraction.is_empty() && power.is_none(), ambiguous }))
}

pub fn signed_number(input: &str, mark: DecimalMark) -> IResult<&str, Number> {
    let (rest, sign) = opt((one_of("+-"), opt(char(' ')))).parse(input)?;
    let (rest, number) = unsigned_number(rest, mark)?;
    let negative = matches!(sign, Some(('-', _)));
    Ok((rest, Number { value: if negative { -number.value } else { number.value }, ..number }))
}

/// A value to so many significant digits, without trailing zeros.
pub fn significant(value: f64, count: i32) -> String {
    if value == 0.0 || !value.is_finite() {
        return format!("{}", value.abs());
    }
    let magnitude = value.abs().lg().floor() as i32;
    if !(-9..12).contains(&magnitude) {
        return format!("{value:.*e}", (count - 1).max(0) as usize);
    }
    if value.fract() == 0.0 {
        return (value as i64).to_string();
    }
    let text = format!("{value:.*}", (count - 1 - magnitude).max(0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// A share in percent, with enough digits to tell it from 100%.
pub fn percent(share: f64) -> String {
    let is_near_limit = (share - 1.0).abs() < 0.005;
    format!("{}%", significant(share * 100.0, if is_near_limit { 5 } else { 3 }))
}

/// A value to the places of a printed number, but with three significant digits at least.
pub fn format_like(value: f64, printed: Number) -> String {
    let places = (-printed.step.lg().round()).clamp(0.0, 12.0);
    if value.abs() * 10f64.raised(places) < 100.0 {
        significant(value, 3)
    } else {
        format!("{value:.*}", places as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, mark: DecimalMark) -> (f64, &str) {
        let (rest, number) = signed_number(text, mark).unwrap();
        (number.value, rest)
    }

    #[test]
    fn exponents_keep_their_precision() {
        let (_, number) = signed_number("1,25E-06", DecimalMark::Point).unwrap();
        assert_eq!(number.value, 1.25e-6);
        assert!(number.rounded().contains(1.254e-6) && !number.rounded().contains(1.256e-6));
        assert_eq!(read("1.31×10^-2 f", DecimalMark::Point), (0.0131, " f"));
        assert_eq!(read("1.31 x 10-2", DecimalMark::Point), (0.0131, ""));
        assert_eq!(read("3 x 100", DecimalMark::Point), (3.0, " x 100"));
    }

    #[test]
    fn a_comma_follows_the_documents_habit() {
        assert_eq!(read("1,500", DecimalMark::Point).0, 1500.0);
        assert_eq!(read("1,500", DecimalMark::Comma).0, 1.5);
        assert_eq!(read("0,034", DecimalMark::Point).0, 0.034);
        assert_eq!(read("100,000", DecimalMark::Comma).0, 100_000.0);
        assert_eq!(read("1,234.5", DecimalMark::Comma).0, 1234.5);
        assert_eq!(read("1.258,93", DecimalMark::Comma).0, 1258.93);
        assert_eq!(read("2.402,2.480", DecimalMark::Unknown), (2.402, ",2.480"));
        assert_eq!(read("2402,2480", DecimalMark::Comma), (2402.0, ",2480"));
        assert!(signed_number("1,234", DecimalMark::Unknown).unwrap().1.ambiguous);
        assert!(!signed_number("1,23", DecimalMark::Unknown).unwrap().1.ambiguous);
    }

    #[test]
    fn a_round_result_may_be_padded_but_a_declared_one_is_exact() {
        let (_, number) = signed_number("500", DecimalMark::Point).unwrap();
        assert!(number.computed().contains(501.2) && !number.computed().contains(506.0));
        assert!(!number.declared().contains(500.1));
    }

    #[test]
    fn values_are_shown_with_useful_digits() {
        assert_eq!(significant(0.000_466_99, 3), "0.000467");
        assert_eq!(significant(2480.0, 3), "2480");
        assert_eq!(format_like(1.584_89, signed_number("1.0", DecimalMark::Point).unwrap().1), "1.58");
    }
}
