//! Recognition of pages that are drawn and then scanned here.

use hayro_interpret::hayro_syntax::Pdf;

use super::bitmap::Bitmap;
use super::{Recognition, SCALE, Session};
use crate::document::Document;
use crate::document::Rect;
use crate::read::pdf::content::PageContent;
use crate::read::pdf::tests::{Drawing, blocks, file, file_with, grey_picture, page, saved};
use crate::read::{Ocr, ReadOptions};

const AREA: [f64; 4] = [40.0, 150.0, 440.0, 280.0];
const TABLE: &str = "| Mode | Tune up | Density | Gain |\n| Zigbee | 13±1 | 0.11740 | -1 |";

fn has_tesseract() -> bool {
    let found = std::process::Command::new("tesseract").arg("--version").output().is_ok();
    assert!(found || std::env::var("RFAUDIT_REQUIRE_TOOLS").as_deref() != Ok("1"), "tesseract is missing");
    if !found {
        println!("skipped: tesseract is not installed");
    }
    found
}

fn results(start: Drawing) -> Drawing {
    let shaded = start.raw("0.75 g").rect([60.0, 200.0, 420.0, 220.0], "f 0 g");
    shaded
        .text(60.0, 180.0, "Distance")
        .styled("Symbol", 10.0, (103.0, 180.0), "\u{b3}")
        .text(112.0, 180.0, "20 cm")
        .table(200.0, &["Mode|Tune up|Density|Gain", "Zigbee|13±1|0.11740|-1"])
}

fn scanned(drawing: Drawing) -> Bitmap {
    let pdf = Pdf::new(saved(file(&[drawing]))).unwrap();
    Bitmap::render(&pdf.pages()[0], Rect::new(AREA[0], AREA[1], AREA[2], AREA[3]), SCALE)
}

fn pasted(picture: Bitmap) -> Vec<u8> {
    saved(file_with(
        &[page().picture("Scan", AREA)],
        vec![("Scan", grey_picture(picture.width, picture.pixels))],
    ))
}

fn read(bytes: &[u8], ocr: Ocr, ocr_pages: &[u32]) -> Document {
    let options = ReadOptions { ocr, ..ReadOptions::default() };
    crate::read::pdf::read(bytes, &options, ocr_pages).unwrap()
}

#[test]
fn a_crooked_scan_gives_its_table_and_true_boxes() {
    if !has_tesseract() {
        return;
    }
    // Turned anticlockwise by 0.02 radians about (240, 215).
    let crooked = results(page().raw("0.9998 0.02 -0.02 0.9998 12.59 -4.67 cm"));
    let document = read(&pasted(scanned(crooked)), Ocr::Auto, &[1]);
    assert_eq!(blocks(&document), ["Distance ≥ 20 cm", TABLE]);
    assert!(document.lines.iter().all(|line| line.ocr));
    assert!(document.pages[0].unread_pictures.is_empty() && document.defects.is_empty());
    let (x, y) = document.lines[0].boxes[0].center().into();
    assert!((x - 62.0).abs() < 2.0 && (y - 180.4).abs() < 2.0, "{x} {y}");
}

#[test]
fn pictures_stay_unread_unless_their_page_is_asked_for() {
    let bytes = pasted(scanned(results(page())));
    for document in [read(&bytes, Ocr::Auto, &[]), read(&bytes, Ocr::Never, &[1])] {
        assert_eq!((document.lines.len(), document.pages[0].unread_pictures.len()), (0, 1));
    }
}

fn without_tesseract(picture: Bitmap) -> Recognition {
    let pdf = Pdf::new(pasted(picture)).unwrap();
    let mut content = PageContent { area: Rect::new(0.0, 0.0, 595.0, 842.0), ..PageContent::default() };
    let session = Session { program: "tesseract-that-is-not-installed", ..Session::new(true) };
    session.recognise(&pdf.pages()[0], Rect::new(AREA[0], AREA[1], AREA[2], AREA[3]), &mut content)
}

#[test]
fn a_missing_tesseract_says_what_to_install() {
    let outcome = without_tesseract(scanned(results(page())));
    assert!(matches!(outcome, Recognition::Failed(message) if message.contains("install Tesseract")));
}

#[test]
fn photographs_never_reach_tesseract() {
    assert!(matches!(without_tesseract(Bitmap::from_fn(200, 56, |x, y| (x + y) as u8)), Recognition::NoText));
}
