//! A table copied from a rule has a misprint.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::Role;

pub static RULE: Rule = Rule {
    id: "quoted-table",
    severity: Severity::Error,
    summary: "A table copied from a rule has a misprint",
    explanation: "\
Tables of limits and of exclusion thresholds are compared with the published ones, cell by cell.

The finding is an error if the device transmits in the misprinted row, and otherwise a warning. A missing exponent
is reported only where the table's other superscripts were read; otherwise the cell is unchecked.",
    remedy: "Please correct the quoted table.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency range (MHz) | Electric field (V/m) | Magnetic field (A/m) | Power density (mW/cm²) |
|---|---|---|---|
| 1.34-30 | 824/f | 2.19/f | 180/f² |
| 30-300 | 27.5 | 0.073 | 0.2 |
| 300-1500 | - | - | f/150 |
| 1500-100,000 | - | - | 1.0 |

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 903 | 100.0 | 3.00 | 20 | 0.0397 | 0.602 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency range (MHz) | Electric field (V/m) | Magnetic field (A/m) | Power density (mW/cm²) |
|---|---|---|---|
| 1.34-30 | 824/f | 2.19/f | 180/f² |
| 30-300 | 27.5 | 0.073 | 0.2 |
| 300-1500 | - | - | f/1500 |
| 1500-100,000 | - | - | 1.0 |

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 903 | 100.0 | 3.00 | 20 | 0.0397 | 0.602 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let misprints = context.checks.quoted.iter().filter_map(|cell| {
        let expected = cell.result.as_ref().ok().filter(|expected| !expected.agrees)?;
        let is_used =
            context.facts_with(Role::Frequency).any(|id| cell.range.contains(context.fact(id).value()));
        let message = format!("the quoted table has {}, where the rule has {}", cell.text, expected.text);
        let severity = if is_used && expected.confirmed { Severity::Error } else { Severity::Warning };
        Some(Finding {
            unit: cell.unit.symbol().to_owned(),
            expected: expected.value,
            clause: Some(expected.clause.to_owned()),
            ..context.finding_at(cell.span, &cell.printed, severity, message)
        })
    });
    misprints.collect()
}
