//! Several radios are evaluated with no word on simultaneous use.

use super::{Context, Rule};
use crate::audit::{Effect, Finding, Related, Severity, Verdict};
use crate::compliance::Exposure;
use crate::quantity::percent;

pub static RULE: Rule = Rule {
    id: "simultaneous-use",
    severity: Severity::Warning, summary: "Several radios are evaluated, and simultaneous use is not mentioned",
    explanation: "\
Radios that can transmit together must be summed. A report with several should give that sum or say that they
cannot.

It is a note, and a warning if the sum would be above the limit. Several bands or modes of one radio give no note.",
    remedy: "Please state whether the radios can transmit at the same time and, if so, give the sum of their ratios.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|
| Wi-Fi 2.4 GHz | 100.0 | 20 | 0.0199 | 1.0 |
| Bluetooth | 10.0 | 20 | 0.0020 | 1.0 |

Both radios pass.",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|
| Wi-Fi 2.4 GHz | 100.0 | 20 | 0.0199 | 1.0 |
| Bluetooth | 10.0 | 20 | 0.0020 | 1.0 |

The radios cannot transmit simultaneously.",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    if context.device.states_simultaneous_use {
        return Vec::new();
    }
    let is_over = |sum: &&Exposure| sum.verdict() == Verdict::Fail;
    let passing = context.answers.iter().filter(|answer| answer.verdict() == Verdict::Pass);
    if let Some(sum) = passing.filter_map(|answer| answer.unstated_sum.as_ref()).find(is_over) {
        let results = sum.terms.iter().map(|term| &context.device.transmitters[term.transmitter]);
        let mut places: Vec<_> = results
            .map(|own| Related {
                printed: own.result.printed.clone(),
                label: own.name.clone(),
                location: own.result.location.clone(),
            })
            .collect();
        let Related { printed, location, .. } = places.pop().unwrap_or_default();
        let message = format!(
            "no statement was found on whether {} can transmit together; if they can, they are at {} of the limit",
            sum.name(context.device),
            percent(sum.share().unwrap_or(0.0))
        );
        return vec![Finding {
            severity: Severity::Warning,
            effect: Effect::Understates,
            message,
            printed,
            location,
            related: places,
            working: Some(sum.working()),
            ..Finding::default()
        }];
    }
    if context.device.mentions_simultaneous_use {
        return Vec::new();
    }
    let named: Vec<_> = context
        .evaluated_radios()
        .into_iter()
        .filter(|(id, _)| !context.is_repeated_result(*id))
        .filter_map(|(id, radio)| Some((id, radio.technology()?)))
        .collect();
    let Some((first, second)) =
        named.first().and_then(|first| Some((first, named.iter().find(|other| other.1 != first.1)?)))
    else {
        return Vec::new();
    };
    let message = format!(
        "{} and {} are evaluated separately, and simultaneous use is not mentioned",
        first.1.name(),
        second.1.name()
    );
    vec![Finding {
        related: vec![context.related(first.0, first.1.name())],
        ..context.finding(second.0, Severity::Note, message)
    }]
}
