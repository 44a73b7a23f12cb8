//! A high SAR was measured on one channel only.

use super::examples::example;
use super::{Review, Rule, elsewhere};
use indexmap::IndexMap;

use super::findings::{at, merged, related};
use crate::arithmetic::sar::Outcome;
use crate::audit::{Finding, Severity};
use crate::model::sar::{Family, Setup};
use crate::standards::sar;
use crate::standards::{Authority, Tier};

/// Channels of one band, as against sub-bands with one name, are within this share of each other's frequency.
const NEIGHBOURING: f64 = 0.03;

pub static RULE: Rule = Rule {
    id: "missing-sar-channels",
    severity: Severity::Warning,
    summary: "A high SAR was measured on one channel only",
    explanation: "\
KDB 447498 waives the other channels of a band only if the reported SAR at a position is 0.8 W/kg or less, or 2.0 W/kg
for 10-g SAR. For Wi-Fi, KDB 248227 asks for a further channel above 1.2 W/kg. If the report states its own threshold,
that is used.

A wide LTE or NR carrier may have room for one channel only, so such a band draws the finding only if the report
measures it on a neighbouring channel elsewhere. The rule applies to FCC reports for the general population.",
    remedy: "Please add the measurements on the other channels.",
    wrong: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.700 | 0.881 |"),
    right: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.700 | 0.881 |", "| WCDMA V | Left cheek | 826.4 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |", "| WCDMA V | Left cheek | 846.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let report = review.report;
    if !report.follows_kdb() || report.tier() != Tier::General || report.has_unread_results {
        return Vec::new();
    }
    let is_judged = |own: &&Outcome| {
        own.row.doses.len() == 1
            || own.dose.mass == sar::mass(Authority::Fcc, own.row.setup.conditions.is_limb())
    };
    let mut positions: IndexMap<_, Vec<&Outcome>> = IndexMap::new();
    for own in review.checks.outcomes.iter().filter(is_judged) {
        let setup = &own.row.setup;
        let band = (
            setup.band.family,
            &setup.band.numbers,
            setup.band.family.is_none().then_some(&setup.name).filter(|_| setup.band.is_known()),
        );
        positions.entry((band, setup.conditions, &setup.side, own.dose.mass)).or_default().push(own);
    }
    let finding = |outcomes: &Vec<&Outcome>| {
        let own =
            outcomes.iter().filter(|own| !own.row.is_repeat).max_by(|a, b| a.value.total_cmp(&b.value))?;
        let setup = &own.row.setup;
        let stated = report.notes.channels_above.as_ref().filter(|_| setup.band.family != Some(Family::WiFi));
        let usual = if setup.band.family == Some(Family::WiFi) {
            sar::WIFI_CHANNELS_ABOVE
        } else {
            sar::CHANNELS_ABOVE
        };
        let threshold =
            stated.map_or(usual, |own| own.value.value) * sar::threshold_factor(own.dose.mass, Tier::General);
        let is_alone = outcomes.iter().all(|other| channel(&other.row.setup) == channel(setup))
            && channel(setup) != (None, "");
        let message = format!(
            "{} has a reported SAR of {} W/kg, above {threshold:.1} W/kg, but was measured on one channel only",
            setup.in_words(),
            own.entry.printed
        );
        (own.entry.value.value.min(own.value) > threshold && is_alone && has_room(review, setup)).then(|| {
            Finding {
                related: stated
                    .iter()
                    .map(|own| related("the report's threshold for 1-g SAR", own))
                    .collect(),
                clause: Some("KDB 447498 D01".to_owned()),
                ..at(own.entry, "W/kg", Severity::Warning, message)
            }
        })
    };
    merged(positions.values().filter_map(finding)).into_iter().collect()
}

fn channel(setup: &Setup) -> (Option<f64>, &str) {
    (setup.frequency, &setup.channel)
}

fn has_room(review: &Review, setup: &Setup) -> bool {
    let is_neighbour = |other: &Setup| {
        let is_near = other
            .frequency
            .zip(setup.frequency)
            .is_some_and(|(a, b)| a != b && (a / b - 1.0).abs() < NEIGHBOURING);
        is_near && (&other.name, &other.mode) == (&setup.name, &setup.mode)
    };
    matches!(
        setup.band.family,
        Some(Family::Gsm | Family::Umts | Family::Cdma | Family::WiFi | Family::Bluetooth)
    ) || review.report.rows.iter().any(|row| is_neighbour(&row.setup))
}
