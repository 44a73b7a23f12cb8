//! A formula is used outside its frequency or distance range.

use super::{Context, Rule};
use crate::arithmetic::{Trust, Variant};
use crate::audit::{Effect, Finding, Severity};
use crate::model::{Cue, Role};
use crate::standards::Route;

pub static RULE: Rule = Rule {
    id: "formula-range",
    severity: Severity::Error,
    summary: "A formula is used outside its frequency or distance range",
    explanation: "\
Each method has a range. KDB 447498 4.3.1 a) holds from 100 MHz to 6 GHz and from 5 mm to 50 mm; the
SAR-based exemption from 300 MHz to 6 GHz and up to 40 cm; the MPE-based one from λ/2π outwards.

Clause a) beyond 50 mm or below 100 MHz is a warning, because labs commonly use it there. A distance under 5 mm
that is used unchanged is conservative, and gives a note.",
    remedy: "Please evaluate this transmitter by the clause that covers its frequency and distance.",
    wrong: "\
Exemption to 47 CFR 1.1307(b)(3)

| Frequency (MHz) | ERP (mW) | Distance (cm) | ERP threshold (mW) |
|---|---|---|---|
| 150 | 25.0 | 20 | 153.2 |",
    right: "\
Exemption to 47 CFR 1.1307(b)(3)

| Frequency (MHz) | ERP (mW) | Distance (cm) | ERP threshold (mW) |
|---|---|---|---|
| 150 | 25.0 | 40 | 612.8 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let outside = context.checks.limit_checks.iter().filter_map(|limit_check| {
        let threshold = limit_check.threshold?;
        let (range, id) = (
            threshold.outside?,
            limit_check
                .printed_limit
                .filter(|id| !context.fact(*id).has(Cue::Conditional))
                .unwrap_or(limit_check.result),
        );
        let check = scope
            .check(id)
            .filter(|check| check.is_verified() && check.derivation.trust() <= Trust::Inherited)?;
        let is_certain = check.derivation.trust() == Trust::Stated
            && matches!(threshold.route, Route::SarBased | Route::MpeBased);
        let message = format!("{} applies to {range} only", threshold.clause);
        let result = context.related(limit_check.result, &context.fact(limit_check.result).role.words());
        let finding = context.explained(
            id,
            check,
            if is_certain { Severity::Error } else { Severity::Warning },
            message,
        );
        // The result is what the clause cannot give, so the finding stands there.
        let at_result = if threshold.route == Route::ExclusionValue {
            context.finding(limit_check.result, finding.severity, finding.message.clone())
        } else {
            finding.clone()
        };
        Some((
            id,
            Finding {
                related: [finding.related, vec![result]].concat(),
                clause: finding.clause,
                ..at_result
            },
        ))
    });
    let unfloored = scope.checks().filter(|(id, check)| {
        check.is_verified()
            && check.derivation.all_variants().has(Variant::FloorIgnored)
            && context.fact(*id).role == Role::Exclusion
    });
    let unfloored = unfloored.map(|(id, check)| Finding {
        effect: Effect::Overstates,
        ..context.explained(
            id,
            check,
            Severity::Note,
            "a distance under 5 mm is used, where the clause takes 5 mm".to_owned(),
        )
    });
    context
        .merged_by(outside, |id| context.report().case_of(id).group)
        .into_iter()
        .chain(context.merged(unfloored))
        .collect()
}
