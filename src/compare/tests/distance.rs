use super::*;

#[test]
fn the_separation_is_found_in_many_wordings() {
    let cases = [
        ("Install it with at least 20cm between the radiator and your body.", "agree 20"),
        (
            "For RF exposure reasons, people must stay 8 inches (20 cm) or more away from the antenna.",
            "agree 20",
        ),
        ("Keep the antenna at least 7.9 inches from all persons.", "agree 7.9"),
        ("Keep a distance of\n\n200 mm between the\n\nantenna and any person.", "agree 200"),
        ("Gardez une distance de 25 cm entre l'antenne et votre corps.", "agree 25"),
        ("To meet the RF exposure limits, keep it at least 10 cm from your body.", "error 10"),
        (
            "RF exposure: the base needs 20 cm from the body. Wear the handset 5 mm from your body.",
            "warning 5",
        ),
        ("Keep the transmitter 15 cm away from a person's pacemaker. The case is 12 cm wide.", ""),
        ("For RF exposure, see below\nKeep copper at least 15 mm from the antenna, says the user guide.", ""),
        ("The sensor detects a person at a distance of 10 cm.", ""),
    ];
    assert_outlines("distance", &report(&[WIFI_ROW]), &cases.map(|(body, outline)| (manual(body), outline)));
    let granted = grant(
        "15C 2412.0 - 2462.0 0.04",
        "The antenna must be installed at least 20 cm from all persons and never beside any other antenna or cable.",
    );
    assert_outlines("distance", &report(&[WIFI_ROW]), &[(granted, "agree 20")]);
}

#[test]
fn an_exclusion_is_recomputed_at_the_shorter_distance() {
    let report = |millimetres: u32, value: &str| {
        format!(
            "SAR test exclusion to KDB 447498 D01\n\n| Frequency (GHz) | Power (mW) | Distance (mm) | Result | Limit |\n\
             |---|---|---|---|---|\n| 2.45 | 16 | {millimetres} | {value} | 3.0 |"
        )
    };
    let worn = manual("RF exposure: it may be worn at a distance of 0 mm from the body.");
    // 16 mW × √2.45 / 5 mm = 5.009, which the rule rounds to 5.0.
    let expected =
        "changes-verdict: at 0 mm, the exclusion value is 5 against a limit of 3, so it no longer passes";
    assert_eq!(consequence(&[&report(10, "2.5"), &worn]), expected);
    assert_eq!(outline("distance", &[&report(5, "5.0"), &worn]), "agree 0");
}

#[test]
fn under_20_cm_a_mobile_evaluation_no_longer_holds() {
    let found = consequence(&[&report(&[WIFI_ROW]), &manual("Keep the antenna 10 cm from your body.")]);
    assert!(
        found.starts_with("changes-verdict: at 10 cm, it no longer passes")
            && found.contains("limit is on SAR"),
        "{found}"
    );
}

#[test]
fn a_computed_safe_distance_must_be_kept_too() {
    // √(10 000 mW / (4π × 1 mW/cm²)) = 28.2 cm.
    let report = "MPE evaluation to 47 CFR 1.1310\n\n| Frequency (MHz) | EIRP (mW) | Limit (mW/cm²) | Safe distance (cm) |\n\
                  |---|---|---|---|\n| 2437 | 10000 | 1.0 | 28.2 |";
    let told = |centimetres: u32| manual(&format!("Keep the antenna {centimetres} cm from your body."));
    assert_outlines("distance", report, &[(told(20), "error 20"), (told(30), "agree 30")]);
}

#[test]
fn a_manual_must_say_something_of_exposure() {
    let is_missing = |others: &[&str]| {
        let audit = audits(&[&[&*report(&[WIFI_ROW])], others].concat()).remove(0);
        audit.findings.iter().any(|finding| finding.rule == "missing-statement")
    };
    let silent = manual("Press and hold the button.");
    assert!(is_missing(&[&silent]));
    assert!(!is_missing(&[&manual("It meets the FCC limits on radiation exposure.")]));
    assert!(!is_missing(&[&silent, &manual("Keep the antenna 20 cm from your body.")]));
    assert!(!is_missing(&["Hub data sheet\n\nThe warranty lasts two years."]));
}
