//! What the report declares anywhere, where it is worse than what the report calculates with.

use super::worst_case::{Inputs, WIDEST_ALLOCATION};
use crate::model::profile::WIDEST_BAND;
use crate::model::{
    Alternative, AlternativeKind, Chains, Declared, Detector, Device, Doubt, Figure, Form, Method, Power,
    Transmitter,
};
use crate::quantity::{Unit, is_about, is_above};
use crate::standards::bands::Technology;
use crate::standards::{MOBILE_DISTANCE, kdb447498};

/// No tune-up maximum is more than 3 dB above the measured power.
const WIDEST_TOLERANCE: f64 = 2.0;
/// A declared power that is this many times the evaluated one is more likely of another kind.
const FAR_HIGHER: f64 = 10.0;

/// `all` has the inputs of each transmitter.
pub fn take_worst(device: &Device, all: &mut [Inputs]) {
    take_tune_up_maxima(device, all);
    take_all_chains(device, all);
    take_highest_powers(device, all);
    take_alternatives(device, all);
    take_highest_gains(device, all);
    take_band_edges(device, all);
    take_smallest_distances(device, all);
}

/// The transmitters that a declaration is for, unless one of them is evaluated with as high a figure.
fn passed_over(
    device: &Device,
    declared: &Declared,
    used: impl Fn(&Transmitter) -> Option<f64>,
) -> Vec<usize> {
    let fitting = (0..device.transmitters.len())
        .filter(|index| device.transmitters[*index].profile.is_same_radio(&declared.profile));
    let with_figure: Vec<_> =
        fitting.filter_map(|index| Some((index, used(&device.transmitters[index])?))).collect();
    let highest = with_figure.iter().map(|(_, figure)| *figure).fold(0.0, f64::max);
    let is_passed_over = declared.is_sure() && is_above(declared.figure.range().low, highest);
    with_figure
        .into_iter()
        .filter(|(_, figure)| is_passed_over && is_about(*figure, highest))
        .map(|(index, _)| index)
        .collect()
}

/// A report may evaluate one channel with its measured power, and again with its tune-up maximum.
fn take_tune_up_maxima(device: &Device, all: &mut [Inputs]) {
    let with_power = || {
        device
            .transmitters
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((index, own, own.power.as_ref()?)))
    };
    let maxima: Vec<_> = with_power().filter(|(_, own, _)| own.has_tolerance).collect();
    for (index, own, power) in
        with_power().filter(|(_, own, _)| !own.has_tolerance && own.channel().is_some())
    {
        let same = maxima.iter().filter(|(_, other, maximum)| {
            other.channel() == own.channel()
                && other.profile.is_same_radio(&own.profile)
                && maximum.form == power.form
        });
        let figures = same
            .map(|(.., maximum)| &maximum.claim.figure)
            .filter(|maximum| maximum.base > power.claim.figure.base);
        let nearest = figures.min_by(|a, b| a.base.total_cmp(&b.base));
        if let Some(maximum) =
            nearest.filter(|maximum| maximum.base <= power.claim.figure.base * WIDEST_TOLERANCE)
        {
            all[index].raise_power(maximum.base / power.claim.figure.base);
            all[index].note(
                format!("the tune-up maximum on this channel is {}", maximum.shown),
                maximum,
                "tune-up maximum",
            );
        }
    }
}

fn take_all_chains(device: &Device, all: &mut [Inputs]) {
    let used = |own: &Transmitter| {
        let power =
            own.power.as_ref().filter(|power| power.form == Form::Conducted && !own.is_single_chain)?;
        Some(power.claim.figure.base * own.array_gain)
    };
    let mut ratios = vec![None; all.len()];
    for chains @ Chains { total, strongest, .. } in &device.chains {
        let ratio = total.figure.base / strongest;
        for index in passed_over(device, total, used) {
            ratios[index] = ratios[index].filter(|(known, _)| *known >= ratio).or(Some((ratio, chains)));
        }
    }
    for (inputs, (ratio, chains)) in
        all.iter_mut().zip(ratios).filter_map(|(inputs, ratio)| Some((inputs, ratio?)))
    {
        inputs.raise_power(ratio);
        inputs.doubts.extend(chains.doubt);
        inputs.note(
            "the chains transmit at the same time, and the report evaluates the power of one".to_owned(),
            &chains.total.figure,
            "power of a chain",
        );
    }
}

fn take_highest_powers(device: &Device, all: &mut [Inputs]) {
    // In a test report they are measurements of many kinds, which `rfaudit submission` compares.
    let declared =
        device.powers.iter().filter(|_| device.exhibit.kind == crate::audit::ExhibitKind::ExposureReport);
    for Power { claim, form, detector, .. } in declared {
        // A peak is not set against an average, nor a burst against a power that is averaged over frames.
        let is_like = |own: &&Power| {
            own.form == *form
                && (own.detector == *detector
                    || own.detector == Detector::Peak
                    || *detector == Detector::Average)
        };
        let used = |transmitter: &Transmitter| {
            transmitter
                .power
                .as_ref()
                .filter(is_like)
                .map(|own| own.claim.figure.base * transmitter.array_gain)
        };
        let is_used = |transmitter: &Transmitter| {
            transmitter.powers.iter().any(|own| own.claim.figure.meets(&claim.figure) && own.form != *form)
        };
        for index in
            passed_over(device, claim, used).into_iter().filter(|_| !device.transmitters.iter().any(is_used))
        {
            let (transmitter, inputs) = (&device.transmitters[index], &mut all[index]);
            let (Some(own), Some((now, _))) = (used(transmitter), inputs.power) else { continue };
            let raised = claim.figure.base * transmitter.loss * transmitter.duty;
            if raised > now && own > 0.0 {
                inputs.raise_power(raised / now);
                let is_named = device.radios.len() == 1 || claim.profile.is_known();
                inputs.doubts.extend(
                    (!is_named
                        || raised > FAR_HIGHER * now
                        || transmitter.profile.technologies == [Technology::Cellular])
                    .then_some(Doubt::LoosePower),
                );
                inputs.note(
                    format!(
                        "the report declares {} for this radio, which is more than it evaluates",
                        claim.figure.shown
                    ),
                    &claim.figure,
                    "highest power",
                );
            }
        }
    }
}

/// An alternative that another calculation of the radio covers is evaluated already.
fn take_alternatives(device: &Device, all: &mut [Inputs]) {
    let radiated = |own: &Transmitter| Some(own.power.as_ref()?.claim.figure.base * own.duty * own.loss);
    for (own, inputs) in device.transmitters.iter().zip(all) {
        for Alternative { kind, ratio, figure } in &own.alternatives {
            let Some(raised) = radiated(own).map(|power| power * ratio) else { continue };
            let same_radio =
                device.transmitters.iter().filter(|other| other.profile.is_same_radio(&own.profile));
            let Some((now, _)) =
                inputs.power.filter(|_| same_radio.filter_map(radiated).all(|other| is_above(raised, other)))
            else {
                continue;
            };
            if !is_above(raised, now) {
                continue;
            }
            let (sentence, label) = match kind {
                AlternativeKind::Cable => {
                    ("the device may also be used with a cable that loses only", "cable loss")
                }
                AlternativeKind::Duty => ("the device may also transmit with a duty cycle of", "duty cycle"),
                AlternativeKind::Setting => ("users can set the power to", "highest power"),
                AlternativeKind::Carriers => {
                    ("several carriers are on together, and each has", "power per carrier")
                }
                AlternativeKind::Amplifier => {
                    ("the evaluated power is raised by an amplifier, whose gain is", "amplifier")
                }
            };
            inputs.raise_power(raised / now);
            inputs.doubts.extend((!matches!(kind, AlternativeKind::Cable)).then_some(Doubt::OtherWayOfUse));
            let shown = if matches!(kind, AlternativeKind::Amplifier) {
                figure.shown.replace("dBi", "dB")
            } else {
                figure.shown.clone()
            };
            inputs.note(format!("{sentence} {shown}"), figure, label);
        }
    }
}

fn take_highest_gains(device: &Device, all: &mut [Inputs]) {
    let gain_of = |transmitter: &Transmitter| transmitter.gain.as_ref().map(|gain| gain.base);
    let is_conducted = |transmitter: &Transmitter| {
        transmitter.power.as_ref().is_some_and(|power| power.form == Form::Conducted)
    };
    for claim in device.gains.iter().map(|gain| &gain.claim) {
        // It may be evaluated under another name, or with its cable loss taken off.
        let is_used = device.transmitters.iter().any(|own| {
            let is_other_radio =
                claim.profile.is_known() && own.profile.is_known() && !own.profile.fits(&claim.profile);
            !is_other_radio && gain_of(own).is_some_and(|gain| is_about(gain, claim.figure.base))
        });
        for index in passed_over(device, claim, gain_of).into_iter().filter(|_| !is_used) {
            let inputs = &mut all[index];
            if is_conducted(&device.transmitters[index])
                && inputs.gain.is_some_and(|gain| gain < claim.figure.base)
            {
                inputs.gain = Some(claim.figure.base);
                inputs.gain_doubts.extend(
                    (device.radios.len() > 1 && !claim.profile.is_known()).then_some(Doubt::RivalGains),
                );
                inputs.note(
                    format!(
                        "the report declares an antenna of {}, which is more than it evaluates",
                        claim.figure.shown
                    ),
                    &claim.figure,
                    "highest antenna gain",
                );
            }
        }
    }
}

/// One channel stands for its whole band. A report that evaluates several has chosen them by their powers.
fn take_band_edges(device: &Device, all: &mut [Inputs]) {
    // A wide cellular range is several bands, with gaps between them.
    let is_one_band = |band: &&Declared| {
        let is_cellular = band.profile.technologies.contains(&Technology::Cellular);
        band.figure.extent.high
            <= band.figure.extent.low * if is_cellular { WIDEST_ALLOCATION } else { WIDEST_BAND }
    };
    for declared in device.bands.iter().filter(is_one_band) {
        let band = declared.figure.extent;
        let is_inside = |(_, own): &(usize, &Transmitter)| {
            own.profile.fits(&declared.profile)
                && own
                    .channel()
                    .is_some_and(|channel| band.contains(channel.low) && band.contains(channel.high))
        };
        let inside: Vec<_> = device.transmitters.iter().enumerate().filter(is_inside).collect();
        if inside.windows(2).all(|pair| pair[0].1.channel() == pair[1].1.channel()) {
            for (index, _) in inside {
                if let [own] = &mut all[index].bands[..] {
                    *own = own.hull(band);
                }
            }
        }
    }
}

fn take_smallest_distances(device: &Device, all: &mut [Inputs]) {
    let is_solved = |transmitter: &Transmitter| {
        transmitter.evaluations.iter().all(|own| own.method == Method::SafeDistance)
    };
    let evaluated =
        || device.transmitters.iter().filter(|own| !is_solved(own)).filter_map(|own| own.distance.as_ref());
    let smallest =
        |figures: &mut dyn Iterator<Item = Figure>| figures.min_by(|a, b| a.base.total_cmp(&b.base));
    let unevaluated: Vec<_> = device
        .separations
        .iter()
        .filter(|given| !evaluated().any(|own| is_about(own.base, given.figure.base)))
        .collect();
    for (transmitter, inputs) in device.transmitters.iter().zip(all) {
        let fits = |given: &&Declared| given.profile.fits(&transmitter.profile);
        let given = || device.separations.iter().filter(fits).map(|given| given.figure.clone());
        inputs.separation = smallest(&mut given()).map(|least| least.base);
        if let Some(safe) = transmitter.distance.as_ref().filter(|_| is_solved(transmitter)) {
            // Of several distances for users, each is for the antennas that it is enough for. Without any, the safe one is given.
            let enough = smallest(&mut given().filter(|given| given.base >= safe.rounded.low));
            let widest = || {
                given().filter(|_| device.transmitters.len() == 1).max_by(|a, b| a.base.total_cmp(&b.base))
            };
            let own = Figure::implied(
                (safe.rounded.high * ROUNDED_CONSTANTS).max(MOBILE_DISTANCE),
                Unit::Centimetre,
            );
            inputs.distance = enough
                .or_else(widest)
                .filter(|given| !is_about(given.base, safe.base))
                .or(Some(own))
                .map(|given| given.base);
            continue;
        }
        let floored = |distance: f64| distance.max(kdb447498::DISTANCE_FLOOR);
        let nearer = smallest(
            &mut unevaluated.iter().copied().filter(fits).map(|given| given.figure.clone()),
        )
        .filter(|given| inputs.distance.is_some_and(|own| is_above(floored(own), floored(given.base))));
        let is_assumed =
            transmitter.distance.as_ref().is_none_or(|own| own.doubts.contains(&Doubt::AssumedDistance));
        if let Some(given) = nearer {
            inputs.distance = Some(given.base);
            let sentence = format!(
                "the report allows users a distance of {}, which is less than it evaluates",
                given.shown
            );
            inputs.note(sentence, &given, "distance for users");
        } else if is_assumed {
            inputs.distance = inputs.separation.or(inputs.distance);
        }
    }
}

/// A safe distance that is worked out with rounded constants may be this much short of the exact one.
const ROUNDED_CONSTANTS: f64 = 1.002;
