use super::*;

#[test]
fn the_measured_power_is_found_in_many_layouts() {
    let results = |title, headings, rows| test_report(&table(title, headings, rows));
    let cases = [
        (
            results(
                "7 Output power",
                "Mode | Frequency (MHz) | Conducted power (dBm) | Limit (dBm)",
                &["802.11b | 2412 | 16.21 | 30", "802.11g | 2437 | 17.85 | 30"],
            ),
            "error 17.85",
        ),
        (
            results(
                "Maximum conducted output power",
                "TestMode | Antenna | Channel | Result[dBm] | Limit[dBm] | Verdict",
                &["11B | Ant1 | 2412 | 16.4 | ≤30 | PASS", "11G | Ant1 | 2462 | 15.1 | ≤30 | PASS"],
            ),
            "agree 16.4",
        ),
        (
            results(
                "Test data",
                "Channel | Frequency (MHz) | Output power (W) | Limit (W)",
                &["1 | 2412 | 0.0724 | 1", "6 | 2437 | 0.0631 | 1"],
            ),
            "error 0.0724",
        ),
        (
            results(
                "Output power",
                "Condition | Mode | Frequency (MHz) | Conducted Power (dBm) | Duty Factor (dB) | Total Power (dBm) | Limit (dBm)",
                &["NVNT | b | 2412 | 16.9 | 0.6 | 17.5 | 30"],
            ),
            "error 17.5",
        ),
        (
            results(
                "RF output power",
                "Test channel | 802.11b (dBm) | 802.11g (dBm) | Limit (dBm)",
                &["Lowest | 16.11 | 15.02 | 30.00", "Highest | 16.52 | 15.33 | 30.00"],
            ),
            "agree 16.52",
        ),
        (
            results(
                "Output power",
                "Frequency (MHz) | 2412 | 2437 | 2462",
                &["Conducted power (dBm) | 16.1 | 17.9 | 16.3", "Limit (dBm) | 30 | 30 | 30"],
            ),
            "error 17.9",
        ),
        (
            results(
                "Output power",
                "Frequency (MHz) | Power setting | Average power (dBm)",
                &["2412 | 19 | 16,40", "2437 | 19 | 16,75"],
            ),
            "agree 16,75",
        ),
        (
            results(
                "General description",
                "Item | Value",
                &[
                    "Operating frequency | 2412-2462 MHz",
                    "Max. RF output power | 802.11b: 16.5 dBm<br>802.11g: 18.1 dBm",
                    "Power supply | 5 V, 10 W",
                ],
            ),
            "error 18.1",
        ),
        (
            test_report(
                "Maximum output power:\n802.11b: 16.5 dBm (0.0447 W)\n802.11n HT20: 15.0 dBm (0.0316 W)\nAdapter: 12 W",
            ),
            "agree 0.0447",
        ),
        (
            test_report(
                "802.11b\nPower (channel 1): Conducted: 17.71 dBm\nPower (channel 6): Conducted: 16.02 dBm\nPower: 2.5 W",
            ),
            "error 17.71",
        ),
        (test_report("The highest conducted output power of the Wi-Fi radio was 18.42 dBm."), "error 18.42"),
    ];
    assert_outlines("power", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn limits_densities_and_instrument_settings_are_no_power() {
    let measured = table("6 Output power", "Frequency (MHz) | Conducted power (dBm)", &["2437 | 16.20"]);
    let cases = [
        "The maximum peak conducted output power shall not exceed 1 W (30 dBm).".to_owned(),
        "For digital modulation, the rule sets the\nmaximum conducted output power at 1 Watt.".to_owned(),
        table("Limits", "Frequency (MHz) | Power (dBm)", &["902-928 | 30", "2400-2483.5 | 30"]),
        table(
            "Limit",
            "Section | Test | Limit",
            &["15.247(b)(1) | Peak output power | 0.125 watt or 20.97dBm"],
        ),
        table("Summary", "Section | Test | Requirement", &["22.913 | Radiated power | 38.45 dBm"]),
        "Ref 20.00 dBm   Att 30 dB\nMarker 1 [T1] 19.21 dBm".to_owned(),
        table(
            "Limit",
            "Section | Test | Frequency range (MHz) | Limit",
            &["15.247(b)(3) | Output power | 2400-2483.5 | 1 W or 30 dBm"],
        ),
        table("Limit", "Frequency (MHz) | Output power", &["2400-2483.5 | 1 W"]),
        table("7 Power spectral density", "Frequency (MHz) | Measured power (dBm)", &["2437 | 18.5"]),
        table(
            "8 Band edge",
            "Frequency (MHz) | Reference level (dBm) | Result (dBm)",
            &["2437 | 19.3 | -41.2"],
        ),
    ];
    let cases = cases.map(|noise| (test_report(&format!("{measured}{noise}")), "agree 16.20"));
    assert_outlines("power", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn a_peak_is_held_only_against_a_report_that_may_use_the_peak() {
    let both = test_report(&table(
        "Output power",
        "Frequency (MHz) | Peak power (dBm) | Average power (dBm)",
        &["2437 | 23.10 | 16.40"],
    ));
    let peak =
        test_report(&table("Maximum peak output power", "Frequency (MHz) | Result (dBm)", &["2437 | 23.10"]));
    for (heading, of_both, of_peak) in [
        ("Average power (dBm)", "agree 16.40", ""),
        ("Power (dBm)", "agree 16.40", "warning 23.10"),
        ("Peak power (dBm)", "warning 23.10", "error 23.10"),
    ] {
        assert_outlines(
            "power",
            &report_with(heading, &[WIFI_ROW]),
            &[(both.clone(), of_both), (peak.clone(), of_peak)],
        );
    }
    // 0.204 W is that peak again.
    let granted = grant("15C 2412.0 - 2462.0 0.204", "Output power listed is conducted.");
    assert_eq!(outline("power", &[&report(&[WIFI_ROW]), &both, &granted]), "agree 16.40");
}

#[test]
fn radiated_power_is_compared_through_the_gain() {
    // The report has 17 dBm + 3 dBi = 20 dBm EIRP, which is 17.85 dBm ERP and 115.2 dBµV/m at 3 m.
    let band = "Operating frequency: 2412-2462 MHz\n\n";
    let field = |level: &str| {
        let rows = [&format!("2437 | 99.0 | {level} | 125.2")[..], "4874 | 50.0 | 52.0 | 74"];
        test_report(
            &(band.to_owned()
                + &table(
                    "Fundamental",
                    "Frequency (MHz) | Reading (dBµV) | Level (dBµV/m) | Limit (dBµV/m)",
                    &rows,
                )),
        )
    };
    let cases = [
        (test_report("Maximum EIRP: 19.6 dBm"), "agree 19.6"),
        (test_report("Maximum EIRP: 21.6 dBm"), "warning 21.6"),
        (test_report("Maximum ERP: 18.6 dBm"), "warning 18.6"),
        (field("114.8"), "agree 114.8"),
        (field("117.0"), "warning 117.0"),
    ];
    assert_outlines("power", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn each_radio_is_held_against_its_own_power() {
    let lines = "15C 2402.0 - 2480.0 0.0050\n15C 2412.0 - 2462.0 0.0490\n15E 5745.0 - 5825.0 0.0300";
    let cases = [
        (grant(lines, "Power listed is conducted."), "error 0.0050, agree 0.0490, agree 0.0300"),
        (
            grant("15C  2412.0 -.2462.0  .0724\n15C  2402.0 -. 2480.0, 0.0030.", ""),
            "error .0724, agree 0.0030",
        ),
        (
            test_report("Max output power: BLE: 4.2 dBm; 2.4G WLAN: 16.8 dBm; 5G WLAN: 15.9 dBm"),
            "agree 4.2, agree 16.8, error 15.9",
        ),
        (test_report("Output power: 6.1 dBm for Bluetooth, 16.0 dBm for 802.11b"), "error 6.1, agree 16.0"),
        (
            manual(
                "| Item | Value |\n|---|---|\n| Bluetooth transmit power | 8 dBm |\n| Speaker output power | 5 W |",
            ),
            "warning 8",
        ),
    ];
    assert_outlines("power", &report(&[WIFI_ROW, BLE_ROW, WIFI_5_ROW]), &cases);
}

#[test]
fn the_power_counts_with_its_tolerance_and_before_its_duty_cycle() {
    // 17 dBm is 50.12 mW; a tenth of it at 0 dBi gives 0.000997 mW/cm².
    let report = "RF exposure evaluation to 47 CFR 1.1310\n\n\
        | Frequency (MHz) | Target power (dBm) | Duty cycle (%) | Average power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |\n\
        |---|---|---|---|---|---|---|---|\n| 2437 | 16±1 | 10 | 5.012 | 0 | 20 | 0.000997 | 1.0 |";
    let cases = [
        (test_report("Output power: 16.8 dBm"), "agree 16.8"),
        (test_report("Output power: 17.8 dBm"), "error 17.8"),
    ];
    assert_outlines("power", report, &cases);
}

#[test]
fn the_result_is_recomputed_with_the_other_power() {
    // 2.9 W × 1.995 / 5026.5 cm² = 1.151 mW/cm².
    let granted = grant("15C 2412.0 - 2462.0 2.9", "Power listed is conducted.");
    let expected = "changes-verdict: with 2.9 W, the power density is 1.151 mW/cm² against a limit of 1 mW/cm², so it no longer passes";
    assert_eq!(consequence(&[&report(&[WIFI_ROW]), &granted]), expected);
}

#[test]
fn a_gsm_burst_is_a_peak() {
    // 24 dBm and 1 dBi: 316.2 mW / 5026.5 cm².
    let report = report(&["| GSM 1900 | 1850.2 | 24.00 | 1.00 | 20 | 0.0629 | 1.0 |"]);
    let measured = |mode: &str| {
        test_report(&table(
            "Output power",
            "Mode | Frequency (MHz) | Conducted power (dBm)",
            &[&format!("{mode} | 1909.8 | 29.61")],
        ))
    };
    assert_eq!(outline("power", &[&report, &measured("GPRS 1 Tx slot")]), "warning 29.61");
    assert_eq!(outline("power", &[&report, &measured("QPSK")]), "error 29.61");
}

#[test]
fn a_radiated_peak_is_not_set_against_an_average_whose_conducted_power_agrees() {
    // 30 dBm − 9 dB + 1 dBi = 22 dBm: 158.5 mW / 5026.5 cm².
    let report = "RF exposure evaluation to 47 CFR 1.1310\n\n\
        | Band | Frequency (MHz) | Conducted power (dBm) | Duty factor (dB) | Gain (dBi) | EIRP (dBm) | Density at 20 cm (mW/cm²) |\n\
        |---|---|---|---|---|---|---|\n| GSM 1900 | 1850.2 | 30.00 | -9.00 | 1.00 | 22.00 | 0.0315 |\n";
    let measured = |powers: &str| {
        let headings = "Mode | Frequency (MHz) | Conducted power (dBm) | EIRP (dBm)";
        test_report(&table("Output power", headings, &[&format!("GPRS | 1880 | {powers}")]))
    };
    assert_eq!(outline("power", &[report, &measured("29.61 | 30.61")]), "agree 29.61");
    assert_eq!(outline("power", &[report, &measured("30.61 | 31.61")]), "warning 30.61");
}

#[test]
fn a_level_that_is_received_is_no_output_power() {
    let thresholds = ["EIRP ≥ 200 milliwatt | -64 dBm", "EIRP < 200 milliwatt | -62 dBm"];
    let cases = [
        (test_report(&table("Requirements", "Maximum transmit power | Value", &thresholds)), ""),
        (test_report("Maximum transmit power: -64 dBm"), ""),
        (test_report("DFS detection power: -64 dBm"), ""),
        (test_report("Maximum transmit power: -6.4 dBm"), "agree -6.4"),
    ];
    assert_outlines("power", &report(&[WIFI_5_ROW]), &cases);
}

#[test]
fn another_exhibit_s_target_power_counts_with_its_tolerance() {
    // 17 ± 1 dBm is 18 dBm, above the report's 17; 16 ± 1 dBm is not.
    for (target, grade) in [(17, "error"), (16, "agree")] {
        let expected = format!("{grade} {target}");
        let layouts = [
            format!("Output power: {target}±1 dBm"),
            format!("Tune-up power: {target} dBm +/- 1 dB"),
            format!("The transmit power of the Wi-Fi radio is {target}±1 dBm."),
            table(
                "Output power",
                "Mode | Frequency (MHz) | Target power (dBm)",
                &[&format!("802.11b | 2437 | {target}±1")],
            ),
            table(
                "Output power",
                "Mode | Target power (dBm) | Tolerance (dB)",
                &[&format!("802.11b | {target} | ±1")],
            ),
        ];
        assert_outlines("power", &report(&[WIFI_ROW]), &layouts.map(|body| (test_report(&body), &*expected)));
    }
}
