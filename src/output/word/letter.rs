//! The letter as a Word file.

use super::{CONTENT_KINDS, DECLARATION, NAMESPACE, RELATIONSHIP_KINDS, RELATIONSHIPS, escaped, package};
use crate::audit::Audit;
use crate::output::letter::{Part, parts};

const FONT: &str = r#"<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:cs="Calibri"/>"#;
/// Sizes are in half points, and lengths in twentieths of a point.
const TITLE: &str = r#"<w:b/><w:sz w:val="32"/>"#;
const BODY: &str = r#"<w:sz w:val="22"/>"#;
const PLACE: &str = r#"<w:b/><w:sz w:val="22"/>"#;
const SPACED: &str = r#"<w:spacing w:after="200"/>"#;
const NUMBERED: &str = r#"<w:keepLines/><w:spacing w:after="200"/><w:ind w:left="440" w:hanging="440"/>"#;
const A4: &str = r#"<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1304" w:right="1304" w:bottom="1304" w:left="1304" w:header="708" w:footer="708" w:gutter="0"/></w:sectPr>"#;

pub(crate) fn write(audit: &Audit) -> Result<Vec<u8>, String> {
    of_parts(&[parts(audit)])
}

pub(in crate::output) fn of_parts(letters: &[Vec<Part>]) -> Result<Vec<u8>, String> {
    let letters: Vec<String> = letters.iter().map(|parts| parts.iter().map(paragraph).collect()).collect();
    let body = letters.join(r#"<w:p><w:r><w:br w:type="page"/></w:r></w:p>"#);
    let types = format!(
        r#"{DECLARATION}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/word/document.xml" ContentType="{CONTENT_KINDS}.document.main+xml"/></Types>"#
    );
    let links = format!(
        r#"{DECLARATION}<Relationships xmlns="{RELATIONSHIPS}"><Relationship Id="rId1" Type="{RELATIONSHIP_KINDS}/officeDocument" Target="word/document.xml"/></Relationships>"#
    );
    let document =
        format!(r#"{DECLARATION}<w:document xmlns:w="{NAMESPACE}"><w:body>{body}{A4}</w:body></w:document>"#);
    package(None, &[("[Content_Types].xml", types), ("_rels/.rels", links), ("word/document.xml", document)])
}

/// Numbers are text and not a list, so that they stay those of the review when a comment is deleted.
fn paragraph(part: &Part) -> String {
    let run = |style: &str, lead: &str, text: &str| {
        format!(
            r#"<w:r><w:rPr>{FONT}{style}</w:rPr>{lead}<w:t xml:space="preserve">{}</w:t></w:r>"#,
            escaped(text)
        )
    };
    let lines = |lines: &[String], first_style: &str, first_lead: &str| -> String {
        let line = |(index, line): (usize, &String)| {
            if index == 0 { run(first_style, first_lead, line) } else { run(BODY, "<w:br/>", line) }
        };
        lines.iter().enumerate().map(line).collect()
    };
    let (layout, runs) = match part {
        Part::Title(title) => (SPACED, run(TITLE, "", title)),
        Part::Paragraph(text) => (SPACED, lines(text, BODY, "")),
        Part::Comment(number, text) => {
            let first = if text.len() > 1 { PLACE } else { BODY };
            (NUMBERED, run(PLACE, "", &format!("{number}.")) + &lines(text, first, "<w:tab/>"))
        }
    };
    format!("<w:p><w:pPr>{layout}</w:pPr>{runs}</w:p>")
}
