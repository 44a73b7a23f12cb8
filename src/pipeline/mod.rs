//! Runs the stages in order, from bytes to an [`Audit`].

mod sar;
pub(crate) mod submission;
mod values;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::arithmetic::{self, Checks};
use crate::audit::{Audit, Status, Verdict};
use crate::bind;
use crate::compliance;
use crate::coverage::{self, Ledger};
use crate::document::Document;
use crate::lex::{Lexer, Vocabulary};
use crate::model::Device;
use crate::model::sar::SarReport;
use crate::read::{self, Ocr, ReadError, ReadOptions};
use crate::rules::{self, Context};

/// How reports are read and understood. Start from `Options::default()` and set what you need.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// How files are read.
    pub read: ReadOptions,
    /// A lab's own header words, by the name of the quantity that they stand for.
    pub vocabulary: BTreeMap<String, Vec<String>>,
}

/// A report at the end of each stage.
pub(crate) struct Examination {
    pub document: Document,
    pub checks: Checks,
    pub device: Device,
    pub sar: Option<SarReport>,
    pub ledger: Ledger,
    pub audit: Audit,
}

/// Audits a report held in memory. `name` only labels the result.
///
/// This runs in the caller's process. To survive files that exhaust time or memory, as the command
/// line does, call it in a process of its own.
pub fn check_bytes(name: &str, bytes: &[u8], options: &Options) -> Audit {
    match examine(name, bytes, options) {
        Ok(examination) => examination.audit,
        Err(cause) => Audit::unreadable(name, cause.to_string()),
    }
}

pub(crate) fn examine(name: &str, bytes: &[u8], options: &Options) -> Result<Examination, ReadError> {
    let first = examine_with(name, bytes, options, &[])?;
    let pages = coverage::pages_to_recognise(&first.document, &first.checks);
    if pages.is_empty() || options.read.ocr != Ocr::Auto {
        Ok(first)
    } else {
        examine_with(name, bytes, options, &pages)
    }
}

/// Every exhibit goes through these stages, whatever it turns out to be.
fn examine_with(
    name: &str,
    bytes: &[u8],
    options: &Options,
    ocr_pages: &[u32],
) -> Result<Examination, ReadError> {
    let vocabulary = Vocabulary::with_custom(&options.vocabulary);
    let document = read::read(bytes, &options.read, ocr_pages)?;
    let lexer = Lexer::new(&document, &vocabulary);
    if let Some(report) = bind::sar::report(&document, lexer) {
        let (checks, device, ledger, audit) = sar::examine(name, &document, lexer, &report);
        return Ok(Examination { document, checks, device, sar: Some(report), ledger, audit });
    }
    let checks = arithmetic::check(bind::report(&document, lexer));
    let device = bind::device(&document, lexer, &checks);
    let (answers, ledger) = (compliance::answers(&device), Ledger::of(&document, &checks));
    let audit = audit(name, &Context::new(&document, &checks, &device, &answers, &ledger));
    Ok(Examination { document, checks, device, sar: None, ledger, audit })
}

fn audit(name: &str, context: &Context) -> Audit {
    let ledger = context.ledger;
    let mut audit = Audit { path: name.to_owned(), status: Status::Clean, ..Audit::default() };
    if let Some(reason) = coverage::out_of_scope(context.checks).filter(|_| ledger.unread.is_empty()) {
        audit.status = Status::OutOfScope;
        audit.remarks.push(reason.to_owned());
    } else {
        audit.regimes = values::regimes(context.checks);
        audit.values = values::all(context);
        audit.exposures = values::exposures(context);
        audit.findings = rules::findings(context);
        audit.remarks = [&ledger.unread[..], &ledger.unchecked].concat();
        audit.compliance = context.answers.iter().map(|answer| answer.summary(context.device)).collect();
        let open = audit
            .compliance
            .iter()
            .find(|answer| answer.verdict == Verdict::Undetermined)
            .map(|answer| answer.missing.join(" and no "));
        let open = open.map(|missing| {
            format!("whether the device complies could not be determined: no {missing} was found")
        });
        let unaddressed = audit.compliance.is_empty().then(|| {
            "whether the device complies could not be determined: the report names no rule".to_owned()
        });
        audit.remarks.extend(open.or(unaddressed).filter(|_| audit.remarks.is_empty()));
        audit.incomplete = !audit.remarks.is_empty();
        audit.settle_status();
    }
    audit.remarks.extend_from_slice(&ledger.repaired);
    audit
}
