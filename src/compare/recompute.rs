//! The compliance answer, with another exhibit's figure in place of the report's.

use super::Filing;
use crate::audit::{Effect, Verdict};
use crate::compliance::{self, Exposure, Outcome};
use crate::model::{Device, Transmitter};
use crate::quantity::significant;

#[derive(Debug, Clone)]
pub struct Recomputed {
    pub effect: Effect,
    pub sentence: String,
}

/// Each transmitter's highest share of a limit.
pub fn shares(device: &Device) -> Vec<f64> {
    let mut shares = vec![0.0_f64; device.transmitters.len()];
    for term in
        compliance::answers(device).iter().flat_map(|answer| &answer.exposures).flat_map(|own| &own.terms)
    {
        shares[term.transmitter] = shares[term.transmitter].max(term.assessment.share().unwrap_or(0.0));
    }
    shares
}

/// A transmitter alone and in its worst set, for the authority under which it is nearest the limit.
fn exposures(device: &Device, index: usize) -> Option<(Exposure, Option<Exposure>)> {
    let all = compliance::answers(device).into_iter().flat_map(|answer| answer.exposures);
    let (alone, sets): (Vec<_>, Vec<_>) = all
        .filter(|own| own.terms.iter().any(|term| term.transmitter == index))
        .partition(|own| own.terms.len() == 1);
    let worst = |all: Vec<Exposure>| super::highest(all, |own| own.share().unwrap_or(f64::INFINITY));
    Some((worst(alone).filter(|own| own.verdict() != Verdict::Undetermined)?, worst(sets)))
}

/// `lead` says which figure is put in.
pub(super) fn with(
    filing: &Filing,
    transmitter: &Transmitter,
    lead: &str,
    change: impl Fn(&mut Transmitter),
) -> Option<Recomputed> {
    let index = filing.device.transmitters.element_offset(transmitter)?;
    let mut changed = filing.device.clone();
    change(&mut changed.transmitters[index]);
    changed.separations.clear();
    let (before, (alone, set)) = (exposures(filing.device, index)?, exposures(&changed, index)?);
    let passes = |alone: &Exposure, set: &Option<Exposure>| {
        set.iter().chain([alone]).all(|own| own.verdict() == Verdict::Pass)
    };
    let (effect, verdict) = match (passes(&before.0, &before.1), passes(&alone, &set)) {
        (true, false) => (Effect::ChangesVerdict, "no longer passes"),
        (false, _) => (Effect::Understates, "still does not pass"),
        (true, true) => (Effect::Understates, "still passes"),
    };
    if alone.share().is_some() && alone.share() == before.0.share() {
        return Some(Recomputed {
            effect: Effect::None,
            sentence: format!("{lead}, the result stays as it is"),
        });
    }
    let together = set
        .and_then(|set| set.share())
        .map(|sum| format!(" and the simultaneous sum is {} of its limit", significant(sum, 4)));
    let sentence = match alone.terms[0].assessment.outcome {
        Outcome::Compared { .. } => {
            format!("{lead}, {}{}, so it {verdict}", alone.working(), together.unwrap_or_default())
        }
        _ => format!("{lead}, it {verdict}: {}", alone.working()),
    };
    Some(Recomputed { effect, sentence })
}
