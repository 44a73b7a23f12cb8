//! The measured power is above the declared maximum.

use super::{Context, Rule};
use crate::arithmetic::Outcome;
use crate::audit::{Finding, Severity};
use crate::model::{Cue, FactId, Role};

pub static RULE: Rule = Rule {
    id: "tune-up-exceeded",
    severity: Severity::Error,
    summary: "The measured power is above the declared maximum",
    explanation: "\
The evaluation must cover every unit that is sold, so the tune-up maximum cannot be below the measured
power.

A peak reading is not compared with an average maximum, nor a radiated power with a conducted one.",
    remedy: "Please declare a tune-up maximum that covers the measured power, and repeat the calculation.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Measured power (dBm) | Tune-up (dBm) | Max. tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|---|
| 2480 | 5.62 | 4 ± 1 | 5 | 5 | 0.996 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Measured power (dBm) | Tune-up (dBm) | Max. tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|---|
| 2480 | 4.62 | 4 ± 1 | 5 | 5 | 0.996 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.facts_with(Role::Power).filter_map(|measured| exceeds(context, measured)).collect()
}

fn exceeds(context: &Context, measured: FactId) -> Option<Finding> {
    let (scope, report, fact) = (context.scope(), context.report(), context.fact(measured));
    let is_reading = matches!(scope.outcomes[measured], Outcome::Input)
        && !fact.cues.any(&[Cue::TuneUp, Cue::Target, Cue::Tolerance, Cue::Total])
        && fact.range_start.is_none();
    if !is_reading || fact.number.whole {
        return None;
    }
    let is_comparable = |id: &FactId| {
        let (other, includes) = (context.fact(*id), scope.includes(*id));
        let is_averaged = includes.duty || (other.has(Cue::Average) && !fact.has(Cue::Average));
        !includes.gain
            && !includes.loss
            && !is_averaged
            && (report.is_in_row(*id) || report.named_radio(*id) == report.named_radio(measured))
    };
    let maxima = scope
        .report
        .local(measured, |other| other.role == Role::Power)
        .into_iter()
        .filter(is_comparable)
        .filter_map(|id| Some((id, scope.tune_up_maximum(id)?)));
    let (declared, maximum) = maxima.max_by(|a, b| a.1.total_cmp(&b.1))?;
    if fact.unit.to_base(fact.number.rounded().low) <= maximum * 1.003 {
        return None;
    }
    // A power that stands after the maximum and the gain may be a radiated one whose heading was lost.
    let is_named = fact.cues.any(&[Cue::Measured, Cue::Conducted]);
    if !is_named && (declared..measured).any(|id| context.fact(id).role == Role::Gain) {
        return None;
    }
    let is_certain = report.is_in_row(measured)
        && (!fact.has(Cue::Peak) || context.fact(declared).has(Cue::Peak))
        && report.group_of(measured).layout == crate::model::Layout::Table;
    let message = format!(
        "the measured power of {} is above the declared maximum of {}",
        fact.shown(),
        fact.unit.attach(&scope.as_printed(measured, maximum))
    );
    Some(Finding {
        effect: context.effect_of_raising(measured, fact.value() / maximum),
        related: vec![context.related(declared, "declared tune-up power")],
        ..context.finding(measured, if is_certain { Severity::Error } else { Severity::Warning }, message)
    })
}
