//! Lists what was recomputed.

use std::collections::BTreeMap;

use crate::arithmetic::quoted::QuotedCheck;
use crate::arithmetic::{Checks, Outcome};
use crate::audit::{Exposure, Identity, Value, ValueStatus};
use crate::lex::identifiers::Scheme;
use crate::model::paperwork::Name;
use crate::model::{Device, FactId, Report, Role, Stated};
use crate::rules::Context;

pub fn all(context: &Context) -> Vec<Value> {
    let facts = context.facts().filter_map(|id| Some((context.fact(id).span, of_fact(context, id)?)));
    let quoted = context.checks.quoted.iter().map(|cell| (cell.span, of_quoted(context, cell)));
    let operands =
        context.scope().checks().flat_map(|(_, check)| &check.computed_operands).map(|(operand, factor)| {
            let value = Value {
                printed: operand.printed.clone(),
                unit: factor.unit.symbol().to_owned(),
                quantity: factor.role.name().to_owned(),
                status: ValueStatus::Verified,
                recomputed: Some(factor.value),
                location: context.location(operand.span),
                working: Some(context.scope().shown(factor)),
                ..Value::default()
            };
            (operand.span, value)
        });
    let mut by_place = BTreeMap::new();
    // A merged cell is checked in every row that it spans, and its worst outcome counts.
    for (span, value) in facts.chain(operands).chain(quoted) {
        if value.status == ValueStatus::Mismatch || !by_place.contains_key(&span) {
            by_place.insert(span, value);
        }
    }
    by_place.into_values().collect()
}

fn status(agrees: bool) -> ValueStatus {
    if agrees { ValueStatus::Verified } else { ValueStatus::Mismatch }
}

fn of_fact(context: &Context, id: FactId) -> Option<Value> {
    let (scope, fact) = (context.scope(), context.fact(id));
    let value = || Value {
        printed: fact.printed.clone(),
        unit: fact.unit.symbol().to_owned(),
        quantity: fact.role.name().to_owned(),
        location: context.location(fact.span),
        ..Value::default()
    };
    match &scope.outcomes[id] {
        Outcome::Input => None,
        Outcome::Unchecked(reason) => Some(Value { reason: Some((*reason).to_owned()), ..value() }),
        Outcome::Checked(check) => Some(Value {
            status: status(check.is_verified()),
            recomputed: Some(fact.unit.express(check.derivation.value())).filter(|value| value.is_finite()),
            working: Some(scope.working(id, &check.derivation)),
            clause: check.derivation.clause.map(str::to_owned),
            assumptions: check.assumptions(),
            inputs: context.inputs(check),
            ..value()
        }),
    }
}

fn of_quoted(context: &Context, cell: &QuotedCheck) -> Value {
    let (unit, quantity) = (cell.unit.symbol().to_owned(), Value::QUOTED.to_owned());
    let value = Value {
        printed: cell.printed.clone(),
        unit,
        quantity,
        location: context.location(cell.span),
        ..Value::default()
    };
    match &cell.result {
        Err(reason) => Value { reason: Some((*reason).to_owned()), ..value },
        Ok(expected) => Value {
            status: status(expected.agrees),
            recomputed: expected.value,
            working: Some(format!("the rule has {}", expected.text)),
            clause: Some(expected.clause.to_owned()),
            ..value
        },
    }
}

fn transmitter_name(report: &Report, result: FactId) -> String {
    let (fact, case) = (&report.facts[result], report.case_of(result));
    let technology = report.radio(result).technology().filter(|_| fact.role != Role::Sum);
    let name = Some(case.label.clone())
        .filter(|label| !label.is_empty())
        .or(technology.map(|own| own.name().to_owned()));
    let frequency = report.neighbours(result).find(|(_, other)| other.role == Role::Frequency);
    let parts: Vec<_> = name.into_iter().chain(frequency.map(|(_, frequency)| frequency.shown())).collect();
    if parts.is_empty() { fact.role.words() } else { parts.join(", ") }
}

pub fn exposures(context: &Context) -> Vec<Exposure> {
    let limit_checks = context
        .checks
        .limit_checks
        .iter()
        .filter(|limit_check| !context.is_repeated_result(limit_check.result));
    let exposures = limit_checks.map(|limit_check| {
        let fact = context.fact(limit_check.result);
        // A share of a limit can be read off linear figures only.
        let unit = if fact.unit.is_decibel() { crate::quantity::Unit::Milliwatt } else { fact.unit };
        Exposure {
            label: transmitter_name(context.report(), limit_check.result),
            authority: (limit_check
                .threshold
                .filter(|threshold| threshold.route != crate::standards::Route::Sum))
            .map(|threshold| threshold.standard.authority().id().to_owned()),
            quantity: fact.role.name().to_owned(),
            unit: unit.symbol().to_owned(),
            printed: unit.express(fact.value()),
            recomputed: unit.express(limit_check.corrected),
            printed_limit: limit_check.printed_limit.map(|limit| unit.express(context.fact(limit).value())),
            limit: unit.express(limit_check.limit),
            location: context.location(fact.span),
            sar: None,
        }
    });
    exposures
        .filter(|exposure| (exposure.printed + exposure.recomputed + exposure.limit).is_finite())
        .collect()
}

/// The rules whose limits the results were judged by.
pub fn regimes(checks: &Checks) -> Vec<String> {
    let of_results = checks
        .limit_checks
        .iter()
        .filter_map(|limit_check| limit_check.threshold)
        .filter(|threshold| threshold.route != crate::standards::Route::Sum);
    let mut standards: Vec<_> = of_results.map(|threshold| threshold.standard).collect();
    if standards.is_empty() {
        standards.extend(
            checks.scope().checks().filter_map(|(_, check)| Some(check.derivation.threshold?.standard)),
        );
    }
    standards.sort();
    standards.dedup();
    standards.into_iter().map(|standard| standard.name().to_owned()).collect()
}

/// The first of each name that the report gives to itself and to its product.
pub fn identity(device: &Device) -> Identity {
    let own = |scheme| {
        let found = device.identifiers.iter().find(|own| own.scheme == scheme && !own.is_contained);
        found.map(|own| own.figure.printed.clone()).unwrap_or_default()
    };
    let first = |names: &[Stated<Name>]| names.first().map(|name| name.printed.clone()).unwrap_or_default();
    Identity {
        fcc_id: own(Scheme::Fcc),
        ic_number: own(Scheme::Ised),
        model: first(&device.paperwork.models),
        report_number: first(&device.paperwork.report_numbers),
    }
}
