//! The files in `dist/`, as users get them. `.ci/dist` writes them and then runs these tests.

mod browser_edition;
mod windows;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::sample::wrong;
use crate::support::{Folder, Run, assert_contains};

const LINUX: &str = "rfaudit-linux-x86_64";

fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn succeed(command: &mut Command) -> String {
    let run = Run::of(command);
    assert_eq!(run.status, 0, "{command:?}: {}{}", run.stdout, run.stderr);
    run.stdout
}

/// The program for Linux, which the other editions are compared with.
struct Native(Folder);

impl Native {
    fn unpack() -> Self {
        let folder = Folder::new();
        let archive = checkout(&format!("dist/{LINUX}.tar.gz"));
        succeed(Command::new("tar").arg("-xf").arg(archive).current_dir(folder.path("")));
        Self(folder)
    }

    fn command(&self) -> Command {
        Command::new(self.0.path(&format!("{LINUX}/rfaudit")))
    }
}

/// Every example, and the PDFs of the measuring set if that lies beside the checkout.
fn reports() -> Vec<PathBuf> {
    let files =
        |folder| walkdir::WalkDir::new(checkout(folder)).into_iter().flatten().map(|entry| entry.into_path());
    let shared =
        files("../shared").filter(|path| path.extension().is_some_and(|extension| extension == "pdf"));
    let mut reports: Vec<_> = files("corpus").chain(shared).filter(|path| path.is_file()).collect();
    reports.sort();
    reports
}

/// The first place at which two JSON values differ.
fn difference(ours: &Value, theirs: &Value) -> Option<String> {
    let within = match (ours, theirs) {
        _ if ours == theirs => return None,
        (Value::Object(ours), Value::Object(_)) => {
            ours.iter().find_map(|(key, own)| Some(format!(".{key}{}", difference(own, &theirs[key])?)))
        }
        (Value::Array(ours), Value::Array(_)) => (0..)
            .zip(ours)
            .find_map(|(index, own)| Some(format!("[{index}]{}", difference(own, &theirs[index])?))),
        _ => None,
    };
    within.or_else(|| Some(format!(": {ours} and {theirs}").chars().take(400).collect()))
}

#[test]
#[ignore = "needs dist/"]
fn the_checksums_are_those_of_the_three_files() {
    let checked =
        succeed(Command::new("sha256sum").args(["--check", "SHA256SUMS"]).current_dir(checkout("dist")));
    assert_eq!(checked.lines().count(), 3, "{checked}");
}

#[test]
#[ignore = "needs dist/"]
fn the_program_for_linux_audits_a_report_and_has_its_licences() {
    let native = Native::unpack();
    assert_contains(&native.0.read(&format!("{LINUX}/THIRD-PARTY-LICENCES.txt")), "hayro-interpret");
    let folder = Folder::new().with("a.txt", wrong());
    let run = Run::of(native.command().args(["check", "a.txt"]).current_dir(folder.path("")));
    assert_eq!(run.status, 1);
    assert_contains(&run.stdout, "power density is printed as 0.1119 mW/cm², but its inputs give 0.0112");
}
