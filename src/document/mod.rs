//! What every input format becomes: source lines, and the paragraphs and tables made of them.

mod dump;
mod table;
mod text;

pub use table::{Cell, Table};
pub use text::{Position, Span, Text};

/// A file as it was read. It knows nothing of radio.
#[derive(Debug, Clone, Default)]
pub struct Document {
    /// The format's short name, such as `pdf` or `text`.
    pub format: &'static str,
    /// Every physical page. Empty where the format has no pages.
    pub pages: Vec<Page>,
    /// The lines as a person sees them. Every [`Position`] points into these.
    pub lines: Vec<SourceLine>,
    /// The content in reading order.
    pub blocks: Vec<Block>,
    /// What could not be read, or had to be repaired.
    pub defects: Vec<Defect>,
}

/// One physical page.
#[derive(Debug, Clone, Default)]
pub struct Page {
    /// Displayed width in points.
    pub width: f64,
    /// Displayed height in points.
    pub height: f64,
    /// Pictures large enough to hold a table or an equation, whose content was not read.
    pub unread_pictures: Vec<Rect>,
}

/// A box on a displayed page, in points from the top left corner.
pub type Rect = kurbo::Rect;

/// One line of the source, fit to be quoted to the user: a line of a text file, a baseline of a
/// page, a paragraph or table row of a word-processor file, a row of a worksheet.
#[derive(Debug, Clone, Default)]
pub struct SourceLine {
    /// 1-based physical page.
    pub page: Option<u32>,
    /// 1-based, within the page or sheet where there is one.
    pub number: u32,
    pub text: String,
    /// One box per character of `text`. Empty where the format has no pages.
    pub boxes: Vec<Rect>,
    /// The worksheet's name.
    pub sheet: Option<String>,
    /// For worksheets: the character at which each cell starts, and its name (`B7`).
    pub cells: Vec<(u32, String)>,
    /// For web pages: the character at which the text of each line of the file starts, and that line.
    pub file_lines: Vec<(u32, u32)>,
    /// The text was recognised from a picture and may be misread.
    pub ocr: bool,
}

/// A piece of content.
#[derive(Debug, Clone)]
pub enum Block {
    /// A line that the format marks as a heading, by style, markup or size.
    Heading(Text),
    /// Consecutive lines outside any table, joined by `\n`. A wide gap within a line is a tab.
    Paragraph(Text),
    Table(Table),
}

/// Something that the reader could not read or had to repair.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Defect {
    pub page: Option<u32>,
    /// A sentence for the user, with the remedy where there is one.
    pub message: String,
    /// Content may be missing, so the report cannot be called clean.
    pub loses_content: bool,
}

impl Document {
    /// Stores a source line and returns its text, normalised and tied to that line.
    pub fn push_line(&mut self, line: SourceLine) -> Text {
        let text = Text::from_source(self.lines.len() as u32, 0, &line.text);
        self.lines.push(line);
        text.normalized()
    }

    /// The text of every heading, paragraph and cell, in reading order.
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.blocks.iter().flat_map(|block| {
            let (text, cells) = match block {
                Block::Heading(text) | Block::Paragraph(text) => (Some(text), &[][..]),
                Block::Table(table) => (None, &table.cells[..]),
            };
            text.into_iter().chain(cells.iter().map(|cell| &cell.text))
        })
    }

    /// The source text from one place to another, with a space for each line break.
    pub fn between(&self, from: Position, to: Position) -> String {
        let part = |number: u32| {
            let characters = self.lines.get(number as usize).map_or("", |line| &line.text).chars();
            let end = if number == to.line { to.column as usize } else { usize::MAX };
            characters.take(end).skip(if number == from.line { from.column as usize } else { 0 }).collect()
        };
        (from.line..=to.line).map(part).collect::<Vec<String>>().join(" ")
    }

    pub fn line(&self, position: Position) -> Option<&SourceLine> {
        self.lines.get(position.line as usize)
    }
}
