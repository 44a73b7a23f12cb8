//! An exposure ratio, or a sum over transmitters, is wrong.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Effect, Related, Verdict};
use crate::audit::{Finding, Severity};
use crate::model::{Role, Set};

pub static RULE: Rule = Rule {
    id: "ratio-sum",
    severity: Severity::Error,
    summary: "An exposure ratio, or a sum over transmitters, is wrong",
    explanation: "\
Each source counts as its result over the limit at its own frequency, and the sum must not exceed 1.
Ratios may be fractions or percentages. SAR values add as they are, and fields as their squares.

A sum must have every radio that the report says can transmit at the same time.

Fields that are added without squaring are conservative and give no finding.",
    remedy: "Please correct the ratio or the sum, taking each source against its own limit.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 500.0 | 20 | 0.0995 | 1.0 |
| LoRa | 903 | 500.0 | 20 | 0.0995 | 0.602 |

Simultaneous transmission: 0.0995/1.0 + 0.0995/0.602 = 0.199 < 1",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 500.0 | 20 | 0.0995 | 1.0 |
| LoRa | 903 | 500.0 | 20 | 0.0995 | 0.602 |

Simultaneous transmission: 0.0995/1.0 + 0.0995/0.602 = 0.265 < 1",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Ratio).into_iter().chain(incomplete_total(context)).collect()
}

/// The report's only sum lacks a radio of the only set that it names.
fn incomplete_total(context: &Context) -> Option<Finding> {
    let device = context.device;
    let ([set], [sum]) = (&device.sets[..], &device.sums[..]) else { return None };
    let is_in = |member: &Vec<usize>, other: &Set| other.iter().flatten().any(|index| member.contains(index));
    let left_out: Vec<_> = set.value.iter().filter(|member| !is_in(member, &sum.value)).collect();
    let is_part = sum.value.iter().all(|member| is_in(member, &set.value)) && set.doubts.is_empty();
    let passing = context.answers.iter().filter(|answer| answer.verdict() == Verdict::Pass);
    // A sum above the limit is a matter for `non-compliance`.
    let whole =
        passing.flat_map(|answer| &answer.exposures).find(|own| own.terms.len() == set.value.len())?;
    let missing = &device.transmitters[whole
        .terms
        .iter()
        .map(|term| term.transmitter)
        .find(|own| left_out.iter().any(|member| member.contains(own)))?];
    (is_part && context.facts_with(Role::Sum).filter(|id| !context.is_repeated_result(*id)).count() == 1)
        .then(|| Finding {
            severity: Severity::Error,
            effect: Effect::Understates,
            message: format!(
                "the sum {} leaves out {}, which transmits at the same time",
                sum.printed, missing.name
            ),
            printed: sum.printed.clone(),
            location: sum.location.clone(),
            related: vec![
                Related::at(&missing.result.printed, &missing.name, &missing.result.location),
                Related::at(&set.printed, "simultaneous transmission", &set.location),
            ],
            working: Some(whole.working()),
            ..Finding::default()
        })
}
