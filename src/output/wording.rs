//! The words and figures that every format shares.

use super::Summary;
use super::place::{full_place, place};
pub(crate) use crate::audit::counted;
use crate::audit::{
    Agreement, Audit, Comparison, Effect, Finding, Severity, Status, Uncompared, ValueStatus,
};
use crate::quantity::Portable;
use crate::quantity::{DecimalMark, format_like, signed_number};

/// Replaces what could move the cursor, recolour or reorder the text around it, one character for one.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(printable_character).collect()
}

pub(super) fn printable_character(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' => ' ',
        other if is_hidden_control(other) => char::REPLACEMENT_CHARACTER,
        other => other,
    }
}

pub(super) fn is_hidden_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{061c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A file name at the start keeps its spelling.
pub(super) fn capitalised(text: &str) -> String {
    let is_name = text.split(' ').next().is_some_and(|word| word.contains('.'));
    match text.split_at_checked(1) {
        Some((first, rest)) if !is_name => first.to_ascii_uppercase() + rest,
        _ => text.to_owned(),
    }
}

/// A finding's severity, or `waived`.
pub(super) fn grade(finding: &Finding) -> &'static str {
    if finding.waiver.is_some() { "waived" } else { finding.severity.name() }
}

/// A status as it follows a number of reports. `13 findings` would read as a count of findings.
pub(super) fn status_group(status: Status) -> String {
    if status == Status::Findings { "with findings".to_owned() } else { status.name().replace('-', " ") }
}

/// Four significant digits, or more for a whole part that needs them, without trailing zeros.
pub(crate) fn figure(number: f64) -> String {
    if number == 0.0 || !number.is_finite() {
        return number.to_string();
    }
    let magnitude = number.abs().lg().floor();
    if !(-7.0..12.0).contains(&magnitude) {
        return format!("{number:.3e}");
    }
    // Limits such as 442.65 mW and levels such as 105.14 dBµV/m are quoted to two decimals.
    let decimals = (3.0 - magnitude).max(if magnitude < 4.0 { 2.0 } else { 0.0 }) as usize;
    let text = format!("{number:.decimals$}");
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

pub(super) fn with_unit(number: &str, unit: &str) -> String {
    if unit.is_empty() { number.to_owned() } else { format!("{number} {unit}") }
}

/// With quotation marks for the backticks that a terminal's readers know.
pub(crate) fn plain(text: &str) -> String {
    let mut marks = ['“', '”'].into_iter().cycle();
    text.chars()
        .map(|character| if character == '`' { marks.next().unwrap_or('”') } else { character })
        .collect()
}

/// The last part of a path, which may have been written on another system.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// `12 values verified, 1 mismatched, 0 unchecked`.
pub(crate) fn value_counts(summary: &Summary) -> String {
    let Summary { verified, verified_quoted, mismatched, unchecked, .. } = summary;
    let quoted = (*verified_quoted > 0)
        .then(|| format!("; {} of copied limit tables verified", counted(*verified_quoted, "cell")));
    format!(
        "{} verified, {mismatched} mismatched, {unchecked} unchecked{}",
        counted(verified - verified_quoted, "value"),
        quoted.unwrap_or_default()
    )
}

/// A comparison's `what` in a sentence.
pub(super) fn subject(what: &str) -> &str {
    if what == "fcc-id" { "identifier" } else { what }
}

/// The report's side of a comparison. It may name a radio without a frequency.
pub(super) fn own_figure(printed: &str, unit: &str) -> String {
    if printed.is_empty() { "not given".to_owned() } else { with_unit(printed, unit) }
}

/// `gain 2.5 dBi (page 2, line 7) agrees with 2.5 dBi (antenna.pdf, page 3, line 9)`.
pub(super) fn compared(comparison: &Comparison) -> String {
    let Comparison { what, status, printed, unit, location, other, other_unit, radio, remark } = comparison;
    format!(
        "{} {} ({}) {}s with {} ({}){}{}",
        subject(what),
        own_figure(printed, unit),
        place(location),
        status.name(),
        with_unit(&other.printed, other_unit),
        full_place(&other.location),
        if radio.is_empty() { String::new() } else { format!(" for {radio}") },
        remark.as_ref().map(|remark| format!(": {remark}")).unwrap_or_default(),
    )
}

/// `power in test.pdf: no output power was found in its text`.
pub(super) fn uncompared(Uncompared { what, path, reason }: &Uncompared) -> String {
    match path.as_deref().map(file_name) {
        Some(name) if what == "exhibit" => format!("{name}: {reason}"),
        Some(name) => format!("{} in {name}: {reason}", subject(what)),
        None => format!("{}: {reason}", subject(what)),
    }
}

/// `5 comparisons agree, 1 disagrees, 2 could not be made`. None outside a submission.
pub(super) fn comparison_counts(audit: &Audit) -> Option<String> {
    let agreeing =
        audit.comparisons.iter().filter(|comparison| comparison.status == Agreement::Agree).count();
    let (others, open) = (audit.comparisons.len() - agreeing, audit.uncompared.len());
    let ending = |count: usize| if count == 1 { "s" } else { "" };
    let agree = format!("{} agree{}", counted(agreeing, "comparison"), ending(agreeing));
    let counts = format!("{agree}, {others} disagree{}, {open} could not be made", ending(others));
    (!audit.exhibits.is_empty()).then_some(counts)
}

/// What stands behind a finding, each part under the name that all formats give it.
pub(super) fn details(finding: &Finding) -> Vec<(&'static str, &str)> {
    let effect = finding.consequence.as_deref().or(effect_sentence(finding.effect));
    let parts = [
        ("waived", finding.waiver.as_deref()),
        ("working", finding.working.as_deref()),
        ("cause", finding.cause.as_deref()),
        ("effect", effect),
        ("clause", finding.clause.as_deref()),
    ];
    let assumptions = finding.assumptions.iter().map(|assumption| ("assumed", assumption.as_str()));
    parts.into_iter().filter_map(|(name, text)| Some((name, text?))).chain(assumptions).collect()
}

fn effect_sentence(effect: Effect) -> Option<&'static str> {
    match effect {
        Effect::ChangesVerdict => Some("the verdict changes"),
        Effect::Understates => Some("the exposure is understated"),
        Effect::Overstates => Some("the exposure is overstated"),
        Effect::None => None,
    }
}

/// The name that the JSON output gives a variant.
pub(crate) trait Named: Copy {
    fn name(self) -> &'static str;
}

impl Named for Severity {
    fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl Named for Status {
    fn name(self) -> &'static str {
        match self {
            Self::Clean => "clean",
            Self::Findings => "findings",
            Self::Incomplete => "incomplete",
            Self::OutOfScope => "out-of-scope",
            Self::Unreadable => "unreadable",
        }
    }
}

impl Named for ValueStatus {
    fn name(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Mismatch => "mismatch",
            Self::Unchecked => "unchecked",
        }
    }
}

impl Named for Agreement {
    fn name(self) -> &'static str {
        match self {
            Self::Agree => "agree",
            Self::Disagree => "disagree",
        }
    }
}

impl Named for Effect {
    fn name(self) -> &'static str {
        match self {
            Self::ChangesVerdict => "changes-verdict",
            Self::Understates => "understates",
            Self::Overstates => "overstates",
            Self::None => "none",
        }
    }
}

/// A finding's right value with its unit, to the places of the printed one.
pub(crate) fn recomputed(finding: &Finding) -> Option<String> {
    let expected = finding.expected?;
    let text = match signed_number(&finding.printed, DecimalMark::Comma) {
        Ok(("", printed)) => format_like(expected, printed),
        _ => figure(expected),
    };
    Some(with_unit(&text, &finding.unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_four_digits_and_drop_trailing_zeros() {
        let figures = [0.000_467_41, 1.318_26, 442.654, 20.0, 61_400.4, -2.5, 1.25e-9, 0.0].map(figure);
        assert_eq!(figures, ["0.0004674", "1.318", "442.65", "20", "61400", "-2.5", "1.250e-9", "0"]);
    }

    #[test]
    fn controls_and_direction_overrides_are_replaced() {
        assert_eq!(printable("a\x1b[2J\u{9b}\u{202e}b\tµ²"), "a\u{fffd}[2J\u{fffd}\u{fffd}b µ²");
    }
}
