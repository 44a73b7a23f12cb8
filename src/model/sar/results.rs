//! The device's results, and what is derived from them.

use serde::{Deserialize, Serialize};

use super::{Band, Conditions, Day, Entry};
use crate::model::Stated;
use crate::quantity::Portable;
use crate::quantity::{Interval, Unit};
use crate::standards::sar::Mass;

/// What was measured, and where.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Setup {
    /// The band in the report's words.
    pub name: String,
    pub band: Band,
    pub conditions: Conditions,
    /// In the report's words.
    pub position: String,
    /// In one spelling. Empty if it names no side.
    pub side: String,
    pub frequency: Option<f64>,
    pub channel: String,
    pub antenna: String,
    /// The power state.
    pub state: String,
    pub mode: String,
}

impl Setup {
    /// `GSM850, Head, Left Cheek`.
    pub fn in_words(&self) -> String {
        let is_named = self.position.to_lowercase().contains(&self.conditions.name().to_lowercase());
        let parts = [self.name.as_str(), if is_named { "" } else { self.conditions.name() }, &self.position];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }
}

/// A power.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Level {
    pub entry: Entry,
    pub unit: Unit,
}

impl Level {
    pub fn milliwatts(&self) -> f64 {
        self.unit.to_base(self.entry.value.value)
    }

    /// In mW. A whole number of decibels is exact.
    pub fn range(&self) -> Interval {
        let number = self.entry.value;
        (if self.unit == Unit::Dbm { number.declared() } else { number.rounded() })
            .map(|end| self.unit.to_base(end))
    }

    pub fn shown(&self) -> String {
        self.unit.attach(&self.entry.printed)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Powers {
    pub measured: Level,
    pub tune_up: Level,
}

/// A scaling factor is `offset + entry / divisor`, as some labs print it in percent.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Factor {
    pub entry: Entry,
    pub offset: f64,
    pub divisor: f64,
}

impl Factor {
    pub fn value(&self) -> f64 {
        self.offset + self.entry.value.value / self.divisor
    }

    /// A factor of `1` has lost its zeros, and does not stand for 0.5 to 1.5.
    pub fn range(&self) -> Interval {
        const COARSEST: f64 = 0.01;
        let step = self.entry.value.step / self.divisor;
        Interval::around(self.value(), if self.entry.value.is_whole() { COARSEST } else { step } / 2.0)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Duty {
    pub entry: Entry,
    pub fraction: Interval,
    /// Written `1:8.3`, as the duty cycle of a protocol is, which is not scaled up.
    pub is_ratio: bool,
}

/// One row's SAR over one mass, at each step of its scaling.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Dose {
    pub mass: Mass,
    pub measured: Option<Entry>,
    /// The measured SAR at the duty cycle of push-to-talk.
    pub halved: Option<Entry>,
    pub reported: Option<Entry>,
    /// The reported SAR at another duty cycle.
    pub rescaled: Option<Entry>,
}

impl Dose {
    /// The value that the report compares with the limit.
    pub fn result(&self) -> Option<&Entry> {
        [&self.rescaled, &self.reported, &self.halved, &self.measured].into_iter().flatten().next()
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub table: usize,
    pub setup: Setup,
    pub plot: Option<u32>,
    pub day: Option<Stated<Day>>,
    /// One for each antenna that transmits.
    pub powers: Vec<Powers>,
    pub factor: Option<Factor>,
    pub duty: Option<Duty>,
    pub highest_duty: Option<Duty>,
    pub duty_factor: Option<Factor>,
    pub drift: Option<Entry>,
    pub drift_in_percent: bool,
    /// The drift that the column's heading allows, in percent.
    pub allowed_drift: Option<f64>,
    pub doses: Vec<Dose>,
    pub limit: Option<Entry>,
    /// It repeats a measurement, or is the original in a table of repeats.
    pub is_repeat: bool,
}

impl Row {
    /// The power at the end of the scan over that at its start.
    pub fn drift_ratio(&self) -> Option<Interval> {
        let ratio = |drift: f64| {
            if self.drift_in_percent { 1.0 + drift / 100.0 } else { 10_f64.raised(drift / 10.0) }
        };
        Some(self.drift.as_ref()?.value.declared().map(ratio))
    }
}

/// The readings of one configuration.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Repeat {
    pub table: usize,
    pub setup: Setup,
    pub mass: Mass,
    pub readings: Vec<Entry>,
    /// The first reading is the original one, copied from the results.
    pub has_original: bool,
    pub ratios: Vec<Entry>,
}

/// A cell of the summary.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Highest {
    pub table: usize,
    pub setup: Setup,
    pub mass: Option<Mass>,
    pub entry: Entry,
    pub is_sum: bool,
    pub is_measured: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Operand {
    pub entry: Entry,
    pub band: Band,
    pub column: usize,
}

/// The SAR of radios that transmit together.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sum {
    pub table: usize,
    pub setup: Setup,
    pub mass: Mass,
    pub total: Entry,
    pub operands: Vec<Operand>,
    /// The heading says which columns are added.
    pub has_formula: bool,
    /// The row points to an analysis of the peaks' separation.
    pub refers_on: bool,
    pub separation: Option<Separation>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Separation {
    pub peaks: Vec<[Entry; 3]>,
    pub distance: Option<Entry>,
    /// The mm in one unit of the distance.
    pub scale: f64,
    pub ratio: Entry,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct FrameAverage {
    pub table: usize,
    pub slots: u32,
    pub burst: Entry,
    pub average: Entry,
}

/// A radio that is excluded from testing.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Estimate {
    pub table: usize,
    pub frequency: Entry,
    /// The MHz in one unit of the frequency.
    pub scale: f64,
    pub dbm: Option<Entry>,
    pub milliwatts: Option<Entry>,
    /// In mm.
    pub distance: Option<f64>,
    pub exclusion: Option<Entry>,
    pub sar: Option<Entry>,
}
