//! The powers of a radio's chains, where the report says that they are on at the same time.

use crate::document::Document;
use crate::lex::pattern::{lowered, patterns};
use crate::model::{Chains, Cue, Declared, Fact, FactId, Figure, RadioProfile, Report, Role, Topic};

patterns! {
    PER_CHAIN = r"\b(?:per|each) (?:chain|port)\b";
    ONE_CHAIN = r"\b(?:1~tx|siso)\b";
}

/// A second chain adds 3 dB to a directional gain, less what unequal antennas lose.
const SECOND_CHAIN: f64 = 1.5;

/// A directional gain or an array gain may stand for the other chains, unless it is that of one antenna.
fn are_in_gain(report: &Report) -> bool {
    let gains = || report.with_role(Role::Gain).map(|id| report.fact(id));
    let single = gains().filter(|gain| !gain.has(Cue::Directional)).map(Fact::value).reduce(f64::min);
    let single = single.filter(|_| report.mentions(Topic::Uncorrelated));
    let is_of_several = |fact: &Fact| {
        fact.has(Cue::Directional) && single.is_none_or(|single| fact.value() >= single * SECOND_CHAIN)
    };
    report.facts.iter().any(|fact| fact.role == Role::ArrayGain || is_of_several(fact))
}

/// Whether a mode's name says that only one chain is on.
pub fn is_single(name: &str) -> bool {
    ONE_CHAIN.is_match(&lowered(name))
}

pub fn of(document: &Document, report: &Report) -> Vec<Chains> {
    if !report.mentions(Topic::ChainsTogether) || are_in_gain(report) {
        return Vec::new();
    }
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
        (chains.len() > 1)
            .then(|| Chains { total: Declared::new(total, profile), strongest: values().fold(0.0, f64::max) })
    };
    let listed: Vec<_> =
        powers.chunk_by(|a, b| report.fact(*a).case == report.fact(*b).case).filter_map(of_case).collect();
    // Without their powers side by side, a power per chain is that of at least two.
    let per_chain = |id: FactId| {
        let (fact, profile) = (report.fact(id), RadioProfile::of(report.radio(id)));
        let total = Figure::of_fact(fact, document)
            .filter(|_| PER_CHAIN.is_match(&lowered(&report.series_of(id).label)))?
            .times(2.0);
        Some(Chains { total: Declared::new(total, profile), strongest: fact.value() })
    };
    if listed.is_empty() { report.with_role(Role::Power).filter_map(per_chain).collect() } else { listed }
}
