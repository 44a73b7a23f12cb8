//! Properties of reports drawn at random. A seed settles the device, the regime, the layout and the words.
//!
//! `RFAUDIT_SEEDS=5000 cargo test generator` tries more seeds, and `RFAUDIT_SEEDS=17..18` only one.

mod alteration;
mod calculation;
mod device;
mod figure;
mod layout;
mod prose;
mod regime;
mod specimen;
mod vocabulary;

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use rfaudit::{Audit, Severity, Status, ValueStatus};

use crate::support::outcome;
use specimen::{Rendering, Specimen};

const USUAL_SEEDS: u64 = 120;
/// Each of these seeds takes ten audits.
const USUAL_SEEDS_FOR_RENDERINGS: u64 = 40;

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
        let errors = audit.findings.iter().filter(|finding| finding.severity == Severity::Error);
        // No other number in the report is printed like the altered one, so the text gives the place.
        if errors.map(|error| &error.printed).eq([&alteration.printed]) {
            return None;
        }
        let complaints = [vec![format!("expected one error, at {alteration}")], objections(&audit)].concat();
        Failure::unless_empty(complaints, specimen, Rendering::PLAIN)
    });
}

#[test]
fn every_rendering_gives_the_same_findings() {
    for_each_seed("rendered", USUAL_SEEDS_FOR_RENDERINGS, |seed| {
        [Specimen::correct(seed), Specimen::altered(seed).0].into_iter().find_map(|specimen| {
            let plain = outcome(&specimen.audit(Rendering::PLAIN));
            Rendering::OTHERS.into_iter().find_map(|rendering| {
                let other = outcome(&specimen.audit(rendering));
                let lost = without(plain.clone(), other.clone()).into_iter().map(|it| format!("lost: {it}"));
                let gained = without(other, plain.clone()).into_iter().map(|it| format!("gained: {it}"));
                Failure::unless_empty(lost.chain(gained).collect(), specimen.clone(), rendering)
            })
        })
    });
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

struct Failure {
    complaints: Vec<String>,
    specimen: Specimen,
    rendering: Rendering,
}

impl Failure {
    fn unless_empty(complaints: Vec<String>, specimen: Specimen, rendering: Rendering) -> Option<Self> {
        (!complaints.is_empty()).then_some(Self { complaints, specimen, rendering })
    }

    /// Also saves the report, for `rfaudit inspect`.
    fn describe(&self, property: &str, seed: u64) -> String {
        let name = format!("{property}-{seed}.{}", self.rendering.extension());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, self.specimen.render(self.rendering)).unwrap();
        let Self { complaints, specimen, rendering } = self;
        let (kind, path) = (&specimen.kind, path.display());
        format!("seed {seed}: {kind}, {rendering:?}, saved as {path}\n    {}\n", complaints.join("\n    "))
    }
}

fn for_each_seed(property: &str, usual_count: u64, check: impl Fn(u64) -> Option<Failure>) {
    let seeds = requested_seeds().unwrap_or(0..usual_count);
    let failures: Vec<_> = seeds.clone().filter_map(|seed| Some((seed, check(seed)?))).collect();
    let Some((first_seed, first)) = failures.first() else { return };
    let list: String = failures.iter().map(|(seed, failure)| failure.describe(property, *seed)).collect();
    panic!(
        "{property}: {} of {} seeds fail.\n{list}\nThe report of RFAUDIT_SEEDS={first_seed}..{}:\n\n{}",
        failures.len(),
        seeds.count(),
        first_seed + 1,
        first.specimen.as_text(first.rendering),
    );
}

fn requested_seeds() -> Option<Range<u64>> {
    let wanted = std::env::var("RFAUDIT_SEEDS").ok()?;
    let (start, end) = wanted.split_once("..").unwrap_or(("0", &wanted));
    let number = |text: &str| text.parse::<u64>().expect("RFAUDIT_SEEDS is a count or a range, as 100..200");
    assert!(number(start) < number(end), "RFAUDIT_SEEDS holds no seed");
    Some(number(start)..number(end))
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}
