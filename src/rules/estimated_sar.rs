//! An estimated SAR or an SPLSR does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "estimated-sar",
    severity: Severity::Error,
    summary: "An estimated SAR or an SPLSR does not follow from its inputs",
    explanation: "\
KDB 447498 D01 4.3.2 estimates SAR as the exclusion value over 7.5 (1-g) or 18.75 (10-g), and beyond
50 mm as 0.4 or 1.0 W/kg. The SPLSR is (SAR₁ + SAR₂)^1.5 over the distance between the two peaks in mm.

The estimate's figures are unconfirmed, so a wrong estimate is a warning.",
    remedy: "Please correct the value and the simultaneous-transmission analysis that uses it.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Estimated SAR (W/kg) |
|---|---|---|---|
| 2480 | 4.00 | 5 | 0.084 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Estimated SAR (W/kg) |
|---|---|---|---|
| 2480 | 4.00 | 5 | 0.168 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Sar)
}
