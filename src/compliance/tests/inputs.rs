//! Calculations that add up, but start from another input than the report declares.

use super::*;

/// A report with one table, whose cells are parted by `|`.
fn table(said: &str, headings: &str, rows: &[&str]) -> String {
    let rule = "---|".repeat(headings.split('|').count());
    let rows: String = rows.iter().map(|row| format!("|{row}|\n")).collect();
    format!(
        "RF exposure evaluation to 47 CFR 1.1310\n\n{said}\n\n|{headings}|\n|{rule}\n{rows}\nThe device complies.\n"
    )
}

#[test]
fn beamforming_multiplies_the_gain_of_each_antenna_of_the_radio_that_it_names() {
    let headings = "Radio|Frequency (MHz)|Power (mW)|Gain of each antenna (dBi)|Directional gain (dBi)|Distance (cm)|Density (mW/cm²)";
    let said = "The 5 GHz radio uses beamforming with four antennas.";
    assert_share(&table(said, headings, &["Wi-Fi|5745|2500.0|0.00|0.00|20|0.4974"]), WIFI.1 * 4.0);
    assert_share(&table(said, headings, &["Wi-Fi|5745|500.0|0.00|6.02|20|0.3978"]), 0.3978);
    assert_share(&table(said, headings, &["Wi-Fi|2437|2500.0|0.00|0.00|20|0.4974"]), WIFI.1);
}

#[test]
fn chains_in_the_row_of_the_result_are_added() {
    let headings = "Radio|Frequency (MHz)|Chain A power (mW)|Chain B power (mW)|Gain (dBi)|Distance (cm)|Density (mW/cm²)";
    let report = |density: &str| {
        let row = format!("Wi-Fi|2437|3000.0|3000.0|0.00|20|{density}");
        table("Both chains transmit together.", headings, &[&row])
    };
    assert_share(&report("0.5968"), 1.1937);
    assert_share(&report("0.5968").replace("3000.0", "1500.0"), 0.5968);
}

#[test]
fn a_duty_cycle_is_not_less_than_the_device_allows() {
    let headings =
        "Radio|Frequency (MHz)|Power (mW)|Duty cycle (%)|Gain (dBi)|Distance (cm)|Density (mW/cm²)";
    let report = |said: &str| table(said, headings, &["GPRS 1900|1880|1000.0|12.5|7.00|20|0.1246"]);
    assert_share(&report("It sends in 4 of 8 uplink slots, with no power reduction."), 0.4985);
    assert_share(&report("With 4 uplink slots, it lowers its power by 6 dB."), 0.1246);
    assert_share(&report("A typical rider talks for 12.5 % of a trip."), 0.9971);
}

#[test]
fn a_gain_over_a_dipole_is_higher_than_its_number() {
    let headings =
        "Frequency (MHz)|Power (mW)|Gain (dBd)|Numeric gain|EIRP (mW)|Distance (cm)|Density (mW/cm²)";
    // 6 dBd is 8.15 dBi, or 6.531.
    assert_share(&table("", headings, &["2437|1000.0|6.0|3.981|3981|20|0.7920"]), 1.2994);
    assert_share(&table("", headings, &["2437|500.0|6.0|6.531|3266|20|0.6497"]), 0.6497);
}

#[test]
fn the_cable_that_loses_least_counts() {
    let headings = "Frequency (MHz)|Power (mW)|Cable loss (dB)|Gain (dBi)|Distance (cm)|Density (mW/cm²)";
    let report = |said: &str| table(said, headings, &["2437|8000.0|6.00|0.00|20|0.3998"]);
    // 8000 mW less 1 dB is 6355 mW.
    assert_share(&report("It has a short cable (loss 1.0 dB) or a long cable (loss 6.0 dB)."), 1.2642);
    assert_share(&report("The connector loss of 1.0 dB is part of the cable loss of 6.0 dB."), 0.3998);
}

#[test]
fn a_net_gain_has_lost_its_cable_already() {
    let declared =
        "|Radio|Antenna gain (dBi)|Cable loss (dB)|Net gain (dBi)|\n|---|---|---|---|\n|Wi-Fi|9.0|3.0|6.0|";
    // 6 dBi is 3.981, and 3 dBi is 1.995.
    assert_share(&mpe(declared, &["| Wi-Fi | 2437 | 2000.0 | 3.00 | 20 | 0.7939 |\n"], ""), 1.5840);
    assert_share(&mpe(declared, &["| Wi-Fi | 2437 | 1000.0 | 6.00 | 20 | 0.7920 |\n"], ""), 0.7920);
}

#[test]
fn a_band_without_a_result_is_evaluated_from_its_declared_figures() {
    let report = |gain: &str| {
        let declared = format!(
            "Frequency range: LTE Band 2: 1850-1910 MHz; LTE Band 71: 663-698 MHz\n\n\
             Antenna gain: LTE Band 2: 0 dBi; LTE Band 71: {gain} dBi\n\n\
             |Mode|Tune-up power (dBm)|\n|---|---|\n|LTE Band 2|24.0|\n|LTE Band 71|24.0|"
        );
        mpe(&declared, &["| LTE Band 2 | 1880 | 251.2 | 0.00 | 20 | 0.0500 |\n"], "")
    };
    // 251.2 mW × 10 / 5026.5 cm², against 663/1500.
    assert_share(&report("10"), 1.1306);
    assert_share(&report("-10"), 0.04997);
}

#[test]
fn the_letters_and_numbers_of_a_printed_spreadsheet_are_no_headings() {
    let rows = [
        "1|Radio|Frequency (MHz)|Power (mW)|Gain (dBi)|Distance (cm)|Density (mW/cm²)|Verdict",
        "2|Wi-Fi|2437|2500.0|0.00|20|0.4974|P",
    ];
    let report = table("", " |A|B|C|D|E|F|G", &rows);
    assert_share(&report, WIFI.1);
    assert_eq!(answer(&report).0.worst, "Wi-Fi");
}

#[test]
fn the_limit_for_workers_is_an_error_where_the_public_uses_the_device() {
    let headings = "Frequency (MHz)|Power (mW)|Gain (dBi)|Distance (cm)|Density (mW/cm²)|Limit (mW/cm²)";
    let has_error = |said: &str| {
        let report = table(said, headings, &["2437|8000.0|0.00|20|1.5915|5.0"]);
        let findings = check_bytes("", report.as_bytes(), &Options::default()).findings;
        findings.iter().any(|finding| finding.severity == Severity::Error)
    };
    assert!(has_error("It is used by members of the public.") && !has_error("It is used by trained staff."));
}

#[test]
fn a_beamforming_mode_is_correlated_beside_one_that_is_not() {
    let said = "Antenna gain: 0.00 dBi\n\nWith TxBF the four antennas send one correlated stream. CDD has no array gain.";
    assert_share(&mpe(said, &[&WIFI.0.replace("Wi-Fi", "Wi-Fi TxBF")], ""), WIFI.1 * 4.0);
    assert_share(&mpe(said, &[&WIFI.0.replace("Wi-Fi", "Wi-Fi CDD")], ""), WIFI.1);
}

#[test]
fn inputs_in_other_words_count() {
    let with = |said: &str| mpe(said, &[WIFI.0], "");
    // 37 dBm is 5012 mW, and 3 dBd is 3.273.
    assert_share(&with("Units are adjusted to 36.0 dBm, and a deviation of ±1.0 dB is accepted."), 0.9971);
    assert_share(&with("The maximum power is 33.98 dBm, and the tolerance of ±1.0 dB is in it."), WIFI.1);
    assert_share(&with("Its maker rates the antenna at 3.0 dB over a dipole."), WIFI.1 * 3.273);
    assert_share(&with("An 11 dBi antenna fits the second socket, which is receive-only."), WIFI.1);
    assert_share(
        &with(
            "Staff must stay 20 cm from it. Leave 10 cm between the antenna and metal walls; install it so.",
        ),
        WIFI.1,
    );
}

#[test]
fn the_gain_of_a_band_that_is_not_used_does_not_count() {
    let antenna =
        |gains: &str| format!("|Range (MHz)|2400-2500|5150-5850|\n|---|---|---|\n|Peak gain (dBi)|{gains}|");
    assert_share(&mpe(&antenna("0.0|6.0"), &[WIFI.0], ""), WIFI.1);
    assert_share(&mpe(&antenna("6.0|0.0"), &[WIFI.0], ""), WIFI.1 * 3.981);
}

#[test]
fn a_table_of_states_combines_radios_and_a_row_of_verdicts_does_not() {
    let with = |rows: &str| mpe("", &[WIFI.0, LORA.0], &rows.replace('\n', "\n|---|---|---|\n"));
    assert_share(&with("|Operating state|Wi-Fi|LoRa|\n|Relay|On|On|"), WIFI.1 + LORA.1);
    assert_share(&with("|Quantity|Wi-Fi|LoRa|\n|Exempt?|Yes|Yes|"), LORA.1);
}

#[test]
fn a_second_place_of_use_is_a_doubt_on_the_higher_limit() {
    let worn = |said: &str| answer(&v06(said, "| BLE | 2480 | 20.0 | 5 | 6.3 | 7.5 |", "It complies.")).1;
    assert_eq!(
        [worn("It has a wrist strap and a neck cord."), worn("It has a wrist strap.")],
        [Some(Severity::Warning), None]
    );
    let headings = "Frequency (MHz)|Power (mW)|Gain (dBi)|Distance (cm)|Density (mW/cm²)|Limit (mW/cm²)";
    let verdict = |said: &str| answer(&table(said, headings, &["2437|8000.0|0.00|20|1.5915|5.0"])).0.verdict;
    assert_eq!(verdict("The base station stands at a public footpath."), Verdict::Fail);
    assert_eq!(verdict("It is a home base station."), Verdict::Fail);
    assert_eq!(verdict("The base station is not accessible to the public."), Verdict::Pass);
}

#[test]
fn sixty_over_f_holds_only_under_an_old_edition() {
    let verdict = |edition: &str| {
        let report = v06(
            "The threshold is 60/f(GHz) mW.",
            "| BLE | 2480 | 20.0 | 5 | Pass | 24.19 mW |",
            "It complies.",
        );
        answer(&report.replace("v06", edition)).0.verdict
    };
    assert_eq!([verdict("v06"), verdict("v04")], [Verdict::Fail, Verdict::Pass]);
}

#[test]
fn a_field_is_converted_at_the_distance_of_its_measurement() {
    let verdict = |metres: u8| {
        let report = format!(
            "SAR test exclusion to KDB 447498 D01 v06\n\nThe 915 MHz carrier was measured at {metres} m, and read 100.00 dBµV/m.\n\n\
             EIRP = 100.00 dBµV/m - 95.23 = 4.77 dBm = 3.00 mW.\n\n(3 mW / 5 mm) × √0.915 = 0.6, against a 1-g limit of 3.0."
        );
        let audit = check_bytes("", report.as_bytes(), &Options::default());
        (audit.compliance[0].verdict, audit.status == crate::Status::Clean)
    };
    // At 10 m it is 33 mW, and the value 6.3.
    assert_eq!([verdict(10), verdict(3)], [(Verdict::Fail, false), (Verdict::Pass, true)]);
}

#[track_caller]
fn assert_doubted_share(report: &str, share: f64) {
    let (answer, severity) = answer(report);
    assert!(answer.share.is_some_and(|own| (own / share - 1.0).abs() < 2e-3), "{answer:#?}");
    assert_eq!(severity, (share > 1.0).then_some(Severity::Warning));
}

#[test]
fn a_way_of_use_that_radiates_more_draws_a_warning() {
    let with = |said: &str| mpe(said, &[WIFI.0], "");
    // 38 dBm is 6310 mW.
    assert_doubted_share(&with("The owner may switch to long range (38 dBm)."), 1.2553);
    assert_doubted_share(&with("The owner cannot select the export model's long range (38 dBm)."), WIFI.1);
    assert_doubted_share(&with("Power per carrier: 2500 mW\nCarriers: 4"), WIFI.1 * 4.0);
    assert_doubted_share(&with("Power per carrier: 625 mW\nCarriers: 4"), WIFI.1);
    assert_doubted_share(&with("Transceiver output: 2500 mW\nPower amplifier gain: 10.0 dB"), WIFI.1 * 10.0);
    assert_doubted_share(&with("Transceiver output: 250 mW\nPower amplifier gain: 10.0 dB"), WIFI.1);
}

#[test]
fn the_longest_time_on_the_air_counts() {
    let headings = "Frequency (MHz)|Power (mW)|Duty cycle (%)|Gain (dBi)|Distance (cm)|Density (mW/cm²)";
    let report = |said: &str| table(said, headings, &["2437|10000.0|15|0.00|20|0.2984"]);
    assert_doubted_share(&report("Its duty cycle is 15% in standby and 60% of the time in a call."), 1.1937);
    assert_doubted_share(&report("Its duty cycle is 15%, and 85% of the time it only receives."), 0.2984);
}

#[test]
fn one_power_for_all_bands_is_evaluated_in_each() {
    let report = |said: &str| {
        v06(
            &format!("Frequency range: 5180-5240 MHz, 5745-5825 MHz\n\n{said}"),
            "| 802.11a | 5180 | 26.0 | 20 | 3.0 | 3.0 |",
            "It complies.",
        )
    };
    // 26 mW / 20 mm × √5.825 is 3.1.
    assert_share(&report("The same power is set in all bands."), 3.1 / 3.0);
    assert_share(&report("Only the worst case is shown."), 1.0);
}

#[test]
fn correlated_antennas_may_stand_side_by_side() {
    let antennas = "|Ant 1 (dBi)|Ant 2 (dBi)|Directional gain (dBi)|\n|---|---|---|\n|2.00|2.00|2.00|";
    // 2 dBi is 1.585.
    let report = |said: &str| mpe(antennas, &["| Wi-Fi | 2437 | 2000.0 | 2.00 | 20 | 0.6306 |\n"], said);
    assert_share(&report("The signals are correlated."), 1.2612);
    assert_share(&report("The signals are uncorrelated."), 0.6306);
}

/// The rules of the errors and warnings, and whether anything was left unchecked.
fn objections(report: &str) -> (Vec<String>, bool) {
    let audit = check_bytes("", report.as_bytes(), &Options::default());
    let raised = audit.findings.into_iter().filter(|finding| finding.severity > Severity::Note);
    (raised.map(|finding| finding.rule).collect(), audit.incomplete)
}

#[test]
fn a_table_of_sums_may_spell_out_its_terms() {
    let rows = [
        "| Wi-Fi | 2437 | 1000.0 | 0.00 | 20 | 0.1989 |\n",
        "| LTE Band 2 | 1880 | 250.0 | 0.00 | 20 | 0.0497 |\n",
    ];
    let with = |sums: &str| objections(&mpe("", &rows, &sums.replace('\n', "\n|---|---|---|---|\n")));
    let in_a_cell = |sum: &str| {
        format!("|Combination|Sum of ratios|Limit|Verdict|\n|Wi-Fi + LTE|0.1989 + 0.0497 = {sum}|1|Pass|")
    };
    assert_eq!(with(&in_a_cell("0.2486")), (vec![], false));
    assert_eq!(with(&in_a_cell("0.2186")).0, ["ratio-sum"]);
    assert_eq!(
        with("|Combination|WLAN ratio|LTE ratio|Total|\n|WLAN 802.11b + LTE Band 2|0.1989|0.0497|0.2486|"),
        (vec![], false)
    );
}

#[test]
fn a_rule_in_the_report_says_nothing_of_the_device() {
    assert_share(&mpe("ERP is the power plus the antenna gain less 2.15 dB.", &[WIFI.0], ""), WIFI.1);
    let quoted = "|Frequency (MHz)|835|1900|2450|5800|\n|---|---|---|---|---|\n|Table 1|17|7|4|1|";
    assert!(!objections(&mpe(quoted, &[WIFI.0], "")).0.contains(&"unevaluated-radio".to_owned()));
    let headings = "Frequency (MHz)|Power (mW)|Gain (dBi)|Distance (cm)|Density (mW/cm²)|Limit (mW/cm²)";
    let report = table(
        "Table 1 of 47 CFR 1.1310 allows more for occupational exposure.",
        headings,
        &["2437|8000.0|0.00|20|1.5915|5.0"],
    );
    assert_eq!(answer(&report).0.verdict, Verdict::Fail);
}

#[test]
fn every_source_means_all_radios() {
    let with = |said: &str| mpe("", &[WIFI.0, LORA.0], said);
    assert_share(&with("Every source may be on the air at the same moment."), WIFI.1 + LORA.1);
    let rows = [WIFI.0, LORA.0, "| BLE | 2440 | 100.0 | 0.00 | 20 | 0.0199 |\n"];
    let listed = "Every source may be on the air at the same moment.\n\nWorst combination: Wi-Fi + BLE";
    assert_share(&mpe("", &rows, listed), WIFI.1 + LORA.1 + 0.0199);
    assert_share(&with("Not every source may be on the air at the same moment."), LORA.1);
}

#[test]
fn the_threshold_for_20_cm_does_not_move_a_nearer_device() {
    let share = |centimetres: u8| {
        let report = format!(
            "Exemption under 47 CFR 1.1307(b)(3)(i)(B)\n\nFrequency ..... 2462 MHz\nConducted power ..... 398.1 mW\nAntenna gain ..... 2.0 dBi\n\
             Separation distance ..... {centimetres} cm\nPth ..... 3060 mW\n\nThe device is exempt."
        );
        (answer(&report).0.share.unwrap() * 100.0).round()
    };
    // Pth is 218.7 mW at 5 cm.
    assert_eq!([share(5), share(20)], [182.0, 13.0]);
}
