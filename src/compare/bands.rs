//! Whether each transmitter that was tested or granted has a calculation.

use super::matching::{distinct, is_approval};
use super::recompute::{self, Recomputed};
use super::{Dossier, Fault, Filing, Ledger, Pair, Subject, highest};
use crate::audit::ExhibitKind;
use crate::model::profile::{WIDEST_BAND, share_allocation};
use crate::model::{
    Declared, Doubt, Evaluation, Figure, Form, Method, Power, RadioProfile, Transmitter, written,
};
use crate::quantity::{Dimension, Unit};
use crate::standards::MOBILE_DISTANCE;
use crate::standards::physics::LOWEST_FAR_FIELD;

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
            let named = &band.figure.shown;
            let reason = format!("it names {named}, which has no calculation and may be for another market");
            ledger.gap(Subject::Frequency, Some(exhibit), reason);
        }
    }
}

/// Stands for the frequency of a calculation that has none, at its result.
fn unprinted(transmitter: &Transmitter) -> Figure {
    Figure::of_word("", transmitter.result.location.clone())
}

fn agree(fitting: &[&Transmitter], band: &Declared, exhibit: &Dossier, ledger: &mut Ledger) {
    let (extent, shown) = (band.figure.extent, &band.figure.shown);
    let pair = |own: &Figure| Pair::new(Subject::Frequency, "frequency", own, &band.figure, exhibit);
    let closeness = |own: &Transmitter| f64::from(own.profile.closeness(&band.profile));
    let printed = fitting.iter().filter_map(|own| Some((own, own.frequency.as_ref()?)));
    let in_band = printed.filter(|(_, frequency)| share_allocation(frequency.extent, extent));
    let named = highest(fitting.iter().filter(|own| own.profile.is_known()), |own| closeness(own));
    if let Some((own, frequency)) =
        highest(in_band, |(own, at)| 2.0 * closeness(own) + f64::from(at.extent.meets(extent)))
    {
        let radio = RadioProfile { bands: Vec::new(), ..own.profile.clone() }.describe();
        let beside = (!frequency.extent.meets(extent)).then(|| format!("in the same band as {shown}"));
        let remark = beside.or((extent.low < extent.high).then(|| format!("the band is {shown}")));
        ledger.pairs.push(Pair { radio, remark, ..pair(frequency) });
    } else if let Some(own) = named.filter(|_| is_approval(exhibit)) {
        let remark = Some("the report names the radio without a frequency".to_owned());
        ledger.pairs.push(Pair { radio: own.profile.describe(), remark, ..pair(&unprinted(own)) });
    } else if is_approval(exhibit) {
        let reason = format!("the exposure report names no radio or frequency to match with {shown}");
        ledger.gap(Subject::Frequency, Some(exhibit), reason);
    }
}

pub(super) fn omission(filing: &Filing, band: &Declared, exhibit: &Dossier) -> Option<Pair> {
    let (device, profile) = (filing.device, &band.profile);
    let (first, evaluated) =
        (device.transmitters.first()?, || device.transmitters.iter().map(|own| &own.profile));
    let is_only_named =
        |own| device.technologies.contains(own) && evaluated().all(|other| !other.technologies.contains(own));
    let mut declared = device.bands.iter().map(|stated| stated.figure.extent);
    let is_only_printed = declared
        .any(|own| own.meets(band.figure.extent) && own.high < WIDEST_BAND * own.low)
        && !evaluated().any(|own| own.shares_band(profile));
    let mut doubts = band.figure.doubts.clone();
    doubts.extend(Doubt::among([
        (profile.technologies.iter().any(is_only_named) || is_only_printed, Doubt::WorstCaseOnly),
        (filing.report.exposure.as_ref().is_some_and(|audit| audit.incomplete), Doubt::ReportIncomplete),
        (band.figure.base < LOWEST_FAR_FIELD, Doubt::NearFieldRadio),
    ]));
    let own = first.frequency.clone().unwrap_or_else(|| unprinted(first));
    let mut pair = Pair::new(Subject::Frequency, "frequency", &own, &band.figure, exhibit);
    pair.names[0] = distinct(evaluated()).iter().map(|own| own.describe()).collect::<Vec<_>>().join(", ");
    pair.remark = Some("no calculation is for this transmitter".to_owned());
    pair.fault = Some(Fault { expected: None, doubts, recomputed: estimate(filing, band) });
    Some(Pair { radio: profile.describe(), ..pair })
}

/// The missing result, from the other exhibits' power and gain at the report's distance.
fn estimate(filing: &Filing, band: &Declared) -> Option<Recomputed> {
    let claims = || filing.exhibits.iter().map(|exhibit| &exhibit.device);
    let fits = |claim: &Declared| claim.profile.is_known() && claim.profile.fits(&band.profile);
    let gains = claims().flat_map(|claims| &claims.gains).filter(|gain| fits(&gain.claim));
    let gain = gains.map(|gain| gain.claim.figure.base).reduce(f64::max);
    let eirp = |power: &&Power| power.form.to_eirp(power.claim.figure.base, gain.unwrap_or(1.0));
    let powers = claims().flat_map(|claims| &claims.powers).filter(|power| fits(&power.claim));
    let power = highest(powers, eirp).filter(|_| band.figure.extent.low >= LOWEST_FAR_FIELD)?;
    let assumed = if power.form == Form::Conducted && gain.is_none() { " at 0 dBi" } else { "" };
    let lead =
        format!("the other exhibits give it an EIRP of {}{assumed}", written(Unit::Milliwatt, eirp(&power)));
    let distances = filing.device.transmitters.iter().filter_map(|own| own.distance.clone());
    let mut omitted = Transmitter::new(String::new(), band.profile.clone(), band.figure.clone());
    omitted.distance = highest(distances, |own| -own.base).filter(|own| own.base >= MOBILE_DISTANCE);
    omitted.evaluations =
        vec![Evaluation { method: Method::Level(Dimension::Density), ..Evaluation::default() }];
    let claim = Declared::new(Figure::implied(eirp(&power), Unit::Milliwatt), band.profile.clone());
    // Nearer the body, the route that the lab would take is not known.
    omitted.power = omitted.distance.is_some().then(|| Power { claim, form: Form::Eirp, ..power.clone() });
    Some(recompute::of_omitted(filing, omitted, lead))
}
