//! The antenna's peak gain, among efficiencies, averages and the 6 dBi of the rules.

use super::lists::{Entry, Quantity};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::lex::words::{self, Words};
use crate::model::Doubt;
use crate::model::Gain;
use crate::model::{Cue, Fact, FactId, Role};
use crate::model::{Declared, Figure};
use crate::quantity::Unit;

pub fn read(source: &Source) -> Vec<Gain> {
    let entries = source.entries(Quantity::Gain).filter_map(|entry| of_entry(source, entry));
    let facts = source.facts(|role| role == Role::Gain).filter_map(|(id, fact)| of_fact(source, id, fact));
    let has_loss = source.kind == ExhibitKind::AntennaSpecification
        && source
            .report
            .facts
            .iter()
            .any(|fact| fact.role == Role::Loss && Words::of(source.label(fact)).has(&["cable"]));
    let gain = |claim: Declared| {
        let frequency = match claim.profile.bands[..] {
            [band] if band.low == band.high && source.kind == ExhibitKind::AntennaSpecification => {
                Some(band.low)
            }
            _ => None,
        };
        let is_manual = source.kind == ExhibitKind::Manual;
        let claim = claim.doubted_if(is_manual, Doubt::AllowedGain);
        Gain { claim: claim.doubted_if(has_loss, Doubt::CableLoss), frequency }
    };
    entries.chain(facts).filter(|claim| (1e-5..1e5).contains(&claim.figure.base)).map(gain).collect()
}

/// Outside an antenna sheet, a gain in plain dB is an amplifier's unless it is called an antenna's.
fn is_of_antenna(source: &Source, unit: Option<Unit>, label: &Words) -> bool {
    !label.has(words::NOT_PEAK_GAIN)
        && (matches!(unit, Some(Unit::Dbi | Unit::Dbd))
            || source.kind == ExhibitKind::AntennaSpecification
            || label.has(&["antenna gain", "ant gain"]))
}

fn claim(mut claim: Declared, label: &Words) -> Declared {
    if claim.figure.unit == Unit::Db {
        claim.figure.value.unit = Unit::Dbi;
    }
    claim.doubted_if(label.has(words::COMBINED_GAIN), Doubt::CombinedGain)
}

fn of_entry(source: &Source, entry: &Entry) -> Option<Declared> {
    let label = Words::of(&format!("{} {}", entry.label, entry.remark));
    let is_sentence = label.has(words::RULE)
        || entry.label.split_whitespace().count() > 5
        || entry.remark.contains(['>', '<', '≤', '≥']);
    let is_rule = is_sentence && is_gain_of_rule(&entry.figure);
    // A row of gains whose frequencies were not found reaches beyond the band.
    let is_loose = entry.siblings > 4 && !entry.profile.is_known();
    let is_wanted = is_of_antenna(source, Some(entry.figure.unit), &label) && !is_rule && !is_loose;
    is_wanted.then(|| claim(Declared::new(entry.figure.clone(), entry.profile.clone()), &label))
}

fn of_fact(source: &Source, id: FactId, fact: &Fact) -> Option<Declared> {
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
    is_of_antenna(source, unit, &label).then(|| claim(Declared::new(figure, source.profile(id)), &label))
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
