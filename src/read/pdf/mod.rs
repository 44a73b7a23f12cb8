//! PDF: a library says what is drawn on each page, and geometry makes lines and tables of it.

pub(super) mod content;
mod flow;
pub(super) mod geometry;
mod hayro_source;
mod layout;
mod shapes;
mod symbols;

use hayro_interpret::hayro_syntax::Pdf;

use self::content::{PageContent, PageSource};
use super::{PageFilter, ReadError, ReadOptions};
use crate::document::{Document, Page};

pub(super) fn read(bytes: &[u8], options: &ReadOptions, _filter: PageFilter) -> Result<Document, ReadError> {
    let pdf = Pdf::new_with_password(bytes.to_vec(), options.password.as_deref().unwrap_or_default())
        .map_err(|_| ReadError("the PDF cannot be opened".to_owned()))?;
    let source = hayro_source::HayroSource::new(&pdf);
    let mut document = Document { format: "pdf", ..Document::default() };
    let mut sheets = Vec::new();
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let (width, height) = page.render_dimensions();
        document.pages.push(Page { width, height, ..Page::default() });
        let mut content =
            PageContent { area: geometry::rect(0.0, 0.0, width, height), ..PageContent::default() };
        source.draw(number as usize - 1, &mut content);
        let (items, height) = layout::place(&layout::lay_out(content), number, &mut document);
        sheets.push(flow::Sheet { number, height, items });
    }
    document.blocks = flow::blocks(sheets);
    Ok(document)
}
