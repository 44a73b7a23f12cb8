//! The antenna gain is converted wrongly, or differs from the declared one.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::arithmetic::Outcome;
use crate::audit::{Effect, Finding, Severity};
use crate::model::{FactId, Role};
use crate::quantity::Unit;

pub static RULE: Rule = Rule {
    id: "antenna-gain",
    severity: Severity::Error,
    summary: "The antenna gain is converted wrongly, or differs from the declared one",
    explanation: "\
A numeric gain is 10^(dBi/10): 0 dBi is 1 and 2 dBi is 1.58. The rule finds a numeric gain that does not
follow from the one in dBi, a gain in dBi that was used as a numeric gain, a wrong directional gain,
and a table that uses less gain than the report declares for that radio.

A gain above the declared one is conservative, and so is 0 dBi in place of a negative gain.",
    remedy: "Please correct the antenna gain and repeat the calculation with it.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Antenna gain: 2 dBi

| Frequency (MHz) | Power (mW) | Numeric gain | Distance (cm) | Density (mW/cm²) |
|---|---|---|---|---|
| 2437 | 100.0 | 1.00 | 20 | 0.0199 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Antenna gain: 2 dBi

| Frequency (MHz) | Power (mW) | Numeric gain | Distance (cm) | Density (mW/cm²) |
|---|---|---|---|---|
| 2437 | 100.0 | 1.58 | 20 | 0.0315 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let lower = context.facts_with(Role::Gain).filter_map(|used| below_declared(context, used));
    context.mismatches(Subject::Gain).into_iter().chain(context.merged(lower)).collect()
}

fn below_declared(context: &Context, used: FactId) -> Option<Finding> {
    let (scope, report, fact) = (context.scope(), context.report(), context.fact(used));
    let is_used = report.neighbours(used).any(|(id, _)| {
        scope.check(id).is_some_and(|check| check.derivation.inputs().any(|input| input == used))
    });
    if !report.is_in_row(used)
        || !is_used
        || fact.unit == Unit::One
        || !matches!(scope.outcomes[used], Outcome::Input)
    {
        return None;
    }
    // A table may list several antennas, of which the report declares the strongest.
    let nearby = scope.report.before(used, Role::Gain).chain(scope.report.after(used, Role::Gain));
    let beside = nearby.filter(|id| {
        report.is_in_row(*id)
            && report.group_of(*id).in_scope
            && report.radio(*id).as_named().fits(report.radio(used))
    });
    let beside = beside.filter(|id| {
        report.neighbours(*id).any(|(_, other)| other.role.is_result() || other.role.is_power())
    });
    let highest_beside = beside.map(|id| context.fact(id).value()).fold(fact.value(), f64::max);
    let declared = scope.declared(used, Role::Gain);
    let declared: Vec<_> = declared.into_iter().filter(|id| context.fact(*id).unit != Unit::One).collect();
    let is_higher = |id: &FactId| context.fact(*id).extent().low > highest_beside * 1.02;
    let nearest = *declared.first().filter(|_| declared.iter().all(is_higher))?;
    let message = format!(
        "the calculation uses {}, but the report declares {}",
        fact.shown(),
        context.fact(nearest).shown()
    );
    Some(Finding {
        effect: Effect::Understates,
        expected: Some(fact.unit.express(context.fact(nearest).value())),
        related: vec![context.related(nearest, "declared antenna gain")],
        ..context.finding(used, Severity::Warning, message)
    })
}
