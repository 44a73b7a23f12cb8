//! What a reviewer decided about one report, and the file that keeps it.

#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::audit::{Audit, Correction, Decision, Finding, Identity, Location, Review, Severity};
use crate::bind::corrections::describe;
use crate::output::changes::same_findings;
use crate::output::place::line_words;
use crate::output::wording::{figure, file_name};

/// Raised only when a key is removed or changes its meaning. Every earlier version must still open.
const VERSION: u64 = 1;
/// The key that holds the version, and tells this file from any other JSON.
const VERSION_KEY: &str = "rfaudit_decisions";
/// In place of a rule's id, for a comment that the reviewer wrote.
pub(crate) const OWN_COMMENT: &str = "reviewer";
/// The side of the square that marks such a comment on a page, in points.
const PIN: f32 = 12.0;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Decisions {
    rfaudit_decisions: u64,
    /// For people. The report is known by its hash.
    pub file: String,
    pub sha256: String,
    pub reviewer: String,
    pub date: String,
    /// In place of the names that were read from the report.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub identity: Option<Identity>,
    pub findings: Vec<Decided>,
    pub comments: Vec<Comment>,
    pub corrections: Vec<Correction>,
}

/// A finding by its content, never by its page or line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Key {
    rule: String,
    printed: String,
    /// If an input changes, so does this, and the finding is no longer the one that was decided.
    expected: String,
    /// The words of its line.
    text: String,
    /// Counts the findings before it that are the same in all of this.
    repeat: usize,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Decided {
    finding: Key,
    decision: Decision,
    /// Why it is dismissed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    reason: String,
    /// The reviewer's words for the letter.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    wording: String,
}

/// A finding of the reviewer's own.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Comment {
    pub text: String,
    /// In a submission, the exhibit if it is not the exposure report.
    #[serde(skip_serializing_if = "Option::is_none")]
    exhibit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u32>,
    /// In points from the page's top left corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<[f32; 2]>,
    /// In a format without pages, the words that it is about.
    #[serde(skip_serializing_if = "String::is_empty")]
    quote: String,
}

impl Key {
    /// One for each finding, in the audit's order.
    pub fn of_all(findings: &[Finding]) -> Vec<Self> {
        let mut seen = std::collections::HashMap::new();
        let key = |finding: &Finding| {
            let (rule, printed) = (finding.rule.clone(), finding.printed.clone());
            let expected = finding.expected.map(figure).unwrap_or_default();
            let text = line_words(&finding.location.excerpt).collect::<Vec<_>>().join(" ");
            let count = seen.entry([&rule, &printed, &expected, &text].map(String::clone)).or_insert(0);
            *count += 1;
            Self { rule, printed, expected, text, repeat: *count - 1 }
        };
        findings.iter().map(key).collect()
    }
}

impl Comment {
    fn finding(&self) -> Finding {
        let square = |[x, y]: [f32; 2]| [x - PIN / 2.0, y - PIN / 2.0, x + PIN / 2.0, y + PIN / 2.0];
        let location = Location {
            path: self.exhibit.clone(),
            page: self.page,
            bounds: self.point.map(square),
            excerpt: self.quote.clone(),
            ..Location::default()
        };
        Finding {
            rule: OWN_COMMENT.to_owned(),
            severity: Severity::Warning,
            message: self.text.clone(),
            decision: Some(Decision::Accepted),
            location,
            ..Finding::default()
        }
    }
}

impl Decisions {
    /// Those of a review that has just begun.
    pub fn none_yet(audit: &Audit) -> Self {
        Self {
            rfaudit_decisions: VERSION,
            file: file_name(&audit.path).to_owned(),
            sha256: audit.sha256.clone().unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let foreign = || "this is not a decisions file of rfaudit".to_owned();
        // Notepad may put a byte order mark first.
        let text = text.trim_start_matches('\u{feff}');
        let value: serde_json::Value =
            serde_json::from_str(text).map_err(|error| format!("{}: {error}", foreign()))?;
        // The version comes first: a later version's keys are not typing errors.
        match value.get(VERSION_KEY).and_then(serde_json::Value::as_u64) {
            Some(VERSION) => {}
            Some(later) if later > VERSION => {
                return Err(format!(
                    "version {later} needs a newer rfaudit; this one reads version {VERSION}"
                ));
            }
            _ => return Err(foreign()),
        }
        let decisions: Self = serde_json::from_str(text).map_err(|error| error.to_string())?;
        decisions.validate()?;
        Ok(decisions)
    }

    pub fn validate(&self) -> Result<(), String> {
        let lacks_reason =
            |own: &Decided| own.decision == Decision::Dismissed && own.reason.trim().is_empty();
        if self.findings.iter().any(lacks_reason) {
            return Err("give a reason for each finding that is dismissed".to_owned());
        }
        if self.comments.iter().any(|comment| comment.text.trim().is_empty()) {
            return Err("a comment needs a text".to_owned());
        }
        self.corrections.iter().try_for_each(|correction| describe(correction).map(drop))
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    pub fn are_for(&self, audit: &Audit) -> bool {
        audit.sha256.as_ref() == Some(&self.sha256)
    }

    fn about(&self, key: &Key) -> Option<&Decided> {
        self.findings.iter().rfind(|decided| decided.finding == *key)
    }

    /// Enters the decisions in the audit, and adds the reviewer's comments to the end of its findings.
    pub fn apply(&self, audit: &mut Audit) {
        for (key, finding) in Key::of_all(&audit.findings).iter().zip(&mut audit.findings) {
            let Some(Decided { decision, reason, wording, .. }) = self.about(key) else { continue };
            finding.decision = Some(*decision);
            finding.waiver = (*decision == Decision::Dismissed).then(|| reason.clone());
            finding.wording = Some(wording.trim().to_owned()).filter(|wording| !wording.is_empty());
        }
        // A comment stands on no line, so its column is free to tell its mark from the others.
        audit.findings.extend((1..).zip(&self.comments).map(|(column, comment)| {
            let finding = comment.finding();
            Finding { location: Location { column, ..finding.location }, ..finding }
        }));
        if let Some(identity) = &self.identity {
            audit.identity = identity.clone();
        }
        audit.review = Some(Review { reviewer: self.reviewer.clone(), date: self.date.clone() });
        audit.settle_status();
    }

    /// Takes over what was decided on an earlier revision, for findings whose figures have not changed.
    ///
    /// Returns how many decisions that was. The audits are those without any decision applied.
    pub fn carry_over(&mut self, audit: &Audit, (earlier, decided): (&Audit, &Self)) -> usize {
        let (old_keys, new_keys) = (Key::of_all(&earlier.findings), Key::of_all(&audit.findings));
        let before = self.findings.len();
        for (old, new) in same_findings(earlier, audit) {
            let (old, new) = (&old_keys[old], &new_keys[new]);
            let is_unchanged = (&old.printed, &old.expected) == (&new.printed, &new.expected);
            if let Some(old) = decided.about(old).filter(|_| is_unchanged && self.about(new).is_none()) {
                self.findings.push(Decided { finding: new.clone(), ..old.clone() });
            }
        }
        self.adopt(&decided.corrections);
        self.findings.len() - before
    }

    pub fn adopt<'a>(&mut self, corrections: impl IntoIterator<Item = &'a Correction>) {
        for correction in corrections {
            if !self.corrections.contains(correction) {
                self.corrections.push(correction.clone());
            }
        }
    }
}
