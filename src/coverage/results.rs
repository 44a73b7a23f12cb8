//! Whether the results were found and checked.

use crate::arithmetic::{Checks, Kind, Outcome};
use crate::model::Doubt;
use crate::model::{FactId, Role};

/// Whether a result, or a limit that is applied, was recomputed.
pub(super) fn has_result(checks: &Checks) -> bool {
    let scope = &checks.scope();
    // A table of limits is all that some exhibits hold.
    let has_only_limits = scope
        .report
        .facts
        .iter()
        .all(|fact| !fact.role.is_power() && !matches!(fact.role, Role::Unknown | Role::TestField));
    let is_result = |id: FactId, kind: Kind| match scope.fact(id).role {
        Role::Limit => has_only_limits && scope.report.is_in_row(id),
        Role::Unknown => kind == Kind::Equation && scope.report.compared_with(id).is_some(),
        role => role.is_result(),
    };
    checks.limit_checks.iter().any(|limit_check| limit_check.threshold.is_some())
        || scope.checks().any(|(id, check)| is_result(id, check.derivation.kind))
}

pub fn out_of_scope(checks: &Checks) -> Option<&'static str> {
    let (report, scope) = (checks.report(), &checks.scope());
    let has_figures = |role| scope.report.with_role(role).any(|id| report.group_of(id).in_scope);
    let has_inputs = [
        Role::Power,
        Role::Eirp,
        Role::Erp,
        Role::TestField,
        Role::Density,
        Role::Field,
        Role::Exclusion,
        Role::Unknown,
    ]
    .into_iter()
    .any(has_figures);
    if has_result(checks)
        || (report.statements.mentions_exposure && (has_inputs || report.statements.has_exposure_title))
    {
        None
    } else {
        Some("no RF exposure calculation was found")
    }
}

/// The values that went unchecked and could have changed the answer, each with the reason.
pub(super) fn open_values(checks: &Checks) -> Vec<(FactId, &'static str)> {
    let scope = &checks.scope();
    let is_unchecked = |id: &FactId| matches!(scope.outcomes[*id], Outcome::Unchecked(_));
    let is_lone_unknown = |id: FactId| {
        scope.report.neighbours(id).any(|(other, fact)| fact.role.is_result() && scope.check(other).is_some())
            || scope.report.neighbours(id).filter(|(other, _)| is_unchecked(other)).count() < 2
                && !scope.report.neighbours(id).any(|(_, fact)| fact.role == Role::Limit)
    };
    let has_checked_result = scope.checks().any(|(id, _)| scope.fact(id).role.is_result())
        || checks.limit_checks.iter().any(|limit_check| limit_check.printed_limit.is_some());
    let matters = |id: &FactId| match scope.fact(*id).role {
        Role::Unknown => !is_lone_unknown(*id) || !has_checked_result,
        role => {
            role.is_result()
                || matches!(scope.outcomes[*id], Outcome::Unchecked(reason) if reason == Doubt::ColumnNotUnderstood.sentence())
                || (role == Role::Limit
                    && scope
                        .report
                        .neighbours(*id)
                        .all(|(other, fact)| !fact.role.is_result() || scope.check(other).is_none()))
        }
    };
    let reason = |id: FactId| {
        if let Outcome::Unchecked(reason) = scope.outcomes[id] { Some((id, reason)) } else { None }
    };
    (0..scope.outcomes.len()).filter_map(reason).filter(|(id, _)| matters(id)).collect()
}
