//! Whole files: both readers, encryption, limits, damage, pictures and long documents.

use lopdf::{EncryptionState, EncryptionVersion, Object, Permissions, Stream, dictionary};

use super::{Drawing, blocks, file, file_with, first_page, grey_picture, page, read, read_with, saved};
use crate::document::Document;
use crate::read::{Limits, PdfReader, ReadOptions};

fn report() -> Drawing {
    page().text(60.0, 150.0, "Gain: 2 dBi").table(200.0, &["Mode|Power", "BLE|4.03"])
}

const REPORT: [&str; 2] = ["Gain: 2 dBi", "| Mode | Power |\n| BLE | 4.03 |"];

fn form(drawing: Drawing) -> Stream {
    let area = [0, 0, 595, 842].map(Object::from).to_vec();
    Stream::new(dictionary! { "Subtype" => "Form", "BBox" => area }, drawing.0.into_bytes())
}

fn with_reader(pdf_reader: PdfReader) -> ReadOptions {
    ReadOptions { pdf_reader, ..ReadOptions::default() }
}

fn refusal(bytes: &[u8], limits: Limits) -> String {
    read_with(bytes, &ReadOptions { limits, ..ReadOptions::default() }).unwrap_err().0
}

fn losses(document: &Document) -> Vec<(Option<u32>, bool)> {
    document.defects.iter().map(|defect| (defect.page, defect.loses_content)).collect()
}

#[test]
fn both_readers_give_the_same_text_in_the_same_places() {
    let in_form =
        page().raw("q 0.9 0 0 0.9 20 -30 cm /Body Do Q").picture("Photo", [60.0, 500.0, 300.0, 700.0]);
    let mut file = file_with(
        &[report(), in_form],
        vec![("Body", form(report())), ("Photo", grey_picture(2, vec![0; 4]))],
    );
    first_page(&mut file).set("Rotate", 90);
    let bytes = saved(file);
    let [first, second] = [PdfReader::Hayro, PdfReader::PdfExtract]
        .map(|reader| read_with(&bytes, &with_reader(reader)).unwrap());
    assert_eq!(blocks(&first), [REPORT, REPORT].concat());
    assert_eq!(first.to_string(), second.to_string());
    let boxes =
        |document: &Document| document.lines.iter().flat_map(|line| line.boxes.clone()).collect::<Vec<_>>();
    for (a, b) in boxes(&first).into_iter().zip(boxes(&second)) {
        assert!((a.x0 - b.x0).abs() < 0.5 && (a.y0 - b.y0).abs() < 0.5, "{a:?} {b:?}");
    }
}

#[test]
fn the_second_reader_is_tried_when_the_first_finds_no_text() {
    let bytes = saved(file(&[page().raw("3 Tr").text(60.0, 150.0, "Gain: 2 dBi")]));
    assert!(read_with(&bytes, &with_reader(PdfReader::Hayro)).unwrap().lines.is_empty());
    assert_eq!(blocks(&read_with(&bytes, &with_reader(PdfReader::Auto)).unwrap()), ["Gain: 2 dBi"]);
}

fn encrypted(user_password: &str) -> Vec<u8> {
    let mut file = file(&[report()]);
    file.trailer.set("ID", vec![Object::string_literal("0123456789abcdef"); 2]);
    let permissions = Permissions::PRINTABLE;
    let version = EncryptionVersion::V2 {
        document: &file,
        owner_password: "owner",
        user_password,
        key_length: 128,
        permissions,
    };
    let state = EncryptionState::try_from(version).unwrap();
    file.encrypt(&state).unwrap();
    saved(file)
}

#[test]
fn only_a_user_password_has_to_be_given() {
    for reader in [PdfReader::Auto, PdfReader::PdfExtract] {
        let open = |bytes: &[u8], password: Option<&str>| {
            let options = ReadOptions { password: password.map(str::to_owned), ..with_reader(reader) };
            read_with(bytes, &options).map(|document| blocks(&document)).map_err(|error| error.0)
        };
        assert_eq!(open(&encrypted(""), None).unwrap(), REPORT);
        assert_eq!(open(&encrypted(""), Some("for another file")).unwrap(), REPORT);
        assert_eq!(open(&encrypted("secret"), Some("secret")).unwrap(), REPORT);
        assert_eq!(open(&encrypted("Prüf€"), Some("Prüf€")).unwrap(), REPORT);
        assert_eq!(open(&encrypted("Prüf€"), Some("Pru\u{308}f€")).unwrap(), REPORT);
        assert!(open(&encrypted("Prüf€"), Some("Pröf€")).unwrap_err().contains("does not open"));
        assert_eq!(
            open(&encrypted("secret"), None).unwrap_err(),
            "the PDF needs a password; give it with --password"
        );
        assert!(open(&encrypted("secret"), Some("guess")).unwrap_err().contains("does not open"));
    }
}

#[test]
fn each_limit_names_its_flag() {
    let limits = Limits::default();
    let two_pages = saved(file(&[report(), report()]));
    assert!(refusal(&two_pages, Limits { pages: 1, ..limits }).contains("--max-pages"));
    assert!(refusal(&two_pages, Limits { file_bytes: 100, ..limits }).contains("--max-file-size"));
    let mut padded = file(&[report().raw(&" ".repeat(100_000))]);
    padded.compress();
    assert!(
        refusal(&saved(padded), Limits { unpacked_bytes: 50_000, ..limits }).contains("--max-unpacked-size")
    );
    let forms = vec![("Outer", form(page().raw("/Inner Do"))), ("Inner", form(report()))];
    let nested = saved(file_with(&[page().raw("/Outer Do")], forms));
    assert!(refusal(&nested, Limits { nesting: 1, ..limits }).contains("--max-nesting"));
    assert_eq!(blocks(&read_with(&nested, &ReadOptions::default()).unwrap()), REPORT);
}

#[test]
fn a_rebuilt_index_is_disclosed_and_a_cut_file_loses_content() {
    let sound = saved(file(&[report()]));
    let read = |bytes: &[u8]| read_with(bytes, &ReadOptions::default());
    assert_eq!(losses(&read(&[&sound[..], &[0; 3000]].concat()).unwrap()), []);

    let shifted = read(&[&sound[..9], b"% moved along\n", &sound[9..]].concat()).unwrap();
    assert_eq!(
        (blocks(&shifted), losses(&shifted)),
        (REPORT.map(String::from).to_vec(), vec![(None, false)])
    );
    for length in (0..sound.len() - 30).step_by(37) {
        assert!(
            read(&sound[..length]).ok().is_none_or(|document| losses(&document).contains(&(None, true))),
            "{length}"
        );
    }
}

#[test]
fn a_damaged_page_is_named_and_the_others_are_read() {
    let mut corrupt = file(&[report().raw(&"0 g\n".repeat(100)), report()]);
    corrupt.compress();
    let contents = first_page(&mut corrupt).get(b"Contents").unwrap().as_reference().unwrap();
    let mut lost = corrupt.clone();
    lost.objects.remove(&contents);
    let mut misnamed = corrupt.clone();
    first_page(&mut misnamed).remove(b"Contents");
    assert_eq!(losses(&read(misnamed.clone())), []);
    first_page(&mut misnamed).set("Cont#nts", contents);
    corrupt.get_object_mut(contents).unwrap().as_stream_mut().unwrap().content[40] ^= 0x55;
    let garbage = file(&[page().raw(") ] >>").text(60.0, 150.0, "lost"), report()]);
    let lacks_picture = file(&[page().picture("Gone", [60.0, 200.0, 300.0, 400.0]), report()]);
    for file in [corrupt, lost, misnamed, garbage, lacks_picture] {
        let document = read(file);
        assert_eq!(losses(&document), [(Some(1), true)]);
        assert!(blocks(&document).ends_with(&REPORT.map(String::from)));
    }
    assert_eq!(losses(&read(file(&[report().raw("BT /Sans 9 Tf (on and/or Do not) Tj ET")]))), []);
}

#[test]
fn text_without_unicode_is_kept_as_placeholders_and_disclosed() {
    let mut file = file(&[page().text(60.0, 150.0, &"\u{1}".repeat(12))]);
    let is_sans =
        |font: &&mut lopdf::Dictionary| font.get(b"BaseFont").is_ok_and(|name| *name == "Helvetica".into());
    let font =
        file.objects.values_mut().filter_map(|object| object.as_dict_mut().ok()).find(is_sans).unwrap();
    font.set("Encoding", dictionary! { "Differences" => vec![Object::from(1), "g7".into()] });
    font.extend(&dictionary! { "FirstChar" => 1, "LastChar" => 1, "Widths" => vec![Object::from(500)] });
    let document = read(file);
    assert_eq!(blocks(&document), ["\u{fffd}".repeat(12)]);
    assert_eq!((losses(&document), document.pages[0].unread_pictures.len()), (vec![(Some(1), true)], 1));
}

#[test]
fn pasted_pictures_are_unread_but_logos_do_not_count() {
    let sheet = report().picture("Logo", [60.0, 30.0, 200.0, 80.0]).picture("Logo", [0.0, 0.0, 595.0, 842.0]);
    let in_strips = sheet
        .clone()
        .picture("Table", [60.0, 600.0, 400.0, 610.0])
        .picture("Table", [60.0, 610.0, 400.0, 620.0]);
    let parts = vec![("Logo", grey_picture(2, vec![0; 4])), ("Table", grey_picture(2, vec![9; 4]))];
    let document = read(file_with(&[sheet, in_strips], parts));
    assert_eq!(document.pages[0].unread_pictures, []);
    let [area] = document.pages[1].unread_pictures[..] else { panic!("not one picture") };
    assert_eq!([area.x0, area.y0, area.x1, area.y1].map(f64::round), [60.0, 600.0, 400.0, 620.0]);
}

#[test]
fn a_scanners_own_text_is_read_and_marked() {
    let scan =
        page().picture("Scan", [0.0, 0.0, 595.0, 842.0]).raw("3 Tr").text(60.0, 150.0, "Antenna gain: 2 dBi");
    let document = read(file_with(&[scan], vec![("Scan", grey_picture(2, vec![255; 4]))]));
    assert_eq!(blocks(&document), ["Antenna gain: 2 dBi"]);
    assert!(document.lines[0].ocr);
}

#[test]
fn every_page_of_a_long_document_is_laid_out() {
    let mut pages = vec![page().text(20.0, 400.0, "Photograph"); 30];
    pages[24] = page().table(100.0, &["BLE|4.03"; 2]);
    let document =
        super::super::read(&saved(file_with(&pages, Vec::new())), &ReadOptions::default(), &[]).unwrap();
    assert!(document.lines.iter().any(|line| line.page == Some(25) && line.text.contains("4.03")));
}
