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

/// The transmitters by their highest share of a limit, from the top.
pub fn ranked(device: &Device) -> Vec<&Transmitter> {
    let mut all: Vec<_> = device.transmitters.iter().map(|own| (own, 0.0_f64)).collect();
    let exposures = compliance::answers(device).into_iter().flat_map(|answer| answer.exposures);
    for term in exposures.flat_map(|exposure| exposure.terms) {
        all[term.transmitter].1 = all[term.transmitter].1.max(term.assessment.share().unwrap_or(0.0));
    }
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    all.into_iter().map(|(own, _)| own).collect()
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
        let sentence = format!("{lead}, the result stays as it is");
        return Some(Recomputed { effect: Effect::None, sentence });
    }
    let sum = set.and_then(|set| set.share()).map(|sum| significant(sum, 4));
    let together =
        sum.map_or(String::new(), |sum| format!(" and the simultaneous sum is {sum} of its limit"));
    let sentence = match alone.terms[0].assessment.outcome {
        Outcome::Compared { .. } => format!("{lead}, {}{together}, so it {verdict}", alone.working()),
        _ => format!("{lead}, it {verdict}: {}", alone.working()),
    };
    Some(Recomputed { effect, sentence })
}

/// The result of a transmitter that the report leaves out. `lead` says what its power is.
pub(super) fn of_omitted(filing: &Filing, transmitter: Transmitter, lead: String) -> Recomputed {
    let (authorities, standards) = (filing.device.authorities.clone(), filing.device.standards.clone());
    let (transmitters, radios) = (vec![transmitter], vec![vec![0]]);
    let Some((alone, _)) =
        exposures(&Device { transmitters, radios, authorities, standards, ..Device::default() }, 0)
    else {
        return Recomputed { effect: Effect::Understates, sentence: lead };
    };
    let (effect, verdict) = match alone.verdict() {
        Verdict::Pass => (Effect::Understates, "passes"),
        _ => (Effect::ChangesVerdict, "does not pass"),
    };
    Recomputed { effect, sentence: format!("{lead}; {}, so alone it {verdict}", alone.working()) }
}
