//! Puts the device together, once every figure has its role.

use super::{chains, declarations, exhibit, paperwork, sets, transmitters, unevaluated};
use crate::arithmetic::Checks;
use crate::audit::ExhibitKind;
use crate::document::Document;
use crate::lex::Lexer;
use crate::model::{
    Conclusion, Device, Doubt, Mention, Radio, RadioProfile, Report, Role, Stated, Topic, Usage,
};
use crate::standards::Authority;

/// The derivations in `checks` show which inputs belong together. No printed result or limit becomes an input.
pub fn device(document: &Document, lexer: Lexer, checks: &Checks) -> Device {
    let (scope, report) = (checks.scope(), checks.report());
    let (transmitters, owners) = transmitters::of(document, checks);
    let (sets, sums) = sets::of(document, lexer, &scope, &transmitters, &owners);
    let mut device = Device {
        exhibit: exhibit::recognise(document, checks),
        paperwork: paperwork::read(document, lexer, report),
        usage: usage(document, report),
        sets,
        sums,
        chains: chains::of(document, report),
        mentions_simultaneous_use: report.mentions(Topic::Simultaneous),
        standards: report.citations.standards.clone(),
        conclusions: conclusions(document, report),
        transmitters,
        ..Device::default()
    };
    device.states_simultaneous_use = !device.sets.is_empty()
        || report.mentions(Topic::Apart)
        || report.with_role(Role::Sum).next().is_some();
    device.radios = sets::all_radios(&device.transmitters);
    device.authorities = authorities(document, report, &device);
    declarations::add(&mut device, document, lexer, scope);
    if device.exhibit.kind == ExhibitKind::ExposureReport {
        device
            .transmitters
            .extend(unevaluated::transmitters(&device, report.mentions(Topic::SamePowerInAllBands)));
    }
    device
}

fn usage(document: &Document, report: &Report) -> Usage {
    let worn = |mention: &Mention| {
        if let Topic::Worn(position) = mention.topic {
            Some(Stated::mentioned(position, mention, document))
        } else {
            None
        }
    };
    let is_professional = report.mentions(Topic::Professional) && !report.mentions(Topic::PublicAccess);
    Usage {
        positions: report.statements.mentions.iter().filter_map(worn).collect(),
        is_portable: report.mentions(Topic::PortableClaim) && !report.mentions(Topic::MobileClaim),
        is_for_consumers: report.mentions(Topic::Consumer) && !is_professional,
        is_for_workers: is_professional
            || report.mentions(Topic::OccupationalUse) && !report.mentions(Topic::Consumer),
        duty_from_habit: report
            .statements
            .about(Topic::DutyFromUsage)
            .next()
            .map(|mention| Stated::mentioned((), mention, document)),
    }
}

fn conclusions(document: &Document, report: &Report) -> Vec<Stated<Conclusion>> {
    let conclusion = |mention: &Mention| {
        let radios = || RadioProfile::of(Radio::read(&mention.printed));
        let conclusion = match mention.topic {
            Topic::Complies => Conclusion::Complies,
            Topic::Exempt => Conclusion::Exempt(radios()),
            Topic::NeedsEvaluation => Conclusion::NeedsEvaluation(radios()),
            Topic::Exceeded => Conclusion::Exceeds,
            Topic::RestrictedAccess => Conclusion::AccessIsRestricted,
            _ => return None,
        };
        Some(Stated::mentioned(conclusion, mention, document))
    };
    report.statements.mentions.iter().filter_map(conclusion).collect()
}

/// An authority is addressed if its rule is cited, or if it is named and its limit is used.
fn authorities(document: &Document, report: &Report, device: &Device) -> Vec<Stated<Authority>> {
    let mentions = &report.statements.mentions;
    let authority_of = |mention: &Mention| match mention.topic {
        Topic::Cites(standard) => Some(standard.authority()),
        Topic::Addresses(authority) | Topic::Names(authority) => Some(authority),
        Topic::D04 => Some(Authority::Fcc),
        _ => None,
    };
    // OET Bulletin 65 is cited for its formula everywhere, and ICNIRP for the limits of Australia too.
    let is_rule = |mention: &&Mention| {
        !matches!(mention.topic, Topic::Names(_))
            && !["oet", "icnirp", "sar", "10"]
                .iter()
                .any(|word| mention.printed.to_lowercase().split([' ', '-']).next() == Some(word))
    };
    let is_evaluated = |authority| {
        device
            .transmitters
            .iter()
            .flat_map(|own| &own.evaluations)
            .any(|evaluation| evaluation.authority == Some(authority))
    };
    let first = |authority| mentions.iter().filter(move |mention| authority_of(mention) == Some(authority));
    let is_australian = first(Authority::Australia).next().is_some();
    let has_rule = mentions.iter().filter(is_rule).any(|mention| authority_of(mention).is_some());
    let addressed = |authority: Authority| {
        let is_used = is_evaluated(authority) && !(authority == Authority::Europe && is_australian);
        let weak = || {
            first(authority).find(|mention| is_used || !has_rule && !matches!(mention.topic, Topic::Names(_)))
        };
        Some(Stated::mentioned(authority, first(authority).find(is_rule).or_else(weak)?, document))
    };
    let mut found: Vec<_> = Authority::ALL.into_iter().filter_map(addressed).collect();
    if found.is_empty() {
        let used =
            Authority::ALL.into_iter().filter(|authority| is_evaluated(*authority)).collect::<Vec<_>>();
        let named = Authority::ALL
            .into_iter()
            .filter(|authority| used.is_empty() && first(*authority).next().is_some());
        found.extend(
            named.chain(used.iter().copied()).map(|authority| Stated::at(authority, "", Default::default())),
        );
    }
    // One that is cited beside another, with no evaluation and no conclusion of its own, may be left from a template.
    let is_concluded = |authority| {
        let mut conclusions =
            mentions.iter().filter(|mention| matches!(mention.topic, Topic::Complies | Topic::Exempt));
        conclusions.any(|conclusion| {
            first(authority).any(|name| (conclusion.span.start..=conclusion.end).contains(&name.span.start))
        })
    };
    let has_own = found.iter().any(|authority| is_evaluated(authority.value));
    let is_aside = |authority| has_own && !is_evaluated(authority) && !is_concluded(authority);
    found
        .into_iter()
        .map(|authority| {
            let is_aside = is_aside(authority.value);
            authority.doubted_if(is_aside, Doubt::NotEvaluatedForAuthority)
        })
        .collect()
}
