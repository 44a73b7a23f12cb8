//! Whether a mismatch is the report's fault beyond doubt, or may be a misreading of it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::cause::Slip;
use super::derivation::{Derivation, Factor, Kind, Trust};
use super::outcome::{Check, Fit};
use super::pattern::{Pattern, Patterns};
use super::relations::Expect;
use super::scope::Scope;
use crate::model::{Doubt, FactId, Layout, Precision, Role, Topic, is_customary_distance};
use crate::quantity::Portable;
use crate::quantity::{Dimension, Interval};
use crate::standards::Route;
use std::collections::BTreeMap;

/// Ratios that a duty cycle, several antennas or a cable give, where the report mentions those.
const SIMPLE_FACTORS: [f64; 9] = [2.0, 3.0, 4.0, 8.0, 0.5, 0.375, 0.25, 0.125, 1.0 / 8.3];
/// How far such a ratio is moved by being rounded in decibels.
const SIMPLE_FACTOR_SPREAD: f64 = 3e-3;
/// What a rounded constant explains in any value, and in one whose column does not show the constant to be exact.
const CONSTANT_SPREAD: (f64, f64) = (0.004, 0.015);
/// Decades between a value and the expected one: within the first it is surely that quantity, beyond the second hardly.
pub const DECADES: (f64, f64) = (0.5, 1.5);
/// Two rows that are wrong by factors this near each other have one cause.
const SAME_FACTOR: f64 = 0.05;
/// Two wrong values in a column may be two slips.
const FEWEST_FOR_A_COLUMN: usize = 3;
/// What most rows have in common shows in one of the first so many.
const COMPARED_ROWS: usize = 16;
/// More wrong values than this in one row point to a misread row.
const MOST_SLIPS_IN_ROW: usize = 3;

/// Every reason to think that a mismatch comes from a misreading. None depends on another's order.
pub fn of(scope: &Scope, target: FactId, check: &Check, expect: Expect, pattern: Pattern) -> Vec<Doubt> {
    let (report, fact, expected) = (scope.report, scope.fact(target), &check.derivation);
    let (trust, series) = (expected.trust(), report.series_of(target));
    let slip = check.cause.as_ref().map_or(Slip::Unexplained, |cause| cause.slip);
    let (decades, difference) =
        ((fact.value() / expected.value()).lg().abs(), (fact.value() / expected.value() - 1.0).abs());
    let labelled_role = series.readings.first().map_or(fact.role, |first| first.role);
    let is_physics = expected.kind == Kind::Physics;
    let lost_grid = report.group_of(target).layout == Layout::GuessedTable;

    // The two kinds of evidence that a value is understood: a named slip explains it, or its column bears the formula out.
    let has_named_slip = !matches!(slip, Slip::Unexplained | Slip::OtherRowsValue)
        && (fact.precision() >= Precision::Two
            || matches!(slip, Slip::HalfLeftOut | Slip::OtherRulesLimit | Slip::DecibelsAsLinear(_)));
    let is_supported = pattern.is_supported();
    let is_reread = labelled_role != fact.role || expected.kind == Kind::Limit;
    let is_borne_out = is_supported && (!lost_grid || (pattern.agreeing >= 2 && !is_reread));
    let lacks_evidence = !is_borne_out && !has_named_slip;

    let is_guess = trust == Trust::Guessed && !is_supported && !is_beyond_any_guess(scope, target, expected);
    let guesses_gain = expected
        .factors
        .iter()
        .find(|factor| factor.trust == Trust::Guessed)
        .is_some_and(|factor| factor.role == Role::Gain);
    let is_near_miss = trust == Trust::Stated && series.printed_unit.is_some() && decades < DECADES.0;
    let is_anchor = |id: FactId| {
        scope.outcomes[id].is_verified()
            && (scope.fact(id).role != Role::Limit || !scope.fact(id).number.whole)
    };
    let rivals_are_ruled_out = (is_supported && (has_named_slip || pattern.agreeing >= 2))
        || (has_named_slip && expected.kind != Kind::Restatement && fact.precision() >= Precision::HighThree);
    let is_scaled_by = |ratio: f64| {
        Fit::of(fact, expected.range() * Interval::around(ratio, ratio * SIMPLE_FACTOR_SPREAD))
            != Fit::Mismatch
    };
    let mentions_factor =
        |ratio: &f64| report.mentions(Topic::Duty) || *ratio >= 0.5 && report.mentions(Topic::UnstatedFactor);
    let is_uncited = expected.threshold.is_some_and(|threshold| !report.citations.cites(threshold.standard));
    let is_unconfirmed = expected.threshold.is_some_and(|threshold| !threshold.confirmed);
    let inherits_gain = expected.factor(Role::Gain).is_some_and(|gain| gain.trust > Trust::Stated);

    Doubt::among([
        (expected.inputs().chain([target]).any(|id| scope.fact(id).number.ambiguous), Doubt::AmbiguousComma),
        (is_guess && guesses_gain, Doubt::NoGain),
        (is_guess && !guesses_gain, Doubt::NoFrequency),
        (
            lost_grid
                && !is_supported
                && !has_named_slip
                && !is_near_miss
                && !report.group_of(target).facts.clone().any(is_anchor),
            Doubt::UnmatchedHeadings,
        ),
        (
            is_unconfirmed && expected.factor(Role::Limit).is_none_or(|limit| limit.fact().is_none()),
            Doubt::UnconfirmedFigure,
        ),
        (expect == Expect::ProbablyDerived && !is_supported, Doubt::MayBeInput),
        (
            trust == Trust::Guessed
                || expected
                    .factors
                    .iter()
                    .any(|factor| is_plausibly_otherwise(scope, target, expected, factor)),
            Doubt::AssumedInput,
        ),
        (holds_with_rounded_whole_inputs(scope, target, expected), Doubt::RoundedWholeInput),
        (
            difference < if is_supported { CONSTANT_SPREAD.0 } else { CONSTANT_SPREAD.1 },
            Doubt::SmallDifference,
        ),
        (slip == Slip::LeftOut(Role::Gain) && inherits_gain && !is_supported, Doubt::GainMayBeIncluded),
        (trust == Trust::Ambiguous && !rivals_are_ruled_out, Doubt::RivalInputs),
        (fact.role == Role::MaxGain && fact.value() < expected.value(), Doubt::CappedGain),
        (labelled_role == Role::Unknown && pattern.agreeing < 2, Doubt::UnknownHeading),
        (
            is_uncited && fact.dimension() == Dimension::Power && !report.is_tabulated(target),
            Doubt::UncitedThreshold,
        ),
        (lost_grid && !is_borne_out, Doubt::GuessedColumns),
        (lacks_evidence && matches!(slip, Slip::PowerOfTen(power) if power.abs() > 1), Doubt::FewDigits),
        (lacks_evidence && decades > DECADES.1, Doubt::FarOff),
        (
            lacks_evidence
                && is_physics
                && report.neighbours(target).any(|(_, other)| other.role == Role::Unknown),
            Doubt::UnreadNeighbour,
        ),
        (
            lacks_evidence
                && is_physics
                && SIMPLE_FACTORS.into_iter().filter(mentions_factor).any(is_scaled_by),
            Doubt::UnprintedFactor,
        ),
        (lacks_evidence && is_physics && trust > Trust::Stated && pattern.rows >= 2, Doubt::NoRowFits),
    ])
}

/// An exclusion value or a threshold that none of the usual bands would give.
fn is_beyond_any_guess(scope: &Scope, target: FactId, expected: &Derivation) -> bool {
    let is_threshold = expected.threshold.is_some_and(|threshold| {
        matches!(threshold.route, Route::SarBased | Route::ExclusionPower | Route::IsedEirp)
    });
    if expected.kind == Kind::Limit {
        return is_threshold
            && scope.fact(target).precision() >= Precision::Three
            && !scope.fact(target).number.whole;
    }
    let Some(frequency) = expected.factor(Role::Frequency) else { return false };
    let implied = frequency.unit.to_base(expected.implied(frequency, scope.fact(target).value()));
    let usual = [(300.0, 470.0), (860.0, 930.0), (1700.0, 1990.0), (2400.0, 2500.0), (5150.0, 5925.0)];
    scope.fact(target).precision() >= Precision::HighTwo
        && !usual.iter().any(|(low, high)| (low * 0.9..high * 1.1).contains(&implied))
}

/// Whether an assumed input could reasonably have the value that would make the result right.
fn is_plausibly_otherwise(scope: &Scope, target: FactId, expected: &Derivation, factor: &Factor) -> bool {
    let implied = factor.unit.to_base(expected.implied(factor, scope.fact(target).value()));
    let fits = |value: f64| {
        Fit::of(
            scope.fact(target),
            expected.range()
                * Interval::point((value / factor.unit.to_base(factor.value)).raised(factor.exponent)),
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
pub fn among_other_mismatches(scope: &Scope, facts: Range<FactId>, patterns: &Patterns) -> Vec<FactId> {
    let error_of = |id: FactId| {
        let check = scope
            .check(id)
            .filter(|check| !check.is_verified() && check.derivation.kind != Kind::Equation)?;
        let is_unexplained = check.cause.as_ref().is_none_or(|cause| cause.slip == Slip::Unexplained)
            && patterns.get(&scope.fact(id).series).is_none_or(|pattern| pattern.agreeing == 0);
        is_unexplained.then(|| (id, (scope.fact(id).value() / check.derivation.value()).natural_log()))
    };
    let unexplained: Vec<_> = facts.clone().filter_map(error_of).collect();
    let wrong: Vec<_> =
        facts.filter(|id| scope.check(*id).is_some_and(|check| !check.is_verified())).collect();
    let crowded = wrong
        .chunk_by(|a, b| scope.fact(*a).case == scope.fact(*b).case)
        .filter(|row| row.len() > MOST_SLIPS_IN_ROW && scope.report.is_in_row(row[0]));
    let mut first_errors = HashMap::new();
    let mut scattered = HashSet::new();
    for (id, error) in &unexplained {
        let series = scope.fact(*id).series;
        scattered.extend(
            ((*first_errors.entry(series).or_insert(*error) - error).abs() > SAME_FACTOR).then_some(series),
        );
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

/// The wrong values of each column in which most are wrong, by different factors and for no common reason.
pub fn in_columns_not_understood(scope: &Scope, facts: Range<FactId>, patterns: &Patterns) -> Vec<FactId> {
    let mut columns: BTreeMap<usize, Vec<(FactId, Slip, f64)>> = BTreeMap::new();
    for (id, check) in
        facts.filter_map(|id| Some((id, scope.check(id)?))).filter(|(_, check)| !check.is_verified())
    {
        let slip = check.cause.as_ref().map_or(Slip::Unexplained, |cause| cause.slip);
        let error = (scope.fact(id).value() / check.derivation.value()).natural_log();
        columns.entry(scope.fact(id).series).or_default().push((id, slip, error));
    }
    columns.retain(|series, wrong| {
        let is_majority = |is_alike: &dyn Fn(&(FactId, Slip, f64)) -> bool| {
            2 * wrong.iter().filter(|other| is_alike(other)).count() > wrong.len()
        };
        let is_common = |(id, slip, error): &(FactId, Slip, f64)| {
            *slip != Slip::Unexplained && is_majority(&|other| other.1 == *slip)
                || is_majority(&|other| (other.2 - error).abs() <= SAME_FACTOR)
                || is_majority(&|other| scope.fact(other.0).printed == scope.fact(*id).printed)
        };
        let is_most = patterns
            .get(series)
            .is_some_and(|pattern| !pattern.is_supported() && 2 * wrong.len() > pattern.rows);
        // Under a heading that names the result and its unit, values so near are that result.
        let is_near = wrong.iter().all(|(id, _, error)| {
            scope.fact(*id).role.is_result() && error.abs() < DECADES.0 * std::f64::consts::LN_10
        });
        let is_named = is_near && scope.report.series[*series].printed_unit.is_some();
        wrong.len() >= FEWEST_FOR_A_COLUMN
            && is_most
            && !is_named
            && !wrong.iter().take(COMPARED_ROWS).any(is_common)
    });
    columns.into_values().flatten().map(|(id, ..)| id).collect()
}
