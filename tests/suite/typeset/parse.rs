//! Reads the blocks of a corpus report, so that its text is the only source of its PDF.

use super::{Block, Table};

/// Blank lines part the blocks, and the first is the title. Tables with pipes or tabs are ruled, and those
/// aligned with spaces are not. `---` breaks the page.
pub fn parse(text: &str) -> Vec<Block> {
    let text = text.replace("**", "");
    let mut chunks = text.trim().split("\n\n");
    let title = chunks.next().map(|title| Block::Title(unmarked(title)));
    title.into_iter().chain(chunks.map(block)).collect()
}

fn block(chunk: &str) -> Block {
    let lines = || chunk.lines();
    if chunk == "---" {
        Block::PageBreak
    } else if is_heading(chunk) {
        Block::Heading(unmarked(chunk))
    } else if chunk.starts_with('|') {
        let rows = lines().filter(|line| !line.starts_with("|-"));
        let rows = rows.map(|line| cells(line.trim_matches('|').split('|'))).collect();
        Block::Table(Table { rows, has_header: true, is_ruled: true })
    } else if chunk.contains('\t') {
        plain_table(lines().map(|line| cells(line.split('\t'))).collect(), true)
    } else if lines().all(|line| line.contains("   ")) {
        let row = |line: &str| cells(line.split("   ").filter(|cell| !cell.trim().is_empty()));
        plain_table(lines().map(row).collect(), false)
    } else {
        Block::Lines(lines().map(str::to_owned).collect())
    }
}

/// Markdown's, or a numbered line such as `2. Limits`.
fn is_heading(chunk: &str) -> bool {
    let is_number = |word: &str| word.trim_end_matches('.').parse::<u8>().is_ok();
    let is_numbered = chunk.split(' ').next().is_some_and(is_number) && !chunk.ends_with('.');
    !chunk.contains('\n') && (chunk.starts_with('#') || is_numbered)
}

fn unmarked(heading: &str) -> String {
    heading.trim_start_matches(['#', ' ']).to_owned()
}

fn cells<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
    cells.map(|cell| cell.trim().to_owned()).collect()
}

/// Up to three columns are a form of labels, values and units, which has no header.
fn plain_table(rows: Vec<Vec<String>>, is_ruled: bool) -> Block {
    Block::Table(Table { has_header: rows[0].len() > 3, rows, is_ruled })
}
