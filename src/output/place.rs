//! A place in a report, in words.

use super::wording::file_name;
use crate::audit::{Finding, Location};

/// `page 2`, `sheet MPE, cell B7`, or nothing where the format has only lines.
pub(super) fn region(location: &Location) -> Option<String> {
    match (location.page, &location.sheet, &location.cell) {
        (Some(page), _, _) => Some(format!("page {page}")),
        (None, Some(sheet), Some(cell)) => Some(format!("sheet {sheet}, cell {cell}")),
        (None, Some(sheet), None) => Some(format!("sheet {sheet}")),
        (None, None, Some(cell)) => Some(format!("cell {cell}")),
        (None, None, None) => None,
    }
}

/// `page 2, line 14`, `sheet MPE, cell B7` or `line 14`, to go with a quotation of that line.
pub(super) fn line_place(location: &Location) -> String {
    match region(location) {
        Some(region) if location.cell.is_some() || location.line == 0 => region,
        Some(region) => format!("{region}, line {}", location.line),
        None if location.line == 0 => String::new(),
        None => format!("line {}", location.line),
    }
}

/// As a reader finds it: `page 7, Table 5.3, row BLE, column Result`, or `page 7, at “Antenna gain: 2.5”`.
pub(crate) fn place(location: &Location) -> String {
    place_parts(location).join(", ")
}

/// The place without what it shares with another one that was just named.
pub(super) fn place_seen_from(location: &Location, other: &Location) -> String {
    if location.path != other.path {
        return full_place(location);
    }
    let (own, other) = (place_parts(location), place_parts(other));
    let shared = own.iter().zip(&other).take_while(|(own, other)| own == other).count();
    let is_news = |part: &&String| !(part.starts_with("column ") && other.contains(part));
    let news: Vec<_> = own[shared..].iter().filter(is_news).cloned().collect();
    if news.is_empty() { own.last().cloned().unwrap_or_default() } else { news.join(", ") }
}

fn place_parts(location: &Location) -> Vec<String> {
    // Only an editor of plain text shows line numbers.
    let has_lines = region(location).is_none() && !location.reflowed && location.line > 0;
    let start = if has_lines { Some(line_place(location)) } else { region(location) };
    let section = location.names.section.as_ref().map(|section| format!("section “{section}”"));
    let cell = cell_names(location);
    let needs_words = cell.is_empty() && !has_lines && location.cell.is_none();
    let words = needs_words.then(|| leading_words(location)).flatten().map(|words| format!("at “{words}”"));
    start.into_iter().chain(section).chain(cell).chain(words).collect()
}

/// `Table 5.3`, `row BLE` and `column Result`, as far as they are known.
pub(super) fn cell_names(location: &Location) -> Vec<String> {
    let named = |kind: &str, name: &Option<String>| name.as_ref().map(|name| format!("{kind} {name}"));
    let names = &location.names;
    [names.table.clone(), named("row", &names.row), named("column", &names.column)]
        .into_iter()
        .flatten()
        .collect()
}

/// The words that lead up to a place or, at the start of a line, begin there. A viewer's search finds them.
fn leading_words(location: &Location) -> Option<String> {
    /// Enough to find, and few enough to stay on one line.
    const WORDS: usize = 6;
    if location.line == 0 {
        return Some(location.excerpt.clone()).filter(|quote| !quote.is_empty());
    }
    let start = location.column.saturating_sub(location.excerpt_column) as usize;
    let before: String = location.excerpt.chars().take(start).collect();
    let has_word = |text: &&str| text.chars().filter(|letter| letter.is_alphabetic()).count() > 2;
    let clause = before.rsplit(", ").find(has_word).filter(|clause| before.ends_with(clause));
    let words: Vec<_> = match clause.or(Some(before.as_str()).filter(has_word)) {
        Some(lead) => line_words(lead).collect::<Vec<_>>().rchunks(WORDS).next().unwrap_or_default().to_vec(),
        None => line_words(&location.excerpt).take(WORDS).collect(),
    };
    let is_stray = |character: char| character.is_whitespace() || ":=,/-".contains(character);
    let words = words.join(" ");
    Some(words.trim_end_matches('(').trim_matches(is_stray).to_owned()).filter(|words| !words.is_empty())
}

/// Spacing and cell borders differ between the formats of one report.
pub(crate) fn line_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| character.is_whitespace() || character == '|')
        .filter(|word| !word.is_empty())
}

/// A finding's radio, unless the name of its row or column says as much.
pub(super) fn radio(finding: &Finding) -> Option<&str> {
    let names = &finding.location.names;
    let is_said = |radio: &&str| {
        [&names.row, &names.column]
            .into_iter()
            .flatten()
            .any(|name| name.contains(radio) || radio.starts_with(name.as_str()))
    };
    finding.radio.as_deref().filter(|radio| !is_said(radio))
}

/// The place, after the file's name where a submission gives one.
pub(super) fn full_place(location: &Location) -> String {
    match &location.path {
        Some(path) => [vec![file_name(path).to_owned()], place_parts(location)].concat().join(", "),
        None => place(location),
    }
}
