//! A frequency lies outside the band that its row names.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::FactId;
use crate::model::Role;
use crate::quantity::{Interval, significant};

pub static RULE: Rule = Rule {
    id: "band-frequency",
    severity: Severity::Error,
    summary: "A frequency lies outside the band that its row names",
    explanation: "\
The row names an LTE, NR, UMTS or GSM band, Wi-Fi, Bluetooth or LoRa, and prints a frequency at which that does
not transmit. A limit taken there may be the wrong one.

Uplink and downlink both count, and a band's edges may be rounded. The finding is an error where the band has
another limit than the printed frequency, and otherwise a warning.",
    remedy: "Please correct the frequency or the name of the band, and check the limit.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Band | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| LTE Band 12 | 1850.7 | 250.0 | 20 | 0.0497 | 1.000 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Band | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| LTE Band 12 | 699.7 | 250.0 | 20 | 0.0497 | 0.466 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let report = context.report();
    let outside = context.facts_with(Role::Frequency).filter(|id| report.is_in_row(*id)).filter_map(|id| {
        let (fact, radio) = (context.fact(id), report.named_radio(id).as_named());
        let bands = radio.possible_bands();
        let printed = fact.number.rounded().map(|value| fact.unit.to_base(value)).hull(fact.extent());
        // `850` and `1900` are names of bands as much as frequencies.
        let slack = if fact.number.whole && fact.value() % 50.0 == 0.0 { 0.06 } else { 0.012 };
        let is_inside = |band: &Interval| {
            Interval::between(band.low * (1.0 - slack), band.high * (1.0 + slack)).meets(printed)
        };
        let nearest = bands
            .first()
            .filter(|_| !bands.iter().any(is_inside) && !context.checks.limit_checks_beside(id).is_empty())?;
        let moves_limit = radio.cellular_band.is_some()
            && (nearest.low.min(1500.0) / fact.value().min(1500.0) - 1.0).abs() > 0.05;
        let range = format!("{} to {} MHz", significant(nearest.low, 5), significant(nearest.high, 5));
        let message =
            format!("{} lies outside the band of `{}`, {range}", fact.shown(), report.case_of(id).label);
        Some((
            id,
            context.finding(id, if moves_limit { Severity::Error } else { Severity::Warning }, message),
        ))
    });
    // Two frequencies that stand in each other's rows are one fault.
    let outside: Vec<_> = outside.collect();
    let suits = |frequency: FactId, row: FactId| {
        report
            .named_radio(row)
            .as_named()
            .possible_bands()
            .iter()
            .any(|band| band.meets(context.fact(frequency).extent()))
    };
    if let [(first, _), (second, _)] = outside[..]
        && suits(first, second)
        && suits(second, first)
    {
        let swapped = context.merged(outside.into_iter().map(|(_, finding)| finding));
        return Vec::from_iter(swapped.map(|finding| Finding {
            cause: Some("the frequencies of the two rows are swapped".to_owned()),
            ..finding
        }));
    }
    context.merged_by(outside.into_iter(), |id| context.report().case_of(id).label.clone())
}
