//! The inputs that the rules ask for: the worst of what the report declares.

use crate::audit::Location;
use crate::model::{BodyPosition, Device, Doubt, Evaluation, Figure, Form, Stated, Transmitter};
use crate::quantity::{DIPOLE_GAIN, Interval};
use crate::standards::bands::{ISM_2400, Technology};
use crate::standards::{MOBILE_DISTANCE, Tier, kdb447498};

/// The top of a band over its bottom, at most. A wider range is all that a technology or a rule covers.
pub(super) const WIDEST_ALLOCATION: f64 = 1.25;

/// The pauses in and between its time slots leave a GSM transmitter on for at least this share of them.
const GUARD_TIME: f64 = 0.88;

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

    pub(super) fn note<T>(&mut self, sentence: String, evidence: &Stated<T>, label: &'static str) {
        self.steps.push(Step {
            sentence,
            evidence: Some((evidence.printed.clone(), evidence.location.clone(), label)),
        });
    }

    pub(super) fn raise_power(&mut self, ratio: f64) {
        self.power = self.power.map(|(power, form)| (power * ratio, form));
    }
}

/// One for each transmitter.
pub fn inputs(device: &Device) -> Vec<Inputs> {
    let mut all: Vec<_> =
        device.transmitters.iter().map(|transmitter| as_evaluated(device, transmitter)).collect();
    super::declared::take_worst(device, &mut all);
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
        inputs.bands.retain(|band| band.high <= band.low * WIDEST_ALLOCATION);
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
    } else if let Some(slots) =
        transmitter.duty_of_slots.filter(|slots| *duty > 0.0 && *duty < slots * GUARD_TIME)
    {
        inputs.raise_power(slots / duty);
        inputs.steps.push(Step::new(format!(
            "the time slots of this mode give a duty cycle of {}%, which is more than the report uses",
            slots * 100.0
        )));
    }
    inputs
}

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
    let evaluations = || device.transmitters.iter().flat_map(|own| &own.evaluations);
    // One that is used at both must be evaluated for both.
    match elsewhere.filter(|_| claims_limbs && (!is_at_limb || evaluations().all(|own| own.is_for_limbs))) {
        Some(position) => {
            inputs.doubts.extend(is_at_limb.then_some(Doubt::SeveralBodyParts));
            inputs.note(
                "the device is used at the head or the trunk, so the limit for limbs does not apply"
                    .to_owned(),
                position,
                "use",
            );
        }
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
    let has_both_tiers = || evaluations().any(|own| !own.is_for_workers && own.standard.is_some());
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
