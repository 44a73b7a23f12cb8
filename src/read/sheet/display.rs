//! Applies Excel's number formats.

use std::collections::HashMap;

use ssfmt::{DateSystem, FormatOptions, NumberFormat};

/// Excel's own bound on a format code.
const LONGEST_CODE: usize = 255;

#[derive(Default)]
pub(super) struct Formats {
    /// The workbook's own format codes, by number.
    pub codes: HashMap<u32, String>,
    /// The number of each cell style's format.
    pub of_style: Vec<u32>,
    pub dates_start_in_1904: bool,
    parsed: HashMap<u32, Option<NumberFormat>>,
}

impl Formats {
    pub fn display(&mut self, value: f64, style: usize) -> String {
        if !value.is_finite() {
            return "#NUM!".to_owned();
        }
        let id = self.of_style.get(style).copied().unwrap_or(0);
        let format = self.parsed.entry(id).or_insert_with(|| {
            let code = self.codes.get(&id).map(String::as_str).or_else(|| ssfmt::format_code_from_id(id))?;
            let is_usable =
                code.len() <= LONGEST_CODE && !code.eq_ignore_ascii_case("general") && code != "@";
            is_usable.then(|| NumberFormat::parse(code).ok())?
        });
        let date_system = if self.dates_start_in_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        let Some(format) = format.as_ref().filter(|_| value.abs() < 1e15) else { return general(value) };
        let options = FormatOptions { date_system, ..FormatOptions::default() };
        // Excel rounds the decimal digits, so 1.005 must not fall just short of its half.
        let show = |value: f64| format.format(value * (1.0 + 2.0 * f64::EPSILON), &options);
        let shown = show(value);
        // The library shows a mantissa that rounds up as `10.00E-04`, where Excel has `1.00E-03`.
        match shown.split_once('E').and_then(|(mantissa, _)| mantissa.trim_start_matches('-').parse().ok()) {
            Some(10.0_f64) => show(10_f64.powf(value.abs().log10().round()).copysign(value)),
            _ => with_sign(shown, value),
        }
    }
}

/// Excel's stock formats mark a negative number by brackets or by colour alone, which would be lost.
pub(super) fn with_sign(shown: String, value: f64) -> String {
    let digits = shown.trim().trim_start_matches('(').trim_end_matches(')');
    if value < 0.0 && digits.starts_with(|first: char| first.is_ascii_digit()) {
        format!("-{}", digits.trim_end_matches('-'))
    } else {
        shown
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_shown_as_excel_shows_them() {
        for (code, value, expected) in [
            ("0.00", 1.318_256_7, "1.32"),
            ("0.0", 1.0, "1.0"),
            ("0.00", 1.005, "1.01"),
            ("0.00", 2.675, "2.68"),
            ("0", 2.5, "3"),
            ("0.00", 9.999, "10.00"),
            ("0.000000", 0.000_467_4, "0.000467"),
            ("0.00_ ", -0.68, "-0.68"),
            ("0.00_);[Red]\\(0.00\\)", 0.68, "0.68"),
            ("0.00_);[Red]\\(0.00\\)", -0.68, "-0.68"),
            ("0.00;[Red]0.00", -0.68, "-0.68"),
            ("0.00E+00", 0.000_467_4, "4.67E-04"),
            ("0.00E+00", 0.000_999_9, "1.00E-03"),
            ("0.0%", 0.125, "12.5%"),
            ("#,##0.0", 2412.0, "2,412.0"),
            ("0.0\" dBi\"", 2.5, "2.5 dBi"),
            ("0.0#", 2.5, "2.5"),
            ("General\" mW\"", 2.5, "2.5 mW"),
            ("yyyy\\-mm\\-dd", 45_292.0, "2024-01-01"),
            ("General", 1.584_893_192_461_113_6, "1.584893192"),
            ("General", 0.1 + 0.2, "0.3"),
            ("General", 2400.0, "2400"),
            ("General", -0.000_012_345_678, "-1.23457E-05"),
            ("General", 0.000_02, "0.00002"),
            ("@", 2.5, "2.5"),
        ] {
            let mut formats =
                Formats { codes: [(164, code.to_owned())].into(), of_style: vec![164], ..Formats::default() };
            assert_eq!(formats.display(value, 0).trim(), expected, "{code}");
        }
    }
}
