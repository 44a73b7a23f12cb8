//! Readings that would make a table add up only by explaining its fault away.

use crate::arithmetic::{Check, Fit, Scope, as_written};
use crate::model::{Cue, Fact, FactId, Reading, Role};
use crate::quantity::{Dimension, Unit};
use crate::standards::Standard;

/// `ids` are one series, and have just been judged under `reading`.
pub fn excuses_a_fault(scope: &Scope, ids: &[FactId], reading: Reading) -> bool {
    unmakes_a_limit(scope, ids[0], reading)
        || is_out_of_place(scope, ids[0], reading)
        || lacks_evidence(scope, ids, reading)
}

/// A wrong limit may meet some result or power by chance.
fn unmakes_a_limit(scope: &Scope, id: FactId, reading: Reading) -> bool {
    let fact = scope.fact(id);
    let series = &scope.report.series[fact.series];
    if series.readings[0].role != Role::Limit {
        return false;
    }
    if reading.role.is_power() {
        let written = fact.equation.and_then(|index| as_written(&scope.report.equations[index], fact));
        return written.is_some_and(|written| written.fit == Fit::Mismatch);
    }
    let has_result = || {
        let mut others = scope.report.neighbours(id);
        others.any(|(other, fact)| {
            other != id && fact.role.is_exposure() && scope.outcomes[other].is_verified()
        })
    };
    let is_other_route = reading.role == Role::Exclusion
        && series.printed_unit.is_some()
        && scope.report.citations.cites(Standard::FccExemption)
        && !scope.report.citations.cites(Standard::Kdb447498);
    is_other_route || reading.role.is_result() && !scope.report.is_in_row(id) && has_result()
}

/// The values around it rule the reading out.
fn is_out_of_place(scope: &Scope, id: FactId, reading: Reading) -> bool {
    let fact = scope.fact(id);
    let stands_beside =
        |wanted: fn(&Fact) -> bool| scope.report.neighbours(id).any(|(_, other)| wanted(other));
    match reading.role {
        Role::Gain => {
            let is_declared_so = |other: FactId| {
                scope.fact(other).unit.is_decibel() && scope.fact(other).printed == fact.printed
            };
            takes_decibels_as_numeric(scope, id, reading)
                && fact.number.whole
                && scope.report.before(id, Role::Gain).any(is_declared_so)
        }
        Role::TestField => {
            stands_beside(|other| other.role == Role::Limit && other.dimension() == Dimension::Electric)
        }
        Role::MaxGain => !scope.report.is_in_row(id) && !fact.has(Cue::Maximum),
        Role::Limit if reading.unit.dimension() == Dimension::Power => {
            !stands_beside(|other| other.role.is_power())
        }
        Role::Limit if reading.unit == Unit::One => {
            scope.report.series[fact.series].printed_unit.is_some()
                && !stands_beside(|other| other.role == Role::Exclusion)
        }
        _ => false,
    }
}

/// This is the classic fault, unless a declared gain bears it out.
fn takes_decibels_as_numeric(scope: &Scope, id: FactId, reading: Reading) -> bool {
    reading == Reading { role: Role::Gain, unit: Unit::One }
        && scope.report.series_of(id).printed_unit.is_some_and(Unit::is_decibel)
}

/// Too few of the series' values verify under the reading.
fn lacks_evidence(scope: &Scope, ids: &[FactId], reading: Reading) -> bool {
    let first = scope.fact(ids[0]);
    let is_relabelled = takes_decibels_as_numeric(scope, ids[0], reading);
    let is_result = reading.role.is_result() || reading.role == Role::Limit;
    let is_borne_out = |id: &&FactId| {
        let is_close =
            |check: &Check| (check.derivation.value() / scope.fact(**id).value() - 1.0).abs() < 0.05;
        scope.check(**id).is_some_and(|check| check.is_verified() && (!is_relabelled || is_close(check)))
    };
    let verified = ids.iter().filter(is_borne_out).count();
    // With no word of its heading known, a column is a derived value only on good evidence.
    let is_unlabelled = scope.report.series[first.series].readings[0].role == Role::Unknown;
    if is_unlabelled
        && (reading.role.is_result()
            || (reading.role != Role::Limit && ids.iter().any(|id| scope.check(*id).is_some())))
    {
        let is_near = matches!(reading.role, Role::Exclusion | Role::Sar);
        let is_foreign = is_near
            && scope.report.citations.cites(Standard::FccMpe)
            && !scope.report.citations.cites(Standard::Kdb447498);
        return is_foreign || first.number.whole || 3 * verified < 2 * ids.len();
    }
    // A channel number may be 1, as a limit is, and a power in decibels meets one of the many thresholds by chance.
    if reading.role == Role::Limit
        && (first.number.whole || reading.unit.is_decibel())
        && !first.has(Cue::Limit)
    {
        return verified < ids.len();
    }
    // One row of several may fit by chance.
    (is_relabelled || is_result || verified > 0) && 2 * verified < ids.len()
}
