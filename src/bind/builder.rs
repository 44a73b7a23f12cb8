//! Collects facts into cases and groups while the blocks are read in order.

use std::ops::Range;

use super::relevance::Relevance;
use crate::document::{Document, Text};
use crate::lex::pattern::patterns;
use crate::lex::{Cue, Cues, Found, Lexer, Radio, Reading, Role};
use crate::model::{Case, Fact, FactId, Group, Layout, Report, Series, TableRecord, Tie};
use crate::quantity::{Dimension, Interval, Number, Unit, unsigned_number};
use crate::tables::{Grid, TableKind};

patterns! {
    /// What stands before a radio's name: a section's number, or the label of a form's line.
    LEAD_IN = r"^(?:\d+\.[\d.]*\s+|(?:Radio |RF )?(?:[Tt]echnology|[Mm]ode|Radio|Band|Configuration)(?:\s*:\s*|\s+))";
}

pub struct Builder<'a> {
    pub report: Report,
    pub lexer: Lexer<'a>,
    /// The radio that the last heading named.
    pub heading_radio: Radio,
    pub heading: String,
    /// The heading rows of the last table.
    pub last_headings: Option<Grid>,
    pub corrections: &'a [crate::audit::Correction],
    relevance: Relevance<'a>,
}

/// What the layout has to say about an amount.
#[derive(Debug, Clone, Copy)]
pub struct Labelling {
    pub series: usize,
    pub cues: Cues,
    pub radio: Radio,
    pub tie: Tie,
}

impl<'a> Builder<'a> {
    pub fn new(document: &'a Document, lexer: Lexer<'a>) -> Self {
        Self {
            report: Report::default(),
            lexer,
            heading_radio: Radio::default(),
            heading: String::new(),
            last_headings: None,
            corrections: &[],
            relevance: Relevance::of(document),
        }
    }

    /// Notes the citations and claims in a text.
    pub fn read_statements(&mut self, text: &Text) {
        self.read_words(text, true);
    }

    pub fn read_words(&mut self, text: &Text, is_prose: bool) {
        let relevance = &self.relevance;
        self.report.statements.read(text, is_prose, &|position| relevance.covers(position));
        self.report.statements.read_formulas(text, self.lexer.vocabulary);
    }

    pub fn set_heading(&mut self, heading: &str, radio: Radio) {
        self.heading_radio = radio;

        self.heading = if radio.names_transmitter() { name(heading) } else { String::new() };
    }

    /// A table of results is checked wherever it stands.
    pub fn open_group(&mut self, layout: Layout, kind: Option<TableKind>) {
        let in_scope = kind == Some(TableKind::Evaluation) && self.relevance.is_mentioned();
        let (facts, cases) = (self.report.facts.len(), self.report.cases.len());
        self.report.groups.push(Group {
            cases: cases..cases,
            facts: facts..facts,
            layout,
            kind,
            in_scope,
            is_settled: true,
        });
    }

    /// Enters a table in the ledger, before its facts are added.
    pub fn note_table<'t>(&mut self, kind: TableKind, cells: impl IntoIterator<Item = &'t Text>) {
        let spans: Vec<_> = cells.into_iter().filter(|cell| !cell.is_blank()).map(Text::whole_span).collect();
        if let Some((span, last)) = spans.first().zip(spans.iter().max()) {
            self.report.tables.push(TableRecord { kind, span: *span, last: last.start });
        }
    }

    pub fn open_case(&mut self, label: &str, radio: Radio) {
        let (next, group) = (self.report.facts.len(), self.report.groups.len().saturating_sub(1));
        let label = if label.trim().is_empty() { self.heading.clone() } else { name(label) };
        let heading_radio = self.heading_radio;
        self.report.cases.push(Case {
            facts: next..next,
            group,
            label,
            radio,
            heading_radio,
            verdict: None,
            has_broken_cell: false,
        });
        if let Some(group) = self.report.groups.last_mut() {
            group.cases.end += 1;
        }
    }

    /// The facts of the case being built.
    pub fn open_facts(&self) -> Range<FactId> {
        self.report.cases.last().map_or(0..0, |case| case.facts.clone())
    }

    pub fn add_series(&mut self, label: &str, readings: Vec<Reading>, printed_unit: Option<Unit>) -> usize {
        self.report.series.push(Series { label: tidy(label), readings, printed_unit });
        self.report.series.len() - 1
    }

    /// Adds an amount to the open case, and its tolerance after it.
    pub fn add(&mut self, text: &Text, found: &Found, labelling: Labelling) -> Option<FactId> {
        let Reading { role, unit } = *self.report.series.get(labelling.series)?.readings.first()?;
        let amount = &found.amount;
        let (mut number, mut bytes) = amount.last.clone().unwrap_or(amount.first.clone());
        let mut cues = labelling.cues;
        if role.is_power() && amount.tolerance.is_some() {
            cues = cues.without(&[Cue::TuneUp, Cue::Maximum]).with(Cues::of(&[Cue::Target]));
        } else if role.is_power() && amount.last.is_some() {
            cues = cues.with(Cues::of(&[Cue::Maximum]));
        }
        if role == Role::Duty && amount.unit.is_none() {
            (number, bytes) = self.as_fraction(text.as_str(), number, bytes);
        }
        // A dash before a quantity that cannot be negative is punctuation, unless a value must start there.
        let lead = text.as_str()[..bytes.start].trim_end_matches(' ');
        let is_sign = (lead.is_empty()
            || lead.ends_with(['(', '=', ':', '\t'])
            || lead.ends_with(" is")
            || lead.ends_with(" or"))
            && role.is_power()
            && !number.whole;
        if number.value < 0.0
            && !is_sign
            && !unit.is_decibel()
            && unit.dimension() != Dimension::Ratio
            && amount.unit.is_some()
        {
            number.value = -number.value;
            bytes.start += 1;
        }
        // No power is below zero. The figures that follow from one are checked without their signs.
        let is_linear =
            self.report.series[labelling.series].printed_unit.is_some_and(|unit| !unit.is_decibel());
        let is_in_prose = self.report.groups.last().is_some_and(|group| group.layout == Layout::Prose);
        if number.value < 0.0
            && amount.unit.is_none()
            && is_in_prose
            && (is_linear && role.is_power() || role == Role::Density)
        {
            (number.value, bytes.start) = (-number.value, bytes.start + 1);
            self.report.below_zero.push(self.report.facts.len());
        }
        let fact = Fact {
            printed: text.as_str()[bytes.clone()].replace('\n', "").trim().to_owned(),
            span: text.span(bytes),
            number,
            range_start: amount.last.as_ref().map(|_| amount.first.0.value),
            bound: amount.bound,
            role,
            unit,
            cues,
            radio: labelling.radio,
            case: self.report.cases.len().checked_sub(1)?,
            series: labelling.series,
            tie: labelling.tie,
            is_form_value: false,
            equation: None,
        };
        let id = self.push(fact.clone());
        if let Some(((number, bytes), in_percent)) =
            amount.tolerance.clone().filter(|_| role.is_power() || role == Role::TestField)
        {
            let (role, unit) = (Role::Tolerance, if in_percent { Unit::Percent } else { Unit::Db });
            let series = self.add_series("±", vec![Reading { role, unit }], None);
            let (printed, span) = (text.as_str()[bytes.clone()].to_owned(), text.span(bytes));
            self.push(Fact { printed, span, number, role, unit, series, tie: Tie::ToleranceOf(id), ..fact });
        }
        Some(id)
    }

    /// A duty cycle written `1/8` or `1:8`.
    fn as_fraction(&self, text: &str, number: Number, bytes: Range<usize>) -> (Number, Range<usize>) {
        let divisor = text[bytes.end..].trim_start_matches(' ').strip_prefix(['/', ':']);
        match divisor.map(|rest| unsigned_number(rest.trim_start_matches(' '), self.lexer.mark)) {
            Some(Ok((rest, divisor))) if divisor.value >= number.value && divisor.value > 0.0 => (
                Number { value: number.value / divisor.value, whole: true, ..number },
                bytes.start..text.len() - rest.len(),
            ),
            _ => (number, bytes),
        }
    }

    fn push(&mut self, fact: Fact) -> FactId {
        let in_scope = self.relevance.covers(fact.span.start)
            || fact.dimension() == Dimension::Density && fact.role == Role::Density;
        self.report.facts.push(fact);
        let end = self.report.facts.len();
        if let (Some(case), Some(group)) = (self.report.cases.last_mut(), self.report.groups.last_mut()) {
            (case.facts.end, group.facts.end) = (end, end);
            group.in_scope |= in_scope;
        }
        end - 1
    }

    pub fn finish(mut self) -> Report {
        let Report { cases, facts, groups, statements, .. } = &mut self.report;
        if !self.relevance.has_other_subject && groups.iter().any(|group| group.in_scope) {
            groups.iter_mut().for_each(|group| group.in_scope = true);
        }
        // Without a measured field, `1 m` is a distance from the body.
        if facts.iter().all(|fact| fact.role != Role::TestField) {
            let is_open = |fact: &&mut Fact| fact.role == Role::TestDistance && fact.number.value == 1.0;
            facts.iter_mut().filter(is_open).for_each(|fact| fact.role = Role::Distance);
        }
        for case in cases.iter_mut().filter(|case| case.radio.band.is_none()) {
            let frequencies = facts[case.facts.clone()].iter().filter(|fact| fact.role == Role::Frequency);
            case.radio.band = frequencies.map(Fact::extent).reduce(Interval::hull);
            case.radio.band_is_printed = case.radio.band.is_some();
        }
        statements.mentions_exposure = self.relevance.is_mentioned();
        statements.has_exposure_title = self.relevance.has_exposure_title;
        statements.has_other_subject = self.relevance.has_other_subject;
        statements.mentions.sort_by_key(|mention| mention.span);
        statements.mentions.dedup_by_key(|mention| (mention.span, mention.topic));
        self.report.indexed()
    }
}

/// A label on one line, short enough to quote.
fn tidy(label: &str) -> String {
    let line = label.split_whitespace().collect::<Vec<_>>().join(" ");
    line.trim_matches([':', '=', ' ', ',', ';', '.']).chars().take(80).collect()
}

/// A transmitter's name, without what leads up to it.
fn name(label: &str) -> String {
    let label = label.split('\t').find(|cell| Radio::read(cell).names_transmitter()).unwrap_or(label);
    let rest = LEAD_IN.strip(label);
    tidy(
        if Radio::read(rest).technologies().eq(Radio::read(label).technologies())
            && rest.starts_with(char::is_alphabetic)
            && !rest.starts_with("GHz")
            && rest.len() > 2
        {
            rest
        } else {
            label
        },
    )
}
