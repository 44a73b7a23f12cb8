//! What a review has only at the desk: the controls for deciding, the reading, and a comparison.

use maud::{Markup, html};
use serde_json::json;

use super::finished;
use crate::audit::{Audit, Correction, Decision, Finding, TableReading};
use crate::bind::corrections::{IGNORE, QUANTITIES, unit_name};
use crate::decisions::{Decisions, Key, OWN_COMMENT};
use crate::output::changes::Changes;
use crate::output::place::region;
use crate::output::wording::{capitalised, file_name, plain};
use crate::output::{answer, letter};

pub(super) const KEYS: [(&str, &str); 5] =
    [("a", "accept"), ("d", "dismiss"), ("r", "reword"), ("u", "undo"), ("c", "comment")];

pub(crate) fn sentence(text: &str) -> String {
    format!("{}.", capitalised(without_commands(text).trim_end_matches('.')))
}

/// At the desk nobody has a command line at hand.
pub(crate) fn without_commands(text: &str) -> String {
    let text = text
        .replace("give it with --password", "type it in the password field, and drop the file again")
        .replace("with --password", "in the password field");
    let mut clauses = text.split("; ");
    let is_hint = |clause: &&str| clause.contains("`rfaudit") || clause.contains("--ocr");
    plain(
        &clauses
            .next()
            .into_iter()
            .chain(clauses.filter(|clause| !is_hint(clause)))
            .collect::<Vec<_>>()
            .join("; "),
    )
}

pub(super) fn actions() -> Markup {
    let action = |name: &str, label: &str, key: &str| {
        html! { button.action.primary[name == "letter"] type="button" data-do=(name) title={ "Key: " (key) } { (label) } }
    };
    html! {
        nav.actions aria-label="Review" {
            (action("home", "‹ Other files", "o"))
            (action("comment", "Add a comment", "c"))
            (action("reading", "Correct the reading", "t"))
            (action("compare", "Compare with an earlier revision", "v"))
            (action("calculator", "Calculator", "x"))
            span.gap {}
            (action("save", "Save decisions", "s"))
            (action("letter", "Letter and record", "l"))
        }
    }
}

/// `key` is that of a finding of the audit, and `comment` the index of one of the reviewer's own.
pub(super) fn controls(finding: &Finding, key: &Key, comment: usize) -> Markup {
    let button = |name: &str, label: &str| html! { button.action type="button" data-do=(name) { (label) } };
    html! {
        @if finding.rule == OWN_COMMENT {
            div.decide data-comment=(comment) { (button("reword", "Edit")) (button("undo", "Delete")) }
        } @else {
            div.decide data-key=(json!(key)) data-wording=(letter::wording(finding)) {
                @if finding.decision != Some(Decision::Accepted) { (button("accept", "Accept")) }
                @if finding.decision != Some(Decision::Dismissed) { (button("dismiss", "Dismiss")) }
                (button("reword", "Reword"))
                @if finding.decision.is_some() { (button("undo", "Undo")) }
            }
        }
    }
}

/// For the dialog that corrects the reading. Each choice carries its correction as JSON.
pub(super) fn tables(audit: &Audit) -> Markup {
    html! {
        template.tables {
            @for table in &audit.tables { (one_table(table)) }
            @if audit.tables.is_empty() { p { "No table with numbers was found in this report." } }
        }
    }
}

fn one_table(table: &TableReading) -> Markup {
    let TableReading { headings, first_row, location, columns } = table;
    let ignoring = Correction::IgnoreTable { headings: headings.clone(), row: Some(first_row.clone()) };
    let name = [region(location), location.names.table.clone()].into_iter().flatten().collect::<Vec<_>>();
    let is_used = columns.iter().any(|column| column.meaning.is_some());
    html! {
        details.table open[is_used] data-headings=(json!(headings)) data-page=[location.page] {
            summary {
                b { @if name.is_empty() { "Table" } @else { (capitalised(&name.join(", "))) } }
                " " small { @if !is_used { "not used: " } (headings.join(" | ").replace("^2", "²")) }
            }
            table {
                thead { tr { th { "Column" } th { "First value" } th { "Read as" } th { "It is" } } }
                @for column in columns {
                    @let heading = headings.get(column.number.wrapping_sub(1)).map_or("", String::as_str).replace("^2", "²");
                    tr {
                        td { (heading) }
                        td { (column.sample) }
                        td { (column.meaning.as_deref().unwrap_or("not used")) }
                        td { select data-column=(column.number) aria-label={ "The column " (heading) " is" } {} }
                    }
                }
            }
            label.check { input type="checkbox" data-correction=(json!(ignoring)); "Ignore this table" }
        }
    }
}

/// The options of each column's list. A value is a quantity and a unit, with a space between them.
pub(super) fn meanings() -> Markup {
    html! {
        template.meanings {
            option value="" { "As it was read" }
            option value={ (IGNORE) " " } { "Ignore this column" }
            @for quantity in QUANTITIES {
                @let words = capitalised(&quantity.role.words());
                option value={ (quantity.role.name()) " " } { (words) }
                @for unit in quantity.units.iter().filter(|_| quantity.units.len() > 1) {
                    option value={ (quantity.role.name()) " " (unit_name(*unit)) } {
                        (words) @if unit.symbol().is_empty() { ", a plain number" } @else { " in " (unit.symbol()) }
                    }
                }
            }
        }
    }
}

pub(crate) fn comparison(changes: &Changes, earlier: &Decisions) -> String {
    finished(html! {
        @for (label, audit) in ["Earlier", "Now"].iter().zip(changes.reports()) {
            p { b { (label) ": " (file_name(&audit.path)) } @for own in &audit.compliance { br; (answer::line(own)) } }
        }
        @let comments = earlier.comments.iter().map(|comment| comment.text.clone()).collect();
        @let own = ("Your comments on the earlier revision, to check yourself", comments);
        @let sections: Vec<_> = changes.sections(true).into_iter().chain([own]).filter(|(_, lines)| !lines.is_empty()).collect();
        @for (heading, lines) in &sections {
            h3 { (heading) " (" (lines.len()) ")" }
            ul { @for line in lines { li { (capitalised(&plain(line))) } } }
        }
        @if sections.is_empty() { p { "Neither revision has a finding, and no value has changed." } }
    })
}
