//! KDB 447498 D01 v05 and v06: SAR test exclusion.

use crate::quantity::Portable;
/// Distances below this are evaluated at it.
pub const DISTANCE_FLOOR: f64 = 0.5;
/// Where clause a) ends and clause b) begins.
pub const NEAR_DISTANCE: f64 = 5.0;
/// Below this, clause c) applies.
pub const LOWEST_FREQUENCY: f64 = 100.0;

/// A source at the exclusion threshold has an estimated SAR of 0.4 W/kg out of 1.6, or of 1.0 W/kg out of 4 for 10-g.
pub const SHARE_OF_SAR_LIMIT: f64 = 0.25;

/// The numeric threshold of 4.3.1 a).
pub fn numeric_threshold(extremity: bool) -> f64 {
    if extremity { 7.5 } else { 3.0 }
}

/// Whether a bare number is 3.0 or 7.5.
pub fn is_numeric_threshold(value: f64) -> bool {
    [false, true].map(numeric_threshold).contains(&value)
}

/// What the exclusion value is divided by to estimate SAR in W/kg, 4.3.2.
pub fn sar_divisor(extremity: bool) -> f64 {
    if extremity { 18.75 } else { 7.5 }
}

/// The estimated SAR beyond 50 mm, 4.3.2.
pub fn distant_sar(extremity: bool) -> f64 {
    if extremity { 1.0 } else { 0.4 }
}

/// 4.3.1 a) without the prescribed rounding.
pub fn exclusion_value(power: f64, frequency: f64, distance: f64) -> f64 {
    power / (distance.max(DISTANCE_FLOOR) * 10.0) * (frequency / 1e3).sqrt()
}

/// 4.3.1 a) as prescribed: whole mW, whole mm, one decimal.
pub fn rounded_exclusion_value(power: f64, frequency: f64, distance: f64) -> f64 {
    (exclusion_value(power.round(), frequency, (distance * 10.0).round() / 10.0) * 10.0).round() / 10.0
}

/// The value that decides the verdict. The clause does not say which way a half is rounded, so it goes down.
/// Where the rounding leaves nothing, the unrounded value tells more.
pub fn deciding_value(power: f64, frequency: f64, distance: f64) -> f64 {
    let rounded = rounded_exclusion_value(power.next_down(), frequency, distance);
    if rounded > 0.0 { rounded } else { exclusion_value(power, frequency, distance) }
}

/// The power at which 4.3.1 a) reaches its threshold; Appendix A.
pub fn near_threshold(frequency: f64, distance: f64, extremity: bool) -> f64 {
    numeric_threshold(extremity) / exclusion_value(1.0, frequency, distance)
}

/// 4.3.1 b); Appendix B, which rounds the power at 50 mm first.
pub fn far_threshold(frequency: f64, distance: f64, extremity: bool, round_first: bool) -> f64 {
    let at_fifty = near_threshold(frequency, NEAR_DISTANCE, extremity);
    let slope = (frequency / 150.0).min(10.0);
    (if round_first { at_fifty.round() } else { at_fifty }) + (distance - NEAR_DISTANCE) * 10.0 * slope
}

/// 4.3.1 c) 1); Appendix C.
pub fn low_frequency_far_threshold(frequency: f64, distance: f64, extremity: bool, round_first: bool) -> f64 {
    far_threshold(LOWEST_FREQUENCY, distance, extremity, round_first)
        * (1.0 + (LOWEST_FREQUENCY / frequency).lg())
}

/// 4.3.1 c) 2): half of c) 1) at 50 mm, whatever the distance.
pub fn low_frequency_near_threshold(frequency: f64, extremity: bool, round_first: bool) -> f64 {
    low_frequency_far_threshold(frequency, NEAR_DISTANCE, extremity, round_first) / 2.0
}

/// The powers that reports write into the formulas of clause c).
pub fn formula_constants() -> [(&'static str, f64); 2] {
    let at_fifty = near_threshold(LOWEST_FREQUENCY, NEAR_DISTANCE, false);
    [("3.0 × 50 mm / √0.1 GHz", at_fifty), ("½ × 3.0 × 50 mm / √0.1 GHz", at_fifty / 2.0)]
}
