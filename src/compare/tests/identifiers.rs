use super::*;

#[test]
fn identifiers_are_compared_wherever_they_stand() {
    let cases = [
        (test_report("| FCC ID | 2ZZZZ-HUB1 |\n|---|---|\n| Model | H1 |"), "agree 2ZZZZ-HUB1"),
        (test_report("FCC ID.......: 2ZZZZ-HUB1\n\nSupport notebook, FCC ID: ZZZ-NB7"), "agree 2ZZZZ-HUB1"),
        (test_report("FCC ID：2ZZZZ-HUB2"), "error 2ZZZZ-HUB2"),
        ("Label\n\nFCC ID: 2ZZZZHUB1".to_owned(), "warning 2ZZZZHUB1"),
        (manual("FCC ID: 2WWWW-LAMP"), "warning 2WWWW-LAMP"),
        (test_report("FCC ID LABEL REQUIREMENTS\n\nExample: FCC ID: ABC123"), ""),
    ];
    assert_outlines("fcc-id", &report(&[WIFI_ROW]), &cases);
}

#[test]
fn a_built_in_module_has_an_identifier_of_its_own() {
    let (report, of_module) = (report(&[WIFI_ROW]), test_report("FCC ID: 2WWWW-M7"));
    let label = "Label\n\nFCC ID: 2ZZZZ-HUB1\nContains FCC ID: 2WWWW-M7";
    assert_eq!(outline("fcc-id", &[&report, label, &of_module]), "agree 2ZZZZ-HUB1");
    assert_eq!(outline("fcc-id", &[&report, "Label\n\nContains FCC ID: 2WWWW-M7"]), "");
    assert_eq!(outline("fcc-id", &[&report, &of_module]), "error 2WWWW-M7");
}

#[test]
fn ic_numbers_are_compared_but_not_those_of_test_sites() {
    let report = format!("{}\nIC: 99999-HUB1", report(&[WIFI_ROW]));
    let cases =
        [(test_report("IC: 99999-HUB7"), "error 99999-HUB7"), (test_report("Test site IC: 9999A-1"), "")];
    assert_outlines("fcc-id", &report, &cases);
}

#[test]
fn a_scan_may_confuse_lookalikes_or_add_a_speck_but_change_no_other_character() {
    let read = |text: &str| submission::read(text, text.as_bytes(), &Options::default());
    for (id, grades) in [
        ("2ZZZ2-HU81", &[][..]),
        ("2JZZZZ-HUB1", &[]),
        ("2JZZZZ-HUB11", &[Severity::Warning]),
        ("2ZZZZ-HUB2", &[Severity::Warning]),
    ] {
        let mut label = read(&format!("Label\n\nFCC ID: {id}"));
        label.device.identifiers[0].figure.location.ocr = true;
        let audit = submission::audit("all", &[read(&report(&[WIFI_ROW])), label]).remove(0);
        assert_eq!(audit.findings.iter().map(|finding| finding.severity).collect::<Vec<_>>(), grades);
    }
}
