//! Lines, paragraphs, formulas, and what is not to be seen.

use lopdf::{Object, dictionary};

use super::{Drawing, blocks, blocks_of, file, first_page, page, read};
use crate::document::Block;

#[test]
fn lines_make_headings_and_paragraphs() {
    let page = page()
        .styled("Bold", 10.0, (60.0, 120.0), "3 Test result")
        .text(60.0, 134.0, "Antenna gain:")
        .text(200.0, 134.0, "2 dBi")
        .text(60.0, 146.0, "The device is mobile.")
        .styled("Bold", 10.0, (60.0, 180.0), "Distance: 20 cm");
    assert_eq!(
        blocks_of(&[page]),
        ["# 3 Test result", "Antenna gain:\t2 dBi\nThe device is mobile.", "Distance: 20 cm"]
    );
}

#[test]
fn each_character_points_at_its_displayed_box() {
    let document = read(file(&[page().mono(100.0, 200.0, "Gain").mono(200.0, 200.0, "2.5")]));
    let Block::Paragraph(text) = &document.blocks[0] else { panic!("no paragraph") };
    let span = text.span(5..8);
    let line = document.line(span.start).unwrap();
    assert_eq!((line.text.as_str(), line.page, line.number), ("Gain   2.5", Some(1), 1));
    assert_eq!(line.boxes.len(), line.text.chars().count());
    let area = line.boxes[span.start.column as usize];
    assert_eq!((area.x0.round(), area.x1.round()), (200.0, 206.0));
    assert!(area.y0 < 194.0 && (200.0..204.0).contains(&area.y1));
}

#[test]
fn raised_runs_follow_a_caret_and_lowered_ones_join() {
    let small = |page: Drawing, x, y, text| page.styled("Mono", 6.0, (x, y), text);
    let page = small(page().mono(60.0, 200.0, "mW/cm"), 90.0, 196.0, "2");
    let page = small(page.mono(60.0, 212.0, "P"), 66.0, 214.0, "th").mono(79.2, 212.0, "= 10");
    let page = small(page, 103.2, 208.0, "98.19/20");
    let page = small(page.mono(60.0, 224.0, "1"), 66.0, 220.0, "st");
    let page = small(page.mono(60.0, 236.0, "cm"), 72.0, 236.0, "2");
    assert_eq!(blocks_of(&[page]), ["mW/cm^2\nPth = 10^(98.19/20)\n1st\ncm2"]);
}

#[test]
fn the_order_of_drawing_means_nothing() {
    let squeezed = "q 0.9 0 0 1 72 642 cm BT /Sans 10 Tf (1.984) Tj ET Q";
    let page =
        page().mono(94.6, 200.0, "mW").mono(60.0, 200.0, "P=").mono(60.0, 188.0, "First").raw(squeezed);
    assert_eq!(blocks_of(&[page]), ["First\nP=1.984mW"]);
}

#[test]
fn text_drawn_twice_is_read_once() {
    let page = page()
        .text(60.0, 200.0, "S = 0.11")
        .text(60.3, 200.2, "S = 0.11")
        .raw("2 Tr")
        .text(60.0, 212.0, "R = 1100");
    assert_eq!(blocks_of(&[page]), ["S = 0.11\nR = 1100"]);
}

#[test]
fn what_cannot_be_seen_is_left_out() {
    let page = page()
        .raw("q 0.7 0.7 -0.7 0.7 60 600 cm BT /Sans 12 Tf (DRAFT) Tj ET Q q 0.85 g")
        .styled("Sans", 60.0, (60.0, 210.0), "COPY")
        .raw("1 g")
        .text(300.0, 200.0, "white")
        .raw("Q q 3 Tr")
        .text(350.0, 200.0, "invisible")
        .raw("Q q")
        .rect([0.0, 0.0, 10.0, 10.0], "W n")
        .text(400.0, 200.0, "clipped")
        .raw("Q")
        .text(60.0, 200.0, "9.99")
        .raw("1 g")
        .rect([55.0, 188.0, 100.0, 205.0], "f 0 g")
        .text(60.0, 200.0, "1.25")
        .rect([55.0, 288.0, 200.0, 305.0], "f 1 g")
        .text(60.0, 300.0, "white on black");
    assert_eq!(blocks_of(&[page]), ["1.25", "white on black"]);
}

#[test]
fn the_symbol_font_gives_its_signs() {
    assert_eq!(
        blocks_of(&[page().styled("Symbol", 10.0, (60.0, 200.0), "4p \u{a3} \u{d6}2 \u{b4} m")]),
        ["4π ≤ √2 × μ"]
    );
}

#[test]
fn drawn_squares_and_form_fields_are_tick_boxes() {
    let page = page()
        .rect([60.0, 191.0, 69.0, 200.0], "S")
        .line((60.0, 191.0), (69.0, 200.0))
        .text(73.0, 200.0, "Mobile")
        .rect([60.0, 203.0, 69.0, 212.0], "S")
        .text(73.0, 212.0, "Portable")
        .text(73.0, 224.0, "Fixed");
    let mut file = file(&[page]);
    let area = [60, 618, 69, 627].map(Object::from).to_vec();
    let widget = dictionary! { "Subtype" => "Widget", "FT" => "Btn", "AS" => "Yes", "Rect" => area };
    first_page(&mut file).set("Annots", vec![Object::from(widget)]);
    assert_eq!(blocks(&read(file)), ["☒ Mobile\n☐ Portable\n☒ Fixed"]);
}

#[test]
fn stacked_fractions_and_roots_are_spelt_on_one_line() {
    let page = page()
        .mono(60.0, 200.0, "S =")
        .mono(90.0, 193.0, "PG")
        .line((83.0, 197.3), (109.0, 197.3))
        .mono(85.0, 208.0, "4xR")
        .styled("Mono", 6.0, (103.0, 204.5), "2")
        .mono(114.0, 200.0, "= 0.5")
        .mono(60.0, 300.0, "E =")
        .line((84.0, 296.0), (87.0, 301.0))
        .line((87.0, 301.0), (90.0, 291.0))
        .line((90.0, 291.0), (116.0, 291.0))
        .mono(91.0, 300.0, "30PG")
        .mono(117.0, 300.0, "/d");
    assert_eq!(blocks_of(&[page]), ["S = ((PG)/(4xR^2)) = 0.5", "E = √(30PG)/d"]);
}

#[test]
fn a_fraction_may_be_an_exponent() {
    let page = page()
        .mono(60.0, 200.0, "P = 10")
        .styled("Mono", 7.0, (97.0, 190.0), "13")
        .line((96.5, 192.5), (106.0, 192.5))
        .styled("Mono", 7.0, (97.0, 199.0), "10")
        .mono(112.0, 200.0, "mW");
    assert_eq!(blocks_of(&[page]), ["P = 10^((13)/(10)) mW"]);
}

#[test]
fn an_underline_is_no_fraction_bar() {
    let page = page().mono(60.0, 200.0, "1.64").line((60.0, 201.2), (84.0, 201.2)).mono(60.0, 212.0, "0.52");
    assert_eq!(blocks_of(&[page]), ["1.64\n0.52"]);
}

#[test]
fn a_label_beside_two_lines_comes_first() {
    let page =
        page().text(200.0, 200.0, "2412 MHz").text(60.0, 206.0, "Frequency:").text(200.0, 212.0, "2462 MHz");
    assert_eq!(blocks_of(&[page]), ["Frequency:\t2412 MHz\n2462 MHz"]);
}

#[test]
fn running_headers_are_kept_once_and_values_always() {
    let sheet = |number: u32, power: &str| {
        page()
            .text(60.0, 40.0, &format!("Report 77, page {number}"))
            .text(60.0, 80.0, power)
            .text(60.0, 400.0, "Pass.")
    };
    let pages = [sheet(1, "Power 1.5 mW"), sheet(2, "Power 2.5 mW"), sheet(3, "Power 3.5 mW")];
    let expected =
        ["Report 77, page 1", "Power 1.5 mW", "Pass.", "Power 2.5 mW", "Pass.", "Power 3.5 mW", "Pass."];
    assert_eq!(blocks_of(&pages), expected);
}

#[test]
fn a_root_may_hold_a_fraction() {
    let page = page()
        .mono(60.0, 200.0, "R =")
        .line((84.0, 200.0), (87.0, 210.0))
        .line((87.0, 210.0), (90.0, 184.0))
        .line((90.0, 184.0), (111.0, 184.0))
        .mono(94.0, 193.0, "PG")
        .line((90.5, 197.3), (110.5, 197.3))
        .mono(91.5, 208.0, "4xS");
    assert_eq!(blocks_of(&[page]), ["R = √(((PG)/(4xS)))"]);
}

#[test]
fn words_that_run_into_each_other_stay_whole() {
    let page = page().mono(60.0, 200.0, "P =").mono(98.0, 200.0, " mW").mono(84.0, 200.0, "1.6691");
    assert_eq!(blocks_of(&[page]), ["P = 1.6691 mW"]);
}
