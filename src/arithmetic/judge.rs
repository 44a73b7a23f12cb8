//! Decides the outcome of one fact.

use super::cause::{self, Slip};
use super::derivation::{Derivation, Kind, Trust};
use super::doubts::{self, DECADES};
use super::equations::{self, Written};
use super::outcome::{Check, Fit, Outcome};
use super::pattern::{self, Pattern, Patterns};
use super::relations::{self, Expect};
use super::scope::Scope;
use super::variant::{Rank, Tag, Variant};
use crate::lex::equation::Equation;
use crate::model::{Doubt, FactId, Precision, Role, Weight};
use crate::quantity::Portable;
use crate::quantity::is_same;

/// A recomputed range wider than this, or a change of this much, is more than the rounding of a last digit.
const ONE_PERCENT: f64 = 0.01;

/// A relative difference that no lab should have to answer for.
pub const NEGLIGIBLE: f64 = 5e-4;
const LAST_DIGIT_STEPS: f64 = 3.0;

pub fn judge(scope: &Scope, target: FactId, patterns: &Patterns) -> Outcome {
    let fact = scope.fact(target);
    let by_physics = from_relations(scope, target, patterns.get(&fact.series).copied().unwrap_or_default());
    let equation = fact.equation.map(|index| &scope.report.equations[index]);
    match equation.and_then(|equation| Some((equation, equations::as_written(equation, fact)?))) {
        Some((equation, written)) => with_equation(scope, target, equation, written, by_physics),
        None => by_physics,
    }
}

/// A number that no label claims matters if it stands where a result would.
fn unlabelled(scope: &Scope, target: FactId) -> Outcome {
    let follows = |wanted: fn(Role) -> bool| {
        scope.report.neighbours(target).any(|(id, other)| id < target && wanted(other.role))
    };
    if scope.fact(target).number.whole {
        Outcome::Input
    } else if scope.report.is_in_row(target) {
        Outcome::Unchecked("its heading was not understood")
    } else if follows(Role::is_power) && !follows(Role::is_result) {
        Outcome::Unchecked("its label was not understood")
    } else {
        Outcome::Input
    }
}

fn from_relations(scope: &Scope, target: FactId, pattern: Pattern) -> Outcome {
    let fact = scope.fact(target);
    if fact.role == Role::Unknown {
        return unlabelled(scope, target);
    }
    let mut ways = relations::ways(scope, target);
    ways.derivations.retain(|way| {
        let value = way.value();
        value.is_finite() && (value > 0.0 || way.kind == Kind::PrescribedRounding)
    });
    let is_pattern = |way: &Derivation| {
        pattern.agreeing > 0 && pattern::signature(scope, target, way) == pattern.signature
    };
    let usual = ways.derivations.iter().find(|way| is_pattern(way));
    let pattern = if usual.is_some() { pattern } else { Pattern { agreeing: 0, ..pattern } };
    let expect = if pattern.is_binding() { Expect::Derived } else { ways.expect };

    let is_equal_limit = |way: &Derivation| way.kind == Kind::Limit && is_same(way.value(), fact.value());
    let rank = |way: &Derivation| {
        let mut rank = way.rank();
        (rank.differs_from_column, rank.is_rounded_limit) = (!is_pattern(way), !is_equal_limit(way));
        rank
    };
    // Where the other rows agree, or the value may be an input, an unusual way that meets few digits does so by chance.
    let is_chance = |way: &Derivation| {
        (pattern.is_binding() || expect == Expect::Input)
            && way.variants.are_unusual()
            && !(is_equal_limit(way)
                && !way.variants.are_last_resort()
                && !way.variants.has(Variant::OtherTier))
            && (fact.precision() < Precision::Four
                || way.range().high > (1.0 + ONE_PERCENT) * way.range().low)
    };
    // One row does not have a guess, a gain or a dipole of its own, nor is it alone without ground reflection.
    let is_alone_in_column = |way: &Derivation| {
        usual.filter(|_| pattern.is_binding()).is_some_and(|usual| {
            way.trust() == Trust::Guessed
                || usual.factor(Role::Reflection).is_some() && way.factor(Role::Reflection).is_none()
                || way.variants.has(Variant::UnlabelledEirp) && !usual.includes.gain
                || way.variants.are_unusual() && way.includes.dipole != usual.includes.dipole
        })
    };
    let ranked: Vec<(Rank, &Derivation)> = ways.derivations.iter().map(|way| (rank(way), way)).collect();
    let distance = |way: &Derivation| (way.value() / fact.value()).natural_log().abs();
    let Some(&(best, expected)) = ranked
        .iter()
        .min_by(|(a, first), (b, second)| a.cmp(b).then(distance(first).total_cmp(&distance(second))))
    else {
        return if expect == Expect::Input { Outcome::Input } else { Outcome::Unchecked(ways.missing) };
    };
    let fitting = ranked.iter().filter_map(|&(mut rank, way)| {
        let fit = Fit::of(fact, way.range());
        // Only an expected way may be a digit off: among many, one would be by chance.
        let meets =
            fit == Fit::Exact || (fit != Fit::Mismatch && expect > Expect::Input && rank.is_near(best));
        rank.uncommon += usize::from(fit != Fit::Exact);
        let is_deviation = way.all_variants().tagged(Tag::Deviation).next().is_some();
        (meets && (is_pattern(way) || !(is_chance(way) || is_alone_in_column(way)))).then_some((
            (is_deviation, rank),
            fit,
            way,
        ))
    });
    if let Some((_, fit, way)) = fitting.min_by_key(|(order, ..)| *order) {
        let repeats_input = way.kind == Kind::Restatement
            && way.inputs().all(|id| scope.check(id).is_none() && scope.fact(id).range_start.is_none());
        return if repeats_input { Outcome::Input } else { Check::new(way.clone(), fit).into() };
    }
    if expect == Expect::Input {
        return Outcome::Input;
    }
    // A rounded constant moves the last of many digits.
    let apart = (fact.unit.express(expected.value()) - fact.number.value).abs();
    if apart < LAST_DIGIT_STEPS * fact.number.step && distance(expected) < NEGLIGIBLE {
        return Check::new(
            expected.clone(),
            if fact.value() < expected.value() { Fit::CutOff } else { Fit::RoundedUp },
        )
        .into();
    }
    let mut check =
        Check { cause: cause::find(scope, target, expected), ..Check::new(expected.clone(), Fit::Mismatch) };
    check.doubts = doubts::of(scope, target, &check, expect, pattern);
    match Doubt::gravest(&check.doubts).filter(|doubt| doubt.weight() == Weight::Unchecked) {
        Some(_) if !fact.role.is_result() && expect == Expect::ProbablyDerived => Outcome::Input,
        Some(doubt) => Outcome::Unchecked(doubt.sentence()),
        None => check.into(),
    }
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
    let mut own = Check { repair: written.repair, ..Check::new(written.derivation, written.fit) };
    if fact.role == Role::Sum
        && let Some(corrected) = equations::corrected_sum(scope, target, equation)
    {
        own.derivation.factors[0].corrected = corrected;
    }
    if holds && fact.role == Role::Sum {
        own.stray_operand = equations::foreign_limit(scope, target, equation);
        own.doubts.extend(own.stray_operand.is_some().then_some(Doubt::DeclaredElsewhere));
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
            Check {
                repair: own.repair,
                doubts: own.doubts,
                stray_operand: own.stray_operand,
                computed_operands,
                ..physics
            }
            .into()
        }
        // The inputs bear the value out, so a misprint in the equation changes nothing.
        Some(physics)
            if physics.is_verified()
                && physics.fit == Fit::Exact
                && fact.role != Role::Sum
                && !physics.derivation.variants.are_unusual()
                && (physics.derivation.trust() <= Trust::Inherited
                    || fact.precision() >= Precision::Three) =>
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
            let lost_square = physics.derivation.factor(Role::Distance).is_some_and(|distance| {
                distance.exponent == -2.0
                    && (own.derivation.value() / fact.value() / distance.value - 1.0).abs() < ONE_PERCENT
            });
            let is_misprint = is_misprint
                && !lost_square
                && !equations::is_cut_short(equation, &physics.derivation)
                && (own.derivation.value() / fact.value() - 1.0).abs() > ONE_PERCENT;
            Check { equation_gives: is_misprint.then(|| own.derivation.value()), ..physics }.into()
        }
        // The equation as it stands and the declared inputs agree, so no repair can make another value right.
        Some(physics)
            if holds
                && !physics.is_verified()
                && equations::gives(equation, fact, physics.derivation.range()) =>
        {
            Check { doubts: Vec::new(), ..physics }.into()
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
            let is_from_site = physics.derivation.factor(Role::TestDistance).is_some();
            let is_standard = (fact.role.is_exposure() || fact.role == Role::Limit || is_from_site)
                && physics.derivation.trust() <= Trust::Inherited;
            match stray {
                _ if is_formula_wrong && physics.derivation.trust() <= Trust::Inherited => physics.into(),
                Some(stray) => {
                    own.derivation.factors[0].corrected = physics.derivation.corrected();
                    own.derivation.includes = physics.derivation.includes;
                    let is_inherited = |factor: &super::derivation::Factor| {
                        factor.fact() == Some(stray.declared) && factor.trust > Trust::Stated
                    };
                    own.doubts.extend(
                        physics
                            .derivation
                            .factors
                            .iter()
                            .any(is_inherited)
                            .then_some(Doubt::DeclaredElsewhere),
                    );
                    Check { stray_operand: Some(stray), ..own }.into()
                }
                None if is_standard => Check { doubts: vec![Doubt::UnusualFormula], ..physics }.into(),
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
                    .all(|value| (own.derivation.value() / value).lg().abs() > DECADES.1) =>
        {
            physics.into()
        }
        physics => {
            let agrees = physics.filter(|physics| {
                !physics.is_verified() && physics.derivation.range().meets(own.derivation.range())
            });
            let is_damaged = written.repair.is_some() || fact.number.ambiguous;
            own.doubts.extend((is_damaged && agrees.is_none()).then_some(Doubt::DamagedEquation));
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
