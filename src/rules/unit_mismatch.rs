//! A unit or a heading does not fit its values.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::{Cue, Role};
use crate::model::{FactId, Layout};
use crate::quantity::Unit;

pub static RULE: Rule = Rule {
    id: "unit-mismatch",
    severity: Severity::Warning, summary: "A unit or a heading does not fit its values",
    explanation: "\
The arithmetic is correct only if the values are read in another unit than the printed one: a gain in dBi under
`numeric`, an exclusion value in mW or W/kg, a power density in mW.

The values themselves are right, so this is a note. A value that is wrong because of its unit is an error of the rule for that value.

Swapped headings over the results and the limits are a warning, because the table then reads as if the device failed.
So is a power or a power density below zero.",
    remedy: "Please correct the unit or the heading.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result (mW) | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 1.26 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 1.26 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let report = context.report();
    let misfits = context.facts().filter_map(|id| {
        let fact = context.fact(id);
        let printed = report.series[fact.series].printed_unit;
        let is_paired = context
            .scope()
            .report
            .local(id, |other| other.role == Role::Gain && other.unit != fact.unit)
            .iter()
            .any(|other| {
                context.fact(*other).span.start.line.abs_diff(fact.span.start.line) <= 1
                    && context.fact(*other).cues == fact.cues
            });
        let heading = match (fact.role, printed) {
            (Role::Gain, None) if fact.has(Cue::Numeric) && fact.unit == Unit::Dbi && !is_paired => "numeric",
            (Role::Gain, Some(unit)) if unit.is_decibel() && fact.unit == Unit::One && !is_paired => {
                unit.symbol()
            }
            (
                Role::Tolerance
                | Role::Unknown
                | Role::Margin
                | Role::Loss
                | Role::Duty
                | Role::FrequencyRoot,
                _,
            ) => return None,
            (_, Some(unit)) if unit.dimension() != fact.unit.dimension() => unit.symbol(),
            _ => return None,
        };
        let unit = if fact.unit == Unit::One {
            "a plain number".to_owned()
        } else {
            format!("in {}", fact.unit.symbol())
        };
        let message =
            format!("the {} {} is labelled {heading}, but it is {unit}", fact.role.words(), fact.printed);
        Some((id, context.finding(id, Severity::Note, message)))
    });
    let negative = report.below_zero.iter().map(|id| {
        let fact = context.fact(*id);
        let message = format!(
            "the {} is printed as -{}, but only a figure in decibels can be below zero",
            fact.role.words(),
            fact.shown()
        );
        context.finding(*id, Severity::Warning, message)
    });
    let swapped = context
        .checks
        .limit_checks
        .iter()
        .filter_map(|own| swapped_headings(context, own.result, own.printed_limit?));
    context
        .merged_by(misfits, |id| context.fact(id).role)
        .into_iter()
        .chain(context.merged(swapped))
        .chain(context.merged(negative))
        .collect()
}

fn swapped_headings(context: &Context, result: FactId, limit: FactId) -> Option<Finding> {
    let (report, value) = (context.report(), context.fact(result));
    let is_swapped = report.group_of(result).layout == Layout::Table
        && value.has(Cue::Limit)
        && !value.cues.any(&[Cue::Result, Cue::Threshold])
        && context.fact(limit).has(Cue::Result)
        && !context.fact(limit).has(Cue::Limit);
    let (over_result, over_limit) = (&report.series_of(result).label, &report.series_of(limit).label);
    let message = format!(
        "the headings `{over_result}` and `{over_limit}` are swapped: {} is the {}, and {} is its limit",
        value.printed,
        value.role.words(),
        context.fact(limit).printed
    );
    is_swapped.then(|| context.finding(result, Severity::Warning, message))
}
