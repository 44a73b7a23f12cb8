//! The files that a reviewer takes away from the desk.

use base64::Engine;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{File, files};
use crate::decisions::Decisions;
use crate::output::marked::CopyKind;
use crate::output::wording::{counted, file_name};
use crate::output::{Report, letter, review, word};
use crate::worker::Worker;

const WORD: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Export {
    LetterText,
    LetterWord,
    /// The request must bring the pictures of the pages.
    Record,
    Marked,
    /// The marked copy with tracked corrections.
    Fixed,
    Decisions,
}

impl Export {
    pub fn file(
        self,
        mut report: Report,
        decisions: &Decisions,
        files: Vec<File>,
        worker: &mut impl Worker,
    ) -> Result<Value, String> {
        report.exhibits.iter_mut().for_each(|exhibit| exhibit.drop_unmarked_pages(&report.audit));
        let (audit, mut remark) = (&report.audit, String::new());
        let (ending, kind, bytes) = match self {
            // The mark tells Notepad and Word that the text is UTF-8.
            Self::LetterText => {
                ("letter.txt", "text/plain", format!("\u{feff}{}", letter::text(audit)).into())
            }
            Self::LetterWord => ("letter.docx", WORD, word::letter::write(audit)?),
            Self::Record => ("record.html", "text/html", review::page(&report).into()),
            Self::Decisions => ("decisions.json", "application/json", decisions.to_text().into()),
            Self::Marked | Self::Fixed => {
                let source = files::named(&audit.path, files, worker)?;
                match worker.annotate(&source, audit, self == Self::Fixed)? {
                    (copy, CopyKind::Pdf) => {
                        remark = "The copy has no password and no digital signature, even if the report has."
                            .to_owned();
                        ("marked.pdf", "application/pdf", copy)
                    }
                    (copy, CopyKind::Word(_)) if self == Self::Marked => ("marked.docx", WORD, copy),
                    (copy, CopyKind::Word(changes)) => {
                        remark = format!("It has {}.", counted(changes, "tracked correction"));
                        ("corrected.docx", WORD, copy)
                    }
                }
            }
        };
        let name = file_name(&audit.path);
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let base64 = base64::engine::general_purpose::STANDARD.encode(bytes);
        Ok(json!({"name": format!("{stem}.{ending}"), "type": kind, "base64": base64, "remark": remark}))
    }
}
