//! The report's distance beside the one that the user is told to keep.

use super::{Fault, Filing, Ledger, Pair, Subject, highest};
use crate::audit::Effect;
use crate::quantity::Unit;
use crate::standards::kdb447498::DISTANCE_FLOOR;
use crate::submission::Dossier;
use crate::submission::figure::Figure;

pub fn compare(filing: &Filing, exhibit: &Dossier, ledger: &mut Ledger) {
    let claims = &exhibit.claims.distances;
    let Some(least) = highest(claims, |claim| -claim.figure.value) else { return };
    let used: Vec<_> =
        filing.basis.evaluations.iter().filter_map(|own| Some((own, own.distance.as_ref()?))).collect();
    let Some(&(evaluation, own)) = highest(&used, |(own, distance)| distance.value * own.tie_break()) else {
        return ledger.gap(
            Subject::Distance,
            Some(exhibit),
            "the exposure report prints no distance".to_owned(),
        );
    };
    let mut pair = Pair::new(Subject::Distance, "distance", own, &least.figure, exhibit);
    if is_kept(own, &least.figure) {
        let is_closer = own.value < least.figure.value * 0.98;
        pair.remark = is_closer.then(|| "the report assumes less".to_owned());
    } else {
        let mut fault = Fault::of(least);
        let has_another = claims.iter().any(|claim| is_kept(own, &claim.figure));
        fault.doubt_if(
            has_another,
            "the exhibit also gives a distance that bears the report out, perhaps for another use",
        );
        let is_evaluated = filing
            .all_evaluations
            .iter()
            .filter_map(|own| own.distance.as_ref())
            .any(|used| is_kept(used, &least.figure));
        fault.doubt_if(
            is_evaluated,
            "a calculation at the shorter distance exists too, perhaps for another use",
        );
        fault.expected = Some(own.unit.express(least.figure.value));
        let frequency = evaluation.transmitter.bands.first().map(|band| band.high);
        let lead = format!("at {}", least.figure.shown);
        let outcome = evaluation.outcome.as_ref();
        fault.recomputed = outcome
            .and_then(|outcome| outcome.with_distance(own.value, least.figure.value, frequency, &lead));
        if outcome.is_none() && own.location == evaluation.result.location {
            let sentence =
                format!("the limit is met only from {} on, so {lead} it no longer passes", own.shown);
            fault.recomputed =
                Some(crate::submission::recompute::Recomputed { effect: Effect::ChangesVerdict, sentence });
        }
        pair.fault = Some(fault);
    }
    ledger.pairs.push(pair);
}

/// Every rule treats a shorter distance as 5 mm, and inches are rounded from centimetres.
fn is_kept(used: &Figure, told: &Figure) -> bool {
    let is_imperial = |figure: &Figure| matches!(figure.unit, Unit::Inch | Unit::Foot);
    let slack = if is_imperial(told) || is_imperial(used) { 1.03 } else { 1.0 + 1e-9 };
    used.value <= told.value.max(DISTANCE_FLOOR) * slack
}
