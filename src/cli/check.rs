//! `rfaudit check`.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::batch::{Batch, job_count};
use super::failure::{Outcome, tell};
use super::inputs::{Entry, Inputs};
use super::reporting::ReportingArgs;
use super::settings::SettingsArgs;
use super::subprocess::Subprocess;
use crate::output::Format;
use crate::output::review::exhibit::Drawing;
use crate::output::wording::counted;
use crate::worker::Worker;
use crate::worker::{Content, Source};

const EXAMPLES: &str = "\
Examples:
  rfaudit check report.pdf
  rfaudit check report.pdf --format html --output review.html
  rfaudit check report.pdf --format letter
  rfaudit check archive --format csv --output findings.csv

Exit status:
  0  no error
  1  an error, or a finding at the level of --fail-on
  2  a wrong command or an unreadable file
  3  an incomplete report, or no value was checked";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Reports, folders of reports, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,
    /// Also audit the paths in this file, one per line; - for standard input
    #[arg(long, value_name = "FILE")]
    files_from: Option<PathBuf>,
    /// How many files to audit at once [default: the number of cores]
    #[arg(short, long, value_name = "COUNT")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reporting: ReportingArgs,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let inputs = Inputs::new(&args.paths, args.files_from.as_deref())?;
    let mut reporter = args.reporting.open(&settings, inputs.files().chain(args.files_from.clone()))?;
    if io::stderr().is_terminal() {
        reporter.progress = progress_bar(inputs.files().count());
    }
    let (mut audited, mut passed_over) = (0, 0);
    let sources = inputs.entries().filter_map(|entry| match entry {
        Entry::File(path) => Some(Source::at(&path, settings.options.read.limits.file_bytes)),
        Entry::Unreachable(path, cause) => {
            Some(Source { name: path.to_string_lossy().into_owned(), content: Content::Missing(cause) })
        }
        Entry::PassedOver(_) => {
            passed_over += 1;
            None
        }
    });
    let jobs = job_count(args.jobs);
    let work = if args.reporting.format() == Format::Html {
        |worker: &mut Subprocess, source: &Source| worker.review(source, Drawing::Now)
    } else {
        |worker: &mut Subprocess, source: &Source| worker.audit(source).into()
    };
    let batch = Batch::start(sources, jobs, &settings, work)
        .map_err(|error| format!("cannot start {jobs} jobs: {error}"))?;
    let status = reporter.write(batch.inspect(|_| audited += 1))?;
    if passed_over > 0 {
        tell(&format!("note: skipped {} whose format is not that of a report", counted(passed_over, "file")));
    }
    if audited == 0 {
        tell("warning: there was no report to audit");
    }
    Ok(status)
}

fn progress_bar(files: usize) -> ProgressBar {
    match ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left") {
        Ok(style) if files > 1 => {
            ProgressBar::new(files as u64).with_style(style).with_finish(ProgressFinish::AndClear)
        }
        _ => ProgressBar::hidden(),
    }
}
