//! The report names another product.

use super::{related, warning};
use crate::audit::{Finding, Severity};
use crate::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    id: "admin-other-product",
    severity: Severity::Warning,
    summary: "The report names another product",
    explanation: "\
A conclusion or a form names a model or a kind of product that the report has nowhere else. It is usually left from
the report that this one was made from.",
    remedy: "Please name the evaluated product, and check that no figure was left from the other report.",
    wrong: example!("Model: HB-100\n\nThe speaker SP-920 complies with the limit."),
    right: example!("Model: HB-100\n\nThe gateway HB-100 complies with the limit."),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let paperwork = &context.device.paperwork;
    // One that is called a model or an identifier is a finding of those rules.
    let named = || {
        paperwork
            .models
            .iter()
            .map(|own| &own.location)
            .chain(paperwork.identifiers.iter().map(|own| &own.location))
    };
    let others =
        paperwork.other_products.iter().filter(|(other, _)| named().all(|place| *place != other.location));
    let findings = others.map(|(other, own)| Finding {
        related: related(own, "the report's product"),
        ..warning(
            other,
            format!("the product is \"{}\" here, but the report is about \"{}\"", other.printed, own.printed),
        )
    });
    context.merged(findings).into_iter().collect()
}
