//! 47 CFR 1.1307(b)(3) and KDB 447498 D04: the exemptions in force since 2021.

use super::levels::Law;
use crate::quantity::Portable;

/// KDB 447498 D04 allows this multiple of Pth for extremities.
pub const EXTREMITY_FACTOR: f64 = 2.5;

pub fn erp_at_20_cm(frequency: f64) -> f64 {
    if frequency < 1500.0 { 2.04 * frequency } else { 3060.0 }
}

pub fn sar_exponent(frequency: f64) -> f64 {
    -(60.0 / (erp_at_20_cm(frequency) * (frequency / 1e3).sqrt())).lg()
}

/// Pth of (i)(B). Distances under 5 mm are evaluated at 5 mm.
pub fn sar_threshold(frequency: f64, distance: f64) -> f64 {
    erp_at_20_cm(frequency) * (distance.clamp(0.5, 20.0) / 20.0).raised(sar_exponent(frequency))
}

/// The rows of (i)(C): a frequency range, and the ERP in W at 1 m.
pub const ERP_ROWS: [(f64, f64, Law); 5] = [
    (0.3, 1.34, Law::flat(1920.0)),
    (1.34, 30.0, Law::new(3450.0, -2.0)),
    (30.0, 300.0, Law::flat(3.83)),
    (300.0, 1500.0, Law::new(0.0128, 1.0)),
    (1500.0, 100_000.0, Law::flat(19.2)),
];

/// The ERP threshold of (i)(C): two values on the edge between two rows.
pub fn erp_thresholds(frequency: f64, distance: f64) -> impl Iterator<Item = f64> {
    let rows = ERP_ROWS.iter().filter(move |(low, high, _)| (*low..=*high).contains(&frequency));
    rows.map(move |(_, _, law)| law.at(frequency) * (distance / 100.0).raised(2.0) * 1e3)
}
