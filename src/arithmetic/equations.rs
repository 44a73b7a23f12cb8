//! A written equation against the value that it ends in, and against the facts that it restates.

use super::derivation::{Derivation, Factor, Kind};
use super::outcome::{Fit, StrayOperand};
use super::scope::Scope;
use crate::lex::equation::{Equation, Evaluated, Side, WrittenNumber};
use crate::model::{Fact, FactId, Role, Tie};
use crate::quantity::Portable;
use crate::quantity::{Dimension, Interval, Unit};

/// How an equation fares as it is written.
pub struct Written {
    pub derivation: Derivation,
    pub fit: Fit,
    pub repair: Option<&'static str>,
}

const OTHER_UNIT: &str = "its result is in another unit";

/// A reading as it stands, then with the change of unit that its author may have made in passing.
fn in_any_unit(reading: Evaluated, fact: &Fact) -> Vec<Evaluated> {
    let converted = |function: &dyn Fn(f64) -> f64| reading.map(function).repaired(OTHER_UNIT);
    let mut all = vec![reading];
    match fact.unit {
        Unit::Percent => all.push(reading.map(|share| share * 100.0)),
        Unit::Milliwatt => {
            all.extend([converted(&|watts| watts * 1e3), converted(&|dbm| Unit::Dbm.to_base(dbm))])
        }
        Unit::One if fact.role == Role::Gain => all.push(converted(&|dbi| Unit::Dbi.to_base(dbi))),
        Unit::Metre => all.push(converted(&|centimetres| centimetres / 100.0)),
        Unit::Centimetre => all.push(converted(&|metres| metres * 100.0)),
        unit if unit.dimension() == Dimension::Power || unit.is_decibel() => {
            all.push(converted(&|base| unit.express(base)))
        }
        _ => {}
    }
    all
}

fn side_against(side: &Side, fact: &Fact) -> Option<Written> {
    let readings = side.readings.iter().flat_map(|reading| in_any_unit(*reading, fact));
    let (fit, reading) = readings
        .map(|reading| (Fit::between(fact, reading.range), reading))
        .min_by_key(|(fit, reading)| (*fit == Fit::Mismatch, reading.repair.is_some(), *fit))?;
    let reading = if fit == Fit::Mismatch { likeliest(side, fact)? } else { reading };
    let base = reading.map(|value| fact.unit.to_base(value));
    let unit = super::scope::base_unit(fact.dimension());
    let factor =
        Factor { range: base.range, ..Factor::formula(fact.role, unit, &side.text, &[], |_| base.value) };
    let mut derivation = Derivation::of(Kind::Equation, factor);
    derivation.includes.gain =
        side.operands.iter().any(|operand| operand.unit == Some(Unit::Dbi)) && !side.text.contains('-');
    Some(Written { derivation, fit, repair: reading.repair })
}

/// The reading to report where none fits: the literal one, unless a repair comes far nearer.
fn likeliest(side: &Side, fact: &Fact) -> Option<Evaluated> {
    let distance = |reading: &Evaluated| {
        let apart = (fact.unit.to_base(reading.value) / fact.value()).abs().lg().abs();
        (if apart.is_nan() { f64::MAX } else { apart }) + if reading.repair.is_some() { 1.2 } else { 0.0 }
    };
    let first = side.readings.first().into_iter().flat_map(|first| in_any_unit(*first, fact));
    // A share is in percent, unless the equation makes it so itself.
    let has_hundred = side.operands.iter().any(|operand| operand.number.value == 100.0);
    let mut literals = first.filter(|reading| reading.repair.is_none());
    let literal = if has_hundred { literals.next() } else { literals.next_back() };
    literal
        .into_iter()
        .chain(side.readings.iter().copied().filter(|reading| reading.repair.is_some()))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The worst of an equation's sides.
pub fn as_written(equation: &Equation, fact: &Fact) -> Option<Written> {
    equation
        .sides
        .iter()
        .filter_map(|side| side_against(side, fact))
        .max_by_key(|written| (written.fit, written.repair.is_some()))
}

fn operands(equation: &Equation) -> impl Iterator<Item = &WrittenNumber> {
    equation.sides.iter().flat_map(|side| &side.operands)
}

/// The operand that stands in for a declared input with another value.
pub fn stray_operand(
    scope: &Scope,
    target: FactId,
    equation: &Equation,
    expected: &Derivation,
) -> Option<StrayOperand> {
    let fact = scope.fact(target);
    expected.factors.iter().find_map(|factor| {
        let declared = factor.fact().filter(|id| scope.fact(*id).tie != Tie::Operand)?;
        let units = [scope.fact(declared).unit, factor.unit];
        let as_input = |operand: &WrittenNumber, unit: Unit| {
            operand.number.declared().map(|value| factor.unit.express(unit.to_base(value)))
        };
        if operands(equation)
            .any(|operand| units.iter().any(|unit| as_input(operand, *unit).meets(factor.range)))
        {
            return None;
        }
        let explains = |operand: &&WrittenNumber| {
            units.iter().any(|unit| {
                let swapped =
                    (as_input(operand, *unit) / Interval::point(factor.value)).raised(factor.exponent);
                Fit::of(fact, expected.range() * swapped) != Fit::Mismatch
            })
        };
        let distance = |operand: &WrittenNumber| {
            units
                .iter()
                .map(|unit| {
                    (unit.to_base(operand.number.value) / scope.fact(declared).value()).natural_log().abs()
                })
                .fold(f64::MAX, f64::min)
        };
        let operand = operands(equation)
            .filter(explains)
            .filter(|operand| !is_constant(operand))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(StrayOperand { operand: operand.clone(), declared })
    })
}

/// In `a/La + b/Lb`, a term whose result the report prints with another limit.
pub fn foreign_limit(scope: &Scope, target: FactId, equation: &Equation) -> Option<StrayOperand> {
    let side = equation.sides.first()?;
    side.operands.windows(2).find_map(|pair| {
        let [value, divisor] = pair else { return None };
        side.text
            .replace(' ', "")
            .contains(&format!("{}/{}", value.printed, divisor.printed))
            .then_some(())?;
        let mut results = scope
            .report
            .before(target, Role::Density)
            .filter(|id| scope.fact(*id).printed == value.printed)
            .peekable();
        results.peek()?;
        let limits: Vec<_> = results
            .flat_map(|id| {
                scope.report.local(id, |other| other.role == Role::Limit && other.unit == scope.fact(id).unit)
            })
            .collect();
        let is_right = |limit: &FactId| {
            divisor.number.rounded().meets(scope.fact(*limit).number.rounded())
                || divisor.number.rounded().contains(scope.fact(*limit).unit.express(scope.corrected(*limit)))
        };
        Some(StrayOperand { operand: divisor.clone(), declared: *limits.first()? })
            .filter(|_| !limits.iter().any(is_right))
    })
}

/// The operands that are a gain or a power made linear, a limit or an earlier result, and agree with the declared inputs.
pub fn computed_operands(
    scope: &Scope,
    equation: &Equation,
    derivation: &Derivation,
) -> Vec<(WrittenNumber, Factor)> {
    let is_rounded =
        |factor: &Factor| derivation.kind == Kind::PrescribedRounding && factor.role == Role::Power;
    let is_computed = |factor: &&Factor| {
        factor.fact().map_or(factor.role == Role::Limit || is_rounded(factor), |id| {
            scope.fact(id).unit.is_decibel() || scope.outcomes[id].is_verified()
        })
    };
    let written = |factor: &Factor| {
        let agrees = |operand: &&WrittenNumber| {
            operand.unit.is_none()
                && (!operand.number.whole || is_rounded(factor))
                && operand.number.rounded().meets(factor.range)
        };
        Some((operands(equation).find(agrees)?.clone(), factor.pow(1.0 / factor.exponent)))
    };
    derivation.factors.iter().filter(is_computed).filter_map(written).collect()
}

/// The operands that are neither an input of the derivation nor a plain constant.
pub fn foreign_operands(scope: &Scope, target: FactId, derivation: &Derivation) -> Vec<WrittenNumber> {
    let is_input = |operand: &WrittenNumber| {
        let as_printed = derivation.inputs().map(|id| Interval::point(scope.fact(id).number.value.abs()));
        derivation
            .factors
            .iter()
            .map(|factor| factor.range)
            .chain(as_printed)
            .any(|range| operand.number.rounded().meets(range))
    };
    let equation = scope.fact(target).equation.map(|index| &scope.report.equations[index]);
    equation
        .into_iter()
        .flat_map(operands)
        .filter(|operand| !operand.number.whole && !is_input(operand) && !is_constant(operand))
        .cloned()
        .collect()
}

/// A stub of two numbers without the first factor has lost that, with the sign that joined them.
pub fn is_cut_short(equation: &Equation, derivation: &Derivation) -> bool {
    let is_written =
        |factor: &Factor| operands(equation).any(|operand| operand.number.rounded().meets(factor.range));
    operands(equation).count() <= 2 && derivation.factors.first().is_some_and(|start| !is_written(start))
}

fn is_constant(operand: &WrittenNumber) -> bool {
    const CONSTANTS: [f64; 14] =
        [104.7, 104.77, 104.8, 95.2, 95.23, 95.3, 30.0, 4.0, 1000.0, 10.0, 0.5, 2.15, 1.64, 377.0];
    let value = operand.number.value;
    CONSTANTS.contains(&value) || (3.139..3.143).contains(&value) || (12.55..12.58).contains(&value)
}

/// A plain sum of earlier results, with each of them put right.
pub fn corrected_sum(scope: &Scope, target: FactId, equation: &Equation) -> Option<f64> {
    let side = equation.sides.last().filter(|side| !side.text.contains(['/', '-', '*', '×']))?;
    let corrected = |operand: &WrittenNumber| {
        let mut results = [Role::Ratio, Role::Density, Role::Sar]
            .into_iter()
            .flat_map(|role| scope.report.before(target, role));
        let term = results.find(|id| scope.fact(*id).printed == operand.printed)?;
        Some(scope.fact(term).unit.express(scope.corrected(term)))
    };
    side.operands.iter().map(corrected).sum::<Option<f64>>().map(|sum| scope.fact(target).unit.to_base(sum))
}

/// Whether an equation, read as it stands, gives not its printed result but a value in this range of the base unit.
pub fn gives(equation: &Equation, fact: &Fact, range: Interval) -> bool {
    let mut literals = equation.sides.iter().filter_map(|side| side.readings.first());
    literals.any(|literal| {
        literal.repair.is_none()
            && Fit::between(fact, literal.range) == Fit::Mismatch
            && literal.range.map(|value| fact.unit.to_base(value)).meets(range)
    })
}
