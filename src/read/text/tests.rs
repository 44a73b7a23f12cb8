use crate::document::Block;
use crate::read::testing::{self, assert_reads};

#[test]
fn paragraphs_end_at_blank_lines_and_form_feeds() {
    assert_reads(
        "  Gain:     2 dBi\r\nnext line\r\n\r\nthird\rfourth\n\u{c}page two",
        &["Gain:→2 dBi⏎next line", "third⏎fourth", "page two"],
    );
}

#[test]
fn a_zero_byte_is_padding() {
    assert_reads("Mode\tdBm\nBT\t3.0\0\nBLE\t1.0", &["|Mode|dBm|", "|BT|3.0|", "|BLE|1.0|"]);
}

#[test]
fn headings_and_bullets_are_read() {
    assert_reads(
        "## **Limits** ##\n- one\n- 3.0 is two\n\nResult\n======\n\n#1 is no heading",
        &["# Limits", "one⏎3.0 is two", "# Result", "#1 is no heading"],
    );
}

#[test]
fn a_sign_or_an_operator_is_no_bullet() {
    assert_reads("Gain is\n- 2 dBi\n\nEIRP = P\n* G", &["Gain is⏎- 2 dBi", "EIRP = P⏎* G"]);
}

#[test]
fn displayed_mathematics_may_span_lines() {
    assert_reads("$$\nS = \\frac{PG}\n{4 \\pi R^2}\n$$\nafter", &["S = ((PG)/(4 π R^2))⏎after"]);
}

#[test]
fn tab_tables_keep_empty_cells_and_every_row() {
    assert_reads(
        "Title\t\t\nMode\tPower\t\n\t(dBm)\t(mW)\nBT\t3\t<b>2.0</b>\n\nBLE\t0\t1.0\n\nA\tB\tC\nD\tE\tF",
        &["|Title|||", "|Mode|Power||", "||(dBm)|(mW)|", "|BT|3|2.0|", "|BLE|0|1.0|", "|A|B|C|", "|D|E|F|"],
    );
}

#[test]
fn quoted_cells_and_repeated_tabs_are_read() {
    assert_reads("\"Power\n(dBm)\"\tAntenna\n3\t5\" whip", &["|Power⏎(dBm)|Antenna|", "|3|5\" whip|"]);
    assert_reads("Frequency\tPower\n2402\t\t3", &["|Frequency|Power|", "|2402|3|"]);
}

#[test]
fn indents_and_lists_are_not_tab_tables() {
    assert_reads(
        "\tone\n\ttwo\n\n1.\tthree\n2.\tfour\n\nGain:\t2",
        &["one⏎two", "1.→three⏎2.→four", "Gain:→2"],
    );
}

#[test]
fn pipe_tables_are_read_with_or_without_edges() {
    let expected = ["|Mode|Power⏎(dBm)|Gain|", "|BT||2|"];
    assert_reads("| Mode | Power<br>(dBm) | Gain |\n|:--|--:|---|\n| BT | | 2 |", &expected);
    assert_reads("Mode | Power<br>(dBm) | Gain\n--- | --- | ---\nBT | | 2", &expected);
    assert_reads("+--+--+--+\n|Mode|Power|Gain|\n||(dBm)||\n+==+==+==+\n|BT||2|\n+--+--+--+", &expected);
    assert_reads("|E|^2 / 377\n|H|^2 × 377", &["|E|^2 / 377⏎|H|^2 × 377"]);
}

#[test]
fn an_embedded_table_keeps_its_spans() {
    let source = "Before\n<table><tr><th rowspan=\"2\">Mode<th colspan=2>Power</tr>\n\
                  <tr><td>dBm</td><td>mW/cm<sup>2</sup></td></tr>\n<tr><td>BT<td><5<td></table>\nAfter";
    assert_reads(source, &["Before", "|Mode{2×1}|Power{1×2}||", "||dBm|mW/cm^2|", "|BT|<5||", "After"]);
}

#[test]
fn a_cell_points_at_its_raw_characters() {
    let document = testing::read("x\n\n| a | b |\n|---|---|\n| ㎒ | **1.32** |").unwrap();
    let Block::Table(table) = &document.blocks[1] else { panic!("no table") };
    let span = table.cells[3].text.whole_span();
    assert_eq!((document.line(span.start).unwrap().number, span.start.column, span.length), (5, 8, 4));
}
