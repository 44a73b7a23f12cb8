//! What arithmetic says for or against a reading of a table or a passage.

use std::ops::Range;

use crate::arithmetic::{Check, Fit, Kind, Outcome, Scope, Trust};
use crate::model::Precision;
use crate::model::{Cue, FactId, Reading, Role};
use crate::quantity::Dimension;

/// Inputs of so few digits that their result may be this many times higher prove no unusual formula.
const WIDE_RANGE: f64 = 1.2;

/// How well the facts add up. Turning a wrong value into an input gains nothing.
pub fn score(scope: &Scope, facts: Range<FactId>) -> usize {
    let weight = |id: FactId| {
        let Some(check) = scope.check(id).filter(|check| check.is_verified()) else { return 0 };
        let (derivation, digits) = (&check.derivation, scope.fact(id).precision());
        let is_outside = derivation.threshold.is_some_and(|threshold| threshold.outside.is_some());
        match derivation.kind {
            Kind::Limit
                if derivation.trust() == Trust::Guessed && scope.fact(id).dimension() == Dimension::Power =>
            {
                0
            }
            // Among all the rules' limits, one rounds to any single digit.
            Kind::Limit
                if digits < Precision::LowTwo
                    && (derivation.value() / scope.fact(id).value() - 1.0).abs() > 1e-6 =>
            {
                0
            }
            Kind::Limit if is_outside => 1,
            Kind::Limit
                if digits >= Precision::Two && !scope.fact(id).number.whole && check.fit == Fit::Exact =>
            {
                3
            }
            Kind::Limit => 2,
            // A value with a digit or two meets some derivation by chance.
            _ if scope.fact(id).number.value == 0.0
                || digits == Precision::One
                    && scope.fact(id).unit.is_decibel()
                    && !scope.report.is_in_row(id) =>
            {
                0
            }
            _ if digits < Precision::HighTwo
                && (derivation.trust() >= Trust::Ambiguous && derivation.kind != Kind::Physics
                    || check.fit != Fit::Exact) =>
            {
                0
            }
            _ if derivation.all_variants().rank().uncommon > 0 && derivation.range().high > WIDE_RANGE * derivation.range().low && digits >= Precision::Three => 0,
 _ if derivation.variants.are_last_resort()
                || derivation.variants.are_unusual() && digits < Precision::HighTwo =>
            {
                0
            }
            _ if digits < Precision::LowTwo || derivation.kind == Kind::Equation => 1,
            _ => 2,
        }
    };
    facts.map(weight).sum()
}

pub fn is_settled(scope: &Scope, facts: Range<FactId>) -> bool {
    facts.into_iter().all(|id| match &scope.outcomes[id] {
        Outcome::Input => {
            !matches!(scope.fact(id).role, Role::Unknown | Role::Sar | Role::Field)
                && !may_be_computed(scope, id)
        }
        Outcome::Unchecked(_) => false,
        Outcome::Checked(check) => check.is_verified() && check.derivation.kind != Kind::Equation,
    })
}

/// An input with decimals whose label would also suit a result or a limit.
fn may_be_computed(scope: &Scope, id: FactId) -> bool {
    let fact = scope.fact(id);
    let is_derived = |reading: &Reading| reading.role.is_result() || reading.role == Role::Limit;
    let is_idle_gain =
        fact.role == Role::Gain && scope.report.is_in_row(id) && scope.report.case_of(id).facts.end == id + 1;
    let is_nameless = fact.role == Role::Power && !fact.has(Cue::Power) && scope.report.is_in_row(id);
    (is_idle_gain
        || is_nameless
        || matches!(fact.dimension(), Dimension::Length | Dimension::Power) && !fact.unit.is_decibel())
        && !fact.number.whole
        && scope.report.series[fact.series].readings.iter().any(is_derived)
}

/// Three digits that follow from stated inputs settle what a value is.
pub fn is_proved(scope: &Scope, id: FactId) -> bool {
    let is_firm = |check: &Check| {
        check.fit == Fit::Exact
            && check.derivation.kind == Kind::Physics
            && check.derivation.trust() <= Trust::Inherited
    };
    scope.check(id).is_some_and(is_firm) && scope.fact(id).precision() >= Precision::HighThree
}
