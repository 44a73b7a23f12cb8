//! The FCC ID is not of a valid form.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::Topic;
use crate::standards::clauses::is_valid_fcc_id;

pub static RULE: Rule = Rule {
    id: "fcc-id-form",
    severity: Severity::Warning,
    summary: "The FCC ID is not of a valid form",
    explanation: "\
A grantee code is three characters starting with a letter, or five starting with a digit from 2 to 9. A product code
of 1 to 14 characters follows it.",
    remedy: "Please correct the FCC ID.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

FCC ID: 1ZZZZ-EXAMPLE

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

FCC ID: 2ZZZZ-EXAMPLE

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let invalid = context.report().statements.about(Topic::FccId).filter(|id| !is_valid_fcc_id(&id.printed));
    let findings = invalid.map(|id| Finding {
        clause: Some("47 CFR 2.926".to_owned()),
        ..context.finding_at(
            id.span,
            &id.printed,
            Severity::Warning,
            format!("{} is not a grantee code followed by a product code", id.printed),
        )
    });
    context.merged(findings).into_iter().collect()
}
