//! `rfaudit rules` and `rfaudit explain`.

use super::failure::Outcome;
use super::print;
use crate::output::reference;
use crate::output::wording::Named;
use crate::rules::rules;

#[derive(clap::Args)]
pub(super) struct ListArgs {
    /// Print the whole rule reference, in Markdown
    #[arg(long)]
    reference: bool,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rfaudit explain power-density")]
pub(super) struct Args {
    /// A rule's id, as `rfaudit rules` lists it
    rule: String,
}

pub(super) fn list(args: &ListArgs) -> Outcome {
    if args.reference {
        return print(reference::page());
    }
    let width = rules().map(|rule| rule.id.len()).max().unwrap_or(0);
    let lines =
        rules().map(|rule| format!("{:width$}  {:7}  {}\n", rule.id, rule.severity.name(), rule.summary));
    print(lines.collect::<String>())
}

pub(super) fn run(args: &Args) -> Outcome {
    let rule = rules().find(|rule| rule.id == args.rule);
    let rule = rule.ok_or_else(|| format!("there is no rule `{}`; `rfaudit rules` lists them", args.rule))?;
    print(reference::section(rule))
}
