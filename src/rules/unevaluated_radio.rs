//! A declared radio is never evaluated.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::{Cue, FactId, Role};
use crate::quantity::Interval;

pub static RULE: Rule = Rule {
    id: "unevaluated-radio",
    severity: Severity::Note,
    summary: "A declared radio is never evaluated",
    explanation: "\
The report declares a frequency or a band for which it has no result.

Bands that are listed beside an empty tick box do not count as declared. If a result names neither its radio nor its
frequency, it may be for any band, and there is no note.",
    remedy: "Please evaluate every transmitter, or state why this one needs no evaluation.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Operating frequency: 2412-2462 MHz, 5745-5825 MHz

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Operating frequency: 2412-2462 MHz

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let report = context.report();
    let evaluated: Vec<_> =
        context.evaluated_radios().iter().map(|(_, radio)| radio.possible_bands()).collect();
    if evaluated.is_empty() || evaluated.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    let is_evaluated = |band: Interval| {
        evaluated.iter().flatten().any(|own| Interval::between(own.low * 0.88, own.high * 1.14).meets(band))
    };
    let radios = context.evaluated_radios();
    let is_other_technology = |id: FactId| {
        let named = context.fact(id).radio.technology().filter(|_| context.fact(id).range_start.is_some());
        named.is_some_and(|named| {
            radios.iter().all(|(_, radio)| radio.technologies().count() > 0 && !radio.is(named))
        })
    };
    let declared = context.facts_with(Role::Frequency).filter(|id| {
        (context.fact(*id).has(Cue::Frequency) || is_other_technology(*id))
            && !context.fact(*id).has(Cue::Conditional)
            && !report.is_in_row(*id)
    });
    let missing = declared.filter(|id| is_other_technology(*id) || !is_evaluated(context.fact(*id).extent()));
    let notes = missing.map(|id| {
        let fact = context.fact(id);
        let name = fact.radio.technology().map_or("a transmitter", |technology| technology.name());
        let message = format!("{name} at {} is declared, but has no result", fact.shown_with_range());
        context.finding(id, Severity::Note, message)
    });
    context.merged(notes).into_iter().collect()
}
