//! The report's antenna gain beside the peak gain in the band.

use super::matching::{Match, approved_bands, by_radio, doubt_radio};
use super::{Fault, Filing, Ledger, Pair, Subject, decibels, highest};
use crate::audit::Effect;
use crate::quantity::Interval;
use crate::submission::Dossier;
use crate::submission::basis::Evaluation;
use crate::submission::claims::Gain;
use crate::submission::figure::{Figure, Form};
use crate::submission::recompute::Recomputed;
use crate::submission::transmitter::{Transmitter, allocation};

pub fn compare<'a>(filing: &Filing<'a>, exhibit: &'a Dossier, ledger: &mut Ledger) {
    let matches =
        by_radio(filing, (Subject::Gain, exhibit), &exhibit.claims.gains, |gain| &gain.claim, ledger);
    for found in matches {
        let with_gain = found.closest.iter().filter_map(|own| Some((*own, own.gain.as_ref()?)));
        let Some((evaluation, own)) = highest(with_gain, |(own, gain)| gain.value * own.tie_break()) else {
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
        pair.radio = found.radio(evaluation, &peak.claim);
        if let Some(frequency) = peak.frequency {
            pair.names[1] =
                format!("gain at {}", Transmitter::default().at([Interval::point(frequency)]).describe());
        }
        if covers(own, other) {
            pair.remark = (!own.meets(other))
                .then(|| format!("the report's is {} higher", decibels(own.value / other.value)));
        } else {
            let mut fault = fault(filing, &found, (evaluation, own), peak);
            fault.doubt_if(!is_in_use, "the gain was measured at a frequency that the device may not use");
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
    let radios = || found.closest.iter().map(|evaluation| &evaluation.transmitter);
    let declared = approved_bands(filing).filter(|band| radios().any(|radio| radio.fits(&band.transmitter)));
    let stated =
        filing.basis.frequencies.iter().filter(|band| {
            radios().any(|radio| !radio.bands.is_empty() && radio.may_use(band.figure.extent))
        });
    let evaluated = found.closest.iter().filter_map(|evaluation| evaluation.frequency.as_ref());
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
    let value = |gain: &&Gain| gain.claim.figure.value;
    let items = || found.items.iter().copied();
    // A sheet may give a gain per sub-band, of which the device uses only some.
    let is_used = |gain: &&Gain| match (gain.frequency, &gain.claim.transmitter.bands[..]) {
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
    (evaluation, own): (&Evaluation, &Figure),
    peak: &Gain,
) -> Fault {
    let (claim, other) = (&peak.claim, &peak.claim.figure);
    let mut fault = Fault::of(claim);
    fault.expected = Some(own.unit.express(other.value));
    doubt_radio(&mut fault, filing, evaluation, claim);
    let mut stated = filing.basis.gains.iter().filter(|stated| stated.transmitter.fits(&claim.transmitter));
    let mut others = found.fitting.iter().filter_map(|other| other.gain.as_ref());
    let is_known =
        stated.any(|stated| covers(&stated.figure, other)) || others.any(|gain| covers(gain, other));
    fault.doubt_if(
        is_known,
        "the exposure report has this gain or a higher one elsewhere, which may be the one meant",
    );
    let is_listed = found.items.iter().any(|gain| {
        gain.claim.figure.meets(own) && (gain.frequency.is_none() || gain.frequency == peak.frequency)
    });
    fault.doubt_if(is_listed, "the other exhibit has the report's gain too, and may list several antennas");
    fault.doubt_if(own.rounded.meets(other.rounded), "the difference may come from rounding");
    fault.doubt_if(
        evaluation.has_array_gain,
        "the report adds an array gain, which the other figure may include",
    );

    let lead = format!("with {}", other.shown);
    let outcome = evaluation.outcome.as_ref();
    fault.recomputed = if evaluation.gain_counts {
        outcome.map(|outcome| outcome.with_power(other.value / own.value, &lead))
    } else {
        let conducted = evaluation.power(Form::Conducted).map(|power| power.claim.figure.value);
        let raised =
            outcome.zip(conducted).and_then(|(outcome, power)| outcome.with_eirp(power * other.value, &lead));
        fault.doubt_if(raised.is_none(), "the result was not found to depend on the gain");
        raised.or(Some(Recomputed {
            effect: Effect::None,
            sentence: format!("{lead}, the result stays as it is"),
        }))
    };
    fault
}
