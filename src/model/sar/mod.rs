//! What a report of measured SAR says. SAR is in W/kg and frequencies are in MHz.
//!
//! `table` is an index into [`SarReport::tables`].

mod results;
mod system;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub use results::{
    Dose, Duty, Estimate, Factor, FrameAverage, Highest, Level, Operand, Powers, Repeat, Row, Separation,
    Setup, Sum,
};
pub use system::{Budget, Component, Cube, Instrument, Plot, Property, Verification};

use super::{Stated, TableRecord};
use crate::document::Span;
pub use crate::lex::sar::{Band, Conditions, Day, Family, Numeral};
use crate::standards::{Authority, Tier};

/// A printed number.
pub type Entry = Stated<Numeral>;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct SarReport {
    pub authorities: Vec<Authority>,
    /// None if the report does not say who uses the device.
    pub tier: Option<Tier>,
    pub notes: Notes,
    pub rows: Vec<Row>,
    pub repeats: Vec<Repeat>,
    pub highest: Vec<Highest>,
    pub sums: Vec<Sum>,
    pub verifications: Vec<Verification>,
    pub budgets: Vec<Budget>,
    pub instruments: Vec<Instrument>,
    pub plots: Vec<Plot>,
    pub averages: Vec<FrameAverage>,
    pub estimates: Vec<Estimate>,
    /// From tables with one power for each frequency.
    pub powers: Vec<(f64, Entry)>,
    /// SAR limits that are quoted outside the results.
    pub limits: Vec<Entry>,
    /// The tables whose grids were guessed from their spacing.
    pub guessed: BTreeSet<usize>,
    /// A table or a row that may hold results was not understood.
    pub has_unread_results: bool,
    /// Some table was not understood.
    pub has_unread_table: bool,
    #[serde(skip)]
    pub tables: Vec<TableRecord>,
    #[serde(skip)]
    pub gaps: Vec<Gap>,
}

/// What the report says of its own procedure.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Notes {
    pub is_push_to_talk: bool,
    /// As fractions.
    pub duties: Vec<f64>,
    /// Scaling factors that have no column.
    pub factors: Vec<Numeral>,
    /// What the dipole is fed with.
    pub input_powers: Vec<Level>,
    pub repeat_from: Option<Entry>,
    pub channels_above: Option<Entry>,
    /// A heading or a table is about SPLSR or a volume scan.
    pub has_clearance: bool,
}

/// Content that may hold results and was not understood.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Gap {
    pub span: Span,
    pub table: Option<usize>,
    pub kind: GapKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GapKind {
    Table,
    Row,
    LooseRows,
    Picture,
    PowerDensity,
    TimeAveraging,
}

impl SarReport {
    /// Whether any part of a measurement was found, or may be in a picture.
    pub fn has_measurements(&self) -> bool {
        let may_be_pictured = self.gaps.iter().any(|gap| gap.kind == GapKind::Picture);
        may_be_pictured
            || self.rows.len() + self.highest.len() + self.plots.len() + self.verifications.len() > 0
    }

    /// The general population's, unless the report claims the other.
    pub fn tier(&self) -> Tier {
        self.tier.unwrap_or(Tier::General)
    }

    /// Whether the procedures of the KDB publications apply.
    pub fn follows_kdb(&self) -> bool {
        self.authorities.contains(&Authority::Fcc)
    }
}
