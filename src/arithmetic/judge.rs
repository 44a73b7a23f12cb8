//! Decides the outcome of one fact.

use super::cause::{self, Slip};
use super::certainty::{self, Certainty};
use super::consensus::{self, Consensus, Habit};
use super::derivation::{Derivation, Kind, Trust};
use super::equations::{self, Written};
use super::outcome::{Check, Fit, Outcome};
use super::relations::{self, Need};
use super::scope::Scope;
use crate::lex::equation::Equation;
use crate::model::{FactId, Role};

/// Subtracted for the way in which the other rows are computed.
const HABIT: i32 = 30;

pub fn judge(scope: &Scope, target: FactId, consensus: &Consensus) -> Outcome {
    let fact = scope.fact(target);
    let by_physics = from_relations(scope, target, consensus.get(&fact.series).copied().unwrap_or_default());
    let equation = fact.equation.map(|index| &scope.report.equations[index]);
    match equation.and_then(|equation| Some((equation, equations::as_written(equation, fact)?))) {
        Some((equation, written)) => with_equation(scope, target, equation, written, by_physics),
        None => by_physics,
    }
}

fn from_relations(scope: &Scope, target: FactId, habit: Habit) -> Outcome {
    let fact = scope.fact(target);
    if fact.role == Role::Unknown {
        let is_before = |wanted: fn(Role) -> bool| {
            scope.report.neighbours(target).any(|(id, other)| id < target && wanted(other.role))
        };
        return match () {
            _ if fact.number.whole => Outcome::Input,
            _ if scope.report.is_in_row(target) => {
                Outcome::Unchecked("its heading was not understood".to_owned())
            }
            _ if is_before(Role::is_power) && !is_before(Role::is_result) => {
                Outcome::Unchecked("its label was not understood".to_owned())
            }
            _ => Outcome::Input,
        };
    }
    let mut ways = relations::ways(scope, target);
    ways.derivations
        .retain(|way| way.value().is_finite() && (way.value() > 0.0 || way.kind == Kind::PrescribedRounding));
    let is_habit =
        |way: &Derivation| habit.agreeing > 0 && consensus::signature(scope, target, way) == habit.signature;
    let usual = ways.derivations.iter().find(|way| is_habit(way));
    let has_habit = usual.is_some();
    let need = if habit.is_binding() && has_habit { Need::Strong } else { ways.need };
    let habit = if has_habit { habit } else { Habit { agreeing: 0, ..habit } };
    let penalty = |way: &Derivation| way.total_penalty() - if is_habit(way) { HABIT } else { 0 };
    let is_objectionable = |way: &Derivation| {
        way.lapse.is_some() || way.threshold.is_some_and(|threshold| threshold.outside.is_some())
    };

    // Where the other rows agree, or the value may be an input, an unusual way that meets a value of few digits does so by chance.
    let is_chance = |way: &Derivation| {
        (habit.is_binding() || need == Need::None)
            && way.penalty >= 12
            && (cause::digits(fact) < 3.0 || way.range().high > 1.01 * way.range().low)
    };
    // One row does not have a guess, or a dipole, of its own.
    let breaks_ranks = |way: &Derivation| {
        usual.filter(|_| habit.is_binding()).is_some_and(|usual| {
            way.trust() == Trust::Guessed || way.penalty >= 12 && way.includes.dipole != usual.includes.dipole
        })
    };
    let is_far_fetched = |way: &&Derivation| !is_habit(way) && (is_chance(way) || breaks_ranks(way));
    let fitting = ways
        .derivations
        .iter()
        .filter(|way| !is_far_fetched(way))
        .map(|way| (Fit::of(fact, way.range()), way));
    // Only the expected way may be a digit off: among many, one would be by chance.
    let least = ways.derivations.iter().map(penalty).min().unwrap_or(0);
    let fitting = fitting.filter(|(fit, way)| {
        *fit == Fit::Exact || (*fit != Fit::Mismatch && need > Need::None && penalty(way) <= least + 12)
    });
    if let Some((fit, way)) = fitting.min_by_key(|(fit, way)| {
        (is_objectionable(way), penalty(way) + if *fit == Fit::Exact { 0 } else { 6 })
    }) {
        let repeats_input = way.kind == Kind::Restatement
            && way.inputs().all(|id| scope.check(id).is_none() && scope.fact(id).range_start.is_none());
        return if repeats_input { Outcome::Input } else { Check::new(way.clone(), fit).into() };
    }
    if need == Need::None {
        return Outcome::Input;
    }
    let distance = |way: &Derivation| (way.value() / fact.value()).ln().abs();
    let Some(expected) = ways
        .derivations
        .iter()
        .min_by(|a, b| penalty(a).cmp(&penalty(b)).then(distance(a).total_cmp(&distance(b))))
    else {
        return Outcome::Unchecked(ways.missing.to_owned());
    };
    let mut check =
        Check { cause: cause::find(scope, target, expected), ..Check::new(expected.clone(), Fit::Mismatch) };
    match certainty::of(scope, target, &check, need, habit) {
        Certainty::Certain => check.certain = true,
        Certainty::Doubtful(caveat) => check.caveats.extend((!caveat.is_empty()).then(|| caveat.to_owned())),
        Certainty::Unknown(_) if !fact.role.is_result() && need == Need::Weak => return Outcome::Input,
        Certainty::Unknown(reason) => return Outcome::Unchecked(reason.to_owned()),
    }
    check.into()
}

/// Weighs a written equation against what the declared inputs give.
fn with_equation(
    scope: &Scope,
    target: FactId,
    equation: &Equation,
    written: Written,
    by_physics: Outcome,
) -> Outcome {
    let fact = scope.fact(target);
    let physics = if let Outcome::Checked(check) = by_physics { Some(*check) } else { None };
    let holds = written.fit != Fit::Mismatch;
    let repair = written.repair.map(|repair| format!("the equation was read assuming that {repair}"));
    let mut own =
        Check { caveats: repair.into_iter().collect(), ..Check::new(written.derivation, written.fit) };
    if fact.role == Role::Sum
        && let Some(corrected) = equations::corrected_sum(scope, target, equation)
    {
        own.derivation.factors[0].corrected = corrected;
    }
    if holds && fact.role == Role::Sum {
        own.stray_operand = equations::foreign_limit(scope, target, equation);
    }
    match physics {
        // Of the many shares and sums that the results allow, the equation says which is meant.
        Some(physics)
            if physics.is_verified()
                && holds
                && matches!(fact.role, Role::Ratio | Role::Sum)
                && !equations::foreign_operands(scope, target, &physics.derivation).is_empty() =>
        {
            own.derivation.threshold = physics.derivation.threshold;
            own.into()
        }
        Some(physics) if physics.is_verified() && holds => {
            let computed_operands = equations::computed_operands(scope, equation, &physics.derivation);
            Check { caveats: own.caveats, stray_operand: own.stray_operand, computed_operands, ..physics }
                .into()
        }
        // The inputs bear the value out, so a misprint in the equation changes nothing.
        Some(physics)
            if physics.is_verified()
                && physics.fit == Fit::Exact
                && fact.role != Role::Sum
                && physics.derivation.penalty < 10
                && (physics.derivation.trust() <= Trust::Inherited || cause::digits(fact) >= 2.0) =>
        {
            let has_foreign_operand = !equations::foreign_operands(scope, target, &physics.derivation)
                .is_empty()
                && physics.derivation.kind == Kind::Physics;
            let is_misprint = has_foreign_operand
                || written.repair.is_none()
                    && physics.derivation.kind == Kind::Physics
                    && !equation.sides.iter().any(|side| {
                        side.readings
                            .iter()
                            .any(|reading| reading.repair.is_some() && fact.role != Role::Exclusion)
                    });
            // An operand that was rounded to a whole number moves the result this little.
            let is_misprint = is_misprint
                && !equations::is_cut_short(equation, &physics.derivation)
                && (own.derivation.value() / fact.value() - 1.0).abs() > 0.01;
            Check { equation_gives: is_misprint.then(|| own.derivation.value()), ..physics }.into()
        }
        // The equation as it stands and the declared inputs agree, so no repair can make another value right.
        Some(physics)
            if holds
                && !physics.is_verified()
                && equations::gives(equation, fact, physics.derivation.range()) =>
        {
            Check { certain: true, caveats: Vec::new(), ..physics }.into()
        }
        Some(physics) if holds && own.stray_operand.is_none() => {
            let stray = equations::stray_operand(scope, target, equation, &physics.derivation)
                .filter(|_| physics.derivation.trust() <= Trust::Assumed);
            let slip = physics.cause.as_ref().map(|cause| cause.slip);
            let is_formula_wrong = matches!(
                slip,
                Some(
                    Slip::DecibelsAsLinear(_)
                        | Slip::HalfLeftOut
                        | Slip::DistanceNotSquared
                        | Slip::Dipole
                        | Slip::PowerOfTen(_)
                )
            );
            let is_standard = (fact.role.is_exposure() || fact.role == Role::Limit)
                && physics.derivation.trust() <= Trust::Inherited;
            match stray {
                _ if is_formula_wrong && physics.derivation.trust() <= Trust::Inherited => physics.into(),
                Some(stray) => {
                    own.derivation.factors[0].corrected = physics.derivation.corrected();
                    own.derivation.includes = physics.derivation.includes;
                    own.certain =
                        physics.derivation.factors.iter().all(|factor| {
                            factor.fact() != Some(stray.declared) || factor.trust == Trust::Stated
                        });
                    Check { stray_operand: Some(stray), ..own }.into()
                }
                None if is_standard => Check {
                    certain: false,
                    caveats: vec!["the equation holds as written, but is not the usual formula".to_owned()],
                    ..physics
                }
                .into(),
                None => own.into(),
            }
        }
        _ if holds => own.into(),
        // An equation that is far from both the value and the rule has lost its exponents.
        Some(physics)
            if !physics.is_verified()
                && physics.derivation.trust() <= Trust::Inherited
                && [fact.value(), physics.derivation.value()]
                    .iter()
                    .all(|value| (own.derivation.value() / value).log10().abs() > 1.5) =>
        {
            physics.into()
        }
        physics => {
            let agrees = physics.filter(|physics| {
                !physics.is_verified() && physics.derivation.range().meets(own.derivation.range())
            });
            own.certain = (written.repair.is_none() && !fact.number.ambiguous) || agrees.is_some();
            own.cause = cause::find(scope, target, &own.derivation)
                .or(agrees.as_ref().and_then(|physics| physics.cause.clone()));
            if let Some(physics) = agrees {
                (own.derivation.includes, own.derivation.threshold) =
                    (physics.derivation.includes, physics.derivation.threshold);
            }
            own.into()
        }
    }
}
