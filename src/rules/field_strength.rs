//! An electric or magnetic field does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "field-strength",
    severity: Severity::Error,
    summary: "An electric or magnetic field does not follow from its inputs",
    explanation: "\
In the far field E = √(30·P·G)/R with P in W and R in m, and H = E/377.

The fields of a wireless charger are measured, so only their conversions and three-axis sums are checked.",
    remedy: "Please correct the field strength, and the conclusion if it changes.",
    wrong: "\
Assessment to EN 62311

| Frequency (MHz) | Power (W) | Gain (dBi) | Distance (m) | E-field (V/m) | Limit (V/m) |
|---|---|---|---|---|---|
| 2437 | 0.0500 | 3.00 | 0.2 | 5.65 | 61 |",
    right: "\
Assessment to EN 62311

| Frequency (MHz) | Power (W) | Gain (dBi) | Distance (m) | E-field (V/m) | Limit (V/m) |
|---|---|---|---|---|---|
| 2437 | 0.0500 | 3.00 | 0.2 | 8.65 | 61 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Field)
}
