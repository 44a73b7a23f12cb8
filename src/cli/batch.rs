//! Spreads files over workers and hands the results back in the order of the files.

use std::collections::VecDeque;
use std::io;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use super::settings::Settings;
use super::subprocess::{CancelGuard, Subprocess};
use crate::audit::Audit;
use crate::output::Report;
use crate::worker::Source;

/// How far each worker may run ahead of the output. One long report then stalls nobody, and memory stays flat.
const LEAD_PER_WORKER: usize = 32;

type Request = (Source, SyncSender<Report>);
pub(super) type Work = fn(&mut Subprocess, &Source) -> Report;

/// An iterator over reports. Dropping it stops and reaps the workers.
pub(super) struct Batch<Sources> {
    sources: Sources,
    requests: Option<Sender<Request>>,
    /// The files in hand, by name.
    pending: VecDeque<(String, Receiver<Report>)>,
    threads: Vec<JoinHandle<()>>,
    guards: Vec<CancelGuard>,
}

impl<Sources: Iterator<Item = Source>> Batch<Sources> {
    pub fn start(sources: Sources, jobs: usize, settings: &Settings, work: Work) -> io::Result<Self> {
        let (requests, queue) = mpsc::channel();
        let queue = Arc::new(Mutex::new(queue));
        let (pending, threads, guards) = Default::default();
        let mut batch = Self { sources, requests: Some(requests), pending, threads, guards };
        // A thread is started only if there is a file for it.
        while batch.threads.len() < jobs && batch.submit() {
            let worker = Subprocess::new(settings);
            batch.guards.push(worker.cancel_on_drop());
            let queue = Arc::clone(&queue);
            batch.threads.push(thread::Builder::new().spawn(move || drain(&queue, worker, work))?);
        }
        Ok(batch)
    }

    fn submit(&mut self) -> bool {
        let Some(requests) = &self.requests else { return false };
        let Some(source) = self.sources.next() else {
            // The workers end as soon as the queue is empty.
            self.requests = None;
            return false;
        };
        let (answer, pending) = mpsc::sync_channel(1);
        self.pending.push_back((source.name.clone(), pending));
        requests.send((source, answer)).is_ok()
    }
}

fn drain(queue: &Mutex<Receiver<Request>>, mut worker: Subprocess, work: Work) {
    while let Some((source, answer)) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
        if answer.send(work(&mut worker, &source)).is_err() {
            break;
        }
    }
}

impl<Sources: Iterator<Item = Source>> Iterator for Batch<Sources> {
    type Item = Report;

    fn next(&mut self) -> Option<Report> {
        while self.pending.len() < self.threads.len() * LEAD_PER_WORKER && self.submit() {}
        let (name, answer) = self.pending.pop_front()?;
        Some(answer.recv().unwrap_or_else(|_| {
            Audit::unreadable(&name, "the process that was reading it stopped".to_owned()).into()
        }))
    }
}

impl<Sources> Drop for Batch<Sources> {
    fn drop(&mut self) {
        self.guards.clear();
        self.requests = None;
        for thread in self.threads.drain(..) {
            let _ = thread.join();
        }
    }
}

/// As many as were asked for, or else one per core.
pub(super) fn job_count(asked: Option<NonZeroUsize>) -> usize {
    asked.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}
