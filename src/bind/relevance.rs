//! Which parts of a document are about exposure. Its length has no say in that.

use std::collections::HashSet;

use crate::document::{Document, Position};
use crate::lex::pattern::{lowered, patterns};
use crate::lex::words::squash;

patterns! {
    /// In lower case without white space.
    EXPOSURE = concat!(
        r"exposure|mw/cm|w/m(?:\^?2|$)|sar(?:test|exclu|exempt|evalu|-based)|1-gsar|exclusion(?:threshold|level)|testexclusion|exemptionlimit|",
        r"447498|680106|rss-?102|62311|62479|50663|50665|2772\.2|1\.1310|1\.1307|2\.109[13]|icnirp|mpe(?:limit|calc|dist)|",
        r"\(mpe\)|rfpowerdensity|generalpopulation|safedistance|radiationhazard",
    );
    ACRONYM = r"\b(?:MPE|SAR|EMF)\b";
    /// The numbered chapters of a radio test report.
    TEST_CHAPTER = r"^[#\s]*\d[\d.]*\s[^\t|]{0,40}?(spurious|band~edge|bandwidth|spectral density|(?:radiated|conducted|unwanted) emission|dwell time|frequency stability)[^\t|]{0,40}$";
    MANUAL_TITLE = r"^.{0,50}(?:manual|guide|data~sheet|instructions)\s*$";
}

/// The lines in which a document says what it is, and the longest of them that is a title.
const TITLE_LINES: usize = 15;
const TITLE_BYTES: usize = 90;
/// With chapters on this many radio tests, a document is a test report.
const TEST_CHAPTERS: usize = 3;
/// Where there are no pages, a mention holds for about as many lines as a page has.
const PAGE_LINES: u32 = 80;

pub fn mentions_exposure(line: &str) -> bool {
    ACRONYM.is_match(line) || EXPOSURE.is_match(&squash(line))
}

pub struct Relevance<'a> {
    document: &'a Document,
    /// The lines that mention exposure, in order.
    mentions: Vec<u32>,
    pub has_exposure_title: bool,
    /// It is a test report or a manual, of which exposure is one part at most.
    pub has_other_subject: bool,
}

impl<'a> Relevance<'a> {
    pub fn of(document: &'a Document) -> Self {
        let lines = || document.lines.iter().map(|line| line.text.trim());
        let mentions =
            (0..).zip(lines()).filter(|(_, line)| mentions_exposure(line)).map(|(index, _)| index).collect();
        let titles = || lines().take(TITLE_LINES).filter(|line| line.len() < TITLE_BYTES);
        let has_exposure_title = titles().any(mentions_exposure);
        let chapter = |line: &str| Some(TEST_CHAPTER.captures(&lowered(line))?[1].to_owned());
        let is_test_report = || lines().filter_map(chapter).collect::<HashSet<_>>().len() >= TEST_CHAPTERS;
        let is_manual = || titles().any(|line| MANUAL_TITLE.is_match(&lowered(line)));
        Self {
            document,
            mentions,
            has_exposure_title,
            has_other_subject: is_test_report() || (!has_exposure_title && is_manual()),
        }
    }

    pub fn is_mentioned(&self) -> bool {
        !self.mentions.is_empty()
    }

    /// In a document on another subject, exposure reaches from a mention to the end of its page.
    pub fn covers(&self, position: Position) -> bool {
        if !self.has_other_subject {
            return self.is_mentioned();
        }
        let next = self.mentions.partition_point(|line| *line <= position.line);
        let previous = next.checked_sub(1).map(|index| self.mentions[index]);
        let page = |line: u32| self.document.lines.get(line as usize).and_then(|line| line.page);
        match page(position.line) {
            Some(own) => previous.and_then(page) == Some(own),
            None => previous.is_some_and(|line| position.line - line <= PAGE_LINES),
        }
    }
}
