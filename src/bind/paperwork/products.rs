//! Another product's name, left in a report that was made from that product's.

use std::ops::Range;

use super::names::spelling;
use super::passages::{Passage, Subject};
use crate::lex::paperwork::{self as words, Label};
use crate::lex::sentences::sentences;
use crate::model::Stated;
use crate::model::paperwork::Name;

/// The subject of a conclusion is no longer than this. In a longer one, a code may be anything.
const SUBJECT_BYTES: usize = 120;

/// Each other product, with the report's own.
pub fn others(passages: &[Passage], models: &[Stated<Name>]) -> Vec<(Stated<()>, Stated<()>)> {
    let own = || passages.iter().filter(|passage| passage.subject == Subject::Product);
    let forms = own().flat_map(|passage| {
        let is_own = |(label, bytes): &&(Label, Range<usize>)| {
            *label == Label::Product && words::LINE_START.is_match(passage.lead(bytes.start))
        };
        passage.labels.iter().filter(is_own).map(move |(_, label)| (passage, passage.value(label).0))
    });
    let forms: Vec<_> = forms.collect();
    let conclusions = own().flat_map(|passage| {
        let subject = move |bytes: Range<usize>| {
            let sentence = &passage.lower[bytes.clone()];
            let verb = words::CONCLUSION.find(sentence).map(|verb| 0..verb.start());
            let loose = || {
                words::LOOSE_CONCLUSION
                    .find(sentence)
                    .map(|words| words.end()..sentence.floor_char_boundary(words.end() + SUBJECT_BYTES))
            };
            let subject = verb.or_else(loose).filter(|subject| subject.len() <= SUBJECT_BYTES)?;
            Some((passage, bytes.start + subject.start..bytes.start + subject.end))
        };
        sentences(passage.text.as_str()).into_iter().filter_map(subject)
    });
    let names_other = |(passage, bytes): &(&Passage, Range<usize>)| {
        let subject = &passage.lower[bytes.clone()];
        let names_model = |model: &Stated<Name>| spelling(subject).contains(&spelling(&model.printed));
        !models.iter().any(names_model)
            && !words::OTHER_PRODUCT.is_match(subject)
            && !subject.contains(['\t', ':'])
    };
    let claims: Vec<_> = conclusions.chain(forms.iter().skip(1).cloned()).filter(names_other).collect();
    // A name is foreign if the report has it nowhere but in these claims.
    let is_foreign = |count: &dyn Fn(&str) -> usize| {
        let claimed: usize = claims.iter().map(|(passage, bytes)| count(&passage.lower[bytes.clone()])).sum();
        passages.iter().map(|passage| count(&passage.lower)).sum::<usize>() <= claimed
    };
    let product = forms
        .first()
        .filter(|(passage, bytes)| words::products(&passage.lower[bytes.clone()]).next().is_some());
    let other = |(passage, bytes): &(&Passage, Range<usize>)| {
        let (text, lower) = (&passage.text.as_str()[bytes.clone()], &passage.lower[bytes.clone()]);
        let stated =
            |part: Range<usize>| passage.stated((), bytes.start + part.start..bytes.start + part.end);
        let is_named = |code: &Range<usize>| {
            let before = &lower[..code.start];
            let follows_noun = words::products(before)
                .any(|(_, noun)| before[noun.end..].trim_matches([' ', '(']).is_empty());
            let is_last = lower[code.end..].trim_matches([' ', ')', ',', '\n']).is_empty();
            (follows_noun || is_last || words::BEFORE_PRODUCT.is_match(before))
                && !words::NO_MODEL.is_match(before)
                && words::may_name_product(&text[code.clone()])
                && is_foreign(&|all| all.matches(&lower[code.clone()]).count())
        };
        let by_code = models
            .first()
            .and_then(|model| Some((stated(words::codes(text).find(is_named)?), model.with(()))));
        by_code.or_else(|| {
            let (form, value) = product?;
            let is_other = |(kind, _): &(u8, Range<usize>)| {
                is_foreign(&|all| words::products(all).filter(|(other, _)| other == kind).count())
            };
            Some((stated(words::products(lower).last().filter(is_other)?.1), form.stated((), value.clone())))
        })
    };
    claims.iter().filter_map(other).collect()
}
