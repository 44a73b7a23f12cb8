//! A printed limit against the rules that the report cites.

use super::{Expect, Ways};
use crate::arithmetic::derivation::{Derivation, Factor, Kind};
use crate::arithmetic::scope::Scope;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::Precision;
use crate::model::{Cue, Fact, FactId, Role};
use crate::quantity::{Dimension, Interval, Unit};
use crate::standards::{Metric, kdb447498};

/// Caps on a transmitter's output in mW, which exposure reports copy from the radio test.
const OUTPUT_CAPS: [f64; 9] = [1000.0, 125.0, 250.0, 100.0, 200.0, 2000.0, 3000.0, 4000.0, 7000.0];

/// The power densities in mW/cm² that the rules set for a whole range of frequencies.
const FLAT_LEVELS: [f64; 7] = [0.1291, 0.2, 1.0, 4.0, 5.0, 20.0, 100.0];

/// The metric that a result is limited in.
pub fn metric_of(fact: &Fact) -> Metric {
    match fact.role {
        Role::Exclusion => Metric::ExclusionValue,
        Role::Splsr => Metric::Splsr,
        _ if fact.dimension() == Dimension::Ratio => Metric::RatioSum,
        _ => Metric::Physical(fact.dimension()),
    }
}

pub fn limit(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let subject = scope
        .report
        .subject_of(target)
        .map(|id| scope.fact(id))
        .filter(|_| !fact.has(Cue::Conditional) || scope.report.compared_with(target).is_some());
    let metrics = match (fact.dimension(), subject) {
        (Dimension::Ratio, Some(subject))
            if subject.role.is_result() && subject.dimension() == Dimension::Ratio =>
        {
            vec![metric_of(subject)]
        }
        (Dimension::Ratio, _) if fact.unit == Unit::Percent => vec![Metric::RatioSum],
        (Dimension::Ratio, _) => vec![Metric::ExclusionValue, Metric::RatioSum],
        (Dimension::Length | Dimension::Frequency, _) => return Ways::input(),
        (dimension, _) => vec![Metric::Physical(dimension)],
    };
    let mut ways: Vec<_> = metrics.into_iter().flat_map(|metric| scope.rule_limits(target, metric)).collect();
    let in_row = scope.report.is_in_row(target);
    let is_bare = !fact.cues.any(&[Cue::Threshold, Cue::Exclusion, Cue::Sar, Cue::Mpe]);
    let is_cap = |cap: &&f64| {
        let is_round = fact.number.whole || fact.unit.is_decibel();
        is_round && (fact.value() / **cap - 1.0).abs() < if fact.unit.is_decibel() { 0.01 } else { 1e-6 }
    };
    if let Some(cap) =
        OUTPUT_CAPS.iter().find(is_cap).filter(|_| fact.dimension() == Dimension::Power && is_bare && in_row)
    {
        let cap = Factor {
            unit: Unit::Milliwatt,
            range: Interval::around(*cap, cap * 0.01),
            ..Factor::exact("a cap on output power, not an exposure limit", *cap)
        };
        ways.push(Derivation::of(Kind::Limit, cap).with(Variant::OutputCap));
    }
    let is_step = !in_row
        && fact.equation.is_none()
        && scope.report.compared_with(target).is_none()
        && (subject.is_none()
            || scope.report.local(target, |other| other.role == Role::Limit).iter().any(|id| *id > target));
    if (fact.has(Cue::Conditional) || is_step) && fact.dimension() == Dimension::Power {
        let constant = |(name, value): (&'static str, f64)| {
            Derivation::of(Kind::Limit, Factor { unit: Unit::Milliwatt, ..Factor::exact(name, value) })
        };
        ways.extend(kdb447498::formula_constants().map(constant));
    }
    let is_used = in_row || fact.equation.is_some() || scope.report.compared_with(target).is_some();
    let is_beside_result = subject.is_some_and(|subject| subject.role != Role::Unknown || !fact.number.whole)
        && !fact.has(Cue::Conditional);
    let follows_result = (!fact.number.whole || fact.precision() >= Precision::LowTwo)
        && scope.report.subject_of(target).is_some_and(|id| {
            id + 1 == target && (scope.fact(id).role.is_exposure() || scope.check(id).is_some())
        });
    let has_safe_distance = !fact.has(Cue::Conditional)
        && !scope.report.local(target, |other| other.role == Role::SafeDistance).is_empty();
    let expect = match () {
        _ if is_used
            && (subject.is_some_and(|subject| subject.role != Role::Unknown)
                || fact.dimension() != Dimension::Ratio) =>
        {
            Expect::Derived
        }
        _ if is_beside_result && (fact.is_form_value || follows_result) => Expect::Derived,
        _ if is_beside_result || has_safe_distance || in_row => Expect::ProbablyDerived,
        // A figure that is no rule's constant was worked out for this device.
        _ if fact.dimension() == Dimension::Density
            && !fact.has(Cue::Conditional)
            && !fact.number.whole
            && !FLAT_LEVELS.iter().any(|level| (fact.value() / level - 1.0).abs() < 1e-3) =>
        {
            Expect::ProbablyDerived
        }
        _ => Expect::Input,
    };
    // Wording quoted from a rule is no use of a formula outside its range.
    if expect == Expect::Input {
        ways.iter_mut()
            .filter_map(|way| way.threshold.as_mut())
            .for_each(|threshold| threshold.outside = None);
    }
    Ways::new(ways, expect, "the cited rules set no such limit at this frequency")
}
