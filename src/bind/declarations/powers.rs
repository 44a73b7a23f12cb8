//! The transmitter's power, among the limits, densities and spurious levels that are also in dBm.

use super::lists::{Entry, Quantity};
use super::source::{Section, Source};
use crate::audit::ExhibitKind::{Manual, TestReport};
use crate::lex::pattern::patterns;
use crate::lex::words::{self, Words};
use crate::model::profile::is_channel;
use crate::model::{Cue, Declared, Detector, Doubt, Fact, FactId, Figure, Form, Power, Role};
use crate::quantity::{Dimension, Interval, Unit, is_same};
use crate::standards::physics::LOWEST_FAR_FIELD;

/// In mW: the limits of 47 CFR 15.247 and 15.407, and of parts 22, 24, 27 and 90.
const USUAL_LIMITS: [f64; 10] = [125.0, 200.0, 250.0, 1000.0, 2000.0, 3000.0, 4000.0, 7000.0, 3e4, 1e5];
/// How far off a limit is when it is quoted in whole decibels (21 dBm for 125 mW), and with decimals (20.97 dBm).
const QUOTED_SPREAD: (f64, f64) = (0.01, 0.0005);
/// In V/m, 60 dBµV/m: a weaker field in the band may be noise or a band edge.
const WEAKEST_CARRIER: f64 = 1e-3;
/// In mW, −10 dBm: a weaker level in a radiated test, or one with a lower limit, is an emission outside the band.
const WEAKEST_RADIATED: f64 = 0.1;
/// In mW, −50 dBm: a weaker level is one that is received, such as a DFS threshold or a sensitivity.
const WEAKEST_OUTPUT: f64 = 1e-5;
/// Whole watts that are 10 dB above every measurement are a limit, or what the device draws.
const RATING_MARGIN: f64 = 10.0;
/// Outside the declared bands, a level 30 dB below the carrier is a spurious emission.
const SPURIOUS_SHARE: f64 = 1e-3;
/// A carrier is measured this near its nominal frequency, as a ratio.
const CARRIER_DRIFT: f64 = 0.0005;
/// The titles above a radiated test that may name its detector. Those further up are of another table.
const DETECTOR_TITLES: usize = 6;

patterns! { IN_FORMULA = r"(?:=.*[^=\s]|/m[)\]])\s*[-−–+*/×·^]\s*$"; }

pub fn read(source: &Source, bands: &[Declared]) -> Vec<Power> {
    let entries = source.entries(Quantity::Power).filter_map(|entry| of_entry(source, entry));
    let facts = source.facts(|role| Form::of(role).is_some()).filter_map(|(id, fact)| {
        match (fact.role, source.report.is_in_row(id)) {
            (Role::TestField, _) => field(source, id, fact, bands),
            (_, true) => of_row(source, id, fact),
            (_, false) => of_sentence(source, id, fact),
        }
    });
    let mut powers: Vec<_> = entries.chain(facts).filter(is_transmitted).collect();
    if source.kind == TestReport {
        keep_outputs(&mut powers, bands);
    }
    powers
}

/// Only a coil radiates as little as other radios receive.
fn is_transmitted(Power { claim, form, .. }: &Power) -> bool {
    let is_coil = claim.profile.possible_bands().iter().any(|band| band.high < LOWEST_FAR_FIELD);
    *form == Form::Field || claim.figure.base >= WEAKEST_OUTPUT || is_coil
}

/// A test report quotes the limits in tables and sentences that look like its results.
fn is_like_limit(source: &Source, figure: &Figure) -> bool {
    let printed = figure.unit.express(figure.base);
    let is_round = figure.unit == Unit::Watt || is_same(printed, printed.round());
    let spread = if is_round { QUOTED_SPREAD.0 } else { QUOTED_SPREAD.1 };
    source.kind == TestReport && USUAL_LIMITS.iter().any(|limit| (figure.base / limit - 1.0).abs() < spread)
}

/// In a manual, watts of output are more often those of a charger or a loudspeaker.
fn is_radio_power(source: &Source, figure: &Figure, label: &Words) -> bool {
    let is_radio = figure.unit != Unit::Watt || source.kind != Manual || label.has(words::OF_RADIO);
    is_radio && !label.has(words::NOT_POWER)
}

fn of_entry(source: &Source, entry: &Entry) -> Option<Power> {
    let (label, remark, figure) = (Words::of(&entry.label), Words::of(&entry.remark), &entry.figure);
    let (section, is_field) = (source.section(entry.span), figure.unit == Unit::DbMicrovoltPerMetre);
    let is_of_other_test =
        matches!(section, Section::Other | Section::Field) && !label.has(words::OUTPUT_POWER);
    let is_quoted =
        is_like_limit(source, figure) || label.has(words::CLAUSES) || is_field || is_of_other_test;
    let is_rule =
        label.has(words::RULE) || remark.has(words::RULE) || is_quoted && section != Section::General;
    // `Power` alone may be what the device draws, but that is never given in decibels.
    let is_output = (label.has(words::POWER) || figure.unit.is_decibel()) && !remark.has(&["limit", "khz"]);
    let lead = source.lead(entry.span);
    let is_operand = IN_FORMULA.is_match(&lead);
    if !is_output
        || is_operand
        || !is_radio_power(source, figure, &label)
        || is_rule && source.kind == TestReport
    {
        return None;
    }
    let frequency = entry.profile.bands.first().map(|band| band.high);
    let radiated = Form::named(&remark, frequency).or(Form::named(&label, frequency));
    let named = radiated.filter(|_| !remark.has(words::CONDUCTED)).unwrap_or(Form::Conducted);
    let is_bound = lead.trim_end().ends_with(['<', '≤']) || remark.has(words::RULE);
    let claim = Declared::new(figure.clone(), entry.profile.clone())
        .doubted_if(is_bound, Doubt::UpperBound)
        .doubted_if(is_like_limit(source, figure), Doubt::UsualLimit);
    let detector = Detector::named([&*entry.remark, &*entry.label]);
    Some(Power { claim, form: if is_field { Form::Field } else { named }, detector, channel: None })
}

fn of_row(source: &Source, id: FactId, fact: &Fact) -> Option<Power> {
    let (heading, row) = (source.label(fact), &source.report.case_of(id).label);
    let (label, section, beside) =
        (Words::of(heading), source.section(fact.span), source.report.neighbours(id));
    // The text of an instrument's screen falls into rows too, with round figures for its settings.
    let is_reading =
        source.report.series_of(id).printed_unit.is_some() && !fact.number.whole && !label.has(words::SCREEN);
    let is_declared =
        fact.cues.any(&[Cue::TuneUp, Cue::Target]) || fact.has(Cue::Measured) && fact.has(Cue::Power);
    let suits_section = match section {
        Section::Power => label.has(words::POWER) || is_declared || is_reading,
        Section::Field => label.has(words::POWER) && fact.value() > WEAKEST_RADIATED,
        Section::General | Section::Unknown => label.has(words::POWER) || is_declared,
        Section::Other => false,
    };
    let figure = source.figure(id).filter(|_| suits_section || label.has(words::OUTPUT_POWER))?;
    let has_limit =
        beside.clone().any(|(_, other)| other.role == Role::Limit && other.value() > fact.value());
    let is_limit = fact.has(Cue::Limit)
        || Words::of(row).has(&["limit"])
        || is_like_limit(source, &figure) && !has_limit;
    let is_emission = beside.clone().any(|(_, other)| {
        other.role == Role::Limit && other.dimension() == Dimension::Power && other.value() < WEAKEST_RADIATED
    });
    if is_limit || is_emission || !is_radio_power(source, &figure, &label) {
        return None;
    }
    let is_about_power =
        |title: &&str| section == Section::Power && Words::of(title).has(&["power", "eirp", "erp "]);
    let titles = || source.titles(fact.span).filter(is_about_power);
    // A plain `Power` is what the title above says, unless a radiated power stands beside it.
    let has_radiated = beside.clone().any(|(_, other)| matches!(other.role, Role::Eirp | Role::Erp));
    let is_plain = !has_radiated && !label.has(words::CONDUCTED) && !label.has(words::OUTPUT_POWER);
    let title = titles().next().map(Words::of).filter(|title| is_plain && !title.has(words::CONDUCTED));
    let channel = source.channel(id);
    let named = title.and_then(|title| Form::named(&title, channel.as_ref().map(|channel| channel.base)));
    let is_burst = source.words(id).has(words::SLOTTED) && !label.has(&["frame", "time av"]);
    let detector =
        if is_burst { Detector::Peak } else { Detector::named([heading, row].into_iter().chain(titles())) };
    let claim = Declared::new(figure, source.profile(id));
    Some(Power { claim, form: named.or(Form::of(fact.role))?, detector, channel })
}

fn of_sentence(source: &Source, id: FactId, fact: &Fact) -> Option<Power> {
    let (lead, figure) = (source.lead(fact.span), source.figure(id)?);
    let words = Words::of(&lead);
    // A rule's sentence may have begun on the line above, and its figures are round.
    let is_round = figure.is_whole && source.kind == TestReport || is_like_limit(source, &figure);
    let is_rule = Words::of(source.line(fact.span)).has(words::RULE) || fact.has(Cue::Conditional);
    let is_statement =
        (words.has(words::POWER) || words.has(words::TUNE_UP) || source.has_tolerance_after(id))
            && is_radio_power(source, &figure, &words)
            && !(is_round || is_rule || fact.bound.is_some() || source.section(fact.span) == Section::Other);
    let (claim, form) =
        (is_statement.then(|| Declared::new(figure, source.profile(id)))?, Form::of(fact.role)?);
    Some(Power { claim, form, detector: Detector::named([&*lead]), channel: None })
}

/// The carrier, among the emissions of a radiated test.
fn field(source: &Source, id: FactId, fact: &Fact, bands: &[Declared]) -> Option<Power> {
    let (heading, row, channel) = (source.label(fact), &source.report.case_of(id).label, source.channel(id)?);
    let near = Interval::around(channel.base, channel.base * CARRIER_DRIFT);
    let is_carrier = bands.iter().any(|band| band.figure.extent.meets(near))
        && !Words::of(heading).has(words::NOT_FIELD)
        && (fact.value() >= WEAKEST_CARRIER || channel.base <= LOWEST_FAR_FIELD);
    let claim = Declared::new(source.figure(id).filter(|_| is_carrier)?, source.profile(id));
    let texts = [heading, row].into_iter().chain(source.titles(fact.span).take(DETECTOR_TITLES));
    Some(Power { claim, form: Form::Field, detector: Detector::named(texts), channel: Some(channel) })
}

/// Leaves out what only looks like an output power beside the others of a test report.
fn keep_outputs(powers: &mut Vec<Power>, bands: &[Declared]) {
    let highest = |wanted: &dyn Fn(&Power) -> bool| {
        let powers = powers.iter().filter(|power| power.form != Form::Field && wanted(power));
        powers.map(|power| power.claim.figure.base).reduce(f64::max)
    };
    let is_in_band = |power: &Power| {
        let channel = power.channel.as_ref().map(|channel| channel.extent);
        channel.is_none_or(|own| is_channel(own.low) || bands.iter().any(|band| band.profile.may_use(own)))
    };
    let (measured, carrier) = (highest(&|power| !power.claim.figure.is_whole), highest(&is_in_band));
    powers.retain(|power| {
        let figure = &power.claim.figure;
        let is_rating =
            figure.is_whole && measured.is_some_and(|measured| figure.base > measured * RATING_MARGIN);
        let is_spurious =
            !is_in_band(power) && carrier.is_some_and(|carrier| figure.base < carrier * SPURIOUS_SHARE);
        power.form == Form::Field || !(is_rating && figure.unit == Unit::Watt || is_spurious)
    });
}
