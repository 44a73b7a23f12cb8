//! The claimed device class contradicts the distance.

use super::{Context, Rule};
use crate::audit::{Finding, Severity};
use crate::model::{Role, Topic};
use crate::standards::{Authority, MOBILE_DISTANCE, SAR_TOP_FREQUENCY};

pub static RULE: Rule = Rule {
    id: "device-class",
    severity: Severity::Warning,
    summary: "The claimed device class contradicts the distance",
    explanation: "\
A device is mobile from 20 cm and portable within that. Up to 6 GHz a portable device must be evaluated for SAR, and
power density cannot be used in its place.

A device that is called mobile and evaluated as portable is conservative, and gives a note.",
    remedy: "Please state the separation distance in use, and evaluate the device in the class that it gives.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

The product is a portable device.

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

The product is a mobile device.

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let (scope, statements) = (context.scope(), &context.report().statements);
    let is_north_american = |authority| matches!(authority, Authority::Fcc | Authority::Ised);
    let limit_checks = context.checks.limit_checks.iter().filter(|limit_check| {
        limit_check.threshold.is_some_and(|threshold| is_north_american(threshold.standard.authority()))
    });
    // Each result with the printed distance that it was computed for.
    let evaluated: Vec<_> = limit_checks
        .filter_map(|limit_check| {
            Some((
                limit_check.result,
                scope
                    .check(limit_check.result)
                    .filter(|check| check.is_verified())?
                    .derivation
                    .factor(Role::Distance)?
                    .fact()?,
            ))
        })
        .collect();
    let is_near = |(_, distance): &&(usize, usize)| context.fact(*distance).value() < MOBILE_DISTANCE - 1e-6;
    let is_density = |(result, _): &&(usize, usize)| context.fact(*result).role == Role::Density;
    let claim = |own, other| statements.about(own).next().filter(|_| !scope.report.mentions(other));
    let at_claim = |mention: &crate::model::Mention, distance: usize, severity, class: &str| Finding {
        related: vec![context.related(distance, "distance")],
        clause: Some("47 CFR 2.1091(b), 2.1093(b)".to_owned()),
        ..context.finding_at(
            mention.span,
            &mention.printed,
            severity,
            format!("the device is called {class}, but is evaluated at {}", context.fact(distance).shown()),
        )
    };
    let is_below_6_ghz = |(result, _): &&(usize, usize)| {
        scope.frequencies(*result).iter().all(|frequency| frequency.value <= SAR_TOP_FREQUENCY)
    };
    let finding = match (evaluated.iter().find(is_near), evaluated.first()) {
        (Some(near), _) if is_density(&near) && is_below_6_ghz(&near) => {
            let message = format!(
                "power density is evaluated at {}, but within 20 cm the device is portable and SAR applies",
                context.fact(near.1).shown()
            );
            Some(Finding {
                clause: Some("47 CFR 1.1310(d)(2), 2.1093".to_owned()),
                ..context.finding(near.1, Severity::Warning, message)
            })
        }
        (Some((_, distance)), _) => claim(Topic::MobileClaim, Topic::PortableClaim)
            .map(|mention| at_claim(mention, *distance, Severity::Note, "mobile")),
        (None, Some((_, distance)))
            if evaluated.iter().all(|each| is_density(&each))
                && context
                    .checks
                    .limit_checks
                    .iter()
                    .all(|limit_check| !context.fact(limit_check.result).role.is_power()) =>
        {
            claim(Topic::PortableClaim, Topic::MobileClaim)
                .map(|mention| at_claim(mention, *distance, Severity::Warning, "portable"))
        }
        _ => None,
    };
    finding.into_iter().collect()
}
