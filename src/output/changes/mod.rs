//! What changed between two revisions of a report.

mod pairing;

use std::io::{self, Write};

use serde::Serialize;

use super::json::{SCHEMA_VERSION, pretty};
use super::place::{place, radio};
use super::wording::{Named, counted, grade, printable, value_counts, with_unit};
use super::{Summary, VERSION};
use crate::audit::{Audit, Finding, Location, Status, ValueStatus};
use crate::quantity::significant;
use pairing::{Traits, pair};

/// The differences between two audits. Places are those of the new revision, where it has one.
#[derive(Serialize)]
pub(crate) struct Changes<'a> {
    schema: u32,
    version: &'static str,
    fixed: Vec<&'a Finding>,
    /// Gone from the new audit, but without proof that the figure is right now.
    unconfirmed: Vec<&'a Finding>,
    remaining: Vec<&'a Finding>,
    new: Vec<&'a Finding>,
    values: Vec<ValueChange<'a>>,
    old_report: &'a Audit,
    new_report: &'a Audit,
}

/// A figure that changed, or that only one revision has.
#[derive(Serialize)]
struct ValueChange<'a> {
    old: Option<Figure<'a>>,
    new: Option<Figure<'a>>,
}

/// A derived value, or an input of one.
#[derive(Clone, Copy, Serialize)]
struct Figure<'a> {
    quantity: &'a str,
    printed: &'a str,
    unit: &'a str,
    /// Inputs have none.
    status: Option<ValueStatus>,
    location: &'a Location,
}

impl<'a> Changes<'a> {
    pub fn between(old: &'a Audit, new: &'a Audit) -> Self {
        let traits = |figure: &Figure| Traits::of(&figure.kind(), figure.printed, figure.location);
        let (old_figures, new_figures) = (figures(old), figures(new));
        let figures = pair(&old_figures, &new_figures, traits);
        let is_unconfirmed = |finding: &Finding| {
            let successor =
                figures.iter().find(|(old, _)| old.is_some_and(|old| *old.location == finding.location));
            let is_whole = !new.incomplete && matches!(new.status, Status::Clean | Status::Findings);
            match successor.map(|(_, new)| new.map(|new| (new.status, new.printed))) {
                // A value that was put right and checked again is fixed, whatever else could not be checked.
                Some(Some((None | Some(ValueStatus::Verified), printed))) => {
                    !is_whole && printed == finding.printed
                }
                Some(None) => !is_compared_now(finding, new),
                Some(Some(_)) => true,
                None => !is_whole,
            }
        };
        let [mut fixed, mut unconfirmed, mut remaining, mut added] = [const { Vec::new() }; 4];
        let traits = |finding: &Finding| Traits::of(&finding.rule, &finding.printed, &finding.location);
        for pair in pair(&old.findings, &new.findings, traits) {
            match pair {
                (Some(_), Some(finding)) => remaining.push(finding),
                (Some(finding), None) if is_unconfirmed(finding) => unconfirmed.push(finding),
                (Some(finding), None) => fixed.push(finding),
                (None, finding) => added.extend(finding),
            }
        }
        let reading = |figure: &Option<&Figure<'a>>| figure.map(|figure| (figure.printed, figure.unit));
        let values = (figures.iter().filter(|(old, new)| reading(old) != reading(new)))
            .map(|(old, new)| ValueChange { old: old.copied(), new: new.copied() })
            .collect();
        let (schema, version) = (SCHEMA_VERSION, VERSION);
        Self {
            schema,
            version,
            fixed,
            unconfirmed,
            remaining,
            new: added,
            values,
            old_report: old,
            new_report: new,
        }
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", pretty(self)?)
    }

    /// The old revision and the new one.
    pub fn reports(&self) -> [&Audit; 2] {
        [self.old_report, self.new_report]
    }

    fn findings(&self) -> [(&'static str, &Vec<&Finding>); 4] {
        [
            ("Fixed", &self.fixed),
            ("No longer found, but not confirmed as fixed", &self.unconfirmed),
            ("Remaining", &self.remaining),
            ("New", &self.new),
        ]
    }

    /// Each heading with its lines. A page has no use for the ids of rules.
    pub fn sections(&self, for_page: bool) -> Vec<(&'static str, Vec<String>)> {
        let lines =
            |findings: &[&Finding]| findings.iter().map(|finding| finding_line(finding, for_page)).collect();
        (self.findings().into_iter().map(|(heading, findings)| (heading, lines(findings))))
            .chain([("Values", self.values.iter().filter_map(ValueChange::line).collect())])
            .collect()
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let findings = self.findings();
        for (heading, lines) in self.sections(false).into_iter().filter(|(_, lines)| !lines.is_empty()) {
            writeln!(out, "{heading}:")?;
            lines.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
            writeln!(out)?;
        }
        for audit in [self.old_report, self.new_report] {
            let line =
                format!("{}: {}; {}", audit.path, audit.status.name(), value_counts(&Summary::of(audit)));
            writeln!(out, "{}", printable(&line))?;
            audit.remarks.iter().try_for_each(|remark| writeln!(out, "  {}", printable(remark)))?;
        }
        let [fixed, unconfirmed, remaining, new] = findings.map(|(_, findings)| findings.len());
        let unconfirmed =
            if unconfirmed > 0 { format!(" {unconfirmed} unconfirmed,") } else { String::new() };
        let values = counted(self.values.len(), "value");
        writeln!(out, "{fixed} fixed,{unconfirmed} {remaining} remaining, {new} new; {values} changed")
    }
}

impl Figure<'_> {
    /// The same for a value and an input, since a correction can turn the one into the other.
    fn kind(&self) -> String {
        self.quantity.trim_start_matches("antenna ").to_lowercase().replace(' ', "-")
    }
}

impl ValueChange<'_> {
    fn line(&self) -> Option<String> {
        let latest = self.new.or(self.old)?;
        let shown = |figure: Option<Figure>| match figure {
            Some(Figure { printed, unit, status: Some(status), .. }) => {
                format!("{} ({})", with_unit(printed, unit), status.name())
            }
            Some(input) => input.printed.to_owned(),
            None => "absent".to_owned(),
        };
        Some(format!(
            "{}: {}: {} -> {}",
            place(latest.location),
            latest.quantity,
            shown(self.old),
            shown(self.new)
        ))
    }
}

/// A corrected power may be derived from nothing, and so be no value. It is still set against its limit.
fn is_compared_now(finding: &Finding, new: &Audit) -> bool {
    let words = |at: &Location| at.excerpt.replace(|character: char| !character.is_alphabetic(), "");
    let is_expected =
        |printed: f64| finding.expected.is_some_and(|right| significant(right, 3) == significant(printed, 3));
    new.exposures.iter().any(|exposure| {
        exposure.unit == finding.unit
            && is_expected(exposure.printed)
            && words(&exposure.location) == words(&finding.location)
    })
}

fn finding_line(finding: &Finding, for_page: bool) -> String {
    let radio = radio(finding).map(|radio| format!(" ({radio})")).unwrap_or_default();
    let rule = if for_page { String::new() } else { format!("{}[{}]: ", grade(finding), finding.rule) };
    format!("{}{radio}: {rule}{}", place(&finding.location), finding.message)
}

/// The indexes of each finding that both revisions have.
pub(crate) fn same_findings(old: &Audit, new: &Audit) -> Vec<(usize, usize)> {
    let [old, new] = [old, new].map(|audit| audit.findings.iter().enumerate().collect::<Vec<_>>());
    let pairs =
        pair(&old, &new, |(_, finding)| Traits::of(&finding.rule, &finding.printed, &finding.location));
    pairs.into_iter().filter_map(|(old, new)| Some((old?.0, new?.0))).collect()
}

/// Every value and input once, in reading order.
fn figures(audit: &Audit) -> Vec<Figure<'_>> {
    let values = audit.values.iter().map(|value| Figure {
        quantity: &value.quantity,
        printed: &value.printed,
        unit: &value.unit,
        status: Some(value.status),
        location: &value.location,
    });
    let inputs = audit.values.iter().flat_map(|value| &value.inputs).map(|input| Figure {
        quantity: &input.label,
        printed: &input.printed,
        unit: "",
        status: None,
        location: &input.location,
    });
    let mut figures: Vec<_> = values.chain(inputs).collect();
    let position = |at: &Location| (at.page, at.sheet.clone(), at.line, at.column);
    figures.sort_by_cached_key(|figure| position(figure.location));
    figures.dedup_by_key(|figure| position(figure.location));
    figures
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::examples::{at, tenfold_density};

    fn counts(old: &Audit, new: &Audit) -> [usize; 5] {
        let Changes { fixed, unconfirmed, remaining, new, values, .. } = Changes::between(old, new);
        [fixed.len(), unconfirmed.len(), remaining.len(), new.len(), values.len()]
    }

    fn reprinted(status: ValueStatus) -> Audit {
        let mut audit = Audit { status: Status::Clean, findings: Vec::new(), ..tenfold_density() };
        let density = &mut audit.values[0];
        (density.printed, density.status) = ("0.000467".into(), status);
        density.location = at(2, 14, "BLE\t2402\t1.32\t0.000467\t1.0", "0.000467");
        audit
    }

    #[test]
    fn a_finding_on_another_page_remains() {
        let mut moved = tenfold_density();
        moved.findings[0].location = at(5, 3, "BLE | 2402 | 1.32 | 0.004674 | 1.0", "0.004674");
        assert_eq!(counts(&tenfold_density(), &moved), [0, 0, 1, 0, 0]);
    }

    #[test]
    fn a_corrected_value_is_fixed_and_the_reverse_is_new() {
        assert_eq!(counts(&tenfold_density(), &reprinted(ValueStatus::Verified)), [1, 0, 0, 0, 1]);
        assert_eq!(counts(&reprinted(ValueStatus::Verified), &tenfold_density()), [0, 0, 0, 1, 1]);
    }

    #[test]
    fn a_value_that_was_not_checked_again_is_not_called_fixed() {
        assert_eq!(counts(&tenfold_density(), &reprinted(ValueStatus::Unchecked)), [0, 1, 0, 0, 1]);
        let unread = Audit { incomplete: true, values: Vec::new(), ..reprinted(ValueStatus::Verified) };
        assert_eq!(counts(&tenfold_density(), &unread)[..2], [0, 1]);
    }

    #[test]
    fn an_exact_correction_is_fixed_although_another_part_is_unchecked() {
        let incomplete = Audit { incomplete: true, ..reprinted(ValueStatus::Verified) };
        assert_eq!(counts(&tenfold_density(), &incomplete), [1, 0, 0, 0, 1]);
    }

    #[test]
    fn a_correction_that_makes_a_value_an_input_is_fixed() {
        let mut new = reprinted(ValueStatus::Verified);
        let corrected = new.values.remove(0);
        let (printed, location) = (corrected.printed, corrected.location);
        new.values[0].inputs = vec![crate::Related { printed, label: "power density".into(), location }];
        assert_eq!(counts(&tenfold_density(), &new)[..2], [1, 0]);
        new.values[0].inputs.clear();
        assert_eq!(counts(&tenfold_density(), &new)[..2], [0, 1]);
        new.exposures[0].printed = 0.000467;
        assert_eq!(counts(&tenfold_density(), &new)[..2], [1, 0]);
    }
}
