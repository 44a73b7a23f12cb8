//! The command line. A subcommand is one file with an `Args` and a `run`, and one line in each list below.

mod check;
mod explain;
mod failure;
mod inputs;
mod reading;
mod reporting;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// A linter for RF exposure reports: recomputes every value and flags each discrepancy
#[derive(Parser)]
#[command(name = "rfaudit", version, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Audit reports
    Check(check::Args),
    /// List the rules
    Rules,
    /// Explain a rule, with a wrong and a right example
    Explain(explain::Args),
}

/// Runs the `rfaudit` program with the process's arguments.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Check(args) => check::run(&args),
        Command::Rules => explain::list(),
        Command::Explain(args) => explain::run(&args),
    };
    result.unwrap_or_else(Failure::report)
}
