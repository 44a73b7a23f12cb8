//! Helpers that several test files share.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use rfaudit::Audit;
use serde_json::Value;

/// Whether an outside tool is on the PATH. A missing one skips the test, unless RFAUDIT_REQUIRE_TOOLS=1.
pub fn has_tool(name: &str) -> bool {
    let found = Command::new(name).arg("--version").stdin(Stdio::null()).output().is_ok();
    if !found {
        assert!(std::env::var("RFAUDIT_REQUIRE_TOOLS").as_deref() != Ok("1"), "{name} is not installed");
        // Straight to the stream, since the test harness hides what a passing test prints.
        let _ = writeln!(std::io::stderr(), "skipped: {name} is not installed");
    }
    found
}

/// A temporary folder to run the program in.
pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The content of a file that another process is about to write.
    #[cfg(unix)]
    pub fn awaited(&self, name: &str) -> Vec<u8> {
        let attempts = (0..2400).map(|_| {
            std::thread::sleep(std::time::Duration::from_millis(25));
            std::fs::read(self.path(name)).unwrap_or_default()
        });
        attempts
            .into_iter()
            .find(|bytes| !bytes.is_empty())
            .unwrap_or_else(|| panic!("{name} was never written"))
    }

    /// `rfaudit` with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rfaudit"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.stderr))
    }

    /// `path: status` for each line of JSON Lines output.
    pub fn statuses(&self) -> Vec<String> {
        let reports = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let text = |value: &Value| value.as_str().unwrap().replace('\\', "/");
        reports.map(|report| format!("{}: {}", text(&report["path"]), text(&report["status"]))).collect()
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{}", text.chars().take(4000).collect::<String>());
}

/// One file of a zip archive, as text.
pub fn part(archive: &[u8], name: &str) -> String {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(archive)).unwrap();
    std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
}

/// What an audit says, without the places.
pub fn outcome(audit: &Audit) -> Vec<String> {
    let findings = audit.findings.iter().map(|finding| {
        format!(
            "{} {:?} {:?} {} {:?}",
            finding.rule, finding.severity, finding.effect, finding.printed, finding.expected
        )
    });
    let values =
        audit.values.iter().map(|value| format!("{} {} {:?}", value.quantity, value.printed, value.status));
    let mut lines: Vec<String> = findings.chain(values).map(|line| line.replace(',', ".")).collect();
    lines.sort();
    lines.push(format!("{:?} {:?}", audit.status, audit.remarks));
    lines
}
