//! Early or downward rounding makes a result look better.

use super::{Context, Rule};
use crate::arithmetic::{Check, Fit, Kind, Variant};
use crate::audit::{Effect, Finding, Severity};
use crate::model::Role;

pub static RULE: Rule = Rule {
    id: "flattering-rounding",
    severity: Severity::Error,
    summary: "Early or downward rounding makes a result look better",
    explanation: "\
A result is computed from an intermediate value that was rounded down so far that it loses more than 5 %. That is
one note per report.

Any rounding is an error where the unrounded result is over the limit. Otherwise a last digit that is cut off
gives no finding, and neither does conservative rounding.",
    remedy: "Please keep the intermediate values unrounded, and round the result to the nearest digit.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | EIRP (dBm) | EIRP (W) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 11.50 | 0.01 | 20 | 0.00199 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | EIRP (dBm) | EIRP (W) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 11.50 | 0.0141 | 20 | 0.00281 | 1.0 |",
    check,
};

/// How much a result must lose before early rounding is worth a note.
const NOTICEABLE: f64 = 1.05;

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let has_cut_off_input = |check: &Check| {
        check.derivation.inputs().any(|id| scope.check(id).is_some_and(|input| input.fit == Fit::CutOff))
    };
    let flattered = context.checks.limit_checks.iter().filter_map(|limit_check| {
        let (id, fact) = (limit_check.result, context.fact(limit_check.result));
        let check = scope.check(id).filter(|check| {
            check.is_verified()
                && check.derivation.omitted_tolerance.is_none()
                && !check.derivation.all_variants().has(Variant::FloorIgnored)
                && (check.derivation.kind != Kind::PrescribedRounding || has_cut_off_input(check))
        })?;
        let unrounded = check.derivation.corrected();
        let changes = limit_check.passes_as_printed(scope)
            && unrounded > limit_check.limit * 1.0001
            && limit_check.printed_limit.is_none_or(|limit| scope.outcomes[limit].is_verified());
        let is_early = unrounded > check.derivation.value() * NOTICEABLE
            && fact.unit.express(unrounded) > fact.number.rounded().high;
        // KDB 447498 prescribes rounding the power, and a wrong input is another finding.
        if !(changes || is_early)
            || (fact.role == Role::Exclusion
                && limit_check.prescribed.is_some_and(|value| value <= limit_check.limit)
                && check.fit != Fit::CutOff)
            || context.is_tainted(id)
        {
            return None;
        }
        let how = match () {
            _ if check.derivation.kind == Kind::PrescribedRounding => {
                "comes from a power that was cut off; with that rounded"
            }
            _ if is_early => "comes from a value that was rounded down early; unrounded",
            _ => "is rounded down; unrounded",
        };
        let message = format!(
            "the {} of {} {how} it is {}",
            fact.role.words(),
            fact.shown(),
            crate::quantity::significant(fact.unit.express(unrounded), 4)
        );
        let severity = if changes && limit_check.is_firm { Severity::Error } else { Severity::Note };
        let effect = if changes { Effect::ChangesVerdict } else { Effect::Understates };
        Some(Finding {
            expected: Some(fact.unit.express(unrounded)),
            effect,
            consequence: context.consequence(id).filter(|_| changes),
            ..context.explained(id, check, severity, message)
        })
    });
    let (errors, notes): (Vec<_>, Vec<_>) =
        flattered.partition(|finding| finding.severity == Severity::Error);
    errors.into_iter().chain(context.merged(notes.into_iter())).collect()
}
