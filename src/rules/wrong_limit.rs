//! A limit is not the one that the cited rule gives.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::arithmetic::Kind;
use crate::audit::{Finding, Severity};
use crate::standards::Authority;

pub static RULE: Rule = Rule {
    id: "wrong-limit",
    severity: Severity::Error,
    summary: "A limit is not the one that the cited rule gives",
    explanation: "\
The limit or threshold is recomputed for the row's frequency and distance, under the edition that the
report cites. In a report to several regimes, a limit under one authority's heading must be that
authority's.

Either side of a band edge is accepted, and so are the usual readings of the RSS-102 tables. A finding that
depends on an unconfirmed figure is a warning.",
    remedy: "Please use the limit that the cited rule gives for this frequency and distance.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 903 | 100.0 | 3.00 | 20 | 0.0397 | 1.000 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 903 | 100.0 | 3.00 | 20 | 0.0397 | 0.602 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let foreign = scope
        .checks()
        .filter(|(_, check)| check.is_verified() && check.derivation.kind == Kind::Limit)
        .filter_map(|(id, check)| {
            let (threshold, fact) = (check.derivation.threshold?, context.fact(id));
            let is_foreign = scope.report.citations.heading_authority(fact.span) == Some(Authority::Ised)
                && threshold.standard.authority() == Authority::Fcc;
            // A table for both regimes may stand under either heading.
            let is_shared = fact.has(crate::model::Cue::Fcc)
                || fact.unit == crate::quantity::Unit::MilliwattPerCm2
                || fact.unit == crate::quantity::Unit::One;
            let message = format!(
                "{} is the limit of {}, but it stands in the section for ISED",
                fact.shown(),
                threshold.standard.name()
            );
            (is_foreign && !is_shared && context.report().is_in_row(id))
                .then(|| (id, context.explained(id, check, Severity::Warning, message)))
        });
    context
        .mismatches(Subject::Limit)
        .into_iter()
        .chain(context.merged_by(foreign, |id| context.fact(id).series))
        .collect()
}
