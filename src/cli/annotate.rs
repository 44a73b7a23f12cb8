//! `rfaudit annotate`.

use std::io::Write;
use std::path::PathBuf;

use super::destination::Destination;
use super::failure::{Outcome, tell};
use super::reporting::exit_status;
use super::settings::SettingsArgs;
use super::worker::Worker;
use crate::audit::Finding;
use crate::output::Summary;
use crate::output::answer;
use crate::output::wording::{counted, value_counts};

const EXAMPLES: &str = "\
Example:
  rfaudit annotate report.pdf --output report-marked.pdf

The copy loses the original's digital signatures and encryption.
The exit status is that of `rfaudit check REPORT`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The PDF to audit; it is never changed
    report: PathBuf,
    /// Where the marked copy goes
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let mut worker = Worker::new(&settings);
    let (source, audit) = settings.audit_readable(&mut worker, &args.report)?;
    let mut out = Destination::open(Some(&args.output), settings.file.iter().chain([&args.report]).cloned())?;
    // The answers stand in a corner of the first page, as a finding without a place does.
    let answers = Some(audit.compliance.iter().map(answer::line).collect::<Vec<_>>().join("\n"))
        .filter(|lines| !lines.is_empty());
    let mut marks = audit.clone();
    marks.findings.splice(
        0..0,
        answers.map(|message| Finding { rule: "compliance".to_owned(), message, ..Finding::default() }),
    );
    let copy = worker.annotate(&source, &marks).map_err(|cause| format!("{}: {cause}", audit.path))?;
    out.write_all(&copy)?;
    out.commit()?;
    audit.compliance.iter().for_each(|answer| tell(&answer::line(answer)));
    let summary = Summary::of(&audit);
    let marked = counted(audit.findings.len(), "finding");
    tell(&format!("{}: {marked} marked; {}", args.output.display(), value_counts(&summary)));
    audit.remarks.iter().for_each(|remark| tell(&format!("  {remark}")));
    tell("note: the copy loses the original's digital signatures and encryption");
    Ok(exit_status(&summary, settings.fail_on))
}
