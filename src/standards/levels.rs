//! The tables of reference levels: electric field, magnetic field and power density by frequency.

use std::fmt;

use super::Standard::{self, *};
use super::Tier::{self, General, Occupational};
use crate::quantity::Portable;
use crate::quantity::{Unit, significant};

/// `factor × (f / per)^exponent`, with f in MHz.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    factor: f64,
    exponent: f64,
    per: f64,
}

impl Law {
    pub const fn new(factor: f64, exponent: f64) -> Self {
        Self { factor, exponent, per: 1.0 }
    }

    pub const fn flat(factor: f64) -> Self {
        Self::new(factor, 0.0)
    }

    pub fn at(self, frequency: f64) -> f64 {
        self.factor * (frequency / self.per).raised(self.exponent)
    }
}

impl fmt::Display for Law {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let factor = significant(self.factor, 5);
        let base = if self.per == 1.0 { "f".to_owned() } else { format!("(f/{})", self.per) };
        let sign = if self.exponent < 0.0 { "/" } else { "·" };
        match self.exponent.abs() {
            0.0 => write!(out, "{factor}"),
            1.0 if self.factor == 1.0 => write!(out, "f/{}", self.per),
            1.0 => write!(out, "{factor}{sign}{base}"),
            2.0 => write!(out, "{factor}{sign}{base}²"),
            0.5 => write!(out, "{factor}{sign}√{base}"),
            power => write!(out, "{factor}{sign}{base}^{power}"),
        }
    }
}

/// One row. The tables assign an edge to neither row, so both ends are included.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub low: f64,
    pub high: f64,
    /// V/m, A/m, µT and power density, the order of [`LevelTable::units`].
    pub cells: [Option<Law>; 4],
    /// Which of the cells were seen in a source, not recalled.
    pub confirmed: [bool; 4],
}

#[derive(Debug)]
pub struct LevelTable {
    pub standards: &'static [Standard],
    pub tier: Tier,
    pub clause: &'static str,
    pub density_unit: Unit,
    pub rows: &'static [Row],
}

impl LevelTable {
    pub fn units(&self) -> [Unit; 4] {
        [Unit::VoltPerMetre, Unit::AmperePerMetre, Unit::Microtesla, self.density_unit]
    }

    pub fn rows_at(&self, frequency: f64) -> impl Iterator<Item = &'static Row> + use<> {
        self.rows.iter().filter(move |row| (row.low..=row.high).contains(&frequency))
    }
}

const SEEN: [bool; 4] = [true; 4];
const RECALLED: [bool; 4] = [false; 4];
const DENSITY_SEEN: [bool; 4] = [false, false, false, true];
const NO: Option<Law> = None;

const fn k(factor: f64) -> Option<Law> {
    Some(Law::flat(factor))
}

const fn kf(factor: f64, exponent: f64) -> Option<Law> {
    Some(Law::new(factor, exponent))
}

const fn f_over(per: f64) -> Option<Law> {
    Some(Law { factor: 1.0, exponent: 1.0, per })
}

const fn over_gigahertz(factor: f64, exponent: f64) -> Option<Law> {
    Some(Law { factor, exponent: -exponent, per: 1000.0 })
}

const fn row(low: f64, high: f64, [e, h, s]: [Option<Law>; 3], confirmed: [bool; 4]) -> Row {
    Row { low, high, cells: [e, h, NO, s], confirmed }
}

const fn table(
    standards: &'static [Standard],
    tier: Tier,
    clause: &'static str,
    rows: &'static [Row],
) -> LevelTable {
    let density_unit =
        if matches!(standards[0], FccMpe | Kdb680106) { Unit::MilliwattPerCm2 } else { Unit::WattPerM2 };
    LevelTable { standards, tier, clause, density_unit, rows }
}

#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "3.142 is a coefficient of RSS-102, not π")]
pub static LEVEL_TABLES: &[LevelTable] = &[
    table(&[FccMpe], General, "47 CFR 1.1310(e), Table 1, general population", &[
        row(0.3, 1.34, [k(614.0), k(1.63), k(100.0)], SEEN),
        row(1.34, 30.0, [kf(824.0, -1.0), kf(2.19, -1.0), kf(180.0, -2.0)], SEEN),
        row(30.0, 300.0, [k(27.5), k(0.073), k(0.2)], SEEN),
        row(300.0, 1500.0, [NO, NO, f_over(1500.0)], SEEN),
        row(1500.0, 1e5, [NO, NO, k(1.0)], SEEN),
    ]),
    table(&[FccMpe], Occupational, "47 CFR 1.1310(e), Table 1, occupational", &[
        row(0.3, 3.0, [k(614.0), k(1.63), k(100.0)], SEEN),
        row(3.0, 30.0, [kf(1842.0, -1.0), kf(4.89, -1.0), kf(900.0, -2.0)], SEEN),
        row(30.0, 300.0, [k(61.4), k(0.163), k(1.0)], SEEN),
        row(300.0, 1500.0, [NO, NO, f_over(300.0)], SEEN),
        row(1500.0, 1e5, [NO, NO, k(5.0)], SEEN),
    ]),
    table(&[Kdb680106], General, "KDB 680106 D01", &[
        row(0.0, 0.099_999, [k(83.0), k(90.0), NO], SEEN),
        row(0.1, 0.3, [k(614.0), k(1.63), NO], SEEN),
    ]),
    table(&[Rss102Issue5, Rss102Issue6], General, "RSS-102 reference levels, general public", &[
        row(0.003, 10.0, [k(83.0), k(90.0), NO], SEEN),
        row(0.1, 10.0, [NO, kf(0.73, -1.0), NO], SEEN),
        row(1.1, 10.0, [kf(87.0, -0.5), NO, NO], SEEN),
        row(10.0, 20.0, [k(27.46), k(0.0728), k(2.0)], DENSITY_SEEN),
        row(20.0, 48.0, [kf(58.07, -0.25), kf(0.154, -0.25), kf(8.944, -0.5)], DENSITY_SEEN),
        row(48.0, 300.0, [k(22.06), k(0.05852), k(1.291)], DENSITY_SEEN),
        row(300.0, 6000.0, [kf(3.142, 0.3417), kf(0.008_335, 0.3417), kf(0.02619, 0.6834)], DENSITY_SEEN),
        row(6000.0, 1.5e5, [k(61.4), k(0.163), k(10.0)], DENSITY_SEEN),
        row(1.5e5, 3e5, [kf(0.158, 0.5), kf(4.21e-4, 0.5), kf(6.67e-5, 1.0)], DENSITY_SEEN),
    ]),
    table(&[Rss102Issue5, Rss102Issue6], Occupational, "RSS-102 reference levels, controlled use", &[
        row(0.003, 10.0, [k(170.0), k(180.0), NO], SEEN),
        row(0.1, 10.0, [NO, kf(1.6, -1.0), NO], SEEN),
        row(1.29, 10.0, [kf(193.0, -0.5), NO, NO], SEEN),
        row(10.0, 20.0, [k(61.4), k(0.163), k(10.0)], DENSITY_SEEN),
        row(20.0, 48.0, [kf(129.8, -0.25), kf(0.3444, -0.25), kf(44.72, -0.5)], DENSITY_SEEN),
        row(48.0, 100.0, [k(49.33), k(0.1309), k(6.455)], DENSITY_SEEN),
        row(100.0, 6000.0, [kf(15.6, 0.25), kf(0.04138, 0.25), kf(0.6455, 0.5)], DENSITY_SEEN),
        row(6000.0, 1.5e5, [k(137.0), k(0.364), k(50.0)], DENSITY_SEEN),
        row(1.5e5, 3e5, [kf(0.354, 0.5), kf(9.4e-4, 0.5), kf(3.33e-4, 1.0)], DENSITY_SEEN),
    ]),
    table(&[Rss102Issue4], General, "RSS-102 Issue 4 reference levels, general public", &[
        row(30.0, 300.0, [NO, NO, k(2.0)], RECALLED),
        row(300.0, 1500.0, [NO, NO, f_over(150.0)], RECALLED),
        row(1500.0, 1.5e5, [NO, NO, k(10.0)], RECALLED),
    ]),
    table(&[Rss102Issue4], Occupational, "RSS-102 Issue 4 reference levels, controlled use", &[
        row(30.0, 300.0, [NO, NO, k(10.0)], RECALLED),
        row(300.0, 1500.0, [NO, NO, f_over(30.0)], RECALLED),
        row(1500.0, 1.5e5, [NO, NO, k(50.0)], RECALLED),
    ]),
    table(&[En62311, Icnirp1998], General, "1999/519/EC, Annex III, Table 2", &[
        Row { low: 0.003, high: 0.15, cells: [k(87.0), k(5.0), k(6.25), NO], confirmed: SEEN },
        Row { low: 0.15, high: 1.0, cells: [k(87.0), kf(0.73, -1.0), kf(0.92, -1.0), NO], confirmed: SEEN },
        Row { low: 1.0, high: 10.0, cells: [kf(87.0, -0.5), kf(0.73, -1.0), kf(0.92, -1.0), NO], confirmed: SEEN },
        Row { low: 10.0, high: 400.0, cells: [k(28.0), k(0.073), k(0.092), k(2.0)], confirmed: SEEN },
        Row { low: 400.0, high: 2000.0, cells: [kf(1.375, 0.5), kf(0.0037, 0.5), kf(0.0046, 0.5), f_over(200.0)], confirmed: SEEN },
        Row { low: 2000.0, high: 3e5, cells: [k(61.0), k(0.16), k(0.2), k(10.0)], confirmed: SEEN },
    ]),
    table(&[Icnirp1998, En62311, AsNzs2772], Occupational, "ICNIRP 1998, occupational", &[
        row(0.065, 1.0, [k(610.0), kf(1.6, -1.0), NO], SEEN),
        row(1.0, 10.0, [kf(610.0, -1.0), kf(1.6, -1.0), NO], SEEN),
        row(10.0, 400.0, [k(61.0), k(0.16), k(10.0)], DENSITY_SEEN),
        row(400.0, 2000.0, [kf(3.0, 0.5), kf(0.008, 0.5), f_over(40.0)], DENSITY_SEEN),
        row(2000.0, 3e5, [k(137.0), k(0.36), k(50.0)], DENSITY_SEEN),
    ]),
    table(&[En62311], Occupational, "European workplace action levels", &[
        row(2000.0, 3e5, [k(140.0), NO, k(50.0)], SEEN),
    ]),
    table(&[AsNzs2772], General, "ARPANSA RPS 3, general public", &[
        row(10.0, 400.0, [k(27.4), k(0.0729), k(2.0)], SEEN),
        row(400.0, 2000.0, [kf(1.37, 0.5), kf(0.00364, 0.5), f_over(200.0)], RECALLED),
        row(2000.0, 3e5, [k(61.4), k(0.163), k(10.0)], SEEN),
    ]),
    table(&[Icnirp2020, AsNzs2772], General, "ICNIRP 2020, Table 5, general public", &[
        row(0.1, 30.0, [kf(300.0, -0.7), kf(2.2, -1.0), NO], RECALLED),
        row(30.0, 400.0, [k(27.7), k(0.073), k(2.0)], [true, false, false, true]),
        row(400.0, 2000.0, [kf(1.375, 0.5), kf(0.0037, 0.5), f_over(200.0)], [true, false, false, true]),
        row(2000.0, 3e5, [NO, NO, k(10.0)], SEEN),
    ]),
    table(&[Icnirp2020, AsNzs2772], General, "ICNIRP 2010 and 2020, nerve stimulation, general public", &[
        Row { low: 0.003, high: 10.0, cells: [k(83.0), k(21.0), k(27.0), NO], confirmed: SEEN },
    ]),
    table(&[Icnirp2020, AsNzs2772], Occupational, "ICNIRP 2020, Table 5, occupational", &[
        row(0.1, 30.0, [kf(660.0, -0.7), kf(4.9, -1.0), NO], RECALLED),
        row(30.0, 400.0, [k(61.0), k(0.16), k(10.0)], DENSITY_SEEN),
        row(400.0, 2000.0, [kf(3.0, 0.5), kf(0.008, 0.5), f_over(40.0)], DENSITY_SEEN),
        row(2000.0, 3e5, [NO, NO, k(50.0)], SEEN),
    ]),
    table(&[Icnirp2020, AsNzs2772], General, "ICNIRP 2020, Table 6, local exposure, general public", &[
        row(0.1, 30.0, [kf(671.0, -0.7), kf(4.9, -1.0), NO], SEEN),
        row(30.0, 400.0, [k(62.0), k(0.163), k(10.0)], SEEN),
        row(400.0, 2000.0, [kf(4.72, 0.43), kf(0.0123, 0.43), kf(0.058, 0.86)], SEEN),
        row(2000.0, 6000.0, [NO, NO, k(40.0)], SEEN),
        row(6000.0, 3e5, [NO, NO, over_gigahertz(55.0, 0.177)], SEEN),
    ]),
    table(&[Icnirp2020, AsNzs2772], Occupational, "ICNIRP 2020, Table 6, local exposure, occupational", &[
        row(0.1, 30.0, [kf(1504.0, -0.7), kf(10.8, -1.0), NO], SEEN),
        row(30.0, 400.0, [k(139.0), k(0.36), k(50.0)], SEEN),
        row(400.0, 2000.0, [kf(10.58, 0.43), kf(0.0274, 0.43), kf(0.29, 0.86)], SEEN),
        row(2000.0, 6000.0, [NO, NO, k(200.0)], SEEN),
        row(6000.0, 3e5, [NO, NO, over_gigahertz(275.0, 0.177)], SEEN),
    ]),
];
