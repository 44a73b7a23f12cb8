//! Facts from everything that is not a table: sentences, `label: value` lines and equations.

mod bare;
mod dish;
mod formula;
mod label;
mod linked;
mod meaning;

use std::collections::BTreeMap;
use std::ops::Range;

use super::builder::{Builder, Labelling};
use super::table;
use crate::document::Text;
use crate::lex::Found;
use crate::lex::Radio;
use crate::lex::equation::{self, Equation, Expr, Side};
use crate::lex::pattern::patterns;
use crate::lex::{Cue, Cues};
use crate::model::{Comparison, Fact, FactId, Layout, Reading, Role, Tie};
use crate::quantity::{Amount, Dimension, Unit};
use label::Label;

/// No calculation has more facts, and the bound keeps the work per case constant.
const MAX_CASE_FACTS: usize = 60;
const MAX_HEADING_BYTES: usize = 70;

patterns! { SECTION_NUMBER = r"^\d{1,2}(?:[^\n0-9]|$)"; }

/// The text between two tables.
#[derive(Default)]
pub struct Passage {
    text: Text,
    /// Where the lines that the format marks as headings start.
    headings: Vec<usize>,
}

impl Passage {
    pub fn push(&mut self, paragraph: &Text) {
        self.text.join("\n\n", paragraph);
    }

    pub fn push_heading(&mut self, heading: &Text) {
        self.push(heading);
        self.headings.push(self.text.as_str().len() - heading.as_str().len());
    }

    /// No more than a footer and a header would make.
    pub fn is_brief(&self) -> bool {
        self.text.as_str().len() < 400
    }

    pub fn ends_in_headings(&self) -> bool {
        let last = self.text.as_str().rsplit("\n\n").next().unwrap_or("");
        !last.ends_with('.') && crate::lex::amounts::bare_units(last, &[]).len() >= 3
    }

    /// Reads the text gathered so far, rebuilding the tables that were flattened into it.
    pub fn flush(&mut self, builder: &mut Builder) {
        let passage = std::mem::take(self);
        let mut start = 0;
        for (bytes, grid) in crate::tables::flattened::find(&passage.text, &builder.lexer) {
            passage.read_part(start..bytes.start, builder);
            builder.read_statements(&passage.text.slice(bytes.clone()));
            table::read_guessed(grid, builder);
            start = bytes.end;
        }
        passage.read_part(start..passage.text.as_str().len(), builder);
    }

    pub fn flush_without_tables(self, builder: &mut Builder) {
        self.read_part(0..self.text.as_str().len(), builder);
    }

    fn read_part(&self, bytes: Range<usize>, builder: &mut Builder) {
        let part = self.text.slice(bytes.clone());
        builder.read_statements(&part);
        read(&part, &|at| self.headings.binary_search(&(bytes.start + at)).is_ok(), builder);
    }
}

/// An amount in its place in the text.
pub(super) struct Item {
    found: Found,
    is_operand: bool,
    /// The equation that ends in it, and where that starts.
    equation: Option<(Equation, usize)>,
}

fn items(text: &Text, builder: &Builder) -> Vec<Item> {
    let source = text.as_str();
    let mut sides: BTreeMap<usize, usize> = BTreeMap::new();
    let mut results = BTreeMap::new();
    let mut items = Vec::new();
    for chain in equation::chains(source, builder.lexer.mark) {
        let Some(result) = chain.result else { continue };
        for (expr, bytes) in &chain.sides {
            sides.insert(bytes.start, bytes.end);
            items.extend(operands(expr, source).into_iter().map(|found| Item {
                found,
                is_operand: true,
                equation: None,
            }));
        }
        let start = chain.sides.first().map_or(result, |(_, bytes)| bytes.start);
        let sides = chain.sides.into_iter().map(|(expr, bytes)| Side::new(&expr, bytes, text)).collect();
        results.insert(result, (Equation { sides }, start));
    }
    for found in builder.lexer.amounts(source) {
        let literal = found.amount.first.1.start;
        if sides.range(..=literal).next_back().is_none_or(|(_, end)| literal >= *end) {
            items.push(Item { equation: results.remove(&literal), found, is_operand: false });
        }
    }
    items.sort_by_key(|item| item.found.bytes.start);
    items
}

/// The operands that say what they are, by a unit or by standing under the root of the exclusion formula.
fn operands(expr: &Expr, source: &str) -> Vec<Found> {
    let mut found = Vec::new();
    expr.visit(&mut |node| {
        let Expr::Operand(operand) = node else { return };
        let lead = source[..operand.bytes.start].trim_end_matches([' ', '(']);
        let under_root = (lead.ends_with('√') || lead.ends_with("sqrt"))
            && !operand.number.whole
            && operand.number.value < 7.2
            && !source[operand.bytes.end..].trim_start().starts_with(['x', '×', '*']);
        let unit = operand.unit.or(under_root.then_some(Unit::Gigahertz));
        // The factor in `× 1000 mW` converts a unit, and a sign outside the literal would be lost.
        let is_input = |unit: &Unit| {
            operand.number.value != 1000.0 && !(unit.is_decibel() && lead.ends_with('-')) && *unit != Unit::Db
        };
        if unit.as_ref().is_some_and(is_input) {
            let amount = Amount {
                bound: None,
                first: (operand.number, operand.bytes.clone()),
                last: None,
                tolerance: None,
                unit,
            };
            found.push(Found { amount, bytes: operand.bytes.clone() });
        }
    });
    found
}

/// The lines that open a new calculation, with the radio that each names.
fn headings(source: &str, items: &[Item], is_marked: &dyn Fn(usize) -> bool) -> Vec<(Range<usize>, Radio)> {
    let mut found = Vec::new();
    let (mut start, mut after_stop) = (0, true);
    for line in source.split_inclusive('\n') {
        let bytes = start..start + line.len();
        let first = items.partition_point(|item| item.found.bytes.end <= bytes.start);
        let mut inside = items[first..].iter().take_while(|item| item.found.bytes.start < bytes.end);
        let has_values = inside.any(|item| match item.found.dimension() {
            Some(Dimension::Frequency) => {
                source[item.found.amount.first.1.end..item.found.bytes.end].starts_with('\t')
            }
            Some(_) => true,
            None => {
                !item.found.amount.first.0.whole
                    && source[..item.found.bytes.start].trim_end_matches(' ').ends_with(['\t', ':'])
            }
        });
        let is_short =
            line.len() <= MAX_HEADING_BYTES && !line.contains('=') && !line.trim_end().ends_with(['.', ',']);
        if !has_values
            && (is_marked(start) || (is_short && (after_stop || !line.starts_with(char::is_lowercase))))
        {
            let radio = Radio::read(line);
            if radio.names_transmitter()
                || radio.antenna.is_some()
                || (is_marked(start) && SECTION_NUMBER.is_match(line))
            {
                found.push((bytes.clone(), radio));
            }
        }
        after_stop = line.trim().is_empty() || line.trim_end().ends_with(['.', ':']);
        start = bytes.end;
    }
    found
}

fn read(text: &Text, is_marked: &dyn Fn(usize) -> bool, builder: &mut Builder) {
    let source = text.as_str();
    let mut items = items(text, builder);
    let mut headings = headings(source, &items, is_marked).into_iter().peekable();
    let mut is_open = false;
    let mut previous: Option<(usize, FactId)> = None;
    for index in 0..items.len() {
        while let Some((line, radio)) =
            headings.next_if(|(line, _)| line.start <= items[index].found.bytes.start)
        {
            builder.set_heading(&source[line], radio);
            is_open = false;
        }
        let last = previous.map(|(item, id)| (&items[item], &builder.report.facts[id]));
        let label = Label::of(source, &items, index, builder.lexer.vocabulary);
        let meaning = meaning::of(source, &items[index], &label, last);
        let is_open_to_dish =
            builder.lexer.is_about_dish && meaning.as_ref().is_none_or(|own| !own.restates_previous);
        let of_dish = is_open_to_dish.then(|| dish::meaning(source, &items[index], &label)).flatten();
        let is_of_dish = of_dish.is_some();
        let Some(meaning) = of_dish.or(meaning) else { continue };
        // `2.8 mW is under 3 mW` compares two powers, if the second is one that the passage uses.
        let literal = &source[items[index].found.amount.first.1.clone()];
        let is_known_power = |id: FactId| {
            builder.report.facts[id].role.is_power() && builder.report.facts[id].printed == literal
        };
        if meaning.bounds_previous
            && !label.cues.has(Cue::Limit)
            && items[index].found.amount.bound.is_none()
            && builder.open_facts().any(is_known_power)
        {
            continue;
        }
        let tie = match previous {
            _ if items[index].is_operand => Tie::Operand,
            Some((_, id)) if meaning.restates_previous => Tie::SameAs(id),
            _ => Tie::Free,
        };
        let found = &items[index].found;
        let is_attached = matches!(tie, Tie::SameAs(_)) || meaning.bounds_previous;
        // A remark after a calculation holds for the ones before it too.
        let line = source[..found.bytes.start].rsplit('\n').next().unwrap_or("");
        let is_remark = (line.starts_with("Note") || line.starts_with("Remark"))
            && matches!(meaning.readings[0].role, Role::Gain | Role::Distance)
            && builder.open_facts().any(|id| builder.report.facts[id].role.is_result());
        if is_remark && !is_attached {
            builder.set_heading("", Radio::default());
            is_open = false;
        }
        // A threshold may be worked out for another channel than the last that was named.
        let is_attached = is_attached
            || tie == Tie::Operand
                && meaning.readings[0].role == Role::Frequency
                && builder
                    .open_facts()
                    .all(|id| !matches!(builder.report.facts[id].role, Role::Limit | Role::Exclusion));
        if !is_open || (!is_attached && starts_new_case(builder, found, meaning.readings[0], label.radio)) {
            builder.open_group(Layout::Prose, None);
            builder.open_case("", Radio::default());
            is_open = true;
        }
        let role = meaning.readings[0].role;
        let printed_unit = found.amount.unit.or(label.unit.filter(|unit| *unit == meaning.readings[0].unit));
        let series = builder.add_series(&label.text, meaning.readings, printed_unit.filter(|_| !is_of_dish));
        let Some(id) =
            builder.add(text, found, Labelling { series, cues: meaning.cues, radio: label.radio, tie })
        else {
            continue;
        };
        builder.report.facts[id].is_form_value = label.is_form_line;
        // What follows a result sums up, and may name any radio.
        let is_concluded =
            builder.open_facts().any(|other| other < id && builder.report.facts[other].role.is_result());
        if let Some(case) =
            builder.report.cases.last_mut().filter(|_| role.is_power() || role.is_result() && !is_concluded)
        {
            let is_second_chain =
                label.radio.antenna.is_some_and(|own| case.radio.antenna.is_some_and(|first| first != own));
            case.radio = case.radio.within(label.radio);
            case.radio.antenna.take_if(|_| is_second_chain);
        }
        if let Some((equation, _)) = items[index].equation.take() {
            builder.report.facts[id].equation = Some(builder.report.equations.len());
            builder.report.equations.push(equation);
        }
        if let Some((_, smaller)) = previous.filter(|_| meaning.bounds_previous) {
            builder.report.comparisons.push(Comparison { smaller, larger: id });
        }
        previous = Some((index, id));
    }
    for (line, radio) in headings {
        builder.set_heading(&source[line], radio);
    }
}

/// Whether a value belongs to the next calculation: it gives anew what the open one has settled.
fn starts_new_case(builder: &Builder, found: &Found, reading: Reading, radio: Radio) -> bool {
    let facts = &builder.report.facts[builder.open_facts()];
    let value = found.amount.first.0.rounded().map(|number| reading.unit.to_base(number));
    let is_source = |role: Role| role.is_power() || role == Role::TestField;
    let is_alike =
        |fact: &&Fact| fact.role == reading.role || (is_source(fact.role) && is_source(reading.role));
    let has_result = facts
        .iter()
        .any(|fact| fact.role.is_result() || fact.role == Role::Limit && !fact.has(Cue::Conditional));
    let is_restated = |fact: &Fact| {
        fact.dimension() == reading.unit.dimension()
            && (fact.number.rounded().map(|n| fact.unit.to_base(n)).meets(value)
 // A channel of the band that is being evaluated.
 || fact.role == Role::Frequency && found.amount.last.is_none() && fact.extent().meets(value) && !has_result)
    };
    let is_new = facts.iter().any(|fact| is_alike(&fact)) && !facts.iter().filter(is_alike).any(is_restated);
    let last_source = facts.iter().rposition(|fact| is_source(fact.role)).unwrap_or(0);
    let is_compared = builder
        .report
        .comparisons
        .last()
        .is_some_and(|last| last.smaller >= builder.open_facts().start + last_source);
    let is_concluded = is_compared
        || facts[last_source..].iter().any(|fact| {
            fact.role.is_result()
                || (fact.role == Role::Limit && fact.bound.is_some() && !fact.has(Cue::Conditional))
        });
    let interrupted = facts.last().is_some_and(|last| last.role != reading.role);
    let case_radio = builder.report.cases.last().map(|case| case.radio).unwrap_or_default();
    match reading.role {
        _ if facts.len() >= MAX_CASE_FACTS => true,
        Role::TestField
            if is_new
                && facts.last().is_some_and(|last| last.role.is_power() && last.tie == Tie::Free)
                && facts.iter().any(|fact| fact.role == Role::TestField) =>
        {
            true
        }
        role if is_source(role) => {
            // The powers of a radio's chains follow one another.
            let is_next_chain =
                facts.last().is_some_and(|last| last.role == role && last.radio.antenna.is_some())
                    && !is_concluded;
            let mut radio = radio;
            radio.antenna.take_if(|_| is_next_chain);
            !radio.fits(case_radio) || (is_new && is_concluded)
        }
        Role::Frequency => {
            is_new
                && (is_concluded
                    || (interrupted
                        && facts.iter().any(|fact| fact.role == Role::Gain || is_source(fact.role))))
        }
        Role::Gain => is_new && is_concluded,
        Role::Ratio | Role::Sum => {
            radio.names_transmitter()
                && !facts.iter().any(|fact| is_source(fact.role) || fact.role.is_exposure())
                || is_concluded && !radio.fits(case_radio.within(builder.heading_radio))
        }
        _ => false,
    }
}

/// Cues that say of a label only that it is about something.
fn names_quantity(cues: Cues) -> bool {
    cues.any(crate::lex::readings::QUANTITY_CUES)
}
