//! The desk's host in `serve`: files are opened in worker processes.

use serde::Deserialize;

use crate::audit::Audit;
use crate::cli::calc;
use crate::cli::settings::Policy;
use crate::cli::source::{Content, Source};
use crate::cli::submission::Files;
use crate::cli::worker::Worker;
use crate::desk::{File, Host, unframe};
use crate::output::marked::CopyKind;
use crate::output::review::desk::without_commands;
use crate::output::{Format, Presentation, Report, Summary};
use crate::pipeline::{Options, submission};

pub(super) struct Local {
    pub worker: Worker,
    pub policy: Policy,
}

impl Local {
    fn unpacked(&mut self, files: Vec<File>) -> Files {
        let source = |File { name, bytes }| Source { name, content: Content::Bytes(bytes) };
        Files::unpacked(files.into_iter().map(source).collect(), &mut self.worker)
    }

    /// The answer to `POST /review`: a finished review page.
    pub fn review_page(&mut self, upload: Upload) -> Result<String, String> {
        let read = &mut self.worker.options.read;
        read.password = Some(upload.heading.password).filter(|own| !own.is_empty()).or(read.password.take());
        let mut writer = Format::Html.writer(Presentation::default());
        let (mut page, mut summary) = (Vec::new(), Summary::default());
        let write = || {
            writer.start(&mut page)?;
            for mut report in self.review(upload.files, upload.heading.apart) {
                report.audit.remarks.iter_mut().for_each(|remark| *remark = without_commands(remark));
                self.policy.decide(&mut report.audit);
                summary.add(&report.audit);
                writer.report(&mut page, &report)?;
            }
            writer.finish(&mut page, &summary)
        };
        write().map_err(|error| error.to_string())?;
        String::from_utf8(page).map_err(|error| error.to_string())
    }
}

impl Host for Local {
    fn options(&mut self) -> &mut Options {
        &mut self.worker.options
    }

    fn review(&mut self, files: Vec<File>, apart: bool) -> Vec<Report> {
        let (mut files, worker) = (self.unpacked(files), &mut self.worker);
        let is_one_report = files.sources.len() == 1 && files.passed_over.is_empty();
        let dossiers =
            if apart || is_one_report { Vec::new() } else { files.dossiers(std::slice::from_mut(worker)) };
        let mut reports: Vec<_> = if submission::has_other_exhibits(&dossiers) {
            files.illustrated(submission::audit("The dropped files", &dossiers), worker).collect()
        } else {
            files.sources.append(&mut files.passed_over);
            files.sources.iter().map(|source| worker.review(source)).collect()
        };
        reports.iter_mut().for_each(|report| self.policy.grade(&mut report.audit));
        reports
    }

    fn mark(&mut self, files: Vec<File>, audit: &Audit, fix: bool) -> Result<(Vec<u8>, CopyKind), String> {
        let files = self.unpacked(files);
        let source = files.sources.iter().find(|source| source.name == audit.path);
        self.worker.annotate(source.ok_or("the report is not among the files")?, audit, fix)
    }

    fn calculate(&mut self, options: &[(String, String)]) -> Result<String, String> {
        calc::text_for(options)
    }
}

/// What `POST /review` is sent.
pub(super) struct Upload {
    heading: Heading,
    files: Vec<File>,
}

#[derive(Deserialize)]
struct Heading {
    #[serde(default)]
    password: String,
    /// The files are unrelated reports, whatever they look like.
    #[serde(default)]
    apart: bool,
}

impl Upload {
    pub fn parse(body: &[u8]) -> Option<Self> {
        let (heading, files) = unframe(body).ok()?;
        (!files.is_empty()).then_some(Self { heading, files })
    }
}
