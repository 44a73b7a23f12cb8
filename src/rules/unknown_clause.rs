//! A cited section of 47 CFR does not exist.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::Topic;

pub static RULE: Rule = Rule {
    id: "unknown-clause",
    severity: Severity::Warning,
    summary: "A cited section of 47 CFR does not exist",
    explanation: "\
The exposure rules are 47 CFR 1.1307, 1.1310, 2.1091 and 2.1093. Templates mix their parts, as in 2.1310.",
    remedy: "Please correct the citation.",
    wrong: "\
RF exposure evaluation to 47 CFR 2.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let unknown = context.report().statements.mentions.iter().filter_map(|mention| {
        let Topic::NoSuchSection(intended) = mention.topic else { return None };
        let message = format!("47 CFR has no section {}; {intended} is probably meant", mention.printed);
        Some(context.finding_at(mention.span, &mention.printed, Severity::Warning, message))
    });
    context.merged(unknown).into_iter().collect()
}
