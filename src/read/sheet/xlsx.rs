//! Excel workbooks in XML.

use std::collections::HashMap;

use super::display::Formats;
use super::rich_text::RichText;
use super::{Place, Sheet, Workbook};
use crate::document::Document;
use crate::read::ReadError;
use crate::read::package::{Package, Relationship};
use crate::read::runs::RunStyle;
use crate::read::xml::Node;

pub(in crate::read) fn read(
    package: &mut Package,
    book: Node,
    links: &[Relationship],
) -> Result<Document, ReadError> {
    let styles = package.linked(links, "styles")?;
    let mut reader = Reader {
        workbook: Workbook::new("xlsx", package.limits),
        formats: styles.as_ref().map(|styles| formats(styles.root())).unwrap_or_default(),
        fonts: styles.as_ref().map(|styles| cell_fonts(styles.root())).unwrap_or_default(),
        strings: Vec::new(),
        awaits_calculation: book.child("calcPr").is_some_and(|settings| settings.is_set("fullCalcOnLoad")),
    };
    reader.formats.dates_start_in_1904 =
        book.child("workbookPr").is_some_and(|properties| properties.is_set("date1904"));
    if let Some(strings) = package.linked(links, "sharedStrings")? {
        let mut bytes = 0;
        for string in strings.root().children_named("si") {
            bytes += string.text().len();
            package.limits.check_text(bytes)?;
            reader.strings.push(rich_text(string));
        }
    }
    let by_id: HashMap<&str, &Relationship> = links.iter().map(|link| (link.id.as_str(), link)).collect();
    for entry in book.descendants_named("sheet") {
        let link = entry.attribute("id").and_then(|id| by_id.get(id.as_ref()).copied());
        let link = link.ok_or_else(|| ReadError::damaged("a worksheet is missing"))?;
        let mut sheet = Sheet {
            name: entry.attribute("name").unwrap_or_default().into_owned(),
            is_hidden: entry.attribute("state").is_some_and(|state| state != "visible"),
            ..Sheet::default()
        };
        reader.fill(&mut sheet, package.xml(&link.part)?.root())?;
        let sheet_links = package.relationships(&link.part)?;
        if let Some(drawing) = package.linked(&sheet_links, "drawing")? {
            reader.add_text_boxes(&mut sheet, drawing.root())?;
        }
        reader.workbook.push(sheet)?;
    }
    Ok(reader.workbook.finish())
}

struct Reader<'a> {
    workbook: Workbook<'a>,
    formats: Formats,
    /// Of each cell style.
    fonts: Vec<RunStyle>,
    strings: Vec<RichText>,
    /// Programs that cannot calculate save 0 for each result, and ask Excel to do it on opening.
    awaits_calculation: bool,
}

impl Reader<'_> {
    fn fill(&mut self, sheet: &mut Sheet, root: Node) -> Result<(), ReadError> {
        let listed = |list: &'static str, item: &'static str| {
            root.children_named(list).flat_map(move |list| list.children_named(item))
        };
        let from_one = |node: Node, attribute: &str| node.number::<u32>(attribute)?.checked_sub(1);
        let hidden = listed("cols", "col").filter(|columns| columns.is_set("hidden"));
        sheet
            .hidden_columns
            .extend(hidden.filter_map(|columns| Some(from_one(columns, "min")?..=from_one(columns, "max")?)));
        sheet.merges.extend(listed("mergeCells", "mergeCell").filter_map(|merge| {
            let range = merge.attribute("ref")?;
            let (first, last) = range.split_once(':')?;
            place(first).zip(place(last))
        }));
        // Excel lists each object twice, in alternative notations.
        for object in root.children_named("oleObjects").flat_map(Node::children).filter(|_| !sheet.is_hidden)
        {
            let named = object.descendants_named("oleObject").next().unwrap_or(object);
            if named.name() == "oleObject" {
                self.workbook.unread.note_made_by(&named.attribute("progId").unwrap_or_default());
            }
        }
        let mut next_row = 0;
        for row in listed("sheetData", "row") {
            let mut next = (from_one(row, "r").unwrap_or(next_row), 0);
            next_row = next.0.saturating_add(1);
            sheet.hidden_rows.extend(row.is_set("hidden").then_some(next.0..=next.0));
            for cell in row.children_named("c") {
                let place = cell.attribute("r").and_then(|name| place(&name)).unwrap_or(next);
                next = (place.0, place.1.saturating_add(1));
                let text = self.displayed(cell)?;
                self.workbook.set(sheet, place, &text)?;
            }
        }
        Ok(())
    }

    fn displayed(&mut self, cell: Node) -> Result<String, ReadError> {
        let style = cell.number("s").unwrap_or(0);
        let font = self.fonts.get(style).cloned().unwrap_or_default();
        let stored = cell.child("v").or(cell.child("is"));
        let value = stored.map(Node::text).unwrap_or_default();
        let kind = cell.attribute("t");
        let lacks_result = match (kind.as_deref(), value.trim()) {
            // A formula may well give an empty text.
            (Some("str" | "inlineStr"), "") => stored.is_none() || self.awaits_calculation,
            (None | Some("n" | "str"), "0") => self.awaits_calculation,
            (_, value) => value.is_empty(),
        };
        if lacks_result && cell.child("f").is_some() {
            self.workbook.uncalculated += 1;
            return Ok(String::new());
        }
        let text = match (kind.as_deref(), value.trim()) {
            (_, "") => return Ok(String::new()),
            (Some("inlineStr"), _) if let Some(string) = cell.child("is") => rich_text(string),
            (Some("s"), index) => {
                let string = index.parse().ok().and_then(|index: usize| self.strings.get(index));
                return Ok(string
                    .ok_or_else(|| ReadError::damaged("a cell's text is missing"))?
                    .shown(&font));
            }
            (Some("b"), truth) => RichText::plain(if truth == "0" { "FALSE" } else { "TRUE" }.to_owned()),
            (None | Some("n"), number) if let Ok(number) = number.parse() => {
                RichText::plain(self.formats.display(number, style))
            }
            _ => RichText::plain(unescaped(&value)),
        };
        Ok(text.shown(&font))
    }

    /// Text boxes float over the cells, so they are put in free rows below them.
    fn add_text_boxes(&mut self, sheet: &mut Sheet, drawing: Node) -> Result<(), ReadError> {
        for anchor in drawing.children() {
            // The first of alternative notations is an equation's markup, and the last is its text.
            let shown =
                anchor.child("Fallback").or_else(|| anchor.child("AlternateContent")?.child("Fallback"));
            let paragraphs =
                shown.unwrap_or(anchor).descendants_named("txBody").flat_map(|body| body.children_named("p"));
            let lines: Vec<String> =
                paragraphs.map(|line| rich_text(line).shown(&RunStyle::default())).collect();
            let row = sheet.cells.last_key_value().map_or(0, |((row, _), _)| row.saturating_add(2));
            self.workbook.set(sheet, (row, 0), &lines.join("\n"))?;
        }
        Ok(())
    }
}

fn formats(styles: Node) -> Formats {
    let mut formats = Formats::default();
    for format in styles.children_named("numFmts").flat_map(|list| list.children_named("numFmt")) {
        formats.codes.extend(format.number("numFmtId").zip(format.attribute("formatCode").map(Into::into)));
    }
    let cell_styles = styles.children_named("cellXfs").flat_map(|list| list.children_named("xf"));
    formats.of_style = cell_styles.map(|style| style.number("numFmtId").unwrap_or(0)).collect();
    formats
}

fn cell_fonts(styles: Node) -> Vec<RunStyle> {
    let listed = |list, item| styles.children_named(list).flat_map(move |list| list.children_named(item));
    let fonts: Vec<RunStyle> = listed("fonts", "font").map(font).collect();
    let of_style = |style: Node| fonts.get(style.number::<usize>("fontId").unwrap_or(0)).cloned();
    listed("cellXfs", "xf").map(|style| of_style(style).unwrap_or_default()).collect()
}

/// A cell's font, or the properties of a run in a cell or in a text box.
fn font(properties: Node) -> RunStyle {
    let (place, shift) = (properties.property("vertAlign"), properties.number("baseline").unwrap_or(0_i32));
    let name = properties.property("rFont").or(properties.property("name"));
    RunStyle {
        is_raised: place.as_deref() == Some("superscript") || shift > 0,
        is_lowered: place.as_deref() == Some("subscript") || shift < 0,
        is_struck: properties.toggle("strike") == Some(true)
            || properties.attribute("strike").is_some_and(|kind| kind != "noStrike"),
        // No real name is longer, and each cell gets a copy.
        font: name.map(|name| name.chars().take(32).collect()),
    }
}

/// A string with or without formatted runs, or a text box's paragraph.
fn rich_text(string: Node) -> RichText {
    let runs = string.children().filter_map(|part| match part.name() {
        "t" => Some((unescaped(&part.text()), None)),
        "r" => Some((unescaped(&part.child("t")?.text()), part.child("rPr").map(font))),
        _ => None,
    });
    RichText(runs.collect())
}

/// Excel writes the control characters of line ends as `_x000D_`.
fn unescaped(text: &str) -> String {
    text.replace("_x000D_", "").replace("_x000A_", "\n").replace("_x000a_", "\n").replace("_x0009_", "\t")
}

/// `B7` is `(6, 1)`.
fn place(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|character: char| !character.is_ascii_uppercase())?);
    let column = letters
        .bytes()
        .try_fold(0_u32, |sum, letter| sum.checked_mul(26)?.checked_add(u32::from(letter - b'@')))?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
