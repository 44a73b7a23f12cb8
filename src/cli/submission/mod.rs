//! `rfaudit submission`.

pub(super) mod archive;
mod files;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

pub(super) use files::{Files, is_named_zip};

use super::batch::job_count;
use super::failure::{Failure, Outcome};
use super::inputs::Inputs;
use super::reporting::ReportingArgs;
use super::settings::{Settings, SettingsArgs};
use super::worker::Worker;
use crate::audit::Audit;
use crate::output::{Format, Report};
use crate::pipeline::submission;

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
    let reporter = args.reporting.open(&settings, inputs.files().chain(files::archives(&inputs)))?;
    let name = match &args.paths[..] {
        [only] => only.to_string_lossy().into_owned(),
        _ => "the submission".to_owned(),
    };
    let (files, audits) = audit(&name, &inputs, args.jobs, &settings);
    if args.reporting.format() == Format::Html {
        reporter.write(files.illustrated(audits, &mut Worker::new(&settings)))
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
    let files = Files::of(inputs, &mut Worker::new(settings));
    let mut workers: Vec<_> = (0..jobs.min(files.sources.len())).map(|_| Worker::new(settings)).collect();
    let mut audits = submission::audit(name, &files.dossiers(&mut workers));
    // A path that cannot be opened has said all there is to say.
    if matches!(&audits[..], [missing, unreadable] if missing.path == unreadable.path) {
        audits.remove(0);
    }
    (files, audits)
}

/// Whether a command that takes one report was given a submission.
pub(super) fn is_submission(path: &Path) -> bool {
    path.is_dir() || files::is_named_zip(path)
}

pub(super) fn audits_under_policy(path: &Path, settings: &Settings) -> Result<Vec<Audit>, Failure> {
    let inputs = Inputs::new(&[path.to_owned()], None)?;
    let (_, mut audits) = audit(&path.to_string_lossy(), &inputs, None, settings);
    audits.iter_mut().for_each(|audit| settings.policy.clone().apply(audit));
    Ok(audits)
}
