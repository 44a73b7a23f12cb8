//! A copy of a report with its findings in it, for PDF and Word.

use serde::{Deserialize, Serialize};

use super::letter::comment;
use super::word::marked::Auditor;
use super::wording::grade;
use super::{answer, marked_pdf, word};
use crate::audit::{Audit, Location};
use crate::decisions::OWN_COMMENT;
use crate::read::{ReadOptions, word_parts};

/// What a copy says at one place.
pub(super) struct Note {
    pub title: String,
    pub lines: Vec<String>,
    pub grade: &'static str,
    pub location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum CopyKind {
    Pdf,
    /// With so many tracked changes.
    Word(usize),
}

/// The answers come first, without a place. Once a reviewer decides, the copy holds what the letter holds.
pub(super) fn notes(audit: &Audit) -> Vec<Note> {
    let is_sent = |finding| audit.findings_to_send().any(|(_, sent)| std::ptr::eq(sent, finding));
    let is_here = |at: &Location| at.path.as_ref().is_none_or(|path| *path == audit.path);
    let findings = audit
        .numbered_findings()
        .filter(|(_, finding)| (audit.review.is_none() || is_sent(*finding)) && is_here(&finding.location));
    let findings = findings.map(|(number, finding)| Note {
        title: match finding.rule.as_str() {
            OWN_COMMENT => format!("{number}. comment"),
            rule => format!("{number}. {}: {rule}", grade(finding)),
        },
        lines: comment(finding)
            .into_iter()
            .chain(finding.waiver.iter().map(|why| format!("Waived: {why}")))
            .collect(),
        grade: grade(finding),
        location: finding.location.clone(),
    });
    let lines: Vec<_> = super::letter::answers_to_send(audit).map(answer::line).collect();
    let answers = (!lines.is_empty()).then(|| Note {
        title: "Compliance".to_owned(),
        lines,
        grade: "note",
        location: Location::default(),
    });
    answers.into_iter().chain(findings).collect()
}

/// With an auditor, a Word copy gets tracked corrections too.
pub(crate) fn copy(
    bytes: &[u8],
    audit: &Audit,
    options: &ReadOptions,
    auditor: Option<Auditor>,
) -> Result<(Vec<u8>, CopyKind), String> {
    if let Some(parts) = word_parts(bytes, &options.limits) {
        let (copy, changes) = word::marked::annotate(bytes, &parts, audit, options, auditor)?;
        Ok((copy, CopyKind::Word(changes)))
    } else if !bytes.windows(5).take(1024).any(|window| window == b"%PDF-") {
        Err("only a PDF or a Word file can be marked; `rfaudit check --format html` shows any format"
            .to_owned())
    } else if auditor.is_some() {
        Err("values can be corrected only in a Word file (.docx), not in a PDF".to_owned())
    } else {
        Ok((marked_pdf::annotate(bytes, &notes(audit), options)?, CopyKind::Pdf))
    }
}
