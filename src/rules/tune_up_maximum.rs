//! The tune-up maximum is not the target plus its tolerance.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "tune-up-maximum",
    severity: Severity::Error,
    summary: "The tune-up maximum is not the target plus its tolerance",
    explanation: "\
A target of 8 ± 1 dBm has a maximum of 9 dBm. Measured power plus the tolerance is accepted too.",
    remedy: "Please correct the maximum tune-up power and repeat the calculation with it.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Tune-up (dBm) | Max. tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 4 ± 1 | 4.0 | 5 | 0.791 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Tune-up (dBm) | Max. tune-up (dBm) | Distance (mm) | Result | Limit |
|---|---|---|---|---|---|
| 2480 | 4 ± 1 | 5.0 | 5 | 0.996 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::TuneUp)
}
