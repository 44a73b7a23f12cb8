//! How well a column's numbers suit a meaning, before any arithmetic.

use crate::lex::Found;
use crate::lex::readings::is_customary_distance;
use crate::lex::{Reading, Role};
use crate::quantity::Portable;
use crate::quantity::Unit;

pub const IMPOSSIBLE: i32 = -6;
pub const TYPICAL: i32 = 2;

/// The limits that most reports print.
const COMMON_LIMITS: [f64; 10] = [1.0, 3.0, 7.5, 10.0, 61.0, 61.4, 20.0, 5.0, 1.6, 3060.0];

/// From [`IMPOSSIBLE`] to [`TYPICAL`]; 0 if the numbers say nothing.
pub fn suitability(reading: Reading, samples: &[&Found]) -> i32 {
    let Reading { role, unit } = reading;
    let all = |test: &dyn Fn(f64) -> bool| samples.iter().all(|found| test(found.value()));
    let base = |value: f64| unit.to_base(value);
    let has_tolerance = samples.iter().any(|found| found.amount.tolerance.is_some());
    let is_whole = samples.iter().all(|found| found.amount.first.0.whole);
    if let Some(own) = samples.iter().find_map(|found| found.amount.unit) {
        return if own.dimension() == unit.dimension() { TYPICAL } else { IMPOSSIBLE };
    }
    let (possible, typical) = match role {
        _ if !unit.is_decibel()
            && 2 * samples.iter().filter(|found| found.value() < 0.0).count() >= samples.len().max(1) =>
        {
            (false, false)
        }
        Role::Exponent => (!is_whole && all(&|value| (0.5..2.5).contains(&value)), false),
        Role::Power | Role::Eirp | Role::Erp if has_tolerance => (true, unit.is_decibel()),
        _ if has_tolerance => (role == Role::Tolerance, false),
        Role::Frequency => (
            all(&|value| (0.05..3e5).contains(&base(value)))
                && !(is_whole && all(&|value| base(value) < 200.0)),
            all(&|value| (300.0..7200.0).contains(&base(value))),
        ),
        Role::Power | Role::Eirp | Role::Erp => (all(&|value| base(value) < 1e9), false),
        Role::Gain | Role::MaxGain => (all(&|value| (1e-5..1e6).contains(&base(value))), false),
        Role::Duty if unit == Unit::Db => (all(&|value| value.abs() < 60.0), all(&|value| value < 0.0)),
        Role::Duty => (all(&|value| base(value) <= 1.0), all(&|value| base(value) == 1.0)),
        Role::Tolerance | Role::Loss => (all(&|value| value.abs() < 30.0), false),
        Role::Distance => {
            let usual = |value: f64| [0.5, 20.0].contains(&base(value));
            (
                all(&|value| base(value) < 1e5),
                all(&usual)
                    || (is_whole
                        && unit != Unit::Metre
                        && all(&|value| value >= 5.0 && is_customary_distance(base(value)))
                        && samples.len() > 1
                        && all(&|value| value == samples[0].value())),
            )
        }
        Role::SafeDistance => (
            !all(&|value| {
                (is_whole && unit == Unit::Millimetre)
                    || is_customary_distance(base(value)) && (is_whole || base(value) == 20.0)
            }),
            false,
        ),
        Role::Limit => (true, all(&|value| COMMON_LIMITS.contains(&value))),
        Role::Density | Role::Exclusion | Role::Ratio => (
            true,
            !is_whole
                && all(&|value| value < 1.0)
                && samples.iter().all(|found| found.amount.first.0.step < 0.005),
        ),
        Role::TestField if unit.is_decibel() => (all(&|value| (-30.0..180.0).contains(&value)), false),
        _ => (true, false),
    };
    match (possible, typical) {
        (false, _) => IMPOSSIBLE,
        (true, true) => TYPICAL,
        (true, false) => 0,
    }
}

/// Whether the second column is the first converted from decibels.
pub fn is_linear_of(decibels: &[&Found], linear: &[&Found]) -> bool {
    let agrees = |(a, b): &(&&Found, &&Found)| {
        a.amount.first.0.declared().map(|db| 10f64.raised(db / 10.0)).meets(b.amount.first.0.rounded())
    };
    let agreeing = decibels.iter().zip(linear).filter(agrees).count();
    decibels.len() == linear.len()
        && 2 * agreeing > linear.len()
        && linear.iter().any(|found| !found.amount.first.0.whole)
}
