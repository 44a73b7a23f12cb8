//! What an amount in running text means, given its label and the fact before it.

use super::Item;
use super::bare::bare;
use super::formula::{equation_result, inside_formula};
use super::label::Label;
use super::linked::{comparison, next_in_list, restatement, rounding, test_distance};
use crate::lex::Found;
use crate::lex::amounts::amounts;
use crate::lex::pattern::patterns;
use crate::lex::readings::{self, is_customary_distance, list};
use crate::lex::vocabulary::{Cue, Cues};
use crate::model::{Fact, Reading, Role};
use crate::quantity::DecimalMark;
use crate::quantity::{Dimension, Unit};
use crate::standards::bands::{Technology, is_rule_edge};

patterns! {
    OF_DISTANCE = r"^ (?:[a-z-]+ )?(?:separat|dist|gap|spac|clear|radius|range|bound|zone|from|away|between|min|test|safe|eval|measur)";
    FOR_FREQUENCIES = r"^\s+(?:above|below|from|between|up to|beyond)\s(?:[^.;]{0,24}?[kMG]Hz|there)";
    OF_EXEMPTION = r"^\s(?i-u:(?:test\s|blanket\s)?exemption)";
    OF_THE_TIME = r"^\s+of\s+the\s+time";
    FROM_BODY = r"^\sfrom\s(?:the\s)?(?:body|user|skin|head)\b";
    NOUN = r"^ [a-z]{3}";
    ARTICLE = r"\b[Aa]n?\s+$";
    /// Without its spaces.
    UNIT_DEFINITION = r"0dBd=2\.15|1(?:\.0)?mW/cm\^?2=10(?:\.0)?W/m";
}

pub struct Meaning {
    /// Never empty.
    pub readings: Vec<Reading>,
    pub cues: Cues,
    /// It is the previous fact again, in another unit.
    pub restates_previous: bool,
    /// The previous fact is said to be below it.
    pub bounds_previous: bool,
}

impl Meaning {
    pub fn new(readings: Vec<Reading>, cues: Cues) -> Option<Self> {
        (!readings.is_empty()).then_some(Self {
            readings,
            cues,
            restates_previous: false,
            bounds_previous: false,
        })
    }
}

pub(super) fn of(
    source: &str,
    item: &Item,
    label: &Label,
    previous: Option<(&Item, &Fact)>,
) -> Option<Meaning> {
    if !item.is_operand
        && RULE_COEFFICIENTS.contains(&item.found.value())
        && item.found.amount.unit.is_none_or(|_| item.found.value() > 0.3)
    {
        return None;
    }
    if defines_unit(source, item, label) || is_size_of_a_thing(source, item, label) {
        return None;
    }
    if item.is_operand {
        let reading = *readings::of(Cues::default(), item.found.amount.unit).first()?;
        let role = if reading.unit == Unit::Percent { Role::Duty } else { reading.role };
        return Meaning::new(vec![Reading { role, ..reading }], Cues::default());
    }
    if item.equation.is_none()
        && let Some(meaning) = inside_formula(source, item, label, previous)
    {
        return meaning;
    }
    if let Some((before, fact)) = previous.filter(|(before, _)| !before.is_operand && item.equation.is_none())
    {
        let gap = source.get(before.found.bytes.end..item.found.bytes.start).unwrap_or("");
        let related = comparison(gap, item, label, fact)
            .or_else(|| restatement(gap, item, label, fact).filter(|_| !is_count(source, item, label)))
            .or_else(|| rounding(gap, item, fact))
            .or_else(|| test_distance(gap, item, fact))
            .or_else(|| next_in_list(gap, item, fact));
        if related.is_some() {
            return related;
        }
    }
    if let Some(unit) = item
        .found
        .amount
        .unit
        .filter(|_| is_limit_for_frequencies(source, item, label) || names_exemption(source, item))
    {
        return Meaning::new(list(&[(Role::Limit, unit)]), Cues::of(&[Cue::Limit, Cue::Conditional]));
    }
    // The second of `15% of the time in standby and 60% of the time in a call`.
    if item.found.amount.unit == Some(Unit::Percent)
        && OF_THE_TIME.is_match(&source[item.found.bytes.end..])
        && previous.is_some_and(|(_, fact)| fact.role == Role::Duty)
    {
        return Meaning::new(list(&[(Role::Duty, Unit::Percent)]), Cues::of(&[Cue::Duty]));
    }
    // `Pmax` on the line after the radiated power is the level that this is compared with.
    let is_level = label.cues.has(Cue::Pmax)
        && label.is_form_line
        && previous.is_some_and(|(_, fact)| matches!(fact.role, Role::Eirp | Role::Erp));
    if let Some(unit) = item.found.amount.unit.or(label.unit).filter(|_| is_level) {
        return Meaning::new(list(&[(Role::Limit, unit)]), label.cues);
    }
    let mut meaning = match (item.found.amount.unit, &item.equation) {
        (unit, Some((equation, _))) => equation_result(equation, unit, label),
        (Some(unit), None) if is_separation(source, item, label) => {
            Meaning::new(list(&[(Role::Distance, unit)]), label.cues)
        }
        (Some(unit), None) => with_unit(item, unit, label),
        (None, None) => {
            bare(source, item, label, previous.is_some_and(|(_, fact)| fact.role == Role::Exclusion))
        }
    }?;
    meaning.cues = meaning.cues.with(label.sentence.only(&[
        Cue::Conditional,
        Cue::Occupational,
        Cue::General,
        Cue::Simultaneous,
    ]));
    Some(meaning)
}

/// `1.0 mW/cm² above 1500 MHz` quotes the rule.
fn is_limit_for_frequencies(source: &str, item: &Item, label: &Label) -> bool {
    let is_limited = |unit: Unit| {
        !unit.is_decibel()
            && !matches!(unit.dimension(), Dimension::Frequency | Dimension::Length | Dimension::Ratio)
    };
    let are_of_rule = |words: &str| {
        amounts(words, DecimalMark::Point).iter().all(|found| {
            let edge = found.amount.last.as_ref().unwrap_or(&found.amount.first).0.value;
            found.amount.unit.is_none_or(|unit| is_rule_edge(unit.to_base(edge)))
        })
    };
    item.equation.is_none()
        && item.found.amount.unit.is_some_and(is_limited)
        && FOR_FREQUENCIES
            .find(&source[item.found.bytes.end..])
            .is_some_and(|words| label.sentence.has(Cue::Limit) || are_of_rule(words.as_str()))
}

/// `2.0 cm from the body`, where nothing says that it was solved for.
fn is_separation(source: &str, item: &Item, label: &Label) -> bool {
    let Found { amount, bytes } = &item.found;
    amount.unit.is_some_and(|unit| {
        unit.dimension() == Dimension::Length && is_customary_distance(unit.to_base(item.found.value()))
    }) && amount.bound.is_none()
        && amount.last.is_none()
        && !label.sentence.any(&[Cue::Safe, Cue::Result])
        && FROM_BODY.is_match(&source[bytes.end..])
}

/// `The 1 mW exemption`.
fn names_exemption(source: &str, item: &Item) -> bool {
    item.found.amount.unit == Some(Unit::Milliwatt)
        && item.found.value() == 1.0
        && OF_EXEMPTION.is_match(&source[item.found.bytes.end..])
}

/// The `30 cm` of `a 30 cm ruler`.
fn is_size_of_a_thing(source: &str, item: &Item, label: &Label) -> bool {
    let after = &source[item.found.bytes.end..];
    item.found.dimension() == Some(Dimension::Length)
        && ARTICLE.is_match(&label.whole)
        && NOUN.is_match(after)
        && !OF_DISTANCE.is_match(after)
}

/// The `2` of `5 dBi (2 ports)`.
fn is_count(source: &str, item: &Item, label: &Label) -> bool {
    let Found { amount, bytes } = &item.found;
    amount.unit.is_none()
        && amount.first.0.whole
        && NOUN.is_match(&source[bytes.end..])
        && !label.cues.has(Cue::Numeric)
}

/// `0 dBd = 2.15 dBi`, or `1 mW/cm² = 10 W/m²` in a sentence that is not about the limit.
fn defines_unit(source: &str, item: &Item, label: &Label) -> bool {
    /// The most bytes of such an equation on either side of one of its numbers.
    const REACH: usize = 18;
    let bytes = &item.found.bytes;
    let around = source.floor_char_boundary(bytes.start.saturating_sub(REACH))
        ..source.ceil_char_boundary(bytes.end + REACH);
    let values = match item.found.dimension() {
        Some(Dimension::Density) if label.sentence.has(Cue::Limit) => return false,
        Some(Dimension::Density) => [1.0, 10.0],
        _ => [0.0, 2.15],
    };
    values.contains(&item.found.value())
        && UNIT_DEFINITION.is_match(&source[around].split_whitespace().collect::<String>())
}

fn with_unit(item: &Item, unit: Unit, label: &Label) -> Option<Meaning> {
    let amount = &item.found.amount;
    let value = unit.to_base(item.found.value());
    let is_rule = label.sentence.has(Cue::Conditional) && !label.is_field;
    let mut cues = readings::with_pmax_settled(label.cues, value);
    match unit.dimension() {
        Dimension::Frequency => {
            let top = amount.last.as_ref().map_or(value, |(top, _)| unit.to_base(top.value));
            let is_width = value < 200.0
                && amount.first.0.whole
                && !cues.has(Cue::Frequency)
                && (unit == Unit::Megahertz || label.radio.is(Technology::Lora));
            if (is_rule_edge(value) && is_rule_edge(top))
                || is_width
                || amount.bound.is_some()
                || unit == Unit::Hertz
            {
                return None;
            }
            cues = cues.only(&[Cue::Unrelated, Cue::Frequency]);
        }
        // What is left of `dBµV/m` when its font is lost.
        Dimension::Length
            if cues.has(Cue::Field)
                && !cues.has(Cue::Distance)
                && item.found.value() > 30.0
                && unit == Unit::Metre =>
        {
            return Meaning::new(list(&[(Role::TestField, Unit::DbMicrovoltPerMetre)]), cues);
        }
        Dimension::Length => return length(item, unit, label),
        Dimension::Power
            if (amount.first.0.whole || [600.0, 1500.0, 2500.0].contains(&value))
                && (is_rule || amount.bound.is_some() || label.is_bound)
                && !unit.is_decibel() =>
        {
            cues = Cues::of(&[Cue::Limit, Cue::Conditional]);
        }
        Dimension::Power
            if cues.has(Cue::Tolerance)
                && !cues.any(&[Cue::Power, Cue::TuneUp, Cue::Maximum])
                && label.text.trim_end().ends_with(['±', '-']) =>
        {
            return Meaning::new(list(&[(Role::Tolerance, Unit::Db)]), cues);
        }
        Dimension::Power
            if cues.has(Cue::Threshold) && cues.has(Cue::Power) && !label.near.has(Cue::Limit) =>
        {
            cues = cues.without(&[Cue::Limit])
        }
        Dimension::Power
            if label.whole.trim_start().starts_with(['<', '≤']) && label.whole.trim_end().ends_with('=') =>
        {
            cues = Cues::of(&[Cue::Limit])
        }
        Dimension::Density
            if cues.has(Cue::Mpe)
                && cues.any(&[Cue::General, Cue::Occupational])
                && !cues.any(&[Cue::Density, Cue::Result]) =>
        {
            cues = cues.with(Cues::of(&[Cue::Limit]))
        }
        Dimension::Power if label.follows_sum => cues = cues.without(&[Cue::Loss, Cue::Gain]),
        Dimension::Density
            if (label.is_bound && !label.follows_sum)
                || (amount.first.0.whole && [1.0, 5.0, 10.0].contains(&item.found.value()))
                || amount.bound.is_some() =>
        {
            cues = cues.with(Cues::of(&[Cue::Limit]))
        }
        Dimension::Ratio
            if unit == Unit::Db
                && (label.text.trim_end().ends_with('±') || label.text.trim_end().ends_with("+/-"))
                && !label.sentence.has(Cue::Unrelated) =>
        {
            cues = Cues::of(&[Cue::Tolerance]);
        }
        Dimension::Ratio if matches!(unit, Unit::Dbi | Unit::Dbd) && !label.near.has(Cue::Allowed) => {
            cues = cues.without(&[Cue::Limit, Cue::Allowed])
        }
        Dimension::Ratio
            if unit == Unit::Percent && value == 1.0 && cues.has(Cue::Limit) && !cues.has(Cue::Duty) =>
        {
            return Meaning::new(list(&[(Role::Limit, unit)]), cues);
        }
        Dimension::Ratio
            if unit == Unit::Percent
                && amount.first.0.step > 0.01
                && !label.is_adjacent
                && !label.near.any(&[Cue::Ratio, Cue::Duty, Cue::Total])
                && !cues.any(&[Cue::Duty, Cue::Tolerance])
                && !label.after.has(Cue::Ratio) =>
        {
            return None;
        }
        Dimension::Ratio if unit == Unit::Percent && amount.first.0.whole => {
            cues = cues.without(&[Cue::Result, Cue::Density, Cue::Mpe, Cue::Total])
        }
        _ => {}
    }
    let mut readings = readings::of(cues, Some(unit));
    readings.retain(|reading| {
        reading.unit.dimension() == unit.dimension()
            || (reading.role == Role::Gain && label.near.has(Cue::Gain) && label.is_field)
            || reading.role == Role::Tolerance
            || reading.role == Role::Exclusion
    });
    if readings.first()?.role == Role::Unknown {
        return None;
    }
    // A unit in the text is the author's own, unlike a column heading from a template.
    readings.retain(|reading| !(reading.role == Role::Gain && reading.unit == Unit::One));
    Meaning::new(readings, cues)
}

fn length(item: &Item, unit: Unit, label: &Label) -> Option<Meaning> {
    use Role::{Distance, NearField, SafeDistance, TestDistance, Unknown};
    let (amount, cues) = (&item.found.amount, label.cues);
    let (centimetres, is_whole) = (unit.to_base(item.found.value()), amount.first.0.whole);
    let is_rule_range = amount.last.is_some()
        || (amount.bound.is_some() && [5.0, 20.0, 40.0].contains(&centimetres) && unit == Unit::Millimetre);
    if is_rule_range || cues.has(Cue::Unrelated) {
        return None;
    }
    let is_customary = is_customary_distance(centimetres);
    let is_near_field = (label.sentence.has(Cue::NearField) && label.is_field
        || label.near.has(Cue::NearField) && label.whole.trim_end().ends_with(" is"))
        && !is_customary;
    let is_site = unit == Unit::Metre
        && [1.0, 3.0, 10.0].contains(&item.found.value())
        && is_whole
        && !cues.has(Cue::Safe);
    let is_chosen = is_whole
        || [0.5, 20.0].contains(&centimetres)
        || label.whole.trim_end().ends_with("Hz and")
        || (cues.has(Cue::Distance) && !cues.any(&[Cue::Safe, Cue::Result]))
        || label.whole.trim_end().ends_with("at least") && !label.near.has(Cue::Safe);
    let is_size = matches!(unit, Unit::Inch | Unit::Foot) && !cues.has(Cue::Distance);
    let is_solved = label.sentence.has(Cue::Safe)
        || cues.has(Cue::Safe)
        || (label.sentence.has(Cue::Result) && !is_customary);
    let is_whole_centimetres = unit == Unit::Metre && amount.first.0.step * 100.0 >= 1.0;
    // The first that holds decides.
    let choices: [(bool, &[Role]); 7] = [
        (is_near_field, &[NearField]),
        (is_site, &[TestDistance]),
        (is_customary && is_chosen, &[Distance]),
        (is_size, &[]),
        (!is_whole && is_solved, &[SafeDistance, Distance]),
        (cues.has(Cue::Distance) || label.is_field, &[Distance, SafeDistance]),
        (is_customary && is_whole_centimetres, &[Distance]),
    ];
    let roles =
        choices.iter().find(|(holds, _)| *holds).map_or(&[Unknown, SafeDistance, Distance][..], |own| own.1);
    Meaning::new(roles.iter().map(|&role| Reading { role, unit }).collect(), cues)
}

/// Those of RSS-102, whose exponents end up before a unit when they lose their place.
const RULE_COEFFICIENTS: [f64; 4] = [0.6834, 0.3417, 0.02619, 0.008335];
