//! One file per rule, and their registry.

mod context;
pub(crate) mod cross;
mod mismatch;
mod paperwork;
pub(crate) mod sar;

mod antenna_gain;
mod aperture;
mod band_frequency;
mod device_class;
mod equation;
mod estimated_sar;
mod exclusion_value;
mod fcc_id_form;
mod field_strength;
mod flattering_rounding;
mod formula_range;
mod kdb_rounding;
mod lower_power;
mod mixed_editions;
mod non_compliance;
mod occupational_limit;
mod power_conversion;
mod power_density;
mod quoted_table;
mod radiated_power;
mod ratio_sum;
mod safe_distance;
mod simultaneous_use;
mod stated_formula;
mod tune_up_exceeded;
mod tune_up_maximum;
mod tune_up_omitted;
mod two_values;
mod unevaluated_radio;
mod unit_mismatch;
mod unknown_clause;
mod verdict;
mod worst_case;
mod wrong_limit;

pub(crate) use context::{Context, SAME_FAULT};

use crate::audit::{Finding, Severity};

/// What a rule looks for, as `rfaudit rules` and `rfaudit explain` show it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Rule {
    /// The stable id, such as `power-density`.
    pub id: &'static str,
    /// The highest severity that the rule gives.
    pub severity: Severity,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that matters, and the exceptions, in Markdown.
    pub explanation: &'static str,
    /// What a lab should correct, as one polite imperative sentence.
    pub remedy: &'static str,
    /// A short report that draws the finding.
    pub wrong: &'static str,
    /// The same report, corrected.
    pub right: &'static str,
    check: fn(&Context) -> Vec<Finding>,
}

static REGISTRY: &[&Rule] = &[
    &non_compliance::RULE,
    &antenna_gain::RULE,
    &power_conversion::RULE,
    &radiated_power::RULE,
    &tune_up_maximum::RULE,
    &tune_up_exceeded::RULE,
    &tune_up_omitted::RULE,
    &power_density::RULE,
    &field_strength::RULE,
    &exclusion_value::RULE,
    &estimated_sar::RULE,
    &safe_distance::RULE,
    &aperture::RULE,
    &ratio_sum::RULE,
    &equation::RULE,
    &two_values::RULE,
    &wrong_limit::RULE,
    &formula_range::RULE,
    &verdict::RULE,
    &unit_mismatch::RULE,
    &worst_case::RULE,
    &kdb_rounding::RULE,
    &flattering_rounding::RULE,
    &stated_formula::RULE,
    &lower_power::RULE,
    &band_frequency::RULE,
    &quoted_table::RULE,
    &unknown_clause::RULE,
    &mixed_editions::RULE,
    &device_class::RULE,
    &occupational_limit::RULE,
    &unevaluated_radio::RULE,
    &simultaneous_use::RULE,
    &fcc_id_form::RULE,
    &paperwork::identifier::RULE,
    &paperwork::ic_form::RULE,
    &paperwork::model::RULE,
    &paperwork::report_number::RULE,
    &paperwork::other_product::RULE,
    &paperwork::date_order::RULE,
    &paperwork::calibration::RULE,
    &paperwork::edition::RULE,
    &paperwork::placeholder::RULE,
    &paperwork::missing_distance::RULE,
    &paperwork::missing_gain::RULE,
    &paperwork::missing_tune_up::RULE,
];

/// Every rule, in the order of the rule reference.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    REGISTRY.iter().copied().chain(sar::rules()).chain(cross::rules())
}

/// What every rule finds in a report, in reading order.
pub(crate) fn findings(context: &Context) -> Vec<Finding> {
    let named = |rule: &'static Rule| {
        let mut found = (rule.check)(context);
        found.sort_by_key(context::gravest_first);
        found.into_iter().map(|finding| Finding { rule: rule.id.to_owned(), ..finding })
    };
    let mut findings: Vec<_> = rules().flat_map(named).map(|finding| context.tempered(finding)).collect();
    findings.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    // A merged cell is a fact of every row that it spans. Its gravest finding comes first, and stays.
    findings.dedup_by(|a, b| {
        a.rule == b.rule
            && a.location == b.location
            && (a.rule != non_compliance::RULE.id || a.message == b.message)
    });
    let omitted = findings.iter().find(|finding| finding.rule == paperwork::missing_distance::RULE.id);
    let is_said = |finding: &Finding| {
        finding.rule == non_compliance::RULE.id
            && findings.iter().any(|other| non_compliance::is_said_by(finding, other))
            || omitted.is_some_and(|omission| paperwork::missing_distance::explains(omission, finding))
    };
    findings.iter().filter(|finding| !is_said(finding)).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Status, check_bytes};

    fn outline(example: &str) -> (Status, Vec<(String, Severity, String)>) {
        let audit = check_bytes("example.md", example.as_bytes(), &Options::default());
        (
            audit.status,
            audit.findings.into_iter().map(|found| (found.rule, found.severity, found.message)).collect(),
        )
    }

    #[test]
    fn every_wrong_example_draws_its_rule_and_no_other_error() {
        let misses = REGISTRY.iter().map(|rule| (rule, outline(rule.wrong).1)).filter(|(rule, findings)| {
            let is_stray = |(id, severity, _): &(String, Severity, String)| {
                *severity > if id == rule.id { rule.severity } else { Severity::Note }
            };
            findings.iter().all(|(id, ..)| id != rule.id) || findings.iter().any(is_stray)
        });
        assert_eq!(misses.map(|(rule, findings)| (rule.id, findings)).collect::<Vec<_>>(), []);
    }

    #[test]
    fn every_right_example_is_clean() {
        let examples = REGISTRY.iter().map(|rule| (rule.id, outline(rule.right)));
        let misses = examples.filter(|(rule, (status, findings))| {
            *status != Status::Clean || findings.iter().any(|(id, ..)| id == rule)
        });
        assert_eq!(misses.collect::<Vec<_>>(), []);
    }

    #[test]
    fn every_rule_is_documented_under_an_id_of_its_own() {
        for rule in rules() {
            assert!(
                [rule.summary, rule.explanation, rule.remedy].iter().all(|text| text.len() > 20),
                "{}",
                rule.id
            );
            assert_eq!(rules().filter(|other| other.id == rule.id).count(), 1, "{}", rule.id);
        }
    }
}
