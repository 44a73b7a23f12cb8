//! Takes finished audits through the user's policy to the output and to the exit status.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use indicatif::ProgressBar;

use super::destination::{Destination, cannot_write};
use super::failure::{Failure, Outcome, tell};
use super::interrupt;
use super::settings::Settings;
use crate::audit::{Severity, Status};
use crate::output::letter::WordLetter;
use crate::output::review::{self, Review};
use crate::output::wording::counted;
use crate::output::{Format, Presentation, Report, Summary, Writer};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct ReportingArgs {
    /// What to write [default: the format that the output's extension names, or else text]
    #[arg(short, long, value_enum)]
    format: Option<Format>,
    /// Write to this file, not to standard output; with html, a folder gets one page per report
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List every recomputed value in the text and csv formats, not only the findings
    #[arg(long)]
    show_values: bool,
}

/// An output that is open and waits for its reports.
pub(super) struct Reporter<'a> {
    format: Format,
    writer: Box<dyn Writer>,
    out: Destination,
    settings: &'a Settings,
    pub progress: ProgressBar,
}

/// No format is written as one of these, so an output of that name is a mistake that could destroy a report.
const DOCUMENT_EXTENSIONS: [&str; 7] = ["pdf", "doc", "docx", "xls", "xlsx", "ods", "zip"];

impl ReportingArgs {
    fn extension(&self) -> String {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    }

    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::from_str(&self.extension(), true).ok()).unwrap_or_default()
    }

    /// Call it before the audits, so that a bad `--output` is refused at once.
    pub fn open<'a>(
        &self,
        settings: &'a Settings,
        inputs: impl IntoIterator<Item = PathBuf>,
    ) -> Result<Reporter<'a>, Failure> {
        let (format, extension) = (self.format(), self.extension());
        let is_word_letter = format == Format::Letter && extension == "docx";
        if DOCUMENT_EXTENSIONS.contains(&extension.as_str()) && !is_word_letter {
            return Err(
                format!("no format gives a .{extension} file; choose another name for the output").into()
            );
        }
        interrupt::listen();
        let inputs = inputs.into_iter().chain(settings.inputs());
        let is_folder =
            |path: &&Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        let (out, writer) = match self.output.as_deref().filter(is_folder) {
            Some(folder) if format == Format::Html => review_folder(folder, inputs)?,
            Some(folder) => {
                return Err(format!("{} is a folder; --output needs a file's name", folder.display()).into());
            }
            None => {
                let out = Destination::open(self.output.as_deref(), inputs)?;
                let presentation = Presentation { show_values: self.show_values, colour: out.colour };
                let writer = if is_word_letter {
                    Box::new(WordLetter::default())
                } else {
                    format.writer(presentation)
                };
                (out, writer)
            }
        };
        Ok(Reporter { format, writer, out, settings, progress: ProgressBar::hidden() })
    }
}

/// The folder's index, and a writer that puts each report's page beside it.
fn review_folder(
    folder: &Path,
    mut inputs: impl Iterator<Item = PathBuf>,
) -> Result<(Destination, Box<dyn Writer>), Failure> {
    let created = std::fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
    let folder = created.map_err(|error| cannot_write(folder, &error))?;
    let could_be_replaced = |input: PathBuf| {
        input.canonicalize().is_ok_and(|input| {
            input.parent() == Some(&folder)
                && input.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("html"))
        })
    };
    if inputs.any(could_be_replaced) {
        return Err(
            format!("{} holds an input; choose another folder for the output", folder.display()).into()
        );
    }
    let index = Destination::open(Some(&folder.join(review::INDEX_NAME)), [])?;
    let store = move |name: &str, page: &str| {
        let mut out = Destination::file(&folder.join(name))?;
        out.write_all(page.as_bytes())?;
        out.commit()
    };
    Ok((index, Box::new(Review::with_a_file_per_report(Box::new(store)))))
}

impl Reporter<'_> {
    pub fn write(mut self, reports: impl IntoIterator<Item = Report>) -> Outcome {
        let mut policy = self.settings.policy.clone();
        let mut summary = Summary::default();
        self.writer.start(&mut self.out)?;
        for mut report in reports.into_iter().take_while(|_| !interrupt::requested()) {
            policy.apply(&mut report.audit);
            summary.add(&report.audit);
            let undecided = report.audit.findings.iter().filter(|finding| report.audit.is_undecided(finding));
            if let (Format::Letter, count @ 1..) = (self.format, undecided.count()) {
                tell(&format!(
                    "warning: {}: the letter leaves out {} without a decision",
                    report.audit.path,
                    counted(count, "finding")
                ));
            }
            self.progress
                .suspend(|| self.writer.report(&mut self.out, &report).and_then(|()| self.out.flush()))?;
            self.progress.inc(1);
        }
        self.progress.finish_and_clear();
        if interrupt::requested() {
            // Any other format, once closed, would pass for the whole batch.
            if self.format == Format::Jsonl {
                self.out.commit()?;
            }
            tell(&format!("interrupted after {}", counted(summary.reports(), "report")));
            return Err(Failure::Interrupted);
        }
        summary.unused_waivers = policy.unused_waivers();
        self.writer.finish(&mut self.out, &summary)?;
        self.out.commit()?;
        if self.format != Format::Text {
            // The totals are for the person who runs the batch, whatever the file is for.
            let _ = Format::Text.writer(Presentation::default()).finish(&mut std::io::stderr(), &summary);
        }
        summary.unused_waivers.iter().for_each(|waiver| tell(&format!("warning: unused waiver: {waiver}")));
        policy.unused_corrections().iter().for_each(|unused| tell(&format!("warning: {unused}")));
        Ok(exit_status(&summary, self.settings.fail_on))
    }
}

pub(super) fn exit_status(summary: &Summary, fail_on: Severity) -> ExitCode {
    ExitCode::from(if summary.statuses.contains_key(&Status::Unreadable) {
        2
    } else if summary.findings.worst() >= Some(fail_on) {
        1
    } else if summary.incomplete > 0 || summary.verified + summary.mismatched == 0 {
        3
    } else {
        0
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audit::Audit;
    use crate::output::examples::tenfold_density;

    #[test]
    fn the_exit_status_follows_the_contract() {
        let mut warned = tenfold_density();
        warned.findings[0].severity = Severity::Warning;
        let partial = Audit { incomplete: true, ..warned.clone() };
        let unrelated = Audit { status: Status::OutOfScope, ..Audit::default() };
        for (audits, fail_on, expected) in [
            (vec![&tenfold_density(), &Audit::default()], Severity::Error, 2),
            (vec![&tenfold_density(), &partial], Severity::Error, 1),
            (vec![&warned], Severity::Warning, 1),
            (vec![&partial], Severity::Error, 3),
            (vec![&unrelated], Severity::Error, 3),
            (vec![&warned, &unrelated], Severity::Error, 0),
        ] {
            let mut summary = Summary::default();
            audits.iter().for_each(|audit| summary.add(audit));
            assert_eq!(exit_status(&summary, fail_on), ExitCode::from(expected), "{summary:?}");
        }
    }

    #[test]
    fn the_output_s_extension_names_the_format_unless_one_is_given() {
        let of = |format, name: &str| {
            ReportingArgs { format, output: Some(name.into()), show_values: false }.format()
        };
        assert_eq!(of(None, "Review.HTML"), Format::Html);
        assert_eq!(of(None, "findings.txt"), Format::Text);
        assert_eq!(of(Some(Format::Jsonl), "all.json"), Format::Jsonl);
    }
}
