//! What a finding says about its cause and its weight must be as true as the finding itself.

use rfaudit::{Audit, Effect, Options, Severity, check_bytes};

fn audit(text: &str) -> Audit {
    check_bytes("report.txt", text.as_bytes(), &Options::default())
}

fn rules(audit: &Audit) -> Vec<&str> {
    audit.findings.iter().map(|finding| finding.rule.as_str()).collect()
}

#[test]
fn a_share_is_worked_from_the_numbers_in_its_equation() {
    let with_share = |share: &str| {
        audit(&format!(
            "RF exposure to RSS-102 Issue 5\n\n\
             Mode\tFrequency (MHz)\tEIRP (mW)\tDensity at 20 cm (W/m2)\tLimit (W/m2)\n\
             BLE\t2440\t2.01\t0.004\t5.409\n\nBLE = (0.004/5.409) x 100 = {share}%\n"
        ))
    };
    assert_eq!(rules(&with_share("0.07")), [""; 0]);
    let wrong = with_share("0.01");
    assert!((wrong.findings[0].expected.unwrap() - 0.07395).abs() < 1e-4, "{:?}", wrong.findings);
}

#[test]
fn a_density_under_the_wrong_unit_names_the_right_one_and_turns_no_verdict() {
    let with_unit = |unit: &str| {
        audit(&format!(
            "RF exposure to RSS-102 Issue 5, at 20 cm and 2440 MHz\n\n\
             Power = 3.0 dBm, Antenna Gain = 2 dBi, Power density = 0.00629 {unit}\n"
        ))
    };
    assert_eq!(rules(&with_unit("W/m2")), [""; 0]);
    let finding = with_unit("W/cm2").findings.remove(0);
    assert_eq!(finding.cause.as_deref(), Some("the number is right in W/m²"));
    assert_eq!(finding.effect, Effect::Overstates);
}

#[test]
fn a_difference_in_the_last_digit_is_no_finding() {
    let severities = |limit: &str| {
        let report = format!(
            "RF exposure to RSS-102 Issue 5\n\nFrequency (MHz)\tEIRP (mW)\tDensity at 20 cm (W/m2)\tLimit (W/m2)\n\
             2441\t100.0\t0.199\t{limit}\n"
        );
        audit(&report).findings.iter().map(|finding| finding.severity).collect::<Vec<_>>()
    };
    assert_eq!(severities("5.410"), []);
    assert_eq!(severities("5.408"), []);
    assert_eq!(severities("5.40810"), [Severity::Note]);
    assert_eq!(severities("5.400"), [Severity::Warning]);
}

#[test]
fn a_gain_of_one_is_not_blamed_on_a_field_s_decibels() {
    let cause = |numeric: &str| {
        let report = format!("MPE to 47 CFR 1.1310\n\nAntenna gain: 2.40 dBi\nNumeric gain: {numeric}\n");
        audit(&report).findings.remove(0).cause.unwrap_or_default()
    };
    assert!(cause("1.32").contains("10^(dB/20)"));
    assert_eq!(cause("1"), "the antenna gain was left at 1");
}

#[test]
fn a_conclusion_that_repeats_a_result_is_no_second_radio() {
    let report = |last_lines: &str| {
        audit(&format!(
            "MPE to 47 CFR 1.1310\n\nMode\tEIRP (mW)\tDensity at 20 cm (mW/cm2)\tLimit (mW/cm2)\n\
             802.11b\t100.0\t0.01989\t1\n{last_lines}\n"
        ))
    };
    assert_eq!(rules(&report("\nBT\n\nThe highest result is 0.01989 < 1.0.")), [""; 0]);
    assert_eq!(rules(&report("BT\t10.0\t0.00199\t1")), ["simultaneous-use"]);
}

#[test]
fn a_wrong_limit_is_set_against_the_rule_where_its_equation_lost_an_exponent() {
    let with_limit = |limit: &str| {
        audit(&format!(
            "RF exposure exemption to RSS-102 Issue 5, at 20 cm\n\nAt 5180 MHz the EIRP is 0.112 W. \
             The exemption limit is 1.31 x 10-2 x 51800.6834 = {limit} W.\n"
        ))
    };
    assert_eq!(rules(&with_limit("4.53")), [""; 0]);
    let wrong = with_limit("0.45");
    assert!((wrong.findings[0].expected.unwrap() - 4.525).abs() < 0.01, "{:?}", wrong.findings);
}

#[test]
fn an_occupational_threshold_is_not_alleged_on_a_guessed_frequency() {
    let at = |frequency: &str| {
        audit(&format!(
            "SAR exemption to RSS-102 Issue 5{frequency}\n\nPower (mW)\tDistance (mm)\tLimit (mW)\n12.0\t5\t20\n"
        ))
    };
    assert!(rules(&at(" at 2450 MHz")).contains(&"occupational-limit"));
    assert!(!rules(&at("")).contains(&"occupational-limit"));
}

#[test]
fn the_column_in_dbi_used_for_the_numeric_one_is_named() {
    let cause = |density: &str| {
        let report = format!(
            "MPE to 47 CFR 1.1310\n\nFrequency (MHz)\tPower (mW)\tGain (dBi)\tGain (numeric)\tDensity at 20 cm (mW/cm2)\n\
             2440\t100.0\t3.00\t1.995\t{density}\n"
        );
        audit(&report).findings.remove(0).cause.unwrap_or_default()
    };
    assert!(cause("0.0597").starts_with("3.00 dBi was used as the plain number"));
    assert!(cause("0.0521").starts_with("it implies a gain"));
}

/// Two rows that share one frequency cell.
fn sharing_a_frequency(first: &str, second: &str, megahertz: &str) -> Audit {
    let figures = "<td>250.0</td><td>20</td><td>0.0497</td><td>1.000</td>";
    let page = format!(
        "<p>RF exposure evaluation to 47 CFR 1.1310</p><table><tr><th>Band</th><th>Frequency (MHz)</th>\
         <th>EIRP (mW)</th><th>Distance (cm)</th><th>Density (mW/cm²)</th><th>Limit (mW/cm²)</th></tr>\
         <tr><td>{first}</td><td rowspan=2>{megahertz}</td>{figures}</tr>\
         <tr><td>{second}</td>{figures}</tr></table>"
    );
    let mut audit = audit(&page);
    audit.findings.retain(|finding| finding.rule == "band-frequency");
    audit
}

#[test]
fn a_merged_cell_keeps_its_gravest_finding_in_either_row() {
    // Band 12 lies near 700 MHz, where the limit is lower. Bluetooth's limit is the printed one.
    for (first, second) in [("Bluetooth", "LTE Band 12"), ("LTE Band 12", "Bluetooth")] {
        let findings = sharing_a_frequency(first, second, "1850.7").findings;
        assert_eq!(findings.iter().map(|finding| finding.severity).collect::<Vec<_>>(), [Severity::Error]);
    }
    assert_eq!(sharing_a_frequency("LTE Band 2", "LTE Band 25", "1850.7").findings, []);
}

#[test]
fn a_merged_cell_with_equal_findings_names_its_first_row_on_every_run() {
    for _ in 0..20 {
        let findings = sharing_a_frequency("LTE Band 12", "LTE Band 5", "1850.7").findings;
        assert!(findings[0].message.contains("LTE Band 12"), "{}", findings[0].message);
    }
}
