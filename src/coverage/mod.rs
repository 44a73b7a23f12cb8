//! The ledger: every page and table is checked, ignored for a reason, or unread.

mod pictures;
mod results;
mod sar;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use pictures::{FEW_CHARACTERS, pages_to_recognise};
pub use results::out_of_scope;

use crate::arithmetic::{Checks, Outcome};
use crate::audit::Location;
use crate::document::{Defect, Document, Span};
use crate::model::{TableKind, TableRecord};

/// From best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Ignored(&'static str),
    /// Its figures were taken as inputs.
    Read,
    Checked,
    Unread(&'static str),
}

pub struct Ledger {
    /// The first is page 1.
    pub pages: Vec<State>,
    pub tables: Vec<(TableRecord, State)>,
    /// Content that could not be read.
    pub unread: Vec<String>,
    /// Results that could not be checked.
    pub unchecked: Vec<String>,
    /// Damage that cost nothing.
    pub repaired: Vec<String>,
}

const NO_FIGURES: State = State::Ignored("it has no figure of an exposure calculation");
const TOO_MANY_COLUMNS: &str = "it has too many values whose meaning is open";

impl Ledger {
    pub fn of(document: &Document, checks: &Checks) -> Self {
        let (report, scope) = (checks.report(), checks.scope());
        let (open, pictured) = (results::open_values(checks), pages_to_recognise(document, checks));
        let state_of = |id: usize| match (&scope.outcomes[id], report.group_of(id).in_scope) {
            (Outcome::Checked(_), _) => State::Checked,
            (_, true) => State::Read,
            (_, false) => State::Ignored("it is not in a part of the document that is about exposure"),
        };
        let unsettled = report.groups.iter().filter(|group| {
            !group.is_settled
                && report.facts[group.facts.clone()]
                    .iter()
                    .any(|fact| fact.role == crate::model::Role::Unknown)
        });
        let unsettled: Vec<_> = unsettled.map(|group| report.fact(group.facts.start).span).collect();
        // Every figure, and whether it stands in a table.
        let figures =
            (0..report.facts.len())
                .map(|id| (report.fact(id).span, report.is_tabulated(id), state_of(id)))
                .chain(checks.quoted.iter().map(|cell| (cell.span, true, State::Checked)))
                .chain(open.iter().map(|(id, reason)| {
                    (report.fact(*id).span, report.is_in_row(*id), State::Unread(reason))
                }))
                .chain(unsettled.iter().map(|span| (*span, true, State::Unread(TOO_MANY_COLUMNS))))
                .chain(report.broken_cells.iter().map(|(_, span)| {
                    (*span, true, State::Unread("a cell holds an error in place of a number"))
                }));

        let mut pages = vec![NO_FIGURES; document.pages.len()];
        let mut tables: BTreeMap<_, _> =
            report.tables.iter().map(|table| (table.span.start, (*table, initial(table.kind)))).collect();
        let mut raise = |page: Option<u32>, state: State| {
            if let Some(own) = page.and_then(|page| pages.get_mut((page as usize).wrapping_sub(1))) {
                *own = if *own == NO_FIGURES { state } else { state.max(*own) };
            }
        };
        for (span, is_tabulated, state) in figures {
            raise(document.line(span.start).and_then(|line| line.page), state);
            let table = tables
                .range_mut(..=span.start)
                .next_back()
                .filter(|(_, (table, _))| is_tabulated && !table.kind.is_ignored());
            if let Some((_, (_, own))) = table {
                *own = if *own == NO_FIGURES { state } else { state.max(*own) };
            }
        }
        let (lost, repaired): (Vec<_>, Vec<_>) =
            document.defects.iter().partition(|defect| defect.loses_content);
        lost.iter().for_each(|defect| {
            raise(defect.page, State::Unread("it is damaged, or its text cannot be read"))
        });
        pictured
            .iter()
            .for_each(|page| raise(Some(*page), State::Unread("a picture may hold the calculation")));

        let mut unread: Vec<_> = lost.into_iter().map(with_page).collect();
        if !pictured.is_empty() && unread.is_empty() {
            unread.push(format!("a picture on {} may hold the calculation and was not read; --ocr always reads it with Tesseract", pages_in_words(&pictured)));
        }
        let mut unchecked = Vec::new();
        if let Some((id, reason)) = open.first() {
            let (first, others) = (report.fact(*id), and_more(open.len()));
            unchecked.push(format!(
                "the {} {}{others} could not be checked: {reason}",
                first.role.words(),
                first.shown()
            ));
        } else if !results::has_result(checks) {
            unchecked.push(
                "no result was found to check against a limit; `rfaudit inspect` shows what was understood"
                    .to_owned(),
            );
        }
        if let Some((text, span)) = report.broken_cells.first() {
            let others = and_more(report.broken_cells.len());
            unchecked
                .push(format!("the cell {text} at {}{others} should hold a number", place(*span, document)));
        }
        unchecked.extend(unsettled.iter().map(|span| {
            format!("the calculation at {} was not understood: {TOO_MANY_COLUMNS}", place(*span, document))
        }));
        Self {
            pages,
            tables: tables.into_values().collect(),
            unread,
            unchecked,
            repaired: repaired.into_iter().map(with_page).collect(),
        }
    }
}

fn initial(kind: TableKind) -> State {
    if kind.is_ignored() {
        State::Ignored("a table of this kind holds no exposure result")
    } else {
        NO_FIGURES
    }
}

fn and_more(count: usize) -> String {
    if count > 1 { format!(" and {} more", count - 1) } else { String::new() }
}

pub fn place(span: Span, document: &Document) -> String {
    let Location { page, line, cell, .. } = Location::of(span, document);
    cell.unwrap_or_else(|| {
        format!("{}line {line}", page.map(|page| format!("page {page}, ")).unwrap_or_default())
    })
}

fn with_page(Defect { page, message, .. }: &Defect) -> String {
    match page.filter(|page| !message.contains(&format!("page {page}"))) {
        Some(page) => format!("page {page}: {message}"),
        None => message.clone(),
    }
}

/// `page 3`, or `pages 1 to 4, 9`.
pub fn pages_in_words(pages: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run.iter().map(u32::to_string).collect(),
    };
    let runs: Vec<_> = pages.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    format!("page{} {}", if pages.len() == 1 { "" } else { "s" }, runs.join(", "))
}
