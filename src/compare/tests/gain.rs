use super::*;

#[test]
fn the_peak_gain_in_the_band_is_found_in_many_antenna_sheets() {
    let cases = [
        ("Frequency range: 2400-2500 MHz\nPeak gain: 3.6 dBi\nAverage gain: -1.2 dBi", "error 3.6"),
        ("Gain (dBi)\t2.9\nEfficiency (dBi)\t4.4", "agree 2.9"),
        ("Gain: 1.5 dBd", "error 1.5"),
        (
            "| Freq (MHz) | Effi (%) | Effi (dB) | Gain (dBi) |\n|---|---|---|---|\n| 2400 | 51 | -2.9 | 2.1 |\n| 2430 | 55 | -2.6 | 3.4 |\n| 2460 | 54 | -2.7 | 2.8 |\n| 2600 | 60 | -2.2 | 4.9 |",
            "error 3.4",
        ),
        (
            "| Frequency (MHz) | 2400 | 2420 | 2440 | 2460 | 2500 |\n|---|---|---|---|---|---|\n| Efficiency (dBi) | 3.5 | 3.6 | 3.7 | 3.8 | 3.9 |\n| Gain (dBi) | 2.1 | 2.5 | 2.9 | 2.7 | 3.8 |",
            "agree 2.9",
        ),
        (
            "| Frequency (GHz) | Peak gain (dB) | Directivity (dBi) |\n|---|---|---|\n| 2.40 | 2.2 | 5.1 |\n| 2.45 | 2.6 | 5.3 |",
            "agree 2.6",
        ),
        (
            "| Band | 2400-2500 MHz | 5150-5850 MHz |\n|---|---|---|\n| Peak gain | 2.4 dBi | 5.1 dBi |",
            "agree 2.4",
        ),
        ("Frequency: 2400~2500MHz / 5150~5850MHz\nGain: 2.5 / 4.8 dBi", "agree 2.5"),
        ("Max gain: 3.3 dBi @ 2.4 GHz, 5.0 dBi @ 5 GHz", "error 3.3"),
        ("Frequency (MHz) 2400 2420 2440 2460 2480\nPeak Gain (dBi) 2.11 2.52 3.43 2.74 2.05", "error 3.43"),
        ("| Model | Gain (dBi) |\n|---|---|\n| Short whip | 3.0 |\n| Long whip | 5.0 |", "warning 5.0"),
        ("频率范围：2400-2500MHz\n峰值增益：3.52dBi", "error 3.52"),
        ("Frequency range: 902-928 MHz\nPeak gain: 5.8 dBi", ""),
        ("A whip for the 868 MHz band.\n\nPeak gain: 5.8 dBi", ""),
        ("Peak gain: 4.0 dBi\nCable loss: 1.0 dB", "warning 4.0"),
    ];
    let report = format!("{}\nOperating frequency: 2412-2462 MHz", report(&[WIFI_ROW]));
    assert_outlines("gain", &report, &cases.map(|(body, outline)| (antenna_sheet(body), outline)));
}

#[test]
fn a_test_report_gives_each_radio_its_gain() {
    let cases = [
        (
            "Antenna gain: BT: 1.0 dBi\n2.4G WIFI: 3.0 dBi\n5G WIFI: 4.7 dBi",
            "agree 1.0, agree 3.0, error 4.7",
        ),
        (
            "<table><tr><td rowspan=2>No.<td rowspan=2>Type<td colspan=2>Gain (dBi)<tr><td>2.4GHz<td>5.15-5.25GHz<tr><td>1<td>Dipole<td>2.9<td>4.2</table>",
            "agree 2.9, error 4.2",
        ),
        ("Antenna: PCB antenna, 1.8 dBi for Bluetooth", "error 1.8"),
        (
            "| Antenna | Type | Frequency (MHz) | Max gain (dBi) |\n|---|---|---|---|\n| 1 | PIFA | 2412-2462 | 2.5 |\n| 1 | PIFA | 5150-5850 | 4.4 |",
            "agree 2.5, error 4.4",
        ),
        ("Operating frequency: 5180-5240 MHz\n\nAntenna gain: ANT1: 3.1 dBi, ANT2: 3.9 dBi", "agree 3.9"),
        ("Operating frequency: 5180-5240 MHz\n\nDirectional gain: 6.9 dBi", "warning 6.9"),
        ("Operating frequency: 5180-5240 MHz\n\nAntenna gain: 6 dBi", "error 6"),
    ];
    let report = report(&[WIFI_ROW, BLE_ROW, WIFI_5_ROW]);
    assert_outlines("gain", &report, &cases.map(|(body, outline)| (test_report(body), outline)));
}

#[test]
fn the_gains_of_rules_and_of_the_lab_do_not_count() {
    let cases = [
        "With antennas of more than 6 dBi, the power is reduced.",
        "The limit is based on antennas with gains that do not\nexceed 6 dBi.",
        "Amplifier gain: 29.4 dB",
        "For links that use antennas with a gain > 6 dBi, see the rule.",
        "GPS antenna gain: 5.2 dBi",
        "## Spurious emissions\n\n| Frequency (MHz) | SG level (dBm) | Cable loss (dB) | Antenna gain (dBi) | EIRP (dBm) |\n|---|---|---|---|---|\n| 2437 | -50.1 | 2.0 | 9.4 | -42.7 |",
    ];
    let cases = cases.map(|noise| (test_report(&format!("Antenna gain: 2.5 dBi\n\n{noise}")), "agree 2.5"));
    assert_outlines("gain", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn a_gain_that_may_be_another_radios_is_a_warning() {
    let tested = test_report("Operating frequency: 902.3-927.7 MHz");
    assert_eq!(
        outline("gain", &[&report(&[WIFI_ROW]), &tested, &antenna_sheet("Peak gain: 5 dBi")]),
        "warning 5"
    );
}

#[test]
fn the_result_is_recomputed_with_the_other_gain() {
    // 50.12 mW × 3.981 / 5026.5 cm² = 0.03969 mW/cm².
    let found = consequence(&[&report(&[WIFI_ROW]), &antenna_sheet("Peak gain: 6.0 dBi")]);
    let expected = "understates: with 6.0 dBi, the power density is 0.03969 mW/cm² against a limit of 1 mW/cm², so it still passes";
    assert_eq!(found, expected);
}

#[test]
fn the_gain_of_a_sub_band_counts_only_if_the_device_uses_it() {
    let sheet = antenna_sheet(
        "| Band | Peak gain |\n|---|---|\n| 5150-5250 MHz | 3.8 dBi |\n| 5725-5850 MHz | 5.6 dBi |",
    );
    let with_bands = |bands: &str| format!("{}\nOperating frequency: {bands}", report(&[WIFI_5_ROW]));
    assert_eq!(outline("gain", &[&with_bands("5180-5240 MHz"), &sheet]), "agree 3.8");
    assert_eq!(outline("gain", &[&with_bands("5180-5240 MHz, 5745-5825 MHz"), &sheet]), "error 5.6");
}

#[test]
fn the_number_of_a_band_is_no_gain() {
    // 23 dBm and 2 dBi: 316.2 mW / 5026.5 cm².
    let report = report(&["| LTE Band 4 | 1710.7 | 23.00 | 2.00 | 20 | 0.0629 | 1.0 |"]);
    let listing = |gain: &str| {
        test_report(&format!(
            "| Antenna gain | Band | Gain (dBi) |\n|---|---|---|\n| Antenna gain | LTE Band 4 | {gain} |\n| | LTE Band 66 | 1.5 |\n| | GSM 1900 | 1.1 |\n| GPRS class | 8 | |"
        ))
    };
    assert_eq!(outline("gain", &[&report, &listing("1.9")]), "agree 1.9");
    assert_eq!(outline("gain", &[&report, &listing("2.9")]), "error 2.9");
}
