//! The second reader: pdf-extract, which shares no code with the first.
//!
//! It knows neither colours nor clips. Each page's instructions are first respelt in the few
//! operators that it follows.

use kurbo::{Affine, Rect as Area, Shape};
use lopdf::content::{Content, Operation};
use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Stream};
use pdf_extract::{ColorSpace, MediaBox, OutputDev, OutputError, Path, PathOp, Transform};

use super::content::{PageContent, PageSource, Pen, Picture, Weight};
use super::shapes::Paint;
use crate::read::{ReadError, ReadOptions, symbol};

const DEEPEST_FORM: usize = 8;
/// Forms that draw each other could otherwise multiply without end.
const MOST_FORMS_PER_PAGE: u32 = 5_000;

pub struct ExtractSource {
    file: Document,
    pages: Vec<ObjectId>,
}

impl ExtractSource {
    pub fn open(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let load = |password| {
            Document::load_mem_with_options(bytes, LoadOptions { password, ..LoadOptions::default() })
        };
        let file = match load(None) {
            Ok(file)
                if file.is_encrypted()
                    && let Some(password) = &options.password =>
            {
                super::decrypted(bytes, password).map_or_else(|| load(Some(password.clone())), Ok)
            }
            file => file,
        };
        match file {
            Ok(file) if !file.is_encrypted() => Ok(Self { pages: file.page_iter().collect(), file }),
            Ok(_) | Err(lopdf::Error::InvalidPassword) => Err(super::locked(options)),
            Err(_) => Err(super::unopenable()),
        }
    }

    fn inherited(&self, page: ObjectId, key: &[u8]) -> Option<&Object> {
        let ancestors = std::iter::successors(self.file.get_dictionary(page).ok(), |node| {
            node.get_deref(b"Parent", &self.file).ok()?.as_dict().ok()
        });
        ancestors.take(64).find_map(|node| node.get_deref(key, &self.file).ok())
    }

    /// From the page's own coordinates to displayed ones, and its displayed size.
    fn display(&self, page: ObjectId) -> (Affine, (f64, f64)) {
        let area = |key: &[u8]| {
            let [left, bottom, right, top] = numbers(self.inherited(page, key)?.as_array().ok()?)?;
            Some(Area::new(left, bottom, right, top).abs())
        };
        let media = area(b"MediaBox").unwrap_or(Area::new(0.0, 0.0, 595.0, 842.0));
        let shown = area(b"CropBox").map_or(media, |crop| crop.intersect(media));
        let degrees = self.inherited(page, b"Rotate").and_then(|angle| angle.as_i64().ok()).unwrap_or(0);
        let turn = Affine::rotate((degrees as f64).to_radians()) * Affine::FLIP_Y;
        let turned = turn.transform_rect_bbox(shown);
        (turn.then_translate(-turned.origin().to_vec2()), (turned.width(), turned.height()))
    }

    /// A new stream with the same drawing, already transformed by `start`.
    fn respelt(
        &mut self,
        data: &[u8],
        mut resources: Dictionary,
        start: Affine,
        depth: usize,
        page: &mut Drawing,
    ) -> Option<Stream> {
        let plain = |operator: &str| Operation::new(operator, Vec::new());
        let parts = resources
            .get_deref(b"XObject", &self.file)
            .and_then(Object::as_dict)
            .cloned()
            .unwrap_or_default();
        let mut forms = Dictionary::new();
        let mut operations =
            vec![Operation::new("cm", start.as_coeffs().map(|value| Object::Real(value as f32)).to_vec())];
        let (mut transform, mut saved) = (start, Vec::new());
        for mut operation in Content::decode(data).ok()?.operations {
            match operation.operator.as_str() {
                "q" => saved.push(transform),
                "Q" => transform = saved.pop().unwrap_or(transform),
                "cm" => transform *= Affine::new(numbers(&operation.operands)?),
                "f*" => operation = plain("f"),
                "s" | "B" | "B*" | "b" | "b*" => operation = plain("S"),
                "'" | "\"" => {
                    operations.push(plain("T*"));
                    operation = Operation::new("Tj", operation.operands.pop().into_iter().collect());
                }
                "cs" | "CS" | "sc" | "SC" | "scn" | "SCN" | "gs" => continue,
                "Do" => {
                    let id =
                        parts.get(operation.operands.first()?.as_name().ok()?).ok()?.as_reference().ok()?;
                    let Some(form) = self.part(id, &resources, transform, depth, page)? else { continue };
                    let name = format!("Form{}", forms.len());
                    forms.set(name.clone(), self.file.add_object(form));
                    operation.operands = vec![Object::Name(name.into_bytes())];
                }
                _ => {}
            }
            operations.push(operation);
        }
        resources.set("XObject", forms);
        Some(Stream::new(
            Dictionary::from_iter([("Resources", resources.into())]),
            Content { operations }.encode().ok()?,
        ))
    }

    /// A respelt form, or nothing for a picture, which is noted.
    fn part(
        &mut self,
        id: ObjectId,
        outer: &Dictionary,
        transform: Affine,
        depth: usize,
        page: &mut Drawing,
    ) -> Option<Option<Stream>> {
        let part = self.file.get_object(id).ok()?.as_stream().ok()?;
        if part.dict.get(b"Subtype").and_then(Object::as_name).ok()? != b"Form" {
            let area = transform.transform_rect_bbox(Area::new(0.0, 0.0, 1.0, 1.0));
            page.content.pictures.push(Picture { area, identity: id.0.into() });
            return Some(None);
        }
        page.forms += 1;
        if depth >= DEEPEST_FORM || page.forms > MOST_FORMS_PER_PAGE {
            return None;
        }
        let matrix =
            part.dict.get(b"Matrix").and_then(Object::as_array).ok().and_then(|matrix| numbers(matrix));
        let resources =
            part.dict.get_deref(b"Resources", &self.file).and_then(Object::as_dict).unwrap_or(outer).clone();
        let data = part.get_plain_content().ok()?;
        self.respelt(
            &data,
            resources,
            transform * matrix.map_or(Affine::IDENTITY, Affine::new),
            depth + 1,
            page,
        )
        .map(Some)
    }

    fn draw_respelt(&mut self, index: usize, drawing: &mut Drawing) -> Option<()> {
        let page = *self.pages.get(index)?;
        let resources = self.inherited(page, b"Resources").and_then(|found| found.as_dict().ok()).cloned();
        let data = self.file.get_page_content(page).ok()?;
        let mut stream =
            self.respelt(&data, resources.unwrap_or_default(), self.display(page).0, 0, drawing)?;
        let resources = stream.dict.remove(b"Resources")?;
        let contents = self.file.add_object(stream);
        let dictionary = self.file.get_dictionary_mut(page).ok()?;
        dictionary.set("Resources", resources);
        dictionary.set("Contents", contents);
        pdf_extract::output_doc_page(&self.file, drawing, index as u32 + 1).ok()
    }
}

impl PageSource for ExtractSource {
    fn sizes(&self) -> Vec<(f64, f64)> {
        self.pages.iter().map(|&page| self.display(page).1).collect()
    }

    fn draw(&mut self, index: usize, content: &mut PageContent) -> Result<(), ReadError> {
        if self.draw_respelt(index, &mut Drawing { content, pen: Pen::default(), forms: 0 }).is_none() {
            content.fault = Some("its content is damaged");
        }
        Ok(())
    }
}

fn numbers<const N: usize>(objects: &[Object]) -> Option<[f64; N]> {
    let numbers: Vec<f64> =
        objects.iter().filter_map(|object| object.as_float().ok()).map(f64::from).collect();
    numbers.try_into().ok()
}

struct Drawing<'c> {
    content: &'c mut PageContent,
    pen: Pen,
    forms: u32,
}

fn affine(matrix: &Transform) -> Affine {
    Affine::new([matrix.m11, matrix.m12, matrix.m21, matrix.m22, matrix.m31, matrix.m32])
}

impl Drawing<'_> {
    fn paint(&mut self, transform: &Transform, path: &Path, paint: Paint) -> Result<(), OutputError> {
        use kurbo::PathEl::{ClosePath, LineTo, MoveTo, QuadTo};
        let mut elements = Vec::new();
        for step in &path.ops {
            match *step {
                PathOp::MoveTo(x, y) => elements.push(MoveTo((x, y).into())),
                PathOp::LineTo(x, y) => elements.push(LineTo((x, y).into())),
                PathOp::CurveTo(a, b, _, _, x, y) => elements.push(QuadTo((a, b).into(), (x, y).into())),
                PathOp::Rect(x, y, width, height) => {
                    elements.extend(Area::new(x, y, x + width, y + height).path_elements(0.1))
                }
                PathOp::Close => elements.push(ClosePath),
            }
        }
        self.content.add_path(elements, affine(transform), paint, self.content.area);
        Ok(())
    }
}

impl OutputDev for Drawing<'_> {
    fn output_character(
        &mut self,
        matrix: &Transform,
        width: f64,
        _: f64,
        size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        let text: String = text.chars().map(symbol::from_private_use).collect();
        let text = if text.is_empty() { "\u{fffd}" } else { &text };
        let em = affine(matrix) * Affine::scale(size);
        self.pen.write(&mut self.content.glyphs, text, em, width, Weight::Unknown);
        Ok(())
    }

    fn stroke(
        &mut self,
        transform: &Transform,
        _: &ColorSpace,
        _: &[f64],
        path: &Path,
    ) -> Result<(), OutputError> {
        self.paint(transform, path, Paint::Stroke)
    }

    /// The colour is not known, so no fill is taken for shading.
    fn fill(
        &mut self,
        transform: &Transform,
        _: &ColorSpace,
        _: &[f64],
        path: &Path,
    ) -> Result<(), OutputError> {
        self.paint(transform, path, Paint::WhiteFill)
    }

    fn begin_page(
        &mut self,
        _: u32,
        _: &MediaBox,
        _: Option<(f64, f64, f64, f64)>,
    ) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
