//! One way to compute a value: a product of factors, each raised to a power.
//!
//! Nearly every relation in an exposure report has this form. That lets one piece of code evaluate
//! them all, show their working, try the usual slips and solve for an input.

use std::rc::Rc;

use super::variant::{Rank, Variants, Varied};
use crate::model::{FactId, Role};
use crate::quantity::Portable;

use crate::quantity::{Interval, Unit};
use crate::standards::Threshold;

/// How firmly an input belongs to the value, from most to least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    /// In the same row or passage, or a constant.
    Stated,
    /// From an enclosing scope that offers nothing else.
    Inherited,
    /// One of several that the report offers.
    Ambiguous,
    /// Not printed, but customary or implied by a name.
    Assumed,
    /// Not printed, and nothing points to it.
    Guessed,
}

#[derive(Debug, Clone)]
pub enum Source {
    Fact(FactId),
    Constant(&'static str),
    /// A value that the report does not print, with the sentence that says so.
    Assumption(Rc<str>),
    /// The value of a formula that is no product, such as a limit or a sum.
    Formula {
        text: Rc<str>,
        inputs: Rc<[FactId]>,
        assumptions: Rc<[Rc<str>]>,
    },
}

#[derive(Debug, Clone)]
pub struct Factor {
    pub role: Role,
    /// Linear; the unit of the three figures.
    pub unit: Unit,
    /// As the author had it.
    pub value: f64,
    /// Whatever the author may have had before rounding.
    pub range: Interval,
    /// With every wrong value behind it put right, and no rounding on the way.
    pub corrected: f64,
    pub exponent: f64,
    pub source: Source,
    pub trust: Trust,
    /// How it differs from the first choice.
    pub variants: Variants,
    /// It is a wrong value's right one, not the printed one.
    pub mended: bool,
}

impl Factor {
    pub fn new(role: Role, unit: Unit, value: f64, source: Source) -> Self {
        let (range, trust) = (Interval::point(value), Trust::Stated);
        Self {
            role,
            unit,
            value,
            range,
            corrected: value,
            exponent: 1.0,
            source,
            trust,
            variants: Variants::default(),
            mended: false,
        }
    }

    pub fn constant(name: &'static str, (value, range): (f64, Interval)) -> Self {
        Self { range, ..Self::new(Role::Unknown, Unit::One, value, Source::Constant(name)) }
    }

    pub fn exact(name: &'static str, value: f64) -> Self {
        Self::constant(name, (value, Interval::point(value)))
    }

    pub fn assumed(role: Role, unit: Unit, value: f64, trust: Trust, sentence: &str) -> Self {
        Self { trust, ..Self::new(role, unit, value, Source::Assumption(sentence.into())) }
    }

    /// A formula over other factors, no more trusted than the least of them.
    pub fn formula(
        role: Role,
        unit: Unit,
        text: &str,
        parts: &[&Factor],
        function: impl Fn(&[f64]) -> f64,
    ) -> Self {
        let at =
            |figure: fn(&Factor) -> f64| function(&parts.iter().map(|part| figure(part)).collect::<Vec<_>>());
        let inputs =
            parts.iter().filter(|part| !part.mended).flat_map(|part| part.facts()).copied().collect();
        let assumptions = parts.iter().flat_map(|part| part.assumptions()).cloned().collect();
        Self {
            range: Interval::between(at(|part| part.range.low), at(|part| part.range.high)),
            corrected: at(|part| part.corrected),
            trust: parts.iter().map(|part| part.trust).max().unwrap_or(Trust::Stated),
            variants: parts.iter().fold(Variants::default(), |all, part| all + part.variants),
            ..Self::new(
                role,
                unit,
                at(|part| part.value),
                Source::Formula { text: text.into(), inputs, assumptions },
            )
        }
    }

    pub fn pow(&self, exponent: f64) -> Self {
        Self { exponent: self.exponent * exponent, ..self.clone() }
    }

    pub fn map(&self, monotone: impl Fn(f64) -> f64) -> Self {
        Self {
            value: monotone(self.value),
            range: self.range.map(&monotone),
            corrected: monotone(self.corrected),
            ..self.clone()
        }
    }

    pub fn in_unit(&self, unit: Unit) -> Self {
        Self { unit, ..self.map(|value| unit.express(self.unit.to_base(value))) }
    }

    pub fn fact(&self) -> Option<FactId> {
        if let Source::Fact(id) = self.source { Some(id) } else { None }
    }

    pub fn facts(&self) -> &[FactId] {
        match &self.source {
            Source::Fact(id) => std::slice::from_ref(id),
            Source::Formula { inputs, .. } => inputs,
            _ => &[],
        }
    }

    pub fn assumptions(&self) -> &[Rc<str>] {
        match &self.source {
            Source::Assumption(sentence) => std::slice::from_ref(sentence),
            Source::Formula { assumptions, .. } => assumptions,
            _ => &[],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The same value again.
    Restatement,
    /// The same value in another unit.
    Conversion,
    Physics,
    /// The exclusion value with the rounding that KDB 447498 prescribes.
    PrescribedRounding,
    Limit,
    /// The report's own written arithmetic.
    Equation,
}

/// The tune-up maximum that a derivation passes over.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OmittedTolerance {
    pub maximum: FactId,
    /// How many times higher it is than the power that is used.
    pub ratio: f64,
}

/// What a power already contains.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Includes {
    pub gain: bool,
    /// It is relative to a dipole.
    pub dipole: bool,
    pub tolerance: bool,
    pub duty: bool,
    pub loss: bool,
    pub array: bool,
}

#[derive(Debug, Clone)]
pub struct Derivation {
    pub kind: Kind,
    /// The linear unit of the product.
    pub unit: Unit,
    pub factors: Vec<Factor>,
    /// Those of the formula, as against those of its inputs.
    pub variants: Variants,
    pub includes: Includes,
    pub omitted_tolerance: Option<OmittedTolerance>,
    pub clause: Option<&'static str>,
    /// The limit that it is, or that it uses.
    pub threshold: Option<Threshold>,
    /// For a limit: the distance that it holds at, in cm.
    pub distance: Option<f64>,
    /// What it was before the rounding that KDB 447498 prescribes.
    pub unrounded: Option<Rc<Derivation>>,
}

impl Derivation {
    pub fn new(kind: Kind, unit: Unit, factors: Vec<Factor>) -> Self {
        Self {
            kind,
            unit,
            factors,
            variants: Variants::default(),
            includes: Includes::default(),
            omitted_tolerance: None,
            clause: None,
            threshold: None,
            distance: None,
            unrounded: None,
        }
    }

    pub fn of(kind: Kind, factor: Factor) -> Self {
        Self::new(kind, factor.unit, vec![factor])
    }

    pub fn times(&self, factor: Factor) -> Self {
        let mut factors = Vec::with_capacity(self.factors.len() + 1);
        factors.extend_from_slice(&self.factors);
        factors.push(factor);
        Self { kind: Kind::Physics, ..self.with_factors(factors) }
    }

    pub fn with_factors(&self, factors: Vec<Factor>) -> Self {
        Self { factors, unrounded: self.unrounded.clone(), ..*self }
    }

    pub fn pow(&self, exponent: f64) -> Self {
        self.with_factors(self.factors.iter().map(|factor| factor.pow(exponent)).collect())
    }

    pub fn root(mut self) -> Self {
        self.factors.iter_mut().for_each(|factor| factor.exponent /= 2.0);
        self
    }

    pub fn giving(self, unit: Unit, clause: &'static str) -> Self {
        Self { unit, clause: Some(clause), ..self }
    }

    fn product(&self, figure: fn(&Factor) -> f64) -> f64 {
        self.unit.to_base(self.factors.iter().map(|factor| figure(factor).raised(factor.exponent)).product())
    }

    /// In the base unit, as are the next two.
    pub fn value(&self) -> f64 {
        self.product(|factor| factor.value)
    }

    pub fn corrected(&self) -> f64 {
        self.product(|factor| factor.corrected)
    }

    pub fn range(&self) -> Interval {
        let product = self
            .factors
            .iter()
            .fold(Interval::point(1.0), |product, factor| product * factor.range.raised(factor.exponent));
        product.map(|value| self.unit.to_base(value))
    }

    pub fn trust(&self) -> Trust {
        self.factors.iter().map(|factor| factor.trust).max().unwrap_or(Trust::Stated)
    }

    pub fn all_variants(&self) -> Variants {
        self.factors.iter().fold(self.variants, |all, factor| all + factor.variants)
    }

    pub fn rank(&self) -> Rank {
        self.all_variants().rank()
    }

    pub fn factor(&self, role: Role) -> Option<&Factor> {
        self.factors.iter().find(|factor| factor.role == role)
    }

    pub fn inputs(&self) -> impl Iterator<Item = FactId> + '_ {
        self.factors.iter().flat_map(Factor::facts).copied()
    }

    /// The value that one factor would need for the product to be `target`.
    pub fn implied(&self, factor: &Factor, target: f64) -> f64 {
        factor.value * (target / self.value()).raised(1.0 / factor.exponent)
    }
}

impl Varied for Factor {
    fn variants(&mut self) -> &mut Variants {
        &mut self.variants
    }
}

impl Varied for Derivation {
    fn variants(&mut self) -> &mut Variants {
        &mut self.variants
    }
}
