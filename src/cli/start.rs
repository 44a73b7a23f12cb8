//! What a person gets who starts rfaudit without a command, or drops files on its icon.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

/// The program's arguments, with `serve` put in if a person gave nothing, or only files.
///
/// A double click on Windows opens a console too. A script's input or output is not a terminal, so it gets
/// the usage message and exit status 2.
pub(super) fn arguments(command: fn() -> clap::Command) -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    let is_file = |argument: &OsString| {
        let is_command = || argument == "help" || command().find_subcommand(argument).is_some();
        !argument.as_encoded_bytes().starts_with(b"-") && Path::new(argument).exists() && !is_command()
    };
    let is_person = cfg!(feature = "server") && io::stdin().is_terminal() && io::stdout().is_terminal();
    if is_person && arguments.split_first().is_some_and(|(_, rest)| rest.iter().all(is_file)) {
        arguments.insert(1, "serve".into());
    }
    arguments
}
