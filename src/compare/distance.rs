//! The report's distance beside the one that the user is told to keep.

use super::{Fault, Filing, Ledger, Pair, Subject, highest, recompute};
use crate::compare::Dossier;
use crate::model::Doubt;
use crate::model::Figure;
use crate::model::Method;
use crate::quantity::{Dimension, Unit};
use crate::standards::kdb447498::DISTANCE_FLOOR;

pub fn compare(filing: &Filing, exhibit: &Dossier, ledger: &mut Ledger) {
    let claims = &exhibit.device.separations;
    let Some(least) = highest(claims, |claim| -claim.figure.base) else { return };
    let used: Vec<_> = filing
        .device
        .transmitters
        .iter()
        .filter_map(|own| Some((own, own.distance.as_ref().filter(|distance| !distance.printed.is_empty())?)))
        .collect();
    let Some(&(transmitter, own)) = highest(&used, |(own, distance)| distance.base * filing.tie_break(own))
    else {
        return ledger.gap(
            Subject::Distance,
            Some(exhibit),
            "the exposure report prints no distance".to_owned(),
        );
    };
    let mut pair = Pair::new(Subject::Distance, "distance", own, &least.figure, exhibit);
    if is_kept(own, &least.figure) {
        let is_closer = own.base < least.figure.base * 0.98;
        pair.remark = is_closer.then(|| "the report assumes less".to_owned());
    } else {
        let mut fault = Fault::of(least);
        let has_another = claims.iter().any(|claim| is_kept(own, &claim.figure));
        fault.doubt_if(has_another, Doubt::AnotherDistance);
        let is_evaluated = filing
            .all_transmitters
            .iter()
            .filter_map(|own| own.distance.as_ref())
            .any(|used| is_kept(used, &least.figure));
        fault.doubt_if(is_evaluated, Doubt::ShorterDistanceEvaluated);
        fault.expected = Some(own.unit.express(least.figure.base));
        let is_solved = own.location == transmitter.result.location;
        let lead = format!("at {}", least.figure.shown);
        fault.recomputed = recompute::with(filing, transmitter, &lead, |changed| {
            changed.distance = Some(least.figure.clone());
            changed
                .evaluations
                .iter_mut()
                .filter(|_| is_solved)
                .for_each(|own| own.method = Method::Level(Dimension::Density));
        });
        pair.fault = Some(fault);
    }
    ledger.pairs.push(pair);
}

/// Every rule treats a shorter distance as 5 mm, and inches are rounded from centimetres.
fn is_kept(used: &Figure, told: &Figure) -> bool {
    let is_imperial = |figure: &Figure| matches!(figure.unit, Unit::Inch | Unit::Foot);
    let slack = if is_imperial(told) || is_imperial(used) { 1.03 } else { 1.0 + 1e-9 };
    used.base <= told.base.max(DISTANCE_FLOOR) * slack
}
