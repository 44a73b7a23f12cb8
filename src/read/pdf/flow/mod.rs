//! From the lines and tables of each page to the blocks of the whole document.

mod continued;
mod prose;
mod running;

use self::running::Role;
use super::layout::{Item, PlacedLine, PlacedTable};
use crate::document::Block;

/// A page that was laid out.
pub struct Sheet {
    pub number: u32,
    pub height: f32,
    /// From top to bottom.
    pub items: Vec<Item>,
}

pub fn blocks(sheets: Vec<Sheet>) -> Vec<Block> {
    let roles = running::roles(&sheets);
    let body_size = prose::body_size(&sheets);
    // What is printed once of the running headers and footers is `false`; the body is `true`.
    let mut stream: Vec<(Item, u32, bool)> = Vec::new();
    let mut open_table: Option<(usize, u32)> = None;
    for (sheet, roles) in sheets.into_iter().zip(roles) {
        for (item, role) in sheet.items.into_iter().zip(roles) {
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
                && continued::join(table, next)
            {
                open_table = Some((index, sheet.number));
                continue;
            }
            open_table = matches!(item, Item::Table(_)).then_some((stream.len(), sheet.number));
            stream.push((item, sheet.number, true));
        }
    }

    let mut blocks = Vec::new();
    let mut lines: Vec<PlacedLine> = Vec::new();
    let mut part = (0, true);
    for (item, page, is_body) in stream {
        if part != (page, is_body) || matches!(item, Item::Table(_)) {
            prose::add_blocks(&std::mem::take(&mut lines), part.1.then_some(body_size), &mut blocks);
            part = (page, is_body);
        }
        match item {
            Item::Line(line) => lines.push(line),
            Item::Table(PlacedTable { table, .. }) => blocks.push(Block::Table(table)),
        }
    }
    prose::add_blocks(&lines, part.1.then_some(body_size), &mut blocks);
    blocks
}
