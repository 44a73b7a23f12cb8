//! What each row is about: by its own cells, the banners above it, the title and the headings, in that order.

use super::Bound;
use crate::lex::sar::{self, Term, Token, numerals};
use crate::model::sar::{Band, Conditions, Setup};
use crate::tables::sar::{Column, Line};

/// SAR is measured between these frequencies, in MHz.
const FREQUENCIES: std::ops::RangeInclusive<f64> = 4.0..=10_000.0;
/// A longer label is a remark.
const NAME_BYTES: usize = 48;

/// A band, and the words that named it.
type Named = (Band, String);

impl Bound<'_> {
    /// Each row of the body with its setup.
    pub fn setups(&self) -> Vec<(usize, Setup)> {
        let (part, glossary) = (self.part, &self.source.glossary);
        let of = |subjects: &[Term]| -> Vec<&Column> {
            subjects.iter().flat_map(|subject| part.about(*subject)).collect()
        };
        let unnamed =
            || part.columns.iter().filter(|column| column.subject().is_none() && !column.has_decimals);
        let frequencies = of(&[Term::Frequency, Term::Channel]);
        let mut names = of(&[Term::Band, Term::Mode]);
        names.extend(frequencies.iter().copied().filter(|column| !column.has_numbers).chain(unnamed()));
        let (positions, antennas, states) = (of(&[Term::Position]), of(&[Term::Antenna]), of(&[Term::State]));
        let mut places = of(&[Term::Condition, Term::Position]);
        let sides =
            if positions.is_empty() { places.iter().copied().chain(unnamed()).collect() } else { positions };
        places.extend(of(&[Term::Mode]).into_iter().chain(unnamed()));
        let channels: Vec<_> =
            frequencies.iter().copied().filter(|column| column.has(Term::Channel)).collect();
        let modes = of(&[Term::Mode, Term::Bandwidth]);

        let headed = places.iter().map(|column| glossary.conditions(&column.text()));
        let around = self.context.iter().map(|text| glossary.conditions(text));
        let table_conditions = most_exact(headed.chain(around));
        let (band, _) = self.named(self.context.iter().map(|text| (*text).to_owned()));
        let table_band = (band.clone(), band.in_words());
        let (mut banner_band, mut banner_conditions) = (Named::default(), Conditions::default());
        let mut carried = Named::default();
        let mut setups = Vec::new();
        for line in &part.lines {
            let row = match *line {
                Line::Row(row) => row,
                Line::Banner(row) => {
                    let text = part.line(row);
                    banner_conditions = glossary.conditions(&text).or(banner_conditions);
                    banner_band = Some(self.named([text].into_iter()))
                        .filter(|(band, _)| band.is_known())
                        .unwrap_or(banner_band);
                    carried = Named::default();
                    continue;
                }
            };
            let texts = |columns: &[&Column]| -> Vec<String> {
                columns.iter().map(|column| self.words(row, column)).filter(|text| !text.is_empty()).collect()
            };
            // A band that is printed once, without merged cells, holds for the rows below.
            let labels = texts(&names);
            let is_blank = names.first().is_some_and(|column| part.text(row, column).is_blank());
            let own = self.named(labels.iter().cloned());
            carried = if is_blank { within(own, &carried) } else { own };
            let (band, name) = within(within(carried.clone(), &banner_band), &table_band);
            let frequency = frequencies.iter().find_map(|column| self.frequency(row, column));
            let name = [Some(name), labels.into_iter().next(), frequency.map(|value| format!("{value} MHz"))];
            let conditions = most_exact(texts(&places).iter().map(|text| glossary.conditions(text)));
            let position = texts(&sides).join(" ");
            let setup = Setup {
                name: name.into_iter().flatten().find(|name| !name.is_empty()).unwrap_or_default(),
                band,
                conditions: most_exact([conditions, banner_conditions, table_conditions].into_iter()),
                side: sar::position(&position.to_ascii_lowercase()),
                position,
                frequency,
                channel: texts(&channels).join(" "),
                antenna: texts(&antennas).join(" "),
                state: texts(&states).join(" "),
                mode: texts(&modes).join(" "),
            };
            setups.push((row, setup));
        }
        setups
    }

    fn named(&self, labels: impl Iterator<Item = String>) -> Named {
        let named = labels
            .map(|label| (self.source.glossary.band(&label), label))
            .filter(|(band, _)| band.is_known());
        let brief = |(band, label): Named| {
            let name =
                if label.len() <= NAME_BYTES && !label.contains('\n') { label } else { band.in_words() };
            (band, name)
        };
        named.map(brief).reduce(|own, wider| within(own, &wider)).unwrap_or_default()
    }

    /// In MHz, from `836.6`, `190/836.6` or `CH 190 (836.6 MHz)`.
    pub fn frequency(&self, row: usize, column: &Column) -> Option<f64> {
        let text = self.part.text(row, column).as_str();
        let tokens = numerals(text, self.source.mark);
        let unit = |token: &Token| text[token.bytes.end..].trim_start().get(..3).map(str::to_ascii_lowercase);
        let with_unit = tokens.iter().find_map(|token| match unit(token).as_deref() {
            Some("mhz") => Some(token.numeral.value),
            Some("ghz") => Some(token.numeral.value * 1e3),
            _ => None,
        });
        let headed = match (&tokens[..], column.first(&[Term::Frequency, Term::Channel])?) {
            ([alone], Term::Frequency) => Some(alone),
            ([first, second], Term::Frequency) if column.has(Term::Channel) => {
                let heading = column.text();
                let is_channel_first = heading.find("ch") < heading.find("freq").or(heading.find("mhz"));
                Some(if is_channel_first { second } else { first })
            }
            _ => None,
        };
        let scale = if column.has(Term::Gigahertz) { 1e3 } else { 1.0 };
        with_unit
            .or(headed.map(|token| token.numeral.value * scale))
            .filter(|value| FREQUENCIES.contains(value))
    }
}

fn within((band, name): Named, (wider, wider_name): &Named) -> Named {
    let whole = band.clone().within(wider);
    // `QPSK` or `GPRS` names the band less well than the banner above it.
    let is_wider_better = !band.is_known() || band.numbers.is_empty() && !whole.numbers.is_empty();
    (whole, if is_wider_better { wider_name.clone() } else { name })
}

/// The first that is known. `Body` gives way to the `Hotspot` or the `Extremity` of a wider label.
fn most_exact(conditions: impl Iterator<Item = Conditions>) -> Conditions {
    conditions.reduce(Conditions::narrowed).unwrap_or_default()
}
