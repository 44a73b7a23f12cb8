//! Finds the amounts and the bare units in a piece of text.

use std::borrow::Cow;
use std::ops::Range;

use super::dates;
use super::pattern::patterns;
use super::radio::named_band;
use crate::quantity::{self, Amount, DecimalMark, Dimension, Unit};
use std::collections::HashSet;

patterns! {
    PERIOD = r"^ (?:working |calendar )?(?:day|week|month|year)s?\b";
    /// Words that make the number after them that of a standard or a clause.
    CITATION = r"(?:\b(?:EN|IEC|KDB|CFR|RSS|NZS|[Pp]art|PART|[Ss]ection|[Cc]lause|[Bb]ulletin|[Ii]ssue|Table|Figure|Annex)|§)[ -]*$";
    /// `LTE Band 12` and `GSM 850`.
    BAND_NAME = r"\b(?:(?:Band|band|BAND) [1-7]?\d|(?:GSM|E?GPRS|EDGE|PCS|DCS) (?:850|900|1800|1900))$";
    /// `Chain 0 (dBm)`.
    ANTENNA_INDEX = r"\b(?:[Cc]hain|CHAIN|[Aa]nt(?:enna)?|ANT(?:ENNA)?|[Pp]ort|PORT)\.? *\d$";
    BETWEEN = r"[Bb]etween [\d.,]+ ?(?:[kMG]Hz )?and \d";
    LENGTH_HEADING = r"(?:[Dd]istance|[Ss]eparation|[Ss]pacing|\b[Rrd])$";
    /// `EN 62311:2020`.
    EDITION_YEAR = r"\d: *(?:199|20[0-5])\d$";
    /// The rest of `1-g SAR`.
    MASS = r"^[- ]*(?:g|gram)\b";
}

/// An amount whose literals are counted from the start of the scanned text.
#[derive(Debug, Clone)]
pub struct Found {
    pub amount: Amount,
    pub bytes: Range<usize>,
}

impl Found {
    pub fn value(&self) -> f64 {
        self.amount.first.0.value
    }

    pub fn dimension(&self) -> Option<Dimension> {
        self.amount.unit.map(Unit::dimension)
    }
}

/// Every amount in the text, leaving out numbers that are names: `802.11b`, `4.3.1`, `2.4 GHz`.
pub fn amounts(text: &str, mark: DecimalMark) -> Vec<Found> {
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return Vec::new();
    }
    let text = &*with_ranges_joined(with_thousands_joined(text));
    let mut found = Vec::new();
    let mut dates = dates::find(text).peekable();
    let (mut resume, mut previous) = (0, ' ');
    for (start, character) in text.char_indices() {
        if let Some(date) = dates.next_if(|date| date.start <= start + 1) {
            resume = resume.max(date.end);
        }
        let before = std::mem::replace(&mut previous, character);
        let starts = match character {
            '0'..='9' => !before.is_ascii_digit() && before != '^' && !is_fraction(&text[..start]),
            '-' | '+' | '.' => {
                !before.is_ascii_alphanumeric() && !matches!(before, ')' | ']' | '^' | '.' | '-' | '/' | '+')
            }
            _ => matches!(character, '<' | '>' | '≤' | '≥'),
        };
        if start < resume || !starts {
            continue;
        }
        let Ok((rest, mut amount)) = quantity::amount(&text[start..], mark) else { continue };
        let end = text.len() - rest.len();
        shift(&mut amount, start);
        let literal = &text[amount.first.1.clone()];
        // A dash with a space after it is a minus only where a value is expected.
        if literal.starts_with(['-', '+']) && literal[1..].starts_with(' ') && !expects_value(&text[..start])
        {
            continue;
        }
        let (through, after) = text.split_at(amount.first.1.end);
        if (after.trim_start().starts_with(['(', '[']) && ANTENNA_INDEX.is_match(through))
            || EDITION_YEAR.is_match(through)
        {
            continue;
        }
        resume = end;
        // A number with a cell to itself is a value, even if a band has the same name.
        let has_own_cell = before == '\t' && after.starts_with('\t') && amount.unit == Some(Unit::Gigahertz);
        if (!has_own_cell && is_name(literal, &amount, before, rest))
            || (amount.unit.is_none() && amount.last.is_none() && BAND_NAME.is_match(through))
            || is_section_number(&text[..start], &amount, rest)
            || (amount.unit.is_none() && CITATION.is_match(&text[..start]))
        {
            resume += rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').len();
            continue;
        }
        found.push(Found { amount, bytes: start..end });
    }
    found
}

/// Whether the digits that follow are the decimals of a number that was passed over, such as an exponent.
fn is_fraction(before: &str) -> bool {
    before
        .strip_suffix(['.', ','])
        .map(|integer| integer.trim_end_matches(|c: char| c.is_ascii_digit()))
        .is_some_and(|lead| lead.ends_with('^'))
}

fn expects_value(before: &str) -> bool {
    let before = before.trim_end();
    before.is_empty()
        || before.ends_with([':', '=', '('])
        || before.ends_with(" is")
        || before.ends_with(" of")
}

fn shift(amount: &mut Amount, by: usize) {
    let tolerance = amount.tolerance.as_mut().map(|(literal, _)| literal);
    for (_, bytes) in [Some(&mut amount.first), amount.last.as_mut(), tolerance].into_iter().flatten() {
        *bytes = bytes.start + by..bytes.end + by;
    }
}

fn is_name(literal: &str, amount: &Amount, before: char, rest: &str) -> bool {
    let mut following = rest.chars();
    let (next, after) = (following.next().unwrap_or(' '), following.next().unwrap_or(' '));
    let glued_on = before.is_ascii_alphabetic() && amount.bound.is_none();
    match amount.unit {
        // A code, or the end of a broken number.
        _ if amount.first.0.whole && literal.starts_with("00") => true,
        None => {
            glued_on
                || next.is_ascii_alphabetic()
                || (next == '.' && after.is_ascii_digit())
                || literal == "802.11"
                || PERIOD.is_match(rest)
                || rest.trim_start_matches(' ').starts_with("CFR")
                || (matches!(literal, "1" | "10") && MASS.is_match(rest))
                || (literal == "4" && rest.trim_start_matches([' ', '*', '×', '·']).starts_with('π'))
        }
        Some(Unit::Gigahertz) if amount.last.is_none() => named_band(literal).is_some(),
        // The size of a dish, and the subscript of `ERP20cm`.
        Some(Unit::Foot) => {
            amount.first.0.whole
                && amount.first.0.value < 13.0
                && rest.starts_with(' ')
                && !rest.starts_with(" from")
                && !rest.starts_with(" away")
        }
        Some(Unit::Centimetre) => before == 'P',
        Some(Unit::Watt | Unit::Metre) => glued_on || next.is_ascii_digit(),
        Some(_) => false,
    }
}

/// The `3` of a paragraph `3 Results`, which is not the value of a label above it.
fn is_section_number(before: &str, amount: &Amount, rest: &str) -> bool {
    let title = rest.trim_start_matches('.').strip_prefix([' ', '\t']).unwrap_or_default();
    let word = title.chars().take_while(char::is_ascii_alphabetic);
    let is_numbered =
        rest.starts_with(". ") && title.starts_with(char::is_uppercase) && before.ends_with('\n');
    let is_paragraph = before.ends_with("\n\n") && amount.first.0.whole && word.count() > 2;
    let is_bracketed = before.ends_with("\n[") && rest.starts_with("] ") && amount.first.0.whole;
    amount.unit.is_none()
        && amount.first.0.value < 30.0
        && (is_paragraph || is_bracketed || (is_numbered && amount.first.0.step >= 0.099))
}

/// Spells `between 902 and 928 MHz` as other ranges are, in as many bytes.
fn with_ranges_joined(mut text: Cow<str>) -> Cow<str> {
    let ends: Vec<_> = BETWEEN.find_iter(&text).map(|found| found.end() - 1).collect();
    for end in ends {
        text.to_mut().replace_range(end - "and ".len()..end, "to  ");
    }
    text
}

/// Mends `2 480 MHz`, where a space groups the thousands.
fn with_thousands_joined(text: &str) -> Cow<'_, str> {
    let mut joined = Cow::Borrowed(text);
    for (space, around) in (1..).zip(text.as_bytes().windows(3)) {
        if matches!(around, [b'0'..=b'9', b' ', b'0'..=b'9'])
            && groups_thousands(&text[..space], &text[space + 1..])
        {
            joined.to_mut().replace_range(space..=space, quantity::THOUSANDS_GAP);
        }
    }
    joined
}

fn groups_thousands(before: &str, after: &str) -> bool {
    let (Some(digit), Some(group)) = (before.get(before.len() - 1..), after.get(..3)) else { return false };
    let Ok(whole) = format!("{digit}{group}").parse::<u32>() else { return false };
    let (lead, rest) = (&before[..before.len() - 1], &after[3..]);
    if lead.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '.' | ',' | '^'))
        || rest.starts_with(|c: char| c.is_ascii_digit())
    {
        return false;
    }
    let tail = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').trim_start_matches(' ');
    let word = lead.trim_end().rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or("").to_lowercase();
    let is_frequency =
        tail.starts_with("MHz") || tail.starts_with(['~', '-']) || lead.trim_end().ends_with(['~', '-']);
    match whole {
        _ if lead.is_empty() && tail.is_empty() => true,
        _ if ["band", "ch", "channel", "ant", "antenna", "mode"].contains(&word.as_str()) => false,
        2402..=2432 | 2435..=2449 | 2451..=2484 => true,
        1700..=1990 | 2400..=2700 | 5150..=5885 => is_frequency || rest.starts_with(".00"),
        _ => false,
    }
}

/// The units that a heading names, outside its amounts: `Power (dBm)`, `dBm/mW`.
pub fn bare_units(text: &str, amounts: &[Found]) -> Vec<(Unit, Range<usize>)> {
    let mut units = Vec::new();
    let (mut resume, mut previous) = (0, ' ');
    for (start, character) in text.char_indices() {
        let before = std::mem::replace(&mut previous, character);
        // The unit may be a symbol's subscript, as in `PdBm`.
        let is_subscript = matches!(before, 'P' | 'G') && text[start..].starts_with("dB");
        let in_word =
            (before.is_ascii_alphabetic() && character != '%' && !is_subscript) || before.is_ascii_digit();
        if start < resume || in_word {
            continue;
        }
        let is_free = |_: &_| amounts.iter().all(|found| !found.bytes.contains(&start));
        let Some((unit, end)) = unit_at(text, start).filter(is_free) else { continue };
        // A lone letter may be the end of a broken word, so it needs a bracket or a cell of its own.
        let lead = text[..start].trim_end();
        let has_last_line =
            text[..start].ends_with('\n') && end == text.len() && LENGTH_HEADING.is_match(lead);
        let is_marked = lead.is_empty()
            || has_last_line
            || lead.ends_with(['(', '[', ',', '/'])
            || lead.ends_with(" in")
            || text[end..].starts_with(" (ft");
        if unit == Unit::Gigahertz && lead.ends_with(|c: char| c.is_ascii_digit()) {
            continue;
        }
        let is_letter = end - start == 1 && unit != Unit::Percent && character != 'W';
        if !(is_letter || unit == Unit::Microtesla && character == 'U') || is_marked {
            units.push((unit, start..end));
            resume = end;
        }
    }
    units
}

/// A bracketed unit may be broken anywhere, as a narrow column breaks it.
fn unit_at(text: &str, start: usize) -> Option<(Unit, usize)> {
    let ahead = &text[start..];
    if text[..start].ends_with('(')
        && let Some(close) = ahead.bytes().take(16).position(|byte| byte == b')')
        && let Ok(("", unit)) = quantity::unit(&ahead[..close].replace(char::is_whitespace, ""))
    {
        return Some((unit, start + close));
    }
    quantity::unit(ahead).ok().map(|(rest, unit)| (unit, text.len() - rest.len()))
}

/// With so many different decimal commas, the numbers with points were pasted from elsewhere.
const SURE_COMMAS: usize = 4;

/// What the commas of a document mean, judged by the numbers that leave no doubt.
pub fn decimal_mark<'a>(lines: impl Iterator<Item = &'a str>) -> DecimalMark {
    let (mut points, mut commas) = (HashSet::new(), HashSet::new());
    for line in lines {
        for run in line.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',') {
            let after = &line[nom::Offset::offset(line, run) + run.len()..];
            let stands_alone = after.is_empty()
                || after.starts_with(['\t', ';', '|'])
                || after.strip_prefix(' ').is_some_and(|next| {
                    next.starts_with(|c: char| c.is_ascii_digit() || c == ' ' || c == '-')
                });
            let is_measure =
                || quantity::unit(after.trim_start()).is_ok_and(|(_, unit)| unit != Unit::Gigahertz);
            let parts: Vec<_> = run.split(['.', ',']).collect();
            let [integer, fraction] = parts[..] else { continue };
            if integer.is_empty() || fraction.is_empty() || !(stands_alone || is_measure()) {
                continue;
            }
            if run.contains('.') {
                points.insert(run);
            } else if fraction.len() != 3 && integer.len() < 4 || integer == "0" {
                commas.insert(run);
            }
        }
    }
    let (points, commas) = (points.len(), commas.len());
    match (points, commas) {
        (0, 0) => DecimalMark::Unknown,
        (_, SURE_COMMAS..) => DecimalMark::Comma,
        _ if points >= 3 * commas => DecimalMark::Point,
        _ if commas >= 2 * points => DecimalMark::Comma,
        _ => DecimalMark::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<f64> {
        amounts(text, DecimalMark::Point).iter().map(Found::value).collect()
    }

    #[test]
    fn names_are_not_amounts() {
        assert_eq!(values("802.11b CH11 in 4.3.1, 2.4GHz band, 5G, gain -1.5dBi"), [-1.5]);
        assert_eq!(values("BLE - 2.402 GHz at20cm"), [2.402, 20.0]);
    }

    #[test]
    fn a_sphere_and_a_section_number_are_not_amounts() {
        assert_eq!(values("gain G:\n\nS = P × G / (4πR^2)\n\n3 Results"), [0.0; 0]);
        assert_eq!(values("Gain:\n\n3 dBi\n\n1.58 Numerical\n\n4"), [3.0, 1.58, 4.0]);
    }

    #[test]
    fn a_date_is_no_amount() {
        assert_eq!(values("03-14-2024, 2025/3/13, Mar. 14, 2024, 2 May 2024, 14.03.2024: 7.29 mW"), [7.29]);
        assert_eq!(
            values("2010-2025 MHz, 2402/2440/2480, it may 20 cm"),
            [2010.0, 2402.0, 2440.0, 2480.0, 20.0]
        );
    }

    #[test]
    fn a_space_may_group_thousands() {
        assert_eq!(values("at 2 480 MHz"), [2480.0]);
        assert_eq!(values("Band 5 824 MHz"), [824.0]);
    }

    #[test]
    fn headings_name_units_but_broken_words_do_not() {
        let units = |text| {
            bare_units(text, &amounts(text, DecimalMark::Point))
                .into_iter()
                .map(|(unit, _)| unit)
                .collect::<Vec<_>>()
        };
        assert_eq!(units("Maximu\nm power\n(dB\nm)"), [Unit::Dbm]);
        assert_eq!(units("S at 20 cm (mW\n/\ncm2\n)"), [Unit::MilliwattPerCm2]);
        assert_eq!(units("dBm/mW"), [Unit::Dbm, Unit::Milliwatt]);
    }

    #[test]
    fn the_decimal_mark_follows_the_unambiguous_numbers() {
        assert_eq!(decimal_mark(["per 1.1310 it is 1,86 mW"].into_iter()), DecimalMark::Comma);
        assert_eq!(decimal_mark(["1,500 mW and 2.5 dBi"].into_iter()), DecimalMark::Point);
        assert_eq!(decimal_mark(["1,234 mW"].into_iter()), DecimalMark::Unknown);
    }
}
