use super::*;

fn workbook(rows: &[&str]) -> String {
    let headings =
        "Radio,Frequency (MHz),Tune-up power (dBm),Gain (dBi),Distance (cm),Density (mW/cm²),Limit (mW/cm²)";
    format!("RF exposure to 47 CFR 1.1310,,,,,,\n{headings}\n{}\n", rows.join("\n"))
}

fn findings(rows: &[&str]) -> Vec<String> {
    let all = audits(&[&report(&[WIFI_ROW]), &workbook(rows)]);
    assert!(all.len() == 2 && all[1].findings.iter().all(|own| own.severity == Severity::Note), "{all:?}");
    all[0]
        .findings
        .iter()
        .map(|own| format!("{} {} {}", own.severity.name(), own.rule, own.related[0].printed))
        .collect()
}

#[test]
fn a_report_that_follows_its_workbook_is_clean() {
    let all = audits(&[&report(&[WIFI_ROW]), &workbook(&["Wi-Fi,2437,17.003,3.00,20,0.0199,1.0"])]);
    assert_eq!((all[0].status, all[1].status, all[0].comparisons.len()), (Status::Clean, Status::Clean, 3));
}

#[test]
fn an_input_that_was_changed_in_the_workbook_alone_is_an_error() {
    // 21 dBm EIRP is 125.9 mW, over 5026.5 cm². 100 mW over 4π × (25 cm)² is 0.0127.
    assert_eq!(findings(&["Wi-Fi,2437,18.00,3.00,20,0.0250,1.0"]), ["error cross-power 18.00"]);
    assert_eq!(findings(&["Wi-Fi,2437,17.00,4.00,20,0.0250,1.0"]), ["error cross-gain 4.00"]);
    assert_eq!(findings(&["Wi-Fi,2437,17.00,3.00,25,0.0127,1.0"]), [""; 0]);
}

#[test]
fn a_radio_that_was_not_copied_from_the_workbook_is_an_error() {
    let rows = ["Wi-Fi,2437,17.00,3.00,20,0.0199,1.0", "Wi-Fi,5180,15.00,4.00,20,0.0158,1.0"];
    assert_eq!(findings(&rows), ["error cross-radio 5180"]);
}
