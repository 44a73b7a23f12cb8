//! Fields measured on a test site, and the EIRP that follows from them.

use super::budget::Budget;
use super::budget::{self};
use super::{Expect, Ways, same_as};
use crate::arithmetic::derivation::{Derivation, Factor, Kind, Trust};
use crate::arithmetic::scope::Scope;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::{Cue, FactId, Role};
use crate::quantity::Unit;
use crate::standards::physics;

/// EIRP from a field strength on a test site: (E·d)²/30.
pub fn from_test_field(budget: &Budget) -> Vec<Derivation> {
    let Budget { scope, target, .. } = *budget;
    let fields = scope.candidates(target, Role::TestField, |_| true);
    if fields.is_empty() {
        return Vec::new();
    }
    let mut distances = scope.candidate_factors(&scope.candidates(target, Role::TestDistance, |_| true));
    distances.truncate(2);
    // The size of a chamber is no measuring distance.
    let is_declared = |first: &Factor| {
        first.trust == Trust::Stated
            || first.trust == Trust::Inherited
                && first.fact().is_some_and(|id| scope.fact(id).has(Cue::Distance))
    };
    if !distances.first().is_some_and(is_declared) {
        let sentence = "no measuring distance is printed; 3 m is assumed";
        distances.push(
            Factor::assumed(Role::TestDistance, Unit::Centimetre, 300.0, Trust::Assumed, sentence).after(2),
        );
    }
    let (exact, range) = physics::FIELD_TO_POWER;
    let thirty = Factor::constant("30", (0.1 / exact, range.map(|value| 0.1 / value))).pow(-1.0);
    let is_low_band = scope.frequencies(target).iter().any(|frequency| frequency.value < 1000.0);
    let mut ways = Vec::new();
    for field in fields.iter().take(4) {
        let mut own = Vec::new();
        for (factor, distance) in scope
            .candidate_factors(&[*field])
            .iter()
            .flat_map(|factor| distances.iter().map(move |distance| (factor, distance)))
        {
            let mut way = Derivation::new(
                Kind::Physics,
                Unit::Watt,
                vec![factor.pow(2.0), distance.in_unit(Unit::Metre).pow(2.0), thirty.clone()],
            );
            way.includes.gain = true;
            own.extend(is_low_band.then(|| {
                way.times(Factor::exact("2.95 (4.7 dB ground reflection)", physics::SITE_BOUNCE).pow(-1.0))
                    .with(Variant::SiteReflection)
            }));
            own.push(way);
        }
        ways.extend(budget::adjusted(budget, field.id, own));
    }
    ways
}

/// A measured field again: in V/m, or with its production tolerance.
pub fn test_field(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let earlier =
        scope.report.local(target, |other| other.role == Role::TestField).into_iter().find(|id| *id < target);
    let Some(source) = earlier else { return Ways::input() };
    let mut ways = same_as(scope, source, target);
    let tolerances = scope.tolerances(target, source);
    let raised: Vec<_> = ways
        .iter()
        .flat_map(|way| tolerances.iter().map(|tolerance| way.times(tolerance.pow(0.5))))
        .collect();
    let duties = scope.duties(target);
    let averaged: Vec<_> = ways
        .iter()
        .flat_map(|way| {
            duties.iter().flat_map(|duty| [0.5, 1.0].map(|exponent| way.times(duty.pow(exponent)).after(2)))
        })
        .collect();
    let expect = match () {
        _ if scope.fact(source).unit != fact.unit => Expect::Derived,
        _ if !raised.is_empty() && fact.cues.any(&[Cue::Maximum, Cue::TuneUp, Cue::Tolerance]) => {
            Expect::ProbablyDerived
        }
        _ => Expect::Input,
    };
    ways = raised.into_iter().chain(ways.into_iter().map(|way| way.after(1))).chain(averaged).collect();
    Ways::new(ways, expect, "")
}
