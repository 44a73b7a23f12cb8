//! Walks a Word document's paragraphs, runs and tables.

use super::fields::{Fields, Shown};
use super::math::{self, Math};
use super::styles::{Level, Styles};
use crate::read::flow::{Flow, Shape};
use crate::read::objects::{Object, Unread};
use crate::read::runs::RunStyle;
use crate::read::xml::{Node, Visitor};
use crate::read::{Limits, ReadError, symbol};

/// Dragging one border leaves slivers in a table's grid, which no reader sees. In twentieths of a point.
const NARROWEST_COLUMN: f32 = 120.0;

pub(super) struct Body<'a> {
    pub flow: Flow<'a>,
    pub unread: Unread,
    styles: &'a Styles,
    /// A text box puts one paragraph within another.
    paragraphs: Vec<Paragraph>,
    grids: Vec<TableGrid>,
}

#[derive(Default)]
struct Paragraph {
    style: Option<String>,
    /// The level of its last text that was neither an exponent nor an index.
    base: Option<Level>,
    fields: Fields,
}

struct TableGrid {
    style: Option<String>,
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
    /// A field in one element.
    Field,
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
            paragraphs: Vec::new(),
            grids: Vec::new(),
        }
    }

    fn paragraph(&mut self, node: Node) -> Open {
        let properties = node.child("pPr");
        let style = properties.and_then(|properties| properties.property("pStyle")).map(Into::into);
        self.paragraphs.push(Paragraph { style, ..Paragraph::default() });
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
        let style =
            node.child("tblPr").and_then(|properties| properties.property("tblStyle")).map(Into::into);
        self.grids.push(TableGrid { style, visible_before, next: 0 });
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

    fn run(&mut self, node: Node) -> Option<Open> {
        let paragraph = self.paragraphs.last_mut();
        let paragraph_style = paragraph.as_ref().and_then(|paragraph| paragraph.style.as_deref());
        let table_style = self.grids.last().and_then(|grid| grid.style.as_deref());
        let (mut style, level) = self.styles.of_run(node, paragraph_style, table_style)?;
        let Some(paragraph) = paragraph else { return Some(Open::Run(style)) };
        let has_text = node.child("sym").is_some()
            || node.children_named("t").any(|text| !text.text().trim().is_empty());
        if has_text {
            paragraph.fields.note_result();
        }
        if node.children().any(|child| matches!(child.name(), "tab" | "br" | "cr")) {
            paragraph.base = None;
        }
        if has_text && !style.is_struck {
            level.compare(&mut paragraph.base, &mut style);
        } else {
            // A space or a field takes the level of its own run, but is the base of nothing.
            level.compare(&mut paragraph.base.clone(), &mut style);
        }
        Some(Open::Run(style))
    }

    fn with_fields<T>(&mut self, action: impl FnOnce(&mut Fields) -> T) -> Option<T> {
        self.paragraphs.last_mut().map(|paragraph| action(&mut paragraph.fields))
    }

    fn end_field(&mut self, style: &RunStyle) -> Result<(), ReadError> {
        match self.with_fields(|fields| fields.end(style.font.as_deref())).flatten() {
            Some(Shown::Text(text)) => {
                self.flow.runs_for(&text)?.push(&text, &RunStyle { font: None, ..*style })
            }
            Some(Shown::UnreadEquation) => self.embed(Object::Equation),
            None => {}
        }
        Ok(())
    }

    fn embed(&mut self, object: Object) {
        self.unread.note(object);
        // The mark keeps the text on both sides from being read as one equation.
        if object == Object::Equation {
            self.flow.runs().push_plain("\u{fffd}");
        }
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
            "instrText" => {
                let drawn =
                    |character| style.font.as_deref().and_then(|font| symbol::in_font(font, character));
                let text = node.text();
                // A run in the Symbol font is a symbol of an equation, unless it holds the field's own words.
                let is_symbol = text.trim().chars().count() == 1 && !text.contains(['\\', '"']);
                let text: String =
                    text.chars().map(|code| drawn(code).filter(|_| is_symbol).unwrap_or(code)).collect();
                self.with_fields(|fields| fields.instruct(&text));
            }
            "fldChar" => {
                let text = node.child("ffData").and_then(form_field).unwrap_or_default();
                self.flow.runs_for(&text)?.push_plain(&text);
                match node.attribute("fldCharType").as_deref() {
                    Some("begin") => _ = self.with_fields(Fields::begin),
                    Some("separate") => _ = self.with_fields(Fields::separate),
                    Some("end") => self.end_field(style)?,
                    _ => {}
                }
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
            ("r", _) => self.run(node),
            ("fldSimple", _) => {
                self.with_fields(|fields| {
                    fields.begin();
                    fields.instruct(&node.attribute("instr").unwrap_or_default());
                    fields.separate();
                });
                Some(Open::Field)
            }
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
            ("drawing" | "pict" | "object" | "altChunk" | "subDoc", _) => {
                if let Some(object) = Object::in_word(node) {
                    self.embed(object);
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
                self.paragraphs.pop();
                if !runs_on {
                    self.flow.end_paragraph(is_heading)?;
                }
            }
            Open::Table => {
                self.grids.pop();
                self.flow.end_table()?;
            }
            Open::Field => self.end_field(&RunStyle::default())?,
            Open::Row => self.flow.end_row(),
            Open::Cell(shape) => self.flow.end_cell(shape)?,
            Open::TextBox => self.flow.end_text_box()?,
            Open::Math(math) => math::leave(math, self.flow.runs()),
            Open::Other | Open::Run(_) | Open::Alternatives(_) => {}
        }
        Ok(())
    }
}
