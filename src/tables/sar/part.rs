//! Cuts a grid into runs of rows under one set of headings.

use super::Column;
use crate::document::Text;
use crate::lex::dates;
use crate::lex::sar::{Glossary, Term, Terms, Token};
use crate::quantity::DecimalMark;
use crate::tables::Grid;

/// Longer text is a remark, never a heading.
const HEADING_BYTES: usize = 160;
/// A table whose rows name its quantities has named each within so many.
const LABEL_ROWS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Line {
    /// One text across the table, which may name the band or the condition of the rows below.
    Banner(usize),
    Row(usize),
}

pub struct Part<'a> {
    pub grid: &'a Grid,
    /// The banners above the headings.
    pub title: String,
    pub title_terms: Terms,
    /// Empty if there are no headings.
    pub columns: Vec<Column>,
    pub lines: Vec<Line>,
    /// Its first row, of any sort.
    pub top: usize,
}

impl Part<'_> {
    pub fn rows(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.lines.iter().filter_map(|line| if let Line::Row(row) = line { Some(*row) } else { None })
    }

    pub fn text(&self, row: usize, column: &Column) -> &Text {
        self.grid.text(row, column.index)
    }

    pub fn has(&self, term: Term) -> bool {
        self.columns.iter().any(|column| column.has(term))
    }

    pub fn about(&self, subject: Term) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.subject() == Some(subject))
    }

    /// The words in its first rows.
    pub fn labels(&self, glossary: &Glossary) -> Terms {
        let worded = || self.columns.iter().filter(|column| !column.has_numbers);
        let cells =
            self.rows().take(LABEL_ROWS).flat_map(|row| worded().map(move |column| self.text(row, column)));
        cells.fold(Terms::default(), |all, text| all.with(glossary.terms(text.as_str())))
    }

    /// The whole of a row on one line.
    pub fn line(&self, row: usize) -> String {
        line(self.grid, row)
    }

    /// Whether a cell begins in this row, and is not merged with the one above.
    pub fn begins(&self, row: usize, column: &Column) -> bool {
        begins(self.grid, row, column.index)
    }

    /// The rows that a cell spans, from its first.
    pub fn span(&self, row: usize, column: &Column) -> std::ops::Range<usize> {
        let cell = self.grid.at(row, column.index);
        let more =
            (row + 1..self.grid.rows.len()).take_while(|next| self.grid.at(*next, column.index) == cell);
        row..row + 1 + more.count()
    }

    /// If its radios run down and its sums are rows: the same table with the sums as columns.
    pub fn turned_sums(&self, glossary: &Glossary) -> Option<Grid> {
        let is_sum = |text: &str| glossary.terms(text).has(Term::Sum) || text.contains('+');
        let labels = || self.columns.iter().filter(|column| !column.has_numbers);
        let is_sum_row = |row: &usize| labels().any(|column| is_sum(self.text(*row, column).as_str()));
        let (first, sums) = (self.rows().next()?, self.rows().filter(is_sum_row).count());
        let is_turned =
            sums > 0 && self.rows().count() >= sums + 2 && !self.columns.iter().any(Column::is_sum);
        let headings = (self.top..first).filter(|row| self.grid.cells_in(*row).count() > 1);
        is_turned.then(|| self.grid.transposed(&headings.chain(self.rows()).collect::<Vec<_>>()))
    }

    /// Takes the headings of the table that it continues.
    pub fn put_under(&mut self, columns: &[Column], mark: DecimalMark) {
        self.columns = columns.to_vec();
        self.survey(mark);
    }

    fn survey(&mut self, mark: DecimalMark) {
        let (grid, rows) = (self.grid, self.rows().collect::<Vec<_>>());
        for column in &mut self.columns {
            let numbers =
                || rows.iter().filter_map(|row| Token::of_cell(grid.text(*row, column.index).as_str(), mark));
            column.has_numbers = numbers().next().is_some();
            column.has_decimals = numbers().any(|token| !token.numeral.is_whole());
        }
    }
}

fn line(grid: &Grid, row: usize) -> String {
    grid.cells_in(row).map(|(_, text)| text.as_str().replace('\n', " ")).collect::<Vec<_>>().join(" ")
}

fn begins(grid: &Grid, row: usize, column: usize) -> bool {
    grid.at(row, column).is_some() && (row == 0 || grid.at(row - 1, column) != grid.at(row, column))
}

enum Sort {
    Banner,
    Headings,
    Values,
}

fn sort(grid: &Grid, row: usize, in_headings: bool, glossary: &Glossary, mark: DecimalMark) -> Sort {
    let own: Vec<_> = grid.cells_in(row).filter(|(column, _)| begins(grid, row, *column)).collect();
    let texts = || own.iter().map(|(_, text)| text.as_str());
    if texts().any(|text| Token::of_cell(text, mark).is_some_and(|token| !token.numeral.is_whole())) {
        return Sort::Values;
    }
    let is_under_merged = grid.cells_in(row).count() > own.len();
    let is_form = own.len() < 5 && texts().next().is_some_and(|text| text.contains(':'));
    if !is_under_merged && (own.len() == 1 || is_form) {
        let is_beside = in_headings && own.len() == 1 && own[0].0 > 0;
        return if is_beside { Sort::Headings } else { Sort::Banner };
    }
    if texts().any(|text| dates::find(text).next().is_some()) {
        return Sort::Values;
    }
    let named =
        texts().filter(|text| text.len() <= HEADING_BYTES && !glossary.terms(text).is_empty()).count();
    let is_mostly_named = 2 * named > own.len();
    let continues = in_headings && (is_under_merged || is_mostly_named);
    if continues || (is_mostly_named && named >= 2 && !is_under_merged) {
        Sort::Headings
    } else {
        Sort::Values
    }
}

pub fn parts<'a>(grid: &'a Grid, glossary: &Glossary, mark: DecimalMark) -> Vec<Part<'a>> {
    // The title rows, heading rows and body of each part.
    let mut runs: Vec<(Vec<usize>, Vec<usize>, Vec<Line>)> = vec![Default::default()];
    for row in 0..grid.rows.len() {
        let Some((_, headings, lines)) = runs.last_mut() else { break };
        let in_headings = !headings.is_empty() && lines.is_empty();
        let opens = headings.is_empty() && lines.iter().all(|line| matches!(line, Line::Banner(_)));
        let is_wordy = || {
            grid.cells_in(row).all(|(_, text)| {
                Token::of_cell(text.as_str(), mark).is_none_or(|token| token.numeral.is_whole())
                    && dates::find(text.as_str()).next().is_none()
            })
        };
        match sort(grid, row, in_headings, glossary, mark) {
            Sort::Banner => lines.push(Line::Banner(row)),
            Sort::Headings if in_headings => headings.push(row),
            Sort::Values if !(opens && is_wordy()) => lines.push(Line::Row(row)),
            _ => {
                let kept =
                    lines.iter().rposition(|line| matches!(line, Line::Row(_))).map_or(0, |last| last + 1);
                let title = lines.split_off(kept).into_iter().map(|(Line::Banner(row) | Line::Row(row))| row);
                let run = (title.collect(), vec![row], Vec::new());
                runs.push(run);
            }
        }
    }
    let part = |(titles, headings, lines): (Vec<usize>, Vec<usize>, Vec<Line>)| {
        let first_line = lines.first().map(|(Line::Banner(row) | Line::Row(row))| row);
        let top = *titles.first().or(headings.first()).or(first_line)?;
        let title = titles.iter().map(|row| line(grid, *row)).collect::<Vec<_>>().join("\n");
        let mut part =
            Part { grid, title_terms: glossary.terms(&title), title, columns: Vec::new(), lines, top };
        if !headings.is_empty() {
            part.columns = columns(&part, &headings, glossary);
            part.survey(mark);
        }
        Some(part)
    };
    runs.into_iter().filter_map(part).collect()
}

fn columns(part: &Part, headings: &[usize], glossary: &Glossary) -> Vec<Column> {
    let grid = part.grid;
    // Rules that do not line up from row to row leave columns that only widen their neighbour.
    let is_own = |index: &usize| {
        headings.iter().any(|row| grid.starts_at(*row, *index))
            && part.rows().all(|row| grid.at(row, *index).is_none())
            || part.rows().any(|row| grid.starts_at(row, *index))
    };
    let column = |index: usize| {
        let mut cells: Vec<_> = headings.iter().rev().filter_map(|row| grid.at(*row, index)).collect();
        cells.dedup();
        let texts =
            || cells.iter().map(|cell| grid.cells[*cell].as_str()).chain(cells.is_empty().then_some(""));
        Column {
            index,
            cells: texts().map(str::to_ascii_lowercase).collect(),
            levels: texts().map(|text| glossary.terms(text)).collect(),
            ..Column::default()
        }
    };
    (0..grid.width).filter(is_own).map(column).collect()
}
