//! A SAR test exclusion value does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "exclusion-value",
    severity: Severity::Error,
    summary: "A SAR test exclusion value does not follow from its inputs",
    explanation: "\
KDB 447498 D01 4.3.1 a) gives the value as P(mW)/d(mm) × √f(GHz), with at least 5 mm for d.

The value is accepted with or without the prescribed rounding, and from conducted power or EIRP. If only a
channel's name gives the frequency and another channel explains the value, the finding is a warning.",
    remedy: "Please correct the exclusion value, and the conclusion if it changes.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 0.63 | 3.0 |",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

| Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit |
|---|---|---|---|---|
| 2480 | 4.00 | 5 | 1.26 | 3.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Exclusion)
}
