//! An exhibit as the readers of claims see it: its facts, its form fields and its sections.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::lists::{self, Entry, Quantity};
use crate::arithmetic::Scope;
use crate::audit::ExhibitKind;
use crate::document::{Document, Span};
use crate::lex::Lexer;
use crate::lex::amounts;
use crate::lex::words::{self, Words};
use crate::model::Declared;
use crate::model::Device;
use crate::model::Figure;
use crate::model::Tie;
use crate::model::profile::{RadioProfile, share_allocation};
use crate::model::{Fact, FactId, Radio, Report, Role};
use crate::quantity::{DecimalMark, Interval};
use crate::standards::bands::Technology;

/// Longer lines are sentences, not titles.
const TITLE_BYTES: usize = 110;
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
    pub mark: DecimalMark,
    entries: Vec<Entry>,
    /// Per line: its section, and the line that opened that.
    sections: Vec<(Section, usize)>,
    technology: Option<Technology>,
    /// The band of a document that names only one, however loosely.
    named_band: Option<Interval>,
}

impl<'a> Source<'a> {
    pub fn new(document: &'a Document, lexer: Lexer, scope: Scope<'a>, device: &Device) -> Self {
        let (report, mark) = (scope.report, lexer.mark);
        let radios: Vec<_> = document.lines.iter().map(|line| Radio::read(&line.text)).collect();
        let technologies: BTreeSet<_> = radios.iter().flat_map(|radio| radio.technologies()).collect();
        let results = device
            .transmitters
            .iter()
            .filter(|_| device.exhibit.has_calculation)
            .map(|own| &own.result.location);
        // A figure that turned out to be a limit or a result declares nothing.
        let is_derived = |fact: &&Fact| matches!(fact.role, Role::Limit | Role::MaxGain | Role::ArrayGain);
        let derived: HashSet<_> = report
            .facts
            .iter()
            .filter(is_derived)
            .filter(|_| device.exhibit.has_calculation)
            .map(|fact| fact.span.start)
            .collect();
        let mut entries = lists::read(document, lexer);
        entries.retain(|entry| !derived.contains(&entry.span.start) && !report.is_ignored(entry.span.start));
        Self {
            document,
            kind: device.exhibit.kind,
            scope,
            calculated: results.map(|place| (place.page, place.line)).collect(),
            technologies: technologies.into_iter().collect(),
            named_band: only_band(document, &radios, mark),
            report,
            mark,
            entries,
            sections: if device.exhibit.kind == ExhibitKind::ExposureReport {
                vec![(Section::General, 0); document.lines.len()]
            } else {
                sections(document)
            },
            technology: dominant_technology(&radios),
        }
    }

    pub fn entries(&self, quantity: Quantity) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.quantity == quantity)
    }

    /// The facts that are neither a form's entry nor part of an exposure calculation in the same file.
    pub fn facts(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = (FactId, &Fact)> {
        let taken: HashSet<_> = self.entries.iter().map(|entry| entry.span.start).collect();
        let is_result = |fact: &Fact| {
            self.document
                .line(fact.span.start)
                .is_some_and(|line| self.calculated.contains(&(line.page, line.number)))
        };
        let is_calculation = move |id: FactId| {
            let is_row_of_result =
                self.report.is_in_row(id) && self.report.neighbours(id).any(|(_, fact)| is_result(fact));
            is_row_of_result
                || self.report.fact(id).tie == Tie::Operand
                || self.scope.check(id).is_some_and(|check| !check.is_verified())
        };
        let facts = self.report.facts.iter().enumerate();
        facts.filter(move |(id, fact)| {
            wanted(fact.role) && !taken.contains(&fact.span.start) && !is_calculation(*id)
        })
    }

    /// A target power is taken with its tolerance.
    pub fn figure(&self, id: FactId) -> Option<Figure> {
        let fact = self.report.fact(id);
        let maximum = self.report.tolerance_of(id).and_then(|_| self.scope.tune_up_maximum(id));
        Some(
            Figure::of_fact(fact, self.document)?
                .with_tolerance(maximum.map_or(1.0, |maximum| maximum / fact.value())),
        )
    }

    pub fn label(&self, fact: &Fact) -> &str {
        &self.report.series[fact.series].label
    }

    pub fn line(&self, span: Span) -> &str {
        self.document.line(span.start).map_or("", |line| &line.text)
    }

    /// The part of a line before a place in it.
    pub fn lead(&self, span: Span) -> String {
        let column = span.start.column as usize;
        self.line(span).chars().take(column).skip(column.saturating_sub(200)).collect()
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
        let above = self.document.lines.get(first..line).unwrap_or_default().iter().rev().take(80);
        let is_row = |text: &str| text.contains(['\t', '|']) || amounts::amounts(text, self.mark).len() > 2;
        above.map(|line| line.text.trim()).filter(move |text| is_title(text) && !is_row(text))
    }

    /// The radio of a fact. In prose, the frequencies nearby may be those of any radio.
    pub fn profile(&self, id: FactId) -> RadioProfile {
        let (report, own) = (&self.report, self.report.facts[id].radio);
        let mut profile = if report.is_in_row(id) {
            // A row may give a frequency and a gain, then another frequency and another gain.
            let frequencies = || report.neighbours(id).filter(|(_, fact)| fact.role == Role::Frequency);
            let nearest = frequencies().rfind(|(other, _)| *other < id).or_else(|| frequencies().next());
            let band = nearest.map(|(_, fact)| fact.extent()).filter(|band| band.is_finite());
            RadioProfile::of(report.named_radio(id).as_named()).at(band)
        } else {
            RadioProfile::of(own)
        };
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
        profile.technologies.extend(own.filter(|_| self.kind == ExhibitKind::TestReport));
        if profile.bands.is_empty() {
            let fitting = bands.iter().filter(|band| band.profile.fits(profile));
            *profile = profile.clone().at(fitting.map(|band| band.figure.extent).take(32));
        }
        if self.kind == ExhibitKind::AntennaSpecification {
            // A sweep passes through the channels of every technology.
            profile.likely = None;
            if profile.bands.is_empty() {
                profile.bands.extend(self.named_band.filter(|band| profile.may_use(*band)));
            }
        }
    }
}

fn is_title(line: &str) -> bool {
    !line.is_empty()
        && line.len() <= TITLE_BYTES
        && !line.contains("....")
        && !line.starts_with(char::is_lowercase)
}

fn sections(document: &Document) -> Vec<(Section, usize)> {
    let (mut current, mut page) = ((Section::Unknown, 0), None);
    let mut sections = Vec::with_capacity(document.lines.len());
    for (index, line) in document.lines.iter().enumerate() {
        // Pages that were passed over may have opened any section.
        if line.page.zip(page).is_some_and(|(own, last)| own > last + 1) {
            current = (Section::Unknown, index);
        }
        page = line.page;
        let text = line.text.trim().trim_start_matches(['#', '|', ' ']);
        if let Some(section) = is_title(text).then(|| opened_by(text, current.0)).flatten()
            && section != current.0
        {
            current = (section, index);
        }
        sections.push(current);
    }
    sections
}

fn opened_by(title: &str, current: Section) -> Option<Section> {
    let words = Words::of(title);
    let is_numbered = title.starts_with(|c: char| c.is_ascii_digit()) && !title.contains(['|', ':']);
    let is_plain = is_numbered || !title.contains([':', '=', '\t', '|']);
    let names_power = words.has(words::POWER_SECTION);
    match () {
        _ if title.ends_with('.') && !is_numbered || words.has(words::RULE) && title.len() > 70 => None,
        _ if is_plain && words.has(words::GENERAL_SECTION) => Some(Section::General),
        // The rows of a general description name bandwidths and powers too.
        _ if current == Section::General && !is_plain => None,
        // So do the settings and the columns of a power measurement.
        _ if current == Section::Power && !is_plain && !words.has(&["density", "psd ", "spurious"]) => None,
        _ if words.has(&["fundamental"]) && !names_power => Some(Section::Field),
        _ if words.has(words::OTHER_SECTION) => Some(Section::Other),
        _ if names_power && (is_plain || words.has(words::OUTPUT_POWER)) => Some(Section::Power),
        _ if words.has(words::FIELD_SECTION) => Some(Section::Field),
        _ => None,
    }
}

fn only_band(document: &Document, radios: &[Radio], mark: DecimalMark) -> Option<Interval> {
    let named = radios.iter().filter_map(|radio| radio.band);
    let printed = document.texts().flat_map(|text| lists::frequencies_in(text.as_str(), mark));
    let mut bands = named.chain(printed.filter(|band| band.low > 0.0 && band.high < 1.2 * band.low));
    let first = bands.next()?;
    bands.all(|other| share_allocation(first, other)).then_some(first)
}

fn dominant_technology(radios: &[Radio]) -> Option<Technology> {
    let mut counts: BTreeMap<Technology, usize> = BTreeMap::new();
    for technology in radios.iter().flat_map(|radio| radio.technologies()) {
        *counts.entry(technology).or_default() += 1;
    }
    let (&first, &most) = counts.iter().max_by_key(|(_, count)| **count)?;
    // The common radios turn up in every list of test equipment.
    let is_enough = most
        >= match first {
            Technology::Cellular => 2 * DOMINANCE,
            Technology::WiFi | Technology::Bluetooth => 2,
            _ => 1,
        };
    let is_alone = counts.iter().all(|(other, count)| *other == first || count * DOMINANCE <= most);
    (is_enough && is_alone).then_some(first)
}
