//! Writes a number by one section of a format code, as ECMA-376, part 1, 18.8.31 defines it.
//!
//! The library that parses the codes stops at ten decimals, and misplaces the text around General
//! and scientific numbers. Only dates and fractions are left to it.

use crate::quantity::ten_to;
use ssfmt::ast::{DigitPlaceholder, FormatPart};

/// Excel keeps so many digits of a number, and rounds those rather than the binary value.
const PRECISION: usize = 15;

/// A number without its sign, and the text on both sides. `None` if the section shows something else.
pub(super) fn written(size: f64, parts: &[FormatPart]) -> Option<[String; 3]> {
    let is_numeric = |part: &FormatPart| {
        use FormatPart::{DecimalPoint, Digit, GeneralNumber, TextPlaceholder, ThousandsSeparator};
        matches!(part, Digit(_) | DecimalPoint | ThousandsSeparator | GeneralNumber | TextPlaceholder)
    };
    let (first, last) = parts.iter().position(is_numeric).zip(parts.iter().rposition(is_numeric))?;
    let percents = parts.iter().filter(|part| **part == FormatPart::Percent).count() as i32;
    let number = match &parts[first..=last] {
        [FormatPart::GeneralNumber | FormatPart::TextPlaceholder] => general(size * ten_to(2 * percents)),
        pattern => Pattern::new(pattern)?.write(size, 2 * percents),
    };
    Some([literal(&parts[..first])?, number, literal(&parts[last + 1..])?])
}

pub(super) fn literal(parts: &[FormatPart]) -> Option<String> {
    let texts = parts.iter().map(|part| match part {
        FormatPart::Literal(text) | FormatPart::EscapedLiteral(text) => Some(text.as_str()),
        FormatPart::Locale(locale) => Some(locale.currency.as_deref().unwrap_or_default()),
        FormatPart::Percent => Some("%"),
        FormatPart::Skip(_) | FormatPart::Fill(_) => Some(""),
        _ => None,
    });
    texts.collect()
}

#[derive(Default)]
struct Pattern {
    whole: Vec<DigitPlaceholder>,
    decimals: Vec<DigitPlaceholder>,
    is_grouped: bool,
    /// Each comma after the digits divides by a thousand.
    thousands: i32,
    /// Its letter, whether it shows a plus, and its least number of digits.
    exponent: Option<(char, bool, usize)>,
}

impl Pattern {
    fn new(parts: &[FormatPart]) -> Option<Self> {
        let (mut pattern, mut is_past_point) = (Self::default(), false);
        for part in parts {
            match (part, &mut pattern.exponent) {
                (FormatPart::Digit(digit), Some((.., width))) => *width += usize::from(digit.is_required()),
                (FormatPart::Digit(digit), None) => {
                    pattern.is_grouped |= std::mem::take(&mut pattern.thousands) > 0 && !is_past_point;
                    if is_past_point { &mut pattern.decimals } else { &mut pattern.whole }.push(*digit);
                }
                (FormatPart::DecimalPoint, None) => is_past_point = true,
                (FormatPart::ThousandsSeparator, None) => pattern.thousands += 1,
                (&FormatPart::Scientific { upper, show_plus }, None) => {
                    pattern.exponent = Some((if upper { 'E' } else { 'e' }, show_plus, 0));
                }
                _ => return None,
            }
        }
        Some(pattern)
    }

    /// Writes `size` times ten to the power of `shift`.
    fn write(&self, size: f64, shift: i32) -> String {
        let (digits, magnitude) = decimal(size);
        let magnitude = if digits == 0 { 0 } else { magnitude + shift - 3 * self.thousands };
        let Some((letter, shows_plus, width)) = self.exponent else { return self.fixed(digits, magnitude) };
        // `##0.0E+0` takes powers that are multiples of three.
        let step = self.whole.len().max(1) as i32;
        let mut power = magnitude.div_euclid(step) * step;
        if rounded(digits, magnitude - power, self.decimals.len()).len() > step as usize + self.decimals.len()
        {
            power += step;
        }
        let sign = if power < 0 {
            "-"
        } else if shows_plus {
            "+"
        } else {
            ""
        };
        format!("{}{letter}{sign}{:0width$}", self.fixed(digits, magnitude - power), power.abs())
    }

    fn fixed(&self, digits: u64, magnitude: i32) -> String {
        let places = self.decimals.len();
        let least_whole = self.whole.iter().skip_while(|digit| !digit.is_required()).count();
        let all = format!("{:0>1$}", rounded(digits, magnitude, places), places + least_whole);
        let (whole, decimals) = all.split_at(all.len() - places);
        let least_decimals =
            self.decimals.iter().rposition(DigitPlaceholder::is_required).map_or(0, |last| last + 1);
        let decimals = &decimals[..decimals.trim_end_matches('0').len().max(least_decimals)];
        let mut text = String::new();
        for (index, digit) in whole.chars().enumerate() {
            text.extend((self.is_grouped && index > 0 && (whole.len() - index) % 3 == 0).then_some(','));
            text.push(digit);
        }
        if decimals.is_empty() { text } else { format!("{text}.{decimals}") }
    }
}

/// The significant digits, and the power of ten of the first.
fn decimal(size: f64) -> (u64, i32) {
    let scientific = format!("{size:.*e}", PRECISION - 1);
    let (mantissa, power) = scientific.split_once('e').unwrap_or_default();
    (mantissa.replace('.', "").parse().unwrap_or(0), power.parse().unwrap_or(0))
}

/// The digits up to a decimal place, without leading zeros. A half rounds away from zero.
fn rounded(digits: u64, magnitude: i32, places: usize) -> String {
    let surplus = PRECISION as i32 - 1 - magnitude - places as i32;
    let text = match u32::try_from(surplus) {
        Ok(surplus) => 10_u64.checked_pow(surplus).map_or(0, |unit| (digits + unit / 2) / unit).to_string(),
        Err(_) => digits.to_string() + &"0".repeat(surplus.unsigned_abs() as usize),
    };
    text.trim_start_matches('0').to_owned()
}

/// The General format in a column that is wide enough: at most eleven characters.
pub(super) fn general(value: f64) -> String {
    let trimmed = |digits: &str| {
        if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
            .to_owned()
    };
    let size = value.abs();
    let decimals = 10_usize.saturating_sub(format!("{size:.0}").len());
    let fixed = trimmed(&format!("{value:.decimals$}"));
    if size < 1e11 && (size >= 1e-4 || fixed.parse() == Ok(value)) {
        return fixed;
    }
    let scientific = format!("{value:.5e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    format!("{}E{:+03}", trimmed(mantissa), exponent.parse::<i32>().unwrap_or(0))
}
