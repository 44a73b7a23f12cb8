//! `rfaudit inspect`: a report as it was understood, so that a user can see why a value went unchecked.

use std::fmt::Write;

use indexmap::{IndexMap, IndexSet};

use super::wording::printable;
use crate::arithmetic::{Outcome, Scope, Tag};
use crate::audit::Location;
use crate::coverage::{self, Ledger, State};
use crate::document::Document;
use crate::model::{Declared, Device};
use crate::model::{Fact, FactId, Layout, Radio, Role, Topic};
use crate::pipeline::Examination;
use crate::quantity::significant;

/// With `layout`, the paragraphs and tables as they were read come first.
pub fn render(examination: &Examination, layout: bool) -> String {
    let Examination { document, checks, device, ledger, audit, .. } = examination;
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
    audit.compliance.iter().for_each(|answer| line(super::answer::line(answer)));
    line(format!("cites: {}", if cited.is_empty() { "no edition".to_owned() } else { cited.join("; ") }));
    line(String::new());
    model(device).into_iter().for_each(&mut line);
    line(String::new());
    accounts(ledger, document).into_iter().for_each(&mut line);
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

fn model(device: &Device) -> Vec<String> {
    let listed = |claims: Vec<&Declared>| {
        let each = |claim: &Declared| {
            format!("{} {}", claim.figure.shown, bracketed(&claim.profile.describe())).trim_end().to_owned()
        };
        claims.into_iter().map(each).collect::<IndexSet<_>>().into_iter().collect::<Vec<_>>().join("; ")
    };
    let positions: IndexSet<_> = device
        .usage
        .positions
        .iter()
        .map(|position| format!("{:?}", position.value).to_lowercase())
        .collect();
    let declarations = [
        (
            "identifiers",
            device.identifiers.iter().map(|id| id.figure.printed.as_str()).collect::<Vec<_>>().join("; "),
        ),
        ("body position", positions.into_iter().collect::<Vec<_>>().join("; ")),
        ("bands", listed(device.bands.iter().collect())),
        ("powers", listed(device.powers.iter().map(|power| &power.claim).collect())),
        ("antenna gains", listed(device.gains.iter().map(|gain| &gain.claim).collect())),
        ("distances for users", listed(device.separations.iter().collect())),
    ];
    let mut lines = vec![format!("device, from this {}", device.exhibit.kind.words())];
    lines.extend(
        declarations
            .iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(name, text)| format!("  {name}: {text}")),
    );
    for (own, number) in device.transmitters.iter().zip(1..) {
        let power =
            own.power.as_ref().map(|power| format!("{} {}", power.form.words(), power.claim.figure.shown));
        let figures = [
            ("measured", &own.measured),
            ("gain", &own.gain),
            ("frequency", &own.frequency),
            ("distance", &own.distance),
        ];
        let figures = figures
            .into_iter()
            .filter_map(|(name, figure)| Some(format!("{name} {}", figure.as_ref()?.shown)));
        let factors = [
            ("duty cycle", own.duty),
            ("loss", own.loss),
            ("array gain", own.array_gain),
            ("reflection", own.reflection),
        ];
        let factors = factors
            .into_iter()
            .filter(|(_, factor)| *factor != 1.0)
            .map(|(name, factor)| format!("{name} × {}", significant(factor, 3)));
        lines.push(format!(
            "  transmitter {number}, {}: {}",
            own.name,
            power.into_iter().chain(figures).chain(factors).collect::<Vec<_>>().join(", ")
        ));
    }
    for set in device.sets.iter().chain(&device.sums) {
        let member = |modes: &Vec<usize>| {
            modes.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(" or ")
        };
        lines.push(format!(
            "  transmit together: {}",
            set.value.iter().map(|modes| bracketed(&member(modes))).collect::<Vec<_>>().join(" + ")
        ));
    }
    lines
}

fn bracketed(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("({text})") }
}

fn accounts(ledger: &Ledger, document: &Document) -> Vec<String> {
    let words = |state: &State| match state {
        State::Checked => "checked".to_owned(),
        State::Read => "read for its inputs".to_owned(),
        State::Ignored(reason) => format!("ignored, because {reason}"),
        State::Unread(reason) => format!("UNREAD, because {reason}"),
    };
    let mut pages: IndexMap<String, Vec<u32>> = IndexMap::new();
    ledger
        .pages
        .iter()
        .zip(1..)
        .for_each(|(state, number)| pages.entry(words(state)).or_default().push(number));
    let pages =
        pages.iter().map(|(state, numbers)| format!("  {}: {state}", coverage::pages_in_words(numbers)));
    let tables = ledger.tables.iter().map(|(table, state)| {
        format!(
            "  table at {} ({}): {}",
            coverage::place(table.span, document),
            table.kind.words(),
            words(state)
        )
    });
    std::iter::once("ledger".to_owned()).chain(pages).chain(tables).collect()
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
                .map(|words| format!("; conservative: {words}"))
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
