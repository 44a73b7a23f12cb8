//! What a file embeds and its reader cannot see into.

use super::xml::Node;
use crate::document::Defect;

/// A smaller picture holds no table and no equation. In points.
const LEAST_PICTURE: (f32, f32) = (144.0, 28.0);
const UNITS_PER_POINT: f32 = 12_700.0;

/// Parts of the names of programs, or of media types, in lower case.
const EQUATION_EDITORS: [&str; 4] = ["equation", "mathtype", "mathdocument", "opendocument.formula"];
const DRAWING_PROGRAMS: [&str; 10] =
    ["pbrush", "paint", "picture", "photo", "image", "static", "visio", "coreldraw", "chart", "graph"];
/// Check boxes and buttons.
const CONTROLS: &str = "forms.";

#[derive(Debug, Default)]
pub(super) struct Unread {
    pictures: usize,
    equations: usize,
    documents: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Object {
    Picture,
    Equation,
    /// Anything that could hold a table.
    Document,
}

impl Object {
    /// What an unknown program made may hold anything.
    pub fn made_by(program: &str) -> Self {
        let program = program.to_lowercase();
        let is_among = |names: &[&str]| names.iter().any(|name| program.contains(name));
        if is_among(&EQUATION_EDITORS) {
            Self::Equation
        } else if is_among(&DRAWING_PROGRAMS) || program.contains(CONTROLS) {
            Self::Picture
        } else {
            Self::Document
        }
    }

    /// What an element of a Word document embeds. `None` for a shape or a small picture.
    pub fn in_word(node: Node) -> Option<Self> {
        let is_object = |child: &Node| matches!(child.name(), "OLEObject" | "objectEmbed" | "objectLink");
        let object = match node.children().find(is_object) {
            Some(object) => {
                Self::made_by(&object.attribute("ProgID").or(object.attribute("progId")).unwrap_or_default())
            }
            None if matches!(node.name(), "altChunk" | "subDoc") => Self::Document,
            None => Self::Picture,
        };
        let is_large = |(width, height)| width >= LEAST_PICTURE.0 && height >= LEAST_PICTURE.1;
        (object != Self::Picture || picture_size(node).is_some_and(is_large)).then_some(object)
    }
}

impl Unread {
    pub fn note(&mut self, object: Object) {
        *match object {
            Object::Picture => &mut self.pictures,
            Object::Equation => &mut self.equations,
            Object::Document => &mut self.documents,
        } += 1;
    }

    /// Notes an object whose size is not known. If it is a picture, it may be a logo.
    pub fn note_made_by(&mut self, program: &str) {
        match Object::made_by(program) {
            Object::Picture => {}
            object => self.note(object),
        }
    }

    pub fn defects(&self) -> Vec<Defect> {
        let kinds = [
            (self.pictures, "large picture", "to have pictures recognised, save the report as PDF", false),
            (
                self.equations,
                "Equation Editor object",
                "convert to Word equations, or save the report as PDF",
                false,
            ),
            (self.documents, "embedded worksheet or document", "save the report as PDF", true),
        ];
        let defect = |(count, kind, remedy, loses_content): (usize, &str, &str, bool)| {
            let subject = match count {
                1 => format!("1 {kind} was"),
                _ => format!("{count} {}s were", kind.replace(" or", "s or")),
            };
            Defect { page: None, message: format!("{subject} not read; {remedy}"), loses_content }
        };
        kinds.into_iter().filter(|&(count, ..)| count > 0).map(defect).collect()
    }
}

/// In points, from DrawingML's extent or from the style of a VML shape.
fn picture_size(node: Node) -> Option<(f32, f32)> {
    if let Some(extent) = node.children().find_map(|placement| placement.child("extent")) {
        node.descendants_named("blip").next()?;
        return Some((
            extent.number::<f32>("cx")? / UNITS_PER_POINT,
            extent.number::<f32>("cy")? / UNITS_PER_POINT,
        ));
    }
    let style = node.children().find(|shape| shape.child("imagedata").is_some())?.attribute("style")?;
    let length = |name: &str| {
        let value = style.split(';').find_map(|entry| entry.trim().strip_prefix(name))?;
        let scale = if value.ends_with("in") { 72.0 } else { 1.0 };
        Some(value.trim_end_matches(char::is_alphabetic).parse::<f32>().ok()? * scale)
    };
    length("width:").zip(length("height:"))
}
