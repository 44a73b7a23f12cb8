//! Bad files, and properties that hold for any input.

use proptest::prelude::*;

use super::testing::{self, compound, docx, ods, refusal, soup, xlsx, zip};
use super::{Limits, ReadOptions};
use crate::document::{Block, Document, Text};

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = refusal(bytes);
    assert!(message.contains(words) && !message.contains('\n'), "{message}");
}

fn read_within(bytes: impl AsRef<[u8]>, limits: Limits) -> Result<Document, String> {
    let options = ReadOptions { limits, ..ReadOptions::default() };
    super::read(bytes.as_ref(), &options, &[]).map_err(|error| error.0)
}

const PARAGRAPH: &str = "<w:p><w:r><w:t>Gain 2 dBi</w:t></w:r></w:p>";

#[test]
fn files_that_are_not_read_are_named_with_a_remedy() {
    assert_refused("", "the file is empty");
    assert_refused("\u{feff} \r\n\r\n", "holds no text");
    assert_refused(docx("<w:p/>"), "holds no text");
    assert_refused(
        compound("WordDocument", b"x"),
        "legacy Word file (.doc), which is not read; save it as DOCX or PDF",
    );
    assert_refused(compound("EncryptedPackage", b"x"), "without the password");
    assert_refused(r"{\rtf1\ansi Gain}", "RTF");
    assert_refused(b"\x89PNG\r\n\x1a\n", "a picture");
    assert_refused(zip(&[("report.pdf", "%PDF")]), "zip archive; unpack it");
    assert_refused(
        zip(&[("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", "")]),
        "DOCX or PDF",
    );
    assert_refused("<?xml version='1.0'?><Workbook/>", "XML");
    assert_refused((0..=255).collect::<Vec<u8>>(), "binary file");
}

#[test]
fn cut_and_corrupt_files_are_refused() {
    let whole = docx(PARAGRAPH);
    assert_refused(&whole[..whole.len() / 2], "damaged or cut short");
    let mut corrupt = whole.clone();
    corrupt[whole.windows(4).position(|bytes| bytes == b"Gain").unwrap()] = b'P';
    assert_refused(corrupt, "checksum");
    assert_refused(docx("<w:p>"), "word/document.xml is not well-formed");
    assert_refused(&compound("Workbook", &[0; 5000])[..700], "damaged or cut short");
}

/// Overwrites the unpacked size that the only part of an archive declares.
fn declaring(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    let directory = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    for field in [22, directory + 24] {
        archive[field..field + 4].copy_from_slice(&size.to_le_bytes());
    }
    archive
}

#[test]
fn an_archive_is_never_unpacked_past_what_it_declares() {
    assert_refused(
        declaring(docx(PARAGRAPH), 3_000_000_000),
        "more than 1 GiB; raise the limit with --max-unpacked-size",
    );
    let mut archive = ::zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("word/document.xml", ::zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, &vec![b' '; 1 << 20]).unwrap();
    assert_refused(
        declaring(archive.finish().unwrap().into_inner(), 1000),
        "the size and checksum that it declares",
    );
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str, depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    for source in [
        nested("(", ")", 200_000),
        format!("${}$", nested("{", "}", 200_000)),
        format!("${}$", nested("\\sqrt", "", 1000)),
        nested("<sup>", "</sup>", 1000),
        format!("Text\n{}", nested("<table><tr><td>\n", "", 100_000)),
        nested("<table><tr><td>", "</table>", 100_000),
    ] {
        assert_refused(source, "nested more than 200 deep; raise the limit with --max-nesting");
    }
    assert_refused(docx(&nested("<w:tbl><w:tr><w:tc>", "</w:tc></w:tr></w:tbl>", 100_000)), "--max-nesting");
    assert!(testing::read(nested("(", ")", 200)).is_ok());
}

#[test]
fn raised_nesting_does_not_overflow_the_stack() {
    let tables = format!(
        "{}{PARAGRAPH}{}",
        "<w:tbl><w:tr><w:tc>".repeat(10_000),
        "</w:tc></w:tr></w:tbl>".repeat(10_000)
    );
    let document = read_within(docx(&tables), Limits { nesting: 50_000, ..Limits::default() }).unwrap();
    assert_eq!(document.lines[0].text, "Gain 2 dBi");
}

#[test]
fn huge_repeats_are_refused_and_huge_spans_are_cut() {
    let cell = "<t:table-cell t:number-columns-repeated='16384'><x:p>1</x:p></t:table-cell>";
    assert_refused(
        ods(&format!("<t:table-row t:number-rows-repeated='99999999999'>{cell}</t:table-row>")),
        "--max-pages",
    );
    let page = "<html><table><tr><td rowspan=4000000000 colspan=4000000000>a<td>b</table>";
    let Block::Table(table) = &testing::read(page).unwrap().blocks[0] else { panic!("no table") };
    assert_eq!((table.row_count(), table.column_count()), (1, 1001));
}

#[test]
fn size_and_length_are_limited() {
    let refusal = |source: &str, limits| read_within(source, limits).unwrap_err();
    assert!(refusal("12345", Limits { file_bytes: 4, ..Limits::default() }).ends_with("--max-file-size"));
    let one_page = Limits { pages: 1, ..Limits::default() };
    assert!(refusal(&"a\n".repeat(201), one_page).ends_with("--max-pages"));
    assert!(read_within("a\n".repeat(200), one_page).is_ok());
}

/// The document is well formed, and every digit is the one that stands at its position.
fn assert_sound(bytes: impl AsRef<[u8]>) {
    let Ok(document) = testing::read(bytes) else { return };
    testing::assert_well_formed(&document);
    for (_, origin) in document.texts().flat_map(Text::chars).filter(|&(character, _)| character == '7') {
        assert_eq!(document.line(origin).unwrap().text.chars().nth(origin.column as usize), Some('7'));
    }
}

/// Well-formed XML of the given start tags.
fn elements(tags: &'static str) -> impl Strategy<Value = String> {
    let tag = prop::sample::select(tags.split('¦').collect::<Vec<_>>());
    soup("7¦ ¦a¦&amp;").prop_recursive(7, 60, 4, move |content| {
        (tag.clone(), prop::collection::vec(content, 0..4)).prop_map(|(tag, content)| {
            format!("<{tag}>{}</{}>", content.concat(), tag.split(' ').next().unwrap())
        })
    })
}

proptest! {
    #![proptest_config(testing::seeded())]

    #[test]
    fn any_markup_is_read_soundly(source in soup(
        "7¦a¦π¦²¦ ¦   ¦\n¦\n¦\t¦|¦---¦+¦\"¦,¦;¦$¦$$¦\\frac¦\\sqrt¦\\¦{¦}¦^¦_¦~¦*¦**¦# ¦- ¦(¦)¦[¦]¦<¦>¦<sup>¦</sup>¦<br>¦&le;¦<table>¦<tr>¦<td rowspan=2>¦</table>"
    )) {
        assert_sound(&source);
        assert_sound(format!("<html>{source}"));
    }

    #[test]
    fn aligned_text_loses_no_digit(source in soup("7¦7.7¦77¦ab¦Mode¦(mW)¦ ¦  ¦   ¦      ¦\n")) {
        assert_sound(&source);
        let Ok(document) = testing::read(&source) else { return Ok(()) };
        let read: usize = document.texts().map(|text| text.as_str().matches('7').count()).sum();
        prop_assert_eq!(read, source.matches('7').count());
    }

    #[test]
    fn any_word_document_is_read_soundly(body in elements("p¦r¦t¦tbl¦tr¦tc¦tcPr¦vMerge¦gridSpan val='3'¦txbxContent¦sup¦num¦d¦e¦br")) {
        assert_sound(docx(&body));
    }

    #[test]
    fn any_worksheet_is_read_soundly(rows in elements("row¦row r='4294967295'¦c¦c r='C2' s='1'¦c t='s'¦v¦f")) {
        assert_sound(xlsx(&format!("<sheetData>{rows}</sheetData>")));
    }

    #[test]
    fn any_bytes_end_in_a_document_or_a_message(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        assert_sound(&bytes);
        assert_sound(compound("Workbook", &[&[9, 8, 2, 0, 0, 6], &bytes[..]].concat()));
    }

    #[test]
    fn a_table_reads_the_same_in_every_notation(rows in prop::collection::vec(prop::collection::vec("-?[0-9]{1,3}\\.[0-9]{1,3}", 3), 1..6)) {
        let heading = ["Power (dBm)", "Gain", "EIRP"].map(String::from).to_vec();
        let written = |start: &str, between: &str, end: &str, width: usize| {
            let line = |row: &Vec<String>| row.iter().map(|cell| format!("{cell:^width$}")).collect::<Vec<_>>().join(between);
            [&heading].into_iter().chain(&rows).map(|row| format!("{start}{}{end}\n", line(row))).collect::<String>()
        };
        let expected = written("|", "|", "|", 0);
        for source in [
            written("", "\t", "", 0),
            written("", ",", "", 0),
            written("\"", "\";\"", "\"", 0),
            written("| ", " | ", " |", 12),
            written("", "  ", "", 12),
            format!("<table>{}</table>", written("<tr><td>", "<td>", "", 0)),
        ] {
            prop_assert_eq!(testing::outline(&source), expected.trim_end(), "{}", source);
        }
    }
}
