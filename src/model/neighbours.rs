//! The facts that stand near a fact.

use super::{Fact, FactId, Report, Role};
use crate::standards::kdb447498;

/// How many facts of one role count as near. A declaration is found from any distance.
const NEAR: usize = 40;

/// Facts in reading order, by their role.
#[derive(Debug, Clone, Default)]
pub(super) struct ByRole(Vec<Vec<FactId>>);

impl ByRole {
    fn of(&self, role: Role) -> &[FactId] {
        self.0.get(role as usize).map_or(&[], Vec::as_slice)
    }

    pub fn insert(&mut self, role: Role, id: FactId) {
        self.0.resize_with(self.0.len().max(role as usize + 1), Vec::new);
        let ids = &mut self.0[role as usize];
        ids.insert(ids.partition_point(|other| *other < id), id);
    }

    /// A fact that is not listed stays so.
    pub fn transfer(&mut self, id: FactId, from: Role, to: Role) {
        if from != to
            && let Ok(place) = self.of(from).binary_search(&id)
        {
            self.0[from as usize].remove(place);
            self.insert(to, id);
        }
    }
}

impl Report {
    pub fn with_role(&self, role: Role) -> impl DoubleEndedIterator<Item = FactId> + '_ {
        self.by_role.of(role).iter().copied()
    }

    /// All facts of a role before this one, the nearest first.
    pub fn all_before(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        let ids = self.by_role.of(role);
        ids[..ids.partition_point(|other| *other < id)].iter().rev().copied()
    }

    /// The near facts of a role before this one, the nearest first.
    pub fn before(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        self.all_before(id, role).take(NEAR)
    }

    pub fn after(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        let ids = self.by_role.of(role);
        ids[ids.partition_point(|other| *other <= id)..].iter().take(NEAR).copied()
    }

    /// The facts of a role outside a fact's own case from which it could take an input.
    pub fn around(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        let (case, group) = (&self.case_of(id).facts, &self.group_of(id).facts);
        // A blank cell was merged with one above or below it before the table lost its rules.
        let merged = self.before(case.start, role).take(1).chain(self.after(case.end - 1, role).take(1));
        let declared = self.declarations.of(role).iter().copied().filter(move |id| !group.contains(id));
        (merged.filter(|id| group.contains(id)))
            .chain(self.before(group.start, role))
            .chain(self.after(group.end - 1, role))
            .chain(declared)
    }

    /// The other facts of a case that may be about the same antenna: those before, the nearest first, then those after.
    pub fn local(&self, target: FactId, wanted: impl Fn(&Fact) -> bool) -> Vec<FactId> {
        let (facts, radio) = (&self.case_of(target).facts, self.fact(target).radio);
        let ids = (facts.start..target).rev().chain(target + 1..facts.end);
        ids.filter(|id| wanted(self.fact(*id)) && self.fact(*id).radio.fits(radio)).collect()
    }

    /// The value that a printed limit is set against.
    pub fn subject_of(&self, limit: FactId) -> Option<FactId> {
        let fact = self.fact(limit);
        let has_unit = self.series[fact.series].printed_unit.is_some();
        let suits = |other: &Fact| !has_unit || other.dimension() == fact.dimension();
        // The last of a chain of powers, whether that stands before its limit or after it.
        let powers = self.local(limit, |other| other.role.is_power() && suits(other));
        let is_last_limit =
            self.local(limit, |other| other.role == Role::Limit).iter().all(|other| *other < limit);
        let ends_chain = |id: FactId| {
            is_last_limit
                && self.fact(id).role != Role::Power
                && self.is_tabulated(id)
                && powers.iter().all(|other| *other > limit || self.fact(*other).role == Role::Power)
        };
        let power = powers.iter().copied().max_by_key(|id| (*id < limit || ends_chain(*id), *id));
        let is_numeric = !has_unit && kdb447498::is_numeric_threshold(fact.number.value);
        let results = self.local(limit, |other| {
            (other.role.is_exposure() || matches!(other.role, Role::Sum | Role::Ratio)) && suits(other)
        });
        // A ratio that stands after its limit is computed from it, not compared with it.
        let result = results.into_iter().find(|id| *id < limit || self.fact(*id).role != Role::Ratio);
        // A distance after an exclusion value starts the evaluation of another position.
        let is_moved = |result: &FactId| {
            self.fact(*result).role == Role::Exclusion
                && !is_numeric
                && (*result..limit).any(|id| self.fact(id).role == Role::Distance)
        };
        let result = result.filter(|result| !is_moved(result));
        self.compared_with(limit).or(result).or(power.filter(|_| !is_numeric))
    }
}
