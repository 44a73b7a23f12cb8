//! One quantity is printed with two values.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Effect, Finding, Severity};

pub static RULE: Rule = Rule {
    id: "two-values",
    severity: Severity::Error,
    summary: "One quantity is printed with two values",
    explanation: "\
A value is declared, and another one is put into the equation or repeated in the summary. This often comes from an old
template.

The same value with fewer digits is not a second value.",
    remedy: "Please state which value is right, and use it throughout.",
    wrong: "\
SAR test exclusion to KDB 447498 D01 v06

Field strength: 95.60 dBµV/m at 3 m

EIRP = 92.40 - 95.2 = -2.80 dBm

EIRP of -2.80 dBm is below the threshold of 9.5 mW at 2480 MHz and 5 mm.",
    right: "\
SAR test exclusion to KDB 447498 D01 v06

Field strength: 95.60 dBµV/m at 3 m

EIRP = 95.60 - 95.2 = 0.40 dBm

EIRP of 0.40 dBm is below the threshold of 9.5 mW at 2480 MHz and 5 mm.",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let scope = context.scope();
    let strays = scope.checks().filter_map(|(id, check)| {
        let stray = check.stray_operand.as_ref()?;
        let (declared, result) = (context.fact(stray.declared), context.fact(id));
        let message = format!(
            "the {} is declared as {}, but the equation uses {}",
            declared.role.words(),
            declared.shown(),
            stray.operand.printed
        );
        let right = check.derivation.corrected();
        let direction = if right > result.value() { Effect::Understates } else { Effect::Overstates };
        let is_moved = (right / result.value() - 1.0).abs() > 1e-3;
        Some(Finding {
            unit: declared.unit.symbol().to_owned(),
            expected: Some(declared.number.value),
            effect: context.effect(id, direction),
            related: vec![
                context.related(stray.declared, &format!("declared {}", declared.role.words())),
                context.related(id, &format!("affected: {}", result.role.words())),
            ],
            cause: is_moved.then(|| {
                format!(
                    "the declared value gives {}, not {}",
                    result.unit.attach(&scope.as_printed(id, right)),
                    result.printed
                )
            }),
            consequence: context.consequence(id),
            ..context.finding_at(
                stray.operand.span,
                &stray.operand.printed,
                if check.doubts.is_empty() { Severity::Error } else { Severity::Warning },
                message,
            )
        })
    });
    context.mismatches(Subject::Restatement).into_iter().chain(strays).collect()
}
