//! Gains and duty cycles.

use super::{Expect, Ways, same_as};
use crate::arithmetic::derivation::{Derivation, Factor, Kind};
use crate::arithmetic::scope::Scope;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::Precision;
use crate::model::{Cue, Fact, FactId, Role, Tie, Topic};
use crate::quantity::Unit;
use crate::standards::physics;

const DIRECTIONAL_CLAUSE: &str = "KDB 662911 D01";

pub fn gain(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let is_paired = |id: &FactId| fact.tie == Tie::SameAs(*id) || scope.fact(*id).tie == Tie::SameAs(target);
    let pair = scope
        .report
        .local(target, |other| other.role == Role::Gain && other.unit != Unit::One)
        .into_iter()
        .find(is_paired);
    // A numeric gain follows from the one in decibels, in whichever order the two stand.
    if let Some(pair) = pair.filter(|pair| fact.unit == Unit::One || *pair < target) {
        return Ways::new(same_as(scope, pair, target), Expect::Derived, "");
    }
    let over_other = |id: &FactId| {
        let units = [scope.fact(*id).unit, fact.unit];
        // The same number under both is a gain in dBd that was taken for dBi, which the compliance answer puts right.
        let is_mistaken = fact.unit == Unit::Dbd
            && !scope.report.is_in_row(target)
            && scope.fact(*id).printed == fact.printed;
        *id < target && units.contains(&Unit::Dbi) && units.contains(&Unit::Dbd) && !is_mistaken
    };
    if let Some(source) =
        scope.report.local(target, |other| other.role == Role::Gain).first().copied().filter(over_other)
    {
        let expect = if scope.report.is_in_row(target) { Expect::Derived } else { Expect::ProbablyDerived };
        return Ways::new(same_as(scope, source, target), expect, "");
    }
    if fact.unit != Unit::One {
        return if fact.has(Cue::Directional) || fact.has(Cue::Total) {
            directional(scope, target)
        } else {
            Ways::new(
                if fact.precision() >= Precision::Three {
                    of_listed_antennas(scope, target)
                } else {
                    Vec::new()
                },
                Expect::Input,
                "",
            )
        };
    }
    let in_decibels = |other: &Fact| other.unit != Unit::One;
    let sources = scope.candidate_factors(&scope.candidates(target, Role::Gain, in_decibels));
    let is_local = sources.first().and_then(Factor::fact).is_some_and(|id| scope.fact(id).case == fact.case);
    let mut ways: Vec<_> =
        sources.iter().map(|source| Derivation::of(Kind::Conversion, source.clone())).collect();
    // A gain in dBd is often made numeric as it stands, for use with ERP.
    let over_dipole =
        sources.iter().filter(|source| source.fact().is_some_and(|id| scope.fact(id).unit == Unit::Dbd));
    ways.extend(over_dipole.map(|source| {
        Derivation::of(Kind::Physics, source.clone())
            .times(Factor::constant("1.64", physics::DIPOLE).pow(-1.0))
            .with(Variant::OverDipole)
    }));
    if !is_local && (fact.cues.any(&[Cue::Directional, Cue::Total]) || !fact.number.whole) {
        ways.extend(
            directional(scope, target)
                .derivations
                .into_iter()
                .map(|way| way.with(Variant::UnlabelledDirectionalGain)),
        );
    }
    // A gain above the declared one is on the safe side, and may include what several antennas add.
    let is_generous = !is_local && sources.iter().all(|source| source.value < fact.value());
    let expect = match sources.len() {
        0 => Expect::Input,
        _ if is_generous && fact.value() == 1.0 => Expect::Input,
        _ if is_generous
            && (sources.len() > 1
                || scope.report.mentions(Topic::UnstatedFactor)
                || !fact.has(Cue::Numeric)) =>
        {
            Expect::ProbablyDerived
        }
        _ => Expect::Derived,
    };
    Ways::new(ways, expect, "")
}

/// The gain of several antennas together.
fn directional(scope: &Scope, target: FactId) -> Ways {
    let is_single =
        |other: &Fact| other.unit != Unit::One && !other.has(Cue::Directional) && !other.has(Cue::Total);
    let own = scope.report.local(target, |other| other.role == Role::Gain && is_single(other));
    let mut singles: Vec<_> = own.iter().flat_map(|id| scope.factors(*id)).collect();
    if singles.is_empty() {
        singles = scope.candidate_factors(&scope.candidates(target, Role::Gain, is_single));
    }
    let mut ways = combined(scope, &singles);
    ways.extend(of_listed_antennas(scope, target).into_iter().map(|way| way.after(1)));
    let printed = scope.array_gains(target);
    for single in singles.iter().take(4) {
        let alone = Derivation::of(Kind::Restatement, single.clone());
        ways.extend(printed.iter().map(|array| alone.times(array.clone())));
        ways.extend(
            [("2 antennas", 2.0), ("3 antennas", 3.0), ("4 antennas", 4.0)]
                .map(|(name, count)| alone.times(Factor::exact(name, count)).after(2)),
        );
        ways.push(alone.with(Variant::SingleAntennaGain).after(1));
    }
    let expect = if own.len() >= 2 { Expect::ProbablyDerived } else { Expect::Input };
    Ways::new(ways.into_iter().map(|way| way.giving(Unit::One, DIRECTIONAL_CLAUSE)).collect(), expect, "")
}

pub fn array_gain(scope: &Scope, target: FactId) -> Ways {
    let counts = scope.report.local(target, |other| other.role == Role::AntennaCount);
    let ways: Vec<_> = counts
        .iter()
        .flat_map(|id| scope.factors(*id))
        .map(|count| Derivation::of(Kind::Physics, count))
        .collect();
    // Uncorrelated signals have no array gain.
    let expect = if ways.is_empty() || scope.fact(target).value() == 1.0 {
        Expect::Input
    } else {
        Expect::ProbablyDerived
    };
    Ways::new(ways, expect, "")
}

/// A duty cycle in decibels follows from the one in percent beside it.
pub fn duty(scope: &Scope, target: FactId) -> Ways {
    if let Some(share) = scope.time_on_air(target).filter(|_| scope.fact(target).has(Cue::OnTime)) {
        return Ways::new(vec![Derivation::of(Kind::Physics, share)], Expect::Derived, "");
    }
    let linear = scope.report.local(target, |other| other.role == Role::Duty && other.unit != Unit::Db);
    let Some(source) = linear.first().filter(|_| scope.fact(target).unit == Unit::Db) else {
        return Ways::input();
    };
    let sign = if scope.fact(target).number.value > 0.0 { -1.0 } else { 1.0 };
    let factors = scope.factors(*source).into_iter();
    // On a field strength the factor is 20 log D.
    let ways = factors.flat_map(|duty| {
        [1.0, 2.0].map(|exponent| {
            Derivation::of(Kind::Physics, duty.pow(sign * exponent)).second_if(exponent > 1.0)
        })
    });
    Ways::new(ways.collect(), Expect::Derived, "")
}

/// The gain of antennas with correlated signals, and with uncorrelated ones.
fn combined(scope: &Scope, singles: &[Factor]) -> Vec<Derivation> {
    let parts: Vec<_> = singles.iter().collect();
    let with = |name: &str, function: fn(&[f64]) -> f64| {
        let list = parts.iter().map(|part| scope.shown(part)).collect::<Vec<_>>().join(", ");
        let factor = Factor::formula(Role::Gain, Unit::One, &format!("{name} of {list}"), &parts, function);
        Derivation::of(Kind::Physics, factor).giving(Unit::One, DIRECTIONAL_CLAUSE)
    };
    if parts.len() < 2 {
        return Vec::new();
    }
    vec![
        with("(Σ√G)²/N", physics::correlated_gain),
        with("ΣG/N", physics::uncorrelated_gain).with(Variant::UncorrelatedGain),
    ]
}

/// The same from each column of an earlier table that lists antennas and nothing else.
fn of_listed_antennas(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let report = scope.report;
    let is_listed = |id: &FactId| {
        report.is_in_row(*id)
            && report
                .neighbours(*id)
                .all(|(_, other)| matches!(other.role, Role::Gain | Role::Frequency | Role::Unknown))
    };
    let mut listed: Vec<_> =
        scope.report.before(report.group_of(target).facts.start, Role::Gain).filter(is_listed).collect();
    listed.sort_by_key(|id| (scope.fact(*id).series, *id));
    let columns = listed
        .chunk_by(|a, b| scope.fact(*a).series == scope.fact(*b).series)
        .filter(|column| column.len() <= 8);
    columns
        .flat_map(|column| {
            combined(scope, &column.iter().flat_map(|id| scope.factors(*id)).collect::<Vec<_>>())
        })
        .collect()
}
