//! An EIRP or ERP does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "radiated-power",
    severity: Severity::Error,
    summary: "An EIRP or ERP does not follow from its inputs",
    explanation: "\
EIRP is the conducted power plus the antenna gain, less the cable loss. ERP is 2.15 dB below it. From a
field strength E at a distance d, EIRP is (E·d)²/30, or E(dBµV/m) − 95.2 at 3 m.

The rounded constants in use (104.7, 104.8, 95.2, 95.3) are accepted, and so is 4.7 dB for the test
site's ground reflection below 1 GHz.",
    remedy: "Please correct the radiated power and the values that follow from it.",
    wrong: "\
Low-power exclusion to EN 62479

| Frequency (MHz) | Conducted power (dBm) | Gain (dBi) | EIRP (dBm) | Limit (dBm) |
|---|---|---|---|---|
| 2440 | 6.20 | 2.50 | 3.70 | 13.01 |",
    right: "\
Low-power exclusion to EN 62479

| Frequency (MHz) | Conducted power (dBm) | Gain (dBi) | EIRP (dBm) | Limit (dBm) |
|---|---|---|---|---|
| 2440 | 6.20 | 2.50 | 8.70 | 13.01 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::RadiatedPower)
}
