//! The antenna's peak gain, among efficiencies, averages and the 6 dBi of the rules.

use super::lists::{Entry, Quantity};
use super::source::{Section, Source};
use crate::audit::ExhibitKind::{AntennaSpecification, ExposureReport, Manual, TestReport};
use crate::lex::words::{self, Words};
use crate::model::{Cue, Declared, Doubt, Fact, FactId, Figure, Gain, Role};
use crate::quantity::{Unit, is_about};

/// No antenna is beyond ±50 dBi.
const POSSIBLE: std::ops::Range<f64> = 1e-5..1e5;
/// The gains above which 47 CFR 15.247 and 15.407 ask for less power.
const OF_RULES: [&str; 3] = ["6", "6.0", "23"];
/// A label with more words is a sentence.
const LABEL_WORDS: usize = 5;
/// A line with more values is a sweep over frequency, and a row with as many a radiated measurement.
const LISTED_VALUES: usize = 4;

pub fn read(source: &Source) -> Vec<Gain> {
    let entries = source.entries(Quantity::Gain).filter_map(|entry| of_entry(source, entry));
    let facts = source.facts(|role| role == Role::Gain).filter_map(|(id, fact)| of_fact(source, id, fact));
    let is_sheet = source.kind == AntennaSpecification;
    let has_loss = is_sheet && source.report.with_role(Role::Loss).any(|id| source.words(id).has(&["cable"]));
    let gain = |claim: Declared| {
        let point = claim.profile.band().filter(|band| is_sheet && band.low == band.high);
        let claim = without_cable(source, claim).doubted_if(source.kind == Manual, Doubt::AllowedGain);
        Gain { claim: claim.doubted_if(has_loss, Doubt::CableLoss), frequency: point.map(|band| band.low) }
    };
    entries.chain(facts).filter(|claim| POSSIBLE.contains(&claim.figure.base)).map(gain).collect()
}

/// An exposure report may declare an antenna and its cable, and evaluate the gain of the two together.
fn without_cable(source: &Source, claim: Declared) -> Declared {
    let (report, gain) = (source.report, claim.figure.base);
    let stated =
        report.with_role(Role::Loss).filter(|id| source.kind == ExposureReport && !source.is_calculated(*id));
    let own = || report.with_role(Role::Gain).filter(|id| source.profile(*id).fits(&claim.profile));
    let is_called_net = |id: FactId| source.words(id).has(&["net "]);
    let is_taken_off = |loss: &f64| {
        let is_result = |id: FactId| is_about(report.fact(id).value(), gain / loss);
        let is_net = |id: FactId| match source.is_calculated(id) {
            true => is_result(id) || is_called_net(id),
            false => is_result(id) && is_called_net(id),
        };
        own().any(is_net) && !own().any(|id| is_called_net(id) && is_about(report.fact(id).value(), gain))
    };
    match stated.map(|id| report.fact(id).value()).map(|loss| loss.max(loss.recip())).find(is_taken_off) {
        Some(loss) => Declared { figure: claim.figure.times(loss.recip()), ..claim },
        None => claim,
    }
}

/// Outside an antenna sheet, a gain in plain dB is an amplifier's unless it is called an antenna's.
fn of_antenna(source: &Source, mut claim: Declared, unit: Option<Unit>, label: &Words) -> Option<Declared> {
    let is_antenna = matches!(unit, Some(Unit::Dbi | Unit::Dbd))
        || source.kind == AntennaSpecification
        || label.has(&["antenna gain", "ant gain"]);
    // The difference between EIRP and ERP, in a formula.
    if unit == Some(Unit::Db)
        && claim.figure.printed == "2.15"
        && source.kind == ExposureReport
        && label.has(&["erp "])
    {
        return None;
    }
    if claim.figure.unit == Unit::Db {
        claim.figure.value.unit = Unit::Dbi;
    }
    // Where the signals are correlated, the directional gain is the one that must be evaluated.
    if source.kind == ExposureReport
        && source.report.has_correlated_signals()
        && label.has(&["directional gain"])
    {
        return Some(claim).filter(|_| !label.has(&["psd", "spectral"]));
    }
    let claim = claim.doubted_if(label.has(words::COMBINED_GAIN), Doubt::CombinedGain);
    (is_antenna && !label.has(words::NOT_PEAK_GAIN) && !label.has(words::RECEIVE_ONLY)).then_some(claim)
}

fn of_entry(source: &Source, entry: &Entry) -> Option<Declared> {
    let label = Words::of(&format!("{} {}", entry.label, entry.remark));
    let is_sentence = label.has(words::RULE)
        || entry.label.split_whitespace().count() > LABEL_WORDS
        || entry.remark.contains(['>', '<', '≤', '≥']);
    let is_rule = is_sentence && OF_RULES.contains(&entry.figure.printed.as_str());
    let is_in_formula = entry.figure.is_whole && source.line(entry.span).contains("log");
    // A sweep whose frequencies were not found reaches beyond the band.
    let is_loose = entry.siblings > LISTED_VALUES && !entry.profile.is_known();
    let claim = Declared::new(entry.figure.clone(), entry.profile.clone());
    of_antenna(source, claim, Some(entry.figure.unit), &label)
        .filter(|_| !is_rule && !is_in_formula && !is_loose)
}

fn of_fact(source: &Source, id: FactId, fact: &Fact) -> Option<Declared> {
    let figure = Figure::of_fact(fact, source.document).filter(|_| fact.unit.is_decibel())?;
    let unit = source.report.series_of(id).printed_unit;
    let label = if source.report.is_in_row(id) {
        // A row's own name says more than a heading that it happens to stand under.
        let is_named = source.kind != AntennaSpecification || Words::of(source.label(fact)).has(words::GAIN);
        (is_named && !is_of_the_lab(source, id, fact)).then(|| source.words(id))?
    } else {
        let is_rule = OF_RULES.contains(&fact.printed.as_str())
            && !source.lead(fact.span).trim_end().ends_with(':')
            || fact.has(Cue::Conditional) && figure.is_whole;
        (!is_rule && unit.is_some() && !Words::of(source.line(fact.span)).has(words::RECEIVE_ONLY))
            .then(|| Words::of(&source.lead(fact.span)))?
    };
    of_antenna(source, Declared::new(figure, source.profile(id)), unit, &label)
}

/// A radiated measurement lists the gain of the lab's own antenna.
fn is_of_the_lab(source: &Source, id: FactId, fact: &Fact) -> bool {
    let row = || source.report.neighbours(id).map(|(_, other)| other);
    let is_of_site =
        |other: &Fact| other.role == Role::Loss || Words::of(source.label(other)).has(words::GENERATOR);
    let is_emission = matches!(source.section(fact.span), Section::Other | Section::Field)
        && row().count() >= LISTED_VALUES;
    source.kind == TestReport
        && (is_emission || row().any(is_of_site) && row().any(|other| other.role.is_power()))
}
