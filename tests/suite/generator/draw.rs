//! Draws devices at random until one is within its limit, or over it in the way that was asked for.

use std::iter::repeat_with;

use fastrand::Rng;

use super::device::{Channel, Device, Radio};
use super::excess::Excess;
use super::pick;
use super::regime::{Position, Regime, TOUCHING_CM, decibels, linear};
use super::technology::Technology;

/// A radio that is excluded under KDB 447498 v06 adds at most a quarter of the SAR limit.
const FEWEST_RADIOS_OVER_SAR_LIMIT: usize = 5;
/// Away from the body, only a product with an amplifier and an outdoor antenna reaches the limit.
const AMPLIFIER_DB: f64 = 5.0;
const OUTDOOR_ANTENNA_DB: f64 = 9.0;
/// Makers declare powers in such steps.
const POWER_STEP_DB: f64 = 0.5;

pub fn passing_device(rng: &mut Rng, regime: Regime, most_channels: usize) -> Device {
    // Settled first, or the features that raise the share would be drawn less often.
    let plan = Plan::random(rng, regime, None, most_channels);
    repeat_with(|| plan.device(rng)).find(|device| device.share(regime).passes()).unwrap()
}

/// The device as it is, and as its report evaluates it.
pub fn failing_device(
    rng: &mut Rng,
    regime: Regime,
    excess: Excess,
    most_channels: usize,
) -> (Device, Device) {
    let plan = Plan::random(rng, regime, Some(excess), most_channels);
    loop {
        let device = plan.device(rng);
        let evaluated = excess.as_evaluated(rng, regime, &device);
        if excess.explains(regime, &device, &evaluated) {
            return (device, evaluated);
        }
    }
}

/// The features of a device, before its figures.
struct Plan {
    regime: Regime,
    excess: Option<Excess>,
    radios: usize,
    /// How many of the radios transmit together: none, or at least two.
    together: usize,
    has_three_channels: bool,
    has_chains: bool,
    has_duty: bool,
    has_two_antennas: bool,
}

impl Plan {
    fn random(rng: &mut Rng, regime: Regime, excess: Option<Excess>, most_channels: usize) -> Self {
        use Excess::*;
        let is_of_sum = excess.is_some_and(Excess::is_of_sum);
        // Near the body each antenna is judged on its own, so a total there has no one true share.
        let may_have_chains = regime.is_mobile() && !matches!(excess, Some(Tolerance | PartialSum));
        let has_chains = excess == Some(SecondChain) || (may_have_chains && rng.u8(..5) == 0);
        let most_radios = if has_chains { 2 } else { most_channels.min(3) };
        let radios = match excess {
            _ if is_of_sum && regime == Regime::FccExclusion => FEWEST_RADIOS_OVER_SAR_LIMIT,
            Some(PartialSum) => 3,
            _ if is_of_sum => rng.usize(2..=most_radios),
            _ => rng.usize(1..=most_radios),
        };
        let together = match radios {
            _ if is_of_sum => radios,
            2.. if excess != Some(ConductedPower) && rng.bool() => rng.usize(2..=radios),
            _ => 0,
        };
        Self {
            regime,
            excess,
            radios,
            together,
            has_three_channels: 3 * radios <= most_channels && rng.bool(),
            has_chains,
            has_duty: excess != Some(UsageDuty) && rng.u8(..4) == 0,
            has_two_antennas: excess == Some(HighestAntenna)
                || (regime != Regime::FccExclusion && rng.u8(..5) == 0),
        }
    }

    fn device(&self, rng: &mut Rng) -> Device {
        let positions = [Position::Head, Position::Body, Position::Body, Position::Limb];
        let position = pick(rng, if self.regime.has_limb_limit() { &positions } else { &positions[..3] });
        let distances = self.regime.distances_cm();
        // Nothing keeps a device on the head or a limb away from the skin.
        let touches = position != Position::Body && !self.regime.is_mobile();
        let mut device = Device {
            radios: Vec::new(),
            distance_cm: if touches { TOUCHING_CM } else { pick(rng, distances) },
            tolerance_db: pick(rng, &[0.5, 1.0, 1.5, 2.0]),
            position,
            is_occupational: false,
        };
        let common_gain = rng.bool().then(|| self.gain_dbi(rng));
        for (index, technology) in self.technologies(rng).into_iter().enumerate() {
            let gain_dbi = common_gain.unwrap_or_else(|| self.gain_dbi(rng));
            let mut radio = Radio {
                technology,
                gain_dbi,
                lesser_gain_dbi: self.has_two_antennas.then(|| gain_dbi - tenths(rng, 10, 40)),
                duty: self.has_duty.then(|| pick(rng, &[0.1, 0.125, 0.25, 0.4, 0.5, 0.775, 0.9])),
                is_simultaneous: index < self.together,
                channels: Vec::new(),
            };
            radio.channels = self.channels(rng, &device, &radio);
            device.radios.push(radio);
        }
        rng.shuffle(&mut device.radios);
        device
    }

    fn technologies(&self, rng: &mut Rng) -> Vec<Technology> {
        let mut technologies = Technology::all_under(self.regime);
        technologies.retain(|technology| !self.has_chains || technology.can_have_chains());
        rng.shuffle(&mut technologies);
        // Two bands of one modem are alternatives, and do not belong in one sum.
        if let Some(band) =
            technologies.iter().position(Technology::is_cellular).filter(|_| self.together > 0)
        {
            technologies.remove(band);
            rng.shuffle(&mut technologies);
        }
        technologies.truncate(self.radios);
        technologies
    }

    fn gain_dbi(&self, rng: &mut Rng) -> f64 {
        let is_outdoor = self.excess.is_some() && self.regime.is_mobile();
        tenths(rng, -20, 60) + if is_outdoor { OUTDOOR_ANTENNA_DB } else { 0.0 }
    }

    /// Each starts at the technology's power and is turned down to a share of the limit.
    fn channels(&self, rng: &mut Rng, device: &Device, radio: &Radio) -> Vec<Channel> {
        let Technology { megahertz, greatest_dbm, .. } = radio.technology;
        let (offset_db, shares) = match self.excess {
            None => (-POWER_STEP_DB * f64::from(rng.u8(..=12)), 0.1..1.0),
            Some(_) if self.together == FEWEST_RADIOS_OVER_SAR_LIMIT => (AMPLIFIER_DB, 0.9..1.0),
            Some(excess) if excess.is_of_sum() => (AMPLIFIER_DB, 0.3..1.0),
            Some(_) => (AMPLIFIER_DB, 0.2..2.5),
        };
        let share = shares.start + (shares.end - shares.start) * rng.f64();
        let mut named: Vec<_> = ["Low", "Middle", "High"].into_iter().zip(megahertz).collect();
        if !self.has_three_channels {
            named = vec![pick(rng, &named)];
        }
        let channel = |(name, megahertz)| {
            let imbalance_db = self.has_chains.then(|| tenths(rng, -12, 12));
            let at = |dbm: f64| {
                let chains_dbm = imbalance_db.map(|imbalance| [dbm, dbm + imbalance]);
                let power_dbm = chains_dbm.map_or(dbm, |[one, other]| decibels(linear(one) + linear(other)));
                Channel { name, megahertz, power_dbm, chains_dbm }
            };
            let mut dbm = greatest_dbm + offset_db;
            while self.regime.share(device.source(radio, &at(dbm))) > share {
                dbm -= POWER_STEP_DB;
            }
            let ripple_steps = if self.has_three_channels { rng.u8(..4) } else { 0 };
            at(dbm - POWER_STEP_DB * f64::from(ripple_steps))
        };
        named.into_iter().map(channel).collect()
    }
}

fn tenths(rng: &mut Rng, least: i32, most: i32) -> f64 {
    f64::from(rng.i32(least..=most)) / 10.0
}
