//! The command line's worker: a child process with a time limit and a memory limit.

mod child;
mod process;
mod protocol;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(super) use child::run;
use process::{Process, Waited};
use protocol::{Job, Reply};

use super::interrupt;
use super::settings::{Settings, Size};
use crate::pipeline::Options;
use crate::worker::{Source, Task, Worker};

/// What the program is started with to be a worker.
pub(super) const ARGUMENT: &str = "worker";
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
pub(super) struct Subprocess {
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

impl Subprocess {
    pub fn new(settings: &Settings) -> Self {
        let (options, allowance) = (settings.options.clone(), settings.allowance);
        Self { options, allowance, cancelled: Arc::default(), process: None }
    }

    /// For another thread: once the guard is dropped, this worker gives up whatever it is asked.
    pub fn cancel_on_drop(&self) -> CancelGuard {
        CancelGuard(Arc::clone(&self.cancelled))
    }

    fn is_cancelled(&self) -> bool {
        interrupt::requested() || self.cancelled.load(Ordering::Relaxed)
    }

    fn attempt(&mut self, job: &Job, source: &Source) -> Result<Result<Vec<u8>, String>, Loss> {
        let process = self.process.take().map_or_else(Process::start, Ok);
        let mut process =
            process.map_err(|error| Loss::Stopped(format!("cannot start a worker: {error}")))?;
        let Allowance { time, memory } = self.allowance;
        let started = Instant::now();
        process.send(job, source);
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

impl Worker for Subprocess {
    fn options(&mut self) -> &mut Options {
        &mut self.options
    }

    fn call(&mut self, task: Task, source: &Source) -> Result<Vec<u8>, String> {
        let job = Job { task, options: self.options.clone(), max_memory: self.allowance.memory.0 };
        while !self.is_cancelled() {
            let reused = self.process.is_some();
            match self.attempt(&job, source) {
                Ok(answer) => return answer,
                Err(Loss::Died(_)) if reused => {}
                Err(Loss::Died(cause) | Loss::Stopped(cause)) => return Err(cause),
            }
        }
        Err(CANCELLED.to_owned())
    }
}
