//! An exposure ratio, or a sum over transmitters, is wrong.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "ratio-sum",
    severity: Severity::Error,
    summary: "An exposure ratio, or a sum over transmitters, is wrong",
    explanation: "\
Each source counts as its result over the limit at its own frequency, and the sum must not exceed 1.
Ratios may be fractions or percentages. SAR values add as they are, and fields as their squares.

Fields that are added without squaring are on the safe side and draw no finding.",
    remedy: "Please correct the ratio or the sum, taking each source against its own limit.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 500.0 | 20 | 0.0995 | 1.0 |
| LoRa | 903 | 500.0 | 20 | 0.0995 | 0.602 |

Simultaneous transmission: 0.0995/1.0 + 0.0995/0.602 = 0.199 < 1",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 500.0 | 20 | 0.0995 | 1.0 |
| LoRa | 903 | 500.0 | 20 | 0.0995 | 0.602 |

Simultaneous transmission: 0.0995/1.0 + 0.0995/0.602 = 0.265 < 1",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Ratio)
}
