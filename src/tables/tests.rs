use super::TableKind::{self, *};
use super::{Grid, Sheet};
use crate::document::{Document, Text};
use crate::lex::{Lexer, Vocabulary};

fn kind(rows: &[&str]) -> TableKind {
    let mut grid = Grid::default();
    for row in rows {
        grid.push_row(row.split('|').map(|cell| Text::from_source(0, 0, cell).normalized()).collect());
    }
    let vocabulary = Vocabulary::with_custom(&Default::default());
    let sheet = Sheet::new(grid, &Lexer::new(&Document::default(), &vocabulary));
    TableKind::of_records(&sheet).unwrap_or_else(|| TableKind::of_section(&sheet, &sheet.sections()[0]))
}

#[test]
fn a_labs_own_records_are_told_from_the_devices() {
    assert_eq!(kind(&["Instrument|Model|Cal. due", "Power sensor|PS-2020|03-14-2025"]), Equipment);
    assert_eq!(kind(&["Rev.|Date|Description", "02|2025-03-14|Gain changed to 2.5 dBi"]), RevisionHistory);
    assert_eq!(kind(&["Parameter|Uncertainty", "RF power|0.62 dB"]), Uncertainty);
    assert_eq!(kind(&["Manufacturer|Model|Serial no.|Gain (dBi)", "Example|A1|17|2.5"]), Antennas);
    assert_eq!(kind(&["Power (dBm)|Uncertainty (dB)|Limit (mW)", "4.5|0.6|20"]), MeasuredPower);
}

#[test]
fn only_some_kinds_hold_results() {
    assert_eq!(kind(&["EIRP (mW)|Result (mW/cm²)", "100.0|0.0199"]), Evaluation);
    assert_eq!(kind(&["Power (mW)|Distance (mm)|Result|Limit", "4.0|5|1.3|3.0"]), Evaluation);
    assert_eq!(kind(&["Mode|Target (dBm)|Tolerance (dB)", "BLE|4.0|1.0"]), TuneUp);
    assert_eq!(kind(&["Channel|Frequency (MHz)", "1|2412", "6|2437"]), ChannelList);
    assert_eq!(kind(&["Article|Colour|Price", "A1|white|12.50"]), Other);
    assert_eq!(kind(&["P|G|S", "100.0|1.0|0.0199"]), Unknown);
}
