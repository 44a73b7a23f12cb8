//! A safe distance, maximum gain or margin does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "safe-distance",
    severity: Severity::Error,
    summary: "A safe distance, maximum gain or margin does not follow from its inputs",
    explanation: "\
The safe distance is √(P·G/(4π·S)) and the maximum gain S·4πR²/P, where S is the limit. The margin is
10·log(limit/S).

A distance may be rounded up. A round maximum gain below the computed one is taken to come from a separate limit on radiated power.",
    remedy: "Please correct the value, and the installation instructions if they depend on it.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Limit (mW/cm²) | Safe distance (cm) |
|---|---|---|---|---|
| 5800 | 500.0 | 20.00 | 1.0 | 48.2 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Limit (mW/cm²) | Safe distance (cm) |
|---|---|---|---|---|
| 5800 | 500.0 | 20.00 | 1.0 | 63.1 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Headroom)
}
