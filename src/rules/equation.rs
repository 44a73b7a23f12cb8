//! A written equation does not hold.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "equation",
    severity: Severity::Error,
    summary: "A written equation is not correct",
    explanation: "\
Every equation with numbers on both sides is evaluated as written, chains included.

Where the text has lost an exponent, a root or a π, and one such repair makes the arithmetic correct, the
value is verified and records the repair. If the declared inputs give the printed value and only the
equation is misprinted, the finding is a warning.",
    remedy: "Please correct the equation or its result.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

(4.0 mW / 5 mm) × √2.480 GHz = 0.26 < 3.0",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

(4.0 mW / 5 mm) × √2.480 GHz = 1.26 < 3.0",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let misprints = scope.checks().filter_map(|(id, check)| {
        let gives = scope.as_printed(id, check.equation_gives?);
        let message = format!(
            "the equation gives {gives} as written, though the declared inputs do give {}",
            context.fact(id).shown()
        );
        let mut finding = context.explained(id, check, Severity::Warning, message);
        let foreign = crate::arithmetic::foreign_operands(scope, id, &check.derivation);
        finding.related.extend(
            foreign
                .iter()
                .map(|operand| context.related_at(operand.span, &operand.printed, "not among the inputs")),
        );
        Some(finding)
    });
    context.mismatches(Subject::Equation).into_iter().chain(misprints).collect()
}
