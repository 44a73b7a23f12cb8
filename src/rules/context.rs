//! What a rule sees, and the parts that every finding is built from.

use std::hash::Hash;

use indexmap::IndexMap;

use crate::arithmetic::{Check, Checks, Kind, LimitCheck, Scope};
use crate::audit::{Effect, Finding, Location, Related, Severity};
use crate::compliance::Answer;
use crate::coverage::Ledger;
use crate::document::{Document, Span};
use crate::model::Device;
use crate::model::Doubt;
use crate::model::{Fact, FactId, Radio, Report, Role};
use crate::quantity::Portable;

/// The label of a further place with the same fault.
pub const SAME_FAULT: &str = "the same here";

/// A key to sort findings by.
pub(super) fn gravest_first(finding: &Finding) -> impl Ord + use<> {
    (std::cmp::Reverse(finding.severity), finding.effect != Effect::ChangesVerdict)
}

pub struct Context<'a> {
    pub checks: &'a Checks,
    pub device: &'a Device,
    pub answers: &'a [Answer],
    pub ledger: &'a Ledger,
    scope: Scope<'a>,
    document: &'a Document,
}

impl<'a> Context<'a> {
    pub fn new(
        document: &'a Document,
        checks: &'a Checks,
        device: &'a Device,
        answers: &'a [Answer],
        ledger: &'a Ledger,
    ) -> Self {
        Self { checks, device, answers, ledger, scope: checks.scope(), document }
    }

    pub fn scope(&self) -> &Scope<'a> {
        &self.scope
    }

    pub fn report(&self) -> &'a Report {
        self.checks.report()
    }

    pub fn fact(&self, id: FactId) -> &'a Fact {
        self.scope().fact(id)
    }

    /// The facts of the part of the document that is about exposure.
    pub fn facts(&self) -> impl Iterator<Item = FactId> + '_ {
        (0..self.report().facts.len()).filter(|id| self.report().group_of(*id).in_scope)
    }

    pub fn facts_with(&self, role: Role) -> impl Iterator<Item = FactId> + '_ {
        self.scope().report.with_role(role).filter(|id| self.report().group_of(*id).in_scope)
    }

    /// Each result with the radio that it is for.
    pub fn evaluated_radios(&self) -> Vec<(FactId, Radio)> {
        let results = self
            .checks
            .limit_checks
            .iter()
            .map(|limit_check| limit_check.result)
            .filter(|id| self.fact(*id).role != Role::Sum);
        results.map(|id| (id, self.report().radio(id))).collect()
    }

    /// A result that only restates an earlier one, as a conclusion does.
    pub fn is_repeated_result(&self, id: FactId) -> bool {
        self.fact(id).role.is_result()
            && self.scope().check(id).is_some_and(|check| check.derivation.kind == Kind::Restatement)
    }

    /// Whether a value follows from a wrong one.
    pub fn is_tainted(&self, id: FactId) -> bool {
        let is_wrong = |check: &Check| !check.is_verified() || check.stray_operand.is_some();
        let mut behind = vec![id];
        for _ in 0..6 {
            let checks: Vec<_> = behind.iter().filter_map(|id| self.scope().check(*id)).collect();
            if checks.iter().any(|check| is_wrong(check)) {
                return true;
            }
            behind = checks.iter().flat_map(|check| check.derivation.inputs()).take(32).collect();
        }
        false
    }

    pub fn location(&self, span: Span) -> Location {
        Location::of(span, self.document)
    }

    pub fn related_at(&self, span: Span, printed: &str, label: &str) -> Related {
        Related { printed: printed.to_owned(), label: label.to_owned(), location: self.location(span) }
    }

    pub fn related(&self, id: FactId, label: &str) -> Related {
        self.related_at(self.fact(id).span, &self.fact(id).printed, label)
    }

    /// The printed values that went into a derivation.
    pub fn inputs(&self, check: &Check) -> Vec<Related> {
        let mut ids: Vec<_> = check.derivation.inputs().collect();
        ids.dedup();
        ids.into_iter().map(|id| self.related(id, &self.fact(id).role.words())).collect()
    }

    pub fn finding_at(&self, span: Span, printed: &str, severity: Severity, message: String) -> Finding {
        Finding {
            severity,
            message,
            printed: printed.to_owned(),
            location: self.location(span),
            ..Finding::default()
        }
    }

    pub fn finding(&self, id: FactId, severity: Severity, message: String) -> Finding {
        let fact = self.fact(id);
        Finding {
            unit: fact.unit.symbol().to_owned(),
            ..self.finding_at(fact.span, &fact.printed, severity, message)
        }
    }

    /// A finding with the working and the inputs of a value's derivation.
    pub fn explained(&self, id: FactId, check: &Check, severity: Severity, message: String) -> Finding {
        Finding {
            related: self.inputs(check),
            working: Some(self.scope().working(id, &check.derivation)),
            clause: check.derivation.clause.map(str::to_owned),
            assumptions: check.assumptions(),
            ..self.finding(id, severity, message)
        }
    }

    /// The comparisons with a limit that a value bears on.
    fn limit_checks_of(&self, id: FactId) -> Vec<&'a LimitCheck> {
        let mut reached = self.checks.affected_by(id);
        reached.insert(0, id);
        let bears = |limit_check: &&LimitCheck| {
            reached.contains(&limit_check.result)
                || limit_check.printed_limit.is_some_and(|limit| reached.contains(&limit))
        };
        reached.iter().flat_map(|id| self.checks.limit_checks_beside(*id)).filter(bears).collect()
    }

    /// Whether the corrected figures give another verdict. A result too high that no limit stands beside has none.
    fn turns(&self, limit_check: &LimitCheck) -> bool {
        limit_check.passes() != limit_check.passes_as_printed(self.scope())
            && (!limit_check.passes() || limit_check.printed_limit.is_some())
    }

    /// What putting a value right does: `direction`, unless a verdict turns.
    pub fn effect(&self, id: FactId, direction: Effect) -> Effect {
        let limit_checks = self.limit_checks_of(id);
        let is_final = self.fact(id).role.is_result()
            || self.checks.affected_by(id).iter().any(|id| self.fact(*id).role.is_result());
        match () {
            _ if limit_checks.iter().any(|limit_check| self.turns(limit_check)) => Effect::ChangesVerdict,
            _ if limit_checks.is_empty() && !is_final => Effect::None,
            _ => direction,
        }
    }

    /// The effect if the exposure in a fact's case is in truth so many times higher.
    pub fn effect_of_raising(&self, id: FactId, ratio: f64) -> Effect {
        let turns = |limit_check: &LimitCheck| {
            limit_check.passes()
                && limit_check.corrected
                    * ratio.raised(if self.fact(limit_check.result).role == Role::Field { 0.5 } else { 1.0 })
                    > limit_check.limit
        };
        if self.checks.limit_checks_beside(id).iter().any(turns) {
            Effect::ChangesVerdict
        } else {
            Effect::Understates
        }
    }

    /// The corrected result against its limit.
    pub fn consequence(&self, id: FactId) -> Option<String> {
        let limit_check =
            self.limit_checks_of(id).into_iter().min_by_key(|limit_check| !self.turns(limit_check))?;
        let result = self.fact(limit_check.result);
        // Three digits, unless more are needed to tell the result from its limit.
        let digits = if (limit_check.corrected / limit_check.limit - 1.0).abs() < 0.01 { 5 } else { 3 };
        let figure = |value: f64| {
            result.unit.attach(&crate::quantity::significant(result.unit.express(value), digits))
        };
        let fails_otherwise = self.answers.iter().any(|answer| answer.unadmitted_failure().is_some());
        let verdict = match (self.turns(limit_check), limit_check.passes()) {
            (_, true) if fails_otherwise => "but the device fails for another reason",
            (true, true) => "so it passes after all",
            (true, false) => "so it no longer passes",
            (false, true) => "so it still passes",
            (false, false) => "so it still does not pass",
        };
        Some(format!(
            "corrected, the {} is {} against a limit of {}, {verdict}",
            if limit_check.higher_power.is_some() { Role::Power } else { result.role }.words(),
            figure(limit_check.corrected),
            figure(limit_check.limit)
        ))
    }

    /// Several findings as one, with all their places. The gravest leads.
    pub fn merged(&self, findings: impl Iterator<Item = Finding>) -> Option<Finding> {
        let mut findings: Vec<_> = findings.collect();
        findings.sort_by_key(gravest_first);
        let mut rest = findings.into_iter();
        let mut first = rest.next()?;
        let others = rest.filter(|other| other.location != first.location);
        let places: Vec<_> = others
            .map(|other| Related {
                printed: other.printed,
                label: SAME_FAULT.to_owned(),
                location: other.location,
            })
            .collect();
        first.related.extend(places);
        Some(first)
    }

    /// One finding per key, in the order in which the keys first occur.
    pub fn merged_by<K: Eq + Hash>(
        &self,
        findings: impl Iterator<Item = (FactId, Finding)>,
        key: impl Fn(FactId) -> K,
    ) -> Vec<Finding> {
        let mut groups: IndexMap<K, Vec<Finding>> = IndexMap::new();
        findings.for_each(|(id, finding)| groups.entry(key(id)).or_default().push(finding));
        groups.into_values().filter_map(|group| self.merged(group.into_iter())).collect()
    }

    /// A finding that rests on recognised text is a warning at most, and says so.
    pub(super) fn tempered(&self, mut finding: Finding) -> Finding {
        let mut places =
            std::iter::once(&finding.location).chain(finding.related.iter().map(|related| &related.location));
        if places.any(|place| place.ocr) {
            finding.severity = finding.severity.min(Severity::Warning);
            finding.assumptions.push(Doubt::Recognised.sentence().to_owned());
        }
        finding
    }
}
