//! The report uses less than the peak gain of the antenna.

use super::{CrossRule, alone, for_radio};
use crate::audit::Severity;
use crate::compare::{Pair, Subject};
use crate::rules::Rule;

pub(super) static RULE: CrossRule = CrossRule {
    rule: Rule {
        id: "cross-gain",
        severity: Severity::Error,
        summary: "The report uses less than the peak gain of the antenna",
        explanation: "\
`rfaudit submission` compares the report's highest gain for each radio with the peak gain in the antenna specification
and the test report. Of a table of gains, the frequencies that the radio uses count. A higher figure in the report agrees.

It is a warning if the exhibit may list several antennas, if the gain was measured beside the radio's channels, if the
report may have rounded it, or if the result does not depend on it.",
        remedy: "Please evaluate the exposure with the antenna's peak gain in the band, or correct the other exhibit.",
        wrong: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- antenna.txt ---
Antenna specification
Frequency range: 2400-2500 MHz
Peak gain: 4.5 dBi
VSWR: 2.0",
        right: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- antenna.txt ---
Antenna specification
Frequency range: 2400-2500 MHz
Peak gain: 2.8 dBi
VSWR: 2.0",
        check: alone,
    },
    subject: Subject::Gain,
    clause: None,
    message,
};

fn message(pair: &Pair) -> String {
    let (radio, exhibit) = (for_radio(pair), pair.source());
    format!(
        "the antenna gain{radio} is taken as {}, but the {exhibit} gives {}",
        pair.own.shown, pair.other.shown
    )
}
