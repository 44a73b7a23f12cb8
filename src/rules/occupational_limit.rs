//! An occupational limit is used for a device that the public uses.

use super::{Context, Rule};
use crate::arithmetic::Kind;
use crate::audit::{Finding, Severity};
use crate::model::{Cue, Role, Topic};
use crate::standards::Tier;

pub static RULE: Rule = Rule {
    id: "occupational-limit",
    severity: Severity::Warning,
    summary: "An occupational limit is used for a device that the public uses",
    explanation: "\
The occupational limits are five times higher, and apply only to people who know of their exposure and can
control it.

There is no finding where the general limit is evaluated as well, or where the report speaks of trained users or
professional installation. If it names the tier and nothing shows a consumer product, the finding is a note.",
    remedy: "Please use the general-population limit, or justify the occupational one.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

The product is a household speaker.

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 5.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

The product is a household speaker.

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let tier_of = |id| {
        scope
            .check(id)
            .filter(|check| check.is_verified() && check.derivation.kind == Kind::Limit)?
            .derivation
            .threshold
            .map(|threshold| threshold.tier)
    };
    let applied: Vec<_> =
        context.facts_with(Role::Limit).filter(|id| !context.fact(*id).has(Cue::Conditional)).collect();
    let has_general = applied.iter().any(|id| tier_of(*id) == Some(Tier::General));
    let is_consumer = scope.report.mentions(Topic::Consumer) && !scope.report.mentions(Topic::Professional);
    let occupational =
        applied.iter().filter(|id| tier_of(**id) == Some(Tier::Occupational)).filter_map(|id| {
            let fact = context.fact(*id);
            let is_used = context.report().neighbours(*id).any(|(_, other)| other.role.is_result())
                || !context.checks.limit_checks_beside(*id).is_empty();
            let is_deliberate = fact.has(Cue::Occupational)
                || scope.report.mentions(Topic::Professional)
                || scope.report.mentions(Topic::OccupationalUse);
            let severity = match () {
                _ if !is_used || (is_deliberate && has_general) => return None,
                _ if is_consumer || !is_deliberate => Severity::Warning,
                _ if scope.report.mentions(Topic::Professional) => return None,
                _ => Severity::Note,
            };
            let reason = if is_consumer {
                "the device is a consumer product"
            } else {
                "the report does not justify it"
            };
            Some(Finding {
                effect: context.effect_of_raising(*id, 5.0),
                ..context.finding(
                    *id,
                    severity,
                    format!("{} is the occupational limit, but {reason}", fact.shown()),
                )
            })
        });
    context.merged(occupational).into_iter().collect()
}
