//! A document as runs of text in which a label stands before its value, each with what it is about.

use std::collections::HashSet;
use std::ops::Range;

use crate::audit::Location;
use crate::document::{Block, Document, Text};
use crate::lex::Lexer;
use crate::lex::paperwork::{self as words, Label};
use crate::lex::pattern::lowered;
use crate::lex::sentences::sentences;
use crate::model::{Report, Stated, TableKind};
use crate::tables::Grid;

/// A longer line is a sentence.
const TITLE_BYTES: usize = 60;
/// How far a sentence is followed back from a label.
const LEAD_BYTES: usize = 160;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Product,
    /// The models that the report covers.
    Variants,
    /// Other equipment, other documents or earlier revisions.
    Other,
}

/// Cells are separated by tabs.
pub struct Passage<'a> {
    document: &'a Document,
    pub text: Text,
    pub lower: String,
    pub subject: Subject,
    pub is_history: bool,
    pub labels: Vec<(Label, Range<usize>)>,
}

impl<'a> Passage<'a> {
    fn new(document: &'a Document, text: Text, subject: Subject) -> Self {
        let lower = lowered(text.as_str());
        Self { document, labels: words::labels(&lower).collect(), text, lower, subject, is_history: false }
    }

    pub fn stated<T>(&self, value: T, bytes: Range<usize>) -> Stated<T> {
        let printed = self.text.as_str().get(bytes.clone()).unwrap_or("").replace('\n', " ");
        Stated::at(value, printed.trim(), Location::of(self.text.span(bytes), self.document))
    }

    /// The part of a sentence or a row before a place in it.
    pub fn lead(&self, at: usize) -> &str {
        let start = self.lower.floor_char_boundary(at.saturating_sub(LEAD_BYTES));
        // With its first character, since a capital at the start of a line may open a sentence.
        let through = self.text.as_str().get(start..self.lower.ceil_char_boundary(at + 1)).unwrap_or("");
        let lead = &self.lower[(start + sentences(through).last().map_or(0, |last| last.start)).min(at)..at];
        // A row of a form does not go on in the next line.
        lead.rsplit_once('\n').filter(|(above, _)| above.contains(['\t', ':'])).map_or(lead, |(_, own)| own)
    }

    /// The value after a label, to the end of its cell, and whether it is set off as in a form.
    pub fn value(&self, label: &Range<usize>) -> (Range<usize>, bool) {
        let gap = words::SEPARATOR.find(&self.lower[label.end..]).map_or("", |gap| gap.as_str());
        let start = label.end + gap.len();
        let length = self.lower[start..].find(['\t', '\n']).unwrap_or(self.lower.len() - start);
        let is_set_off = self.lower[label.start..start].contains([':', '\t', '\n']) || gap.contains("..");
        (start..start + if self.ends_headings(label.start..start) { 0 } else { length }, is_set_off)
    }

    /// Whether a label is the last of a row of headings, so that what follows it is in another column.
    pub fn ends_headings(&self, label_and_gap: Range<usize>) -> bool {
        let line = self.lower[..label_and_gap.start].rsplit('\n').next().unwrap_or("");
        line.contains('\t') && self.lower[label_and_gap].contains('\n')
    }
}

struct Reader<'a> {
    document: &'a Document,
    passages: Vec<Passage<'a>>,
    open: Text,
    /// That of the last heading.
    section: Subject,
    /// That of a line such as `Adapter:`, which heads only what follows it directly.
    caption: Option<Subject>,
}

pub fn of<'a>(document: &'a Document, lexer: Lexer, report: &Report) -> Vec<Passage<'a>> {
    let mut reader = Reader {
        document,
        passages: Vec::new(),
        open: Text::default(),
        section: Subject::Product,
        caption: None,
    };
    for block in &document.blocks {
        match block {
            Block::Heading(text) => reader.read_title(text),
            Block::Paragraph(text) => reader.read_paragraph(&lexer.ticked(text)),
            Block::Table(table) => {
                let grid = Grid::of(table, |text| lexer.ticked(text));
                let first = grid.cells.first().map(|cell| cell.whole_span().start.line);
                let record = report.tables.iter().find(|record| Some(record.span.start.line) == first);
                reader.read_table(&grid, record.map(|record| record.kind));
            }
        }
    }
    reader.close();
    // Running headers and footers are in no block.
    let in_blocks: HashSet<_> =
        document.texts().flat_map(Text::chars).map(|(_, origin)| origin.line).collect();
    let margins =
        (0..).zip(&document.lines).filter(|(index, line)| !in_blocks.contains(index) && line.page.is_some());
    let margins = margins.map(|(index, line)| Text::from_source(index, 0, &line.text).normalized());
    reader.passages.extend(margins.map(|text| Passage::new(document, text, Subject::Product)));
    reader.passages
}

fn subject_of(title: &str) -> Subject {
    let rules = [
        (&words::OWN_TITLE, Subject::Product),
        (&words::VARIANTS, Subject::Variants),
        (&words::OTHER_TITLE, Subject::Other),
    ];
    rules
        .into_iter()
        .find(|(pattern, _)| pattern.is_match(title))
        .map_or(Subject::Product, |(_, subject)| subject)
}

/// The subject of a short line without a value, if it is not the product.
fn caption(line: &Text) -> Option<Subject> {
    let lower = lowered(line.as_str().trim_end_matches(':'));
    let is_caption = lower.len() <= TITLE_BYTES && !lower.contains([':', '\t']) && !lower.ends_with('.');
    is_caption.then(|| subject_of(&lower)).filter(|subject| *subject != Subject::Product)
}

fn joined<'t>(cells: impl IntoIterator<Item = &'t Text>) -> Text {
    let mut row = Text::default();
    for cell in cells {
        let mut flat = Text::default();
        cell.chars().for_each(|(character, origin)| {
            flat.push(if character == '\n' { ' ' } else { character }, origin)
        });
        row.join("\t", &flat);
    }
    row
}

impl Reader<'_> {
    fn close(&mut self) {
        let (text, subject) = (std::mem::take(&mut self.open), self.caption.unwrap_or(self.section));
        self.passages.extend((!text.is_blank()).then(|| Passage::new(self.document, text, subject)));
    }

    fn read_title(&mut self, title: &Text) {
        self.close();
        (self.section, self.caption) = (subject_of(&lowered(title.as_str())), None);
        self.open = title.clone();
    }

    fn read_paragraph(&mut self, text: &Text) {
        let mut ends_in_caption = false;
        for (index, line) in text.split('\n').iter().enumerate() {
            let own = caption(line);
            ends_in_caption = own.is_some();
            if words::NUMBERED_TITLE.is_match(&lowered(line.as_str())) {
                self.read_title(line);
                continue;
            } else if own.is_some() {
                self.close();
                self.caption = own;
            }
            self.open.join(if index == 0 { "\n\n" } else { "\n" }, line);
        }
        if self.caption.is_some() && !ends_in_caption {
            self.close();
            self.caption = None;
        }
    }

    fn read_table(&mut self, grid: &Grid, kind: Option<TableKind>) {
        self.close();
        let cells = |row: usize| grid.cells_in(row).map(|(_, text)| text);
        let rows = 0..grid.rows.len();
        let Some(top) = rows.clone().find(|row| cells(*row).count() > 1) else {
            return grid.cells.iter().for_each(|cell| self.read_paragraph(cell));
        };
        let headings = lowered(joined(cells(top)).as_str());
        let is_label = |cell: &Text| words::labels(&lowered(&format!("{}:", cell.as_str()))).next().is_some();
        // In a form, a value stands after the first label. Under headings, it stands below.
        let has_headings = !headings.contains(|c: char| c.is_ascii_digit() || c == ':')
            && cells(top).any(is_label)
            && (cells(top).count() > 2 || cells(top).all(is_label))
            && !rows.clone().skip(top + 1).filter_map(|row| cells(row).next()).any(is_label);
        let is_list = has_headings && rows.len() > top + 2;
        let is_record = matches!(kind, Some(TableKind::Equipment | TableKind::RevisionHistory));
        let lists_others = words::LIST_HEADING.is_match(&headings)
            || words::OTHER_PRODUCT.find(&headings).is_some_and(|word| word.start() == 0);
        if is_record || has_headings && lists_others {
            self.caption = Some(Subject::Other);
        } else if is_list && self.caption.unwrap_or(self.section) == Subject::Product {
            self.caption = Some(Subject::Variants);
        }
        let is_turned = has_headings && self.caption != Some(Subject::Other);
        for row in rows {
            let line = joined(cells(row));
            if cells(row).count() == 1
                && !is_record
                && line.as_str().len() <= TITLE_BYTES
                && !line.as_str().contains(':')
            {
                self.close();
                self.caption = caption(&line);
            }
            if is_turned && row > top {
                grid.cells_in(row)
                    .for_each(|(column, cell)| self.open.join("\n", &joined([grid.text(top, column), cell])));
            } else if !is_turned || row < top {
                self.open.join("\n", &line);
            }
        }
        self.close();
        self.passages
            .last_mut()
            .into_iter()
            .for_each(|last| last.is_history = kind == Some(TableKind::RevisionHistory));
        self.caption = None;
    }
}
