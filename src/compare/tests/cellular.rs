use super::*;

/// 24.5 dBm and 1.2 dBi are 371.5 mW, and with 0.8 dBi 338.8 mW, over 5026.5 cm².
fn cellular_report(technology: &str) -> String {
    report(&[
        &format!("| {technology} Band 2 | 1852.4 | 24.50 | 1.20 | 20 | 0.0739 | 1.0 |"),
        &format!("| {technology} Band 5 | 826.4 | 24.50 | 0.80 | 20 | 0.0674 | 0.551 |"),
    ])
}

fn tested(technology: &str, body: &str) -> String {
    format!(
        "Part 22H and 24E test report\n\nThe EUT is a {technology} module, measured to ANSI C63.26.\n\n{body}"
    )
}

fn phantoms(files: &[&str]) -> Vec<String> {
    let findings = audits(files).remove(0).findings.into_iter();
    findings.filter(|own| own.rule == "cross-radio").map(|own| own.related[0].printed.clone()).collect()
}

#[test]
fn a_channel_number_stands_for_its_frequency() {
    let numbers =
        [("GSM", 661, 190), ("WCDMA", 9400, 4182), ("LTE", 18_900, 20_525), ("NR", 376_000, 167_300)];
    for (technology, high, low) in numbers {
        let layouts = [
            ("Band | Channel", format!("Band II | {high}"), format!("Band V | {low}")),
            (
                "Band | Channel | Frequency (MHz)",
                format!("Band 2 | {high} | 1880.0"),
                format!("Band 5 | {low} | 836.5"),
            ),
            (
                "Modulation | Channel/Frequency (MHz)",
                format!("QPSK | {high}/1880.0"),
                format!("QPSK | {low}/836.5"),
            ),
        ];
        for (headings, first, second) in layouts {
            let rows = [&format!("{first} | 23.55")[..], &format!("{second} | 25.10")];
            let results = table("Output power", &format!("{headings} | Average power (dBm)"), &rows);
            let files = [&cellular_report(technology)[..], &tested(technology, &results)];
            assert_eq!(outline("power", &files), "agree 23.55, error 25.10", "{}", files[1]);
            assert_eq!(phantoms(&files), [""; 0], "{}", files[1]);
        }
    }
}

#[test]
fn a_band_that_was_tested_and_not_evaluated_is_found_by_its_channel() {
    let results = table("Output power", "Mode | Channel | Average power (dBm)", &["QPSK | 23230 | 23.10"]);
    let audit = audits(&[&cellular_report("LTE"), &tested("LTE", &results)]).remove(0);
    assert!(
        audit.findings.iter().any(|own| own.rule == "cross-radio" && own.message.contains("782 MHz")),
        "{audit:?}"
    );
}

#[test]
fn a_receive_band_is_no_transmitter() {
    let cases = [
        (
            table(
                "Technical data",
                "Item | Band | TX | RX",
                &["Frequency range | WCDMA Band V | 824 to 849 MHz | 869 to 894 MHz"],
            ),
            &[][..],
        ),
        (
            table(
                "Technical data",
                "Band | Uplink (MHz) | Downlink (MHz)",
                &["LTE Band 5 | 824-849 | 869-894"],
            ),
            &[],
        ),
        ("## Technical data\n\nFrequency range: 824-849 MHz / 869-894 MHz".to_owned(), &[]),
        ("## Technical data\n\nFrequency range: TX: 1850-1910 MHz, RX: 1930-1990 MHz".to_owned(), &[]),
        // A base station sends on the downlink.
        (
            table("Technical data", "Item | TX | RX", &["Frequency range | 869 to 894 MHz | 824 to 849 MHz"]),
            &["894"],
        ),
        ("## Technical data\n\nFrequency range: 777-787 MHz / 746-756 MHz".to_owned(), &["787"]),
    ];
    for (body, expected) in cases {
        assert_eq!(phantoms(&[&cellular_report("LTE"), &tested("LTE", &body)]), expected, "{body}");
    }
}

#[test]
fn spurious_emissions_and_the_watts_of_a_rule_are_no_output() {
    let measured = table(
        "Output power",
        "Band | Frequency (MHz) | Conducted power (dBm)",
        &["LTE Band 5 | 836.5 | 23.60"],
    );
    let cases = [
        table("Results", "Frequency (MHz) | ERP (dBm) | Limit (dBm)", &["1673.0 | -31.20 | -13"]),
        table("Results", "Frequency (MHz) | Peak power (dBm)", &["1673.0 | -31.20"]),
        "The maximum output power of a mobile station is 100 watts (20 dBW).".to_owned(),
        "## General information\n\nMaximum output power: 100 W".to_owned(),
        table("Output power", "Band | Output power (W) | Limit (W)", &["LTE Band 5 | 0.21 | 100"]),
    ];
    for noise in cases {
        let body = format!("Operating frequency: 824-849 MHz\n\n{measured}{noise}");
        let files = [&cellular_report("LTE")[..], &tested("LTE", &body)];
        assert_eq!(
            (outline("power", &files), phantoms(&files)),
            ("agree 23.60".to_owned(), vec![]),
            "{noise}"
        );
    }
}

#[test]
fn an_exposure_report_may_give_channel_numbers_too() {
    let rules = |headings: &str, cells: &str| {
        let headings = format!("Band | {headings} | EIRP (mW) | Density at 20 cm (mW/cm²) | Limit (mW/cm²)");
        let report = table(
            "RF exposure to 47 CFR 1.1310",
            &headings,
            &[&format!("WCDMA Band V | {cells} | 338.8 | 0.0674 | 0.55")],
        );
        let findings = crate::check_bytes("report.md", report.as_bytes(), &Options::default()).findings;
        findings.into_iter().map(|finding| finding.rule).collect::<Vec<_>>()
    };
    assert_eq!(rules("Channel | Frequency (MHz)", "4132 | 826.4"), [""; 0]);
    assert_eq!(rules("Channel", "4132"), [""; 0]);
    assert!(rules("Frequency (MHz)", "4132").contains(&"band-frequency".to_owned()));
}
