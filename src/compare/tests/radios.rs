use super::*;

fn tested(declaration: &str, channels: [&str; 3]) -> String {
    let rows = channels.map(|channel| format!("| {channel} | 1.1 |")).join("\n");
    test_report(&format!(
        "## General information\n\n{declaration}\n\n## Occupied bandwidth\n\n| Frequency (MHz) | Bandwidth (MHz) |\n|---|---|\n{rows}"
    ))
}

#[test]
fn a_tested_or_granted_transmitter_needs_a_calculation() {
    let cases = [
        (tested("Operation frequency: 2412MHz~2462MHz", ["2412", "2437", "2462"]), "agree 2462"),
        (tested("Frequency range: 5745 - 5825 MHz", ["5745", "5785", "5825"]), "error 5825"),
        (
            tested(
                "| Item | Value |\n|---|---|\n| Operating frequency | 2402-2480 MHz |",
                ["2402", "2440", "2480"],
            ),
            "error 2480",
        ),
        (
            tested(
                "| Radio | Frequency range (MHz) | Channels |\n|---|---|---|\n| Wi-Fi | 2412-2462 | 11 |\n| LoRa | 902.3-914.9 | 64 |",
                ["902.3", "908.5", "914.9"],
            ),
            "agree 2462, error 914.9",
        ),
        (tested("Transmit frequency: 433.92 MHz", ["433.92"; 3]), "error 433.92"),
        (tested("Operating frequency: 13.56 MHz", ["13.56"; 3]), "warning 13.56"),
        (
            tested("Frequency band: WLAN 2412-2462 MHz\nLTE Band 2: 1850-1910 MHz", ["2412", "2437", "2462"]),
            "agree 2462, warning 1910",
        ),
        (
            grant("15C 2412.0 - 2462.0 0.04\n20 22H 824.2 - 848.8 1.5 2.5 PM 245KGXW", ""),
            "agree 2462.0, error 848.8",
        ),
    ];
    assert_outlines("frequency", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn receivers_and_the_ranges_of_rules_and_instruments_are_no_transmitters() {
    let cases = [
        "Receiving frequency: 433.92 MHz",
        "Frequency range: GPS 1575.42 MHz",
        "Highest operating frequency: 5825 MHz",
        "Crystal frequency: 26 MHz",
        "The search went up to ten times the\nfundamental frequency or to 40 GHz.",
        "Frequency range: 30 MHz to 1000 MHz",
        "Operating frequency: ☒ 2412-2462 MHz ☐ 5745-5825 MHz",
        "The rule covers the bands 902-928 MHz, 2400-2483.5 MHz and 5725-5850 MHz.",
        "## Restricted bands\n\nFrequency range: 2310-2390 MHz",
    ];
    let channels = ["2412", "2437", "2462"];
    let cases = cases.map(|noise| {
        (tested(&format!("Operating frequency: 2412-2462 MHz\n\n{noise}"), channels), "agree 2462")
    });
    assert_outlines("frequency", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn a_radio_that_the_report_mentions_or_another_report_evaluates_is_no_error() {
    let (wifi, granted) = (report(&[WIFI_ROW]), grant("15C 2402.0 - 2480.0 0.002", ""));
    assert_eq!(outline("frequency", &[&format!("{wifi}\nBluetooth is weaker."), &granted]), "warning 2480.0");
    assert!(audits(&[&wifi, &report(&[BLE_ROW]), &granted]).iter().all(|audit| audit.findings.is_empty()));
}

#[test]
fn the_missing_result_is_worked_out_from_the_other_exhibits() {
    // 500 mW × 2 / 5026.5 cm² = 0.1985 mW/cm², and the limit is 903 / 1500.
    let (granted, sheet) =
        (grant("15C 903.0 - 927.0 0.5", ""), antenna_sheet("Frequency: 902-928 MHz\nGain: 3 dBi"));
    let found = consequence(&[&report(&[WIFI_ROW]), &granted, &sheet]);
    assert!(found.contains("0.1985 mW/cm² against a limit of 0.602 mW/cm², so alone it passes"), "{found}");
}
