//! The frequencies on which an exhibit says that the device transmits.

use std::collections::{BTreeMap, BTreeSet};

use super::lists::{Entry, Quantity, is_channel_width};
use super::source::{Section, Source};
use crate::audit::ExhibitKind::ExposureReport;
use crate::audit::ExhibitKind::{AntennaSpecification, TestReport};
use crate::lex::words::{self, Words};
use crate::model::profile::{RadioProfile, WIDEST_BAND, channel_plan, is_channel};
use crate::model::{Cue, Declared, Doubt, Fact, FactId, Power, Role, TableKind};
use crate::quantity::{Interval, is_about};
use crate::standards::bands::{Technology, cellular_bands, is_rule_edge};
use crate::standards::rss102::TABLE_FREQUENCIES;

/// A band that a test report tests comes up on at least this many lines.
const TESTED_LINES: usize = 3;
/// A measured frequency is this near its nominal one, as a ratio.
const DRIFT: f64 = 0.001;
/// A line with this many frequencies is a list of channels, or for an antenna the points of a sweep.
const CHANNEL_LIST: usize = 6;
const SWEEP: usize = 4;
/// In MHz: where chargers sweep, and where GPS and its like are only received.
const CHARGERS: Interval = Interval { low: 0.08, high: 0.5 };
const NAVIGATION: Interval = Interval { low: 1555.0, high: 1611.0 };

pub fn read(source: &Source) -> Vec<Declared> {
    let declared = source.entries(Quantity::Frequency).filter(|entry| is_declaration(source, entry));
    let mut bands: Vec<Declared> = Vec::new();
    let declared = declared.map(|entry| Declared::new(entry.figure.clone(), entry.profile.clone()));
    let beside_results = source.report.with_role(Role::Frequency).filter(|id| source.is_calculated(*id));
    let listed = (source.facts(|role| role == Role::Frequency))
        .chain(beside_results.filter(|id| has_channel(source, *id)).map(|id| (id, source.report.fact(id))))
        .filter_map(|(id, fact)| of_row(source, id, fact));
    for mut claim in declared.chain(listed) {
        if claim.profile.technologies.is_empty() && source.kind != AntennaSpecification {
            claim.profile.technologies.extend(channel_plan(claim.figure.extent));
        }
        if bands.iter().all(|known| known.profile != claim.profile) {
            let is_untested = source.kind == TestReport && !is_tested(source, claim.figure.extent);
            bands.push(claim.doubted_if(is_untested, Doubt::UntestedBand));
        }
    }
    let all: Vec<_> = bands.iter().map(|band| band.figure.extent).collect();
    bands.retain(|band| !source.technologies.contains(&Technology::Cellular) || !is_downlink(band, &all));
    // A test report with one band is about that band, wherever its results are.
    if let [only] = &mut bands[..]
        && source.has_section(Section::Power)
    {
        only.figure.doubts.clear();
    }
    bands
}

fn is_declaration(source: &Source, entry: &Entry) -> bool {
    let (band, label) = (entry.figure.extent, Words::of(&entry.label));
    let is_in_place = match (source.kind, source.section(entry.span)) {
        (TestReport, Section::General) => true,
        (TestReport, Section::Unknown) => entry.siblings < CHANNEL_LIST,
        (TestReport, _) => label.has(words::OPERATING),
        (AntennaSpecification, _) => entry.siblings < SWEEP || band.low < band.high,
        _ => true,
    };
    let is_received = is_for_receiving(&label) || is_for_receiving(&Words::of(&entry.remark));
    let is_of_quoted_table =
        entry.siblings > 2 && band.low == band.high && TABLE_FREQUENCIES.contains(&band.low);
    is_in_place
        && !is_of_quoted_table
        && could_transmit(band, &entry.profile)
        && !label.has(words::RULE)
        && !label.has(words::CHANNEL_NUMBER)
        && !is_received
}

/// A description with a row per radio, or a range with its radio in a line of text.
fn of_row(source: &Source, id: FactId, fact: &Fact) -> Option<Declared> {
    let words = source.words(id);
    let is_described = source.kind != TestReport || source.section(fact.span) == Section::General;
    let is_listed = if source.report.is_in_row(id) {
        // An antenna may cover bands that the radio does not use.
        let is_of_antenna = source.kind == ExposureReport
            && source.report.group_of(id).kind == Some(TableKind::Antennas)
            && !source.report.named_radio(id).as_named().names_transmitter();
        !words.has(words::NOT_OPERATING)
            && !is_of_antenna
            && (has_channel(source, id)
                || source.report.neighbours(id).all(|(_, other)| other.role != Role::Limit))
    } else {
        let (lead, line) = (Words::of(&source.lead(fact.span)), Words::of(source.line(fact.span)));
        let is_said = (fact.radio.technology().is_some() || lead.has(&["transmits "]))
            && !line.has(words::RULE)
            && !fact.has(Cue::Conditional);
        let is_in_form = source.kind == ExposureReport && source.lead(fact.span).contains([':', '\t']);
        (is_in_form || is_said || lead.starts_with("band") || lead.starts_with("bands"))
            && !lead.has(words::NOT_OPERATING)
            && !is_for_receiving(&lead)
    };
    let is_band = is_listed
        && !words.has(words::CHANNEL_NUMBER)
        && fact.range_start.is_some()
        && is_described
        && !is_for_receiving(&words);
    let figure = source.figure(id).filter(|_| is_band)?;
    let profile = source.profile(id).at([figure.extent]);
    could_transmit(figure.extent, &profile).then(|| Declared::new(figure, profile))
}

/// Whether a row gives a channel beside this range, which is then the band that the channel stands for.
fn has_channel(source: &Source, range: FactId) -> bool {
    let band = source.report.fact(range).extent();
    source.report.neighbours(range).any(|(_, other)| {
        other.role == Role::Frequency && other.range_start.is_none() && band.contains(other.value())
    })
}

/// Of the two halves of a cellular band, a device receives on the downlink.
fn is_downlink(band: &Declared, declared: &[Interval]) -> bool {
    let holds = |link: Interval, own: Interval| link.contains(own.low) && link.contains(own.high);
    // The downlink of one band may lie within another that is sent and received in turn.
    let is_named_uplink = band.profile.technologies == [Technology::Cellular]
        && cellular_bands().any(|[up, down]| {
            up == down && is_about(up.low, band.figure.extent.low) && holds(up, band.figure.extent)
        });
    let is_paired = |[up, down]: [Interval; 2]| {
        up != down && holds(down, band.figure.extent) && declared.iter().any(|own| holds(up, *own))
    };
    band.profile.may_be(Technology::Cellular) && !is_named_uplink && cellular_bands().any(is_paired)
}

pub fn is_for_receiving(words: &Words) -> bool {
    words.has(words::RECEIVING) && !words.has(words::SENDING)
}

fn could_transmit(band: Interval, profile: &RadioProfile) -> bool {
    let is_within = |range: Interval| range.contains(band.low) && range.contains(band.high);
    let may_be_wide = is_within(CHARGERS) || profile.technologies.contains(&Technology::Uwb);
    let is_band = band.low > 0.0 && (band.high <= band.low * WIDEST_BAND || may_be_wide);
    let is_of_rule = band.low == band.high && is_rule_edge(band.low);
    is_band && !is_of_rule && !is_channel_width(band) && !is_within(NAVIGATION)
}

fn is_tested(source: &Source, band: Interval) -> bool {
    let around = Interval::between(band.low * (1.0 - DRIFT), band.high * (1.0 + DRIFT));
    let is_inside = |id: &FactId| {
        source.frequency(*id).is_some_and(|own| own.extent.low == own.base && around.contains(own.base))
    };
    let inside = source.report.with_role(Role::Frequency).filter(is_inside).map(|id| source.report.fact(id));
    inside.map(|fact| fact.span.start.line).collect::<BTreeSet<_>>().len() >= TESTED_LINES
}

/// The channels that an appendix keeps coming back to, where no page declares a band.
pub fn recurring(source: &Source) -> Vec<Declared> {
    let mut channels: BTreeMap<u64, Vec<FactId>> = BTreeMap::new();
    for (id, fact) in source.facts(|role| role == Role::Frequency) {
        if fact.range_start.is_none() && is_channel(fact.value()) {
            channels.entry(fact.value().to_bits()).or_default().push(id);
        }
    }
    let claim = |ids: &Vec<FactId>| {
        let figure = source.figure(*ids.first()?)?;
        let profile = RadioProfile::default().at([figure.extent]);
        Some(Declared::new(figure, profile).doubted_if(true, Doubt::UndeclaredBand))
    };
    channels.values().filter(|ids| ids.len() >= TESTED_LINES).filter_map(claim).collect()
}

/// A power that was measured on a channel shows that its band was tested, whether declared or not.
pub fn add_measured(bands: &mut Vec<Declared>, powers: &[Power]) {
    let declared = bands.len();
    for power in powers {
        let (Some(channel), profile) = (&power.channel, &power.claim.profile) else { continue };
        let holds = |band: &Declared| band.figure.extent.meets(channel.extent) && band.profile.fits(profile);
        match bands.iter().position(holds) {
            Some(index) if index < declared => bands[index].figure.doubts.clear(),
            None => bands.push(Declared::new(channel.clone(), profile.clone())),
            _ => {}
        }
    }
    for index in declared..bands.len() {
        let is_alone = bands.iter().filter(|other| other.profile.fits(&bands[index].profile)).count() == 1;
        let figure = &mut bands[index].figure;
        figure
            .doubts
            .extend((is_alone && figure.extent.low == figure.extent.high).then_some(Doubt::LonePower));
    }
}
