//! Evaluates an expression as written, and as it may have been before its text was damaged.

use super::parse::{Expr, Function, LOST_EXPONENT, Operand, Operator};
use crate::quantity::Portable;
use crate::quantity::{Dimension, Interval, Unit};

pub const LOST_ROOT: &str = "a √ was lost";

/// Readings kept per node, those without a repair first.
const MAX_READINGS: usize = 48;

#[derive(Debug, Clone, Copy)]
pub struct Evaluated {
    /// From the numbers exactly as printed.
    pub value: f64,
    /// From everything that rounds to them.
    pub range: Interval,
    pub repair: Option<&'static str>,
}

impl Evaluated {
    fn exact(value: f64) -> Self {
        Self { value, range: Interval::point(value), repair: None }
    }

    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self { value: function(self.value), range: self.range.map(function), repair: self.repair }
    }

    pub fn repaired(self, repair: &'static str) -> Self {
        Self { repair: self.repair.or(Some(repair)), ..self }
    }
}

/// Every value that the expression may have, the literal one first.
pub fn evaluate(expr: &Expr, frequency: f64) -> Vec<Evaluated> {
    let inner = |expr: &Expr| evaluate(expr, frequency);
    let mut readings = match expr {
        Expr::Operand(operand) => operand_readings(operand),
        Expr::Pi => vec![Evaluated {
            range: Interval::between(3.1399, 3.1421),
            ..Evaluated::exact(std::f64::consts::PI)
        }],
        Expr::Frequency => vec![Evaluated::exact(frequency)],
        Expr::Group(expr) => inner(expr),
        Expr::Apply(Function::Percent, expr) => {
            inner(expr).iter().flat_map(|each| [each.map(|x| x / 100.0), *each]).collect()
        }
        Expr::Apply(function, expr) => {
            inner(expr).iter().map(|each| each.map(|x| apply(*function, x))).collect()
        }
        Expr::Repaired { literal, repaired, repair } => {
            let mended = inner(repaired).into_iter().map(|each| each.repaired(repair));
            literal.iter().flat_map(|expr| inner(expr)).chain(mended).collect()
        }
        Expr::Binary(Operator::Multiply | Operator::Divide, ..) => product_readings(expr, frequency),
        // A short number that is squared is a declared distance.
        Expr::Binary(Operator::Raise, base, exponent)
            if base.as_plain().is_some_and(|base| base.number.step >= 0.099) =>
        {
            let exact: Vec<_> = inner(base)
                .iter()
                .map(|each| Evaluated { range: Interval::point(each.value), ..*each })
                .collect();
            combine(Operator::Raise, &exact, &inner(exponent))
        }
        Expr::Binary(operator, left, right) => combine(*operator, &inner(left), &inner(right)),
    };
    readings.retain(|each| each.range.is_finite());
    readings
}

fn apply(function: Function, x: f64) -> f64 {
    match function {
        Function::Negate => -x,
        Function::Root => x.sqrt(),
        Function::Log => x.lg(),
        Function::Antilog => 10f64.raised(x),
        Function::Percent => x / 100.0,
    }
}

fn combine(operator: Operator, left: &[Evaluated], right: &[Evaluated]) -> Vec<Evaluated> {
    let pair = |a: &Evaluated, b: &Evaluated| {
        let (value, range) = match operator {
            Operator::Add => (a.value + b.value, a.range + b.range),
            Operator::Subtract => (a.value - b.value, a.range - b.range),
            Operator::Multiply => (a.value * b.value, a.range * b.range),
            Operator::Divide => (a.value / b.value, a.range / b.range),
            Operator::Raise => (a.value.raised(b.value), a.range.combine(b.range, f64::raised)),
        };
        Evaluated { value, range, repair: a.repair.or(b.repair) }
    };
    let mut readings: Vec<_> = left.iter().flat_map(|a| right.iter().map(|b| pair(a, b))).collect();
    readings.sort_by_key(|each| each.repair.is_some());
    readings.truncate(MAX_READINGS);
    readings
}

/// A chain of factors, left to right, and as meant by those who write `P/4*π*R²` without brackets.
fn product_readings(mut expr: &Expr, frequency: f64) -> Vec<Evaluated> {
    let mut factors = Vec::new();
    while let Expr::Binary(operator @ (Operator::Multiply | Operator::Divide), left, right) = expr {
        factors.push((*operator, evaluate(right, frequency)));
        expr = left;
    }
    let mut literal = evaluate(expr, frequency);
    let mut loose = Vec::new();
    for (operator, factor) in factors.iter().rev() {
        literal = combine(*operator, &literal, factor);
        loose = match operator {
            Operator::Divide => {
                literal.iter().map(|each| each.repaired("a denominator lacks its brackets")).collect()
            }
            _ => combine(Operator::Divide, &loose, factor),
        };
    }
    if factors.first().is_some_and(|(last, _)| *last == Operator::Multiply) {
        literal.extend(loose);
    }
    literal
}

fn operand_readings(operand: &Operand) -> Vec<Evaluated> {
    let Operand { number, unit, .. } = *operand;
    // Nobody rounds to get `3.0`, `0.2 m` or `0.5`: these are constants and declared values.
    let is_constant = (number.step >= 0.099
        && number.value <= 10.0
        && [0.2, 0.5, 7.5, 1.6, number.value.trunc()].contains(&number.value))
        || unit.is_some_and(|unit| unit.dimension() == Dimension::Length);
    let range = if is_constant { Interval::point(number.value) } else { number.declared() };
    let literal = Evaluated { value: number.value, range, repair: None };
    let mut readings = vec![literal];
    match unit {
        Some(Unit::Percent) => readings.insert(0, literal.map(|x| x / 100.0)),
        Some(Unit::Megahertz) => readings.push(literal.map(|x| x / 1e3)),
        Some(Unit::Centimetre) => readings.extend([literal.map(|x| x * 10.0), literal.map(|x| x / 100.0)]),
        Some(Unit::Gigahertz | Unit::Millimetre) | None => {}
        Some(unit) if unit.to_base(1.0) != 1.0 => readings.push(literal.map(|x| unit.to_base(x))),
        Some(_) => {}
    }
    let is_frequency = unit == Some(Unit::Gigahertz)
        || (unit.is_none() && number.step < 0.02 && (0.3..6.0).contains(&number.value));
    if is_frequency {
        readings.push(literal.map(f64::sqrt).repaired(LOST_ROOT));
    }
    let (head, last) = ((number.value / 10.0).floor(), number.value % 10.0);
    if number.whole && unit.is_none() && ((head == 10.0 && last >= 2.0) || (head >= 2.0 && last == 2.0)) {
        readings.push(Evaluated::exact(head.raised(last)).repaired(LOST_EXPONENT));
    }
    // `0.22` for 0.2², and `20.02` for 20.0².
    let base = number.value - 2.0 * number.step;
    if unit.is_none()
        && (number.step - 0.01).abs() < 1e-9
        && [0.2, 0.3, 0.5, 20.0, 25.0, 30.0].iter().any(|usual| (base - usual).abs() < 1e-9)
    {
        readings.push(Evaluated::exact(base * base).repaired(LOST_EXPONENT));
    }
    readings
}
