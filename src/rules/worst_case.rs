//! The evaluated channel is not the worst case.

use super::{Context, Rule};
use crate::arithmetic::{Kind, LimitCheck};
use crate::audit::{Effect, Finding, Severity};
use crate::model::{Cue, FactId, Role};

pub static RULE: Rule = Rule {
    id: "worst-case",
    severity: Severity::Error,
    summary: "The evaluated channel is not the worst case",
    explanation: "\
At equal power the highest channel has the highest exclusion value, and the lowest channel usually the tightest
limit. The rule looks at the other edge of the band that the report declares. It also finds a summary that
takes its power from a row which is not the highest of its radio.

The choice of channel is a note unless it changes the verdict. A lower power is a warning.",
    remedy: "Please evaluate the channel and the mode with the highest exposure.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

Frequency range: 2402-2480 MHz

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2402 | 2.00 | 5 | 0.620 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

Frequency range: 2402-2480 MHz

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 2.00 | 5 | 0.630 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let edges =
        context.checks.limit_checks.iter().filter_map(|limit_check| at_band_edge(context, limit_check));
    let (changing, harmless): (Vec<_>, Vec<_>) =
        edges.partition(|finding| finding.effect == Effect::ChangesVerdict);
    let lower = context
        .facts_with(Role::Power)
        .filter_map(|id| below_highest_row(context, id).or_else(|| below_tune_up_table(context, id)));
    changing.into_iter().chain(context.merged(harmless.into_iter())).chain(lower).collect()
}

fn at_band_edge(context: &Context, limit_check: &LimitCheck) -> Option<Finding> {
    let worse = limit_check.worse_edge?;
    let (used, declared) = (context.fact(worse.used), context.fact(worse.declared));
    let changes = limit_check.passes() && limit_check.corrected * worse.ratio > limit_check.limit * 1.001;
    let message = format!(
        "{} is evaluated, but {} MHz in the declared band is {:.1} % nearer the limit",
        used.shown(),
        worse.frequency,
        (worse.ratio - 1.0) * 100.0
    );
    Some(Finding {
        effect: if changes { Effect::ChangesVerdict } else { Effect::Understates },
        expected: Some(used.unit.express(worse.frequency)),
        related: vec![
            context.related_at(declared.span, &declared.printed, "declared band"),
            context.related(limit_check.result, &context.fact(limit_check.result).role.words()),
        ],
        ..context.finding(
            worse.used,
            if changes && limit_check.is_firm { Severity::Error } else { Severity::Note },
            message,
        )
    })
}

/// A summary row that repeats a power from a table in which the same radio has a higher one.
fn below_highest_row(context: &Context, id: FactId) -> Option<Finding> {
    let (scope, report) = (context.scope(), context.report());
    let source = scope
        .repeated_from(id)
        .filter(|source| report.is_in_row(*source) && !context.checks.limit_checks_beside(id).is_empty())?;
    if !context.checks.limit_checks_beside(source).is_empty()
        || scope.check(id).is_some_and(|check| check.derivation.kind == Kind::Physics)
    {
        return None;
    }
    let radio = report.radio(id);
    let is_rival = |other: &FactId| {
        context.fact(*other).series == context.fact(source).series
            && report.radio(*other).fits(radio)
            && report.radio(*other).fits(report.radio(source))
    };
    let highest = report
        .group_of(source)
        .facts
        .clone()
        .filter(is_rival)
        .max_by(|a, b| scope.corrected(*a).total_cmp(&scope.corrected(*b)))?;
    passed_over(context, id, highest)
}

/// A tune-up power that is below the one in the tune-up table for the same radio.
fn below_tune_up_table(context: &Context, id: FactId) -> Option<Finding> {
    let (scope, report, fact) = (context.scope(), context.report(), context.fact(id));
    let radio = report.named_radio(id);
    if !fact.has(Cue::TuneUp)
        || scope.check(id).is_some()
        || context.checks.limit_checks_beside(id).is_empty()
    {
        return None;
    }
    let is_rival = |other: &FactId| {
        let (theirs, kinds) =
            (report.named_radio(*other), [Cue::TuneUp, Cue::Target, Cue::Average, Cue::Peak]);
        report.is_in_row(*other)
            && context.checks.limit_checks_beside(*other).is_empty()
            && context.fact(*other).cues.only(&kinds) == fact.cues.only(&kinds)
            && theirs.fits(radio)
            && theirs.likeness(radio) > 0
    };
    let rivals = scope.report.before(report.group_of(id).facts.start, Role::Power).filter(is_rival);
    passed_over(context, id, rivals.max_by(|a, b| scope.corrected(*a).total_cmp(&scope.corrected(*b)))?)
}

/// The finding on an evaluated power, unless the highest one is evaluated too.
fn passed_over(context: &Context, id: FactId, highest: FactId) -> Option<Finding> {
    let (scope, report) = (context.scope(), context.report());
    let ratio = scope.corrected(highest) / scope.corrected(id);
    let is_evaluated = |other: FactId| {
        context.fact(other).role.is_power() && context.fact(other).value() >= scope.corrected(highest) * 0.98
    };
    if ratio < 1.05 || (report.group_of(highest).facts.end..report.facts.len()).any(is_evaluated) {
        return None;
    }
    let message = format!(
        "{} is evaluated, but the same radio has {}",
        context.fact(id).shown(),
        context.fact(highest).shown()
    );
    Some(Finding {
        effect: context.effect_of_raising(id, ratio),
        related: vec![context.related(highest, "highest power")],
        ..context.finding(id, Severity::Warning, message)
    })
}
