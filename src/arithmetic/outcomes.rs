//! Works through the values of a table or a passage, inputs first.

use std::ops::Range;

use super::judge::judge;
use super::limits::LimitCache;
use super::outcome::Outcome;
use super::pattern::{self, Patterns};
use super::scope::Scope;
use crate::model::FactId;
use crate::model::{Doubt, Group, Layout, Report, Role};
use crate::quantity::Unit;

/// What became of each fact of one report.
pub struct Outcomes {
    of_facts: Vec<Outcome>,
    limits: LimitCache,
}

/// Inputs come before what is computed from them.
fn stage(role: Role) -> u8 {
    match role {
        Role::Power | Role::Eirp | Role::Erp => 1,
        Role::Limit | Role::ZoneEdge => 2,
        Role::Ratio | Role::Margin => 4,
        Role::Sum => 5,
        Role::Splsr => 6,
        role if role.is_result() => 3,
        _ => 0,
    }
}

impl Outcomes {
    pub fn new(report: &Report) -> Self {
        Self { of_facts: vec![Outcome::Input; report.facts.len()], limits: LimitCache::default() }
    }

    pub fn scope<'a>(&'a self, report: &'a Report) -> Scope<'a> {
        Scope { report, outcomes: &self.of_facts, limits: &self.limits }
    }

    /// Checks each of these cases on its own.
    pub fn check_cases(&mut self, report: &Report, cases: Range<usize>) {
        self.check_by(report, cases, &Patterns::new());
    }

    pub fn of(&self, facts: Range<FactId>) -> Vec<Outcome> {
        self.of_facts[facts].to_vec()
    }

    /// Puts back what [`Self::of`] gave for the facts from `first` on.
    pub fn restore(&mut self, first: FactId, earlier: Vec<Outcome>) {
        self.of_facts[first..].iter_mut().zip(earlier).for_each(|(outcome, earlier)| *outcome = earlier);
    }

    /// Whether a fact would verify, with the others as they stand.
    pub fn would_verify(&self, report: &Report, id: FactId) -> bool {
        judge(&self.scope(report), id, &Patterns::new()).is_verified()
    }

    /// Checks a group's cases, and again by the pattern of each column if some rows differ from it.
    pub fn check_group(&mut self, report: &Report, group: &Group) {
        self.check_cases(report, group.cases.clone());
        self.compare_rows(report, group);
    }

    /// The second half of [`Self::check_group`], for cases that were checked already.
    pub fn compare_rows(&mut self, report: &Report, group: &Group) {
        let patterns = pattern::of(&self.scope(report), group.facts.clone());
        let differs = |id| pattern::differs(&self.scope(report), id, &patterns);
        if group.layout != Layout::Prose && group.facts.clone().any(differs) {
            self.check_by(report, group.cases.clone(), &patterns);
        }
        for id in
            super::doubts::in_columns_not_understood(&self.scope(report), group.facts.clone(), &patterns)
        {
            self.of_facts[id] = Outcome::Unchecked(Doubt::ColumnNotUnderstood.sentence());
        }
        for id in super::doubts::among_other_mismatches(&self.scope(report), group.facts.clone(), &patterns) {
            if let Outcome::Checked(check) = &mut self.of_facts[id] {
                check.doubts.push(Doubt::AmongOtherMismatches);
            }
        }
    }

    fn check_by(&mut self, report: &Report, cases: Range<usize>, patterns: &Patterns) {
        for case in &report.cases[cases] {
            self.of_facts[case.facts.clone()].fill(Outcome::Input);
            let mut ids: Vec<_> = case.facts.clone().collect();
            // A numeric gain follows from a directional one that may stand after it.
            ids.sort_by_key(|id| {
                let fact = report.fact(*id);
                (stage(fact.role), fact.role == Role::Gain && fact.unit == Unit::One)
            });
            for id in ids {
                self.of_facts[id] = judge(&self.scope(report), id, patterns);
            }
        }
    }
}
