//! `rfaudit calc`, against figures that were worked out from the rules.

use serde_json::Value;

use crate::support::Folder;

/// The verdict and the share of the first answer, which is the FCC's under the exemptions of 2021.
fn fcc(arguments: &str) -> (String, f64) {
    let json: Value = Folder::new().run(&format!("calc --format json {arguments}")).json();
    let answer = &json["compliance"][0];
    (answer["verdict"].as_str().unwrap().to_owned(), answer["share"].as_f64().unwrap())
}

#[track_caller]
fn assert_answer(arguments: &str, verdict: &str, share: f64) {
    let answer = fcc(arguments);
    assert!(answer.0 == verdict && (answer.1 / share - 1.0).abs() < 2e-3, "{answer:?}");
}

#[test]
fn a_band_counts_at_its_worst_edge_and_contact_as_5_mm() {
    // Pth at 5 mm is 2.788 mW at 2402 MHz and 2.717 mW at 2480 MHz.
    assert_answer("--frequency 2402MHz --power 2.75mW --gain 0dBi --distance 0mm", "pass", 2.75 / 2.788);
    assert_answer("--frequency 2402-2480MHz --power 2.75mW --gain 0dBi --distance 0mm", "fail", 2.75 / 2.717);
}

#[test]
fn a_field_strength_stands_for_a_power() {
    // 95.23 dBµV/m at 3 m is an EIRP of 1 mW.
    assert_answer("--frequency 2480MHz --field 95.23dBuV/m --distance 5mm", "pass", 1.0 / 2.717);
}

#[test]
fn radios_are_summed() {
    // At 20 cm, 3000 mW is 0.5968 mW/cm², against a limit of 1.
    let radios = "--radio A,2437MHz,3000mW,0dBi --radio B,5200MHz,3000mW,0dBi";
    assert_answer(&format!("--distance 20cm {radios}"), "fail", 1.1937);
    assert_answer("--distance 20cm --radio A,2437MHz,3000mW,0dBi", "pass", 0.5968);
}

#[test]
fn a_missed_exemption_is_told_from_an_exceeded_limit() {
    let may_comply = |power: &str| {
        let run = Folder::new()
            .run(&format!("calc --frequency 2480MHz --gain 0dBi --distance 5mm --power {power}"));
        run.stdout.contains("may still comply")
    };
    // Pth is 2.717 mW.
    assert!(may_comply("100mW") && !may_comply("1mW"));
}
