//! The rules of `rfaudit submission`. Each words one kind of disagreement with another exhibit.
//!
//! An example here is several files, each after a line `--- name ---`.

mod distance;
mod gain;
mod identifier;
mod power;
mod radio;
pub(crate) mod statement;

use super::{Context, Rule};
use crate::audit::{Effect, Finding, Related, Severity};
use crate::compare::{Fault, Pair, Subject};

struct CrossRule {
    rule: Rule,
    subject: Subject,
    clause: Option<&'static str>,
    message: fn(&Pair) -> String,
}

static REGISTRY: [&CrossRule; 5] =
    [&power::RULE, &gain::RULE, &radio::RULE, &distance::RULE, &identifier::RULE];

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    REGISTRY.iter().map(|cross| &cross.rule).chain([&statement::RULE])
}

/// What these rules find in a report on its own.
fn alone(_: &Context) -> Vec<Finding> {
    Vec::new()
}

/// One finding per wrong figure, however many exhibits show it to be wrong.
pub(crate) fn findings(pairs: &[Pair]) -> Vec<Finding> {
    let mut faulty: Vec<_> = pairs.iter().filter_map(|pair| Some((pair, pair.fault.as_ref()?))).collect();
    // The surest leads and, of equals, the one that raises the exposure most.
    let raise = |(pair, fault): &(&Pair, &Fault)| {
        fault.expected.map_or(0.0, |to| (to - pair.own.unit.express(pair.own.base)).abs())
    };
    faulty.sort_by(|a, b| {
        b.1.doubts.is_empty().cmp(&a.1.doubts.is_empty()).then(raise(b).total_cmp(&raise(a)))
    });
    let mut findings: Vec<(&Pair, Finding)> = Vec::new();
    for (pair, fault) in faulty {
        match findings.iter_mut().find(|(first, _)| first.has_the_fault_of(pair)) {
            Some((_, finding)) => finding.related.push(evidence(pair)),
            None => findings.extend(finding(pair, fault).map(|finding| (pair, finding))),
        }
    }
    findings.into_iter().map(|(_, finding)| finding).collect()
}

/// Whether the other exhibits say more of a fault that the report shows alone: an identifier, or a band without a result.
pub(crate) fn supersede(found: &[Finding], own: &Finding) -> bool {
    let says_more = |cross: &CrossRule, printed: fn(&Finding) -> Option<&String>| {
        found.iter().any(|finding| finding.rule == cross.rule.id && printed(finding) == Some(&own.printed))
    };
    own.rule == super::paperwork::identifier::RULE.id
        && says_more(&identifier::RULE, |finding| Some(&finding.printed))
        || own.rule == super::unevaluated_radio::RULE.id
            && says_more(&radio::RULE, |finding| finding.related.first().map(|band| &band.printed))
}

fn finding(pair: &Pair, fault: &Fault) -> Option<Finding> {
    let cross = REGISTRY.iter().find(|cross| cross.subject == pair.subject)?;
    let usual = if pair.subject == Subject::Identifier { Effect::None } else { Effect::Understates };
    let is_converted = pair.subject == Subject::Power;
    Some(Finding {
        rule: cross.rule.id.to_owned(),
        severity: if fault.doubts.is_empty() { Severity::Error } else { Severity::Warning },
        effect: fault.recomputed.as_ref().map_or(usual, |recomputed| recomputed.effect),
        message: (cross.message)(pair),
        printed: pair.own.printed.clone(),
        unit: pair.own.unit.symbol().to_owned(),
        expected: fault.expected.filter(|expected| expected.is_finite()),
        location: pair.own.location.clone(),
        related: vec![evidence(pair)],
        working: pair.remark.clone().filter(|_| is_converted),
        clause: cross.clause.map(str::to_owned),
        consequence: fault.recomputed.as_ref().map(|recomputed| recomputed.sentence.clone()),
        assumptions: fault.doubts.iter().map(|doubt| doubt.sentence().to_owned()).collect(),
        ..Finding::default()
    })
}

fn evidence(pair: &Pair) -> Related {
    Related {
        printed: pair.other.printed.clone(),
        label: pair.other_label(),
        location: pair.other.location.clone(),
    }
}

/// ` for Wi-Fi at 2437 MHz`, or nothing.
fn for_radio(pair: &Pair) -> String {
    if pair.radio.is_empty() { String::new() } else { format!(" for {}", pair.radio) }
}
