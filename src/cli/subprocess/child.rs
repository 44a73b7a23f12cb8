//! The worker process itself: `rfaudit worker`.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::process::{self, ExitCode};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::protocol::{Job, Reply};
use crate::cli::failure::{Outcome, tell};
use crate::worker::Source;

/// The same on every system; Windows would give 1 MiB. Untouched stack costs no memory.
const STACK_BYTES: usize = 64 << 20;
/// A runaway allocation gains some tens of megabytes in this time.
const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(20);

/// The memory limit of the job in hand. Zero between jobs.
static MAX_MEMORY: AtomicU64 = AtomicU64::new(0);

/// Does jobs until its input closes. That ends it in mid-job too, so it never outlives its parent.
pub(in crate::cli) fn run() -> Outcome {
    panic::set_hook(Box::new(|panic| tell(&panic.to_string().replace('\n', " "))));
    let (jobs, queue) = mpsc::channel::<(Job, Source)>();
    let watchdog = thread::Builder::new().spawn(watch_memory)?;
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        for (job, source) in queue {
            MAX_MEMORY.store(job.max_memory, Ordering::Relaxed);
            watchdog.thread().unpark();
            answer(&job, &source);
        }
    })?;
    let mut input = io::stdin().lock();
    while Job::read(&mut input).is_ok_and(|job| jobs.send(job).is_ok()) {}
    Ok(ExitCode::SUCCESS)
}

fn answer(job: &Job, source: &Source) {
    // After a panic nothing in the process can be trusted with the next file.
    let result = panic::catch_unwind(AssertUnwindSafe(|| job.task.perform(source, &job.options)));
    let result = result.unwrap_or_else(|_| process::exit(101));
    check_memory();
    MAX_MEMORY.store(0, Ordering::Relaxed);
    let _ = result.map_or_else(Reply::Refused, Reply::Done).write(&mut io::stdout().lock());
}

fn watch_memory() {
    loop {
        if MAX_MEMORY.load(Ordering::Relaxed) == 0 {
            thread::park();
        }
        thread::sleep(MEMORY_CHECK_INTERVAL);
        check_memory();
    }
}

fn check_memory() {
    let limit = MAX_MEMORY.load(Ordering::Relaxed);
    if limit > 0 && memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem as u64 > limit) {
        let mut out = io::stdout().lock();
        let _ = Reply::OutOfMemory.write(&mut out);
        process::exit(1);
    }
}
