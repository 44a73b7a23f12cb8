//! What became of a fact.

use super::cause::Cause;
use super::derivation::{Derivation, Factor};
use crate::lex::equation::WrittenNumber;
use crate::model::{Doubt, Fact, FactId, Role};
use crate::quantity::{Interval, Unit};

/// How far a limit may be from the whole number that stands for it, as 61.4 is from 61.
const WHOLE_LIMIT_SPREAD: f64 = 0.06;

#[derive(Debug, Clone, Default)]
pub enum Outcome {
    /// Declared or measured: there is nothing to recompute.
    #[default]
    Input,
    Unchecked(&'static str),
    Checked(Box<Check>),
}

#[derive(Debug, Clone)]
pub struct Check {
    /// The one that explains the value, or else the one that was expected.
    pub derivation: Derivation,
    pub fit: Fit,
    /// Why a mismatch or a stray operand may not be the report's fault. Without any, it is an error.
    pub doubts: Vec<Doubt>,
    pub cause: Option<Cause>,
    /// What had to be assumed about the text of its equation.
    pub repair: Option<&'static str>,
    /// The equation holds, but has this number where the report declares another.
    pub stray_operand: Option<StrayOperand>,
    /// The value is right, but the equation written for it gives this instead.
    pub equation_gives: Option<f64>,
    /// Numbers in its equation that are themselves computed, each with what it is and should be.
    pub computed_operands: Vec<(WrittenNumber, Factor)>,
}

#[derive(Debug, Clone)]
pub struct StrayOperand {
    pub operand: WrittenNumber,
    pub declared: FactId,
}

/// How a printed value relates to a recomputed one, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Exact,
    RoundedUp,
    CutOff,
    Mismatch,
}

impl Fit {
    /// Compares in the printed unit.
    pub fn between(fact: &Fact, recomputed: Interval) -> Self {
        let (value, step) = (fact.number.value, fact.number.step);
        // With one digit, a whole step is too much to excuse as a way of rounding.
        let reach = if value.abs() >= 1.5 * step || !fact.number.whole { 0.999 * step } else { 0.0 };
        // Nobody rounds a limit of 0.6 mW/cm² to 1, though thresholds are given in whole milliwatts.
        let is_whole_limit = fact.role == Role::Limit && fact.number.whole && fact.unit != Unit::Milliwatt;
        match () {
            _ if is_whole_limit
                && !Interval::around(value, WHOLE_LIMIT_SPREAD * value.abs()).meets(recomputed) =>
            {
                Self::Mismatch
            }
            _ if fact.number.computed().meets(recomputed) => Self::Exact,
            _ if Interval::between(value - reach, value).meets(recomputed) => Self::RoundedUp,
            _ if Interval::between(value, value + reach).meets(recomputed) => Self::CutOff,
            _ => Self::Mismatch,
        }
    }

    /// Compares with a range in the base unit.
    pub fn of(fact: &Fact, base: Interval) -> Self {
        Self::between(fact, base.map(|value| fact.unit.express(value.max(f64::MIN_POSITIVE))))
    }
}

impl Check {
    pub fn new(derivation: Derivation, fit: Fit) -> Self {
        Self {
            derivation,
            fit,
            doubts: Vec::new(),
            cause: None,
            repair: None,
            stray_operand: None,
            equation_gives: None,
            computed_operands: Vec::new(),
        }
    }

    pub fn is_verified(&self) -> bool {
        self.fit != Fit::Mismatch
    }

    pub fn assumptions(&self) -> Vec<String> {
        let mut all: Vec<_> = self
            .derivation
            .factors
            .iter()
            .flat_map(|factor| factor.assumptions().iter().map(ToString::to_string))
            .chain(self.repair.map(|repair| format!("the equation was read assuming that {repair}")))
            .chain(Doubt::gravest(&self.doubts).map(|doubt| doubt.sentence().to_owned()))
            .collect();
        all.dedup();
        all
    }
}

impl Outcome {
    pub fn check(&self) -> Option<&Check> {
        if let Self::Checked(check) = self { Some(check) } else { None }
    }

    pub fn is_verified(&self) -> bool {
        self.check().is_some_and(Check::is_verified)
    }
}

impl From<Check> for Outcome {
    fn from(check: Check) -> Self {
        Self::Checked(Box::new(check))
    }
}
