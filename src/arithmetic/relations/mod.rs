//! The relations between quantities, each declared once for whatever scope has its inputs.

mod aperture;
mod budget;
mod elsewhere;
mod exposure;
mod gain;
mod geometry;
mod limit;
mod power;
mod share;
mod site;

pub use limit::metric_of;

use super::Factor;
use super::derivation::{Derivation, Kind};
use super::scope::Scope;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::{Cue, FactId, Role, Tie};
use crate::quantity::{Interval, Unit};
use crate::standards::physics;

/// What it means if no derivation meets a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expect {
    /// It is an input.
    Input,
    /// It probably is wrong, but may be an input.
    ProbablyDerived,
    /// It is wrong.
    Derived,
}

pub struct Ways {
    pub derivations: Vec<Derivation>,
    pub expect: Expect,
    /// Why there is no derivation, if there is none.
    pub missing: &'static str,
}

impl Ways {
    fn new(derivations: Vec<Derivation>, expect: Expect, missing: &'static str) -> Self {
        Self { derivations, expect, missing }
    }

    fn input() -> Self {
        Self::new(Vec::new(), Expect::Input, "")
    }
}

/// Lists the derivations of one value.
type Relation = fn(&Scope, FactId) -> Ways;

/// The relation that gives each quantity. The others are inputs.
static RELATIONS: &[(Role, Relation)] = &[
    (Role::Frequency, geometry::centre_frequency),
    (Role::Gain, gain::gain),
    (Role::ArrayGain, gain::array_gain),
    (Role::Duty, gain::duty),
    (Role::TestField, site::test_field),
    (Role::Power, power::power),
    (Role::Eirp, power::power),
    (Role::Erp, power::power),
    (Role::Limit, limit::limit),
    (Role::Distance, geometry::distance),
    (Role::NearField, geometry::near_field),
    (Role::Exponent, geometry::exponent),
    (Role::FrequencyRoot, geometry::frequency_root),
    (Role::Area, aperture::area),
    (Role::Wavelength, aperture::wavelength),
    (Role::Efficiency, aperture::efficiency),
    (Role::ZoneEdge, aperture::zone_edge),
    (Role::Density, exposure::density),
    (Role::Field, exposure::field),
    (Role::Exclusion, exposure::exclusion),
    (Role::Sar, exposure::estimated_sar),
    (Role::SafeDistance, exposure::safe_distance),
    (Role::MaxGain, exposure::max_gain),
    (Role::Ratio, share::ratio),
    (Role::Margin, share::margin),
    (Role::Sum, share::sum),
    (Role::Splsr, share::splsr),
];

/// Every derivation of a value that a competent lab could mean.
pub fn ways(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    if let Some(decibels) = power::source_in_brackets(scope, target) {
        return Ways::new(same_as(scope, decibels, target), Expect::Derived, "");
    }
    // Where the two agree, each bears the other out.
    if let Tie::SameAs(first) = fact.tie
        && power::source_in_brackets(scope, first).is_some()
    {
        let agreeing = scope.outcomes[first].is_verified().then(|| same_as(scope, first, target));
        return Ways::new(agreeing.unwrap_or_default(), Expect::Input, "");
    }
    if let Tie::SameAs(first) = fact.tie
        && fact.role != Role::Gain
        && scope.fact(first).dimension() == fact.dimension()
    {
        return Ways::new(same_as(scope, first, target), Expect::Derived, "");
    }
    let relation = RELATIONS.iter().find(|(role, _)| *role == fact.role);
    let mut ways = relation.map_or_else(Ways::input, |(_, ways)| ways(scope, target));
    if fact.role.is_result() {
        add_restatements(scope, target, &mut ways);
    }
    ways
}

/// The same quantity again, in the same unit or another.
fn same_as(scope: &Scope, source: FactId, target: FactId) -> Vec<Derivation> {
    let kind =
        if scope.fact(source).unit == scope.fact(target).unit { Kind::Restatement } else { Kind::Conversion };
    let includes =
        if scope.fact(source).role.is_power() { scope.includes(source) } else { Default::default() };
    let is_in_feet = kind == Kind::Conversion && scope.fact(target).unit == Unit::Foot;
    let spread = if is_in_feet {
        physics::FEET_PER_METRE.map(|feet| Unit::Foot.to_base(feet) / 100.0)
    } else {
        Interval::point(1.0)
    };
    let threshold = scope.check(source).and_then(|check| check.derivation.threshold);
    scope
        .factors(source)
        .into_iter()
        .map(|factor| Factor { range: factor.range * spread, ..factor })
        .map(|factor| Derivation { includes, threshold, ..Derivation::of(kind, factor) })
        .collect()
}

/// A summary or a conclusion repeats an earlier result.
fn add_restatements(scope: &Scope, target: FactId, ways: &mut Ways) {
    let (report, fact) = (scope.report, scope.fact(target));
    let in_row = report.is_in_row(target);
    let has_power = !scope.report.local(target, |other| other.role.is_power()).is_empty();
    let is_second =
        !in_row && report.neighbours(target).any(|(id, other)| id < target && other.role == fact.role);
    let is_summary = fact.equation.is_none()
        && (is_second || !has_power)
        && ways.derivations.iter().all(|way| is_second || way.trust() > super::Trust::Stated);
    let is_alike = |id: &FactId| {
        scope.fact(*id).dimension() == fact.dimension()
            && !(in_row && report.group_of(target).facts.contains(id))
    };
    // A summary may repeat a row from anywhere in a long table.
    let is_repeated =
        |id: &FactId| fact.number.rounded().contains(fact.unit.express(scope.fact(*id).value()));
    let near = report.before(target, fact.role).count();
    let far = report.all_before(target, fact.role).skip(near).take_while(|_| is_summary).find(is_repeated);
    let mut earlier: Vec<_> = report
        .before(target, fact.role)
        .chain(far)
        .filter(is_alike)
        .filter(|id| scope.check(*id).is_some())
        .collect();
    // A row with its own inputs may only repeat a value that is already reported as wrong.
    earlier.retain(|id| {
        is_summary || (!scope.outcomes[*id].is_verified() && scope.fact(*id).printed == fact.printed)
    });
    let radio = report.named_radio(target);
    earlier.retain(|id| !in_row || report.radio(*id).fits(radio));
    earlier.sort_by(|a, b| {
        (report.radio(*b).likeness(radio), scope.fact(*b).value())
            .partial_cmp(&(report.radio(*a).likeness(radio), scope.fact(*a).value()))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    // With no new input since the passage's only result, a conclusion can only repeat it.
    let is_conclusion = match earlier[..] {
        [only] if is_second && is_summary => {
            (only + 1..target).all(|id| {
                let other = scope.fact(id);
                let is_known = (report.case_of(only).facts.start..only)
                    .any(|known| scope.fact(known).extent() == other.extent());
                other.role == Role::Limit || is_known
            }) && scope.fact(only).unit == fact.unit
                && !fact.cues.any(&[Cue::Occupational, Cue::General, Cue::Total])
        }
        _ => false,
    };
    let is_clear = (earlier.len() == 1 && in_row) || is_conclusion;
    let trust = if is_clear { super::Trust::Inherited } else { super::Trust::Ambiguous };
    let only_repeats = (is_summary && !has_power) || is_conclusion;
    for way in ways.derivations.iter_mut().filter(|_| only_repeats && !earlier.is_empty()) {
        way.factors
            .iter_mut()
            .for_each(|factor| factor.variants = factor.variants.with(Variant::SummaryRecomputed));
    }
    for (place, source) in earlier.into_iter().enumerate() {
        for mut way in same_as(scope, source, target) {
            way.factors.iter_mut().for_each(|factor| factor.trust = trust);
            ways.derivations.push(
                Derivation { kind: Kind::Restatement, ..way }
                    .after(place)
                    .with_if(!only_repeats, Variant::RepeatedValue),
            );
        }
    }
}
