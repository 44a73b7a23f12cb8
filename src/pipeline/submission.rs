//! Runs the stages for a submission: each file to a [`Dossier`], then all dossiers to audits.

use crate::arithmetic;
use crate::audit::{Agreement, Audit, Comparison, ExhibitKind, ExhibitRecord, Related, Status, Uncompared};
use crate::bind;
use crate::coverage::FEW_CHARACTERS;
use crate::document::Document;
use crate::lex::{Lexer, Vocabulary};
use crate::pipeline::{Examination, Options, examine};
use crate::read::{self, Ocr, ReadError};
use crate::rules::cross;
use crate::submission::{self, Basis, Claims, Dossier, Identity, Pair};

/// Pictured pages that are recognised at each end of an exhibit, where its figures usually stand.
const PICTURED_PAGES: usize = 5;

pub fn read(name: &str, bytes: &[u8], options: &Options) -> Dossier {
    dossier(name, bytes, options).unwrap_or_else(|cause| Dossier::unreadable(name, cause.to_string()))
}

fn dossier(name: &str, bytes: &[u8], options: &Options) -> Result<Dossier, ReadError> {
    let vocabulary = Vocabulary::with_custom(&options.vocabulary);
    let pass = |ocr_pages: &[u32]| {
        let document = read::read(bytes, &options.read, ocr_pages)?;
        let report = bind::report(&document, Lexer::new(&document, &vocabulary));
        let is_relevant = report.statements.mentions_exposure;
        let has_results = is_relevant && Basis::has_result(&arithmetic::check(report.clone()));
        let identity = Identity::of(&document, &report, has_results);
        let is_report = match identity.kind {
            ExhibitKind::ExposureReport => true,
            kind => has_results && kind == ExhibitKind::TestReport,
        };
        // The audit is that of `rfaudit check`, which chooses its own pages.
        let examination = is_report.then(|| examine(name, bytes, options)).transpose()?;
        let exposure = examination
            .map(|Examination { document, checks, audit, .. }| (audit, Basis::of(&document, &checks)));
        let dossier = Dossier {
            path: name.to_owned(),
            sha256: None,
            claims: Claims::of(&document, identity.kind, report),
            identity,
            exposure,
            losses: document
                .defects
                .iter()
                .filter(|defect| defect.loses_content)
                .map(|defect| defect.message.clone())
                .collect(),
        };
        Ok::<_, ReadError>((dossier, document))
    };
    let (mut dossier, document) = pass(&[])?;
    let is_scan = !has_text(&document);
    let pictured = pictured_pages(&document);
    if pictured.is_empty() || !is_scan && dossier.claims.are_enough_for(dossier.kind()) {
        return Ok(dossier);
    }
    match options.read.ocr {
        Ocr::Auto => {
            dossier = pass(&pictured)?.0;
            let has_figures = !matches!(dossier.kind(), ExhibitKind::Other | ExhibitKind::ExposureReport);
            if is_scan && has_figures && document.pages.len() > 2 * PICTURED_PAGES {
                dossier.losses.push(
                    "only the first and last pages of this scan were read; --ocr always reads them all"
                        .to_owned(),
                );
            }
        }
        Ocr::Never if is_scan => {
            dossier.losses.push("it is a scan; --ocr auto reads it with Tesseract".to_owned())
        }
        _ => {}
    }
    Ok(dossier)
}

fn has_text(document: &Document) -> bool {
    let characters: usize = document.lines.iter().map(|line| line.text.trim().len()).sum();
    characters >= FEW_CHARACTERS * document.pages.len().clamp(1, 10)
}

fn pictured_pages(document: &Document) -> Vec<u32> {
    let pictured = (1..).zip(&document.pages).filter(|(_, page)| !page.unread_pictures.is_empty());
    let mut pages: Vec<u32> = pictured.map(|(number, _)| number).collect();
    if pages.len() > 2 * PICTURED_PAGES {
        pages.drain(PICTURED_PAGES..pages.len() - PICTURED_PAGES);
    }
    pages
}

/// The exposure reports. A test report's exposure section stands in only if there is none.
fn reports(dossiers: &[Dossier]) -> Vec<&Dossier> {
    let with_exposure = || dossiers.iter().filter(|dossier| dossier.exposure.is_some());
    let is_alone = |dossier: &&Dossier| dossier.kind() == ExhibitKind::ExposureReport;
    let has_calculation =
        |dossier: &Dossier| dossier.exposure.as_ref().is_some_and(|(_, basis)| basis.has_result);
    let has_own = with_exposure().filter(is_alone).any(has_calculation);
    with_exposure().filter(|dossier| !has_own || is_alone(dossier)).collect()
}

/// Whether these files are a submission, and not just several reports.
pub fn has_other_exhibits(dossiers: &[Dossier]) -> bool {
    let is_evidence = |dossier: &Dossier| {
        !matches!(dossier.kind(), ExhibitKind::ExposureReport | ExhibitKind::Other | ExhibitKind::Unreadable)
    };
    let reports = reports(dossiers);
    dossiers
        .iter()
        .any(|dossier| is_evidence(dossier) && reports.iter().all(|report| report.path != dossier.path))
}

/// One audit per exposure report, and one per file that could not be read. `name` labels the whole.
pub fn audit(name: &str, dossiers: &[Dossier]) -> Vec<Audit> {
    let reports = reports(dossiers);
    let mut audits: Vec<_> =
        reports.iter().filter_map(|report| compared(report, &reports, dossiers)).collect();
    if audits.is_empty() {
        let remarks = vec!["no exposure report was found among its files, so nothing was checked".to_owned()];
        let missing = Audit {
            path: name.to_owned(),
            status: Status::Incomplete,
            incomplete: true,
            remarks,
            ..Audit::default()
        };
        audits.push(Audit { exhibits: records(dossiers), uncompared: losses(dossiers.iter()), ..missing });
    }
    let unreadable = dossiers.iter().filter(|dossier| dossier.kind() == ExhibitKind::Unreadable);
    audits.extend(unreadable.map(|dossier| Audit {
        sha256: dossier.sha256.clone(),
        ..Audit::unreadable(&dossier.path, dossier.losses.join("; "))
    }));
    audits
}

fn compared(report: &Dossier, reports: &[&Dossier], dossiers: &[Dossier]) -> Option<Audit> {
    let mut audit = report.exposure.as_ref()?.0.clone();
    let ledger = submission::compare(report, reports, dossiers);
    audit.findings.extend(cross::findings(&ledger.pairs));
    audit.findings.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    audit.comparisons = ledger.pairs.iter().map(comparison).collect();
    audit.exhibits = records(dossiers);

    let others = || dossiers.iter().filter(|dossier| dossier.path != report.path);
    let is_unused = |dossier: &&Dossier| {
        dossier.kind() == ExhibitKind::Other
            && dossier.losses.is_empty()
            && ledger.pairs.iter().all(|pair| pair.path != dossier.path)
    };
    let unused = others().filter(is_unused).map(|dossier| {
        let reason = if dossier.sha256.is_some() {
            "it is none of the exhibits whose figures are compared"
        } else {
            "files of its format are not read"
        };
        whole(dossier, reason.to_owned())
    });
    audit.uncompared =
        losses(others()).into_iter().chain(ledger.gaps.iter().cloned()).chain(unused).collect();

    let unread = others().filter(|dossier| !dossier.losses.is_empty()).count();
    let gaps = [
        (unread > 0).then(|| format!("{unread} of the other files could not be read in full")),
        ledger
            .pairs
            .iter()
            .all(|pair| pair.subject == submission::Subject::Identifier)
            .then(|| "none of its figures could be compared with another exhibit".to_owned()),
    ];
    for gap in gaps.into_iter().flatten() {
        audit.remarks.push(gap);
        audit.incomplete = true;
    }
    if audit.status == Status::OutOfScope {
        // It has the title of an exposure report, so the lack of a calculation is not in order.
        (audit.status, audit.incomplete) = (Status::Incomplete, true);
    }
    audit.settle_status();
    Some(audit)
}

fn comparison(pair: &Pair) -> Comparison {
    Comparison {
        what: pair.subject.name().to_owned(),
        status: if pair.fault.is_some() { Agreement::Disagree } else { Agreement::Agree },
        printed: pair.own.printed.clone(),
        unit: pair.own.unit.symbol().to_owned(),
        location: pair.own.location.clone(),
        other: Related {
            printed: pair.other.printed.clone(),
            label: pair.other_label(),
            location: pair.other.location.clone(),
        },
        other_unit: pair.other.unit.symbol().to_owned(),
        radio: pair.radio.clone(),
        remark: pair.remark.clone(),
    }
}

fn records(dossiers: &[Dossier]) -> Vec<ExhibitRecord> {
    let record = |dossier: &Dossier| ExhibitRecord {
        path: dossier.path.clone(),
        kind: dossier.kind(),
        sha256: dossier.sha256.clone(),
    };
    dossiers.iter().map(record).collect()
}

fn losses<'a>(dossiers: impl Iterator<Item = &'a Dossier>) -> Vec<Uncompared> {
    let lost = |dossier: &Dossier| {
        let more = match dossier.losses.len() {
            0 | 1 => String::new(),
            count => format!(" (and {} more)", count - 1),
        };
        Some(whole(dossier, format!("{}{more}", dossier.losses.first()?)))
    };
    dossiers.filter_map(lost).collect()
}

fn whole(dossier: &Dossier, reason: String) -> Uncompared {
    Uncompared { what: "exhibit".to_owned(), path: Some(dossier.path.clone()), reason }
}
