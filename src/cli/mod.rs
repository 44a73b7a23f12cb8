//! The command line. A subcommand is one file with an `Args` and a `run`, and one line in each list below.

mod annotate;
mod batch;
mod calc;
mod check;
mod destination;
mod diff;
mod explain;
mod failure;
mod inputs;
mod inspect;
mod interrupt;
mod reporting;
#[cfg(feature = "server")]
mod serve;
mod settings;

mod start;
mod submission;
mod subprocess;
mod waive;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::{Failure, Outcome};

const EXAMPLES: &str = "\
Examples:
  rfaudit                                                    open the review page in the browser
  rfaudit report.pdf                                         review this report there
  rfaudit check report.pdf                                   audit a report
  rfaudit check report.pdf --format html --output out.html   see the findings on its pages
  rfaudit submission filing.zip                              compare it with the other exhibits
  rfaudit diff report.pdf report-rev2.pdf                    what a resubmission fixed

Nothing leaves this machine, and no input is ever changed.";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  rfaudit completions bash > ~/.local/share/bash-completion/completions/rfaudit
  rfaudit completions powershell | Out-String | Invoke-Expression";

/// A linter for RF exposure reports: recomputes every value and flags each discrepancy
#[derive(Parser)]
#[command(name = "rfaudit", version, max_term_width = 110, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Audit reports
    Check(check::Args),
    /// Audit an exposure report and compare it with the other exhibits of its filing
    Submission(submission::Args),
    /// Review reports on a page in the browser, and write the letter there
    #[cfg(feature = "server")]
    Serve(serve::Args),
    /// Write a copy of a PDF or Word report with its findings as comments
    Annotate(annotate::Args),
    /// Compare two revisions of a report
    Diff(diff::Args),
    /// Write waivers for findings that need no correction
    Waive(waive::Args),
    /// Show how each table and number of a report was understood
    Inspect(inspect::Args),
    /// Calculate the exposure of one or more radios under each rule
    Calc(calc::Args),
    /// List the rules
    Rules(explain::ListArgs),
    /// Explain a rule, with a wrong and a right example
    Explain(explain::Args),
    /// Print the JSON Schema of `--format json`
    Schema,
    /// Print a shell's completion script
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

/// Runs the `rfaudit` program with the process's arguments.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    // One is started for every run, and has no flags to parse.
    if std::env::args_os().skip(1).eq([subprocess::ARGUMENT]) {
        return subprocess::run().unwrap_or_else(Failure::report);
    }
    let result = match Cli::parse_from(start::arguments(Cli::command)).command {
        Command::Check(args) => check::run(&args),
        Command::Submission(args) => submission::run(&args),
        #[cfg(feature = "server")]
        Command::Serve(args) => serve::run(&args),
        Command::Annotate(args) => annotate::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Waive(args) => waive::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Calc(args) => calc::run(&args),
        Command::Rules(args) => explain::list(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Schema => print(crate::output::json::schema()),
        Command::Completions { shell } => completions(shell),
    };
    result.unwrap_or_else(Failure::report)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // Into memory first: the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "rfaudit", &mut script);
    print(script)
}

/// Ends a subcommand whose whole output is this text.
fn print(text: impl AsRef<[u8]>) -> Outcome {
    std::io::stdout().write_all(text.as_ref())?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flags_are_consistent() {
        Cli::command().debug_assert();
    }
}
