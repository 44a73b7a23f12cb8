//! Small reports in the layouts that labs use, from `tests/layouts/`.
//!
//! `=== title` starts a report. `⟦right|wrong⟧` marks a derived value: the first figure was worked out from the
//! rule, and the second is a slip. With every figure right, the report must be silent and each figure verified.
//! With any one slip, there must be a finding on it. A title that ends in `(undetermined)` marks a report that lacks an
//! input of the compliance answer.

use rfaudit::{Audit, Options, Severity, Status, ValueStatus, check_bytes};

struct Case<'a> {
    title: &'a str,
    /// Text and marks by turns.
    pieces: Vec<&'a str>,
}

impl Case<'_> {
    fn marks(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pieces.iter().skip(1).step_by(2).map(|mark| mark.split_once('|').unwrap())
    }

    fn audit(&self, slip: Option<usize>) -> Audit {
        let mut text = self.pieces[0].to_owned();
        for (index, (right, wrong)) in self.marks().enumerate() {
            text += if slip == Some(index) { wrong } else { right };
            text += self.pieces[2 * index + 2];
        }
        check_bytes("layout.txt", text.as_bytes(), &Options::default())
    }

    fn failures(&self) -> Vec<String> {
        let audit = self.audit(None);
        let alarms = audit.findings.iter().filter(|finding| finding.severity > Severity::Note);
        let mut failures: Vec<_> =
            alarms.map(|finding| format!("false alarm: {}", finding.message)).collect();
        let status = if self.title.ends_with("(undetermined)") { Status::Incomplete } else { Status::Clean };
        if audit.status != status {
            failures.push(format!("the right report is {:?}", audit.status));
        }
        for (index, (right, wrong)) in self.marks().enumerate() {
            if !audit
                .values
                .iter()
                .any(|value| value.printed == right && value.status == ValueStatus::Verified)
            {
                failures.push(format!("{right} is not verified"));
            }
            let findings = self.audit(Some(index)).findings;
            if !findings.iter().any(|finding| finding.printed == wrong && finding.severity > Severity::Note) {
                failures.push(format!("{wrong} passes for {right}"));
            }
        }
        failures.into_iter().map(|failure| format!("{}: {failure}", self.title)).collect()
    }
}

fn assert_understood(file: &str) {
    let cases = file.split("=== ").skip(1).map(|case| {
        let (title, report) = case.split_once('\n').unwrap();
        Case { title, pieces: report.split(['⟦', '⟧']).collect() }
    });
    let failures: Vec<_> = cases.flat_map(|case| case.failures()).collect();
    assert!(file.contains('⟦') && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn sentences_and_equations() {
    assert_understood(include_str!("../layouts/prose.txt"));
}

#[test]
fn sheets_of_labels_and_values() {
    assert_understood(include_str!("../layouts/forms.txt"));
}

#[test]
fn tables() {
    assert_understood(include_str!("../layouts/tables.txt"));
}

#[test]
fn tables_that_lost_their_grid() {
    assert_understood(include_str!("../layouts/flattened.txt"));
}
