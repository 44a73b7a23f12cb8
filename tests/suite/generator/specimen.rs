//! The report of one seed, and the ways to render it.

use std::fmt;

use fastrand::Rng;
use rfaudit::{Audit, Options, check_bytes};

use super::alteration::{Alteration, alter};
use super::calculation::Calculation;
use super::device::{Device, Share};
use super::draw::{failing_device, passing_device};
use super::excess::Excess;
use super::layout::{self, Layout};
use super::padding::{Padding, pad};
use super::pick;
use super::regime::Regime;
use crate::typeset::{self, Block, Columns};

#[derive(Debug, Clone, Copy)]
pub enum Rendering {
    Text(Columns),
    RuledPdf,
    UnruledPdf,
}

impl Rendering {
    pub const PLAIN: Self = Self::Text(Columns::Tabs);
    pub const OTHERS: [Self; 4] =
        [Self::Text(Columns::Pipes), Self::Text(Columns::Spaces), Self::RuledPdf, Self::UnruledPdf];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Text(Columns::Pipes) => "md",
            Self::Text(_) => "txt",
            Self::RuledPdf | Self::UnruledPdf => "pdf",
        }
    }
}

/// A long report takes many times as long to audit, so few are long unless a property asks for it.
const ONE_LONG_REPORT_IN: u8 = 40;

#[derive(Clone)]
pub struct Specimen {
    pub regime: Regime,
    /// Every figure that an audit must recompute, as printed.
    pub derived: Vec<String>,
    seed: u64,
    layout: Layout,
    excess: Option<Excess>,
    padding: Padding,
    device: Device,
    /// Without the padding.
    report: Vec<Block>,
}

impl fmt::Display for Specimen {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { regime, layout, excess, padding, .. } = self;
        write!(formatter, "{regime:?}, {layout:?}, excess {excess:?}, padding {padding:?}")
    }
}

impl Specimen {
    pub fn correct(seed: u64) -> Self {
        Self::draw(seed, None, |_, _| ()).0
    }

    /// The correct report of this seed, but for one value.
    pub fn altered(seed: u64) -> (Self, Alteration) {
        Self::draw(seed, None, alter)
    }

    /// A device over its limit, said to comply. The excesses take turns, so that a few seeds meet them all.
    pub fn failing(seed: u64) -> Self {
        Self::draw(seed, Some(Excess::ALL[seed as usize % Excess::ALL.len()]), |_, _| ()).0
    }

    fn draw<T>(
        seed: u64,
        excess: Option<Excess>,
        change: impl FnOnce(&mut Rng, &mut Calculation) -> T,
    ) -> (Self, T) {
        let rng = &mut Rng::with_seed(seed);
        let mut regimes = Regime::ALL.to_vec();
        regimes.retain(|&regime| excess.is_none_or(|excess| excess.can_arise_under(regime)));
        let (regime, layout) = (pick(rng, &regimes), pick(rng, &Layout::ALL));
        let (device, evaluated) = match excess {
            Some(excess) => failing_device(rng, regime, excess, layout.most_channels()),
            None => {
                let device = passing_device(rng, regime, layout.most_channels());
                (device.clone(), device)
            }
        };
        let mut calculation = Calculation::random(rng, regime, &evaluated, excess, layout == Layout::Prose);
        let changed = change(&mut rng.fork(), &mut calculation);
        let derived = calculation.derived_figures().iter().map(|figure| figure.printed()).collect();
        let report = layout::report(rng, layout, &device, &calculation);
        let padding = match rng.u8(..ONE_LONG_REPORT_IN) {
            0 => Padding::Pages,
            _ => pick(rng, &[Padding::None, Padding::None, Padding::Tables]),
        };
        (Self { regime, derived, seed, layout, excess, padding, device, report }, changed)
    }

    pub fn with_padding(&self, padding: Padding) -> Self {
        Self { padding, ..self.clone() }
    }

    pub fn true_share(&self) -> Share {
        self.device.share(self.regime)
    }

    fn blocks(&self) -> Vec<Block> {
        // A stream of its own, unrelated to the one that drew the report.
        pad(&mut Rng::with_seed(!self.seed), self.padding, &self.report, &self.device)
    }

    pub fn render(&self, rendering: Rendering) -> Vec<u8> {
        if let Rendering::Text(_) = rendering {
            return self.as_text(rendering).into_bytes();
        }
        let mut blocks = self.blocks();
        for block in &mut blocks {
            if let Block::Table(table) = block {
                table.is_ruled = matches!(rendering, Rendering::RuledPdf);
            }
        }
        typeset::pdf(&blocks)
    }

    /// Columns of spaces stand in for a PDF.
    pub fn as_text(&self, rendering: Rendering) -> String {
        let columns = if let Rendering::Text(columns) = rendering { columns } else { Columns::Spaces };
        typeset::text(&self.blocks(), columns)
    }

    pub fn audit(&self, rendering: Rendering) -> Audit {
        check_bytes("report", &self.render(rendering), &Options::default())
    }
}
