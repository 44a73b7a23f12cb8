//! The separation that users are given.

use std::ops::Range;

use super::source::Source;
use crate::document::Text;
use crate::lex::sentences::sentences;
use crate::lex::words::{self, Words};
use crate::model::{Declared, Doubt, FactId, Figure, RadioProfile, Role, Tie, Topic};
use crate::quantity::{Bound, Dimension};
use crate::standards::MOBILE_DISTANCE;

/// How far a sentence is followed on each side of its figure, where it has no full stop.
const REACH: usize = 170;
/// How near a word must be to say what the figure is a distance from.
const NEAR: usize = 50;
/// In `8 inches (or 20 cm)`, the most bytes between the two figures of one distance.
const RESTATED: usize = 12;
/// In cm. A longer distance is the radio's range.
const LONGEST: f64 = 2000.0;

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
    let (all, mut found, mut last_end) = (text.as_str(), Vec::<Declared>::new(), 0);
    let around = |bytes: &Range<usize>, reach: usize| {
        all.floor_char_boundary(bytes.start.saturating_sub(reach))..all.ceil_char_boundary(bytes.end + reach)
    };
    for amount in source.lexer.amounts(all) {
        let unit = amount.amount.unit.filter(|unit| unit.dimension() == Dimension::Length);
        let Some(figure) = unit.and_then(|unit| Figure::of_amount(&text, &amount, unit, source.document))
        else {
            continue;
        };
        let (window, near) = (around(&amount.bytes, REACH), around(&amount.bytes, NEAR));
        let parts = sentences(&all[window.clone()].replace('\n', " ")).into_iter();
        let mut parts = parts.map(|part| window.start + part.start..window.start + part.end);
        let Some(sentence) = parts.find(|part| part.contains(&amount.bytes.start)) else { continue };
        let words = Words::of(&all[sentence.clone()]);
        let is_about_radio =
            Words::of(&all[around(&sentence, REACH).start..sentence.end]).has(words::RADIATOR);
        let is_separation = words.has(words::SEPARATION)
            && (words.has(words::BODY) || words.has(&["exposure"]))
            && !words.has(words::MEDICAL)
            && !Words::of(&all[near.start.max(sentence.start)..near.end.min(sentence.end)])
                .has(words::NOT_SEPARATION)
            && (is_about_radio && figure.base <= LONGEST || figure.base == MOBILE_DISTANCE);
        if !is_separation {
            continue;
        }
        let claim = Declared::new(figure, RadioProfile::default())
            .doubted_if(!is_about_radio, Doubt::OtherSubject)
            .doubted_if(words.has(words::LIMBS) && !words.has(&["body"]), Doubt::ForLimbs);
        // Of one distance in two units, the metric figure is the exact one.
        let is_restated = amount.bytes.start <= last_end + RESTATED;
        let twin =
            found.pop_if(|last| is_restated && last.figure.is_imperial() != claim.figure.is_imperial());
        found.push(twin.filter(|twin| !twin.figure.is_imperial()).unwrap_or(claim));
        last_end = amount.bytes.end;
    }
    found
}
