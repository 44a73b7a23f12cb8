//! Files are opened only in worker processes, so that a crash, a hang or a memory blow-up costs one file.

mod child;
mod process;
mod protocol;
mod tasks;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(super) use child::run;
use process::{Process, Waited};
use protocol::{Job, Reply};
use serde::de::DeserializeOwned;
use tasks::Task;

use super::interrupt;
use super::settings::{Settings, Size};
use super::source::Source;
use crate::audit::{Audit, Status};
use crate::compare::Dossier;
use crate::output::Report;
use crate::output::marked::CopyKind;
use crate::output::review::exhibit::{Body, Exhibit, Spot, places};
use crate::pipeline::Options;

/// How soon a waiting caller notices Ctrl-C or the time limit.
const PATIENCE: Duration = Duration::from_millis(50);
const CANCELLED: &str = "the audit was interrupted";

/// What one file may cost.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allowance {
    pub time: Duration,
    pub memory: Size,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { time: Duration::from_secs(300), memory: Size(2 << 30) }
    }
}

/// Does tasks in a child process, which it starts on demand, reuses, and replaces after a failure.
pub(super) struct Worker {
    pub options: Options,
    allowance: Allowance,
    cancelled: Arc<AtomicBool>,
    process: Option<Process>,
}

pub(super) struct CancelGuard(Arc<AtomicBool>);

impl Drop for CancelGuard {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Why a process gave no answer.
enum Loss {
    /// What earlier files left behind in the process may be to blame.
    Died(String),
    Stopped(String),
}

impl Worker {
    pub fn new(settings: &Settings) -> Self {
        let (options, allowance) = (settings.options.clone(), settings.allowance);
        Self { options, allowance, cancelled: Arc::default(), process: None }
    }

    pub fn audit(&mut self, source: &Source) -> Audit {
        self.ask(Task::Audit, &[source]).unwrap_or_else(|cause| Audit::unreadable(&source.name, cause))
    }

    pub fn dossier(&mut self, source: &Source) -> Dossier {
        self.ask(Task::Dossier, &[source]).unwrap_or_else(|cause| Dossier::unreadable(&source.name, cause))
    }

    pub fn unpack(&mut self, source: &Source) -> Result<Vec<u8>, String> {
        self.call(Task::Unpack, &[source])
    }

    /// Audits a file and draws it.
    pub fn review(&mut self, source: &Source) -> Report {
        let audit = self.audit(source);
        self.illustrate(audit, &[source])
    }

    /// Adds what the review page shows: the audited file, and each other source that the audit points at.
    pub fn illustrate(&mut self, audit: Audit, sources: &[&Source]) -> Report {
        let mut exhibits = Vec::new();
        for source in sources.iter().filter(|_| audit.status != Status::Unreadable) {
            let places =
                places(&audit).filter(|place| *place.path.as_ref().unwrap_or(&audit.path) == source.name);
            let spots: Vec<_> = places.map(Spot::of).collect();
            if source.name == audit.path {
                exhibits.insert(0, self.draw(source, spots, audit.sha256.as_ref()));
            } else if !spots.is_empty() {
                let record = audit.exhibits.iter().find(|record| record.path == source.name);
                exhibits.push(self.draw(source, spots, record.and_then(|record| record.sha256.as_ref())));
            }
        }
        Report { audit, exhibits }
    }

    fn draw(&mut self, source: &Source, spots: Vec<Spot>, audited: Option<&String>) -> Exhibit {
        let drawn = self.ask(Task::Draw(spots), &[source]).and_then(|exhibit: Exhibit| {
            let is_same = audited.is_none() || audited == exhibit.sha256.as_ref();
            if is_same { Ok(exhibit) } else { Err("it changed while it was being audited".to_owned()) }
        });
        drawn.unwrap_or_else(|cause| Exhibit {
            path: source.name.clone(),
            sha256: None,
            body: Body::Missing(cause),
        })
    }

    /// A copy of the file with the audit's findings in it and, to `fix` a Word file, tracked corrections.
    pub fn annotate(
        &mut self,
        source: &Source,
        audit: &Audit,
        fix: bool,
    ) -> Result<(Vec<u8>, CopyKind), String> {
        let answer = self.call(Task::Annotate { audit: Box::new(audit.clone()), fix }, &[source])?;
        let mut parts = answer.splitn(2, |byte| *byte == b'\n');
        let kind =
            serde_json::from_slice(parts.next().unwrap_or_default()).map_err(|error| error.to_string())?;
        Ok((parts.next().unwrap_or_default().to_vec(), kind))
    }

    pub fn inspect(&mut self, source: &Source, layout: bool) -> Result<Vec<u8>, String> {
        self.call(Task::Inspect { layout }, &[source])
    }

    /// For another thread: once the guard is dropped, this worker gives up whatever it is asked.
    pub fn cancel_on_drop(&self) -> CancelGuard {
        CancelGuard(Arc::clone(&self.cancelled))
    }

    /// Does a task whose answer is JSON.
    fn ask<T: DeserializeOwned>(&mut self, task: Task, sources: &[&Source]) -> Result<T, String> {
        let answer = self.call(task, sources)?;
        serde_json::from_slice(&answer)
            .map_err(|error| format!("the worker's answer cannot be read: {error}"))
    }

    fn call(&mut self, task: Task, sources: &[&Source]) -> Result<Vec<u8>, String> {
        let job = Job { task, options: self.options.clone(), max_memory: self.allowance.memory.0 };
        while !self.is_cancelled() {
            let reused = self.process.is_some();
            match self.attempt(&job, sources) {
                Ok(answer) => return answer,
                Err(Loss::Died(_)) if reused => {}
                Err(Loss::Died(cause) | Loss::Stopped(cause)) => return Err(cause),
            }
        }
        Err(CANCELLED.to_owned())
    }

    fn is_cancelled(&self) -> bool {
        interrupt::requested() || self.cancelled.load(Ordering::Relaxed)
    }

    fn attempt(&mut self, job: &Job, sources: &[&Source]) -> Result<Result<Vec<u8>, String>, Loss> {
        let process = self.process.take().map_or_else(Process::start, Ok);
        let mut process =
            process.map_err(|error| Loss::Stopped(format!("cannot start a worker: {error}")))?;
        let Allowance { time, memory } = self.allowance;
        let started = Instant::now();
        process.send(job, sources);
        let answer = loop {
            let why = match process.wait(PATIENCE) {
                Waited::Reply(Reply::Done(answer)) => break Ok(answer),
                Waited::Reply(Reply::Refused(cause)) => break Err(cause),
                Waited::Reply(Reply::OutOfMemory) => Loss::Died(format!(
                    "the file needs more than {memory} of memory; --max-memory raises the limit"
                )),
                Waited::Ended(how) => {
                    Loss::Died(format!("rfaudit crashed on this file ({how}); try to save it again"))
                }
                Waited::Nothing if self.is_cancelled() => Loss::Stopped(CANCELLED.to_owned()),
                Waited::Nothing if started.elapsed() > time => Loss::Stopped(format!(
                    "the file took more than {} s; --timeout raises the limit",
                    time.as_secs()
                )),
                Waited::Nothing => continue,
            };
            process.kill();
            return Err(why);
        };
        self.process = Some(process);
        Ok(answer)
    }
}
