//! Lets arithmetic settle what the labels of a table or a passage leave open.

use std::collections::BTreeMap;
use std::ops::Range;

use super::evidence;
use super::excuse::excuses_a_fault;
use crate::arithmetic::{Outcomes, Scope};
use crate::model::TableKind;
use crate::model::{Cue, Fact, FactId, Group, Layout, Reading, Report, Role, Tie, is_customary_distance};
use crate::quantity::{Dimension, Unit};
use crate::standards::kdb447498::{self, is_numeric_threshold};

/// Rows on which another reading of a column is tried.
const TRIAL_CASES: usize = 4;
/// Values recomputed in the trials of one group. A group that needs more is recorded as not understood.
const MOST_TRIED_VALUES: usize = 60_000;
/// A second round lets a column profit from one that was settled after it.
const ROUNDS: usize = 2;
/// Beside a share in percent, a bare limit under this is the plain ratio 1.
const LEAST_PERCENT_LIMIT: f64 = 50.0;

struct Trials {
    report: Report,
    outcomes: Outcomes,
    /// The rows that are tried, and their facts.
    cases: Range<usize>,
    facts: Range<FactId>,
}

/// The report with each fact's final role.
pub fn roles(report: Report) -> Report {
    let groups: Vec<_> = report.checked_groups().collect();
    let mut trials = Trials { outcomes: Outcomes::new(&report), report, cases: 0..0, facts: 0..0 };
    groups.into_iter().for_each(|group| trials.settle(group));
    trials.report
}

impl Trials {
    fn scope(&self) -> Scope<'_> {
        self.outcomes.scope(&self.report)
    }

    fn settle(&mut self, index: usize) {
        let group = self.report.groups[index].clone();
        self.cases = group.cases.start..group.cases.end.min(group.cases.start + TRIAL_CASES);
        let Some(last) = self.cases.clone().last() else { return };
        self.facts = group.facts.start..self.report.cases[last].facts.end;
        self.run();
        // A list of antennas holds inputs, and means what its headings say.
        let is_open = group.kind != Some(TableKind::Antennas)
            && !evidence::is_settled(&self.scope(), self.facts.clone());
        if group.layout == Layout::GuessedTable || is_open {
            self.report.groups[index].is_settled = self.try_other_readings(&group);
        }
        let idle = idle_length(&self.scope(), &group);
        if let Some(id) = idle {
            self.report.reread(id, Reading { role: Role::SafeDistance, unit: self.report.fact(id).unit });
        }
        if idle.is_some() || self.cases != group.cases {
            (self.cases, self.facts) = (group.cases.clone(), group.facts.clone());
            self.run();
        }
        self.outcomes.compare_rows(&self.report, &group);
    }

    fn run(&mut self) {
        self.adopt_units();
        self.outcomes.check_cases(&self.report, self.cases.clone());
    }

    fn score(&self) -> usize {
        evidence::score(&self.scope(), self.facts.clone())
    }

    /// Returns whether every reading was tried.
    fn try_other_readings(&mut self, group: &Group) -> bool {
        let mut columns: BTreeMap<usize, Vec<FactId>> = BTreeMap::new();
        group.facts.clone().for_each(|id| columns.entry(self.report.fact(id).series).or_default().push(id));
        columns.retain(|series, ids| {
            self.report.series[*series].readings.len() > 1
                && self.facts.contains(&ids[0])
                && !evidence::is_proved(&self.scope(), ids[0])
        });
        let columns: Vec<_> =
            columns.into_values().map(|ids| (self.scope().outcomes[ids[0]].is_verified(), ids)).collect();
        let trials: usize = columns.iter().map(|(_, ids)| self.report.series_of(ids[0]).readings.len()).sum();
        if ROUNDS * trials * self.facts.len() > MOST_TRIED_VALUES {
            return false;
        }
        // The trials end when every column has had its turn since the last gain.
        let (mut best, mut turns_left) = (self.score(), columns.len());
        for (was_verified, ids) in columns.iter().cycle().take(ROUNDS * columns.len()) {
            let score = self.choose_reading(ids, *was_verified, best);
            (turns_left, best) = (if score > best { columns.len() } else { turns_left } - 1, score);
            if turns_left == 0 {
                break;
            }
        }

        true
    }

    /// Gives a column the reading under which most adds up, and returns that score.
    fn choose_reading(&mut self, ids: &[FactId], was_verified: bool, mut best: usize) -> usize {
        let tried = &ids[..ids.partition_point(|id| self.facts.contains(id))];
        let (first, series) = (self.report.fact(ids[0]), self.report.series_of(ids[0]).clone());
        let current = Reading { role: first.role, unit: first.unit };
        // A gain without a unit that only repeats the declared one is in dBi, if nothing is lost by that.
        let repeats_decibels = current == Reading { role: Role::Gain, unit: Unit::One }
            && !first.has(Cue::Numeric)
            && self
                .report
                .before(ids[0], Role::Gain)
                .map(|id| self.report.fact(id))
                .any(|gain| gain.unit.is_decibel() && gain.printed == first.printed);
        let mut chosen = current;
        let is_open =
            |reading: &Reading| *reading != current && !(reading.role == Role::Unknown && was_verified);
        for reading in series.readings.into_iter().filter(is_open) {
            tried.iter().for_each(|id| self.report.reread(*id, reading));
            if self.is_hopeless(tried, reading) {
                continue;
            }
            let before = self.outcomes.of(self.facts.clone());
            self.run();
            let score = self.score();
            // To overrule a printed unit takes more than a chance fit elsewhere.
            let overrules = series.printed_unit.is_some_and(|unit| unit != reading.unit)
                && !self.scope().outcomes[ids[0]].is_verified();
            let is_better = score > best + usize::from(overrules) * (tried.len() * 2 - 1);
            let is_as_good = score == best && repeats_decibels && reading.unit == Unit::Dbi;
            if (is_better || is_as_good) && !excuses_a_fault(&self.scope(), tried, reading) {
                (best, chosen) = (score, reading);
            } else {
                self.outcomes.restore(self.facts.start, before);
            }
        }
        ids.iter().for_each(|id| self.report.reread(*id, chosen));
        self.adopt_units();
        best
    }

    /// A result or a limit is believed only if it verifies, which is much quicker to find out than all that follows.
    fn is_hopeless(&mut self, ids: &[FactId], reading: Reading) -> bool {
        self.adopt_units();
        (reading.role.is_result() || reading.role == Role::Limit)
            && !ids.iter().any(|id| self.outcomes.would_verify(&self.report, *id))
    }

    fn adopt_units(&mut self) {
        self.facts.clone().for_each(|id| adopt_unit(&mut self.report, id));
    }
}

/// A limit without a unit is in that of the value which it limits.
fn adopt_unit(report: &mut Report, id: FactId) {
    let (fact, series) = (report.fact(id), report.series_of(id));
    let is_bare = series.printed_unit.is_none()
        && series.readings.contains(&Reading { role: Role::Limit, unit: Unit::One });
    if fact.role != Role::Limit || !is_bare {
        return;
    }
    let (value, is_compared) = (fact.number.value, report.compared_with(id).is_some());
    let is_quoted = fact.has(Cue::Conditional) && !is_compared;
    let unit = match report.subject_of(id).filter(|_| !is_quoted).map(|subject| report.fact(subject)) {
        Some(subject) if subject.role.is_power() && is_compared && is_numeric_threshold(value) => Unit::One,
        Some(subject) if subject.unit == Unit::Percent && value < LEAST_PERCENT_LIMIT => Unit::One,
        Some(subject) => subject.unit,
        None if !report.local(id, |other| other.role == Role::SafeDistance).is_empty() => {
            Unit::MilliwattPerCm2
        }
        None if value > kdb447498::numeric_threshold(true) && !fact.number.whole => Unit::Milliwatt,
        None => Unit::One,
    };
    report.reread(id, Reading { role: Role::Limit, unit });
}

/// An odd length that nothing is computed from, in a far-field calculation in prose, is the distance that was solved for.
fn idle_length(scope: &Scope, group: &Group) -> Option<FactId> {
    let has = |wanted: fn(&Fact) -> bool| scope.report.facts[group.facts.clone()].iter().any(wanted);
    let is_open = group.layout == Layout::Prose
        && has(|fact| fact.dimension() == Dimension::Density)
        && has(|fact| fact.role.is_power())
        && !has(|fact| fact.role == Role::SafeDistance);
    let is_idle = |id: &FactId| {
        let fact = scope.fact(*id);
        let mut checks =
            group.facts.clone().filter_map(|user| scope.check(user)).filter(|check| check.is_verified());
        scope.report.series_of(*id).readings.iter().any(|reading| reading.role == Role::SafeDistance)
            && matches!(fact.unit, Unit::Centimetre | Unit::Metre)
            && !fact.number.whole
            && !is_customary_distance(fact.value())
            && fact.tie == Tie::Free
            && !checks.any(|check| check.derivation.inputs().any(|input| input == *id))
    };
    group.facts.clone().filter(|_| is_open).find(is_idle)
}
