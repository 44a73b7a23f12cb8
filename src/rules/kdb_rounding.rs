//! The rounding that KDB 447498 prescribes is skipped.

use super::{Context, Rule};
use crate::arithmetic::Kind;
use crate::audit::{Effect, Finding, Severity};
use crate::standards::is_within;

pub static RULE: Rule = Rule {
    id: "kdb-rounding",
    severity: Severity::Error,
    summary: "The rounding that KDB 447498 prescribes is skipped",
    explanation: "\
Clause 4.3.1 a) rounds the power to whole mW and the distance to whole mm before the calculation, and the
result to one decimal. Most reports quote this and then skip it.

That is one note per report. It is an error where the prescribed rounding takes the result over the
threshold: 9.55 mW at 5 mm and 2402 MHz is 2.96 unrounded, but 3.1 by the procedure.",
    remedy: "Please round the power, the distance and the result as KDB 447498 prescribes.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2402 | 9.55 | 5 | 2.96 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2402 | 9.45 | 5 | 2.8 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let skipped = context.checks.limit_checks.iter().filter_map(|limit_check| {
        let (id, prescribed) = (limit_check.result, limit_check.prescribed?);
        let check = context
            .scope()
            .check(id)
            .filter(|check| check.is_verified() && check.derivation.kind != Kind::PrescribedRounding)?;
        let fact = context.fact(id);
        let changes = is_within(limit_check.corrected, limit_check.limit) && !limit_check.passes();
        let message = format!(
            "the exclusion value is printed as {}; with the prescribed rounding it is {prescribed:.1}",
            fact.printed
        );
        let finding = Finding {
            expected: Some(prescribed),
            effect: if changes { Effect::ChangesVerdict } else { Effect::None },
            clause: check.derivation.clause.map(str::to_owned),
            consequence: changes.then(|| {
                format!(
                    "{prescribed:.1} is above the threshold of {:.1}, so the exclusion does not apply",
                    limit_check.limit
                )
            }),
            ..context.finding(id, if changes { Severity::Error } else { Severity::Note }, message)
        };
        ((fact.number.value - prescribed).abs() > 1e-9).then_some(finding)
    });
    let (errors, notes): (Vec<_>, Vec<_>) = skipped.partition(|finding| finding.severity == Severity::Error);
    errors.into_iter().chain(context.merged(notes.into_iter())).collect()
}
