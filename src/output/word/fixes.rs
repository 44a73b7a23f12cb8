//! Which printed values can be put right without asking anybody, and what they become.

use std::collections::{BTreeMap, HashMap};

use crate::audit::{Audit, Finding, Location, Severity, Value, ValueStatus};
use crate::model::Role;
use crate::quantity::{DecimalMark, format_like, signed_number};
use crate::rules::SAME_FAULT;

/// The rules whose error is in a result, and not in an input or a unit.
const ARITHMETIC_RULES: [&str; 12] = [
    "antenna-gain",
    "power-conversion",
    "radiated-power",
    "tune-up-maximum",
    "power-density",
    "field-strength",
    "exclusion-value",
    "estimated-sar",
    "safe-distance",
    "ratio-sum",
    "equation",
    "wrong-limit",
];
/// These are declared or measured, even where a report converts them to another unit.
const INPUTS: [Role; 5] = [Role::Frequency, Role::Distance, Role::Duty, Role::Tolerance, Role::TestField];
/// Each round takes one step along a chain, and the longest runs from a tolerance to a sum in about eight.
const ROUNDS: usize = 12;

/// By index into the audit's values, the new text.
pub(super) type Fixes = BTreeMap<usize, String>;

/// `audit_with` audits the report as it is once these fixes are accepted.
pub(super) fn certain(
    audit: &Audit,
    can_change: impl Fn(&Value) -> bool,
    audit_with: impl Fn(&Fixes) -> Option<Audit>,
) -> Fixes {
    let may_change =
        |value: &Value| INPUTS.iter().all(|role| role.name() != value.quantity) && can_change(value);
    let is_wrong = |value: &Value| {
        let is_named = |finding: &Finding| {
            let repeats = finding.related.iter().filter(|related| related.label == SAME_FAULT);
            repeats
                .map(|related| &related.location)
                .chain([&finding.location])
                .any(|at| *at == value.location)
        };
        let is_certain = |finding: &Finding| {
            finding.severity == Severity::Error
                && (ARITHMETIC_RULES.contains(&finding.rule.as_str()) || restates_verified(value, audit))
        };
        value.status == ValueStatus::Mismatch
            && value.assumptions.is_empty()
            && audit.findings_to_send().any(|(_, finding)| is_certain(finding) && is_named(finding))
    };
    let roots = audit.values.iter().enumerate().filter(|(_, value)| is_wrong(value) && may_change(value));
    let mut fixes: Fixes =
        roots.filter_map(|(index, value)| Some((index, right_text(value, value)?))).collect();
    let original: HashMap<_, _> = slots(audit).zip(0..).collect();
    for _ in 0..ROUNDS {
        let Some(fixed) = Some(&fixes).filter(|fixes| !fixes.is_empty()).and_then(&audit_with) else { break };
        let is_fixed = |at: &Location| fixes.keys().any(|index| audit.values[*index].location == *at);
        let follower = |(slot, now): (_, &Value)| {
            let index = *original.get(&slot)?;
            let before: &Value = &audit.values[index];
            let is_same_value = now.printed == *fixes.get(&index).unwrap_or(&before.printed);
            let follows = before.inputs.iter().any(|input| is_fixed(&input.location))
                && (before.status == ValueStatus::Verified || fixes.contains_key(&index));
            let is_stale =
                now.status == ValueStatus::Mismatch && is_same_value && follows && may_change(before);
            Some((index, right_text(now, before).filter(|text| is_stale && *text != now.printed)?))
        };
        let followers: Vec<_> = slots(&fixed).zip(&fixed.values).filter_map(follower).collect();
        if followers.is_empty() {
            break;
        }
        fixes.extend(followers);
    }
    fixes.retain(|index, text| *text != audit.values[*index].printed);
    fixes
}

/// Of two figures for one result, the wrong one is known only if the other was verified.
fn restates_verified(value: &Value, audit: &Audit) -> bool {
    let [source] = &value.inputs[..] else { return false };
    audit.values.iter().any(|other| {
        other.location == source.location
            && other.quantity == value.quantity
            && other.status == ValueStatus::Verified
    })
}

/// What a value keeps when others on its line change their length: its line, its quantity and its turn.
fn slots(audit: &Audit) -> impl Iterator<Item = (u32, &str, usize)> {
    let mut counts = HashMap::new();
    audit.values.iter().map(move |value| {
        let count = counts.entry((value.location.line, value.quantity.as_str())).or_insert(0);
        *count += 1;
        (value.location.line, value.quantity.as_str(), *count)
    })
}

/// The recomputed value, with the places and the decimal mark of the original.
fn right_text(value: &Value, original: &Value) -> Option<String> {
    let ("", printed) = signed_number(&original.printed, DecimalMark::Unknown).ok()? else { return None };
    let text = format_like(value.recomputed.filter(|_| !printed.ambiguous)?, printed);
    let has_decimal_comma =
        original.printed.contains(',') && !original.printed.contains('.') && !printed.whole;
    Some(if has_decimal_comma { text.replace('.', ",") } else { text })
}
