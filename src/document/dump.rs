//! A plain listing of a document, to see what a reader made of a file.

use std::fmt::{Display, Formatter, Result};

use super::{Block, Document, Table, Text};

impl Display for Document {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut current_page = None;
        for block in &self.blocks {
            let page = self.page_of(block).or(current_page);
            if let Some(number) = page.filter(|_| page != current_page) {
                writeln!(out, "--- page {number} ---")?;
            }
            current_page = page;
            match block {
                Block::Heading(text) => writeln!(out, "# {}", printable(text, " "))?,
                Block::Paragraph(text) => writeln!(out, "{}", printable(text, "\n"))?,
                Block::Table(table) => write!(out, "{table}")?,
            }
            writeln!(out)?;
        }
        for (number, page) in (1..).zip(&self.pages).filter(|(_, page)| !page.unread_pictures.is_empty()) {
            writeln!(out, "unread pictures on page {number}: {}", page.unread_pictures.len())?;
        }
        for defect in &self.defects {
            writeln!(out, "{}: {}", if defect.loses_content { "lost" } else { "repaired" }, defect.message)?;
        }
        Ok(())
    }
}

impl Document {
    fn page_of(&self, block: &Block) -> Option<u32> {
        let (_, position) = match block {
            Block::Heading(text) | Block::Paragraph(text) => text.chars().next(),
            Block::Table(table) => table.cells.iter().find_map(|cell| cell.text.chars().next()),
        }?;
        self.line(position)?.page
    }
}

/// One row a line. A merged cell ends in its size, as `{rows x columns}`, and `^` stands under it.
impl Display for Table {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let inferred = if self.inferred { ", inferred" } else { "" };
        writeln!(out, "table {} x {}{inferred}", self.row_count(), self.column_count())?;
        let mut covered_until = vec![0; self.column_count()];
        for row in self.cells.chunk_by(|a, b| a.row == b.row) {
            let mut column = 0;
            for cell in row {
                for &until in covered_until.get(column..cell.column).unwrap_or_default() {
                    out.write_str(if until > cell.row { "| ^ " } else { "|  " })?;
                }
                write!(out, "| {} ", printable(&cell.text, "⏎"))?;
                if cell.row_span * cell.column_span > 1 {
                    write!(out, "{{{}x{}}} ", cell.row_span, cell.column_span)?;
                }
                column = cell.column + cell.column_span;
                covered_until[cell.column..column].fill(cell.row + cell.row_span);
            }
            writeln!(out, "|")?;
        }
        Ok(())
    }
}

/// Control characters from a report must not reach a terminal.
fn printable(text: &Text, line_break: &str) -> String {
    let is_unsafe = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    text.as_str().replace(is_unsafe, "\u{fffd}").replace('\n', line_break)
}
