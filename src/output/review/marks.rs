//! One mark for each place that an audit points at, shared by the pages and the panel.

use std::cmp::Reverse;
use std::collections::HashMap;

use maud::{Markup, html};

use super::exhibit::{Spot, places};
use crate::audit::{Audit, Effect, Finding, Location, ValueStatus};
use crate::output::wording::{Named, grade};

pub(super) struct Marks<'a> {
    audit: &'a Audit,
    /// In the order shown: those that change the verdict first, waived ones last.
    pub findings: Vec<&'a Finding>,
    marks: Vec<Mark<'a>>,
    ids: HashMap<(&'a str, Spot), usize>,
}

pub(super) struct Mark<'a> {
    pub id: usize,
    pub path: &'a str,
    pub location: &'a Location,
    status: Option<ValueStatus>,
    /// The first finding on this place, and its number.
    finding: Option<(usize, &'a Finding)>,
    compared: bool,
}

impl<'a> Marks<'a> {
    pub fn of(audit: &'a Audit) -> Self {
        let mut findings: Vec<_> = audit.findings.iter().collect();
        findings.sort_by_key(|finding| {
            (finding.waiver.is_some(), finding.effect != Effect::ChangesVerdict, Reverse(finding.severity))
        });
        let mut all = Self { audit, findings: findings.clone(), marks: Vec::new(), ids: HashMap::new() };
        for location in places(audit) {
            let (id, path) = (all.marks.len(), location.path.as_deref().unwrap_or(&audit.path));
            if *all.ids.entry((path, Spot::of(location))).or_insert(id) == id {
                all.marks.push(Mark { id, path, location, status: None, finding: None, compared: false });
            }
        }
        for value in &audit.values {
            all.update(&value.location, |mark| mark.status = Some(value.status));
        }
        for (number, finding) in (1..).zip(findings) {
            all.update(&finding.location, |mark| mark.finding = mark.finding.or(Some((number, finding))));
        }
        for comparison in &audit.comparisons {
            all.update(&comparison.location, |mark| mark.compared = true);
        }
        all
    }

    fn update(&mut self, location: &Location, change: impl FnOnce(&mut Mark<'a>)) {
        if let Some(id) = self.id(location) {
            change(&mut self.marks[id]);
        }
    }

    pub fn id(&self, location: &Location) -> Option<usize> {
        self.at(location.path.as_deref().unwrap_or(&self.audit.path), Spot::of(location)).map(|mark| mark.id)
    }

    pub fn at<'b>(&'b self, path: &'b str, spot: Spot) -> Option<&'b Mark<'b>> {
        self.marks.get(*self.ids.get(&(path, spot))?)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Mark<'a>> {
        self.marks.iter()
    }
}

impl Mark<'_> {
    /// The mark around `text` or, with a `style` that places it, over a picture.
    pub fn element(&self, text: &str, style: Option<String>) -> Markup {
        let (kind, sign) = match (self.finding.map(|(_, finding)| grade(finding)), self.status) {
            (Some("waived"), _) => ("waived", "W"),
            (Some("warning"), _) => ("warning", "!"),
            (Some("error"), _) => ("error", sign(ValueStatus::Mismatch)),
            (_, Some(status)) => (status.name(), sign(status)),
            (Some(_), None) => ("note", "i"),
            (None, None) if self.compared => ("compared", "⇄"),
            (None, None) => ("input", ""),
        };
        let badge = self.finding.map_or_else(|| sign.to_owned(), |(number, _)| format!("{sign} {number}"));
        let title = (kind != "input").then_some(kind);
        html! { span class={ "mark " (kind) } data-mark=(self.id) data-badge=(badge) title=[title] style=[style] { (text) } }
    }
}

/// Shapes tell the statuses apart without colour.
pub(super) fn sign(status: ValueStatus) -> &'static str {
    match status {
        ValueStatus::Verified => "✓",
        ValueStatus::Mismatch => "✕",
        ValueStatus::Unchecked => "?",
    }
}
