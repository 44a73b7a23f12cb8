//! What the page sends: one line of JSON that lists the files, then their bytes end to end.

use serde::Deserialize;

use crate::cli::settings::Policy;
use crate::cli::source::{Content, Source};
use crate::cli::submission::Files;
use crate::cli::worker::Worker;
use crate::output::{Format, Presentation, Report, Summary};
use crate::pipeline::submission;

#[derive(Deserialize)]
struct Heading {
    files: Vec<Listed>,
    #[serde(default)]
    password: String,
    /// The files are unrelated reports, whatever they look like.
    #[serde(default)]
    apart: bool,
}

#[derive(Deserialize)]
struct Listed {
    name: String,
    size: usize,
}

pub(super) struct Upload {
    sources: Vec<Source>,
    password: Option<String>,
    apart: bool,
}

impl Upload {
    pub fn parse(body: &[u8]) -> Result<Self, String> {
        let malformed = || "The upload is malformed.".to_owned();
        let mut parts = body.splitn(2, |byte| *byte == b'\n');
        let heading: Heading =
            serde_json::from_slice(parts.next().unwrap_or_default()).map_err(|_| malformed())?;
        let mut rest = parts.next().unwrap_or_default();
        let mut sources = Vec::new();
        for Listed { name, size } in heading.files {
            let bytes = rest.split_off(..size).ok_or_else(malformed)?;
            sources.push(Source { name, content: Content::Bytes(bytes.to_vec()) });
        }
        if sources.is_empty() || !rest.is_empty() {
            return Err(malformed());
        }
        let password = Some(heading.password).filter(|password| !password.is_empty());
        Ok(Self { sources, password, apart: heading.apart })
    }

    /// The review page of these files.
    pub fn review(self, mut worker: Worker, mut policy: Policy) -> Result<String, String> {
        worker.options.read.password = self.password.or(worker.options.read.password.take());
        let mut files = Files::unpacked(self.sources, &mut worker);
        let is_one_report = files.sources.len() == 1 && files.passed_over.is_empty();
        let dossiers = if self.apart || is_one_report {
            Vec::new()
        } else {
            files.dossiers(std::slice::from_mut(&mut worker))
        };
        let reports: Box<dyn Iterator<Item = Report>> = if submission::has_other_exhibits(&dossiers) {
            Box::new(files.illustrated(submission::audit("The dropped files", &dossiers), &mut worker))
        } else {
            files.sources.append(&mut files.passed_over);
            Box::new(files.sources.iter().map(|source| worker.review(source)))
        };
        let mut writer = Format::Html.writer(Presentation::default());
        let (mut page, mut summary) = (Vec::new(), Summary::default());
        let write = || {
            writer.start(&mut page)?;
            for mut report in reports {
                // Here the password has a field, not a flag.
                for remark in &mut report.audit.remarks {
                    *remark = remark.replace("with --password", "in the password field");
                }
                policy.apply(&mut report.audit);
                summary.add(&report.audit);
                writer.report(&mut page, &report)?;
            }
            writer.finish(&mut page, &summary)
        };
        write().map_err(|error| error.to_string())?;
        String::from_utf8(page).map_err(|error| error.to_string())
    }
}
