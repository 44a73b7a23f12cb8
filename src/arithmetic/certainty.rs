//! Whether a mismatch is the report's fault beyond doubt, or may be a misreading of it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::cause::{self, Slip};
use super::consensus::{Consensus, Habit};
use super::derivation::{Derivation, Factor, Kind, Trust};
use super::outcome::{Check, Fit};
use super::relations::Need;
use super::scope::Scope;
use crate::model::{FactId, Layout, Role, Topic, is_customary_distance};
use crate::quantity::{Dimension, Interval};
use crate::standards::Route;

pub enum Certainty {
    Certain,
    /// With what the finding rests on; empty if its assumptions say so already.
    Doubtful(&'static str),
    /// Too little is known to call it a mismatch.
    Unknown(&'static str),
}

use Certainty::*;

/// Ratios that a duty cycle, several antennas or a cable give, where the report mentions those.
const SIMPLE_FACTORS: [f64; 9] = [2.0, 3.0, 4.0, 8.0, 0.5, 0.375, 0.25, 0.125, 1.0 / 8.3];

pub fn of(scope: &Scope, target: FactId, check: &Check, need: Need, habit: Habit) -> Certainty {
    let (fact, expected) = (scope.fact(target), &check.derivation);
    let (trust, layout) = (expected.trust(), scope.report.group_of(target).layout);
    let slip = check.cause.as_ref().map_or(Slip::Unexplained, |cause| cause.slip);
    let is_named = !matches!(slip, Slip::Unexplained | Slip::OtherRowsValue)
        && (cause::digits(fact) >= 1.3
            || matches!(slip, Slip::HalfLeftOut | Slip::OtherRulesLimit | Slip::DecibelsAsLinear(_)));
    let is_supported = habit.is_supported();
    let scaled =
        |ratio: f64| Fit::of(fact, expected.range() * Interval::around(ratio, ratio * 3e-3)) != Fit::Mismatch;
    let mut nearby = scope
        .report
        .group_of(target)
        .facts
        .clone()
        .take(60)
        .chain(scope.report.case_of(target).facts.clone());
    let has_verified_neighbour = layout == Layout::GuessedTable
        && nearby.any(|id| {
            scope.outcomes[id].is_verified()
                && (scope.fact(id).role != Role::Limit || !scope.fact(id).number.whole)
        });
    let has_unread_column = scope.report.neighbours(target).any(|(_, other)| other.role == Role::Unknown)
        && expected.kind == Kind::Physics;
    let is_near_miss = trust == Trust::Stated
        && scope.report.series[fact.series].printed_unit.is_some()
        && (fact.value() / expected.value()).log10().abs() < 0.5;
    let is_reread =
        scope.report.series[fact.series].readings.first().is_some_and(|first| first.role != fact.role)
            || expected.kind == Kind::Limit;
    let is_uncited_threshold = fact.dimension() == Dimension::Power
        && expected.threshold.is_some_and(|threshold| !scope.report.citations.cites(threshold.standard));
    let has_no_label =
        scope.report.series[fact.series].readings.first().is_some_and(|first| first.role == Role::Unknown);
    let deviation = (fact.value() / expected.value() - 1.0).abs();
    match () {
        _ if fact.number.ambiguous || expected.inputs().any(|id| scope.fact(id).number.ambiguous) => Unknown(
            "a comma before three digits may be a decimal mark or group thousands, and the report shows neither habit",
        ),
        _ if trust == Trust::Guessed && !is_supported && !is_beyond_any_guess(scope, target, expected) => {
            Unknown(what_is_missing(expected))
        }
        _ if layout == Layout::GuessedTable
            && !is_supported
            && !has_verified_neighbour
            && !is_named
            && !is_near_miss =>
        {
            Unknown("the table lost its grid, and its headings could not be matched to its columns")
        }
        _ if expected.threshold.is_some_and(|threshold| !threshold.confirmed)
            && expected.factor(Role::Limit).is_none_or(|limit| limit.fact().is_none()) =>
        {
            Doubtful("the rule's figure was not confirmed against its source")
        }
        _ if need == Need::Weak && !is_supported => {
            Doubtful("the report does not say that this value is computed from these inputs")
        }
        _ if expected
            .factors
            .iter()
            .any(|factor| is_plausibly_otherwise(scope, target, expected, factor))
            || trust == Trust::Guessed =>
        {
            Doubtful("")
        }
        _ if holds_with_rounded_whole_inputs(scope, target, expected) => {
            Doubtful("it holds if a whole number among its inputs was itself rounded")
        }
        _ if deviation < 0.004 || (deviation < 0.015 && !is_supported) => {
            Doubtful("the difference is small enough for a rounded constant to explain")
        }
        _ if slip == Slip::LeftOut(Role::Gain)
            && expected.factor(Role::Gain).is_some_and(|gain| gain.trust > Trust::Stated)
            && !is_supported =>
        {
            Doubtful("the power may already include the gain")
        }
        _ if trust == Trust::Ambiguous
            && !(is_supported && (is_named || habit.agreeing >= 2))
            && !(is_named && expected.kind != Kind::Restatement && cause::digits(fact) >= 2.5) =>
        {
            Doubtful("the report offers several values for an input; none of them fits")
        }
        _ if fact.role == Role::MaxGain && fact.value() < expected.value() => {
            Doubtful("a cap on radiated power may hold the gain lower")
        }
        _ if has_no_label && habit.agreeing < 2 => Doubtful("its heading was not understood"),
        _ if is_uncited_threshold && !scope.report.is_tabulated(target) => {
            Doubtful("the report does not say which rule this threshold is from")
        }
        _ if is_supported && (layout != Layout::GuessedTable || (habit.agreeing >= 2 && !is_reread)) => {
            Certain
        }
        _ if layout == Layout::GuessedTable => {
            Doubtful("the table lost its grid, so its headings were matched to its columns by their order")
        }
        _ if is_named => Certain,
        _ if matches!(slip, Slip::PowerOfTen(power) if power.abs() > 1) => {
            Doubtful("with so few digits, the cause is not certain")
        }
        _ if (fact.value() / expected.value()).log10().abs() > 1.5 => Doubtful(
            "it is further off than any usual slip would put it, so a label may have been misunderstood",
        ),
        _ if has_unread_column => Doubtful("a value beside it was not understood and may be a further input"),
        _ if expected.kind == Kind::Physics
            && scope.report.mentions(Topic::UnstatedFactor)
            && SIMPLE_FACTORS.into_iter().any(scaled) =>
        {
            Doubtful("a duty cycle or a number of antennas that is not printed beside it would explain it")
        }
        _ if trust > Trust::Stated && expected.kind == Kind::Physics && habit.rows >= 2 => {
            Doubtful("no row of this column fits, so the report may use an input that was not found")
        }
        _ => Certain,
    }
}

fn what_is_missing(expected: &Derivation) -> &'static str {
    match expected.factors.iter().find(|factor| factor.trust == Trust::Guessed).map(|factor| factor.role) {
        Some(Role::Gain) => "no antenna gain was found for it",
        _ => "no frequency was found for it",
    }
}

/// An exclusion value or a threshold that none of the usual bands would give.
fn is_beyond_any_guess(scope: &Scope, target: FactId, expected: &Derivation) -> bool {
    let is_threshold = expected.threshold.is_some_and(|threshold| {
        matches!(threshold.route, Route::SarBased | Route::ExclusionPower | Route::IsedEirp)
    });
    if expected.kind == Kind::Limit {
        return is_threshold && cause::digits(scope.fact(target)) >= 2.0 && !scope.fact(target).number.whole;
    }
    let Some(frequency) = expected.factor(Role::Frequency) else { return false };
    let implied = frequency.unit.to_base(expected.implied(frequency, scope.fact(target).value()));
    let usual = [(300.0, 470.0), (860.0, 930.0), (1700.0, 1990.0), (2400.0, 2500.0), (5150.0, 5925.0)];
    cause::digits(scope.fact(target)) >= 1.5
        && !usual.iter().any(|(low, high)| (low * 0.9..high * 1.1).contains(&implied))
}

/// Whether an assumed input could reasonably have the value that would make the result right.
fn is_plausibly_otherwise(scope: &Scope, target: FactId, expected: &Derivation, factor: &Factor) -> bool {
    let implied = factor.unit.to_base(expected.implied(factor, scope.fact(target).value()));
    let fits = |value: f64| {
        Fit::of(
            scope.fact(target),
            expected.range()
                * Interval::point((value / factor.unit.to_base(factor.value)).powf(factor.exponent)),
        ) != Fit::Mismatch
    };
    match factor.role {
        _ if factor.trust != Trust::Assumed => false,
        Role::Frequency => {
            let radio = scope.report.radio(target);
            let bands: Vec<_> = radio
                .technologies()
                .flat_map(|technology| technology.bands())
                .copied()
                .chain(radio.band)
                .collect();
            bands.iter().any(|band| Interval::between(band.low * 0.99, band.high * 1.01).contains(implied))
        }
        Role::Distance => {
            let round =
                if implied < 5.0 { (implied * 2.0).round() / 2.0 } else { (implied / 5.0).round() * 5.0 };
            round > 0.0 && is_customary_distance(round) && fits(round)
        }
        Role::TestDistance => fits(100.0) || fits(1000.0),
        // A limit that rests on an assumed frequency or distance.
        Role::Limit => {
            !matches!(
                expected.threshold.map(|threshold| threshold.route),
                Some(crate::standards::Route::ReferenceLevel)
            ) || factor.range.low != factor.range.high
                || scope.report.radio(target).possible_bands().len() > 1
        }
        _ => false,
    }
}

fn holds_with_rounded_whole_inputs(scope: &Scope, target: FactId, expected: &Derivation) -> bool {
    let mut loosened = expected.clone();
    for factor in
        loosened.factors.iter_mut().filter(|factor| factor.role.is_power() || factor.role == Role::Gain)
    {
        let is_declared =
            |id: &FactId| scope.check(*id).is_none() && scope.report.tolerance_of(*id).is_none();
        if let Some(input) =
            factor.fact().filter(is_declared).map(|id| scope.fact(id)).filter(|input| input.number.whole)
        {
            factor.range = input.number.rounded().map(|value| factor.unit.express(input.unit.to_base(value)));
        }
    }
    Fit::of(scope.fact(target), loosened.range()) == Fit::Exact
}

/// One slip is the lab's. Several in a row or a column that nothing explains point to a misreading.
pub fn among_other_mismatches(scope: &Scope, facts: Range<FactId>, consensus: &Consensus) -> Vec<FactId> {
    let error_of = |id: FactId| {
        let check = scope
            .check(id)
            .filter(|check| !check.is_verified() && check.derivation.kind != Kind::Equation)?;
        let is_unexplained = check.cause.as_ref().is_none_or(|cause| cause.slip == Slip::Unexplained)
            && consensus.get(&scope.fact(id).series).is_none_or(|habit| habit.agreeing == 0);
        is_unexplained.then(|| (id, (scope.fact(id).value() / check.derivation.value()).ln()))
    };
    let unexplained: Vec<_> = facts.clone().filter_map(error_of).collect();
    let wrong: Vec<_> =
        facts.filter(|id| scope.check(*id).is_some_and(|check| !check.is_verified())).collect();
    let crowded = wrong
        .chunk_by(|a, b| scope.fact(*a).case == scope.fact(*b).case)
        .filter(|row| row.len() > 3 && scope.report.is_in_row(row[0]));
    let mut first_errors = HashMap::new();
    let mut scattered = HashSet::new();
    for (id, error) in &unexplained {
        let series = scope.fact(*id).series;
        scattered
            .extend(((*first_errors.entry(series).or_insert(*error) - error).abs() > 0.05).then_some(series));
    }
    let rows = unexplained.chunk_by(|(a, _), (b, _)| scope.fact(*a).case == scope.fact(*b).case);
    let doubted: Vec<_> = rows
        .flat_map(|row| {
            row.iter().filter(|(id, _)| row.len() > 1 || scattered.contains(&scope.fact(*id).series))
        })
        .map(|(id, _)| id)
        .chain(crowded.flatten())
        .collect();
    doubted.into_iter().copied().collect()
}
