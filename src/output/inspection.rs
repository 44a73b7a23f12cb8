//! `rfaudit inspect`: a report as it was understood, so that a user can see why a value went unchecked.

use std::fmt::Write;

use super::wording::printable;
use crate::arithmetic::{Outcome, Scope, Tag};
use crate::audit::Location;
use crate::model::{Fact, FactId, Layout, Radio, Role, Topic};
use crate::pipeline::Examination;
use crate::quantity::significant;

/// With `layout`, the paragraphs and tables as they were read come first.
pub fn render(examination: &Examination, layout: bool) -> String {
    let Examination { document, checks, audit, .. } = examination;
    let (scope, report) = (&checks.scope(), checks.report());
    let mut out = if layout { format!("{document}\n") } else { String::new() };
    let mut line = |text: String| {
        let _ = writeln!(out, "{}", printable(text.trim_end()));
    };
    let mut cited: Vec<_> = report
        .statements
        .mentions
        .iter()
        .filter_map(
            |mention| if let Topic::Cites(standard) = mention.topic { Some(standard.name()) } else { None },
        )
        .collect();
    cited.sort_unstable();
    cited.dedup();
    line(format!("{}: {}", audit.path, document.format));
    line(format!("cites: {}", if cited.is_empty() { "no edition".to_owned() } else { cited.join("; ") }));
    line(format!(
        "quoted tables: {}, with {} cells compared",
        report.quoted_levels.len() + report.quoted_grids.len(),
        checks.quoted.len()
    ));
    for group in report.groups.iter().filter(|group| !group.facts.is_empty()) {
        let start = Location::of(scope.fact(group.facts.start).span, document);
        let kind = match group.layout {
            Layout::Prose => "passage",
            Layout::Table => "table",
            Layout::GuessedTable => "table rebuilt from flattened text",
        };
        let page = start.page.map(|page| format!("page {page}, ")).unwrap_or_default();
        line(String::new());
        line(format!(
            "{kind} at {page}line {}{}",
            start.line,
            if group.in_scope { "" } else { " (not about exposure: only declares inputs)" }
        ));
        for case in report.cases[group.cases.clone()].iter().filter(|case| !case.facts.is_empty()) {
            let radio = describe(case.radio.within(case.heading_radio));
            if group.layout != Layout::Prose || !radio.is_empty() {
                line(format!(
                    "  {} {}{radio}",
                    if group.layout == Layout::Prose { "scope:" } else { "row:" },
                    case.label
                ));
            }
            for id in case.facts.clone() {
                let fact = scope.fact(id);
                let label = &report.series[fact.series].label;
                let label = ending_of(label, 34);
                line(format!(
                    "    {:<20} {:<18} {label:<34}  {}",
                    fact.shown_with_range(),
                    role(fact),
                    outcome(scope, id)
                ));
            }
        }
    }
    line(String::new());
    audit.remarks.iter().for_each(|remark| line(format!("remark: {remark}")));
    out
}

fn role(fact: &Fact) -> String {
    if fact.role == Role::Unknown { "not understood".to_owned() } else { fact.role.words() }
}

fn describe(radio: Radio) -> String {
    let mut parts: Vec<_> = radio.technologies().map(|technology| technology.name().to_owned()).collect();
    parts.extend(radio.cellular_band.map(|band| format!("band {band}")));
    parts.extend(
        radio
            .as_named()
            .band
            .map(|band| format!("{} to {} MHz", significant(band.low, 5), significant(band.high, 5))),
    );
    parts.extend(radio.channel.map(|channel| format!("channel {channel}")));
    parts.extend(radio.antenna.map(|antenna| format!("antenna {antenna}")));
    if parts.is_empty() { String::new() } else { format!(" [{}]", parts.join(", ")) }
}

fn outcome(scope: &Scope, id: FactId) -> String {
    match &scope.outcomes[id] {
        Outcome::Input => "input".to_owned(),
        Outcome::Unchecked(reason) => format!("unchecked: {reason}"),
        Outcome::Checked(check) => {
            let assumptions: String =
                check.assumptions().iter().map(|assumption| format!("; {assumption}")).collect();
            let safe: String = check
                .derivation
                .all_variants()
                .tagged(Tag::Conservative)
                .map(|words| format!("; on the safe side: {words}"))
                .collect();
            format!(
                "{}: {}{assumptions}{safe}",
                if check.is_verified() { "verified" } else { "MISMATCH" },
                scope.working(id, &check.derivation)
            )
        }
    }
}

/// A label's last words are those nearest its value.
fn ending_of(label: &str, width: usize) -> String {
    match label.chars().count().checked_sub(width) {
        None | Some(0) => label.to_owned(),
        Some(excess) => std::iter::once('…').chain(label.chars().skip(excess + 1)).collect(),
    }
}
