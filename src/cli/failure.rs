//! Why a command could not do its work.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::output::wording::printable;

/// What a subcommand returns.
pub(super) type Outcome = Result<ExitCode, Failure>;

/// Ends the program before its work is done.
#[derive(Debug)]
pub(super) enum Failure {
    /// One sentence for the user, with the remedy where there is one.
    Message(String),
    /// The reader of the output has left, as `head` does. That needs no message.
    ClosedPipe,
    Interrupted,
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match self {
            Self::Message(message) => tell(&format!("error: {message}")),
            Self::ClosedPipe => {}
            Self::Interrupted => return ExitCode::from(super::interrupt::EXIT_STATUS),
        }
        ExitCode::from(2)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes to standard error. If that is closed too, nobody is left to tell.
pub(super) fn tell(message: &str) {
    for line in message.lines() {
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}
