//! A power density does not follow from its inputs.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "power-density",
    severity: Severity::Error,
    summary: "A power density does not follow from its inputs",
    explanation: "\
In the far field S = P·G/(4πR²). At 20 cm that is the EIRP in mW over 5026.5, in mW/cm²; the figure in
W/m² is ten times that.

π may be 3.14. Ground reflection is accepted where the report mentions it.",
    remedy: "Please correct the power density, and the conclusion if it changes.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.3969 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Density)
}
