use super::*;
use crate::quantity::DecimalMark;
use crate::standards::Tier;

#[test]
fn a_cell_is_a_number_only_if_nothing_else_stands_in_it() {
    let value = |text| Token::of_cell(text, DecimalMark::Point).map(|token| token.numeral.value);
    assert_eq!(
        ["0.305", "<0.10", "± 6.0 %", "5mm", "-0.13*"].map(value),
        [0.305, 0.1, 6.0, 5.0, -0.13].map(Some)
    );
    assert_eq!(["802.11b", "2.4 GHz", "2026-03-01", "1:8.3", "--"].map(value), [None; 5]);
}

#[test]
fn bands_are_the_same_under_their_other_names() {
    let covers = |a: &str, b: &str, frequency| Band::read(a).covers(&Band::read(b), frequency);
    assert!(covers("wcdma band ii", "umts 1900", None) && !covers("wcdma ii", "wcdma iv", None));
    assert!(covers("lte band 25/2", "lte b2", None) && !covers("lte band 7", "fr1 n7", None));
    assert!(covers("fr1 n41/38", "nr n41_hpue", None) && covers("pce", "gsm850", None));
    assert!(covers("u-nii-2a", "802.11a", Some(5300.0)) && !covers("5.8 ghz wlan", "802.11a", Some(5300.0)));
    assert!(!covers("dts", "bluetooth", Some(2441.0)));
}

#[test]
fn conditions_and_sides_have_one_spelling() {
    let names = ["left tilted", "body-worn", "limb-worn", "body", "headset", "left hand side"];
    assert_eq!(
        names.map(|text| Conditions::read(text).name()),
        ["Head", "Body-worn", "Limbs", "Body", "", ""]
    );
    assert_eq!(["rear face", "touch left", "back touch"].map(position), ["back", "left cheek", "back"]);
}

#[test]
fn a_date_is_later_only_if_it_is_so_in_every_reading() {
    let day = |text| Day::find(text).unwrap().0;
    assert!(
        day("2024-03-01").is_after(day("Feb. 29, 2024")) && day("2024-03-01").is_within(1, day("29/02/2024"))
    );
    assert!(
        !day("2024-03-11").is_after(day("Mar. 11, 2024")) && !day("03/04/2024").is_after(day("2024-03-20"))
    );
}

#[test]
fn a_tier_is_claimed_and_not_just_quoted() {
    assert_eq!(notes::tier("exposure category: occupational / controlled"), Some(Tier::Occupational));
    assert_eq!(notes::tier("it complies with the limits for uncontrolled exposure"), Some(Tier::General));
    assert_eq!(notes::tier("limits for occupational exposure are in table 2"), None);
}

#[test]
fn headings_name_their_slots_and_their_sums() {
    assert_eq!(["gprs (gmsk, 3 tx slots)", "gsm", "rmc"].map(time_slots), [Some(3), Some(1), None]);
    assert_eq!(formula("1+3+4 summed 1g sar"), ['1', '3', '4']);
    assert_eq!(formula("wwan + bt"), []);
}
