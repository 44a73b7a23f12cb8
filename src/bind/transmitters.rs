//! Finds the calculations of a report, and makes one transmitter of each.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::alternatives;
use super::inputs::Inputs;
use super::trace::{Trace, form_of};
use crate::arithmetic::Reach;
use crate::arithmetic::{Checks, Kind, LimitCheck, Scope};
use crate::document::Document;
use crate::model::Form;
use crate::model::{Cue, Doubt, Evaluation, FactId, Method, Role, Transmitter};
use crate::quantity::Dimension;
use crate::standards::physics;
use crate::standards::{Authority, Route, Tier};

/// The transmitters, and which of them each result belongs to.
pub fn of(document: &Document, checks: &Checks) -> (Vec<Transmitter>, HashMap<FactId, usize>) {
    let (scope, offers) = (checks.scope(), alternatives::offers(checks.report()));
    let (mut transmitters, mut owners, mut known) =
        (Vec::<Transmitter>::new(), HashMap::new(), HashMap::new());
    for (result, model) in results(checks) {
        let against: Vec<_> =
            checks.limit_checks_beside(model).iter().filter(|own| own.result == model).collect();
        let trace = trace_of(&scope, result);
        let limits = against.iter().filter_map(|own| own.printed_limit).filter(|_| model == result).collect();
        let steps = trace.steps.clone();
        let Some(mut transmitter) =
            (Inputs { document, scope, result, trace, limits, offers: &offers }).transmitter()
        else {
            continue;
        };
        let evaluations = against.iter().map(|own| Some(*own)).chain(against.is_empty().then_some(None));
        transmitter.evaluations = evaluations.flat_map(|own| evaluations_of(&scope, model, own)).collect();
        // The same inputs under another route or authority are the same transmitter.
        let index = *known.entry(identity(&transmitter)).or_insert(transmitters.len());
        match transmitters.get_mut(index) {
            Some(same) => same.evaluations.extend(
                transmitter
                    .evaluations
                    .into_iter()
                    .filter(|new| !same.evaluations.contains(new))
                    .collect::<Vec<_>>(),
            ),
            None => transmitters.push(transmitter),
        }
        let own_steps = steps.into_iter().filter(|id| *id == result || scope.fact(*id).role.is_result());
        for id in own_steps {
            owners.entry(id).or_insert(index);
        }
    }
    (transmitters, owners)
}

/// What two calculations of one transmitter have in common, to three digits.
fn identity(transmitter: &Transmitter) -> String {
    let power = transmitter.power.as_ref().map(|power| &power.claim.figure);
    let figures =
        [power, transmitter.gain.as_ref(), transmitter.distance.as_ref(), transmitter.measured.as_ref()];
    let figures = figures.map(|figure| figure.map(|figure| format!("{:.2e}", figure.base)));
    let Transmitter { name, profile, duty, loss, array_gain, .. } = transmitter;
    let measured = transmitter.measured.as_ref().map(|measured| measured.unit.dimension());
    format!("{name:?}{:?}{figures:?}{measured:?}{:.2e}", profile.bands, duty * loss * array_gain)
}

/// A result without a derivation starts from the last power before it.
fn trace_of(scope: &Scope, result: FactId) -> Trace {
    let mut trace = Trace::of(scope, result);
    let is_computed = !matches!(scope.fact(result).role, Role::Field | Role::Sar)
        || scope.check(result).is_some_and(|check| check.derivation.kind == Kind::Equation);
    if trace.source.is_none()
        && is_computed
        && let Some(power) = scope.report.local(result, |fact| fact.role.is_power()).first()
    {
        trace.visit(scope, *power);
    }
    // An equation whose numbers have no labels still has the EIRP and the distance in it.
    let equation =
        scope.check(result).filter(|check| check.derivation.kind == Kind::Equation && trace.source.is_none());
    if let Some(check) = equation.filter(|_| scope.fact(result).role == Role::Density)
        && let Some(distance) = scope.distances(result, Reach::Far).into_iter().next()
    {
        let eirp = check.derivation.value() / physics::power_density(1.0, distance.value);
        (trace.source, trace.distance) = (Some((result, Form::Eirp, eirp)), Some(distance));
    }
    trace
}

/// Each fact that a transmitter is bound from, with the result that shows how it is evaluated: itself, or one of another row.
fn results(checks: &Checks) -> BTreeMap<FactId, FactId> {
    let (scope, report) = (checks.scope(), checks.report());
    let in_scope = || report.checked_groups().flat_map(|group| report.groups[group].facts.clone());
    let has_power = |id: FactId| trace_of(&scope, id).source.is_some();
    let is_limited = |id: FactId| {
        checks.limit_checks_beside(id).iter().any(|own| own.result == id && own.threshold.is_some())
    };
    let is_result = |id: &FactId| match report.fact(*id).role {
        Role::Density | Role::Exclusion | Role::SafeDistance | Role::MaxGain => has_power(*id),
        Role::Field => has_power(*id) || is_limited(*id),
        Role::Sar => scope.check(*id).map_or(report.fact(*id).has(Cue::Measured), |_| has_power(*id)),
        Role::Ratio | Role::Margin => {
            scope.check(*id).is_some_and(|check| check.derivation.factor(Role::Distance).is_some())
        }
        // A limit that is written again in dBm is no power of the device.
        role => {
            role.is_power()
                && is_limited(*id)
                && scope.check(*id).is_none_or(|check| check.derivation.factor(Role::Limit).is_none())
        }
    };
    let mut found: BTreeMap<_, _> = in_scope().filter(is_result).map(|id| (id, id)).collect();
    // A safe distance or a highest gain beside a result at the distance of use adds nothing to it.
    let is_aside = |id: FactId| matches!(report.fact(id).role, Role::SafeDistance | Role::MaxGain);
    let direct: HashSet<_> =
        found.keys().filter(|id| !is_aside(**id)).map(|id| report.fact(*id).case).collect();
    found.retain(|id, _| !is_aside(*id) || !direct.contains(&report.fact(*id).case));

    let mut cases: HashSet<_> = found.keys().map(|id| report.fact(*id).case).collect();
    let models: HashMap<_, _> =
        found.keys().filter(|id| report.is_in_row(**id)).map(|id| (report.case_of(*id).group, *id)).collect();
    let is_alone = found.is_empty();
    let has_role = |id: FactId, role: Role| report.neighbours(id).any(|(_, fact)| fact.role == role);
    for id in in_scope().collect::<Vec<_>>().into_iter().rev() {
        let (fact, model) = (report.fact(id), models.get(&report.case_of(id).group).copied());
        // A row that lacks its result is evaluated as the others are, and one that lacks its power cannot be.
        let lacks_result = fact.role.is_power() && model.is_some() && report.case_of(id).has_broken_cell;
        let lacks_power = matches!(fact.role, Role::Density | Role::Exclusion)
            && (is_alone || fact.has(Cue::Measured) || has_role(id, Role::Gain) && report.is_in_row(id));
        if (lacks_result || lacks_power) && cases.insert(fact.case) {
            found.insert(id, model.filter(|_| lacks_result).unwrap_or(id));
        }
    }
    if found.is_empty() && report.statements.mentions_exposure {
        let powers = in_scope()
            .filter(|id| report.fact(*id).role.is_power() && !report.fact(*id).has(Cue::Conditional))
            .collect::<Vec<_>>();
        found.extend(
            powers.into_iter().rev().filter(|id| cases.insert(report.fact(*id).case)).map(|id| (id, id)),
        );
    }
    found
}

/// One for each authority that the result is presented to.
fn evaluations_of(scope: &Scope, result: FactId, against: Option<&LimitCheck>) -> Vec<Evaluation> {
    let (report, fact) = (scope.report, scope.fact(result));
    let limit = against.and_then(|own| own.printed_limit);
    // A safe distance or a ratio has its limit in its derivation.
    let threshold =
        against.and_then(|own| own.threshold).or_else(|| scope.check(result)?.derivation.threshold);
    let claimed = threshold.filter(|_| limit.is_some() || against.is_none());
    let method = match fact.role {
        Role::Field => Method::Level(fact.dimension()),
        Role::SafeDistance => Method::SafeDistance,
        Role::Sar if fact.has(Cue::Measured) => Method::Exemption(Route::Sar),
        Role::Exclusion | Role::Sar => Method::Exemption(Route::ExclusionValue),
        role if role.is_power() => {
            claimed.map_or(Method::Unstated, |threshold| Method::Exemption(threshold.route))
        }
        _ => Method::Level(Dimension::Density),
    };
    let limit_doubt = limit
        .and_then(|id| scope.check(id))
        .filter(|check| !check.is_verified() && fact.role.is_power())
        .and_then(|check| Doubt::gravest(&check.doubts));
    let cues = limit.map_or(fact.cues, |id| fact.cues.with(scope.fact(id).cues));
    let evaluation = Evaluation {
        authority: None,
        method,
        standard: claimed.map(|threshold| threshold.standard),
        compared_form: fact.role.is_power().then(|| form_of(scope, result)),
        is_for_limbs: claimed.map_or(cues.has(Cue::Extremity), |threshold| threshold.extremity),
        is_for_workers: claimed.map_or(cues.has(Cue::Occupational) && !cues.has(Cue::General), |threshold| {
            threshold.tier == Tier::Occupational
        }),
        is_for_local_exposure: claimed.is_some_and(|threshold| threshold.is_for_local_exposure()),
        is_marked_as_failing: report.case_of(result).verdict.as_ref().is_some_and(|verdict| !verdict.passes),
        names_further_evaluation: report
            .case_of(result)
            .verdict
            .as_ref()
            .is_some_and(|verdict| verdict.names_evaluation),
        doubts: limit_doubt
            .into_iter()
            .chain((against.is_none() && fact.role.is_power()).then_some(Doubt::NoCalculation))
            .collect(),
    };
    let labels = [(Cue::Fcc, Authority::Fcc), (Cue::Ised, Authority::Ised), (Cue::Europe, Authority::Europe)];
    let mut authorities: Vec<_> =
        labels.into_iter().filter(|(cue, _)| cues.has(*cue)).map(|(_, authority)| Some(authority)).collect();
    if authorities.is_empty() {
        let by_limit = claimed
            .map(|threshold| threshold.standard.authority())
            .or((fact.role == Role::Exclusion).then_some(Authority::Fcc));
        let by_heading = report.citations.heading_authority(fact.span);
        authorities.extend([by_limit, by_heading].into_iter().flatten().map(Some));
        authorities.dedup();
    }
    authorities.extend(authorities.is_empty().then_some(None));
    authorities.into_iter().map(|authority| Evaluation { authority, ..evaluation.clone() }).collect()
}
