//! The index of a batch, worst first.

use maud::{Markup, html};

use super::report::Standing;
use crate::audit::{Audit, ValueStatus};
use crate::output::answer;
use crate::output::wording::{capitalised, counted, plain, status_group, value_counts};
use crate::output::{Summary, VERSION};

/// What is kept of a report once its page is written.
pub(super) struct Entry {
    standing: Standing,
    row: Markup,
}

impl Entry {
    pub fn new(audit: &Audit, link: String) -> Self {
        let standing = Standing::of(audit);
        let first_finding =
            audit.numbered_findings().map(|(_, finding)| finding).find(|finding| finding.waiver.is_none());
        let gist = first_finding.map(|finding| &finding.message).or(audit.remarks.first());
        let row = html! {
            tr {
                td { (standing.badge()) }
                td { a href=(link) { (audit.path) } small { (capitalised(&plain(gist.map_or("", String::as_str)))) } }
                td { @for answer in &audit.compliance { div { (answer::line(answer)) } } }
                @for status in [ValueStatus::Verified, ValueStatus::Mismatch, ValueStatus::Unchecked] {
                    td.count { (audit.count(status)) }
                }

            }
        };
        Self { standing, row }
    }
}

pub(super) fn article(entries: &mut [Entry], summary: &Summary) -> Markup {
    entries.sort_by_key(|entry| entry.standing);
    let title = counted(entries.len(), "report");
    html! {
        article.view #index data-title=(title) {
            header.titlebar { span.brand { "rfaudit" } h1 { (title) } span.totals { (value_counts(summary)) } }
            div.listing {
                div.tiles { @for (status, count) in &summary.statuses { span { b { (count) } (status_group(*status)) } } }
                table.reports {
                    thead { tr {
                        th { "Result" } th { "Report" } th { "Compliance" }
                        @for heading in ["Verified", "Wrong", "Unchecked"] { th.count { (heading) } }
                    } }
                    tbody { @for entry in entries.iter() { (entry.row) } }
                }
                @if !summary.rules.is_empty() {
                    table {
                        thead { tr {
                            th { "Rule" }
                            @for heading in ["Errors", "Warnings", "Notes", "Waived"] { th.count { (heading) } }
                        } }
                        @for (rule, tally) in &summary.rules {
                            tr {
                                td { code { (rule) } }
                                @for count in [tally.errors, tally.warnings, tally.notes, tally.waived] {
                                    td.count { (count) }
                                }
                            }
                        }
                    }
                }
                @for waiver in &summary.unused_waivers { p { "Unused waiver: " (plain(waiver)) } }
                p { small { "rfaudit " (VERSION) } }
            }
        }
    }
}
