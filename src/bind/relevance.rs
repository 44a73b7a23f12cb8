//! Which parts of a long document are about exposure.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

use crate::document::{Document, Position};
use crate::lex::words::squash;

/// In lower case without white space.
#[rustfmt::skip]
const EXPOSURE_TERMS: &[&str] = &[
    "exposure", "mw/cm", "w/m2", "w/m^2",  "sartest", "sarexclu", "sarexempt", "sarevalu", "sar-based", "1-gsar",
    "exclusionthreshold", "exemptionlimit", "exclusionlevel", "447498", "680106", "rss-102", "rss102", "62311", "62479",
    "50663", "50665", "2772.2", "1.1310", "1.1307", "2.1091", "2.1093", "icnirp", "mpelimit", "mpecalc", "mpedist", "(mpe)",
    "rfpowerdensity", "generalpopulation", "safedistance", "radiationhazard",
];

/// Pages that declare what an exposure section builds on, or show a measured-SAR report for what it is.
const BACKGROUND_TERMS: &[&str] = &["antennagain", "tune-up", "tuneup", "zoomscan"];

/// Beyond this, a document is taken to be about other things too.
const SHORT_PAGES: usize = 16;
const SHORT_LINES: usize = 900;
const TITLE_LINES: u32 = 15;
/// How far a mention reaches where there are no pages.
const REACH_LINES: u32 = 80;

static MATCHER: LazyLock<Option<AhoCorasick>> = LazyLock::new(|| {
    let mut builder = AhoCorasick::builder();
    builder
        .kind(Some(AhoCorasickKind::NoncontiguousNFA))
        .build(EXPOSURE_TERMS.iter().chain(BACKGROUND_TERMS))
        .ok()
});

/// Whether a page with this squashed text has to be laid out.
pub fn is_worth_reading(squashed: &str) -> bool {
    MATCHER.as_ref().is_none_or(|matcher| matcher.is_match(squashed))
}

pub fn mentions_exposure(line: &str) -> bool {
    let is_exposure_term = |found: aho_corasick::Match| found.pattern().as_usize() < EXPOSURE_TERMS.len();
    MATCHER.as_ref().is_none_or(|matcher| matcher.find_iter(&squash(line)).any(is_exposure_term))
        || line.split(|c: char| !c.is_ascii_alphabetic()).any(|word| matches!(word, "MPE" | "SAR" | "EMF"))
}

pub struct Relevance<'a> {
    document: &'a Document,
    /// The lines that mention exposure, in order.
    mentions: Vec<u32>,
}

impl<'a> Relevance<'a> {
    pub fn of(document: &'a Document) -> Self {
        let mentions = (0..)
            .zip(&document.lines)
            .filter(|(_, line)| mentions_exposure(&line.text))
            .map(|(index, _)| index);
        Self { document, mentions: mentions.collect() }
    }

    pub fn is_mentioned(&self) -> bool {
        !self.mentions.is_empty()
    }

    pub fn is_in_title(&self) -> bool {
        self.mentions.first().is_some_and(|line| {
            *line < TITLE_LINES && self.document.lines[*line as usize].text.trim().len() < 90
        })
    }

    pub fn is_short(&self) -> bool {
        let Document { pages, lines, .. } = self.document;
        (1..=SHORT_PAGES).contains(&pages.len()) || (pages.is_empty() && lines.len() <= SHORT_LINES)
    }

    pub fn covers(&self, position: Position) -> bool {
        let lines = &self.document.lines;
        if self.is_short() {
            return self.is_mentioned();
        }
        let next = self.mentions.partition_point(|line| *line <= position.line);
        let previous = next.checked_sub(1).map(|index| self.mentions[index]);
        let page = |line: u32| lines.get(line as usize).and_then(|line| line.page);
        match page(position.line) {
            Some(own) => previous.and_then(page) == Some(own),
            None => previous.is_some_and(|line| position.line - line <= REACH_LINES),
        }
    }
}
