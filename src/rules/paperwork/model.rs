//! The report names two different models.

use super::differing;
use crate::audit::{Finding, Severity};
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-model",
    severity: Severity::Warning,
    summary: "The report names two different models",
    explanation: "\
The model on the cover, in the description of the device and in the page headers must be the same.

Models that the report declares as a series or as variants are not a fault. The models of antennas, modules, adapters and
test equipment are not compared.",
    remedy: "Please give the same model throughout the report, or declare the other model as a variant.",
    wrong: example!("Model: HB-100\n\nThe tested model HB-310 has one antenna."),
    right: example!("Model: HB-100\n\nSeries model: HB-310\n\nThe tested model HB-310 has one antenna."),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let models = &context.device.paperwork.models;
    // A model's name in words is not compared with its number.
    let (named, numbered): (Vec<_>, Vec<_>) = models.iter().partition(|model| model.value.parts.is_empty());
    let mut findings = differing("model", &named, |a, b| {
        a.value.whole.contains(&b.value.whole) || b.value.whole.contains(&a.value.whole)
    });
    findings.extend(differing("model", &numbered, |a, b| {
        a.value.whole == b.value.whole || a.value.parts.iter().any(|code| b.value.parts.contains(code))
    }));
    findings
}
