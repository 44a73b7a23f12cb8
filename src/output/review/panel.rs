//! The right side of a review: findings, comparisons and values, each of which opens to its working.

use maud::{Markup, html};

use super::marks::{Marks, sign};
use super::{chart, sar_grid};
use crate::audit::{
    Agreement, Audit, Comparison, Compliance, Effect, Finding, Location, Related, Status, Value, ValueStatus,
};
use crate::output::answer;
use crate::output::letter::comment;
use crate::output::wording::{
    Named, capitalised, details, figure, file_name, grade, own_figure, place, subject, uncompared, with_unit,
};
use crate::rules::rules;

pub(super) fn sections(audit: &Audit, marks: &Marks) -> Markup {
    let panel = Panel { audit, marks };
    let is_whole = audit.status == Status::Clean && !audit.incomplete;
    html! {
        @if !audit.compliance.is_empty() {
                section.compliance { h2 { "Compliance" } @for answer in &audit.compliance { (panel.answer(answer)) } }
            }
            @if !audit.remarks.is_empty() {
            section.remarks { h2 { "Remarks" } ul { @for remark in &audit.remarks { li { (capitalised(remark)) } } } }
        }
        section.findings {
            h2 { "Findings" span { (audit.findings.len()) } }
            @if audit.findings.is_empty() {
                p.empty { @if is_whole { "None." } @else { "None, but the file was not checked in full." } }
            }
            ol { @for (number, finding) in (1..).zip(&marks.findings) { (panel.finding(number, finding)) } }
        }
        @if audit.exposures.iter().any(|exposure| exposure.sar.is_some()) {
            (sar_grid::section(&audit.exposures, marks))
        } @else {
            (chart::section(&audit.exposures, marks))
        }
        @if !audit.comparisons.is_empty() {
            section.comparisons {
                h2 { "Against the other exhibits" span { (audit.comparisons.len()) } }
                div.row.heading { span {} span { "Figure" } span { "Report" } span { "Other exhibit" } }
                ol { @for comparison in &audit.comparisons { (panel.comparison(comparison)) } }
            }
        }
        @if !audit.uncompared.is_empty() {
            section.remarks.uncompared {
                h2 { "Not compared" span { (audit.uncompared.len()) } }
                ul { @for gap in &audit.uncompared { li { (capitalised(&uncompared(gap))) } } }
            }
        }
        @if !audit.values.is_empty() {
            section.values {
                h2 { "Values" span { (audit.values.len()) } }
                div.row.heading { span {} span { "Quantity" } span { "Printed" } span { "Recomputed" } }
                ol { @for value in &audit.values { (panel.value(value)) } }
            }
        }
    }
}

struct Panel<'a> {
    audit: &'a Audit,
    marks: &'a Marks<'a>,
}

impl Panel<'_> {
    fn answer(&self, answer: &Compliance) -> Markup {
        let worst =
            answer.shares.iter().find(|share| share.name == answer.worst && share.share == answer.share);
        html! {
            div class={ "answer " (answer.verdict.name()) } {
                p { b { (answer::authority(answer)) ": " (answer.verdict.name()) } " " (capitalised(&answer::grounds(answer))) }
                @if let Some(worst) = worst.filter(|worst| worst.share.is_some()) {
                    p { small { (capitalised(&answer.working)) " (" (self.place(&worst.location)) ")." } }
                }
                @for assumption in answer::assumptions(answer) { p { small { (assumption) } } }
            }
        }
    }

    fn finding(&self, number: usize, finding: &Finding) -> Markup {
        let mut facts = details(finding);
        facts.extend(rules().find(|rule| rule.id == finding.rule).map(|rule| ("remedy", rule.remedy)));
        let head = html! {
            span.tags {
                b.number { (number) }
                span.grade { (grade(finding)) }
                @if finding.effect == Effect::ChangesVerdict { span.decisive { "changes the verdict" } }
                code { (finding.rule) }
                span.place { (self.place(&finding.location)) }
            }
            span.message { (capitalised(&finding.message)) }
        };
        let body = html! {
            @if let Some(right) = crate::output::wording::recomputed(finding) {
                div.figures {
                    span { small { "Printed" } b { (with_unit(&finding.printed, &finding.unit)) } }
                    span { small { "Recomputed" } b { (right) } }
                }
            }
            (self.working(&facts, &finding.related))
            button.copy type="button" data-copy=(comment(finding).join("\n")) { "Copy as comment" }
        };
        self.item(grade(finding), &finding.location, head, body)
    }

    fn value(&self, value: &Value) -> Markup {
        // A wrong value is the subject of a finding, or follows from one.
        let is_behind = |finding: &&&Finding| {
            let mut places =
                finding.related.iter().map(|related| &related.location).chain([&finding.location]);
            value.status == ValueStatus::Mismatch && places.any(|place| *place == value.location)
        };
        let finding = self.marks.findings.iter().find(is_behind);
        let facts = [
            ("status", Some(value.status.name())),
            ("reason", value.reason.as_deref()),
            ("working", value.working.as_deref()),
            ("finding", finding.map(|finding| finding.message.as_str())),
            ("cause", finding.and_then(|finding| finding.cause.as_deref())),
            ("clause", value.clause.as_deref()),
        ];
        let assumed = value.assumptions.iter().map(|assumption| ("assumed", assumption.as_str()));
        let facts: Vec<_> =
            facts.into_iter().filter_map(|(name, text)| Some((name, text?))).chain(assumed).collect();
        let head = html! {
            span.row {
                span.sign title=(value.status.name()) { (sign(value.status)) }
                span { (capitalised(&value.quantity.replace('-', " "))) small { (self.place(&value.location)) } }
                span { (value.printed) " " i { (value.unit) } }
                span { (value.recomputed.map_or_else(|| "–".to_owned(), figure)) }
            }
        };
        self.item(value.status.name(), &value.location, head, self.working(&facts, &value.inputs))
    }

    fn comparison(&self, comparison: &Comparison) -> Markup {
        let Comparison { what, status, printed, unit, location, other, other_unit, radio, remark } =
            comparison;
        let like = if *status == Agreement::Agree { ValueStatus::Verified } else { ValueStatus::Mismatch };
        let head = html! {
            span.row {
                span.sign title=(status.name()) { (sign(like)) }
                span { (capitalised(subject(what))) small { (self.place(&other.location)) } }
                span { (own_figure(printed, "")) " " i { (unit) } }
                span { (other.printed) " " i { (other_unit) } }
            }
        };
        let facts =
            [("status", status.name()), ("radio", radio), ("remark", remark.as_deref().unwrap_or(""))];
        let facts: Vec<_> = facts.into_iter().filter(|(_, text)| !text.is_empty()).collect();
        self.item(like.name(), location, head, self.working(&facts, std::slice::from_ref(other)))
    }

    fn item(&self, kind: &str, location: &Location, head: Markup, body: Markup) -> Markup {
        html! {
            li class={ "item " (kind) } data-kind=(kind) data-target=[self.marks.id(location)] {
                button.head type="button" aria-expanded="false" { (head) }
                div.body { (body) }
            }
        }
    }

    fn working(&self, facts: &[(&str, &str)], related: &[Related]) -> Markup {
        html! {
            dl {
                @for (name, text) in facts { dt { (name) } dd class=(name) { (text) } }
                @if !related.is_empty() {
                    dt { "figures" }
                    dd {
                        @for Related { printed, label, location } in related {
                            button.related type="button" data-target=[self.marks.id(location)] data-label=(label) {
                                b { (printed) } " " (label) " " small { (self.place(location)) }
                            }
                        }
                    }
                }
            }
        }
    }

    /// Names the file only when it is another one.
    fn place(&self, location: &Location) -> String {
        match location.path.as_deref().filter(|path| *path != self.audit.path) {
            Some(path) => format!("{}, {}", file_name(path), place(location)),
            None => place(location),
        }
    }
}
