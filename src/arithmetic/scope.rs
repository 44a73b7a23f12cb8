//! The facts that a value may draw on: those of its own case first, then those of enclosing scopes.

use super::derivation::{Factor, Includes, Source, Trust};
use super::limits::LimitCache;
use super::outcome::{Check, Fit, Outcome};
use super::variant::{Variant, Variants, Varied, in_order};
use crate::model::{Cue, Fact, FactId, Layout, Report, Role, Tie};
use crate::quantity::{Dimension, Interval, Unit, is_about};

/// Distinct values that are tried for one input. Among more, one would fit by chance.
const MOST_CANDIDATES: usize = 8;

/// A report, and what has been found about its values so far. It changes neither.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub report: &'a Report,
    pub outcomes: &'a [Outcome],
    pub(super) limits: &'a LimitCache,
}

#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub id: FactId,
    pub trust: Trust,
    pub variants: Variants,
}

impl Candidate {
    pub fn new(id: FactId, trust: Trust) -> Self {
        Self { id, trust, variants: Variants::default() }
    }
}

impl Varied for Candidate {
    fn variants(&mut self) -> &mut Variants {
        &mut self.variants
    }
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

impl<'a> Scope<'a> {
    pub fn fact(&self, id: FactId) -> &'a Fact {
        self.report.fact(id)
    }

    pub fn check(&self, id: FactId) -> Option<&'a Check> {
        self.outcomes[id].check()
    }

    pub fn checks(&self) -> impl Iterator<Item = (FactId, &'a Check)> + use<'a> {
        self.outcomes.iter().enumerate().filter_map(|(id, outcome)| Some((id, outcome.check()?)))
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
        if self.report.with_role(role).next().is_none() {
            return Vec::new();
        }
        let is_wanted = |fact: &Fact| fact.role == role && wanted(fact);
        let in_row = self.report.is_in_row(target);
        let mut local = self.report.local(target, is_wanted);
        local.sort_by_key(|id| self.fact(*id).has(Cue::Conditional));
        let mut found = self.ranked(&local, Trust::Stated, in_row);
        let is_on_form = self.fact(target).is_form_value
            && local.first().is_some_and(|id| {
                self.fact(*id).is_form_value
                    && (matches!(role, Role::Gain | Role::Distance)
                        || role == Role::Frequency && self.fact(*id).range_start.is_none())
            });
        if !((in_row || is_on_form) && !found.is_empty()) {
            let twin = self.twin(target).map(|twin| self.report.local(twin, is_wanted)).unwrap_or_default();
            let mut wider = if twin.is_empty() {
                self.enclosing(target, role, &is_wanted)
            } else {
                self.ranked(&twin, Trust::Inherited, true)
            };
            wider.retain(|other| {
                found.iter().all(|own| self.fact(own.id).extent() != self.fact(other.id).extent())
            });
            let has_own = !found.is_empty();
            found.extend(wider.into_iter().map(|other| other.after(1).with_if(has_own, Variant::OuterInput)));
        }
        found
    }

    fn ranked(&self, ids: &[FactId], trust: Trust, is_firm: bool) -> Vec<Candidate> {
        let value = |id: &FactId| self.fact(*id).value();
        let is_operand = ids.first().is_some_and(|id| self.fact(*id).tie == Tie::Operand);
        let stated = || ids.iter().filter(|id| !self.fact(**id).has(Cue::Conditional));
        let agree = stated().all(|id| is_about(value(id), value(&ids[0])));
        let trust = if agree || is_firm || is_operand { trust } else { Trust::Ambiguous };
        in_order(ids.iter().take(MOST_CANDIDATES).map(|id| Candidate::new(*id, trust))).collect()
    }

    fn enclosing(&self, target: FactId, role: Role, wanted: &dyn Fn(&Fact) -> bool) -> Vec<Candidate> {
        let (report, group) = (self.report, &self.report.group_of(target).facts);
        let (named, radio) = (report.named_radio(target), report.radio(target));
        let mut ranked: Vec<_> = report
            .around(target, role)
            .filter(|id| {
                wanted(self.fact(*id))
                    && self.fact(*id).tie != Tie::Operand
                    && (group.contains(id) || report.named_radio(*id).as_named().fits(named))
            })
            .map(|id| {
                let theirs = report.radio(id);
                let unlikeness = (!theirs.fits(radio), std::cmp::Reverse(theirs.likeness(radio)));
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
        let mut kept: Vec<(_, FactId)> = Vec::new();
        for (rank, _, id) in ranked {
            if kept.len() < MOST_CANDIDATES
                && kept.iter().all(|(_, other)| self.fact(*other).extent() != self.fact(id).extent())
            {
                kept.push((rank, id));
            }
        }
        let rivals: Vec<_> = kept.iter().filter(|(rank, _)| *rank == kept[0].0).map(|(_, id)| *id).collect();
        let trust = self
            .ranked(&rivals, Trust::Inherited, false)
            .first()
            .map_or(Trust::Inherited, |first| first.trust);
        let trusts = std::iter::once(trust).chain(std::iter::repeat(Trust::Ambiguous));
        in_order(kept.into_iter().zip(trusts).map(|((_, id), trust)| Candidate::new(id, trust))).collect()
    }

    /// A fact as an input: as printed and, if that is wrong, also as it should be.
    pub fn factors(&self, id: FactId) -> Vec<Factor> {
        let fact = self.fact(id);
        let in_base = |range: Interval| range.map(|value| fact.unit.to_base(value));
        let is_unity = fact.role == Role::Gain && fact.value() == 1.0;
        let is_chosen = is_unity
            || matches!(
                fact.role,
                Role::Distance | Role::TestDistance | Role::Tolerance | Role::AntennaCount | Role::Efficiency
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
            let Candidate { id, trust, variants } = *candidate;
            self.factors(id).into_iter().map(move |factor| Factor { trust, variants, ..factor })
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
