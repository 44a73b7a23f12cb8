//! The report states no separation distance.

use super::{must_be_complete, warning};
use crate::audit::{Finding, Severity};
use crate::model::{Cue, FactId, Method, Role, Transmitter, written};
use crate::quantity::{Dimension, Unit, is_about};
use crate::rules::{Context, Rule};
use crate::standards::{Route, physics};

pub static RULE: Rule = Rule {
    id: "missing-distance",
    severity: Severity::Warning,
    summary: "The report states no separation distance",
    explanation: "\
A result means nothing without the distance that it holds for. The finding gives the distance that a power density implies.

A bare calculation, without a report number or a date of issue, gives no finding if its results fit the usual 20 cm
or 5 mm.",
    remedy: "Please state the separation distance that the results are for.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Tune-up power (mW) | Gain (dBi) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 0.0254 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Tune-up power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 25 | 0.0254 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let device = context.device;
    let is_given = |id: FactId| !context.fact(id).has(Cue::Conditional) || context.fact(id).bound.is_none();
    let has_distance =
        context.facts_with(Role::Distance).chain(context.facts_with(Role::SafeDistance)).any(is_given)
            || device
                .transmitters
                .iter()
                .filter_map(|own| own.distance.as_ref())
                .any(|own| !own.printed.is_empty())
            || !device.separations.is_empty();
    let Some(first) = device.transmitters.iter().find(|own| !has_distance && needs_distance(own)) else {
        return Vec::new();
    };
    let implied = common_distance(context);
    let is_unusual = implied
        .zip(first.distance.as_ref())
        .is_some_and(|(implied, assumed)| !is_about(implied, assumed.base));
    // A written equation may have the distance in it, without a unit.
    let may_be_stated = implied.is_none() && !context.report().equations.is_empty();
    if !is_unusual && (!must_be_complete(context) || may_be_stated) {
        return Vec::new();
    }
    vec![Finding {
        unit: first.result.unit.symbol().to_owned(),
        cause: implied.map(|distance| {
            format!("the power densities are those for {}", written(Unit::Centimetre, distance.round()))
        }),
        ..warning(
            &first.result,
            "the report does not state the separation distance that this result is for".to_owned(),
        )
    }]
}

fn needs_distance(transmitter: &Transmitter) -> bool {
    use Route::*;
    let depends = |method| {
        matches!(
            method,
            Method::Level(_)
                | Method::Exemption(ExclusionValue | ExclusionPower | SarBased | MpeBased | IsedSar)
        )
    };
    transmitter.measured.is_none() && transmitter.evaluations.iter().any(|own| depends(own.method))
}

/// In cm: the one distance that explains every power density.
fn common_distance(context: &Context) -> Option<f64> {
    let implied = |own: &Transmitter| {
        let power = own.power.as_ref()?;
        let eirp =
            power.form.to_eirp(power.claim.figure.base, own.gain.as_ref().map_or(1.0, |gain| gain.base));
        let eirp = eirp * own.duty * own.loss * own.array_gain * own.reflection;
        let distances = own.result.rounded.map(|density| physics::safe_distance(eirp, density));
        Some((physics::safe_distance(eirp, own.result.base), distances))
    };
    let densities =
        context.device.transmitters.iter().filter(|own| own.result.unit.dimension() == Dimension::Density);
    let all: Vec<_> = densities.filter_map(implied).collect();
    let whole = all.first()?.0.round();
    all.iter().all(|(own, range)| is_about(*own, whole) || range.contains(whole)).then_some(whole)
}

/// Whether a mismatch only shows that the distance which was assumed is not the report's.
pub(in crate::rules) fn explains(omission: &Finding, other: &Finding) -> bool {
    omission.cause.is_some() && other.rule == crate::rules::power_density::RULE.id
}
