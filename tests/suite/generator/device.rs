//! A device with a few radios, and how much of its limit it truly uses.

use super::regime::{Position, Regime, Source, decibels};
use super::technology::Technology;

#[derive(Clone)]
pub struct Device {
    pub radios: Vec<Radio>,
    /// The smallest that the report gives to users.
    pub distance_cm: f64,
    pub tolerance_db: f64,
    pub position: Position,
    pub is_occupational: bool,
}

#[derive(Clone)]
pub struct Radio {
    pub technology: Technology,
    /// Of the antenna with the highest gain.
    pub gain_dbi: f64,
    /// Of another antenna that the radio is sold with.
    pub lesser_gain_dbi: Option<f64>,
    /// The part of the time for which the radio can transmit, if the report takes credit for it.
    pub duty: Option<f64>,
    /// It belongs to the device's one set of radios that transmit together.
    pub is_simultaneous: bool,
    pub channels: Vec<Channel>,
}

#[derive(Clone)]
pub struct Channel {
    pub name: &'static str,
    pub megahertz: f64,
    /// Conducted, with the tune-up tolerance, of all chains together.
    pub power_dbm: f64,
    pub chains_dbm: Option<[f64; 2]>,
}

/// A share of the limit. The ends differ where the rule can be read in two ways.
#[derive(Debug, Clone, Copy)]
pub struct Share {
    pub least: f64,
    pub most: f64,
}

/// How far an answer's share may be from the true one: labs' constants and the rules' own columns differ by
/// up to 2%. No device is drawn this near to its limit, so that the verdict is never in doubt.
const SHARE_TOLERANCE: f64 = 0.03;

impl Share {
    pub fn passes(self) -> bool {
        self.most < 1.0 - SHARE_TOLERANCE
    }

    pub fn fails(self) -> bool {
        self.least > 1.0 + SHARE_TOLERANCE
    }

    pub fn admits(self, share: f64) -> bool {
        (self.least * (1.0 - SHARE_TOLERANCE)..=self.most * (1.0 + SHARE_TOLERANCE)).contains(&share)
    }

    fn between(one: f64, other: f64) -> Self {
        Self { least: one.min(other), most: one.max(other) }
    }

    fn or_higher(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.max(other.most) }
    }
}

impl Device {
    pub fn source(&self, radio: &Radio, channel: &Channel) -> Source {
        Source {
            megahertz: channel.megahertz,
            power_dbm: channel.power_dbm + radio.duty.map_or(0.0, decibels),
            gain_dbi: radio.gain_dbi,
            distance_cm: self.distance_cm,
            position: self.position,
            is_occupational: self.is_occupational,
        }
    }

    pub fn simultaneous_radios(&self) -> impl Iterator<Item = &Radio> {
        self.radios.iter().filter(|radio| radio.is_simultaneous)
    }

    /// The highest value of `measure` over a radio's channels.
    pub fn worst_of(&self, radio: &Radio, measure: impl Fn(Source) -> f64) -> f64 {
        radio.channels.iter().map(|channel| measure(self.source(radio, channel))).fold(0.0, f64::max)
    }

    /// The highest value of `measure` over all channels.
    pub fn worst(&self, measure: impl Fn(Source) -> f64) -> f64 {
        self.radios.iter().map(|radio| self.worst_of(radio, &measure)).fold(0.0, f64::max)
    }

    /// Adds the worst channel of each radio that transmits with others.
    pub fn sum(&self, term: impl Fn(Source) -> f64) -> f64 {
        self.simultaneous_radios().map(|radio| self.worst_of(radio, &term)).sum()
    }

    /// Of the worst radio on its own.
    pub fn single_share(&self, regime: Regime) -> Share {
        // The rule does not say which way a power of exactly half a milliwatt is rounded.
        let just_below = self.worst(|it| regime.other_share(Source { power_dbm: it.power_dbm - 1e-9, ..it }));
        let (plain, other) = (self.worst(|it| regime.share(it)), self.worst(|it| regime.other_share(it)));
        Share::between(plain.min(just_below), plain.max(other))
    }

    pub fn share(&self, regime: Regime) -> Share {
        let limit = regime.limit_of_sum(self.position);
        let (sum, other_sum) = (self.sum(|it| regime.term(it)), self.sum(|it| regime.other_term(it)));
        self.single_share(regime).or_higher(Share::between(sum / limit, other_sum / limit))
    }
}
