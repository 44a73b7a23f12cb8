//! Lays blocks out on pages with a lab's letterhead.

use super::canvas::{Canvas, PAGE_HEIGHT, PAGE_WIDTH, pdf_file};
use super::{Block, Font, Table};

const MARGIN: f32 = 54.0;
const TEXT_WIDTH: f32 = PAGE_WIDTH - 2.0 * MARGIN;
const TOP: f32 = 84.0;
const BOTTOM: f32 = PAGE_HEIGHT - 66.0;
const BLOCK_GAP: f32 = 10.0;
const LEADING: f32 = 1.3;
const BODY: Font = Font::regular(10.0);
/// A heading starts a new page unless there is this much room for what follows it.
const HEADING_ROOM: f32 = 90.0;

pub fn pdf(blocks: &[Block]) -> Vec<u8> {
    let mut pages = Pages { done: Vec::new(), page: Canvas::default(), top: TOP };
    for block in blocks {
        match block {
            Block::Title(title) => pages.title(title),
            Block::Heading(heading) => pages.heading(heading),
            Block::Lines(lines) => lines.iter().for_each(|line| pages.paragraph(line, BODY)),
            Block::Table(table) => pages.table(table),
            Block::PageBreak => pages.turn(),
        }
        pages.top += BLOCK_GAP;
    }
    pages.turn();
    let count = pages.done.len();
    for (page, number) in pages.done.iter_mut().zip(1..) {
        letterhead(page, &format!("Page {number} of {count}"));
    }
    pdf_file(pages.done)
}

fn letterhead(page: &mut Canvas, folio: &str) {
    let small = Font::regular(8.0);
    page.text(MARGIN, 50.0, Font::bold(11.0), "Example Test Laboratory");
    page.fill(MARGIN, 57.0, TEXT_WIDTH, 1.2, 0.3);
    page.fill(MARGIN, BOTTOM + 16.0, TEXT_WIDTH, 0.5, 0.3);
    page.text(MARGIN, BOTTOM + 28.0, small, "Example only. Not a real filing.");
    page.text(MARGIN + TEXT_WIDTH - small.width(folio), BOTTOM + 28.0, small, folio);
}

struct Pages {
    done: Vec<Canvas>,
    page: Canvas,
    /// Where the free part of the page starts.
    top: f32,
}

impl Pages {
    fn turn(&mut self) {
        self.done.push(std::mem::take(&mut self.page));
        self.top = TOP;
    }

    fn make_room(&mut self, height: f32) {
        if self.top + height > BOTTOM {
            self.turn();
        }
    }

    fn title(&mut self, title: &str) {
        let font = Font::bold(16.0);
        self.page.text((PAGE_WIDTH - font.width(title)) / 2.0, self.top + font.size, font, title);
        self.top += 26.0;
    }

    fn heading(&mut self, heading: &str) {
        self.top += 6.0;
        self.make_room(HEADING_ROOM);
        self.paragraph(heading, Font::bold(12.0));
        self.top -= 4.0;
    }

    fn paragraph(&mut self, text: &str, font: Font) {
        for line in font.wrap(text, TEXT_WIDTH) {
            self.make_room(font.size * LEADING);
            self.page.text(MARGIN, self.top + font.size, font, &line);
            self.top += font.size * LEADING;
        }
    }

    /// A table that overruns the page goes on under a repeated header.
    fn table(&mut self, table: &Table) {
        let grid = Grid::fit(table);
        self.make_room((0..table.rows.len().min(3)).map(|row| grid.height(row)).sum());
        for row in 0..table.rows.len() {
            if self.top + grid.height(row) > BOTTOM {
                self.turn();
                if table.has_header {
                    self.row(&grid, 0);
                }
            }
            self.row(&grid, row);
        }
    }

    fn row(&mut self, grid: &Grid, row: usize) {
        let (font, height) = (grid.font(row), grid.height(row));
        let mut left = MARGIN;
        for (column, (width, lines)) in grid.cells(row).into_iter().enumerate() {
            if grid.table.is_ruled {
                if grid.is_header(row) {
                    self.page.fill(left, self.top, width, height, 0.88);
                }
                self.page.frame(left, self.top, width, height);
            }
            let is_centred = grid.table.is_ruled && column > 0 && grid.widths.len() > 3;
            let mut baseline =
                self.top + (height - lines.len() as f32 * font.size * LEADING) / 2.0 + font.size;
            for line in lines {
                let indent = if is_centred { (width - font.width(&line)) / 2.0 } else { grid.padding() };
                self.page.text(left + indent, baseline, font, &line);
                baseline += font.size * LEADING;
            }
            left += width;
        }
        self.top += height;
    }
}

/// A table with its type size and column widths settled.
struct Grid<'a> {
    table: &'a Table,
    size: f32,
    widths: Vec<f32>,
}

impl<'a> Grid<'a> {
    /// Takes the largest type at which only the header has to wrap, and shares out the room that is left.
    fn fit(table: &'a Table) -> Self {
        let sized = |size| {
            let mut grid = Self { table, size, widths: Vec::new() };
            grid.widths = table.column_widths(|row, cell| grid.narrowest(row, cell));
            let spare = TEXT_WIDTH - grid.widths.iter().sum::<f32>();
            let share = spare / grid.widths.len() as f32;
            grid.widths.iter_mut().for_each(|width| *width += share);
            (spare >= 0.0).then_some(grid)
        };
        [9.0, 8.0, 7.0, 6.0, 5.0, 4.0]
            .into_iter()
            .find_map(sized)
            .expect("the table is too wide for the page")
    }

    fn narrowest(&self, row: usize, cell: &str) -> f32 {
        let font = self.font(row);
        let longest_word = cell.split(' ').map(|word| font.width(word)).fold(0.0, f32::max);
        2.0 * self.padding() + 1.0 + if self.is_header(row) { longest_word } else { font.width(cell) }
    }

    /// Without rules, only white space parts the columns.
    fn padding(&self) -> f32 {
        if self.table.is_ruled { 3.0 } else { 5.0 }
    }

    fn is_header(&self, row: usize) -> bool {
        row == 0 && self.table.has_header
    }

    fn font(&self, row: usize) -> Font {
        let is_bold = self.is_header(row) || self.table.rows[row].len() == 1;
        if is_bold { Font::bold(self.size) } else { Font::regular(self.size) }
    }

    /// The width and the lines of each cell.
    fn cells(&self, row: usize) -> Vec<(f32, Vec<String>)> {
        let cells = &self.table.rows[row];
        let widths = if cells.len() == 1 { &[TEXT_WIDTH][..] } else { &self.widths };
        let wrapped = |cell, width| self.font(row).wrap(cell, width - 2.0 * self.padding());
        cells.iter().zip(widths).map(|(cell, &width)| (width, wrapped(cell, width))).collect()
    }

    fn height(&self, row: usize) -> f32 {
        let lines = self.cells(row).iter().map(|(_, lines)| lines.len()).max().unwrap_or(1);
        (lines as f32 * self.size * LEADING + 6.0).round()
    }
}
