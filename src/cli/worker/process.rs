//! The parent's hold on one worker process.

use std::io::{self, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::protocol::{Job, Reply};
use crate::cli::source::Source;

pub(super) struct Process {
    child: Child,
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
        command.arg("worker").stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        // In a group of its own it does not get the terminal's Ctrl-C, which would look like a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(windows)]
        {
            const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NEW_PROCESS_GROUP);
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
    pub fn send(&mut self, job: &Job, sources: &[&Source]) {
        if let Some(input) = &mut self.child.stdin {
            let _ = job.write(sources, input);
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

    /// Ends the process and, on Unix, a Tesseract that it may have started.
    pub fn kill(&mut self) {
        // Only the first call may name the group: once the process is reaped, its id is free for another.
        if self.child.stdin.is_some() {
            #[cfg(unix)]
            let _ = nix::sys::signal::killpg(
                nix::unistd::Pid::from_raw(self.child.id().cast_signed()),
                nix::sys::signal::Signal::SIGKILL,
            );
            let _ = self.child.kill();
            self.child.stdin = None;
        }
    }
}

impl Drop for Process {
    /// Waiting closes the worker's input, which ends it, and adds its CPU time to ours.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}
