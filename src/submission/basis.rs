//! The figures that an exposure report's results start from, found by following their derivations.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::figure::{Claim, Detector, Figure, Form, Power};
use super::recompute::Outcome;
use super::transmitter::Transmitter;
use crate::arithmetic::{Checks, LimitCheck, Trust};
use crate::document::Document;
use crate::model::{Cue, FactId, Radio, Role};
use crate::standards::bands::Technology;

/// No derivation has more steps, and the bound keeps the work per result constant.
const MOST_STEPS: usize = 48;
/// Of results, and of each kind of stated figure.
const MOST_FIGURES: usize = 1000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Basis {
    pub evaluations: Vec<Evaluation>,
    /// Without one, the evaluations are only the powers that it states.
    pub has_result: bool,
    /// Every power, gain and frequency that the report prints, whether or not a result uses it.
    pub powers: Vec<Power>,
    pub gains: Vec<Claim>,
    pub frequencies: Vec<Claim>,
    /// The technologies that it names anywhere.
    pub technologies: Vec<Technology>,
}

/// One result with its inputs.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Evaluation {
    pub transmitter: Transmitter,
    pub result: Figure,
    pub outcome: Option<Outcome>,
    /// The highest of each form, so before any duty cycle and with any tolerance.
    pub powers: Vec<Power>,
    pub gain: Option<Figure>,
    /// The result rises with the gain.
    pub gain_counts: bool,
    /// Something else scales the result that a test report may have counted into its own figure.
    pub has_array_gain: bool,
    pub frequency: Option<Figure>,
    pub distance: Option<Figure>,
}

impl Evaluation {
    pub fn power(&self, form: Form) -> Option<&Power> {
        self.powers.iter().find(|power| power.form == form)
    }

    /// A factor a hair above 1, so that of equal figures the one nearest its limit is the highest.
    pub fn tie_break(&self) -> f64 {
        1.0 + 1e-9 * self.outcome.as_ref().map_or(0.0, |outcome| outcome.share().min(1e3))
    }
}

struct Reader<'a> {
    document: &'a Document,
    checks: &'a Checks,
}

impl Basis {
    /// Whether an exposure was calculated. Other exhibits only state powers and quote limits.
    pub fn has_result(checks: &Checks) -> bool {
        let scope = &checks.scope();
        let is_calculated = |limit_check: &LimitCheck| {
            limit_check.threshold.is_some()
                && (limit_check.printed_limit.is_some() || scope.fact(limit_check.result).role.is_exposure())
        };
        checks.limit_checks.iter().any(is_calculated)
            || scope.checks().any(|(id, _)| {
                matches!(scope.fact(id).role, Role::SafeDistance | Role::Density | Role::Exclusion)
            })
    }

    pub fn of(document: &Document, checks: &Checks) -> Self {
        let (reader, report) = (Reader { document, checks }, checks.report());
        let stated = |wanted: fn(Role) -> bool| {
            let is_stated = move |id: &FactId| {
                let fact = &report.facts[*id];
                wanted(fact.role) && !fact.has(Cue::Conditional) && report.group_of(*id).in_scope
            };
            (0..report.facts.len()).filter(is_stated).take(MOST_FIGURES)
        };
        let named = document.lines.iter().flat_map(|line| Radio::read(&line.text).technologies());
        let results = reader.results().into_iter().take(MOST_FIGURES);
        Self {
            evaluations: results.filter_map(|(id, limit_check)| reader.evaluation(id, limit_check)).collect(),
            has_result: Self::has_result(checks),
            powers: stated(|role| Form::of(role).is_some()).filter_map(|id| reader.power(id, 1.0)).collect(),
            gains: stated(|role| role == Role::Gain).filter_map(|id| reader.claim(id)).collect(),
            frequencies: stated(|role| role == Role::Frequency).filter_map(|id| reader.claim(id)).collect(),
            technologies: named.collect::<BTreeSet<_>>().into_iter().collect(),
        }
    }
}

impl<'a> Reader<'a> {
    fn role(&self, id: FactId) -> Role {
        self.checks.scope().fact(id).role
    }

    /// Every result that is set against a limit, and one from each other calculation.
    fn results(&self) -> Vec<(FactId, Option<&'a LimitCheck>)> {
        let report = self.checks.report();
        let limit_checks =
            self.checks.limit_checks.iter().filter(|limit_check| self.role(limit_check.result) != Role::Sum);
        let mut results: Vec<_> =
            limit_checks.map(|limit_check| (limit_check.result, Some(limit_check))).collect();
        let mut cases: BTreeSet<_> = results.iter().map(|(id, _)| report.facts[*id].case).collect();
        let in_scope = || (0..report.facts.len()).filter(|id| report.group_of(*id).in_scope);
        let has_source = |id: FactId| self.steps(id).iter().any(|step| Form::of(self.role(*step)).is_some());
        let others = in_scope().filter(|id| self.role(*id).is_result() && self.role(*id) != Role::Sum);
        let others = others.filter(|id| has_source(*id) || report.is_in_row(*id));
        results.extend(others.filter(|id| cases.insert(report.facts[*id].case)).map(|id| (id, None)));
        if results.is_empty() {
            let powers = in_scope().filter(|id| self.role(*id).is_power());
            results.extend(powers.filter(|id| cases.insert(report.facts[*id].case)).map(|id| (id, None)));
        }
        results
    }

    /// A value and all that it was computed from, the nearest first.
    fn steps(&self, result: FactId) -> Vec<FactId> {
        let (mut steps, mut next) = (vec![result], 0);
        while next < steps.len() && steps.len() < MOST_STEPS {
            for input in
                self.checks.scope().check(steps[next]).into_iter().flat_map(|check| check.derivation.inputs())
            {
                steps.extend((!steps.contains(&input)).then_some(input));
            }
            next += 1;
        }
        steps
    }

    fn evaluation(&self, result: FactId, limit_check: Option<&LimitCheck>) -> Option<Evaluation> {
        let (scope, report) = (&self.checks.scope(), self.checks.report());
        let steps = self.steps(result);
        // A limit that is written again in dBm is no power of the device.
        if self.role(result).is_power() && steps.iter().any(|id| self.role(*id) == Role::Limit) {
            return None;
        }
        let factors =
            || steps.iter().filter_map(|id| scope.check(*id)).flat_map(|check| &check.derivation.factors);
        let mut beside = scope.report.local(result, |fact| !fact.has(Cue::Conditional));
        // In prose, what follows a result is its limit or the next calculation.
        beside.retain(|id| *id < result || report.is_in_row(result));
        let find = |ids: &[FactId], role: Role| ids.iter().copied().find(|id| self.role(*id) == role);
        let declared = |role: Role| {
            let candidates = scope.candidates(result, role, |_| true);
            candidates.first().filter(|first| first.trust <= Trust::Inherited).map(|first| first.id)
        };

        // Of `2 dBi` and the `1.58` computed from it, other exhibits have the first.
        let gains = steps.iter().copied().filter(|id| self.role(*id) == Role::Gain);
        let gain = gains.max_by(|a, b| self.rank_gain(*a).total_cmp(&self.rank_gain(*b)));
        let gain = gain.or_else(|| Some(scope.candidates(result, Role::Gain, |_| true).first()?.id));
        let limit_steps =
            limit_check.and_then(|limit_check| limit_check.printed_limit).map(|id| self.steps(id));
        let distance = find(&steps, Role::Distance)
            .or_else(|| find(&limit_steps.unwrap_or_default(), Role::Distance))
            .or_else(|| Some(result).filter(|id| self.role(*id) == Role::SafeDistance))
            .or_else(|| {
                let assumed = factors().find(|factor| factor.role == Role::Distance)?;
                let is_assumed = |id: &FactId| {
                    (scope.fact(*id).value() - assumed.unit.to_base(assumed.value)).abs() < 1e-6
                };
                scope.report.with_role(Role::Distance).take(MOST_STEPS).find(is_assumed)
            })
            .or_else(|| declared(Role::Distance));

        let mut powers = self.highest_powers(&steps);
        let further = self.highest_powers(&beside).into_iter();
        powers.extend(
            further.filter(|other| powers.iter().all(|own| own.form != other.form)).collect::<Vec<_>>(),
        );
        if powers.is_empty() && limit_check.is_none() {
            return None;
        }
        let (transmitter, frequency) = self.transmitter(result, &steps);
        let sums =
            self.checks.limit_checks.iter().filter(|sum| self.role(sum.result) == Role::Sum).take(MOST_STEPS);
        let sums = sums.filter(|sum| self.steps(sum.result).contains(&result));
        let sum =
            sums.map(|sum| sum.corrected / sum.limit).filter(|share| share.is_finite()).reduce(f64::max);
        Some(Evaluation {
            transmitter,
            result: Figure::of_fact(&report.facts[result], self.document)?,
            outcome: limit_check.and_then(|limit_check| Outcome::of(limit_check, &report.facts[result], sum)),
            powers,
            gain: gain.and_then(|id| self.figure(id)),
            gain_counts: factors().any(|factor| factor.role == Role::Gain && factor.exponent > 0.0),
            has_array_gain: factors()
                .any(|factor| matches!(factor.role, Role::ArrayGain | Role::AntennaCount)),
            frequency: frequency.and_then(|id| self.figure(id)),
            distance: distance.and_then(|id| self.figure(id)),
        })
    }

    fn rank_gain(&self, id: FactId) -> f64 {
        let fact = self.checks.scope().fact(id);
        fact.value() + if fact.unit.is_decibel() { 1e6 } else { 0.0 }
    }

    fn transmitter(&self, result: FactId, steps: &[FactId]) -> (Transmitter, Option<FactId>) {
        let (scope, report) = (&self.checks.scope(), self.checks.report());
        // A conclusion that repeats a row's result is about that row's radio.
        let sources = || steps.iter().filter(|id| self.role(**id).is_power() || self.role(**id).is_result());
        let own =
            sources().map(|id| report.named_radio(*id).as_named()).fold(Radio::default(), Radio::within);
        let named = Transmitter::of(own.within(report.radio(result).as_named()));
        let is_frequency = |id: &FactId| self.role(*id) == Role::Frequency;
        let in_row =
            |id: &FactId| scope.report.local(*id, |fact| fact.role == Role::Frequency).first().copied();
        let stated = steps.iter().copied().find(is_frequency);
        let stated = stated.or_else(|| sources().filter(|id| report.is_in_row(**id)).find_map(in_row));
        let frequencies: Vec<_> = match stated {
            Some(id) => vec![id],
            None => {
                let candidates =
                    scope.candidates(result, Role::Frequency, |fact| named.may_use(fact.extent()));
                let count = if candidates.first().is_some_and(|first| first.trust <= Trust::Inherited) {
                    1
                } else {
                    8
                };
                candidates.iter().take(count).map(|candidate| candidate.id).collect()
            }
        };
        let bands = frequencies.iter().map(|id| scope.fact(*id).extent()).filter(|band| band.is_finite());
        (named.at(bands), frequencies.first().copied())
    }

    fn highest_powers(&self, ids: &[FactId]) -> Vec<Power> {
        let scope = &self.checks.scope();
        let tolerance = |power: FactId| {
            let derivations = ids.iter().filter_map(|id| scope.check(*id)).map(|check| &check.derivation);
            let using = derivations.filter(|derivation| derivation.inputs().any(|input| input == power));
            let factors = using.filter_map(|derivation| derivation.factor(Role::Tolerance));
            factors.map(|factor| factor.value.powf(factor.exponent.signum())).fold(1.0, f64::max)
        };
        let mut powers: Vec<Power> = Vec::new();
        for power in ids.iter().filter_map(|id| self.power(*id, tolerance(*id))) {
            match powers.iter_mut().find(|known| known.form == power.form) {
                Some(known) if known.claim.figure.meets(&power.claim.figure) => {
                    let detector =
                        if known.detector == Detector::Unstated { power.detector } else { known.detector };
                    // Of one power written twice, a test report has the figure in decibels.
                    if power.claim.figure.unit.is_decibel() && !known.claim.figure.unit.is_decibel() {
                        *known = power;
                    }
                    known.detector = detector;
                }
                Some(known) if power.claim.figure.value > known.claim.figure.value => *known = power,
                Some(_) => {}
                None => powers.push(power),
            }
        }
        powers
    }

    fn power(&self, id: FactId, tolerance: f64) -> Option<Power> {
        let (scope, fact) = (&self.checks.scope(), self.checks.scope().fact(id));
        let form = match (Form::of(fact.role)?, scope.includes(id)) {
            (Form::Conducted, includes) if includes.dipole => Form::Erp,
            (Form::Conducted, includes) if includes.gain => Form::Eirp,
            (form, _) => form,
        };
        let mut claim = self.claim(id)?;
        let figure = &mut claim.figure;
        if tolerance > 1.0 && (figure.rounded.high * tolerance).is_finite() {
            figure.value *= tolerance;
            figure.rounded = figure.rounded.map(|value| value * tolerance);
            figure.shown =
                format!("{} ({} and its tolerance)", figure.in_own_unit(figure.value), figure.shown);
        }
        let detector = match (fact.has(Cue::Peak), fact.has(Cue::Average)) {
            (_, true) => Detector::Average,
            (true, false) => Detector::Peak,
            (false, false) => Detector::Unstated,
        };
        Some(Power { claim, form, detector, channel: None })
    }

    fn claim(&self, id: FactId) -> Option<Claim> {
        let report = self.checks.report();
        let radio = report.named_radio(id);
        let radio = if report.is_in_row(id) { radio } else { radio.as_named() };
        Some(Claim::new(self.figure(id)?, Transmitter::of(radio)))
    }

    fn figure(&self, id: FactId) -> Option<Figure> {
        Figure::of_fact(self.checks.scope().fact(id), self.document)
    }
}
