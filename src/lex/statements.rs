//! What a report says in words: the rules that it cites and what it claims about the device.

use super::identifiers::{self, Scheme};
use super::pattern::lowered;
use super::vocabulary::{Cues, Vocabulary};
use super::words::squash;
use super::{phrases, sentences};
use crate::document::{Position, Span, Text};
use crate::standards::{Authority, Route, Standard};

/// A line shorter than this may be a heading.
const HEADING_BYTES: usize = 60;
/// A line longer than this is a sentence, not a formula.
const FORMULA_BYTES: usize = 200;

/// Where a device is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BodyPosition {
    Head,
    Trunk,
    Limb,
    Implanted,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Topic {
    Cites(Standard),
    /// An authority's exposure rule, without an edition.
    Addresses(Authority),
    /// An authority alone, as a lab's accreditation names it too.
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
    /// Anyone can come near it.
    PublicAccess,
    Professional,
    /// The report says that it applies the occupational tier.
    OccupationalUse,
    /// Something that may scale a result without a number of its own: a cable or several antennas.
    UnstatedFactor,
    Duty,
    /// The limbs are named anywhere, if only in a quoted rule.
    Limbs,
    /// The device meets a limit.
    Complies,
    /// It needs no further evaluation.
    Exempt,
    /// A limit or a threshold is not met.
    Exceeded,
    /// A further evaluation is needed, or was made.
    NeedsEvaluation,
    /// People are kept away from where a limit is exceeded.
    RestrictedAccess,
    /// The radios that the clause names, if any, can transmit at the same time.
    Together,
    /// They can even if it names none, and then all are meant.
    AllTogether,
    Apart,
    /// The chains of one radio transmit at the same time.
    ChainsTogether,
    Worn(BodyPosition),
    /// A duty cycle rests on what users do, not on what the radio can do.
    DutyFromUsage,
    /// A GSM radio can transmit in so many time slots.
    UplinkSlots(u8),
    /// It does not lower its power when it uses more of them.
    NoBackOff,
    /// A transmitter has so many carriers.
    Carriers(u8),
    /// Users can choose the power.
    PowerIsSelectable,
    SamePowerInAllBands,
    /// The signals of several antennas.
    Correlated,
    Uncorrelated,
    /// So many antennas send correlated signals.
    CorrelatedAntennas(u8),
    /// A distance that a conclusion, a form or an instruction gives to users.
    Separation,
    FccId,
}

#[derive(Debug, Clone)]
pub struct Mention {
    pub topic: Topic,
    /// The words, the clause or the identifier.
    pub printed: String,
    /// On its first line.
    pub span: Span,
    /// Its last character.
    pub end: Position,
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
    /// It is a test report or a manual, of which exposure is one part at most.
    pub has_other_subject: bool,
    /// It reports a SAR measurement, whose figures are bound into a model of their own.
    pub is_sar_measurement: bool,
}

impl Statements {
    pub fn about(&self, topic: Topic) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.topic == topic)
    }

    /// A column's heading asks what a sentence would state, so only `is_prose` text makes claims.
    pub fn read(&mut self, text: &Text, is_prose: bool, in_scope: &dyn Fn(Position) -> bool) {
        let (source, lower) = (text.as_str(), lowered(text.as_str()));
        let ids = identifiers::find(source).into_iter().filter(|id| id.scheme == Scheme::Fcc);
        let claims = if is_prose { sentences::claims(source, &lower) } else { Vec::new() };
        for (topic, bytes) in
            phrases::find(&lower).into_iter().chain(claims).chain(ids.map(|id| (Topic::FccId, id.bytes)))
        {
            let span = text.span(bytes.clone());
            if matches!(topic, Topic::FccId | Topic::Consumer) || in_scope(span.start) {
                let reach = |part: &mut dyn Iterator<Item = u8>| {
                    part.take(HEADING_BYTES).take_while(|byte| *byte != b'\n').count()
                };
                let line = reach(&mut source[..bytes.start].bytes().rev())
                    + reach(&mut source[bytes.start..].bytes());
                let end = text.span(bytes.end.saturating_sub(1)..bytes.end).start;
                self.mentions.push(Mention {
                    topic,
                    printed: source[bytes].to_owned(),
                    span,
                    end,
                    in_heading: line < HEADING_BYTES,
                });
            }
        }
    }

    /// A row of a table that combines these radios.
    pub fn add_together(&mut self, names: String, row: &Text) {
        let span = row.whole_span();
        let mention =
            |topic| Mention { topic, printed: names.clone(), span, end: span.start, in_heading: false };
        self.mentions.extend([Topic::Simultaneous, Topic::Together].map(mention));
    }

    pub fn read_formulas(&mut self, text: &Text, vocabulary: &Vocabulary) {
        for line in text.as_str().lines().filter(|line| line.len() < FORMULA_BYTES) {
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
