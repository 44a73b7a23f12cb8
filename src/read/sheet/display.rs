//! Applies Excel's number formats.

use std::collections::HashMap;

use ssfmt::ast::Section;
use ssfmt::{DateSystem, FormatOptions, NumberFormat};

use super::digits::{self, general};

/// Excel's own bound on a format code.
const LONGEST_CODE: usize = 255;
/// The library counts in integers, which larger numbers overflow.
const LARGEST_FOR_LIBRARY: f64 = 1e15;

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
            let code = self.codes.get(&id).map(String::as_str).or_else(|| built_in(id))?;
            parse(code)
        });
        let Some(format) = format else { return general(value) };
        let Some(section) = section_for(value, format.sections()) else { return general(value) };
        if section.parts.is_empty() && (section.color.is_some() || section.condition.is_some()) {
            return general(value);
        }
        if let Some([before, number, after]) = digits::written(value.abs(), &section.parts) {
            return signed(&before, &number, &after, value);
        }
        let date_system = if self.dates_start_in_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        match digits::literal(&section.parts) {
            Some(text) => text,
            None if value.abs() >= LARGEST_FOR_LIBRARY => general(value),
            None => with_sign(
                format.format(value, &FormatOptions { date_system, ..FormatOptions::default() }),
                value,
            ),
        }
    }
}

/// The formats that a workbook names by number alone. Those of East Asian dates differ by country.
fn built_in(id: u32) -> Option<&'static str> {
    match id {
        5 | 6 | 41 | 42 => Some("#,##0"),
        7 | 8 | 43 | 44 => Some("#,##0.00"),
        27..=31 | 36 | 50 | 51 | 54 | 57 | 58 => Some("yyyy-mm-dd"),
        _ => ssfmt::format_code_from_id(id),
    }
}

fn parse(code: &str) -> Option<NumberFormat> {
    if code.is_empty() || code.len() > LONGEST_CODE {
        return None;
    }
    // The parser drops a General that ends its section, but not one that an empty text follows.
    let mut marked = code.to_owned();
    for (start, word) in code.to_ascii_lowercase().rmatch_indices("general") {
        marked.insert_str(start + word.len(), "\"\"");
    }
    NumberFormat::parse(&marked).ok()
}

/// Without conditions of their own, the sections are for positive numbers, negative numbers and zero.
fn section_for(value: f64, sections: &[Section]) -> Option<&Section> {
    let is_for_text = sections.len() > 1 && sections.last().is_some_and(Section::has_text_placeholder);
    let sections = &sections[..(sections.len() - usize::from(is_for_text)).min(3)];
    let fits = |&(index, section): &(usize, &Section)| match section.condition {
        Some(condition) => condition.evaluate(value),
        None if index + 1 == sections.len() => true,
        None if index == 0 => value > 0.0 || (value == 0.0 && sections.len() == 2),
        None => value < 0.0,
    };
    sections.iter().enumerate().find(fits).map(|(_, section)| section)
}

/// Stock formats mark a negative number by brackets, a triangle or colour alone, which would be lost.
fn signed(before: &str, number: &str, after: &str, value: f64) -> String {
    if value >= 0.0 || before.trim_end().ends_with(['-', '−', '–']) {
        return format!("{before}{number}{after}");
    }
    let (before, after) = match before.split_once('(').zip(after.rsplit_once(')')) {
        Some(((outside, inside), (within, beyond))) => {
            ([outside, inside].concat(), [within, beyond].concat())
        }
        None => (before.to_owned(), after.to_owned()),
    };
    let sign = if number.contains(|digit| ('1'..='9').contains(&digit)) { "-" } else { "" };
    format!("{}{sign}{number}{}", before.trim_end_matches(['+', '▲', '△']), after.trim_end_matches('-'))
}

/// A displayed number with the sign of its value.
pub(super) fn with_sign(shown: String, value: f64) -> String {
    let start = shown.len() - shown.trim_start_matches([' ', '(', '▲', '△']).len();
    let (before, rest) = shown.split_at(start);
    if value < 0.0 && rest.starts_with(|first: char| first.is_ascii_digit()) {
        let (number, after) = rest.split_at(rest.trim_end_matches([' ', ')', '-']).len());
        signed(before.trim(), number, after.trim(), value)
    } else {
        shown
    }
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
            ("0.000000000000", 4.5761e-9, "0.000000004576"),
            ("0.00000000000000000000", 1.25e-18, "0.00000000000000000125"),
            ("\\+General;\\-General;General", -3.0, "-3"),
            ("\\+General;\\-General;General", 3.5, "+3.5"),
            ("\\+General;\\-General;General", 0.0, "0"),
            ("\"±\"General\" dB\"", 1.5, "±1.5 dB"),
            ("General\" dBi\"", -1.5, "-1.5 dBi"),
            ("General;[Red]General", -1.5, "-1.5"),
            ("+0.0;-0.0;0.0", -2.25, "-2.3"),
            ("0.0\" dBi\";(0.0\" dBi\")", -2.0, "-2.0 dBi"),
            ("0.0;\"▲\"0.0", -2.0, "-2.0"),
            ("0.00", -0.001, "0.00"),
            ("0.00E+00\" mW\"", 0.001_125, "1.13E-03 mW"),
            ("0.00E+00;-0.00E+00", -1250.0, "-1.25E+03"),
            ("0.00E+00", 0.0, "0.00E+00"),
            ("##0.0E+0", 0.000_467_4, "467.4E-6"),
            ("##0.0E+0", 999.99, "1.0E+3"),
            ("[<0.001]0.0E+00;0.000", 0.000_42, "4.2E-04"),
            ("[<0.001]\"<0.001\";0.000", 0.000_42, "<0.001"),
            ("[<0.001]\"<0.001\";0.000", 0.42, "0.420"),
            ("[<10]0.00;0.0", -3.0, "-3.00"),
            ("0.000,\" GHz\"", 2412.0, "2.412 GHz"),
            ("0,", 2600.0, "3"),
            ("#.00", 0.5, ".50"),
            ("[$-407]0.00", 2.5, "2.50"),
            ("0.00;-0.00;\"-\"", 0.0, "-"),
            ("0.00;;", 0.0, ""),
            ("0.00;@", -1.0, "-1.00"),
            ("# ?/?", 1.5, "1 1/2"),
        ] {
            let mut formats =
                Formats { codes: [(164, code.to_owned())].into(), of_style: vec![164], ..Formats::default() };
            assert_eq!(formats.display(value, 0).trim(), expected, "{value} as {code}");
        }
    }
}
