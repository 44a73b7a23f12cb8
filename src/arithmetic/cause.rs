//! The usual slips, tried on a value that disagrees with its inputs.

use super::derivation::{Derivation, Factor, Kind};
use super::outcome::Fit;
use super::relations::metric_of;
use super::scope::Scope;
use crate::model::Precision;
use crate::model::{Fact, FactId, Role};
use crate::quantity::Portable;
use crate::quantity::is_same;
use crate::quantity::ten_to;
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
    /// None if several slips would give the value, and nothing tells which was made.
    pub text: Option<String>,
}

/// A slip changes a value by more than this.
const LEAST_CHANGE: f64 = 0.02;
/// How far its effect is moved by the constants that labs use.
const EFFECT_SPREAD: f64 = 2e-3;

/// A slip that can be made in one calculation, and the factor that it would put on the result.
struct Suspect {
    slip: Slip,
    effect: f64,
    text: String,
}

pub fn find(scope: &Scope, target: FactId, expected: &Derivation) -> Option<Cause> {
    let fact = scope.fact(target);
    let explains = |effect: f64| {
        (effect - 1.0).abs() > LEAST_CHANGE
            && Fit::of(fact, expected.range() * Interval::around(effect, effect * EFFECT_SPREAD))
                != Fit::Mismatch
    };
    if expected.kind == Kind::Limit
        && let Some(cause) = limit_slip(scope, target, expected, &explains)
    {
        return Some(cause);
    }
    let implied = implied_input(scope, fact, expected);
    let mut suspects = of_scale(fact, implied.as_deref());
    suspects.extend(expected.factors.iter().flat_map(|factor| of_factor(scope, fact, expected, factor)));
    suspects.extend(of_power(scope, target, expected));
    suspects.retain(|suspect| explains(suspect.effect));
    // A slip that gives the very number outranks those that only round to it.
    let is_exact = |suspect: &Suspect| is_same(expected.value() * suspect.effect, fact.value());
    if suspects.iter().any(is_exact) {
        suspects.retain(is_exact);
    }
    suspects.dedup_by(|a, b| a.text == b.text);
    if let Some(first) = suspects.first() {
        return Some(Cause {
            slip: first.slip,
            text: if suspects.len() == 1 { Some(first.text.clone()) } else { implied },
        });
    }
    let is_twin = |id: FactId| {
        let other = scope.fact(id);
        (other.series, &other.printed) == (fact.series, &fact.printed) && scope.outcomes[id].is_verified()
    };
    let is_copied = fact.role != Role::Limit
        && fact.precision() >= Precision::HighTwo
        && scope.report.before(target, fact.role).any(is_twin);
    match (has_swapped_digits(scope, target, expected), is_copied) {
        (true, false) => {
            Some(Cause { slip: Slip::SwappedDigits, text: Some("two digits are swapped".to_owned()) })
        }
        (false, true) => Some(Cause {
            slip: Slip::OtherRowsValue,
            text: Some(with_implied("it is the value of another row", implied.as_deref())),
        }),
        _ => Some(Cause { slip: Slip::Unexplained, text: Some(implied?) }),
    }
}

fn with_implied(text: &str, implied: Option<&str>) -> String {
    implied.map_or(text.to_owned(), |implied| format!("{text}, so {implied}"))
}

fn of_scale(fact: &Fact, implied: Option<&str>) -> Vec<Suspect> {
    let suspect = |power: i32| {
        let times = if power.abs() == 1 { "ten".to_owned() } else { ten_to(power.abs()).to_string() };
        let text = with_implied(
            &format!("it is {times} times too {}", if power > 0 { "high" } else { "low" }),
            implied,
        );
        let text = match (fact.unit, fact.dimension(), power) {
            (Unit::WattPerCm2, _, 3) => "the number is right in mW/cm²".to_owned(),
            (Unit::WattPerCm2, _, 4) => "the number is right in W/m²".to_owned(),
            (Unit::MilliwattPerCm2, ..) if implied.is_some() => text,
            (_, Dimension::Density, 1 | -1) => text + "; W/m² for mW/cm², or the reverse, does the same",
            (_, Dimension::Density, 2 | -2) => text + "; mm for cm does the same",
            (_, Dimension::Power, 3 | -3) => text + "; W for mW, or the reverse, does the same",
            _ => text,
        };
        Suspect { slip: Slip::PowerOfTen(power), effect: ten_to(power), text }
    };
    [1, -1, 2, -2, 3, -3, 4, -4, 6, -6].into_iter().map(suspect).collect()
}

/// The slips that can be made with one printed input.
fn of_factor(scope: &Scope, fact: &Fact, expected: &Derivation, factor: &Factor) -> Vec<Suspect> {
    let (role, name, own) = (factor.role, factor.role.words(), factor.value.raised(factor.exponent));
    let (printed, is_linear, is_alone) =
        (factor.fact().map(|id| scope.fact(id)), !fact.unit.is_decibel(), expected.factors.len() == 1);
    // The wrong one of two columns, dBi and numeric, may have been picked.
    let conversion = factor.fact().and_then(|id| scope.check(id)).map(|check| &check.derivation);
    let conversion =
        conversion.filter(|own| own.kind == Kind::Conversion && fact.precision() >= Precision::HighTwo);
    let in_decibels =
        (conversion.and_then(|own| own.inputs().next()).map(|id| scope.fact(id)).into_iter().chain(printed))
            .find(|source| source.unit.is_decibel() && is_linear);
    let as_linear = in_decibels.filter(|source| source.number.value > 0.0).map(|source| Suspect {
        slip: Slip::DecibelsAsLinear(role),
        effect: (factor.unit.express(source.number.value) / factor.value).raised(factor.exponent),
        text: format!(
            "{} was used as the plain number {}; it is {}",
            source.shown(),
            source.printed,
            factor.unit.attach(&significant(factor.value, 3))
        ),
    });
    let is_converted = is_linear
        && role != Role::TestField
        && printed.is_some_and(|own| own.unit.is_decibel())
        && fact.precision() >= Precision::LowTwo;
    let is_step = matches!(role, Role::Gain | Role::Tolerance | Role::Duty | Role::Loss | Role::ArrayGain)
        && printed.is_some();
    let is_squared = role == Role::Distance && factor.exponent == -2.0;
    let slips = [
        (
            is_converted,
            Slip::FieldDecibels,
            own.raised(-0.5),
            "was converted with 10^(dB/20), as for a field, not 10^(dB/10)",
        ),
        (
            is_step,
            Slip::LeftOut(role),
            1.0 / own,
            if is_alone && is_linear { "was left at 1" } else { "was left out" },
        ),
        (is_step && !is_alone, Slip::UsedTwice(role), own, "was applied twice"),
        (is_step, Slip::UsedTwice(role), own.raised(-2.0), "was applied with the wrong sign"),
        (is_squared, Slip::DistanceNotSquared, factor.value, "was not squared"),
        (
            is_squared,
            Slip::DistanceNotSquared,
            printed.map_or(1.0, |own| own.number.value),
            "was not squared",
        ),
    ];
    let others = slips.into_iter().filter(|(applies, ..)| *applies);
    as_linear
        .into_iter()
        .chain(others.map(|(_, slip, effect, words)| Suspect {
            slip,
            effect,
            text: format!("the {name} {words}"),
        }))
        .collect()
}

/// One kind of power was taken for another.
fn of_power(scope: &Scope, target: FactId, expected: &Derivation) -> Vec<Suspect> {
    let Some(power) = expected.factors.iter().find(|factor| factor.role.is_power()) else {
        return Vec::new();
    };
    let dipole = |sign: f64| Suspect {
        slip: Slip::Dipole,
        effect: DIPOLE_GAIN.raised(sign * power.exponent),
        text: "it is off by 2.15 dB, the difference between ERP and EIRP".to_owned(),
    };
    let is_radiated =
        expected.factor(Role::Gain).is_none() && power.fact().is_some_and(|id| scope.includes(id).gain);
    let gain_again = scope.gains(target).into_iter().next().filter(|_| is_radiated).map(|gain| Suspect {
        slip: Slip::UsedTwice(Role::Gain),
        effect: gain.value.raised(power.exponent),
        text: "the antenna gain was applied to a radiated power, which has it already".to_owned(),
    });
    [dipole(1.0), dipole(-1.0)].into_iter().chain(gain_again).collect()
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
fn likeliest_input(expected: &Derivation) -> Option<&Factor> {
    [Role::Gain, Role::Frequency]
        .into_iter()
        .find_map(|role| expected.factor(role))
        .filter(|_| expected.factors.len() > 1)
}

fn implied_input(scope: &Scope, fact: &Fact, expected: &Derivation) -> Option<String> {
    let factor = likeliest_input(expected)?;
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
            text: Some("it lacks the factor ½ that applies up to 50 mm".to_owned()),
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
    Some(Cause { slip: Slip::OtherRulesLimit, text: Some(text) })
}
