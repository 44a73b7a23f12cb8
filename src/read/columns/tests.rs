use crate::read::testing::{self, assert_reads};

#[track_caller]
fn assert_no_table(source: &str) {
    let outline = testing::outline(source);
    assert!(!outline.contains('|'), "{outline}");
}

#[test]
fn ragged_headings_are_shared_out_word_by_word() {
    assert_reads(
        "
Radio: left
           Conduct
  Channel     ed   Max Tune Up Distance Limit

   (MHz)    (dBm)  Power (dBm)   (mm)

   2402      0.92     1.92         5      3
   2480      2.17     3.17        <5      3
The device is exempt.",
        &[
            "Radio: left",
            "|Channel⏎(MHz)|Conduct⏎ed⏎(dBm)|Max Tune Up⏎Power (dBm)|Distance⏎(mm)|Limit|",
            "|2402|0.92|1.92|5|3|",
            "|2480|2.17|3.17|<5|3|",
            "The device is exempt.",
        ],
    );
}

#[test]
fn a_heading_centred_over_several_columns_spans_them() {
    assert_reads(
        "
           Uncontrolled Exposure          Power
 Band       FCC            ISED       (dBm)    (mW)
 VHF        0.20           0.13        30      1000",
        &[
            "||Uncontrolled Exposure{1×2}||Power{1×2}||",
            "|Band|FCC|ISED|(dBm)|(mW)|",
            "|VHF|0.20|0.13|30|1000|",
        ],
    );
}

#[test]
fn headings_that_merely_touch_do_not_span() {
    assert_reads(
        "
Frequency Conducted   Gain
  (MHz)     (dBm)     (dBi)
  2402       4.0       2.0",
        &["|Frequency⏎(MHz)|Conducted⏎(dBm)|Gain⏎(dBi)|", "|2402|4.0|2.0|"],
    );
}

#[test]
fn a_label_is_centred_on_its_group_of_rows() {
    assert_reads(
        "
Mode      MHz    dBm
          2402   1.0
GFSK      2441   1.1
          2480   1.2
          2402   2.0
8DPSK
          2480   2.2",
        &[
            "|Mode|MHz|dBm|",
            "|GFSK{3×1}|2402|1.0|",
            "||2441|1.1|",
            "||2480|1.2|",
            "|8DPSK{2×1}|2402|2.0|",
            "||2480|2.2|",
        ],
    );
}

#[test]
fn a_cell_wraps_around_its_row_or_below_it() {
    assert_reads(
        "
                             Density
  Frequency     Power               2
                (mW)         (mW/cm )
   902 to
                 5.5          0.001
  928 MHz",
        &["|Frequency|Power⏎(mW)|Density⏎(mW/cm^2)|", "|902 to⏎928 MHz|5.5|0.001|"],
    );
    assert_reads(
        "
Mode       MHz    dBm
-------    ----   ----
802.11n    2412   15.0
(HT20)
802.11n    2422   14.0
(HT40)
Limit: 3.0",
        &["|Mode|MHz|dBm|", "|802.11n⏎(HT20)|2412|15.0|", "|802.11n⏎(HT40)|2422|14.0|", "Limit: 3.0"],
    );
}

#[test]
fn a_row_without_a_label_of_its_own_takes_the_lines_around_it() {
    assert_reads(
        "
4.5 Results
Mode       MHz    dBm
802.11g    2412   15.0
802.11n
           2412   14.0
 HT20",
        &["4.5 Results", "|Mode|MHz|dBm|", "|802.11g|2412|15.0|", "|802.11n⏎HT20|2412|14.0|"],
    );
}

#[test]
fn tall_cells_leave_the_heading_far_above() {
    assert_reads(
        "Power      Gain      Density\n\n\n\n\n           2.35\n25.1                  0.012\n         (3.7dBi)",
        &["|Power|Gain|Density|", "|25.1|2.35⏎(3.7dBi)|0.012|"],
    );
}

#[test]
fn a_heading_of_numbers_starts_a_new_table() {
    let document = testing::read("MHz    5    10\n2450   10   19\n\nMHz    30   35\n2450   57   67").unwrap();
    assert_eq!(document.blocks.len(), 2);
}

#[test]
fn empty_cells_and_columns_keep_their_places() {
    assert_reads(
        "
Results
Mode    Power   Loss   Gain   EIRP
A       10.0           2.0    12.0
B       11.0                  11.0",
        &["Results", "|Mode|Power|Loss|Gain|EIRP|", "|A|10.0||2.0|12.0|", "|B|11.0|||11.0|"],
    );
}

#[test]
fn rows_that_are_not_aligned_are_read_in_order() {
    assert_reads(
        "Mode  Frequency (MHz)  Power (dBm)\nBT  2402  4.0\n802.11n HT20  2412  15.5",
        &["|Mode|Frequency (MHz)|Power (dBm)|", "|BT|2402|4.0|", "|802.11n HT20|2412|15.5|"],
    );
}

#[test]
fn a_new_heading_starts_a_new_table() {
    assert_reads(
        "MHz    dBm\n2402   1.0\n\nSecond radio\nMHz    mW\n5180   20",
        &["|MHz|dBm|", "|2402|1.0|", "Second radio", "|MHz|mW|", "|5180|20|"],
    );
}

#[test]
fn sheets_prose_and_formulas_are_not_tables() {
    assert_no_table(
        "Input data        Value\n  Output power:    20.4    (dBm)\n  Antenna gain:       2    (dBi)",
    );
    assert_no_table("Output power    20    dBm\nAntenna gain     2    dBi\nDistance        20    cm");
    assert_no_table("Antenna type    PCB\nAntenna gain    2 dBi\nChannels        40");
    assert_no_table("      P G        100 × 2\nS =  -----  =  ---------  =  0.04\n     4πR 2      4π × 400");
    assert_no_table(
        "It was measured twice.  The first run gave\n12.5  and the second run gave  12.7  in all.",
    );
}

#[test]
fn a_section_title_ends_a_table_and_a_band_name_does_not() {
    let ends_table = |title: &str| {
        let source = format!(
            "Mode     Power (dBm)   Gain (dBi)\nBLE      4.00          1.00\n\n{title}\nWLAN     15.00         2.00"
        );
        testing::outline(&source).lines().any(|line| line.contains(title) && !line.contains('|'))
    };
    assert!(ends_table("3.2 LTE") && !ends_table("2.4 GHz"));
}

#[test]
fn a_heading_over_the_middle_of_a_series_spans_it() {
    let outline = |headings: &str| {
        testing::outline(format!(
            "                       Power\n Mode     {headings}\n BLE       4.03        4.11        3.97\n EDR       6.03        6.11        5.97"
        ))
    };
    assert!(outline("Low ch.     Mid ch.     High ch.").contains("Power{1×3}"));
    assert!(!outline("Voltage     Average     Current").contains("×3"));
}

#[test]
fn the_names_of_wifi_modes_may_head_columns() {
    assert_reads(
        "
 Parameter     802.11b     802.11a
 Power          27.00       24.00
 Gain            5.00        5.50",
        &["|Parameter|802.11b|802.11a|", "|Power|27.00|24.00|", "|Gain|5.00|5.50|"],
    );
}

#[test]
fn two_columns_are_a_table_if_they_list_results() {
    assert_reads(
        "
Source        Exposure ratio
LoRa          0.384
Zigbee        0.199
Sum           0.583",
        &["|Source|Exposure ratio|", "|LoRa|0.384|", "|Zigbee|0.199|", "|Sum|0.583|"],
    );
    assert_no_table("Position     mW\nFace         250\nBelt         200\nChest        150");
}
