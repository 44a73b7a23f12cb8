//! Each result against its limit, as printed and with every wrong value put right.

use super::derivation::{Derivation, Kind, Trust};
use super::inputs::Reach;
use super::relations::metric_of;
use super::scope::Scope;
use crate::model::{Cue, FactId, Layout, Role, Tie};
use crate::quantity::{DIPOLE_GAIN, Dimension};
use crate::standards::{Basis, Metric, Route, Standard, Threshold, is_within, kdb447498, thresholds};

/// All figures are in the result's base unit.
#[derive(Debug, Clone)]
pub struct LimitCheck {
    pub result: FactId,
    pub printed_limit: Option<FactId>,
    pub threshold: Option<Threshold>,
    pub corrected: f64,
    pub limit: f64,
    /// Neither figure rests on a guess.
    pub is_firm: bool,
    /// The power that the rule compares, where that is higher than the one that the report does.
    pub higher_power: Option<HigherPower>,
    /// The exclusion value with the prescribed rounding.
    pub prescribed: Option<f64>,
    pub worse_edge: Option<WorseEdge>,
}

/// An edge of the declared band that is nearer the limit than any evaluated channel.
#[derive(Debug, Clone, Copy)]
pub struct WorseEdge {
    pub used: FactId,
    pub declared: FactId,
    pub frequency: f64,
    /// The share of the limit there, over that at the evaluated channel.
    pub ratio: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct HigherPower {
    pub value: f64,
    /// The power itself if it is printed, or else the gain that leads to it.
    pub evidence: FactId,
    pub is_printed: bool,
    /// The rule refers radiated power to a dipole.
    pub is_erp: bool,
}

impl LimitCheck {
    pub fn passes_as_printed(&self, scope: &Scope) -> bool {
        is_within(
            scope.fact(self.result).value(),
            self.printed_limit.map_or(self.limit, |id| scope.fact(id).value()),
        )
    }

    /// Under KDB 447498 v06 the verdict follows the prescribed rounding.
    pub fn passes(&self) -> bool {
        let value = self.prescribed.unwrap_or(self.corrected);
        is_within(value, self.limit)
    }
}

/// In the order of their results.
pub fn all(scope: &Scope) -> Vec<LimitCheck> {
    let report = scope.report;
    let in_scope = |id: &FactId| report.group_of(*id).in_scope;
    let is_exposure_limit = |id: &FactId| {
        scope
            .check(*id)
            .is_none_or(|check| check.derivation.kind != Kind::Limit || check.derivation.threshold.is_some())
    };
    let is_applied = |id: &FactId| {
        scope.report.compared_with(*id).is_some()
            || (!scope.fact(*id).has(Cue::Conditional) && scope.check(*id).is_some())
    };
    let mut limit_checks: Vec<LimitCheck> = Vec::new();
    for limit in
        scope.report.with_role(Role::Limit).filter(in_scope).filter(is_exposure_limit).filter(is_applied)
    {
        let subjects = scope
            .report
            .subject_of(limit)
            .filter(|subject| scope.fact(*subject).dimension() == scope.fact(limit).dimension());
        limit_checks.extend(
            subjects
                .filter(|subject| is_evaluated(scope, *subject))
                .map(|subject| against_printed(scope, subject, limit)),
        );
    }
    let mut covered: Vec<_> = limit_checks.iter().map(|limit_check| limit_check.result).collect();
    covered.sort_unstable();
    let is_new = |id: &FactId| {
        scope
            .check(*id)
            .is_some_and(|check| !matches!(check.derivation.kind, Kind::Restatement | Kind::Conversion))
            || (scope.fact(*id).role == Role::Field && report.is_in_row(*id))
    };
    let results = (0..report.facts.len())
        .filter(|id| scope.fact(*id).role.is_exposure() || scope.fact(*id).role == Role::Sum);
    limit_checks.extend(
        results
            .filter(in_scope)
            .filter(is_new)
            .filter(|id| covered.binary_search(id).is_err())
            .filter_map(|id| against_rule(scope, id)),
    );
    if limit_checks.is_empty() && scope.checks().all(|(id, _)| !scope.fact(id).role.is_result()) {
        // A report that only states its power still has a result: that power against the cited rule.
        let powers = scope.checks().map(|(id, _)| id).filter(|id| scope.fact(*id).role.is_power());
        let is_step = |id: &FactId| {
            scope
                .report
                .neighbours(*id)
                .any(|(later, other)| later > *id && other.role.is_power() && scope.check(later).is_some())
        };
        let powers = powers.filter(|id| !is_step(id));
        limit_checks.extend(
            powers
                .max_by(|a, b| scope.fact(*a).value().total_cmp(&scope.fact(*b).value()))
                .and_then(|id| against_rule(scope, id))
                .filter(|limit_check| {
                    limit_check.is_firm
                        && (limit_check.passes()
                            || scope
                                .distances(limit_check.result, Reach::Either)
                                .iter()
                                .any(|distance| distance.fact().is_some()))
                }),
        );
    }
    limit_checks.sort_by_key(|limit_check| limit_check.result);
    limit_checks
}

/// A round power in a sentence that nothing is computed from or compared with is as likely a rule's figure.
fn is_evaluated(scope: &Scope, id: FactId) -> bool {
    let fact = scope.fact(id);
    let is_aside = fact.number.whole
        && fact.cues.only(&[Cue::Power, Cue::TuneUp]).is_empty()
        && !scope.report.is_tabulated(id)
        && scope.check(id).is_none()
        && scope.report.compared_with(id).is_none();
    !matches!(fact.role, Role::Unknown | Role::Limit) && !is_aside
}

fn against_printed(scope: &Scope, result: FactId, limit: FactId) -> LimitCheck {
    let check = scope.check(limit);
    let threshold = check.and_then(|check| check.derivation.threshold);
    let value = if check.is_some_and(|check| check.is_verified() && check.derivation.kind == Kind::Conversion)
    {
        scope.fact(limit).value()
    } else {
        scope.corrected(limit)
    };
    let is_firm = check.is_some_and(|check| check.is_verified() || check.doubts.is_empty());
    new(scope, result, Some(limit), threshold, value, is_firm)
}

fn against_rule(scope: &Scope, result: FactId) -> Option<LimitCheck> {
    let fact = scope.fact(result);
    let metric = metric_of(fact);
    let mut limits = scope.rule_limits(result, metric);
    let is_cited = |limit: &Derivation| {
        limit.threshold.is_some_and(|threshold| {
            scope.report.citations.cites(threshold.standard) && threshold.outside.is_none()
        })
    };
    limits.retain(|limit| metric != Metric::Physical(Dimension::Power) || is_cited(limit));
    let limit = limits.into_iter().min_by_key(Derivation::rank)?;
    // A sum without a unit may be of anything.
    let is_firm = limit.trust() <= Trust::Assumed
        && (fact.role != Role::Sum
            || scope.check(result).is_some_and(|check| check.derivation.kind == Kind::Physics));
    Some(new(scope, result, None, limit.threshold, limit.value(), is_firm))
}

fn new(
    scope: &Scope,
    result: FactId,
    printed_limit: Option<FactId>,
    threshold: Option<Threshold>,
    limit: f64,
    is_firm: bool,
) -> LimitCheck {
    let check = scope.check(result);
    let omitted =
        check.and_then(|check| check.derivation.omitted_tolerance).map_or(1.0, |omitted| omitted.ratio);
    let left_out = if scope.fact(result).role == Role::Field { omitted.sqrt() } else { omitted };
    let higher_power = threshold
        .filter(|_| scope.fact(result).role.is_power())
        .and_then(|threshold| higher_power(scope, result, threshold.route));
    let corrected = higher_power.map_or(scope.corrected(result) * left_out, |higher| higher.value);
    let prescribed = check
        .filter(|_| scope.fact(result).role == Role::Exclusion)
        .and_then(|check| prescribed(&check.derivation, left_out));
    let is_firm = is_firm
        && threshold.is_none_or(|own| own.confirmed || own.standard != Standard::Rss102Issue6)
        && check.is_none_or(|check| check.is_verified() || check.doubts.is_empty())
        && scope.report.group_of(result).layout != Layout::GuessedTable;
    LimitCheck {
        result,
        printed_limit,
        threshold,
        corrected,
        limit,
        is_firm,
        higher_power,
        prescribed,
        worse_edge: threshold.and_then(|threshold| worse_edge(scope, result, threshold)),
    }
}

fn worse_edge(scope: &Scope, result: FactId, threshold: Threshold) -> Option<WorseEdge> {
    let used = *scope
        .report
        .local(result, |fact| fact.role == Role::Frequency && fact.range_start.is_none())
        .first()?;
    let frequency = scope.fact(used).value();
    let is_band = |id: &FactId| {
        scope.fact(*id).range_start.is_some()
            && scope.fact(*id).extent().contains(frequency)
            && scope.fact(*id).value() < 1.2 * frequency
    };
    let declared = scope.declared(result, Role::Frequency).into_iter().find(is_band)?;
    let band = scope.fact(declared).extent();
    // A report that evaluates several channels has shown their powers, and chosen by those.
    let mut nearby =
        scope.report.before(used, Role::Frequency).chain(scope.report.after(used, Role::Frequency));
    if nearby.any(|id| {
        scope.fact(id).range_start.is_none()
            && band.contains(scope.fact(id).value())
            && scope.fact(id).value() != frequency
    }) {
        return None;
    }
    let (metric, distance) =
        (metric_of(scope.fact(result)), scope.distances(result, Reach::Either).first()?.value);
    let share = |megahertz: f64| {
        let is_same = |other: &Threshold| other.kind() == threshold.kind();
        let limit = thresholds(metric, megahertz, distance).into_iter().find(is_same)?.value;
        Some(if metric == Metric::ExclusionValue { megahertz.sqrt() } else { 1.0 } / limit)
    };
    let edges = [band.low, band.high].into_iter().filter_map(|edge| {
        Some(WorseEdge { used, declared, frequency: edge, ratio: share(edge)? / share(frequency)? })
    });
    edges.max_by(|a, b| a.ratio.total_cmp(&b.ratio)).filter(|edge| edge.ratio > 1.005)
}

fn prescribed(derivation: &Derivation, left_out: f64) -> Option<f64> {
    let (distance, frequency) = (derivation.factor(Role::Distance)?, derivation.factor(Role::Frequency)?);
    let (distance, frequency) =
        (distance.unit.to_base(distance.corrected), frequency.unit.to_base(frequency.corrected));
    let power = derivation.corrected() * left_out / kdb447498::exclusion_value(1.0, frequency, distance);
    Some(kdb447498::rounded_exclusion_value(power + 1e-9, frequency, distance))
}

/// The power that a route asks for, if it is above the one that the report compares.
fn higher_power(scope: &Scope, compared: FactId, route: Route) -> Option<HigherPower> {
    let (wants_conducted, reference) = match route.basis() {
        Basis::HigherOfConductedAndErp => (true, DIPOLE_GAIN),
        Basis::HigherOfConductedAndEirp if route == Route::IsedSar => (true, 1.0),
        Basis::Eirp => (false, 1.0),
        Basis::Erp => (false, DIPOLE_GAIN),
        _ => return None,
    };
    let own = scope.includes(compared);
    let value = scope.corrected(compared);
    let gain = scope.gains(compared).into_iter().next().filter(|gain| gain.trust <= Trust::Inherited);
    let is_sibling = |id: &FactId| {
        let theirs = scope.includes(*id);
        theirs.gain != own.gain
            && (theirs.duty || !own.duty || scope.duties(compared).iter().all(|duty| duty.value == 1.0))
            && scope.fact(*id).tie != Tie::Operand
    };
    let siblings: Vec<_> =
        scope.report.local(compared, |fact| fact.role.is_power()).into_iter().filter(is_sibling).collect();
    let as_wanted = |id: FactId| match scope.includes(id) {
        includes if includes.gain && includes.dipole => scope.corrected(id) * DIPOLE_GAIN / reference,
        includes if includes.gain => scope.corrected(id) / reference,
        _ => scope.corrected(id),
    };
    let is_erp = reference > 1.0;
    let higher = match siblings.first() {
        _ if own.gain && !wants_conducted => return None,
        Some(other) => HigherPower { value: as_wanted(*other), evidence: *other, is_printed: true, is_erp },
        None if own.gain => return None,
        None => HigherPower {
            value: value * gain.as_ref()?.corrected / reference,
            evidence: gain?.fact()?,
            is_printed: false,
            is_erp,
        },
    };
    (higher.value > value * 1.05).then_some(higher)
}
