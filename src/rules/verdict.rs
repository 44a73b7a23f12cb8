//! The numbers do not support the verdict.

use super::{Context, Rule};
use crate::arithmetic::LimitCheck;
use crate::audit::{Effect, Finding, Severity};

pub static RULE: Rule = Rule {
    id: "verdict",
    severity: Severity::Error,
    summary: "The numbers do not support the verdict",
    explanation: "\
A result above its limit is marked as passing or written as less than the limit, or one within its limit is
marked as failing.

A result equal to its limit complies. A result above its limit that has no verdict beside it is reported by
`non-compliance`.",
    remedy: "Please correct the verdict, or give the further evaluation that this result requires.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit | Verdict |
|---|---|---|---|---|---|
| 2480 | 12.0 | 5 | 3.8 | 3.0 | Pass |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit | Verdict |
|---|---|---|---|---|---|
| 2480 | 12.0 | 5 | 3.8 | 3.0 | Fail |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.checks.limit_checks.iter().filter_map(|limit_check| unsupported(context, limit_check)).collect()
}

fn unsupported(context: &Context, limit_check: &LimitCheck) -> Option<Finding> {
    let (scope, report, id) = (context.scope(), context.report(), limit_check.result);
    let passes = limit_check.passes_as_printed(scope);
    let is_reported = |id| scope.check(id).is_some_and(|check| !check.is_verified());
    // A wrong value is its own finding, which says what becomes of the verdict.
    if passes != limit_check.passes() || is_reported(id) || limit_check.printed_limit.is_some_and(is_reported)
    {
        return None;
    }
    let fact = context.fact(id);
    let limit = limit_check.printed_limit.map_or_else(
        || fact.unit.attach(&scope.as_printed(id, limit_check.limit)),
        |limit| context.fact(limit).shown(),
    );
    let is_written =
        limit_check.printed_limit.is_some() && scope.report.compared_with(id) == limit_check.printed_limit;
    let beside = context.checks.limit_checks_beside(id);
    // One of several routes is enough for an exemption.
    let has_other_route = fact.role.is_power()
        && beside.iter().any(|other| other.result != id || other.printed_limit != limit_check.printed_limit)
        && beside.iter().any(LimitCheck::passes);
    let verdict = report.case_of(id).verdict.as_ref();
    let (severity, claim) = match verdict {
        _ if is_written && !passes => (Severity::Error, "is written as below".to_owned()),
        Some(verdict) if verdict.passes && !passes && !has_other_route => {
            (Severity::Error, format!("is marked `{}`, but is above", verdict.printed))
        }
        Some(verdict) if !verdict.passes && beside.iter().all(LimitCheck::passes) => {
            (Severity::Warning, format!("is marked `{}`, but is within", verdict.printed))
        }
        _ => return None,
    };
    let severity = if limit_check.is_firm { severity } else { Severity::Warning };
    let mut related: Vec<_> =
        limit_check.printed_limit.iter().map(|limit| context.related(*limit, "limit")).collect();
    related.extend(verdict.map(|verdict| context.related_at(verdict.span, &verdict.printed, "verdict")));
    Some(Finding {
        effect: Effect::ChangesVerdict,
        related,
        clause: limit_check.threshold.map(|threshold| threshold.clause.to_owned()),
        ..context.finding(
            id,
            severity,
            format!("the {} of {} {claim} the limit of {limit}", fact.role.words(), fact.shown()),
        )
    })
}
