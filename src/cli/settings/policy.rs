//! Which findings count, and how much: rules selected, ignored and re-graded, waivers, and decisions.

use std::collections::BTreeSet;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use super::{Waiver, by_name, one_of};
use crate::audit::{Audit, Correction, Severity};
use crate::bind::corrections::describe;
use crate::decisions::Decisions;
use crate::output::wording::counted;
use crate::pipeline::Options;
use crate::rules::rules;

/// A group of flags, and the file's `[rules]` table.
#[derive(Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Rules")]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct RuleArgs {
    /// Report only these rules; `*` stands for any part of an id
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    select: Vec<RulePattern>,
    /// Do not report these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    ignore: Vec<RulePattern>,
    /// Give a rule's findings another severity
    #[arg(long, value_name = "RULE=SEVERITY", value_delimiter = ',', value_parser = grade)]
    #[serde(deserialize_with = "grades")]
    severity: Vec<(RulePattern, Severity)>,
    /// The lowest severity that gives exit status 1 [default: error]
    #[arg(long, value_name = "SEVERITY", value_parser = one_of::<Severity>(&["error", "warning", "note"]))]
    pub fail_on: Option<Severity>,
}

fn grade(text: &str) -> Result<(RulePattern, Severity), String> {
    let (rule, severity) = text.split_once('=').ok_or("write it as RULE=error, RULE=warning or RULE=note")?;
    Ok((rule.parse()?, by_name(severity).map_err(|error| error.to_string())?))
}

fn grades<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<(RulePattern, Severity)>, D::Error> {
    let table = std::collections::BTreeMap::<RulePattern, Severity>::deserialize(deserializer)?;
    let mut grades: Vec<_> = table.into_iter().collect();
    // A table has no order, so a rule's own id wins over a wildcard.
    grades.sort_by_key(|(rule, _)| !rule.0.as_str().contains('*'));
    Ok(grades)
}

/// A rule's id, or a wildcard that fits at least one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RulePattern(pub glob::Pattern);

impl FromStr for RulePattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_known = |pattern: &glob::Pattern| rules().any(|rule| pattern.matches(rule.id));
        let pattern = glob::Pattern::new(text.trim()).ok().filter(is_known);
        pattern.map(Self).ok_or_else(|| format!("there is no rule `{text}`; `rfaudit rules` lists them"))
    }
}

impl<'de> Deserialize<'de> for RulePattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[derive(Clone)]
pub(in crate::cli) struct Policy {
    select: Vec<RulePattern>,
    ignore: Vec<RulePattern>,
    /// The last one that fits wins.
    grades: Vec<(RulePattern, Severity)>,
    /// Each with whether it has been used.
    waivers: Vec<(Waiver, bool)>,
    pub decisions: Vec<Decisions>,
    /// The hashes of the reports that decisions were applied to.
    decided: BTreeSet<String>,
    /// Those of the configuration file that have fitted no report yet.
    unused_corrections: Vec<Correction>,
}

impl Policy {
    /// `--select` replaces the file's choice of rules. The other flags add to the file.
    pub(super) fn new(file: RuleArgs, flags: &RuleArgs, waivers: Vec<Waiver>) -> Self {
        let (select, ignore) = if flags.select.is_empty() {
            (file.select, file.ignore)
        } else {
            (flags.select.clone(), Vec::new())
        };
        Self {
            select,
            ignore: [ignore, flags.ignore.clone()].concat(),
            grades: [file.severity, flags.severity.clone()].concat(),
            waivers: waivers.into_iter().map(|waiver| (waiver, false)).collect(),
            decisions: Vec::new(),
            decided: BTreeSet::new(),
            unused_corrections: Vec::new(),
        }
    }

    pub(super) fn with_review(self, decisions: Vec<Decisions>, options: &Options) -> Self {
        Self { decisions, unused_corrections: options.corrections_for_all().collect(), ..self }
    }

    pub fn apply(&mut self, audit: &mut Audit) {
        self.grade(audit);
        self.decide(audit);
    }

    pub fn decide(&mut self, audit: &mut Audit) {
        if let Some(decisions) = self.decisions.iter().rfind(|decisions| decisions.are_for(audit)) {
            decisions.apply(audit);
            self.decided.insert(decisions.sha256.clone());
        }
    }

    pub fn unused_decisions(&self) -> impl Iterator<Item = String> {
        self.decisions.iter().filter(|own| !self.decided.contains(&own.sha256)).map(|own| {
            format!(
                "the decisions on {} were not applied, because no report here has the same content",
                own.file
            )
        })
    }

    /// A sentence on each decisions file and each correction that did nothing.
    pub fn unused_corrections(&self) -> Vec<String> {
        let corrections = self.unused_corrections.iter().filter_map(|correction| describe(correction).ok());
        let corrections = corrections.map(|words| format!("this setting fitted no table: {words}"));
        self.unused_decisions().chain(corrections).collect()
    }

    /// Everything but a reviewer's decisions.
    pub fn grade(&mut self, audit: &mut Audit) {
        self.unused_corrections.retain(|own| audit.corrections.iter().all(|used| used.correction != *own));
        let hidden: Vec<_> = audit.findings.extract_if(.., |finding| !self.reports(&finding.rule)).collect();
        if !hidden.is_empty() {
            let rules: BTreeSet<_> = hidden.iter().map(|finding| finding.rule.as_str()).collect();
            let (count, rules) = (counted(hidden.len(), "finding"), Vec::from_iter(rules).join(", "));
            audit.remarks.push(format!("{count} left out, from rules that are switched off: {rules}"));
        }
        for finding in &mut audit.findings {
            let grade = self.grades.iter().rfind(|(rule, _)| rule.0.matches(&finding.rule));
            finding.severity = grade.map_or(finding.severity, |(_, severity)| *severity);
            for (waiver, used) in &mut self.waivers {
                if waiver.covers(finding, &audit.path) {
                    finding.waiver.get_or_insert_with(|| waiver.reason.clone());
                    *used = true;
                }
            }
        }
        audit.settle_status();
    }

    pub fn unused_waivers(&self) -> Vec<String> {
        self.waivers.iter().filter(|(_, used)| !used).map(|(waiver, _)| waiver.describe()).collect()
    }

    fn reports(&self, rule: &str) -> bool {
        let fits = |patterns: &[RulePattern]| patterns.iter().any(|pattern| pattern.0.matches(rule));
        (self.select.is_empty() || fits(&self.select)) && !fits(&self.ignore)
    }
}
