//! Tables in every style of border.

use super::{Drawing, blocks, blocks_of, file, first_page, page, read};
use crate::document::Block;

const ROWS: [&str; 3] = ["Mode|Power (dBm)|Gain (dBi)", "BLE|4.03|2.5", "Wi-Fi|13.37|-1.5"];
const TABLE: &str = "| Mode | Power (dBm) | Gain (dBi) |\n| BLE | 4.03 | 2.5 |\n| Wi-Fi | 13.37 | -1.5 |";

fn assert_reads(border: impl Fn(Drawing, [f64; 4]) -> Drawing, inferred: bool) {
    let document = read(file(&[page().cells(200.0, &ROWS, border)]));
    assert_eq!(blocks(&document), [TABLE]);
    assert!(matches!(&document.blocks[0], Block::Table(table) if table.inferred == inferred));
}

#[test]
fn shading_inside_ruled_cells_makes_no_columns() {
    let border = |page: Drawing, [left, top, right, bottom]: [f64; 4]| {
        let page = page.raw("0.8 g").rect([left + 5.0, top + 4.0, right - 5.0, bottom - 4.0], "f 0 g");
        let sides = [
            [left, top, right, top + 0.5],
            [left, bottom, right, bottom + 0.5],
            [left, top, left + 0.5, bottom],
            [right, top, right + 0.5, bottom],
        ];
        sides.into_iter().fold(page, |page, side| page.rect(side, "f*"))
    };
    assert_reads(border, false);
}

#[test]
fn double_borders_are_one() {
    assert_reads(
        |page, [left, top, right, bottom]| page.rect([left + 1.2, top + 1.2, right - 1.2, bottom - 1.2], "S"),
        false,
    );
}

#[test]
fn outer_borders_may_be_missing() {
    let border = |page: Drawing, [left, top, right, bottom]: [f64; 4]| {
        let page = if left > 60.0 { page.line((left, top), (left, bottom)) } else { page };
        if top > 200.0 { page.line((left, top), (right, top)) } else { page }
    };
    assert_reads(border, false);
}

#[test]
fn rows_need_no_rule_between_them() {
    let border = |page: Drawing, [left, top, right, bottom]: [f64; 4]| {
        let page = page.line((left, top), (left, bottom)).line((right, top), (right, bottom));
        if top == 220.0 { page } else { page.line((left, bottom), (right, bottom)) }
    };
    assert_reads(border, false);
}

#[test]
fn tiles_of_colour_are_cells() {
    assert_reads(|page, cell| page.raw("0.8 g").rect(cell, "f 0 g"), false);
}

#[test]
fn alignment_gives_the_columns_that_rules_do_not() {
    assert_reads(|page, _| page, true);
    assert_reads(|page, [left, _, right, bottom]| page.line((left, bottom), (right, bottom)), true);
    assert_reads(|page, cell| if cell[1] == 200.0 { page.rect(cell, "S") } else { page }, true);
    assert_reads(
        |page, cell| if cell[1] == 220.0 { page } else { page.raw("0.8 g").rect(cell, "f 0 g") },
        true,
    );
}

#[test]
fn merged_cells_span_and_wrapped_ones_keep_their_lines() {
    let page = page()
        .rect([60.0, 160.0, 150.0, 200.0], "S")
        .text(66.0, 176.0, "Test")
        .text(66.0, 188.0, "mode")
        .rect([150.0, 160.0, 330.0, 180.0], "S")
        .text(220.0, 174.0, "Power")
        .rect([150.0, 180.0, 240.0, 200.0], "S")
        .text(156.0, 194.0, "dBm")
        .rect([240.0, 180.0, 330.0, 200.0], "S")
        .text(246.0, 194.0, "mW")
        .table(200.0, &["BLE|3|2.0"]);
    assert_eq!(
        blocks_of(&[page]),
        ["| Test⏎mode {2x1} | Power {1x2} |\n| ^ | dBm | mW |\n| BLE | 3 | 2.0 |"]
    );
}

#[test]
fn frames_and_boxes_hold_prose() {
    let page = page()
        .rect([60.0, 30.0, 560.0, 810.0], "S")
        .rect([60.0, 30.0, 300.0, 60.0], "S")
        .rect([300.0, 30.0, 560.0, 60.0], "S")
        .text(66.0, 50.0, "Report")
        .text(306.0, 50.0, "77")
        .text(66.0, 150.0, "Before.")
        .table(200.0, &ROWS)
        .rect([80.0, 400.0, 400.0, 440.0], "S")
        .text(90.0, 420.0, "In a box.");
    assert_eq!(blocks_of(&[page]), ["| Report | 77 |", "Before.", TABLE, "In a box."]);
}

#[test]
fn a_nested_table_follows_the_one_around_it() {
    let page = page()
        .rect([50.0, 170.0, 340.0, 270.0], "S")
        .rect([340.0, 170.0, 400.0, 270.0], "S")
        .text(60.0, 190.0, "Results")
        .text(346.0, 190.0, "Pass")
        .table(200.0, &ROWS);
    assert_eq!(blocks_of(&[page]), ["| Results | Pass |", TABLE]);
}

#[test]
fn the_grid_of_a_chart_is_no_table() {
    let mut rows = ["||||"; 10];
    (rows[0], rows[5]) = ("Marker||||", "|||-6.1|");
    assert_eq!(blocks_of(&[page().table(200.0, &rows)]), ["Marker", "-6.1"]);
}

#[test]
fn a_table_runs_on_across_footers_and_headers() {
    let sheet =
        |number: u32| page().text(60.0, 40.0, "Report 77").text(60.0, 810.0, &format!("Page {number} of 2"));
    let first = sheet(1).table(740.0, &ROWS[..2]);
    for rest in [&[ROWS[0], ROWS[2]][..], &ROWS[2..]] {
        assert_eq!(
            blocks_of(&[first.clone(), sheet(2).table(60.0, rest)]),
            ["Report 77", TABLE, "Page 1 of 2"]
        );
    }
}

#[test]
fn another_heading_or_a_caption_starts_another_table() {
    let first = page().table(740.0, &ROWS);
    let other = page().table(100.0, &["Mode|Density|Limit", "BLE|0.01|1"]);
    assert_eq!(blocks_of(&[first.clone(), other]).len(), 2);
    assert_eq!(
        blocks_of(&[first, page().text(60.0, 90.0, "Antenna 2").table(100.0, &ROWS)]),
        [TABLE, "Antenna 2", TABLE]
    );
}

#[test]
fn sideways_pages_and_headings_are_read_upright() {
    for degrees in [90, 180, 270] {
        let mut file = file(&[page().text(60.0, 150.0, "Before.").table(200.0, &ROWS)]);
        first_page(&mut file).set("Rotate", degrees);
        let document = read(file);
        assert_eq!(blocks(&document), ["Before.", TABLE]);
        let area = document.lines[0].boxes[0];
        let (x, y) = [(695.0, 63.0), (532.0, 695.0), (147.0, 532.0)][degrees as usize / 90 - 1];
        assert!(area.x0 < x && x < area.x1 && area.y0 < y && y < area.y1, "{degrees}: {area:?}");
    }
    let sideways = "BT /Sans 8 Tf 0 1 -1 0 170 624 Tm (Gain) Tj 0 -10 Td (dBi) Tj ET";
    assert_eq!(
        blocks_of(&[page().table(200.0, &["Mode|", "BLE|2.5"]).raw(sideways)]),
        ["| Mode | Gain⏎dBi |\n| BLE | 2.5 |"]
    );
}

#[test]
fn an_unruled_table_keeps_its_wide_heading_and_leaves_its_captions() {
    let page = page()
        .text(66.0, 172.0, "The results follow.")
        .text(154.0, 194.0, "Declared maximum power")
        .cells(200.0, &["Mode|(dBm)|(mW)", "BLE|3.0|2.00", "Wi-Fi|13.0|19.95"], |page, _| page)
        .text(66.0, 274.0, "It passes.");
    let table = "|  | Declared maximum power {1x2} |\n| Mode | (dBm) | (mW) |\n| BLE | 3.0 | 2.00 |\n| Wi-Fi | 13.0 | 19.95 |";
    assert_eq!(blocks_of(&[page]), ["The results follow.", table, "It passes."]);
}

#[test]
fn a_digit_shaved_by_its_cell_stays_in_that_cell() {
    let page =
        page().table(200.0, &["Mode|Power", "BLE|"]).raw("q").rect([150.5, 220.0, 240.0, 240.0], "W n");
    assert_eq!(blocks_of(&[page.text(144.0, 234.0, "13.5").raw("Q")]), ["| Mode | Power |\n| BLE | 13.5 |"]);
}

/// One row of cells with room for four characters and margins of 5. A `~` parts a cell's lines.
fn narrow(page: Drawing, top: f64, row: &str) -> Drawing {
    row.split('|').enumerate().fold(page, |page, (column, cell)| {
        let left = 60.0 + 36.0 * column as f64;
        let page = page.rect([left, top, left + 36.0, top + 40.0], "S");
        cell.split('~')
            .enumerate()
            .fold(page, |page, (line, text)| page.mono(left + 5.0, top + 11.0 * (line + 1) as f64, text))
    })
}

#[test]
fn a_number_that_fills_its_cell_goes_on_in_the_next_line() {
    let read = |row: &str| blocks_of(&[narrow(page(), 200.0, row)]).concat();
    assert_eq!(read("BLE|0.00~183|199.~53|1234~5"), "| BLE | 0.00183 | 199.53 | 12345 |");
    assert_eq!(read("0.00~0046~7|4.6E~-04|17.5~±1|-~3.00"), "| 0.0000467 | 4.6E-04 | 17.5±1 | -3.00 |");
    for stack in ["2402~2480", "1.25~2.5", "100~5", "12.5~-3", "2402 ~24"] {
        assert_eq!(
            read(&format!("BLE|{stack}")),
            format!("| BLE | {} |", stack.replace(' ', "").replace('~', "⏎"))
        );
    }
    assert_eq!(read("1000~50|1.5~2.5"), "| 1000 | 1.5 |\n| 50 | 2.5 |");
}

#[test]
fn a_row_that_a_page_break_cuts_is_one_row() {
    let read = |last: &[&str], rest: &[&str]| {
        blocks_of(&[page().table(680.0, &[&ROWS[..2], last].concat()), page().table(100.0, rest)])
    };
    let table = |rows: &str| [TABLE.replace("| Wi-Fi | 13.37 | -1.5 |", rows)];
    let mended = table("| Wi-Fi 5⏎GHz | 13 | 2 |\n| LoRa | 20 | 3 |");
    assert_eq!(read(&["Wi-Fi 5|13|2"], &["GHz||", "LoRa|20|3"]), mended);
    assert_eq!(read(&["Wi-Fi 5|13|2"], &[ROWS[0], "GHz||", "LoRa|20|3"]), mended);
    assert_eq!(read(&["Wi-Fi 5||"], &["GHz|13|2", "LoRa|20|3"]), mended);
    assert_eq!(
        read(&["Port A||", "BT|1|2"], &["Port B||", "BT|3|4"]),
        table("| Port A |  |  |\n| BT | 1 | 2 |\n| Port B |  |  |\n| BT | 3 | 4 |")
    );
    assert_eq!(read(&["BT|1|2"], &["|3|"]).concat().matches('⏎').count(), 0);
    assert_eq!(read(&["BT|1 dBm|2"], &["LE|3 dBm|"]), table("| BT | 1 dBm | 2 |\n| LE | 3 dBm |  |"));
    let cut = [narrow(page(), 720.0, "BLE|0.00|20|1.0"), narrow(page(), 100.0, "|18||")];
    assert_eq!(blocks_of(&cut), ["| BLE | 0.0018 | 20 | 1.0 |"]);
}

#[test]
fn rows_run_on_across_a_header_that_only_one_page_has() {
    let second = |rows| page().text(60.0, 45.0, "Report 77").table(72.0, rows);
    assert_eq!(blocks_of(&[page().table(720.0, &ROWS[..2]), second(&ROWS[2..])]), [TABLE, "Report 77"]);
    assert_eq!(blocks_of(&[page().table(700.0, &ROWS), second(&ROWS)]), [TABLE, "Report 77", TABLE]);
}

#[test]
fn struck_out_text_is_left_out_but_underlined_or_crossed_text_is_not() {
    let read = |from, to| blocks_of(&[page().mono(60.0, 200.0, "S = 0.079 0.004").line(from, to)]);
    assert_eq!(read((84.0, 197.0), (114.0, 197.0)), ["S =\t0.004"]);
    assert_eq!(read((84.0, 201.0), (114.0, 201.0)), ["S = 0.079 0.004"]);
    assert_eq!(read((40.0, 197.0), (300.0, 197.0)), ["S = 0.079 0.004"]);
}

#[test]
fn a_table_without_rules_goes_on_under_its_repeated_heading() {
    let parts = |heading| {
        let rest = [heading, "ZigBee|8.00|1.0", "LoRa|14.00|0.5"];
        let shifted = page().raw("1 0 0 1 40 0 cm").cells(100.0, &rest, |page, _| page);
        blocks_of(&[page().cells(720.0, &ROWS, |page, _| page), shifted]).len()
    };
    assert_eq!([parts(ROWS[0]), parts("Mode|Density|Limit")], [1, 2]);
}

#[test]
fn a_rule_of_dashes_does_not_part_headings_from_their_units() {
    let lines = [
        "Mode     Freq     Power    Gain     Distance",
        "--------------------------------------------",
        "         MHz      dBm      dBi      cm",
        "BLE      2440     4.03     2.50     20",
    ];
    let page = (0..)
        .zip(lines)
        .fold(page(), |page, (row, line)| page.mono(60.0, 200.0 + 12.0 * f64::from(row), line));
    let table = &blocks_of(&[page])[0];
    assert!(table.starts_with("| Mode | Freq⏎MHz | Power⏎dBm |"), "{table}");
}
