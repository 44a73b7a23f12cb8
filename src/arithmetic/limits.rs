//! The limits that a report may use, given the rules that it cites.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::derivation::{Derivation, Factor, Kind, Trust};
use super::inputs::Reach;
use super::outcome::Fit;
use super::scope::{Scope, base_unit};
use super::variant::{Variant, Variants, Varied};
use crate::model::Topic;
use crate::model::{Citations, Cue, Fact, FactId, Role};
use crate::quantity::{Dimension, Interval, Unit, significant};
use crate::standards::Standard::*;
use crate::standards::{Authority, MOBILE_DISTANCE, Metric, Route, Threshold, Tier, physics, thresholds};

/// Distinct limits that a result may be divided by. Among more, one would fit by chance.
const MOST_DIVISORS: usize = 8;
/// Limits kept per value, besides those that it meets.
const LIKELIEST: usize = 24;

/// By metric, and the bits of the frequency and the distance.
type Known = HashMap<(Metric, u64, u64), Rc<[Threshold]>>;

/// The rules' limits, each worked out once.
#[derive(Default)]
pub struct LimitCache(RefCell<Known>);

impl LimitCache {
    fn thresholds(&self, metric: Metric, frequency: f64, distance: f64) -> Rc<[Threshold]> {
        let mut known = self.0.borrow_mut();
        let entry = known.entry((metric, frequency.to_bits(), distance.to_bits()));
        Rc::clone(entry.or_insert_with(|| with_equivalents(metric, frequency, distance).into()))
    }
}

/// What it takes for a value to mean this limit; `None` if it cannot.
fn variants(
    citations: &Citations,
    threshold: &Threshold,
    (fact, section): (&Fact, Option<Authority>),
    wants_occupational: bool,
) -> Option<Variants> {
    let authority = threshold.standard.authority();
    let labelled =
        [(Cue::Fcc, Authority::Fcc), (Cue::Ised, Authority::Ised), (Cue::Europe, Authority::Europe)];
    let mut named =
        labelled.iter().filter(|(cue, _)| fact.has(*cue)).map(|(_, authority)| *authority).peekable();
    let is_labelled = named.peek().is_some();
    let is_named = named.any(|named| named == authority);
    let is_admitted = citations.admits(threshold.standard)
        || threshold.route == Route::ExclusionValue
        || (is_named && !citations.authorities.contains(&authority));
    let is_occupational = threshold.tier == Tier::Occupational;
    // A lab's accreditation names the FCC in reports that have nothing to do with it.
    let rules_out_superseded = citations.cites(FccExemption)
        || !is_named
            && !citations.standards.is_empty()
            && citations.standards.iter().all(|cited| cited.authority() != authority);
    if !is_admitted
        || (threshold.standard == FccSuperseded && rules_out_superseded && !citations.cites(FccSuperseded))
        || (is_labelled && !is_named)
        || (is_occupational && fact.has(Cue::General) && !fact.has(Cue::Occupational))
    {
        return None;
    }
    // A route that the report does not cite needs more than one digit to be recognised by.
    let cites_another = citations.standards.iter().any(|cited| cited.authority() == authority)
        && !citations.cites(threshold.standard);
    let is_computed = matches!(threshold.route, Route::SarBased | Route::MpeBased | Route::SixtyOverF);
    if cites_another && is_computed && fact.role == Role::Limit && fact.number.value < 10.0 * fact.number.step
    {
        return None;
    }

    let uses_other_unit = match fact.unit {
        Unit::MilliwattPerCm2 => authority != Authority::Fcc,
        Unit::WattPerM2 | Unit::VoltPerMetre => authority == Authority::Fcc,
        _ => false,
    };
    if uses_other_unit && fact.unit == Unit::MilliwattPerCm2 && citations.authorities.is_empty() {
        return None;
    }
    // Out of its range, only the plain figure of a route is recognised.
    if threshold.outside.is_some()
        && (is_occupational && !wants_occupational
            || threshold.extremity && !fact.has(Cue::Extremity) && threshold.route != Route::ExclusionValue)
    {
        return None;
    }
    let is_old = matches!(threshold.standard, FccSuperseded | Rss102Issue4 | Icnirp2020);
    let is_cited = citations.cites(threshold.standard);
    let taken = [
        (threshold.outside.is_some(), Variant::OutsideRange),
        (is_occupational != wants_occupational, Variant::OtherTier),
        (threshold.extremity != fact.has(Cue::Extremity), Variant::OtherBodyPart),
        (!is_cited && is_old, Variant::UncitedEdition),
        (!is_cited && !is_old, Variant::UncitedRule),
        (section.is_some_and(|section| section != authority), Variant::OtherSection),
        (uses_other_unit, Variant::OtherAuthoritysUnit),
        (
            is_computed && !citations.routes.is_empty() && !citations.routes.contains(&threshold.route),
            Variant::UnnamedRoute,
        ),
        (!threshold.confirmed, Variant::UnconfirmedFigure),
        (
            threshold.variant || matches!(threshold.route, Route::OneMilliwatt | Route::HalfLevel),
            Variant::OtherReading,
        ),
    ];
    Some(taken.into_iter().fold(Variants::default(), |all, (applies, variant)| all.with_if(applies, variant)))
}

impl Scope<'_> {
    /// Every limit on a metric that the rules give for a value's frequency and distance.
    pub fn rule_limits(&self, target: FactId, metric: Metric) -> Vec<Derivation> {
        let fact = self.fact(target);
        let names_tier = |other: &&Fact| other.cues.any(&[Cue::Occupational, Cue::General]);
        let inputs =
            self.report.neighbours(target).map(|(_, other)| other).filter(|other| other.role.is_power());
        let wants_occupational =
            [fact].into_iter().chain(inputs).find(names_tier).is_some_and(|other| !other.has(Cue::General));
        let needs_distance = matches!(metric, Metric::Physical(Dimension::Power) | Metric::ExclusionValue);
        let mut distances = self
            .distances(target, if metric == Metric::ExclusionValue { Reach::Near } else { Reach::Either });
        distances.truncate(if needs_distance { 6 } else { 1 });
        let frequencies = self.frequencies(target);
        let section = self.report.citations.section(fact.span).map(|(authority, _)| authority);
        let mut options = Vec::new();
        for (frequency, distance) in frequencies
            .iter()
            .take(16)
            .flat_map(|frequency| distances.iter().map(move |distance| (frequency, distance)))
        {
            let at = |megahertz: f64| self.limits.thresholds(metric, megahertz, distance.value);
            let all = at(frequency.value);
            let is_exact = frequency.range.low == frequency.range.high;
            let edges = (!is_exact).then(|| [at(frequency.range.low), at(frequency.range.high)]);
            for (index, threshold) in all.iter().enumerate() {
                let Some(variants) =
                    variants(&self.report.citations, threshold, (fact, section), wants_occupational)
                else {
                    continue;
                };
                // The figure 7.5 speaks for itself. Any other threshold for limbs is one only where they are named.
                if threshold.extremity
                    && threshold.route != Route::ExclusionValue
                    && !fact.has(Cue::Extremity)
                    && !self.report.mentions(Topic::Limbs)
                {
                    continue;
                }
                // With the tier and the frequency both guessed, some threshold meets any power.
                if needs_distance
                    && frequency.trust == Trust::Guessed
                    && threshold.tier == Tier::Occupational
                    && !wants_occupational
                {
                    continue;
                }
                let at_edges = edges
                    .iter()
                    .flatten()
                    .filter(|edge| edge.len() == all.len())
                    .map(|edge| Interval::point(edge[index].value));
                let range = at_edges.fold(Interval::point(threshold.value), Interval::hull);
                // At 20 cm both of ISED's exemptions apply, and labs take that by e.i.r.p.
                let is_unusual = threshold.route == Route::IsedSar && distance.value >= MOBILE_DISTANCE;
                options.push((
                    variants.with_if(is_unusual, Variant::SarTableAt20Cm),
                    *threshold,
                    range,
                    frequency,
                    distance,
                ));
            }
        }
        // Writing out a derivation is the costly part, so only those that can matter get one.
        options.sort_by_cached_key(|(variants, _, _, frequency, distance)| {
            (*variants + frequency.variants + distance.variants).rank()
        });
        let (mut found, mut kept) = (Vec::new(), Vec::new());
        for (variants, threshold, range, frequency, distance) in options {
            let identity = (range, threshold.route, threshold.tier, threshold.outside.is_some());
            let may_matter =
                kept.len() < LIKELIEST || (fact.role == Role::Limit && Fit::of(fact, range) != Fit::Mismatch);
            if may_matter && !kept.contains(&identity) {
                kept.push(identity);
                found.push(derivation(metric, threshold, range, frequency, distance).with_all(variants));
            }
        }
        found
    }

    /// The limits that a value may be divided by or solved against: the printed ones, else the rule's.
    pub fn limit_factors(&self, target: FactId, metric: Metric) -> Vec<(Factor, Option<Threshold>)> {
        let dimension = if let Metric::Physical(dimension) = metric { dimension } else { Dimension::Ratio };
        let is_kind = |fact: &Fact| {
            fact.dimension() == dimension && fact.unit != Unit::Percent && fact.case == self.fact(target).case
        };
        let printed = self.candidate_factors(&self.candidates(target, Role::Limit, is_kind));
        let threshold_of = |factor: &Factor| self.check(factor.fact()?)?.derivation.threshold;
        let mut found: Vec<_> =
            printed.into_iter().map(|factor| (factor.clone(), threshold_of(&factor))).collect();
        if found.is_empty() || !self.report.is_in_row(target) {
            let mut limits = self.rule_limits(target, metric);
            limits.retain(|limit| limit.threshold.is_some_and(|threshold| threshold.outside.is_none()));
            limits.sort_by_key(Derivation::rank);
            let (is_printed, mut seen) = (!found.is_empty(), Vec::new());
            for limit in limits {
                if seen.len() < MOST_DIVISORS && !seen.contains(&limit.range()) {
                    seen.push(limit.range());
                    found.extend(limit.factors.into_iter().map(|factor| {
                        (
                            factor.with_all(limit.variants).with_if(is_printed, Variant::UnprintedLimit),
                            limit.threshold,
                        )
                    }));
                }
            }
        }
        found
    }
}

/// A field limit may also be given as the plane-wave equivalent of the power density limit.
fn with_equivalents(metric: Metric, frequency: f64, distance: f64) -> Vec<Threshold> {
    let mut found = thresholds(metric, frequency, distance);
    let Metric::Physical(field @ (Dimension::Electric | Dimension::Magnetic)) = metric else { return found };
    let densities = thresholds(Metric::Physical(Dimension::Density), frequency, distance).into_iter();
    found.extend(densities.map(|limit| Threshold {
        value: physics::plane_wave(field, limit.value),
        variant: true,
        ..limit
    }));
    found
}

fn derivation(
    metric: Metric,
    threshold: Threshold,
    range: Interval,
    frequency: &Factor,
    distance: &Factor,
) -> Derivation {
    let unit = if let Metric::Physical(dimension) = metric { base_unit(dimension) } else { Unit::One };
    let is_fixed = matches!(
        threshold.route,
        Route::ExclusionValue | Route::OneMilliwatt | Route::LowPower | Route::Sar | Route::Sum
    );
    let uses_distance = matches!(
        threshold.route,
        Route::ExclusionPower
            | Route::LowFrequencyExclusion
            | Route::SarBased
            | Route::MpeBased
            | Route::IsedSar
    );
    let mut text = threshold.formula.to_string();
    let mut parts = Vec::new();
    if !is_fixed || threshold.outside.is_some() {
        text += &format!(" at {} MHz", significant(frequency.value, 6));
        parts.push(frequency);
    }
    if uses_distance || threshold.outside.is_some() {
        text += &format!(" and {} mm", significant(distance.value * 10.0, 4));
        parts.push(distance);
    }
    let mut factor =
        Factor { range, ..Factor::formula(Role::Limit, unit, &text, &parts, |_| threshold.value) };
    // The choice of frequency and distance decides whether a route applies, even where its figure is fixed.
    factor.variants = frequency.variants + distance.variants;
    if !threshold.confirmed {
        factor.trust = factor.trust.max(Trust::Ambiguous);
    }
    Derivation {
        threshold: Some(threshold),
        clause: Some(threshold.clause),
        distance: uses_distance.then_some(distance.value),
        ..Derivation::of(Kind::Limit, factor)
    }
}
