//! The right side of a review: findings, comparisons and values, each of which opens to its working.

use maud::{Markup, html};

use super::marks::{Marks, sign};
use super::{chart, desk, record, sar_grid};
use crate::audit::{
    Agreement, Audit, Comparison, Compliance, Corrected, Effect, Finding, Location, Related, Status, Value,
    ValueStatus,
};
use crate::decisions::{Key, OWN_COMMENT};
use crate::output::answer;
use crate::output::letter::comment;
use crate::output::place::{full_place, place, radio};
use crate::output::wording::{
    Named, capitalised, details, figure, grade, own_figure, plain, subject, uncompared, with_unit,
};
use crate::rules::rules;

pub(super) fn sections(audit: &Audit, marks: &Marks, is_desk: bool) -> Markup {
    let panel = Panel { audit, marks, keys: is_desk.then(|| Key::of_all(&audit.findings)) };
    let undecided = audit.findings.iter().filter(|finding| audit.is_undecided(finding)).count();
    let (quoted, own): (Vec<_>, Vec<_>) =
        audit.values.iter().partition(|value| value.quantity == Value::QUOTED);
    let is_whole = audit.status == Status::Clean && !audit.incomplete;
    html! {
        @if !audit.compliance.is_empty() {
                section.compliance { h2 { "Compliance" } @for answer in &audit.compliance { (panel.answer(answer)) } }
            }
        @if !audit.corrections.is_empty() {
            section.corrections { h2 { "Corrections of the reading" } @for own in &audit.corrections { (panel.correction(own)) } }
        }
        @if !audit.remarks.is_empty() {
            section.remarks { h2 { "Remarks" } ul { @for remark in &audit.remarks { li { (capitalised(&plain(remark))) } } } }
        }
        section.findings data-undecided=(undecided) {
            h2 { "Findings" span { @if undecided > 0 { (undecided) " of " (audit.findings.len()) " to decide" } @else { (audit.findings.len()) } } }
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
                ul { @for gap in &audit.uncompared { li { (capitalised(&plain(&uncompared(gap)))) } } }
            }
        }
        @if !audit.values.is_empty() {
            section.values {
                h2 { "Values" span { (audit.values.len()) } }
                div.row.heading { span {} span { "Quantity" } span { "Printed" } span { "Recomputed" } }
                ol { @for value in own.iter().chain(&quoted) { (panel.value(value)) } }
            }
        }
    }
}

struct Panel<'a> {
    audit: &'a Audit,
    marks: &'a Marks<'a>,
    /// At the desk, the key of each of the audit's findings.
    keys: Option<Vec<Key>>,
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

    fn correction(&self, Corrected { correction, words, effect, places }: &Corrected) -> Markup {
        html! {
            div.correction {
                p { b { (capitalised(words)) "." } " " (capitalised(effect)) "." }
                @if !places.is_empty() {
                    details {
                        summary { "Results that rest on it" }
                        @for place in places {
                            button.related type="button" data-target=[self.marks.id(place)] { (self.place(place)) }
                        }
                    }
                }
                @if self.keys.is_some() {
                    button.action type="button" data-do="uncorrect" data-correction=(serde_json::json!(correction)) { "Remove" }
                }
            }
        }
    }

    fn controls(&self, finding: &Finding) -> Option<Markup> {
        let findings = &self.audit.findings;
        let index = findings.iter().position(|other| std::ptr::eq(other, finding))?;
        let comments_before = findings[..index].iter().filter(|other| other.rule == OWN_COMMENT).count();
        Some(desk::controls(finding, self.keys.as_ref()?.get(index)?, comments_before))
    }

    fn finding(&self, number: usize, finding: &Finding) -> Markup {
        let (is_own, state) = (finding.rule == OWN_COMMENT, record::state(self.audit, finding));
        let mut facts = details(finding);
        facts.iter_mut().filter(|(name, _)| *name == "waived").for_each(|(name, _)| *name = "reason");
        facts.splice(0..0, finding.wording.as_deref().map(|wording| ("letter", wording)));
        facts.extend(rules().find(|rule| rule.id == finding.rule).map(|rule| ("remedy", rule.remedy)));
        let head = html! {
            span.tags {
                b.number { (number) }
                span.grade { @if is_own { "comment" } @else if state.is_some() { (finding.severity.name()) } @else { (grade(finding)) } }
                @if finding.effect == Effect::ChangesVerdict { span.decisive { "changes the verdict" } }
                @if !is_own { code { (finding.rule) } }
                @if let Some(state) = state { span.state data-state=(state) { (state) } }
            }
            span.message { (capitalised(&plain(&finding.message))) }
            span.place { (capitalised(&self.place(&finding.location))) @if let Some(radio) = radio(finding) { " (" (radio) ")" } }
        };
        let body = html! {
            (self.controls(finding).unwrap_or_default())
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
        // The quantity says as much as the name of its column.
        let mut row = value.location.clone();
        row.names.column.take_if(|_| value.location.names.row.is_some());
        let head = html! {
            span.row {
                span.sign title=(value.status.name()) { (sign(value.status)) }
                span { (capitalised(&value.quantity.replace('-', " "))) small { (self.place(&row)) } }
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
                @for (name, text) in facts { dt { (name) } dd class=(name) { (plain(text)) } }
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
            Some(_) => full_place(location),
            None => place(location),
        }
    }
}
