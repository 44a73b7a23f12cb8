//! The report states no tune-up power or tolerance.

use super::{must_be_complete, warning};
use crate::audit::{Finding, Severity};
use crate::model::paperwork::PowerBasis;
use crate::model::{Cue, Form, Market, Role};
use crate::rules::{Context, Rule};
use crate::standards::Authority;

pub static RULE: Rule = Rule {
    id: "missing-tune-up",
    severity: Severity::Warning,
    summary: "The report states no tune-up power or tolerance",
    explanation: "\
The FCC and ISED ask for the highest power of any production unit, which is the target power plus its tune-up tolerance.
The power that was measured on one sample may be lower.

The rule looks only at a report with a report number or a date of issue. It is a warning if the report calls its
conducted power measured, and a note if it does not say where the power comes from.",
    remedy: "Please state the tune-up tolerance, and compute the results from the maximum tune-up power.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Measured power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Maximum tune-up power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let (device, facts) = (context.device, &context.report().facts);
    let basis = device.paperwork.power_basis.as_ref().map(|basis| basis.value);
    let has_tune_up = basis == Some(PowerBasis::TuneUp)
        || facts
            .iter()
            .any(|fact| fact.role == Role::Tolerance || fact.cues.any(&[Cue::TuneUp, Cue::Target]));
    let is_asked = device.authorities.iter().any(|own| matches!(own.value, Authority::Fcc | Authority::Ised));
    let is_measured = basis == Some(PowerBasis::Measured)
        || context.facts_with(Role::Power).any(|id| context.fact(id).has(Cue::Measured));
    let is_unstated = basis.is_none() && device.exhibit.market == Some(Market::NorthAmerica);
    if has_tune_up || !is_asked || !must_be_complete(context) || !(is_measured || is_unstated) {
        return Vec::new();
    }
    let calculated = device.transmitters.iter().filter(|own| own.power(Form::Field).is_none());
    let finding = calculated.filter_map(|own| own.power(Form::Conducted)).next().map(|power| {
        let (severity, which) = if is_measured {
            (Severity::Warning, "the measured power")
        } else {
            (Severity::Note, "this power")
        };
        let message = format!("the result uses {which}, and the report states no tune-up power or tolerance");
        Finding {
            severity,
            unit: power.claim.figure.unit.symbol().to_owned(),
            ..warning(&power.claim.figure, message)
        }
    });
    finding.into_iter().collect()
}
