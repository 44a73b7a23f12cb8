//! Several radios are evaluated with no word on simultaneous use.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::{Role, Topic};

pub static RULE: Rule = Rule {
    id: "simultaneous-use",
    severity: Severity::Note,
    summary: "Several radios are evaluated with no word on simultaneous use",
    explanation: "\
Radios that can transmit together must be summed. A report with several should give that sum or say that they
cannot.

Several bands or modes of one radio draw no note.",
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
    if context.scope().report.mentions(Topic::Simultaneous) || context.facts_with(Role::Sum).next().is_some()
    {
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
        "{} and {} are evaluated separately, with no word on simultaneous use",
        first.1.name(),
        second.1.name()
    );
    vec![Finding {
        related: vec![context.related(first.0, first.1.name())],
        ..context.finding(second.0, Severity::Note, message)
    }]
}
