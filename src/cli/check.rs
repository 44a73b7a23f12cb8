//! `rfaudit check`.

use std::path::PathBuf;

use super::failure::Outcome;
use super::inputs;
use super::reading::ReadingArgs;
use super::reporting::ReportingArgs;
use crate::audit::Audit;
use crate::pipeline::check_bytes;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Reports, folders of reports, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reporting: ReportingArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let options = args.reading.options();
    args.reporting.report(inputs::expand(&args.paths).iter().map(|path| {
        let name = path.to_string_lossy();
        match inputs::load(path) {
            Ok(bytes) => check_bytes(&name, &bytes, &options),
            Err(cause) => Audit::unreadable(&name, cause.to_string()),
        }
    }))
}
