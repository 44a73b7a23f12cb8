//! The lines outside marked tables: headings, paragraphs, and tables aligned with spaces.

use std::ops::Range;

use super::lines::{Lines, squeeze};
use crate::document::{Block, Text};
use crate::read::ReadError;
use crate::read::columns::{self, Spacing, Word};

/// Displayed mathematics may run over this many lines.
const TALLEST_EQUATION: usize = 40;

/// A line without its markup.
enum Line {
    Blank,
    Heading(Text),
    Text(Text),
}

impl Line {
    fn new(text: Text) -> Self {
        if text.is_blank() { Self::Blank } else { Self::Text(text) }
    }
}

pub(super) fn read(lines: &Lines, range: Range<usize>, blocks: &mut Vec<Block>) -> Result<(), ReadError> {
    let plain = without_markup(lines, range)?;
    for section in plain.split_inclusive(|line| matches!(line, Line::Heading(_))) {
        let (indices, placed) = place_words(section);
        let mut start = 0;
        for found in columns::find_tables(&placed, Spacing { gap: 2.0, line: 1.0 }) {
            push_paragraphs(&section[start..indices[found.lines.start]], blocks);
            blocks.push(Block::Table(found.table));
            start = indices[found.lines.end - 1] + 1;
        }
        push_paragraphs(&section[start..], blocks);
    }
    Ok(())
}

fn push_paragraphs(lines: &[Line], blocks: &mut Vec<Block>) {
    let mut paragraph = Text::default();
    for line in lines.iter().chain([&Line::Blank]) {
        if let Line::Text(text) = line {
            paragraph.join("\n", &squeeze(text, '\t'));
            continue;
        }
        if !paragraph.is_blank() {
            blocks.push(Block::Paragraph(std::mem::take(&mut paragraph)));
        }
        if let Line::Heading(text) = line {
            blocks.push(Block::Heading(text.clone()));
        }
    }
}

/// The lines that hold words, for the column finder, and the index of each.
fn place_words(lines: &[Line]) -> (Vec<usize>, Vec<columns::Line>) {
    let is_rule = |text: &Text| text.as_str().chars().all(|character| " -=_─".contains(character));
    let has_gap = |line: &Line| matches!(line, Line::Text(text) if text.as_str().trim().contains("  "));
    if !lines.iter().any(has_gap) {
        return Default::default();
    }
    let unruled =
        lines.iter().enumerate().filter(|(_, line)| !matches!(line, Line::Text(text) if is_rule(text)));
    let place = |(y, (index, line)): (usize, (usize, &Line))| match line {
        Line::Text(text) => Some((index, columns::Line { words: words(text), y: y as f64 })),
        _ => None,
    };
    unruled.enumerate().filter_map(place).unzip()
}

/// A word reaches from space to space in the source, so that its markup leaves no gap.
fn words(line: &Text) -> Vec<Word> {
    let mut words = Vec::new();
    let mut word = Word { text: Text::default(), left: 0.0, right: 0.0 };
    let mut x = 0.0_f64;
    for (character, origin) in line.chars() {
        // The lines of displayed mathematics are joined, so columns may start again.
        x = x.max(origin.column as f64);
        if !character.is_whitespace() {
            word.text.push(character, origin);
            word.right = x + 1.0;
            continue;
        }
        let ended =
            std::mem::replace(&mut word, Word { text: Text::default(), left: x + 1.0, right: x + 1.0 });
        words.extend((!ended.text.is_blank()).then_some(Word { right: x.max(ended.left), ..ended }));
    }
    words.extend((!word.text.is_blank()).then_some(word));
    words
}

fn without_markup(lines: &Lines, range: Range<usize>) -> Result<Vec<Line>, ReadError> {
    let mut plain = Vec::new();
    let mut index = range.start;
    while index < range.end {
        let (source, mut raw) = (lines.get(index), lines.raw(index));
        let mut end = index + 1;
        if source.starts_with('\u{c}') {
            plain.push(Line::Blank);
        }
        if !lines.has_markup {
            plain.push(Line::new(lines.plain(&raw)?));
        } else if let Some(title) = heading(source) {
            plain.push(Line::Heading(lines.tidy(&raw.slice(title))?));
        } else if end < range.end && is_underlined_heading(lines, index) {
            plain.push(Line::Heading(lines.tidy(&raw)?));
            end += 1;
        } else if source.trim_start().starts_with("```") {
            plain.push(Line::Blank);
        } else {
            raw = raw.slice(marker_length(lines, index)..source.len());
            end = equation_end(lines, index).filter(|&end| end <= range.end).unwrap_or(end);
            (index + 1..end).for_each(|more| raw.join(" ", &lines.raw(more)));
            plain.push(Line::new(lines.plain(&raw)?));
        }
        index = end;
    }
    Ok(plain)
}

/// The bytes of the title in `## Title`. Not a table's heading whose first column is `#`.
fn heading(line: &str) -> Option<Range<usize>> {
    let marked = line.trim_start_matches(['\u{c}', ' ']);
    let title = marked.trim_start_matches('#');
    let start = line.len() - title.len();
    let is_heading = (1..=6).contains(&(marked.len() - title.len()))
        && title.starts_with(char::is_whitespace)
        && !title.trim_end().contains("   ");
    is_heading.then(|| start..start + title.trim_end().trim_end_matches('#').len())
}

/// A lone line over `===` or `---`. A numerator over its bar has the denominator right below.
fn is_underlined_heading(lines: &Lines, index: usize) -> bool {
    let (title, rule) = (lines.get(index).trim(), lines.get(index + 1).trim());
    rule.len() >= 3
        && (rule.bytes().all(|byte| byte == b'=') || rule.bytes().all(|byte| byte == b'-'))
        && title.contains(char::is_alphabetic)
        && !title.contains(['=', ':'])
        && !title.contains("  ")
        && (index == 0 || lines.is_blank(index - 1))
        && lines.is_blank(index + 2)
}

/// The bytes taken by a list's bullet. A sign or an operator that starts a line is not one.
fn marker_length(lines: &Lines, index: usize) -> usize {
    let bullet = |index: usize| {
        let mut characters = lines.get(index).trim_start().chars();
        let marker = characters.next().filter(|marker| "-*+".contains(*marker))?;
        let item = characters.as_str();
        item.starts_with(char::is_whitespace).then(|| (marker, item.trim_start()))
    };
    let Some((marker, item)) = bullet(index) else { return 0 };
    let previous = index.checked_sub(1);
    let in_list =
        previous.into_iter().chain([index + 1]).filter_map(bullet).any(|(other, _)| other == marker);
    let above = previous.map_or("", |previous| lines.get(previous).trim_end());
    let continues_equation = above.contains('=') && !above.ends_with([':', '.', ',', ';']);
    let starts_with_number = item.starts_with(|first: char| first.is_ascii_digit());
    let is_table_row = item.trim_end().contains("  ") && item.split_whitespace().all(|word| word.len() < 12);
    let is_bullet =
        if starts_with_number { in_list && !is_table_row } else { in_list || !continues_equation };
    if is_bullet { lines.get(index).len() - item.len() } else { 0 }
}

/// The line after displayed mathematics that opens on this line and closes on a later one.
fn equation_end(lines: &Lines, index: usize) -> Option<usize> {
    let line = lines.get(index);
    let closer = match line.trim() {
        "\\[" => "\\]",
        _ if line.matches("$$").count() % 2 == 1 => "$$",
        _ => return None,
    };
    let mut following = (index + 1..index + TALLEST_EQUATION).take_while(|&next| !lines.is_blank(next));
    following.find(|&next| lines.get(next).contains(closer)).map(|last| last + 1)
}
