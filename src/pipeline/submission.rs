//! Runs the stages for a submission: each file to a [`Dossier`], then all dossiers to audits.

use super::{Examination, Options, examine_with};
use crate::audit::{Agreement, Audit, Comparison, ExhibitKind, ExhibitRecord, Related, Status, Uncompared};
use crate::compare::{self, Dossier, Pair};
use crate::coverage::{self, FEW_CHARACTERS};
use crate::document::Document;
use crate::model::Device;
use crate::read::{Ocr, ReadError};
use crate::rules::cross;

/// Pictured pages that are recognised at each end of an exhibit, where its figures usually stand.
const PICTURED_PAGES: usize = 5;

pub fn read(name: &str, bytes: &[u8], options: &Options) -> Dossier {
    dossier(name, bytes, options).unwrap_or_else(|cause| Dossier::unreadable(name, cause.to_string()))
}

fn dossier(name: &str, bytes: &[u8], options: &Options) -> Result<Dossier, ReadError> {
    let pass = |ocr_pages: &[u32]| {
        let Examination { document, checks, mut device, sar, audit, .. } =
            examine_with(name, bytes, options, ocr_pages)?;
        if sar.as_ref().is_some_and(|sar| !sar.rows.is_empty()) {
            (device.exhibit.kind, device.exhibit.has_calculation) = (ExhibitKind::ExposureReport, true);
        }
        // The other exhibits are compared with what the report evaluates.
        device.transmitters.retain(|own| !own.is_only_declared);
        let is_report = match device.exhibit.kind {
            ExhibitKind::ExposureReport => true,
            kind => device.exhibit.has_calculation && kind == ExhibitKind::TestReport,
        };
        let losses = document
            .defects
            .iter()
            .filter(|defect| defect.loses_content)
            .map(|defect| defect.message.clone())
            .collect();
        let wanted = if is_report { coverage::pages_to_recognise(&document, &checks) } else { Vec::new() };
        let dossier = Dossier {
            path: name.to_owned(),
            sha256: None,
            device,
            exposure: is_report.then_some(audit),
            sar,
            losses,
        };
        Ok::<_, ReadError>((dossier, document, wanted))
    };
    let (mut dossier, document, wanted) = pass(&[])?;
    if !wanted.is_empty() && options.read.ocr == Ocr::Auto {
        return Ok(pass(&wanted)?.0);
    }
    let is_scan = !has_text(&document);
    let pictured = pictured_pages(&document);
    if pictured.is_empty() || !is_scan && has_its_figures(&dossier.device) {
        return Ok(dossier);
    }
    match options.read.ocr {
        Ocr::Auto => {
            let (read, _, wanted) = pass(&pictured)?;
            // A scan may turn out to be an exposure report, which is read whole.
            dossier = if wanted.iter().all(|page| pictured.contains(page)) {
                read
            } else {
                pass(&[pictured, wanted].concat())?.0
            };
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

/// Whether the figures that an exhibit of this kind is filed for were found.
fn has_its_figures(device: &Device) -> bool {
    match device.exhibit.kind {
        ExhibitKind::AntennaSpecification => !device.gains.is_empty(),
        ExhibitKind::Manual => !device.separations.is_empty(),
        ExhibitKind::Grant => !device.bands.is_empty(),
        ExhibitKind::Label => !device.identifiers.is_empty(),
        _ => true,
    }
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
    let has_calculation = |dossier: &Dossier| dossier.device.exhibit.has_calculation;
    let has_own = with_exposure().filter(is_alone).any(has_calculation);
    with_exposure()
        .filter(|dossier| (!has_own || is_alone(dossier)) && !is_workbook(dossier, dossiers))
        .collect()
}

/// Whether one of the reports was made from this file.
fn is_workbook(dossier: &Dossier, dossiers: &[Dossier]) -> bool {
    let is_report = |own: &&Dossier| own.kind() == ExhibitKind::ExposureReport;
    is_report(&dossier)
        && dossiers.iter().filter(is_report).any(|report| compare::is_source_of(dossier, report))
}

/// Whether these files are a submission, and not just several reports.
pub fn has_other_exhibits(dossiers: &[Dossier]) -> bool {
    let reports = reports(dossiers);
    let is_evidence = |dossier: &Dossier| {
        !matches!(dossier.kind(), ExhibitKind::ExposureReport | ExhibitKind::Other | ExhibitKind::Unreadable)
            || is_workbook(dossier, dossiers)
            || !dossier.sar_plots().is_empty() && dossiers.iter().any(Dossier::has_sar_results)
            // A scan that was not read may be the grant.
            || dossier.kind() == ExhibitKind::Other && !dossier.losses.is_empty() && !reports.is_empty()
    };
    dossiers
        .iter()
        .any(|dossier| is_evidence(dossier) && reports.iter().all(|report| report.path != dossier.path))
}

/// One audit per exposure report or workbook, and one per file that could not be read. `name` labels the whole.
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
    let workbooks = dossiers.iter().filter(|dossier| is_workbook(dossier, dossiers));
    audits.extend(workbooks.filter_map(|workbook| workbook.exposure.clone()));
    let unreadable = dossiers.iter().filter(|dossier| dossier.kind() == ExhibitKind::Unreadable);
    audits.extend(unreadable.map(|dossier| Audit {
        sha256: dossier.sha256.clone(),
        ..Audit::unreadable(&dossier.path, dossier.losses.join("; "))
    }));
    audits
}

fn compared(report: &Dossier, reports: &[&Dossier], dossiers: &[Dossier]) -> Option<Audit> {
    let mut audit = report.exposure.clone()?;
    let mut ledger = compare::compare(report, reports, dossiers);
    let has_plots = super::sar::join(&mut audit, &mut ledger, report, dossiers);
    let found = cross::findings(&ledger.pairs);
    audit.findings.retain(|own| !cross::supersede(&found, own));
    audit.findings.extend(found.into_iter().chain(cross::statement::finding(report, dossiers)));
    name_cross_findings(&mut audit, &ledger.pairs);
    audit.findings.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    audit.comparisons = ledger.pairs.iter().map(comparison).collect();
    audit.exhibits = records(dossiers);

    let others = || dossiers.iter().filter(|dossier| dossier.path != report.path);
    let is_unused = |dossier: &&Dossier| {
        dossier.kind() == ExhibitKind::Other
            && dossier.losses.is_empty()
            && (!has_plots || dossier.sar_plots().is_empty())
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
    let tests: Vec<_> = others().filter(|dossier| dossier.kind() == ExhibitKind::TestReport).collect();
    let has_no_power = !report.has_sar_results()
        && !tests.is_empty()
        && tests.iter().all(|test| test.device.powers.is_empty());
    let gaps = [
        has_no_power.then(|| "no output power was found in the test reports, so the power was not compared with a measurement".to_owned()),
        (unread > 0).then(|| format!("{unread} of the other files could not be read in full")),
        (!has_plots && ledger.pairs.iter().all(|pair| pair.subject == compare::Subject::Identifier))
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

/// They come from the model, which has no names for its places. The report's own audit has.
fn name_cross_findings(audit: &mut Audit, pairs: &[Pair]) {
    let is_same = |a: &crate::Location, b: &crate::Location| a.order().cmp(&b.order()).is_eq();
    for finding in
        audit.findings.iter_mut().filter(|finding| finding.location.path.as_ref() == Some(&audit.path))
    {
        let mut known = (audit.values.iter())
            .flat_map(|value| value.inputs.iter().map(|input| &input.location).chain([&value.location]));
        if let Some(known) = known.find(|known| is_same(known, &finding.location)) {
            finding.location.names = known.names.clone();
        }
        let pair = pairs.iter().find(|pair| is_same(&pair.own.location, &finding.location));
        finding.radio = pair.map(|pair| pair.radio.clone()).filter(|radio| !radio.is_empty());
    }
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
