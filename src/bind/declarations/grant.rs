//! The lines of an FCC grant: rule part, frequency range and watts, in that order and without rules.

use std::ops::Range;

use super::source::Source;
use crate::audit::Location;
use crate::document::{SourceLine, Text};
use crate::lex::words::{self, Words};
use crate::model::Doubt;
use crate::model::profile::{RadioProfile, channel_plan};
use crate::model::{Declared, Detector, Figure, Form, Power};
use crate::quantity::{DecimalMark, Number, Unit, unsigned_number};

/// The bands, and the power of those that list one.
pub fn read(source: &Source) -> (Vec<Declared>, Vec<Power>) {
    let notes: Vec<_> = source.document.texts().map(Text::as_str).collect();
    let notes = notes.join("\n");
    let about_power: Vec<_> = notes
        .split(". ")
        .flat_map(|part| part.split(".\n"))
        .filter(|sentence| is_about_listed_power(sentence))
        .collect();
    let about_power = about_power.join(" ");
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

fn is_about_listed_power(sentence: &str) -> bool {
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
        let tokens: Vec<_> = all
            .split(|c: char| c.is_whitespace() || matches!(c, '-' | '|' | '~'))
            .map(without_specks)
            .filter(|token| !token.is_empty())
            .collect();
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
            let ends = number(*at).zip(number(at + 1));
            is_rule_part(tokens[at - 1])
                && ends.is_some_and(|((low, _), (high, _))| {
                    low.value > 0.0
                        && (1.0..4.0).contains(&(high.value / low.value))
                        && (!low.whole || low.value > 101.0)
                })
        };
        let at = (1..tokens.len().min(12)).find(is_range)?;
        let part = tokens[at - 1].to_owned();
        let band = figure(number(at + 1)?, Unit::Megahertz)?
            .starting_at(number(at).map(|(low, _)| low.value).filter(|_| tokens[at] != tokens[at + 1]));
        let is_tolerance = tokens
            .get(at + 3)
            .is_some_and(|next| ["pm", "ppm", "%", "hz"].contains(&next.to_lowercase().as_str()));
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
    token.len() <= 10 && token[..digits].parse::<u8>().is_ok_and(|part| (15..=101).contains(&part))
}
