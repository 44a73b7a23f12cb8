//! The antenna's peak gain, among efficiencies, averages and the 6 dBi of the rules.

use serde::{Deserialize, Serialize};

use super::forms::{Entry, Quantity};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::lex::words::{self, Words};
use crate::model::{Cue, Fact, FactId, Role};
use crate::quantity::Unit;
use crate::submission::figure::{Claim, Figure};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Gain {
    pub claim: Claim,
    /// The one frequency that it was measured at, in MHz.
    pub frequency: Option<f64>,
}

pub fn read(source: &Source) -> Vec<Gain> {
    let entries = source.entries(Quantity::Gain).filter_map(|entry| of_entry(source, entry));
    let facts = source.facts(|role| role == Role::Gain).filter_map(|(id, fact)| of_fact(source, id, fact));
    let has_loss = source.kind == ExhibitKind::AntennaSpecification
        && source
            .report
            .facts
            .iter()
            .any(|fact| fact.role == Role::Loss && Words::of(source.label(fact)).has(&["cable"]));
    let gain = |claim: Claim| {
        let frequency = match claim.transmitter.bands[..] {
            [band] if band.low == band.high && source.kind == ExhibitKind::AntennaSpecification => {
                Some(band.low)
            }
            _ => None,
        };
        let is_manual = source.kind == ExhibitKind::Manual;
        let claim =
            claim.doubted_if(is_manual, "a manual may give the highest gain allowed, not the antenna's own");
        Gain {
            claim: claim
                .doubted_if(has_loss, "the sheet gives a cable loss, which the report may have taken off"),
            frequency,
        }
    };
    entries.chain(facts).filter(|claim| (1e-5..1e5).contains(&claim.figure.value)).map(gain).collect()
}

/// Outside an antenna sheet, a gain in plain dB is an amplifier's unless it is called an antenna's.
fn is_of_antenna(source: &Source, unit: Option<Unit>, label: &Words) -> bool {
    !label.has(words::NOT_PEAK_GAIN)
        && (matches!(unit, Some(Unit::Dbi | Unit::Dbd))
            || source.kind == ExhibitKind::AntennaSpecification
            || label.has(&["antenna gain", "ant gain"]))
}

fn claim(mut claim: Claim, label: &Words) -> Claim {
    if claim.figure.unit == Unit::Db {
        claim.figure.unit = Unit::Dbi;
    }
    claim.doubted_if(label.has(words::COMBINED_GAIN), "the figure is the combined gain of several antennas")
}

fn of_entry(source: &Source, entry: &Entry) -> Option<Claim> {
    let label = Words::of(&format!("{} {}", entry.label, entry.remark));
    let is_sentence = label.has(words::RULE)
        || entry.label.split_whitespace().count() > 5
        || entry.remark.contains(['>', '<', '≤', '≥']);
    let is_rule = is_sentence && is_gain_of_rule(&entry.figure);
    // A row of gains whose frequencies were not found reaches beyond the band.
    let is_loose = entry.siblings > 4 && !entry.transmitter.is_known();
    let is_wanted = is_of_antenna(source, Some(entry.figure.unit), &label) && !is_rule && !is_loose;
    is_wanted.then(|| claim(Claim::new(entry.figure.clone(), entry.transmitter.clone()), &label))
}

fn of_fact(source: &Source, id: FactId, fact: &Fact) -> Option<Claim> {
    let figure = Figure::of_fact(fact, source.document).filter(|_| fact.unit.is_decibel())?;
    let unit = source.report.series[fact.series].printed_unit;
    let label = if source.report.is_in_row(id) {
        let is_site = source.kind == ExhibitKind::TestReport && is_substitution(source, id, fact);
        let label = Words::of(&format!("{} {}", source.label(fact), source.report.case_of(id).label));
        // A row's own name says more than a heading that it happens to stand under.
        let is_named = Words::of(source.label(fact)).has(words::GAIN)
            || source.kind != ExhibitKind::AntennaSpecification;
        Some(label).filter(|_| !is_site && is_named)?
    } else {
        let is_rule = is_gain_of_rule(&figure) || fact.has(Cue::Conditional) && figure.is_whole;
        Some(Words::of(&source.lead(fact.span))).filter(|_| !is_rule && unit.is_some())?
    };
    is_of_antenna(source, unit, &label).then(|| claim(Claim::new(figure, source.transmitter(id)), &label))
}

/// The gains above which 47 CFR 15.247 and 15.407 ask for less power.
fn is_gain_of_rule(figure: &Figure) -> bool {
    ["6", "6.0", "23"].contains(&figure.printed.as_str())
}

/// A radiated measurement lists the gain of the lab's own antenna.
fn is_substitution(source: &Source, id: FactId, fact: &Fact) -> bool {
    let mut row = source.report.neighbours(id);
    matches!(source.section(fact.span), Section::Other | Section::Field) && row.clone().count() > 3
        || row.any(|(_, other)| {
            other.role == Role::Loss
                || Words::of(source.label(other)).has(&["sg ", "s g ", "substitut", "generator"])
        }) && source.report.neighbours(id).any(|(_, other)| other.role.is_power())
}
