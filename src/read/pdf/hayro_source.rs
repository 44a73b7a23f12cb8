//! The first reader: hayro.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, InterpreterWarning, RectExt, RenderContent, TransformExt,
    interpret, interpret_page,
};
use kurbo::Affine;

use super::collector::{Collector, END_MARK};
use super::content::{PageContent, PageSource};

use super::geometry::Geometry;
use super::streams::Unpacker;
use crate::read::{Limits, ReadError};

pub struct HayroSource<'a> {
    pdf: &'a Pdf,
    cache: InterpreterCache<'a>,
    unpacker: Unpacker,
}

impl<'a> HayroSource<'a> {
    pub fn new(pdf: &'a Pdf, limits: Limits) -> Self {
        Self { pdf, cache: InterpreterCache::new(), unpacker: Unpacker::new(limits) }
    }
}

impl PageSource for HayroSource<'_> {
    fn sizes(&self) -> Vec<(f64, f64)> {
        self.pdf
            .pages()
            .iter()
            .map(Page::render_dimensions)
            .map(|(width, height)| (width.into(), height.into()))
            .collect()
    }

    fn declared_pages(&self) -> Option<usize> {
        let xref = self.pdf.xref();
        xref.get::<Dict>(xref.root_id())?.get::<Dict>("Pages")?.get("Count")
    }

    fn draw(&mut self, index: usize, content: &mut PageContent) -> Result<(), ReadError> {
        let Some(page) = self.pdf.pages().get(index) else { return Ok(()) };
        let mut instructions = self.unpacker.page(page)?;
        let has_sound_parts = self.unpacker.has_sound_parts(&instructions.data, page.resources(), 0)?;
        instructions.data.extend(END_MARK);

        let font_failed = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&font_failed);
        let warning_sink = Arc::new(move |warning| {
            flag.fetch_or(matches!(warning, InterpreterWarning::UnsupportedFont), Ordering::Relaxed);
        });
        let render_content = RenderContent::ANNOTATIONS;
        let settings = InterpreterSettings { warning_sink, render_content, ..InterpreterSettings::default() };
        let transform = page.initial_transform(true).to_kurbo();

        let mut context = Context::new(transform, content.area, &self.cache, self.pdf.xref(), settings);
        let mut collector = Collector::new(content);
        interpret(TypedIter::new(&instructions.data), page.resources(), &mut context, &mut collector);
        let is_whole = collector.reached_end && !instructions.is_damaged;
        interpret_page(page, &mut context, &mut collector);
        collector.finish();
        add_form_tick_boxes(page, transform, content);

        let fonts = &page.resources().fonts;
        let lacks_font = fonts.keys().any(|name| fonts.get::<Dict>(name).is_none());
        content.fault = if !is_whole {
            Some("its content is damaged")
        } else if !has_sound_parts {
            Some("a picture or form on it is missing or damaged")
        } else {
            (lacks_font || font_failed.load(Ordering::Relaxed))
                .then_some("one of its fonts is missing or damaged")
        };
        Ok(())
    }
}

fn add_form_tick_boxes(page: &Page, transform: Affine, content: &mut PageContent) {
    let Some(annotations) = page.raw().get::<Array>("Annots") else { return };
    for widget in annotations.iter::<Dict>() {
        let field = |key: &str| widget.get::<Name>(key).or_else(|| widget.get::<Dict>("Parent")?.get(key));
        if field("FT").is_some_and(|kind| kind.as_str() == "Btn")
            && let Some(area) = widget.get::<object::Rect>("Rect")
        {
            let area = transform.transform_rect_bbox(area.to_kurbo());
            let state = widget.get::<Name>("AS").or_else(|| field("V"));
            if area.width() < 2.0 * area.height() {
                content.tick_boxes.retain(|(drawn, _)| !area.holds(drawn.center()));
                content.glyphs.retain(|glyph| !area.holds(glyph.area.center()));
                content.tick_boxes.push((area, state.is_some_and(|state| state.as_str() != "Off")));
            }
        }
    }
}
