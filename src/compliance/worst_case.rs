//! The inputs that the rules ask for: the worst of what the report declares.

use crate::audit::Location;
use crate::model::{
    BodyPosition, Chains, Declared, Detector, Device, Doubt, Evaluation, Figure, Form, Method, Power, Stated,
    Transmitter,
};
use crate::quantity::{DIPOLE_GAIN, Interval, Unit, is_about, is_above};
use crate::standards::bands::{ISM_2400, Technology};
use crate::standards::{MOBILE_DISTANCE, Tier, kdb447498};

/// The top of a band over its bottom, at most. A wider range is all that a technology or a rule covers.
const WIDEST_BAND: f64 = 1.25;
/// No tune-up maximum is more than 3 dB above the measured power.
const WIDEST_TOLERANCE: f64 = 2.0;
/// A declared power that is this many times the evaluated one is more likely of another kind.
const FAR_HIGHER: f64 = 10.0;

/// In base units.
#[derive(Debug, Clone)]
pub struct Inputs {
    /// With tolerance and duty cycle, and where it is taken.
    pub power: Option<(f64, Form)>,
    pub gain: Option<f64>,
    pub reflection: f64,
    /// Of a dish.
    pub diameter: Option<f64>,
    pub measured: Option<Figure>,
    /// Empty if nothing points to a frequency.
    pub bands: Vec<Interval>,
    pub distance: Option<f64>,
    /// The smallest distance that users are given, if any.
    pub separation: Option<f64>,
    pub tier: Tier,
    pub is_at_limb: bool,
    pub is_implanted: bool,
    /// Where they differ from what the report calculates with.
    pub steps: Vec<Step>,
    pub doubts: Vec<Doubt>,
    /// These count only where the route depends on the gain.
    pub gain_doubts: Vec<Doubt>,
}

#[derive(Debug, Clone)]
pub struct Step {
    pub sentence: String,
    /// The printed words or figure that it rests on, with what they are.
    pub evidence: Option<(String, Location, &'static str)>,
}

impl Step {
    pub fn new(sentence: String) -> Self {
        Self { sentence, evidence: None }
    }
}

impl Inputs {
    /// A radiated power without a gain is taken as it is, and so is one whose gain would only lower it.
    pub fn conducted(&self) -> Option<f64> {
        let (power, form) = self.power?;
        Some(if form == Form::Conducted { power } else { self.eirp()? / self.gain.unwrap_or(1.0) })
    }

    pub fn eirp(&self) -> Option<f64> {
        self.power.map(|(power, form)| form.to_eirp(power, self.gain.unwrap_or(1.0)))
    }

    pub fn erp(&self) -> Option<f64> {
        Some(self.eirp()? / DIPOLE_GAIN)
    }

    fn note<T>(&mut self, sentence: String, evidence: &Stated<T>, label: &'static str) {
        self.steps.push(Step {
            sentence,
            evidence: Some((evidence.printed.clone(), evidence.location.clone(), label)),
        });
    }

    fn raise_power(&mut self, ratio: f64) {
        self.power = self.power.map(|(power, form)| (power * ratio, form));
    }
}

/// One for each transmitter.
pub fn inputs(device: &Device) -> Vec<Inputs> {
    let mut all: Vec<_> =
        device.transmitters.iter().map(|transmitter| as_evaluated(device, transmitter)).collect();
    take_tune_up_maxima(device, &mut all);
    take_all_chains(device, &mut all);
    take_highest_powers(device, &mut all);
    take_highest_gains(device, &mut all);
    take_band_edges(device, &mut all);
    take_smallest_distances(device, &mut all);
    all
}

fn as_evaluated(device: &Device, transmitter: &Transmitter) -> Inputs {
    let Transmitter { power, gain, duty, loss, array_gain, profile, frequency, distance, .. } = transmitter;
    let power = power.as_ref().map(|power| (&power.claim.figure, power.form));
    let is_radiated = power.is_some_and(|(_, form)| form != Form::Conducted);
    let usual_band = profile
        .technology()
        .filter(|own| *own != Technology::ShortRange)
        .and_then(|own| own.bands().first().copied());
    let mut inputs = Inputs {
        power: power.map(|(power, form)| (power.base * duty * loss * array_gain, form)),
        gain: gain
            .as_ref()
            .map(|gain| gain.base)
            .filter(|gain| *gain > 0.0 && (!is_radiated || transmitter.gain_counts || *gain < 1.0)),
        reflection: transmitter.reflection,
        diameter: transmitter.diameter.as_ref().map(|diameter| diameter.base),
        measured: transmitter.measured.clone(),
        bands: if profile.bands.is_empty() {
            usual_band.into_iter().collect()
        } else {
            profile.bands.clone()
        },
        distance: distance.as_ref().map(|distance| distance.base),
        separation: None,
        tier: Tier::General,
        is_at_limb: false,
        is_implanted: device.usage.positions.iter().any(|position| position.value == BodyPosition::Implanted),
        steps: Vec::new(),
        doubts: power
            .iter()
            .map(|(power, _)| *power)
            .chain(distance)
            .flat_map(|figure| figure.doubts.clone())
            .collect(),
        gain_doubts: gain.iter().flat_map(|gain| gain.doubts.clone()).collect(),
    };
    inputs.doubts.extend((inputs.bands.len() > 1).then_some(Doubt::AssumedBand));
    if frequency.is_none() {
        inputs.bands.retain(|band| band.high <= band.low * WIDEST_BAND);
        // No channel stands at the very edge of this band.
        inputs
            .bands
            .iter_mut()
            .filter(|band| **band == ISM_2400)
            .for_each(|band| *band = Interval::between(2402.0, 2480.0));
    }
    if let Some(correlated) = &transmitter.correlated_gain {
        inputs.gain = Some(correlated.base);
        inputs.note(
            format!(
                "the antennas' signals are correlated, so their directional gain is {}",
                correlated.shown
            ),
            correlated,
            "antenna gain",
        );
    }
    if let Some(habit) = device
        .usage
        .duty_from_habit
        .as_ref()
        .filter(|_| *duty < 1.0 && *duty > 0.0 && !device.usage.is_for_workers)
    {
        inputs.raise_power(1.0 / duty);
        inputs.note("the duty cycle depends on how the device is used, and only one that is built into it may be claimed".to_owned(), habit, "duty cycle");
    }
    inputs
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
        let power = own
            .power
            .as_ref()
            .filter(|power| power.form == Form::Conducted && own.profile.antenna.is_none())?;
        Some(power.claim.figure.base * own.array_gain)
    };
    let mut ratios = vec![None; all.len()];
    for Chains { total, strongest } in &device.chains {
        let ratio = total.figure.base / strongest;
        for index in passed_over(device, total, used) {
            ratios[index] =
                ratios[index].filter(|(known, _)| *known >= ratio).or(Some((ratio, &total.figure)));
        }
    }
    for (inputs, (ratio, total)) in
        all.iter_mut().zip(ratios).filter_map(|(inputs, ratio)| Some((inputs, ratio?)))
    {
        inputs.raise_power(ratio);
        inputs.note(
            "the chains transmit at the same time, and the report evaluates the power of one".to_owned(),
            total,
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
    for declared in
        device.bands.iter().filter(|band| band.figure.extent.high <= band.figure.extent.low * WIDEST_BAND)
    {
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

/// The tier and the part of the body, as far as the device's use allows what an evaluation claims.
pub fn for_claim(device: &Device, inputs: &Inputs, claim: &Evaluation, claims: &[&Evaluation]) -> Inputs {
    let (usage, mut inputs) = (&device.usage, inputs.clone());
    let is_at_limb = usage.positions.iter().any(|position| position.value == BodyPosition::Limb);
    let elsewhere = usage.positions.iter().find(|position| position.value != BodyPosition::Limb);
    // A device for the limbs alone may show the stricter limit beside its own.
    let claims_limbs = claim.is_for_limbs
        || (is_at_limb
            && elsewhere.is_none()
            && (claim.standard.is_none() || claims.iter().any(|own| own.is_for_limbs)));
    match elsewhere.filter(|_| claims_limbs && !is_at_limb) {
        Some(position) => inputs.note(
            "the device is used at the head or the trunk, so the limit for limbs does not apply".to_owned(),
            position,
            "use",
        ),
        None => inputs.is_at_limb = claims_limbs,
    }
    if let Some(position) = elsewhere.filter(|_| {
        usage.is_portable
            && inputs.separation.is_none()
            && inputs.distance.is_some_and(|own| own >= MOBILE_DISTANCE)
    }) {
        inputs.distance = Some(kdb447498::DISTANCE_FLOOR);
        inputs.doubts.push(Doubt::AssumedDistance);
        inputs.note(
            "the device is portable and is worn on the body, so 5 mm is used".to_owned(),
            position,
            "use",
        );
    }
    let has_both_tiers = || {
        device
            .transmitters
            .iter()
            .flat_map(|own| &own.evaluations)
            .any(|own| !own.is_for_workers && own.standard.is_some())
    };
    if claim.is_for_workers && !usage.is_for_workers && !has_both_tiers() {
        inputs.doubts.extend((!usage.is_for_consumers).then_some(Doubt::UsersUnstated));
        inputs.steps.push(Step::new(
            "nothing shows that only trained workers use the device, so the limit for the public applies"
                .to_owned(),
        ));
    } else {
        inputs.tier = claim.tier();
    }
    inputs
}
