//! Properties of reports drawn at random. A seed settles the device, the regime, the layout and the words.
//!
//! `RFAUDIT_SEEDS=2000 cargo test generator` tries more seeds, and `RFAUDIT_SEEDS=17..18` only one.
//! `.ci/run` sets `RFAUDIT_SEEDS=usual`, for the counts below.
//! `RFAUDIT_KEEP=folder` saves the reports that fail.

mod alteration;
mod answer;
mod calculation;
mod declaration;
mod device;
mod draw;
mod excess;
mod figure;
mod layout;
mod notation;
mod padding;
mod prose;
mod regime;
mod sar;
mod seeds;
mod simultaneous;
mod specimen;
mod technology;
mod unrelated_pages;
mod unrelated_tables;
mod vocabulary;

use fastrand::Rng;
use rfaudit::{Audit, Severity, Status, ValueStatus};

use crate::support::outcome;
use padding::Padding;
use seeds::{Failure, for_each_seed};
use specimen::{Rendering, Specimen};

/// Each of the twelve excesses comes up six times.
const USUAL_SEEDS: u64 = 72;
/// Each of these seeds takes many audits, or one of a long report. Each excess still comes up once.
const USUAL_SLOW_SEEDS: u64 = 12;

#[test]
fn a_correct_report_is_clean_and_fully_verified() {
    for_each_seed("correct", USUAL_SEEDS, |seed| {
        let specimen = Specimen::correct(seed);
        let audit = specimen.audit(Rendering::PLAIN);
        let mut complaints = objections(&audit);
        if audit.status != Status::Clean {
            complaints.push(format!("{:?} {:?}", audit.status, audit.remarks));
        }
        let (verified, others): (Vec<_>, _) =
            audit.values.iter().partition(|value| value.status == ValueStatus::Verified);
        complaints
            .extend(others.iter().map(|it| format!("{} is {:?} {:?}", it.printed, it.status, it.reason)));
        let verified = verified.iter().map(|value| value.printed.clone()).collect();
        let missed = without(specimen.derived.clone(), verified);
        complaints.extend(missed.iter().map(|printed| format!("{printed} is not verified")));
        Failure::unless_empty(complaints, specimen, Rendering::PLAIN)
    });
}

#[test]
fn one_altered_value_draws_one_error_at_that_value() {
    for_each_seed("altered", USUAL_SEEDS, |seed| {
        let (specimen, alteration) = Specimen::altered(seed);
        let audit = specimen.audit(Rendering::PLAIN);
        let errors = audit.findings.iter().filter(|finding| finding.severity >= alteration.least_severity());
        if errors.map(|error| &error.printed).eq([&alteration.printed]) {
            return None;
        }
        let complaints = [vec![format!("expected one error, at {alteration}")], objections(&audit)].concat();
        Failure::unless_empty(complaints, specimen, Rendering::PLAIN)
    });
}

#[test]
fn every_rendering_gives_the_same_findings() {
    for_each_seed("rendered", USUAL_SLOW_SEEDS, |seed| {
        specimens(seed).into_iter().find_map(|specimen| {
            let said = |rendering| {
                let audit = specimen.audit(rendering);
                [outcome(&audit), answer::summaries(&audit)].concat()
            };
            let plain = said(Rendering::PLAIN);
            Rendering::OTHERS.into_iter().find_map(|rendering| {
                Failure::unless_empty(
                    differences(plain.clone(), said(rendering)),
                    specimen.clone(),
                    rendering,
                )
            })
        })
    });
}

#[test]
fn a_failing_device_is_never_clean() {
    for_each_seed("failing", USUAL_SEEDS, |seed| {
        let specimen = Specimen::failing(seed);
        let status = specimen.audit(Rendering::PLAIN).status;
        let is_held_back = matches!(status, Status::Findings | Status::Incomplete);
        let complaint = (!is_held_back).then(|| format!("{status:?} at {:.3?}", specimen.true_share()));
        Failure::unless_empty(Vec::from_iter(complaint), specimen, Rendering::PLAIN)
    });
}

#[test]
fn the_compliance_answer_is_true() {
    for_each_seed("answered", USUAL_SEEDS, |seed| {
        [Specimen::correct(seed), Specimen::failing(seed)].into_iter().find_map(|specimen| {
            let complaint = answer::untruth(&specimen.audit(Rendering::PLAIN), &specimen);
            Failure::unless_empty(Vec::from_iter(complaint), specimen, Rendering::PLAIN)
        })
    });
}

#[test]
fn unrelated_pages_and_tables_change_nothing() {
    for_each_seed("padded", USUAL_SLOW_SEEDS, |seed| {
        let rng = &mut Rng::with_seed(seed).fork();
        let specimen = rng.choice(specimens(seed)).unwrap();
        let rendering = rng.choice([&[Rendering::PLAIN][..], &Rendering::OTHERS].concat()).unwrap();
        let said = |padding| {
            let mut audit = specimen.with_padding(padding).audit(rendering);
            // They may name pages, which move.
            audit.remarks.clear();
            [outcome(&audit), answer::summaries(&audit)].concat()
        };
        let bare = said(Padding::None);
        [Padding::Tables, Padding::Pages].into_iter().find_map(|padding| {
            Failure::unless_empty(
                differences(bare.clone(), said(padding)),
                specimen.with_padding(padding),
                rendering,
            )
        })
    });
}

/// A check on the generator itself, which audits nothing.
#[test]
fn reports_fit_on_the_page_and_long_ones_are_long() {
    const PAGES_TO_EXCEED: usize = 16;
    const LINES_TO_EXCEED: usize = 900;
    for_each_seed("typeset", USUAL_SLOW_SEEDS, |seed| {
        // Typesetting panics on a table that is too wide, and one without rules is the widest.
        for specimen in specimens(seed) {
            specimen.render(Rendering::UnruledPdf);
        }
        let long = Specimen::correct(seed).with_padding(Padding::Pages);
        let pages = lopdf::Document::load_mem(&long.render(Rendering::RuledPdf)).unwrap().get_pages().len();
        let lines = long.as_text(Rendering::PLAIN).lines().filter(|line| !line.is_empty()).count();
        let is_long = pages > PAGES_TO_EXCEED && lines > LINES_TO_EXCEED;
        let complaint = (!is_long).then(|| format!("only {pages} pages and {lines} lines"));
        Failure::unless_empty(Vec::from_iter(complaint), long, Rendering::RuledPdf)
    });
}

fn specimens(seed: u64) -> [Specimen; 3] {
    [Specimen::correct(seed), Specimen::altered(seed).0, Specimen::failing(seed)]
}

fn differences(before: Vec<String>, after: Vec<String>) -> Vec<String> {
    let lost = without(before.clone(), after.clone()).into_iter().map(|it| format!("lost: {it}"));
    lost.chain(without(after, before).into_iter().map(|it| format!("gained: {it}"))).collect()
}

/// The errors and warnings.
fn objections(audit: &Audit) -> Vec<String> {
    let serious = audit.findings.iter().filter(|finding| finding.severity > Severity::Note);
    serious.map(|finding| format!("{:?} {}: {}", finding.severity, finding.rule, finding.message)).collect()
}

/// Takes out one item for each of `others`.
fn without(mut items: Vec<String>, others: Vec<String>) -> Vec<String> {
    for other in others {
        if let Some(index) = items.iter().position(|item| *item == other) {
            items.remove(index);
        }
    }
    items
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}
