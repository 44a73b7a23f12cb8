//! The FCC ID or IC number differs from that on another exhibit.

use super::{CrossRule, alone};
use crate::audit::Severity;
use crate::compare::{Pair, Subject};
use crate::rules::Rule;

pub(super) static RULE: CrossRule = CrossRule {
    rule: Rule {
        id: "cross-id",
        severity: Severity::Error,
        summary: "The FCC ID or IC number differs from that on another exhibit",
        explanation: "\
`rfaudit submission` compares the report's identifiers with those on every other exhibit. The identifier of a built-in
module is not a fault: one that any exhibit gives after `Contains`, or that a module's own test report has.

It is a warning if the other exhibit may be about a module or another product, or if the two differ only in a hyphen.
In a scan, characters that look alike and one extra character are not a fault.",
        remedy: "Please give the same identifier on every exhibit.",
        wrong: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

FCC ID: 2ZZZZ-EXAMPEL

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- grant.txt ---
Grant of equipment authorization
FCC identifier: 2ZZZZ-EXAMPLE
Grant notes: the power listed is conducted.
Rule parts   Frequency range (MHz)   Output watts
15C          2412.0 - 2462.0         0.095",
        right: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

FCC ID: 2ZZZZ-EXAMPLE

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- grant.txt ---
Grant of equipment authorization
FCC identifier: 2ZZZZ-EXAMPLE
Grant notes: the power listed is conducted.
Rule parts   Frequency range (MHz)   Output watts
15C          2412.0 - 2462.0         0.095",
        check: alone,
    },
    subject: Subject::Identifier,
    clause: None,
    message,
};

fn message(pair: &Pair) -> String {
    format!("the {} is {}, but the {} has {}", pair.names[0], pair.own.shown, pair.source(), pair.other.shown)
}
