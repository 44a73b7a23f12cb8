//! The inputs that a report may leave out, and what is assumed in their place.

use super::derivation::{Factor, Trust};
use super::scope::Scope;
use super::variant::{Variant, Varied, in_order};
use crate::model::{Cue, Edge, Fact, FactId, Radio, Role, Tie, is_customary_distance};

use crate::quantity::{Bound, Interval, Unit, significant};
use crate::standards::bands::{COMMON_BANDS, ISM_2400, Technology};
use crate::standards::{MOBILE_DISTANCE, kdb447498};

/// A band this narrow may stand for any of its channels without excusing a wrong value.
const NARROW_BAND: f64 = 1.15;

/// Wider than this, a range is all that a technology may use, and says nothing of one device.
const WIDEST_USUAL_BAND: f64 = 1.3;
/// Separations in cm that a passage may declare for the far field. A metre or more may be a test site's.
const FAR_SEPARATIONS: std::ops::Range<f64> = 10.0..100.0;
/// Printed duty cycles that are tried for one value.
const MOST_DUTIES: usize = 3;
/// Round figures in MHz that are also names of bands.
const NOMINAL_BANDS: [(f64, (f64, f64)); 6] = [
    (700.0, (699.0, 798.0)),
    (850.0, (824.0, 849.0)),
    (900.0, (880.0, 928.0)),
    (1800.0, (1710.0, 1785.0)),
    (1900.0, (1850.0, 1915.0)),
    (2400.0, (2402.0, 2480.0)),
];

/// Whether a calculation is about the body's surface or about the far field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Near,
    Far,
    Either,
}

fn is_near_band(band: Interval, frequency: f64) -> bool {
    Interval::between(band.low / NARROW_BAND, band.high * NARROW_BAND).contains(frequency)
}

/// The outermost channels of a band, which are what labs calculate with.
fn channels(band: Interval, radio: Radio) -> Interval {
    match band == ISM_2400 {
        true if radio.technology() == Some(Technology::WiFi) => Interval::between(2412.0, 2462.0),
        true => Interval::between(2402.0, 2480.0),
        false => band,
    }
}

/// A range's two edges and, if it is narrow, anywhere between.
fn across(whole: &Factor, edges: Interval, reach: Interval, edge: Option<Edge>) -> Vec<Factor> {
    let at = |value: f64, range| Factor { value, corrected: value, range, ..whole.clone() };
    let mut found =
        vec![at(edges.high, Interval::point(edges.high)), at(edges.low, Interval::point(edges.low))];
    if edge == Some(Edge::Lowest) {
        found.reverse();
    }
    found.extend((reach.high / reach.low <= NARROW_BAND).then(|| at(edges.low.midpoint(edges.high), reach)));
    in_order(found).collect()
}

fn assumed_band(band: Interval, radio: Radio, trust: Trust) -> Vec<Factor> {
    let edges = channels(band, radio);
    let top =
        if edges.high > edges.low { format!(" to {}", significant(edges.high, 5)) } else { String::new() };
    let sentence = format!("no frequency is printed; {}{top} MHz is assumed", significant(edges.low, 5));
    across(
        &Factor::assumed(Role::Frequency, Unit::Megahertz, edges.high, trust, &sentence)
            .with(Variant::AssumedInput),
        edges,
        band,
        radio.edge,
    )
}

impl Scope<'_> {
    pub fn frequencies(&self, target: FactId) -> Vec<Factor> {
        let radio = self.report.radio(target);
        let is_stated = !self
            .report
            .local(target, |fact| fact.role == Role::Frequency && fact.range_start.is_none())
            .is_empty();
        let named = radio.as_named();
        let bands = named.possible_bands();
        let in_band = |fact: &Fact| {
            fact.case == self.fact(target).case
                || bands.is_empty()
                || bands.iter().any(|band| band.meets(fact.extent()))
        };
        let candidates = self.candidates(target, Role::Frequency, in_band);
        if !is_stated && let Some(channel) = self.named_channel(target) {
            return vec![channel];
        }
        let mut found = Vec::new();
        for factor in self.candidate_factors(&candidates) {
            match factor.fact().map(|id| self.fact(id)).filter(|fact| fact.range_start.is_some()) {
                Some(range) => found.extend(across(&factor, range.extent(), range.extent(), radio.edge)),
                None => {
                    // `900 MHz` may be a band's name.
                    let named = NOMINAL_BANDS.iter().find(|(name, _)| *name == factor.value);
                    found.push(factor);
                    found.extend(named.into_iter().flat_map(|(_, (low, high))| {
                        assumed_band(Interval::between(*low, *high), radio, Trust::Assumed)
                    }));
                }
            }
        }
        let is_local =
            candidates.first().is_some_and(|first| self.fact(first.id).case == self.fact(target).case);
        // A frequency outside the band that the row names is a fault of its own, and the limit may be right for the band.
        let is_astray = named.cellular_band.is_some()
            && !found.iter().any(|own| bands.iter().any(|band| is_near_band(*band, own.value)));
        if is_local && is_astray {
            found
                .extend(bands.first().into_iter().flat_map(|band| assumed_band(*band, radio, Trust::Stated)));
        }
        if !is_local && !self.report.given.contains(&Role::Frequency) {
            let usual = bands
                .iter()
                .take(if named.cellular_band.is_some() { 2 } else { 3 })
                .filter(|band| band.high / band.low < WIDEST_USUAL_BAND);
            let is_covered = |band: &Interval| found.iter().any(|factor| band.contains(factor.value));
            let assumed: Vec<_> = usual
                .filter(|band| found.is_empty() || is_covered(band))
                .flat_map(|band| assumed_band(*band, radio, Trust::Assumed))
                .collect();
            found.extend(in_order(assumed));
        }
        if found.is_empty() {
            found.extend(in_order(
                COMMON_BANDS.into_iter().flat_map(|band| assumed_band(band, radio, Trust::Guessed)),
            ));
        }
        found
    }

    /// The frequency of the channel that this case names, or the case that it repeats.
    fn named_channel(&self, target: FactId) -> Option<Factor> {
        let radio = std::iter::once(target)
            .chain(self.twin(target))
            .map(|id| self.report.radio(id))
            .find(|radio| radio.channel_frequency().is_some())?;
        let (channel, frequency) = (radio.channel?, radio.channel_frequency()?);
        let sentence = format!("no frequency is printed; channel {channel} is {frequency} MHz");
        Some(Factor::assumed(Role::Frequency, Unit::Megahertz, frequency, Trust::Assumed, &sentence))
    }

    pub fn distances(&self, target: FactId, reach: Reach) -> Vec<Factor> {
        let in_row = self.report.is_in_row(target);
        let is_own =
            |fact: &Fact| fact.case == self.fact(target).case && (in_row || fact.tie == Tie::Operand);
        let suits = |fact: &Fact| match reach {
            Reach::Near => fact.value() <= kdb447498::NEAR_DISTANCE,
            Reach::Far => fact.unit != Unit::Millimetre || fact.value() >= MOBILE_DISTANCE,
            Reach::Either => true,
        };
        let candidates = self.candidates(target, Role::Distance, |fact| is_own(fact) || suits(fact));
        let mut found = self.candidate_factors(&candidates);
        let mut is_open = !candidates.first().is_some_and(|first| is_own(self.fact(first.id)));
        for factor in &mut found {
            // `≤ 50 mm` names the clause's range, and the value just inside it.
            if factor.fact().is_some_and(|id| {
                self.fact(id).bound == Some(Bound::AtMost)
                    || !(self.report.is_tabulated(id) || self.fact(id).tie == Tie::Operand)
            }) && factor.value == kdb447498::NEAR_DISTANCE
            {
                *factor = factor.map(|distance| distance - 1e-6);
                is_open = true;
            }
        }
        let customary =
            [(Reach::Far, kdb447498::DISTANCE_FLOOR, "5 mm"), (Reach::Near, MOBILE_DISTANCE, "20 cm")];
        // A passage that declares its own separation from the body leaves no room for the customary one.
        let declares_far = candidates.first().map(|first| self.fact(first.id)).is_some_and(|fact| {
            fact.case == self.fact(target).case
                && fact.has(Cue::Distance)
                && !fact.has(Cue::Conditional)
                && fact.bound.is_none()
                && is_customary_distance(fact.value())
                && FAR_SEPARATIONS.contains(&fact.value())
        });
        is_open &= !self.report.given.contains(&Role::Distance);
        let lack = if candidates.is_empty() { "no distance is printed" } else { "no printed distance fits" };
        for (_, distance, words) in
            customary.into_iter().filter(|(other, ..)| is_open && !declares_far && *other != reach)
        {
            let sentence = format!("{lack}; {words} is assumed");
            found.push(
                Factor::assumed(Role::Distance, Unit::Centimetre, distance, Trust::Assumed, &sentence)
                    .with(Variant::AssumedInput),
            );
        }
        found
    }

    pub fn gains(&self, target: FactId) -> Vec<Factor> {
        let candidates = self.candidates(target, Role::Gain, |_| true);
        // Of `2 dBi` and the `1.58` computed from it, the second is the one that goes on.
        let is_converted = |id: FactId| {
            candidates.iter().any(|other| {
                self.check(other.id).is_some_and(|check| check.derivation.inputs().any(|input| input == id))
            })
        };
        let mut found = self.candidate_factors(&candidates);
        let count = found.len();
        for factor in found.iter_mut().filter(|factor| factor.fact().is_some_and(is_converted)) {
            factor.variants = factor.variants.after(count.min(2));
        }
        found
    }

    /// Duty cycles as fractions, however they are printed. A station has one for its mode and one for its time on the air.
    pub fn duties(&self, target: FactId) -> Vec<Factor> {
        let duties = self.candidate_factors(&self.candidates(target, Role::Duty, |fact| fact.value() > 0.0));
        let as_fraction = |factor: Factor| if factor.value > 1.0 { factor.pow(-1.0) } else { factor };
        let duties: Vec<_> = duties.into_iter().take(MOST_DUTIES).map(as_fraction).collect();
        let is_time = |duty: &Factor| duty.fact().is_some_and(|id| self.fact(id).has(Cue::OnTime));
        let label = |duty: &Factor| duty.fact().map(|id| &self.report.series_of(id).label);
        let is_restated = |duty: &Factor, mode: &Factor| {
            label(duty) == label(mode) || duty.range.raised(duty.exponent).meets(mode.range)
        };
        let both =
            duties.iter().find(|duty| !is_time(duty)).filter(|mode| mode.exponent > 0.0).and_then(|mode| {
                let printed = duties.iter().find(|duty| is_time(duty)).cloned();
                let other = || {
                    duties
                        .iter()
                        .find(|duty| duty.exponent > 0.0 && !is_restated(duty, mode))
                        .cloned()
                        .map(|duty| duty.after(MOST_DUTIES))
                };
                let time = printed.or_else(|| self.time_on_air(target)).or_else(other)?;
                let text = format!("{} × {}", self.shown(mode), self.shown(&time));
                Some(Factor::formula(Role::Duty, Unit::One, &text, &[mode, &time], |parts| {
                    parts[0] * parts[1]
                }))
            });
        let alone = if duties.is_empty() { self.time_on_air(target) } else { None };
        let is_first = both.as_ref().is_some_and(|both| both.variants.rank() <= duties[0].variants.rank());
        let duties = duties.into_iter().map(|duty| duty.second_if(is_first));
        duties.chain(both).chain(alone).collect()
    }

    /// The share of the time in which a station transmits.
    pub fn time_on_air(&self, target: FactId) -> Option<Factor> {
        let first = |role| {
            self.candidate_factors(&self.candidates(target, role, |fact| fact.value() > 0.0))
                .into_iter()
                .next()
        };
        let (on, off) = (first(Role::OnTime)?, first(Role::OffTime)?);
        let text = format!("{0} / ({0} + {1})", self.shown(&on), self.shown(&off));
        let share = Factor::formula(Role::Duty, Unit::One, &text, &[&on, &off], |times| {
            times[0] / (times[0] + times[1])
        });
        Some(Factor { trust: share.trust.min(Trust::Inherited), ..share })
    }

    /// Cable losses as the factors that a power is multiplied by.
    pub fn losses(&self, target: FactId) -> Vec<Factor> {
        let losses = self.candidate_factors(&self.candidates(target, Role::Loss, |_| true));
        losses
            .into_iter()
            .take(2)
            .map(|factor| factor.pow(if factor.value >= 1.0 { -1.0 } else { 1.0 }))
            .collect()
    }

    /// The tolerances that may be added to a power or a field, as factors.
    pub fn tolerances(&self, target: FactId, source: FactId) -> Vec<Factor> {
        let own = self.report.tolerance_of(source).map(|id| self.factors(id));
        let is_followed = self.report.facts.get(source + 1).is_some_and(|next| next.role == Role::Tolerance);
        let beside = if self.fact(source).has(Cue::Target)
            || is_followed && self.fact(source).case != self.fact(target).case
        {
            source
        } else {
            target
        };
        let factors = own
            .unwrap_or_else(|| self.candidate_factors(&self.candidates(beside, Role::Tolerance, |_| true)));
        let as_factor = |factor: Factor| match factor.fact().map(|id| self.fact(id).unit) {
            Some(Unit::Percent) => factor.map(|share| 1.0 + share),
            _ => factor,
        };
        factors.into_iter().filter(|factor| factor.value != 0.0).take(2).map(as_factor).collect()
    }

    /// What several antennas add: a printed array gain, or their number.
    pub fn array_gains(&self, target: FactId) -> Vec<Factor> {
        let printed = self.candidates(target, Role::ArrayGain, |_| true);
        let candidates = if printed.is_empty() {
            self.candidates(target, Role::AntennaCount, |fact| fact.value() > 1.0)
        } else {
            printed
        };
        self.candidate_factors(&candidates[..candidates.len().min(1)])
    }
}
