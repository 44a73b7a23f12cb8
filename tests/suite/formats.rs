//! One report gives the same findings however it was saved.

use encoding_rs::{BIG5, EUC_KR, Encoding, GB18030, SHIFT_JIS, UTF_8, WINDOWS_1252};
use rfaudit::{Audit, Options, Severity, Status, ValueStatus, check_bytes};

use crate::support::outcome;

fn saved_as(extension: &str) -> Vec<u8> {
    std::fs::read(format!("{}/corpus/formats/gateway.{extension}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn text_of(extension: &str) -> String {
    String::from_utf8(saved_as(extension)).unwrap()
}

fn audit(bytes: impl AsRef<[u8]>) -> Audit {
    check_bytes("report", bytes.as_ref(), &Options::default())
}

#[track_caller]
fn assert_same_as_text(variant: &str, bytes: impl AsRef<[u8]>) {
    assert_eq!(outcome(&audit(bytes)), outcome(&audit(saved_as("txt"))), "{variant}");
}

#[test]
fn the_example_has_one_wrong_density() {
    let audit = audit(saved_as("txt"));
    let [finding] = &audit.findings[..] else { panic!("{:#?}", audit.findings) };
    assert_eq!(
        (audit.status, finding.severity, finding.printed.as_str()),
        (Status::Findings, Severity::Error, "0.02510")
    );
    // 18 dBm and 2 dBi are 100 mW, over a sphere of 20 cm: 100 / 5026.5. The printed 1.58 gives 0.3% less.
    assert!((finding.expected.unwrap() - 0.01989).abs() < 0.0001, "{finding:#?}");
    for printed in ["6.31", "1.58", "0.00199", "0.02810", "0.61"] {
        assert!(
            audit
                .values
                .iter()
                .any(|value| value.printed == printed && value.status == ValueStatus::Verified),
            "{printed}"
        );
    }
}

#[test]
fn every_format_gives_the_same_findings() {
    for extension in ["md", "csv", "html", "docx", "xlsx", "xls", "ods", "pdf"] {
        assert_same_as_text(extension, saved_as(extension));
    }
}

#[test]
fn a_finding_points_at_its_value_in_every_format() {
    for extension in ["txt", "md", "csv", "html", "docx", "xlsx", "xls", "ods", "pdf"] {
        let place = audit(saved_as(extension)).findings.remove(0).location;
        let marked = place
            .excerpt
            .chars()
            .skip((place.column - place.excerpt_column) as usize)
            .take(place.length as usize);
        assert_eq!(marked.collect::<String>(), "0.02510", "{extension}");
        let cell = matches!(extension, "xlsx" | "xls" | "ods").then_some(("MPE", "H19"));
        assert_eq!(place.sheet.as_deref().zip(place.cell.as_deref()), cell, "{extension}");
    }
}

/// Characters that an encoding lacks are typed as its users would type them.
fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let mut text = text.to_owned();
    for (character, typed) in [("π", "pi"), ("²", "2")] {
        if encoding.encode(character).2 {
            text = text.replace(character, typed);
        }
    }
    let (bytes, _, is_lossy) = encoding.encode(&text);
    assert!(!is_lossy);
    bytes.into_owned()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_findings() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text_of("txt").replace('\n', line_end);
        for encoding in [UTF_8, WINDOWS_1252, GB18030, BIG5, SHIFT_JIS, EUC_KR] {
            assert_same_as_text(encoding.name(), encoded(&text, encoding));
        }
        let marked = format!("\u{feff}{text}");
        assert_same_as_text("UTF-8 with a mark", &marked);
        for (text, to_bytes) in [&text, &marked].into_iter().zip([u16::to_be_bytes, u16::to_le_bytes]) {
            assert_same_as_text("UTF-16", text.encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>());
        }
    }
}

#[test]
fn every_way_of_typing_gives_the_same_findings() {
    let text = text_of("txt");
    let full_width = |ascii: char| {
        if ascii.is_ascii_graphic() { char::from_u32(ascii as u32 + 0xfee0).unwrap() } else { ascii }
    };
    assert_same_as_text("full-width", text.chars().map(full_width).collect::<String>());
    assert_same_as_text("non-breaking spaces", text.replace(' ', "\u{a0}"));
    assert_same_as_text("upper case", text.to_ascii_uppercase());
    assert_same_as_text("lower case", text.to_ascii_lowercase());
}

#[test]
fn every_dialect_of_csv_gives_the_same_findings() {
    let csv = text_of("csv");
    let decimal_commas =
        |line: &str| if line.ends_with("Pass") { line.replace('.', ",") } else { line.to_owned() };
    let semicolons: Vec<String> = csv.replace(',', ";").lines().map(decimal_commas).collect();
    assert_same_as_text("semicolons", semicolons.join("\r\n"));
    assert_same_as_text("tabs", csv.replace(',', "\t"));
    assert_same_as_text("empty rows", csv.replace("Pass\n", "Pass\n,,,,,,,,,\n"));
    assert_same_as_text("a title row", format!("Exported worksheet\n\n{csv}"));
}

#[test]
fn a_comma_before_three_digits_follows_the_other_cells() {
    let csv = text_of("csv").replace(",2440,", ",\"2,440\",");
    assert_same_as_text("CSV", csv);
    assert_same_as_text("HTML", text_of("html").replace(">2440<", ">2,440<"));
}

#[test]
fn a_file_cut_short_is_never_clean() {
    for extension in ["html", "docx", "xlsx", "xls", "ods", "pdf"] {
        let whole = saved_as(extension);
        for tenths in [0, 3, 8] {
            assert_ne!(
                audit(&whole[..whole.len() * tenths / 10]).status,
                Status::Clean,
                "{extension} at {tenths}"
            );
        }
    }
}
