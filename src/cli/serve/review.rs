//! `POST /review`: files in, a finished review page out.

use serde::Deserialize;

use crate::cli::settings::Policy;
use crate::cli::subprocess::Subprocess;
use crate::desk::{self, File, unframe};
use crate::output::review::desk::without_commands;
use crate::output::review::exhibit::Drawing;
use crate::output::{Format, Presentation, Summary};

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

    pub fn review_page(self, worker: &mut Subprocess, policy: &mut Policy) -> Result<String, String> {
        let read = &mut worker.options.read;
        read.password = Some(self.heading.password).filter(|own| !own.is_empty()).or(read.password.take());
        let mut writer = Format::Html.writer(Presentation::default());
        let (mut page, mut summary) = (Vec::new(), Summary::default());
        let write = || {
            writer.start(&mut page)?;
            for mut report in desk::reports(self.files, self.heading.apart, Drawing::Now, worker) {
                policy.apply(&mut report.audit);
                report.audit.remarks.iter_mut().for_each(|remark| *remark = without_commands(remark));
                summary.add(&report.audit);
                writer.report(&mut page, &report)?;
            }
            writer.finish(&mut page, &summary)
        };
        write().map_err(|error| error.to_string())?;
        String::from_utf8(page).map_err(|error| error.to_string())
    }
}
