//! What an exhibit says about the device: its bands, powers, gains, separations and identifiers.

mod bands;
mod distances;
mod forms;
mod gains;
mod grant;
mod identifiers;
mod powers;
mod source;

use serde::{Deserialize, Serialize};

pub use gains::Gain;
pub use identifiers::{Identifier, Scheme};

use super::figure::{Claim, Power};
use crate::audit::ExhibitKind::{self, *};
use crate::document::Document;
use crate::model::Report;
use source::Source;

/// Of each kind. Even a test report of a hundred bands has fewer.
const MOST_CLAIMS: usize = 5000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Claims {
    pub bands: Vec<Claim>,
    pub powers: Vec<Power>,
    pub gains: Vec<Gain>,
    pub distances: Vec<Claim>,
    pub identifiers: Vec<Identifier>,
}

impl Claims {
    pub fn of(document: &Document, kind: ExhibitKind, report: Report) -> Self {
        let mut claims = Self { identifiers: identifiers::read(document), ..Self::default() };
        if !matches!(kind, TestReport | AntennaSpecification | Grant | Manual) {
            return claims;
        }
        let source = Source::new(document, kind, report);
        if kind == Grant {
            (claims.bands, claims.powers) = grant::read(&source);
        }
        if claims.bands.is_empty() {
            claims.bands = bands::read(&source);
            if kind != AntennaSpecification {
                claims.powers = powers::read(&source, &claims.bands);
            }
        }
        // A grant names the highest gain that it allows, not the antenna's own.
        if kind != Grant {
            claims.gains = gains::read(&source);
        }
        if matches!(kind, Grant | Manual) {
            claims.distances = distances::read(&source);
        }
        claims.bands.truncate(MOST_CLAIMS);
        claims.powers.truncate(MOST_CLAIMS);
        claims.gains.truncate(MOST_CLAIMS);
        claims.distances.truncate(MOST_CLAIMS);
        if matches!(kind, TestReport | Grant) {
            bands::add_measured(&mut claims.bands, &claims.powers);
            if claims.bands.is_empty() && kind == TestReport {
                claims.bands = bands::recurring(&source);
            }
        }
        claims.inherit_bands(&source);
        claims
    }

    /// A figure that names no radio is for those that its document is about.
    fn inherit_bands(&mut self, source: &Source) {
        let powers = self.powers.iter_mut().map(|power| &mut power.claim);
        for claim in powers.chain(self.gains.iter_mut().map(|gain| &mut gain.claim)) {
            source.complete(&mut claim.transmitter, &self.bands);
        }
        self.bands.iter_mut().for_each(|band| source.complete(&mut band.transmitter, &[]));
    }

    /// Whether the figures that an exhibit of this kind is filed for were found.
    pub fn are_enough_for(&self, kind: ExhibitKind) -> bool {
        match kind {
            AntennaSpecification => !self.gains.is_empty(),
            Manual => !self.distances.is_empty(),
            Grant => !self.bands.is_empty(),
            Label => !self.identifiers.is_empty(),
            _ => true,
        }
    }
}
