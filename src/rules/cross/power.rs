//! The report uses less power than was measured, granted or specified.

use super::{CrossRule, alone, for_radio};
use crate::audit::Severity;
use crate::compare::{Pair, Subject};
use crate::rules::Rule;

pub(super) static RULE: CrossRule = CrossRule {
    rule: Rule {
        id: "cross-power",
        severity: Severity::Error,
        summary: "The report uses less power than was measured, granted or specified",
        explanation: "\
`rfaudit submission` compares the report's highest power for each radio, with its tolerance and before any duty cycle,
with the highest in the test report, the grant and the manual. A higher figure in the report agrees.

A report that starts from an average is compared with the measured average, never with the peak. It is a warning if
either figure may be a peak, if one is conducted and the other radiated, or if one may be the total of several antennas.",
        remedy: "Please evaluate the exposure at the highest power in the filing, including the tune-up tolerance.",
        wrong: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- grant.txt ---
Grant of equipment authorization
FCC identifier: 2ZZZZ-EXAMPLE
Grant notes: the power listed is conducted.
Rule parts   Frequency range (MHz)   Output watts
15C          2412.0 - 2462.0         0.158",
        right: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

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
    subject: Subject::Power,
    clause: None,
    message,
};

fn message(pair: &Pair) -> String {
    let Pair { own, other, names: [own_name, other_name], .. } = pair;
    let (radio, exhibit) = (for_radio(pair), pair.source());
    let named = if own_name == other_name { String::new() } else { format!(" ({other_name})") };
    format!("the {own_name}{radio} is taken as {}, but the {exhibit} gives {}{named}", own.shown, other.shown)
}
