//! The work that is done inside a worker process.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::audit::Audit;
use crate::cli::source::Source;
use crate::pipeline::{Options, check_bytes};

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    /// Answers with an [`Audit`].
    Audit,
}

impl Task {
    pub fn perform(&self, sources: &[Source], options: &Options) -> Result<Vec<u8>, String> {
        let source = sources.first().ok_or("no file was given")?;
        let bytes = source.load(options.read.limits.file_bytes)?;
        match self {
            Self::Audit => json(&sealed(check_bytes(&source.name, &bytes, options), &bytes)),
        }
    }
}

/// Records which bytes were audited, and drops the figures that JSON has no way to write.
fn sealed(mut audit: Audit, bytes: &[u8]) -> Audit {
    audit.sha256 = Some(format!("{:x}", Sha256::digest(bytes)));
    audit.exposures.retain(|exposure| (exposure.printed + exposure.recomputed + exposure.limit).is_finite());
    audit
}

fn json(answer: &impl Serialize) -> Result<Vec<u8>, String> {
    serde_json::to_vec(answer).map_err(|error| error.to_string())
}
