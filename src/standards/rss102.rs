//! ISED RSS-102: the exemptions from SAR and field evaluation.

use super::{Route, SAR_TOP_FREQUENCY, Standard, Threshold, Tier};
use crate::quantity::Portable;

pub const TABLE_FREQUENCIES: [f64; 7] = [300.0, 450.0, 835.0, 1900.0, 2450.0, 3500.0, 5800.0];

/// Columns run from 5 mm to 50 mm in steps of 5 mm.
pub type ExemptionTable = [[u16; 10]; 7];

pub const ISSUE_5_TABLE: ExemptionTable = [
    [71, 101, 132, 162, 193, 223, 254, 284, 315, 345],
    [52, 70, 88, 106, 123, 141, 159, 177, 195, 213],
    [17, 30, 42, 55, 67, 80, 92, 105, 117, 130],
    [7, 10, 18, 34, 60, 99, 153, 225, 316, 431],
    [4, 7, 15, 30, 52, 83, 123, 173, 235, 309],
    [2, 6, 16, 32, 55, 86, 124, 170, 225, 290],
    [1, 6, 15, 27, 41, 56, 71, 85, 97, 106],
];

pub const ISSUE_6_TABLE: ExemptionTable = [
    [45, 116, 139, 163, 189, 216, 246, 280, 319, 362],
    [32, 71, 87, 104, 124, 147, 175, 208, 248, 296],
    [21, 32, 41, 54, 72, 96, 129, 172, 228, 298],
    [6, 10, 18, 33, 57, 92, 138, 194, 257, 323],
    [3, 7, 16, 32, 56, 89, 128, 170, 209, 245],
    [2, 6, 15, 29, 50, 72, 94, 114, 134, 158],
    [1, 5, 13, 23, 32, 41, 54, 74, 102, 128],
];

/// The SAR exemption limit, interpolated in frequency at the next smaller tabulated distance. After
/// it come the other readings in use: interpolated in distance too, and the lower row. The nearest row may
/// be the higher one, so it is no safe reading.
pub fn sar_exemption(table: &ExemptionTable, frequency: f64, distance: f64) -> [f64; 3] {
    let position = (distance.clamp(0.5, 5.0) * 2.0 - 1.0 + 1e-9).clamp(0.0, 9.0);
    let column = position as usize;
    let above = TABLE_FREQUENCIES.iter().position(|row| *row >= frequency).unwrap_or(6);
    let below = TABLE_FREQUENCIES.iter().rposition(|row| *row <= frequency).unwrap_or(0);
    let span = TABLE_FREQUENCIES[above] - TABLE_FREQUENCIES[below];
    let share = if span > 0.0 { (frequency - TABLE_FREQUENCIES[below]) / span } else { 0.0 };
    let cell = |row: usize, column: usize| f64::from(table[row][column.min(9)]);
    let at = |column: usize| cell(below, column) + (cell(above, column) - cell(below, column)) * share;
    [
        at(column),
        at(column) + (at(column + 1) - at(column)) * (position - column as f64 - 1e-9).max(0.0),
        cell(below, column).min(cell(above, column)),
    ]
}

/// A limit from the table, interpolated in distance too.
pub fn between_columns(limit: Threshold, frequency: f64, distance: f64) -> Option<f64> {
    let table = match (limit.standard, limit.route) {
        (Standard::Rss102Issue5, Route::IsedSar) => &ISSUE_5_TABLE,
        (Standard::Rss102Issue6, Route::IsedSar) => &ISSUE_6_TABLE,
        _ => return None,
    };
    let [at_column, between, _] = sar_exemption(table, frequency, distance);
    (frequency <= SAR_TOP_FREQUENCY).then_some(limit.value * between / at_column)
}

/// Issue 4, clause 2.5.1, up to 6 GHz.
pub fn issue_4_sar_exemption(frequency: f64, tier: Tier) -> f64 {
    let public = match frequency {
        ..=1000.0 => 200.0,
        ..=2200.0 => 100.0,
        ..=3000.0 => 20.0,
        _ => 10.0,
    };
    if tier == Tier::Occupational { public * 5.0 } else { public }
}

/// The e.i.r.p. exemption beyond 20 cm, and its formula.
pub fn eirp_exemption(issue: Standard, frequency: f64) -> (f64, &'static str) {
    let (watts, formula) = match (issue, frequency) {
        (Standard::Rss102Issue4, ..1500.0) => (2.5, "2.5 W"),
        (Standard::Rss102Issue4, _) => (5.0, "5 W"),
        (_, ..20.0) => (1.0, "1 W"),
        (_, ..48.0) => (4.49 / frequency.sqrt(), "4.49/√f W"),
        (_, ..300.0) => (0.6, "0.6 W"),
        (_, ..6000.0) => (0.0131 * frequency.raised(0.6834), "0.0131·f^0.6834 W"),
        _ => (5.0, "5 W"),
    };
    (watts * 1e3, formula)
}
