//! Tries a property on a range of seeds, and says where it fails.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::thread;

use super::specimen::{Rendering, Specimen};

/// Enough to see a pattern, and few enough to read.
const FAILURES_SHOWN: usize = 8;
/// An unoptimised audit is slow, so a plain `cargo test` tries one of so many seeds. `.ci/run` tries them all.
const QUICK_SHARE: u64 = 6;

pub struct Failure {
    complaints: Vec<String>,
    specimen: Specimen,
    rendering: Rendering,
}

impl Failure {
    pub fn unless_empty(complaints: Vec<String>, specimen: Specimen, rendering: Rendering) -> Option<Self> {
        (!complaints.is_empty()).then_some(Self { complaints, specimen, rendering })
    }

    fn describe(&self, seed: u64) -> String {
        let Self { complaints, specimen, rendering } = self;
        format!("seed {seed}: {specimen}, {rendering:?}\n    {}\n", complaints.join("\n    "))
    }
}

pub fn for_each_seed(property: &str, usual_count: u64, check: impl Fn(u64) -> Option<Failure> + Sync) {
    let seeds = seeds(usual_count);
    let failures = failures(seeds.clone(), check);
    let Some((first_seed, first)) = failures.first() else { return };
    if let Some(folder) = std::env::var_os("RFAUDIT_KEEP") {
        keep(Path::new(&folder), property, &failures);
    }
    panic!(
        "{property}: {} of {} seeds fail. RFAUDIT_KEEP=folder saves them all.\n{}\nThe report of RFAUDIT_SEEDS={first_seed}..{}:\n\n{}",
        failures.len(),
        seeds.count(),
        list(&failures[..failures.len().min(FAILURES_SHOWN)]),
        first_seed + 1,
        first.specimen.as_text(first.rendering),
    );
}

/// In the order of their seeds, from all cores.
fn failures(seeds: Range<u64>, check: impl Fn(u64) -> Option<Failure> + Sync) -> Vec<(u64, Failure)> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let failure = |seed| {
        let checked = catch_unwind(AssertUnwindSafe(|| check(seed)));
        Some((seed, checked.unwrap_or_else(|_| panic!("seed {seed} panicked"))?))
    };
    let mut failures: Vec<_> = thread::scope(|scope| {
        let start = |core| {
            let seeds = seeds.clone().skip(core).step_by(cores);
            scope.spawn(|| seeds.filter_map(&failure).collect::<Vec<_>>())
        };
        let workers: Vec<_> = (0..cores).map(start).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    failures.sort_by_key(|(seed, _)| *seed);
    failures
}

fn list(failures: &[(u64, Failure)]) -> String {
    failures.iter().map(|(seed, failure)| failure.describe(*seed)).collect()
}

/// Saves each report, for `rfaudit inspect`, and a log of all complaints.
fn keep(folder: &Path, property: &str, failures: &[(u64, Failure)]) {
    std::fs::create_dir_all(folder).unwrap();
    for (seed, Failure { specimen, rendering, .. }) in failures {
        let name = format!("{property}-{seed}.{}", rendering.extension());
        std::fs::write(folder.join(name), specimen.render(*rendering)).unwrap();
    }
    std::fs::write(folder.join(format!("{property}.log")), list(failures)).unwrap();
}

pub fn seeds(usual_count: u64) -> Range<u64> {
    let wanted = match std::env::var("RFAUDIT_SEEDS") {
        Ok(wanted) if wanted == "usual" => return 0..usual_count,
        Ok(wanted) => wanted,
        Err(_) => return 0..usual_count.div_ceil(QUICK_SHARE),
    };
    let (start, end) = wanted.split_once("..").unwrap_or(("0", &wanted));
    let number = |text: &str| text.parse::<u64>().expect("RFAUDIT_SEEDS is a count or a range, as 100..200");
    assert!(number(start) < number(end), "RFAUDIT_SEEDS holds no seed");
    number(start)..number(end)
}
