//! A placeholder or a broken reference is left in the report.

use super::warning;
use crate::audit::{Finding, Severity};
use crate::model::paperwork::Leftover;
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-placeholder",
    severity: Severity::Warning,
    summary: "A placeholder or a broken reference is left in the report",
    explanation: "\
Text such as `TBD`, `[Name]` or `XX.X dBm` shows that a template was not filled in. Text such as
`Error! Reference source not found.` shows that a cross-reference lost its target.

`N/A` and a dash are not a fault.",
    remedy: "Please fill in the missing text, and update the cross-references.",
    wrong: example!("Hardware version: TBD"),
    right: example!("Hardware version: 1.2"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let kinds = [
        (Leftover::Placeholder, "the placeholder", "was not filled in"),
        (Leftover::BrokenReference, "the cross-reference", "is broken"),
    ];
    let finding = |(kind, name, fault): (Leftover, &str, &str)| {
        let all = context.device.paperwork.leftovers.iter().filter(|leftover| leftover.value == kind);
        context
            .merged(all.map(|leftover| warning(leftover, format!("{name} \"{}\" {fault}", leftover.printed))))
    };
    kinds.into_iter().filter_map(finding).collect()
}
