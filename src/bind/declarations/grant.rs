//! The lines of an FCC grant: rule part, frequency range and watts, in that order and without rules.

use std::ops::Range;

use super::source::Source;
use crate::audit::Location;
use crate::document::{SourceLine, Text};
use crate::lex::sentences::sentences;
use crate::lex::words::{self, Words};
use crate::model::profile::{RadioProfile, channel_plan};
use crate::model::{Declared, Detector, Doubt, Figure, Form, Power};
use crate::quantity::{DecimalMark, Number, Unit, unsigned_number};

/// The parts of 47 CFR that a grant may name.
const RULE_PARTS: std::ops::RangeInclusive<f64> = 15.0..=101.0;
/// `15.247(b)` is the longest that a rule part is written.
const PART_BYTES: usize = 10;
/// How many times its bottom the top of a granted range may be. UWB is the widest.
const SPREAD: Range<f64> = 1.0..4.0;
/// Only the codes of grant notes stand before a line's range. Further on, it is in a sentence.
const LEADING_TOKENS: usize = 12;

/// The bands, and the power of those that list one.
pub fn read(source: &Source) -> (Vec<Declared>, Vec<Power>) {
    let notes = source.document.texts().map(Text::as_str).collect::<Vec<_>>().join(" ").replace('\n', " ");
    let about_power = sentences(&notes).into_iter().map(|bytes| &notes[bytes]).filter(is_about_listed_power);
    let about_power = about_power.collect::<Vec<_>>().join(" ");
    let (mut bands, mut powers) = (Vec::new(), Vec::new());
    for (index, line) in (0..).zip(&source.document.lines) {
        let Some(GrantLine { part, band, watts }) = GrantLine::of(source, index, line) else { continue };
        let mut profile = RadioProfile::default().at([band.extent]);
        profile.technologies.extend(channel_plan(band.extent));
        if let Some(mut watts) = watts {
            // A grant's watts may be rounded up.
            watts.value.rounded.low -= watts.base - watts.rounded.low;
            watts.value.is_whole = false;
            let (form, is_sure) = form(&Words::of(&about_power), &part, band.base);
            let claim = Declared::new(watts, profile.clone()).doubted_if(!is_sure, Doubt::UnstatedForm);
            powers.push(Power { claim, form, detector: Detector::named([&*about_power]), channel: None });
        }
        bands.push(Declared::new(band, profile));
    }
    (bands, powers)
}

fn is_about_listed_power(sentence: &&str) -> bool {
    let words = Words::of(sentence);
    words.has(&["power"]) && words.has(&["listed", "output", "power is"]) && !words.has(&["gain"])
}

/// Part 15 grants list conducted power by custom. The others list ERP below 1 GHz and EIRP above, or conducted.
fn form(notes: &Words, part: &str, frequency: f64) -> (Form, bool) {
    match (notes.has(words::CONDUCTED), Form::named(notes, Some(frequency))) {
        (false, Some(form)) => (form, true),
        (true, None) => (Form::Conducted, true),
        (false, None) => (Form::Conducted, part.starts_with("15")),
        (true, Some(_)) => (Form::Conducted, false),
    }
}

struct GrantLine {
    part: String,
    band: Figure,
    watts: Option<Figure>,
}

impl GrantLine {
    fn of(source: &Source, index: u32, line: &SourceLine) -> Option<Self> {
        let text = Text::from_source(index, 0, &line.text).normalized();
        let all = text.as_str();
        let tokens = all.split(|c: char| c.is_whitespace() || matches!(c, '-' | '|' | '~'));
        let tokens: Vec<_> = tokens.map(without_specks).filter(|token| !token.is_empty()).collect();
        let number = |at: usize| -> Option<(Number, Range<usize>)> {
            let token = tokens.get(at)?;
            let start = nom::Offset::offset(all, token);
            let (rest, number) = unsigned_number(token, DecimalMark::Point).ok()?;
            rest.is_empty().then_some((number, start..start + token.len()))
        };
        let figure = |(number, bytes): (Number, Range<usize>), unit: Unit| {
            Figure::new(&all[bytes.clone()], number, unit, Location::of(text.span(bytes), source.document))
        };
        let is_range = |at: &usize| {
            let Some(((low, _), (high, _))) = number(*at).zip(number(at + 1)) else { return false };
            let may_be_part = low.whole && low.value <= *RULE_PARTS.end();
            is_rule_part(tokens[at - 1]) && SPREAD.contains(&(high.value / low.value)) && !may_be_part
        };
        let at = (1..tokens.len().min(LEADING_TOKENS)).find(is_range)?;
        let part = tokens[at - 1].to_owned();
        let low = number(at).map(|(low, _)| low.value).filter(|_| tokens[at] != tokens[at + 1]);
        let band = figure(number(at + 1)?, Unit::Megahertz)?.starting_at(low);
        let unit = tokens.get(at + 3).map_or(String::new(), |unit| unit.to_lowercase());
        let is_tolerance = ["pm", "ppm", "%", "hz"].contains(&unit.as_str());
        let watts = number(at + 2).filter(|_| !is_tolerance).and_then(|watts| figure(watts, Unit::Watt));
        // Part 15B is for receivers and digital devices.
        (part != "15B").then_some(Self { part, band, watts })
    }
}

/// A scan's seal leaves dots beside the figures. The one in `.05` is no speck.
fn without_specks(token: &str) -> &str {
    let is_speck = |c: char| !c.is_alphanumeric() && c != '%';
    let (token, bare) = (token.trim_end_matches(is_speck), token.trim_matches(is_speck));
    if bare.contains('.') || !token.starts_with('.') { bare } else { token }
}

/// `15C`, `22H`, `27`, `15.247` or `90(S)`.
fn is_rule_part(token: &str) -> bool {
    let digits = token.bytes().take_while(u8::is_ascii_digit).count();
    token.len() <= PART_BYTES && token[..digits].parse().is_ok_and(|part| RULE_PARTS.contains(&part))
}
