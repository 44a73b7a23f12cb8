//! One transmitter's inputs: those behind its result, and else those beside it.

use super::chains;
use super::trace::{Trace, form_of};
use crate::arithmetic::{Reach, Scope, Trust, Variant};
use crate::document::Document;
use crate::lex::pattern::lowered;
use crate::lex::sentences::active_slots;
use crate::model::Topic;
use crate::model::{
    Cue, Declared, Detector, Doubt, Fact, FactId, Figure, Form, Power, Radio, RadioProfile, Role, Transmitter,
};
use crate::quantity::{Unit, is_about};

/// A heading with more words is a title, and no name of a radio.
const NAME_WORDS: usize = 5;

/// The time slots in a frame of GSM.
const SLOTS: f64 = 8.0;

pub struct Inputs<'a> {
    pub document: &'a Document,
    pub scope: Scope<'a>,
    pub result: FactId,
    pub trace: Trace,
    /// The printed limits that the result is set against.
    pub limits: Vec<FactId>,
    /// The report's figures outside its rows of results.
    pub offers: &'a [FactId],
}

impl Inputs<'_> {
    pub fn transmitter(&self) -> Option<Transmitter> {
        let (trace, fact) = (&self.trace, self.scope.fact(self.result));
        let (profile, frequency) = self.profile();
        let (_, duty) = trace.product(&[Role::Duty]);
        let (_, loss) = trace.product(&[Role::Loss]);
        let dishes = self
            .scope
            .candidates(self.result, Role::Diameter, |own| !own.has(Cue::Feed) && own.value() > 0.0);
        let diameter = dishes.first().and_then(|dish| self.figure(dish.id));
        let is_measured = trace.source.is_none()
            && (fact.role == Role::Field
                || matches!(fact.role, Role::Density | Role::Sar) && fact.has(Cue::Measured));
        let name = self.name(&profile);
        let transmitter = Transmitter {
            power: self.power(),
            is_single_chain: chains::is_single(&name)
                || profile.antenna.is_some() && !chains::share_result(self.scope.report, self.result),
            duty_of_slots: self.duty_of_slots(&name),

            powers: self.printed_powers(),
            gain: self.gain(),
            has_tolerance: self.has_tolerance(),
            gain_counts: trace.gain.is_some(),
            correlated_gain: self.correlated_gain(&name),
            array_gain: trace.product(&[Role::ArrayGain, Role::AntennaCount]).0,
            reflection: trace.product(&[Role::Reflection]).0,
            loss,
            duty,
            frequency: frequency.and_then(|id| self.figure(id)),
            distance: self.distance().filter(|_| diameter.is_none()),
            diameter,
            measured: self.corrected(self.result).filter(|_| is_measured),
            ..Transmitter::new(name, profile, self.figure(self.result)?)
        };
        Some(Transmitter { alternatives: self.alternatives(&transmitter), ..transmitter })
    }

    pub(super) fn figure(&self, id: FactId) -> Option<Figure> {
        Figure::of_fact(self.scope.fact(id), self.document)
    }

    fn corrected(&self, id: FactId) -> Option<Figure> {
        Some(self.figure(id)?.times(self.scope.corrected(id) / self.scope.fact(id).value()))
    }

    /// The result's steps that are powers or results, which say whose calculation it is.
    fn own_steps(&self) -> impl Iterator<Item = FactId> {
        let is_own =
            |id: &FactId| self.scope.fact(*id).role.is_power() || self.scope.fact(*id).role.is_result();
        self.trace.steps.iter().copied().filter(is_own)
    }

    fn name(&self, profile: &RadioProfile) -> String {
        let labels = self.own_steps().map(|id| &self.scope.report.case_of(id).label);
        let is_title = |label: &str| {
            !self.scope.report.is_in_row(self.result)
                && profile.is_known()
                && label.split_whitespace().count() > NAME_WORDS
        };
        let label =
            labels.into_iter().find(|label| label.contains(char::is_alphabetic) && !is_title(label)).cloned();
        label
            .or(Some(profile.describe()).filter(|name| !name.is_empty()))
            .unwrap_or_else(|| "the transmitter".to_owned())
    }

    fn of_limits(&self, role: Role) -> Option<FactId> {
        let checks = self.limits.iter().filter_map(|id| self.scope.check(*id));
        checks.flat_map(|check| check.derivation.inputs()).find(|id| self.scope.fact(*id).role == role)
    }

    fn profile(&self) -> (RadioProfile, Option<FactId>) {
        let report = self.scope.report;
        let own = self
            .own_steps()
            .map(|id| report.named_radio(id).as_named())
            .fold(Radio::default(), Radio::within);
        let named = RadioProfile::of(own.within(report.radio(self.result).as_named()));
        let in_row = |id: FactId| report.local(id, |fact| fact.role == Role::Frequency).first().copied();
        let stated = (self.trace.frequency.as_ref().and_then(|frequency| frequency.fact()))
            .or_else(|| self.own_steps().filter(|id| report.is_in_row(*id)).find_map(in_row))
            .or_else(|| {
                self.of_limits(Role::Frequency).filter(|id| named.may_use(report.fact(*id).extent()))
            });
        let frequencies: Vec<_> = match stated {
            Some(id) => vec![id],
            None => {
                let candidates =
                    self.scope.candidates(self.result, Role::Frequency, |fact| named.may_use(fact.extent()));
                let is_clear = candidates.first().is_some_and(|first| first.trust <= Trust::Inherited);
                candidates
                    .iter()
                    .take(if is_clear { 1 } else { usize::MAX })
                    .map(|candidate| candidate.id)
                    .collect()
            }
        };
        let bands = frequencies.iter().map(|id| report.fact(*id).extent()).filter(|band| band.is_finite());
        (named.at(bands), frequencies.first().copied())
    }

    fn power(&self) -> Option<Power> {
        let (scope, trace) = (&self.scope, &self.trace);
        let (id, form, milliwatts) = trace.source?;
        let (fact, own) = (scope.fact(id), scope.includes(id));
        // A measuring cable's loss and the duty cycle of a measurement are added to a reading.
        let mut milliwatts = milliwatts * trace.product(&[Role::Tolerance, Role::Loss, Role::Duty]).0;
        let is_like = |other: &FactId| {
            let (theirs, other) = (scope.includes(*other), scope.fact(*other));
            (theirs.gain, theirs.dipole, theirs.duty) == (own.gain, own.dipole, own.duty)
                && (other.has(Cue::Average), other.radio.antenna)
                    == (fact.has(Cue::Average), fact.radio.antenna)
                && (!other.has(Cue::Peak) || fact.has(Cue::Peak))
                && (!other.has(Cue::Total) || fact.has(Cue::Total))
        };
        let beside = scope
            .report
            .local(id, |other| other.role.is_power() && fact.role.is_power())
            .into_iter()
            .chain([id]);
        let is_own = |other: &FactId| {
            scope.report.is_tabulated(*other)
                || trace.steps.contains(other)
                || scope.report.tolerance_of(*other).is_some()
        };
        let maxima = beside.filter(is_like).filter(is_own).filter_map(|other| scope.tune_up_maximum(other));
        let omitted = trace
            .steps
            .iter()
            .filter_map(|step| scope.check(*step)?.derivation.omitted_tolerance)
            .map(|omitted| omitted.ratio);
        milliwatts = maxima
            .chain(omitted.map(|ratio| milliwatts * ratio))
            .filter(|_| fact.role.is_power())
            .fold(milliwatts, f64::max);
        let is_same_target =
            |other: &Fact| other.has(Cue::Target) && other.role == fact.role && other.printed == fact.printed;
        let is_target = scope.report.neighbours(id).any(|(_, other)| is_same_target(other));
        if is_target && !self.has_tolerance() && is_about(milliwatts, fact.value()) {
            milliwatts *= scope.tolerances(id, id).first().map_or(1.0, |tolerance| tolerance.value.max(1.0));
        }
        let form = if trace.has_gain_included && form == Form::Conducted { Form::Eirp } else { form };
        let unit = if fact.role.is_power() { fact.unit } else { Unit::Milliwatt };
        let figure = Figure {
            value: Figure::implied(milliwatts, unit).value,
            doubts: trace.doubts.clone(),
            ..self.figure(id)?
        };
        let claim = Declared::new(figure, RadioProfile::default());
        milliwatts.is_finite().then(|| Power { claim, form, detector: Detector::of(fact), channel: None })
    }

    /// The duty cycle of a mode such as `GPRS 850, 4 Tx slots`, or of as many slots as the device has at full power.
    fn duty_of_slots(&self, name: &str) -> Option<f64> {
        let lower = lowered(name);
        let is_named = |modes: &[&str]| modes.iter().any(|mode| lower.contains(mode));
        let stated = self.scope.report.statements.mentions.iter().find_map(|mention| match mention.topic {
            Topic::UplinkSlots(slots) if is_named(&["gprs"]) => Some(slots),
            _ => None,
        });
        let own = active_slots(&lower).filter(|_| is_named(&["gsm", "gprs", "edge"]));
        Some(f64::from(own.or(stated.filter(|_| self.scope.report.mentions(Topic::NoBackOff)))?) / SLOTS)
    }

    fn has_tolerance(&self) -> bool {
        let includes = |id: FactId| self.scope.fact(id).role.is_power() && self.scope.includes(id).tolerance;
        self.trace.product(&[Role::Tolerance]).0 > 1.0 || self.own_steps().any(includes)
    }

    /// Those behind the result, and for the other forms those beside it.
    fn printed_powers(&self) -> Vec<Power> {
        let report = self.scope.report;
        let mut beside = report.local(self.result, |fact| !fact.has(Cue::Conditional));
        // In prose, what follows a result is its limit or the next calculation.
        beside.retain(|id| *id < self.result || report.is_in_row(self.result));
        let tolerance = self.trace.product(&[Role::Tolerance]).0;
        let mut powers: Vec<Power> = Vec::new();
        for ids in [&self.trace.steps, &beside] {
            let settled = powers.len();
            for id in ids.iter().copied().filter(|id| Form::of(report.fact(*id).role).is_some()) {
                let is_source = self.trace.source.is_some_and(|(source, ..)| source == id)
                    && report.fact(id).role.is_power();
                let Some(figure) = self
                    .figure(id)
                    .map(|figure| figure.with_tolerance(if is_source { tolerance } else { 1.0 }))
                else {
                    continue;
                };
                let claim = Declared::new(figure, RadioProfile::default());
                let power = Power {
                    claim,
                    form: form_of(&self.scope, id),
                    detector: Detector::of(report.fact(id)),
                    channel: None,
                };
                match powers.iter().position(|known| known.form == power.form) {
                    None => powers.push(power),
                    Some(known) if known >= settled => powers[known].keep_higher(power),
                    Some(_) => {}
                }
            }
        }
        powers
    }

    fn gain(&self) -> Option<Figure> {
        let scope = &self.scope;
        if let Some(id) = self.trace.gain.as_ref().and_then(|gain| gain.fact()) {
            // Of `2 dBi` or `2 dBd` and the `1.58` computed from it, the first is the input.
            let check = scope.check(id).filter(|_| scope.fact(id).unit == Unit::One);
            let source = check.and_then(|check| match &check.derivation.factors[..] {
                [source] => source.fact(),
                [source, _] if check.derivation.variants.has(Variant::OverDipole) => source.fact(),
                _ => None,
            });
            return self.corrected(source.unwrap_or(id));
        }
        let Some(&first) = scope.candidates(self.result, Role::Gain, |_| true).first() else {
            // A module is evaluated with the highest gain that the report allows.
            let allowed = scope.report.neighbours(self.result).filter(|(_, fact)| fact.role == Role::MaxGain);
            let allowed = allowed.filter_map(|(id, fact)| {
                Some(self.figure(id)?.times((scope.corrected(id) / fact.value()).min(1.0)))
            });
            return allowed.min_by(|a, b| a.base.total_cmp(&b.base));
        };
        let source = self.trace.source.map(|(id, form, _)| (scope.fact(id), form));
        let may_be_radiated = source
            .is_some_and(|(power, form)| form == Form::Conducted && !power.has(Cue::Conducted))
            && first.trust > Trust::Stated;
        let gain = self.corrected(first.id)?.doubted_if(first.trust > Trust::Inherited, Doubt::RivalGains);
        Some(gain.doubted_if(may_be_radiated, Doubt::GainMayBeIncluded).doubted_if(
            source.is_some_and(|(power, _)| power.role == Role::TestField),
            Doubt::ConductedFromField,
        ))
    }

    fn distance(&self) -> Option<Figure> {
        let (scope, role) = (&self.scope, self.scope.fact(self.result).role);
        if role == Role::SafeDistance {
            return self.figure(self.result);
        }
        let used = self.trace.distance.as_ref();
        let reach = if role.is_power() {
            Reach::Either
        } else if matches!(role, Role::Exclusion | Role::Sar) {
            Reach::Near
        } else {
            Reach::Far
        };
        let implied = used.map(|used| used.unit.to_base(used.value)).or_else(|| {
            // A threshold that fits only an assumed distance does not overrule the one that stands beside it.
            let is_stated = || {
                !scope
                    .report
                    .local(self.result, |fact| fact.role == Role::Distance && fact.is_form_value)
                    .is_empty()
            };
            let checks =
                self.limits.iter().filter_map(|id| scope.check(*id)).filter(|check| check.is_verified());
            checks
                .filter(|check| check.derivation.trust() < Trust::Assumed || !is_stated())
                .find_map(|check| check.derivation.distance)
        });
        let is_implied =
            |id: &FactId| implied.is_none_or(|implied| (scope.fact(*id).value() - implied).abs() < 1e-3);
        let is_given = |id: &FactId| {
            implied.is_some()
                || !scope.fact(*id).has(Cue::Conditional)
                    && (scope.fact(*id).bound.is_none() || scope.report.is_tabulated(*id))
        };
        let printed =
            (used.and_then(|used| used.fact()).or_else(|| self.of_limits(Role::Distance))).or_else(|| {
                scope
                    .distances(self.result, reach)
                    .iter()
                    .filter_map(|factor| factor.fact())
                    .filter(is_implied)
                    .find(is_given)
            });
        printed.and_then(|id| self.figure(id)).or_else(|| {
            Some(Figure::implied(implied?, Unit::Centimetre).doubted_if(true, Doubt::AssumedDistance))
        })
    }
}
