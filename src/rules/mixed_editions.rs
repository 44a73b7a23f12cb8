//! KDB 447498 D01 v06 and D04 are mixed.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::Topic;
use crate::standards::{Route, Standard};

pub static RULE: Rule = Rule {
    id: "mixed-editions",
    severity: Severity::Warning,
    summary: "KDB 447498 D01 v06 and D04 are mixed",
    explanation: "\
A filing may follow either v06 or D04, each in its entirety. The finding is raised where a report cites D04 and
uses the exclusion formula of v06, or uses the thresholds of both.

Citing v06 is not a fault.",
    remedy: "Please evaluate the device under one edition of KDB 447498 throughout.",
    wrong: "\
SAR test exclusion to KDB 447498 D04 v01

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 1.3 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 1.3 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let limit_checks = &context.checks.limit_checks;
    let uses = |routes: &[Route]| {
        let is_right = |limit_check: &&crate::arithmetic::LimitCheck| {
            limit_check.printed_limit.is_none_or(|limit| context.scope().outcomes[limit].is_verified())
        };
        limit_checks.iter().filter(is_right).find(|limit_check| {
            limit_check.threshold.is_some_and(|threshold| routes.contains(&threshold.route))
        })
    };
    let Some(old) = uses(&[Route::ExclusionValue, Route::ExclusionPower]) else { return Vec::new() };
    let mut related = vec![context.related(old.result, "evaluated by v06")];
    related.extend(old.printed_limit.map(|limit| context.related(limit, "threshold of v06")));
    let finding = match (
        context.report().statements.about(Topic::D04).next(),
        uses(&[Route::SarBased, Route::MpeBased]),
    ) {
        (Some(citation), _) => {
            let message =
                "the report cites KDB 447498 D04, but uses the exclusion formula of D01 v06".to_owned();
            context.finding_at(citation.span, &citation.printed, Severity::Warning, message)
        }
        (None, Some(new)) if context.scope().report.citations.cites(Standard::Kdb447498) => context.finding(
            new.result,
            Severity::Warning,
            "the report uses the thresholds of both D01 v06 and D04".to_owned(),
        ),
        _ => return Vec::new(),
    };
    vec![Finding { related, ..finding }]
}
