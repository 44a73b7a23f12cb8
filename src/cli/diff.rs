//! `rfaudit diff`.

use std::path::PathBuf;

use super::destination::Destination;
use super::failure::Outcome;
use super::reporting::exit_status;
use super::settings::SettingsArgs;
use super::worker::Worker;
use crate::output::Summary;
use crate::output::changes::Changes;

const EXAMPLES: &str = "\
Example:
  rfaudit diff report.pdf report-rev2.pdf

The exit status is that of `rfaudit check NEW`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The report as it was first submitted
    old: PathBuf,
    /// The revised report
    new: PathBuf,
    /// What to write
    #[arg(short, long, value_parser = ["text", "json"], default_value = "text")]
    format: String,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let mut worker = Worker::new(&settings);
    let (_, old) = settings.audit_readable(&mut worker, &args.old)?;
    let (_, new) = settings.audit_readable(&mut worker, &args.new)?;
    let inputs = [args.old.clone(), args.new.clone()].into_iter().chain(settings.file.clone());
    let mut out = Destination::open(args.output.as_deref(), inputs)?;
    let changes = Changes::between(&old, &new);
    if args.format == "json" { changes.write_json(&mut out) } else { changes.write_text(&mut out) }?;
    out.commit()?;
    Ok(exit_status(&Summary::of(&new), settings.fail_on))
}
