//! An exhibit as the readers of claims see it: its facts, its form fields and its sections.

use std::collections::{BTreeMap, HashSet};

use super::lists::{self, Entry, Quantity};
use crate::arithmetic::Scope;
use crate::audit::ExhibitKind::{self, *};
use crate::document::{Document, Span};
use crate::lex::Lexer;
use crate::lex::words::{self, Words};
use crate::model::profile::{RadioProfile, is_channel, share_allocation};
use crate::model::{Cue, Declared, Device, Fact, FactId, Figure, Measure, Radio, Report, Role, Tie};
use crate::quantity::{Interval, Unit, significant};
use crate::standards::bands::Technology;
use crate::standards::channels;

/// Longer lines are sentences, not titles.
const TITLE_BYTES: usize = 110;
/// A longer line with the wording of a rule is its text, not a title such as `Output power limit`.
const RULE_TITLE_BYTES: usize = 70;
/// A title heads about a page of lines, and a label stands within a line's length of its figure.
const TITLE_REACH: usize = 80;
const LABEL_REACH: usize = 200;
/// A range whose top is more than so many times its bottom is a sweep, not a band.
const WIDEST_NAMED_BAND: f64 = 1.2;
/// A technology that is named this many times as often as any other is the document's subject.
const DOMINANCE: usize = 4;

/// What the last title or table heading was about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Unknown,
    General,
    Power,
    Field,
    Other,
}

pub struct Source<'a> {
    pub document: &'a Document,
    pub kind: ExhibitKind,
    pub report: &'a Report,
    scope: Scope<'a>,
    /// The lines of the results that transmitters were bound from.
    calculated: HashSet<(Option<u32>, u32)>,
    pub technologies: Vec<Technology>,
    pub lexer: Lexer<'a>,
    entries: Vec<Entry>,
    /// Per line: its section, and the line that opened that.
    sections: Vec<(Section, usize)>,
    technology: Option<Technology>,
    /// The band of a document that names only one, however loosely.
    named_band: Option<Interval>,
}

impl<'a> Source<'a> {
    pub fn new(document: &'a Document, lexer: Lexer<'a>, scope: Scope<'a>, device: &Device) -> Self {
        let (report, kind, calculates) = (scope.report, device.exhibit.kind, device.exhibit.has_calculation);
        let radios: Vec<_> = document.lines.iter().map(|line| Radio::read(&line.text)).collect();
        let mut counts: BTreeMap<Technology, usize> = BTreeMap::new();
        radios
            .iter()
            .flat_map(|radio| radio.technologies())
            .for_each(|own| *counts.entry(own).or_default() += 1);
        let results = device.transmitters.iter().filter(|_| calculates).map(|own| &own.result.location);
        // A figure that turned out to be a limit or a result, or to be wrong, declares nothing.
        let is_derived =
            |fact: &&Fact| calculates && matches!(fact.role, Role::Limit | Role::MaxGain | Role::ArrayGain);
        let wrong = scope.checks().filter(|(_, check)| !check.is_verified() && check.doubts.is_empty());
        let derived = report.facts.iter().filter(is_derived).chain(wrong.map(|(id, _)| report.fact(id)));
        let derived: HashSet<_> = derived.map(|fact| fact.span.start).collect();
        let mut entries = lists::read(document, lexer);
        entries.retain(|entry| !derived.contains(&entry.span.start) && !report.is_ignored(entry.span.start));
        Self {
            document,
            kind,
            report,
            scope,
            calculated: results.map(|place| (place.page, place.line)).collect(),
            technologies: counts.keys().copied().collect(),
            lexer,
            entries,
            sections: sections(document, kind),
            technology: dominant_technology(&counts),
            named_band: only_band(document, &radios, lexer),
        }
    }

    pub fn entries(&self, quantity: Quantity) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.quantity == quantity)
    }

    /// The facts that are neither a form's entry nor part of an exposure calculation in the same file.
    pub fn facts(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = (FactId, &Fact)> {
        let taken: HashSet<_> = self.entries.iter().map(|entry| entry.span.start).collect();
        self.report.facts.iter().enumerate().filter(move |(id, fact)| {
            wanted(fact.role)
                && fact.tie != Tie::Operand
// An EIRP that is labelled as a power declares no conducted one.
&& !(fact.role == Role::Power && self.scope.includes(*id).gain)
                && !taken.contains(&fact.span.start)
                && !self.is_calculated(*id)
                && self.scope.check(*id).is_none_or(|check| check.is_verified())
        })
    }

    /// Whether a fact stands in the row of a result that a transmitter was bound from.
    pub fn is_calculated(&self, id: FactId) -> bool {
        let is_result = |(_, fact): (FactId, &Fact)| {
            let line = self.document.line(fact.span.start);
            line.is_some_and(|line| self.calculated.contains(&(line.page, line.number)))
        };
        self.report.is_in_row(id) && self.report.neighbours(id).any(is_result)
    }

    /// A target power is taken with its tolerance.
    pub fn figure(&self, id: FactId) -> Option<Figure> {
        let fact = self.report.fact(id);
        // The tolerance may have a column or a clause of its own.
        let is_target = fact.role.is_power() && fact.has(Cue::Target) && self.report.is_in_row(id)
            || self.has_tolerance_after(id);
        let beside = self
            .report
            .neighbours(id)
            .find(|(other, next)| is_target && *other == id + 1 && next.role == Role::Tolerance);
        let maximum = self.report.tolerance_of(id).and_then(|_| self.scope.tune_up_maximum(id));
        let tolerance = maximum
            .map(|maximum| maximum / fact.value())
            .or(beside.map(|(_, own)| own.value()))
            .unwrap_or(1.0);
        Some(Figure::of_fact(fact, self.document)?.with_tolerance(tolerance))
    }

    /// `Units are set to 29 dBm, and may differ by ±1 dB`.
    pub fn has_tolerance_after(&self, id: FactId) -> bool {
        let fact = self.report.fact(id);
        let is_in_sentence = |next: &Fact| {
            let between = self.document.between(fact.span.start, next.span.start);
            between.trim_end().ends_with('±') && !between.contains(". ") && !between.contains("incl")
        };
        fact.role == Role::Power
            && !self.report.is_in_row(id)
            && !fact.cues.any(&[Cue::Maximum, Cue::TuneUp, Cue::Tolerance, Cue::Measured])
            && self.report.facts.get(id + 1).is_some_and(|next| {
                next.role == Role::Tolerance
                    && next.span.start.line == fact.span.start.line
                    && is_in_sentence(next)
            })
    }

    pub fn label(&self, fact: &Fact) -> &str {
        &self.report.series[fact.series].label
    }

    /// The words of a fact's heading and of its row's name.
    pub fn words(&self, id: FactId) -> Words {
        Words::of(&format!("{} {}", self.report.series_of(id).label, self.report.case_of(id).label))
    }

    pub fn line(&self, span: Span) -> &str {
        self.document.line(span.start).map_or("", |line| &line.text)
    }

    /// The part of a line before a place in it.
    pub fn lead(&self, span: Span) -> String {
        let column = span.start.column as usize;
        self.line(span).chars().take(column).skip(column.saturating_sub(LABEL_REACH)).collect()
    }

    pub fn section(&self, span: Span) -> Section {
        self.sections.get(span.start.line as usize).map_or(Section::Unknown, |(section, _)| *section)
    }

    pub fn has_section(&self, wanted: Section) -> bool {
        self.sections.iter().any(|(section, _)| *section == wanted)
    }

    /// The lines from a place back to the first title of its section, the nearest first.
    pub fn titles(&self, span: Span) -> impl Iterator<Item = &str> {
        let line = span.start.line as usize;
        let first = self.sections.get(line).map_or(line, |(_, first)| *first);
        let above = self.document.lines.get(first..line).unwrap_or_default().iter().rev().take(TITLE_REACH);
        let is_row = |text: &str| text.contains(['\t', '|']) || self.lexer.amounts(text).len() > 2;
        above.map(|line| line.text.trim()).filter(move |text| is_title(text) && !is_row(text))
    }

    /// The radio that a row names. Among cellular results, `Band II` or a title above the table is enough.
    fn row_radio(&self, id: FactId) -> Radio {
        let (named, case) = (self.report.named_radio(id).as_named(), self.report.case_of(id));
        let is_open = named.technologies().all(|own| own == Technology::Cellular) && named.band.is_none();
        if !is_open || named.cellular_band.is_some() || !self.technologies.contains(&Technology::Cellular) {
            return named;
        }
        // Wi-Fi numbers its bands too.
        let is_cellular =
            case.heading_radio.is(Technology::Cellular) || !self.technologies.contains(&Technology::WiFi);
        let in_row = Radio::read(&format!("cellular {} {}", case.label, self.report.series_of(id).label));
        let numbered = [in_row, case.heading_radio].into_iter().find(|radio| radio.cellular_band.is_some());
        numbered.filter(|_| is_cellular).map_or(named, |radio| named.within(radio.as_named()))
    }

    /// A frequency, or the one that a cellular channel number stands for.
    pub fn frequency(&self, id: FactId) -> Option<Figure> {
        let (fact, figure, radio) = (self.report.fact(id), self.figure(id)?, self.row_radio(id));
        let is_cellular = radio.is(Technology::Cellular)
            || !radio.names_transmitter()
                && self.technologies.contains(&Technology::Cellular)
                && !is_channel(figure.base);
        if !is_cellular || !fact.number.whole || fact.range_start.is_some() {
            return Some(figure);
        }
        let (band, has_unit) = (RadioProfile::of(radio), self.report.series_of(id).printed_unit.is_some());
        let is_in_band =
            |frequency: &f64| channels::is_uplink(*frequency) && band.may_use(Interval::point(*frequency));
        let uplink = channels::uplink_frequencies(fact.number.value as u32).into_iter().find(is_in_band);
        let Some(uplink) = uplink.filter(|_| !has_unit || !is_in_band(&figure.base)) else {
            // Without a unit and outside the band, it is the number of a downlink channel.
            return (has_unit || is_in_band(&figure.base)).then_some(figure);
        };
        let mut value = Figure::implied(uplink, Unit::Megahertz).value;
        value.shown = format!("{} MHz (channel {})", significant(uplink, 7), fact.printed);
        Some(Figure { value: Measure { unit: Unit::One, ..value }, ..figure })
    }

    /// The frequency in a fact's row. A row may give a frequency and a gain, then another frequency and another gain.
    pub fn channel(&self, id: FactId) -> Option<Figure> {
        let row = self
            .report
            .neighbours(id)
            .filter(|(_, fact)| fact.role == Role::Frequency && self.report.is_in_row(id));
        let (before, after): (Vec<_>, Vec<_>) = row.map(|(other, _)| other).partition(|other| *other < id);
        let mut frequencies = before.into_iter().rev().chain(after).filter_map(|other| self.frequency(other));
        frequencies.find(|figure| !lists::is_channel_width(figure.extent))
    }

    /// The radio of a fact. In prose, the frequencies nearby may be those of any radio.
    pub fn profile(&self, id: FactId) -> RadioProfile {
        let report = self.report;
        let radio = if report.is_in_row(id) { self.row_radio(id) } else { report.fact(id).radio };
        let mut profile = RadioProfile::of(radio).at(self.channel(id).map(|channel| channel.extent));
        let heading = report.case_of(id).heading_radio.technology();
        profile.likely = profile.likely.or(heading.filter(|heading| profile.may_be(*heading)));
        profile
    }

    /// Adds what the document as a whole says of a transmitter.
    pub fn complete(&self, profile: &mut RadioProfile, bands: &[Declared]) {
        let own = self.technology.filter(|technology| {
            profile.technologies.is_empty()
                && profile.may_be(*technology)
                && profile.likely.is_none_or(|likely| likely == *technology)
        });
        // A manual or an antenna sheet names the radios that sell it, not all that there are.
        profile.technologies.extend(own.filter(|_| self.kind == TestReport));
        if profile.bands.is_empty() {
            // An exposure report has several radios, so a band without a name may be another's.
            let is_open = |band: &&Declared| {
                self.kind != ExposureReport
                    || profile.technologies.is_empty()
                    || !band.profile.technologies.is_empty()
            };
            let fitting = bands.iter().filter(|band| band.profile.fits(profile)).filter(is_open);
            *profile = profile.clone().at(fitting.map(|band| band.figure.extent));
        }
        if self.kind == AntennaSpecification {
            // A sweep passes through the channels of every technology.
            profile.likely = None;
            if profile.bands.is_empty() {
                profile.bands.extend(self.named_band.filter(|band| profile.may_use(*band)));
            }
        }
    }
}

fn is_title(line: &str) -> bool {
    (1..=TITLE_BYTES).contains(&line.len()) && !line.contains("....") && !line.starts_with(char::is_lowercase)
}

/// All of an exposure report describes the device.
fn sections(document: &Document, kind: ExhibitKind) -> Vec<(Section, usize)> {
    let mut current = (if kind == ExposureReport { Section::General } else { Section::Unknown }, 0);
    let section = |(index, line): (usize, &crate::document::SourceLine)| {
        let text = line.text.trim().trim_start_matches(['#', '|', ' ']);
        let opened = (kind != ExposureReport && is_title(text)).then(|| opened_by(text, current.0)).flatten();
        current = opened.filter(|opened| *opened != current.0).map_or(current, |opened| (opened, index));
        current
    };
    document.lines.iter().enumerate().map(section).collect()
}

/// The section that a line opens, by the first rule that holds.
fn opened_by(title: &str, current: Section) -> Option<Section> {
    let words = Words::of(title);
    let is_numbered = title.starts_with(|c: char| c.is_ascii_digit()) && !title.contains(['|', ':']);
    let is_plain = is_numbered || !title.contains([':', '=', '\t', '|']);
    let is_sentence =
        title.ends_with('.') && !is_numbered || words.has(words::RULE) && title.len() > RULE_TITLE_BYTES;
    // The rows of a general description name bandwidths and powers too, as do the settings of a power measurement.
    let has_such_rows = current == Section::General
        || current == Section::Power && !words.has(&["density", "psd ", "spurious"]);
    let names_power = words.has(words::POWER_SECTION);
    let rules = [
        (Section::General, is_plain && words.has(words::GENERAL_SECTION)),
        (Section::Field, words.has(&["fundamental"]) && !names_power),
        (Section::Other, words.has(words::OTHER_SECTION)),
        (Section::Power, names_power && (is_plain || words.has(words::OUTPUT_POWER))),
        (Section::Field, words.has(words::FIELD_SECTION)),
    ];
    let opens = !is_sentence && (is_plain || !has_such_rows);
    rules.into_iter().find(|(_, holds)| opens && *holds).map(|(section, _)| section)
}

fn only_band(document: &Document, radios: &[Radio], lexer: Lexer) -> Option<Interval> {
    let printed = document.texts().flat_map(|text| lists::frequencies_in(text.as_str(), lexer));
    let printed = printed.filter(|band| band.low > 0.0 && band.high < WIDEST_NAMED_BAND * band.low);
    let mut bands = radios.iter().filter_map(|radio| radio.band).chain(printed);
    let first = bands.next()?;
    bands.all(|other| share_allocation(first, other)).then_some(first)
}

fn dominant_technology(counts: &BTreeMap<Technology, usize>) -> Option<Technology> {
    let (&first, &most) = counts.iter().max_by_key(|(_, count)| **count)?;
    // The common radios turn up in every list of test equipment.
    let least = match first {
        Technology::Cellular => 2 * DOMINANCE,
        Technology::WiFi | Technology::Bluetooth => 2,
        _ => 1,
    };
    let is_alone = counts.iter().all(|(other, count)| *other == first || count * DOMINANCE <= most);
    (most >= least && is_alone).then_some(first)
}
