//! Sets a report as text or as a PDF, for the corpus, the generator and the sample.

mod canvas;
mod font;
mod pages;
mod parse;
mod text;

pub use canvas::{Canvas, pdf_file};
pub use font::Font;
pub use pages::pdf;
pub use parse::parse;
pub use text::{Columns, text};

#[derive(Debug, Clone)]
pub enum Block {
    Title(String),
    Heading(String),
    /// Each line starts on a new line of the page, and wraps if it must.
    Lines(Vec<String>),
    Table(Table),
    PageBreak,
}

#[derive(Debug, Clone)]
pub struct Table {
    /// A row of one cell spans the table.
    pub rows: Vec<Vec<String>>,
    pub has_header: bool,
    pub is_ruled: bool,
}

impl Table {
    /// A ruled table of `rows` under a header.
    pub fn under(header: &[impl ToString], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.iter().map(ToString::to_string).collect();
        Self { rows: [header].into_iter().chain(rows).collect(), has_header: true, is_ruled: true }
    }

    /// The widest cell of each column. `measure` is given a cell's row number and text.
    fn column_widths<T: PartialOrd + Default + Copy>(&self, measure: impl Fn(usize, &str) -> T) -> Vec<T> {
        let mut widths = vec![T::default(); self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.len() > 1) {
            for (widest, cell) in widths.iter_mut().zip(row) {
                let width = measure(index, cell);
                if width > *widest {
                    *widest = width;
                }
            }
        }
        widths
    }
}
