//! `rfaudit waive`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::destination::{Destination, cannot_write};
use super::failure::{Failure, Outcome, tell};
use super::settings::{SettingsArgs, Waiver, file};
use super::submission;
use super::subprocess::Subprocess;
use crate::audit::Finding;
use crate::output::wording::counted;

const EXAMPLES: &str = "\
Examples:
  rfaudit waive report.pdf --printed 1.984 --reason \"Too high by 0.004; the verdict stands\"
  rfaudit waive report.pdf --rule power-density --reason \"Accepted under inquiry 1234\" --save";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The report whose findings are waived, or the folder or zip archive of a submission
    report: PathBuf,
    /// Why they need no correction
    #[arg(long)]
    reason: String,
    /// Only the findings of this rule
    #[arg(long)]
    rule: Option<String>,
    /// Only the findings on this printed value
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    printed: Option<String>,
    /// Waive the same finding in every report, and not only in a file of this name
    #[arg(long)]
    any_file: bool,
    /// Add the waivers to the configuration file, or start one, in place of printing them
    #[arg(long, conflicts_with = "no_config")]
    save: bool,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    if args.reason.trim().is_empty() {
        return Err("a waiver needs a reason".to_owned().into());
    }
    let settings = args.settings.resolve()?;
    let audits = if submission::is_submission(&args.report) {
        submission::audits_under_policy(&args.report, &settings)?
    } else {
        vec![settings.audit_readable(&mut Subprocess::new(&settings), &args.report)?.1]
    };
    let is_chosen = |finding: &&Finding| {
        finding.waiver.is_none()
            && finding.rule != crate::decisions::OWN_COMMENT
            && args.rule.as_ref().is_none_or(|rule| *rule == finding.rule)
            && args.printed.as_ref().is_none_or(|printed| *printed == finding.printed)
    };
    let mut entries = Vec::new();
    for audit in &audits {
        let path = (!args.any_file).then_some(audit.path.as_str());
        entries.extend(
            audit.findings.iter().filter(is_chosen).map(|own| Waiver::entry(own, path, &args.reason)),
        );
    }
    if entries.is_empty() {
        return Err(format!("{} has no such finding, or it is waived already", args.report.display()).into());
    }
    if args.save {
        let path = settings.file.unwrap_or_else(|| file::NAME.into());
        append(&path, &entries.join("\n"))?;
        let reach = if args.any_file { "every report" } else { "this file only" };
        tell(&format!("added {} to {}, for {reach}", counted(entries.len(), "waiver"), path.display()));
    } else {
        write!(io::stdout(), "{}", entries.join("\n"))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn append(path: &Path, entries: &str) -> Result<(), Failure> {
    let existing = match std::fs::read_to_string(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => format!("version = {}", file::VERSION),
        existing => existing.map_err(|error| cannot_write(path, &error))?,
    };
    let mut out = Destination::open(Some(path), [])?;
    write!(out, "{}\n\n{entries}", existing.trim_end())?;
    Ok(out.commit()?)
}
