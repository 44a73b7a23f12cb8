//! Exhibits in the wordings and layouts of many labs, each beside a report with known figures.

mod cellular;
mod distance;
mod gain;
mod identifiers;
mod power;
mod radios;
mod workbook;

use crate::audit::{Agreement, Audit, ExhibitKind, Severity, Status};
use crate::output::wording::Named;
use crate::pipeline::submission;
use crate::{Options, rules};

/// Wi-Fi at 17 dBm and 3 dBi: 100 mW / (4π × (20 cm)²) = 0.0199 mW/cm².
const WIFI_ROW: &str = "| Wi-Fi | 2437 | 17.00 | 3.00 | 20 | 0.0199 | 1.0 |";
/// 5 dBm and 1 dBi: 3.981 mW / 5026.5 cm².
const BLE_ROW: &str = "| BLE | 2480 | 5.00 | 1.00 | 20 | 0.00079 | 1.0 |";
/// 15 dBm and 4 dBi: 79.43 mW / 5026.5 cm².
const WIFI_5_ROW: &str = "| Wi-Fi | 5180 | 15.00 | 4.00 | 20 | 0.0158 | 1.0 |";

fn report_with(power_heading: &str, rows: &[&str]) -> String {
    format!(
        "RF exposure evaluation to 47 CFR 1.1310\n\nFCC ID: 2ZZZZ-HUB1\n\n\
         | Radio | Frequency (MHz) | {power_heading} | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |\n\
         |---|---|---|---|---|---|---|\n{}\n",
        rows.join("\n")
    )
}

fn report(rows: &[&str]) -> String {
    report_with("Tune-up power (dBm)", rows)
}

fn test_report(body: &str) -> String {
    format!("Radio test report\n\nStandard: 47 CFR 15.247, measured to ANSI C63.10\n\n{body}\n")
}

fn table(title: &str, headings: &str, rows: &[&str]) -> String {
    let rule = "---|".repeat(headings.matches('|').count() + 1);
    format!("## {title}\n\n| {headings} |\n|{rule}\n| {} |\n\n", rows.join(" |\n| "))
}

fn antenna_sheet(body: &str) -> String {
    format!("Antenna specification\n\nImpedance: 50 ohm\n\nVSWR: 2.0 at most\n\n{body}\n")
}

fn manual(body: &str) -> String {
    format!("User manual\n\nThe warranty lasts two years.\n\n{body}\n")
}

fn grant(lines: &str, notes: &str) -> String {
    format!(
        "GRANT OF EQUIPMENT AUTHORIZATION\n\nFCC IDENTIFIER: 2ZZZZ-HUB1\nName of Grantee: Example\n\n\
         Grant Notes   FCC Rule Parts   Frequency Range (MHZ)   Output Watts   Frequency Tolerance\n{lines}\n\n{notes}\n"
    )
}

fn audits(files: &[&str]) -> Vec<Audit> {
    let read = |(text, index): (&&str, u32)| {
        submission::read(&index.to_string(), text.as_bytes(), &Options::default())
    };
    submission::audit("all", &files.iter().zip(0..).map(read).collect::<Vec<_>>())
}

/// The other exhibits' figures on one subject, as in `agree 2.8, warning 3.4`.
fn outline(what: &str, files: &[&str]) -> String {
    let audit = audits(files).remove(0);
    let comparisons =
        audit.comparisons.iter().filter(|comparison| comparison.what == what).map(|comparison| {
            let finding = audit.findings.iter().find(|finding| {
                finding.rule.starts_with("cross-") && finding.related.contains(&comparison.other)
            });
            let grade = if comparison.status == Agreement::Agree {
                "agree"
            } else {
                finding.unwrap().severity.name()
            };
            format!("{grade} {}", comparison.other.printed)
        });
    comparisons.collect::<Vec<_>>().join(", ")
}

/// Each case is an exhibit and its outline. All that fail are shown at once.
#[track_caller]
fn assert_outlines(what: &str, report: &str, cases: &[(String, &str)]) {
    let wrong = cases.iter().filter_map(|(exhibit, expected)| {
        let found = outline(what, &[report, exhibit]);
        let audit = audits(&[report, exhibit]).remove(0);
        let doubts: Vec<_> = audit.findings.iter().flat_map(|finding| &finding.assumptions).collect();
        (found != *expected).then(|| {
            format!(
                "{exhibit}\nis a {:?} and gives {found:?}, not {expected:?}; {doubts:?}\n",
                audit.exhibits[1].kind
            )
        })
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n==========\n"));
}

fn consequence(files: &[&str]) -> String {
    let audit = audits(files).remove(0);
    let finding = audit.findings.iter().find(|finding| finding.rule.starts_with("cross-")).unwrap();
    format!("{}: {}", finding.effect.name(), finding.consequence.as_ref().unwrap())
}

#[test]
fn the_examples_of_each_rule_are_wrong_and_right() {
    let audit = |example: &'static str| {
        let files: Vec<_> =
            example.split("--- ").filter_map(|file| Some(file.split_once(" ---\n")?.1)).collect();
        audits(&files).remove(0)
    };
    for rule in rules().filter(|rule| rule.id.starts_with("cross-")) {
        let found: Vec<_> =
            audit(rule.wrong).findings.into_iter().map(|found| (found.rule, found.severity)).collect();
        assert_eq!(found, [(rule.id.to_owned(), Severity::Error)]);
        assert_eq!(audit(rule.right).status, Status::Clean, "{}", rule.id);
    }
}

#[test]
fn exhibits_are_recognised_by_their_content() {
    use ExhibitKind::*;
    let exposure_section = report(&[WIFI_ROW]);
    let cases = [
        (ExposureReport, report(&[WIFI_ROW])),
        (ExposureReport, format!("TEST REPORT\n\nEquipment under test (EUT): hub\n\n{exposure_section}")),
        (ExposureReport, format!("{}{exposure_section}", "The EUT meets 15.247 in conducted power, conducted output power, peak output power and duty cycle.\n\n".repeat(12))),
(ExposureReport, "RF exposure report\n\nThe user manual describes the product and its antenna gain.".to_owned()),
(TestReport, test_report("The antenna requirement of 15.203 is met. Antenna gain: 2 dBi")),
        (TestReport, "Appendix B\n\nOccupied bandwidth\n\nBand edge\n\nConducted spurious emission NVNT".to_owned()),
        (AntennaSpecification, "OTA test report\n\nThe EUT was measured for efficiency, peak gain and VSWR.".to_owned()),
        (AntennaSpecification, "天线规格书\n\n频率 2400-2500MHz\n\n增益 2.5dBi\n\n驻波 2.0".to_owned()),
        (Grant, grant("15C 2402.0 - 2480.0 0.002", "It must meet the RF exposure limits at 20 cm from all persons.")),
        (Grant, "TCB  GRANT OF EQUIPMENT  TCB\nAUTHORIZATION\nDate of Grant: today\nFCC IDENTIFIER: 2ZZZZ-HUB1\nEquipment Class: DTS\nGrant Notes".to_owned()),
(Manual, manual("RF exposure: keep 20 cm between the antenna and your body.")),
        (Manual, "Hub 2\n\nIt must accept interference that may cause undesired operation. Reorient the antenna, or consult the dealer.".to_owned()),
        (Label, "Model H1   5 V 1 A\nFCC ID: 2ZZZZ-HUB1".to_owned()),
        (Other, "Dear examiner,\n\nWe ask for confidentiality for FCC ID: 2ZZZZ-HUB1.\n\nSincerely".to_owned()),
        (Other, "SAR test report\n\nRF exposure was measured in a phantom by area scan and zoom scan.".to_owned()),
    ];
    for (kind, text) in cases {
        assert_eq!(submission::read("a", text.as_bytes(), &Options::default()).kind(), kind, "{text}");
    }
}

#[test]
fn a_submission_with_nothing_to_compare_is_not_clean() {
    let sheet = antenna_sheet("Peak gain: 2 dBi");
    for files in [&[&*report(&[WIFI_ROW])][..], &[&sheet], &[&report(&[WIFI_ROW]), &sheet, ""]] {
        assert_eq!(audits(files)[0].status, Status::Incomplete, "{files:?}");
    }
    assert_eq!(audits(&[&report(&[WIFI_ROW]), &sheet])[0].status, Status::Clean);
}

#[test]
fn a_filing_whose_test_reports_give_no_power_is_incomplete() {
    let (report, silent) = (report(&[WIFI_ROW]), test_report("Antenna gain: 3 dBi"));
    let audit = audits(&[&report, &silent]).remove(0);
    assert!(audit.status == Status::Incomplete && audit.remarks[0].contains("no output power"), "{audit:?}");
    assert_eq!(audits(&[&report, &silent, &test_report("Output power: 16.5 dBm")])[0].status, Status::Clean);
}

#[test]
fn a_test_report_for_another_market_is_not_compared() {
    let european =
        "Radio test report to ETSI EN 300 220\n\nSpurious emissions pass.\n\nOperating frequency: 868.3 MHz";
    let audit = audits(&[&report(&[WIFI_ROW]), european]).remove(0);
    assert!(audit.findings.is_empty() && audit.uncompared[0].reason.contains("another market"), "{audit:?}");
}

#[test]
fn a_test_report_stands_in_with_its_own_exposure_section() {
    let tests = "Spurious emissions, band edge, occupied bandwidth, spectral density and duty cycle pass.";
    let results =
        "## Output power\n\n| Frequency (MHz) | Conducted power (dBm) |\n|---|---|\n| 2437 | 18.20 |";
    let whole =
        test_report(&format!("{tests}\n\n{results}\n\n{}## {}", "Text.\n\n".repeat(12), report(&[WIFI_ROW])));
    assert_eq!(outline("power", &[&whole]), "error 18.20");
}
