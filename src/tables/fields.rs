//! Splits the run-on headings of a flattened table, and matches them to its columns.

use std::ops::Range;

use super::shape::{self, IMPOSSIBLE};
use crate::document::Text;
use crate::lex::Lexer;
use crate::lex::readings::{self, QUANTITY_CUES};
use crate::lex::vocabulary::{Cue, Cues};
use crate::lex::{Found, amounts};
use crate::quantity::{Dimension, Unit};

/// One column's heading.
#[derive(Debug, Clone, Default)]
pub struct Field {
    pub text: Text,
    /// Where its last word ends in the headings.
    pub end: usize,
    cues: Cues,
    unit: Option<Unit>,
}

/// Quantities that one heading may name together, in this order.
const COMPOUNDS: &[(Cue, Cue)] = &[
    (Cue::Density, Cue::Limit),
    (Cue::Field, Cue::Limit),
    (Cue::TuneUp, Cue::Power),
    (Cue::TuneUp, Cue::Tolerance),
    (Cue::Power, Cue::Power),
    (Cue::Channel, Cue::Frequency),
    (Cue::Limit, Cue::Limit),
    (Cue::Distance, Cue::Distance),
    (Cue::Field, Cue::Field),
    (Cue::Power, Cue::TuneUp),
];

impl Field {
    fn add(&mut self, headings: &Text, bytes: Range<usize>) {
        self.end = self.end.max(bytes.end);
        self.text.join(" ", &headings.slice(bytes));
    }

    fn without_unit(&self) -> Self {
        Self {
            text: self.text.slice(0..self.text.as_str().rfind(" (").unwrap_or(0)),
            unit: None,
            ..self.clone()
        }
    }

    pub fn has_unit(&self) -> bool {
        self.unit.is_some()
    }

    fn takes(&self, unit: Unit) -> bool {
        let expected = readings::of(self.cues, None);
        self.unit.is_none()
            && (expected.is_empty() && !self.cues.any(&[Cue::Mode, Cue::Unrelated])
                || self.cues.has(Cue::Unrelated) && unit.dimension() == Dimension::Frequency
                || expected.iter().any(|reading| reading.unit.dimension() == unit.dimension())
                || self.cues.has(Cue::Limit) && unit.dimension() == Dimension::Power
                || self.cues.has(Cue::Tolerance) && unit.is_decibel())
    }

    /// How well the numbers of a column suit this heading; above 0 if they may.
    pub fn suitability(&self, samples: &[&Found]) -> i32 {
        let readings = readings::of(self.cues, self.unit);
        let is_count = samples.iter().all(|found| found.amount.first.0.whole && found.amount.unit.is_none());
        let best = match readings.first() {
            Some(first) if self.cues.has(Cue::Tolerance) => {
                shape::suitability(*first, samples).max(0)
                    + i32::from(samples.iter().any(|found| found.amount.tolerance.is_some()))
            }
            Some(first) => readings
                .iter()
                .filter(|reading| reading.role == first.role)
                .map(|reading| shape::suitability(*reading, samples))
                .max()
                .unwrap_or(0),
            None if is_count && !self.cues.has(Cue::Mode) => -1,
            None => IMPOSSIBLE,
        };
        best + if self.unit.is_some() { 3 } else { 2 }
    }
}

enum Atom {
    Word(Cues),
    Unit(Unit),
    Condition,
}

pub fn split(headings: &Text, lexer: &Lexer) -> Vec<Field> {
    let source = headings.as_str();
    let amounts = lexer.amounts(source);
    let conditions = amounts
        .iter()
        .filter(|found| found.dimension() == Some(Dimension::Length))
        .map(|found| (found.bytes.clone(), Atom::Condition));
    let units =
        amounts::bare_units(source, &amounts).into_iter().map(|(unit, bytes)| (bytes, Atom::Unit(unit)));
    let words = lexer
        .vocabulary
        .hits(source)
        .into_iter()
        .map(|hit| (whole_word(source, hit.bytes), Atom::Word(hit.cues)));
    let mut atoms: Vec<_> = conditions.chain(units).chain(words).collect();
    atoms.sort_by_key(|(bytes, _)| bytes.start);

    let mut fields: Vec<Field> = Vec::new();
    // Qualifiers such as `maximum` wait here for the quantity that they belong to.
    let mut waiting = Field::default();
    let mut last_head = Cues::default();
    let mut last_owner: Option<usize> = None;
    for (bytes, atom) in atoms {
        match atom {
            Atom::Word(cues)
                if cues.any(QUANTITY_CUES) || cues.any(&[Cue::Channel, Cue::Mode, Cue::Unrelated]) =>
            {
                let is_adjective = last_head.has(Cue::Result)
                    && fields.last().is_some_and(|last| {
                        last.text.as_str().to_lowercase().ends_with("calculated")
                            || cues.has(Cue::Result) && last.text.as_str().to_lowercase().starts_with("calc")
                            || cues.has(Cue::Result)
                                && last.text.as_str().to_lowercase().ends_with("evaluation")
                    });
                let is_compound = is_adjective
                    || COMPOUNDS.iter().any(|(a, b)| {
                        last_head.has(*a) && cues.has(*b) && waiting.cues.without(&[Cue::Mpe]).is_empty()
                    });
                let mut field = fields.pop_if(|last| is_compound && last.unit.is_none()).unwrap_or_default();
                field.text.join(" ", &waiting.text);
                field.cues = field.cues.with(std::mem::take(&mut waiting).cues).with(cues);
                field.add(headings, bytes);
                fields.push(field);
                (last_head, last_owner) = (cues, None);
            }
            Atom::Word(cues) if cues.has(Cue::Numeric) => {
                let mut field =
                    fields.pop_if(|last| last.cues.has(Cue::Gain) && last.unit.is_none()).unwrap_or_default();
                last_owner = None;
                field.cues = field.cues.with(cues);
                field.add(headings, bytes);
                fields.push(field);
            }
            Atom::Word(cues) => {
                waiting.cues = waiting.cues.with(cues);
                waiting.add(headings, bytes);
            }
            Atom::Condition => fields.last_mut().unwrap_or(&mut waiting).add(headings, bytes),
            Atom::Unit(unit) => {
                // A symbol such as `R` stands between this unit and the last heading, which it is then no part of.
                let since = fields.last().map_or(bytes.start, |last| last.end.min(bytes.start));
                if waiting.cues.is_empty()
                    && fields.last().is_some_and(Field::has_unit)
                    && fields.iter().all(|field| !field.takes(unit) || !field.cues.any(QUANTITY_CUES))
                    && source[since..bytes.start].contains(char::is_alphabetic)
                {
                    fields.push(Field::default());
                }
                // `dBm mW` under all the names are the two units of one of them.
                let twin = last_owner.filter(|owner| {
                    let is_pair = fields[*owner]
                        .unit
                        .is_some_and(|own| own != unit && own.dimension() == unit.dimension());
                    is_pair
                        && !source[fields[*owner].end.min(bytes.start)..bytes.start]
                            .contains(char::is_alphabetic)
                        && *owner + 1 < fields.len()
                        && !fields.iter().any(|field| field.takes(unit) && field.cues.has(Cue::Power))
                });
                let owner = match twin {
                    Some(first) => {
                        fields.insert(first + 1, fields[first].without_unit());
                        first + 1
                    }
                    None => owner_of(unit, &mut fields, std::mem::take(&mut waiting)),
                };
                last_owner = Some(owner);
                let field = &mut fields[owner];
                field.unit = Some(unit);
                field.text.push_filler(" (");
                field.text.append(&headings.slice(bytes.clone()));
                field.text.push_filler(")");
                field.end = field.end.max(bytes.end + usize::from(source[bytes.end..].starts_with(')')));
            }
        }
    }
    fields
}

fn whole_word(source: &str, bytes: Range<usize>) -> Range<usize> {
    bytes.start..bytes.end + source[bytes.end..].bytes().take_while(u8::is_ascii_lowercase).count()
}

/// The heading that a unit belongs to: the last, or the first without one where all units follow
/// all names, or else a new one.
fn owner_of(unit: Unit, fields: &mut Vec<Field>, waiting: Field) -> usize {
    let last_takes = fields.last().is_some_and(|last| last.takes(unit)) && !waiting.cues.has(Cue::Mpe);
    let first_open = fields.iter().position(|field| field.takes(unit) && field.cues.any(QUANTITY_CUES));
    let units_follow = fields
        .iter()
        .rev()
        .skip(1)
        .take_while(|field| field.unit.is_none())
        .filter(|field| field.cues.any(QUANTITY_CUES))
        .count()
        >= 2
        || !last_takes;
    match first_open {
        Some(first) if units_follow && waiting.cues.is_empty() => first,
        _ if last_takes => fields.len() - 1,
        _ => {
            let sibling = fields.last().filter(|last| {
                waiting.cues.is_empty() && last.unit.is_some_and(|own| own.dimension() == unit.dimension())
            });
            let name = sibling.map(Field::without_unit);
            fields.push(name.unwrap_or(waiting));
            fields.len() - 1
        }
    }
}

/// For each of `slots`, the item matched to it, keeping both orders and maximising the score.
pub fn align(slots: usize, items: usize, score: impl Fn(usize, usize) -> i32) -> Vec<Option<usize>> {
    let mut best = vec![vec![0; items + 1]; slots + 1];
    for slot in 1..=slots {
        for item in 1..=items {
            best[slot][item] = (best[slot - 1][item - 1] + score(slot - 1, item - 1))
                .max(best[slot - 1][item])
                .max(best[slot][item - 1]);
        }
    }
    let mut matched = vec![None; slots];
    let (mut slot, mut item) = (slots, items);
    while slot > 0 && item > 0 {
        if best[slot][item] == best[slot][item - 1] {
            item -= 1;
        } else if best[slot][item] == best[slot - 1][item - 1] + score(slot - 1, item - 1) {
            (slot, item) = (slot - 1, item - 1);
            matched[slot] = Some(item);
        } else {
            slot -= 1;
        }
    }
    matched
}
