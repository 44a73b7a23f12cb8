//! Binds a report of measured SAR: each table by its kind, and each column by its heading.

mod budget;
mod equipment;
mod outline;
mod plots;
mod powers;
mod prose;
mod repeats;
mod results;
mod setup;
mod source;
mod summary;
mod sums;
mod verification;

use super::builder::Builder;
use crate::document::{Block, Document};
use crate::lex::Lexer;
use crate::lex::sar::{self as vocabulary, Term, Token};
use crate::model::sar::{Gap, GapKind, SarReport};
use crate::model::{Report, TableKind, TableRecord};
use crate::tables::sar::{self, Column, Part};
use crate::tables::{Grid, cell};
use outline::Outline;
use source::Source;

/// A row of results has at least a power or a drift, a measured SAR and a reported one.
const RESULT_FIGURES: usize = 3;

/// None if the document is no such report.
pub fn report(document: &Document, lexer: Lexer) -> Option<SarReport> {
    if !vocabulary::is_measurement(document) {
        return None;
    }
    let source = Source::new(document, lexer.mark);
    let mut binder = Binder {
        source: &source,
        report: SarReport::default(),
        outline: Outline::default(),
        last: None,
        bursts: None,
    };
    prose::read(&source, lexer, &mut binder.report);
    let mut printouts = plots::Printouts::default();
    for block in &document.blocks {
        match block {
            Block::Heading(text) | Block::Paragraph(text) => {
                binder.outline.pass(text, matches!(block, Block::Heading(_)));
                binder.report.gaps.extend(prose::loose_rows(&source, text));
                printouts.push(text);
            }
            Block::Table(table) => {
                let grid = Grid::of(table, cell::mend_broken_number);
                if printouts.take_table(&grid) {
                    binder.note(TableKind::Plot, &grid, [0, grid.rows.len().saturating_sub(1)]);
                } else {
                    sar::parts(&grid, &source.glossary, source.mark)
                        .into_iter()
                        .for_each(|part| binder.bind(part));
                    binder.outline.leave_table();
                }
            }
        }
    }
    binder.report.plots = printouts.plots(&source);
    prose::note_pictures(&source, &mut binder.report);
    let mut report = binder.report;
    let may_hold_results = |gap: &Gap| {
        let kind = gap.table.map(|table| report.tables[table].kind);
        matches!(gap.kind, GapKind::Table | GapKind::Row | GapKind::LooseRows)
            && kind.is_none_or(|kind| {
                matches!(kind, TableKind::SarResults | TableKind::Sums | TableKind::Unknown)
            })
    };
    report.has_unread_results = report.gaps.iter().any(may_hold_results);
    report.has_unread_table = report.gaps.iter().any(|gap| gap.kind == GapKind::Table);
    Some(report)
}

/// What such a report says in words, for the rules on citations and identifiers.
pub fn statements(document: &Document, lexer: Lexer) -> Report {
    let mut builder = Builder::new(document, lexer);
    for block in &document.blocks {
        match block {
            Block::Heading(text) | Block::Paragraph(text) => builder.read_statements(&lexer.ticked(text)),
            Block::Table(table) if table.column_count() <= source::FORM_COLUMNS => {
                source::table_lines(table).for_each(|line| builder.read_statements(&lexer.ticked(&line)));
            }
            Block::Table(_) => {}
        }
    }
    builder.report.statements.is_sar_measurement = true;
    builder.finish()
}

struct Binder<'a> {
    source: &'a Source<'a>,
    report: SarReport,
    outline: Outline,
    /// The width, the columns and the title of the last table, which the next may continue.
    last: Option<(usize, Vec<Column>, String)>,
    bursts: Option<powers::Bursts>,
}

/// A table with all that is needed to bind it.
struct Bound<'a> {
    source: &'a Source<'a>,
    part: &'a Part<'a>,
    /// Its title, its caption and the headings above it, the nearest first.
    context: Vec<&'a str>,
    table: usize,
}

impl Binder<'_> {
    fn note(&mut self, kind: TableKind, grid: &Grid, rows: [usize; 2]) -> usize {
        let [span, last] =
            rows.map(|row| grid.cells_in(row).next().map(|(_, text)| text.whole_span()).unwrap_or_default());
        self.report.tables.push(TableRecord { kind, span, last: last.start });
        self.report.tables.len() - 1
    }

    fn bind(&mut self, mut part: Part) {
        let source = self.source;
        match &self.last {
            Some((width, columns, title)) if part.columns.is_empty() && *width == part.grid.width => {
                part.put_under(columns, source.mark);
                (part.title, part.title_terms) = (title.clone(), source.glossary.terms(title));
            }
            _ if part.columns.len() > source::FORM_COLUMNS => {
                self.last = Some((part.grid.width, part.columns.clone(), part.title.clone()));
            }
            _ => {}
        }
        if part.rows().next().is_none() {
            return;
        }
        let caption = source.glossary.terms(&self.outline.nearest());
        let kind =
            match sar::kind(&part, caption, || part.labels(&source.glossary), !self.report.rows.is_empty()) {
                TableKind::Other if part.rows().any(|row| looks_like_result(source, &part, row)) => {
                    TableKind::Unknown
                }
                kind => kind,
            };
        let has_rows_of_sums = matches!(kind, TableKind::Sums | TableKind::SarSummary | TableKind::Unknown)
            && !self.report.rows.is_empty();
        let grid = has_rows_of_sums.then(|| part.turned_sums(&source.glossary)).flatten();
        let turned = grid
            .iter()
            .flat_map(|grid| sar::parts(grid, &source.glossary, source.mark))
            .find(|part| part.columns.iter().any(Column::is_sum));
        let kind = if turned.is_some() { TableKind::Sums } else { kind };
        let table = self.note(kind, part.grid, [part.top, part.rows().last().unwrap_or(part.top)]);
        let context = std::iter::once(part.title.as_str()).chain(self.outline.context()).collect();
        let (bound, report) =
            (Bound { source, part: turned.as_ref().unwrap_or(&part), context, table }, &mut self.report);
        report.notes.has_clearance |=
            part.has(Term::Splsr) && (kind != TableKind::Sums || part.grid.inferred);
        report.guessed.extend(part.grid.inferred.then_some(table));
        let is_understood = match kind {
            TableKind::SarResults => results::read(&bound, report),
            TableKind::SarRepeats => repeats::read(&bound, report),
            TableKind::SarSummary => summary::read(&bound, report),
            TableKind::Sums => sums::read(&bound, report),
            TableKind::Liquid | TableKind::SystemCheck => verification::read(&bound, report),
            TableKind::Uncertainty => budget::read(&bound, report),
            TableKind::Unknown => false,
            _ => true,
        };
        match kind {
            TableKind::Equipment => equipment::read(&bound, report),
            TableKind::MeasuredPower => powers::read(&bound, &mut self.bursts, report),
            TableKind::Evaluation => powers::read_estimates(&bound, report),
            TableKind::QuotedLimits => summary::read_limits(&bound, report),
            _ => {}
        }
        let has_density = part.about(Term::PowerDensity).any(|column| column.has_decimals)
            && matches!(
                kind,
                TableKind::PowerDensity | TableKind::SarResults | TableKind::SarSummary | TableKind::Sums
            );
        let gaps = [(!is_understood, GapKind::Table), (has_density, GapKind::PowerDensity)];
        let span = report.tables[table].span;
        report.gaps.extend(gaps.into_iter().filter(|(holds, _)| *holds).map(|(_, kind)| Gap {
            span,
            table: Some(table),
            kind,
        }));
    }
}

/// Whether a row names a side of the device, and has the figures of a result.
fn looks_like_result(source: &Source, part: &Part, row: usize) -> bool {
    let cells = || part.grid.cells_in(row).map(|(_, text)| text.as_str());
    let is_figure =
        |text: &&str| Token::of_cell(text, source.mark).is_some_and(|token| token.numeral.step < 0.05);
    !part.has(Term::Distance) | part.has(Term::Drift) | part.has(Term::PerKilogram)
        && cells().filter(is_figure).count() >= RESULT_FIGURES
        && cells().any(|text| !vocabulary::position(&text.to_ascii_lowercase()).is_empty())
}
