//! Powers: conversions, tune-up maxima, EIRP and ERP, chain sums, and power from a field strength.

use super::budget::{self, dipole};
use super::{Need, Ways, same_as};
use crate::engine::cause;
use crate::engine::derivation::{Derivation, Factor, Includes, Kind, Trust};
use crate::engine::outcome::Fit;
use crate::engine::scope::{Candidate, Scope};
use crate::extract::{Cue, Fact, FactId, Role, Tie};
use crate::quantity::{Dimension, Unit};
use crate::standards::physics;

fn is_power(fact: &Fact) -> bool {
    fact.role.is_power() && fact.dimension() == Dimension::Power
}

pub fn power(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    if scope.report.tolerance_of(target).is_some()
        || fact.range_start.is_some()
        || fact.dimension() != Dimension::Power
    {
        return Ways::input();
    }
    let earlier: Vec<_> =
        scope.local(target, is_power).into_iter().filter(|id| *id < target).take(7).collect();
    // An EIRP in milliwatts follows from the one in decibels, not from what that was made of.
    let is_twin = |id: &FactId| {
        let other = scope.fact(*id);
        fact.role != Role::Power
            && (other.role, other.cues) == (fact.role, fact.cues)
            && other.unit.is_decibel()
            && !fact.unit.is_decibel()
    };
    let earlier = if earlier.first().is_some_and(is_twin)
        && scope.report.is_tabulated(target)
        && scope.duties(target).is_empty()
        && scope.tolerances(target, earlier[0]).iter().filter_map(Factor::fact).all(|id| id < earlier[0])
    {
        earlier[..1].to_vec()
    } else {
        earlier
    };
    let gains = scope.gains(target);
    let (mut ways, mut need) = (Vec::new(), Need::None);
    for (&source, penalty) in earlier.iter().zip((0..).step_by(2)) {
        // In prose, a value of the same kind in between has already taken what follows from the source.
        let is_taken = |id: &FactId| {
            *id > source
                && (scope.fact(*id).role, scope.fact(*id).unit) == (fact.role, fact.unit)
                && !scope.fact(*id).has(Cue::Target)
        };
        let is_superseded = !scope.report.is_in_row(target)
            && (earlier.iter().any(is_taken)
                || (scope.fact(source).role != fact.role
                    && source + 2 < target
                    && fact.role == Role::Power
                    && fact.unit.is_decibel()));
        let own_need = if is_superseded && fact.tie != Tie::Operand {
            Need::None
        } else {
            need_from(scope, source, target, &gains)
        };
        let start = budget::start(
            scope,
            Candidate {
                id: source,
                trust: Trust::Stated,
                penalty: penalty + if own_need == Need::None { 12 } else { 0 },
            },
        );
        ways.extend(
            budget::adjusted(scope, target, source, start)
                .iter()
                .flat_map(|way| to_kind(scope, way, target, &gains)),
        );
        need = need.max(own_need);
    }
    // Nobody declares a power to five digits.
    if !earlier.is_empty() && !fact.unit.is_decibel() && fact.number.value / fact.number.step > 1e5 {
        need = need.max(Need::Weak);
    }
    if fact.has(Cue::Higher) {
        let is_compared = |id: &&FactId| scope.fact(**id).role != Role::Eirp || fact.has(Cue::Eirp);
        let highest = earlier.iter().filter(is_compared).map(|id| scope.corrected(*id)).fold(0.0, f64::max);
        let alone =
            |id: &FactId| budget::start(scope, Candidate { id: *id, trust: Trust::Stated, penalty: 0 });
        ways.extend(earlier.iter().filter(is_compared).flat_map(alone));
        ways.iter_mut()
            .filter(|way| (way.corrected() / highest - 1.0).abs() > 0.01)
            .for_each(|way| way.penalty += 14);
    }
    if let Some(twin) = earlier.first().filter(|id| {
        scope.fact(**id).cues == fact.cues
            && scope.fact(**id).unit != fact.unit
            && scope.fact(**id).role == fact.role
            && fact.is_form_value
    }) {
        ways.retain(|way| way.includes.gain == scope.includes(*twin).gain);
    }
    // Once the maximum is worked out, nothing goes back to the target.
    if earlier.first().is_some_and(|last| {
        scope.check(*last).is_some_and(|check| check.derivation.factor(Role::Tolerance).is_some())
    }) && !fact.cues.any(&[Cue::Target, Cue::Measured])
    {
        ways.retain(|way| {
            way.includes.tolerance || way.inputs().all(|id| scope.report.tolerance_of(id).is_none())
        });
    }
    // The maximum is not the measured power merely because the two could be equal.
    let has_tolerance = ways.iter().any(|way| way.includes.tolerance && way.trust() == Trust::Stated);
    if (fact.has(Cue::TuneUp) || fact.has(Cue::Tolerance) && fact.has(Cue::Maximum))
        && has_tolerance
        && need == Need::Strong
    {
        ways.retain(|way| way.includes.tolerance);
    }
    let sums = chain_sums(scope, target);
    if fact.has(Cue::Total)
        && !sums.is_empty()
        && !earlier.first().is_some_and(|id| scope.fact(*id).has(Cue::Total))
    {
        need = need.max(if scope.report.is_in_row(target) { Need::Strong } else { Need::Weak });
        ways.iter_mut().for_each(|way| way.penalty += 8);
    }
    ways.extend(
        sums.iter()
            .flat_map(|way| to_kind(scope, way, target, &gains))
            .map(|way| way.less_likely(if fact.has(Cue::Total) { 0 } else { 20 })),
    );
    let from_field = from_test_field(scope, target);
    let is_last = |field: &FactId| *field < target && earlier.first().is_none_or(|power| power < field);
    let is_first_after_field = scope.local(target, |other| other.role == Role::TestField).iter().any(is_last);
    if is_first_after_field && !fact.has(Cue::TuneUp) && fact.tie != Tie::Operand {
        need = need.max(if scope.report.is_in_row(target) || fact.equation.is_some() {
            Need::Strong
        } else {
            Need::Weak
        });
    }
    ways.extend(
        from_field
            .iter()
            .flat_map(|way| to_kind(scope, way, target, &gains))
            .map(|way| way.less_likely(if earlier.is_empty() || is_first_after_field { 0 } else { 10 })),
    );
    if earlier.is_empty() || (need == Need::None && fact.has(Cue::Maximum) && !scope.report.is_in_row(target))
    {
        ways.extend(from_other_cases(scope, target, &gains));
    }
    // A table of antennas has the radiated power of each, from the one power that is declared above it.
    if earlier.is_empty()
        && fact.role != Role::Power
        && scope.report.is_in_row(target)
        && gains.first().is_some_and(|gain| gain.trust == Trust::Stated)
    {
        for source in scope.declared(target, Role::Power).into_iter().take(2) {
            let start = budget::start(scope, Candidate { id: source, trust: Trust::Inherited, penalty: 4 });
            let adjusted = budget::adjusted(scope, target, source, start);
            ways.extend(adjusted.iter().flat_map(|way| to_kind(scope, way, target, &gains)));
        }
    }
    for way in ways.iter_mut().filter(|way| way.kind == Kind::Restatement) {
        if way.inputs().next().is_some_and(|source| scope.fact(source).unit != fact.unit) {
            way.kind = Kind::Conversion;
        }
    }
    // Of `19.5 dBm (89.1 mW)`, the first is the misprint if only the second follows from what stands before.
    if let Some(linear) = scope
        .report
        .facts
        .get(target + 1)
        .filter(|next| next.tie == Tie::SameAs(target) && cause::digits(next) >= 2.0)
        && Fit::of(linear, fact.number.rounded().map(|value| fact.unit.to_base(value))) == Fit::Mismatch
        && ways.iter().any(|way| way.penalty < 8 && Fit::of(linear, way.range()) == Fit::Exact)
    {
        ways.retain(|way| Fit::of(linear, way.range()) == Fit::Exact);
        need = Need::Strong;
    }
    budget::prune(&mut ways);
    Ways::new(ways, need, "no antenna gain was found for it")
}

/// Takes a power to the kind that the target's label names.
fn to_kind(scope: &Scope, way: &Derivation, target: FactId, gains: &[Factor]) -> Vec<Derivation> {
    let fact = scope.fact(target);
    let to_erp = |way: &Derivation| Derivation {
        includes: Includes { dipole: true, ..way.includes },
        ..way.times(dipole().pow(-1.0))
    };
    let radiated = || budget::with_gain(way, gains).into_iter();
    let has_radiated = |after: FactId| {
        scope
            .report
            .neighbours(target)
            .any(|(id, other)| id > after && matches!(other.role, Role::Eirp | Role::Erp))
    };
    match fact.role {
        Role::Eirp => radiated().collect(),
        Role::Erp if way.includes.dipole => vec![way.clone()],
        Role::Erp => radiated().map(|way| to_erp(&way)).collect(),
        _ if way.includes.gain => {
            let conducted = |gain: &Factor| Derivation {
                includes: Includes { gain: false, ..way.includes },
                ..way.times(gain.pow(-1.0))
            };
            let is_conducted = fact.has(Cue::Conducted);
            let mut all: Vec<_> = gains
                .iter()
                .filter(|_| !way.includes.dipole)
                .map(|gain| conducted(gain).less_likely(if is_conducted { -2 } else { 6 }))
                .collect();
            all.extend((!way.includes.dipole).then(|| to_erp(way).less_likely(14)));
            all.push(way.clone());
            all
        }
        _ if !fact.cues.any(&[Cue::Eirp, Cue::Erp])
            && (fact.has(Cue::Conducted) && !fact.has(Cue::Total) && has_radiated(0)
                || has_radiated(target)) =>
        {
            vec![way.clone()]
        }
        // Many labs head an EIRP column simply `Power`.
        _ => {
            let stated = radiated().filter(|way| {
                way.trust() < Trust::Guessed && way.factor(Role::Gain).is_some_and(|gain| gain.value != 1.0)
            });
            let unlabelled = if fact.has(Cue::Eirp) || fact.has(Cue::Erp) { 1 } else { 8 };
            stated
                .flat_map(|way| [to_erp(&way).less_likely(unlabelled + 6), way.less_likely(unlabelled)])
                .chain([way.clone()])
                .collect()
        }
    }
}

/// Whether a power has to follow from an earlier one: what their labels differ in is printed too.
fn need_from(scope: &Scope, source: FactId, target: FactId, gains: &[Factor]) -> Need {
    let (from, fact, has) = (scope.fact(source), scope.fact(target), scope.includes(source));
    let in_row = scope.report.is_in_row(target);
    let is_local = |factors: &[Factor]| factors.first().is_some_and(|first| first.trust == Trust::Stated);
    let is_target = scope.report.tolerance_of(source).is_some() || from.range_start.is_some();
    let free_tolerance = scope.local(target, |other| other.role == Role::Tolerance && other.tie == Tie::Free);
    let tolerance_between = free_tolerance.iter().any(|id| (source..target).contains(id));
    let gains_label = |cue| fact.has(cue) && !from.has(cue);
    let steps = [
        (fact.role != Role::Power && !has.gain, !gains.is_empty()),
        (gains_label(Cue::TuneUp) && !has.tolerance, is_target || !free_tolerance.is_empty()),
        (gains_label(Cue::Average) && !has.duty, is_local(&scope.duties(target))),
        (
            gains_label(Cue::Total)
                || gains_label(Cue::Measured)
                || gains_label(Cue::Peak) && from.has(Cue::Average)
                || gains_label(Cue::Target)
                || gains_label(Cue::Minimum),
            false,
        ),
        (fact.role == Role::Power && fact.has(Cue::Conducted) && from.role != Role::Power, is_local(gains)),
        (fact.radio.antenna.is_some() && fact.radio.antenna != from.radio.antenna, false),
    ];
    if steps.iter().any(|(is_needed, is_printed)| *is_needed && !is_printed) {
        return Need::None;
    }
    let is_step = steps.iter().any(|(is_needed, _)| *is_needed)
        || (fact.role != from.role && fact.role != Role::Power && from.role != Role::Power);
    let is_raised = (is_target || tolerance_between)
        && (fact.cues.any(&[Cue::TuneUp, Cue::Tolerance])
            || scope.report.is_tabulated(target)
                && fact.has(Cue::Maximum)
                && (in_row || from.has(Cue::TuneUp) || from.has(Cue::Target))
                && !fact.has(Cue::Measured));
    let is_converted = from.unit != fact.unit
        && (from.unit.is_decibel() || fact.cues == from.cues)
        && !(is_target && fact.unit.is_decibel());
    // A form may list an EIRP that was measured, so only a gain on the same form makes it a step.
    let is_form_step = fact.is_form_value
        && from.is_form_value
        && if is_converted && !is_step {
            fact.cues == from.cues
        } else {
            !steps[0].0 || gains.first().is_some_and(|gain| gain.trust <= Trust::Inherited)
        };
    match () {
        _ if fact.tie == Tie::Operand => {
            if from.tie == Tie::Operand || fact.number.whole {
                Need::None
            } else {
                Need::Weak
            }
        }
        _ if !(is_step || is_raised || is_converted) => Need::None,
        // An EIRP beside a conducted power may have been measured, unless the gain stands there too.
        _ if steps[0].0 && !is_local(gains) && fact.has(Cue::Measured) => Need::None,
        _ if in_row
            || (is_raised && is_target && fact.has(Cue::Maximum) && source + 2 == target)
            || is_form_step
            || fact.equation.is_some()
            || (fact.cues == from.cues && source + 1 == target) =>
        {
            Need::Strong
        }
        _ if fact.number.whole && !is_raised => Need::None,
        // A conversion is one only under the same label.
        _ if !is_step && !is_raised && from.role != fact.role => Need::None,
        _ => Need::Weak,
    }
}

/// The sum of the powers of several antennas or chains, from columns side by side or rows above.
pub fn chain_sums(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let fact = scope.fact(target);
    let earlier: Vec<_> = scope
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
    let chains: Vec<_> = earlier.iter().rev().filter(is_alike).take(8).copied().collect();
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
        scope,
        target,
        chains[0],
        vec![Derivation { includes: scope.includes(chains[0]), ..Derivation::of(Kind::Physics, sum) }],
    )
}

/// EIRP from a field strength on a test site: (E·d)²/30.
pub fn from_test_field(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let fields = scope.candidates(target, Role::TestField, |_| true);
    if fields.is_empty() {
        return Vec::new();
    }
    let mut distances = scope.candidate_factors(&scope.candidates(target, Role::TestDistance, |_| true));
    distances.truncate(2);
    if distances.first().is_none_or(|first| first.trust > Trust::Stated) {
        let sentence = "no measuring distance is printed; 3 m is assumed";
        distances.push(
            Factor::assumed(Role::TestDistance, Unit::Centimetre, 300.0, Trust::Assumed, sentence)
                .less_likely(4),
        );
    }
    let (exact, range) = physics::FIELD_TO_POWER;
    let thirty = Factor::constant("30", (0.1 / exact, range.map(|value| 0.1 / value))).pow(-1.0);
    let is_low_band = scope.frequencies(target).iter().any(|frequency| frequency.value < 1000.0);
    let mut ways = Vec::new();
    for field in fields.iter().take(4) {
        let mut own = Vec::new();
        for (factor, distance) in scope
            .candidate_factors(&[*field])
            .iter()
            .flat_map(|factor| distances.iter().map(move |distance| (factor, distance)))
        {
            let mut way = Derivation::new(
                Kind::Physics,
                Unit::Watt,
                vec![factor.pow(2.0), distance.in_unit(Unit::Metre).pow(2.0), thirty.clone()],
            );
            way.includes.gain = true;
            own.extend(is_low_band.then(|| {
                way.times(Factor::exact("2.95 (4.7 dB ground reflection)", physics::SITE_BOUNCE).pow(-1.0))
                    .less_likely(10)
            }));
            own.push(way);
        }
        ways.extend(budget::adjusted(scope, target, field.id, own));
    }
    ways
}

/// A power that opens its case may repeat or convert one from an earlier table or passage.
fn from_other_cases(scope: &Scope, target: FactId, gains: &[Factor]) -> Vec<Derivation> {
    let (report, fact) = (&scope.report, scope.fact(target));
    let (group, radio) = (report.group_of(target).facts.start, report.radio(target));
    let earlier = [Role::Power, Role::Eirp, Role::Erp].into_iter().flat_map(|role| scope.before(group, role));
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
    for (source, penalty) in sources.into_iter().take(24).zip(20..) {
        let is_same = scope.fact(source).printed == fact.printed && scope.fact(source).unit == fact.unit;
        let start = budget::start(
            scope,
            Candidate {
                id: source,
                trust: Trust::Ambiguous,
                penalty: if is_same { penalty - 20 } else { penalty },
            },
        );
        // Among so many, only a value with enough digits can be told from a coincidence.
        let is_distinctive = fact.number.value.abs() / fact.number.step >= 100.0
            || (fact.role != Role::Power && fact.unit.is_decibel() && !fact.number.whole);
        let is_target = report.tolerance_of(source).is_some() || scope.fact(source).has(Cue::Target);
        if is_target && (penalty < 28 || is_distinctive) {
            ways.extend(
                budget::adjusted(scope, target, source, start.clone())
                    .into_iter()
                    .filter(|way| way.includes.tolerance),
            );
        }
        if report.tolerance_of(source).is_some() {
            continue;
        }
        if is_distinctive && penalty < 24 && !is_same_heading(source) {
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

/// A measured field again: in V/m, or with its production tolerance.
pub fn test_field(scope: &Scope, target: FactId) -> Ways {
    let fact = scope.fact(target);
    let earlier =
        scope.local(target, |other| other.role == Role::TestField).into_iter().find(|id| *id < target);
    let Some(source) = earlier else { return Ways::input() };
    let mut ways = same_as(scope, source, target);
    let tolerances = scope.tolerances(target, source);
    let raised: Vec<_> = ways
        .iter()
        .flat_map(|way| tolerances.iter().map(|tolerance| way.times(tolerance.pow(0.5)).less_likely(-1)))
        .collect();
    let duties = scope.duties(target);
    let averaged: Vec<_> = ways
        .iter()
        .flat_map(|way| {
            duties
                .iter()
                .flat_map(|duty| [0.5, 1.0].map(|exponent| way.times(duty.pow(exponent)).less_likely(4)))
        })
        .collect();
    let need = match () {
        _ if scope.fact(source).unit != fact.unit => Need::Strong,
        _ if !raised.is_empty() && fact.cues.any(&[Cue::Maximum, Cue::TuneUp, Cue::Tolerance]) => Need::Weak,
        _ => Need::None,
    };
    ways.extend(raised.into_iter().chain(averaged));
    Ways::new(ways, need, "")
}
