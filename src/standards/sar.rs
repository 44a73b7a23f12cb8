//! Measured SAR: the limits, the liquids' targets and the thresholds of the test procedures. SAR is in W/kg.
//!
//! The thresholds of the KDB publications are as test reports quote them, so a breach can only warn.

use super::{Authority, Tier};
use crate::quantity::Interval;
use crate::quantity::Portable;

/// The mass of tissue that SAR is averaged over.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Mass {
    OneGram,
    TenGrams,
}

impl Mass {
    pub const BOTH: [Self; 2] = [Self::OneGram, Self::TenGrams];

    pub fn name(self) -> &'static str {
        match self {
            Self::OneGram => "1-g",
            Self::TenGrams => "10-g",
        }
    }
}

/// The mass that an authority's limit for this body part is averaged over.
pub fn mass(authority: Authority, is_limb: bool) -> Mass {
    match (authority, is_limb) {
        (Authority::Fcc | Authority::Ised, false) => Mass::OneGram,
        _ => Mass::TenGrams,
    }
}

/// The limit of local SAR, over [`mass`].
pub fn limit(authority: Authority, tier: Tier, is_limb: bool) -> f64 {
    let general = match (mass(authority, is_limb), is_limb) {
        (_, true) => 4.0,
        (Mass::OneGram, false) => 1.6,
        (Mass::TenGrams, false) => 2.0,
    };
    general * tier_factor(tier)
}

/// The limit of SAR averaged over the whole body.
pub fn whole_body_limit(tier: Tier) -> f64 {
    0.08 * tier_factor(tier)
}

fn tier_factor(tier: Tier) -> f64 {
    if tier == Tier::Occupational { 5.0 } else { 1.0 }
}

pub fn clause(authority: Authority) -> &'static str {
    match authority {
        Authority::Fcc => "47 CFR 2.1093",
        Authority::Ised => "RSS-102",
        Authority::Europe => "1999/519/EC",
        Authority::Australia => "ARPANSA RPS S-1",
    }
}

/// What the procedures' thresholds for 1-g SAR of the general population are multiplied by.
pub fn threshold_factor(mass: Mass, tier: Tier) -> f64 {
    tier_factor(tier) * if mass == Mass::TenGrams { 2.5 } else { 1.0 }
}

/// KDB 865664 D01: a band's highest measured SAR is repeated from this value on.
pub const REPEAT_FROM: f64 = 0.8;
/// It is repeated again from this value on, or above the next ratio.
pub const SECOND_REPEAT_FROM: f64 = 1.45;
pub const REPEAT_RATIO: f64 = 1.2;
/// KDB 248227: Wi-Fi needs no further channel up to this reported SAR.
pub const WIFI_CHANNELS_ABOVE: f64 = 1.2;
/// KDB 447498 D01: reported SAR up to which the other channels of a band of 100 MHz at most are waived.
pub const CHANNELS_ABOVE: f64 = 0.8;
/// KDB 447498 D01: how far below its tune-up limit a sample may transmit, in dB.
pub const POWER_SHORTFALL: f64 = 2.0;
/// KDB 643646: the duty cycle of a push-to-talk radio.
pub const PUSH_TO_TALK_DUTY: f64 = 0.5;
/// The highest duty cycles that the protocols allow: continuous, Bluetooth, and LTE TDD.
pub const HIGHEST_DUTIES: [f64; 3] = [1.0, 0.833, 0.633];
/// The drift that a measurement may have, in percent.
pub const DRIFT: f64 = 5.0;
/// How far a system check may be from the dipole's certificate, and a liquid at most from its target, in percent.
pub const TOLERANCE: f64 = 10.0;

/// The highest SAR to peak location separation ratio that clears a sum.
pub fn splsr_limit(mass: Mass) -> f64 {
    if mass == Mass::TenGrams { 0.10 } else { 0.04 }
}

/// KDB 447498 D01, 4.3.2, with the distance in mm.
pub fn splsr(sum: Interval, distance: Interval) -> Interval {
    sum.map(|sum| sum.max(0.0).raised(1.5)) / distance
}

/// The ratio is rounded to two decimals before it is compared.
pub fn clears(ratio: f64, mass: Mass) -> bool {
    super::is_within((ratio * 100.0).round() / 100.0, splsr_limit(mass))
}

/// What a frame's average is below the burst, in dB. Labs count a frame as 8 slots, or as 8.3 with the idle frame.
pub fn frame_average(slots: u32) -> Interval {
    let of = |frame: f64| 10.0 * (f64::from(slots) / frame).lg();
    Interval::between(of(8.3), of(8.0))
}

/// Whether one probe calibration point, and so one system check, can serve both frequencies, in MHz.
pub fn share_calibration(a: f64, b: f64) -> bool {
    // A point is valid for 110 MHz at most, but labs check the system at the nearest dipole that they have.
    const NEAREST_DIPOLE: f64 = 0.1;
    (a - b).abs() <= (NEAREST_DIPOLE * a.max(b)).max(110.0)
}

/// MHz, relative permittivity, and conductivity in S/m.
type Targets = &'static [(f64, f64, f64)];

#[rustfmt::skip]
const HEAD: Targets = &[
    (150.0, 52.3, 0.76), (300.0, 45.3, 0.87), (450.0, 43.5, 0.87), (750.0, 41.9, 0.89), (835.0, 41.5, 0.90),
    (900.0, 41.5, 0.97), (915.0, 41.5, 0.98), (1450.0, 40.5, 1.20), (1610.0, 40.3, 1.29), (1750.0, 40.1, 1.37),
    (1800.0, 40.0, 1.40), (2000.0, 40.0, 1.40), (2450.0, 39.2, 1.80), (2600.0, 39.0, 1.96), (3000.0, 38.5, 2.40),
    (3500.0, 37.9, 2.91), (3700.0, 37.7, 3.12), (3900.0, 37.5, 3.33), (5250.0, 35.95, 4.71), (5600.0, 35.5, 5.07),
    (5800.0, 35.3, 5.27), (6000.0, 35.1, 5.48),
];

#[rustfmt::skip]
const BODY: Targets = &[
    (150.0, 61.9, 0.80), (300.0, 58.2, 0.92), (450.0, 56.7, 0.94), (835.0, 55.2, 0.97), (900.0, 55.0, 1.05),
    (915.0, 55.0, 1.06), (1450.0, 54.0, 1.30), (1610.0, 53.8, 1.40), (1800.0, 53.3, 1.52), (2000.0, 53.3, 1.52),
    (2450.0, 52.7, 1.95), (3000.0, 52.0, 2.73), (5800.0, 48.2, 6.00),
];

/// The permittivity and the conductivity of head liquid, then of body liquid. None outside the tables.
pub fn liquid_targets(frequency: f64) -> impl Iterator<Item = (f64, f64)> {
    [HEAD, BODY].into_iter().filter_map(move |targets| {
        let pair = targets.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&frequency))?;
        let (below, above) = (pair[0], pair[1]);
        let along = (frequency - below.0) / (above.0 - below.0);
        Some((below.1 + along * (above.1 - below.1), below.2 + along * (above.2 - below.2)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_follow_authority_tier_and_body_part() {
        assert_eq!(limit(Authority::Fcc, Tier::General, false), 1.6);
        assert_eq!(limit(Authority::Ised, Tier::Occupational, false), 8.0);
        assert_eq!(limit(Authority::Europe, Tier::General, false), 2.0);
        assert_eq!(limit(Authority::Europe, Tier::Occupational, true), 20.0);
        assert_eq!(mass(Authority::Fcc, true), Mass::TenGrams);
    }

    #[test]
    fn a_ratio_is_rounded_before_it_is_compared() {
        assert!(splsr(Interval::point(4.0), Interval::point(200.0)).contains(0.04));
        assert!(
            clears(0.044, Mass::OneGram) && !clears(0.046, Mass::OneGram) && clears(0.09, Mass::TenGrams)
        );
    }

    #[test]
    fn targets_are_interpolated_and_end_with_the_tables() {
        let (permittivity, conductivity) = liquid_targets(2525.0).next().unwrap();
        assert!((permittivity - 39.1).abs() < 1e-9 && (conductivity - 1.88).abs() < 1e-9);
        assert_eq!(liquid_targets(13.56).count(), 0);
    }
}
