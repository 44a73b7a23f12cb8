//! A transmitter that was tested or granted is not evaluated.

use super::{CrossRule, alone};
use crate::audit::Severity;
use crate::compare::{Pair, Subject};
use crate::rules::Rule;

pub(super) static RULE: CrossRule = CrossRule {
    rule: Rule {
        id: "cross-radio",
        severity: Severity::Error,
        summary: "A transmitter that was tested or granted is not evaluated",
        explanation: "\
`rfaudit submission` looks for a calculation for each band in the test reports and the grant, in any of the submission's
exposure reports. One channel stands for its whole band. Receivers do not count.

It is a warning if the report mentions the radio and may show only the worst case, if the test report declares the band
without a result for it, or if the transmitter works below 30 MHz.",
        remedy: "Please evaluate this transmitter too, alone and with those that it can transmit with, or state why it is exempt.",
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
15C          2412.0 - 2462.0         0.095
15C          902.3 - 927.7           0.063",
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
    subject: Subject::Frequency,
    clause: Some("47 CFR 1.1307(b)"),
    message,
};

fn message(pair: &Pair) -> String {
    let evaluated = if pair.names[0].is_empty() {
        String::new()
    } else {
        format!("; the report has only {}", pair.names[0])
    };
    format!("the {} covers a transmitter ({}) that is not evaluated{evaluated}", pair.source(), pair.radio)
}
