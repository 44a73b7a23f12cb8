//! The frame of one report's review: title bar, filters, viewer, panel and record.

use maud::{Markup, html};

use super::marks::{Marks, sign};
use super::{desk, panel, record, viewer};
use crate::audit::{Audit, Effect, Severity, Status, ValueStatus};
use crate::output::wording::{Named, capitalised, counted, file_name, value_counts};
use crate::output::{Report, Summary, VERSION};

const KEYS: [(&str, &str); 6] = [
    ("j k", "next, previous"),
    ("n p", "next, previous finding"),
    ("/", "search"),
    ("+ −", "zoom"),
    ("Esc", "clear"),
    ("Ctrl+P", "print"),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting<'a> {
    /// A finished page, with this link to its index.
    Page(&'a str),
    Desk,
}

pub(super) fn article(Report { audit, exhibits }: &Report, id: &str, setting: Setting) -> Markup {
    let (marks, summary) = (Marks::of(audit), Summary::of(audit));
    let (name, is_desk) = (file_name(&audit.path), setting == Setting::Desk);
    let keys = desk::KEYS.iter().filter(|_| is_desk).chain(&KEYS);
    // Without a finding to open on, the page opens on the result that is nearest to its limit.
    let share = |exposure: &&crate::Exposure| exposure.recomputed / exposure.limit;
    let worst =
        audit.exposures.iter().max_by(|a, b| share(a).total_cmp(&share(b))).map(|worst| &worst.location);
    let own_value = audit.values.iter().rfind(|value| value.quantity != crate::Value::QUOTED);
    let start = worst.or(own_value.map(|value| &value.location)).and_then(|location| marks.id(location));
    html! {
        article.view.report id=(id) data-title=(name) data-start=[start] {
            header.titlebar {
                span.brand { "rfaudit" }
                a.back href=(if let Setting::Page(link) = setting { link } else { "#report-0" }) { "‹ All reports" }
                h1 title=(audit.path) { (name) }
                (Standing::of(audit).badge())
                span.totals { (value_counts(&summary)) }
            }
            @if is_desk { (desk::actions()) (desk::tables(audit)) (desk::meanings()) }
            (toolbar(&summary, if audit.review.is_some() { "Dismissed" } else { "Waived" }))
            main {
                div.exhibits {
                    @for exhibit in exhibits { (viewer::exhibit(exhibit, &marks)) }
                    @if exhibits.is_empty() { p.notice { "There is nothing to show of this file." } }
                }
                aside.panel {
                    (panel::sections(audit, &marks, is_desk))
                    (record::section(audit))
                }
            }
            footer.keys {
                @for (keys, action) in keys { span { @for key in keys.split(' ') { kbd { (key) } } (action) } }
                span.version { "rfaudit " (VERSION) }
            }
        }
    }
}

/// The filters are also the legend of the marks.
fn toolbar(summary: &Summary, waived: &str) -> Markup {
    let filter = |kind: &str, sign: &str, label: &str, count: usize| {
        html! {
            label class={ "filter " (kind) } {
                input type="checkbox" value=(kind) checked disabled[count == 0];
                span.sign { (sign) } (label) b { (count) }
            }
        }
    };
    let value = |status: ValueStatus, label, count| filter(status.name(), sign(status), label, count);
    let findings = summary.findings;
    html! {
        nav.toolbar {
            div role="group" aria-label="Findings shown" {
                small { "Findings" }
                (filter("error", sign(ValueStatus::Mismatch), "Errors", findings.errors))
                (filter("warning", "!", "Warnings", findings.warnings))
                (filter("note", "i", "Notes", findings.notes))
                @if findings.waived > 0 { (filter("waived", "–", waived, findings.waived)) }
            }
            div role="group" aria-label="Values shown" {
                small { "Values" }
                (value(ValueStatus::Verified, "Verified", summary.verified))
                (value(ValueStatus::Mismatch, "Wrong", summary.mismatched))
                (value(ValueStatus::Unchecked, "Unchecked", summary.unchecked))
            }
            div.tools {
                input type="search" placeholder="Search findings and values" aria-label="Search findings and values";
                button type="button" data-zoom="-1" aria-label="Zoom out" { "−" }
                button type="button" data-zoom="1" aria-label="Zoom in" { "+" }
            }
        }
    }
}

/// How a report stands, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    rank: Rank,
    count: std::cmp::Reverse<usize>,
    incomplete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    VerdictChanges,
    Errors,
    /// Its finding is waived or switched off.
    Fails,
    Unreadable,
    Incomplete,
    Warnings,
    OutOfScope,
    Clean,
}

impl Standing {
    pub fn of(audit: &Audit) -> Self {
        let tally = Summary::of(audit).findings;
        let changes_verdict = audit.findings.iter().any(|finding| {
            finding.effect == Effect::ChangesVerdict
                && finding.severity == Severity::Error
                && finding.waiver.is_none()
        });
        let (rank, count) = match audit.status {
            Status::Unreadable => (Rank::Unreadable, 0),
            Status::OutOfScope => (Rank::OutOfScope, 0),
            _ if changes_verdict => (Rank::VerdictChanges, tally.errors),
            _ if tally.errors > 0 => (Rank::Errors, tally.errors),
            Status::Incomplete => (Rank::Incomplete, tally.warnings),
            Status::Findings => (Rank::Warnings, tally.warnings),
            Status::Clean if audit.hides_failure() => (Rank::Fails, 0),
            Status::Clean => (Rank::Clean, 0),
        };
        Self { rank, count: std::cmp::Reverse(count), incomplete: audit.incomplete }
    }

    pub fn badge(self) -> Markup {
        let (kind, text) = match self.rank {
            Rank::VerdictChanges => ("error", format!("{}, verdict changes", counted(self.count.0, "error"))),
            Rank::Errors => ("error", counted(self.count.0, "error")),
            Rank::Fails => ("warning", "no open finding, but the device fails".into()),
            Rank::Unreadable => ("error", "unreadable".into()),
            Rank::Incomplete => ("warning", "incomplete".into()),
            Rank::Warnings => ("warning", counted(self.count.0, "warning")),
            Rank::OutOfScope => ("waived", "no exposure calculation".into()),
            Rank::Clean => ("verified", "clean".into()),
        };
        let also = if self.incomplete && self.rank != Rank::Incomplete { ", incomplete" } else { "" };
        html! { span class={ "standing " (kind) } { (capitalised(&text)) (also) } }
    }
}
