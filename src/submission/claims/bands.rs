//! The frequencies on which an exhibit says that the device transmits.

use std::collections::{BTreeMap, BTreeSet};

use super::forms::{Entry, Quantity, is_channel_width};
use super::source::{Section, Source};
use crate::audit::ExhibitKind;
use crate::lex::words::{self, Words};
use crate::model::{Fact, FactId, Role};
use crate::quantity::Interval;
use crate::standards::bands::Technology;
use crate::submission::figure::{Claim, Figure, Power};
use crate::submission::transmitter::{Transmitter, channel_plan, is_channel};

/// A wider range is that of a measurement or an instrument.
const WIDEST_BAND: f64 = 1.35;
/// Even a phone declares fewer.
const MOST_BANDS: usize = 300;
/// A band that a test report tests comes up on at least this many lines.
const TESTED_LINES: usize = 3;

pub fn read(source: &Source) -> Vec<Claim> {
    let declared = source.entries(Quantity::Frequency).filter(|entry| is_declaration(source, entry));
    let mut bands: Vec<Claim> = Vec::new();
    let declared = declared.map(|entry| Claim::new(entry.figure.clone(), entry.transmitter.clone()));
    let listed =
        source.facts(|role| role == Role::Frequency).filter_map(|(id, fact)| of_row(source, id, fact));
    for mut claim in declared.chain(listed).take(MOST_BANDS) {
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
    // A test report with one band is about that band, wherever its results are.
    if let [only] = &mut bands[..]
        && source.has_section(Section::Power)
    {
        only.doubt = None;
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
        && could_transmit(band, &entry.transmitter)
        && !label.has(words::RULE)
        && !is_for_receiving(&label)
        && !is_for_receiving(&Words::of(&entry.remark))
}

/// A description with a row per radio.
fn of_row(source: &Source, id: FactId, fact: &Fact) -> Option<Claim> {
    let words = Words::of(&format!("{} {}", source.label(fact), source.report.case_of(id).label));
    let is_described =
        source.kind != ExhibitKind::TestReport || source.section(fact.span) == Section::General;
    let is_band = source.report.is_in_row(id)
        && fact.range_start.is_some()
        && is_described
        && !words.has(words::NOT_OPERATING)
        && !is_for_receiving(&words)
        && source.report.neighbours(id).all(|(_, other)| other.role != Role::Limit);
    let figure = Figure::of_fact(fact, source.document).filter(|_| is_band)?;
    let transmitter = source.transmitter(id).at([figure.extent]);
    could_transmit(figure.extent, &transmitter).then(|| Claim::new(figure, transmitter))
}

fn is_for_receiving(words: &Words) -> bool {
    words.has(words::RECEIVING) && !words.has(words::SENDING)
}

fn could_transmit(band: Interval, transmitter: &Transmitter) -> bool {
    let is_charger = band.low > 0.08 && band.high < 0.5;
    let is_wideband = is_charger || transmitter.technologies.contains(&Technology::Uwb);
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
    let declared = bands.len();
    for power in powers {
        let (Some(channel), transmitter) = (&power.channel, &power.claim.transmitter) else { continue };
        let holds =
            |band: &Claim| band.figure.extent.meets(channel.extent) && band.transmitter.fits(transmitter);
        match bands.iter().position(holds) {
            Some(index) if index < declared => bands[index].doubt = None,
            None if bands.len() < 2 * MOST_BANDS => {
                bands.push(Claim::new(channel.clone(), transmitter.clone()))
            }
            _ => {}
        }
    }
    for index in declared..bands.len() {
        let Claim { figure, transmitter, .. } = &bands[index];
        if figure.extent.low == figure.extent.high
            && bands.iter().filter(|other| other.transmitter.fits(transmitter)).count() == 1
        {
            bands[index].doubt =
                Some("there is one power at this frequency, and the band is not declared".to_owned());
        }
    }
}
