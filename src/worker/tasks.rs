//! The work that is done inside a worker.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Source, archive};
use crate::audit::Audit;
use crate::output::review::exhibit::{self, Body, Drawing, Exhibit, Spot};
use crate::output::{inspection, marked};
use crate::pipeline::submission;
use crate::pipeline::{Options, check_bytes, examine};

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    /// Answers with an [`Audit`].
    Audit,
    /// Answers with a submission's dossier on the file.
    Dossier,
    /// Answers with the files of a zip archive, as [`archive::unpack`] packs them.
    Unpack,
    /// Answers with an [`Exhibit`] that shows these places.
    Show(Vec<Spot>, Drawing),
    /// Answers with a PNG in Base64 for each of these pages of a PDF, or with null if it cannot be drawn.
    Draw(Vec<u32>),
    /// Answers with a line of JSON that says what kind of copy it is, and then the copy.
    Annotate { audit: Box<Audit>, fix: bool },
    /// Answers with the text of `rfaudit inspect`.
    Inspect { layout: bool },
}

impl Task {
    pub fn perform(&self, source: &Source, options: &Options) -> Result<Vec<u8>, String> {
        let bytes = source.load(options.read.limits.file_bytes)?;
        match self {
            Self::Audit => json(&sealed(check_bytes(&source.name, &bytes, options), &bytes)),
            Self::Dossier => {
                let mut dossier = submission::read(&source.name, &bytes, options);
                dossier.sha256 = Some(sha256(&bytes));
                dossier.exposure = dossier.exposure.map(|audit| sealed(audit, &bytes));
                json(&dossier)
            }
            Self::Unpack => archive::unpack(&bytes, &options.read.limits),
            Self::Show(spots, drawing) => {
                let body = Body::of(&bytes, spots, &options.read, *drawing);
                json(&Exhibit { path: source.name.clone(), sha256: Some(sha256(&bytes)), body })
            }
            Self::Draw(pages) => json(&exhibit::draw(&bytes, pages, &options.read)),
            Self::Inspect { layout } => match examine(&source.name, &bytes, options) {
                Ok(examination) => Ok(inspection::render(&examination, *layout).into_bytes()),
                Err(cause) => Err(cause.to_string()),
            },
            Self::Annotate { audit, fix } => {
                // A corrected copy has another hash, but is to be read as the original is.
                let mut options = options.clone();
                options
                    .template_corrections
                    .extend(audit.corrections.iter().map(|own| own.correction.clone()));
                let auditor = |copy: &[u8]| check_bytes(&source.name, copy, &options);
                let (copy, kind) = marked::copy(&bytes, audit, &options.read, fix.then_some(&auditor))?;
                Ok([json(&kind)?, b"\n".to_vec(), copy].concat())
            }
        }
    }
}

/// Records which bytes were audited, and drops the figures that JSON has no way to write.
fn sealed(mut audit: Audit, bytes: &[u8]) -> Audit {
    audit.sha256 = Some(sha256(bytes));
    audit.exposures.retain(|exposure| (exposure.printed + exposure.recomputed + exposure.limit).is_finite());
    audit
}

fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn json(answer: &impl Serialize) -> Result<Vec<u8>, String> {
    serde_json::to_vec(answer).map_err(|error| error.to_string())
}
