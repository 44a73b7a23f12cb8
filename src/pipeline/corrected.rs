//! Which corrections apply to a file, and what each one changed.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::Options;
use crate::audit::counted;
use crate::audit::{
    Audit, ColumnReading, Compliance, Corrected, Correction, Finding, Location, TableReading, Value,
};
use crate::bind::corrections::{IGNORE, describe, fits};
use crate::document::{Document, Span};
use crate::model::{Outline, Report, Role};
use crate::quantity::Unit;

impl Options {
    /// A template's corrections, and the vocabulary's words for columns to ignore.
    pub(crate) fn corrections_for_all(&self) -> impl Iterator<Item = Correction> {
        let words = self.vocabulary.get(IGNORE).into_iter().flatten();
        let ignored = words.map(|word| Correction::IgnoreHeading { word: word.clone() });
        ignored.chain(self.template_corrections.iter().cloned())
    }
}

/// Those for every report first, so that one for this file has the last word.
pub(super) fn for_file(bytes: &[u8], options: &Options) -> Vec<Correction> {
    let mut all = Vec::new();
    let own = (!options.corrections.is_empty())
        .then(|| options.corrections.get(&format!("{:x}", Sha256::digest(bytes))))
        .flatten();
    for correction in options.corrections_for_all().chain(own.into_iter().flatten().cloned()) {
        all.retain(|earlier| *earlier != correction);
        all.push(correction);
    }
    all
}

/// Audits again without each correction in turn. Whatever differs rests on that correction.
pub(super) fn trace(
    audit: &mut Audit,
    corrections: &[Correction],
    report: &Report,
    audit_with: impl Fn(&[Correction]) -> Audit,
) {
    let is_used = |correction: &&Correction| {
        matches!(correction, Correction::Input { .. })
            || report.outlines.iter().any(|table| fits(correction, table))
    };
    let traced = corrections.iter().filter(is_used).filter_map(|correction| {
        let others: Vec<_> = corrections.iter().filter(|other| *other != correction).cloned().collect();
        Some((correction, describe(correction).ok()?, Difference::between(&audit_with(&others), audit)))
    });
    for (correction, words, difference) in traced.collect::<Vec<_>>() {
        let places = difference.note_in(audit, &format!("the reviewer's correction: {words}"));
        audit.corrections.push(Corrected {
            correction: correction.clone(),
            words,
            effect: difference.words(),
            places,
        });
    }
}

/// What one correction does. The lists hold indexes into the corrected audit.
struct Difference {
    values: Vec<usize>,
    findings: Vec<usize>,
    answers: Vec<usize>,
    values_gone: usize,
    findings_gone: usize,
    is_answer_gone: bool,
}

impl Difference {
    fn between(without: &Audit, with: &Audit) -> Self {
        fn indexes<T>(items: &[T], is_old: impl Fn(&T) -> bool) -> Vec<usize> {
            (0..items.len()).filter(|index| !is_old(&items[*index])).collect()
        }
        let key = |at: &Location| (at.page, at.sheet.clone(), at.line, at.column);
        let before: HashMap<_, _> =
            without.values.iter().map(|value| (key(&value.location), value)).collect();
        let is_in =
            |audit: &Audit, finding: &Finding| audit.findings.iter().any(|own| is_same_finding(own, finding));
        let outcome = |answer: &Compliance| (answer.authority.clone(), answer.verdict, answer.share);
        Self {
            values: indexes(&with.values, |value| {
                before.get(&key(&value.location)).is_some_and(|old| is_same_value(old, value))
            }),
            findings: indexes(&with.findings, |finding| is_in(without, finding)),
            answers: indexes(&with.compliance, |answer| {
                without.compliance.iter().any(|old| outcome(old) == outcome(answer))
            }),
            values_gone: without.values.len().saturating_sub(with.values.len()),
            findings_gone: indexes(&without.findings, |finding| is_in(with, finding)).len(),
            is_answer_gone: without.compliance.len() > with.compliance.len(),
        }
    }

    /// Adds the note to each result that rests on the correction, and gives their places.
    fn note_in(&self, audit: &mut Audit, note: &str) -> Vec<Location> {
        let mut places = Vec::new();
        for index in &self.values {
            audit.values[*index].assumptions.push(note.to_owned());
            places.push(audit.values[*index].location.clone());
        }
        for (index, finding) in audit.findings.iter_mut().enumerate() {
            let is_on_changed_value = places.contains(&finding.location);
            if is_on_changed_value || self.findings.contains(&index) {
                finding.assumptions.push(note.to_owned());
                places.extend((!is_on_changed_value).then(|| finding.location.clone()));
            }
        }
        for index in &self.answers {
            audit.compliance[*index].assumptions.push(format!("this answer depends on {note}"));
        }
        places
    }

    fn words(&self) -> String {
        let counts = [
            ("changes the check of", self.values.len(), "value"),
            ("leaves out", self.values_gone, "value"),
            ("adds", self.findings.len(), "finding"),
            ("removes", self.findings_gone, "finding"),
        ];
        let changes_answer = self.is_answer_gone || !self.answers.is_empty();
        let parts: Vec<_> = (counts.into_iter().filter(|(_, count, _)| *count > 0))
            .map(|(verb, count, noun)| format!("{verb} {}", counted(count, noun)))
            .chain(changes_answer.then(|| "changes the compliance answer".to_owned()))
            .collect();
        match &parts[..] {
            [] => "it changes no result".to_owned(),
            [only] => format!("it {only}"),
            [most @ .., last] => format!("it {} and {last}", most.join(", ")),
        }
    }
}

fn is_same_value(a: &Value, b: &Value) -> bool {
    (&a.quantity, a.status, a.recomputed, &a.assumptions)
        == (&b.quantity, b.status, b.recomputed, &b.assumptions)
}

fn is_same_finding(a: &Finding, b: &Finding) -> bool {
    (&a.rule, a.severity, &a.message) == (&b.rule, b.severity, &b.message)
        && a.location.order().cmp(&b.location.order()).is_eq()
}

/// Each table that has numbers, with what its columns were taken to be.
pub(super) fn readings(document: &Document, report: &Report) -> Vec<TableReading> {
    let facts: std::collections::BTreeMap<_, _> =
        report.facts.iter().map(|fact| (fact.span.start, fact)).collect();
    let meaning = |cell: Span| {
        let (start, fact) = facts.range(cell.start..).next()?;
        let is_inside = start.line == cell.start.line && start.column < cell.start.column + cell.length;
        is_inside.then(|| match (fact.role, fact.unit) {
            (Role::Unknown, _) => "not understood".to_owned(),
            (role, Unit::One) => role.words(),
            (role, unit) => format!("{} in {}", role.words(), unit.symbol()),
        })
    };
    let reading = |table: &Outline| {
        let columns = (1..).zip(&table.samples).filter_map(|(number, sample)| {
            let (sample, span) = sample.as_ref()?;
            Some(ColumnReading { number, sample: sample.clone(), meaning: meaning(*span) })
        });
        Some(TableReading {
            headings: table.headings.clone(),
            first_row: table.first_row.clone(),
            location: Location::of(table.samples.iter().flatten().next()?.1, document),
            columns: columns.collect(),
        })
    };
    let mut tables: Vec<_> = report.outlines.iter().filter_map(reading).collect();
    tables.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    tables
}
