//! Every report in `corpus/` has a snapshot in `snapshots/`. `corpus/README.md` says how to renew both.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use rfaudit::{Audit, Options, Severity, Status, ValueStatus, check_bytes};
use walkdir::WalkDir;

use crate::support::{Run, outcome};
use crate::typeset;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn path_of(report: &str) -> PathBuf {
    root().join("corpus").join(report)
}

/// Relative names, with `/` on every system. Submissions are folders, and have tests of their own.
fn files_in(folder: &str) -> BTreeSet<String> {
    let folder = root().join(folder);
    let is_left_out = |name: &str| name == "submissions" || name == "README.md" || name.starts_with('.');
    let entries = WalkDir::new(&folder)
        .into_iter()
        .filter_entry(|entry| !is_left_out(&entry.file_name().to_string_lossy()));
    let files = entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    files
        .map(|file| file.path().strip_prefix(&folder).unwrap().to_string_lossy().replace('\\', "/"))
        .collect()
}

fn reports_named(part: &str) -> Vec<String> {
    let reports: Vec<_> = files_in("corpus").into_iter().filter(|report| report.contains(part)).collect();
    assert!(!reports.is_empty(), "no report is named {part}");
    reports
}

/// Each text report that has a PDF beside it, with that PDF. Those in subfolders were not typeset here.
fn twins() -> Vec<(String, String)> {
    let with_pdf = |text: String| {
        let pdf = format!("{}.pdf", text.strip_suffix(".txt").or(text.strip_suffix(".md"))?);
        (!text.contains('/') && path_of(&pdf).exists()).then_some((text, pdf))
    };
    let twins: Vec<_> = files_in("corpus").into_iter().filter_map(with_pdf).collect();
    assert!(!twins.is_empty());
    twins
}

fn audit(report: &str) -> Audit {
    check_bytes(report, &std::fs::read(path_of(report)).unwrap(), &Options::default())
}

fn snapshot_name(report: &str) -> String {
    report.replace('/', "__")
}

#[test]
fn each_report_matches_its_snapshot() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(root().join("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _scope = settings.bind_to_scope();
    // Goes on after a difference, so that one run shows them all.
    let differs = |report: &String| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rfaudit"));
        command.args(["check", "--no-config", "--show-values", "--ocr=never", &format!("corpus/{report}")]);
        let run = Run::of(command.current_dir(root()).env_remove("CLICOLOR_FORCE"));
        let shown = format!("{}{}exit status {}", run.stdout, run.stderr, run.status);
        std::panic::catch_unwind(|| insta::assert_snapshot!(snapshot_name(report), shown)).is_err()
    };
    let changed: Vec<_> = files_in("corpus").into_iter().filter(differs).collect();
    assert!(changed.is_empty(), "the snapshots differ for {changed:#?}");
}

#[test]
fn each_snapshot_has_its_report() {
    let wanted: BTreeSet<_> = files_in("corpus").iter().map(|report| snapshot_name(report)).collect();
    let is_orphan = |file: &String| file.strip_suffix(".snap").is_some_and(|name| !wanted.contains(name));
    let orphans: Vec<_> = files_in("snapshots").into_iter().filter(is_orphan).collect();
    assert!(orphans.is_empty(), "delete these from snapshots/: {orphans:#?}");
}

#[test]
fn right_reports_are_clean_with_every_value_verified() {
    for report in reports_named("-right.") {
        let audit = audit(&report);
        let is_verified =
            !audit.values.is_empty() && audit.count(ValueStatus::Verified) == audit.values.len();
        assert!(audit.status == Status::Clean && is_verified, "{report}: {:#?}", outcome(&audit));
    }
}

#[test]
fn wrong_reports_have_findings() {
    for report in reports_named("-wrong.") {
        assert_eq!(audit(&report).status, Status::Findings, "{report}");
    }
}

#[test]
fn the_demonstration_has_one_error_and_nothing_else() {
    let audit = audit("fcc-mpe-wrong.pdf");
    let [finding] = &audit.findings[..] else { panic!("{:#?}", audit.findings) };
    assert_eq!(
        (finding.severity, &*finding.printed, finding.location.page),
        (Severity::Error, "0.0042", Some(2))
    );
    // 18 dBm and 5.2 dBi are 208.9 mW, and 4π(20 cm)² is 5026.5 cm².
    assert!((finding.expected.unwrap() - 208.9 / 5026.5).abs() < 1e-4, "{finding:#?}");
}

#[test]
fn text_and_pdf_give_the_same_findings() {
    for (text, pdf) in twins() {
        assert_eq!(outcome(&audit(&text)), outcome(&audit(&pdf)), "{text}");
    }
}

#[test]
fn each_pdf_is_typeset_from_its_text() {
    for (text, pdf) in twins() {
        let typeset = typeset::pdf(&typeset::parse(&std::fs::read_to_string(path_of(&text)).unwrap()));
        if std::env::var_os("RFAUDIT_UPDATE_CORPUS").is_some() {
            std::fs::write(path_of(&pdf), &typeset).unwrap();
        }
        let is_current = std::fs::read(path_of(&pdf)).unwrap() == typeset;
        assert!(is_current, "{pdf} is out of date; run RFAUDIT_UPDATE_CORPUS=1 cargo test is_typeset");
    }
}

#[test]
fn the_readme_shows_what_its_command_prints() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rfaudit"));
    command.args(["check", "corpus/fcc-mpe-wrong.pdf"]).current_dir(root()).env_remove("CLICOLOR_FORCE");
    let printed = Run::of(&mut command).stdout;
    assert!(include_str!("../../README.md").contains(&format!("```text\n{printed}```")), "{printed}");
}
