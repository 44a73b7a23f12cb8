//! The rows of numbers of one table, and the columns that they anchor.

use std::cmp::Reverse;
use std::ops::Range;

use super::phrase::{Extent, MOST_COLUMNS, Phrase, Row};
use super::{Spacing, Word};
use crate::document::Cell;

/// This many lines of labels or wrapped text may stand between two rows.
const MOST_LINES_BETWEEN: usize = 4;
/// A table's lines are at most this many lines apart: tall cells leave wide gaps.
pub(super) const WIDEST_STEP: f64 = 5.1;
/// Up to this many lines apart, there is no blank line between.
pub(super) const ADJACENT: f64 = 1.7;

pub(super) struct Body {
    pub lines: Range<usize>,
    /// The lines that are rows, not labels or wrapped text.
    pub data: Vec<usize>,
    /// From left to right.
    pub columns: Vec<Extent>,
    /// The rows are not aligned, so their phrases are taken in order.
    pub by_order: bool,
    /// A line with one name at the left edge heads the rows below it.
    pub has_titles: bool,
}

impl Body {
    /// The body whose first row is `start`. It takes no line above `floor`.
    pub fn at(rows: &[Row], floor: usize, start: usize, spacing: Spacing, with_titles: bool) -> Option<Self> {
        if !rows[start].is_data() || is_raised_digit(rows, start) {
            return None;
        }
        if with_titles && (start < floor + 2 || rows[start - 1].phrases.len() != 1) {
            return None;
        }
        let data = data_rows(rows, start, spacing);
        let end = data.last()? + 1;
        let mut body =
            Self { lines: start..end, data, columns: Vec::new(), by_order: false, has_titles: false };
        body.find_columns(rows, spacing);
        if with_titles {
            if !body.is_title(&rows[start - 1], rows, spacing) {
                return None;
            }
            (body.has_titles, body.lines.start) = (true, start - 1);
        } else {
            body.take_wrapped_lines(rows, floor, spacing);
        }
        for row in &rows[body.lines.clone()] {
            if !body.by_order {
                row.phrases.iter().for_each(|phrase| body.add_column(phrase.extent));
            }
        }
        Some(body)
    }

    /// Whether a line is one name, flush with the first row, and no wrapped part of a heading.
    pub fn is_title(&self, row: &Row, rows: &[Row], spacing: Spacing) -> bool {
        let first = self.data.first().and_then(|line| rows[*line].phrases.first());
        let ([title], Some(first)) = (&row.phrases[..], first) else { return false };
        let is_heading_word =
            ["Mode", "Band", "Type", "Channel", "No.", "Technology"].contains(&title.string.as_str());
        let is_wide = self.overlapped(title.extent).len() > 1
            && title.string.matches('(').count() < 2
            && title.string.contains(|c: char| c.is_ascii_digit())
            && !title.string.contains("cm");
        (title.extent.left < first.extent.left + spacing.gap / 2.0 || is_wide)
            && title.string.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit())
            && (title.words.len() <= 5 || is_wide)
            && !title.is_bare
            && title.extent.overlaps(first.extent) | is_wide
            && !is_heading_word
            && !super::heading::is_section_number(title)
            && !row.is_labelled()
    }

    pub fn overlapped(&self, extent: Extent) -> Range<usize> {
        let start = self.columns.partition_point(|column| column.right <= extent.left);
        start..start + self.columns[start..].iter().take_while(|column| column.overlaps(extent)).count()
    }

    pub fn nearest(&self, extent: Extent) -> usize {
        let distances = self.columns.iter().map(|column| column.distance(extent)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }

    /// Adds a column where there is none.
    pub fn add_column(&mut self, extent: Extent) {
        let overlapped = self.overlapped(extent);
        if overlapped.is_empty() && self.columns.len() < MOST_COLUMNS {
            self.columns.insert(overlapped.start, extent);
        }
    }

    /// A line's words by column.
    pub fn split<'a>(&self, row: &Row<'a>) -> Vec<(usize, &'a [Word])> {
        if self.by_order && row.phrases.len() == self.columns.len() {
            return row.phrases.iter().map(|phrase| phrase.words).enumerate().collect();
        }
        let column_of = |word: &Word| self.nearest(Extent { left: word.left, right: word.right });
        let mut parts = Vec::new();
        for phrase in &row.phrases {
            if self.overlapped(phrase.extent).len() <= 1 {
                parts.push((self.nearest(phrase.extent), phrase.words));
            } else {
                let groups = phrase.words.chunk_by(|a, b| column_of(a) == column_of(b));
                parts.extend(groups.map(|words| (column_of(&words[0]), words)));
            }
        }
        parts
    }

    fn find_columns(&mut self, rows: &[Row], spacing: Spacing) {
        // The fullest rows come first: in the others, neighbours may have run together.
        let mut fullest: Vec<&Row> = self.data.iter().map(|&line| &rows[line]).collect();
        fullest.sort_by_key(|row| Reverse(row.phrases.len()));
        let mut collides = false;
        for row in &fullest {
            let mut previous = None;
            for phrase in &row.phrases {
                let overlapped = self.overlapped(phrase.extent);
                collides |=
                    overlapped.len() > 1 || (overlapped.len() == 1 && previous == Some(overlapped.start));
                previous = Some(overlapped.start);
                match &mut self.columns[overlapped] {
                    [column] => *column = column.union(phrase.extent),
                    _ => self.add_column(phrase.extent),
                }
            }
        }
        let count = fullest[0].phrases.len();
        let are_alike = fullest.iter().all(|row| row.phrases.len() == count);
        let above = self.lines.start.checked_sub(1).map(|above| rows[above].phrases.len());
        if are_alike && (collides || (self.columns.len() != count && above == Some(count))) {
            self.by_order = true;
            self.columns = rows[self.lines.start].phrases.iter().map(|phrase| phrase.extent).collect();
        } else if self.columns.len() > count {
            self.merge_drifted_columns(&fullest, spacing);
        }
    }

    /// Short values drift sideways. Close columns that no row fills both of are one.
    fn merge_drifted_columns(&mut self, rows: &[&Row], spacing: Spacing) {
        let mut parted_from_previous = vec![false; self.columns.len()];
        for row in rows {
            for pair in self.split(row).windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0) {
                parted_from_previous[pair[1].0] = true;
            }
        }
        let mut column = self.columns.len() - 1;
        while column > 0 {
            let (left, right) = (self.columns[column - 1], self.columns[column]);
            if !parted_from_previous[column] && left.distance(right) <= spacing.gap {
                self.columns[column - 1] = left.union(right);
                self.columns.remove(column);
                column -= 1;
            }
            column = column.saturating_sub(1);
        }
    }

    /// Takes in what wraps below the last row and above the first.
    fn take_wrapped_lines(&mut self, rows: &[Row], floor: usize, spacing: Spacing) {
        let is_adjacent = |upper: usize| rows[upper + 1].y - rows[upper].y <= ADJACENT * spacing.line;
        let (first, last) = (self.lines.start, self.lines.end - 1);
        let occupies =
            |row: &Row, phrase: &Phrase| row.phrases.iter().any(|other| other.extent.overlaps(phrase.extent));
        let is_fragment = |row: &Row| {
            !row.is_labelled()
                && !row.is_prose()
                && row.phrases.len() < self.columns.len()
                && row.phrases.iter().all(|phrase| self.overlapped(phrase.extent).len() <= 1)
        };
        // Text that is centred on its row has as many lines above it as below.
        let is_centred = |line: usize| {
            let (Some(above), Some(below)) = (line.checked_sub(1), rows.get(line + 1)) else { return false };
            above >= floor
                && is_adjacent(above)
                && is_adjacent(line)
                && is_fragment(&rows[above])
                && rows[above].phrases.iter().all(|phrase| occupies(below, phrase))
                && (line > first || rows[above].phrases.iter().all(|phrase| !occupies(&rows[line], phrase)))
        };
        let continues = |phrase: &Phrase| {
            let is_wordy =
                rows[last].phrases.iter().any(|cell| cell.extent.overlaps(phrase.extent) && !cell.is_bare);
            let wraps_above = (first..last)
                .rev()
                .take(20)
                .any(|line| !rows[line].is_data() && occupies(&rows[line], phrase));
            is_wordy
                && (wraps_above || !phrase.string.starts_with(char::is_uppercase) || phrase.words.len() == 1)
        };
        let takes_below = rows.get(last + 1).is_some_and(|below| {
            let is_wrapped =
                is_centred(last) && !self.data.contains(&(last - 1)) || below.phrases.iter().all(continues);
            is_adjacent(last) && is_fragment(below) && is_wrapped
        });
        let takes_above =
            is_centred(first) && !self.data.contains(&(first + 1)) && (first < last || takes_below);
        self.lines = first - usize::from(takes_above)..last + 1 + usize::from(takes_below);
    }

    /// Whether there is enough to tell this from a sheet of labels, values and units.
    pub fn is_table(&self, rows: &[Row], heading: &[Cell]) -> bool {
        let data = || self.data.iter().map(|&line| &rows[line]);
        let heading_of = |column: usize| {
            heading.iter().rfind(|cell| (cell.column..cell.column + cell.column_span).contains(&column))
        };
        let headed = (0..self.columns.len()).filter(|&column| heading_of(column).is_some()).count();
        if headed < 2 || headed * 2 <= self.columns.len() {
            let has_neighbours =
                |row: &&Row| row.phrases.windows(2).any(|pair| pair[0].is_bare && pair[1].is_bare);
            return data().filter(has_neighbours).count() >= 2;
        }
        let has_unit = |phrase: &Phrase| {
            heading_of(self.nearest(phrase.extent))
                .is_some_and(|cell| cell.text.as_str().contains(['(', '[']))
        };
        // Two columns are a list of results if every name has a bare number with decimals, and no unit of its own.
        let is_entry = |row: &Row| matches!(&row.phrases[..], [name, value] if value.is_bare && value.string.contains(['.', ',']) && !name.string.contains(['[', ':']));
        let is_list = self.data.len() > 2 && data().all(is_entry);
        data().any(|row| row.is_rich() || row.phrases.iter().any(|phrase| phrase.is_bare && has_unit(phrase)))
            || (headed == self.columns.len() && (headed >= 3 || is_list))
    }
}

/// The `2` of `(mW/cm )`, which stands on the line above it.
fn is_raised_digit(rows: &[Row], line: usize) -> bool {
    let has_hole = |row: &Row| row.words.iter().any(|word| word.text.as_str() == ")");
    rows[line].phrases.iter().filter(|phrase| phrase.is_bare).all(|phrase| phrase.string == "2")
        && rows.get(line + 1).is_some_and(has_hole)
}

fn data_rows(rows: &[Row], start: usize, spacing: Spacing) -> Vec<usize> {
    let mut data = vec![start];
    let (mut last, mut fullest) = (start, &rows[start]);
    for (line, row) in rows.iter().enumerate().skip(start + 1) {
        let step = (row.y - rows[line - 1].y) / spacing.line;
        if step > WIDEST_STEP || line - last > MOST_LINES_BETWEEN + 1 || row.phrases.len() > MOST_COLUMNS {
            break;
        }
        // `MHz  5  10` after `2450  10  19` and a blank line is a heading, for all its numbers.
        let is_numbered = |row: &Row| row.phrases.first().is_some_and(|first| first.is_bare);
        if step > ADJACENT && is_numbered(&rows[last]) && starts_alike(row, &rows[start]) && !is_numbered(row)
        {
            break;
        }
        // A title that is set off from the rows, and headings or a section's number with it, open something else.
        let is_title = |line: usize| {
            let is_set_off = rows[line].y - rows[line - 1].y > ADJACENT * spacing.line;
            matches!(&rows[line].phrases[..], [title] if is_set_off && !title.is_bare && title.extent.left < rows[start].phrases[0].extent.right)
        };
        let is_section = is_title(line) && opens_section(&row.phrases[0].string);
        if is_section
            || !row.is_data()
                && row.phrases.len() >= fullest.phrases.len().min(3)
                && (last + 1..line).any(is_title)
        {
            break;
        }
        let follows = line == last + 1 && step <= ADJACENT;
        let is_alike = row.phrases.len() == fullest.phrases.len();
        let fits = fits(row, fullest, spacing);
        let is_data = row.is_data() && !is_raised_digit(rows, line);
        // A row of words, such as each channel's verdict in a table laid on its side.
        let is_wordy = follows && fits && is_alike && !row.is_labelled() && !row.is_prose();
        if is_wordy || (is_data && (fits || (follows && is_alike))) {
            data.push(line);
            last = line;
            fullest = if row.phrases.len() > fullest.phrases.len() { row } else { fullest };
        } else if is_data || row.is_prose() || is_next_heading(row, fullest, step) {
            break;
        }
    }
    data
}

/// `3. Results` or `3.2 LTE`, but not `2.4 GHz`.
fn opens_section(title: &str) -> bool {
    title.split_once(' ').is_some_and(|(number, name)| {
        number.contains('.')
            && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && name.starts_with(char::is_uppercase)
            && name.split(' ').next().is_none_or(|word| !["G", "GHz", "MHz"].contains(&word))
    })
}

fn starts_alike(a: &Row, b: &Row) -> bool {
    a.phrases.first().zip(b.phrases.first()).is_some_and(|(a, b)| a.string == b.string)
}

/// Whether most phrases of the shorter row stand under one phrase each of the longer.
fn fits(a: &Row, b: &Row, spacing: Spacing) -> bool {
    let (shorter, longer) = if a.phrases.len() <= b.phrases.len() { (a, b) } else { (b, a) };
    let stands_under_one = |phrase: &&Phrase| {
        let within = |reach: f64| {
            longer.phrases.iter().filter(|other| other.extent.distance(phrase.extent) < reach).count()
        };
        within(0.0) <= 1 && within(spacing.gap / 2.0) >= 1
    };
    shorter.phrases.iter().filter(stands_under_one).count() * 3 >= shorter.phrases.len() * 2
}

/// Words over most of the columns of numbers start another table.
fn is_next_heading(row: &Row, fullest: &Row, step: f64) -> bool {
    let is_covered =
        |number: &&Phrase| row.phrases.iter().any(|phrase| phrase.extent.overlaps(number.extent));
    let covered = fullest.phrases.iter().filter(|phrase| phrase.is_number).filter(is_covered).count();
    row.phrases.len() > 1 && (covered * 2 > fullest.numbers() || (step > ADJACENT && covered > 1))
}
