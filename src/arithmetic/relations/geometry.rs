//! Intermediate figures that follow from a distance or from the frequency alone.

use super::{Expect, Ways, same_as};
use crate::arithmetic::derivation::{Derivation, Factor, Kind};
use crate::arithmetic::scope::Scope;
use crate::model::{FactId, Role};
use crate::quantity::Unit;
use crate::standards::{fcc_exemption, physics};

/// A distance in inches or feet beside the metric one, or the reverse.
pub fn distance(scope: &Scope, target: FactId) -> Ways {
    let is_imperial = |id: FactId| matches!(scope.fact(id).unit, Unit::Inch | Unit::Foot);
    let is_pair = |source: &FactId| {
        matches!(scope.fact(*source).role, Role::Distance | Role::SafeDistance)
            && scope.fact(*source).case == scope.fact(target).case
            && is_imperial(*source) != is_imperial(target)
    };
    match target.checked_sub(1).filter(is_pair) {
        Some(source) if !scope.fact(target).number.whole => {
            Ways::new(same_as(scope, source, target), Expect::ProbablyDerived, "")
        }
        _ => Ways::input(),
    }
}

/// The middle of the two edges that stand before it in its row.
pub fn centre_frequency(scope: &Scope, target: FactId) -> Ways {
    let is_centre = ["centre", "center"]
        .iter()
        .any(|word| scope.report.series_of(target).label.to_lowercase().contains(word));
    let edges = scope
        .report
        .local(target, |other| is_centre && other.role == Role::Frequency && other.range_start.is_none());
    let edges: Vec<_> = edges
        .into_iter()
        .filter(|id| *id < target && scope.report.is_in_row(target))
        .flat_map(|id| scope.factors(id))
        .collect();
    let [high, low] = &edges[..] else { return Ways::input() };
    let text = format!("({} + {}) / 2", scope.shown(low), scope.shown(high));
    let middle = Factor::formula(Role::Frequency, Unit::Megahertz, &text, &[low, high], |edges| {
        edges[0].midpoint(edges[1])
    });
    // The middle channel need not be at the very centre.
    Ways::new(vec![Derivation::of(Kind::Physics, middle)], Expect::Input, "")
}

fn of_frequency(scope: &Scope, target: FactId, unit: Unit, text: &str, function: fn(f64) -> f64) -> Ways {
    let role = scope.fact(target).role;
    let at = |frequency: &Factor| {
        let text = format!("{text} at {}", scope.shown(frequency));
        Derivation::of(Kind::Physics, Factor::formula(role, unit, &text, &[frequency], |f| function(f[0])))
    };
    Ways::new(scope.frequencies(target).iter().map(at).collect(), Expect::ProbablyDerived, "")
}

pub fn near_field(scope: &Scope, target: FactId) -> Ways {
    of_frequency(scope, target, Unit::Centimetre, "λ/2π", physics::near_field_edge)
}

pub fn exponent(scope: &Scope, target: FactId) -> Ways {
    of_frequency(scope, target, Unit::One, "−log(60 / (ERP20cm × √f))", fcc_exemption::sar_exponent)
}

pub fn frequency_root(scope: &Scope, target: FactId) -> Ways {
    of_frequency(scope, target, Unit::One, "√f(GHz)", |frequency| (frequency / 1e3).sqrt())
}
