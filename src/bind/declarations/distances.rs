//! The separation that users are given.

use std::ops::Range;

use super::source::Source;
use crate::document::Text;
use crate::lex::amounts;
use crate::lex::words::{self, Words};
use crate::model::Doubt;
use crate::model::profile::RadioProfile;
use crate::model::{Declared, Figure};
use crate::model::{FactId, Role, Tie, Topic};
use crate::quantity::{Bound, Dimension, Unit};

/// How far a sentence is followed on each side of its figure, where it has no full stop.
const REACH: usize = 170;
/// How near a word must be to say what the figure is a distance from.
const NEAR: usize = 50;

/// In an exposure report: the distances of its conclusions, its forms and its instructions.
pub fn concluded(source: &Source) -> Vec<Declared> {
    let report = source.report;
    let sentences: Vec<_> = report.statements.about(Topic::Separation).collect();
    let is_given = |id: &FactId| {
        let (fact, at) = (report.fact(*id), report.fact(*id).span.start);
        let sentence = sentences.partition_point(|sentence| sentence.span.start <= at).checked_sub(1);
        sentence.is_some_and(|index| at <= sentences[index].end)
            && fact.bound != Some(Bound::AtMost)
            && fact.tie != Tie::Operand
            && !report.is_in_row(*id)
    };
    let declared =
        |id: FactId| Some(Declared::new(source.figure(id)?, RadioProfile::of(report.fact(id).radio)));
    report.with_role(Role::Distance).filter(is_given).filter_map(declared).collect()
}

/// In a manual or a grant, whose sentences are mostly about other things.
pub fn told(source: &Source) -> Vec<Declared> {
    // A narrow column breaks one sentence into several paragraphs.
    let mut text = Text::default();
    source.document.texts().for_each(|part| text.join("\n", part));
    let all = text.as_str();
    let mut found: Vec<(Range<usize>, Declared)> = Vec::new();
    for amount in amounts::amounts(all, source.mark) {
        let Some(unit) = amount.amount.unit.filter(|unit| unit.dimension() == Dimension::Length) else {
            continue;
        };
        let sentence = sentence_around(all, &amount.bytes);
        let words = Words::of(&all[sentence.clone()]);
        let nearby = all.floor_char_boundary(amount.bytes.start.saturating_sub(NEAR)).max(sentence.start)
            ..all.ceil_char_boundary(amount.bytes.end + NEAR).min(sentence.end);
        let is_separation = words.has(words::SEPARATION)
            && (words.has(words::BODY) || words.has(&["exposure"]))
            && !words.has(words::MEDICAL)
            && !Words::of(&all[nearby]).has(words::NOT_SEPARATION);
        let Some(figure) = Figure::of_amount(&text, &amount, unit, source.document).filter(|_| is_separation)
        else {
            continue;
        };
        let before = all.floor_char_boundary(sentence.start.saturating_sub(REACH));
        let is_about_radio = Words::of(&all[before..sentence.end]).has(words::RADIATOR);
        if !is_about_radio && figure.base != crate::standards::MOBILE_DISTANCE || figure.base > 2000.0 {
            continue;
        }
        let claim = Declared::new(figure, RadioProfile::default())
            .doubted_if(!is_about_radio, Doubt::OtherSubject)
            .doubted_if(
                words.has(&["extremit", "hand", "wrist", "limb"]) && !words.has(&["body"]),
                Doubt::ForLimbs,
            );
        // `8 inches (20 cm)` is one distance, and the metric figure is the exact one.
        let is_imperial = |claim: &Declared| matches!(claim.figure.unit, Unit::Inch | Unit::Foot);
        match found.last_mut().filter(|(last, _)| amount.bytes.start <= last.end + 12) {
            Some((_, last)) if is_imperial(last) && !is_imperial(&claim) => *last = claim,
            Some((_, last)) if is_imperial(&claim) && !is_imperial(last) => {}
            _ => found.push((amount.bytes, claim)),
        }
    }
    found.into_iter().map(|(_, claim)| claim).collect()
}

fn sentence_around(text: &str, figure: &Range<usize>) -> Range<usize> {
    let (from, to) = (
        text.floor_char_boundary(figure.start.saturating_sub(REACH)),
        text.ceil_char_boundary(figure.end + REACH),
    );
    let stops = |range: Range<usize>| {
        let start = range.start;
        text[range]
            .match_indices(['.', '。', '!', '•'])
            .map(move |(at, stop)| start + at + stop.len())
            .filter(|end| {
                let next = &text[*end..];
                !text[..*end].ends_with('.')
                    || next.starts_with(char::is_whitespace)
                        && !next.trim_start().starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit())
            })
    };
    stops(from..figure.start).next_back().unwrap_or(from)..stops(figure.end..to).next().unwrap_or(to)
}
