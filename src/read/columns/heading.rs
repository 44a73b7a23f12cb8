//! Shares the lines above a table's numbers out among its columns.

use std::ops::Range;

use super::body::{ADJACENT, Body, WIDEST_STEP};
use super::phrase::{Extent, Phrase, Row, joined};
use super::{Spacing, Word};
use crate::document::{Cell, Text};
use crate::quantity::unit;

const MOST_LINES: usize = 16;
const MOST_WORDS_PER_LINE: usize = 200;
const MOST_WORDS_PER_CELL_LINE: usize = 12;

/// The first line of the heading; the body's own if there is none.
pub(super) fn top(rows: &[Row], floor: usize, body: &Body, spacing: Spacing) -> usize {
    let mut top = body.lines.start;
    while top > floor && body.lines.start - top < MOST_LINES {
        let (row, below) = (&rows[top - 1], &rows[top]);
        let step = (below.y - row.y) / spacing.line;
        let is_lowest = top == body.lines.start;
        let has_field = row.words.iter().any(|word| word.text.as_str().ends_with(':'));
        let has_value = row.phrases.iter().any(|phrase| {
            phrase.is_number && phrase.string.contains('.') && !phrase.string.ends_with(['z', 'G'])
        }) && row.phrases.len() > 1;
        if step > WIDEST_STEP
            || has_field
            || (has_value && row.bare_numbers() <= 1 && !row.phrases[0].is_number)
            || row.is_prose()
            || row.words.len() > MOST_WORDS_PER_LINE
        {
            break;
        }
        let belongs = match &row.phrases[..] {
            [] => false,
            [first, ..] if row.phrases.len() <= 2 && is_section_number(first) => false,
            [phrase] if is_lowest && heads_every_column(phrase, body) => true,
            [phrase] => (is_lowest || step <= ADJACENT) && !is_caption(phrase, below, body, spacing),
            // Across a blank line, only while the heading still lacks the names over its units.
            _ if !is_lowest && step > ADJACENT => !names_every_column(&rows[top..body.lines.start], body),
            phrases => !row.is_rich() && phrases.iter().all(|phrase| !phrase.string.starts_with('=')),
        };
        if !belongs {
            break;
        }
        top -= 1;
    }
    top
}

/// A whole line of headings that are only one space apart.
fn heads_every_column(phrase: &Phrase, body: &Body) -> bool {
    let capitals = phrase.words.iter().filter(|word| !word.text.as_str().starts_with(char::is_lowercase));
    body.overlapped(phrase.extent).len() == body.columns.len() && capitals.count() >= body.columns.len()
}

pub(super) fn names_every_column(heading: &[Row], body: &Body) -> bool {
    let is_name = |text: &str| !is_unit(text) && !unit(text).is_ok_and(|(rest, _)| rest.is_empty());
    let names = || heading.iter().flat_map(|row| &row.phrases).filter(|phrase| is_name(&phrase.string));
    let named = body.columns.iter().filter(|column| names().any(|name| name.extent.overlaps(**column)));
    named.count() * 4 >= body.columns.len() * 3
}

/// The start of `6. Results` or `4.5 Results`, but not of `2.4 GHz`.
pub(super) fn is_section_number(phrase: &Phrase) -> bool {
    let (number, title) = phrase.string.split_once(' ').unwrap_or((&phrase.string, ""));
    number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && (number.ends_with('.') || title.chars().take_while(|letter| letter.is_alphabetic()).count() > 3)
}

fn is_unit(heading: &str) -> bool {
    heading.starts_with(['(', '['])
}

/// Whether a line's only phrase is the table's title, not the top of a column's heading.
fn is_caption(phrase: &Phrase, below: &Row, body: &Body, spacing: Spacing) -> bool {
    let under = below.phrases.iter().find(|other| other.extent.overlaps(phrase.extent));
    let overlapped = body.overlapped(phrase.extent);
    let at_left_edge = overlapped.start == 0 && phrase.extent.left < body.columns[0].right + spacing.gap;
    let over_a_name =
        under.is_some_and(|under| !is_unit(&under.string) && !under.string.starts_with(char::is_lowercase));
    let is_flush = under.is_some_and(|under| phrase.extent.left <= under.extent.left);
    phrase.words.len() > 6
        || phrase.string.contains('=')
        || (at_left_edge
            && !phrase.string.starts_with(|c: char| c.is_lowercase() || c == '(')
            && (overlapped.len() > 1 || (over_a_name && is_flush && below.phrases.len() > 1)))
}

/// Adds a column for each heading with nothing under it, so that it does not join a neighbour.
pub(super) fn add_empty_columns(heading: &[Row], body: &mut Body) {
    if body.by_order || matches!(heading, [row] if row.phrases.len() == body.columns.len()) {
        return;
    }
    for (line, row) in heading.iter().enumerate().rev() {
        for phrase in row.phrases.iter().filter(|phrase| !phrase.is_bare) {
            let place = body.overlapped(phrase.extent);
            let mut others = heading
                .iter()
                .flat_map(|row| &row.phrases)
                .filter(|other| other.extent.overlaps(phrase.extent));
            if !place.is_empty() || others.any(|other| !body.overlapped(other.extent).is_empty()) {
                continue;
            }
            let neighbours =
                &body.columns[place.start.saturating_sub(1)..(place.start + 1).min(body.columns.len())];
            let is_headed = |rows: &[Row], column: &Extent| {
                rows.iter().flat_map(|row| &row.phrases).any(|other| other.extent.overlaps(*column))
            };
            // Above both neighbours' headings, it spans them instead.
            let spans = neighbours.len() == 2
                && !neighbours.iter().any(|column| is_headed(&heading[..=line], column));
            if !spans && neighbours.iter().all(|column| is_headed(heading, column)) {
                body.add_column(phrase.extent);
            }
        }
    }
}

/// A column's heading so far, gathered from the bottom up.
#[derive(Default, Clone)]
struct Stack<'a> {
    lines: Vec<&'a [Word]>,
}

impl Stack<'_> {
    fn top(&self) -> Option<Extent> {
        self.lines.last().map(|words| Extent::of(words))
    }

    fn is_unit(&self) -> bool {
        self.lines.last().is_some_and(|words| is_unit(words[0].text.as_str()))
    }

    /// `Low channel` and `High channel`, or `Port 1` and `Port 2`.
    fn is_in_series_with(&self, other: &Self) -> bool {
        let ([ours], [theirs]) = (&self.lines[..], &other.lines[..]) else { return false };
        let is_rank = |word: &Word| {
            let word = word.text.as_str().to_lowercase();
            ["low", "mid", "high"].iter().any(|rank| word.starts_with(rank)) || word.parse::<u8>().is_ok()
        };
        let is_alike =
            |(a, b): (&Word, &Word)| a.text.as_str() == b.text.as_str() || is_rank(a) && is_rank(b);
        ours.len() == theirs.len() && ours.iter().any(is_rank) && ours.iter().zip(*theirs).all(is_alike)
    }

    fn text(&self) -> Text {
        let mut text = Text::default();
        let mut lines = self.lines.iter().rev().map(|words| joined(words)).peekable();
        while let Some(mut line) = lines.next() {
            // An exponent that was set on the line above its hole, as in `(mW/cm )`.
            if line.as_str() == "2"
                && let Some(hole) = lines.peek().and_then(|below| below.as_str().find(" )"))
                && let Some(below) = lines.next()
            {
                let exponent = std::mem::replace(&mut line, below.slice(0..hole));
                line.join("^", &exponent);
                line.append(&below.slice(hole + 1..below.as_str().len()));
            }
            text.join("\n", &line);
        }
        text
    }
}

/// One cell per column, under a row of the cells that span several columns if there are any.
pub(super) fn cells(heading: &[Row], body: &Body, spacing: Spacing) -> Vec<Cell> {
    let mut stacks = vec![Stack::default(); body.columns.len()];
    let mut spanning: Vec<(Range<usize>, Stack)> = Vec::new();
    for (line, row) in heading.iter().enumerate().rev() {
        let in_order = row.phrases.len() == body.columns.len()
            && (body.by_order || heading.len() == 1)
            && row.phrases.iter().all(|phrase| body.by_order || body.overlapped(phrase.extent).len() <= 2);
        let shares = if in_order {
            (0..).zip(row.phrases.iter().map(|phrase| phrase.words.len())).collect()
        } else {
            share(row, &stacks, body, spacing)
        };
        let mut columns = shares.into_iter().flat_map(|(column, words)| std::iter::repeat_n(column, words));
        for phrase in &row.phrases {
            let columns: Vec<usize> = columns.by_ref().take(phrase.words.len()).collect();
            let groups = groups(phrase.words, &columns);
            let over_span = spanning
                .iter_mut()
                .find(|(_, stack)| stack.top().is_some_and(|top| top.overlaps(phrase.extent)));
            if let Some((_, stack)) = over_span {
                stack.lines.push(phrase.words);
            } else if let Some(span) = span(phrase, &groups, &stacks, &heading[..=line], body, spacing)
                && !spanning.iter().any(|(other, _)| other.start < span.end && span.start < other.end)
            {
                spanning.push((span, Stack { lines: vec![phrase.words] }));
            } else {
                groups.into_iter().for_each(|(column, words)| stacks[column].lines.push(words));
            }
        }
        // Two phrases of one line in the same column were pushed left first, and are read last first.
        for stack in &mut stacks {
            let on_line = stack
                .lines
                .iter()
                .rev()
                .take_while(|words| row.words.as_ptr_range().contains(&words.as_ptr()));
            let start = stack.lines.len() - on_line.count();
            stack.lines[start..].reverse();
        }
    }
    let row = usize::from(!spanning.is_empty());
    let upper = spanning
        .iter()
        .map(|(span, stack)| Cell { column_span: span.len(), ..Cell::new(stack.text(), 0, span.start) });
    let lower = stacks.iter().enumerate().map(|(column, stack)| Cell::new(stack.text(), row, column));
    upper.chain(lower).filter(|cell| !cell.text.is_blank()).collect()
}

fn groups<'a>(mut words: &'a [Word], columns: &[usize]) -> Vec<(usize, &'a [Word])> {
    let group = |run: &[usize]| Some((run[0], words.split_off(..run.len())?));
    columns.chunk_by(|a, b| a == b).filter_map(group).collect()
}

/// The columns that a phrase is centred over, if it heads several that have headings of their own.
/// `upper` is the heading down to the phrase's line.
fn span(
    phrase: &Phrase,
    groups: &[(usize, &[Word])],
    stacks: &[Stack],
    upper: &[Row],
    body: &Body,
    spacing: Spacing,
) -> Option<Range<usize>> {
    let (line, above) = upper.split_last()?;
    let is_free = |column: usize| {
        let Some(top) = stacks.get(column).and_then(Stack::top) else { return false };
        let zone = top.union(body.columns[column]);
        let beside = line.phrases.iter().filter(|other| !std::ptr::eq(*other, phrase));
        let higher = above
            .iter()
            .flat_map(|row| &row.phrases)
            .filter(|other| other.extent.misalignment(phrase.extent) > spacing.gap);
        !beside.chain(higher).any(|other| other.extent.overlaps(zone))
    };
    let extent = |column: usize| stacks[column].top().unwrap_or(body.columns[column]);
    let offset = |span: &Range<usize>| {
        (extent(span.start).union(extent(span.end - 1)).centre() - phrase.extent.centre()).abs()
    };
    let own = groups.first()?.0..groups.last()?.0 + 1;
    if !own.clone().all(is_free) {
        return None;
    }
    // Headings that merely touch stand as far apart as their columns; one phrase's words are closer.
    let keeps_apart = |edge: fn(Extent) -> f64| {
        let shift = |&(column, words): &(usize, &[Word])| edge(Extent::of(words)) - edge(extent(column));
        let squeeze = shift(&groups[0]) - shift(&groups[groups.len() - 1]);
        squeeze < 0.75 * spacing.gap * groups.len().saturating_sub(1).max(1) as f64
    };
    let is_astray = |&(column, words): &(usize, &[Word])| {
        Extent::of(words).misalignment(extent(column)) > 2.0 * spacing.gap
    };
    let is_square = groups.len() == own.len()
        && !groups.iter().any(is_astray)
        && (keeps_apart(Extent::centre) || keeps_apart(|extent| extent.left));
    // A bare unit to either side has no other name than this one, and nor has the next heading of a series.
    let lacks_name =
        |column: usize| stacks[column].is_unit() || stacks[column].is_in_series_with(&stacks[own.start]);
    let joins = |column: usize| is_free(column) && (!is_square || lacks_name(column));
    let starts = (own.start.saturating_sub(2)..=own.start).filter(|&start| (start..own.start).all(joins));
    let ends = (own.end..=own.end + 2).filter(|&end| (own.end..end).all(joins));
    let candidates = starts.flat_map(|start| ends.clone().map(move |end| start..end));
    let cost = |span: &Range<usize>| {
        let added = span.clone().filter(|column| !own.contains(column));
        offset(span)
            + added.map(|column| if lacks_name(column) { -0.5 } else { 0.5 }).sum::<f64>() * spacing.gap
    };
    let best = candidates.min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
    (best.len() > 1 && (!is_square || best != own)).then_some(best)
}

/// The best way to cut a line into runs of words, one run per column from left to right: each
/// run's column and number of words.
fn share(row: &Row, stacks: &[Stack], body: &Body, spacing: Spacing) -> Vec<(usize, usize)> {
    let (words, columns) = (row.words, &body.columns);
    let starts_phrase: Vec<bool> =
        row.phrases.iter().flat_map(|phrase| (0..phrase.words.len()).map(|word| word == 0)).collect();
    let cost = |run: Range<usize>, column: usize| {
        let extent = Extent::of(&words[run.clone()]);
        let mut reached = body.overlapped(extent);
        let covers = |other: usize| {
            let top = stacks.get(other).and_then(Stack::top);
            top.is_some_and(|top| extent.left <= top.left && top.right <= extent.right)
        };
        reached.start -= usize::from(reached.start.checked_sub(1).is_some_and(covers));
        reached.end += usize::from(covers(reached.end));
        let strays = reached.filter(|&other| other != column).count();
        let wide_gaps = starts_phrase[run.start + 1..run.end].iter().filter(|starts| **starts).count();
        let cut = if starts_phrase[run.start] { 0.0 } else { 0.75 };
        let apart = extent.distance(columns[column]).max(0.0);
        extent.misalignment(columns[column])
            + apart
            + spacing.gap * (cut + 3.0 * strays as f64 + 4.0 * wide_gaps as f64)
    };
    // For so many columns and so many words: the least cost, and the length of the last run.
    let mut best = vec![vec![(f64::INFINITY, 0); words.len() + 1]; columns.len() + 1];
    best[0][0].0 = 0.0;
    for column in 0..columns.len() {
        for end in 0..=words.len() {
            let mut choice = (best[column][end].0, 0);
            for length in 1..=end.min(MOST_WORDS_PER_CELL_LINE) {
                let total = best[column][end - length].0 + cost(end - length..end, column);
                choice = if total < choice.0 { (total, length) } else { choice };
            }
            best[column + 1][end] = choice;
        }
    }
    let mut end = words.len();
    let mut runs = Vec::new();
    for column in (0..columns.len()).rev() {
        let length = best[column + 1][end].1;
        runs.push((column, length));
        end -= length;
    }
    // Words that no cut could place go to the first column.
    runs.push((0, end));
    runs.reverse();
    runs
}
