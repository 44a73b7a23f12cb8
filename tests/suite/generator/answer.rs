//! Reads an audit's compliance answers from its JSON, which is the contract.

use rfaudit::Audit;
use serde_json::Value;

use super::specimen::Specimen;

fn answers(audit: &Audit) -> Vec<Value> {
    serde_json::to_value(audit).unwrap()["compliance"].as_array().cloned().unwrap_or_default()
}

/// The contract's fields only, since any others may hold places.
pub fn summaries(audit: &Audit) -> Vec<String> {
    let summary = |answer: &Value| {
        let words = ["authority", "verdict", "route", "worst", "missing"].map(|key| answer[key].to_string());
        // Rounded, since the order of a sum moves its last bits.
        let numbers = ["share", "distance_cm"].map(|key| answer[key].as_f64());
        format!("compliance {} {numbers:.6?}", words.join(" "))
    };
    answers(audit).iter().map(summary).collect()
}

/// What is wrong, unless there is one answer and it has the true authority, verdict and share.
pub fn untruth(audit: &Audit, specimen: &Specimen) -> Option<String> {
    let (authority, share) = (specimen.regime.authority(), specimen.true_share());
    let verdict = if share.passes() { "pass" } else { "fail" };
    let is_true = |answer: &Value| {
        answer["authority"] == authority
            && answer["verdict"] == verdict
            && answer["share"].as_f64().is_some_and(|it| share.admits(it))
    };
    if matches!(&answers(audit)[..], [answer] if is_true(answer)) {
        return None;
    }
    Some(format!("expected {authority} {verdict} at {share:.4?}, got [{}]", summaries(audit).join("; ")))
}
