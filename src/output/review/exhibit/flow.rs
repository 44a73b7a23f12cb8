//! The text and tables of a format without pages, cut where its values begin and end.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::Spot;
use crate::document::{Block, Document, Position, Table, Text};

/// Up to this many paragraphs and tables, a document is shown whole.
const SHORT_DOCUMENT_BLOCKS: usize = 500;
/// In a longer one, this many are kept on each side of a marked one.
const CONTEXT_BLOCKS: usize = 3;

#[derive(Serialize, Deserialize)]
pub(crate) enum Piece {
    Heading(Vec<Run>),
    Paragraph(Vec<Run>),
    Table(Vec<Vec<GridCell>>),
    /// This many paragraphs and tables are left out.
    Gap(usize),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct GridCell {
    pub runs: Vec<Run>,
    pub row_span: usize,
    pub column_span: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Run {
    pub text: String,
    pub spot: Option<Spot>,
}

pub(super) fn rebuild(document: &Document, spots: &[Spot]) -> Vec<Piece> {
    let cutter = Cutter::new(document, spots);
    let pieces: Vec<_> = document.blocks.iter().map(|block| cutter.piece(block)).collect();
    if pieces.len() <= SHORT_DOCUMENT_BLOCKS {
        return pieces;
    }
    let marked: Vec<_> = pieces.iter().map(Piece::is_marked).collect();
    let mut kept = Vec::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        let mut around =
            marked.iter().take(index + CONTEXT_BLOCKS + 1).skip(index.saturating_sub(CONTEXT_BLOCKS));
        match kept.last_mut() {
            _ if index < CONTEXT_BLOCKS || around.any(|marked| *marked) => kept.push(piece),
            Some(Piece::Gap(count)) => *count += 1,
            _ => kept.push(Piece::Gap(1)),
        }
    }
    kept
}

impl Piece {
    fn is_marked(&self) -> bool {
        let has_spot = |runs: &[Run]| runs.iter().any(|run| run.spot.is_some());
        match self {
            Self::Heading(runs) | Self::Paragraph(runs) => has_spot(runs),
            Self::Table(rows) => rows.iter().flatten().any(|cell| has_spot(&cell.runs)),
            Self::Gap(_) => false,
        }
    }
}

struct Cutter<'a> {
    /// By index of source line, shortest first: a value within a marked equation keeps its own mark.
    spots: Vec<Vec<&'a Spot>>,
}

impl<'a> Cutter<'a> {
    fn new(document: &Document, spots: &'a [Spot]) -> Self {
        let mut by_line: HashMap<_, Vec<&Spot>> = HashMap::new();
        for spot in spots {
            by_line.entry((spot.page, spot.sheet.as_deref(), spot.line)).or_default().push(spot);
        }
        by_line.values_mut().for_each(|spots| spots.sort_by_key(|spot| spot.length));
        let lines =
            document.lines.iter().map(|line| by_line.get(&(line.page, line.sheet.as_deref(), line.number)));
        Self { spots: lines.map(|spots| spots.cloned().unwrap_or_default()).collect() }
    }

    fn piece(&self, block: &Block) -> Piece {
        match block {
            Block::Heading(text) => Piece::Heading(self.runs(text)),
            Block::Paragraph(text) => Piece::Paragraph(self.runs(text)),
            Block::Table(table) => Piece::Table(self.grid(table)),
        }
    }

    /// The rows as HTML wants them: empty cells filled in, and those under a merged cell left out.
    fn grid(&self, table: &Table) -> Vec<Vec<GridCell>> {
        let cells: HashMap<_, _> = table.cells.iter().map(|cell| ((cell.row, cell.column), cell)).collect();
        let mut free_from_row = vec![0; table.column_count()];
        let mut rows = Vec::new();
        for row in 0..table.row_count() {
            let mut filled = Vec::new();
            for column in 0..free_from_row.len() {
                if let Some(cell) = cells.get(&(row, column)) {
                    let (row_span, column_span) = (cell.row_span, cell.column_span);
                    free_from_row[column..column + column_span].fill(row + row_span);
                    filled.push(GridCell { runs: self.runs(&cell.text), row_span, column_span });
                } else if free_from_row[column] <= row {
                    filled.push(GridCell { runs: Vec::new(), row_span: 1, column_span: 1 });
                }
            }
            rows.push(filled);
        }
        rows
    }

    fn runs(&self, text: &Text) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (character, position) in text.chars() {
            let spot = self.spot_at(position).filter(|_| character != '\n');
            match runs.last_mut() {
                Some(run) if run.spot.as_ref() == spot => run.text.push(character),
                _ => runs.push(Run { text: character.into(), spot: spot.cloned() }),
            }
        }
        runs
    }

    fn spot_at(&self, position: Position) -> Option<&'a Spot> {
        let covers = |spot: &&Spot| (spot.column..spot.column + spot.length).contains(&(position.column + 1));
        self.spots.get(position.line as usize)?.iter().copied().find(covers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Cell, SourceLine};

    fn paragraphs(count: u32) -> Document {
        let mut document = Document::default();
        for number in 1..=count {
            let text =
                document.push_line(SourceLine { number, text: "S = 0.5 mW".into(), ..SourceLine::default() });
            document.blocks.push(Block::Paragraph(text));
        }
        document
    }

    #[test]
    fn a_long_document_keeps_its_start_and_what_surrounds_a_value() {
        let spot = Spot { page: None, sheet: None, line: 700, column: 5, length: 3 };
        let shown = rebuild(&paragraphs(1000), &[spot]).into_iter().map(|piece| match piece {
            Piece::Paragraph(runs) if runs.len() > 1 => format!("[{}]", runs[1].text),
            Piece::Gap(count) => count.to_string(),
            _ => "p".to_owned(),
        });
        assert_eq!(shown.collect::<String>(), "ppp693ppp[0.5]ppp297");
    }

    #[test]
    fn empty_cells_are_filled_in_but_not_under_merged_ones() {
        let cell = |row, column| Cell::new(Text::default(), row, column);
        let table = Table {
            cells: vec![Cell { row_span: 2, ..cell(0, 0) }, cell(0, 2), cell(1, 1)],
            inferred: false,
        };
        let grid = Cutter::new(&Document::default(), &[]).grid(&table);
        assert_eq!(grid.iter().map(Vec::len).collect::<Vec<_>>(), [3, 2]);
    }
}
