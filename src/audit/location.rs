//! Where something stands in a file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::document::{Document, Span};

/// How much of a very long line is quoted on each side of the place.
const EXCERPT_MARGIN: u32 = 160;

/// Where something stands in a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Location {
    /// The file, in the findings and comparisons of a submission.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// 1-based physical page, null where the format has none.
    pub page: Option<u32>,
    /// 1-based, within the page or sheet where there is one.
    pub line: u32,
    /// 1-based, counted in characters.
    pub column: u32,
    /// Counted in characters.
    pub length: u32,
    /// `line` and `column` count paragraphs and table rows as they are displayed, as in DOCX and HTML.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reflowed: bool,
    /// In HTML, the 1-based line of the file's source.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file_line: Option<u32>,
    /// The worksheet's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The worksheet cell, such as `B7`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    /// Left, top, right and bottom, in points from the displayed page's top left corner.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<[f32; 4]>,
    /// The text was recognised from a picture.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ocr: bool,
    /// The line's text, or the part around this place if the line is very long.
    pub excerpt: String,
    /// The column of the excerpt's first character.
    pub excerpt_column: u32,
    /// How a reader finds the place.
    #[serde(default, skip_serializing_if = "Names::is_empty")]
    pub(crate) names: Names,
}

/// The names of a place, in the report's own words.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Names {
    /// The heading above it, in a format without pages.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    /// The start of the table's caption, such as `Table 5.3`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub row: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
}

impl Names {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Location {
    /// Sorts places as they are read.
    pub(crate) fn order(&self) -> impl Ord + '_ {
        (&self.sheet, self.page, self.line, self.column)
    }

    pub(crate) fn of(span: Span, document: &Document) -> Self {
        let Some(line) = document.line(span.start) else { return Self::default() };
        let column = span.start.column;
        let excerpt_start = column.saturating_sub(EXCERPT_MARGIN);
        let excerpt_length = column - excerpt_start + span.length + EXCERPT_MARGIN;
        let boxes = line.boxes.iter().skip(column as usize).take(span.length as usize).copied();
        Self {
            path: None,
            ocr: line.ocr,
            page: line.page,
            line: line.number,
            column: column + 1,
            length: span.length,
            reflowed: matches!(document.format, "docx" | "html"),
            file_line: line
                .file_lines
                .iter()
                .rev()
                .find(|(start, _)| *start <= column)
                .map(|&(_, line)| line),
            sheet: line.sheet.clone(),
            cell: line.cells.iter().rev().find(|(start, _)| *start <= column).map(|(_, name)| name.clone()),
            bounds: boxes
                .reduce(|all, area| all.union(area))
                .map(|area| [area.x0, area.y0, area.x1, area.y1].map(|edge| edge as f32)),
            excerpt: line.text.chars().skip(excerpt_start as usize).take(excerpt_length as usize).collect(),
            excerpt_column: excerpt_start + 1,
            names: Names::default(),
        }
    }
}
