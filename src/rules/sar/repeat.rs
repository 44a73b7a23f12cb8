//! A high SAR was not measured again.

use super::examples::example;
use super::findings::{at, merged, related};
use super::{Review, Rule, elsewhere};
use crate::arithmetic::sar::Outcome;
use crate::audit::{Finding, Severity};
use crate::model::sar::{Entry, Repeat, Setup};
use crate::standards::Authority;
use crate::standards::sar::{self, Mass};

pub static RULE: Rule = Rule {
    id: "missing-sar-repeat",
    severity: Severity::Warning,
    summary: "A high SAR was not measured again",
    explanation: "\
KDB 865664 asks for the highest measured SAR of each band to be repeated if it is 0.8 W/kg or more. A second repeat is
due if a reading is 1.45 W/kg or more, or if the readings differ by more than 20%. The thresholds are 2.5 times as high
for 10-g SAR, and 5 times for occupational use. If the report states its own first threshold, that is used.

A repeat in another band with the same probe calibration point is accepted. The rule applies to FCC reports.",
    remedy: "Please add the repeated measurement.",
    wrong: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.900 | 1.133 |", "| WCDMA V | Left cheek | 826.4 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |", "| WCDMA V | Left cheek | 846.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"),
    right: example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.900 | 1.133 |", "| WCDMA V | Left cheek | 826.4 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |", "| WCDMA V | Left cheek | 846.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |", "| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.890 | 1.120 |"),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let report = review.report;
    // A table that was not understood may be that of the repeats.
    if !report.follows_kdb() || report.has_unread_table {
        return Vec::new();
    }
    let threshold = report.notes.repeat_from.as_ref().map_or(sar::REPEAT_FROM, |own| own.value.value);
    let mut high: Vec<_> = (review.checks.outcomes.iter())
        .filter(|own| {
            own.dose.mass == sar::mass(Authority::Fcc, own.row.setup.conditions.is_limb())
                || own.row.doses.len() == 1
        })
        .filter_map(|own| Some((own, own.dose.halved.as_ref().or(own.dose.measured.as_ref())?)))
        .filter(|(own, measured)| {
            measured.value.value.min(own.value)
                >= threshold * sar::threshold_factor(own.dose.mass, report.tier())
        })
        .collect();
    high.sort_by(|(_, a), (_, b)| b.value.value.total_cmp(&a.value.value));
    let mut bands: Vec<(&Outcome, &Entry)> = Vec::new();
    for (own, measured) in high {
        if !bands.iter().any(|(known, _)| is_same_band((&known.row.setup, known.dose.mass), own)) {
            bands.push((own, measured));
        }
    }
    let unrepeated = bands.into_iter().filter(|(own, _)| !is_repeated(review, own)).map(|(own, measured)| {
        let message = format!(
            "{} has a measured SAR of {} W/kg, but no repeated measurement was found for its band",
            own.row.setup.in_words(),
            measured.printed
        );
        let related =
            report.notes.repeat_from.iter().map(|own| related("the report's threshold", own)).collect();
        Finding {
            related,
            clause: Some("KDB 865664 D01".to_owned()),
            ..at(measured, "W/kg", Severity::Warning, message)
        }
    });
    let again = report
        .repeats
        .iter()
        .filter_map(|repeat| second_repeat(repeat, sar::threshold_factor(repeat.mass, report.tier())));
    [merged(unrepeated), merged(again.filter(|_| !report.notes.is_push_to_talk))]
        .into_iter()
        .flatten()
        .collect()
}

fn is_same_band((setup, mass): (&Setup, Mass), other: &Outcome) -> bool {
    let theirs = &other.row.setup;
    let is_near = setup.frequency.zip(theirs.frequency).map(|(a, b)| sar::share_calibration(a, b));
    // Without frequencies, any band may share the calibration point.
    mass == other.dose.mass && (setup.name == theirs.name || is_near.unwrap_or(true))
}

/// In a table of repeats, or in a second row with the same setup.
fn is_repeated(review: &Review, own: &Outcome) -> bool {
    let key = |outcome: &Outcome<'_>| {
        let setup = &outcome.row.setup;
        (
            setup.position.clone(),
            setup.channel.clone(),
            setup.frequency.map(f64::to_bits),
            setup.conditions,
            outcome.row.powers.first().map(|own| own.measured.entry.printed.clone()),
        )
    };
    let mut others = review.checks.outcomes.iter().filter(|other| {
        !std::ptr::eq(other.row, own.row) && is_same_band((&other.row.setup, other.dose.mass), own)
    });
    review.report.repeats.iter().any(|repeat| is_same_band((&repeat.setup, repeat.mass), own))
        || others.any(|other| {
            other.row.is_repeat || other.row.setup.name == own.row.setup.name && key(other) == key(own)
        })
}

fn second_repeat(repeat: &Repeat, factor: f64) -> Option<Finding> {
    let ([first, second], true) = (&repeat.readings[..], repeat.has_original) else { return None };
    let (larger, smaller) =
        if first.value.value >= second.value.value { (first, second) } else { (second, first) };
    let is_due = larger.value.value >= sar::SECOND_REPEAT_FROM * factor
        || larger.value.rounded().low > sar::REPEAT_RATIO * smaller.value.rounded().high;
    let message = format!(
        "the readings {} and {} W/kg call for a second repeat, but none was found",
        first.printed, second.printed
    );
    is_due.then(|| Finding {
        related: vec![related("other reading", smaller)],
        clause: Some("KDB 865664 D01".to_owned()),
        ..at(larger, "W/kg", Severity::Warning, message)
    })
}
