//! Numbers that stand in a formula, or that one ends in.

use super::Item;
use super::label::Label;
use super::meaning::Meaning;
use crate::lex::Found;
use crate::lex::equation::Equation;
use crate::lex::readings::{self, list};
use crate::lex::vocabulary::{Cue, Cues};
use crate::model::{Fact, Reading, Role};
use crate::quantity::{Dimension, Unit};
use crate::standards::kdb447498;

pub(super) fn equation_result(equation: &Equation, unit: Option<Unit>, label: &Label) -> Option<Meaning> {
    let side = equation.sides.first()?;
    let has_operand = |dimension| {
        side.operands.iter().any(|operand| operand.unit.is_some_and(|unit| unit.dimension() == dimension))
    };
    let starts_with_threshold = side
        .operands
        .first()
        .is_some_and(|first| first.unit.is_none() && kdb447498::is_numeric_threshold(first.number.value));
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
            readings::of(label.cues, label.unit)
        }
        _ if is_summed => list(&[(Role::Sum, unit.unwrap_or(Unit::One))]),
        None | Some(Unit::Percent) if side.is_time_share => list(&[(Role::Duty, unit.unwrap_or(Unit::One))]),
        Some(Unit::Percent) if !label.cues.has(Cue::Duty) => list(&[(Role::Ratio, Unit::Percent)]),
        Some(unit) if unit.dimension() == Dimension::Length => {
            list(&[(if side.has_pi { Role::SafeDistance } else { Role::Unknown }, unit)])
        }
        // It can be nothing else, even if its inputs do not give it.
        Some(unit) if unit.dimension() == Dimension::Density && side.has_pi => {
            return Meaning::new(list(&[(Role::Density, unit)]), label.cues);
        }
        Some(_) => readings::of(label.cues, unit),
        None if side.has_pi && !side.has_root => readings::of(
            Cues::of(&[Cue::Density]),
            label.unit.filter(|unit| unit.dimension() == Dimension::Density),
        ),
        None => readings::of(label.cues, label.unit),
    };
    readings.push(Reading { role: Role::Unknown, unit: unit.unwrap_or(Unit::One) });
    Meaning::new(readings, label.cues)
}

/// A number inside a formula with symbols is no statement, but may be a constant of the rule.
pub(super) fn inside_formula(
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
    let is_last_term = lead.ends_with(['+', '-'])
        && amount.unit.is_none()
        && (ahead.starts_with('=')
            || lead[..lead.len() - 1].trim_end().ends_with([')', ']']) && label.whole.contains('='));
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
