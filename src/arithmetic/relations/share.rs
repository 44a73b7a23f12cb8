//! Results against their limits: ratios, margins, and sums over several sources.

use super::limit::metric_of;
use super::{Expect, Ways};
use crate::arithmetic::derivation::{Derivation, Factor, Kind, Trust};
use crate::arithmetic::scope::{Scope, base_unit};
use crate::arithmetic::variant::{Variant, Variants, Varied};
use crate::lex::vocabulary::Cues;
use crate::model::{Cue, Fact, FactId, Role};
use crate::quantity::Portable;
use crate::quantity::{Dimension, Unit, is_about, significant};

/// With more terms than this, some subset would add up to anything.
const MOST_TERMS: usize = 6;
/// How many kinds of term a sum may have: printed ratios, results over their limits (two ways for fields), or results.
const FAMILIES: usize = 4;
const SUM_CLAUSE: &str = "each source against its own limit, summed";

/// A result or a power over each limit that it may have.
fn shares(scope: &Scope, result: FactId) -> Vec<Derivation> {
    let fact = scope.fact(result);
    let mut limits = scope.limit_factors(result, metric_of(fact));
    if fact.role.is_power() {
        limits.retain(|(limit, _)| limit.fact().is_some());
    }
    let mut ways = Vec::new();
    for (value, (limit, threshold)) in
        scope.factors(result).iter().flat_map(|value| limits.iter().map(move |limit| (value, limit)))
    {
        let way = Derivation {
            threshold: *threshold,
            ..Derivation::new(Kind::Physics, Unit::One, vec![value.clone(), limit.pow(-1.0)])
        };
        // Fields add as their squares; labs that add them as they are err on the safe side.
        ways.extend((fact.role == Role::Field).then(|| way.pow(2.0)));
        ways.push(way.with_if(fact.role == Role::Field, Variant::UnsquaredField));
    }
    ways
}

/// The shares of the results in a value's own case, or else of earlier results for the same radio.
fn own_shares(scope: &Scope, target: FactId) -> (Vec<Derivation>, Expect) {
    let local = [
        scope.report.local(target, |other| other.role.is_exposure()),
        scope.report.local(target, |other| other.role.is_power()),
    ]
    .concat();
    let local: Vec<_> =
        local.into_iter().filter(|id| *id < target || scope.report.is_in_row(target)).collect();
    let ranked = |ids: Vec<FactId>| {
        ids.into_iter()
            .zip(0..)
            .flat_map(|(id, place)| shares(scope, id).into_iter().map(move |way| way.after(place)))
            .collect::<Vec<_>>()
    };
    let mut ways = ranked(local.clone());
    if !local.iter().any(|id| scope.fact(*id).role.is_exposure()) && !local.is_empty() {
        // The density itself may be left unprinted.
        let limits = scope.limit_factors(target, crate::standards::Metric::Physical(Dimension::Density));
        let densities = super::exposure::density(scope, target).derivations;
        let over = |way: &Derivation, limit: &Factor| {
            Derivation { unit: Unit::One, ..way.times(limit.pow(-1.0)) }.with(Variant::UnprintedDensity)
        };
        ways.extend(
            densities
                .iter()
                .take(40)
                .flat_map(|way| limits.iter().take(3).map(|(limit, _)| over(way, limit))),
        );
    }
    if !ways.is_empty() && scope.report.is_in_row(target) {
        return (ways, Expect::Derived);
    }
    let has_limit =
        scope.report.local(target, |other| other.role == Role::Limit && other.is_form_value).len() == 1;
    let results = local.iter().filter(|id| scope.fact(**id).role.is_exposure()).count();
    let expect = if ways.is_empty()
        || (local.len() > 2
            && !((results == 1 || results == 0 && has_limit) && scope.fact(target).is_form_value))
    {
        Expect::ProbablyDerived
    } else {
        Expect::Derived
    };
    let radio = scope.report.radio(target);
    let mut earlier: Vec<_> =
        earlier_results(scope, target).into_iter().filter(|id| scope.report.radio(*id).fits(radio)).collect();
    earlier.sort_by(|a, b| scope.fact(*b).value().total_cmp(&scope.fact(*a).value()));
    for mut way in ranked(earlier.into_iter().take(16).collect()) {
        way.factors[0].trust = Trust::Ambiguous;
        ways.push(way.with(Variant::EarlierResult));
    }
    (ways, expect)
}

/// The facts of a role that a sum or a share may draw on. One of many in a table keeps to the rows near it.
fn earlier(scope: &Scope, target: FactId, role: Role) -> Vec<FactId> {
    let (report, fact) = (scope.report, scope.fact(target));
    let is_first = report.before(target, fact.role).all(|other| scope.fact(other).series != fact.series);
    if is_first { report.all_before(target, role).collect() } else { report.before(target, role).collect() }
}

/// The results before a value, in reading order, without repetitions; else the powers that have a limit.
fn earlier_results(scope: &Scope, target: FactId) -> Vec<FactId> {
    let roles = [Role::Density, Role::Field, Role::Exclusion, Role::Sar];
    let is_original = |id: &FactId| {
        scope
            .check(*id)
            .is_none_or(|check| !matches!(check.derivation.kind, Kind::Restatement | Kind::Conversion))
    };
    let mut results: Vec<_> =
        roles.into_iter().flat_map(|role| earlier(scope, target, role)).filter(is_original).collect();
    let limited = earlier(scope, target, Role::Limit)
        .into_iter()
        .filter(|id| scope.fact(*id).dimension() == Dimension::Power);
    results.extend(limited.filter_map(|limit| scope.report.subject_of(limit)));
    results.sort_unstable();
    results.dedup();
    results
}

pub fn ratio(scope: &Scope, target: FactId) -> Ways {
    let (ways, expect) = own_shares(scope, target);
    let expect = if scope.fact(target).number.whole && !scope.report.is_in_row(target) {
        Expect::Input
    } else {
        expect
    };
    Ways::new(ways, expect, "no result and limit were found for it")
}

pub fn margin(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let (shares, expect) = own_shares(scope, target);
    let mut ways = Vec::new();
    for share in shares {
        let parts: Vec<_> = share.factors.iter().collect();
        if fact.unit == Unit::Percent {
            let rest = Factor::formula(
                Role::Margin,
                Unit::One,
                &format!("1 − {}", scope.formula(&share)),
                &parts,
                |_| 1.0 - share.value(),
            );
            ways.push(Derivation::of(
                Kind::Physics,
                Factor {
                    range: share.range().map(|share| 1.0 - share),
                    corrected: 1.0 - share.corrected(),
                    ..rest
                },
            ));
        }
        // Some labs count the margin below zero.
        let is_negative = fact.unit.is_decibel() && fact.number.value < 0.0;
        ways.extend(is_negative.then(|| share.clone().second_if(share.value() >= 1.0)));
        ways.push(share.pow(-1.0).second_if(is_negative && share.value() < 1.0));
    }
    Ways::new(ways, expect, "no result and limit were found for it")
}

fn as_term(scope: &Scope, way: &Derivation) -> Factor {
    let parts: Vec<_> = way.factors.iter().collect();
    let term = Factor::formula(Role::Ratio, Unit::One, &scope.formula(way), &parts, |_| way.value());
    Factor {
        range: way.range(),
        corrected: way.corrected(),
        variants: Variants::default(),
        trust: term.trust.min(Trust::Ambiguous),
        ..term
    }
}

/// The ways to turn a source into a term: each list has one entry per source that has such a term.
fn term_families(
    scope: &Scope,
    target: FactId,
    sources: &[FactId],
    mended: bool,
) -> Vec<Vec<(FactId, Factor)>> {
    let fact = scope.fact(target);
    let pick =
        |id: FactId| if mended { scope.factors(id).pop() } else { scope.factors(id).into_iter().next() };
    let plain = |wanted: &dyn Fn(&Fact) -> bool| {
        sources
            .iter()
            .filter(|id| wanted(scope.fact(**id)))
            .filter_map(|id| Some((*id, pick(*id)?)))
            .collect::<Vec<_>>()
    };
    if fact.dimension() != Dimension::Ratio {
        return vec![plain(&|other| other.dimension() == fact.dimension() && other.role != Role::Limit)];
    }
    let share = |id: &FactId, rank: usize| {
        let mut ways = shares(scope, *id);
        ways.sort_by_key(|way| (way.factors.iter().any(|factor| factor.mended) != mended, way.rank()));
        Some((
            *id,
            as_term(scope, ways.get(rank).filter(|_| scope.fact(*id).role == Role::Field).or(ways.first())?),
        ))
    };
    let over_limits = |rank| {
        sources
            .iter()
            .filter(|id| scope.fact(**id).role != Role::Ratio)
            .filter_map(|id| share(id, rank))
            .collect()
    };
    // Results may be added as they are only if they have the same limit.
    let limits: Vec<_> = sources
        .iter()
        .filter(|id| scope.fact(**id).role.is_exposure())
        .filter_map(|id| Some(scope.limit_factors(*id, metric_of(scope.fact(*id))).first()?.0.value))
        .collect();
    let has_one_limit = limits.windows(2).all(|pair| is_about(pair[0], pair[1]));
    let as_printed = plain(&|other| other.role.is_exposure() && has_one_limit)
        .into_iter()
        .map(|(id, term)| (id, Factor { unit: Unit::One, ..term.in_unit(scope.fact(id).unit) }));
    vec![plain(&|other| other.role == Role::Ratio), over_limits(0), over_limits(1), as_printed.collect()]
}

/// The worst term of each radio, as only one mode of a radio transmits at a time.
fn worst_per_radio(scope: &Scope, terms: Vec<(FactId, Factor)>) -> Vec<(FactId, Factor)> {
    let report = scope.report;
    let mut worst: Vec<(FactId, Factor)> = Vec::new();
    for (id, term) in terms {
        let radio = report.radio(id);
        let is_same = |other: &FactId| {
            report.radio(*other).fits(radio)
                && (radio.names_transmitter() || report.group_of(id).facts.contains(other))
        };
        match worst.iter_mut().find(|(other, _)| is_same(other)) {
            Some(entry) if term.value > entry.1.value => *entry = (id, term),
            Some(_) => {}
            None => worst.push((id, term)),
        }
    }
    worst
}

fn add_up(scope: &Scope, terms: &[&Factor], unit: Unit, as_squares: bool) -> Derivation {
    let text = terms.iter().map(|term| scope.shown(term)).collect::<Vec<_>>().join(" + ");
    let (text, exponent) =
        if as_squares { (format!("root sum of squares of {text}"), 2.0) } else { (text, 1.0) };
    let sum = Factor::formula(Role::Sum, unit, &text, terms, |terms| {
        terms.iter().map(|term| term.raised(exponent)).sum::<f64>().raised(1.0 / exponent)
    });
    Derivation::of(Kind::Physics, sum).giving(unit, SUM_CLAUSE)
}

pub fn sum(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let unit = base_unit(fact.dimension());
    let own: Vec<_> = scope
        .report
        .neighbours(target)
        .filter(|(id, other)| *id < target && (other.role.is_exposure() || other.role == Role::Ratio))
        .map(|(id, _)| id)
        .collect();
    let is_row_sum = scope.report.is_in_row(target)
        && own.iter().any(|a| own.iter().any(|b| a != b && scope.fact(*a).role == scope.fact(*b).role));
    let mut sources = if is_row_sum {
        own
    } else {
        [earlier_results(scope, target), earlier(scope, target, Role::Ratio)].concat()
    };
    let authority = |other: &Fact| other.cues.only(&[Cue::Fcc, Cue::Ised]);
    let is_other = |id: &FactId| ![Cues::default(), authority(fact)].contains(&authority(scope.fact(*id)));
    sources.retain(|id| authority(fact).is_empty() || !is_other(id));
    sources.sort_unstable();
    // A ratio that a summary repeats is one term.
    let restatements = sources
        .iter()
        .filter_map(|id| scope.check(*id))
        .filter(|check| check.derivation.kind == Kind::Restatement);
    let repeated: Vec<_> = restatements.flat_map(|check| check.derivation.inputs()).collect();
    sources.retain(|id| scope.fact(*id).role != Role::Ratio || !repeated.contains(id));
    let group = &scope.report.group_of(target).facts;
    // A table that lists ratios beside its sum adds up those and no others.
    let listed = sources.iter().filter(|id| group.contains(id) && scope.fact(**id).role == Role::Ratio);
    if scope.report.is_in_row(target) && listed.count() >= 2 {
        sources.retain(|id| group.contains(id));
    }
    let mut ways = Vec::new();
    for (terms, family) in [false, true]
        .into_iter()
        .flat_map(|mended| term_families(scope, target, &sources, mended).into_iter().zip(0..))
    {
        // Rows since the table's last sum are the likeliest terms.
        let since = scope
            .report
            .before(target, Role::Sum)
            .next()
            .filter(|id| group.contains(id))
            .unwrap_or(group.start);
        let recent: Vec<_> = terms.iter().filter(|(id, _)| *id >= since).map(|(_, term)| term).collect();
        if recent.len() >= 2 {
            let mut way = add_up(scope, &recent, unit, false).after(family);
            let is_complete = is_row_sum
                || worst_per_radio(scope, terms.iter().filter(|(id, _)| *id >= since).cloned().collect())
                    .len()
                    == recent.len();
            way.factors[0].trust = if is_complete { way.trust() } else { Trust::Ambiguous };
            ways.push(way.with_if(!is_complete, Variant::SeveralModesOfOneRadio));
        }
        let worst = worst_per_radio(scope, terms.clone());
        let pools = if is_row_sum {
            vec![]
        } else if terms.len() <= MOST_TERMS {
            vec![worst, terms]
        } else {
            vec![worst]
        };
        for (pool, rank) in pools.iter().zip(0..) {
            if pool.len() > MOST_TERMS {
                let mut all =
                    add_up(scope, &pool.iter().map(|(_, term)| term).collect::<Vec<_>>(), unit, false);
                all.factors[0].trust = Trust::Ambiguous;
                ways.push(all.with(Variant::ChosenTerms).after(FAMILIES + family));
            }
            let pool = &pool[pool.len().saturating_sub(MOST_TERMS)..];
            for subset in (1..1u32 << pool.len()).filter(|subset| subset.count_ones() >= 2) {
                let chosen: Vec<_> = pool
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| subset >> index & 1 == 1)
                    .map(|(_, (_, term))| term)
                    .collect();
                let left_out = pool.len() - chosen.len();
                for as_squares in [false, true].into_iter().filter(|as_squares| {
                    !as_squares || matches!(fact.dimension(), Dimension::Electric | Dimension::Magnetic)
                }) {
                    let mut way = add_up(scope, &chosen, unit, as_squares)
                        .with(Variant::ChosenTerms)
                        .after(FAMILIES + family + 2 * (left_out + rank));
                    way.factors[0].trust = if pool.len() == 2 && sources.len() <= 4 {
                        way.trust().max(Trust::Inherited)
                    } else {
                        Trust::Ambiguous
                    };
                    ways.push(way);
                }
            }
        }
    }
    Ways::new(ways, Expect::Derived, "the terms of this sum were not found")
}

/// (SAR₁ + SAR₂)^1.5 over the distance between the two peaks.
pub fn splsr(scope: &Scope, target: FactId) -> Ways {
    let sums =
        scope.report.local(target, |other| other.role == Role::Sum && other.dimension() == Dimension::Sar);
    let singles: Vec<_> = scope
        .report
        .local(target, |other| other.role == Role::Sar)
        .iter()
        .filter_map(|id| scope.factors(*id).pop())
        .collect();
    let mut totals: Vec<_> = sums.iter().flat_map(|id| scope.factors(*id)).collect();
    if let [a, b] = &singles[..] {
        let text = format!("({} + {})", significant(b.value, 4), significant(a.value, 4));
        totals.push(
            Factor::formula(Role::Sum, Unit::WattPerKg, &text, &[a, b], |sars| sars.iter().sum()).after(1),
        );
    }
    let distances: Vec<_> = scope
        .report
        .local(target, |other| other.dimension() == Dimension::Length)
        .iter()
        .flat_map(|id| scope.factors(*id))
        .collect();
    let ratio = |total: &Factor, distance: &Factor| {
        Derivation::new(
            Kind::Physics,
            Unit::One,
            vec![total.pow(1.5), distance.in_unit(Unit::Millimetre).pow(-1.0)],
        )
    };
    let ways = totals.iter().flat_map(|total| {
        distances.iter().map(|distance| ratio(total, distance).giving(Unit::One, "KDB 447498 D01 4.3.2"))
    });
    Ways::new(
        ways.collect(),
        Expect::Derived,
        "two SAR values and the distance between their peaks were not found",
    )
}
