//! For tests and fuzz targets: small files, and a document's blocks as a string to compare.

// Clippy's allowance for tests does not reach helpers that the fuzz targets share.
#![allow(clippy::unwrap_used)]
#![cfg_attr(fuzzing, allow(dead_code))]

use super::{ReadError, ReadOptions};
use crate::document::{Block, Document, Table, Text};

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<Document, ReadError> {
    super::read(bytes.as_ref(), &ReadOptions::default(), &[])
}

/// Reads a file and outlines it.
#[track_caller]
pub(crate) fn outline(bytes: impl AsRef<[u8]>) -> String {
    blocks(&read(bytes).unwrap())
}

#[track_caller]
pub(crate) fn assert_reads(bytes: impl AsRef<[u8]>, expected: &[&str]) {
    assert_eq!(outline(bytes).lines().collect::<Vec<_>>(), expected);
}

/// The message that a file is refused with.
#[track_caller]
pub(crate) fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).map(|document| blocks(&document)).unwrap_err().0
}

/// Every character has a source line, and a table's cells are in reading order.
pub(crate) fn assert_well_formed(document: &Document) {
    assert!(document.texts().flat_map(Text::chars).all(|(_, origin)| document.line(origin).is_some()));
    for block in &document.blocks {
        let Block::Table(table) = block else { continue };
        assert!(table.cells.is_sorted_by(|a, b| (a.row, a.column) < (b.row, b.column)), "{table:?}");
        assert!(table.cells.iter().all(|cell| cell.row_span > 0 && cell.column_span > 0), "{table:?}");
    }
}

/// A zip archive of named parts.
pub(crate) fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(*name, options).unwrap();
        std::io::Write::write_all(&mut archive, content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// One line per heading, paragraph and table row. A line break within one is `⏎`, a tab is `→`,
/// and a merged cell ends in `{rows×columns}`.
fn blocks(document: &Document) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("# {}", visible(text.as_str())),
        Block::Paragraph(text) => visible(text.as_str()),
        Block::Table(table) => rows(table),
    };
    document.blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn visible(text: &str) -> String {
    text.replace('\n', "⏎").replace('\t', "→")
}

fn rows(table: &Table) -> String {
    let mut rows = vec![vec![String::new(); table.column_count()]; table.row_count()];
    for cell in &table.cells {
        let place = &mut rows[cell.row][cell.column];
        *place += &visible(cell.text.as_str());
        if (cell.row_span, cell.column_span) != (1, 1) {
            *place += &format!("{{{}×{}}}", cell.row_span, cell.column_span);
        }
    }
    rows.iter().map(|row| format!("|{}|", row.join("|"))).collect::<Vec<_>>().join("\n")
}

pub(crate) fn docx(body: &str) -> Vec<u8> {
    zip(&[("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>"))])
}

/// A list of relationships, each with its kind as its identifier.
pub(crate) fn links(targets: &[(&str, &str)]) -> String {
    let link = |(kind, target): &(&str, &str)| {
        format!("<Relationship Id='{kind}' Type='x/{kind}' Target='{target}'/>")
    };
    format!("<Relationships>{}</Relationships>", targets.iter().map(link).collect::<String>())
}

/// A workbook with one sheet, `MPE`. Style 1 shows two decimals, style 2 a unit, and style 3 is struck out.
pub(crate) fn xlsx(sheet: &str) -> Vec<u8> {
    let styles = "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0&quot; dBi&quot;'/></numFmts>\
        <fonts><font><strike val='0'/></font><font><strike/></font></fonts>\
        <cellXfs><xf numFmtId='0'/><xf numFmtId='2'/><xf numFmtId='164'/><xf fontId='1'/></cellXfs></styleSheet>";
    let strings =
        "<sst><si><r><t>mW/cm</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>2</t></r></si></sst>";
    zip(&[
        (
            "xl/workbook.xml",
            "<workbook><sheets><sheet name='MPE' r:id='worksheet'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>",
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &links(&[("worksheet", "/xl/1.xml"), ("styles", "s.xml"), ("sharedStrings", "t.xml")]),
        ),
        ("xl/1.xml", &format!("<worksheet>{sheet}</worksheet>")),
        ("xl/s.xml", styles),
        ("xl/t.xml", strings),
    ])
}

/// A spreadsheet with one table, `MPE`. Style `up` is a superscript, and `old` is struck out.
pub(crate) fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<o:document-content><o:automatic-styles><s:style s:name='up'><s:text-properties s:text-position='super 58%'/>\
         </s:style><s:style s:name='old'><s:text-properties s:text-line-through-style='solid'/></s:style>\
         </o:automatic-styles><o:body><o:spreadsheet><t:table t:name='MPE'>{rows}</t:table></o:spreadsheet>\
         </o:body></o:document-content>"
    );
    zip(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)])
}

/// A compound file with one stream.
pub(crate) fn compound(name: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(std::io::Cursor::new(Vec::new())).unwrap();
    let mut stream = file.create_stream(name).unwrap();
    std::io::Write::write_all(&mut stream, content).unwrap();
    drop(stream);
    file.into_inner().into_inner()
}

/// Random text of the pieces between the `¦` marks.
#[cfg(test)]
pub(crate) fn soup(pieces: &'static str) -> impl proptest::strategy::Strategy<Value = String> {
    use proptest::prelude::*;
    let piece = prop::sample::select(pieces.split('¦').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..80).prop_map(|pieces| pieces.concat())
}

/// The same cases on every run.
#[cfg(test)]
pub(crate) fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1310);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
