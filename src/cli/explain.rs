//! `rfaudit rules` and `rfaudit explain`.

use std::io::{self, Write};
use std::process::ExitCode;

use super::failure::Outcome;
use crate::output::wording::Named;
use crate::rules::{Rule, rules};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A rule's id, as `rfaudit rules` lists it
    rule: String,
}

pub(super) fn list() -> Outcome {
    let width = rules().map(|rule| rule.id.len()).max().unwrap_or(0);
    let mut out = io::stdout().lock();
    for rule in rules() {
        writeln!(out, "{:width$}  {:7}  {}", rule.id, rule.severity.name(), rule.summary)?;
    }
    Ok(ExitCode::SUCCESS)
}

pub(super) fn run(args: &Args) -> Outcome {
    let rule = rules().find(|rule| rule.id == args.rule);
    let rule = rule.ok_or_else(|| format!("there is no rule `{}`; `rfaudit rules` lists them", args.rule))?;
    write!(io::stdout(), "{}", explanation(rule))?;
    Ok(ExitCode::SUCCESS)
}

/// A rule's section of the reference, in Markdown.
fn explanation(rule: &Rule) -> String {
    let Rule { id, summary, explanation, remedy, wrong, right, .. } = rule;
    let example = |text: &str| format!("```text\n{}\n```", text.trim_matches('\n'));
    format!(
        "## {id}\n\n{}. Highest severity: {}.\n\n{}\n\nWrong:\n\n{}\n\nRight:\n\n{}\n\nRemedy: {remedy}\n",
        summary.trim_end_matches('.'),
        rule.severity.name(),
        explanation.trim(),
        example(wrong),
        example(right),
    )
}
