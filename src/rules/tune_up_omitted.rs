//! The result leaves out the tune-up tolerance that the report declares.

use super::{Context, Rule};
use crate::arithmetic::OmittedTolerance;
use crate::audit::{Effect, Finding, Severity};
use crate::model::Role;
use crate::quantity::Portable;

pub static RULE: Rule = Rule {
    id: "tune-up-omitted",
    severity: Severity::Error,
    summary: "The result leaves out the tune-up tolerance that the report declares",
    explanation: "\
The rules ask for the maximum power including tune-up tolerance. The finding is raised where a row or a
passage declares that maximum and then computes its result from the lower, measured or nominal power.

A report that declares no tolerance gives no finding.",
    remedy: "Please compute the result from the maximum tune-up power.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Measured power (dBm) | Tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 3.62 | 4 ± 1 | 5 | 0.725 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Measured power (dBm) | Tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 3.62 | 4 ± 1 | 5 | 0.996 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let findings = scope.checks().filter(|(_, check)| check.is_verified()).filter_map(|(id, check)| {
        let OmittedTolerance { maximum, ratio } = check.derivation.omitted_tolerance?;
        let fact = context.fact(id);
        let exponent = check
            .derivation
            .factors
            .iter()
            .find(|factor| factor.role.is_power())
            .map_or(1.0, |power| power.exponent);
        let right = check.derivation.value() * ratio.raised(exponent);
        // With few digits, the printed value may be right either way.
        if fact.number.rounded().contains(fact.unit.express(right)) {
            return None;
        }
        let is_certain = context.report().is_in_row(id) && context.fact(maximum).role != Role::Tolerance;
        let message = format!(
            "the {} of {} leaves out the tune-up tolerance; with it, it is {}",
            fact.role.words(),
            fact.shown(),
            scope.as_printed(id, right)
        );
        let finding = context.explained(
            id,
            check,
            if is_certain { Severity::Error } else { Severity::Warning },
            message,
        );
        let related = [vec![context.related(maximum, "tune-up power")], finding.related.clone()].concat();
        Some((
            id,
            Finding {
                expected: Some(fact.unit.express(right)),
                effect: context.effect(id, Effect::Understates),
                related,
                ..finding
            },
        ))
    });
    context.merged_by(findings, |id| context.report().case_of(id).group)
}
