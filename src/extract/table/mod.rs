//! Facts from tables, whichever way they run.

mod cell;
mod columns;
mod fields;
pub mod flattened;
mod flattened_limits;
mod grid;

mod rows;
mod shape;
mod spans;

pub use grid::Grid;

use super::builder::Builder;
use super::prose::Passage;
use super::quoted;
use super::report::Layout;
use super::vocabulary::Cue;
use crate::document::{Table, Text};
use cell::Content;

/// A grid with what each of its cells holds.
struct Sheet {
    grid: Grid,
    contents: Vec<Content>,
}

/// Heading rows and the rows under them.
#[derive(Default)]
struct Section {
    headings: Vec<usize>,
    body: Vec<usize>,
}

impl Sheet {
    fn new(grid: Grid, builder: &Builder) -> Self {
        let contents = grid.cells.iter().map(|text| Content::of(text.as_str(), builder)).collect();
        Self { grid, contents }
    }

    fn content(&self, row: usize, column: usize) -> Option<&Content> {
        self.grid.at(row, column).map(|cell| &self.contents[cell])
    }

    fn contents_in(&self, row: usize) -> impl Iterator<Item = &Content> {
        self.grid.cells_in(row).filter_map(move |(column, _)| self.content(row, column))
    }

    fn count(&self, row: usize, test: impl Fn(&Content) -> bool) -> usize {
        self.contents_in(row).filter(|content| test(content)).count()
    }

    /// One text across the table: a title, a radio's name or a remark.
    fn is_banner(&self, row: usize) -> bool {
        self.count(row, |_| true) == 1 && self.count(row, |content| content.is_numeric) == 0
    }

    fn sections(&self) -> Vec<Section> {
        let mut sections = vec![Section::default()];
        for row in 0..self.grid.rows.len() {
            let Some(section) = sections.last_mut() else { break };
            let (values, headings) =
                (self.count(row, |c| c.is_numeric && !c.is_condition()), self.count(row, |c| c.is_heading));
            let conditions = self.count(row, Content::is_condition);
            let in_heading = section.body.iter().all(|row| self.is_banner(*row));
            let continues = in_heading && !section.headings.is_empty() && section.body.is_empty();
            let is_label_value = headings == 1 && !continues;
            if values > 0
                || (conditions > 0 && headings < 2)
                || (self.is_banner(row) && !(continues && headings == 1 && self.grid.at(row, 0).is_none()))
            {
                section.body.push(row);
            } else if continues
                || (section.body.is_empty()
                    && (!is_label_value || self.count(row, |c| !c.amounts.is_empty()) == 0))
            {
                section.headings.push(row);
            } else if headings >= 2 || (in_heading && self.count(row, |c| !c.amounts.is_empty()) == 0) {
                sections.push(Section { headings: vec![row], body: Vec::new() });
            } else {
                section.body.push(row);
            }
        }
        sections
    }

    /// How many columns have a heading above numbers.
    fn labelled_columns(&self, section: &Section) -> usize {
        let is_headed = |column| {
            section.headings.iter().any(|row| self.content(*row, column).is_some_and(|c| c.is_heading))
        };
        let has_numbers =
            |column| section.body.iter().any(|row| self.content(*row, column).is_some_and(|c| c.is_numeric));
        (0..self.grid.width).filter(|column| is_headed(*column) && has_numbers(*column)).count()
    }

    /// For each row that has a heading before its numbers, how many numbers follow in one run.
    fn labelled_rows(&self, section: &Section) -> Vec<usize> {
        let run = |row: &usize| {
            let is_headed = self.contents_in(*row).take_while(|c| !c.is_numeric).any(|c| c.is_heading);
            let values = self.contents_in(*row).skip_while(|c| !c.is_numeric).take_while(|c| !c.is_heading);
            let units: Vec<_> = values.filter(|c| c.is_numeric).map(|c| c.amounts[0].amount.unit).collect();
            // `5.5 mW | 7.4 dBm` is one value in two units.
            let is_one_value = matches!(units[..], [first, second] if first != second);
            Some(if is_one_value { 1 } else { units.len() }).filter(|count| is_headed && *count > 0)
        };
        section.body.iter().filter_map(run).collect()
    }

    /// A row as a line of a form.
    fn as_line(&self, row: usize) -> Text {
        let mut line = Text::default();
        for (column, text) in self.grid.cells_in(row) {
            let is_label = self
                .content(row, column)
                .is_some_and(|content| content.is_heading && content.amounts.is_empty());
            let mut cell = Text::default();
            text.chars().for_each(|(character, origin)| {
                cell.push(if character == '\n' && is_label { ' ' } else { character }, origin)
            });
            line.join("\t", &cell);
        }
        line
    }
}

pub fn read(table: &Table, passage: &mut Passage, builder: &mut Builder) {
    let mut grid = Grid::of(table, |text| cell::mend_broken_number(&builder.ticked(text)));
    let is_value = |text: &Text| Content::of(text.as_str(), builder).is_numeric;
    let heading_rows =
        (0..grid.rows.len()).take_while(|row| !grid.cells_in(*row).any(|(_, text)| is_value(text))).count();
    // A table that goes on after a page's footer has its headings on the page before.
    match &builder.last_headings {
        Some(above)
            if heading_rows == 0
                && !grid.cells_in(0).any(|(_, text)| Content::of(text.as_str(), builder).is_heading)
                && above.width == grid.width
                && passage.is_brief() =>
        {
            grid.put_under(above)
        }
        _ => builder.last_headings = Some(grid.top(heading_rows)).filter(|top| top.cells_in(0).count() > 2),
    }
    grid.drop_running_numbers();
    spans::unpack(&mut grid, builder);
    spans::spread_units(&mut grid, builder);
    read_grid(grid, Layout::Table, passage, builder);
}

/// Reads a table that was rebuilt from flattened text.
pub fn read_guessed(grid: Grid, builder: &mut Builder) {
    let mut passage = Passage::default();
    let layout = if grid.headings_guessed { Layout::GuessedTable } else { Layout::Table };
    read_grid(grid, layout, &mut passage, builder);
    passage.flush_without_tables(builder);
}

fn read_grid(grid: Grid, layout: Layout, passage: &mut Passage, builder: &mut Builder) {
    if quoted::take_levels(&grid, builder) || quoted::take_thresholds(&grid, builder) {
        grid.cells.iter().for_each(|text| builder.read_statements(text));
        return;
    }
    let sheet = Sheet::new(grid, builder);
    for section in sheet.sections() {
        let all_rows: Vec<_> = section.headings.iter().chain(&section.body).copied().collect();
        let (columns, runs) = (sheet.labelled_columns(&section), sheet.labelled_rows(&section));
        let numbers =
            section.body.iter().map(|row| sheet.count(*row, |content| content.is_numeric)).max().unwrap_or(0);
        let has_limit_column =
            section.headings.iter().any(|row| sheet.count(*row, |content| content.cues.has(Cue::Limit)) > 0);
        let is_unlabelled = (runs.is_empty() && numbers >= 3) || layout == Layout::GuessedTable;
        // Headings that stand only one space apart were left above the table, as a line of text.
        let is_beheaded =
            layout == Layout::Table && sheet.grid.inferred && columns == 0 && passage.ends_in_headings();
        if is_unlabelled && is_beheaded {
            all_rows.iter().for_each(|row| passage.push(&sheet.as_line(*row)));
        } else if (columns >= 1
            && (columns >= runs.len() || columns >= 3 || (columns == 2 && has_limit_column)))
            || is_unlabelled
        {
            passage.flush(builder);
            rows::read(&sheet, &section, layout, builder);
        } else if runs.iter().filter(|run| **run >= 2).count()
            >= if section.headings.is_empty() { 3 } else { 2 }
        {
            passage.flush(builder);
            read_transposed(&sheet, &all_rows, layout, builder);
        } else {
            all_rows.iter().for_each(|row| passage.push(&sheet.as_line(*row)));
        }
    }
}

fn read_transposed(sheet: &Sheet, rows: &[usize], layout: Layout, builder: &mut Builder) {
    let (banners, rows): (Vec<usize>, Vec<usize>) = rows.iter().partition(|row| sheet.is_banner(**row));
    let turned = Sheet { grid: sheet.grid.transposed(&rows), contents: sheet.contents.clone() };
    let (headings, body) =
        (0..turned.grid.rows.len()).partition(|row| turned.count(*row, |content| content.is_numeric) == 0);
    rows::read(&turned, &Section { headings, body }, layout, builder);
    let mut remarks = Passage::default();
    banners.iter().for_each(|row| remarks.push(&sheet.as_line(*row)));
    remarks.flush_without_tables(builder);
}
