//! The relations between quantities, each declared once for whatever scope has its inputs.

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

use super::derivation::{Derivation, Kind};
use super::scope::Scope;
use crate::model::{Cue, FactId, Role, Tie};

/// What it means if no derivation meets a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// It is an input.
    None,
    /// It probably is wrong, but may be an input.
    Weak,
    /// It is wrong.
    Strong,
}

pub struct Ways {
    pub derivations: Vec<Derivation>,
    pub need: Need,
    /// Why there is no derivation, if there is none.
    pub missing: &'static str,
}

impl Ways {
    fn new(derivations: Vec<Derivation>, need: Need, missing: &'static str) -> Self {
        Self { derivations, need, missing }
    }

    fn input() -> Self {
        Self::new(Vec::new(), Need::None, "")
    }
}

/// Every derivation of a value that a competent lab could mean.
pub fn ways(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    if let Some(decibels) = power::source_in_brackets(scope, target) {
        return Ways::new(same_as(scope, decibels, target), Need::Strong, "");
    }
    if matches!(fact.tie, Tie::SameAs(first) if power::source_in_brackets(scope, first).is_some()) {
        return Ways::input();
    }
    if let Tie::SameAs(first) = fact.tie
        && fact.role != Role::Gain
        && scope.fact(first).dimension() == fact.dimension()
    {
        return Ways::new(same_as(scope, first, target), Need::Strong, "");
    }
    let mut ways = match fact.role {
        Role::Gain => gain::gain(scope, target),
        Role::ArrayGain => gain::array_gain(scope, target),
        Role::Duty => gain::duty(scope, target),
        Role::TestField => site::test_field(scope, target),
        Role::Power | Role::Eirp | Role::Erp => power::power(scope, target),
        Role::Limit => limit::limit(scope, target),
        Role::Distance => geometry::distance(scope, target),
        Role::NearField => geometry::near_field(scope, target),
        Role::Exponent => geometry::exponent(scope, target),
        Role::FrequencyRoot => geometry::frequency_root(scope, target),
        Role::Density => exposure::density(scope, target),
        Role::Field => exposure::field(scope, target),
        Role::Exclusion => exposure::exclusion(scope, target),
        Role::Sar => exposure::estimated_sar(scope, target),
        Role::SafeDistance => exposure::safe_distance(scope, target),
        Role::MaxGain => exposure::max_gain(scope, target),
        Role::Ratio => share::ratio(scope, target),
        Role::Margin => share::margin(scope, target),
        Role::Sum => share::sum(scope, target),
        Role::Splsr => share::splsr(scope, target),
        _ => Ways::input(),
    };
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
    let threshold = scope.check(source).and_then(|check| check.derivation.threshold);
    scope
        .factors(source)
        .into_iter()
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
    let mut earlier: Vec<_> = scope
        .report
        .before(target, fact.role)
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
    let first_penalty = if (is_summary && !has_power) || is_conclusion { -8 } else { 40 };
    for (source, penalty) in earlier.into_iter().zip(first_penalty..) {
        for mut way in same_as(scope, source, target) {
            way.factors.iter_mut().for_each(|factor| factor.trust = trust);
            ways.derivations.push(Derivation { kind: Kind::Restatement, ..way }.less_likely(penalty));
        }
    }
}
