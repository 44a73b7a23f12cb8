//! Tests on PDFs that are drawn here. Places are in points from the top left of an A4 page.

mod files;
mod tables;
mod text;

use lopdf::{Dictionary, Object, Stream, dictionary};

use crate::document::{Block, Document};
use crate::read::{ReadError, ReadOptions};

const HEIGHT: f64 = 842.0;

/// One page's instructions.
#[derive(Clone, Default)]
pub struct Drawing(pub String);

impl Drawing {
    pub fn raw(mut self, instructions: &str) -> Self {
        self.0 += instructions;
        self.0 += "\n";
        self
    }

    /// The fonts are `Sans`, `Bold`, `Mono` (0.6 em wide) and `Symbol`.
    pub fn styled(self, font: &str, size: f64, (x, y): (f64, f64), text: &str) -> Self {
        let codes: String = text.chars().map(|character| format!("{:02x}", u32::from(character))).collect();
        self.raw(&format!("BT /{font} {size} Tf {x} {} Td <{codes}> Tj ET", HEIGHT - y))
    }

    pub fn text(self, x: f64, y: f64, text: &str) -> Self {
        self.styled("Sans", 10.0, (x, y), text)
    }

    pub fn mono(self, x: f64, y: f64, text: &str) -> Self {
        self.styled("Mono", 10.0, (x, y), text)
    }

    pub fn line(self, from: (f64, f64), to: (f64, f64)) -> Self {
        self.raw(&format!("{} {} m {} {} l S", from.0, HEIGHT - from.1, to.0, HEIGHT - to.1))
    }

    /// `paint` is the instructions that follow the path, such as `S`.
    pub fn rect(self, [left, top, right, bottom]: [f64; 4], paint: &str) -> Self {
        self.raw(&format!("{left} {} {} {} re {paint}", HEIGHT - bottom, right - left, bottom - top))
    }

    /// Cells 90 wide and 20 high from x = 60, parted by `|`. Each is given to `border`.
    pub fn cells(mut self, top: f64, rows: &[&str], border: impl Fn(Self, [f64; 4]) -> Self) -> Self {
        for (row, cells) in rows.iter().enumerate() {
            for (column, text) in cells.split('|').enumerate() {
                let (x, y) = (60.0 + 90.0 * column as f64, top + 20.0 * row as f64);
                self = border(self, [x, y, x + 90.0, y + 20.0]).text(x + 6.0, y + 14.0, text);
            }
        }
        self
    }

    pub fn table(self, top: f64, rows: &[&str]) -> Self {
        self.cells(top, rows, |page, cell| page.rect(cell, "S"))
    }

    pub fn picture(self, name: &str, [left, top, right, bottom]: [f64; 4]) -> Self {
        self.raw(&format!(
            "q {} 0 0 {} {left} {} cm /{name} Do Q",
            right - left,
            bottom - top,
            HEIGHT - bottom
        ))
    }
}

pub fn page() -> Drawing {
    Drawing::default()
}

pub fn grey_picture(width: usize, pixels: Vec<u8>) -> Stream {
    let entries = dictionary! {
        "Subtype" => "Image", "ColorSpace" => "DeviceGray", "BitsPerComponent" => 8,
        "Width" => width as i64, "Height" => (pixels.len() / width) as i64,
    };
    Stream::new(entries, pixels)
}

/// `parts` are the pictures and forms that the pages may draw.
pub fn file_with(pages: &[Drawing], parts: Vec<(&str, Stream)>) -> lopdf::Document {
    let mut file = lopdf::Document::with_version("1.5");
    file.reference_table.cross_reference_type = lopdf::xref::XrefType::CrossReferenceTable;
    let tree = file.new_object_id();
    let font = |name: &str| dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => name };
    let mut fonts = dictionary! { "Symbol" => file.add_object(font("Symbol")) };
    for (key, name) in [("Sans", "Helvetica"), ("Bold", "Helvetica-Bold"), ("Mono", "Courier")] {
        let mut font = font(name);
        font.set("Encoding", "WinAnsiEncoding");
        fonts.set(key, file.add_object(font));
    }
    let parts: Dictionary =
        parts.into_iter().map(|(name, part)| (name, file.add_object(part).into())).collect();
    let resources = file.add_object(dictionary! { "Font" => fonts, "XObject" => parts });
    let add_page = |page: &Drawing| {
        let contents = file.add_object(Stream::new(Dictionary::new(), page.0.clone().into_bytes()));
        file.add_object(dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => contents, "Resources" => resources }).into()
    };
    let kids: Vec<Object> = pages.iter().map(add_page).collect();
    let size = [0, 0, 595, 842].map(Object::from).to_vec();
    file.set_object(
        tree,
        dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids, "MediaBox" => size },
    );
    let root = file.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    file.trailer.set("Root", root);
    file
}

pub fn file(pages: &[Drawing]) -> lopdf::Document {
    file_with(pages, Vec::new())
}

fn first_page(file: &mut lopdf::Document) -> &mut Dictionary {
    let id = file.page_iter().next().unwrap();
    file.get_dictionary_mut(id).unwrap()
}

pub fn saved(mut file: lopdf::Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).unwrap();
    bytes
}

pub fn read_with(bytes: &[u8], options: &ReadOptions) -> Result<Document, ReadError> {
    super::read(bytes, options, &[])
}

pub fn read(file: lopdf::Document) -> Document {
    read_with(&saved(file), &ReadOptions::default()).unwrap()
}

/// Headings after `# `, paragraphs as they are, and each table as its rows.
pub fn blocks(document: &Document) -> Vec<String> {
    let spelt = |block: &Block| match block {
        Block::Heading(text) => format!("# {}", text.as_str()),
        Block::Paragraph(text) => text.as_str().to_owned(),
        Block::Table(table) => table.to_string().lines().skip(1).collect::<Vec<_>>().join("\n"),
    };
    document.blocks.iter().map(spelt).collect()
}

fn blocks_of(pages: &[Drawing]) -> Vec<String> {
    let document = read(file(pages));
    assert_eq!(document.defects, []);
    blocks(&document)
}
