//! Amounts that take their meaning from the one before: its limit, its other unit, or the next of a list.

use super::Item;
use super::label::Label;
use super::meaning::Meaning;
use crate::lex::readings::list;
use crate::lex::vocabulary::{Cue, Cues};
use crate::model::{Fact, Role};
use crate::quantity::{Bound, Dimension, Unit};
use crate::standards::bands::is_rule_edge;
use crate::standards::kdb447498;

/// `0.49 < 3.0`, or `3.9 mW, which is less than 20 mW`.
pub(super) fn comparison(gap: &str, item: &Item, label: &Label, smaller: &Fact) -> Option<Meaning> {
    let amount = &item.found.amount;
    // The `<` between an exclusion value and its threshold is often lost.
    let is_threshold = (smaller.role == Role::Exclusion
        || smaller.equation.is_some() && smaller.unit == Unit::One)
        && gap.len() <= 6
        && !gap.contains(char::is_alphanumeric)
        && amount.unit.is_none()
        && kdb447498::is_numeric_threshold(item.found.value());
    let is_lost_sign = gap.contains('\u{fffd}') && gap.starts_with(')') && gap.len() <= 8;
    let is_signed = (amount.bound == Some(Bound::AtMost) || is_threshold || is_lost_sign)
        && gap.len() <= 30
        && !gap.contains(['=', ':'])
        && !gap.contains(". ")
        && !gap.contains("\n\n");
    // `That is less than` goes on about the figure before.
    let rest = gap.strip_prefix(". That ").or(gap.strip_prefix(". This ")).unwrap_or(gap);
    let is_new_sentence = gap.matches("\n\n").count() > 1
        || rest.contains(". ")
        || gap.contains(".\n")
        || (smaller.role.is_power() && gap.contains("\nThe "));
    let is_worded = label.near.has(Cue::Below)
        && gap.len() <= 110
        && !is_new_sentence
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
pub(super) fn restatement(gap: &str, item: &Item, label: &Label, first: &Fact) -> Option<Meaning> {
    let words: String = gap.chars().filter(|c| c.is_alphanumeric()).collect();
    let is_joined = matches!(
        words.as_str(),
        "" | "or" | "orabout" | "ie" | "x" | "Numeric" | "numeric" | "equals" | "isequalto"
    ) && gap.len() <= 12
        && !gap.contains([',', ';'])
        && (!gap.starts_with(')') || gap.contains('=') || !words.is_empty());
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
    // With fewer digits, `5.8 GHz` is the name of a band.
    let is_in_gigahertz = unit == Unit::Gigahertz
        && gap.contains('(')
        && first.range_start.is_none()
        && item.found.amount.first.0.step <= 0.01
        && item.found.amount.last.is_none();
    let changes_kind = label.cues.any(&[Cue::Eirp, Cue::Erp])
        && label.cues.only(&[Cue::Eirp, Cue::Erp]) != first.cues.only(&[Cue::Eirp, Cue::Erp])
        && first.role != Role::Power;
    if !is_joined
        || changes_kind
        || (gap.contains("\n\n") && !is_marked)
        || (unit.dimension() == Dimension::Frequency && !is_in_gigahertz)
        || (unit.dimension() == Dimension::Ratio && first.role == Role::Tolerance)
    {
        return None;
    }
    Some(Meaning {
        restates_previous: true,
        ..Meaning::new(list(&[(first.role, unit)]), first.cues.without(&[Cue::Target]))?
    })
}

/// The `0.8` of `0.7811 ≈ 0.8`.
pub(super) fn rounding(gap: &str, item: &Item, result: &Fact) -> Option<Meaning> {
    let is_rounded = gap.trim() == "≈"
        && result.role.is_result()
        && item.found.amount.unit.is_none_or(|unit| unit == result.unit);
    Meaning::new(list(&[(result.role, result.unit)]), result.cues).filter(|_| is_rounded)
}

/// The `3 m` of `98 dBµV/m at 3 m`.
pub(super) fn test_distance(gap: &str, item: &Item, field: &Fact) -> Option<Meaning> {
    let unit = item
        .found
        .amount
        .unit
        .filter(|unit| *unit == Unit::Metre && field.role == Role::TestField && gap.len() < 40)?;
    Meaning::new(list(&[(Role::TestDistance, unit)]), Cues::default())
}

/// The second of `2412-2462 MHz, 5745-5825 MHz` has the label of the first.
pub(super) fn next_in_list(gap: &str, item: &Item, first: &Fact) -> Option<Meaning> {
    let is_listed =
        matches!(super::label::ON_CHAIN.strip(gap).trim(), "," | ";" | "/" | "&" | "and" | ", and" | "")
            && !gap.contains("\n\n");
    let top = item.found.amount.last.as_ref().map_or(item.found.value(), |(top, _)| top.value);
    let is_alike = item.found.amount.unit == Some(first.unit) && item.found.amount.bound.is_none();
    let is_device = first.role != Role::Frequency || !is_rule_edge(first.unit.to_base(top));
    Meaning::new(list(&[(first.role, first.unit)]), first.cues).filter(|_| is_listed && is_alike && is_device)
}
