//! Properties of SAR reports drawn at random.

mod report;

use rfaudit::{Audit, Options, Severity, Status, ValueStatus, Verdict, check_bytes};

use super::seeds::seeds;
use crate::typeset::{self, Columns};
use report::{Fault, Report};

/// Each authority comes up in each rendering six times.
const USUAL_SEEDS: u64 = 54;

fn audit(seed: u64, report: &Report) -> Audit {
    let (name, bytes) = match seed / 3 % 3 {
        0 => ("report.txt", typeset::text(&report.blocks, Columns::Tabs).into_bytes()),
        1 => ("report.md", typeset::text(&report.blocks, Columns::Pipes).into_bytes()),
        _ => ("report.html", html(report).into_bytes()),
    };
    check_bytes(name, &bytes, &Options::default())
}

fn html(report: &Report) -> String {
    let line = |line: &str| match line.contains('\t') {
        true => format!("<tr><td>{}</td></tr>", line.replace('\t', "</td><td>")),
        false => format!("<p>{line}</p>"),
    };
    let block = |block: &str| {
        let lines: String = block.lines().map(line).collect();
        if block.contains('\t') { format!("<table>{lines}</table>") } else { lines }
    };
    format!(
        "<html><body>{}</body></html>",
        typeset::text(&report.blocks, Columns::Tabs).split("\n\n").map(block).collect::<String>()
    )
}

fn for_each_seed(fault: impl Fn(u64) -> Fault, holds: impl Fn(&Report, &Audit, Fault) -> bool) {
    let failure = |seed| {
        let report = Report::draw(seed, fault(seed));
        let audit = audit(seed, &report);
        let findings: Vec<_> = audit.findings.iter().map(|finding| &finding.message).collect();
        let answers: Vec<_> = audit.compliance.iter().map(|answer| (answer.verdict, answer.share)).collect();
        let text = typeset::text(&report.blocks, Columns::Pipes);
        (!holds(&report, &audit, fault(seed))).then(|| {
            format!("seed {seed}, {:?}: {findings:?} {:?} {answers:?}\n{text}", fault(seed), audit.remarks)
        })
    };
    let failures: Vec<_> = seeds(USUAL_SEEDS).filter_map(failure).collect();
    assert!(
        failures.is_empty(),
        "{} seeds fail. The first:\n{}",
        failures.len(),
        failures[..failures.len().min(2)].join("\n")
    );
}

fn has_answer(report: &Report, audit: &Audit, verdict: Verdict) -> bool {
    let [answer] = &audit.compliance[..] else { return false };
    let is_near = answer.share.is_some_and(|share| (share - report.share).abs() < 0.005);
    answer.authority == report.authority && answer.verdict == verdict && is_near
}

#[test]
fn a_correct_sar_report_is_clean_and_fully_verified() {
    for_each_seed(
        |_| Fault::None,
        |report, audit, _| {
            let is_verified = audit.count(ValueStatus::Verified) == report.derived.len()
                && audit.values.len() == report.derived.len();
            audit.status == Status::Clean && is_verified && has_answer(report, audit, Verdict::Pass)
        },
    );
}

#[test]
fn an_altered_sar_value_is_named_and_draws_one_error_at_most() {
    let altered = |seed| {
        Fault::Altered(fastrand::Rng::with_seed(seed).usize(..Report::draw(seed, Fault::None).derived.len()))
    };
    for_each_seed(altered, |report, audit, fault| {
        let Fault::Altered(index) = fault else { return false };
        let mut named = audit
            .findings
            .iter()
            .flat_map(|finding| finding.related.iter().map(|own| &own.printed).chain([&finding.printed]));
        named.any(|printed| *printed == report.derived[index])
            && audit.findings.iter().filter(|finding| finding.severity == Severity::Error).count() <= 1
    });
}

#[test]
fn a_device_above_the_sar_limit_fails_however_it_is_printed() {
    let excess = |seed: u64| [Fault::Excess, Fault::HiddenExcess, Fault::ExcessSum][(seed / 9 % 3) as usize];
    for_each_seed(excess, |report, audit, _| {
        has_answer(report, audit, Verdict::Fail)
            && audit.findings.iter().any(|finding| finding.severity == Severity::Error)
    });
}
