//! Makes the cells of a table's body. Text between the rows is a wrapped part of a cell, a label
//! centred on several rows, or a row of its own.

use std::collections::BTreeMap;

use super::body::Body;
use super::phrase::{Row, joined};
use crate::document::{Cell, Text};
use crate::read::spelling::is_bare_number;

/// One column's text, by line.
type Column = BTreeMap<usize, Text>;

pub(super) fn cells(rows: &[Row], body: &Body) -> Vec<Cell> {
    let mut columns = vec![Column::new(); body.columns.len()];
    let mut titles = Vec::new();
    for line in body.lines.clone() {
        match &rows[line].phrases[..] {
            [title]
                if body.overlapped(title.extent).len() > 1
                    || (body.has_titles && body.overlapped(title.extent).start == 0) =>
            {
                titles.push((line, joined(title.words)))
            }
            _ => body.split(&rows[line]).into_iter().for_each(|(column, words)| {
                columns[column].entry(line).or_default().join(" ", &joined(words));
            }),
        }
    }
    // Each cell's first and last line, its columns, and its text.
    let mut placed: Vec<_> =
        titles.into_iter().map(|(line, text)| ((line, line), 0..columns.len(), text)).collect();
    for (index, mut column) in columns.into_iter().enumerate() {
        join_wrapped(&mut column, &body.data);
        let groups = centred_groups(&column, &body.data)
            .unwrap_or_else(|| column.keys().map(|&line| (line, line)).collect());
        placed.extend(
            groups.into_iter().zip(column.into_values()).map(|(lines, text)| (lines, index..index + 1, text)),
        );
    }
    let mut lines: Vec<usize> =
        placed.iter().map(|((first, _), ..)| *first).chain(body.data.iter().copied()).collect();
    lines.sort_unstable();
    lines.dedup();
    let row_of = |line: usize| lines.partition_point(|&other| other < line);
    let cell = |((first, last), columns, text): ((usize, usize), std::ops::Range<usize>, Text)| Cell {
        row_span: row_of(last) - row_of(first) + 1,
        column_span: columns.len(),
        ..Cell::new(text, row_of(first), columns.start)
    };
    placed.into_iter().map(cell).collect()
}

/// Moves the wrapped lines of each cell to its row's line.
fn join_wrapped(column: &mut Column, data: &[usize]) {
    let is_loose =
        |column: &Column, line: usize| column.contains_key(&line) && data.binary_search(&line).is_err();
    let mut last_was_centred = true;
    // A row with nothing in the column has the first claim on the lines around it.
    let (empty, filled): (Vec<usize>, Vec<usize>) = data.iter().partition(|line| !column.contains_key(line));
    for line in empty.into_iter().chain(filled) {
        let is_empty = !column.contains_key(&line);
        let is_number = column.get(&line).is_some_and(|text| is_bare_number(text.as_str()));
        let below = (line + 1..).take_while(|&line| is_loose(column, line)).count();
        let above = (0..line).rev().take_while(|&line| is_loose(column, line)).count();
        let reach = if is_empty || (last_was_centred && !is_number) { above.min(below) } else { 0 };
        last_was_centred = is_empty || reach > 0 || below == 0;
        let lines = match reach {
            0 if is_empty || is_number => continue,
            0 => line..=line + below,
            _ => line - reach..=line + reach,
        };
        let mut text = Text::default();
        lines.filter_map(|line| column.remove(&line)).for_each(|part| text.join("\n", &part));
        column.insert(line, text);
    }
}

/// If each of a column's few labels is centred on a group of rows: the groups' first and last lines.
fn centred_groups(column: &Column, data: &[usize]) -> Option<Vec<(usize, usize)>> {
    // Twice the row's index, and so odd between two rows.
    let place = |line: &usize| {
        data.binary_search(line).map_or_else(|next| (2 * next).checked_sub(1), |row| Some(2 * row))
    };
    let places: Vec<usize> = column.keys().map(place).collect::<Option<_>>()?;
    if places.first().is_none_or(|&first| first == 0) || places.len() * 2 > data.len() {
        return None;
    }
    // After each label, by the next group's first row: how far off centre so far, and this group's.
    let mut steps = vec![BTreeMap::from([(0, (0, 0))])];
    for (label, &place) in places.iter().enumerate() {
        let mut reached = BTreeMap::new();
        for (&first, &(cost, _)) in &steps[label] {
            let lasts = [place - 1, place, place + 1].into_iter().filter_map(|sum| sum.checked_sub(first));
            for last in lasts.filter(|&last| 2 * first <= place && place <= 2 * last && last < data.len()) {
                let step = (cost + (first + last).abs_diff(place), first);
                reached.entry(last + 1).and_modify(|best| *best = step.min(*best)).or_insert(step);
            }
        }
        steps.push(reached);
    }
    let mut groups = Vec::new();
    let mut next = data.len();
    for step in steps[1..].iter().rev() {
        let &(_, first) = step.get(&next)?;
        groups.push((data[first], data[next - 1]));
        next = first;
    }
    groups.reverse();
    Some(groups)
}
