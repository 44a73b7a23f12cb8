//! `rfaudit diff`.

use std::path::PathBuf;

use super::destination::Destination;
use super::failure::Outcome;
use super::reporting::exit_status;
use super::settings::SettingsArgs;
use super::subprocess::Subprocess;
use crate::decisions::Decisions;
use crate::output::Summary;
use crate::output::changes::Changes;

const EXAMPLES: &str = "\
Example:
  rfaudit diff report.pdf report-rev2.pdf

The exit status is that of `rfaudit check NEW`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The report as it was first submitted
    old: PathBuf,
    /// The revised report
    new: PathBuf,
    /// What to write
    #[arg(short, long, value_parser = ["text", "json"], default_value = "text")]
    format: String,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let settings = args.settings.resolve()?;
    let mut worker = Subprocess::new(&settings);
    // The revision is read as the earlier report was, and what was decided on that one still holds.
    let corrections = settings.policy.decisions.iter().flat_map(|decisions| decisions.corrections.clone());
    worker.options.template_corrections.extend(corrections);
    let (_, mut old) = settings.audit_undecided(&mut worker, &args.old)?;
    let (_, mut new) = settings.audit_undecided(&mut worker, &args.new)?;
    let decisions_on = |audit| settings.policy.decisions.iter().find(|own| own.are_for(audit)).cloned();
    let (earlier, mut later) = (decisions_on(&old), decisions_on(&new));
    if let Some(earlier) = &earlier {
        later.get_or_insert_with(|| Decisions::none_yet(&new)).carry_over(&new, (&old, earlier));
    } else if later.is_none() && !settings.policy.decisions.is_empty() {
        return Err("the decisions were made on another file than these two".to_owned().into());
    }
    for (decisions, audit) in [(earlier, &mut old), (later, &mut new)] {
        // No audit can say whether a reviewer's own comment was answered.
        if let Some(mut decisions) = decisions {
            decisions.comments.clear();
            decisions.apply(audit);
        }
    }
    let inputs = [args.old.clone(), args.new.clone()].into_iter().chain(settings.inputs());
    let mut out = Destination::open(args.output.as_deref(), inputs)?;
    let changes = Changes::between(&old, &new);
    if args.format == "json" { changes.write_json(&mut out) } else { changes.write_text(&mut out) }?;
    out.commit()?;
    Ok(exit_status(&Summary::of(&new), settings.fail_on))
}
