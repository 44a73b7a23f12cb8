//! A grid whose cells have been lexed, and its heading rows.

use super::Grid;
use super::cell::Content;
use crate::document::Text;
use crate::lex::Lexer;

/// A grid with what each of its cells holds.
pub struct Sheet {
    pub grid: Grid,
    pub contents: Vec<Content>,
}

/// Heading rows and the rows under them.
#[derive(Default)]
pub struct Section {
    pub headings: Vec<usize>,
    pub body: Vec<usize>,
}

impl Sheet {
    pub fn new(grid: Grid, lexer: &Lexer) -> Self {
        let contents = grid.cells.iter().map(|text| Content::of(text.as_str(), lexer)).collect();
        Self { grid, contents }
    }

    pub fn content(&self, row: usize, column: usize) -> Option<&Content> {
        self.grid.at(row, column).map(|cell| &self.contents[cell])
    }

    pub fn contents_in(&self, row: usize) -> impl Iterator<Item = &Content> {
        self.grid.cells_in(row).filter_map(move |(column, _)| self.content(row, column))
    }

    pub fn count(&self, row: usize, test: impl Fn(&Content) -> bool) -> usize {
        self.contents_in(row).filter(|content| test(content)).count()
    }

    /// One text across the table: a title, a radio's name or a remark.
    pub fn is_banner(&self, row: usize) -> bool {
        self.count(row, |_| true) == 1 && self.count(row, |content| content.is_numeric) == 0
    }

    pub fn sections(&self) -> Vec<Section> {
        let mut sections = vec![Section::default()];
        for row in 0..self.grid.rows.len() {
            let Some(section) = sections.last_mut() else { break };
            let (values, headings) =
                (self.count(row, |c| c.is_numeric && !c.is_condition()), self.count(row, |c| c.is_heading));
            let conditions = self.count(row, Content::is_condition);
            let in_heading = section.body.iter().all(|row| self.is_banner(*row));
            let continues = in_heading && !section.headings.is_empty() && section.body.is_empty();
            let is_label_value = headings == 1 && !continues;
            // Alone in its row, but not at its start, a heading stands over some of the columns.
            let spans_columns = (continues || row == 0) && headings == 1 && self.grid.at(row, 0).is_none();
            if values > 0 || (conditions > 0 && headings < 2) || (self.is_banner(row) && !spans_columns) {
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
    pub fn labelled_columns(&self, section: &Section) -> usize {
        let is_headed = |column| {
            section.headings.iter().any(|row| self.content(*row, column).is_some_and(|c| c.is_heading))
        };
        let has_numbers =
            |column| section.body.iter().any(|row| self.content(*row, column).is_some_and(|c| c.is_numeric));
        (0..self.grid.width).filter(|column| is_headed(*column) && has_numbers(*column)).count()
    }

    /// For each row that has a heading before its numbers, how many numbers follow in one run.
    pub fn labelled_rows(&self, section: &Section) -> Vec<usize> {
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
    pub fn as_line(&self, row: usize) -> Text {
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
