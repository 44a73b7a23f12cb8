//! Which corrections apply to a file, and what each one changed.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::Options;
use crate::audit::{Audit, ColumnReading, Corrected, Correction, Finding, Location, TableReading, Value};
use crate::bind::corrections::{IGNORE, describe, fits};
use crate::document::{Document, Span};
use crate::model::{Outline, Report, Role};
use crate::output::wording::counted;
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
    let with = (!corrections.is_empty()).then(|| audit.clone()).unwrap_or_default();
    for correction in corrections {
        let is_used = matches!(correction, Correction::Input { .. })
            || report.outlines.iter().any(|table| fits(correction, table));
        let (true, Ok(words)) = (is_used, describe(correction)) else { continue };
        let others: Vec<_> = corrections.iter().filter(|other| *other != correction).cloned().collect();
        let without = audit_with(&others);
        let key = |at: &Location| (at.page, at.sheet.clone(), at.line, at.column);
        let before: HashMap<_, _> =
            without.values.iter().map(|value| (key(&value.location), value)).collect();
        let note = format!("the reviewer's correction: {words}");
        let (mut places, mut values, mut added) = (Vec::new(), 0, 0);
        for (value, shown) in with.values.iter().zip(&mut audit.values) {
            if before.get(&key(&value.location)).is_none_or(|old| !is_same_value(old, value)) {
                shown.assumptions.push(note.clone());
                places.push(value.location.clone());
                values += 1;
            }
        }
        for (finding, shown) in with.findings.iter().zip(&mut audit.findings) {
            let is_new = !without.findings.iter().any(|old| is_same_finding(old, finding));
            added += usize::from(is_new);
            if is_new || places.contains(&finding.location) {
                shown.assumptions.push(note.clone());
                places.extend(Some(finding.location.clone()).filter(|place| !places.contains(place)));
            }
        }
        let mut changes_answer = without.compliance.len() != with.compliance.len();
        for (answer, shown) in with.compliance.iter().zip(&mut audit.compliance) {
            let is_same = |old: &crate::Compliance| {
                (&old.authority, old.verdict, old.share) == (&answer.authority, answer.verdict, answer.share)
            };
            if !without.compliance.iter().any(is_same) {
                shown.assumptions.push(format!("this answer rests on {note}"));
                changes_answer = true;
            }
        }
        let is_gone = |old: &&Finding| !with.findings.iter().any(|finding| is_same_finding(old, finding));
        let dropped = without.values.len().saturating_sub(with.values.len());
        let counts = [
            ("changes", values, "value"),
            ("leaves out", dropped, "value"),
            ("adds", added, "finding"),
            ("removes", without.findings.iter().filter(is_gone).count(), "finding"),
        ];
        let parts: Vec<_> = (counts.into_iter().filter(|(_, count, _)| *count > 0))
            .map(|(verb, count, noun)| match verb {
                "changes" => format!("changes the check of {}", counted(count, noun)),
                _ => format!("{verb} {}", counted(count, noun)),
            })
            .chain(changes_answer.then(|| "changes the compliance answer".to_owned()))
            .collect();
        let effect = if parts.is_empty() { "changes no result".to_owned() } else { parts.join(" and ") };
        audit.corrections.push(Corrected {
            correction: correction.clone(),
            words,
            effect: format!("it {effect}"),
            places,
        });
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
