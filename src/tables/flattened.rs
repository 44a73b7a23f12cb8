//! Rebuilds tables whose grid was lost: one cell per line, or cells one space apart.

use std::ops::Range;

use super::Grid;
use super::fields::{self, Field};
use crate::document::Text;
use crate::lex::Lexer;
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::{Found, amounts};

const MIN_COLUMNS: usize = 3;
const MAX_COLUMNS: usize = 18;
/// The most text between two rows, and before the first.
const MAX_ROW_LABEL: usize = 70;
const MAX_HEADING: usize = 420;
/// Words of sentences that headings do without.
const SMALL_WORDS: [&str; 12] =
    ["the", "is", "are", "and", "a", "to", "of", "for", "be", "that", "where", "with"];

/// A value, with a second one in brackets after it if there is one.
#[derive(Clone)]
struct Token {
    found: Found,
    bytes: Range<usize>,
}

/// Values with nothing between them but white space.
type Run = Vec<Token>;

fn extent(run: &[Token]) -> Range<usize> {
    run.first().map_or(0, |first| first.bytes.start)..run.last().map_or(0, |last| last.bytes.end)
}

/// The tables in a text, with the bytes that each takes up.
pub fn find(text: &Text, lexer: &Lexer) -> Vec<(Range<usize>, Grid)> {
    let between = |bytes: Range<usize>| {
        let tables = of_values(&text.slice(bytes.clone()), lexer).into_iter();
        tables.map(move |(own, grid)| (bytes.start + own.start..bytes.start + own.end, grid))
    };
    let (mut tables, mut start) = (Vec::new(), 0);
    for (bytes, grid) in super::flattened_limits::find(text, lexer) {
        tables.extend(between(start..bytes.start));
        start = bytes.end;
        tables.push((bytes, grid));
    }
    tables.extend(between(start..text.as_str().len()));
    tables
}

fn of_values(text: &Text, lexer: &Lexer) -> Vec<(Range<usize>, Grid)> {
    let runs = runs(text.as_str(), lexer);
    let mut tables: Vec<(Range<usize>, Grid)> = Vec::new();
    let mut index = 0;
    while index < runs.len() {
        let floor = tables.last().map_or(0, |(bytes, _)| bytes.end);
        let after_previous =
            index.checked_sub(1).map_or(0, |previous| extent(&runs[previous]).end).max(floor);
        match matrix(text, &runs[index..], after_previous, lexer)
            .or_else(|| labels_beside(text, &runs[index..], after_previous, lexer))
            .or_else(|| labels_above(text, &runs[index..], after_previous, lexer))
        {
            Some((used, bytes, grid)) => {
                tables.push((bytes, grid));
                index += used;
            }
            None => index += 1,
        }
    }
    tables
}

fn runs(source: &str, lexer: &Lexer) -> Vec<Run> {
    let mut tokens: Vec<Token> = Vec::new();
    for found in lexer.amounts(source) {
        let start = if source[..found.bytes.start].ends_with('±') {
            found.bytes.start - '±'.len_utf8()
        } else {
            found.bytes.start
        };
        let gap = |last: &Token| source.get(last.bytes.end..start).map(str::trim);
        match tokens.last_mut() {
            Some(last) if gap(last) == Some("(") && source[found.bytes.end..].starts_with(')') => {
                last.bytes.end = found.bytes.end + 1
            }
            Some(last)
                if gap(last) == Some("/") && !source[last.bytes.end..start].contains(char::is_whitespace) =>
            {
                last.bytes.end = found.bytes.end
            }
            _ => tokens.push(Token { bytes: start..found.bytes.end, found }),
        }
    }
    let mut lines: Vec<Run> = Vec::new();
    for token in tokens {
        let gap = lines.last().map_or("\n", |line| &source[extent(line).end..token.bytes.start]);
        // Between values with units, a few words do not end a row.
        let is_aside = token.found.amount.unit.is_some() && gap.len() < 24 && gap.starts_with('*');
        match lines.last_mut() {
            Some(line) if !gap.contains('\n') && (is_filler(gap) || is_aside || is_modulation(line, gap)) => {
                line.push(token)
            }
            _ => lines.push(vec![token]),
        }
    }
    let mut runs: Vec<Run> = Vec::new();
    let mut previous_length = 0;
    let joins = |run: &[Token], gap: &str| is_filler(gap) || is_modulation(run, gap);
    for line in lines {
        let is_cell = line.len() < MIN_COLUMNS && previous_length < MIN_COLUMNS;
        previous_length = line.len();
        match runs.last_mut() {
            Some(run) if is_cell && joins(run, &source[extent(run).end..extent(&line).start]) => {
                run.extend(line)
            }
            _ => runs.push(line),
        }
    }
    runs.retain(|run| run.len() >= 2 && run.iter().any(|token| token.found.amount.unit.is_none()));
    runs
}

/// A column of modulations may stand between the frequency and the other numbers.
fn is_modulation(before: &[Token], gap: &str) -> bool {
    let word = gap.trim();
    let is_channel = |token: &Token| {
        [2.4..2.5, 5.15..5.9, 300.0..6000.0].iter().any(|band| band.contains(&token.found.value()))
    };
    word.len() <= 10
        && !word.contains(' ')
        && (word.ends_with("SK") || word == "OFDM")
        && before.last().is_some_and(is_channel)
}

fn is_filler(gap: &str) -> bool {
    gap.split_whitespace().all(|word| matches!(word, "*" | "|" | "N/A" | "--" | "---"))
}

fn cell(text: &Text, bytes: Range<usize>) -> Text {
    text.slice(bytes).trimmed()
}

/// Rows of `label value value ...`, each with as many values.
fn labels_beside(
    text: &Text,
    runs: &[Run],
    floor: usize,
    lexer: &Lexer,
) -> Option<(usize, Range<usize>, Grid)> {
    let source = text.as_str();
    let first = extent(&runs[0]).start;
    let line_start =
        |end: usize| source[floor..end].trim_end().rfind('\n').map_or(floor, |newline| floor + newline + 1);
    let names_quantity = |bytes: Range<usize>| {
        lexer.vocabulary.cues(&source[bytes.clone()]).any(QUANTITY_CUES)
            || !amounts::bare_units(&source[bytes], &[]).is_empty()
    };
    let mut start = line_start(first);
    if !names_quantity(start..first) {
        start = line_start(start);
    }
    let (mut grid, mut end, mut named) = (Grid { inferred: true, ..Grid::default() }, start, 0);
    for run in runs {
        let label = end..extent(run).start;
        let ends_line = source[extent(run).end..]
            .split_once('\n')
            .is_none_or(|(rest, _)| rest.trim().len() < 9 || rest.len() > 120);
        if run.len() != runs[0].len()
            || !ends_line
            || label.len() > MAX_ROW_LABEL
            || source[label.clone()].contains('=')
            || (named == 0 && !names_quantity(label.clone()))
        {
            break;
        }
        named += usize::from(names_quantity(label.clone()));
        grid.push_row(
            [label]
                .into_iter()
                .chain(run.iter().map(|token| token.bytes.clone()))
                .map(|bytes| cell(text, bytes))
                .collect(),
        );
        end = extent(run).end;
    }
    ((named >= 3 && 2 * named > grid.rows.len())
        || (named == 2 && grid.rows.len() == 2 && runs[0].len() >= 3))
        .then_some((grid.rows.len(), start..end, grid))
}

/// A result for each pair of a row's input and a column's inputs, such as power against gain and frequency.
fn matrix(text: &Text, runs: &[Run], floor: usize, lexer: &Lexer) -> Option<(usize, Range<usize>, Grid)> {
    let (source, width) = (text.as_str(), runs[0].len());
    let count = runs.iter().take(3).take_while(|run| run.len() == width).count();
    let (scales, body) = (&runs[..count], runs.get(count)?);
    if width < MIN_COLUMNS || body.len() % (width + 1) != 0 || body.len() < 3 * (width + 1) {
        return None;
    }
    let start = heading_start(source, floor, extent(&runs[0]).start);
    let gaps = (0..=count).map(|run| {
        run.checked_sub(1).map_or(start, |above| extent(&runs[above]).end)..extent(&runs[run]).start
    });
    let mut labels: Vec<_> = gaps.map(|gap| fields::split(&text.slice(gap), lexer)).collect();
    let mut headings =
        labels.iter_mut().map(|fields| Some(fields.pop()?.text)).collect::<Option<Vec<_>>>()?;
    headings.insert(0, labels[0].pop()?.text);
    let mut grid = Grid { inferred: true, headings_guessed: true, ..Grid::default() };
    grid.push_row(headings);
    for (row, column) in body.chunks(width + 1).flat_map(|row| (0..width).map(move |column| (row, column))) {
        let tokens =
            [&row[0]].into_iter().chain(scales.iter().map(|scale| &scale[column])).chain([&row[column + 1]]);
        grid.push_row(tokens.map(|token| cell(text, token.bytes.clone())).collect());
    }
    Some((count + 1, start..extent(body).end, grid))
}

/// Headings one after another, then the values row by row.
fn labels_above(
    text: &Text,
    runs: &[Run],
    floor: usize,
    lexer: &Lexer,
) -> Option<(usize, Range<usize>, Grid)> {
    let source = text.as_str();
    let first = extent(&runs[0]).start;
    let start = heading_start(source, floor, first);
    let fields = fields::split(&text.slice(start..first), lexer);
    let heading_end = start + fields.iter().map(|field| field.end).max()?;
    // Two values make a row only under two headings that each have a unit.
    let is_too_short = runs[0].len() < MIN_COLUMNS
        && (!fields.iter().rev().take(2).all(Field::has_unit)
            || first - heading_end > 20
            || !source[heading_end..first].contains('\n'));
    if fields.len() < 2 || first - heading_end > MAX_ROW_LABEL || is_too_short {
        return None;
    }
    if let Some(rows) = by_columns(&runs[0], fields.len()) {
        let end = extent(&runs[0]).end;
        let rows: Vec<_> = rows.iter().map(|row| (end..end, &row[..])).collect();
        return Some((1, start..end, assemble(text, &fields, &rows, rows[0].1.len(), end)));
    }
    let width = row_width(&runs[0], fields.len())?;
    let (mut rows, mut end, mut used): (Vec<(Range<usize>, &[Token])>, _, _) = (Vec::new(), heading_end, 0);
    for run in runs {
        let gap = &source[end..extent(run).start];
        let is_row = run.len() % width == 0
            || run.len() == width + 1
            || (run.len() < width && run.len() + 3 >= width && run.len() >= MIN_COLUMNS);
        if used > 0
            && (!is_row
                || gap.len() > MAX_ROW_LABEL
                || gap.contains('=')
                || fields::split(&text.slice(end..extent(run).start), lexer).len() >= 3)
        {
            break;
        }
        // One value too many is the end of the row's name, as in `Band 2`.
        for row in run[usize::from(run.len() == width + 1)..].chunks(width) {
            rows.push((end..extent(row).start, row));
            end = extent(row).end;
        }
        used += 1;
    }
    let end = end + verdict_length(&source[end..]);
    Some((used, start..end, assemble(text, &fields, &rows, width, end)))
}

fn heading_start(source: &str, floor: usize, first_value: usize) -> usize {
    let from = (first_value.saturating_sub(MAX_HEADING).max(floor)..=first_value)
        .find(|byte| source.is_char_boundary(*byte))
        .unwrap_or(first_value);
    let mut start = first_value;
    for line in source[from..first_value].split_inclusive('\n').rev() {
        let words = line.trim_end();
        let is_abbreviated = ["Calc.", "Max.", "Min.", "Freq.", "Ant.", "No.", "Dist."]
            .iter()
            .any(|word| words.ends_with(word));
        let is_decimal = |word: &str| word.contains('.') && word != "802.11" && word.parse::<f64>().is_ok();
        let has_value = (is_decimal(words.trim()) && !words.ends_with("2.4"))
            || words.split_whitespace().any(|word| word.len() > 4 && is_decimal(word))
            || words
                .split("= ")
                .skip(1)
                .filter(|value| value.split([' ', ',']).next().is_some_and(is_decimal))
                .count()
                > 1;
        let is_prose = words.split_whitespace().filter(|word| SMALL_WORDS.contains(word)).count() >= 3;
        let is_field = words.split_once(": ").is_some_and(|(_, value)| {
            value.starts_with(|c: char| c.is_ascii_digit() || c == '[' || c == '-')
        });
        if (has_value || is_prose || (is_field && words.len() < 80) || words.contains(": ["))
            && start < first_value
        {
            return start;
        }
        let is_sentence = (!is_abbreviated
            && words.ends_with(['.', ':'])
            && (words.len() > 12 || words.starts_with(char::is_lowercase) && words.contains(' ')))
            || words.to_lowercase().starts_with("table")
            || words.contains(['=', '§']) && !words.contains("cm") && !words.ends_with(" R =");
        let is_title = start < first_value
            && ["test result", "evaluation", "calculation", "exposure"]
                .iter()
                .any(|title| words.len() > 18 && words.to_lowercase().contains(title))
            && !words.contains('(');
        if is_sentence || is_title {
            // A heading that shares its line with the sentence before it starts after that.
            return if start == first_value || !words.ends_with(['.', ':']) && !is_title {
                start - line.len() + line.rfind(": ").or(line.rfind(". ")).map_or(line.len(), |stop| stop + 1)
            } else {
                start
            };
        }
        start -= line.len();
    }
    start
}

/// The rows of a run that goes down each column in turn.
fn by_columns(run: &[Token], fields: usize) -> Option<Vec<Run>> {
    let is_height = |height: &usize| {
        let is_column =
            |column: &[Token]| column.iter().all(|token| resemblance(&column[0].found, &token.found) >= 2);
        let width = run.len() / height;
        run.len().is_multiple_of(*height)
            && width > MIN_COLUMNS
            && width.abs_diff(fields) <= 2
            && run.chunks(*height).all(is_column)
    };
    let height = (2..=12).find(is_height)?;
    Some((0..height).map(|row| run[row..].iter().step_by(height).cloned().collect()).collect())
}

/// How many values make a row, where a run may hold several rows.
fn row_width(run: &[Token], fields: usize) -> Option<usize> {
    let likeness = |width: usize| {
        let alike =
            run.iter().zip(&run[width..]).filter(|(a, b)| resemblance(&a.found, &b.found) >= 2).count();
        alike as f64 / (run.len() - width) as f64
    };
    let periods = (MIN_COLUMNS..=MAX_COLUMNS.min(run.len() / 2))
        .filter(|width| run.len().is_multiple_of(*width) && *width + 3 >= fields && likeness(*width) >= 0.75);
    periods.min_by_key(|width| width.abs_diff(fields)).or((run.len() <= MAX_COLUMNS).then_some(run.len()))
}

/// Whether two values look as if they stood in one column.
fn resemblance(a: &Found, b: &Found) -> i32 {
    let (x, y) = (a.value().abs().max(1.0), b.value().abs().max(1.0));
    i32::from(a.amount.first.0.step == b.amount.first.0.step)
        + i32::from(x / y < 12.0 && y / x < 12.0)
        + i32::from(a.value() == b.value())
        - 2 * i32::from(a.amount.tolerance.is_some() != b.amount.tolerance.is_some())
}

fn verdict_length(after: &str) -> usize {
    let word = after.split_whitespace().next().unwrap_or("");
    let is_verdict = super::cell::verdict(word, Default::default()).is_some();
    if is_verdict { nom::Offset::offset(after, word) + word.len() } else { 0 }
}

fn assemble(
    text: &Text,
    fields: &[Field],
    rows: &[(Range<usize>, &[Token])],
    width: usize,
    end: usize,
) -> Grid {
    let full: Vec<_> = rows.iter().map(|(_, row)| *row).filter(|row| row.len() == width).take(24).collect();
    let samples: Vec<Vec<&Found>> =
        (0..width).map(|column| full.iter().map(|row| &row[column].found).collect()).collect();
    let headings =
        fields::align(width, fields.len(), |column, field| fields[field].suitability(&samples[column]));
    let has_stray_headings =
        headings.contains(&None) || fields.iter().filter(|field| field.has_unit()).count() > width;
    let mut grid = Grid { inferred: true, headings_guessed: true, has_stray_headings, ..Grid::default() };
    let headings =
        headings.iter().map(|field| field.map(|field| fields[field].text.clone()).unwrap_or_default());
    grid.push_row([Text::default()].into_iter().chain(headings).collect());
    for (index, (label, row)) in rows.iter().enumerate() {
        let places = fields::align(width, row.len(), |column, token| {
            3 + samples[column].first().map_or(0, |model| resemblance(model, &row[token].found))
        });
        let name = label.start + if index > 0 { verdict_length(&text.as_str()[label.clone()]) } else { 0 }
            ..label.end;
        let after = extent(row).end..rows.get(index + 1).map_or(end, |(next, _)| next.end);
        let verdict = after.start..after.start + verdict_length(&text.as_str()[after]);
        let values = places.iter().map(|token| token.map_or(0..0, |token| row[token].bytes.clone()));
        grid.push_row(
            [name].into_iter().chain(values).chain([verdict]).map(|bytes| cell(text, bytes)).collect(),
        );
    }
    grid
}
