//! Whether each transmitter that was tested or granted has a calculation.

use super::matching::{distinct, is_approval};
use super::{Fault, Filing, Ledger, Pair, Subject, highest};
use crate::audit::{Effect, ExhibitKind};
use crate::compare::Dossier;
use crate::compare::recompute::Recomputed;
use crate::model::Doubt;
use crate::model::Transmitter;
use crate::model::profile::share_allocation;
use crate::model::{Declared, Figure, Form, written};
use crate::quantity::Unit;
use crate::standards::thresholds;
use crate::standards::{MOBILE_DISTANCE, Metric, Standard, Tier, physics};

/// In MHz. Below it are NFC and charging coils, which labs leave out or evaluate apart.
const LOWEST_RADIO: f64 = 30.0;

pub fn compare(filing: &Filing, exhibit: &Dossier, ledger: &mut Ledger) {
    let mut done: Vec<&Declared> = Vec::new();
    for band in &exhibit.device.bands {
        // A band without a technology does not stand for each technology in it.
        let is_open = |claim: &Declared| claim.profile.technologies.is_empty();
        if done.iter().any(|known| known.profile.fits(&band.profile) && (is_open(band) || !is_open(known))) {
            continue;
        }
        done.push(band);
        let fits = |own: &&Transmitter| own.profile.fits(&band.profile);
        let fitting: Vec<_> = filing.device.transmitters.iter().filter(fits).collect();
        if !fitting.is_empty() {
            agree(&fitting, band, exhibit, ledger);
        } else if filing.all_transmitters.iter().any(fits) {
            // Another exposure report of the submission has it.
        } else if is_approval(exhibit) {
            ledger.pairs.extend(omission(filing, band, exhibit));
        } else if exhibit.kind() == ExhibitKind::Manual {
            let reason = format!(
                "it names {}, which has no calculation and may be for another market",
                band.figure.shown
            );
            ledger.gap(Subject::Frequency, Some(exhibit), reason);
        }
    }
}

/// Stands for the frequency of a calculation that has none, at its result.
fn unprinted(transmitter: &Transmitter) -> Figure {
    Figure::of_word("", transmitter.result.location.clone())
}

fn agree(fitting: &[&Transmitter], band: &Declared, exhibit: &Dossier, ledger: &mut Ledger) {
    let extent = band.figure.extent;
    let printed = fitting.iter().filter_map(|own| Some((own, own.frequency.as_ref()?)));
    let in_band = printed.filter(|(_, frequency)| share_allocation(frequency.extent, extent));
    let rank = |own: &Transmitter, is_inside: bool| {
        f64::from(2 * own.profile.closeness(&band.profile) + u8::from(is_inside))
    };
    match highest(in_band, |(own, frequency)| rank(own, frequency.extent.meets(extent))) {
        Some((own, frequency)) => {
            let mut pair = Pair::new(Subject::Frequency, "frequency", frequency, &band.figure, exhibit);
            pair.radio = own
                .profile
                .technologies
                .iter()
                .map(|technology| technology.name())
                .collect::<Vec<_>>()
                .join(" and ");
            pair.remark = match () {
                _ if !frequency.extent.meets(extent) => {
                    Some(format!("in the same band as {}", band.figure.shown))
                }
                _ => (extent.low < extent.high).then(|| format!("the band is {}", band.figure.shown)),
            };
            ledger.pairs.push(pair);
        }
        None if !is_approval(exhibit) => {}
        None => match highest(fitting.iter().filter(|own| own.profile.is_known()), |own| rank(own, true)) {
            Some(own) => {
                let pair = Pair::new(Subject::Frequency, "frequency", &unprinted(own), &band.figure, exhibit);
                let remark = Some("the report names the radio without a frequency".to_owned());
                ledger.pairs.push(Pair { radio: own.profile.describe(), remark, ..pair });
            }
            None => {
                let reason = format!(
                    "the exposure report names no radio or frequency to match with {}",
                    band.figure.shown
                );
                ledger.gap(Subject::Frequency, Some(exhibit), reason);
            }
        },
    }
}

fn omission(filing: &Filing, band: &Declared, exhibit: &Dossier) -> Option<Pair> {
    let (device, profile) = (filing.device, &band.profile);
    let first = device.transmitters.first()?;
    let mut fault = Fault::of(band);
    let shares_band = device.transmitters.iter().any(|own| own.profile.shares_band(profile));
    let is_named = profile.technologies.iter().any(|technology| {
        device.technologies.contains(technology)
            && device.transmitters.iter().all(|own| !own.profile.technologies.contains(technology))
    });
    let is_printed = device.bands.iter().any(|stated| {
        stated.figure.extent.meets(band.figure.extent)
            && stated.figure.extent.high < 1.35 * stated.figure.extent.low
    });
    fault.doubt_if(is_named || (is_printed && !shares_band), Doubt::WorstCaseOnly);
    let is_incomplete = filing.report.exposure.as_ref().is_some_and(|audit| audit.incomplete);
    fault.doubt_if(is_incomplete, Doubt::ReportIncomplete);
    fault.doubt_if(band.figure.base < LOWEST_RADIO, Doubt::NearFieldRadio);
    fault.recomputed = estimate(filing, band);
    let mut pair = Pair::new(
        Subject::Frequency,
        "frequency",
        &first.frequency.clone().unwrap_or_else(|| unprinted(first)),
        &band.figure,
        exhibit,
    );
    let evaluated = distinct(device.transmitters.iter().map(|own| &own.profile));
    pair.names[0] = evaluated.iter().map(|own| own.describe()).collect::<Vec<_>>().join(", ");
    pair.radio = profile.describe();
    pair.remark = Some("no calculation is for this transmitter".to_owned());
    Some(Pair { fault: Some(fault), ..pair })
}

/// The missing result, from the other exhibits' power and gain at the report's distance.
fn estimate(filing: &Filing, band: &Declared) -> Option<Recomputed> {
    let claims = || filing.exhibits.iter().map(|exhibit| &exhibit.device);
    let fits = |claim: &Declared| claim.profile.is_known() && claim.profile.fits(&band.profile);
    let gains = claims().flat_map(|claims| &claims.gains).map(|gain| &gain.claim).filter(|gain| fits(gain));
    let gain = highest(gains, |gain| gain.figure.base).map(|gain| gain.figure.base);
    let powers = claims().flat_map(|claims| &claims.powers).filter(|power| fits(&power.claim));
    let as_eirp =
        powers.map(|power| (power.form, power.form.to_eirp(power.claim.figure.base, gain.unwrap_or(1.0))));
    let (form, eirp) = highest(as_eirp, |(_, eirp)| *eirp)?;
    let assumed = if form == Form::Conducted && gain.is_none() { " at 0 dBi" } else { "" };
    let frequency = Some(band.figure.extent.low).filter(|frequency| *frequency >= LOWEST_RADIO)?;
    let lead = format!("the other exhibits give it an EIRP of {}{assumed}", written(Unit::Milliwatt, eirp));
    let distances = filing.device.transmitters.iter().filter_map(|own| own.distance.as_ref());
    let distance = distances
        .map(|distance| distance.base)
        .reduce(f64::min)
        .filter(|distance| *distance >= MOBILE_DISTANCE);
    let limit = distance.and_then(|distance| {
        let limits = thresholds(Metric::Physical(Unit::MilliwattPerCm2.dimension()), frequency, distance);
        limits.into_iter().find(|limit| limit.standard == Standard::FccMpe && limit.tier == Tier::General)
    });
    let Some((distance, limit)) = distance.zip(limit) else {
        return Some(Recomputed { effect: Effect::Understates, sentence: lead });
    };
    let density = physics::power_density(eirp, distance);
    let (effect, verdict) = if density > limit.value {
        (Effect::ChangesVerdict, "does not pass")
    } else {
        (Effect::Understates, "passes")
    };
    let [density, limit] = [density, limit.value].map(|value| written(Unit::MilliwattPerCm2, value));
    let at = written(Unit::Centimetre, distance);
    Some(Recomputed {
        effect,
        sentence: format!(
            "{lead}: {density} at {at} against the FCC limit of {limit}, so alone it {verdict}"
        ),
    })
}
