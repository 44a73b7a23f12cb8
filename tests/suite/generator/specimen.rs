//! The report of one seed, and the ways to render it.

use fastrand::Rng;
use rfaudit::{Audit, Options, check_bytes};

use super::alteration::{Alteration, alter};
use super::calculation::Calculation;
use super::device::Device;
use super::figure::Figure;
use super::layout::{self, Layout};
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

#[derive(Clone)]
pub struct Specimen {
    /// The regime and the layout.
    pub kind: String,
    /// Every figure that an audit must recompute, as printed.
    pub derived: Vec<String>,
    blocks: Vec<Block>,
}

impl Specimen {
    pub fn correct(seed: u64) -> Self {
        Self::draw(seed, |_, _| ()).0
    }

    /// The correct report of this seed, but for one value.
    pub fn altered(seed: u64) -> (Self, Alteration) {
        Self::draw(seed, alter)
    }

    fn draw<T>(seed: u64, change: impl FnOnce(&mut Rng, &mut Calculation) -> T) -> (Self, T) {
        let rng = &mut Rng::with_seed(seed);
        let (regime, layout) = (pick(rng, &Regime::ALL), pick(rng, &Layout::ALL));
        let device = Device::random(rng, regime, layout.most_channels());
        let mut calculation = Calculation::random(rng, regime, &device, layout == Layout::Prose);
        let changed = change(&mut rng.fork(), &mut calculation);
        let specimen = Self {
            kind: format!("{regime:?}, {layout:?}"),
            derived: calculation.figures().filter(|figure| figure.is_derived).map(Figure::printed).collect(),
            blocks: layout::report(rng, layout, &calculation),
        };
        (specimen, changed)
    }

    pub fn render(&self, rendering: Rendering) -> Vec<u8> {
        if let Rendering::Text(_) = rendering {
            return self.as_text(rendering).into_bytes();
        }
        let mut blocks = self.blocks.clone();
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
        typeset::text(&self.blocks, columns)
    }

    pub fn audit(&self, rendering: Rendering) -> Audit {
        check_bytes("report", &self.render(rendering), &Options::default())
    }
}
