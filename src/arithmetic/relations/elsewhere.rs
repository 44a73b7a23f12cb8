//! Powers that come from beyond their own chain of steps: other antennas, or other cases.

use super::budget::Budget;
use super::budget::{self};
use super::power::{is_power, to_kind};
use crate::arithmetic::derivation::{Derivation, Factor, Kind, Trust};
use crate::arithmetic::outcome::Fit;
use crate::arithmetic::scope::Candidate;
use crate::arithmetic::variant::{Variant, Varied};
use crate::model::{Cue, FactId, Role};
use crate::quantity::Unit;

/// Of the earlier powers for the same radio, how many may be repeated, raised by a tolerance, or converted.
/// Each step gives more values that could fit by chance.
const REPEATED: usize = 24;
const RAISED: usize = 8;
const CONVERTED: usize = 4;

/// The sum of the powers of several antennas or chains, from columns side by side or rows above.
pub fn chain_sums(budget: &Budget) -> Vec<Derivation> {
    let Budget { scope, target, .. } = *budget;
    let fact = scope.fact(target);
    let earlier: Vec<_> = scope
        .report
        .local(target, is_power)
        .into_iter()
        .filter(|id| *id < target && !scope.fact(*id).has(Cue::Total))
        .collect();
    let is_chain = |id: &&FactId| scope.fact(**id).radio.antenna.is_some() || fact.has(Cue::Total);
    let Some(model) = earlier.iter().find(is_chain).map(|id| scope.fact(*id)) else { return Vec::new() };
    let is_alike = |id: &&FactId| {
        scope.fact(**id).unit == model.unit
            && scope.fact(**id).role == model.role
            && scope.fact(**id).cues == model.cues
    };
    let chains: Vec<_> = earlier.iter().rev().filter(is_alike).copied().collect();
    if chains.len() < 2 {
        return Vec::new();
    }
    let parts: Vec<_> = chains.iter().filter_map(|id| scope.factors(*id).pop()).collect();
    let text = format!("({})", parts.iter().map(|part| scope.shown(part)).collect::<Vec<_>>().join(" + "));
    let sum =
        Factor::formula(Role::Power, Unit::Milliwatt, &text, &parts.iter().collect::<Vec<_>>(), |powers| {
            powers.iter().sum()
        });
    budget::adjusted(
        budget,
        chains[0],
        vec![Derivation { includes: scope.includes(chains[0]), ..Derivation::of(Kind::Physics, sum) }],
    )
}

/// A power that opens its case may repeat or convert one from an earlier table or passage.
pub(super) fn from_other_cases(budget: &Budget, gains: &[Factor]) -> Vec<Derivation> {
    let Budget { scope, target, .. } = *budget;
    let (report, fact) = (scope.report, scope.fact(target));
    let (group, radio) = (report.group_of(target).facts.start, report.radio(target));
    let earlier =
        [Role::Power, Role::Eirp, Role::Erp].into_iter().flat_map(|role| scope.report.before(group, role));
    let mut sources: Vec<_> =
        earlier.filter(|id| is_power(scope.fact(*id)) && report.radio(*id).fits(radio)).collect();
    sources.sort_by_key(|id| (u8::MAX - report.radio(*id).likeness(radio), usize::MAX - id));
    // Tables with the same headings are about different modes, not steps of one calculation.
    let is_same_heading = |source: FactId| {
        report
            .neighbours(source)
            .any(|(_, other)| report.series[other.series].label == report.series[fact.series].label)
    };
    let mut ways = Vec::new();
    for (place, source) in sources.into_iter().take(REPEATED).enumerate() {
        let is_same = scope.fact(source).printed == fact.printed && scope.fact(source).unit == fact.unit;
        let start = budget::start(
            scope,
            Candidate::new(source, Trust::Ambiguous)
                .after(place)
                .with_if(!is_same, Variant::PowerOfOtherTable),
        );
        // Among so many, only a value with enough digits can be told from a coincidence.
        let is_distinctive = fact.number.value.abs() / fact.number.step >= 100.0
            || (fact.role != Role::Power && fact.unit.is_decibel() && !fact.number.whole);
        let has_tolerance = report.facts.get(source + 1).is_some_and(|next| next.role == Role::Tolerance);
        let is_target = has_tolerance || scope.fact(source).has(Cue::Target);
        if is_target && (place < RAISED || is_distinctive) {
            ways.extend(
                budget::adjusted(budget, source, start.clone())
                    .into_iter()
                    .filter(|way| way.includes.tolerance),
            );
        }
        if report.tolerance_of(source).is_some() {
            continue;
        }
        if fact.has(Cue::Average)
            && !scope.fact(source).has(Cue::Average)
            && is_distinctive
            && place < CONVERTED
        {
            let averaged =
                budget::adjusted(budget, source, start.clone()).into_iter().filter(|way| way.includes.duty);
            ways.extend(averaged.flat_map(|way| to_kind(scope, &way, target, &gains[..gains.len().min(2)])));
        }
        if is_distinctive && place < CONVERTED && !is_same_heading(source) && !fact.has(Cue::Target) {
            ways.extend(
                start.iter().flat_map(|way| to_kind(scope, way, target, &gains[..gains.len().min(2)])),
            );
        } else if is_distinctive || scope.fact(source).printed == fact.printed {
            ways.extend(start);
        }
    }
    ways.retain(|way| Fit::of(fact, way.range()) == Fit::Exact && way.trust() < Trust::Guessed);
    ways
}
