//! A power or a field is converted or averaged wrongly.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "power-conversion",
    severity: Severity::Error,
    summary: "A power or a field is converted or averaged wrongly",
    explanation: "\
Milliwatts are 10^(dBm/10). The rule also covers watts, dBW, duty cycles, cable losses, sums over
antenna chains, and field strengths in dBµV/m and V/m.

A value is right if anything that rounds to its inputs gives it.",
    remedy: "Please correct the conversion and the values that follow from it.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (dBm) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 4.00 | 1.51 | 5 | 0.476 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (dBm) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 4.00 | 2.51 | 5 | 0.791 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Conversion)
}
