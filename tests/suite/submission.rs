//! `rfaudit submission`, on the filings in `corpus/submissions/` and on damaged copies of them.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Folder, Run, assert_contains};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The names and contents of a filing's exhibits.
pub fn exhibits(filing: &str) -> Vec<(String, Vec<u8>)> {
    let entries = std::fs::read_dir(root().join("corpus/submissions").join(filing)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &PathBuf| {
        (path.file_name().unwrap().to_string_lossy().into_owned(), std::fs::read(path).unwrap())
    };
    paths.iter().map(read).collect()
}

/// A copy of a filing in the folder `filing`.
fn copy_of(filing: &str) -> Folder {
    exhibits(filing)
        .into_iter()
        .fold(Folder::new(), |folder, (name, bytes)| folder.with(&format!("filing/{name}"), bytes))
}

fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// `rule severity printed` for each finding of the first report.
fn findings(run: &Run) -> Vec<String> {
    let line =
        |finding: &Value| ["rule", "severity", "printed"].map(|key| finding[key].as_str().unwrap()).join(" ");
    run.json()["reports"][0]["findings"].as_array().unwrap().iter().map(line).collect()
}

const FAULTS: [&str; 5] = [
    "cross-id error 2ZZZZ-GW3",
    "cross-radio error 2437",
    "cross-power error 16.00",
    "cross-gain error 2.00",
    "cross-distance error 25",
];

#[test]
fn each_filing_matches_its_snapshots() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(root().join("snapshots/submissions"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _scope = settings.bind_to_scope();
    for (filing, format) in [("right", "text"), ("wrong", "text"), ("wrong", "letter")] {
        let run = copy_of(filing).run(&format!("submission filing --format {format}"));
        let shown = format!("{}{}exit status {}", run.stdout, run.stderr, run.status);
        insta::assert_snapshot!(format!("{filing}.{format}"), shown.replace("filing\\", "filing/"));
    }
}

#[test]
fn a_report_that_is_clean_alone_is_wrong_beside_its_exhibits() {
    let folder = copy_of("wrong");
    assert_eq!(folder.run("check filing/exposure.md --fail-on note").status, 0);
    let run = folder.run("submission filing --format json");
    assert_eq!((run.status, findings(&run)), (1, FAULTS.map(str::to_owned).to_vec()));
    assert_eq!(copy_of("right").run("submission filing --fail-on note").status, 0);
}

#[test]
fn the_json_names_the_file_of_every_place() {
    let json = copy_of("wrong").run("submission filing --format json").json();
    let report = &json["reports"][0];
    let file = |place: &Value| {
        Path::new(place["location"]["path"].as_str().unwrap()).file_name().unwrap().to_owned()
    };
    let gain = &report["findings"][3];
    assert_eq!((file(gain), file(&gain["related"][0])), ("exposure.md".into(), "antenna.csv".into()));
    // 39.81 mW × 2.188 / (4π × (25 cm)²).
    assert_contains(gain["consequence"].as_str().unwrap(), "0.01109 mW/cm²");
    for comparison in report["comparisons"].as_array().unwrap() {
        assert!(
            file(comparison) == "exposure.md" && file(&comparison["other"]) != "exposure.md",
            "{comparison}"
        );
    }
}

#[test]
fn every_format_shows_the_other_exhibit_and_what_was_not_compared() {
    let folder = copy_of("wrong");
    for format in ["text", "html", "letter", "csv", "json", "jsonl", "sarif"] {
        let run = folder.run(&format!("submission filing --format {format}"));
        assert_contains(&run.stdout, "antenna.csv");
        assert_contains(&run.stdout, "3.40");
        // What rfaudit could not compare is for the reviewer, not for the lab.
        let has_gap = run.stdout.contains("the exposure report does not evaluate 903 to 927.5 MHz");
        assert_eq!(has_gap, format != "letter", "{format}");
    }
}

#[test]
fn a_zip_is_read_like_its_folder_whatever_the_names_in_it() {
    let names = ["../1", "a/2.txt", "3.txt", "4.txt", "5.txt", "6.txt"];
    let mut files: Vec<_> =
        names.iter().zip(exhibits("wrong")).map(|(name, (_, bytes))| ((*name).to_owned(), bytes)).collect();
    files.extend(["photo.jpg", "__MACOSX/._3.txt"].map(|name| (name.to_owned(), b"\xff\xd8\xff".to_vec())));
    let folder = Folder::new().with("in/filing.zip", zipped(&files));
    for path in ["in/filing.zip", "in"] {
        let run = folder.run(&format!("submission {path} --format json"));
        assert_eq!((run.status, findings(&run)), (1, FAULTS.map(str::to_owned).to_vec()));
        assert_contains(&run.stdout, "files of its format are not read");
        assert!(!run.stdout.contains("MACOSX") && !folder.path("1").exists());
    }
}

#[test]
fn a_zip_that_is_too_large_or_damaged_is_refused() {
    let whole = zipped(&exhibits("right"));
    let folder = Folder::new().with("whole.zip", &whole).with("cut.zip", &whole[..whole.len() / 2]);
    for (call, cause) in [
        ("whole.zip --max-unpacked-size 1kB", "--max-unpacked-size"),
        ("cut.zip", "damaged"),
        ("none", "no such file"),
    ] {
        let run = folder.run(&format!("submission {call}"));
        assert_eq!(run.status, 2, "{call}");
        assert_contains(&run.stdout, cause);
    }
}

#[test]
fn an_unreadable_exhibit_costs_only_itself_and_is_no_pass() {
    let run = copy_of("right")
        .with("filing/lora-test.pdf", "%PDF-1.7 cut short")
        .run("submission filing --format jsonl");
    assert_eq!(run.statuses(), ["filing/exposure.md: incomplete", "filing/lora-test.pdf: unreadable"]);
    assert_eq!(run.status, 2);
    assert_contains(&run.stdout, r#""what":"gain","status":"agree""#);
}

#[test]
fn a_missing_exposure_report_is_no_pass() {
    let folder = copy_of("right");
    std::fs::remove_file(folder.path("filing/exposure.md")).unwrap();
    let run = folder.run("submission filing");
    assert_eq!(run.status, 3);
    assert_contains(&run.stdout, "no exposure report was found");
}

#[test]
fn cross_rules_can_be_switched_off_and_waived() {
    let folder = copy_of("wrong");
    assert_eq!(folder.run("submission filing --ignore cross-*").status, 0);
    assert_eq!(folder.run("waive filing --rule cross-gain --reason agreed --save").status, 0);
    let run = folder.run("submission filing --select cross-gain");
    assert_eq!(run.status, 0);
    assert_contains(&run.stdout, "1 waived");
}

#[cfg(unix)]
#[test]
fn the_review_page_opens_the_other_exhibit_beside_the_report() {
    let folder = copy_of("wrong");
    folder.run("submission filing --format html --output review.html");
    let url = format!("file://{}", folder.path("review.html").display());
    let Some(mut page) = crate::browser::Browser::open(&url) else { return };
    assert_eq!(page.visible(".exhibit .caption b"), ["exposure.md", "grant.txt"]);
    page.click(".comparisons .item:last-child .head");
    assert_eq!(page.visible(".exhibit .caption b"), ["exposure.md", "manual.html"]);
    assert_eq!(page.visible(".mark.selected, .mark.involved"), ["25", "20"]);
}
