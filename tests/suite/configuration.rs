//! `rfaudit.toml`, the flags that stand for it, and waivers.

use crate::sample::{RIGHT, wrong};
use crate::support::{Folder, Run, assert_contains};

#[test]
fn a_version_1_file_still_opens_and_takes_effect() {
    let folder = Folder::new().with("rfaudit.toml", include_str!("../fixtures/rfaudit-v1.toml"));
    let folder = folder.with("accepted.txt", wrong()).with("other.txt", wrong());
    let run = folder.run("check accepted.txt other.txt --format json");
    let reports = &run.json()["reports"];
    assert_eq!(reports[0]["findings"][0]["waiver"], "Ten times too high, so conservative");
    assert_eq!(reports[0]["status"], "clean");
    assert_eq!(reports[1]["findings"][0]["severity"], "warning");
    assert_eq!(run.status, 1);
    assert_eq!(folder.run("check other.txt --fail-on error").status, 0);
}

#[test]
fn the_nearest_file_is_found_unless_it_is_switched_off() {
    let folder = Folder::new().with("rfaudit.toml", "version = 1\n[rules]\nignore = ['power-*']");
    let folder = folder.with("job/wrong.txt", wrong());
    let below = |call: &str| Run::of(folder.command(call).current_dir(folder.path("job")));
    let ignored = below("check wrong.txt");
    assert_contains(&ignored.stdout, "1 finding left out, from rules that are switched off: power-density");
    assert_eq!(ignored.status, 0);
    assert_eq!(below("check wrong.txt --no-config").status, 1);
    assert_eq!(below("check wrong.txt --select power-density").status, 1);
}

#[test]
fn flags_ignore_and_regrade_and_refuse_unknown_rules() {
    let folder = Folder::new().with("wrong.txt", wrong());
    let flags = [
        "--ignore power-density",
        "--severity power-density=note",
        "--severity power-density=note --fail-on note",
        "--ignore power-densty",
    ];
    assert_eq!(flags.map(|flags| folder.run(&format!("check wrong.txt {flags}")).status), [0, 0, 1, 2]);
}

#[test]
fn a_mistake_in_the_file_stops_the_run_and_names_itself() {
    for (text, message) in [("[rules]\nigonre = []", "line 3"), ("[vocabulary]\ngian = ['Gewinn']", "gian")] {
        let folder =
            Folder::new().with("right.txt", RIGHT).with("rfaudit.toml", format!("version = 1\n{text}"));
        let run = folder.run("check right.txt");
        assert_contains(&run.stderr, message);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    }
}

#[test]
fn a_saved_waiver_survives_repagination_and_is_reported_once_unused() {
    let moved = crate::sample::pdf(&["Cover page", &wrong()]);
    let folder = Folder::new().with("wrong.txt", wrong()).with("moved.pdf", moved).with("right.txt", RIGHT);
    assert_eq!(
        folder.run("waive wrong.txt --rule power-density --reason Conservative --save --any-file").status,
        0
    );

    let waived = folder.run("check moved.pdf");
    assert_contains(&waived.stdout, "waived[power-density]");
    assert_contains(&waived.stdout, "= waived: Conservative");
    assert_eq!((waived.status, waived.stderr.as_str()), (0, ""));
    assert_contains(&folder.run("check right.txt").stderr, "unused waiver: power-density for `0.1119`");
}

#[test]
fn the_manual_s_corrections_are_valid_and_one_that_fits_takes_effect() {
    let manual = include_str!("../../docs/configuration.md");
    let example = manual.split("```").find(|block| block.contains("[[correction]]")).unwrap();
    let report =
        "MPE to 47 CFR 1.1310 at 20 cm\n\nMode\tFrequency (MHz)\tEIRP (mW)\tResult (mW/cm2)\tAllowance
LoRa\t915\t100.0\t0.0199\t1.0\n";
    let folder = Folder::new().with("rfaudit.toml", example.replacen("toml", "version = 1", 1));
    let run = folder.with("report.txt", report).run("check report.txt");
    assert_contains(&run.stdout, "corrected: the column “Allowance” is the limit in mW/cm²");
    assert_contains(&run.stdout, "[wrong-limit]");
    assert_contains(&run.stderr, "fitted no table: the table “Mode | Power (dBm)");
}

#[test]
fn a_saved_waiver_clears_no_other_report() {
    let folder = Folder::new().with("a[1].txt", wrong()).with("a1.txt", wrong());
    assert_contains(&folder.run("waive a[1].txt --reason Conservative --save").stderr, "for this file only");
    assert_eq!(["a[1].txt", "a1.txt"].map(|name| folder.run(&format!("check {name}")).status), [0, 1]);
}

#[test]
fn a_word_to_ignore_takes_effect_whatever_the_unit_or_is_reported_as_unused() {
    let settings = "version = 1\n[vocabulary]\nignore = ['power density', 'Messunsicherheit']";
    let run = Folder::new().with("wrong.txt", wrong()).with("rfaudit.toml", settings).run("check wrong.txt");
    assert!(!run.stdout.contains("0.1119"), "{}", run.stdout);
    assert_contains(&run.stdout, "corrected: columns with “power density” in the heading are ignored; it ");
    assert_contains(&run.stderr, "fitted no table: columns with “Messunsicherheit”");
    assert!(!run.stderr.contains("power density"));
}
