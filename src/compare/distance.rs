//! The report's distance beside the one that the user is told to keep.

use super::{Dossier, Fault, Filing, Ledger, Pair, Subject, highest, recompute};
use crate::model::{Doubt, Figure, Method};
use crate::quantity::{Dimension, is_about};
use crate::standards::is_within;
use crate::standards::kdb447498::DISTANCE_FLOOR;

/// Inches are rounded from centimetres: 8 inches are 20.3 cm, and 7.8 inches 19.8 cm.
const INCH_ROUNDING: f64 = 1.03;

pub fn compare(filing: &Filing, exhibit: &Dossier, ledger: &mut Ledger) {
    let claims = &exhibit.device.separations;
    let Some(least) = highest(claims.iter().map(|claim| &claim.figure), |told| -told.base) else { return };
    let used = filing.ranked.iter().filter_map(|own| Some((*own, own.distance.as_ref()?)));
    let Some((transmitter, own)) =
        highest(used.filter(|(_, own)| !own.printed.is_empty()), |(_, own)| own.base)
    else {
        return ledger.gap(Subject::Distance, Some(exhibit), "the exposure report prints no distance");
    };
    let mut pair = Pair::new(Subject::Distance, "distance", own, least, exhibit);
    if is_kept(own, least) {
        let is_closer = own.base < least.base && !is_about(own.base, least.base);
        pair.remark = is_closer.then(|| "the report assumes less".to_owned());
    } else {
        let mut evaluated = filing.all_transmitters.iter().filter_map(|own| own.distance.as_ref());
        let mut doubts = least.doubts.clone();
        doubts.extend(Doubt::among([
            (claims.iter().any(|claim| is_kept(own, &claim.figure)), Doubt::AnotherDistance),
            (evaluated.any(|used| is_kept(used, least)), Doubt::ShorterDistanceEvaluated),
        ]));
        let is_solved = own.location == transmitter.result.location;
        let recomputed = recompute::with(filing, transmitter, &format!("at {}", least.shown), |changed| {
            changed.distance = Some(least.clone());
            for evaluation in changed.evaluations.iter_mut().filter(|_| is_solved) {
                evaluation.method = Method::Level(Dimension::Density);
            }
        });
        pair.fault = Some(Fault { expected: Some(own.unit.express(least.base)), doubts, recomputed });
    }
    ledger.pairs.push(pair);
}

/// Every rule treats a shorter distance as 5 mm.
fn is_kept(used: &Figure, told: &Figure) -> bool {
    let slack = if told.is_imperial() || used.is_imperial() { INCH_ROUNDING } else { 1.0 };
    is_within(used.base, told.base.max(DISTANCE_FLOOR) * slack)
}
