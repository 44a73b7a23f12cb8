//! From the lines and tables of each page to the blocks of the whole document.

mod continued;
mod prose;
mod running;
mod split_row;
mod unruled;

use self::running::Role;
use super::layout::{Item, PlacedLine, PlacedTable, Sheet};
use crate::document::{Block, SourceLine};

/// Word's headers and footers lie within so many points of the page's edge, and its body does not.
const MARGIN: f64 = 66.0;

pub fn blocks(sheets: Vec<Sheet>, source: &[SourceLine]) -> Vec<Block> {
    let roles = running::roles(&sheets);
    let body_size = prose::body_size(&sheets);
    // Each item, its page, and whether it belongs to the body rather than a header or a footer.
    let mut stream: Vec<(Item, u32, bool)> = Vec::new();
    let mut open_table: Option<(usize, u32)> = None;
    // A header or footer that does not repeat stands after the open table.
    let mut is_interrupted = false;
    for (mut sheet, roles) in sheets.into_iter().zip(roles) {
        for (item, role) in take_with_unruled_tables(&mut sheet, roles, source) {
            match role {
                Role::Repeat => continue,
                Role::FirstOfRunning => {
                    stream.push((item, sheet.number, false));
                    continue;
                }
                Role::Body => {}
            }
            if let (Some((index, page)), Item::Table(next)) = (open_table, &item)
                && page + 1 == sheet.number
                && let (Item::Table(table), ..) = &mut stream[index]
                && continued::join(table, next, is_interrupted)
            {
                (open_table, is_interrupted) = (Some((index, sheet.number)), false);
                continue;
            }
            is_interrupted = item.area().y1 < MARGIN || item.area().y0 > sheet.height - MARGIN;
            if !is_interrupted || open_table.is_none() {
                open_table = matches!(item, Item::Table(_)).then_some((stream.len(), sheet.number));
                is_interrupted = false;
            }
            stream.push((item, sheet.number, true));
        }
    }

    let mut blocks = Vec::new();
    let mut lines: Vec<PlacedLine> = Vec::new();
    let mut part = (0, true);
    for (item, page, is_body) in stream {
        if part != (page, is_body) || matches!(item, Item::Table(_)) {
            prose::add_blocks(std::mem::take(&mut lines), part.1.then_some(body_size), &mut blocks);
            part = (page, is_body);
        }
        match item {
            Item::Line(line) => lines.push(line),
            Item::Table(PlacedTable { table, .. }) => blocks.push(Block::Table(table)),
        }
    }
    prose::add_blocks(lines, part.1.then_some(body_size), &mut blocks);
    blocks
}

fn take_with_unruled_tables(sheet: &mut Sheet, roles: Vec<Role>, source: &[SourceLine]) -> Vec<(Item, Role)> {
    let (mut items, mut lines) = (Vec::new(), Vec::new());
    let body =
        |lines| unruled::with_tables(lines, sheet.reading, source).into_iter().map(|item| (item, Role::Body));
    for entry in std::mem::take(&mut sheet.items).into_iter().zip(roles) {
        match entry {
            (Item::Line(line), Role::Body) => lines.push(line),
            other => items.extend(body(std::mem::take(&mut lines)).chain([other])),
        }
    }
    items.extend(body(lines));
    items
}
