//! Whatever opens a file is a [`Task`] for a [`Worker`], so that a crash, a hang or a memory blow-up costs one file.

mod archive;
mod files;
mod source;
mod tasks;

use serde::de::DeserializeOwned;

pub(crate) use files::{Files, REPORT_EXTENSIONS, is_named_zip};
pub(crate) use source::{Content, Source, cause};
pub(crate) use tasks::Task;

use crate::audit::{Audit, Status};
use crate::compare::Dossier;
use crate::output::Report;
use crate::output::marked::CopyKind;
use crate::output::review::exhibit::{Body, Drawing, Exhibit, Spot, places};
use crate::pipeline::Options;

/// Does tasks with the protection that the platform has: a child process, or a Web Worker.
pub(crate) trait Worker {
    /// The options that the next task will use.
    fn options(&mut self) -> &mut Options;

    /// The task's answer, or why there is none.
    fn call(&mut self, task: Task, source: &Source) -> Result<Vec<u8>, String>;

    /// Does a task whose answer is JSON.
    fn ask<T: DeserializeOwned>(&mut self, task: Task, source: &Source) -> Result<T, String> {
        serde_json::from_slice(&self.call(task, source)?)
            .map_err(|error| format!("the worker's answer cannot be read: {error}"))
    }

    fn audit(&mut self, source: &Source) -> Audit {
        self.ask(Task::Audit, source).unwrap_or_else(|cause| Audit::unreadable(&source.name, cause))
    }

    fn dossier(&mut self, source: &Source) -> Dossier {
        self.ask(Task::Dossier, source).unwrap_or_else(|cause| Dossier::unreadable(&source.name, cause))
    }

    /// Audits a file and draws it.
    fn review(&mut self, source: &Source, drawing: Drawing) -> Report {
        let audit = self.audit(source);
        self.illustrate(audit, std::slice::from_ref(source), drawing)
    }

    /// Adds what the review page shows: the audited file, and each other source that the audit points at.
    fn illustrate(&mut self, audit: Audit, sources: &[Source], drawing: Drawing) -> Report {
        let mut exhibits = Vec::new();
        for source in sources.iter().filter(|_| audit.status != Status::Unreadable) {
            let places =
                places(&audit).filter(|place| *place.path.as_ref().unwrap_or(&audit.path) == source.name);
            let spots: Vec<_> = places.map(Spot::of).collect();
            if source.name == audit.path {
                exhibits.insert(0, draw(self, source, Task::Show(spots, drawing), audit.sha256.as_ref()));
            } else if !spots.is_empty() {
                let record = audit.exhibits.iter().find(|record| record.path == source.name);
                let audited = record.and_then(|record| record.sha256.as_ref());
                exhibits.push(draw(self, source, Task::Show(spots, drawing), audited));
            }
        }
        Report { audit, exhibits }
    }

    /// A copy of the file with the audit's findings in it and, to `fix` a Word file, tracked corrections.
    fn annotate(&mut self, source: &Source, audit: &Audit, fix: bool) -> Result<(Vec<u8>, CopyKind), String> {
        let answer = self.call(Task::Annotate { audit: Box::new(audit.clone()), fix }, source)?;
        let mut parts = answer.splitn(2, |byte| *byte == b'\n');
        let kind =
            serde_json::from_slice(parts.next().unwrap_or_default()).map_err(|error| error.to_string())?;
        Ok((parts.next().unwrap_or_default().to_vec(), kind))
    }
}

fn draw(
    worker: &mut (impl Worker + ?Sized),
    source: &Source,
    task: Task,
    audited: Option<&String>,
) -> Exhibit {
    let drawn = worker.ask(task, source).and_then(|exhibit: Exhibit| {
        let is_same = audited.is_none() || audited == exhibit.sha256.as_ref();
        if is_same { Ok(exhibit) } else { Err("it changed while it was being audited".to_owned()) }
    });
    drawn.unwrap_or_else(|cause| Exhibit {
        path: source.name.clone(),
        sha256: None,
        body: Body::Missing(cause),
    })
}
