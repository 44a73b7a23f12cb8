//! A declared radio is never evaluated.

use super::paperwork::warning;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::Declared;
use crate::standards::physics::LOWEST_FAR_FIELD;

pub static RULE: Rule = Rule {
    id: "unevaluated-radio",
    severity: Severity::Warning,
    summary: "A declared radio is never evaluated",
    explanation: "\
The report declares a frequency or a band for which it has no result.

Bands that are listed beside an empty tick box, and bands that are only received, do not count as declared. If a result
names neither its radio nor its frequency, it may be for any band, and there is no finding.

It is a note if the report says that it shows only the worst case, if it gives a conclusion for that radio in words, if
the radio works below 30 MHz, as NFC does, or if part of the report could not be read.",
    remedy: "Please evaluate every transmitter, or state why this one needs no evaluation.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

Operating frequency: 2412-2462 MHz, 5745-5825 MHz

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

Operating frequency: 2412-2462 MHz

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let device = context.device;
    let is_evaluated = |band: &&Declared| {
        device.transmitters.iter().any(|own| !own.is_only_declared && own.profile.fits(&band.profile))
    };
    let (evaluated, mut missing): (Vec<_>, Vec<_>) = device.bands.iter().partition(is_evaluated);
    // A channel that is named again, without its radio, belongs to the band that it lies in.
    let is_part = |band: &Declared| {
        band.profile.technologies.is_empty()
            && evaluated.iter().any(|own| own.figure.extent.meets(band.figure.extent))
    };
    missing.retain(|band| !is_part(band) && !device.transmitters.is_empty());
    let may_be_unread = !context.ledger.unread.is_empty() || !context.ledger.unchecked.is_empty();
    let findings = missing.into_iter().map(|band| {
        let is_concluded = device.conclusions.iter().any(|own| own.value.is_about(&band.profile));
        let is_excused =
            is_concluded || device.paperwork.explains_omissions || band.figure.base < LOWEST_FAR_FIELD;
        let name = band.profile.technology().map_or("a transmitter", |technology| technology.name());
        Finding {
            severity: if is_excused || may_be_unread { Severity::Note } else { Severity::Warning },
            unit: band.figure.unit.symbol().to_owned(),
            ..warning(&band.figure, format!("{name} at {} is declared, but has no result", band.figure.shown))
        }
    });
    context.merged(findings).into_iter().collect()
}
