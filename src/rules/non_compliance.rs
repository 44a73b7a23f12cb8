//! The device does not meet the rule, and the report does not say so.

use super::{Context, Rule, formula_range, safe_distance};
use crate::audit::{Effect, Finding, Related, Severity};
use crate::compliance::{Answer, Exposure, Outcome};
use crate::model::{Conclusion, Doubt};
use crate::quantity::percent;

pub static RULE: Rule = Rule {
    id: "non-compliance",
    severity: Severity::Error,
    summary: "The device does not meet the rule, and the report does not say so",
    explanation: "\
The rule that the report cites is applied to the report's inputs, whatever the report calculates. It takes the maximum
power with tune-up tolerance, the highest declared gain, the worst edge of the band and the smallest distance that is
given to users. It sums the radios that can transmit together.

A report that admits the failure and names the further evaluation gives no finding. If another finding already says
that the verdict changes, this one is left out. A failure that depends on an assumption is a warning.",
    remedy: "Please evaluate the device as the rule prescribes, and correct the conclusion or give the further evaluation.",
    wrong: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 2500.0 | 20 | 0.497 | 1.0 |
| LoRa | 903 | 2000.0 | 20 | 0.398 | 0.602 |

Wi-Fi and LoRa can transmit at the same time. The device complies.",
    right: "\
RF exposure evaluation to 47 CFR 1.1310

| Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| Wi-Fi | 2437 | 2500.0 | 20 | 0.497 | 1.0 |
| LoRa | 903 | 2000.0 | 20 | 0.398 | 0.602 |

Wi-Fi and LoRa never transmit at the same time. The device complies.",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context
        .answers
        .iter()
        .filter_map(|answer| finding(context, answer, answer.unadmitted_failure()?))
        .collect()
}

/// Whether another finding, as grave, says of the same result that the verdict changes.
pub(super) fn is_said_by(failure: &Finding, other: &Finding) -> bool {
    let mut places = other.related.iter().map(|related| &related.location).chain([&other.location]);
    other.rule != failure.rule
        && (other.effect == Effect::ChangesVerdict
            || [safe_distance::RULE.id, formula_range::RULE.id].contains(&other.rule.as_str()))
        && other.severity >= failure.severity
        && places.any(|place| {
            (&place.sheet, place.page, place.line)
                == (&failure.location.sheet, failure.location.page, failure.location.line)
        })
}

fn finding(context: &Context, answer: &Answer, failure: &Exposure) -> Option<Finding> {
    let device = context.device;
    let gravest =
        failure.terms.iter().max_by(|a, b| a.assessment.badness().total_cmp(&b.assessment.badness()))?;
    let result = &device.transmitters[gravest.transmitter].result;
    let (name, authority) = (failure.name(device), answer.authority.name());
    let limit = if gravest.assessment.is_exemption() { "exemption threshold" } else { "limit" };
    let message = match (failure.share(), failure.terms.len()) {
        (None, _) => {
            format!("{name} is evaluated by a method that the {authority} rules do not allow for it")
        }
        (Some(share), 1) => format!(
            "{name} is at {} of the {authority} {limit}, but the report does not say that it fails",
            percent(share)
        ),
        (Some(share), _) => format!(
            "{name} transmit together and are at {} of the {authority} {limit}, but the report does not say so",
            percent(share)
        ),
    };
    let evidence =
        failure.terms.iter().flat_map(|term| &term.inputs.steps).filter_map(|step| step.evidence.as_ref());
    let others = failure
        .terms
        .iter()
        .filter(|term| term.transmitter != gravest.transmitter)
        .map(|term| &device.transmitters[term.transmitter]);
    let conclusion = device
        .conclusions
        .iter()
        .rfind(|own| matches!(own.value, Conclusion::Complies | Conclusion::Exempt(_)));
    let related = (evidence.map(|(printed, location, label)| Related::at(printed, label, location)))
        .chain(others.map(|other| Related::at(&other.result.printed, &other.name, &other.result.location)))
        .chain(
            failure
                .set
                .iter()
                .map(|set| Related::at(&set.printed, "simultaneous transmission", &set.location)),
        )
        .chain(conclusion.map(|own| Related::at(&own.printed, "conclusion", &own.location)));
    let doubt = Doubt::gravest(&failure.doubts());
    let consequence = match (
        failure.open_route(answer.authority),
        gravest.assessment.is_exemption() || failure.share().is_none(),
    ) {
        (Some(open), _) => format!(
            "the claimed method fails, but another may be used ({}), by which {}",
            open.route(),
            open.in_words()
        ),
        (None, true) => "the device needs a further evaluation".to_owned(),
        (None, false) => "the device does not comply".to_owned(),
    };
    Some(Finding {
        severity: if doubt.is_none() { Severity::Error } else { Severity::Warning },
        effect: Effect::ChangesVerdict,
        message,
        printed: result.printed.clone(),
        unit: result.unit.symbol().to_owned(),
        location: result.location.clone(),
        related: related.collect(),
        working: Some(failure.working()),
        clause: Some(if let Outcome::Compared { limit, .. } = gravest.assessment.outcome {
            limit.clause.to_owned()
        } else {
            failure.route()
        }),
        cause: Some(failure.steps().into_iter().collect::<Vec<_>>().join("; "))
            .filter(|cause| !cause.is_empty()),
        consequence: Some(consequence),
        assumptions: gravest
            .assessment
            .assumptions
            .iter()
            .cloned()
            .chain(doubt.map(|doubt| doubt.sentence().to_owned()))
            .collect(),
        ..Finding::default()
    })
}
