//! The report's antenna gain beside the peak gain in the band.

use super::matching::{self, Match, approved_bands, by_radio};
use super::{Dossier, Fault, Filing, Ledger, Pair, Subject, highest, margin, recompute};
use crate::audit::{Effect, ExhibitKind};
use crate::model::profile::{RadioProfile, allocation};
use crate::model::{Doubt, Figure, Gain, Transmitter};
use crate::quantity::Interval;
use crate::standards::is_within;

/// A range whose top is less than so many times its bottom is a few channels of a band, with more beside them.
const PART_OF_BAND: f64 = 1.1;

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    let gains = &exhibit.device.gains;
    for found in by_radio(filing, (Subject::Gain, exhibit), gains, |gain| &gain.claim, ledger) {
        let with_gain = found.closest.iter().filter_map(|own| Some((*own, own.gain.as_ref()?)));
        let Some((transmitter, own)) = highest(with_gain, |(_, gain)| gain.base) else {
            let reason = "the exposure report's calculation for this radio has no gain";
            ledger.gap(Subject::Gain, Some(exhibit), reason);
            continue;
        };
        let Some((peak, is_in_use)) = peak(filing, &found, own) else { continue };
        let other = &peak.claim.figure;
        let mut pair = Pair::new(Subject::Gain, "antenna gain", own, other, exhibit);
        pair.radio = matching::radio(transmitter, &peak.claim);
        if let Some(point) = peak.frequency.map(Interval::point) {
            pair.names[1] = format!("gain at {}", RadioProfile::default().at([point]).describe());
        }
        pair.remark = margin(own.base / other.base).filter(|_| !own.meets(other));
        pair.fault =
            (!covers(own, other)).then(|| fault(filing, &found, (transmitter, own), (peak, is_in_use)));
        ledger.pairs.push(pair);
    }
}

fn covers(own: &Figure, other: &Figure) -> bool {
    is_within(other.range().low, own.range().high)
}

/// The channels and ranges that any exhibit gives for a radio.
fn channels(filing: &Filing, found: &Match<Gain>) -> Vec<Interval> {
    let radios = || found.closest.iter().map(|transmitter| &transmitter.profile);
    let approved = approved_bands(filing).filter(|band| radios().any(|radio| radio.fits(&band.profile)));
    let is_own = |band: &Interval| radios().any(|radio| !radio.bands.is_empty() && radio.may_use(*band));
    let stated = filing.device.bands.iter().map(|band| band.figure.extent).filter(is_own);
    let evaluated = found.closest.iter().filter_map(|transmitter| transmitter.channel());
    approved.map(|band| band.figure.extent).chain(stated).chain(evaluated).collect()
}

/// The highest gain on the radio's channels, and whether it is known to be on one of them.
fn peak<'a>(filing: &Filing, found: &Match<'a, Gain>, own: &Figure) -> Option<(&'a Gain, bool)> {
    let (channels, items) = (channels(filing, found), || found.items.iter().copied());
    let has_range = channels.iter().any(|band| band.low < band.high);
    // Between two channels of one band lie more.
    let in_use = |at: f64| {
        let is_near = |band: &Interval| allocation(*band).contains(at) && band.high < PART_OF_BAND * band.low;
        let same_band = channels.iter().copied().filter(|band| band.contains(at) || is_near(band));
        same_band.reduce(Interval::hull).is_some_and(|band| band.contains(at))
    };
    // A sheet may give a gain per sub-band, of which the device uses only some.
    let is_used = |gain: &&Gain| match (gain.frequency, gain.claim.profile.band().filter(|_| has_range)) {
        (Some(frequency), _) => in_use(frequency),
        (None, Some(band)) => channels.iter().any(|own| own.meets(band)) || in_use(band.low),
        (None, None) => true,
    };
    let value = |gain: &&Gain| gain.claim.figure.base;
    let inside = highest(items().filter(is_used), value);
    if inside.is_some_and(|inside| !covers(own, &inside.claim.figure)) {
        return Some((inside?, true));
    }
    // Where the device's channels are not known, it may use any.
    if !has_range && (channels.is_empty() || approved_bands(filing).next().is_none()) {
        return Some((highest(items(), value)?, false));
    }
    let gap = |at: f64| channels.iter().map(|own| (own.low - at).max(at - own.high)).fold(f64::MAX, f64::min);
    let Some(inside) = inside else {
        return Some((highest(items(), |gain| -gain.frequency.map_or(f64::MAX, gap))?, false));
    };
    // The report may have taken the peak of the whole band, a little outside the channels.
    Some((items().find(|gain| gain.claim.figure.printed == own.printed).unwrap_or(inside), true))
}

fn fault(filing: &Filing, found: &Match<Gain>, used: (&Transmitter, &Figure), peak: (&Gain, bool)) -> Fault {
    let ((transmitter, own), (Gain { claim, frequency }, is_in_use)) = (used, peak);
    let other = &claim.figure;
    let is_report = filing.report.kind() == ExhibitKind::ExposureReport;
    let stated =
        filing.device.gains.iter().filter(|gain| is_report && gain.claim.profile.fits(&claim.profile));
    let evaluated = found.fitting.iter().filter_map(|other| other.gain.as_ref());
    let is_own =
        |gain: &&Gain| gain.claim.figure.meets(own) && gain.frequency.is_none_or(|at| Some(at) == *frequency);
    let lead = format!("with {}", other.shown);
    let recomputed =
        recompute::with(filing, transmitter, &lead, |changed| changed.gain = Some(other.clone()));
    let is_unused = recomputed.as_ref().map_or(!transmitter.gain_counts, |new| new.effect == Effect::None);
    let mut known = stated.map(|gain| &gain.claim.figure).chain(evaluated);
    let mut doubts = matching::doubts(filing, transmitter, claim);
    doubts.extend(Doubt::among([
        (known.any(|gain| covers(gain, other)), Doubt::GainElsewhere),
        (found.items.iter().any(is_own), Doubt::SeveralAntennas),
        (own.rounded.meets(other.rounded), Doubt::Rounding),
        (transmitter.array_gain > 1.0, Doubt::ArrayGain),
        (is_unused, Doubt::GainUnused),
        (!is_in_use, Doubt::GainOffChannel),
    ]));
    Fault { expected: Some(own.unit.express(other.base)), doubts, recomputed }
}
