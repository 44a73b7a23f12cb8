//! The measuring system: its liquids, its checks, its instruments, its uncertainty and its printouts.

use serde::{Deserialize, Serialize};

use super::{Day, Entry, Level};
use crate::audit::Location;
use crate::model::Stated;
use crate::quantity::Interval;
use crate::standards::sar::Mass;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Property {
    Permittivity,
    Conductivity,
    /// Of a dipole, in a system check.
    Sar(Mass),
}

impl Property {
    pub fn is_sar(self) -> bool {
        matches!(self, Self::Sar(_))
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Permittivity => "liquid's permittivity",
            Self::Conductivity => "liquid's conductivity",
            Self::Sar(Mass::OneGram) => "system check's 1-g SAR",
            Self::Sar(Mass::TenGrams) => "system check's 10-g SAR",
        }
    }
}

/// One property of a liquid or of a system check, against its target.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Verification {
    pub table: usize,
    pub property: Property,
    pub frequency: Option<f64>,
    pub day: Option<Stated<Day>>,
    /// The serial numbers in its row.
    pub serials: Vec<String>,
    pub input: Option<Level>,
    pub measured: Option<Entry>,
    /// To 1 W.
    pub normalised: Option<Entry>,
    pub target: Option<Entry>,
    pub bounds: Option<[Entry; 2]>,
    /// In percent, as is the tolerance.
    pub deviation: Option<Entry>,
    pub tolerance: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Component {
    pub tolerance: Option<Entry>,
    /// By the distribution, and as printed.
    pub divisors: Vec<Interval>,
    pub coefficient: Interval,
    pub standard: Entry,
}

/// The uncertainty for one mass, in percent.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Budget {
    pub table: usize,
    pub components: Vec<Component>,
    pub combined: Option<Entry>,
    pub expanded: Option<Entry>,
    pub coverage: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Instrument {
    pub name: String,
    pub serials: Vec<String>,
    pub due: Stated<Day>,
}

/// One zoom scan.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Cube {
    pub peak: Option<Entry>,
    pub one_gram: Option<Entry>,
    pub ten_grams: Option<Entry>,
}

impl Cube {
    pub fn sar(&self, mass: Mass) -> Option<&Entry> {
        if mass == Mass::OneGram { self.one_gram.as_ref() } else { self.ten_grams.as_ref() }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Plot {
    pub number: Option<u32>,
    pub is_system_check: bool,
    pub day: Option<Stated<Day>>,
    pub frequency: Option<f64>,
    pub conductivity: Option<Entry>,
    pub permittivity: Option<Entry>,
    pub serials: Vec<String>,
    pub input: Option<Level>,
    pub drift: Option<Entry>,
    pub drift_in_percent: bool,
    pub cubes: Vec<Cube>,
    /// The highest point of each scan.
    pub highest: Vec<Entry>,
    /// The top of the colour scale, in W/kg and in dB.
    pub scale: Option<Entry>,
    pub scale_decibels: Option<Entry>,
}

impl Plot {
    pub fn sar(&self, mass: Mass) -> impl Iterator<Item = &Entry> {
        self.cubes.iter().filter_map(move |cube| cube.sar(mass))
    }

    /// As a part of another file than the report's.
    pub fn in_file(mut self, path: &str) -> Self {
        let single = [
            &mut self.conductivity,
            &mut self.permittivity,
            &mut self.drift,
            &mut self.scale,
            &mut self.scale_decibels,
        ];
        let cubes =
            self.cubes.iter_mut().flat_map(|cube| [&mut cube.peak, &mut cube.one_gram, &mut cube.ten_grams]);
        let entries = single.into_iter().chain(cubes).flatten().chain(&mut self.highest);
        let entries = entries.chain(self.input.as_mut().map(|input| &mut input.entry));
        let places =
            entries.map(|entry| &mut entry.location).chain(self.day.as_mut().map(|day| &mut day.location));
        places.for_each(|place: &mut Location| place.path = Some(path.to_owned()));
        self
    }
}
