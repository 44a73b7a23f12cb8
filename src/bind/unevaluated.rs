//! A band that has no result, although the report declares its power and its gain.

use crate::model::{Declared, Device, Form, Method, Transmitter};

/// Each is set against the rule as another band of its radio is, and with its figures if the report says that they are the same.
pub fn transmitters(device: &Device, has_same_power: bool) -> Vec<Transmitter> {
    let is_evaluated =
        |declared: &Declared| device.transmitters.iter().any(|own| own.profile.fits(&declared.profile));
    let of_band = |band: &Declared| {
        let is_own = |claim: &&Declared| {
            claim.is_sure() && claim.profile.is_same_radio(&band.profile) && !is_evaluated(claim)
        };
        let by_figure = |a: &&Declared, b: &&Declared| a.figure.base.total_cmp(&b.figure.base);
        let powers =
            device.powers.iter().filter(|power| power.form == Form::Conducted && is_own(&&power.claim));
        let power = powers.max_by(|a, b| by_figure(&&a.claim, &&b.claim));
        let gain = device.gains.iter().map(|gain| &gain.claim).filter(is_own).max_by(by_figure);
        let is_model = |own: &&Transmitter| {
            (own.profile.technologies == band.profile.technologies || band.profile.technologies.is_empty())
                && own.evaluations.iter().all(|claim| claim.method != Method::SafeDistance)
        };
        // Of those bands, the one with most credit, so that a failure does not rest on a missing duty cycle.
        let credit = |own: &Transmitter| own.duty * own.loss;
        let model =
            device.transmitters.iter().filter(is_model).min_by(|a, b| credit(a).total_cmp(&credit(b)))?;
        let power = power.or(model.power.as_ref().filter(|_| has_same_power))?;
        let gain = gain.map(|gain| gain.figure.clone());
        (gain.is_some() || has_same_power).then(|| Transmitter {
            power: Some(power.clone()),
            gain: gain.or(model.gain.clone()),
            gain_counts: true,
            has_tolerance: model.has_tolerance,
            frequency: Some(band.figure.clone()),
            distance: model.distance.clone(),
            duty: model.duty,
            loss: model.loss,
            evaluations: model.evaluations.clone(),
            is_only_declared: true,
            ..Transmitter::new(band.profile.describe(), band.profile.clone(), power.claim.figure.clone())
        })
    };
    let is_excused = |band: &Declared| device.conclusions.iter().any(|own| own.value.is_about(&band.profile));
    // With one power, another part of the same allocation can be worse too.
    let is_covered = |band: &Declared| {
        let has_channel =
            |own: &Transmitter| own.profile.bands.iter().any(|own| own.meets(band.figure.extent));
        is_evaluated(band) && (!has_same_power || device.transmitters.iter().any(has_channel))
    };
    device.bands.iter().filter(|band| !is_covered(band) && !is_excused(band)).filter_map(of_band).collect()
}
