//! The usual slips, tried on a value that disagrees with its inputs.

use super::derivation::{Derivation, Factor, Kind};
use super::outcome::Fit;
use super::relations::metric_of;
use super::scope::Scope;
use crate::model::Precision;
use crate::model::{Fact, FactId, Role};
use crate::quantity::{DIPOLE_GAIN, Dimension, Interval, Unit, significant};
use crate::standards::bands::Technology;
use crate::standards::{Metric, Route, Tier, thresholds};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slip {
    PowerOfTen(i32),
    /// A figure in decibels was used as a plain factor.
    DecibelsAsLinear(Role),
    /// A power or a gain in decibels was converted as a field is.
    FieldDecibels,
    LeftOut(Role),
    UsedTwice(Role),
    Dipole,
    DistanceNotSquared,
    HalfLeftOut,
    OtherRulesLimit,
    OtherRowsValue,
    SwappedDigits,
    /// None of the above; the text gives the input that the value implies.
    Unexplained,
}

#[derive(Debug, Clone)]
pub struct Cause {
    pub slip: Slip,
    pub text: String,
}

pub fn find(scope: &Scope, target: FactId, expected: &Derivation) -> Option<Cause> {
    let fact = scope.fact(target);
    let explains = |ratio: f64| {
        (ratio - 1.0).abs() > 0.02
            && Fit::of(fact, expected.range() * Interval::around(ratio, ratio * 2e-3)) != Fit::Mismatch
    };
    let found = |slip, text: String| Some(Cause { slip, text });
    let implied = implied_input(scope, fact, expected);
    let with_implied =
        |text: String| implied.as_ref().map_or(text.clone(), |implied| format!("{text}, so {implied}"));
    if expected.kind == Kind::Limit
        && let Some(cause) = limit_slip(scope, target, expected, &explains)
    {
        return Some(cause);
    }
    if let Some(power) =
        [1, -1, 2, -2, 3, -3, 4, -4, 6, -6].into_iter().find(|power| explains(10f64.powi(*power)))
    {
        if fact.unit == Unit::WattPerCm2 && [3, 4].contains(&power) {
            let unit = if power == 4 { Unit::WattPerM2 } else { Unit::MilliwattPerCm2 };
            return found(Slip::PowerOfTen(power), format!("the number is right in {}", unit.symbol()));
        }
        let times = if power.abs() == 1 { "ten".to_owned() } else { 10f64.powi(power.abs()).to_string() };
        let text = format!("it is {times} times too {}", if power > 0 { "high" } else { "low" });
        let units = match (fact.dimension(), power.abs()) {
            _ if implied.is_some() && fact.unit == Unit::MilliwattPerCm2 => "",
            (Dimension::Density, 1) => "; W/m² for mW/cm², or the reverse, does the same",
            (Dimension::Density, 2) => "; mm for cm does the same",
            (Dimension::Power, 3) => "; W for mW, or the reverse, does the same",
            _ => "",
        };
        return found(Slip::PowerOfTen(power), with_implied(text) + units);
    }
    for factor in &expected.factors {
        let (name, own) = (factor.role.words(), factor.value.powf(factor.exponent));
        let printed = factor.fact().map(|id| scope.fact(id));
        // The wrong one of two columns, dBi and numeric, may have been picked.
        let converted_from = factor.fact().and_then(|id| scope.check(id)).filter(|check| {
            check.derivation.kind == Kind::Conversion && fact.precision() >= Precision::HighTwo
        });
        let in_decibels =
            converted_from.and_then(|check| check.derivation.inputs().next()).map(|id| scope.fact(id));
        if let Some(printed) =
            in_decibels.filter(|source| source.unit.is_decibel()).or(printed).filter(|printed| {
                printed.unit.is_decibel() && printed.number.value > 0.0 && !fact.unit.is_decibel()
            })
            && explains((factor.unit.express(printed.number.value) / factor.value).powf(factor.exponent))
        {
            let text = format!(
                "{} was used as the plain number {}; it is {}",
                printed.shown(),
                printed.printed,
                factor.unit.attach(&significant(factor.value, 3))
            );
            return found(Slip::DecibelsAsLinear(factor.role), text);
        }
        if printed.is_some_and(|printed| printed.unit.is_decibel() && printed.role != Role::TestField)
            && !fact.unit.is_decibel()
            && fact.precision() >= Precision::LowTwo
            && explains(own.powf(-0.5))
        {
            return found(
                Slip::FieldDecibels,
                format!("the {name} was converted with 10^(dB/20), as for a field, not 10^(dB/10)"),
            );
        }
        let is_step =
            matches!(factor.role, Role::Gain | Role::Tolerance | Role::Duty | Role::Loss | Role::ArrayGain)
                && printed.is_some();
        match () {
            _ if is_step && explains(1.0 / own) && expected.factors.len() > 1 => {
                return found(Slip::LeftOut(factor.role), format!("the {name} was left out"));
            }
            _ if is_step && explains(own) && expected.factors.len() > 1 => {
                return found(Slip::UsedTwice(factor.role), format!("the {name} was applied twice"));
            }
            _ if is_step && explains(own.powi(-2)) => {
                return found(
                    Slip::UsedTwice(factor.role),
                    format!("the {name} was applied with the wrong sign"),
                );
            }
            _ if factor.role == Role::Distance
                && factor.exponent == -2.0
                && (explains(factor.value)
                    || printed.is_some_and(|printed| explains(printed.number.value))) =>
            {
                return found(Slip::DistanceNotSquared, "the distance was not squared".to_owned());
            }
            _ => {}
        }
    }
    let exponent = expected.factors.iter().find(|factor| factor.role.is_power()).map(|power| power.exponent);
    if exponent
        .is_some_and(|exponent| explains(DIPOLE_GAIN.powf(exponent)) || explains(DIPOLE_GAIN.powf(-exponent)))
    {
        return found(Slip::Dipole, "it is off by 2.15 dB, the difference between ERP and EIRP".to_owned());
    }
    if has_swapped_digits(scope, target, expected) {
        return found(Slip::SwappedDigits, "two digits are swapped".to_owned());
    }
    let is_twin = |id: &FactId| {
        scope.fact(*id).series == fact.series
            && scope.fact(*id).printed == fact.printed
            && scope.outcomes[*id].is_verified()
    };
    if fact.role != Role::Limit
        && fact.precision() >= Precision::HighTwo
        && scope.report.before(target, fact.role).any(|id| is_twin(&id))
    {
        return found(Slip::OtherRowsValue, with_implied("it is the value of another row".to_owned()));
    }
    found(Slip::Unexplained, implied?)
}

fn has_swapped_digits(scope: &Scope, target: FactId, expected: &Derivation) -> bool {
    let fact = scope.fact(target);
    let digits: Vec<_> = fact.printed.replace(',', ".").chars().collect();
    (1..digits.len())
        .filter(|at| {
            digits[at - 1].is_ascii_digit()
                && digits[*at].is_ascii_digit()
                && fact.precision() >= Precision::Three
        })
        .any(|at| {
            let mut swapped = digits.clone();
            swapped.swap(at - 1, at);
            let value = swapped.iter().collect::<String>().parse::<f64>();
            value.is_ok_and(|value| {
                Interval::around(value, fact.number.step).contains(fact.unit.express(expected.value()))
            })
        })
}

/// The input that is the likeliest to be at fault, solved for.
pub fn suspect(expected: &Derivation) -> Option<&Factor> {
    [Role::Gain, Role::Frequency]
        .into_iter()
        .find_map(|role| expected.factor(role))
        .filter(|_| expected.factors.len() > 1)
}

fn implied_input(scope: &Scope, fact: &Fact, expected: &Derivation) -> Option<String> {
    let factor = suspect(expected)?;
    let implied = expected.implied(factor, fact.value());
    if factor.role == Role::Gain {
        let declared = factor
            .fact()
            .map(|id| scope.fact(id))
            .filter(|gain| gain.unit.is_decibel())
            .map_or("the gain".to_owned(), Fact::shown);
        return Some(format!(
            "it implies a gain of {}; {declared} is {}",
            significant(implied, 3),
            significant(factor.value, 3)
        ))
        .filter(|_| implied.is_finite());
    }
    let megahertz = factor.unit.to_base(implied);
    let fits = |frequency: &f64| {
        Fit::of(
            fact,
            expected.range() * Interval::point((frequency / factor.unit.to_base(factor.value)).sqrt()),
        ) == Fit::Exact
    };
    let channels = (1..=177)
        .filter_map(|channel| Technology::WiFi.channel_frequency(channel))
        .chain([2402.0, 2440.0, 2441.0, 2450.0, 2480.0]);
    let nearest =
        channels.filter(fits).min_by(|a, b| (a - megahertz).abs().total_cmp(&(b - megahertz).abs()));
    match nearest.filter(|_| fact.precision() >= Precision::HighThree) {
        Some(channel) => Some(format!("it fits {channel} MHz")),
        None => {
            let power =
                expected.factors.first().filter(|power| power.role.is_power() && power.value > 0.0)?;
            Some(format!(
                "it implies a power of {}",
                power.unit.attach(&significant(expected.implied(power, fact.value()), 3))
            ))
        }
    }
}

fn limit_slip(
    scope: &Scope,
    target: FactId,
    expected: &Derivation,
    explains: &dyn Fn(f64) -> bool,
) -> Option<Cause> {
    let (fact, threshold) = (scope.fact(target), expected.threshold?);
    if threshold.route == Route::LowFrequencyExclusion && explains(2.0) {
        return Some(Cause {
            slip: Slip::HalfLeftOut,
            text: "it lacks the factor ½ that applies up to 50 mm".to_owned(),
        });
    }
    let metric = if fact.unit == Unit::One { Metric::ExclusionValue } else { metric_of(fact) };
    let frequency = scope.frequencies(target).first()?.value;
    let distance = scope.distances(target, super::inputs::Reach::Either).first()?.value;
    let is_printed = |value: f64| Fit::of(fact, Interval::point(value)) == Fit::Exact;
    let is_plain = |other: &&crate::standards::Threshold| {
        other.outside.is_none() && !other.variant && is_printed(other.value)
    };
    let elsewhere = thresholds(metric, 2450.0, distance);
    let text = if elsewhere.iter().filter(is_plain).any(|other| {
        (other.standard, other.route, other.tier) == (threshold.standard, threshold.route, threshold.tier)
    }) {
        format!("it is the limit for the 2.4 GHz band, not for {} MHz", significant(frequency, 6))
    } else {
        let all = thresholds(metric, frequency, distance);
        let other = all
            .iter()
            .filter(is_plain)
            .min_by_key(|other| other.tier != threshold.tier)
            .filter(|other| other.tier == threshold.tier || other.standard == threshold.standard)?;
        let tier = if other.tier == Tier::Occupational { "occupational " } else { "" };
        format!("it is the {tier}limit of {}", other.standard.name())
    };
    Some(Cause { slip: Slip::OtherRulesLimit, text })
}
