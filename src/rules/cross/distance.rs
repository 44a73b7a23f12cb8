//! The report assumes a greater distance than the user is told to keep.

use super::{CrossRule, alone};
use crate::audit::{ExhibitKind, Severity};
use crate::compare::{Pair, Subject};
use crate::rules::Rule;

pub(super) static RULE: CrossRule = CrossRule {
    rule: Rule {
        id: "cross-distance",
        severity: Severity::Error,
        summary: "The report assumes a greater distance than the user is told to keep",
        explanation: "\
`rfaudit submission` compares the report's distance, or its computed safe distance, with the separation from the body
that the manual and the grant ask for. A shorter distance in the report agrees. Anything under 5 mm counts as 5 mm.

It is a warning if the exhibit gives several distances and one of them agrees with the report.",
        remedy: "Please evaluate the exposure at the distance that the user is told to keep, or correct the manual.",
        wrong: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 30 | 0.0176 | 1.0 |

--- manual.txt ---
User manual
Keep at least 20 cm between the antenna and your body.",
        right: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 30 | 0.0176 | 1.0 |

--- manual.txt ---
User manual
Keep at least 30 cm between the antenna and your body.",
        check: alone,
    },
    subject: Subject::Distance,
    clause: None,
    message,
};

fn message(pair: &Pair) -> String {
    let verb = if pair.exhibit == ExhibitKind::ExposureReport { "has" } else { "tells the user to keep" };
    format!("the report assumes {}, but the {} {verb} {}", pair.own.shown, pair.source(), pair.other.shown)
}
