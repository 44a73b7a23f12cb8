//! Whether measured SAR meets the limits: each result scaled from its inputs, and each sum that nothing clears.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::arithmetic::sar::{Outcome, SarChecks, Total};
use crate::audit::{Compliance, Share, Verdict};
use crate::model::Doubt;
use crate::model::sar::{Entry, SarReport, Setup};
use crate::quantity::significant;
use crate::standards::sar::{self, Mass};
use crate::standards::{Authority, Tier, is_within};

/// Sums that differ by less than this are the same but for the rounding of their operands.
const SAME_SUM: f64 = 0.011;

const NO_SPLSR: &str = "SPLSR for a sum above the limit";
const NO_SUCH_MASS: &str = "SAR for the mass that the rule prescribes";

pub struct SarAnswer<'a> {
    pub authority: Authority,
    pub exposures: Vec<SarExposure<'a>>,
    pub missing: Vec<&'static str>,
    pub tier: Option<Tier>,
}

/// One result or one sum against its limit.
pub struct SarExposure<'a> {
    pub setup: &'a Setup,
    pub entry: &'a Entry,
    pub mass: Mass,
    pub value: f64,
    pub limit: f64,
    pub is_sum: bool,
    /// The printed value is not the one that its inputs give.
    pub is_corrected: bool,
    pub doubts: Vec<Doubt>,
}

impl SarExposure<'_> {
    pub fn share(&self) -> f64 {
        self.value / self.limit
    }

    pub fn fails(&self) -> bool {
        !is_within(self.value, self.limit)
    }

    pub fn working(&self) -> String {
        let subject = if self.is_sum { "sum of the" } else { "reported" };
        let value = if self.is_corrected || self.entry.printed.is_empty() {
            significant(self.value, 4)
        } else {
            self.entry.printed.clone()
        };
        format!(
            "the {subject} {} SAR is {value} W/kg against a limit of {} W/kg",
            self.mass.name(),
            self.limit
        )
    }
}

/// None for a file of plots, which has no reported SAR.
pub fn answers<'a>(checks: &SarChecks<'a>) -> Vec<SarAnswer<'a>> {
    let report = checks.report;
    if report.rows.is_empty() && !report.plots.is_empty() && report.highest.is_empty() {
        return Vec::new();
    }
    let mut answers: Vec<_> = report.authorities.iter().map(|authority| answer(checks, *authority)).collect();
    // An authority that is cited beside another, with no value of the mass that it asks for, is background.
    let is_tested = |answer: &SarAnswer| answer.missing != [NO_SUCH_MASS];
    if answers.iter().any(is_tested) {
        answers.retain(is_tested);
    }
    answers
}

fn answer<'a>(checks: &SarChecks<'a>, authority: Authority) -> SarAnswer<'a> {
    let report = checks.report;
    let has_one_gram = checks.outcomes.iter().any(|own| own.dose.mass == Mass::OneGram);
    // The limit of a value, if it is of the mass that the authority asks for at its place.
    let exposure = |setup: &'a Setup, mass: Mass, is_alone: bool, entry: &'a Entry, value: f64| {
        let asks_one_gram = sar::mass(authority, false) == Mass::OneGram;
        // Where the trunk is judged by 1 g, a 10-g value that stands alone is for a limb.
        let is_limb = setup.conditions.is_limb() && (mass == Mass::TenGrams || !is_alone)
            || asks_one_gram
                && mass == Mass::TenGrams
                && is_alone
                && !setup.conditions.excludes_limb()
                && (has_one_gram || report.authorities.len() == 1);
        let limit = sar::limit(authority, report.tier(), is_limb);
        let may_be_limb = !is_limb
            && !setup.conditions.excludes_limb()
            && (mass == Mass::OneGram && !is_alone
                || mass == Mass::TenGrams && value <= sar::limit(authority, report.tier(), true));
        let may_be_worker = report.tier.is_none()
            && report.notes.is_push_to_talk
            && value <= sar::limit(authority, Tier::Occupational, is_limb);
        let doubts =
            Doubt::among([(may_be_limb, Doubt::BodyPartUnstated), (may_be_worker, Doubt::UsersUnstated)]);
        (mass == sar::mass(authority, is_limb)).then_some(SarExposure {
            setup,
            entry,
            mass,
            value,
            limit,
            is_sum: false,
            is_corrected: false,
            doubts,
        })
    };
    let of_row = |own: &Outcome<'a>| {
        let mut exposure =
            exposure(&own.row.setup, own.dose.mass, own.row.doses.len() == 1, own.entry, own.value)?;
        exposure.doubts.extend(&own.doubts);
        Some(SarExposure { is_corrected: own.is_corrected, ..exposure })
    };
    let mut exposures: Vec<_> = checks.outcomes.iter().filter_map(of_row).collect();
    let mut missing = Vec::new();
    if exposures.is_empty() {
        missing.push(if report.rows.is_empty() { "table of SAR results" } else { NO_SUCH_MASS });
        return SarAnswer { authority, exposures, missing, tier: report.tier };
    }
    let masses: HashSet<_> = report.sums.iter().map(|sum| (sum.table, sum.mass)).collect();
    for total in &checks.totals {
        let sum = total.sum;
        let is_alone = Mass::BOTH.iter().any(|mass| !masses.contains(&(sum.table, *mass)));
        let Some(mut exposure) = exposure(&sum.setup, sum.mass, is_alone, &sum.total, total.value) else {
            continue;
        };
        (exposure.is_sum, exposure.is_corrected) = (true, total.is_corrected);
        exposure.doubts.extend(&total.doubts);
        match exposure.fails().then(|| clearance(checks, total)) {
            Some(Clearance::Cleared) => {}
            Some(Clearance::NotFound) => missing.push(NO_SPLSR),
            Some(Clearance::None) if !total.is_traced && !sum.has_formula => {
                missing.push("source of a sum above the limit")
            }
            Some(Clearance::None) | None => exposures.push(exposure),
        }
    }
    // Where no table of sums was found, the summary's is all that is known of them.
    for own in report.highest.iter().filter(|own| own.is_sum && checks.totals.is_empty()) {
        let mass = own.mass.unwrap_or(sar::mass(authority, own.setup.conditions.is_limb()));
        let exposure = exposure(&own.setup, mass, true, &own.entry, own.entry.value.value);
        match exposure {
            Some(own) if own.fails() && report.notes.has_clearance => missing.push(NO_SPLSR),
            other => exposures.extend(other.map(|own| SarExposure { is_sum: true, ..own })),
        }
    }
    leave_open(report, &mut exposures, &mut missing);
    // In a table without rules, a failure that is not printed as one may come from a misread column.
    let count = exposures.len();
    exposures.retain(|own| {
        !(own.fails()
            && own.doubts.contains(&Doubt::GuessedColumns)
            && (own.is_corrected || own.doubts.contains(&Doubt::ColumnNotUnderstood)))
    });
    if report.has_unread_results || exposures.len() < count {
        missing.push("readable form of some results");
    }
    missing.sort_unstable();
    missing.dedup();
    SarAnswer { authority, exposures, missing, tier: report.tier }
}

/// Takes out the failures that turn on something which the report does not say.
///
/// A push-to-talk radio is as likely for workers as not, and a device that is tested on a limb has both limits.
fn leave_open(report: &SarReport, exposures: &mut Vec<SarExposure>, missing: &mut Vec<&'static str>) {
    let has_limb = report
        .highest
        .iter()
        .map(|own| &own.setup)
        .chain(report.rows.iter().map(|row| &row.setup))
        .any(|setup| setup.conditions.is_limb());
    if !has_limb {
        // A sum is of the results, so it is for a limb only if some of them are.
        exposures
            .iter_mut()
            .filter(|own| own.is_sum)
            .for_each(|own| own.doubts.retain(|doubt| *doubt != Doubt::BodyPartUnstated));
    }
    for (doubt, input, is_open) in [
        (Doubt::UsersUnstated, "exposure category", true),
        (Doubt::BodyPartUnstated, "body part for a result", has_limb),
    ] {
        let count = exposures.len();
        exposures.retain(|own| !(is_open && own.fails() && own.doubts.contains(&doubt)));
        missing.extend((exposures.len() < count).then_some(input));
    }
}

enum Clearance {
    Cleared,
    /// The report has an analysis of the peaks, in a form that was not read.
    NotFound,
    None,
}

/// KDB 447498 D01, 4.3.2: a sum above the limit needs no measurement if every pair's SPLSR is low enough.
fn clearance(checks: &SarChecks, total: &Total) -> Clearance {
    let sum = total.sum;
    let is_part = |case: &&Total| {
        let has = |entry: &Entry| {
            sum.operands.iter().any(|own| own.entry.value.rounded().meets(entry.value.rounded()))
        };
        let is_same = (case.sum.total.value.value - sum.total.value.value).abs() < SAME_SUM;
        case.sum.mass == sum.mass
            && (is_same
                || case.sum.operands.len() > 1 && case.sum.operands.iter().all(|operand| has(&operand.entry)))
    };
    let cases = || checks.totals.iter().filter(|case| case.ratio.is_some());
    let ratios: Vec<_> = total
        .ratio
        .map_or_else(|| cases().filter(is_part).filter_map(|case| case.ratio).collect(), |own| vec![own]);
    let is_printed_above = sum.total.value.value > total.value - SAME_SUM;
    let is_elsewhere =
        sum.refers_on || cases().next().is_none() && checks.report.notes.has_clearance && is_printed_above;
    match (ratios.is_empty(), ratios.iter().all(|ratio| sar::clears(*ratio, sum.mass))) {
        (false, true) => Clearance::Cleared,
        (true, _) if is_elsewhere => Clearance::NotFound,
        _ => Clearance::None,
    }
}

impl<'a> SarAnswer<'a> {
    pub fn worst(&self) -> Option<&SarExposure<'a>> {
        self.exposures.iter().rev().max_by(|a, b| a.share().total_cmp(&b.share()))
    }

    /// The worst of each band, condition and position.
    pub fn peaks(&self) -> impl Iterator<Item = &SarExposure<'a>> {
        self.worst_by(|own| (own.is_sum, &own.setup.name, own.setup.conditions, &own.setup.position))
    }

    fn worst_by<'b, K: std::hash::Hash + Eq>(
        &'b self,
        key: impl Fn(&'b SarExposure<'a>) -> K,
    ) -> impl Iterator<Item = &'b SarExposure<'a>> {
        let mut worst: IndexMap<K, &SarExposure> = IndexMap::new();
        for own in &self.exposures {
            let known = worst.entry(key(own)).or_insert(own);
            *known = if own.share() > known.share() { own } else { known };
        }
        worst.into_values()
    }

    pub fn summary(&self) -> Compliance {
        let verdict = |own: &SarExposure| if own.fails() { Verdict::Fail } else { Verdict::Pass };
        let share = |own: &SarExposure| Share {
            name: own.setup.in_words(),
            verdict: verdict(own),
            share: Some(own.share()),
            location: own.entry.location.clone(),
        };
        let worst = self.worst();
        let open = if self.missing.is_empty() { Verdict::Pass } else { Verdict::Undetermined };
        let assumed = self.tier.is_none().then(|| {
            "the report does not say who uses the device, so the limits for the general population apply"
                .to_owned()
        });
        Compliance {
            authority: self.authority.id().to_owned(),
            verdict: worst.map_or(Verdict::Undetermined, verdict).max(open),
            share: worst.map(SarExposure::share),
            route: format!("measured SAR, {}", sar::clause(self.authority)),
            worst: worst.map(|own| own.setup.in_words()).unwrap_or_default(),
            missing: self.missing.iter().map(|input| (*input).to_owned()).collect(),
            working: worst.map(SarExposure::working).unwrap_or_default(),
            assumptions: assumed.into_iter().collect(),
            shares: self
                .worst_by(|own| (own.is_sum, &own.setup.name, own.setup.conditions))
                .map(share)
                .collect(),
            ..Compliance::default()
        }
    }
}
