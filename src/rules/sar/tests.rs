use super::rules;
use crate::{Options, Status, check_bytes};

fn outline(example: &str) -> (Status, Vec<String>) {
    let audit = check_bytes("example.md", example.as_bytes(), &Options::default());
    (audit.status, audit.findings.into_iter().map(|finding| finding.rule).collect())
}

#[test]
fn every_wrong_example_draws_its_rule_alone() {
    let misses = rules().map(|rule| (rule.id, outline(rule.wrong).1)).filter(|(id, found)| found != &[*id]);
    assert_eq!(misses.collect::<Vec<_>>(), []);
}

#[test]
fn every_right_example_is_clean() {
    let misses = rules()
        .map(|rule| (rule.id, outline(rule.right)))
        .filter(|(_, found)| *found != (Status::Clean, Vec::new()));
    assert_eq!(misses.collect::<Vec<_>>(), []);
}
