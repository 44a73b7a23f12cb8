//! The transmitter's power, among the limits, densities and spurious levels that are also in dBm.

use super::lists::{Entry, Quantity};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::lex::words::{self, Words};
use crate::model::Doubt;
use crate::model::{Cue, Fact, FactId, Role};
use crate::model::{Declared, Detector, Figure, Form, Power};
use crate::quantity::Unit;

/// In mW: the limits of 47 CFR 15.247 and 15.407, and of parts 22, 24 and 27.
const USUAL_LIMITS: [f64; 8] = [125.0, 250.0, 1000.0, 2000.0, 3000.0, 4000.0, 7000.0, 200.0];
/// In V/m, 60 dBµV/m: a weaker field in the band may be noise or a band edge.
const WEAKEST_CARRIER: f64 = 1e-3;

pub fn read(source: &Source, bands: &[Declared]) -> Vec<Power> {
    let entries = source.entries(Quantity::Power).filter_map(|entry| of_entry(source, entry));
    let facts = source.facts(|role| Form::of(role).is_some()).filter_map(|(id, fact)| match fact.role {
        Role::TestField => field(source, id, fact, bands),
        _ if source.report.is_in_row(id) => of_row(source, id, fact),
        _ => of_sentence(source, id, fact),
    });
    entries.chain(facts).collect()
}

/// A test report quotes the limits in tables and sentences that look like its results.
fn is_like_limit(source: &Source, figure: &Figure) -> bool {
    let is_round =
        figure.unit == Unit::Watt || (figure.unit.express(figure.base) + 1e-9).fract().abs() < 1e-6;
    // 125 mW is quoted as 21 dBm or as 20.97 dBm.
    let reach = if is_round { 0.01 } else { 0.0005 };
    source.kind == ExhibitKind::TestReport
        && USUAL_LIMITS.iter().any(|limit| (figure.base / limit - 1.0).abs() < reach)
}

fn of_entry(source: &Source, entry: &Entry) -> Option<Power> {
    let (label, remark) = (Words::of(&entry.label), Words::of(&entry.remark));
    let section = source.section(entry.span);
    let is_elsewhere = source.kind == ExhibitKind::TestReport
        && match section {
            Section::General => false,
            _ if is_like_limit(source, &entry.figure) || label.has(words::CLAUSES) => true,
            _ if entry.figure.unit == Unit::DbMicrovoltPerMetre => true,
            Section::Other | Section::Field => !label.has(words::OUTPUT_POWER),
            Section::Power | Section::Unknown => false,
        };
    // `Power` alone may be what the device draws, but that is never given in decibels.
    let is_supply = !label.has(words::POWER) && !entry.figure.unit.is_decibel();
    let is_rule =
        (label.has(words::RULE) || remark.has(words::RULE)) && source.kind == ExhibitKind::TestReport;
    let is_operand = source.lead(entry.span).trim_end().ends_with(['*', '×', '^'])
        || source.lead(entry.span).contains('=') && source.lead(entry.span).trim_end().ends_with('/');
    if label.has(words::NOT_POWER)
        || is_operand
        || remark.has(&["limit", "khz"])
        || is_elsewhere
        || is_supply
        || is_rule
        || !is_radio_power(source, &entry.figure, &label)
    {
        return None;
    }
    let form = match entry.figure.unit {
        Unit::DbMicrovoltPerMetre => Form::Field,
        _ if remark.has(words::CONDUCTED) => Form::Conducted,
        _ => {
            let frequency = entry.profile.bands.first().map(|band| band.high);
            Form::named(&remark, frequency).or(Form::named(&label, frequency)).unwrap_or(Form::Conducted)
        }
    };
    let is_bound = source.lead(entry.span).trim_end().ends_with(['<', '≤']) || remark.has(words::RULE);
    let claim = Declared::new(entry.figure.clone(), entry.profile.clone())
        .doubted_if(is_bound, Doubt::UpperBound)
        .doubted_if(is_like_limit(source, &entry.figure), Doubt::UsualLimit);
    Some(Power { claim, form, detector: Detector::named([&*entry.remark, &*entry.label]), channel: None })
}

/// In a manual, watts of output are more often those of a charger or a loudspeaker.
fn is_radio_power(source: &Source, figure: &Figure, label: &Words) -> bool {
    figure.unit != Unit::Watt
        || source.kind != ExhibitKind::Manual
        || label.has(&["rf ", "transmi", "tx ", "eirp", "erp "])
}

fn of_row(source: &Source, id: FactId, fact: &Fact) -> Option<Power> {
    let (heading, row) = (source.label(fact), &source.report.case_of(id).label);
    let (label, section) = (Words::of(heading), source.section(fact.span));
    let is_power = match section {
        _ if label.has(words::NOT_POWER) || fact.has(Cue::Limit) || Words::of(row).has(&["limit"]) => false,
        _ if label.has(words::OUTPUT_POWER) => true,
        Section::Power if label.has(words::POWER) => true,
        // The text of an instrument's screen falls into rows too, with round figures for its settings.
        Section::Power => {
            source.report.series[fact.series].printed_unit.is_some()
                && !fact.number.whole
                && !label.has(words::SCREEN)
        }
        Section::Other => false,
        // Emissions outside the band are given as ERP or EIRP too.
        Section::Field => label.has(words::POWER) && fact.value() > 0.1,
        Section::General | Section::Unknown => {
            label.has(words::POWER)
                || fact.cues.any(&[Cue::TuneUp, Cue::Target])
                || fact.has(Cue::Measured) && fact.has(Cue::Power)
        }
    };
    let figure = source.figure(id).filter(|figure| is_power && is_radio_power(source, figure, &label))?;
    let has_limit = source
        .report
        .neighbours(id)
        .any(|(_, other)| other.role == Role::Limit && other.value() > fact.value());
    if is_like_limit(source, &figure) && !has_limit {
        return None;
    }
    let titles = || {
        source
            .titles(fact.span)
            .filter(|title| section == Section::Power && Words::of(title).has(&["power", "eirp", "erp "]))
    };
    let is_plain =
        fact.role == Role::Power && !label.has(words::CONDUCTED) && !label.has(words::OUTPUT_POWER);
    let has_radiated =
        source.report.neighbours(id).any(|(_, other)| matches!(other.role, Role::Eirp | Role::Erp));
    let title = titles()
        .next()
        .map(Words::of)
        .filter(|title| is_plain && !has_radiated && !title.has(words::CONDUCTED));
    let channel = channel(source, id);
    let form = title
        .and_then(|title| Form::named(&title, channel.as_ref().map(|channel| channel.base)))
        .or(Form::of(fact.role))?;
    let is_burst = [heading, row].iter().any(|text| Words::of(text).has(words::SLOTTED))
        && !label.has(&["frame", "time av"]);
    let detector =
        if is_burst { Detector::Peak } else { Detector::named([heading, row].into_iter().chain(titles())) };
    let claim = Declared::new(figure, source.profile(id));
    Some(Power { claim, form, detector, channel })
}

fn of_sentence(source: &Source, id: FactId, fact: &Fact) -> Option<Power> {
    let lead = source.lead(fact.span);
    let (words, line) = (Words::of(&lead), Words::of(source.line(fact.span)));
    let is_statement = (words.has(words::POWER) || words.has(words::TUNE_UP))
        && !words.has(words::NOT_POWER)
        && !line.has(words::RULE)
        && !fact.has(Cue::Conditional)
        && fact.bound.is_none()
        && source.section(fact.span) != Section::Other;
    let figure = source.figure(id).filter(|figure| is_statement && is_radio_power(source, figure, &words))?;
    // A rule's sentence may have begun on the line above, and its figures are round.
    let is_round =
        figure.is_whole && source.kind == ExhibitKind::TestReport || is_like_limit(source, &figure);
    (!is_round).then(|| Power {
        claim: Declared::new(figure, source.profile(id)),
        form: Form::of(fact.role).unwrap_or(Form::Conducted),
        detector: Detector::named([&*lead]),
        channel: None,
    })
}

/// The carrier, among the emissions of a radiated test.
fn field(source: &Source, id: FactId, fact: &Fact, bands: &[Declared]) -> Option<Power> {
    let heading = source.label(fact);
    let channel = channel(source, id)?;
    let is_carrier = bands.iter().any(|band| {
        let band = band.figure.extent;
        (band.low * 0.9995..=band.high * 1.0005).contains(&channel.base)
    });
    if !is_carrier
        || Words::of(heading).has(words::NOT_FIELD)
        || fact.value() < WEAKEST_CARRIER && channel.base > 30.0
    {
        return None;
    }
    let texts =
        [heading, &source.report.case_of(id).label].into_iter().chain(source.titles(fact.span).take(6));
    let claim = Declared::new(Figure::of_fact(fact, source.document)?, source.profile(id));
    Some(Power { claim, form: Form::Field, detector: Detector::named(texts), channel: Some(channel) })
}

fn channel(source: &Source, id: FactId) -> Option<Figure> {
    let mut row = source.report.neighbours(id).filter(|_| source.report.is_in_row(id));
    let (_, frequency) = row.find(|(_, fact)| fact.role == Role::Frequency)?;
    Figure::of_fact(frequency, source.document)
        .filter(|figure| !super::lists::is_channel_width(figure.extent))
}
