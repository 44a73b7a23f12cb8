use super::State::{self, *};
use crate::Options;
use crate::model::TableKind::{self, *};
use crate::pipeline::examine;

const TITLE: &str = "RF exposure evaluation to 47 CFR 1.1310\n\n";
const RESULTS: &str = "| Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) |\n|---|---|---|---|\n| 2437 | 100.0 | 20 | 0.0199 |\n";

fn tables(text: &str) -> (Vec<(TableKind, State)>, bool) {
    let examination = examine("", text.as_bytes(), &Options::default()).unwrap();
    (
        examination.ledger.tables.iter().map(|(table, state)| (table.kind, *state)).collect(),
        examination.audit.incomplete,
    )
}

#[test]
fn each_table_is_checked_read_or_ignored() {
    let equipment =
        "| Instrument | Model | Cal. due |\n|---|---|---|\n| Power sensor | 2020 | 2027-03-14 |\n\n";
    let antennas = "| Antenna | Type | Gain (dBi) |\n|---|---|---|\n| A | Chip | 0.0 |\n\n";
    let (found, is_incomplete) = tables(&[TITLE, equipment, antennas, RESULTS].concat());
    assert!(
        matches!(found[..], [(Equipment, Ignored(_)), (Antennas, Read), (Evaluation, Checked)]),
        "{found:?}"
    );
    assert!(!is_incomplete);
}

#[test]
fn an_error_in_place_of_a_result_leaves_its_table_unread() {
    let (found, is_incomplete) = tables(&[TITLE, RESULTS, "| 2462 | 100.0 | 20 | #DIV/0! |\n"].concat());
    assert!(matches!(found[..], [(Evaluation, Unread(_))]) && is_incomplete, "{found:?}");
}

#[test]
fn a_table_is_checked_however_far_it_stands_from_the_rule() {
    let (found, _) = tables(&[TITLE, &"A photograph of the housing.\n\n".repeat(1000), RESULTS].concat());
    assert_eq!(found, [(Evaluation, Checked)]);
}

#[test]
fn runs_of_pages_are_written_as_ranges() {
    assert_eq!(super::pages_in_words(&[1, 2, 3, 9]), "pages 1 to 3, 9");
}
