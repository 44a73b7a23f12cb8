//! Far-field relations, and the rounded constants that labs use for them.

use std::f64::consts::PI;

use crate::quantity::Portable;
use crate::quantity::{Dimension, Interval, Unit};

/// 4π, with π anywhere from 3.14 to 3.142; 377/30 lies inside.
pub const SPHERE: (f64, Interval) = (4.0 * PI, Interval { low: 12.56, high: 12.57 });
/// EIRP over ERP: 1.64, 2.15 dB, 2.14 dB and 2.17 dB all occur.
pub const DIPOLE: (f64, Interval) = (crate::quantity::DIPOLE_GAIN, Interval { low: 1.6368, high: 1.6482 });
/// The impedance of free space in ohms: 377 or 120π.
pub const IMPEDANCE: (f64, Interval) = (377.0, Interval { low: 376.7, high: 377.0 });
/// mW of EIRP per (V/m × cm)². In decibels it is 104.77, which labs round to 104.7 or 104.8, and at
/// 3 m 95.23, which they round to 95.2 or 95.3.
pub const FIELD_TO_POWER: (f64, Interval) =
    (1.0 / 300.0, Interval { low: 0.9837 / 300.0, high: 1.0166 / 300.0 });
/// The test site's ground bounce that may be taken off below 1 GHz: 4.7 dB.
pub const SITE_BOUNCE: f64 = 2.951_209_226_666_385;
/// Power density over its free-space value above ground (OET Bulletin 65), and under total reflection.
pub const REFLECTIONS: [f64; 2] = [2.56, 4.0];

/// In MHz. Below it are NFC and charging coils: a test site is in their near field, and a field gives no power.
pub const LOWEST_FAR_FIELD: f64 = 30.0;

pub fn power_density(eirp: f64, distance: f64) -> f64 {
    eirp / (SPHERE.0 * distance * distance)
}

pub fn safe_distance(eirp: f64, density_limit: f64) -> f64 {
    (eirp / (SPHERE.0 * density_limit)).sqrt()
}

/// λ/2π.
pub fn near_field_edge(frequency: f64) -> f64 {
    29_979.245_8 / (2.0 * PI * frequency)
}

/// KDB 662911: the numeric gain of antennas that carry correlated signals.
pub fn correlated_gain(gains: &[f64]) -> f64 {
    gains.iter().map(|gain| gain.sqrt()).sum::<f64>().raised(2.0) / gains.len() as f64
}

/// KDB 662911: the numeric gain of antennas that carry uncorrelated signals.
pub fn uncorrelated_gain(gains: &[f64]) -> f64 {
    gains.iter().sum::<f64>() / gains.len() as f64
}

/// The power density of a plane wave with this field. A density is itself.
pub fn plane_wave_density(dimension: Dimension, value: f64) -> f64 {
    match dimension {
        Dimension::Electric => Unit::WattPerM2.to_base(value * value / IMPEDANCE.0),
        Dimension::Magnetic => Unit::WattPerM2.to_base(value * value * IMPEDANCE.0),
        _ => value,
    }
}

/// The reverse.
pub fn plane_wave(dimension: Dimension, density: f64) -> f64 {
    if dimension == Dimension::Density {
        density
    } else {
        (density / plane_wave_density(dimension, 1.0)).sqrt()
    }
}

/// Labs take 3.28 or 3.281.
pub const FEET_PER_METRE: Interval = Interval { low: 3.28, high: 3.281 };
/// In m × MHz. Labs take 300.
pub const SPEED_OF_LIGHT: (f64, Interval) = (299.792_458, Interval { low: 299.79, high: 300.0 });

/// OET Bulletin 65: the highest power density on the axis of a dish, at this distance or anywhere.
/// In mW, cm and MHz. Without a gain, the efficiency is taken as 1.
pub fn aperture_density(
    power: f64,
    gain: Option<f64>,
    diameter: f64,
    frequency: f64,
    distance: Option<f64>,
) -> f64 {
    let (area, wavelength) = (PI * diameter.raised(2.0) / 4.0, 100.0 * SPEED_OF_LIGHT.0 / frequency);
    let ideal_gain = (PI * diameter / wavelength).raised(2.0);
    let (gain, surface) = (gain.unwrap_or(ideal_gain), 4.0 * power / area);
    let (near, reach) = (surface * (gain / ideal_gain).min(1.0), diameter.raised(2.0) / wavelength);
    match distance {
        None => surface,
        Some(distance) if distance >= 0.6 * reach => power_density(power * gain, distance),
        Some(distance) => near * (reach / 4.0 / distance).min(1.0),
    }
}
