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
`Error! Reference source not found.` shows that a cross-reference lost its target. A cell such as `#DIV/0!`
shows that a spreadsheet's formula failed.

`N/A` and a dash are not a fault.",
    remedy: "Please fill in the missing text or number, and update the cross-references.",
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
    kinds.into_iter().filter_map(finding).chain(failed_formulas(context)).collect()
}

fn failed_formulas(context: &Context) -> Option<Finding> {
    // Authors also type `#N/A` for "not applicable". Word's own errors are broken references.
    let cells = context.report().broken_cells.iter();
    let failed = cells.filter(|(text, _)| text != "#N/A" && !text.starts_with("Error!"));
    context.merged(failed.map(|(text, span)| {
        let message = format!("the table shows the spreadsheet error \"{text}\" in place of a number");
        context.finding_at(*span, text, Severity::Warning, message)
    }))
}
