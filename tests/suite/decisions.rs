//! Decisions and corrections of the reading, on the command line.

use serde_json::{Value, json};

use crate::sample::RIGHT;
use crate::support::{Folder, assert_contains};

/// Both are frozen: every later release must give them the same meaning.
const REPORT: &str = include_str!("../fixtures/decisions-v1.txt");
const DECISIONS: &str = include_str!("../fixtures/decisions-v1.json");

fn saved() -> Folder {
    Folder::new().with("report.txt", REPORT).with("saved.json", DECISIONS)
}

/// The audit of a text with these corrections.
fn corrected(text: &str, corrections: Value) -> Value {
    let folder = Folder::new().with("report.txt", text);
    let audit = |flags: &str| {
        folder.run(&format!("check report.txt --format json{flags}")).json()["reports"][0].take()
    };
    let decisions =
        json!({"rfaudit_decisions": 1, "sha256": audit("")["sha256"], "corrections": corrections});
    std::fs::write(folder.path("saved.json"), decisions.to_string()).unwrap();
    audit(" --decisions saved.json")
}

#[test]
fn a_version_1_file_still_opens_and_takes_effect() {
    let letter = saved().run("check report.txt --decisions saved.json --format letter");
    for part in [
        "FCC ID: 2ABCD-SENSOR1",
        "Two digits are swapped.",
        "2. At “An earlier design”:",
        "3. antenna.pdf, page 2:",
    ] {
        assert_contains(&letter.stdout, part);
    }
    assert!(!letter.stdout.contains("0.1119") && !letter.stderr.contains("warning:"), "{}", letter.stderr);
    let audit =
        saved().run("check report.txt --decisions saved.json --format json").json()["reports"][0].take();
    assert_eq!(audit["findings"][0]["waiver"], "Ten times too high, so conservative");
    assert_eq!(
        (audit["findings"].as_array().unwrap().len(), audit["corrections"].as_array().unwrap().len()),
        (4, 3)
    );
    for format in ["text", "html", "csv", "sarif"] {
        let run = saved().run(&format!("check report.txt --decisions saved.json --format {format}"));
        assert_contains(&run.stdout, "Please sign the report.");
    }
}

#[test]
fn decisions_hold_for_their_own_report_only_and_diff_carries_them_over() {
    let folder = saved().with("revised.txt", REPORT.replace("52.12 | 0.0184", "25.12 | 0.0089"));
    let other = folder.run("check revised.txt --decisions saved.json");
    assert_eq!(other.status, 1);
    assert_contains(&other.stderr, "were not applied");
    let diff = folder.run("diff report.txt revised.txt --decisions saved.json");
    assert_contains(&diff.stdout, "row 802.11g, column Power density (mW/cm2): waived[power-density]");
    assert_contains(&diff.stdout, "1 fixed, 1 remaining, 0 new");
    assert_eq!(diff.status, 0);
    assert_contains(
        &folder.run("check report.txt --decisions saved.json --output saved.json").stderr,
        "is an input",
    );
}

#[test]
fn a_corrected_column_outranks_its_heading_and_names_what_rests_on_it() {
    let text = RIGHT.replace("Limit (mW/cm2)", "Tune-up power (mW)");
    let headings: Vec<_> = text.lines().nth(5).unwrap().split('\t').collect();
    let audit = corrected(
        &text,
        json!([{"kind": "column", "headings": headings, "column": 6, "quantity": "limit", "unit": "mW/cm2"}]),
    );
    let rests = |value: &&Value| value["assumptions"].to_string().contains("reviewer's correction");
    let resting: Vec<_> =
        audit["values"].as_array().unwrap().iter().filter(rests).map(|value| &value["quantity"]).collect();
    assert_eq!((audit["status"].as_str(), resting), (Some("clean"), vec![&json!("limit"); 2]), "{audit:#}");
}

#[test]
fn a_given_distance_replaces_the_one_that_was_read_or_stands_in_for_none() {
    for text in [RIGHT.replace("20 cm", "40 cm"), RIGHT.replace("Separation distance: 20 cm", "")] {
        let given = |value: &str| {
            corrected(&text, json!([{"kind": "input", "quantity": "distance", "value": value}]))
        };
        assert_eq!(given("20 cm")["status"], "clean");
        let farther = given("0.3 m");
        assert_eq!(farther["compliance"][0]["distance_cm"], 30.0);
        assert_contains(&farther["findings"][0]["assumptions"].to_string(), "the distance is 0.3 m");
    }
}
