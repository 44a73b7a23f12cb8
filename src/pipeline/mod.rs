//! Runs the stages in order, from bytes to an [`Audit`].

mod corrected;
mod sar;
pub(crate) mod submission;
mod values;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::arithmetic::{self, Checks};
use crate::audit::{Audit, Correction, Status, Verdict};
use crate::bind;
use crate::compliance;
use crate::coverage::{self, Ledger};
use crate::document::Document;
use crate::lex::{Lexer, Vocabulary};
use crate::model::Device;
use crate::model::Role;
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
    /// Corrections of the reading, by the SHA-256 of the file that they are for.
    #[serde(default)]
    pub(crate) corrections: BTreeMap<String, Vec<Correction>>,
    /// Corrections for every report whose tables they fit.
    #[serde(default)]
    pub(crate) template_corrections: Vec<Correction>,
    /// Whether the audit lists how each table was understood.
    #[serde(default)]
    pub(crate) lists_tables: bool,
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
    let is_measured =
        |report: &SarReport| report.has_measurements() || !is_far_field_calculation(&document, lexer);
    if let Some(report) = bind::sar::report(&document, lexer).filter(is_measured) {
        let (checks, device, ledger, mut audit) = sar::examine(name, &document, lexer, &report);
        audit.identity = values::identity(&device);
        name_places(&mut audit, &bind::Places::of(&document, checks.report()));
        return Ok(Examination { document, checks, device, sar: Some(report), ledger, audit });
    }
    let corrections = corrected::for_file(bytes, options);
    let (checks, device, ledger, mut audit) = understand(name, &document, lexer, &corrections);
    corrected::trace(&mut audit, &corrections, checks.report(), |others| {
        understand(name, &document, lexer, others).3
    });
    if options.lists_tables {
        audit.tables = corrected::readings(&document, checks.report());
    }
    audit.identity = values::identity(&device);
    name_places(&mut audit, &bind::Places::of(&document, checks.report()));
    Ok(Examination { document, checks, device, sar: None, ledger, audit })
}

/// A lab may list its equipment for SAR in a report that only calculates a power density.
fn is_far_field_calculation(document: &Document, lexer: Lexer) -> bool {
    let checks = arithmetic::check(bind::report(document, lexer, &[]));
    let has_density = checks.report().with_role(Role::Density).any(|id| checks.scope().check(id).is_some());
    has_density && checks.report().with_role(Role::Sar).next().is_none()
}

/// The stages after reading.
fn understand(
    name: &str,
    document: &Document,
    lexer: Lexer,
    corrections: &[Correction],
) -> (Checks, Device, Ledger, Audit) {
    let checks = arithmetic::check(bind::report(document, lexer, corrections));
    let mut device = bind::device(document, lexer, &checks);
    bind::corrections::correct_device(&mut device, corrections);
    let (answers, ledger) = (compliance::answers(&device), Ledger::of(document, &checks));
    let audit = audit(name, &Context::new(document, &checks, &device, &answers, &ledger));
    (checks, device, ledger, audit)
}

fn name_places(audit: &mut Audit, places: &bind::Places) {
    audit.locations_mut().for_each(|location| location.names = places.names(location));
    audit.findings.iter_mut().for_each(|finding| finding.radio = places.radio(&finding.location));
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
        audit.remarks.extend(open_question(&audit).filter(|_| audit.remarks.is_empty()));
        audit.incomplete = !audit.remarks.is_empty();
        audit.settle_status();
    }
    audit.remarks.extend_from_slice(&ledger.repaired);
    audit
}

/// The remark on a report whose compliance answer is undetermined or absent.
fn open_question(audit: &Audit) -> Option<String> {
    let open = audit.compliance.iter().find(|answer| answer.verdict == Verdict::Undetermined);
    let open = open.map(|answer| format!("no {} was found", answer.missing.join(" and no ")));
    let why = open.or(audit.compliance.is_empty().then(|| "the report names no rule".to_owned()))?;
    Some(format!("whether the device complies could not be determined: {why}"))
}
