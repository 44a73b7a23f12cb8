//! Recomputes every derived value of a [`Report`], and says why one that disagrees may do so.
//!
//! Each relation lists the derivations that a competent lab could mean. A value is verified if one
//! of them meets it; otherwise it is compared with the one that its label and its column call for.

mod cause;
mod derivation;
mod doubts;
mod equations;
mod pattern;

mod inputs;
mod judge;
mod limits;
mod outcome;
mod outcomes;
pub mod quoted;
mod relations;
pub mod sar;

mod scope;

mod limit_check;
#[cfg(test)]
mod tests;
mod variant;
mod working;

pub use cause::Slip;
pub use derivation::{Derivation, Factor, Kind, OmittedTolerance, Trust};
pub use equations::{as_written, foreign_operands};
pub use inputs::Reach;
pub use judge::NEGLIGIBLE;
pub use limit_check::LimitCheck;
pub use outcome::{Check, Fit, Outcome};
pub use outcomes::Outcomes;
pub use scope::Scope;
pub use variant::{Tag, Variant};

use crate::model::{FactId, Report};
use quoted::QuotedCheck;

/// A report with the outcome of each of its facts.
pub struct Checks {
    report: Report,
    outcomes: Outcomes,
    pub limit_checks: Vec<LimitCheck>,
    pub quoted: Vec<QuotedCheck>,
    /// Per fact: the verified values that were computed from it as printed.
    users: Vec<Vec<FactId>>,
}

pub fn check(report: Report) -> Checks {
    let mut outcomes = Outcomes::new(&report);
    report.checked_groups().for_each(|group| outcomes.check_group(&report, &report.groups[group]));
    let scope = outcomes.scope(&report);
    let mut users = vec![Vec::new(); scope.report.facts.len()];
    for (id, check) in scope.checks().filter(|(_, check)| check.is_verified()) {
        let as_printed = check.derivation.factors.iter().filter(|factor| !factor.mended);
        as_printed.flat_map(|factor| factor.facts()).for_each(|input| users[*input].push(id));
    }
    Checks { limit_checks: limit_check::all(&scope), quoted: quoted::check(&scope), report, outcomes, users }
}

impl Checks {
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub fn scope(&self) -> Scope<'_> {
        self.outcomes.scope(&self.report)
    }

    /// The values that follow from a fact as it is printed.
    pub fn affected_by(&self, root: FactId) -> Vec<FactId> {
        /// Enough to show the way to the verdict.
        const MOST: usize = 24;
        let mut found = vec![root];
        let mut next = 0;
        while next < found.len() && found.len() < MOST {
            let new: Vec<_> =
                self.users[found[next]].iter().filter(|user| !found.contains(user)).take(MOST).collect();
            found.extend(new);
            next += 1;
        }
        found.split_off(1)
    }

    /// The comparisons with a limit that are made in a fact's case.
    pub fn limit_checks_beside(&self, fact: FactId) -> &[LimitCheck] {
        let facts = &self.report().case_of(fact).facts;
        let from = |id: FactId| self.limit_checks.partition_point(|limit_check| limit_check.result < id);
        &self.limit_checks[from(facts.start)..from(facts.end)]
    }
}
