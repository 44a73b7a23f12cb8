//! The stages after binding, for a report of measured SAR.

use std::collections::BTreeMap;

use crate::arithmetic::sar::{Check, SarChecks};
use crate::arithmetic::{self, Checks};
use crate::audit::{Audit, Exposure, SarPlace, Status, Uncompared, Value, ValueStatus};
use crate::bind;
use crate::compare::{self, Dossier};
use crate::compliance::sar::{self, SarAnswer, SarExposure};
use crate::coverage::Ledger;
use crate::document::Document;
use crate::lex::Lexer;
use crate::model::Device;
use crate::model::sar::SarReport;
use crate::quantity::Unit;
use crate::rules::Context;
use crate::rules::sar::{self as rules, Review};
use crate::standards;

pub fn examine(
    name: &str,
    document: &Document,
    lexer: Lexer,
    report: &SarReport,
) -> (Checks, Device, Ledger, Audit) {
    // The rules on citations and identifiers see the report's words, and none of its figures.
    let words = arithmetic::check(bind::sar::statements(document, lexer));
    let device = bind::device(document, lexer, &words);
    let checks = arithmetic::sar::check(report);
    let ledger = Ledger::of_sar(document, &checks);
    let findings = crate::rules::findings(&Context::new(document, &words, &device, &[], &ledger));
    let paperwork = Audit { path: name.to_owned(), status: Status::Clean, findings, ..Audit::default() };
    let audit = audit(paperwork, &checks, &ledger);
    (words, device, ledger, audit)
}

fn audit(paperwork: Audit, checks: &SarChecks, ledger: &Ledger) -> Audit {
    let mut audit = Audit { remarks: [&ledger.unread[..], &ledger.unchecked].concat(), ..paperwork };
    review(&mut audit, checks);
    let remark = super::open_question(&audit);
    audit.remarks.extend(remark.filter(|_| !checks.report.rows.is_empty()));
    audit.incomplete = !audit.remarks.is_empty();
    audit.settle_status();
    audit.remarks.extend_from_slice(&ledger.repaired);
    audit
}

/// In a submission, audits a SAR report again with the plots that were filed apart from it. Whether there are any.
pub fn join(audit: &mut Audit, compared: &mut compare::Ledger, dossier: &Dossier, all: &[Dossier]) -> bool {
    let Some(report) = dossier.sar.as_ref().filter(|_| dossier.has_sar_results()) else { return false };
    compared.pairs.retain(|pair| pair.subject == compare::Subject::Identifier);
    let reason = "the powers and bands of a SAR report are not compared with other exhibits".to_owned();
    compared.gaps = vec![Uncompared { what: "power".to_owned(), path: None, reason }];

    let mut whole = report.clone();
    for appendix in all {
        whole.plots.extend(appendix.sar_plots().iter().map(|plot| plot.clone().in_file(&appendix.path)));
    }
    let alone = rules::findings(&Review::new(&arithmetic::sar::check(report)));
    audit.findings.retain(|finding| !alone.contains(finding));
    review(audit, &arithmetic::sar::check(&whole));
    whole.plots.len() > report.plots.len()
}

fn review(audit: &mut Audit, checks: &SarChecks) {
    let review = Review::new(checks);
    audit.findings.extend(rules::findings(&review));
    audit
        .findings
        .sort_by(|a, b| (&a.location.path, a.location.order()).cmp(&(&b.location.path, b.location.order())));
    audit.values = values(&checks.checks);
    audit.compliance = review.answers.iter().map(SarAnswer::summary).collect();
    audit.regimes =
        review.answers.iter().map(|answer| standards::sar::clause(answer.authority).to_owned()).collect();
    audit.exposures =
        review.answers.first().into_iter().flat_map(sar::SarAnswer::peaks).map(exposure).collect();
}

fn values(checks: &[Check]) -> Vec<Value> {
    let mut by_place = BTreeMap::new();
    // A cell may be checked more than once, and its worst outcome counts.
    for check in checks {
        let rank = |check: &Check| (check.is_wrong(), check.status == ValueStatus::Verified);
        let known =
            by_place.entry((&check.entry.location.path, check.entry.location.order())).or_insert(check);
        *known = if rank(check) > rank(known) { check } else { known };
    }
    let value = |check: &Check| Value {
        printed: check.entry.printed.clone(),
        unit: check.relation.unit().to_owned(),
        quantity: check.relation.id().to_owned(),
        status: check.status,
        recomputed: check.expected().filter(|_| check.status != ValueStatus::Unchecked),
        reason: check.reason.filter(|_| check.status == ValueStatus::Unchecked).map(str::to_owned),
        location: check.entry.location.clone(),
        working: rules::working(check).filter(|_| check.status != ValueStatus::Unchecked),
        assumptions: check.assumption.iter().cloned().collect(),
        inputs: rules::inputs(check),
        ..Value::default()
    };
    by_place.into_values().map(value).collect()
}

fn exposure(own: &SarExposure) -> Exposure {
    let setup = own.setup;
    Exposure {
        label: setup.in_words(),
        authority: None,
        quantity: if own.is_sum { "sar-sum" } else { "reported-sar" }.to_owned(),
        unit: Unit::WattPerKg.symbol().to_owned(),
        printed: own.entry.value.value,
        recomputed: own.value,
        printed_limit: None,
        limit: own.limit,
        location: own.entry.location.clone(),
        sar: Some(SarPlace {
            band: setup.name.clone(),
            condition: setup.conditions.name().to_owned(),
            position: setup.position.clone(),
        }),
    }
}
