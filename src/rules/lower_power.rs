//! The lower of conducted and radiated power is compared, where the rule asks for the higher.

use super::{Context, Rule};
use crate::arithmetic::Kind;
use crate::audit::{Effect, Finding, Severity};
use crate::model::{Cue, Role};

pub static RULE: Rule = Rule {
    id: "lower-power",
    severity: Severity::Error,
    summary: "The lower of conducted and radiated power is compared, where the rule asks for the higher",
    explanation: "\
The SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B) takes the higher of conducted power and ERP, and the SAR
exemption of RSS-102 the higher of conducted power and e.i.r.p. The exemptions for greater distances take
radiated power.

A table that prints both and does not say which it compares gives a finding only if the higher one fails.
Where the radiated power is not printed but follows from the declared gain, the finding is a warning.",
    remedy: "Please compare the power that the clause asks for with the threshold.",
    wrong: "\
SAR exemption to RSS-102 Issue 5 at 2450 MHz and 5 mm

Conducted power: 3.00 mW
Antenna gain: -3.00 dBi
EIRP: 1.50 mW

The power of 1.50 mW is below the limit of 4 mW.",
    right: "\
SAR exemption to RSS-102 Issue 5 at 2450 MHz and 5 mm

Conducted power: 3.00 mW
Antenna gain: -3.00 dBi
EIRP: 1.50 mW

The power of 3.00 mW is below the limit of 4 mW.",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let lower = context.checks.limit_checks.iter().filter_map(|limit_check| {
        let (id, higher, threshold) = (limit_check.result, limit_check.higher_power?, limit_check.threshold?);
        let fact = context.fact(id);
        let changes = limit_check.passes_as_printed(scope) && !limit_check.passes();
        let is_repeated = scope.check(id).is_some_and(|check| check.derivation.kind == Kind::Restatement)
            || fact.has(Cue::Higher)
            // A column that does not say which power it holds is the one chosen for the comparison.
            || (fact.role == Role::Power && !fact.has(Cue::Conducted) && (scope.includes(id).gain || (higher.is_printed && higher.evidence < id)) && context.report().is_in_row(id));
        // A sentence may set both powers against the threshold, whereas `<` has one on its left.
        let is_compared = scope.report.compared_with(id).is_some_and(|limit| context.fact(limit).bound.is_some());
        let is_chosen = is_repeated || is_compared;
        if limit_check.printed_limit.is_none()
            || context.is_tainted(id)
            || !(is_chosen || changes || !higher.is_printed)
        {
            return None;
        }
        let severity = if higher.is_printed
            && limit_check.is_firm
            && (is_repeated || changes || is_compared)
        {
            Severity::Error
        } else {
            Severity::Warning
        };
        let right = fact.unit.attach(&scope.as_printed(id, higher.value));
        let message = format!(
            "{} is compared with the threshold, but the rule asks for the higher {right}",
            fact.shown()
        );
        let working = (!higher.is_printed).then(|| {
            let radiated = if higher.is_erp { "an ERP" } else { "an EIRP" };
            format!("{} with {} is {radiated} of {right}", fact.shown(), context.fact(higher.evidence).shown())
        });
        Some((
            id,
            Finding {
                expected: Some(fact.unit.express(higher.value)),
                effect: context.effect(id, Effect::Understates),
                related: vec![context.related(higher.evidence, &context.fact(higher.evidence).role.words())],
                working,
                clause: Some(threshold.clause.to_owned()),
                consequence: context.consequence(id),
                ..context.finding(id, severity, message)
            },
        ))
    });
    context.merged_by(lower, |id| context.report().case_of(id).group)
}
