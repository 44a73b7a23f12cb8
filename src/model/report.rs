//! What a report says, whatever its layout: facts in scopes, written equations and statements.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::neighbours::ByRole;
use super::{Citations, QuotedGrid, QuotedLevels};
use crate::document::{Position, Span};
use crate::lex::equation::Equation;
use crate::lex::{Cue, Cues, Radio, Reading, Role, Statements, Topic};
use crate::quantity::{Bound, Dimension, Interval, Number, Unit};
use crate::tables::TableKind;

pub type FactId = usize;
pub type CaseId = usize;

#[derive(Debug, Clone, Default)]
pub struct Report {
    /// In reading order.
    pub facts: Vec<Fact>,
    pub cases: Vec<Case>,
    pub groups: Vec<Group>,
    /// Every table, whether or not it gave facts.
    pub tables: Vec<TableRecord>,
    /// The tables that have columns, for a reviewer to correct.
    pub outlines: Vec<Outline>,
    /// The inputs that a reviewer gave. No customary value is assumed in their place.
    pub given: Vec<Role>,
    /// Cells that should hold a number and hold an error, such as `#REF!`.
    pub broken_cells: Vec<(String, Span)>,
    /// Powers and densities that are printed with a minus sign, and not in decibels.
    pub below_zero: Vec<FactId>,
    pub series: Vec<Series>,
    pub equations: Vec<Equation>,
    pub comparisons: Vec<Comparison>,
    pub quoted_levels: Vec<QuotedLevels>,
    pub quoted_grids: Vec<QuotedGrid>,
    pub statements: Statements,
    pub citations: Citations,
    pub(super) by_role: ByRole,
    /// The first of each distinct figure in prose and in lists of antennas, and of each column.
    pub(super) declarations: ByRole,
    /// Per fact: its radio without the headings, and with them.
    radios: Vec<(Radio, Radio)>,
    /// Each fact that is compared with another, and that other.
    compared: HashMap<FactId, FactId>,
    topics: HashSet<Topic>,
}

/// A printed number with its meaning, from a table cell, a labelled line, a sentence or an equation.
#[derive(Debug, Clone)]
pub struct Fact {
    pub printed: String,
    pub span: Span,
    pub number: Number,
    /// The bottom of a range whose top is `number`.
    pub range_start: Option<f64>,
    pub bound: Option<Bound>,
    pub role: Role,
    pub unit: Unit,
    /// The words of its label.
    pub cues: Cues,
    /// The radio that its own label names.
    pub radio: Radio,
    pub case: CaseId,
    pub series: usize,
    pub tie: Tie,
    /// It has a line of a form to itself, with its label.
    pub is_form_value: bool,
    /// The written equation that ends in it.
    pub equation: Option<usize>,
}

/// How many significant digits a figure has to tell one explanation from another. `1.2` has fewer than `8.7`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    One,
    LowTwo,
    Two,
    HighTwo,
    Three,
    HighThree,
    Four,
    /// More than anybody declares or measures.
    Unrounded,
}

/// How a fact is bound to its neighbour on the page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    Free,
    /// The same quantity again, as in `2 dBi (1.58)`.
    SameAs(FactId),
    /// The tolerance of a target, as in `8 ± 1`.
    ToleranceOf(FactId),
    /// Written inside an expression.
    Operand,
}

impl Fact {
    /// In the base unit of its dimension.
    pub fn value(&self) -> f64 {
        self.unit.to_base(self.number.value)
    }

    /// From the bottom to the top of its range, in the base unit.
    pub fn extent(&self) -> Interval {
        Interval::between(self.unit.to_base(self.range_start.unwrap_or(self.number.value)), self.value())
    }

    pub fn dimension(&self) -> Dimension {
        self.unit.dimension()
    }

    pub fn has(&self, cue: Cue) -> bool {
        self.cues.has(cue)
    }

    pub fn precision(&self) -> Precision {
        // One decibel is a change of about 23 %, which is one part in 4.3.
        let parts = if self.unit.is_decibel() { 4.3 } else { self.number.value.abs() } / self.number.step;
        let scale = [
            (1e5, Precision::Unrounded),
            (1000.0, Precision::Four),
            (316.0, Precision::HighThree),
            (100.0, Precision::Three),
            (31.6, Precision::HighTwo),
            (20.0, Precision::Two),
            (10.0, Precision::LowTwo),
        ];
        scale
            .into_iter()
            .find(|(least, _)| parts >= *least)
            .map_or(Precision::One, |(_, precision)| precision)
    }

    /// The literal with its unit.
    pub fn shown(&self) -> String {
        self.unit.attach(&self.printed)
    }

    pub fn shown_with_range(&self) -> String {
        self.range_start.map_or(String::new(), |start| format!("{start} to ")) + &self.shown()
    }
}

/// Facts that must be understood alike: a table's column, or one value in prose.
#[derive(Debug, Clone, Default)]
pub struct Series {
    pub label: String,
    /// The likeliest first. Arithmetic may settle on another.
    pub readings: Vec<Reading>,
    /// The unit that the report prints for it, which may not be the right one.
    pub printed_unit: Option<Unit>,
}

/// The facts of one calculation: a table's row, or a passage of prose.
#[derive(Debug, Clone, Default)]
pub struct Case {
    pub facts: Range<FactId>,
    pub group: usize,
    /// The transmitter, in the report's words.
    pub label: String,
    /// The radio that the row or passage names.
    pub radio: Radio,
    /// The radio of the last heading, which may not reach this far.
    pub heading_radio: Radio,
    pub verdict: Option<Verdict>,
    /// A spreadsheet's error stands in place of one of its values.
    pub has_broken_cell: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct TableRecord {
    pub kind: TableKind,
    /// Its first cell.
    pub span: Span,
    /// The start of its last cell.
    pub last: Position,
}

/// What a table is known by, in this report and in others on the same template.
#[derive(Debug, Clone)]
pub struct Outline {
    pub headings: Vec<String>,
    pub first_row: String,
    /// Each column's first cell with a number.
    pub samples: Vec<Option<(String, Span)>>,
}

/// A table, or one passage of prose.
#[derive(Debug, Clone)]
pub struct Group {
    pub cases: Range<CaseId>,
    pub facts: Range<FactId>,
    pub layout: Layout,
    /// None for prose.
    pub kind: Option<TableKind>,
    /// It stands in the part of the document that is about exposure. The rest only declares inputs.
    pub in_scope: bool,
    /// False if it has too many open columns for all their readings to be tried.
    pub is_settled: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Prose,
    Table,
    /// A table whose headings had to be matched to its columns by guesswork.
    GuessedTable,
}

#[derive(Debug, Clone)]
pub struct Verdict {
    pub passes: bool,
    /// It says that a SAR test or another evaluation is required.
    pub names_evaluation: bool,
    pub printed: String,
    pub span: Span,
}

/// `smaller < larger`, as the report claims.
#[derive(Debug, Clone, Copy)]
pub struct Comparison {
    pub smaller: FactId,
    pub larger: FactId,
}

impl Report {
    /// Builds the indexes, once all facts and statements are in.
    pub fn indexed(mut self) -> Self {
        for (id, fact) in self.facts.iter().enumerate() {
            self.by_role.insert(fact.role, id);
            let case = &self.cases[fact.case];
            let named = fact.radio.within(case.radio);
            self.radios.push((named, named.within(case.heading_radio)));
        }
        let mut seen = HashSet::new();
        let is_new = |id: &FactId| {
            let (fact, radio) = (self.fact(*id), self.named_radio(*id).as_named());
            let is_listed = self.group_of(*id).kind.is_none_or(|kind| kind == TableKind::Antennas);
            let figure = if is_listed { fact.value().to_bits() } else { fact.series as u64 };
            let band = radio.band.map(|band| band.low.to_bits());
            fact.tie != Tie::Operand
                && !fact.role.is_result()
                && seen.insert((fact.role, is_listed, figure, radio.technology(), band, radio.cellular_band))
        };
        let declared: Vec<_> = (0..self.facts.len()).filter(is_new).collect();
        declared.into_iter().for_each(|id| self.declarations.insert(self.facts[id].role, id));
        let both_ways = |pair: &Comparison| [(pair.smaller, pair.larger), (pair.larger, pair.smaller)];
        self.compared = self.comparisons.iter().flat_map(both_ways).collect();
        self.topics = self.statements.mentions.iter().map(|mention| mention.topic).collect();
        self.citations = Citations::of(&self.statements);
        self
    }

    /// Gives a fact another meaning, and with it the same figure in brackets after it.
    pub fn reread(&mut self, id: FactId, Reading { role, unit }: Reading) {
        let fact = &mut self.facts[id];
        self.by_role.transfer(id, fact.role, role);
        self.declarations.transfer(id, fact.role, role);
        (fact.role, fact.unit) = (role, unit);
        let twin = self.facts.get(id + 1).filter(|next| next.tie == Tie::SameAs(id) && next.role != role);
        if let Some(unit) = twin.filter(|twin| twin.dimension() == unit.dimension()).map(|twin| twin.unit) {
            self.reread(id + 1, Reading { role, unit });
        }
    }

    /// The groups whose values are recomputed.
    pub fn checked_groups(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.groups.len()).filter(|group| self.groups[*group].in_scope)
    }

    /// Whether a place is in a table whose figures are about something else.
    pub fn is_ignored(&self, place: Position) -> bool {
        let holds = |table: &TableRecord| (table.span.start.line..=table.last.line).contains(&place.line);
        self.tables.iter().any(|table| table.kind.is_ignored() && holds(table))
    }

    pub fn fact(&self, id: FactId) -> &Fact {
        &self.facts[id]
    }

    pub fn series_of(&self, id: FactId) -> &Series {
        &self.series[self.facts[id].series]
    }

    pub fn mentions(&self, topic: Topic) -> bool {
        self.topics.contains(&topic)
    }

    pub fn has_correlated_signals(&self) -> bool {
        self.mentions(Topic::Correlated) && !self.mentions(Topic::Uncorrelated)
    }

    pub fn compared_with(&self, id: FactId) -> Option<FactId> {
        self.compared.get(&id).copied()
    }

    pub fn case_of(&self, fact: FactId) -> &Case {
        &self.cases[self.facts[fact].case]
    }

    pub fn group_of(&self, fact: FactId) -> &Group {
        &self.groups[self.case_of(fact).group]
    }

    pub fn is_in_row(&self, fact: FactId) -> bool {
        self.group_of(fact).layout != Layout::Prose
    }

    /// Whether the layout ties a number to its label, as a row or a form does and a sentence does not.
    pub fn is_tabulated(&self, fact: FactId) -> bool {
        self.is_in_row(fact) || self.facts[fact].is_form_value
    }

    /// The facts of the same case, the given one included.
    pub fn neighbours(&self, fact: FactId) -> impl DoubleEndedIterator<Item = (FactId, &Fact)> + Clone {
        self.case_of(fact).facts.clone().map(|id| (id, &self.facts[id]))
    }

    /// The radio that a fact belongs to by its own label or its case, headings aside.
    pub fn named_radio(&self, fact: FactId) -> Radio {
        self.radios[fact].0
    }

    /// The radio that a fact most likely belongs to.
    pub fn radio(&self, fact: FactId) -> Radio {
        self.radios[fact].1
    }

    /// The tolerance printed with a target power.
    pub fn tolerance_of(&self, target: FactId) -> Option<FactId> {
        self.facts.get(target + 1).filter(|next| next.tie == Tie::ToleranceOf(target)).map(|_| target + 1)
    }
}
