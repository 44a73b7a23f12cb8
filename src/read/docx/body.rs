//! Walks a Word document's paragraphs, runs and tables.

use super::math::{self, Math};
use super::objects::Unread;
use super::styles::Styles;
use crate::read::flow::{Flow, Shape};
use crate::read::runs::RunStyle;
use crate::read::xml::{Node, Visitor};
use crate::read::{Limits, ReadError};

/// Dragging one border leaves slivers in a table's grid, which no reader sees. In twentieths of a point.
const NARROWEST_COLUMN: f32 = 120.0;

pub(super) struct Body<'a> {
    pub flow: Flow<'a>,
    pub unread: Unread,
    styles: &'a Styles,
    /// Of the open paragraphs: a text box puts one within another.
    paragraph_styles: Vec<Option<String>>,
    grids: Vec<TableGrid>,
}

struct TableGrid {
    /// For each line of the grid, how many visible columns stand before it.
    visible_before: Vec<usize>,
    /// The line at which the row's next cell starts.
    next: usize,
}

pub(super) enum Open {
    Other,
    Paragraph {
        is_heading: bool,
        runs_on: bool,
    },
    Run(RunStyle),
    Table,
    Row,
    Cell(Shape),
    TextBox,
    /// The same content in several notations, and whether one has been read.
    Alternatives(bool),
    Math(Math),
}

impl<'a> Body<'a> {
    pub fn new(styles: &'a Styles, limits: &'a Limits) -> Self {
        Self {
            flow: Flow::new(limits),
            unread: Unread::default(),
            styles,
            paragraph_styles: Vec::new(),
            grids: Vec::new(),
        }
    }

    fn paragraph(&mut self, node: Node) -> Open {
        let properties = node.child("pPr");
        self.paragraph_styles
            .push(properties.and_then(|properties| properties.property("pStyle")).map(Into::into));
        let mark = properties.and_then(|properties| properties.child("rPr"));
        Open::Paragraph {
            is_heading: properties.is_some_and(|properties| self.styles.is_heading(properties)),
            // Without its mark, a paragraph runs on into the next.
            runs_on: mark.is_some_and(|mark| mark.child("del").or(mark.child("moveFrom")).is_some()),
        }
    }

    fn table(&mut self, node: Node) -> Result<Open, ReadError> {
        let widths = node.child("tblGrid").into_iter().flat_map(|grid| grid.children_named("gridCol"));
        let mut visible_before = vec![0];
        for column in widths {
            let is_sliver =
                column.number("w").is_some_and(|width: f32| 0.0 < width && width < NARROWEST_COLUMN);
            visible_before.push(visible_before[visible_before.len() - 1] + usize::from(!is_sliver));
        }
        self.grids.push(TableGrid { visible_before, next: 0 });
        self.flow.start_table()?;
        Ok(Open::Table)
    }

    /// Moves on by so many columns of the grid, and returns how many of them are visible.
    fn advance(&mut self, columns: usize) -> usize {
        let Some(grid) = self.grids.last_mut() else { return columns };
        let start = grid.next;
        grid.next = start.saturating_add(columns);
        grid.visible_before.get(grid.next).map_or(columns, |end| end - grid.visible_before[start])
    }

    fn row(&mut self, node: Node) -> Result<Option<Open>, ReadError> {
        let properties = node.child("trPr");
        if properties.is_some_and(|properties| properties.child("del").is_some()) {
            return Ok(None);
        }
        if let Some(grid) = self.grids.last_mut() {
            grid.next = 0;
        }
        let skipped = properties.and_then(|properties| properties.child("gridBefore")?.number("val"));
        let indent = self.advance(skipped.unwrap_or(0));
        if indent > 0 {
            self.flow.start_container();
            self.flow.end_cell(Shape::spanning(1, indent))?;
        }
        Ok(Some(Open::Row))
    }

    fn cell(&mut self, node: Node) -> Option<Open> {
        let property = |name| node.child("tcPr").and_then(|properties| properties.child(name));
        if property("cellDel").is_some() {
            return None;
        }
        let columns = self.advance(property("gridSpan").and_then(|span| span.number("val")).unwrap_or(1));
        let continues_above =
            property("vMerge").is_some_and(|merge| merge.attribute("val").as_deref() != Some("restart"));
        self.flow.start_container();
        Some(Open::Cell(Shape { rows: 1, columns, continues_above }))
    }

    /// What an element within a run shows.
    fn run_content(&mut self, node: Node, style: &RunStyle) -> Result<(), ReadError> {
        match node.name() {
            "t" => {
                let text = node.text().replace(['\r', '\n'], " ");
                self.flow.runs_for(&text)?.push(&text, style);
            }
            "tab" | "ptab" => self.flow.runs().push_plain("\t"),
            "br" | "cr" => self.flow.runs().push_plain("\n"),
            "noBreakHyphen" => self.flow.runs().push("-", style),
            "sym" => {
                let code = node.attribute("char").and_then(|code| u32::from_str_radix(&code, 16).ok());
                let symbol = code.and_then(char::from_u32).unwrap_or('\u{fffd}');
                let style = RunStyle { font: node.attribute("font").map(Into::into), ..*style };
                self.flow.runs().push(&symbol.to_string(), &style);
            }
            "fldChar" => {
                let text = node.child("ffData").and_then(form_field).unwrap_or_default();
                self.flow.runs_for(&text)?.push_plain(&text);
            }
            _ => {}
        }
        Ok(())
    }
}

/// What a legacy check box or drop-down list shows.
fn form_field(data: Node) -> Option<String> {
    if let Some(check_box) = data.child("checkBox") {
        let is_checked = check_box.toggle("checked").or(check_box.toggle("default")) == Some(true);
        return Some(if is_checked { "☒" } else { "☐" }.to_owned());
    }
    let list = data.child("ddList")?;
    let chosen = list.child("result").or(list.child("default")).and_then(|chosen| chosen.number("val"));
    Some(list.children_named("listEntry").nth(chosen.unwrap_or(0))?.attribute("val")?.into_owned())
}

impl<'a> Visitor<'a> for Body<'_> {
    type Open = Open;

    fn enter(&mut self, node: Node<'a>, parent: Option<&mut Open>) -> Result<Option<Open>, ReadError> {
        Ok(match (node.name(), parent) {
            // Deleted content, a root's degree, phonetic guides, and every set of properties.
            ("" | "del" | "moveFrom" | "deg" | "rt", _) => None,
            (name, _) if name.ends_with("Pr") => None,
            ("p", _) => Some(self.paragraph(node)),
            ("r", _) => self
                .styles
                .of_run(node, self.paragraph_styles.last().and_then(Option::as_deref))
                .map(Open::Run),
            ("tbl", _) => Some(self.table(node)?),
            ("tr", _) => self.row(node)?,
            ("tc", _) => self.cell(node),
            ("txbxContent", _) => {
                self.flow.start_container();
                Some(Open::TextBox)
            }
            ("AlternateContent", _) => Some(Open::Alternatives(false)),
            (_, Some(Open::Alternatives(is_read))) => {
                (!std::mem::replace(is_read, true)).then_some(Open::Other)
            }
            ("drawing" | "pict" | "object" | "altChunk", _) => {
                // The mark keeps the text on both sides from being read as one equation.
                if self.unread.note(node) {
                    self.flow.runs().push_plain("\u{fffd}");
                }
                Some(Open::Other)
            }
            (name, Some(Open::Run(style))) => {
                self.run_content(node, style)?;
                (name == "ruby").then_some(Open::Other)
            }
            (_, parent) => {
                let parent = if let Some(Open::Math(math)) = parent { Some(math) } else { None };
                Some(math::enter(node, parent, self.flow.runs()).map_or(Open::Other, Open::Math))
            }
        })
    }

    fn leave(&mut self, open: Open) -> Result<(), ReadError> {
        match open {
            Open::Paragraph { is_heading, runs_on } => {
                self.paragraph_styles.pop();
                if !runs_on {
                    self.flow.end_paragraph(is_heading)?;
                }
            }
            Open::Table => {
                self.grids.pop();
                self.flow.end_table()?;
            }
            Open::Row => self.flow.end_row(),
            Open::Cell(shape) => self.flow.end_cell(shape)?,
            Open::TextBox => self.flow.end_text_box()?,
            Open::Math(math) => math::leave(math, self.flow.runs()),
            Open::Other | Open::Run(_) | Open::Alternatives(_) => {}
        }
        Ok(())
    }
}
