//! Draws on Letter pages, in points from the top left corner, and binds them into a file.

use lopdf::{Dictionary, Document, Object, Stream, dictionary};

use super::font::{Face, Font};

pub const PAGE_WIDTH: f32 = 612.0;
pub const PAGE_HEIGHT: f32 = 792.0;

/// The content stream of one page.
#[derive(Default)]
pub struct Canvas(String);

impl Canvas {
    pub fn text(&mut self, left: f32, baseline: f32, font: Font, text: &str) {
        let glyphs: Vec<_> = text.chars().map(|character| font.glyph(character)).collect();
        self.0 += &format!("BT {left:.1} {:.1} Td", PAGE_HEIGHT - baseline);
        for run in glyphs.chunk_by(|one, next| one.face == next.face) {
            let codes: String = run.iter().map(|glyph| escaped(glyph.code)).collect();
            self.0 += &format!("/F{} {} Tf({codes})Tj", run[0].face as u8, font.size);
        }
        self.0 += " ET\n";
    }

    pub fn frame(&mut self, left: f32, top: f32, width: f32, height: f32) {
        self.0 += &format!(".5 w {} S\n", rectangle(left, top, width, height));
    }

    /// `grey` runs from 0, black, to 1, white.
    pub fn fill(&mut self, left: f32, top: f32, width: f32, height: f32, grey: f32) {
        self.0 += &format!("{grey} g {} f 0 g\n", rectangle(left, top, width, height));
    }

    /// A nearly blank bitmap.
    pub fn picture(&mut self, left: f32, top: f32, width: f32, height: f32) {
        self.0 += &format!("q {width} 0 0 {height} {left} {} cm ", PAGE_HEIGHT - top - height);
        self.0 += "BI /W 8 /H 8 /BPC 1 /CS /G /F /AHx ID FFFFFFE7FFFFFFFF> EI Q\n";
    }
}

fn rectangle(left: f32, top: f32, width: f32, height: f32) -> String {
    format!("{left:.1} {:.1} {width:.1} {height:.1} re", PAGE_HEIGHT - top - height)
}

fn escaped(code: u8) -> String {
    match code {
        b'(' | b')' | b'\\' => format!("\\{}", char::from(code)),
        128.. => format!("\\{code:o}"),
        _ => char::from(code).to_string(),
    }
}

/// The file has no date and no compression, so the same pages always give the same bytes.
pub fn pdf_file(pages: Vec<Canvas>) -> Vec<u8> {
    let mut document = Document::with_version("1.7");
    let tree = document.new_object_id();
    let mut fonts = Dictionary::new();
    for face in Face::ALL {
        let mut font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => face.name() };
        if face != Face::Symbol {
            font.set("Encoding", "WinAnsiEncoding");
        }
        fonts.set(format!("F{}", face as u8), document.add_object(font));
    }
    let mut kids: Vec<Object> = Vec::new();
    for Canvas(content) in pages {
        let contents = document.add_object(Stream::new(dictionary! {}, content.into_bytes()));
        let page = dictionary! {
            "Type" => "Page",
            "Parent" => tree,
            "MediaBox" => [0.0, 0.0, PAGE_WIDTH, PAGE_HEIGHT].map(Object::from).to_vec(),
            "Resources" => dictionary! { "Font" => fonts.clone() },
            "Contents" => contents,
        };
        kids.push(document.add_object(page).into());
    }
    document
        .set_object(tree, dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids });
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    document.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}
