//! What a report says in words: the rules that it cites and what it claims about the device.

use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

use super::vocabulary::{Cues, Vocabulary};
use super::words::squash;
use crate::document::{Position, Span, Text};
use crate::standards::Standard::{self, *};
use crate::standards::{Authority, Route, clauses};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Topic {
    Cites(Standard),
    /// An authority, without an edition.
    Names(Authority),
    /// One of the routes of 47 CFR 1.1307(b)(3), by its paragraph or its name.
    Takes(Route),
    /// KDB 447498 D04 by name.
    D04,
    /// A section of 47 CFR that does not exist, and the one that was meant.
    NoSuchSection(&'static str),
    MobileClaim,
    PortableClaim,
    Simultaneous,
    Reflection,
    Consumer,
    Professional,
    /// The report says that it applies the occupational tier.
    OccupationalUse,
    /// Something that may scale a result without a number of its own: a duty cycle or several antennas.
    UnstatedFactor,
    SarMeasurement,
    /// The report concludes that a limit is not met.
    Exceeded,
    FccId,
    IcNumber,
}

use Topic::*;

/// In lower case. A space stands for any white space or hyphen, or none.
#[rustfmt::skip]
const PHRASES: &[(Topic, &[&str])] = &[
    (Cites(FccMpe), &["1.1310", "2.1091", "oet bulletin", "oet 65"]),
    (Cites(Kdb447498), &["447498 d01", "guidance v05", "guidance v06", "sar test exclusion threshold", "10 g extremity"]),
    (Cites(FccExemption), &["1.1307(b)(3)", "sar based exemption", "mpe based exemption", "erp 20 cm", "erp20", "19 126"]),
    (Takes(Route::SarBased), &["(3)(i)(b)", "sar based", "pth"]),
    (Takes(Route::MpeBased), &["(3)(i)(c)", "mpe based", "threshold erp", "erp threshold", "erpth"]),
    (D04, &["d04"]),
    (Cites(FccSuperseded), &["60/f", "2.1091(c)", "categorically excluded", "categorical exclusion"]),
    (Cites(Kdb680106), &["680106"]),
    (Cites(Rss102Issue4), &["102 issue 4", "102, issue 4", "102 (issue 4", "102: issue 4", "issue 4 of rss 102"]),
    (Cites(Rss102Issue5), &["102 issue 5", "102, issue 5", "102 (issue 5", "102: issue 5", "issue 5 of rss 102", "102:2015"]),
    (Cites(Rss102Issue6), &["102 issue 6", "102, issue 6", "102 (issue 6", "102: issue 6", "issue 6 of rss 102", "102:2023"]),
    (Cites(En62479), &["62479", "50663", "50371"]),
    (Cites(En62311), &["62311", "50665", "1999/519", "50385", "62232", "50364"]),
    (Cites(Icnirp1998), &["icnirp 1998", "icnirp (1998", "icnirp guidelines 1998"]),
    (Cites(Icnirp2020), &["icnirp 2020", "icnirp (2020", "icnirp guidelines 2020"]),
    (Cites(AsNzs2772), &["2772", "arpansa"]),
    (Names(Authority::Fcc), &["fcc", "447498", "1.1307", "2.1093", "47 cfr"]),
    (Names(Authority::Ised), &["rss 102", "ised", "safety code 6", "industry canada", "canada:"]),
    (Names(Authority::Europe), &["icnirp"]),
    (MobileClaim, &["is a mobile", "as a mobile", "as mobile", "category: mobile", "type: mobile", "classification: mobile", "category mobile", "type mobile", "☒ mobile"]),
    (PortableClaim, &["is a portable", "as a portable", "as portable", "category: portable", "type: portable", "classification: portable", "category portable", "type portable", "☒ portable"]),
    (Simultaneous, &["simultan", "co locat", "collocat", "at the same time", "concurrent", "transmit together", "at a time", "at same time", "time division", "work together", "operate together"]),
    (Reflection, &["ground reflection", "reflection factor", "reflection coefficient", "reflections from", "100% reflection", "total reflection", "2.56"]),
    (Consumer, &["consumer", "household", "smart home", "toy", "headphone", "headset", "earbud", "speaker", "keyboard", "mouse", "residential", "home use"]),
    (Professional, &["professional", "trained", "training", "occupational use", "restricted area", "base station"]),
    (OccupationalUse, &["controlled environment", "for occupational", "occupational only", "☒ occupational", "category: occupational"]),
    (UnstatedFactor, &["duty", "mimo", "beamform", "time slot", "cable loss", "directional gain"]),
    (SarMeasurement, &["phantom", "zoom scan", "area scan", "tissue simul", "simulating liquid", "power drift", "system check", "dasy"]),
    (Exceeded, &["exceeds the", "does not comply", "not compliant", "does not meet", "not exempt", "not excluded", "test is required", "testing is required", "evaluation is required"]),
    (FccId, &["fcc id", "fcc identifier"]),
    (IcNumber, &["ic:", "ic id", "ic number", "ic no", "certification number", "ised id"]),
];

#[derive(Debug, Clone)]
pub struct Mention {
    pub topic: Topic,
    /// The words, or for an identifier the identifier.
    pub printed: String,
    pub span: Span,
    /// It stands in a line short enough to be a heading.
    pub in_heading: bool,
}

/// A formula in words under a table, such as `Result = Power / Distance`.
#[derive(Debug, Clone)]
pub struct StatedFormula {
    pub subject: String,
    /// The words of its right side.
    pub cues: Cues,
    pub span: Span,
}

impl StatedFormula {
    pub fn defines(&self, heading: &str) -> bool {
        squash(&self.subject) == squash(heading)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Statements {
    /// In reading order.
    pub mentions: Vec<Mention>,
    pub formulas: Vec<StatedFormula>,
    pub mentions_exposure: bool,
    /// Exposure is named in its first lines.
    pub has_exposure_title: bool,
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b'-'
}

static MATCHER: LazyLock<(Option<AhoCorasick>, Vec<Topic>)> = LazyLock::new(|| {
    let phrases = PHRASES
        .iter()
        .flat_map(|(topic, phrases)| phrases.iter().map(|phrase| (phrase.replace(' ', ""), *topic)));
    let (patterns, topics): (Vec<_>, Vec<_>) = phrases.unzip();
    (
        AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::NoncontiguousNFA))
            .prefilter(false)
            .build(patterns)
            .ok(),
        topics,
    )
});

pub(super) fn warm_up() {
    LazyLock::force(&MATCHER);
}

impl Statements {
    pub fn about(&self, topic: Topic) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.topic == topic)
    }

    /// Whether the report describes a SAR measurement, which has nothing to recompute.
    pub fn is_sar_measurement(&self) -> bool {
        let mut words: Vec<_> =
            self.about(SarMeasurement).map(|mention| mention.printed.to_lowercase()).collect();
        words.sort();
        words.dedup();
        words.len() >= 3
    }

    pub fn read(&mut self, text: &Text, in_scope: &dyn Fn(Position) -> bool) {
        let source = text.as_str();
        let (origins, squashed): (Vec<_>, Vec<_>) = source
            .bytes()
            .enumerate()
            .filter(|(_, byte)| !is_separator(*byte))
            .map(|(at, byte)| (at, byte.to_ascii_lowercase()))
            .unzip();
        let (matcher, topics) = &*MATCHER;
        for found in matcher.iter().flat_map(|matcher| matcher.find_overlapping_iter(&squashed)) {
            let (topic, bytes) =
                (topics[found.pattern()], origins[found.start()]..origins[found.end() - 1] + 1);
            let Some(bytes) = accept(topic, source, bytes) else { continue };
            if matches!(topic, FccId | IcNumber | SarMeasurement | Consumer)
                || in_scope(text.span(bytes.clone()).start)
            {
                self.note(topic, text, bytes);
            }
        }
        self.read_sections(text);
    }

    fn note(&mut self, topic: Topic, text: &Text, bytes: Range<usize>) {
        let source = text.as_str();
        let reach =
            |part: &mut dyn Iterator<Item = u8>| part.take(80).take_while(|byte| *byte != b'\n').count();
        let line_length =
            reach(&mut source[..bytes.start].bytes().rev()) + reach(&mut source[bytes.start..].bytes());
        let printed = source[bytes.clone()].to_owned();
        self.mentions.push(Mention { topic, printed, span: text.span(bytes), in_heading: line_length < 60 });
    }

    fn read_sections(&mut self, text: &Text) {
        let source = text.as_str();
        for number in
            source.split(|c: char| !c.is_ascii_digit() && c != '.').map(|run| run.trim_end_matches('.'))
        {
            let Some((Ok(part), Ok(section))) = number.split_once('.').map(|(a, b)| (a.parse(), b.parse()))
            else {
                continue;
            };
            let Some(intended) = clauses::intended_section(part, section).filter(|_| !number.contains(".0"))
            else {
                continue;
            };
            let start = nom::Offset::offset(source, number);
            let lead = last_words(&source[..start], 24).to_lowercase();
            let lead = lead.trim_end();
            if ["§", "cfr", "part", "section", "fcc", "rule"].iter().any(|word| lead.ends_with(word)) {
                self.note(NoSuchSection(intended), text, start..start + number.len());
            }
        }
    }

    pub fn read_formulas(&mut self, text: &Text, vocabulary: &Vocabulary) {
        for line in text.as_str().lines().filter(|line| line.len() < 200) {
            if let Some((subject, body)) = line
                .split_once('=')
                .filter(|(_, body)| !body.contains('=') && body.contains(['+', '/', '*', '×']))
            {
                let start = nom::Offset::offset(text.as_str(), subject);
                let span = text.span(start..start + subject.trim_end().len());
                self.formulas.push(StatedFormula {
                    subject: subject.trim().to_owned(),
                    cues: vocabulary.cues(body),
                    span,
                });
            }
        }
    }
}

/// The end of a text, at most so many characters of it.
fn last_words(text: &str, characters: usize) -> &str {
    &text[text.char_indices().rev().take(characters).last().map_or(0, |(at, _)| at)..]
}

/// The bytes to record for a matched phrase, unless its surroundings give it another meaning.
fn accept(topic: Topic, source: &str, bytes: Range<usize>) -> Option<Range<usize>> {
    let (before, phrase, after) =
        (source.get(..bytes.start)?, source.get(bytes.clone())?, source.get(bytes.end..)?);
    let is_number = phrase.starts_with(|c: char| c.is_ascii_digit());
    let continues_word = if is_number {
        before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
            || (after.starts_with(|c: char| c.is_ascii_digit())
                && phrase.ends_with(|c: char| c.is_ascii_digit()))
    } else {
        before.ends_with(|c: char| c.is_ascii_alphabetic())
            || (phrase.len() <= 5 && after.starts_with(|c: char| c.is_ascii_lowercase()))
    };
    let clause = last_words(before, 90).rsplit(['.', ';']).next().unwrap_or("").to_lowercase();
    let has_word =
        |words: &[&str]| clause.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
    let ahead = after.chars().take(60).collect::<String>().to_lowercase();
    match topic {
        _ if continues_word => None,
        D04 => Some(bytes).filter(|_| last_words(before, 16).contains("447498") || has_word(&["kdb"])),
        OccupationalUse => Some(bytes).filter(|_| !has_word(&["limit", "limits", "table"])),
        Names(Authority::Fcc) => Some(bytes).filter(|_| !ahead.trim_start().starts_with("id")),
        MobileClaim | PortableClaim => {
            let names_both =
                ahead.lines().next().is_some_and(|line| line.contains("mobile") || line.contains("portable"));
            Some(bytes).filter(|_| !names_both && !has_word(&["not", "nor", "defined", "if", "whether"]))
        }
        Exceeded => Some(bytes).filter(|_| {
            !has_word(&["no", "not", "if", "when", "unless", "whether", "never"])
                && !ahead.trim_start().starts_with("if")
        }),
        FccId | IcNumber => identifier(topic, after).map(|id| bytes.end + id.start..bytes.end + id.end),
        _ => Some(bytes),
    }
}

fn identifier(topic: Topic, after: &str) -> Option<Range<usize>> {
    let rest = after.trim_start_matches([' ', '\t', '\n', ':', '.', '#']);
    let id = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next()?.trim_end_matches('-');
    let is_identifier = (5..=24).contains(&id.len())
        && !id.contains(|c: char| c.is_ascii_lowercase())
        && (topic == FccId || (id.starts_with(|c: char| c.is_ascii_digit()) && id.contains('-')));
    let start = after.len() - rest.len();
    is_identifier.then_some(start..start + id.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn topics(source: &str) -> Vec<Topic> {
        let mut statements = Statements::default();
        statements.read(&Text::from_source(0, 0, source), &|_| true);
        statements.mentions.iter().map(|mention| mention.topic).collect()
    }

    #[test]
    fn editions_are_read_from_citations() {
        assert!(topics("per RSS-102, Issue 6").contains(&Cites(Rss102Issue6)));
        assert!(topics("KDB447498 D04 v01").contains(&D04));
        assert_eq!(topics("revised report 162311, density 0.62479"), []);
    }

    #[test]
    fn a_denial_is_no_claim() {
        assert_eq!(topics("It is a portable device."), [PortableClaim]);
        assert_eq!(topics("It is not used as a portable device. No SAR test is required."), []);
    }

    #[test]
    fn a_section_number_needs_a_citation_around_it() {
        assert!(topics("47 CFR 2.1310").contains(&NoSuchSection("1.1310")));
        assert_eq!(topics("a gain of 2.1310"), []);
    }
}
