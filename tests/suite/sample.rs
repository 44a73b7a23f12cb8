//! One small report, right and wrong, for the tests of the command line and its outputs.
//!
//! 2.5 dBi is 1.778, and 4π(20 cm)² is 5026.5 cm². So 50.12 mW gives 0.0177 mW/cm² and 31.62 mW gives
//! 0.0112, which the wrong report prints ten times too high.

use lopdf::{Document, Object, Stream, dictionary};

pub const RIGHT: &str = "\
RF exposure evaluation (example)
Maximum permissible exposure under 47 CFR 1.1310, general population
Antenna gain: 2.5 dBi
Separation distance: 20 cm

Mode\tFrequency (MHz)\tPower (dBm)\tPower (mW)\tPower density (mW/cm2)\tLimit (mW/cm2)
802.11b\t2412\t17.00\t50.12\t0.0177\t1.0
802.11g\t2437\t15.00\t31.62\t0.0112\t1.0
";

/// Stands for a page with a picture and no text.
pub const SCAN: &str = "scan";

pub fn wrong() -> String {
    RIGHT.replace("0.0112", "0.1119")
}

/// A PDF with one page per text. Lines with tabs become the rows of a ruled table.
pub fn pdf(pages: &[&str]) -> Vec<u8> {
    let mut document = Document::with_version("1.7");
    let tree = document.new_object_id();
    let font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica" };
    let resources = dictionary! { "Font" => dictionary! { "F" => document.add_object(font) } };
    let mut kids: Vec<Object> = Vec::new();
    for text in pages {
        let contents = document.add_object(Stream::new(dictionary! {}, drawing(text).into_bytes()));
        let page = dictionary! {
            "Type" => "Page",
            "Parent" => tree,
            "MediaBox" => [0, 0, 612, 792].map(Object::from).to_vec(),
            "Resources" => resources.clone(),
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

/// Line n has its baseline 60 + 20 n points from the top, and cell m its text 44 + 90 m from the left.
fn drawing(text: &str) -> String {
    if text == SCAN {
        return "240 0 0 60 100 400 cm BI /W 8 /H 8 /BPC 1 /CS /G /F /AHx ID FFFFFFE7FFFFFFFF> EI".to_owned();
    }
    let mut operators = String::new();
    for (line, y) in text.lines().zip((0..).map(|index| 712 - 20 * index)) {
        for (cell, x) in line.split('\t').zip((40..).step_by(90)) {
            operators += &format!("BT /F 7 Tf {} {y} Td ({cell}) Tj ET\n", x + 4);
            if line.contains('\t') {
                operators += &format!("0.5 w {x} {} 90 20 re S\n", y - 7);
            }
        }
    }
    operators
}
