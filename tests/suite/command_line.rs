//! `check` as a user calls it: inputs, outputs and exit statuses.

use std::fs::File;

use crate::sample::{RIGHT, wrong};
use crate::support::{Folder, Run, assert_contains};

fn reports() -> Folder {
    Folder::new()
        .with("right.txt", RIGHT)
        .with("wrong.txt", wrong())
        .with("minutes.txt", "Minutes of the meeting\n")
}

#[test]
fn the_exit_status_tells_the_outcome() {
    let folder = reports();
    let calls =
        ["right.txt", "wrong.txt", "wrong.txt missing.pdf", "minutes.txt", "right.txt --jobs 0", "- -"];
    assert_eq!(calls.map(|call| folder.run(&format!("check {call}")).status), [0, 1, 2, 3, 2, 2]);
}

#[test]
fn a_batch_goes_on_after_a_missing_file_and_ends_with_totals() {
    let text = reports().run("check missing.pdf wrong.txt right.txt").stdout;
    assert_contains(&text, "missing.pdf: unreadable: no such file or folder\n");
    assert_contains(&text, "--> wrong.txt:8:26\n");
    assert_contains(&text, "\n3 reports: 1 clean, 1 with findings, 1 unreadable; ");
    assert_contains(&text, "\n  power-density  1 error\n");
}

#[test]
fn values_are_listed_only_on_request() {
    let folder = reports();
    assert!(!folder.run("check right.txt").stdout.contains("0.0177"));
    assert_contains(&folder.run("check right.txt --show-values").stdout, "0.0177");
}

#[test]
fn standard_input_is_a_report_or_a_list() {
    let folder =
        reports().with("list", "\u{feff}wrong.txt\r\n\r\nright.txt\r\n").with("null-list", "right.txt\0");
    let piped = |call: &str, name| {
        Run::of(folder.command(call).stdin(File::open(folder.path(name)).unwrap())).statuses()
    };
    assert_eq!(piped("check -f jsonl -", "wrong.txt"), ["-: findings"]);
    assert_eq!(piped("check -f jsonl --files-from -", "list"), ["wrong.txt: findings", "right.txt: clean"]);
    assert_eq!(folder.run("check -f jsonl --files-from null-list").statuses(), ["right.txt: clean"]);
}

#[test]
fn a_folder_gives_its_reports_in_order_and_counts_the_rest() {
    let folder =
        Folder::new().with("in/b.TXT", RIGHT).with("in/a/z.txt", wrong()).with("in/photo.jpg", [0xff, 0xd8]);
    let folder = folder.with("in/~$lock.docx", "").with("in/.hidden/c.txt", RIGHT);
    folder.run("check in/b.TXT --format html --output in/review.html");
    let run = folder.run("check in --format jsonl");
    assert_eq!(run.statuses(), ["in/a/z.txt: findings", "in/b.TXT: clean"]);
    assert_contains(&run.stderr, "skipped 2 files");
}

#[cfg(unix)]
#[test]
fn pipes_devices_and_link_loops_do_not_stall_a_batch() {
    let folder = Folder::new().with("in/a.txt", RIGHT);
    assert!(std::process::Command::new("mkfifo").arg(folder.path("in/pipe.pdf")).status().unwrap().success());
    std::os::unix::fs::symlink("..", folder.path("in/up")).unwrap();
    std::os::unix::fs::symlink("self.pdf", folder.path("in/self.pdf")).unwrap();
    assert_eq!(
        folder.run("check . in/pipe.pdf /dev/zero --format jsonl").statuses(),
        [
            "./in/self.pdf: unreadable",
            "./in/a.txt: clean",
            "in/pipe.pdf: unreadable",
            "/dev/zero: unreadable"
        ]
    );
}

#[cfg(unix)]
#[test]
fn controls_in_a_report_or_its_name_never_reach_the_terminal() {
    let report = wrong().replace("802.11g", "802.11g\x1b[2J\u{202e}\u{9b}");
    let folder = Folder::new().with("in/a\x1b]0;x\x07\u{202e}.txt", report);
    for format in ["text", "letter", "csv", "json", "jsonl", "sarif", "html"] {
        let run = folder.run(&format!("check in --show-values --format {format}"));
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{format}");
    }
}

#[test]
fn colour_follows_the_environment() {
    let folder = reports();
    let is_coloured = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        Run::of(folder.command("check wrong.txt").envs(variables)).stdout.contains('\x1b')
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = reports();
    for call in ["check wrong.txt", "check . --format json", "rules", "schema", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Run::of(folder.command(call).stdout(writer)).stderr, "", "{call}");
    }
}

#[test]
fn an_output_file_is_replaced_whole_and_never_an_input() {
    let folder = reports().with("out.json", "old");
    std::fs::hard_link(folder.path("wrong.txt"), folder.path("alias")).unwrap();
    for call in ["wrong.txt -o ./wrong.txt", "wrong.txt -o alias", ". -o wrong.txt"] {
        let run = folder.run(&format!("check {call}"));
        assert_contains(&run.stderr, "is an input");
        assert_eq!((run.status, folder.read("wrong.txt")), (2, wrong()));
    }
    let run = folder.run("check wrong.txt --format json --output out.json");
    assert_eq!((run.status, run.stdout), (1, String::new()));
    assert_eq!(folder.read("out.json"), folder.run("check wrong.txt --format json").stdout);
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 5, "a draft was left behind");
}

#[test]
fn the_digest_is_that_of_the_file() {
    // The SHA-256 test vector of FIPS 180.
    let run = Folder::new().with("abc.txt", "abc").run("check abc.txt --format json");
    assert_eq!(
        run.json()["reports"][0]["sha256"],
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    );
}

#[test]
fn a_folder_as_output_gets_an_index_and_a_page_per_report() {
    let folder = reports();
    assert_eq!(folder.run("check right.txt wrong.txt --format html --output review/").status, 1);
    assert_contains(&folder.read("review/index.html"), "href=\"0002-wrong-txt.html\"");
    assert_contains(&folder.read("review/0002-wrong-txt.html"), "0.1119");
    assert_contains(&folder.run("check review/index.html -f html -o review").stderr, "holds an input");
}

#[test]
fn diff_tells_fixed_from_remaining_and_new() {
    let revised = format!("Revision 2\n\n{}", RIGHT.replace("0.0177", "0.1773"));
    let folder =
        reports().with("revised.txt", revised).with("moved.txt", format!("Revision 2\n\n{}", wrong()));
    let run = folder.run("diff wrong.txt revised.txt");
    assert_contains(&run.stdout, "1 fixed, 0 remaining, 1 new; 2 values changed\n");
    assert_eq!(run.status, 1);
    assert_contains(
        &folder.run("diff wrong.txt moved.txt").stdout,
        "0 fixed, 1 remaining, 0 new; 0 values changed\n",
    );
    assert_eq!(folder.run("diff wrong.txt right.txt --format json").json()["fixed"][0]["printed"], "0.1119");
    assert_contains(&folder.run("diff wrong.txt minutes.txt").stdout, "0 fixed, 1 unconfirmed,");
    assert_eq!(folder.run("diff wrong.txt missing.txt").status, 2);
}

#[test]
fn rules_are_listed_explained_and_completed() {
    let folder = Folder::new();
    assert_contains(&folder.run("rules").stdout, "power-density");
    assert_contains(&folder.run("explain power-density").stdout, "Wrong:");
    assert_contains(&folder.run("explain power-densty").stderr, "there is no rule");
    assert_contains(&folder.run("completions powershell").stdout, "--show-values");
}

#[test]
fn a_pdf_with_a_picture_and_no_text_is_not_out_of_scope() {
    use crate::sample::{SCAN, pdf};
    let letter = "Dear Sir or Madam,\nWe ask you to keep the attached drawings confidential.\nThey show the case of our product.";
    let folder = Folder::new().with("a.pdf", pdf(&[SCAN])).with("b.pdf", pdf(&[letter, SCAN]));
    let run = folder.run("check a.pdf b.pdf --ocr never -f jsonl");
    assert_eq!(run.statuses(), ["a.pdf: incomplete", "b.pdf: out-of-scope"]);
}
