//! The IC number is not of a valid form.

use super::warning;
use crate::audit::{Finding, Severity};
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-ic-form",
    severity: Severity::Warning,
    summary: "The IC number is not of a valid form",
    explanation: "\
An ISED certification number is a company number of at most 6 characters, a hyphen, and a product number of at most
11 letters and digits.",
    remedy: "Please correct the IC number.",
    wrong: example!("IC: 99999HUB1"),
    right: example!("IC: 99999-HUB1"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let findings = context.device.paperwork.malformed_ic_numbers.iter().map(|id| {
        let form = "a company number, a hyphen and a product number of at most 11 letters and digits";
        warning(id, format!("the IC number {} is not {form}", id.printed))
    });
    context.merged(findings).into_iter().collect()
}
