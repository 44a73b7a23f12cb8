//! The results: power density, fields, the SAR exclusion value, and what follows from a limit.

use super::budget;
use super::{Expect, Ways, same_as};
use crate::arithmetic::derivation::{Derivation, Factor, Kind, Trust};
use crate::arithmetic::inputs::Reach;
use crate::arithmetic::scope::Scope;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::{Cue, FactId, Role, Tie, Topic};
use crate::quantity::{Dimension, Interval, Unit, significant};
use crate::standards::{Metric, kdb447498, physics};

const FAR_FIELD: &str = "far-field equation, as in OET Bulletin 65";
const EXCLUSION: &str = "KDB 447498 D01 4.3.1 a)";
const NO_POWER: &str = "no power was found for it";

/// Values that are tried for one input. Among more, one would fit by chance.
const MOST_FACTORS: usize = 8;

fn sphere() -> Factor {
    Factor::constant("4π", physics::SPHERE)
}

fn each_with(
    ways: &[Derivation],
    factors: &[Factor],
    apply: impl Fn(&Derivation, &Factor) -> Derivation,
) -> Vec<Derivation> {
    let factors = &factors[..factors.len().min(MOST_FACTORS)];
    let mut all = Vec::with_capacity(ways.len() * factors.len());
    ways.iter().for_each(|way| all.extend(factors.iter().map(|factor| apply(way, factor))));
    budget::prune(&mut all);
    all
}

/// EIRP, also with the ground reflection that a report mentions.
fn reflected(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let mut ways = budget::radiated(scope, target);
    if scope.report.mentions(Topic::Reflection) {
        let factors = [
            Factor::exact("2.56 (ground reflection)", physics::REFLECTIONS[0]),
            Factor::exact("4 (total reflection)", physics::REFLECTIONS[1]),
        ]
        .map(|factor| Factor { role: Role::Reflection, ..factor });
        let is_used = |factor: &&Factor| {
            let checks = scope.report.neighbours(target).filter_map(|(id, _)| scope.check(id));
            checks
                .filter(|check| check.is_verified())
                .flat_map(|check| &check.derivation.factors)
                .any(|other| other.fact().is_none() && other.value == factor.value)
        };
        // Once one result has the factor, the others beside it must have it too.
        if let Some(factor) =
            factors.iter().find(is_used).filter(|_| scope.fact(target).role == Role::SafeDistance)
        {
            return ways.iter().map(|way| way.times(factor.clone())).collect();
        }
        ways.extend(each_with(&ways, &factors, |way, factor| {
            way.times(factor.clone()).with(Variant::GroundReflection)
        }));
    }
    ways
}

fn densities(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let spread = |way: &Derivation, distance: &Factor| {
        in_milliwatts(way)
            .times(sphere().pow(-1.0))
            .times(distance.pow(-2.0))
            .giving(Unit::MilliwattPerCm2, FAR_FIELD)
    };
    each_with(&reflected(scope, target), &scope.distances(target, Reach::Far), spread)
}

fn in_milliwatts(way: &Derivation) -> Derivation {
    if way.unit == Unit::Watt {
        Derivation { unit: Unit::Milliwatt, ..way.times(Factor::exact("1000", 1e3)) }
    } else {
        way.clone()
    }
}

/// The other results of a case that are this one in another unit or another quantity.
fn from_siblings(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let fact = scope.fact(target);
    let impedance = Factor::constant("377 Ω", physics::IMPEDANCE);
    let mut ways = Vec::new();
    for id in scope
        .report
        .local(target, |other| matches!(other.role, Role::Density | Role::Field) && other.unit != fact.unit)
        .into_iter()
        .filter(|id| *id < target)
    {
        for factor in scope.factors(id) {
            let density = || factor.in_unit(Unit::WattPerM2);
            let (factors, unit) = match (scope.fact(id).dimension(), fact.dimension()) {
                (from, to) if from == to => {
                    ways.extend(same_as(scope, id, target));
                    break;
                }
                (Dimension::Electric, Dimension::Density) => {
                    (vec![factor.pow(2.0), impedance.pow(-1.0)], Unit::WattPerM2)
                }
                (Dimension::Electric, _) => (vec![factor, impedance.pow(-1.0)], Unit::AmperePerMetre),
                (Dimension::Density, Dimension::Electric) => {
                    (vec![density().pow(0.5), impedance.pow(0.5)], Unit::VoltPerMetre)
                }
                (Dimension::Density, _) => {
                    (vec![density().pow(0.5), impedance.pow(-0.5)], Unit::AmperePerMetre)
                }
                (_, Dimension::Density) => (vec![factor.pow(2.0), impedance.clone()], Unit::WattPerM2),
                _ => (vec![factor, impedance.clone()], Unit::VoltPerMetre),
            };
            ways.push(Derivation::new(Kind::Physics, unit, factors).after(2));
        }
    }
    ways
}

/// A result that stands beside itself in another unit is first of all a conversion.
fn after_conversions(ways: Vec<Derivation>, siblings: Vec<Derivation>) -> Vec<Derivation> {
    let is_converted = siblings.iter().any(|way| way.kind == Kind::Conversion);
    ways.into_iter().map(|way| way.second_if(is_converted)).chain(siblings).collect()
}

pub fn density(scope: &Scope, target: FactId) -> Ways {
    if let Some(ways) = super::aperture::density(scope, target) {
        let is_same_zone = |id: FactId| scope.fact(id).cues == scope.fact(target).cues;
        let siblings = from_siblings(scope, target).into_iter().filter(|way| way.inputs().all(is_same_zone));
        return Ways { derivations: after_conversions(ways.derivations, siblings.collect()), ..ways };
    }
    let mut ways = after_conversions(densities(scope, target), from_siblings(scope, target));
    if scope.fact(target).cues.any(&[Cue::Total, Cue::Simultaneous]) {
        ways.extend(super::share::sum(scope, target).derivations);
    }
    Ways::new(ways, Expect::Derived, NO_POWER)
}

/// The reading in microtesla that stands above a field in A/m, where a table has a row for each unit.
fn in_row_above(scope: &Scope, target: FactId) -> Option<FactId> {
    let (report, fact) = (scope.report, scope.fact(target));
    let fields =
        |case: usize| report.cases[case].facts.clone().filter(|id| scope.fact(*id).role == Role::Field);
    let source = fields(fact.case.checked_sub(1)?).nth(fields(fact.case).position(|id| id == target)?)?;
    let has_one_unit = |case: usize, unit: Unit| fields(case).all(|id| scope.fact(id).unit == unit);
    let is_pair =
        has_one_unit(fact.case, Unit::AmperePerMetre) && has_one_unit(fact.case - 1, Unit::Microtesla);
    (is_pair && report.is_in_row(target) && report.group_of(target).facts.contains(&source)).then_some(source)
}

pub fn field(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let siblings = from_siblings(scope, target);
    // Below 10 MHz the body is in the near field, so fields are measured, not computed from a power.
    let is_measured = scope.frequencies(target).iter().all(|frequency| frequency.value < 10.0)
        || scope.report.citations.cites(crate::standards::Standard::Kdb680106);
    let axes = scope.report.local(target, |other| other.role == Role::Field && other.unit == fact.unit);
    if axes.len() == 3
        && axes.iter().all(|id| *id < target)
        && (fact.cues.any(&[Cue::Total, Cue::Result]) || axes.iter().all(|id| scope.fact(*id).has(Cue::Axis)))
    {
        let parts: Vec<_> = axes.iter().rev().flat_map(|id| scope.factors(*id).pop()).collect();
        let text = format!(
            "√({})",
            parts.iter().map(|part| format!("({})²", scope.shown(part))).collect::<Vec<_>>().join(" + ")
        );
        let total =
            Factor::formula(Role::Field, parts[0].unit, &text, &parts.iter().collect::<Vec<_>>(), |axes| {
                axes.iter().map(|axis| axis * axis).sum::<f64>().sqrt()
            });
        return Ways::new(vec![Derivation::of(Kind::Physics, total)], Expect::Derived, "");
    }
    if is_measured
        || (fact.has(Cue::Measured) && scope.report.local(target, |other| other.role.is_power()).is_empty())
    {
        let mut conversions: Vec<_> =
            siblings.into_iter().filter(|way| way.kind == Kind::Conversion).collect();
        conversions.extend(
            in_row_above(scope, target).into_iter().flat_map(|source| same_as(scope, source, target)),
        );
        // Labs divide microtesla by 1.25.
        for factor in conversions
            .iter_mut()
            .flat_map(|way| &mut way.factors)
            .filter(|factor| factor.fact().is_some_and(|id| scope.fact(id).unit == Unit::Microtesla))
        {
            factor.range = factor.range * Interval::between(1.0, 1.0054);
        }
        let expect = if conversions.is_empty() { Expect::Input } else { Expect::Derived };
        return Ways::new(conversions, expect, "");
    }
    let radiate = |way: &Derivation, distance: &Factor| {
        let mut in_watts = way.clone();
        if way.unit != Unit::Watt {
            in_watts.factors[0] = in_watts.factors[0].in_unit(Unit::Watt);
        }
        in_watts.factors.insert(0, Factor::constant("30", (30.0, Interval::between(29.98, 30.02))));
        let electric = in_watts.root().times(distance.in_unit(Unit::Metre).pow(-1.0));
        match fact.dimension() {
            Dimension::Magnetic => electric
                .times(Factor::constant("377 Ω", physics::IMPEDANCE).pow(-1.0))
                .giving(Unit::AmperePerMetre, "far-field equation"),
            _ => electric.giving(Unit::VoltPerMetre, "far-field equation"),
        }
    };
    // A field is also given at the distance of a test site.
    let sites = scope.candidate_factors(&scope.candidates(target, Role::TestDistance, |_| true));
    let sites = sites.into_iter().take(1).map(|site| site.with(Variant::OuterInput));
    let distances: Vec<_> = scope.distances(target, Reach::Far).into_iter().chain(sites).collect();
    let ways = each_with(&reflected(scope, target), &distances, radiate);
    Ways::new(after_conversions(ways, siblings), Expect::Derived, NO_POWER)
}

/// P/d·√f without the prescribed rounding.
fn exclusion_values(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let mut gains = scope.gains(target);
    gains.retain(|gain| gain.value != 1.0);
    let mut powers = budget::powers(scope, target);
    // The clause asks for conducted power, but many labs use EIRP, and some work back from it.
    let other_kind = |way: &Derivation, gain: &Factor| {
        way.times(gain.pow(if way.includes.gain { -1.0 } else { 1.0 })).with(Variant::OtherPowerKind)
    };
    powers.extend(each_with(&powers, &gains[..gains.len().min(2)], other_kind));
    let mut distances = Vec::new();
    let mut near = scope.distances(target, Reach::Near);
    // The 50 mm of the clause's own words is not the device's distance.
    let is_quoted = |distance: &Factor| {
        distance.fact().is_some_and(|id| {
            scope.fact(id).value() == kdb447498::NEAR_DISTANCE
                && !scope.report.is_tabulated(id)
                && scope.fact(id).tie != Tie::Operand
        })
    };
    if near.iter().any(|distance| distance.fact().is_some() && !is_quoted(distance)) {
        near.retain(|distance| !is_quoted(distance));
    }
    for distance in near {
        distances.push(distance.map(|centimetres| centimetres.max(kdb447498::DISTANCE_FLOOR)));
        let is_below_floor = distance.value < kdb447498::DISTANCE_FLOOR && distance.value > 0.0;
        distances.extend(is_below_floor.then(|| distance.with(Variant::FloorIgnored)));
    }
    let spread = each_with(&powers, &distances, |way, distance| {
        in_milliwatts(way).times(distance.in_unit(Unit::Millimetre).pow(-1.0))
    });

    let frequencies = scope.frequencies(target);
    let mut all = spread
        .iter()
        .flat_map(|way| {
            frequencies.iter().map(|frequency| {
                way.times(frequency.in_unit(Unit::Gigahertz).pow(0.5)).giving(Unit::One, EXCLUSION)
            })
        })
        .collect();
    budget::prune(&mut all);
    all
}

/// The same with the power rounded to whole milliwatts first.
fn rounded(way: &Derivation) -> Derivation {
    let (power, rest) = way.factors.split_at(way.factors.len().saturating_sub(2));
    let power = Derivation::new(Kind::Physics, Unit::Milliwatt, power.to_vec());
    let parts: Vec<_> = power.factors.iter().collect();
    let text = format!("round({} mW)", significant(power.value(), 4));
    let whole = Factor {
        range: power.range().map(f64::round),
        corrected: power.corrected().round(),
        ..Factor::formula(Role::Power, Unit::Milliwatt, &text, &parts, |_| power.value().round())
    };
    // The two ends are different whole numbers only if the power may lie either side of a half.
    let whole = if whole.range.high - whole.range.low > 1.0 {
        Factor { range: Interval::point(whole.value), ..whole }
    } else {
        whole
    };
    let rest = rest
        .iter()
        .map(|factor| if factor.role == Role::Distance { factor.map(f64::round) } else { factor.clone() });
    Derivation {
        kind: Kind::PrescribedRounding,
        unrounded: Some(way.clone().into()),
        factors: std::iter::once(whole).chain(rest).collect(),
        ..way.clone()
    }
}

pub fn exclusion(scope: &Scope, target: FactId) -> Ways {
    let has_one_decimal = scope.fact(target).number.step > 0.09;
    let both = |way: Derivation| [rounded(&way).second_if(!has_one_decimal), way.second_if(has_one_decimal)];
    let ways = exclusion_values(scope, target).into_iter().flat_map(both).collect();
    Ways::new(ways, Expect::Derived, NO_POWER)
}

pub fn estimated_sar(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    if scope.report.local(target, |other| other.role.is_power() || other.role == Role::Exclusion).is_empty()
        || fact.has(Cue::Measured)
    {
        return Ways::input();
    }
    let printed = scope
        .report
        .local(target, |other| other.role == Role::Exclusion)
        .into_iter()
        .flat_map(|id| scope.factors(id));
    let mut values = exclusion(scope, target).derivations;
    values.extend(printed.map(|factor| Derivation::of(Kind::Physics, factor)));
    let divisor = |name, extremity| {
        Factor { trust: Trust::Ambiguous, ..Factor::exact(name, kdb447498::sar_divisor(extremity)) }
            .pow(-1.0)
            .with_if(extremity != fact.has(Cue::Extremity), Variant::OtherMass)
    };
    let divisors = [divisor("7.5", false), divisor("18.75", true)];
    let is_for_body = fact.has(Cue::OneGram) && !fact.has(Cue::Extremity);
    let mut ways = each_with(&values, &divisors[..if is_for_body { 1 } else { 2 }], |way, divisor| {
        way.times(divisor.clone())
    });
    if scope
        .distances(target, Reach::Either)
        .iter()
        .any(|distance| distance.value > kdb447498::NEAR_DISTANCE && distance.trust == Trust::Stated)
    {
        let fixed = |extremity| Factor {
            trust: Trust::Ambiguous,
            ..Factor::exact("the estimate beyond 50 mm", kdb447498::distant_sar(extremity))
        };
        let fixed = [false, true].map(|extremity| Derivation::of(Kind::Physics, fixed(extremity)));
        ways = ways.into_iter().map(|way| way.after(1)).chain(fixed).collect();
    }
    let expect = if fact.cues.any(&[Cue::Estimated, Cue::Result, Cue::Exclusion]) || fact.equation.is_some() {
        Expect::Derived
    } else {
        Expect::ProbablyDerived
    };
    Ways::new(
        ways.into_iter().map(|way| way.giving(Unit::WattPerKg, "KDB 447498 D01 4.3.2")).collect(),
        expect,
        NO_POWER,
    )
}

fn against_density_limit(
    scope: &Scope,
    target: FactId,
    ways: &[Derivation],
    exponent: f64,
) -> Vec<Derivation> {
    let limits = scope.limit_factors(target, Metric::Physical(Dimension::Density));
    let ways = ways.iter().map(|way| (way, way.all_variants()));
    let mut pairs: Vec<_> = ways.flat_map(|way| limits.iter().map(move |limit| (way, limit))).collect();
    budget::prune_by(&mut pairs, |((_, variants), (limit, _))| (*variants + limit.variants).rank());
    let against = |((way, _), (limit, threshold)): ((&Derivation, _), &(Factor, _))| Derivation {
        threshold: *threshold,
        ..way.times(limit.pow(exponent))
    };
    pairs.into_iter().map(against).collect()
}

pub fn safe_distance(scope: &Scope, target: FactId) -> Ways {
    let spread: Vec<_> =
        reflected(scope, target).iter().map(|way| in_milliwatts(way).times(sphere().pow(-1.0))).collect();
    let ways = against_density_limit(scope, target, &spread, -1.0)
        .into_iter()
        .map(|way| way.root().giving(Unit::Centimetre, FAR_FIELD))
        .collect();
    let fact = scope.fact(target);
    // A distance with few digits may have been chosen, with room to spare.
    let is_computed = scope.report.is_tabulated(target)
        || fact.equation.is_some()
        || (fact.has(Cue::Safe) && fact.number.value / fact.number.step >= 100.0 && !fact.number.whole);
    Ways::new(ways, if is_computed { Expect::Derived } else { Expect::ProbablyDerived }, NO_POWER)
}

pub fn max_gain(scope: &Scope, target: FactId) -> Ways {
    let conducted: Vec<_> = budget::powers(scope, target)
        .iter()
        .filter(|way| !way.includes.gain)
        .map(|way| way.pow(-1.0))
        .collect();
    let spread = each_with(&conducted, &scope.distances(target, Reach::Far), |way, distance| {
        way.times(sphere()).times(distance.pow(2.0))
    });
    let mut ways: Vec<_> = against_density_limit(scope, target, &spread, 1.0)
        .into_iter()
        .map(|way| way.giving(Unit::One, FAR_FIELD))
        .collect();
    let caps = scope
        .report
        .local(target, |other| other.role == Role::Limit && other.dimension() == Dimension::Power);
    let caps: Vec<_> = caps.iter().flat_map(|id| scope.factors(*id)).collect();
    for way in
        each_with(&conducted, &caps, |way, cap| Derivation { unit: Unit::One, ..way.times(cap.clone()) })
    {
        ways.extend([way.times(budget::dipole()).after(2), way.after(1)]);
    }
    // A separate cap on radiated power may hold the gain below what exposure allows.
    let is_capped =
        ways.iter().min_by_key(|way| way.rank()).is_some_and(|way| way.value() > scope.fact(target).value());
    let expect = match () {
        _ if is_capped && scope.fact(target).number.step > 0.05 => Expect::Input,
        _ if is_capped => Expect::ProbablyDerived,
        _ => Expect::Derived,
    };
    Ways::new(ways, expect, NO_POWER)
}
