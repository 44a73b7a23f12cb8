//! Whatever goes wrong with one file costs that file alone.

use crate::sample::{RIGHT, wrong};
use crate::support::{Folder, assert_contains};

#[test]
fn the_output_is_the_same_for_any_number_of_jobs() {
    let report =
        |number: usize| if number.is_multiple_of(3) { wrong().repeat(number % 5 + 1) } else { RIGHT.into() };
    let folder = (0..110)
        .fold(Folder::new(), |folder, number| folder.with(&format!("{number:03}.txt"), report(number)));
    let [one, three] = [1, 3].map(|jobs| folder.run(&format!("check . --format jsonl --jobs {jobs}")));
    assert!(one.statuses().len() == 110 && one.statuses().is_sorted());
    assert!(one.stdout == three.stdout);
}

#[test]
fn a_file_past_a_limit_is_named_and_the_batch_goes_on() {
    let folder = Folder::new().with("large.txt", RIGHT.repeat(80_000)).with("small.txt", RIGHT);
    for (limit, message) in [
        ("--max-memory 96MiB", "more than 96 MiB of memory; --max-memory"),
        ("--max-file-size 1MB", "larger than the limit of 1 MB; --max-file-size"),
    ] {
        let run = folder.run(&format!("check large.txt small.txt --jobs 1 --format jsonl {limit}"));
        assert_eq!(run.statuses(), ["large.txt: unreadable", "small.txt: clean"]);
        assert_contains(&run.stdout, message);
    }
}

#[test]
fn the_page_limit_reaches_the_reader() {
    let folder = Folder::new().with("long.pdf", crate::sample::pdf(&[RIGHT; 3]));
    assert_eq!(
        ["2", "3"].map(|limit| folder.run(&format!("check long.pdf --max-pages {limit}")).status),
        [2, 0]
    );
}

/// A stand-in for Tesseract makes the worker hang or crash on the one file that is a scan.
#[cfg(unix)]
mod with_a_failing_dependency {
    use std::os::unix::fs::PermissionsExt;
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    use super::*;
    use crate::support::Run;

    const HANG: &str = "echo $PPID > worker.new; mv worker.new worker; exec sleep 60";

    fn batch(tesseract: &str, flags: &str) -> (Folder, Command) {
        let folder = Folder::new()
            .with("a.txt", RIGHT)
            .with("b.pdf", crate::sample::pdf(&[crate::sample::SCAN]))
            .with("c.txt", wrong());
        let folder = folder.with("bin/tesseract", format!("#!/bin/sh\n{tesseract}\n"));
        std::fs::set_permissions(folder.path("bin/tesseract"), PermissionsExt::from_mode(0o755)).unwrap();
        let mut command = folder.command(&format!("check a.txt b.pdf c.txt --jobs 1 --ocr always {flags}"));
        command.env("PATH", format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap()));
        (folder, command)
    }

    #[test]
    fn a_crash_or_a_hang_costs_one_file() {
        for (tesseract, flags, message) in [
            ("kill -KILL $PPID", "-f jsonl", "rfaudit crashed on this file"),
            (HANG, "-f jsonl --timeout 5", "took more than 5 s; --timeout"),
        ] {
            let (_folder, mut command) = batch(tesseract, flags);
            let run = Run::of(&mut command);
            assert_eq!(run.statuses(), ["a.txt: clean", "b.pdf: unreadable", "c.txt: findings"]);
            assert_contains(&run.stdout, message);
        }
    }

    /// Presses Ctrl-C while the second file hangs.
    fn interrupted(flags: &str) -> Folder {
        let (folder, mut command) = batch(HANG, flags);
        let mut parent = command.stderr(Stdio::null()).spawn().unwrap();
        let has_first_report = || {
            let entries = std::fs::read_dir(folder.path(".")).unwrap().flatten();
            let mut drafts =
                entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(".rfaudit"));
            drafts.any(|draft| draft.metadata().is_ok_and(|draft| draft.len() > 0))
        };
        while !(folder.path("worker").exists() && has_first_report()) {
            assert_eq!(parent.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(10));
        }
        kill(Pid::from_raw(parent.id().cast_signed()), Signal::SIGINT).unwrap();
        assert_eq!(parent.wait().unwrap().code(), Some(130));
        let worker = Pid::from_raw(folder.read("worker").trim().parse().unwrap());
        assert!(kill(worker, None).is_err(), "the worker is still there");
        folder
    }

    #[test]
    fn ctrl_c_leaves_whole_json_lines_and_no_half_of_anything_else() {
        let lines = interrupted("--format jsonl --output out").read("out");
        assert_eq!(serde_json::from_str::<serde_json::Value>(&lines).unwrap()["path"], "a.txt");
        assert!(!interrupted("--format json --output out").path("out").exists());
    }
}
