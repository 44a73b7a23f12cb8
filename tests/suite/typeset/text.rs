//! Writes blocks as plain text or Markdown.

use super::{Block, Table};

/// What parts the columns of a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Columns {
    Tabs,
    /// The whole text is then Markdown.
    Pipes,
    Spaces,
}

pub fn text(blocks: &[Block], columns: Columns) -> String {
    let is_markdown = columns == Columns::Pipes;
    let written = blocks.iter().map(|block| match block {
        Block::Title(title) if is_markdown => format!("# {title}"),
        Block::Heading(heading) if is_markdown => format!("## {heading}"),
        Block::Title(line) | Block::Heading(line) => line.clone(),
        Block::Lines(lines) => lines.join(if is_markdown { "\n\n" } else { "\n" }),
        Block::Table(table) => table_lines(table, columns).join("\n"),
        Block::PageBreak => "---".to_owned(),
    });
    written.collect::<Vec<_>>().join("\n\n") + "\n"
}

fn table_lines(table: &Table, columns: Columns) -> Vec<String> {
    let widths = table.column_widths(|_, cell| cell.chars().count());
    let line = |row: &Vec<String>| {
        let cells = widths.iter().enumerate().map(|(column, &width)| {
            let cell = row.get(column).map_or("", String::as_str);
            if columns == Columns::Spaces { format!("{cell:width$}") } else { cell.to_owned() }
        });
        let cells: Vec<_> = cells.collect();
        match columns {
            Columns::Tabs => cells.join("\t"),
            Columns::Pipes => format!("| {} |", cells.join(" | ")),
            Columns::Spaces => cells.join("   ").trim_end().to_owned(),
        }
    };
    let mut lines: Vec<_> = table.rows.iter().map(line).collect();
    if columns == Columns::Pipes {
        lines.insert(1, "|---".repeat(widths.len()) + "|");
    }
    lines
}
