//! Reads every page.

use hayro_interpret::hayro_syntax::Pdf;

use super::content::{PageContent, PageSource, Picture, Recognition};
use super::damage::REMEDY;
use super::flow;
use super::geometry::Geometry;
use super::guarded;
use super::layout::{self, Sheet};
use super::pictures::Sightings;
use crate::document::{Defect, Document, Page, Rect};
use crate::read::ocr;
use crate::read::{Ocr, ReadError, ReadOptions};

/// `pdf` renders pages for OCR.
pub fn read(
    source: &mut dyn PageSource,
    pdf: Option<&Pdf>,
    options: &ReadOptions,
    ocr_pages: &[u32],
) -> Result<Document, ReadError> {
    let sizes = source.sizes();
    if sizes.is_empty() {
        return Err(super::unopenable());
    }
    if sizes.len() > options.limits.pages as usize {
        let (count, limit) = (sizes.len(), options.limits.pages);
        return Err(ReadError(format!(
            "the PDF has {count} pages, more than {limit}; raise the limit with --max-pages"
        )));
    }
    let pages = sizes.into_iter().map(|(width, height)| Page { width, height, ..Page::default() }).collect();
    let mut document = Document { format: "pdf", pages, ..Document::default() };
    let count = document.pages.len();
    if let Some(declared) = source.declared_pages().filter(|&declared| declared > count) {
        let message = format!("only {count} of the PDF's {declared} pages were found; {REMEDY}");
        document.defects.push(Defect { page: None, message, loses_content: true });
    }

    let wants_ocr =
        |number: u32| options.ocr == Ocr::Always || (options.ocr == Ocr::Auto && ocr_pages.contains(&number));

    let mut reader = Reader {
        document,
        pdf,
        sheets: Vec::new(),
        sightings: Sightings::default(),
        ocr: ocr::Session::new(options.ocr != Ocr::Always),
    };
    let numbers = (1..).take(count);
    let unread = numbers
        .map(|number| reader.read_page(source, number, wants_ocr(number)))
        .collect::<Result<Vec<_>, _>>()?;
    let Reader { mut document, sheets, sightings, .. } = reader;
    let has_text = !document.lines.is_empty();
    for (page, mut pictures) in document.pages.iter_mut().zip(unread) {
        pictures.retain(|picture| !(has_text && sightings.recurs(picture)));
        page.unread_pictures = pictures.iter().map(|picture| picture.area).collect();
    }
    document.blocks = flow::blocks(sheets, &document.lines);
    Ok(document)
}

struct Reader<'a> {
    document: Document,
    pdf: Option<&'a Pdf>,
    sheets: Vec<Sheet>,
    sightings: Sightings,
    ocr: ocr::Session,
}

impl Reader<'_> {
    /// Returns the pictures that were left unread.
    fn read_page(
        &mut self,
        source: &mut dyn PageSource,
        number: u32,
        with_ocr: bool,
    ) -> Result<Vec<Picture>, ReadError> {
        let index = number as usize - 1;
        let Page { width, height, .. } = self.document.pages[index];
        let mut content = PageContent { area: Rect::new(0.0, 0.0, width, height), ..PageContent::default() };
        match guarded(|| source.draw(index, &mut content)) {
            Some(outcome) => outcome?,
            None => content.fault = Some("the PDF library failed on it"),
        }
        if let Some(fault) = content.fault {
            self.lose(number, format!("page {number} was not read in full: {fault}; {REMEDY}"));
        }

        let mut unread = self.sightings.visit(&content);
        let mut skews = Vec::new();
        if let Some(page) = self.pdf.filter(|_| with_ocr).and_then(|pdf| pdf.pages().get(index)) {
            unread.retain(|picture| match self.ocr.recognise(page, picture.area, &mut content) {
                Recognition::Read(skew) => {
                    skews.push(skew);
                    false
                }
                Recognition::Blank => false,
                Recognition::NoText => true,
                Recognition::Failed(message) => {
                    if !self.document.defects.iter().any(|defect| defect.message == message) {
                        self.lose(number, message);
                    }
                    true
                }
            });
        }
        if content.has_unmapped_text() {
            let cause = "its fonts do not say which characters they draw";
            self.lose(number, format!("the text of page {number} cannot be read: {cause}; try --ocr always"));
        }

        let first_line = self.document.lines.len();
        match guarded(|| layout::lay_out(content)) {
            Some(layout) => self.sheets.push(layout::place(&layout, number, &mut self.document)),
            None => self.lose(number, format!("page {number} could not be laid out")),
        }
        for area in self.document.lines[first_line..]
            .iter_mut()
            .filter(|line| line.ocr)
            .flat_map(|line| &mut line.boxes)
        {
            if let Some(skew) = skews.iter().find(|skew| skew.area.holds(area.center())) {
                *area = skew.displayed(*area);
            }
        }
        Ok(unread)
    }

    fn lose(&mut self, page: u32, message: String) {
        self.document.defects.push(Defect { page: Some(page), message, loses_content: true });
    }
}
