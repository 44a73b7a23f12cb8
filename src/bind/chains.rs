//! The powers of a radio's chains, where the report says that they are on at the same time.

use std::collections::HashSet;

use crate::document::Document;
use crate::lex::pattern::{lowered, patterns};
use crate::model::{Chains, Cue, Declared, Doubt, FactId, Figure, RadioProfile, Report, Role, Topic};

patterns! {
    PER_CHAIN = r"\b(?:per|each) (?:chain|port)\b";
    ONE_CHAIN = r"\b(?:1~tx|siso)\b";
}

/// A second chain adds 3 dB to a directional gain, less what unequal antennas lose.
const SECOND_CHAIN: f64 = 1.5;

/// Whether an array gain, or a directional gain above that of the radio's single antenna, stands for the other chains.
fn are_in_gain(report: &Report) -> bool {
    let is_of_several = |id: FactId| {
        report.with_role(Role::Gain).any(|single| {
            report.radio(single).fits(report.radio(id))
                && report.fact(id).value() >= report.fact(single).value() * SECOND_CHAIN
        })
    };
    report.with_role(Role::ArrayGain).next().is_some() || directional_gains(report).any(is_of_several)
}

fn directional_gains(report: &Report) -> impl Iterator<Item = FactId> {
    report.with_role(Role::Gain).filter(|id| report.fact(*id).has(Cue::Directional))
}

/// Whether a mode's name says that only one chain is on.
pub fn is_single(name: &str) -> bool {
    ONE_CHAIN.is_match(&lowered(name))
}

/// Whether a result that names no chain stands beside the powers of several.
pub fn share_result(report: &Report, result: FactId) -> bool {
    let powers = report.neighbours(result).filter(|(_, fact)| fact.role == Role::Power);
    let chains: HashSet<_> = powers.filter_map(|(_, fact)| fact.radio.antenna).collect();
    chains.len() > 1 && report.named_radio(result).antenna.is_none()
}

pub fn of(document: &Document, report: &Report) -> Vec<Chains> {
    if !report.mentions(Topic::ChainsTogether) || are_in_gain(report) {
        return Vec::new();
    }
    let may_be_in_gain = directional_gains(report).next().is_some() && !report.mentions(Topic::Uncorrelated);
    let doubt = may_be_in_gain.then_some(Doubt::ChainsMayBeInGain);
    let powers: Vec<_> =
        report.with_role(Role::Power).filter(|id| report.fact(*id).radio.antenna.is_some()).collect();
    let of_case = |powers: &[FactId]| {
        let last = report.fact(*powers.last()?);
        let mut chains: Vec<_> = powers
            .iter()
            .map(|id| report.fact(*id))
            .filter(|own| (own.cues, own.unit) == (last.cues, last.unit))
            .collect();
        chains.dedup_by_key(|chain| chain.radio.antenna);
        let values = || chains.iter().map(|chain| chain.value());
        let total = Figure::of_fact(last, document)?.times(values().sum::<f64>() / last.value());
        let profile =
            RadioProfile::of(report.cases[last.case].radio.within(report.cases[last.case].heading_radio));
        (chains.len() > 1).then(|| Chains {
            total: Declared::new(total, profile),
            strongest: values().fold(0.0, f64::max),
            doubt,
        })
    };
    let listed: Vec<_> =
        powers.chunk_by(|a, b| report.fact(*a).case == report.fact(*b).case).filter_map(of_case).collect();
    // Without their powers side by side, a power per chain is that of at least two.
    let per_chain = |id: FactId| {
        let (fact, profile) = (report.fact(id), RadioProfile::of(report.radio(id)));
        let total = Figure::of_fact(fact, document)
            .filter(|_| {
                [&report.series_of(id).label, &report.case_of(id).label]
                    .iter()
                    .any(|label| PER_CHAIN.is_match(&lowered(label)))
            })?
            .times(2.0);
        Some(Chains { total: Declared::new(total, profile), strongest: fact.value(), doubt })
    };
    if listed.is_empty() { report.with_role(Role::Power).filter_map(per_chain).collect() } else { listed }
}
