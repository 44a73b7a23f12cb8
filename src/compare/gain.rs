//! The report's antenna gain beside the peak gain in the band.

use super::matching::{Match, approved_bands, by_radio, doubt_radio};
use super::{Fault, Filing, Ledger, Pair, Subject, decibels, highest, recompute};
use crate::audit::{Effect, ExhibitKind};
use crate::compare::Dossier;
use crate::model::Doubt;
use crate::model::Figure;
use crate::model::Gain;
use crate::model::Transmitter;
use crate::quantity::Interval;

use crate::model::profile::{RadioProfile, allocation};

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    let matches =
        by_radio(filing, (Subject::Gain, exhibit), &exhibit.device.gains, |gain| &gain.claim, ledger);
    for found in matches {
        let with_gain = found.closest.iter().filter_map(|own| Some((*own, own.gain.as_ref()?)));
        let Some((transmitter, own)) = highest(with_gain, |(own, gain)| gain.base * filing.tie_break(own))
        else {
            ledger.gap(
                Subject::Gain,
                Some(exhibit),
                "the exposure report's calculation for this radio has no gain".to_owned(),
            );
            continue;
        };
        let Some((peak, is_in_use)) = peak(filing, &found, own) else { continue };
        let other = &peak.claim.figure;
        let mut pair = Pair::new(Subject::Gain, "antenna gain", own, other, exhibit);
        pair.radio = found.radio(transmitter, &peak.claim);
        if let Some(frequency) = peak.frequency {
            pair.names[1] =
                format!("gain at {}", RadioProfile::default().at([Interval::point(frequency)]).describe());
        }
        if covers(own, other) {
            pair.remark = (!own.meets(other))
                .then(|| format!("the report's is {} higher", decibels(own.base / other.base)));
        } else {
            let mut fault = fault(filing, &found, (transmitter, own), peak);
            fault.doubt_if(!is_in_use, Doubt::GainOffChannel);
            pair.fault = Some(fault);
        }
        ledger.pairs.push(pair);
    }
}

fn covers(own: &Figure, other: &Figure) -> bool {
    own.range().high >= other.range().low * (1.0 - 1e-9)
}

/// The highest gain on the radio's channels, and whether it is known to be on one of them.
fn peak<'a>(filing: &Filing, found: &Match<'a, Gain>, own: &Figure) -> Option<(&'a Gain, bool)> {
    let radios = || found.closest.iter().map(|transmitter| &transmitter.profile);
    let declared = approved_bands(filing).filter(|band| radios().any(|radio| radio.fits(&band.profile)));
    let stated =
        filing.device.bands.iter().filter(|band| {
            radios().any(|radio| !radio.bands.is_empty() && radio.may_use(band.figure.extent))
        });
    let evaluated = found.closest.iter().filter_map(|transmitter| transmitter.frequency.as_ref());
    let channels: Vec<_> = declared
        .chain(stated)
        .map(|band| &band.figure)
        .chain(evaluated)
        .map(|figure| figure.extent)
        .collect();
    // Between two channels of one band lie more.
    let in_use = |frequency: f64| {
        let same_band = channels.iter().filter(|band| {
            allocation(**band).contains(frequency) && band.high < 1.1 * band.low || band.contains(frequency)
        });
        same_band.copied().reduce(Interval::hull).is_some_and(|band| band.contains(frequency))
    };
    let value = |gain: &&Gain| gain.claim.figure.base;
    let items = || found.items.iter().copied();
    // A sheet may give a gain per sub-band, of which the device uses only some.
    let is_used = |gain: &&Gain| match (gain.frequency, &gain.claim.profile.bands[..]) {
        (Some(frequency), _) => in_use(frequency),
        (None, [band]) if channels.iter().any(|own| own.low < own.high) => {
            channels.iter().any(|own| own.meets(*band)) || in_use(band.low)
        }
        _ => true,
    };
    let inside = highest(items().filter(is_used), value);
    let has_range = channels.iter().any(|band| band.low < band.high)
        || approved_bands(filing).next().is_some() && !channels.is_empty();
    let outside = if has_range {
        let gap = |frequency: f64| {
            channels
                .iter()
                .map(|band| (band.low - frequency).max(frequency - band.high))
                .fold(f64::MAX, f64::min)
        };
        highest(items(), |gain| -gain.frequency.map_or(f64::MAX, gap)).filter(|_| inside.is_none())
    } else {
        highest(items(), value)
    };
    match (inside, outside) {
        (Some(inside), _) if !covers(own, &inside.claim.figure) => Some((inside, true)),
        (_, Some(outside)) => Some((outside, false)),
        // The report may have taken the peak of the whole band, a little outside the channels.
        (Some(inside), None) => {
            Some((items().find(|gain| gain.claim.figure.printed == own.printed).unwrap_or(inside), true))
        }
        (None, None) => None,
    }
}

fn fault(
    filing: &Filing,
    found: &Match<Gain>,
    (transmitter, own): (&Transmitter, &Figure),
    peak: &Gain,
) -> Fault {
    let (claim, other) = (&peak.claim, &peak.claim.figure);
    let mut fault = Fault::of(claim);
    fault.expected = Some(own.unit.express(other.base));
    doubt_radio(&mut fault, filing, transmitter, claim);
    let mut stated = filing
        .device
        .gains
        .iter()
        .filter(|_| filing.report.kind() == ExhibitKind::ExposureReport)
        .map(|gain| &gain.claim)
        .filter(|stated| stated.profile.fits(&claim.profile));
    let mut others = found.fitting.iter().filter_map(|other| other.gain.as_ref());
    let is_known =
        stated.any(|stated| covers(&stated.figure, other)) || others.any(|gain| covers(gain, other));
    fault.doubt_if(is_known, Doubt::GainElsewhere);
    let is_listed = found.items.iter().any(|gain| {
        gain.claim.figure.meets(own) && (gain.frequency.is_none() || gain.frequency == peak.frequency)
    });
    fault.doubt_if(is_listed, Doubt::SeveralAntennas);
    fault.doubt_if(own.rounded.meets(other.rounded), Doubt::Rounding);
    fault.doubt_if(transmitter.array_gain > 1.0, Doubt::ArrayGain);

    fault.recomputed = recompute::with(filing, transmitter, &format!("with {}", other.shown), |changed| {
        changed.gain = Some(other.clone())
    });
    let is_unused = fault
        .recomputed
        .as_ref()
        .map_or(!transmitter.gain_counts, |recomputed| recomputed.effect == Effect::None);
    fault.doubt_if(is_unused, Doubt::GainUnused);
    fault
}
