//! An exhibit as the readers of claims see it: its facts, its form fields and its sections.

use std::collections::{BTreeMap, HashSet};

use super::forms::{self, Entry, Quantity};
use crate::audit::ExhibitKind;
use crate::document::{Document, Span};
use crate::lex::amounts;
use crate::lex::words::{self, Words};
use crate::model::{Fact, FactId, Radio, Report, Role};
use crate::quantity::{DecimalMark, Interval};
use crate::standards::bands::Technology;
use crate::submission::figure::Claim;
use crate::submission::transmitter::{Transmitter, share_allocation};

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
    pub report: Report,
    pub mark: DecimalMark,
    entries: Vec<Entry>,
    /// Per line: its section, and the line that opened that.
    sections: Vec<(Section, usize)>,
    technology: Option<Technology>,
    /// The band of a document that names only one, however loosely.
    named_band: Option<Interval>,
}

impl<'a> Source<'a> {
    pub fn new(document: &'a Document, kind: ExhibitKind, report: Report) -> Self {
        let mark = amounts::decimal_mark(document.texts().flat_map(|text| text.as_str().lines()));
        let radios: Vec<_> = document.lines.iter().map(|line| Radio::read(&line.text)).collect();
        Self {
            document,
            kind,
            named_band: only_band(document, &radios, mark),
            report,
            mark,
            entries: forms::read(document, mark),
            sections: sections(document),
            technology: dominant_technology(&radios),
        }
    }

    pub fn entries(&self, quantity: Quantity) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.quantity == quantity)
    }

    /// The facts that are neither a form's entry nor part of an exposure calculation in the same file.
    pub fn facts(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = (FactId, &Fact)> {
        let taken: HashSet<_> = self.entries.iter().map(|entry| entry.span.start).collect();
        let is_calculation = |id: FactId| {
            self.report.neighbours(id).any(|(_, fact)| matches!(fact.role, Role::Density | Role::Exclusion))
                && self.report.group_of(id).in_scope
        };
        let facts = self.report.facts.iter().enumerate();
        facts.filter(move |(id, fact)| {
            wanted(fact.role) && !taken.contains(&fact.span.start) && !is_calculation(*id)
        })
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
    pub fn transmitter(&self, id: FactId) -> Transmitter {
        let (report, own) = (&self.report, self.report.facts[id].radio);
        let mut transmitter = if report.is_in_row(id) {
            // A row may give a frequency and a gain, then another frequency and another gain.
            let frequencies = || report.neighbours(id).filter(|(_, fact)| fact.role == Role::Frequency);
            let nearest = frequencies().rfind(|(other, _)| *other < id).or_else(|| frequencies().next());
            let band = nearest.map(|(_, fact)| fact.extent()).filter(|band| band.is_finite());
            Transmitter::of(report.named_radio(id).as_named()).at(band)
        } else {
            Transmitter::of(own)
        };
        let heading = report.case_of(id).heading_radio.technology();
        transmitter.likely = transmitter.likely.or(heading.filter(|heading| transmitter.may_be(*heading)));
        transmitter
    }

    /// Adds what the document as a whole says of a transmitter.
    pub fn complete(&self, transmitter: &mut Transmitter, bands: &[Claim]) {
        let own = self.technology.filter(|technology| {
            transmitter.technologies.is_empty()
                && transmitter.may_be(*technology)
                && transmitter.likely.is_none_or(|likely| likely == *technology)
        });
        // A manual or an antenna sheet names the radios that sell it, not all that there are.
        transmitter.technologies.extend(own.filter(|_| self.kind == ExhibitKind::TestReport));
        if transmitter.bands.is_empty() {
            let fitting = bands.iter().filter(|band| band.transmitter.fits(transmitter));
            *transmitter = transmitter.clone().at(fitting.map(|band| band.figure.extent).take(32));
        }
        if self.kind == ExhibitKind::AntennaSpecification {
            // A sweep passes through the channels of every technology.
            transmitter.likely = None;
            if transmitter.bands.is_empty() {
                transmitter.bands.extend(self.named_band.filter(|band| transmitter.may_use(*band)));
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
    let printed = document.texts().flat_map(|text| forms::frequencies_in(text.as_str(), mark));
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
