//! The parent's hold on one worker process.

use std::io::{self, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::protocol::{Job, Reply};
use crate::worker::Source;

pub(super) struct Process {
    child: Box<dyn ChildWrapper>,
    /// The last item is what the process printed before it ended.
    replies: Receiver<Result<Reply, String>>,
}

pub(super) enum Waited {
    Nothing,
    Reply(Reply),
    /// The process is gone: its last words, or its exit status.
    Ended(String),
}

impl Process {
    pub fn start() -> io::Result<Self> {
        let (output, writer) = io::pipe()?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(super::ARGUMENT).stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let mut command = CommandWrap::from(command);
        // In a group of its own it does not get the terminal's Ctrl-C, which would look like a crash.
        // The group, or on Windows the job, also holds the programs that it starts.
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        {
            const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
            let mut flags = process_wrap::std::CreationFlags(Default::default());
            flags.0.0 = CREATE_NEW_PROCESS_GROUP;
            command.wrap(flags);
            command.wrap(process_wrap::std::JobObject);
        }
        let (sender, replies) = mpsc::channel();
        let process = Self { child: command.spawn()?, replies };
        std::thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            loop {
                let reply = Reply::read(&mut output);
                let is_last = reply.is_err();
                if sender.send(reply).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(process)
    }

    /// A failure to send means that the process has ended, which `wait` reports.
    pub fn send(&mut self, job: &Job, source: &Source) {
        if let Some(input) = self.child.stdin() {
            let _ = job.write(source, input);
        }
    }

    pub fn wait(&mut self, patience: Duration) -> Waited {
        match self.replies.recv_timeout(patience) {
            Ok(Ok(reply)) => Waited::Reply(reply),
            Err(RecvTimeoutError::Timeout) => Waited::Nothing,
            Ok(Err(last_words)) if !last_words.is_empty() => Waited::Ended(last_words),
            Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => {
                self.kill();
                Waited::Ended(
                    self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string()),
                )
            }
        }
    }

    /// Ends the process, and a Tesseract that it may have started.
    pub fn kill(&mut self) {
        // Only the first call may name the group: once the process is reaped, its id is free for another.
        if self.child.stdin().is_some() {
            let _ = self.child.start_kill();
            *self.child.stdin() = None;
        }
    }
}

impl Drop for Process {
    /// Waiting closes the worker's input, which ends it, and adds its CPU time to ours.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}
