//! The frequencies on which an exhibit says that the device transmits.

use std::collections::{BTreeMap, BTreeSet};

use super::lists::{Entry, Quantity, is_channel_width};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::lex::words::{self, Words};
use crate::model::Doubt;
use crate::model::profile::{RadioProfile, channel_plan, is_channel};
use crate::model::{Declared, Figure, Power};
use crate::model::{Fact, FactId, Role};
use crate::quantity::Interval;
use crate::standards::bands::Technology;

/// A wider range is that of a measurement or an instrument.
const WIDEST_BAND: f64 = 1.35;

/// A band that a test report tests comes up on at least this many lines.
const TESTED_LINES: usize = 3;

pub fn read(source: &Source) -> Vec<Declared> {
    let declared = source.entries(Quantity::Frequency).filter(|entry| is_declaration(source, entry));
    let mut bands: Vec<Declared> = Vec::new();
    let declared = declared.map(|entry| Declared::new(entry.figure.clone(), entry.profile.clone()));
    let listed =
        source.facts(|role| role == Role::Frequency).filter_map(|(id, fact)| of_row(source, id, fact));
    for mut claim in declared.chain(listed) {
        if claim.profile.technologies.is_empty() && source.kind != ExhibitKind::AntennaSpecification {
            claim.profile.technologies.extend(channel_plan(claim.figure.extent));
        }
        if bands.iter().all(|known| known.profile != claim.profile) {
            let is_untested =
                source.kind == ExhibitKind::TestReport && !is_tested(source, claim.figure.extent);
            bands.push(claim.doubted_if(is_untested, Doubt::UntestedBand));
        }
    }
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
        (ExhibitKind::TestReport, Section::General) => true,
        (ExhibitKind::TestReport, Section::Unknown) => entry.siblings < 6,
        (ExhibitKind::TestReport, _) => label.has(words::OPERATING),
        // The points of a sweep reach beyond the antenna's band.
        (ExhibitKind::AntennaSpecification, _) => entry.siblings < 4 || band.low < band.high,
        _ => true,
    };
    is_in_place
        && could_transmit(band, &entry.profile)
        && !label.has(words::RULE)
        && !is_for_receiving(&label)
        && !is_for_receiving(&Words::of(&entry.remark))
}

/// A description with a row per radio.
fn of_row(source: &Source, id: FactId, fact: &Fact) -> Option<Declared> {
    let words = Words::of(&format!("{} {}", source.label(fact), source.report.case_of(id).label));
    let is_described =
        source.kind != ExhibitKind::TestReport || source.section(fact.span) == Section::General;
    let is_band = (source.report.is_in_row(id) || source.lead(fact.span).trim_start().starts_with("Band"))
        && fact.range_start.is_some()
        && is_described
        && !words.has(words::NOT_OPERATING)
        && !is_for_receiving(&words)
        && source
            .report
            .neighbours(id)
            .all(|(_, other)| other.role != Role::Limit || !source.report.is_in_row(id));
    let figure = Figure::of_fact(fact, source.document).filter(|_| is_band)?;
    let profile = source.profile(id).at([figure.extent]);
    could_transmit(figure.extent, &profile).then(|| Declared::new(figure, profile))
}

fn is_for_receiving(words: &Words) -> bool {
    words.has(words::RECEIVING) && !words.has(words::SENDING)
}

fn could_transmit(band: Interval, profile: &RadioProfile) -> bool {
    let is_charger = band.low > 0.08 && band.high < 0.5;
    let is_wideband = is_charger || profile.technologies.contains(&Technology::Uwb);
    let is_satellite_navigation = band.low >= 1555.0 && band.high <= 1611.0;
    band.low > 0.0
        && (band.high / band.low <= WIDEST_BAND || is_wideband)
        && !is_channel_width(band)
        && !is_satellite_navigation
}

fn is_tested(source: &Source, band: Interval) -> bool {
    let around = Interval::between(band.low * 0.999, band.high * 1.001);
    let frequencies = source.report.facts.iter().filter(|fact| fact.role == Role::Frequency);
    let inside = frequencies.filter(|fact| fact.range_start.is_none() && around.contains(fact.value()));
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
        let figure = Figure::of_fact(&source.report.facts[*ids.first()?], source.document)?;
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
        let Declared { figure, profile, .. } = &bands[index];
        if figure.extent.low == figure.extent.high
            && bands.iter().filter(|other| other.profile.fits(profile)).count() == 1
        {
            bands[index].figure.doubts.push(Doubt::LonePower);
        }
    }
}
