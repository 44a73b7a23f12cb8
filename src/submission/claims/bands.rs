//! The frequencies on which an exhibit says that the device transmits.

use std::collections::{BTreeMap, BTreeSet};

use super::forms::{Entry, Quantity, is_channel_width};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::extract::{FactId, Role};
use crate::quantity::Interval;
use crate::standards::bands::Technology;
use crate::submission::figure::{Claim, Figure, Power};
use crate::submission::transmitter::{Transmitter, allocation, channel_plan, is_channel};
use crate::submission::words::{self, Words};

/// A wider range is that of a measurement or an instrument.
const WIDEST_BAND: f64 = 1.35;
/// A band that a test report tests comes up on at least this many lines.
const TESTED_LINES: usize = 3;

pub fn read(source: &Source) -> Vec<Claim> {
    let declared = source.entries(Quantity::Frequency).filter(|entry| is_declaration(source, entry));
    let mut bands: Vec<Claim> = Vec::new();
    for entry in declared.take(super::MOST_CLAIMS) {
        let mut claim = Claim::new(entry.figure.clone(), entry.transmitter.clone());
        if claim.transmitter.technologies.is_empty() && source.kind != ExhibitKind::AntennaSpecification {
            claim.transmitter.technologies.extend(channel_plan(claim.figure.extent));
        }
        if bands.iter().all(|known| known.transmitter != claim.transmitter) {
            let is_untested =
                source.kind == ExhibitKind::TestReport && !is_tested(source, claim.figure.extent);
            bands.push(claim.doubted_if(
                is_untested,
                "the test report declares this band, but no result for it was found",
            ));
        }
    }
    bands
}

fn is_declaration(source: &Source, entry: &Entry) -> bool {
    let (band, label) = (entry.figure.extent, Words::of(&entry.label));
    let is_for_receiving = |words: &Words| words.has(words::RECEIVING) && !words.has(words::SENDING);
    let is_wideband =
        entry.transmitter.technologies.contains(&Technology::Uwb) || band.high < 0.5 && band.low > 0.08;
    let is_in_place = match (source.kind, source.section(entry.span)) {
        (ExhibitKind::TestReport, Section::General) => true,
        (ExhibitKind::TestReport, Section::Unknown) => entry.siblings < 6,
        (ExhibitKind::TestReport, _) => label.has(words::OPERATING),
        // The points of a sweep reach beyond the antenna's band.
        (ExhibitKind::AntennaSpecification, _) => entry.siblings < 4 || band.low < band.high,
        _ => true,
    };
    is_in_place
        && band.low > 0.0
        && (band.high / band.low <= WIDEST_BAND || is_wideband)
        && !is_channel_width(band)
        && !is_satellite_navigation(band)
        && !label.has(words::RULE)
        && !is_for_receiving(&label)
        && !is_for_receiving(&Words::of(&entry.remark))
}

fn is_satellite_navigation(band: Interval) -> bool {
    band.low >= 1555.0 && band.high <= 1611.0
}

fn is_tested(source: &Source, band: Interval) -> bool {
    let around = Interval::between(band.low * 0.999, band.high * 1.001);
    let frequencies = source.report.facts.iter().filter(|fact| fact.role == Role::Frequency);
    let inside = frequencies.filter(|fact| fact.range_start.is_none() && around.contains(fact.value()));
    inside.map(|fact| fact.span.start.line).take(50).collect::<BTreeSet<_>>().len() >= TESTED_LINES
}

/// The channels that an appendix keeps coming back to, where no page declares a band.
pub fn recurring(source: &Source) -> Vec<Claim> {
    let mut channels: BTreeMap<u64, Vec<FactId>> = BTreeMap::new();
    for (id, fact) in source.facts(|role| role == Role::Frequency) {
        if fact.range_start.is_none() && is_channel(fact.value()) {
            channels.entry(fact.value().to_bits()).or_default().push(id);
        }
    }
    let claim = |ids: &Vec<FactId>| {
        let figure = Figure::of_fact(&source.report.facts[*ids.first()?], source.document)?;
        let transmitter = Transmitter::default().at([figure.extent]);
        Some(
            Claim::new(figure, transmitter)
                .doubted_if(true, "the test report has results at this frequency, but declares no band"),
        )
    };
    channels.values().filter(|ids| ids.len() >= TESTED_LINES).filter_map(claim).collect()
}

/// A power that was measured on a channel shows that its band was tested, whether declared or not.
pub fn add_measured(bands: &mut Vec<Claim>, powers: &[Power]) {
    for power in powers {
        let (Some(channel), transmitter) = (&power.channel, &power.claim.transmitter) else { continue };
        let holds = |band: &Claim| {
            allocation(band.figure.extent).meets(channel.extent) && band.transmitter.fits(transmitter)
        };
        if bands.iter().any(holds) {
            let tested =
                bands.iter_mut().filter(|band| holds(band) && band.figure.extent.meets(channel.extent));
            tested.for_each(|band| band.doubt = None);
        } else {
            let doubt = "the test report has a power at this frequency, but does not declare the band";
            bands.push(Claim::new(channel.clone(), transmitter.clone()).doubted_if(true, doubt));
        }
    }
}
