//! Builds a document from paragraphs and tables that come in reading order, as in DOCX and HTML.

use std::mem::take;

use super::grid::Grid;
use super::runs::Runs;
use super::sheet::layout;
use super::{Limits, ReadError, text};
use crate::document::{Block, Cell, Document, Position, SourceLine, Table, Text};

/// The origin of each character of its text is its line in the file, as in [`Runs`].
enum Item {
    Heading(Text),
    Paragraph(Text),
    Table(Vec<Row>),
}

type Row = Vec<(Shape, Text)>;

/// How a cell lies in its table's grid.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub rows: usize,
    pub columns: usize,
    /// Word's way to merge: this cell is more of the one above it.
    pub continues_above: bool,
}

impl Shape {
    pub fn spanning(rows: usize, columns: usize) -> Self {
        Self { rows, columns, continues_above: false }
    }
}

/// The body, a cell or a text box, while it is being filled.
#[derive(Default)]
struct Container {
    items: Vec<Item>,
    paragraph: Runs,
    /// The content of text boxes, which follows the paragraph that anchors them.
    floating: Vec<Item>,
}

#[derive(Default)]
struct OpenTable {
    /// What is finished: captions, and the parts of a table that holds tables.
    items: Vec<Item>,
    rows: Vec<Row>,
    cells: Vec<(Shape, Vec<Item>)>,
}

/// Each `start_` call must be matched by its `end_` call, innermost first.
pub(super) struct Flow<'a> {
    current: Container,
    outer: Vec<Container>,
    tables: Vec<OpenTable>,
    /// Counts against the limits.
    cells: usize,
    lines: usize,
    bytes: usize,
    limits: &'a Limits,
    /// The 1-based line of the file that is being read, or 0 where the format has no lines.
    pub file_line: u32,
    /// Whether LaTeX between its delimiters is shown as mathematics.
    pub typesets_latex: bool,
}

impl<'a> Flow<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self {
            current: Container::default(),
            outer: Vec::new(),
            tables: Vec::new(),
            cells: 0,
            lines: 0,
            bytes: 0,
            limits,
            file_line: 0,
            typesets_latex: false,
        }
    }

    /// The open paragraph, for a few characters of notation.
    pub fn runs(&mut self) -> &mut Runs {
        self.current.paragraph.file_line = self.file_line;
        &mut self.current.paragraph
    }

    /// The open paragraph, for text that counts against the limit.
    pub fn runs_for(&mut self, text: &str) -> Result<&mut Runs, ReadError> {
        self.bytes += text.len();
        self.limits.check_text(self.bytes)?;
        Ok(self.runs())
    }

    pub fn end_paragraph(&mut self, is_heading: bool) -> Result<(), ReadError> {
        let mut text = take(&mut self.current.paragraph).into_text();
        if self.typesets_latex && text.as_str().contains(['\\', '$']) {
            text = text::typeset(&text, self.limits)?;
        }
        if !text.is_blank() {
            self.lines += text.as_str().lines().count();
            self.current.items.push(if is_heading { Item::Heading(text) } else { Item::Paragraph(text) });
        }
        self.current.items.append(&mut self.current.floating);
        self.limits.check_lines(self.lines)
    }

    /// Starts a cell or a text box.
    pub fn start_container(&mut self) {
        self.outer.push(take(&mut self.current));
    }

    fn end_container(&mut self) -> Result<Vec<Item>, ReadError> {
        self.end_paragraph(false)?;
        Ok(std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default()).items)
    }

    pub fn end_text_box(&mut self) -> Result<(), ReadError> {
        let items = self.end_container()?;
        self.current.floating.extend(items);
        Ok(())
    }

    pub fn end_cell(&mut self, shape: Shape) -> Result<(), ReadError> {
        let items = self.end_container()?;
        match self.tables.last_mut() {
            Some(table) => table.cells.push((shape, items)),
            None => self.current.items.extend(items),
        }
        self.cells += 1;
        self.limits.check_cells(self.cells)
    }

    pub fn start_table(&mut self) -> Result<(), ReadError> {
        self.tables.push(OpenTable::default());
        self.end_paragraph(false)
    }

    pub fn end_row(&mut self) {
        let Some(table) = self.tables.last_mut().filter(|table| !table.cells.is_empty()) else { return };
        let cells = take(&mut table.cells);
        let holds_table =
            cells.iter().flat_map(|(_, items)| items).any(|item| matches!(item, Item::Table(_)));
        // Such a row only lays out the page.
        if holds_table {
            table.end_rows();
            table.items.extend(cells.into_iter().flat_map(|(_, items)| items));
            return;
        }
        let lines = |items: Vec<Item>| {
            let mut lines = Text::default();
            items.into_iter().filter_map(Item::into_text).for_each(|text| lines.join("\n", &text));
            lines
        };
        table.rows.push(cells.into_iter().map(|(shape, items)| (shape, lines(items))).collect());
    }

    pub fn end_table(&mut self) -> Result<(), ReadError> {
        self.end_row();
        self.end_paragraph(false)?;
        let mut table = self.tables.pop().unwrap_or_default();
        table.end_rows();
        self.current.items.extend(table.items);
        Ok(())
    }

    pub fn finish(mut self, format: &'static str) -> Result<Document, ReadError> {
        let mut document = Document { format, ..Document::default() };
        let mut paragraphs = Vec::new();
        for item in self.end_container()? {
            if !matches!(item, Item::Paragraph(_)) {
                text::push_paragraphs(&take(&mut paragraphs), &mut document, self.limits)?;
            }
            match item {
                Item::Paragraph(text) => paragraphs.push(text),
                Item::Heading(text) => {
                    let mut words = Text::default();
                    text.chars().for_each(|(letter, origin)| {
                        words.push(if letter == '\n' { ' ' } else { letter }, origin)
                    });
                    let line = next_line(&document, &text::squeeze(&words, ' '));
                    let text = document.push_line(line);
                    document.blocks.push(Block::Heading(text));
                }
                Item::Table(rows) => push_table(rows, &mut document, self.limits)?,
            }
        }
        text::push_paragraphs(&paragraphs, &mut document, self.limits)?;
        Ok(document)
    }
}

impl Item {
    fn into_text(self) -> Option<Text> {
        match self {
            Self::Heading(text) | Self::Paragraph(text) => Some(text),
            Self::Table(_) => None,
        }
    }
}

impl OpenTable {
    /// A table of one column is only a frame around paragraphs.
    fn end_rows(&mut self) {
        let rows = take(&mut self.rows);
        if rows.iter().any(|row| row.len() > 1) {
            return self.items.push(Item::Table(rows));
        }
        let texts = rows.into_iter().flatten().map(|(_, text)| text);
        self.items.extend(texts.filter(|text| !text.is_blank()).map(Item::Paragraph));
    }
}

pub(super) fn next_line(document: &Document, text: &Text) -> SourceLine {
    SourceLine {
        number: document.lines.len() as u32 + 1,
        text: text.as_str().to_owned(),
        file_lines: file_lines(text, 0),
        ..SourceLine::default()
    }
}

/// The column at which each line of the file starts in a text that itself starts at `column`.
fn file_lines(text: &Text, column: u32) -> Vec<(u32, u32)> {
    let lines = (column..).zip(text.chars().map(|(_, origin)| origin.line));
    let mut last = 0;
    lines.filter(|&(_, line)| std::mem::replace(&mut last, line) != line).collect()
}

fn push_table(rows: Vec<Row>, document: &mut Document, limits: &Limits) -> Result<(), ReadError> {
    let mut grid = Grid::default();
    for row in rows {
        let (mut line, mut starts) = (RowLine::new(document), Vec::new());
        grid.start_row();
        for (shape, source) in row {
            let text = line.push(source.as_str());
            starts.extend(file_lines(&source.trimmed(), text.whole_span().start.column));
            if !(shape.continues_above && text.is_blank() && grid.extend_from_above()) {
                grid.push(text, shape.rows, shape.columns);
            }
            limits.check_cells(grid.area())?;
        }
        let number = document.lines.len() as u32 + 1;
        document.lines.push(SourceLine {
            number,
            text: line.text,
            file_lines: starts,
            ..SourceLine::default()
        });
    }
    let table = grid.finish();
    if is_worksheet(&table) {
        document.blocks.extend(layout::blocks(&table.cells, limits)?);
    } else if !table.cells.is_empty() {
        document.blocks.push(Block::Table(table));
    }
    Ok(())
}

/// A worksheet saved as a web page, or pasted whole, has titles and notes set apart by empty rows.
fn is_worksheet(table: &Table) -> bool {
    let rows: Vec<&[Cell]> = table.cells.chunk_by(|a, b| a.row == b.row).collect();
    let is_set_apart = |pair: &&[&[Cell]]| pair[1].len() == 1 && !layout::are_adjacent(pair[0], pair[1]);
    rows.windows(2).filter(is_set_apart).count() >= 2
}

/// A table row as the document's next source line, with bars between its cells.
pub(super) struct RowLine {
    pub text: String,
    /// Where the next character goes.
    next: Position,
    has_cells: bool,
}

impl RowLine {
    pub fn new(document: &Document) -> Self {
        Self {
            text: String::new(),
            next: Position { line: document.lines.len() as u32, column: 0 },
            has_cells: false,
        }
    }

    /// Adds a cell, and returns its text tied to the line.
    pub fn push(&mut self, cell: &str) -> Text {
        if std::mem::replace(&mut self.has_cells, true) {
            self.text.push_str(" | ");
            self.next.column += 3;
        }
        let mut text = Text::default();
        for character in cell.trim().chars() {
            text.push(character, self.next);
            self.text.push(if character.is_whitespace() { ' ' } else { character });
            self.next.column += 1;
        }
        text::squeeze(&text.normalized(), ' ')
    }
}
