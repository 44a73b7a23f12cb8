//! `rfaudit inspect`.

use std::path::PathBuf;

use super::failure::Outcome;
use super::settings::SettingsArgs;
use super::subprocess::Subprocess;
use crate::worker::Source;
use crate::worker::Task;
use crate::worker::Worker;

const EXAMPLES: &str = "\
Examples:
  rfaudit inspect report.pdf
  rfaudit inspect report.pdf --layout

If a heading is not understood, add its words under [vocabulary] in rfaudit.toml.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The report, or - for standard input
    file: PathBuf,
    /// Also show the paragraphs and the tables' cells as they were read
    #[arg(long)]
    layout: bool,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let source = Source::at(&args.file, settings.options.read.limits.file_bytes);
    let listing = Subprocess::new(&settings).call(Task::Inspect { layout: args.layout }, &source);
    super::print(listing.map_err(|cause| format!("{}: {cause}", source.name))?)
}
