//! The letter to the lab. Lines are not wrapped, so that they paste cleanly into a reply.
//!
//! It says what is wrong with the report, and nothing of how rfaudit read it.

use std::io::{self, Write};

use super::place::{full_place, radio};
use super::wording::{capitalised, file_name, plain, printable, recomputed};
use super::{Report, Writer, answer};
use crate::audit::{Audit, Compliance, Effect, Finding, Related, Severity, Status, Verdict};
use crate::decisions::OWN_COMMENT;
use crate::rules::{SAME_FAULT, rules};

/// The most that rounding to three digits changes a figure.
const ROUNDING: f64 = 0.005;

/// A part of the letter, for text and Word alike.
pub(super) enum Part {
    Title(String),
    Paragraph(Vec<String>),
    Comment(usize, Vec<String>),
}

#[derive(Default)]
pub(super) struct Letter {
    separator: &'static str,
}

/// One Word file, with each report's letter on a new page.
#[derive(Default)]
pub(crate) struct WordLetter(Vec<Vec<Part>>);

impl Writer for WordLetter {
    fn report(&mut self, _: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        self.0.push(parts(audit));
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, _: &super::Summary) -> io::Result<()> {
        out.write_all(&super::word::letter::of_parts(&self.0).map_err(io::Error::other)?)
    }
}

impl Writer for Letter {
    fn report(&mut self, out: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        write!(out, "{}{}", std::mem::replace(&mut self.separator, "\n\n"), text(audit))
    }
}

pub(crate) fn text(audit: &Audit) -> String {
    let part = |part: Part| match part {
        Part::Title(title) => title,
        Part::Paragraph(lines) => lines.join("\n"),
        Part::Comment(number, lines) => format!("{number}. {}", lines.join("\n   ")),
    };
    parts(audit).into_iter().map(part).collect::<Vec<_>>().join("\n\n") + "\n"
}

pub(super) fn parts(audit: &Audit) -> Vec<Part> {
    let findings: Vec<_> = audit.findings_to_send().collect();
    let names = audit.identity.entries().into_iter().filter(|(.., name)| !name.is_empty());
    let names = names.map(|(_, label, name)| format!("{label}: {name}"));
    let mut answers: Vec<_> =
        answers_to_send(audit).map(|answer| format!("{}.", answer::line(answer))).collect();
    if !answers.is_empty() {
        answers.insert(0, "From the inputs in the report, we calculate this result:".to_owned());
    }
    let needs_reply = findings.iter().any(|(_, finding)| finding.severity > Severity::Note);
    let closing =
        needs_reply.then_some("Please answer each comment by its number, and send us the revised report.");
    let signature = audit.review.iter().map(|review| review.reviewer.clone());
    let date = audit.review.iter().filter(|review| !review.date.is_empty());
    let date = date.map(|review| format!("Date: {}", review.date));
    let paragraph = |lines: Vec<String>| {
        let lines: Vec<_> =
            lines.iter().filter(|line| !line.is_empty()).map(|line| printable(line)).collect();
        (!lines.is_empty()).then_some(Part::Paragraph(lines))
    };
    let before = [
        names.chain([format!("File: {}", file_name(&audit.path))]).chain(date).collect(),
        vec![opening(audit, findings.len())],
        answers,
    ];
    let after = [closing.into_iter().map(str::to_owned).collect(), signature.collect()];
    std::iter::once(Part::Title("Comments on the RF exposure report".to_owned()))
        .chain(before.into_iter().filter_map(paragraph))
        .chain(findings.iter().map(|(number, finding)| Part::Comment(*number, comment(finding))))
        .chain(after.into_iter().filter_map(paragraph))
        .collect()
}

/// The lab hears of a failure only with a comment that explains it, and of a pass only if no comment denies it.
pub(super) fn answers_to_send(audit: &Audit) -> impl Iterator<Item = &Compliance> {
    let is_denied = audit.findings_to_send().any(|(_, finding)| finding.effect == Effect::ChangesVerdict);
    let has_failure = audit.hides_failure();
    audit.compliance.iter().filter(move |answer| match answer.verdict {
        Verdict::Pass => !is_denied || has_failure,
        Verdict::Fail => is_denied || answer.admitted,
        Verdict::Undetermined => false,
    })
}

fn opening(audit: &Audit, comments: usize) -> String {
    let is_open = audit.incomplete || audit.findings.iter().any(|finding| audit.is_undecided(finding));
    match (audit.status, comments) {
        (Status::Unreadable, _) => {
            "We could not open this file, so it has not been checked. Please send it again."
        }
        (Status::OutOfScope, 0) => "We found no RF exposure calculation to check in this file.",
        _ if audit.sha256.is_none() && !audit.exhibits.is_empty() => {
            "We found no RF exposure report among these exhibits."
        }
        (_, 0) if is_open => "Thank you for the report. Our review of it is not complete yet.",
        (_, 0) => "Thank you for the report. We have checked its calculations and have no comments.",
        (_, 1) => "Thank you for the report. We have one comment.",
        _ => "Thank you for the report. We have the following comments.",
    }
    .to_owned()
}

/// The lines of one comment, without its number.
pub(super) fn comment(finding: &Finding) -> Vec<String> {
    let radio = radio(finding).map(|radio| format!(" ({radio})")).unwrap_or_default();
    let place = Some(full_place(&finding.location)).filter(|place| !place.is_empty());
    let heading = place.map(|place| format!("{}{radio}:", capitalised(&place)));
    let body = wording(finding);
    heading
        .as_deref()
        .into_iter()
        .chain(body.lines().filter(|line| !line.trim().is_empty()))
        .map(printable)
        .collect()
}

/// What a comment says after its place: the reviewer's words, or else rfaudit's.
pub(super) fn wording(finding: &Finding) -> String {
    if finding.rule == OWN_COMMENT {
        return finding.message.clone();
    }
    finding.wording.clone().unwrap_or_else(|| {
        own_wording(finding).iter().map(|line| printable(&plain(line))).collect::<Vec<_>>().join("\n")
    })
}

fn own_wording(finding: &Finding) -> Vec<String> {
    let right = recomputed(finding);
    let number = right.as_deref().and_then(|right| right.split(' ').next());
    let has_number = |text: &str| number.is_some_and(|number| has_figure(text, number));
    let mut lines = vec![sentence(&finding.message)];
    lines.extend(
        right
            .as_ref()
            .filter(|_| !has_number(&finding.message))
            .map(|right| format!("We calculate {right}.")),
    );
    if let Some(working) = &finding.working {
        let result = working.rsplit_once(" = ").or(working.rsplit_once(" gives "));
        lines.push(match result {
            Some((formula, result)) if has_number(result) => format!("Calculated from: {formula}"),
            Some(_) => format!("Calculation: {working}"),
            None => sentence(working),
        });
    }
    let cause = if finding.severity == Severity::Error { "Cause" } else { "Possible cause" };
    lines.extend(finding.cause.as_ref().map(|text| format!("{cause}: {}.", text.trim_end_matches('.'))));
    lines.extend(match (finding.consequence.as_deref(), finding.effect) {
        (Some(text), _) if !has_number(text) => {
            Some(sentence(&text.replacen("corrected, ", "with this correction, ", 1)))
        }
        (_, Effect::ChangesVerdict) => Some("This changes the verdict.".to_owned()),
        (Some(_), _) => Some("This does not change the verdict.".to_owned()),
        (None, _) => None,
    });
    lines.extend(finding.clause.as_ref().map(|clause| format!("Reference: {clause}")));
    lines.extend(other_places(finding));
    let remedy = rules().find(|rule| rule.id == finding.rule).map(|rule| sentence(rule.remedy));
    lines.extend(match finding.severity {
        Severity::Note => Some("This is for your information and needs no reply.".to_owned()),
        Severity::Warning => {
            remedy.map(|remedy| format!("{remedy} If the report is right, please explain why."))
        }
        Severity::Error => remedy,
    });
    lines
}

/// Inputs that the calculation shows are listed only if they stand on another page.
fn other_places(finding: &Finding) -> Vec<String> {
    let (mut others, mut affected, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
    for Related { label, printed, location } in &finding.related {
        let place = super::place::place_seen_from(location, &finding.location);
        let is_said = [finding.working.as_deref().unwrap_or(""), &finding.message].iter().any(|text| {
            has_figure(text, printed) || text.contains(printed.as_str()) && printed.parse::<f64>().is_err()
        });
        let is_beside = (&location.path, location.page) == (&finding.location.path, finding.location.page)
            || location.line == 0;
        match label.strip_prefix("affected: ") {
            _ if label == SAME_FAULT => repeats.push(format!("{printed} ({place})")),
            Some(label) => affected.push(format!("{label} {printed} ({place})")),
            None if finding.working.is_some() && is_beside => {}
            None if is_said => others.push(format!("{label} ({place})")),
            None => others.push(format!("{label} {printed} ({place})")),
        }
    }
    let lists =
        [("See also", others), ("These values follow from it", affected), ("The same applies to", repeats)];
    let lists = lists.into_iter().filter(|(_, places)| !places.is_empty());
    lists.map(|(heading, places)| format!("{heading}: {}.", places.join("; "))).collect()
}

/// Whether the text has this number, to three digits or more, and not just its digits within another.
fn has_figure(text: &str, number: &str) -> bool {
    let is_same = |a: f64, b: f64| (a - b).abs() <= ROUNDING * a.abs();
    let value = |word: &str| word.trim_matches(['.', '-']).parse::<f64>().ok();
    let mut words = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    value(number).is_some_and(|number| words.any(|word| value(word).is_some_and(|own| is_same(number, own))))
}

fn sentence(text: &str) -> String {
    format!("{}.", capitalised(text.trim_end_matches('.')))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audit::{Decision, Review};
    use crate::output::examples::tenfold_density;

    #[test]
    fn a_comment_gives_each_figure_once_and_no_doubt_of_the_program() {
        let mut audit = tenfold_density();
        audit.identity.fcc_id = "2ABCD-X1".into();
        audit.findings[0].consequence = Some("corrected, it is 0.000467 against a limit of 1".into());
        audit.findings[0].assumptions = vec!["its heading was not understood".into()];
        audit.remarks = vec!["page 3 cannot be read; try --ocr always".into()];
        let letter = text(&audit);
        assert!(letter.contains("FCC ID: 2ABCD-X1\n") && letter.contains("\n1. Page 2, at “"), "{letter}");
        assert_eq!(["0.004674", "0.000467"].map(|figure| letter.matches(figure).count()), [1, 1], "{letter}");
        assert!(!letter.contains("understood") && !letter.contains("page 3"), "{letter}");
    }

    #[test]
    fn once_a_reviewer_decides_only_accepted_findings_are_sent() {
        let mut audit = Audit { review: Some(Review::default()), ..tenfold_density() };
        assert!(text(&audit).contains("not complete yet") && !text(&audit).contains("0.004674"));
        audit.findings[0].waiver = Some("Conservative".into());
        assert!(text(&audit).contains("have no comments") && !text(&audit).contains("Conservative"));
        let accepted = &mut audit.findings[0];
        (accepted.waiver, accepted.decision) = (None, Some(Decision::Accepted));
        accepted.wording = Some("Is this a typing error?".into());
        assert!(text(&audit).contains(":\n   Is this a typing error?\n\n"), "{}", text(&audit));
    }

    #[test]
    fn a_failure_whose_finding_is_dismissed_is_not_stated() {
        let mut audit = tenfold_density();
        audit.compliance =
            vec![Compliance { authority: "fcc".into(), verdict: Verdict::Fail, ..Default::default() }];
        audit.findings[0].effect = Effect::ChangesVerdict;
        assert!(text(&audit).contains("FCC: fail"));
        audit.findings[0].waiver = Some("Misread".into());
        assert!(!text(&audit).contains("FCC"));
    }

    #[test]
    fn an_unread_file_is_not_said_to_have_no_comments() {
        let letter = text(&Audit::unreadable("a.pdf", "the file is empty".into()));
        assert!(letter.contains("has not been checked") && !letter.contains("no comments"), "{letter}");
    }
}
