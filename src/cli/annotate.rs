//! `rfaudit annotate`.

use std::io::Write;
use std::path::PathBuf;

use super::destination::Destination;
use super::failure::{Outcome, tell};
use super::reporting::exit_status;
use super::settings::SettingsArgs;
use super::subprocess::Subprocess;
use crate::output::Summary;
use crate::output::answer;
use crate::output::marked::CopyKind;
use crate::output::wording::{counted, value_counts};
use crate::worker::Worker;

const EXAMPLES: &str = "\
Examples:
  rfaudit annotate report.pdf --output report-marked.pdf
  rfaudit annotate report.docx --output report-marked.docx --fix

A PDF's copy loses the original's digital signatures and encryption.
The exit status is that of `rfaudit check REPORT`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The PDF or Word file to audit; it is never changed
    report: PathBuf,
    /// Where the marked copy goes
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// In a Word file, also correct the values that are certainly wrong, as tracked changes
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let mut worker = Subprocess::new(&settings);
    let (source, audit) = settings.audit_readable(&mut worker, &args.report)?;
    let mut out = Destination::open(Some(&args.output), settings.inputs().chain([args.report.clone()]))?;
    let (copy, kind) =
        worker.annotate(&source, &audit, args.fix).map_err(|cause| format!("{}: {cause}", audit.path))?;
    out.write_all(&copy)?;
    out.commit()?;
    audit.compliance.iter().for_each(|answer| tell(&answer::line(answer)));
    let summary = Summary::of(&audit);
    let marked = if audit.review.is_some() { audit.findings_to_send().count() } else { audit.findings.len() };
    let marked = counted(marked, "finding");
    tell(&format!("{}: {marked} marked; {}", args.output.display(), value_counts(&summary)));
    audit.remarks.iter().for_each(|remark| tell(&format!("  {remark}")));
    match kind {
        CopyKind::Pdf => tell("note: the copy loses the original's digital signatures and encryption"),
        CopyKind::Word(changes) if args.fix => {
            tell(&format!(
                "{} corrected as tracked changes; no input or verdict was changed",
                counted(changes, "value")
            ));
        }
        CopyKind::Word(_) => {}
    }
    Ok(exit_status(&summary, settings.fail_on))
}
