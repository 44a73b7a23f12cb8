//! The link budget: what may be multiplied into a power on its way to the body.

use std::cell::OnceCell;

use super::power::is_power;
use crate::arithmetic::derivation::{Derivation, Factor, Includes, Kind, OmittedTolerance, Trust};
use crate::arithmetic::scope::{Candidate, Scope};
use crate::arithmetic::variant::Rank;
use crate::arithmetic::variant::{Variant, Varied, in_order};
use crate::model::{Cue, FactId, Role, Tie};
use crate::quantity::{Interval, Unit};
use crate::standards::bands::Technology;
use crate::standards::physics;

/// Derivations kept per value, the likeliest first.
const MOST_WAYS: usize = 160;
/// Powers of one calculation that a result may start from: the last steps of its link budget.
pub const MOST_STEPS: usize = 7;
/// A tune-up maximum this much above the power that is used is more than its rounding.
const TOLERANCE_NOTICED: f64 = 1.03;

/// A factor that a link budget may have.
struct Step {
    /// What it is to apply the factor where nothing asks for it, and to leave it out where something does.
    unasked: Variant,
    left_out: Variant,
    included: fn(&mut Includes) -> &mut bool,
}

const TOLERANCE: Step = Step {
    unasked: Variant::ToleranceAdded,
    left_out: Variant::ToleranceIncluded,
    included: |power| &mut power.tolerance,
};
const DUTY: Step =
    Step { unasked: Variant::DutyApplied, left_out: Variant::DutyLeftOut, included: |power| &mut power.duty };
const LOSS: Step =
    Step { unasked: Variant::LossApplied, left_out: Variant::LossLeftOut, included: |power| &mut power.loss };
const ARRAY: Step = Step {
    unasked: Variant::ArrayGainAdded,
    left_out: Variant::ArrayGainIncluded,
    included: |power| &mut power.array,
};

pub fn dipole() -> Factor {
    Factor::constant("1.64", physics::DIPOLE)
}

pub fn prune(ways: &mut Vec<Derivation>) {
    prune_by(ways, Derivation::rank);
}

pub fn prune_by<T>(ways: &mut Vec<T>, rank: impl FnMut(&T) -> Rank) {
    if ways.len() > MOST_WAYS {
        ways.sort_by_cached_key(rank);
        ways.truncate(MOST_WAYS);
    }
}

/// Each way with and without each factor. `expected` says which of the two is the likelier.
fn optionally(ways: Vec<Derivation>, factors: &[Factor], expected: bool, step: Step) -> Vec<Derivation> {
    if factors.is_empty() {
        return ways;
    }
    let mut all = Vec::with_capacity(ways.len() * (factors.len() + 1));
    for mut way in ways {
        let is_open = !*(step.included)(&mut way.includes);
        for factor in factors.iter().filter(|_| is_open) {
            let mut with = way.times(factor.clone()).with_if(!expected, step.unasked);
            *(step.included)(&mut with.includes) = true;
            all.push(with);
        }
        all.push(way.with_if(is_open && expected, step.left_out));
    }
    all
}

/// The factors that a value may have, whichever power it starts from. They are looked for when first needed.
pub struct Budget<'a> {
    pub scope: &'a Scope<'a>,
    pub target: FactId,
    factors: OnceCell<[Vec<Factor>; 3]>,
}

impl<'a> Budget<'a> {
    pub fn new(scope: &'a Scope<'a>, target: FactId) -> Self {
        Self { scope, target, factors: OnceCell::new() }
    }
}

/// A power with any of the tolerance, duty cycle, cable loss and array gain that it still lacks.
pub fn adjusted(budget: &Budget, source: FactId, start: Vec<Derivation>) -> Vec<Derivation> {
    let Budget { scope, target, .. } = *budget;
    let find = || [scope.duties(target), scope.losses(target), scope.array_gains(target)];
    let [mut duties, mut losses, arrays] = budget.factors.get_or_init(find).clone();
    let (fact, from) = (scope.fact(target), scope.fact(source));
    let lies_between = |factors: &[Factor]| {
        let mut ids = factors.iter().filter_map(Factor::fact);
        ids.any(|id| {
            scope.fact(id).case == fact.case && (!fact.role.is_power() || (source..target).contains(&id))
        })
    };
    let gains_label = |cues: &[Cue]| fact.cues.any(cues) && !from.cues.any(cues);
    let mut tolerances = scope.tolerances(target, source);
    if fact.role.is_power() && fact.has(Cue::Minimum) && !fact.has(Cue::Maximum) {
        tolerances.iter_mut().for_each(|tolerance| *tolerance = tolerance.pow(-1.0));
    }
    let is_target = scope.report.tolerance_of(source).is_some() || from.has(Cue::Target);
    let adds_tolerance = is_target
        || (lies_between(&tolerances)
            && tolerances.iter().filter_map(Factor::fact).all(|id| scope.fact(id).tie == Tie::Free));
    let ways = optionally(
        start,
        &tolerances,
        adds_tolerance || gains_label(&[Cue::TuneUp, Cue::Tolerance]),
        TOLERANCE,
    );

    if fact.role == Role::Power && from.has(Cue::Average) && lies_between(&duties) {
        // An average that was measured over bursts is raised to the power within them.
        duties.extend(duties.clone().iter().map(|duty| duty.pow(-1.0).after(1)));
    }
    let is_averaged = gains_label(&[Cue::Average, Cue::Duty]);
    let expects_duty = lies_between(&duties) || is_averaged && !duties.is_empty();
    if is_averaged && duties.is_empty() && scope.report.radio(target).is(Technology::Cellular) {
        duties = gsm_duties();
    }
    let ways = optionally(ways, &duties, expects_duty, DUTY);

    if fact.role == Role::Power {
        // The loss of a measuring cable is added to the reading.
        let is_reading = from.has(Cue::Measured);
        let both = |loss: Factor| [loss.pow(-1.0).second_if(!is_reading), loss.second_if(is_reading)];
        losses = losses.into_iter().flat_map(both).collect();
    }
    let ways = optionally(ways, &losses, lies_between(&losses), LOSS);

    optionally(ways, &arrays, lies_between(&arrays), ARRAY)
}

/// GSM sends in some of eight time slots, which reports seldom print as a duty cycle. Idle frames make it 8.3.
fn gsm_duties() -> Vec<Factor> {
    let of_slots = |slots: f64| Factor {
        range: Interval::between(slots / 8.31, slots / 7.94),
        ..Factor::assumed(
            Role::Duty,
            Unit::One,
            slots / 8.0,
            Trust::Assumed,
            &format!("no duty cycle is printed; {slots} of 8 time slots is assumed"),
        )
    };
    [1.0, 2.0, 3.0, 4.0].map(of_slots).to_vec()
}

pub fn start(scope: &Scope, source: Candidate) -> Vec<Derivation> {
    let includes = scope.includes(source.id);
    scope
        .candidate_factors(&[source])
        .into_iter()
        .map(|factor| Derivation { includes, ..Derivation::of(Kind::Restatement, factor) })
        .collect()
}

/// Turns a power into EIRP with each gain. A gain under 0 dBi may be left out, on the safe side.
pub fn with_gain(way: &Derivation, gains: &[Factor]) -> Vec<Derivation> {
    let radiate = |mut way: Derivation| {
        (way.includes.gain, way.includes.dipole) = (true, false);
        way
    };
    if way.includes.gain {
        return vec![if way.includes.dipole { radiate(way.times(dipole())) } else { way.clone() }];
    }
    let mut all: Vec<_> = gains.iter().map(|gain| radiate(way.times(gain.clone()))).collect();
    let unity = |trust, sentence| {
        radiate(way.times(Factor::assumed(Role::Gain, Unit::One, 1.0, trust, sentence)))
            .with(Variant::UnityGain)
    };
    match gains.first() {
        None => all.push(unity(Trust::Guessed, "no antenna gain was found; 0 dBi is assumed")),
        Some(gain) if gain.value < 1.0 => {
            all.push(unity(Trust::Stated, "a gain under 0 dBi is taken as 0 dBi"))
        }
        Some(_) => {}
    }
    all
}

/// The powers that a result may start from: those of its case, the last first, or else inherited ones.
fn sources(scope: &Scope, target: FactId) -> Vec<Candidate> {
    let mut local = scope.report.local(target, is_power);
    // Once the chains are added up, a result for the radio is not from one of them.
    let total = local
        .iter()
        .copied()
        .find(|id| *id < target && scope.fact(*id).has(Cue::Total) && scope.outcomes[*id].is_verified());
    if let Some(total) =
        total.filter(|_| scope.fact(target).radio.antenna.is_none() && !scope.report.is_in_row(target))
    {
        local.retain(|id| *id >= total || scope.fact(*id).radio.antenna.is_none());
    }
    if local.is_empty() {
        let inherited = [Role::Eirp, Role::Power, Role::Erp]
            .into_iter()
            .flat_map(|role| scope.candidates(target, role, is_power));
        let mut all: Vec<_> = inherited.collect();
        let trust = if all.len() > 1 { Trust::Ambiguous } else { Trust::Inherited };
        all.sort_by_key(|candidate| candidate.variants.rank());
        return all.into_iter().take(10).map(|candidate| Candidate { trust, ..candidate }).collect();
    }
    // In prose, powers that do not follow from one another may belong to different calculations.
    let is_loose = |id: &&FactId| scope.check(**id).is_none() && scope.fact(**id).tie == Tie::Free;
    let is_clear = scope.report.is_in_row(target)
        || scope.fact(local[0]).tie == Tie::Operand
        || local.iter().filter(is_loose).count() <= 1;
    let trust = if is_clear { Trust::Stated } else { Trust::Ambiguous };
    in_order(local.into_iter().take(MOST_STEPS).map(|id| Candidate::new(id, trust))).collect()
}

/// The power that goes into a result, before any antenna gain.
pub fn powers(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let (sources, budget) = (sources(scope, target), &Budget::new(scope, target));
    let mut ways = Vec::new();
    for source in &sources {
        let adjusted = adjusted(budget, source.id, start(scope, *source));
        ways.extend(adjusted.into_iter().map(|way| mark_missing_tolerance(scope, target, source.id, way)));
    }
    ways.extend(super::elsewhere::chain_sums(budget).into_iter().map(|way| way.with(Variant::SumOfChains)));
    if sources.iter().all(|source| source.trust > Trust::Stated) {
        ways.extend(super::site::from_test_field(budget));
    }
    prune(&mut ways);
    ways
}

/// The EIRP that goes into a far-field result.
pub fn radiated(scope: &Scope, target: FactId) -> Vec<Derivation> {
    let mut gains = scope.gains(target);
    let is_other_rows = |id: FactId| {
        scope.report.group_of(target).facts.contains(&id)
            && !scope.report.radio(id).fits(scope.report.radio(target))
    };
    if gains.first().and_then(Factor::fact).is_some_and(is_other_rows) {
        let sentence = "the row has no antenna gain, so its power is taken as EIRP";
        gains.push(
            Factor::assumed(Role::Gain, Unit::One, 1.0, Trust::Assumed, sentence).with(Variant::PowerAsEirp),
        );
    }
    let mut ways: Vec<_> = powers(scope, target).iter().flat_map(|way| with_gain(way, &gains)).collect();
    prune(&mut ways);
    ways
}

/// Marks a way that passes over the tune-up maximum that its own case declares.
fn mark_missing_tolerance(scope: &Scope, target: FactId, source: FactId, way: Derivation) -> Derivation {
    if way.includes.tolerance || scope.fact(source).case != scope.fact(target).case {
        return way;
    }
    let root = origin(scope, source);
    let same_kind = |id: &FactId| {
        scope.includes(*id).gain == scope.includes(root).gain
            && scope.fact(*id).has(Cue::Average) == scope.fact(root).has(Cue::Average)
    };
    let declared = scope
        .report
        .local(target, |fact| fact.role.is_power())
        .into_iter()
        .rev()
        .filter(same_kind)
        .find_map(|id| Some((id, scope.tune_up_maximum(id)?)));
    let with_column = || {
        let column = *scope
            .report
            .local(target, |fact| fact.role == Role::Tolerance)
            .first()
            .filter(|_| scope.report.is_in_row(target))?;
        let others = scope.report.local(target, |fact| fact.role.is_power() && !fact.has(Cue::Measured));
        // Beside a maximum, the tolerance may only say how that was arrived at.
        others
            .iter()
            .all(|id| !scope.fact(*id).has(Cue::Maximum))
            .then(|| (column, scope.fact(root).value() * scope.fact(column).value()))
    };
    match declared.or_else(with_column).map(|(maximum, value)| (maximum, value / scope.fact(root).value())) {
        Some((maximum, ratio)) if ratio > TOLERANCE_NOTICED => {
            Derivation { omitted_tolerance: Some(OmittedTolerance { maximum, ratio }), ..way }
                .with(Variant::ToleranceLeftOut)
        }
        _ => way,
    }
}

/// The input power that a derived one goes back to.
fn origin(scope: &Scope, mut power: FactId) -> FactId {
    let earlier = |id: FactId| {
        scope
            .check(id)?
            .derivation
            .factors
            .first()?
            .fact()
            .filter(|source| *source < id && scope.fact(*source).role.is_power())
    };
    while let Some(source) =
        earlier(power).filter(|source| scope.fact(*source).case == scope.fact(power).case)
    {
        power = source;
    }
    power
}
