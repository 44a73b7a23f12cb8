//! OpenDocument spreadsheets, which store each cell's displayed text.

use std::collections::HashMap;

use super::{Sheet, Workbook, display};
use crate::document::Document;
use crate::read::ReadError;
use crate::read::package::Package;
use crate::read::runs::{RunStyle, Runs};
use crate::read::xml::{Node, Visitor};

/// Named styles of text, and of tables.
#[derive(Default)]
struct Styles {
    runs: HashMap<String, RunStyle>,
    shows_table: HashMap<String, bool>,
}

pub(in crate::read) fn read(package: &mut Package) -> Result<Document, ReadError> {
    let content = package.xml("content.xml")?;
    let styles = Styles::new(content.root());
    let mut workbook = Workbook::new("ods", package.limits);
    let spreadsheet = content.root().child("body").and_then(|body| body.child("spreadsheet"));
    for table in spreadsheet.into_iter().flat_map(|spreadsheet| spreadsheet.children_named("table")) {
        let style = table.attribute("style-name").unwrap_or_default();
        let sheet = Sheet {
            name: table.attribute("name").unwrap_or_default().into_owned(),
            is_hidden: styles.shows_table.get(style.as_ref()) == Some(&false),
            ..Sheet::default()
        };
        let mut reader =
            TableReader { workbook: &mut workbook, styles: &styles, sheet, next_row: 0, next_column: 0 };
        table.walk(&mut reader)?;
        let sheet = reader.sheet;
        workbook.push(sheet)?;
    }
    Ok(workbook.finish())
}

impl Styles {
    fn new(content: Node) -> Self {
        let mut styles = Self::default();
        for style in content.children_named("automatic-styles").flat_map(|list| list.children_named("style"))
        {
            let name = style.attribute("name").unwrap_or_default().into_owned();
            if let Some(shows) = style.child("table-properties").and_then(|table| table.attribute("display"))
            {
                styles.shows_table.insert(name, shows != "false");
            } else if let Some(text) = style.child("text-properties") {
                let position = text.attribute("text-position").unwrap_or_default();
                let is_raised = position.starts_with("super")
                    || position.starts_with(|first| ('1'..='9').contains(&first));
                let font = text.attribute("font-name").map(|font| font.chars().take(32).collect());
                styles.runs.insert(name, RunStyle { is_raised, font });
            }
        }
        styles
    }
}

struct TableReader<'a, 'b> {
    workbook: &'a mut Workbook<'b>,
    styles: &'a Styles,
    sheet: Sheet,
    next_row: u32,
    /// Counts the column definitions.
    next_column: u32,
}

fn count(node: Node, attribute: &str) -> u32 {
    node.number::<u64>(attribute).map_or(1, |count| count.clamp(1, u64::from(u32::MAX)) as u32)
}

/// Takes the next `count` places.
fn advance(next: &mut u32, count: u32) -> std::ops::RangeInclusive<u32> {
    let first = std::mem::replace(next, next.saturating_add(count));
    first..=first.saturating_add(count - 1)
}

impl TableReader<'_, '_> {
    fn row(&mut self, row: Node) -> Result<(), ReadError> {
        let rows = advance(&mut self.next_row, count(row, "number-rows-repeated"));
        self.sheet.hidden_rows.extend(is_hidden(row).then(|| rows.clone()));
        let mut next_column = 0;
        for cell in row.children().filter(|cell| cell.name().ends_with("table-cell")) {
            let columns = advance(&mut next_column, count(cell, "number-columns-repeated"));
            let text = if cell.name() == "table-cell" { self.displayed(cell)? } else { String::new() };
            // Empty cells are repeated to the end of the sheet, so only filled ones are expanded.
            if text.trim().is_empty() {
                continue;
            }
            self.workbook.limits.check_cells(rows.clone().count().saturating_mul(columns.clone().count()))?;
            let more = (count(cell, "number-rows-spanned") - 1, count(cell, "number-columns-spanned") - 1);
            for place in rows.clone().flat_map(|row| columns.clone().map(move |column| (row, column))) {
                self.workbook.set(&mut self.sheet, place, &text)?;
                if more != (0, 0) {
                    self.sheet
                        .merges
                        .insert(place, (place.0.saturating_add(more.0), place.1.saturating_add(more.1)));
                }
            }
        }
        Ok(())
    }

    fn displayed(&mut self, cell: Node) -> Result<String, ReadError> {
        let mut lines = Vec::new();
        for paragraph in cell.children_named("p") {
            self.workbook.limits.check_text(paragraph.text().len())?;
            let mut reader = ParagraphReader { runs: Runs::default(), styles: self.styles };
            paragraph.walk(&mut reader)?;
            lines.push(reader.runs.finish());
        }
        if lines.is_empty() {
            let has_result = cell.attribute("value-type").is_some();
            self.workbook.uncalculated += usize::from(!has_result && cell.attribute("formula").is_some());
            lines.extend(cell.number("value").map(display::general));
        }
        Ok(display::with_sign(lines.join("\n"), cell.number("value").unwrap_or(0.0)))
    }
}

fn is_hidden(node: Node) -> bool {
    node.attribute("visibility").is_some_and(|visibility| visibility != "visible")
}

impl<'a> Visitor<'a> for TableReader<'_, '_> {
    type Open = ();

    fn enter(&mut self, node: Node<'a>, _: Option<&mut ()>) -> Result<Option<()>, ReadError> {
        match node.name() {
            "table-row" => self.row(node)?,
            "table-column" => {
                let columns = advance(&mut self.next_column, count(node, "number-columns-repeated"));
                self.sheet.hidden_columns.extend(is_hidden(node).then_some(columns));
            }
            // Groups of rows and columns.
            name => return Ok(name.starts_with("table-").then_some(())),
        }
        Ok(None)
    }

    fn leave(&mut self, (): ()) -> Result<(), ReadError> {
        Ok(())
    }
}

struct ParagraphReader<'a> {
    runs: Runs,
    styles: &'a Styles,
}

impl<'a> Visitor<'a> for ParagraphReader<'_> {
    type Open = RunStyle;

    fn enter(
        &mut self,
        node: Node<'a>,
        parent: Option<&mut RunStyle>,
    ) -> Result<Option<RunStyle>, ReadError> {
        let style = parent.map(|style| style.clone()).unwrap_or_default();
        match node.name() {
            "" => self.runs.push(&node.text(), &style),
            "s" | "tab" => self.runs.push_plain(" "),
            "line-break" => self.runs.push_plain("\n"),
            _ => {
                let own = node.attribute("style-name").and_then(|name| self.styles.runs.get(name.as_ref()));
                return Ok(Some(own.cloned().unwrap_or(style)));
            }
        }
        Ok(None)
    }

    fn leave(&mut self, _: RunStyle) -> Result<(), ReadError> {
        Ok(())
    }
}
