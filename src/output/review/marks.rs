//! One mark for each place that an audit points at, shared by the pages and the panel.

use std::collections::HashMap;

use maud::{Markup, html};

use super::exhibit::{Spot, places};
use crate::audit::{Audit, Finding, Location, ValueStatus};
use crate::output::wording::{Named, grade};

pub(super) struct Marks<'a> {
    audit: &'a Audit,
    /// In the order of their numbers.
    pub findings: Vec<&'a Finding>,
    marks: Vec<Mark<'a>>,
    ids: HashMap<(&'a str, Spot), usize>,
}

pub(super) struct Mark<'a> {
    pub id: usize,
    pub path: &'a str,
    pub location: &'a Location,
    status: Option<ValueStatus>,
    /// The findings on this place, with their numbers.
    findings: Vec<(usize, &'a Finding)>,
    compared: bool,
}

impl<'a> Marks<'a> {
    pub fn of(audit: &'a Audit) -> Self {
        let findings: Vec<_> = audit.numbered_findings().map(|(_, finding)| finding).collect();
        let mut all = Self { audit, findings: findings.clone(), marks: Vec::new(), ids: HashMap::new() };
        for location in places(audit) {
            let (id, path) = (all.marks.len(), location.path.as_deref().unwrap_or(&audit.path));
            if *all.ids.entry((path, Spot::of(location))).or_insert(id) == id {
                all.marks.push(Mark {
                    id,
                    path,
                    location,
                    status: None,
                    findings: Vec::new(),
                    compared: false,
                });
            }
        }
        for value in &audit.values {
            all.update(&value.location, |mark| mark.status = Some(value.status));
        }
        for (number, finding) in (1..).zip(findings) {
            all.update(&finding.location, |mark| mark.findings.push((number, finding)));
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
        let kind = match (self.findings.first().map(|(_, finding)| grade(finding)), self.status) {
            (Some(grade), _) if grade != "note" => grade,
            (_, Some(status)) => status.name(),
            (Some(grade), None) => grade,
            (None, None) if self.compared => "compared",
            (None, None) => "input",
        };
        let title = (kind != "input").then_some(kind);
        html! { span class={ "mark " (kind) } data-mark=(self.id) title=[title] style=[style] { (text) } }
    }

    pub fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    /// The numbers of its findings. They get room of their own, so that they cover nothing.
    pub fn badges(&self) -> Markup {
        html! {
            @for (number, finding) in &self.findings {
                span class={ "badge " (grade(finding)) } data-target=(self.id) data-number=(number) {}
            }
        }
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
