//! `rfaudit submission`.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::batch::job_count;
use super::failure::{Failure, Outcome};
use super::inputs::{Entry, Inputs};
use super::reporting::ReportingArgs;
use super::settings::{Settings, SettingsArgs};
use super::subprocess::Subprocess;
use crate::audit::Audit;
use crate::compare::Dossier;
use crate::output::review::exhibit::Drawing;
use crate::output::{Format, Report};
use crate::pipeline::submission;
use crate::worker::{Content, Files, Source, Worker, is_named_zip};

const EXAMPLES: &str = "\
Examples:
  rfaudit submission filing
  rfaudit submission filing.zip --format html --output review.html
  rfaudit submission exposure.pdf test-report.pdf antenna.pdf

Exit status:
  0  no error
  1  an error, or a finding at the level of --fail-on
  2  a wrong command or an unreadable file
  3  no exposure report, an incomplete one, or nothing could be compared";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The exhibits of one filing: a folder, a zip archive or the files themselves
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// How many files to read at once [default: the number of cores]
    #[arg(short, long, value_name = "COUNT")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reporting: ReportingArgs,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let inputs = Inputs::new(&args.paths, None)?;
    let reporter = args.reporting.open(&settings, inputs.files().chain(archives(&inputs)))?;
    let name = match &args.paths[..] {
        [only] => only.to_string_lossy().into_owned(),
        _ => "the submission".to_owned(),
    };
    let (files, audits) = audit(&name, &inputs, args.jobs, &settings);
    if args.reporting.format() == Format::Html {
        let mut worker = Subprocess::new(&settings);
        reporter.write(audits.into_iter().map(|audit| worker.illustrate(audit, &files.sources, Drawing::Now)))
    } else {
        reporter.write(audits.into_iter().map(Report::from))
    }
}

fn audit(
    name: &str,
    inputs: &Inputs,
    jobs: Option<NonZeroUsize>,
    settings: &Settings,
) -> (Files, Vec<Audit>) {
    let jobs = job_count(jobs);
    let files = files(inputs, &mut Subprocess::new(settings));
    let mut workers: Vec<_> = (0..jobs.min(files.sources.len())).map(|_| Subprocess::new(settings)).collect();
    let mut audits = submission::audit(name, &dossiers(&files, &mut workers));
    // A path that cannot be opened has said all there is to say.
    if matches!(&audits[..], [missing, unreadable] if missing.path == unreadable.path) {
        audits.remove(0);
    }
    (files, audits)
}

/// The archives that lie in the folders.
fn archives(inputs: &Inputs) -> impl Iterator<Item = PathBuf> {
    inputs.entries().filter_map(|entry| match entry {
        Entry::PassedOver(path) if is_named_zip(&path) => Some(path),
        _ => None,
    })
}

fn files(inputs: &Inputs, worker: &mut Subprocess) -> Files {
    let (mut sources, mut passed_over) = (Vec::new(), Vec::new());
    let at = |path: &Path| Source::at(path, worker.options.read.limits.file_bytes);
    for entry in inputs.entries() {
        match entry {
            Entry::PassedOver(path) if !is_named_zip(&path) => passed_over.push(at(&path)),
            Entry::File(path) | Entry::PassedOver(path) => sources.push(at(&path)),
            Entry::Unreachable(path, cause) => {
                sources.push(Source { content: Content::Missing(cause), ..at(&path) })
            }
        }
    }
    // A file that is named twice is still one exhibit.
    let mut seen = HashSet::new();
    sources.retain(|source| seen.insert(source.name.clone()));
    let mut files = Files::unpacked(sources, worker);
    files.passed_over.extend(passed_over);
    files
}

/// In the order of the files, those that were passed over last.
fn dossiers(files: &Files, workers: &mut [Subprocess]) -> Vec<Dossier> {
    let next = AtomicUsize::new(0);
    let drain = |worker: &mut Subprocess| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices
            .map_while(|index| Some((index, worker.dossier(files.sources.get(index)?))))
            .collect::<Vec<_>>()
    };
    let lost = |source: &Source| {
        Dossier::unreadable(&source.name, "the process that was reading it stopped".to_owned())
    };
    let mut dossiers: Vec<_> = files.sources.iter().map(lost).chain(files.listed()).collect();
    thread::scope(|scope| {
        let threads = workers
            .iter_mut()
            .filter_map(|worker| thread::Builder::new().spawn_scoped(scope, || drain(worker)).ok());
        for (index, dossier) in
            threads.collect::<Vec<_>>().into_iter().flat_map(|thread| thread.join().unwrap_or_default())
        {
            dossiers[index] = dossier;
        }
    });
    dossiers
}

/// Whether a command that takes one report was given a submission.
pub(super) fn is_submission(path: &Path) -> bool {
    path.is_dir() || is_named_zip(path)
}

pub(super) fn audits_under_policy(path: &Path, settings: &Settings) -> Result<Vec<Audit>, Failure> {
    let inputs = Inputs::new(&[path.to_owned()], None)?;
    let (_, mut audits) = audit(&path.to_string_lossy(), &inputs, None, settings);
    audits.iter_mut().for_each(|audit| settings.policy.clone().apply(audit));
    Ok(audits)
}
