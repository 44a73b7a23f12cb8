use crate::read::testing::{self, assert_reads, compound, ods, xlsx};

fn label(name: &str, text: &str) -> String {
    format!("<c r='{name}' t='inlineStr'><is><t>{text}</t></is></c>")
}

#[test]
fn xlsx_values_are_read_as_displayed_and_located() {
    let sheet = format!(
        "<sheetData><row r='6'>{}<c r='D6' t='s'><v>0</v></c></row><row r='7'><c r='B7' s='2'><v>2.4999</v></c>\
         <c s='1'><f>B7/2</f><v>1.3182567</v></c><c><v>0.30000000000000004</v></c></row></sheetData>\
         <mergeCells><mergeCell ref='B6:C6'/></mergeCells>",
        label("B6", "Gain"),
    );
    assert_reads(xlsx(&sheet), &["|Gain{1×2}||mW/cm^2|", "|2.5 dBi|1.32|0.3|"]);
    let line = testing::read(xlsx(&sheet)).unwrap().lines.remove(1);
    assert_eq!(
        (line.sheet.as_deref(), line.number, line.text.as_str()),
        (Some("MPE"), 7, "2.5 dBi | 1.32 | 0.3")
    );
    assert_eq!(line.cells, [(0, "B7".to_owned()), (10, "C7".to_owned()), (17, "D7".to_owned())]);
}

#[test]
fn hidden_cells_and_missing_results_are_disclosed() {
    let sheet = format!(
        "<cols><col min='2' max='2' hidden='1'/></cols><sheetData><row>{}{}<c r='C1'><f>1+1</f><v/></c>\
         <c><f>1+1</f><v>0</v></c><c><v>0</v></c></row>\
         <row hidden='1'>{}</row></sheetData>",
        label("A1", "seen"),
        label("B1", "unseen"),
        label("A2", "unseen"),
    );
    assert_reads(xlsx(&sheet), &["seen→0"]);
    let defects = testing::read(xlsx(&sheet)).unwrap().defects;
    assert!(
        defects[0].message.contains("hidden rows, columns or sheets were not read (2)")
            && !defects[0].loses_content
    );
    assert!(defects[1].message.contains("without their results (2)") && defects[1].loses_content);
}

#[test]
fn the_last_cell_of_a_sheet_costs_nothing() {
    let sheet = format!(
        "<sheetData><row>{}{}</row><row>{}{}</row></sheetData><mergeCells><mergeCell ref='A1:A1048576'/></mergeCells>",
        label("A1", "a"),
        label("B1", "b"),
        label("B1048576", "c"),
        label("XFD1048576", "d"),
    );
    assert_reads(xlsx(&sheet), &["|a{2×1}|b||", "||c|d|"]);
    assert_eq!(testing::read(xlsx(&sheet)).unwrap().lines[1].cells[1].1, "XFD1048576");
}

#[test]
fn ods_cells_are_repeated_merged_and_read_as_displayed() {
    let rows = "<t:table-row><t:table-cell t:number-columns-spanned='2'><x:p>cm<x:span x:style-name='up'>2</x:span></x:p>\
        <o:annotation><x:p>note</x:p></o:annotation></t:table-cell><t:covered-table-cell/><t:table-cell><x:p>mW</x:p></t:table-cell>\
        <t:table-cell t:number-columns-repeated='16381'/></t:table-row><t:table-row t:number-rows-repeated='2'>\
        <t:table-cell t:number-columns-repeated='3' o:value='1.3182'><x:p>1,32</x:p></t:table-cell></t:table-row>\
        <t:table-row t:number-rows-repeated='1048573'><t:table-cell t:number-columns-repeated='16384'/></t:table-row>";
    assert_reads(ods(rows), &["|cm^2{1×2}||mW|", "|1,32|1,32|1,32|", "|1,32|1,32|1,32|"]);
}

fn record(kind: u16, data: &[u8]) -> Vec<u8> {
    [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), data].concat()
}

#[test]
fn xls_strings_continue_over_records_and_numbers_take_their_formats() {
    let (begin, end) = (record(0x809, &[0, 6]), record(0x0a, &[]));
    let globals = |sheet_offset: u8| {
        [
            begin.clone(),
            record(0xe0, &[0, 0, 2, 0]),
            record(0x85, &[sheet_offset, 0, 0, 0, 0, 0, 1, 0, b'S']),
            // "4πR": one narrow character, then two wide ones.
            record(0xfc, &[1, 0, 0, 0, 1, 0, 0, 0, 3, 0, 0, b'4']),
            record(0x3c, &[1, 0xc0, 0x03, b'R', 0]),
            end.clone(),
        ]
        .concat()
    };
    let stream = [
        globals(globals(0).len() as u8),
        begin.clone(),
        record(0xfd, &[0; 10]),
        record(0x203, &[&[0, 0, 1, 0, 0, 0][..], &1.318_f64.to_le_bytes()].concat()),
        // -150 hundredths, as a packed integer.
        record(0x27e, &[&[0, 0, 2, 0, 0, 0][..], &(-150_i32 << 2 | 3).to_le_bytes()].concat()),
        end.clone(),
    ]
    .concat();
    assert_reads(compound("Workbook", &stream), &["4πR→1.32→-1.50"]);
    assert!(
        testing::refusal(compound("Workbook", &stream[..stream.len() - 6])).contains("damaged or cut short")
    );
    assert!(
        testing::refusal(compound("Workbook", &[begin, record(0x2f, &[])].concat())).contains("encrypted")
    );
}

#[test]
fn a_sheet_splits_into_the_tables_and_paragraphs_that_it_shows() {
    let sheet = "MPE report,,,\n,,,\nGain,2 dBi,,\nDistance,20 cm,,\nMode,MHz,dBm,mW\n,,,\nBT,2402,0,1.0\nWi-Fi,,,\n\
        11b,2412,10,10.0\nLimit,1.0,,\n\"All pass, as shown\",,,\n,,,\n,,Power,\nMode,MHz,dBm,mW\nBLE,2402,0,1.0\n";
    assert_reads(
        sheet,
        &[
            "MPE report",
            "|Gain|2 dBi|",
            "|Distance|20 cm|",
            "|Mode|MHz|dBm|mW|",
            "|BT|2402|0|1.0|",
            "|Wi-Fi||||",
            "|11b|2412|10|10.0|",
            "Limit→1.0⏎All pass, as shown",
            "|||Power||",
            "|Mode|MHz|dBm|mW|",
            "|BLE|2402|0|1.0|",
        ],
    );
}

#[test]
fn csv_is_read_in_each_dialect() {
    assert_reads(
        "sep=;\nMode;\"Power\n(dBm)\";Gain\nBT;1,25;2,0",
        &["|Mode|Power⏎(dBm)|Gain|", "|BT|1,25|2,0|"],
    );
    assert_reads(
        "\"Mode\",\"Power\",\"Antenna\"\n\"BT\",\"1,25\",\"5\"\" whip\"",
        &["|Mode|Power|Antenna|", "|BT|1,25|5\" whip|"],
    );
    assert_reads(
        "Mode, MHz, dBm\nBT, 2402, 3\nSo, as shown, it passes.",
        &["|Mode|MHz|dBm|", "|BT|2402|3|", "So, as shown, it passes."],
    );
    assert_reads("Quantity,Value\nGain (dBi),2.5", &["|Quantity|Value|", "|Gain (dBi)|2.5|"]);
}

#[test]
fn prose_and_decimal_commas_are_not_csv() {
    for source in [
        "Under parts 1.1307, 1.1310, and 2.1091\nof the rules, 3 limits, 2 tiers apply.",
        "Output power 20,37 dBm\nAntenna gain 2,5 dBi",
        "Mode\tPower, dBm\tGain, dBi\nBT\t1,25\t2,0",
        "Gain: 1 dBi; so numeric gain = 1.26\nGain: 2 dBi; 1.58 as a number",
        "Power, dBm    Gain, dBi\n1,25          2,0",
    ] {
        assert_eq!(testing::read(source).unwrap().format, "text", "{source}");
    }
}

#[test]
fn errors_are_kept_and_a_text_formula_needs_its_result() {
    let read = |cell: &str| {
        testing::read(xlsx(&format!("<sheetData><row>{}{cell}</row></sheetData>", label("A1", "S")))).unwrap()
    };
    for error in ["#DIV/0!", "#REF!", "#N/A", "#SPILL!"] {
        let document = read(&format!("<c t='e' s='1'><f>1/0</f><v>{error}</v></c>"));
        assert_eq!((document.lines[0].text.clone(), document.defects), (format!("S | {error}"), vec![]));
    }
    for kind in ["str", "inlineStr", "e", "b"] {
        assert!(read(&format!("<c t='{kind}'><f>A1</f></c>")).defects[0].loses_content, "{kind}");
    }
    assert_eq!(read("<c t='str'><f>A1</f><v>S</v></c><c t='str'/>").defects, []);
}

#[test]
fn struck_out_cells_and_runs_are_left_out() {
    let cells = "<c><v>1</v></c><c s='3'><v>2</v></c>\
        <c t='inlineStr'><is><r><rPr><strike/></rPr><t>3</t></r><r><t>4</t></r></is></c>\
        <c t='inlineStr' s='3'><is><r><t>5</t></r><r><rPr/><t>6</t></r></is></c>";
    assert_reads(xlsx(&format!("<sheetData><row>{cells}</row></sheetData>")), &["1→4→6"]);
    let rows = "<t:table-column t:number-columns-repeated='2'/><t:table-column t:default-cell-style-name='old'/>\
        <t:table-row><t:table-cell t:style-name='old'><x:p>1</x:p></t:table-cell>\
        <t:table-cell><x:p><x:span x:style-name='old'>2</x:span>3</x:p></t:table-cell>\
        <t:table-cell><x:p>4</x:p></t:table-cell><t:table-cell><x:p>5</x:p></t:table-cell></t:table-row>";
    assert_reads(ods(rows), &["3→5"]);
}

#[test]
fn an_object_in_a_sheet_is_disclosed_unless_it_is_a_picture() {
    let defects = |program: &str| {
        let objects = format!("<oleObjects><oleObject progId='{program}'/></oleObjects>");
        testing::read(xlsx(&format!("<sheetData><row>{}</row></sheetData>{objects}", label("A1", "S"))))
            .unwrap()
            .defects
    };
    assert!(defects("Word.Document.12")[0].loses_content);
    assert_eq!(defects("Paint.Picture"), []);
}
