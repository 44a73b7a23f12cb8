//! `rfaudit.exe`, under Wine.

use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

use serde_json::Value;

use super::{Native, checkout, difference, reports, succeed};
use crate::sample::{RIGHT, SCAN, pdf, wrong};
use crate::serve::Server;
use crate::support::{Folder, Run, assert_contains};

/// Every Windows 10 has these.
const SYSTEM_LIBRARIES: [&str; 12] = [
    "advapi32",
    "bcryptprimitives",
    "combase",
    "kernel32",
    "msvcrt",
    "ntdll",
    "ole32",
    "oleaut32",
    "psapi",
    "shell32",
    "userenv",
    "ws2_32",
];

fn home(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine").join(name)
}

fn wine() -> Command {
    let mut command = Command::new("wine");
    command.env("WINEPREFIX", home("prefix")).env("WINEDEBUG", "-all").env("LC_ALL", "C.UTF-8");
    command.stdin(Stdio::null());
    command
}

fn compile(source: &str, flags: &[&str], output: std::path::PathBuf) {
    let source = checkout(&format!("tests/fixtures/wine/{source}.c"));
    succeed(
        Command::new("x86_64-w64-mingw32-gcc")
            .args(["-Wall", "-Werror", "-o"])
            .arg(output)
            .arg(source)
            .args(flags),
    );
}

/// The program from the zip archive, to be started in this folder.
fn rfaudit(folder: &Folder, arguments: &[&str]) -> Command {
    static UNPACKED: OnceLock<()> = OnceLock::new();
    UNPACKED.get_or_init(|| {
        std::fs::create_dir_all(home("")).unwrap();
        let archive = checkout("dist/rfaudit-windows-x86_64.zip");
        succeed(Command::new("unzip").arg("-o").arg(archive).arg("-d").arg(home("程序 files")));
        let quiet = |command: &mut Command| command.stdout(Stdio::null()).stderr(Stdio::null()).status();
        assert!(quiet(wine().args(["wineboot", "--init"])).unwrap().success());
        let library = home("prefix/drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            compile("bcryptprimitives", &["-shared", "-ladvapi32"], library);
        }
    });
    let mut command = wine();
    command.arg(home("程序 files/rfaudit.exe")).args(arguments).current_dir(folder.path(""));
    command
}

fn check(folder: &Folder, arguments: &[&str]) -> Run {
    Run::of(rfaudit(folder, &["check", "--format", "jsonl"]).args(arguments))
}

#[test]
#[ignore = "needs dist/"]
fn it_needs_only_the_libraries_of_the_system() {
    let program = rfaudit(&Folder::new(), &[]).get_args().next().unwrap().to_owned();
    let headers = succeed(Command::new("x86_64-w64-mingw32-objdump").arg("-p").arg(program)).to_lowercase();
    let libraries: Vec<_> =
        headers.lines().filter_map(|line| line.trim().strip_prefix("dll name: ")).collect();
    assert!(libraries.contains(&"kernel32.dll"));
    let is_foreign = |name: &&str| {
        !name.starts_with("api-ms-win-") && !SYSTEM_LIBRARIES.contains(&name.trim_end_matches(".dll"))
    };
    assert_eq!(libraries.into_iter().filter(is_foreign).collect::<Vec<_>>(), [""; 0]);
}

#[test]
#[ignore = "needs dist/"]
fn it_gives_the_json_of_the_program_for_linux() {
    let list: String = reports().iter().map(|path| format!("{}\n", path.display())).collect();
    let (folder, arguments) = (Folder::new().with("list", &list), ["--ocr", "never", "--files-from", "list"]);
    let native = Native::unpack();
    let theirs =
        Run::of(native.command().args(["check", "-f", "jsonl"]).args(arguments).current_dir(folder.path("")));
    let ours = check(&folder, &arguments);
    assert_eq!((ours.status, ours.stdout.lines().count()), (theirs.status, list.lines().count()));
    let differs = |(ours, theirs): (&str, &str)| {
        let [ours, theirs] = [ours, theirs].map(|line| serde_json::from_str::<Value>(line).unwrap());
        Some(format!("{}{}", ours["path"], difference(&ours, &theirs)?))
    };
    assert_eq!(
        ours.stdout.lines().zip(theirs.stdout.lines()).filter_map(differs).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
#[ignore = "needs dist/"]
fn paths_may_have_spaces_chinese_characters_and_wildcards() {
    let folder = Folder::new()
        .with("测试 报告/甲 1.TXT", RIGHT)
        .with("测试 报告/b [2].txt", wrong())
        .with("测试 报告/c.md", RIGHT);
    let found = ["测试 报告/b [2].txt: findings", "测试 报告/甲 1.TXT: clean"];
    assert_eq!(check(&folder, &["测试 报告\\*.txt"]).statuses(), found);
    assert_eq!(check(&folder, &["测试 报告"]).statuses().len(), 3);
    assert_eq!(check(&folder, &["测试 报告\\? 1.txt", "--output", "结果 1.jsonl"]).status, 0);
    assert_contains(&folder.read("结果 1.jsonl"), "甲 1.TXT");
}

#[test]
#[ignore = "needs dist/"]
fn a_file_past_a_limit_is_named_and_the_batch_goes_on() {
    let folder = Folder::new().with("large.txt", RIGHT.repeat(80_000)).with("small.txt", RIGHT);
    for (flag, limit, message) in
        [("--max-memory", "96MiB", "96 MiB of memory"), ("--max-file-size", "1MB", "limit of 1 MB")]
    {
        let run = check(&folder, &["large.txt", "small.txt", "--jobs", "1", flag, limit]);
        assert_eq!(run.statuses(), ["large.txt: unreadable", "small.txt: clean"]);
        assert_contains(&run.stdout, message);
    }
}

#[test]
#[ignore = "needs dist/"]
fn a_time_out_ends_tesseract_too() {
    let folder = Folder::new().with("scan.pdf", pdf(&[SCAN])).with("text.txt", RIGHT).with("bin/empty", "");
    compile("tesseract", &[], folder.path("bin/tesseract.exe"));
    let arguments =
        ["check", "scan.pdf", "text.txt", "-f", "jsonl", "--jobs", "1", "--ocr", "always", "--timeout", "5"];
    let run = Run::of(rfaudit(&folder, &arguments).env("WINEPATH", folder.path("bin")));
    assert_eq!(run.statuses(), ["scan.pdf: unreadable", "text.txt: clean"]);
    assert_contains(&run.stdout, "took more than 5 s");
    // Left alone, it beats 600 times.
    let beats = folder.read("heartbeat").len();
    std::thread::sleep(Duration::from_secs(1));
    assert!((1..600).contains(&beats) && folder.read("heartbeat").len() == beats);
}

#[test]
#[ignore = "needs dist/"]
fn it_serves_the_review_page() {
    let folder = Folder::new();
    let server = Server::of(rfaudit(&folder, &["serve", "--no-open", "--port", "0"]), folder);
    assert_contains(&server.request("GET /", &format!("Host: {}", server.address), ""), "Drop a report here");
    let answer = server.ask(serde_json::json!({"ask": "audit"}), "报告 1.pdf", &pdf(&[&wrong()]));
    assert_eq!(answer["cases"][0]["audit"]["path"], "报告 1.pdf");
    assert_eq!(answer["cases"][0]["audit"]["findings"][0]["printed"], "0.1119");
    let drawn = server.ask(
        serde_json::json!({"ask": "draw", "path": "a.pdf", "pages": [1]}),
        "a.pdf",
        &pdf(&[RIGHT]),
    );
    assert!(drawn["pictures"][0].is_string());
}
