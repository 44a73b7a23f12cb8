//! Each kind of fault in several wordings and layouts, beside its nearest correct neighbours.

use crate::{Options, Severity, check_bytes};

const COVER: &str = "Product: Smart gateway\nModel: HB-100\nFCC ID: 2ZZZZ-HUB1\nReport No.: EX26-0101";
/// 100 mW × 1.995 / 5026.5 cm².
const CALCULATION: &str = "\
| Mode | Frequency (MHz) | Tune-up power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|---|
| Wi-Fi | 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |";

/// `rule printed` for each error and warning.
fn raised(report: &str) -> String {
    let findings = check_bytes("report.md", report.as_bytes(), &Options::default()).findings;
    let raised = findings.iter().filter(|finding| finding.severity > Severity::Note);
    raised.map(|finding| format!("{} {}", finding.rule, finding.printed)).collect::<Vec<_>>().join(", ")
}

/// Each text is added to a correct report. One that is at fault comes with the literal that the finding stands at.
#[track_caller]
fn assert_rule(rule: &str, wrong: &[(&str, &str)], right: &[&str]) {
    let wrong = wrong.iter().map(|(text, at)| (text, format!("{rule} {at}")));
    let misses = wrong.chain(right.iter().map(|text| (text, String::new()))).filter_map(|(text, expected)| {
        let found = raised(&format!("# RF exposure report to 47 CFR 1.1310\n\n{COVER}\n\n## Details\n\n{text}\n\n## Result\n\n{CALCULATION}\n"));
        (found != expected).then(|| format!("{text}\n  gives {found:?}, not {expected:?}"))
    });
    let misses: Vec<_> = misses.collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn a_second_identifier_must_be_another_product_s() {
    let wrong = [
        ("| Item | Value |\n|---|---|\n| FCC ID | 2ZZZZ-HUB7 |", "2ZZZZ-HUB7"),
        ("The device with FCC ID 2WWWW-LAMP was evaluated.", "2WWWW-LAMP"),
        ("| Product | Model | FCC ID |\n|---|---|---|\n| Gateway | HB-100 | 2ZZZZ-HUB7 |", "2ZZZZ-HUB7"),
        ("IC: 99999-HUB1\n\nISED certification number: 99999-HUB2", "99999-HUB2"),
    ];
    let right = [
        "Contains FCC ID: 2WWWW-M7",
        "The radio is a certified module of another maker, which was granted under FCC ID 2WWWW-M7.",
        "FCC ID: 2WWWW-M7 (Wi-Fi module)",
        "### Support equipment\n\nPhone, FCC ID: 2WWWW-P1",
        "FCC ID: 2ZZZZHUB1",
        "It incorporates the WM-200 (FCC ID: 2WWWW-M7).",
        "| Module | Model | FCC ID |\n|---|---|---|\n| Wi-Fi | WM-200 | 2WWWW-M7 |",
    ];
    assert_rule("admin-identifier", &wrong, &right);
}

#[test]
fn an_ic_number_has_a_company_number_a_hyphen_and_a_short_product_number() {
    let wrong = [
        ("IC: 99999HUB1", "99999HUB1"),
        ("ISED certification number: 99999_HUB1", "99999_HUB1"),
        ("IC ID: 99999-HUB1234567890", "99999-HUB1234567890"),
    ];
    assert_rule(
        "admin-ic-form",
        &wrong,
        &["IC: 9999A-HUB1", "Test site IC: 9999A-1", "IC: 24842", "IC: N/A"],
    );
}

#[test]
fn a_second_model_must_be_a_variant_or_another_product_s() {
    let wrong = [
        ("Model No.........: HB-310", "HB-310"),
        ("| Item | Value |\n|---|---|\n| Type designation | HB-100W |", "HB-100W"),
        ("The EUT is a gateway, model HB-310, for homes.", "HB-310"),
        ("| Product | Model | Brand |\n|---|---|---|\n| Gateway | HB-310 | Acme |", "HB-310"),
        ("Series models: HB-110, HB-120\n\nTested model: HB-310", "HB-310"),
        ("HB-310 Page 2 of 5", "HB-310"),
        ("The HB-310 is a gateway for homes.", "HB-310"),
    ];
    let right = [
        "Model name: HB 100",
        "Model name: HB-1XX",
        "HVIN: HB-101",
        "The HB-110 is the HB-100 in white.",
        "Model name: Home Hub",
        "Models: HB-100, HB-110\n\nTest model: HB-110",
        "HB-110 and HB-100 differ only in colour.\n\nTest model: HB-110",
        "Antenna model: ANT-2400",
        "| Item | Value |\n|---|---|\n| Adapter | Model: PS-12V |",
        "Adapter information:\nModel: PS-12V",
        "| Description | Manufacturer | Model |\n|---|---|---|\n| Phone | Acme | PH-7000 |",
        "The far-field model OET65 is used.",
    ];
    assert_rule("admin-model", &wrong, &right);
}

#[test]
fn a_second_report_number_must_be_another_report_s() {
    let wrong = [
        ("Test report number: EX25-0877", "EX25-0877"),
        ("End of report EX25-0877", "EX25-0877"),
        ("EX25-0877 Page 2 of 5", "EX25-0877"),
        ("Document No.: EX25-0877", "EX25-0877"),
    ];
    let right = [
        "Report No.: EX26-0101-R1",
        "The powers are from test report No. EX26-0100.",
        "RF test report No.: EX26-0100",
        "This report replaces Report No. EX26-0074.",
        "Report No. EX26-0100 gives the powers.",
        "Document No.: QF-0712",
        "| Revision | Report No. | Date | Change |\n|---|---|---|---|\n| 0 | EX26-0074 | 2026-03-13 | First issue |",
    ];
    assert_rule("admin-report-number", &wrong, &right);
}

#[test]
fn a_conclusion_names_the_report_s_product() {
    let wrong = [
        ("The Bluetooth speaker SP-920 complies with the limits.", "SP-920"),
        ("We conclude that the ZX450 meets the requirements.", "ZX450"),
        ("The wireless headset complies with the limits.", "headset"),
        ("The results show compliance of the tracker FT-300 with the limits.", "FT-300"),
        ("Product name: Wireless mouse", "mouse"),
    ];
    let right = [
        "The gateway HB-100 complies with RSS-102 and EN62311.",
        "The router complies with the limits.",
        "It is within the limits of Recommendation 1999/519/EC, and it complies with EN 62479.",
        "The HT40 mode meets the limit.",
        "The ESP32 module meets its own grant.",
        "It has a speaker. The speaker complies with the limits.",
    ];
    assert_rule("admin-other-product", &wrong, &right);
}

#[test]
fn receipt_test_and_issue_follow_each_other() {
    let wrong = [
        ("Test period: 9 to 11 March 2026\nReport date: March 4, 2026", "March 4, 2026"),
        (
            "The tests were performed from 2026-03-09 to 2026-03-11. This report was issued on 2026-03-10.",
            "2026-03-10",
        ),
        ("Sample received: 23.03.2026\nDate(s) of test: 09.03.2026", "09.03.2026"),
        ("Tested: 09/03/2026\nIssued: 04/03/2026", "04/03/2026"),
        ("| Date of test | Date of issue |\n|---|---|\n| 11-Mar-26 | 04-Mar-26 |", "04-Mar-26"),
    ];
    let right = [
        "Date of test: 2026-03-09\nDate of issue: 2026-03-09",
        "Date of test: 09/03/2026\nDate of issue: 02/04/2026",
        "Date of test: 2026-03-09\n\nThe standard was issued on 2023-12-15.",
        "Date of test: 2026-03-09\nOriginal issue date: 2025-01-10",
    ];
    assert_rule("admin-date-order", &wrong, &right);
}

#[test]
fn a_calibration_lasts_until_the_tests() {
    let list = |headings: &str, row: &str| {
        let rule = "---|".repeat(headings.matches('|').count() + 3);
        format!(
            "Date of test: 2026-03-09\n\n| Instrument | Serial No. | {headings} |\n|{rule}\n| Power meter | 1017 | {row} |"
        )
    };
    let wrong = [
        (list("Last cal. | Next cal.", "2025-01-15 | 2026-01-14"), "2026-01-14"),
        (list("Cal. due", "2026-02"), "2026-02"),
        (list("Valid until", "14 Jan 2026"), "14 Jan 2026"),
        (list("Calibration date | Interval", "2025-01-15 | 1 year"), "2025-01-15"),
    ];
    let right = [
        list("Last cal. | Next cal.", "2025-03-10 | 2026-03-09"),
        list("Cal. due", "03/2026"),
        list("Calibration date", "2025-01-15"),
        list("Calibration date | Interval", "2025-01-15 | 24 months"),
        list("Cal. date | Cal. due", "2025-01-15 | N/A"),
        list("Cal. due", "2026-01-14 |\n| Power meter | 1017 | 2027-01-13"),
    ];
    assert_rule(
        "admin-calibration",
        &wrong.each_ref().map(|(text, at)| (text.as_str(), *at)),
        &right.each_ref().map(String::as_str),
    );
}

#[test]
fn an_edition_is_in_force_on_the_report_s_date() {
    let wrong = [("RSS-102 Issue 5 applies.\n\nDate of issue: 2024-12-15", "102 Issue 5")];
    let right = [
        "RSS-102 Issue 5 applies.\n\nDate of issue: 2024-12-14",
        "RSS-102 Issue 6 replaced RSS-102 Issue 5.\n\nDate of issue: 2026-03-20",
        "RSS-102 Issue 5 applies.",
    ];
    assert_rule("admin-edition", &wrong, &right);
}

#[test]
fn a_template_is_filled_in() {
    let wrong = [
        ("Firmware: TBC", "TBC"),
        ("Reviewed by: [Reviewer name]", "[Reviewer name]"),
        ("Applicant: [insert company]", "[insert company]"),
        ("Serial number: XXXXXX", "XXXXXX"),
        ("Date of approval: YYYY-MM-DD", "YYYY-MM-DD"),
        ("Software: to be confirmed", "to be confirmed"),
        ("See Error! Bookmark not defined.", "Error! Bookmark not defined"),
    ];
    let right = [
        "Firmware: N/A",
        "See [1] and [x].",
        "Date (YYYY-MM-DD): 2026-03-20",
        "S = [power in mW] / area",
        "The distance is to be determined by the formula.",
    ];
    assert_rule("admin-placeholder", &wrong, &right);
}

#[test]
fn a_failed_formula_in_a_result_is_reported() {
    let with = |cell: &str| {
        let row = format!("| Wi-Fi | 2462 | 100.0 | 3.00 | 20 | {cell} | 1.0 |");
        raised(&format!("# RF exposure report to 47 CFR 1.1310\n\n{COVER}\n\n{CALCULATION}\n{row}\n"))
    };
    assert_eq!(with("#DIV/0!"), "admin-placeholder #DIV/0!");
    assert_eq!(with("#N/A"), "");
}

#[test]
fn a_declared_band_has_a_result() {
    let wrong = [
        ("Frequency range: 2412-2462 MHz; 5745-5825 MHz", "5825"),
        ("The device also transmits in the 5725-5850 MHz band.", "5850"),
        ("| Radio | Frequency range (MHz) |\n|---|---|\n| Wi-Fi | 2412-2462 |\n| LoRa | 902-928 |", "928"),
    ];
    let right = [
        "Frequency range: 2412-2462 MHz",
        "Receive frequency: 1575.42 MHz",
        "Frequency range: 2412-2462 MHz; 5745-5825 MHz\n\nOnly the worst case is shown.",
    ];
    assert_rule("unevaluated-radio", &wrong, &right);
}

#[test]
fn an_omission_is_a_warning_only_in_an_issued_report() {
    let omissions = [
        ("Tune-up power (mW) | Gain (dBi)", "100.0 | 3.00", "missing-distance 0.0397"),
        ("Tune-up power (dBm) | EIRP (dBm) | Distance (cm)", "20.00 | 23.00 | 20", "missing-gain 23.00"),
        ("Measured power (mW) | Gain (dBi) | Distance (cm)", "100.0 | 3.00 | 20", "missing-tune-up 100.0"),
        ("Tune-up EIRP (mW) | Distance (cm)", "199.5 | 20", ""),
    ];
    for (headings, row, expected) in omissions {
        let rule = "---|".repeat(headings.matches('|').count() + 3);
        let table = format!(
            "| Frequency (MHz) | {headings} | Density (mW/cm²) |\n|{rule}\n| 2437 | {row} | 0.0397 |"
        );
        assert_eq!(raised(&format!("RF exposure to 47 CFR 1.1310\n\n{COVER}\n\n{table}")), expected);
        assert_eq!(raised(&format!("RF exposure to 47 CFR 1.1310\n\n{table}")), "");
    }
}

#[test]
fn results_for_an_unstated_distance_are_one_finding() {
    // 199.5 mW / (4π × (25 cm)²) = 0.0254 mW/cm².
    let report = "RF exposure to 47 CFR 1.1310\n\n| Frequency (MHz) | EIRP (mW) | Density (mW/cm²) |\n|---|---|---|\n| 2437 | 199.5 | 0.0254 |";
    let findings = check_bytes("report.md", report.as_bytes(), &Options::default()).findings;
    assert_eq!(raised(report), "missing-distance 0.0254");
    assert!(findings[0].cause.as_ref().unwrap().ends_with("25 cm"));
}
