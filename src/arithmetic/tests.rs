use super::{Check, Checks, Slip, Variant};
use crate::Options;
use crate::model::{Doubt, Role};
use crate::pipeline::examine;

const HEADINGS: &str = "RF exposure evaluation to 47 CFR 1.1310\n\nFrequency (MHz)\tPower (mW)\tGain (dBi)\tDistance (cm)\tDensity (mW/cm2)\n";

fn checks(text: &str) -> Checks {
    examine("", text.as_bytes(), &Options::default()).unwrap().checks
}

fn check_of(text: &str, printed: &str) -> Option<Check> {
    let checks = checks(text);
    let id = checks.report().facts.iter().rposition(|fact| fact.printed == printed).unwrap();
    checks.scope().check(id).cloned()
}

/// 100 mW and 3 dBi give 0.03969 mW/cm² at 20 cm.
fn density(printed: &str) -> Check {
    check_of(&format!("{HEADINGS}2437\t100.0\t3.00\t20\t{printed}\n"), printed).unwrap()
}

fn slip(check: &Check) -> Option<Slip> {
    check.cause.as_ref().map(|cause| cause.slip)
}

#[test]
fn a_value_verifies_at_any_number_of_digits() {
    assert!(["0.04", "0.0397", "0.03969"].into_iter().all(|printed| density(printed).is_verified()));
    assert!(!density("0.03990").is_verified());
}

#[test]
fn the_usual_slips_are_named() {
    assert_eq!(slip(&density("0.3969")), Some(Slip::PowerOfTen(1)));
    assert_eq!(slip(&density("0.01989")), Some(Slip::LeftOut(Role::Gain)));
    assert_eq!(slip(&density("0.05968")), Some(Slip::DecibelsAsLinear(Role::Gain)));
    assert_eq!(slip(&density("0.7939")), Some(Slip::DistanceNotSquared));
    assert_eq!(slip(&density("0.05123")), Some(Slip::Unexplained));
}

#[test]
fn a_cause_is_stated_only_if_it_is_the_one() {
    let cause = |gain: &str, printed: &str| {
        let check = check_of(&format!("{HEADINGS}2437\t100.0\t{gain}\t20\t{printed}\n"), printed).unwrap();
        check.cause.unwrap().text.unwrap_or_default()
    };
    assert_eq!(cause("3.00", "0.01989"), "the antenna gain was left out");
    // Without a gain of 2.15 dBi, the density is also that of the ERP.
    assert!(cause("2.15", "0.01989").starts_with("it implies a gain of 1"));
}

#[test]
fn a_gain_on_a_radiated_power_is_a_cause() {
    let text = "RF exposure to 47 CFR 1.1310\n\nEIRP (mW)\tGain (dBi)\tDistance (cm)\tDensity (mW/cm2)\n100.0\t4.00\t20\t0.04997\n";
    let cause = check_of(text, "0.04997").unwrap().cause.unwrap();
    assert!(cause.text.unwrap().contains("has it already"));
}

#[test]
fn a_conservative_variant_verifies_and_is_named() {
    let check = check_of(&format!("{HEADINGS}2437\t100.0\t-3.00\t20\t0.01989\n"), "0.01989").unwrap();
    assert!(check.is_verified() && check.derivation.all_variants().has(Variant::UnityGain));
    assert!(!density("0.03969").derivation.all_variants().has(Variant::UnityGain));
}

#[test]
fn stated_inputs_leave_no_doubt_and_an_assumed_one_does() {
    assert_eq!(density("0.3969").doubts, []);
    // 100 mW give this density at 25 cm.
    let text = "RF exposure to 47 CFR 1.1310\n\nFrequency (MHz)\tEIRP (mW)\tDensity (mW/cm2)\n2437\t100.0\t0.01273\n";
    assert!(check_of(text, "0.01273").unwrap().doubts.contains(&Doubt::AssumedInput));
}

#[test]
fn what_follows_from_a_wrong_value_is_not_wrong_again() {
    let text = "RF exposure to 47 CFR 1.1310\n\nPower (dBm)\tPower (mW)\tGain (dBi)\tDistance (cm)\tDensity (mW/cm2)\n20.00\t200.0\t0.00\t20\t0.03979\n";
    assert!(!check_of(text, "200.0").unwrap().is_verified());
    let follower = check_of(text, "0.03979").unwrap();
    assert!(follower.is_verified() && (follower.derivation.corrected() - 0.01989).abs() < 1e-5);
}

#[test]
fn a_column_that_fails_for_no_common_reason_is_unchecked() {
    let with = |results: [&str; 3]| {
        let rows = ["2412\t100.0", "2437\t80.0", "2462\t60.0"].iter().zip(results);
        let rows: String = rows.map(|(inputs, result)| format!("{inputs}\t0.00\t20\t{result}\n")).collect();
        check_of(&format!("{HEADINGS}{rows}"), results[0])
    };
    assert!(with(["0.7312", "0.0002571", "0.1408"]).is_none());
    assert_eq!(slip(&with(["0.1989", "0.1592", "0.1194"]).unwrap()), Some(Slip::PowerOfTen(1)));
}
