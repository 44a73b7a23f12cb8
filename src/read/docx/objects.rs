//! What a Word document embeds and this reader cannot see into.

use crate::document::Defect;
use crate::read::xml::Node;

/// A smaller picture holds no table and no equation. In points.
const LEAST_PICTURE: (f32, f32) = (144.0, 28.0);
const UNITS_PER_POINT: f32 = 12_700.0;

#[derive(Debug, Default)]
pub(super) struct Unread {
    pictures: usize,
    equations: usize,
    documents: usize,
}

impl Unread {
    /// Notes an embedded object. Returns whether it stands for a part of the text.
    pub fn note(&mut self, node: Node) -> bool {
        let program =
            node.child("OLEObject").and_then(|object| object.attribute("ProgID")).unwrap_or_default();
        let is_equation = ["Equation", "MathType", "Math"].iter().any(|name| program.contains(name));
        if is_equation {
            self.equations += 1;
        } else if node.name() == "altChunk"
            || program.starts_with("Excel.Sheet")
            || program.starts_with("Word.")
        {
            self.documents += 1;
        } else if picture_size(node)
            .is_some_and(|(width, height)| width >= LEAST_PICTURE.0 && height >= LEAST_PICTURE.1)
        {
            self.pictures += 1;
        }
        is_equation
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
