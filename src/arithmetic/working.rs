//! A derivation as a reviewer would write it down.

use super::derivation::{Derivation, Factor, Kind, Source};
use super::scope::Scope;
use crate::model::{FactId, Role};
use crate::quantity::{Unit, format_like, significant};

impl Scope<'_> {
    /// A factor with its unit; a value printed in decibels keeps that beside it.
    pub fn shown(&self, factor: &Factor) -> String {
        let linear = factor.unit.attach(&significant(factor.value, 4));
        match &factor.source {
            Source::Fact(id) if !factor.mended => {
                let fact = self.fact(*id);
                let is_as_printed = (factor.unit.to_base(factor.value) / fact.value() - 1.0).abs() < 1e-5;
                match () {
                    _ if is_as_printed && (fact.unit == factor.unit || fact.unit == Unit::Percent) => {
                        fact.shown()
                    }
                    _ if fact.unit.is_decibel() || fact.unit == Unit::Microtesla => {
                        format!("{linear} [{}]", fact.shown())
                    }
                    _ => linear,
                }
            }
            Source::Constant(name) => (*name).to_owned(),
            Source::Formula { text, .. } => text.to_string(),
            _ => linear,
        }
    }

    /// The product, with numbers.
    pub fn formula(&self, derivation: &Derivation) -> String {
        let factors = &derivation.factors;
        if factors.len() > 1 && factors.iter().all(|factor| factor.exponent.abs() == 0.5) {
            return format!("√({})", self.formula(&derivation.pow(2.0)));
        }
        let printed = |factor: &Factor| factor.fact().filter(|_| !factor.mended).map(|id| self.fact(id));
        // A share of a limit needs no change of unit.
        if let [above, below] = &factors[..]
            && (above.exponent, below.exponent) == (1.0, -1.0)
            && let Some((above, below)) = printed(above).zip(printed(below))
            && above.unit == below.unit
            && !above.unit.is_decibel()
        {
            return format!("{} / {}", above.shown(), below.shown());
        }
        let side = |is_numerator: bool| {
            let own = factors.iter().filter(|factor| (factor.exponent > 0.0) == is_numerator);
            let (roots, rest): (Vec<_>, Vec<_>) = own.partition(|factor| factor.exponent.abs() == 0.5);
            let mut parts: Vec<_> =
                rest.iter().map(|factor| raised(&self.shown(factor), factor.exponent.abs())).collect();
            let under_root: Vec<_> = roots.iter().map(|factor| self.shown(factor)).collect();
            parts.extend((!roots.is_empty()).then(|| format!("√({})", under_root.join(" × "))));
            parts
        };
        let (above, below) = (side(true), side(false));
        let above = if above.is_empty() { "1".to_owned() } else { above.join(" × ") };
        match below.len() {
            0 => above,
            1 => format!("{above} / {}", below[0]),
            _ => format!("{above} / ({})", below.join(" × ")),
        }
    }

    /// The same as a sum, if the value and its inputs are all in decibels.
    fn formula_in_decibels(&self, derivation: &Derivation) -> Option<String> {
        let mut text = String::new();
        for factor in &derivation.factors {
            let term = match &factor.source {
                _ if factor.exponent.abs() != 1.0 => return None,
                Source::Fact(id) if self.fact(*id).unit.is_decibel() && !factor.mended => {
                    self.fact(*id).shown()
                }
                Source::Formula { .. } => return None,
                _ if factor.unit == Unit::One => {
                    format!("{} dB", significant(Unit::Db.express(factor.value), 3))
                }
                _ => return None,
            };
            text += &match (text.is_empty(), factor.exponent > 0.0) {
                (true, true) => term,
                (_, is_added) => format!(
                    " {} {}",
                    if is_added { '+' } else { '−' },
                    if term.starts_with('-') { format!("({term})") } else { term }
                ),
            };
        }
        Some(text.trim_start().to_owned())
    }

    /// A value in the base unit, as the fact would print it.
    pub fn as_printed(&self, id: FactId, base: f64) -> String {
        let fact = self.fact(id);
        format_like(fact.unit.express(base), fact.number)
    }

    /// The formula with its numbers and its result.
    pub fn working(&self, id: FactId, derivation: &Derivation) -> String {
        let fact = self.fact(id);
        let is_single = matches!(derivation.kind, Kind::Conversion | Kind::Restatement)
            && derivation.inputs().all(|input| self.fact(input).unit.is_decibel());
        let in_decibels =
            (fact.unit.is_decibel() || is_single).then(|| self.formula_in_decibels(derivation)).flatten();
        let formula = in_decibels
            .filter(|_| fact.role != Role::Limit || is_single)
            .unwrap_or_else(|| self.formula(derivation));
        let value = fact.unit.attach(&self.as_printed(id, derivation.value()));
        match derivation.kind {
            Kind::Limit if formula == value || formula == "1" => format!("the rule sets {value}"),
            Kind::Limit if formula.starts_with(&format!("{value} at ")) => format!("the rule sets {formula}"),
            Kind::Limit => format!("{formula} gives {value}"),
            Kind::Restatement if formula == value => format!("{value}, as stated before"),
            _ => format!("{formula} = {value}"),
        }
    }
}

fn raised(base: &str, exponent: f64) -> String {
    let base = if exponent != 1.0 && base.contains(' ') && !base.starts_with('(') {
        format!("({base})")
    } else {
        base.to_owned()
    };
    match exponent {
        1.0 => base,
        2.0 => format!("{base}²"),
        _ => format!("{base}^{exponent}"),
    }
}
