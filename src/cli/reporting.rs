//! Takes finished audits to the output and to the exit status.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use super::failure::Outcome;
use crate::audit::{Audit, Severity, Status};
use crate::output::{Format, Presentation, Summary};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct ReportingArgs {
    /// What to write
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every recomputed value, not only the findings
    #[arg(long)]
    show_values: bool,
    /// The lowest severity that gives exit status 1
    #[arg(long, value_name = "SEVERITY", value_parser = ["error", "warning", "note"])]
    fail_on: Option<String>,
}

impl ReportingArgs {
    pub fn report(&self, audits: impl IntoIterator<Item = Audit>) -> Outcome {
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let mut writer = self.format.writer(Presentation { show_values: self.show_values, colour });
        let mut out = BufWriter::new(io::stdout().lock());
        let mut summary = Summary::default();
        for audit in audits {
            summary.add(&audit);
            writer.report(&mut out, &audit)?;
            out.flush()?;
        }
        writer.finish(&mut out, &summary)?;
        out.flush()?;
        let fail_on = match self.fail_on.as_deref() {
            Some("note") => Severity::Note,
            Some("warning") => Severity::Warning,
            _ => Severity::Error,
        };
        Ok(ExitCode::from(exit_status(&summary, fail_on)))
    }
}

fn exit_status(summary: &Summary, fail_on: Severity) -> u8 {
    if summary.statuses.contains_key(&Status::Unreadable) {
        2
    } else if summary.findings.worst() >= Some(fail_on) {
        1
    } else if summary.incomplete > 0 || summary.verified + summary.mismatched == 0 {
        3
    } else {
        0
    }
}
