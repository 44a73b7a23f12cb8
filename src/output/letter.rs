//! Numbered deficiency comments. Lines are not wrapped, so that they paste cleanly into a reply.

use std::io::{self, Write};

use super::wording::{
    capitalised, compared, details, file_name, full_place, printable, uncompared, value_counts, with_unit,
};
use super::{Report, Summary, Writer};
use crate::audit::{Agreement, Audit, Finding, Related, Severity, Status};
use crate::rules::{SAME_FAULT, rules};

#[derive(Default)]
pub(super) struct Letter {
    /// Numbers run on over a batch, so that the lab can answer by number.
    comments: usize,
    separator: &'static str,
}

impl Writer for Letter {
    fn report(&mut self, out: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        let separator = std::mem::replace(&mut self.separator, "\n\n");
        writeln!(out, "{separator}Comments on {}\n", printable(file_name(&audit.path)))?;
        if !audit.compliance.is_empty() {
            writeln!(out, "Compliance, worked out from the inputs in the report:")?;
            audit
                .compliance
                .iter()
                .try_for_each(|answer| writeln!(out, "- {}.", printable(&super::answer::line(answer))))?;
            writeln!(out)?;
        }
        writeln!(out, "{}", opening(audit))?;
        let section_of = |finding: &Finding| match (&finding.waiver, finding.severity) {
            (None, Severity::Error) => 0,
            (None, Severity::Warning) => 1,
            (None, Severity::Note) => 2,
            (Some(_), _) => 3,
        };
        let headings = [
            "Please correct the following and send us the revised report.",
            "Please confirm the following, or correct the report.",
            "The following is for your information and needs no reply.",
            "The following was waived and needs no reply.",
        ];
        for (section, heading) in headings.iter().enumerate() {
            let mut findings =
                audit.findings.iter().filter(|finding| section_of(finding) == section).peekable();
            if findings.peek().is_some() {
                writeln!(out, "\n{heading}")?;
            }
            for finding in findings {
                self.comments += 1;
                writeln!(out, "\n{}. {}", self.comments, comment(finding).join("\n   "))?;
            }
        }
        let agreeing = audit
            .comparisons
            .iter()
            .filter(|comparison| comparison.status == Agreement::Agree && !comparison.printed.is_empty());
        let lists = [
            ("These figures agree with the other exhibits:", agreeing.map(compared).collect()),
            ("We could not compare:", audit.uncompared.iter().map(uncompared).collect()),
            ("Remarks:", audit.remarks.clone()),
        ];
        for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
            writeln!(out, "\n{heading}")?;
            items
                .iter()
                .try_for_each(|item| writeln!(out, "- {}", printable(&sentence(&without_hints(item)))))?;
        }
        Ok(())
    }
}

fn opening(audit: &Audit) -> String {
    let summary = Summary::of(audit);
    let counts = value_counts(&summary);
    match audit.status {
        Status::Unreadable => "We could not read this file, so it has not been checked.".into(),
        Status::OutOfScope => "We found no RF exposure calculation to check in this file.".into(),
        _ if audit.sha256.is_none() && !audit.exhibits.is_empty() => {
            "We found no RF exposure report among these exhibits.".into()
        }
        _ if summary.incomplete > 0 => {
            format!("Thank you for the report. We could check it only in part ({counts}).")
        }
        _ if audit.findings.is_empty() && summary.mismatched == 0 => {
            format!("Thank you for the report. We recomputed its figures ({counts}) and have no comments.")
        }
        _ => format!("Thank you for the report. We recomputed its figures ({counts})."),
    }
}

/// The lines of one comment, without its number.
pub(super) fn comment(finding: &Finding) -> Vec<String> {
    let mut lines = vec![sentence(&format!("{}: {}", full_place(&finding.location), finding.message))];
    let needs_reply = finding.waiver.is_none() && finding.severity > Severity::Note;
    if let Some(recomputed) = super::wording::recomputed(finding).filter(|_| needs_reply) {
        lines.push(format!("Printed: {}", with_unit(&finding.printed, &finding.unit)));
        lines.push(format!("Recomputed: {recomputed}"));
    }
    lines.extend(details(finding).iter().map(|(name, text)| format!("{}: {text}", capitalised(name))));
    let (mut others, mut repeats) = (Vec::new(), Vec::new());
    for Related { label, printed, location } in &finding.related {
        let figure = format!("{printed} ({})", full_place(location));
        if label == SAME_FAULT { repeats.push(figure) } else { others.push(format!("{label} {figure}")) }
    }
    for (heading, figures) in [("See also", others), ("The same applies to", repeats)] {
        lines.extend((!figures.is_empty()).then(|| format!("{heading}: {}", figures.join("; "))));
    }
    if needs_reply {
        lines.extend(rules().find(|rule| rule.id == finding.rule).map(|rule| sentence(rule.remedy)));
    }
    lines.iter().map(|line| printable(line)).collect()
}

/// How to run rfaudit is nothing for the lab to read.
fn without_hints(text: &str) -> String {
    let is_hint = |clause: &&str| clause.contains("--") || clause.contains("`rfaudit");
    let mut clauses = text.split("; ");
    clauses.next().into_iter().chain(clauses.filter(|clause| !is_hint(clause))).collect::<Vec<_>>().join("; ")
}

fn sentence(text: &str) -> String {
    format!("{}.", capitalised(text.trim_end_matches('.')))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Format;
    use crate::output::examples::{tenfold_density, written};

    #[test]
    fn comments_are_numbered_on_and_give_place_figures_and_clause() {
        let letter = written(Format::Letter, &[tenfold_density(), tenfold_density()]);
        for part in [
            "\n1. Page 2, line 14: power density is printed as",
            "\n   Printed: 0.004674 mW/cm²\n   Recomputed: 0.000467 mW/cm²\n",
            "\n   Clause: 47 CFR 1.1310\n",
            "\n2. Page 2",
        ] {
            assert!(letter.contains(part), "{part} in {letter}");
        }
    }

    #[test]
    fn an_unread_file_is_not_said_to_have_no_comments() {
        let letter = written(Format::Letter, &[Audit::unreadable("a.pdf", "the file is empty".into())]);
        assert!(
            letter.contains("has not been checked") && letter.contains("- The file is empty."),
            "{letter}"
        );
        assert!(!letter.contains("no comments"));
    }

    #[test]
    fn a_note_asks_for_nothing_and_the_lab_gets_no_hints_on_flags() {
        let mut audit = tenfold_density();
        assert!(comment(&audit.findings[0]).iter().any(|line| line.starts_with("Please")));
        audit.findings[0].severity = Severity::Note;
        audit.remarks = vec!["page 3 cannot be read; try --ocr always".into()];
        let letter = written(Format::Letter, &[audit]);
        assert!(!letter.contains("Please") && letter.contains("- Page 3 cannot be read.\n"), "{letter}");
    }
}
