//! Readings that would make a table add up only by explaining its fault away.

use super::equations::as_written;
use super::outcome::{Check, Fit};
use super::scope::Scope;
use crate::extract::{Cue, FactId, Reading, Role};
use crate::quantity::{Dimension, Unit};
use crate::standards::Standard;

/// `ids` have just been judged under `reading`.
pub fn excuses_a_fault(scope: &Scope, ids: &[FactId], reading: Reading) -> bool {
    let printed_unit = scope.report.series[scope.fact(ids[0]).series].printed_unit;
    // Taking a gain printed in dBi as numeric is the classic fault, unless a declared gain bears it out.
    let is_relabelled = reading == Reading { role: Role::Gain, unit: Unit::One }
        && printed_unit.is_some_and(Unit::is_decibel);
    let is_declared_so =
        |id: FactId| scope.fact(id).unit.is_decibel() && scope.fact(id).printed == scope.fact(ids[0]).printed;
    if is_relabelled
        && scope.fact(ids[0]).number.whole
        && scope.before(ids[0], Role::Gain).any(is_declared_so)
    {
        return true;
    }
    let is_result = reading.role.is_result() || reading.role == Role::Limit;
    let has_result = || {
        scope
            .report
            .neighbours(ids[0])
            .any(|(id, other)| id != ids[0] && other.role.is_exposure() && scope.outcomes[id].is_verified())
    };
    let is_limit = scope.report.series[scope.fact(ids[0]).series].readings[0].role == Role::Limit;
    if is_limit && reading.role.is_result() && !scope.report.is_in_row(ids[0]) && has_result() {
        return true;
    }
    if is_limit
        && reading.role == Role::Exclusion
        && printed_unit.is_some()
        && scope.cites(Standard::FccExemption)
        && !scope.cites(Standard::Kdb447498)
    {
        return true;
    }
    let breaks_its_equation = || {
        let fact = scope.fact(ids[0]);
        let written = fact.equation.and_then(|index| as_written(&scope.report.equations[index], fact));
        written.is_some_and(|written| written.fit == Fit::Mismatch)
    };
    if is_limit && reading.role.is_power() && breaks_its_equation() {
        return true;
    }
    let has_field_limit = || {
        scope
            .report
            .neighbours(ids[0])
            .any(|(_, other)| other.role == Role::Limit && other.dimension() == Dimension::Electric)
    };
    if reading.role == Role::TestField && has_field_limit() {
        return true;
    }
    if reading.role == Role::MaxGain
        && !scope.report.is_in_row(ids[0])
        && !scope.fact(ids[0]).has(Cue::Maximum)
    {
        return true;
    }
    let has_other_power = || scope.report.neighbours(ids[0]).any(|(_, other)| other.role.is_power());
    if reading.role == Role::Limit && reading.unit.dimension() == Dimension::Power && !has_other_power() {
        return true;
    }
    let has_exclusion = || scope.report.neighbours(ids[0]).any(|(_, other)| other.role == Role::Exclusion);
    if reading == (Reading { role: Role::Limit, unit: Unit::One })
        && printed_unit.is_some()
        && !has_exclusion()
    {
        return true;
    }
    let is_borne_out = |id: &&FactId| {
        let is_close =
            |check: &Check| (check.derivation.value() / scope.fact(**id).value() - 1.0).abs() < 0.05;
        scope.check(**id).is_some_and(|check| check.is_verified() && (!is_relabelled || is_close(check)))
    };
    let verified = ids.iter().filter(is_borne_out).count();
    // With no word of its heading known, a column is a derived value only on good evidence.
    let is_unlabelled = scope.report.series[scope.fact(ids[0]).series].readings[0].role == Role::Unknown;
    if is_unlabelled
        && (reading.role.is_result()
            || (reading.role != Role::Limit && ids.iter().any(|id| scope.check(*id).is_some())))
    {
        let is_near = matches!(reading.role, Role::Exclusion | Role::Sar);
        let is_foreign = is_near && scope.cites(Standard::FccMpe) && !scope.cites(Standard::Kdb447498);
        return is_foreign || scope.fact(ids[0]).number.whole || 3 * verified < 2 * ids.len();
    }
    // A channel number may be 1, as a limit is.
    if reading.role == Role::Limit && scope.fact(ids[0]).number.whole && !scope.fact(ids[0]).has(Cue::Limit) {
        return verified < ids.len();
    }
    // One row of several may fit by chance.
    (is_relabelled || is_result || verified > 0) && 2 * verified < ids.len()
}
