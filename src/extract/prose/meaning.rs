//! What an amount in running text means, given its label and the fact before it.

use super::label::Label;
use super::{Item, names_quantity};
use crate::extract::equation::Equation;
use crate::extract::quoted::is_rule_edge;
use crate::extract::report::{Fact, Reading, Role};
use crate::extract::roles::{self, is_customary_distance, list};
use crate::extract::scan::Found;
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::{Bound, Dimension, Unit};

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
    fn new(readings: Vec<Reading>, cues: Cues) -> Option<Self> {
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
    if item.is_operand {
        let reading = *roles::readings(Cues::default(), item.found.amount.unit).first()?;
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
            .or_else(|| restatement(gap, item, label, fact))
            .or_else(|| test_distance(gap, item, fact))
            .or_else(|| next_in_list(gap, item, fact));
        if related.is_some() {
            return related;
        }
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

/// `0.49 < 3.0`, or `3.9 mW, which is less than 20 mW`.
fn comparison(gap: &str, item: &Item, label: &Label, smaller: &Fact) -> Option<Meaning> {
    let amount = &item.found.amount;
    // The `<` between an exclusion value and its threshold is often lost.
    let is_threshold = (smaller.role == Role::Exclusion
        || smaller.equation.is_some() && smaller.unit == Unit::One)
        && gap.len() <= 6
        && !gap.contains(char::is_alphanumeric)
        && amount.unit.is_none()
        && [3.0, 7.5].contains(&item.found.value());
    let is_signed = (amount.bound == Some(Bound::AtMost) || is_threshold)
        && gap.len() <= 30
        && !gap.contains(['=', ':'])
        && !gap.contains(". ")
        && !gap.contains("\n\n");
    let is_worded = label.near.has(Cue::Below)
        && gap.len() <= 110
        && !gap.contains(". ")
        && !gap.contains(".\n")
        && !(smaller.role.is_power() && gap.contains("\nThe "))
        && !label.sentence.has(Cue::Conditional);
    let is_compared = smaller.role.is_power() || smaller.role.is_result() || smaller.role == Role::Unknown;
    let unit = match amount.unit {
        Some(unit) if unit.dimension() == smaller.dimension() => unit,
        Some(unit) if smaller.unit == Unit::One && gap.trim().is_empty() => unit,
        None if is_signed && smaller.role.is_power() => Unit::One,
        None if is_signed || (is_worded && smaller.unit == Unit::One) => smaller.unit,
        _ => return None,
    };
    if !(is_signed || is_worded) || !is_compared || unit.dimension() == Dimension::Length {
        return None;
    }
    let readings = list(&[(Role::Limit, unit), (Role::Limit, Unit::One)]);
    let cues = label
        .cues
        .only(&[Cue::Extremity, Cue::Occupational, Cue::Fcc, Cue::Ised])
        .with(Cues::of(&[Cue::Limit]));
    Some(Meaning { bounds_previous: true, ..Meaning::new(readings, cues)? })
}

/// `15 dBm = 31.6 mW`, `2 dBi (1.58)`.
fn restatement(gap: &str, item: &Item, label: &Label, first: &Fact) -> Option<Meaning> {
    let words: String = gap.chars().filter(|c| c.is_alphanumeric()).collect();
    let is_joined = matches!(
        words.as_str(),
        "" | "or" | "orabout" | "ie" | "x" | "Numeric" | "numeric" | "equals" | "isequalto"
    ) && gap.len() <= 12
        && !gap.contains([',', ';']);
    let is_marked = gap.contains(['=', '(', '/', '[', '≈', '>']) || !words.is_empty();
    let unit = match item.found.amount.unit {
        Some(unit)
            if unit.dimension() == first.dimension()
                && unit != first.unit
                && (first.role == Role::Gain) == matches!(unit, Unit::Dbi | Unit::Dbd) =>
        {
            unit
        }
        None if first.role == Role::Gain
            && first.unit != Unit::One
            && is_marked
            && (label.near.is_empty() || label.near.has(Cue::Numeric)) =>
        {
            Unit::One
        }
        _ => return None,
    };
    let changes_kind = label.cues.any(&[Cue::Eirp, Cue::Erp])
        && label.cues.only(&[Cue::Eirp, Cue::Erp]) != first.cues.only(&[Cue::Eirp, Cue::Erp])
        && first.role != Role::Power;
    if !is_joined
        || changes_kind
        || (gap.contains("\n\n") && !is_marked)
        || matches!(unit.dimension(), Dimension::Frequency)
        || (unit.dimension() == Dimension::Ratio && first.role == Role::Tolerance)
    {
        return None;
    }
    Some(Meaning {
        restates_previous: true,
        ..Meaning::new(list(&[(first.role, unit)]), first.cues.without(&[Cue::Target]))?
    })
}

/// The `3 m` of `98 dBµV/m at 3 m`.
fn test_distance(gap: &str, item: &Item, field: &Fact) -> Option<Meaning> {
    let unit = item
        .found
        .amount
        .unit
        .filter(|unit| *unit == Unit::Metre && field.role == Role::TestField && gap.len() < 40)?;
    Meaning::new(list(&[(Role::TestDistance, unit)]), Cues::default())
}

fn equation_result(equation: &Equation, unit: Option<Unit>, label: &Label) -> Option<Meaning> {
    let side = equation.sides.first()?;
    let has_operand = |dimension| {
        side.operands.iter().any(|operand| operand.unit.is_some_and(|unit| unit.dimension() == dimension))
    };
    let starts_with_threshold = side
        .operands
        .first()
        .is_some_and(|first| first.unit.is_none() && [3.0, 7.5].contains(&first.number.value));
    let has_inputs = has_operand(Dimension::Power) && has_operand(Dimension::Length);
    let is_exclusion = !side.has_pi
        && if unit.is_none() { side.has_root || has_inputs } else { side.has_root && has_inputs };
    let is_summed =
        side.is_sum && unit.is_none_or(|unit| !unit.is_decibel() && unit.dimension() != Dimension::Power);
    let mut readings = match unit {
        Some(unit) if unit.dimension() == Dimension::Power && side.has_root && starts_with_threshold => {
            list(&[(Role::Limit, unit)])
        }
        Some(Unit::WattPerKg) if is_exclusion => {
            list(&[(Role::Sar, Unit::WattPerKg), (Role::Exclusion, Unit::One)])
        }
        _ if is_exclusion
            && unit.is_none_or(|unit| unit.dimension() != Dimension::Electric)
            && !label.cues.has(Cue::Field)
            && !(starts_with_threshold && label.cues.has(Cue::Limit)) =>
        {
            list(&[(Role::Exclusion, Unit::One), (Role::Sar, Unit::WattPerKg)])
        }
        None if is_summed
            && label.cues.any(&[Cue::Power, Cue::Gain])
            && !label.cues.has(Cue::Ratio)
            && !side.text.contains('/') =>
        {
            roles::readings(label.cues, label.unit)
        }
        _ if is_summed => list(&[(Role::Sum, unit.unwrap_or(Unit::One))]),
        None | Some(Unit::Percent) if side.is_time_share => list(&[(Role::Duty, unit.unwrap_or(Unit::One))]),
        Some(Unit::Percent) if !label.cues.has(Cue::Duty) => list(&[(Role::Ratio, Unit::Percent)]),
        Some(unit) if unit.dimension() == Dimension::Length => {
            list(&[(if side.has_pi { Role::SafeDistance } else { Role::Unknown }, unit)])
        }
        Some(unit) if unit.dimension() == Dimension::Density && side.has_pi => list(&[(Role::Density, unit)]),
        Some(_) => roles::readings(label.cues, unit),
        None if side.has_pi && !side.has_root => roles::readings(
            Cues::of(&[Cue::Density]),
            label.unit.filter(|unit| unit.dimension() == Dimension::Density),
        ),
        None => roles::readings(label.cues, label.unit),
    };
    readings.push(Reading { role: Role::Unknown, unit: unit.unwrap_or(Unit::One) });
    Meaning::new(readings, label.cues)
}

fn with_unit(item: &Item, unit: Unit, label: &Label) -> Option<Meaning> {
    let amount = &item.found.amount;
    let value = unit.to_base(item.found.value());
    let is_rule = label.sentence.has(Cue::Conditional) && !label.is_field;
    let mut cues = roles::with_pmax_settled(label.cues, value);
    match unit.dimension() {
        Dimension::Frequency => {
            let top = amount.last.as_ref().map_or(value, |(top, _)| unit.to_base(top.value));
            let is_width =
                value < 200.0 && amount.first.0.whole && unit == Unit::Megahertz && !cues.has(Cue::Frequency);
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
            if amount.first.0.whole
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
        Dimension::Ratio if unit == Unit::Percent && amount.first.0.whole => {
            cues = cues.without(&[Cue::Result, Cue::Density, Cue::Mpe, Cue::Total])
        }
        _ => {}
    }
    let mut readings = roles::readings(cues, Some(unit));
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
    let (amount, cues) = (&item.found.amount, label.cues);
    let centimetres = unit.to_base(item.found.value());
    let is_site =
        unit == Unit::Metre && [1.0, 3.0, 10.0].contains(&item.found.value()) && amount.first.0.whole;
    let is_rule_range = amount.last.is_some()
        || (amount.bound.is_some() && [5.0, 20.0, 40.0].contains(&centimetres) && unit == Unit::Millimetre);
    let is_size = cues.has(Cue::Unrelated);
    let role = match () {
        _ if is_rule_range || is_size => return None,
        _ if label.sentence.has(Cue::NearField) && label.is_field && !is_customary_distance(centimetres) => {
            Role::NearField
        }
        _ if is_site && !cues.has(Cue::Safe) => Role::TestDistance,
        _ if is_customary_distance(centimetres)
            && (amount.first.0.whole
                || [0.5, 20.0].contains(&centimetres)
                || (cues.has(Cue::Distance) && !cues.any(&[Cue::Safe, Cue::Result]))) =>
        {
            Role::Distance
        }
        _ if matches!(unit, Unit::Inch | Unit::Foot) && !cues.has(Cue::Distance) => return None,
        _ if !amount.first.0.whole
            && (label.sentence.has(Cue::Safe)
                || cues.has(Cue::Safe)
                || (label.sentence.has(Cue::Result) && !is_customary_distance(centimetres))) =>
        {
            Role::SafeDistance
        }
        _ if cues.has(Cue::Distance) || label.is_field => {
            return Meaning::new(list(&[(Role::Distance, unit), (Role::SafeDistance, unit)]), cues);
        }
        _ if is_customary_distance(centimetres)
            && amount.first.0.step * 100.0 >= 1.0
            && unit == Unit::Metre =>
        {
            Role::Distance
        }
        _ => {
            return Meaning::new(
                list(&[(Role::Unknown, unit), (Role::SafeDistance, unit), (Role::Distance, unit)]),
                cues,
            );
        }
    };
    Meaning::new(
        list(&[(role, unit), (if role == Role::SafeDistance { Role::Distance } else { role }, unit)]),
        cues,
    )
}

/// A number without a unit counts only where a label asks for it.
fn bare(source: &str, item: &Item, label: &Label, follows_result: bool) -> Option<Meaning> {
    let (amount, cues) = (&item.found.amount, label.cues.with(label.sentence.only(&[Cue::Simultaneous])));
    let value = item.found.value();
    let ahead = source[item.found.bytes.end..].trim_start_matches(' ');
    if (amount.bound == Some(Bound::AtMost) || label.is_bound && !amount.first.0.whole)
        && [3.0, 7.5].contains(&value)
    {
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
    let is_constant =
        (3.139..3.143).contains(&value) || [377.0, 3770.0, 2.56].contains(&value) && !label.is_form_line;
    if is_expression || is_citation || is_constant {
        return None;
    }
    let formula = label
        .whole
        .trim_end()
        .trim_end_matches(['=', ':', '.', ' '])
        .rsplit(['\n', ','])
        .next()
        .unwrap_or("");
    if let Some(readings) = roles::of_formula(formula).filter(|_| label.is_field && !amount.first.0.whole) {
        return Meaning::new(readings, cues.only(&[Cue::Exclusion, Cue::Extremity]));
    }
    if !(is_numeric_gain || label.is_adjacent) || !is_named || label.text.len() > 160 {
        return unlabelled(source, &item.found, label.near.only(&[Cue::Fcc, Cue::Ised]));
    }
    let mut readings = roles::readings(cues, label.unit.filter(|_| !is_numeric_gain));
    if cues.has(Cue::Threshold)
        && !(follows_result && label.is_form_line)
        && !amount.first.0.whole
        && label.unit.is_none()
        && ![3.0, 7.5].contains(&value)
    {
        readings.insert(0, Reading { role: Role::Exclusion, unit: Unit::One });
    }
    let first = *readings.first()?;
    let is_plausible = match first.role {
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

/// A number inside a formula with symbols is no statement, but may be a constant of the rule.
fn inside_formula(
    source: &str,
    item: &Item,
    label: &Label,
    previous: Option<(&Item, &Fact)>,
) -> Option<Option<Meaning>> {
    let Found { amount, bytes } = &item.found;
    let (lead, ahead) =
        (source[..bytes.start].trim_end_matches(' '), source[bytes.end..].trim_start_matches(' '));
    let follows_value = previous.is_some_and(|(before, _)| {
        before.found.bytes.end + 3 >= bytes.start && before.found.amount.unit.is_some()
    });
    let is_last_term = lead.ends_with(['+', '-']) && ahead.starts_with('=') && amount.unit.is_none();
    let is_tail = (lead.ends_with(['/', '*', '×', '^']) || is_last_term)
        && !follows_value
        && !lead.ends_with("+/")
        && lead.rsplit('\n').next().is_some_and(|line| line.trim().len() > 1);
    let is_head = ahead.starts_with(['*', '×', '^', '·'])
        && ahead.chars().skip(1).any(|c| c != '*')
        && ahead.chars().skip(1).find(|c| *c != ' ').is_some_and(|c| c != '\n' && c != '\t');
    let is_base = amount.unit.is_none()
        && item.found.value() == 10.0
        && (ahead.starts_with(['(', '^'])
            || ahead
                .strip_prefix('\n')
                .is_some_and(|below| below.lines().next().is_some_and(|line| line.contains("/10"))));
    let is_rule_constant = is_head
        && amount.first.0.whole
        && item.found.value() > 200.0
        && amount.unit.is_none_or(|unit| unit == Unit::Milliwatt)
        && ahead.chars().take(16).collect::<String>().contains("log");
    match () {
        _ if is_rule_constant => Some(Meaning::new(
            list(&[(Role::Limit, Unit::Milliwatt)]),
            Cues::of(&[Cue::Limit, Cue::Conditional]),
        )),
        _ if is_tail
            && !label.cues.has(Cue::Duty)
            && amount.unit.is_none_or(|unit| {
                !unit.is_decibel()
                    && unit.dimension() != Dimension::Frequency
                    && unit.dimension() != Dimension::Length
            }) =>
        {
            Some(None)
        }
        _ if is_base || (is_head && amount.unit.is_none()) => Some(None),
        _ => None,
    }
}

/// The second of `2412-2462 MHz, 5745-5825 MHz` has the label of the first.
fn next_in_list(gap: &str, item: &Item, first: &Fact) -> Option<Meaning> {
    let is_listed =
        matches!(gap.trim(), "," | ";" | "/" | "&" | "and" | ", and" | "") && !gap.contains("\n\n");
    let top = item.found.amount.last.as_ref().map_or(item.found.value(), |(top, _)| top.value);
    let is_alike = item.found.amount.unit == Some(first.unit) && item.found.amount.bound.is_none();
    let is_device = first.role != Role::Frequency || !is_rule_edge(first.unit.to_base(top));
    Meaning::new(list(&[(first.role, first.unit)]), first.cues).filter(|_| is_listed && is_alike && is_device)
}

/// A number with decimals that no label claims. Arithmetic may still show it to be a result.
fn unlabelled(source: &str, found: &Found, cues: Cues) -> Option<Meaning> {
    let (number, lead) = (found.amount.first.0, &source[..found.bytes.start]);
    let is_figure = (number.step < 0.05 || number.value < 1.0) && number.value > 0.0 && number.value < 15.0;
    let stands_free = lead.ends_with([' ', '\t', '\n', '=', ':', '('])
        && !source[found.bytes.end..].trim_start_matches(' ').starts_with(['f', 'ƒ', 'R', 'V', 'A'])
        && found.amount.last.is_none()
        && !CONSTANTS.contains(&number.value);
    Meaning::new(roles::unlabelled_readings(), cues).filter(|_| is_figure && stands_free)
}

/// Those of RSS-102, whose exponents end up before a unit when they lose their place.
const RULE_COEFFICIENTS: [f64; 4] = [0.6834, 0.3417, 0.02619, 0.008335];

/// The figures of rules and formulas that stand in reports without a label.
const CONSTANTS: [f64; 9] = [0.5, 0.3, 0.2, 1.34, 1.64, 2.15, 2.56, 0.000199, 0.0796];
