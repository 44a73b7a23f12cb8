//! Checks a table or a passage, letting arithmetic settle what its labels leave open.

use std::collections::BTreeMap;
use std::ops::Range;

use super::consensus::{self, Consensus};
use super::derivation::{Kind, Trust};
use super::excuse::excuses_a_fault;
use super::judge::judge;
use super::outcome::{Check, Fit, Outcome};
use super::relations::subject_of;
use super::scope::Scope;
use crate::extract::{Cue, Fact, FactId, Layout, Reading, Role, Tie, is_customary_distance};
use crate::quantity::{Dimension, Unit};

/// Rows on which another reading of a column is tried.
const TRIAL_CASES: usize = 4;
/// Facts judged in trials, per group, which bounds the work on a table that makes no sense.
const GROUP_EFFORT: usize = 3000;
/// The same per report, and what each group adds to it.
pub const REPORT_EFFORT: usize = 12_000;
const EFFORT_PER_GROUP: usize = 100;

/// Inputs come before what is computed from them.
fn stage(role: Role) -> u8 {
    match role {
        Role::Power | Role::Eirp | Role::Erp => 1,
        Role::Limit => 2,
        Role::Ratio | Role::Margin => 4,
        Role::Sum => 5,
        Role::Splsr => 6,
        role if role.is_result() => 3,
        _ => 0,
    }
}

fn run(scope: &mut Scope, cases: Range<usize>, consensus: &Consensus) {
    for case in cases {
        let mut ids: Vec<_> = scope.report.cases[case].facts.clone().collect();
        ids.iter().for_each(|id| scope.outcomes[*id] = Outcome::Input);
        // A numeric gain follows from a directional one that may stand after it.
        ids.sort_by_key(|id| {
            (
                stage(scope.fact(*id).role),
                scope.fact(*id).role == Role::Gain && scope.fact(*id).unit == Unit::One,
            )
        });
        for id in ids {
            adopt_unit(scope, id);
            scope.outcomes[id] = judge(scope, id, consensus);
        }
    }
}

/// A limit without a unit is in that of the value which it limits.
fn adopt_unit(scope: &mut Scope, id: FactId) {
    let fact = scope.fact(id);
    let series = &scope.report.series[fact.series];
    let is_bare = series.printed_unit.is_none()
        && series.readings.contains(&Reading { role: Role::Limit, unit: Unit::One });
    if fact.role == Role::Limit && is_bare {
        let is_quoted = fact.has(Cue::Conditional) && scope.compared_with(id).is_none();
        let subject = subject_of(scope, id).filter(|_| !is_quoted).map(|subject| scope.fact(subject));
        let unit = match subject {
            Some(subject)
                if subject.role.is_power()
                    && scope.compared_with(id).is_some()
                    && [3.0, 7.5].contains(&fact.number.value) =>
            {
                Unit::One
            }
            Some(subject) if subject.unit == Unit::Percent && fact.number.value < 50.0 => Unit::One,
            Some(subject) => subject.unit,
            None if !scope.local(id, |other| other.role == Role::SafeDistance).is_empty() => {
                Unit::MilliwattPerCm2
            }
            None if fact.number.value > 7.5 && !fact.number.whole => Unit::Milliwatt,
            None => Unit::One,
        };
        scope.reread(id, Reading { role: Role::Limit, unit });
    }
}

/// How well the facts add up. Turning a wrong value into an input gains nothing.
fn score(scope: &Scope, facts: Range<FactId>) -> usize {
    let weight = |id: FactId| {
        let Some(check) = scope.check(id).filter(|check| check.is_verified()) else { return 0 };
        let (derivation, digits) = (&check.derivation, super::cause::digits(scope.fact(id)));
        let is_outside = derivation.threshold.is_some_and(|threshold| threshold.outside.is_some());
        match derivation.kind {
            Kind::Limit
                if derivation.trust() == Trust::Guessed && scope.fact(id).dimension() == Dimension::Power =>
            {
                0
            }
            // Among all the rules' limits, one rounds to any single digit.
            Kind::Limit
                if digits < 1.0 && (derivation.value() / scope.fact(id).value() - 1.0).abs() > 1e-6 =>
            {
                0
            }
            Kind::Limit if is_outside => 1,
            Kind::Limit if digits >= 1.4 && !scope.fact(id).number.whole && check.fit == Fit::Exact => 3,
            Kind::Limit => 2,
            // A value with a digit or two meets some derivation by chance.
            _ if scope.fact(id).number.value == 0.0 => 0,
            _ if digits < 1.5
                && (derivation.trust() >= Trust::Ambiguous && derivation.kind != Kind::Physics
                    || check.fit != Fit::Exact) =>
            {
                0
            }
            _ if digits < f64::from(derivation.penalty) / 10.0 => 0,
            _ if digits < 1.0 || derivation.kind == Kind::Equation => 1,
            _ => 2,
        }
    };
    facts.map(weight).sum()
}

fn is_settled(scope: &Scope, facts: Range<FactId>) -> bool {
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

pub fn group(scope: &mut Scope, index: usize, effort: &mut usize) {
    *effort += EFFORT_PER_GROUP;
    let group = scope.report.groups[index].clone();
    let none = Consensus::new();
    let trial = group.cases.start..group.cases.end.min(group.cases.start + TRIAL_CASES);
    let Some(last) = trial.clone().last() else { return };
    let trial_facts = group.facts.start..scope.report.cases[last].facts.end;
    run(scope, trial.clone(), &none);
    if group.layout == Layout::GuessedTable || !is_settled(scope, trial_facts.clone()) {
        let most_trials = GROUP_EFFORT.min(*effort) / trial_facts.len().max(1);
        *effort -= trial_facts.len()
            * try_other_readings(scope, group.facts.clone(), trial.clone(), trial_facts.clone(), most_trials);
    }
    if group.layout == Layout::Prose && take_idle_lengths_as_results(scope, group.facts.clone()) {
        run(scope, trial.clone(), &none);
    }
    run(scope, trial.end..group.cases.end, &none);
    let is_uneven = |scope: &Scope, consensus: &Consensus| {
        group.facts.clone().any(|id| {
            consensus.get(&scope.fact(id).series).is_some_and(|habit| match scope.check(id) {
                Some(check) if check.is_verified() => {
                    consensus::signature(scope, id, &check.derivation) != habit.signature
                        && habit.is_binding()
                }
                Some(_) => true,
                None => habit.agreeing > 0,
            })
        })
    };
    let consensus = consensus::of(scope, group.facts.clone());
    if group.layout != Layout::Prose && is_uneven(scope, &consensus) {
        run(scope, group.cases.clone(), &consensus);
    }
    super::certainty::doubt_clusters(scope, group.facts, &consensus);
}

/// Returns how many it tried.
fn try_other_readings(
    scope: &mut Scope,
    facts: Range<FactId>,
    trial: Range<usize>,
    trial_facts: Range<FactId>,
    most_trials: usize,
) -> usize {
    let mut members: BTreeMap<usize, Vec<FactId>> = BTreeMap::new();
    facts.for_each(|id| members.entry(scope.fact(id).series).or_default().push(id));
    // Three digits that follow from stated inputs settle what a value is.
    let is_proved = |id: &FactId| {
        let is_firm = |check: &Check| {
            check.fit == Fit::Exact
                && check.derivation.kind == Kind::Physics
                && check.derivation.trust() <= Trust::Inherited
        };
        scope.check(*id).is_some_and(is_firm) && super::cause::digits(scope.fact(*id)) >= 2.5
    };
    members.retain(|series, ids| {
        scope.report.series[*series].readings.len() > 1
            && trial_facts.contains(&ids[0])
            && !is_proved(&ids[0])
    });
    let apply = |scope: &mut Scope, ids: &[FactId], reading: Reading| {
        ids.iter().for_each(|id| scope.reread(*id, reading))
    };
    let verified_at_first: Vec<_> =
        trial_facts.clone().filter(|id| scope.outcomes[*id].is_verified()).collect();
    let (mut best, mut trials) = (score(scope, trial_facts.clone()), 0);
    // A second round lets a column profit from one that was settled after it.
    for _ in 0..2 {
        let before = best;
        for (series, ids) in &members {
            let tried = &ids[..ids.partition_point(|id| trial_facts.contains(id))];
            let current = Reading { role: scope.fact(ids[0]).role, unit: scope.fact(ids[0]).unit };
            let mut chosen = current;
            let was_verified = verified_at_first.contains(&ids[0]);
            let is_wrong_bare_gain = current == Reading { role: Role::Gain, unit: Unit::One }
                && !scope.fact(ids[0]).has(Cue::Numeric)
                && scope
                    .before(ids[0], Role::Gain)
                    .any(|id| scope.fact(id).printed == scope.fact(ids[0]).printed);
            for reading in scope.report.series[*series]
                .readings
                .clone()
                .into_iter()
                .filter(|reading| *reading != current && !(reading.role == Role::Unknown && was_verified))
            {
                if trials == most_trials {
                    break;
                }
                trials += 1;
                apply(scope, tried, reading);
                run(scope, trial.clone(), &Consensus::new());
                let score = score(scope, trial_facts.clone());
                // A gain without a unit that only repeats the declared one is in dBi, if nothing is lost by that.
                let is_as_good = score == best && is_wrong_bare_gain && reading.unit == Unit::Dbi;
                // To overrule a printed unit takes more than a chance fit elsewhere.
                let is_overruled =
                    scope.report.series[*series].printed_unit.is_some_and(|unit| unit != reading.unit);
                let margin = usize::from(is_overruled && !scope.outcomes[ids[0]].is_verified())
                    * (tried.len() * 2 - 1);
                if (score > best + margin || is_as_good) && !excuses_a_fault(scope, tried, reading) {
                    (best, chosen) = (score, reading);
                }
            }
            apply(scope, ids, chosen);
        }
        if best == before {
            break;
        }
    }
    if trials > 0 {
        run(scope, trial, &Consensus::new());
    }
    trials
}

/// An odd length that nothing is computed from, in a far-field calculation, is the distance that was solved for.
fn take_idle_lengths_as_results(scope: &mut Scope, facts: Range<FactId>) -> bool {
    let has = |wanted: &dyn Fn(&Fact) -> bool| facts.clone().any(|id| wanted(scope.fact(id)));
    if !has(&|fact| fact.dimension() == Dimension::Density)
        || !has(&|fact| fact.role.is_power())
        || has(&|fact| fact.role == Role::SafeDistance)
    {
        return false;
    }
    let is_idle = |id: &FactId| {
        let fact = scope.fact(*id);
        let mut checks =
            facts.clone().filter_map(|user| scope.check(user)).filter(|check| check.is_verified());
        fact.role != Role::SafeDistance
            && scope.report.series[fact.series]
                .readings
                .iter()
                .any(|reading| reading.role == Role::SafeDistance)
            && matches!(fact.unit, Unit::Centimetre | Unit::Metre)
            && !fact.number.whole
            && !is_customary_distance(fact.value())
            && fact.tie == Tie::Free
            && !checks.any(|check| check.derivation.inputs().any(|input| input == *id))
    };
    let Some(id) = facts.clone().find(is_idle) else { return false };
    scope.reread(id, Reading { role: Role::SafeDistance, unit: scope.fact(id).unit });
    true
}
