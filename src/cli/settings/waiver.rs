//! A reviewer's decision that one finding needs no correction. It names content, never a page or line.

use serde::Deserialize;

use super::policy::RulePattern;
use crate::audit::Finding;
use crate::output::place::line_words as words;
use crate::output::wording::{figure, file_name, printable};

/// A finding is waived when it fits every key that is given.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::cli) struct Waiver {
    rule: RulePattern,
    printed: Option<String>,
    /// If the inputs change, so does this, and the finding is no longer the one that was accepted.
    expected: Option<f64>,
    /// A part of the finding's line.
    text: Option<String>,
    /// The file's name or path, with wildcards.
    file: Option<String>,
    pub reason: String,
}

impl Waiver {
    /// The entry that waives this finding and no other: in the file at `path`, or else in any report.
    pub fn entry(finding: &Finding, path: Option<&str>, reason: &str) -> String {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let text = words(&finding.location.excerpt).collect::<Vec<_>>().join(" ");
        let expected = finding.expected.filter(|expected| expected.is_finite());
        let lines = [
            Some(format!("# {}\n[[waiver]]", printable(&finding.message))),
            Some(format!("rule = {}", quoted(&finding.rule))),
            Some(format!("printed = {}", quoted(&printable(&finding.printed)))),
            expected.map(|expected| format!("expected = {}", figure(expected))),
            Some(format!("text = {}", quoted(&printable(&text)))),
            path.map(|path| format!("file = {}", quoted(&glob::Pattern::escape(file_name(path))))),
            Some(format!("reason = {}", quoted(reason))),
        ];
        lines.into_iter().flatten().map(|line| line + "\n").collect()
    }

    pub(super) fn validate(&self) -> Result<(), String> {
        let is_given = |key: &Option<String>| key.as_ref().is_some_and(|text| !text.trim().is_empty());
        let problem = if self.reason.trim().is_empty() {
            "needs a reason"
        } else if ![&self.printed, &self.text, &self.file].into_iter().any(is_given) {
            "must say what it waives, with `printed`, `text` or `file`; `ignore` switches a whole rule off"
        } else {
            return Ok(());
        };
        Err(format!("the waiver of {} {problem}", self.rule.0))
    }

    pub(super) fn covers(&self, finding: &Finding, path: &str) -> bool {
        let content = |text: &str| printable(&words(text).collect::<String>());
        let is_file = |file: &String| {
            let fits =
                |name: &str| file == name || glob::Pattern::new(file).is_ok_and(|file| file.matches(name));
            fits(file_name(path)) || fits(&path.replace('\\', "/"))
        };
        self.rule.0.matches(&finding.rule)
            && self.printed.as_ref().is_none_or(|printed| content(printed) == content(&finding.printed))
            && self.expected.is_none_or(|expected| finding.expected.map(figure) == Some(figure(expected)))
            && self
                .text
                .as_ref()
                .is_none_or(|text| content(&finding.location.excerpt).contains(&content(text)))
            && self.file.as_ref().is_none_or(is_file)
    }

    pub(super) fn describe(&self) -> String {
        let subject =
            [&self.printed, &self.text, &self.file].into_iter().flatten().find(|key| !key.is_empty());
        format!("{} for `{}` ({})", self.rule.0, subject.map_or("", String::as_str), self.reason)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::examples::{at, tenfold_density};

    #[test]
    fn a_written_waiver_follows_its_finding_to_another_page_and_covers_no_other() {
        let finding = tenfold_density().findings.remove(0);
        let entry = Waiver::entry(&finding, None, "says \"ten times\" too much");
        let waiver: Waiver = toml::from_str(&entry.replace("[[waiver]]", "")).unwrap();
        let on = |row| Finding { location: at(7, 3, row, "0.004674"), ..finding.clone() };
        assert!(waiver.covers(&on("| BLE | 2402 | 1.32 | 0.004674 | 1.0 |"), "revised.md"));
        assert!(!waiver.covers(&on("BLE 2480 1.32 0.004674 1.0"), "report.pdf"));
        assert!(!waiver.covers(&Finding { expected: Some(0.02), ..finding.clone() }, "report.pdf"));

        let for_file = Waiver { file: Some("rep*.pdf".into()), ..waiver };
        assert!(for_file.covers(&finding, "in\\report.pdf") && !for_file.covers(&finding, "other.pdf"));
    }
}
