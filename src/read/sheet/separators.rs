//! Respells a number that is displayed in a locale's way, where its stored value tells what the marks mean.

use crate::quantity::ten_to;
/// Marks that part the decimals or group the thousands somewhere in the world.
const MARKS: [char; 9] = ['.', ',', '\'', '’', ' ', '\u{a0}', '\u{202f}', '٫', '٬'];

/// German `2.412` becomes `2412`, and `1,000` becomes `1.000`. What cannot be misread stays as it is.
pub(super) fn unambiguous(shown: String, value: f64) -> String {
    respelt(&shown, value).unwrap_or(shown)
}

fn respelt(shown: &str, value: f64) -> Option<String> {
    let (before, rest) = shown.split_at(shown.find(|character: char| character.is_ascii_digit())?);
    let after =
        rest.trim_start_matches(|character: char| character.is_ascii_digit() || MARKS.contains(&character));
    let (number, after) = rest.split_at(rest[..rest.len() - after.len()].trim_end_matches(MARKS).len());
    let (mark, _) = number.rmatch_indices(MARKS).next()?;
    let digits = |text: &str| text.replace(MARKS, "");
    let (whole, decimals) = (digits(&number[..mark]), digits(&number[mark..]));
    let size = value.abs() * if after.contains('%') { 100.0 } else { 1.0 };
    let is_value = |text: &str, places: usize| {
        text.parse().is_ok_and(|shown: f64| (shown - size).abs() <= ten_to(-(places as i32)))
    };
    let pointed = format!("{whole}.{decimals}");
    let is_scientific = after.strip_prefix(['E', 'e']).is_some_and(|power| power.starts_with(['+', '-']));
    let plain = if is_scientific || is_value(&pointed, decimals.len()) {
        let looks_grouped = decimals.len() == 3 && whole.len() <= 3 && whole != "0";
        match number[mark..].chars().next()? {
            '.' if !number.contains(|other| !matches!(other, '0'..='9' | '.' | ',')) => return None,
            ',' if !looks_grouped => format!("{whole},{decimals}"),
            _ => pointed,
        }
    } else {
        Some(digits(number)).filter(|whole| is_value(whole, 0) && !number.contains(','))?
    };
    Some([before, &plain, after].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_value_tells_what_a_mark_means() {
        for (shown, value, expected) in [
            ("2.412", 2412.0, "2412"),
            ("2.412", 2.412, "2.412"),
            ("1.000 mW", 1000.2, "1000 mW"),
            ("1,000", 1.0, "1.000"),
            ("1,000", 1000.0, "1,000"),
            ("-1.258,93", -1258.925, "-1258,93"),
            ("1\u{202f}258,9", 1258.925, "1258,9"),
            ("1’258.9", 1258.925, "1258.9"),
            ("1,258.9", 1258.925, "1,258.9"),
            ("0,354", 0.3541, "0,354"),
            ("12,500 %", 0.125, "12.500 %"),
            ("3,970E-03", 0.003_97, "3.970E-03"),
            ("802.11b", 7.0, "802.11b"),
        ] {
            assert_eq!(unambiguous(shown.to_owned(), value), expected);
        }
    }
}
