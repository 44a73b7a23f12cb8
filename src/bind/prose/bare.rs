//! Numbers without a unit.

use super::label::Label;
use super::meaning::Meaning;
use super::{Item, names_quantity};
use crate::lex::Found;
use crate::lex::amounts;
use crate::lex::pattern::patterns;
use crate::lex::readings::{self, list};
use crate::lex::vocabulary::{Cue, Cues};
use crate::model::{Reading, Role};
use crate::quantity::Number;
use crate::quantity::{Bound, Unit};
use crate::standards::bands::COMMON_BANDS;
use crate::standards::kdb447498;

patterns! {
    IN_DECIBELS = r"^\s*\(-?[\d.]+ ?d[Bb]([mi])\)";
    FACTOR = r"\b(?:factor\s+of|multiplied\s+by)\s+$";
    OR_LESS = r"^or\s(?:less|lower|below|under)\b";
}

/// The figures of rules and formulas that stand in reports without a label.
const CONSTANTS: [f64; 9] = [0.5, 0.3, 0.2, 1.34, 1.64, 2.15, 2.56, 0.000199, 0.0796];

const YEARS: std::ops::Range<f64> = 1990.0..2040.0;

/// A number without a unit counts only where a label asks for it.
pub(super) fn bare(source: &str, item: &Item, label: &Label, follows_result: bool) -> Option<Meaning> {
    let (amount, cues) = (&item.found.amount, label.cues.with(label.sentence.only(&[Cue::Simultaneous])));
    let value = item.found.value();
    let ahead = source[item.found.bytes.end..].trim_start_matches(' ');
    let is_upper_bound = amount.bound == Some(Bound::AtMost) || OR_LESS.is_match(ahead);
    if (is_upper_bound || label.is_bound && !amount.first.0.whole) && kdb447498::is_numeric_threshold(value) {
        return Meaning::new(list(&[(Role::Limit, Unit::One)]), Cues::of(&[Cue::Limit, Cue::Conditional]));
    }
    let is_expression = (ahead.starts_with(['*', '×', '/', '^', '+', '·', '-'])
        || ahead.starts_with("x ")
        || ahead.starts_with("log")
        || ahead
            .strip_prefix(['R', 'f', 'P'])
            .is_some_and(|rest| rest.starts_with(['2', '^', '*', '·']) || rest.starts_with(" ×")))
        && !cues.has(Cue::Duty);
    let is_numeric_gain = cues.has(Cue::Numeric)
        && (label.near.has(Cue::Numeric)
            || ahead.to_lowercase().trim_start_matches(['(', '\t']).starts_with("numer"));
    let is_citation = amount.first.0.step == 1e-4 && [1.1310, 1.1307, 2.1091, 2.1093].contains(&value)
        || (15.2..15.5).contains(&value) && amount.first.0.step == 1e-3;
    let is_named = (label.is_field
        && (names_quantity(cues)
            || label.is_form_line
            || cues.any(&[Cue::Total, Cue::Simultaneous]) && value < 1.0))
        || is_numeric_gain
        || (amount.tolerance.is_some() && cues.any(&[Cue::TuneUp, Cue::Power]));
    let is_constant = (3.139..3.143).contains(&value) && !(label.is_form_line && label.unit.is_some())
        || [377.0, 3770.0, 2.56].contains(&value) && !label.is_form_line;
    let is_rule_factor = FACTOR.is_match(&label.whole) && !cues.any(&[Cue::Duty, Cue::Gain, Cue::Numeric]);
    let is_year = amount.first.0.whole
        && YEARS.contains(&value)
        && !cues.any(&[Cue::Frequency, Cue::Channel])
        && label.unit.is_none();
    if is_year || is_expression || is_citation || is_constant || is_rule_factor {
        return None;
    }
    let is_band = |(top, _): &(Number, _)| {
        COMMON_BANDS.iter().any(|band| band.contains(value) && band.contains(top.value))
    };
    if amount.last.as_ref().is_some_and(is_band) && !cues.has(Cue::Unrelated) {
        return Meaning::new(list(&[(Role::Frequency, Unit::Megahertz)]), cues);
    }
    let formula = label
        .whole
        .trim_end()
        .trim_end_matches(['=', ':', '.', ' '])
        .rsplit(['\n', ','])
        .next()
        .unwrap_or("");
    if let Some(readings) = readings::of_formula(formula).filter(|_| label.is_field && !amount.first.0.whole)
    {
        return Meaning::new(readings, cues.only(&[Cue::Exclusion, Cue::Extremity]));
    }
    if !(is_numeric_gain || label.is_adjacent) || !is_named || label.text.len() > 160 {
        return unlabelled(source, &item.found, label.near.only(&[Cue::Fcc, Cue::Ised]));
    }
    let mut readings = readings::of(cues, label.unit.filter(|_| !is_numeric_gain));
    let is_called_threshold = cues.has(Cue::Threshold) && !cues.has(Cue::Ratio);
    let may_be_result = !(follows_result && label.is_form_line);
    if is_called_threshold
        && may_be_result
        && !amount.first.0.whole
        && label.unit.is_none()
        && !kdb447498::is_numeric_threshold(value)
    {
        readings.insert(0, Reading { role: Role::Exclusion, unit: Unit::One });
    }
    let first = *readings.first()?;
    let is_section_number = source[..item.found.bytes.start].ends_with('\n')
        && ahead.starts_with(char::is_uppercase)
        && !label.whole.trim_end().ends_with([':', '=', ')', ']']);
    let is_plausible = match first.role {
        Role::Frequency | Role::Distance if is_section_number => false,
        Role::Frequency => label.unit.is_some() || value >= 300.0,
        Role::Distance => label.unit.is_some(),
        Role::Power | Role::Eirp | Role::Erp => label.unit.is_some() || amount.tolerance.is_some(),
        Role::Unknown => false,
        role if role.is_result() => !amount.first.0.whole || label.unit.is_some(),
        _ => true,
    };
    if first.role == Role::Gain && label.unit.is_none() && first.unit == Unit::Dbi && value > 0.0 {
        readings.swap(0, 1);
    }
    Meaning::new(readings, cues).filter(|_| is_plausible)
}

/// A number with decimals that no label claims. Arithmetic may still show it to be a result.
fn unlabelled(source: &str, found: &Found, cues: Cues) -> Option<Meaning> {
    let (number, lead) = (found.amount.first.0, &source[..found.bytes.start]);
    // `0.32 (25 dBm)` is a power, and `200 (23 dBi)` a gain.
    if let Some(groups) = IN_DECIBELS.captures(&source[found.bytes.end..]) {
        let decibels = amounts::amounts(&groups[0], Default::default()).first()?.value();
        let (role, units) = if &groups[1] == "i" {
            (Role::Gain, &[Unit::One][..])
        } else {
            (Role::Power, &[Unit::Watt, Unit::Milliwatt][..])
        };
        let is_near = |unit: &&Unit| (Unit::Db.express(unit.to_base(number.value)) - decibels).abs() < 1.0;
        return Meaning::new(list(&[(role, *units.iter().find(is_near)?)]), cues);
    }
    let is_figure = (number.step < 0.05 || number.value < 1.0) && number.value > 0.0 && number.value < 15.0;
    let stands_free = lead.ends_with([' ', '\t', '\n', '=', ':', '('])
        && !source[found.bytes.end..].trim_start_matches(' ').starts_with(['f', 'ƒ', 'R', 'V', 'A'])
        && found.amount.last.is_none()
        && !CONSTANTS.contains(&number.value);
    Meaning::new(readings::unlabelled_readings(), cues).filter(|_| is_figure && stands_free)
}
