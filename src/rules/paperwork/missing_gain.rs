//! The report states no antenna gain.

use super::{must_be_complete, related, warning};
use crate::audit::{Finding, Severity};
use crate::model::{Cue, Form, Method, Role, Transmitter, written};
use crate::quantity::Unit;
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "missing-gain",
    severity: Severity::Warning,
    summary: "The report states no antenna gain",
    explanation: "\
The report starts from a conducted power, and needs the antenna gain to get a radiated power or a power density from it.
A report that starts from a measured EIRP or field strength needs no gain.

The rule looks only at a report with a report number or a date of issue.",
    remedy: "Please state the antenna gain.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Conducted tune-up power (dBm) | EIRP (dBm) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 20.00 | 23.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Report No.: EX26-0101

| Frequency (MHz) | Conducted tune-up power (dBm) | Gain (dBi) | EIRP (dBm) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|---|
| 2437 | 20.00 | 3.00 | 23.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let (device, report) = (context.device, context.report());
    let has_gain = !device.gains.is_empty() || report.with_role(Role::Gain).next().is_some();
    let is_measured = [Role::Eirp, Role::Erp]
        .into_iter()
        .flat_map(|role| context.facts_with(role))
        .any(|id| context.fact(id).has(Cue::Measured));
    let finding = |own: &Transmitter| {
        let conducted =
            &own.power(Form::Conducted).filter(|_| own.power(Form::Field).is_none())?.claim.figure;
        let Some(radiated) = own.power(Form::Eirp).or(own.power(Form::Erp)) else {
            let is_far = own.measured.is_none()
                && own.evaluations.iter().any(|own| matches!(own.method, Method::Level(_)));
            let message = "the report does not state the antenna gain that this result is for".to_owned();
            return (is_far).then(|| warning(&own.result, message));
        };
        let (form, figure) = (radiated.form, &radiated.claim.figure);
        let gain = form.to_eirp(figure.base, 1.0) / (conducted.base * own.duty * own.loss);
        let message = format!(
            "the {} is derived from a conducted power, but the report states no antenna gain",
            form.words()
        );
        Some(Finding {
            unit: figure.unit.symbol().to_owned(),
            related: related(conducted, "conducted power"),
            cause: Some(format!("the two powers imply a gain of {}", written(Unit::Dbi, gain))),
            ..warning(figure, message)
        })
    };
    device
        .transmitters
        .iter()
        .filter(|_| !has_gain && !is_measured && must_be_complete(context))
        .find_map(finding)
        .into_iter()
        .collect()
}
