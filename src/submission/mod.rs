//! Recognises the exhibits of a submission, and sets their figures beside the exposure report's.
//!
//! Each file is boiled down to a [`Dossier`], small enough to leave the process that read it.
//! [`compare()`] then works on dossiers alone.

mod basis;
mod claims;
mod compare;
mod figure;
mod recognise;
mod recompute;
#[cfg(test)]
mod tests;
mod transmitter;

use serde::{Deserialize, Serialize};

pub use basis::Basis;
pub use claims::Claims;
pub use compare::{Fault, Pair, Subject, compare};
pub use recognise::Identity;

use crate::audit::{Audit, ExhibitKind};

/// All that the comparison needs of one file.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Dossier {
    pub path: String,
    pub sha256: Option<String>,
    pub identity: Identity,
    pub claims: Claims,
    /// If it holds an exposure calculation: the audit of that, and the figures that it starts from.
    pub exposure: Option<(Audit, Basis)>,
    /// Why all or part of it was not read.
    pub losses: Vec<String>,
}

impl Dossier {
    pub fn unreadable(path: &str, cause: String) -> Self {
        let identity = Identity { kind: ExhibitKind::Unreadable, ..Identity::default() };
        Self { path: path.to_owned(), identity, losses: vec![cause], ..Self::default() }
    }

    pub fn kind(&self) -> ExhibitKind {
        self.identity.kind
    }
}
