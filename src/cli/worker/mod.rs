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
use crate::audit::Audit;
use crate::pipeline::Options;

/// How soon a waiting caller notices Ctrl-C or the time limit.
const PATIENCE: Duration = Duration::from_millis(50);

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
    /// Set from another thread to give up the task in hand.
    pub cancelled: Arc<AtomicBool>,
    process: Option<Process>,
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

    /// Does a task whose answer is JSON.
    fn ask<T: DeserializeOwned>(&mut self, task: Task, sources: &[&Source]) -> Result<T, String> {
        let answer = self.call(task, sources)?;
        serde_json::from_slice(&answer).map_err(|error| format!("the worker's answer is garbled: {error}"))
    }

    fn call(&mut self, task: Task, sources: &[&Source]) -> Result<Vec<u8>, String> {
        let job = Job { task, options: self.options.clone(), max_memory: self.allowance.memory.0 };
        loop {
            let reused = self.process.is_some();
            match self.attempt(&job, sources) {
                Ok(answer) => return answer,
                Err(Loss::Died(_)) if reused => {}
                Err(Loss::Died(cause) | Loss::Stopped(cause)) => return Err(cause),
            }
        }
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
                    Loss::Died(format!("rfaudit crashed on this file ({how}); try saving it anew"))
                }
                Waited::Nothing if interrupt::requested() || self.cancelled.load(Ordering::Relaxed) => {
                    Loss::Stopped("interrupted".to_owned())
                }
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
