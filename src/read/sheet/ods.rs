//! OpenDocument spreadsheets, which store each cell's displayed text.

use std::collections::HashMap;

use super::{Sheet, Workbook, digits, display, separators};
use crate::document::Document;
use crate::read::ReadError;
use crate::read::package::Package;
use crate::read::runs::{RunStyle, Runs};
use crate::read::xml::{Node, Visitor};

/// Named styles of text and cells, and of tables.
#[derive(Default)]
struct Styles {
    formats: HashMap<String, Format>,
    shows_table: HashMap<String, bool>,
}

/// Properties that are `None` are inherited.
#[derive(Clone, Default)]
struct Format {
    /// Whether it is raised, and whether it is lowered.
    script: Option<(bool, bool)>,
    is_struck: Option<bool>,
    font: Option<String>,
}

pub(in crate::read) fn read(package: &mut Package) -> Result<Document, ReadError> {
    let content = package.xml("content.xml")?;
    let mut styles = Styles::default();
    if package.has("styles.xml") {
        package.xml("styles.xml")?.root().children_named("styles").for_each(|list| styles.add(list));
    }
    content.root().children_named("automatic-styles").for_each(|list| styles.add(list));
    let mut workbook = Workbook::new("ods", package.limits);
    note_objects(package, content.root(), &mut workbook)?;
    let spreadsheet = content.root().child("body").and_then(|body| body.child("spreadsheet"));
    for table in spreadsheet.into_iter().flat_map(|spreadsheet| spreadsheet.children_named("table")) {
        let style = table.attribute("style-name").unwrap_or_default();
        let sheet = Sheet {
            name: table.attribute("name").unwrap_or_default().into_owned(),
            is_hidden: styles.shows_table.get(style.as_ref()) == Some(&false),
            ..Sheet::default()
        };
        let mut reader = TableReader {
            workbook: &mut workbook,
            styles: &styles,
            sheet,
            next_row: 0,
            next_column: 0,
            column_styles: Vec::new(),
        };
        table.walk(&mut reader)?;
        let sheet = reader.sheet;
        workbook.push(sheet)?;
    }
    Ok(workbook.finish())
}

/// The manifest says what kind of document each object is.
fn note_objects(package: &mut Package, content: Node, workbook: &mut Workbook) -> Result<(), ReadError> {
    let mut objects =
        content.descendants_named("object").chain(content.descendants_named("object-ole")).peekable();
    if objects.peek().is_none() {
        return Ok(());
    }
    let manifest = package.xml("META-INF/manifest.xml")?;
    let entries = manifest.root().children().filter_map(|entry| {
        Some((entry.attribute("full-path")?.trim_end_matches('/').to_owned(), entry.attribute("media-type")?))
    });
    let kinds: HashMap<_, _> = entries.collect();
    for object in objects {
        let path = object.attribute("href").unwrap_or_default();
        let kind = kinds.get(path.trim_start_matches("./").trim_end_matches('/'));
        workbook.unread.note_made_by(kind.map_or("", |kind| kind));
    }
    Ok(())
}

impl Styles {
    fn add(&mut self, list: Node) {
        for style in list.children_named("style") {
            let name = style.attribute("name").unwrap_or_default().into_owned();
            if let Some(shows) = style.child("table-properties").and_then(|table| table.attribute("display"))
            {
                self.shows_table.insert(name, shows != "false");
                continue;
            }
            let parent =
                style.attribute("parent-style-name").and_then(|name| self.formats.get(name.as_ref()));
            let parent = parent.cloned().unwrap_or_default();
            let property = |name| style.child("text-properties")?.attribute(name);
            let script = property("text-position").map(|position| {
                let is_raised = position.starts_with("super")
                    || position.starts_with(|first| ('1'..='9').contains(&first));
                (is_raised, position.starts_with("sub") || position.starts_with('-'))
            });
            let format = Format {
                script: script.or(parent.script),
                is_struck: property("text-line-through-style")
                    .map(|line| line != "none")
                    .or(parent.is_struck),
                font: property("font-name").map(|font| font.chars().take(32).collect()).or(parent.font),
            };
            self.formats.insert(name, format);
        }
    }

    /// The look of text in the named style, within text that looks like `outer`.
    fn apply(&self, name: Option<&str>, outer: &RunStyle) -> RunStyle {
        let Some(format) = name.and_then(|name| self.formats.get(name)) else { return outer.clone() };
        let (is_raised, is_lowered) = format.script.unwrap_or((outer.is_raised, outer.is_lowered));
        let font = format.font.as_ref().or(outer.font.as_ref()).cloned();
        RunStyle { is_raised, is_lowered, is_struck: format.is_struck.unwrap_or(outer.is_struck), font }
    }
}

struct TableReader<'a, 'b> {
    workbook: &'a mut Workbook<'b>,
    styles: &'a Styles,
    sheet: Sheet,
    next_row: u32,
    /// Counts the column definitions.
    next_column: u32,
    /// The last column of each definition, and the style of its cells that name none.
    column_styles: Vec<(u32, Option<String>)>,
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
            let column = self
                .column_styles
                .get(self.column_styles.partition_point(|(last, _)| last < columns.start()));
            let named = cell.attribute("style-name").or(row.attribute("default-cell-style-name"));
            let name = named.as_deref().or(column.and_then(|(_, name)| name.as_deref()));
            // A whole cell is no exponent, since it has no base.
            let style = RunStyle { is_raised: false, ..self.styles.apply(name, &RunStyle::default()) };
            let text =
                if cell.name() == "table-cell" { self.displayed(cell, &style)? } else { String::new() };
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

    fn displayed(&mut self, cell: Node, style: &RunStyle) -> Result<String, ReadError> {
        let mut lines = Vec::new();
        for paragraph in cell.children_named("p") {
            self.workbook.limits.check_text(paragraph.text().len())?;
            let mut reader =
                ParagraphReader { runs: Runs::default(), styles: self.styles, cell_style: style };
            paragraph.walk(&mut reader)?;
            lines.push(reader.runs.finish());
        }
        if lines.is_empty() {
            let has_result = cell.attribute("value-type").is_some();
            self.workbook.uncalculated += usize::from(!has_result && cell.attribute("formula").is_some());
            let stored =
                cell.attribute("string-value").map(Into::into).or(cell.number("value").map(digits::general));
            lines.extend(stored.filter(|_| !style.is_struck));
        }
        let shown = lines.join("\n");
        Ok(match cell.number("value") {
            Some(value) => display::with_sign(separators::unambiguous(shown, value), value),
            None => shown,
        })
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
                self.column_styles
                    .push((*columns.end(), node.attribute("default-cell-style-name").map(Into::into)));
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
    cell_style: &'a RunStyle,
}

impl<'a> Visitor<'a> for ParagraphReader<'_> {
    type Open = RunStyle;

    fn enter(
        &mut self,
        node: Node<'a>,
        parent: Option<&mut RunStyle>,
    ) -> Result<Option<RunStyle>, ReadError> {
        let style = parent.map_or(self.cell_style, |style| style);
        match node.name() {
            "" => self.runs.push(&node.text(), style),
            "s" | "tab" => self.runs.push_plain(" "),
            "line-break" => self.runs.push_plain("\n"),
            _ => return Ok(Some(self.styles.apply(node.attribute("style-name").as_deref(), style))),
        }
        Ok(None)
    }

    fn leave(&mut self, _: RunStyle) -> Result<(), ReadError> {
        Ok(())
    }
}
