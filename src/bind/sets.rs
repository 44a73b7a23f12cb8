//! The sets of radios that can transmit together, from the report's sentences and from its own sums.

use std::collections::{BTreeMap, HashMap};

use crate::arithmetic::{Kind, Scope};
use crate::audit::Location;
use crate::document::Document;
use crate::lex::Lexer;
use crate::lex::pattern::{lowered, patterns};
use crate::model::profile::WIDEST_BAND;
use crate::model::{Doubt, FactId, Mention, Radio, RadioProfile, Role, Set, Stated, Topic, Transmitter};
use crate::quantity::{Dimension, Interval};
use crate::standards::bands::Technology;

patterns! {
    JOINER = r"[,+&\t]|\b(?:and|with|plus)\b";
    EVERY_RADIO = r"\b(?:all|every)\s+(?:[a-z]+\s+)?(?:radio|source|transmitter)";
    WORD = r"[a-z][a-z\d-]+";
}

/// Words that a transmitter's name may share with any sentence.
const COMMON_WORDS: [&str; 12] =
    ["the", "transmitter", "radio", "mode", "band", "mhz", "ghz", "to", "at", "channel", "antenna", "module"];

/// How a report names one radio of a set.
struct Name {
    profile: RadioProfile,
    words: Vec<String>,
    /// The transmitter whose result is the term of a sum.
    term: Option<usize>,
}

fn words(text: &str) -> Vec<String> {
    let lower = lowered(text);
    WORD.find_iter(&lower)
        .map(|word| word.as_str().to_owned())
        .filter(|word| !COMMON_WORDS.contains(&word.as_str()))
        .collect()
}

impl Name {
    fn of_term(transmitters: &[Transmitter], index: usize) -> Self {
        let mut profile = transmitters[index].profile.clone();
        // A modem uses one of its bands at a time, and any of them with the other radios.
        if profile.technologies == [Technology::Cellular] {
            profile.bands.clear();
        }
        Self { profile, words: words(&transmitters[index].name), term: Some(index) }
    }

    /// How well a transmitter answers to this name. None if it is another radio.
    fn likeness(&self, index: usize, transmitter: &Transmitter) -> Option<impl Ord + use<>> {
        let (own, theirs) = (&self.profile, &transmitter.profile);
        let shared = words(&transmitter.name).iter().filter(|word| self.words.contains(word)).count();
        let is_term = self.term == Some(index);
        let is_same_technology =
            own.technologies.iter().any(|technology| theirs.technologies.contains(technology));
        let is_other_antenna = own.antenna.zip(theirs.antenna).is_some_and(|(a, b)| a != b);
        let fits = if own.is_known() && theirs.is_known() {
            (is_same_technology && own.bands.is_empty())
                || own.is_same_radio(theirs)
                || own.fits(theirs) && theirs.technologies.is_empty()
        } else {
            shared > 0 || own.antenna.is_some() && own.antenna == theirs.antenna
        };
        (is_term || fits).then_some((
            is_term,
            !is_other_antenna,
            is_same_technology,
            shared,
            own.closeness(theirs),
        ))
    }
}

/// Each transmitter goes to the name that fits it best.
fn members(names: &[Name], transmitters: &[Transmitter]) -> Set {
    let mut members = vec![Vec::new(); names.len()];
    for (index, transmitter) in transmitters.iter().enumerate().filter(|(_, own)| own.is_term_of_sums()) {
        let fitting = names
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(member, name)| Some((member, name.likeness(index, transmitter)?)));
        if let Some((member, _)) = fitting.max_by(|a, b| a.1.cmp(&b.1)) {
            members[member].push(index);
        }
    }
    members.retain(|member| !member.is_empty());
    members
}

/// The radios that a clause lists.
fn named(clause: &str, lexer: Lexer) -> Vec<Name> {
    let name = |part: &str| {
        let frequencies = lexer.amounts(part).into_iter().filter_map(|found| {
            let unit = found.amount.unit.filter(|unit| unit.dimension() == Dimension::Frequency)?;
            Some(Interval::point(unit.to_base(found.value())))
        });
        Name { profile: RadioProfile::of(Radio::read(part)).at(frequencies), words: words(part), term: None }
    };
    // In `A with B or with C`, B and C are one choice.
    let lower = lowered(clause).replace("or with", "or     ");
    let parts =
        JOINER.split(&lower).map(|part| &clause[nom::Offset::offset(lower.as_str(), part)..][..part.len()]);
    let names: Vec<_> = parts.map(name).collect();
    match names.iter().filter(|name| name.profile.is_known()).collect::<Vec<_>>()[..] {
        // `Wi-Fi/BT can transmit at the same time` lists two.
        [only] if only.profile.technologies.len() > 1 => {
            let single = |technology: &Technology| RadioProfile {
                technologies: vec![*technology],
                ..RadioProfile::default()
            };
            only.profile
                .technologies
                .iter()
                .map(|technology| Name { profile: single(technology), words: Vec::new(), term: None })
                .collect()
        }
        _ => names,
    }
}

/// All radios: by technology or, if there is only one, by antenna and band.
pub fn all_radios(transmitters: &[Transmitter]) -> Set {
    let grouped = |is_same: fn(&RadioProfile, &RadioProfile) -> bool| {
        let mut members: Set = Vec::new();
        for (index, own) in transmitters.iter().enumerate().filter(|(_, own)| own.is_term_of_sums()) {
            let is_own = |first: &Transmitter| {
                is_same(&first.profile, &own.profile) || are_channels_of_one_radio(first, own)
            };
            match members.iter_mut().find(|member| is_own(&transmitters[member[0]])) {
                Some(member) => member.push(index),
                None => members.push(vec![index]),
            }
        }
        members
    };
    let by_technology = grouped(|a, b| {
        if a.technologies.is_empty() || b.technologies.is_empty() {
            a.is_same_radio(b)
        } else {
            a.technologies == b.technologies
        }
    });
    if by_technology.len() > 1 {
        by_technology
    } else {
        grouped(|a, b| {
            a.antenna == b.antenna && (a.shares_band(b) || a.technologies == [Technology::Cellular])
        })
    }
}

/// A radio of no known technology shows only by its name that its channels belong together.
fn are_channels_of_one_radio(a: &Transmitter, b: &Transmitter) -> bool {
    let band = a.channel().zip(b.channel()).map(|(a, b)| a.hull(b));
    a.name == b.name
        && a.profile.technologies.is_empty()
        && a.profile.antenna == b.profile.antenna
        && band.is_some_and(|band| band.high <= band.low * WIDEST_BAND)
}

/// The sets that the report states, and those that its sums add up.
pub fn of(
    document: &Document,
    lexer: Lexer,
    scope: &Scope,
    transmitters: &[Transmitter],
    owners: &HashMap<FactId, usize>,
) -> (Vec<Stated<Set>>, Vec<Stated<Set>>) {
    let report = scope.report;
    let listed = |mention: &Mention| members(&named(&mention.printed, lexer), transmitters);
    // `A + B` alone may be the name of a product.
    let is_discussed = report.mentions(Topic::Simultaneous);
    let mut sets: Vec<_> = report
        .statements
        .about(Topic::Together)
        .filter(|_| is_discussed)
        .map(|mention| Stated::mentioned(listed(mention), mention, document))
        .collect();
    sets.retain(|set| set.value.len() > 1);
    let stated = sets.len();
    let sums: Vec<_> = report.with_role(Role::Sum).filter(|id| report.group_of(*id).in_scope).collect();
    let at_sum = |set: Set, id: FactId| {
        Stated::at(set, &report.fact(id).printed, Location::of(report.fact(id).span, document))
    };
    for &sum in &sums {
        let names: Vec<_> =
            terms(scope, sum, owners).into_iter().map(|index| Name::of_term(transmitters, index)).collect();
        sets.extend((names.len() > 1).then(|| at_sum(members(&names, transmitters), sum)));
    }
    let all = report.statements.about(Topic::AllTogether).find(|mention| listed(mention).len() < 2);
    // Without the word `all`, a sentence that names no radio only introduces the sets that follow.
    let all = all.filter(|mention| {
        let lower = lowered(&mention.printed);
        sets.is_empty()
            || EVERY_RADIO.is_match(&lower)
            || stated == 0 && lower.split_whitespace().any(|word| word == "all")
    });
    let mut general: Vec<_> = all
        .map(|mention| {
            let radios =
                sets[stated..].iter().fold(all_radios(transmitters), |set, sum| split_by(set, &sum.value));
            Stated::mentioned(radios, mention, document)
        })
        .into_iter()
        .collect();
    if sets.is_empty() && general.is_empty() {
        general.extend(
            sums.first()
                .map(|sum| at_sum(all_radios(transmitters), *sum).doubted_if(true, Doubt::UnclearSet)),
        );
    }
    // The SAR of another radio is quoted only to be summed with the rest.
    let quoted =
        transmitters.iter().enumerate().filter(|(_, own)| own.measured.is_some() && own.is_term_of_sums());
    let (quoted, _): (Vec<_>, Vec<_>) = quoted.unzip();
    for set in sets
        .iter_mut()
        .take(stated)
        .filter(|set| !quoted.is_empty() && !set.value.iter().flatten().any(|index| quoted.contains(index)))
    {
        set.doubts.push(Doubt::UnclearSet);
        set.value.push(quoted.clone());
    }
    if let Some(sum) = sums.first().filter(|_| stated == 0 && general.is_empty() && !quoted.is_empty()) {
        general.push(at_sum(all_radios(transmitters), *sum).doubted_if(true, Doubt::UnclearSet));
    }
    let (general_from, apart) =
        (sets.len(), report.statements.about(Topic::Apart).map(listed).collect::<Vec<_>>());
    sets.extend(general);
    for (index, set) in
        sets.iter_mut().enumerate().filter(|(index, _)| *index < stated || *index >= general_from)
    {
        apart.iter().for_each(|apart| keep_apart(&mut set.value, apart, index >= general_from));
    }
    let mut sums: Vec<_> = sets.drain(stated..general_from).collect();
    for list in [&mut sets, &mut sums] {
        list.retain(|set| set.value.len() > 1);
    }
    (sets, sums)
}

/// Modes that a printed sum adds to one another are separate radios.
fn split_by(set: Set, sum: &Set) -> Set {
    let split = |member: Vec<usize>| {
        let term_of = |index: &usize| sum.iter().position(|term| term.contains(index));
        let first = member.iter().find_map(term_of);
        let mut parts: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        member.iter().for_each(|index| parts.entry(term_of(index).or(first)).or_default().push(*index));
        parts.into_values()
    };
    set.into_iter().flat_map(split).collect()
}

/// Radios that are never on together count as modes of one.
fn keep_apart(set: &mut Set, apart: &Set, is_general: bool) {
    let is_named =
        |member: &Vec<usize>| apart.iter().any(|named| member.iter().all(|index| named.contains(index)));
    let distinct = apart
        .iter()
        .filter(|named| set.iter().any(|member| member.iter().all(|index| named.contains(index))))
        .count();
    let are_all_here = distinct > 1 && distinct == apart.len() && distinct < set.len();
    if are_all_here || (is_general && distinct > 0) {
        let merged = set.extract_if(.., |member| is_named(member)).flatten().collect();
        set.push(merged);
    }
}

/// The transmitters whose results a sum adds up.
fn terms(scope: &Scope, sum: FactId, owners: &HashMap<FactId, usize>) -> Vec<usize> {
    let report = scope.report;
    let Some(check) =
        scope.check(sum).filter(|check| check.is_verified() || check.derivation.kind == Kind::Equation)
    else {
        return Vec::new();
    };
    let mut facts: Vec<_> = check.derivation.inputs().collect();
    if check.derivation.kind == Kind::Equation {
        let operands = report
            .fact(sum)
            .equation
            .iter()
            .flat_map(|index| report.equations[*index].sides.first())
            .flat_map(|side| &side.operands);
        let earlier = || {
            [Role::Ratio, Role::Density, Role::Field, Role::Exclusion, Role::Sar]
                .into_iter()
                .flat_map(|role| report.all_before(sum, role))
        };
        facts.extend(
            operands
                .filter(|operand| !operand.number.whole)
                .filter_map(|operand| earlier().find(|id| report.fact(*id).printed == operand.printed)),
        );
    }
    let owner = |id: FactId| {
        let behind = std::iter::successors(Some(id), |id| {
            scope.check(*id)?.derivation.inputs().next().filter(|input| input < id)
        });
        behind.filter(|id| report.fact(*id).role != Role::Limit).find_map(|id| owners.get(&id).copied())
    };
    let mut found: Vec<_> = facts.into_iter().filter_map(owner).collect();
    found.sort_unstable();
    found.dedup();
    found
}
