mod inputs;

use crate::audit::{Compliance, Severity, Verdict};
use crate::{Options, check_bytes};

const FAR: &str = "| Radio | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) |\n|---|---|---|---|---|---|\n";
const NEAR: &str =
    "| Radio | Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |\n|---|---|---|---|---|---|\n";
/// 2500 mW / 5026.5 cm² against 1, and 2000 mW / 5026.5 cm² against 903/1500.
const WIFI: (&str, f64) = ("| Wi-Fi | 2437 | 2500.0 | 0.00 | 20 | 0.4974 |\n", 0.4974);
const LORA: (&str, f64) = ("| LoRa | 903 | 2000.0 | 0.00 | 20 | 0.3979 |\n", 0.6609);

/// The first answer, and the severity of the finding on it.
fn answer(report: &str) -> (Compliance, Option<Severity>) {
    let mut audit = check_bytes("", report.as_bytes(), &Options::default());
    let severity = audit
        .findings
        .iter()
        .find(|finding| finding.rule == "non-compliance")
        .map(|finding| finding.severity);
    (audit.compliance.remove(0), severity)
}

fn mpe(declared: &str, rows: &[&str], said: &str) -> String {
    format!(
        "RF exposure evaluation to 47 CFR 1.1310\n\n{declared}\n\n{FAR}{}\n{said}\n\nThe device complies.\n",
        rows.concat()
    )
}

fn v06(declared: &str, rows: &str, said: &str) -> String {
    format!("SAR test exclusion to KDB 447498 D01 v06\n\n{declared}\n\n{NEAR}{rows}\n\n{said}\n")
}

#[track_caller]
fn assert_share(report: &str, share: f64) {
    let (answer, severity) = answer(report);
    let fails = share > 1.0;
    assert!(answer.share.is_some_and(|own| (own / share - 1.0).abs() < 2e-3), "{answer:#?}");
    assert_eq!((answer.verdict == Verdict::Fail, severity), (fails, fails.then_some(Severity::Error)));
}

#[test]
fn radios_are_summed_if_they_transmit_together() {
    let rows = [WIFI.0, LORA.0];
    assert_share(&mpe("", &rows, "Wi-Fi and LoRa can transmit simultaneously."), WIFI.1 + LORA.1);
    assert_share(&mpe("", &rows, "All radios can transmit at the same time."), WIFI.1 + LORA.1);
    assert_share(&mpe("", &rows, "Wi-Fi and LoRa cannot transmit simultaneously."), LORA.1);
}

#[test]
fn silence_on_a_sum_above_the_limit_is_a_warning() {
    let severity = |rows: &[&str]| {
        let audit = check_bytes("", mpe("", rows, "").as_bytes(), &Options::default());
        audit.findings.iter().find(|finding| finding.rule == "simultaneous-use").unwrap().severity
    };
    assert_eq!(severity(&[WIFI.0, LORA.0]), Severity::Warning);
    assert_eq!(severity(&[WIFI.0, "| LoRa | 903 | 100.0 | 0.00 | 20 | 0.0199 |\n"]), Severity::Note);
}

#[test]
fn the_worst_declared_input_counts() {
    // 6 dBi is 3.981.
    assert_share(&mpe("Antenna gain: 6.00 dBi", &[WIFI.0], ""), WIFI.1 * 3.981);
    assert_share(&mpe("Antenna gain: -2.00 dBi", &[WIFI.0], ""), WIFI.1);
    // 37 dBm is 5012 mW.
    assert_share(&mpe("Tune-up power: 36 ± 1 dBm", &[WIFI.0], ""), 0.9971);
    assert_share(&mpe("Frequency range: 860-930 MHz", &[LORA.0], ""), 0.3979 / (860.0 / 1500.0));
}

#[test]
fn the_smallest_distance_for_users_counts_and_a_definition_does_not() {
    let row = "| Wi-Fi | 2437 | 8000.0 | 0.00 | 40 | 0.3979 |\n";
    assert_share(&mpe("", &[row], "The manual tells users to keep 20 cm from the antenna."), 1.5915);
    assert_share(&mpe("", &[row], "A mobile device is one for which 20 cm is normally maintained."), 0.3979);
}

#[test]
fn the_verdict_of_v06_follows_the_prescribed_rounding() {
    // 10 mW / 5 mm × √2.402 = 3.1, and 6 mW / 5 mm × √5.8 = 2.9.
    assert_eq!(
        answer(&v06("", "| BLE | 2402 | 9.55 | 5 | 2.96 | 3.0 |", "It complies.")).0.verdict,
        Verdict::Fail
    );
    assert_share(&v06("", "| SRD | 5800 | 6.31 | 5 | 3.04 | 3.0 |", "It complies."), 2.9 / 3.0);
}

#[test]
fn the_limit_for_limbs_is_for_devices_on_limbs() {
    let row = "| BLE | 2480 | 20.0 | 5 | 6.3 | 7.5 |";
    assert_share(&v06("Product: wireless earbuds", row, "It complies."), 2.1);
    assert_share(&v06("Product: wrist band", row, "It complies."), 0.84);
}

#[test]
fn a_failure_that_the_report_admits_is_no_fault() {
    let row = "| BLE | 2480 | 20.0 | 5 | 6.3 | 3.0 |";
    let (admitted, severity) = answer(&v06("", row, "SAR testing is required."));
    assert_eq!((admitted.verdict, admitted.admitted, severity), (Verdict::Fail, true, None));
    assert_share(
        &v06("SAR testing is required if the value is above the threshold.", row, "It complies."),
        2.1,
    );
}

#[test]
fn a_failed_exemption_names_a_route_that_is_open() {
    // At 50 mm, v06 allows 95 mW and Pth is 218 mW.
    let report = v06("", "| BLE | 2480 | 150.0 | 50 | 4.7 | 3.0 |", "It complies.");
    let findings = check_bytes("", report.as_bytes(), &Options::default()).findings;
    let consequence =
        findings.iter().find(|finding| finding.rule == "non-compliance").unwrap().consequence.as_ref();
    assert!(consequence.unwrap().contains("SAR-based exemption"), "{consequence:?}");
}

#[test]
fn a_declared_tolerance_is_added_to_a_target_power() {
    let report =
        |heading: &str| mpe("Tune-up tolerance: ±3.5 dB", &[WIFI.0], "").replace("Power (mW)", heading);
    // 3.5 dB is 2.239.
    assert_share(&report("Target power (mW)"), WIFI.1 * 2.239);
    assert_share(&report("Max. tune-up power (mW)"), WIFI.1);
}

#[test]
fn both_chains_count_if_they_transmit_together() {
    let chains = "| Mode | Chain 0 (mW) | Chain 1 (mW) |\n|---|---|---|\n| Wi-Fi | 3000.0 | 3000.0 |";
    let row = "| Wi-Fi | 2437 | 3000.0 | 0.00 | 20 | 0.5968 |\n";
    assert_share(&mpe(chains, &[row], "Both chains transmit at the same time."), 1.1937);
    assert_share(&mpe(chains, &[row], "One chain is selected at a time."), 0.5968);
}

#[test]
fn a_total_that_leaves_out_a_radio_is_an_error() {
    let rows = [
        WIFI.0,
        "| LoRa | 903 | 100.0 | 0.00 | 20 | 0.0199 |\n",
        "| BLE | 2440 | 100.0 | 0.00 | 20 | 0.0199 |\n",
    ];
    let errors = |total: &str| {
        let report = mpe(
            "",
            &rows,
            &format!("Wi-Fi, LoRa and BLE transmit simultaneously.\n\nTotal exposure ratio: {total}"),
        );
        let findings = check_bytes("", report.as_bytes(), &Options::default()).findings.into_iter();
        findings
            .filter(|finding| finding.severity == Severity::Error)
            .map(|finding| finding.rule)
            .collect::<Vec<_>>()
    };
    // 0.4974 + 0.0199/0.602 + 0.0199, with and without the first.
    assert_eq!(errors("0.5503"), [""; 0]);
    assert_eq!(errors("0.0529"), ["ratio-sum"]);
}

#[test]
fn a_dish_is_evaluated_in_its_near_field() {
    let report = |distance: &str| {
        format!(
            "Hazard analysis of a dish to 47 CFR 1.1310, in the near field and the far field\n\nAntenna diameter: 1.0 m\nFrequency: 10500 MHz\n\
         Power: 1.00 W\nAntenna gain: 37.82 dBi\nPower density on the surface: 0.509 mW/cm²\n\n{distance}"
        )
    };
    // 4P/A, and half of that for an efficiency of 0.5.
    assert_share(&report(""), 0.5093);
    assert_share(&report("Keep 2 m from the antenna."), 0.2546);
}

#[test]
fn a_missing_input_is_named() {
    let (answer, _) = answer(
        "RF exposure evaluation to 47 CFR 1.1310 at 2437 MHz and 20 cm\n\nPower density: 0.0397 mW/cm²\n",
    );
    assert_eq!((answer.verdict, answer.missing), (Verdict::Undetermined, vec!["power".to_owned()]));
}

#[test]
fn the_old_exclusion_ends_just_under_its_figure() {
    let verdict = |watts: &str| {
        let report = format!(
            "Categorically excluded under 47 CFR 2.1091(c)\n\n| Frequency (MHz) | ERP (W) | Distance (cm) | Limit (W) |\n|---|---|---|---|\n| 850 | {watts} | 20 | 1.5 |\n"
        );
        answer(&report).0.verdict
    };
    assert_eq!([verdict("1.499"), verdict("1.500")], [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn the_directional_gain_of_one_antenna_does_not_stand_for_a_second_chain() {
    let chains = "| Mode | Chain 0 (mW) | Chain 1 (mW) |\n|---|---|---|\n| Wi-Fi | 3000.0 | 3000.0 |";
    let said =
        "Both chains transmit at the same time with uncorrelated signals. The directional gain is 0.00 dBi.";
    assert_share(&mpe(chains, &["| Wi-Fi 2TX | 2437 | 3000.0 | 0.00 | 20 | 0.5968 |\n"], said), 1.1937);
    assert_share(&mpe(chains, &["| Wi-Fi SISO | 2437 | 3000.0 | 0.00 | 20 | 0.5968 |\n"], said), 0.5968);
}

#[test]
fn the_directional_gain_counts_if_the_signals_are_correlated() {
    let antennas =
        "| Radio | Gain per antenna (dBi) | Directional gain (dBi) |\n|---|---|---|\n| Wi-Fi | 0.00 | 6.02 |";
    assert_share(&mpe(antennas, &[WIFI.0], "Beamforming is always on."), WIFI.1 * 4.0);
    assert_share(&mpe(antennas, &[WIFI.0], "Beamforming is not supported."), WIFI.1);
}

#[test]
fn a_tuning_range_is_the_band_and_a_range_of_measurement_is_not() {
    assert_share(&mpe("Tuning range\t860-930 MHz", &[LORA.0], ""), 0.3979 / (860.0 / 1500.0));
    assert_share(&mpe("Measurement range\t860-930 MHz", &[LORA.0], ""), LORA.1);
}

#[test]
fn the_band_in_the_row_of_a_channel_counts() {
    let report = |band: &str| {
        let row = format!("| Link | {band} | 608 | 1900.0 | 0.00 | 20 | 0.3780 |\n");
        mpe("", &[&row], "").replace("| Radio |", "| Radio | Band (MHz) |").replace("|---|\n", "|---|---|\n")
    };
    assert_share(&report("470-608"), 0.3780 / (470.0 / 1500.0));
    assert_share(&report("608-614"), 0.3780 / (608.0 / 1500.0));
}

#[test]
fn an_equation_with_a_gain_in_decibels_is_still_the_power_density() {
    let report = |gain: &str, density: &str| {
        format!(
            "RF exposure evaluation to 47 CFR 1.1310\n\nFrequency: 5785 MHz\nPower: 316.23 mW\nGain: {gain} dBi\n\
             Distance: 40 cm\n\nS = 316.23 · 19.00 / (4 π · 40²) = {density} mW/cm²\n\nThe device complies.\n"
        )
    };
    // 19 dBi is 79.43, and 12.79 dBi is 19.0.
    assert!(answer(&report("19.0", "0.2988")).0.share.is_some_and(|share| (share - 1.2493).abs() < 1e-3));
    assert_share(&report("12.79", "0.2988"), 0.2988);
}

#[test]
fn the_time_slots_of_a_mode_give_its_duty_cycle() {
    let report = |mode: &str| {
        let row = format!("| {mode} | 1880 | 1000.0 | 12.5 | 7.00 | 20 | 0.1246 |\n");
        mpe("", &[&row], "").replace("(mW) |", "(mW) | Duty cycle (%) |").replace("|---|\n", "|---|---|\n")
    };
    assert_share(&report("GPRS 4 Tx slots"), 0.4985);
    assert_share(&report("GPRS 1 Tx slot"), 0.1246);
}

#[test]
fn a_gain_that_is_evaluated_without_its_cable_is_not_passed_over() {
    let row = "| Wi-Fi | 2437 | 500.0 | 7.50 | 20 | 0.5594 |\n";
    assert_share(&mpe("Antenna gain: 9.50 dBi\n\nIts cable has a loss of 2.0 dB.", &[row], ""), 0.5594);
    assert_share(&mpe("Antenna gain: 9.50 dBi", &[row], ""), 0.8866);
}

#[test]
fn a_directional_gain_that_may_stand_for_the_chains_leaves_a_warning() {
    let declared = "| Mode | Power (mW) | Directional gain (dBi) |\n|---|---|---|\n| Wi-Fi (per chain) | 1500.0 | 3.01 |";
    let row = "| Wi-Fi | 2437 | 1500.0 | 3.01 | 20 | 0.5968 |\n";
    let severity =
        |single: &str| answer(&mpe(declared, &[row], &format!("Both chains transmit together. {single}"))).1;
    assert_eq!(
        [severity(""), severity("The gain of each antenna is 0.00 dBi.")],
        [Some(Severity::Warning), None]
    );
}

#[test]
fn words_on_simultaneous_use_that_are_not_understood_do_not_hide_a_sum() {
    let warns = |said: &str| {
        let audit = check_bytes("", mpe("", &[WIFI.0, LORA.0], said).as_bytes(), &Options::default());
        audit.findings.iter().any(|finding| finding.rule == "simultaneous-use")
    };
    assert!(warns("Co-location\n\nThe two modules talk side by side."));
    assert!(!warns("Co-location\n\nOnly one of them is keyed at any moment."));
}

#[test]
fn a_gain_that_a_note_calls_directional_is_that_of_correlated_antennas() {
    let antennas = "| Antenna | Gain (dBi) |\n|---|---|\n| Ant. 1 | 0.00 |\n| Ant. 2 | 0.00 |";
    let said = |kind: &str| format!("The signals are {kind}. The directional gain is 0.00 dBi.");
    assert_share(&mpe(antennas, &[WIFI.0], &said("correlated")), WIFI.1 * 2.0);
    assert_share(&mpe(antennas, &[WIFI.0], &said("uncorrelated")), WIFI.1);
}

#[test]
fn equal_antennas_with_correlated_signals_multiply_the_gain() {
    let report = |said: &str| mpe("Antenna gain: 0.00 dBi", &[WIFI.0], said);
    assert_share(&report("The four antennas send correlated signals, Nss = 1."), WIFI.1 * 4.0);
    assert_share(&report("The four antennas send uncorrelated signals."), WIFI.1);
}

#[test]
fn the_words_of_a_sar_laboratory_do_not_hide_a_power_density() {
    let words = "We also have a SAM phantom, tissue-simulating liquid, probe calibration, system verification, \
                 area scans and zoom scans.";
    assert_share(&mpe(words, &[WIFI.0], ""), WIFI.1);
    assert_eq!(answer(&mpe(words, &[], "")).0.verdict, Verdict::Undetermined);
}

#[test]
fn a_radio_whose_result_is_an_error_counts_in_a_table_with_a_column_for_each() {
    let report = |density: &str| {
        format!(
            "RF exposure evaluation to 47 CFR 1.1310\n\nRadio\tBLE\tWi-Fi\nFrequency (MHz)\t2402\t2437\nPower (mW)\t10.0\t2500.0\n\
             Gain (dBi)\t0.00\t0.00\nDistance (cm)\t20\t20\nDensity (mW/cm²)\t0.00199\t{density}\n\nThe device complies.\n"
        )
    };
    assert_share(&report("#VALUE!"), WIFI.1);
    assert_share(&report("0.4974"), WIFI.1);
}
