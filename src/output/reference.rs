//! The rule reference, in Markdown that also reads well in a terminal.

use super::wording::{Named, capitalised};
use crate::rules::{Rule, rules};

/// The whole of `docs/rules.md`.
pub(crate) fn page() -> String {
    let mut page = String::from(
        "# Rules\n\n<!-- Generated from src/rules. RFAUDIT_UPDATE_DOCS=1 cargo test generated rewrites it. -->\n\n\
         `rfaudit explain RULE` prints one section of this page. A rule gives its highest severity only when it is \
         sure; see [severities](usage.md#severities).\n\n| Rule | Highest severity | Finds |\n|---|---|---|\n",
    );
    for Rule { id, severity, summary, .. } in rules() {
        page += &format!("| [{id}](#{id}) | {} | {summary} |\n", severity.name());
    }
    rules().fold(page, |page, rule| page + "\n" + &section(rule))
}

pub(crate) fn section(rule: &Rule) -> String {
    let Rule { id, summary, explanation, remedy, wrong, right, .. } = rule;
    let example = |text: &str| format!("```text\n{}\n```", text.trim_matches('\n'));
    format!(
        "## {id}\n\n{}. Highest severity: {}.\n\n{}\n\nWrong:\n\n{}\n\nRight:\n\n{}\n\nRemedy: {remedy}\n",
        capitalised(summary.trim_end_matches('.')),
        rule.severity.name(),
        explanation.trim(),
        example(wrong),
        example(right),
    )
}
