//! Excel workbooks in XML.

use std::collections::HashMap;

use super::display::Formats;
use super::{Place, Sheet, Workbook};
use crate::document::Document;
use crate::read::ReadError;
use crate::read::package::{Package, Relationship};
use crate::read::runs::{RunStyle, Runs};
use crate::read::xml::Node;

pub(in crate::read) fn read(
    package: &mut Package,
    book: Node,
    links: &[Relationship],
) -> Result<Document, ReadError> {
    let mut reader = Reader {
        workbook: Workbook::new("xlsx", package.limits),
        formats: package.linked(links, "styles")?.map(|styles| formats(styles.root())).unwrap_or_default(),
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
    strings: Vec<String>,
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
        let value = cell.child("v").map(Node::text).unwrap_or_default();
        Ok(match (cell.attribute("t").as_deref(), value.trim()) {
            (Some("inlineStr"), _) => cell.child("is").map(rich_text).unwrap_or_default(),
            (Some("str"), _) => unescaped(&value),
            (None | Some("n"), "0") if self.awaits_calculation && cell.child("f").is_some() => {
                self.workbook.uncalculated += 1;
                String::new()
            }
            (_, "") => {
                self.workbook.uncalculated += usize::from(cell.child("f").is_some());
                String::new()
            }
            (Some("s"), index) => {
                let string = index.parse().ok().and_then(|index: usize| self.strings.get(index));
                string.ok_or_else(|| ReadError::damaged("a cell's text is missing"))?.trim().to_owned()
            }
            (Some("b"), truth) => if truth == "0" { "FALSE" } else { "TRUE" }.to_owned(),
            (None | Some("n"), number) if let Ok(number) = number.parse() => {
                self.formats.display(number, cell.number("s").unwrap_or(0))
            }
            _ => value,
        })
    }

    /// Text boxes float over the cells, so they are put in free rows below them.
    fn add_text_boxes(&mut self, sheet: &mut Sheet, drawing: Node) -> Result<(), ReadError> {
        for anchor in drawing.children() {
            // The first of alternative notations is an equation's markup, and the last is its text.
            let shown =
                anchor.child("Fallback").or_else(|| anchor.child("AlternateContent")?.child("Fallback"));
            let paragraphs =
                shown.unwrap_or(anchor).descendants_named("txBody").flat_map(|body| body.children_named("p"));
            let lines: Vec<String> = paragraphs.map(rich_text).collect();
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

/// A string with or without formatted runs, or a text box's paragraph.
fn rich_text(string: Node) -> String {
    let mut runs = Runs::default();
    for part in string.children() {
        let (text, properties) = match part.name() {
            "t" => (Some(part), None),
            "r" => (part.child("t"), part.child("rPr")),
            _ => continue,
        };
        let style = properties.map(|properties| RunStyle {
            is_raised: properties.property("vertAlign").is_some_and(|place| place == "superscript")
                || properties.number("baseline").is_some_and(|shift: i32| shift > 0),
            font: properties.property("rFont").map(Into::into),
        });
        runs.push(&unescaped(&text.map(Node::text).unwrap_or_default()), &style.unwrap_or_default());
    }
    runs.finish()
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
