//! The identifiers, models and report numbers that a report gives as its own.

use std::ops::Range;

use super::in_order;
use super::passages::{Passage, Subject};
use crate::lex::dates;
use crate::lex::identifiers::{self, Scheme};
use crate::lex::paperwork::{self as words, Label};
use crate::lex::sentences::sentences;
use crate::model::Stated;
use crate::model::paperwork::Name;

/// A longer value is a sentence.
const NAME_BYTES: usize = 120;

/// Letters and digits in lower case.
pub fn spelling(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn identifiers(passages: &[Passage]) -> Vec<Stated<Scheme>> {
    let (mut own, mut others) = (Vec::new(), Vec::new());
    for passage in passages {
        for id in identifiers::find(passage.text.as_str()) {
            let rest = passage.lower[id.bytes.end..].split(['\t', '\n', ',', ';', '.']).next().unwrap_or("");
            let is_other = id.is_contained
                || passage.subject != Subject::Product
                || words::OTHER_PRODUCT.is_match(passage.lead(id.bytes.start))
                || words::OTHER_PRODUCT.is_match(rest);
            if is_other { &mut others } else { &mut own }.push(passage.stated(id.scheme, id.bytes));
        }
    }
    own.retain(|id| !identifiers::SPECIMEN.is_match(&id.printed));
    // The first is the product's even where a module in it, or its label, is said to have it too.
    let first = |scheme: Scheme| own.iter().find(|id| id.value == scheme).map(|id| &id.printed);
    let is_own = |id: &&Stated<Scheme>| {
        first(id.value) == Some(&id.printed) || others.iter().all(|other| other.printed != id.printed)
    };
    own.iter().filter(is_own).cloned().collect()
}

fn labelled<'p>(
    passages: &'p [Passage],
    wanted: Label,
) -> impl Iterator<Item = (&'p Passage<'p>, &'p Range<usize>)> {
    let own = passages.iter().filter(|passage| passage.subject == Subject::Product);
    own.flat_map(move |passage| {
        passage
            .labels
            .iter()
            .filter(move |(label, _)| *label == wanted)
            .map(move |(_, bytes)| (passage, bytes))
    })
}

pub fn models(passages: &[Passage]) -> Vec<Stated<Name>> {
    let mut all = in_order(
        labelled(passages, Label::Model).filter_map(|(passage, label)| model(passage, label)).collect(),
    );
    all.retain(|model| !words::WILDCARD.is_match(&model.printed));
    let Some(first) = all.first().cloned() else { return all };
    let mut variants: Vec<_> = passages.iter().flat_map(variants).map(spelling).collect();
    let own = passages.iter().filter(|passage| passage.subject == Subject::Product);
    for (passage, code) in own
        .flat_map(|passage| alike(passage, 0..passage.lower.len(), &first).map(move |code| (passage, code)))
    {
        let rest = passage.lower[code.end..].split(['\t', '\n', '.']).next().unwrap_or("");
        let (around, spelt) =
            (format!("{} {rest}", passage.lead(code.start)), spelling(&passage.lower[code.clone()]));
        // One that is named together with the model is known to be another.
        if words::codes(&around).any(|other| spelling(&around[other]) == spelling(&first.printed)) {
            variants.push(spelt);
        } else if !words::OTHER_PRODUCT.is_match(&around) && !words::NO_MODEL.is_match(&around) {
            all.push(name(passage, code, vec![spelt]));
        }
    }
    let is_variant =
        |name: &Name| variants.iter().any(|text| text.contains(name.parts.first().unwrap_or(&name.whole)));
    all.retain(|model| model.printed == first.printed || !is_variant(&model.value));
    in_order(all)
}

fn model(passage: &Passage, label: &Range<usize>) -> Option<Stated<Name>> {
    let (lead, (value, is_set_off)) = (passage.lead(label.start), passage.value(label));
    let (text, lower) = (&passage.text.as_str()[value.clone()], &passage.lower[value.clone()]);
    let follows_product = words::products(lead).any(|(_, noun)| lead[noun.end..].trim().is_empty());
    let is_own = words::LINE_START.is_match(lead) || words::OWN_QUALIFIER.is_match(lead) || follows_product;
    if !is_own || words::OTHER_PRODUCT.is_match(lead) || words::NO_VALUE.is_match(lower) {
        return None;
    }
    let codes: Vec<_> = words::codes(text).collect();
    let parts = codes.iter().flat_map(|code| text[code.clone()].split('/')).map(spelling).collect();
    let in_passage = |code: &Range<usize>| value.start + code.start..value.start + code.end;
    if is_set_off && text.len() <= NAME_BYTES {
        let model = Name { whole: spelling(text), parts };
        // Words alone are a name only in a form, and not in a row of headings.
        let is_last = !passage.lower[value.end..].starts_with('\t') && !text.contains(':');
        return codes
            .first()
            .map(in_passage)
            .or(is_last.then_some(value.clone()))
            .map(|bytes| passage.stated(model, bytes));
    }
    let code =
        codes.first().filter(|code| code.start == 0 && words::may_name_product(&text[(*code).clone()]))?;
    let is_other = words::OTHER_PRODUCT.is_match(lower[code.end..].split_whitespace().next().unwrap_or(""));
    (!is_other).then(|| name(passage, in_passage(code), parts))
}

/// The texts that declare further models.
fn variants<'p>(passage: &'p Passage) -> Vec<&'p str> {
    if passage.subject == Subject::Variants {
        return vec![&passage.lower];
    }
    let declaration = |bytes: Range<usize>| {
        let sentence = &passage.lower[bytes];
        let word = words::VARIANTS.find(sentence)?;
        // In a form, the words are the label of what follows them in their row.
        let row = sentence[word.start()..].split('\n').next().filter(|_| sentence.contains('\t'));
        Some(row.unwrap_or(sentence))
    };
    let rows = passage.lower.lines().filter_map(|line| Some(&line[words::VARIANTS.find(line)?.start()..]));
    sentences(passage.text.as_str()).into_iter().filter_map(declaration).chain(rows).collect()
}

fn name(passage: &Passage, code: Range<usize>, parts: Vec<String>) -> Stated<Name> {
    passage.stated(Name { whole: spelling(&passage.lower[code.clone()]), parts }, code)
}

/// Whether two codes are of one series: the same letters, and digits in the same places.
fn is_alike(a: &str, b: &str) -> bool {
    let shape = |code: &str| code.replace(|c: char| c.is_ascii_digit(), "0");
    shape(a) == shape(b) && a.contains(|c: char| c.is_ascii_alphabetic())
}

/// The codes like a known one in a part of a passage, whatever their label.
fn alike<'p>(
    passage: &'p Passage,
    part: Range<usize>,
    known: &'p Stated<Name>,
) -> impl Iterator<Item = Range<usize>> {
    let text = passage.text.as_str();
    let codes =
        words::codes(&text[part.clone()]).map(move |code| part.start + code.start..part.start + code.end);
    codes.filter(|code| is_alike(&text[code.clone()], &known.printed))
}

pub fn report_numbers(passages: &[Passage]) -> Vec<Stated<Name>> {
    let numbers = |label| {
        in_order(
            labelled(passages, label).filter_map(|(passage, label)| report_number(passage, label)).collect(),
        )
    };
    let (mut all, mut loose) = (numbers(Label::ReportNumber), numbers(Label::DocumentNumber));
    loose.retain(|number| words::may_name_product(&number.printed));
    let Some(first) = all.first().or(loose.first()).cloned() else { return all };
    all.extend(
        loose
            .into_iter()
            .filter(|number| number.location == first.location || is_alike(&number.printed, &first.printed)),
    );
    // Beside a page number and in the last line, it needs no label.
    for passage in passages {
        for line in passage.lower.lines().filter(|line| words::MARGIN.is_match(line)) {
            let start = nom::Offset::offset(passage.lower.as_str(), line);
            let codes = alike(passage, start..start + line.len(), &first);
            all.extend(codes.map(|code| name(passage, code.clone(), parts(&passage.lower[code]))));
        }
    }
    in_order(all)
}

fn parts(number: &str) -> Vec<String> {
    number.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).map(str::to_owned).collect()
}

fn report_number(passage: &Passage, label: &Range<usize>) -> Option<Stated<Name>> {
    /// Shorter codes are revisions and page numbers.
    const SHORTEST: usize = 5;
    let (lead, (value, is_set_off)) = (passage.lead(label.start), passage.value(label));
    let lower = &passage.lower[value.clone()];
    let is_own = words::THIS_REPORT.is_match(lead) || !words::OTHER_DOCUMENT.is_match(lead);
    let is_number = |code: &Range<usize>| {
        code.len() >= SHORTEST && dates::find(&lower[code.clone()]).all(|date| date.len() < code.len())
    };
    let code = words::codes(lower)
        .find(is_number)
        .filter(|code| code.start == 0 || is_set_off && lower.len() <= NAME_BYTES)?;
    // A sentence that goes on after the number is about that report.
    let goes_on = passage.text.as_str()[value.start + code.end..value.end]
        .trim_start_matches([' ', ','])
        .starts_with(char::is_lowercase);
    let is_cited = goes_on && !is_set_off && !words::THIS_REPORT.is_match(lead);
    let bytes = value.start + code.start..value.start + code.end;
    (is_own && !is_cited && !words::NO_VALUE.is_match(lower)).then(|| name(passage, bytes, parts(lower)))
}
