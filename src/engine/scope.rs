//! The facts that a value may draw on: those of its own case first, then those of enclosing scopes.

use std::collections::{BTreeSet, HashMap};

use super::derivation::{Factor, Includes, Source, Trust};
use super::outcome::{Check, Fit, Outcome};
use crate::extract::{Cue, Fact, FactId, Layout, Reading, Report, Role, Tie, Topic};
use crate::quantity::{Dimension, Interval, Unit};

/// Facts looked at on each side of a table, so that the work per value does not grow with the report.
const WINDOW: usize = 40;
/// Distinct values kept of those.
const MOST_CANDIDATES: usize = 8;

pub struct Scope {
    pub report: Report,
    pub outcomes: Vec<Outcome>,
    by_role: HashMap<Role, BTreeSet<FactId>>,
    /// Each fact that is compared with another, and that other.
    compared: HashMap<FactId, FactId>,
    topics: Vec<Topic>,
    pub(super) regimes: super::limits::Regimes,
}

#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub id: FactId,
    pub trust: Trust,
    pub penalty: i32,
}

pub fn base_unit(dimension: Dimension) -> Unit {
    match dimension {
        Dimension::Power => Unit::Milliwatt,
        Dimension::Frequency => Unit::Megahertz,
        Dimension::Length => Unit::Centimetre,
        Dimension::Density => Unit::MilliwattPerCm2,
        Dimension::Electric => Unit::VoltPerMetre,
        Dimension::Magnetic => Unit::AmperePerMetre,
        Dimension::Sar => Unit::WattPerKg,
        Dimension::Ratio => Unit::One,
    }
}

impl Scope {
    pub fn new(report: Report) -> Self {
        let mut by_role: HashMap<_, BTreeSet<_>> = HashMap::new();
        for (id, fact) in report.facts.iter().enumerate() {
            by_role.entry(fact.role).or_default().insert(id);
        }
        let compared = report
            .comparisons
            .iter()
            .flat_map(|pair| [(pair.smaller, pair.larger), (pair.larger, pair.smaller)])
            .collect();
        let regimes = super::limits::Regimes::of(&report);
        let mut topics = Vec::new();
        for mention in &report.statements.mentions {
            topics.extend((!topics.contains(&mention.topic)).then_some(mention.topic));
        }
        Self {
            topics,
            outcomes: vec![Outcome::Input; report.facts.len()],
            report,
            by_role,
            compared,
            regimes,
        }
    }

    pub fn fact(&self, id: FactId) -> &Fact {
        &self.report.facts[id]
    }

    pub fn check(&self, id: FactId) -> Option<&Check> {
        self.outcomes[id].check()
    }

    pub fn checks(&self) -> impl Iterator<Item = (FactId, &Check)> {
        self.outcomes.iter().enumerate().filter_map(|(id, outcome)| Some((id, outcome.check()?)))
    }

    pub fn mentions(&self, topic: Topic) -> bool {
        self.topics.contains(&topic)
    }

    pub fn compared_with(&self, id: FactId) -> Option<FactId> {
        self.compared.get(&id).copied()
    }

    pub(super) fn reread(&mut self, id: FactId, Reading { role, unit }: Reading) {
        let fact = &mut self.report.facts[id];
        self.by_role.entry(fact.role).or_default().remove(&id);
        self.by_role.entry(role).or_default().insert(id);
        (fact.role, fact.unit) = (role, unit);
        let twin =
            self.report.facts.get(id + 1).filter(|next| next.tie == Tie::SameAs(id) && next.role != role);
        if let Some(unit) = twin.filter(|twin| twin.dimension() == unit.dimension()).map(|twin| twin.unit) {
            self.reread(id + 1, Reading { role, unit });
        }
    }

    pub fn with_role(&self, role: Role) -> impl DoubleEndedIterator<Item = FactId> + '_ {
        self.by_role.get(&role).into_iter().flatten().copied()
    }

    /// The facts of a role before this one, the nearest first.
    pub fn before(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        self.by_role.get(&role).into_iter().flat_map(move |ids| ids.range(..id).rev().take(WINDOW)).copied()
    }

    pub fn after(&self, id: FactId, role: Role) -> impl Iterator<Item = FactId> + '_ {
        self.by_role.get(&role).into_iter().flat_map(move |ids| ids.range(id + 1..).take(WINDOW)).copied()
    }

    /// The other facts of a case that may be about the same antenna: those before, the nearest first, then those after.
    pub fn local(&self, target: FactId, wanted: impl Fn(&Fact) -> bool) -> Vec<FactId> {
        let (facts, radio) = (&self.report.case_of(target).facts, self.fact(target).radio);
        let ids = (facts.start..target).rev().chain(target + 1..facts.end);
        ids.filter(|id| wanted(self.fact(*id)) && self.fact(*id).radio.fits(radio)).collect()
    }

    /// The power in another case that this one repeats or converts, as a summary table does.
    pub fn repeated_from(&self, id: FactId) -> Option<FactId> {
        let source = self.check(id)?.derivation.factors.first()?.fact()?;
        Some(source)
            .filter(|source| self.fact(id).role.is_power() && self.fact(*source).case != self.fact(id).case)
    }

    /// A fact of the earlier case that the target's case repeats.
    pub(super) fn twin(&self, target: FactId) -> Option<FactId> {
        self.report.neighbours(target).find_map(|(id, _)| self.repeated_from(id))
    }

    /// What the report declares outside its tables for a fact's radio, the likeliest first.
    pub fn declared(&self, target: FactId, role: Role) -> Vec<FactId> {
        let is_declaration =
            |fact: &Fact| self.report.groups[self.report.cases[fact.case].group].layout == Layout::Prose;
        self.enclosing(target, role, &is_declaration).into_iter().map(|candidate| candidate.id).collect()
    }

    /// The tune-up maximum that a power is, or that it has as a target with a tolerance.
    pub fn tune_up_maximum(&self, id: FactId) -> Option<f64> {
        match self.report.tolerance_of(id) {
            Some(_) => {
                self.tolerances(id, id).first().map(|tolerance| self.fact(id).value() * tolerance.value)
            }
            None => self.includes(id).tolerance.then(|| self.corrected(id)),
        }
    }

    /// Where a value can get an input of this role, the likeliest first.
    pub fn candidates(&self, target: FactId, role: Role, wanted: impl Fn(&Fact) -> bool) -> Vec<Candidate> {
        let is_wanted = |fact: &Fact| fact.role == role && wanted(fact);
        let in_row = self.report.is_in_row(target);
        let mut local = self.local(target, is_wanted);
        local.sort_by_key(|id| self.fact(*id).has(Cue::Conditional));
        let mut found = self.ranked(&local, Trust::Stated, 0, in_row);
        let is_on_form = self.fact(target).is_form_value
            && local.first().is_some_and(|id| {
                self.fact(*id).is_form_value
                    && (role == Role::Gain || role == Role::Frequency && self.fact(*id).range_start.is_none())
            });
        if !((in_row || is_on_form) && !found.is_empty()) {
            let twin = self.twin(target).map(|twin| self.local(twin, is_wanted)).unwrap_or_default();
            let mut wider = if twin.is_empty() {
                self.enclosing(target, role, &is_wanted)
            } else {
                self.ranked(&twin, Trust::Inherited, 1, true)
            };
            wider.retain(|other| {
                found.iter().all(|own| self.fact(own.id).extent() != self.fact(other.id).extent())
            });
            let extra = if found.is_empty() { 0 } else { 8 };
            found
                .extend(wider.into_iter().map(|other| Candidate { penalty: other.penalty + extra, ..other }));
        }
        found
    }

    fn ranked(&self, ids: &[FactId], trust: Trust, penalty: i32, is_firm: bool) -> Vec<Candidate> {
        let value = |id: &FactId| self.fact(*id).value();
        let is_operand = ids.first().is_some_and(|id| self.fact(*id).tie == Tie::Operand);
        let stated = || ids.iter().filter(|id| !self.fact(**id).has(Cue::Conditional));
        let agree = stated().all(|id| (value(id) / value(&ids[0]) - 1.0).abs() < 0.02);
        let trust = if agree || is_firm || is_operand { trust } else { Trust::Ambiguous };
        ids.iter()
            .take(MOST_CANDIDATES)
            .zip(penalty..)
            .map(|(id, penalty)| Candidate { id: *id, trust, penalty })
            .collect()
    }

    fn enclosing(&self, target: FactId, role: Role, wanted: &dyn Fn(&Fact) -> bool) -> Vec<Candidate> {
        let Some(ids) = self.by_role.get(&role) else { return Vec::new() };
        let (report, case, group) =
            (&self.report, &self.report.case_of(target).facts, &self.report.group_of(target).facts);
        // A blank cell was merged with one above or below it before the table lost its rules.
        let merged = ids
            .range(group.start..case.start)
            .next_back()
            .into_iter()
            .chain(ids.range(case.end..group.end).next());
        let outside = ids.range(..group.start).rev().take(WINDOW).chain(ids.range(group.end..).take(WINDOW));
        let opening = ids.range(..group.start).take(WINDOW);
        let (named, radio) = (report.named_radio(target), report.radio(target));
        let mut ranked: Vec<_> = (merged.chain(outside).chain(opening).copied())
            .filter(|id| {
                wanted(self.fact(*id))
                    && self.fact(*id).tie != Tie::Operand
                    && (group.contains(id) || report.named_radio(*id).as_named().fits(named))
            })
            .map(|id| {
                let theirs = report.radio(id);
                let unlikeness = u8::from(!theirs.fits(radio)) * 8 + 4 - theirs.likeness(radio).min(4);
                let is_foreign = (report.is_in_row(id) && theirs.likeness(radio) == 0)
                    || self.fact(id).has(Cue::Conditional);
                let gap = if id < group.start { group.start - id } else { id.saturating_sub(group.end) + 1 };
                ((!group.contains(&id), is_foreign, unlikeness), gap, id)
            })
            .collect();
        // Frequencies printed nearby tell declarations apart, but do not rule out the only one.
        let fits_band = |id: FactId| group.contains(&id) || report.named_radio(id).fits(named);
        if ranked.iter().any(|(.., id)| fits_band(*id))
            || report.is_in_row(ranked.first().map_or(target, |(.., id)| *id))
        {
            ranked.retain(|(.., id)| fits_band(*id));
        }
        ranked.sort_unstable();
        let mut kept: Vec<((bool, bool, u8), FactId)> = Vec::new();
        for (rank, _, id) in ranked {
            if kept.len() < MOST_CANDIDATES
                && kept.iter().all(|(_, other)| self.fact(*other).extent() != self.fact(id).extent())
            {
                kept.push((rank, id));
            }
        }
        let rivals: Vec<_> = kept.iter().filter(|(rank, _)| *rank == kept[0].0).map(|(_, id)| *id).collect();
        let trust = self
            .ranked(&rivals, Trust::Inherited, 0, false)
            .first()
            .map_or(Trust::Inherited, |first| first.trust);
        let candidate = |((_, id), penalty): ((_, FactId), i32)| Candidate {
            id,
            trust: if penalty == 1 { trust } else { Trust::Ambiguous },
            penalty,
        };
        kept.into_iter().zip(1..).map(candidate).collect()
    }

    /// A fact as an input: as printed and, if that is wrong, also as it should be.
    pub fn factors(&self, id: FactId) -> Vec<Factor> {
        let fact = self.fact(id);
        let in_base = |range: Interval| range.map(|value| fact.unit.to_base(value));
        let is_unity = fact.role == Role::Gain && fact.value() == 1.0;
        let is_chosen = is_unity
            || matches!(
                fact.role,
                Role::Distance | Role::TestDistance | Role::Tolerance | Role::AntennaCount
            )
            || fact.has(Cue::Target);
        let mut printed = Factor::new(fact.role, base_unit(fact.dimension()), fact.value(), Source::Fact(id));
        let Some(check) = self.check(id) else {
            printed.range = if is_chosen { printed.range } else { in_base(fact.number.declared()) };
            return vec![printed];
        };
        let (behind, rounded) = (check.derivation.range(), in_base(fact.number.computed()));
        printed.corrected = check.derivation.corrected();
        if !check.is_verified() {
            let mended =
                Factor { value: check.derivation.value(), range: behind, mended: true, ..printed.clone() };
            let range = if is_unity { printed.range } else { in_base(fact.number.declared()) };
            return vec![Factor { range, ..printed }, mended];
        }
        let unrounded = if check.fit == Fit::Exact {
            Interval::between(behind.low.max(rounded.low), behind.high.min(rounded.high))
        } else {
            behind
        };
        printed.range = printed.range.hull(unrounded);
        vec![printed]
    }

    pub fn candidate_factors(&self, candidates: &[Candidate]) -> Vec<Factor> {
        let each = |candidate: &Candidate| {
            let Candidate { id, trust, penalty } = *candidate;
            self.factors(id).into_iter().map(move |factor| Factor { trust, penalty, ..factor })
        };
        candidates.iter().flat_map(each).collect()
    }

    /// A fact's value with every wrong value behind it put right.
    pub fn corrected(&self, id: FactId) -> f64 {
        self.check(id).map_or(self.fact(id).value(), |check| check.derivation.corrected())
    }

    /// What a power contains, by its label and by how it was derived.
    pub fn includes(&self, id: FactId) -> Includes {
        let fact = self.fact(id);
        let derived = self.check(id).map(|check| check.derivation.includes).unwrap_or_default();
        Includes {
            gain: derived.gain || fact.role != Role::Power,
            dipole: fact.role == Role::Erp || (derived.dipole && fact.role != Role::Eirp),
            tolerance: derived.tolerance
                || (!fact.has(Cue::Target) && (fact.has(Cue::TuneUp) || fact.has(Cue::Tolerance)))
                || fact.range_start.is_some(),
            ..derived
        }
    }
}
