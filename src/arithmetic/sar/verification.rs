//! Liquids and system checks: targets, permitted ranges, normalisation and deviations.

use super::check::{Check, Relation, Way};
use super::columns;
use crate::audit::ValueStatus;
use crate::model::Doubt;
use crate::model::sar::{Entry, Level, Property, SarReport, Verification};
use crate::quantity::Portable;
use crate::quantity::{Interval, significant};
use crate::standards::sar;

/// Tables of targets round differently, and interpolate between different points.
const TARGET_SPREAD: f64 = 0.003;
/// Between the points of the standards' tables, labs take the nearest point's target as often as they interpolate.
const NEAREST_POINT: f64 = 0.06;
/// What labs feed a dipole with, in mW.
const USUAL_INPUTS: [f64; 9] = [250.0, 100.0, 50.0, 50.119, 10.0, 200.0, 40.0, 20.0, 1000.0];
const USUAL_TOLERANCES: [f64; 2] = [5.0, 10.0];

/// A measured value against its target.
pub struct Departure<'a> {
    pub verification: &'a Verification,
    pub measured: &'a Entry,
    /// In percent.
    pub range: Interval,
    /// That of the report, or the one that its printed range implies.
    pub tolerance: Option<f64>,
    /// The printed deviation agrees, or there is none and no power had to be assumed.
    pub is_certain: bool,
}

pub fn check<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) -> Vec<Departure<'a>> {
    let (mut checks, mut departures) = (Vec::new(), Vec::new());
    for own in &report.verifications {
        let table = Some(own.table);
        checks.extend(target(own));
        checks.extend(normalised(report, own));
        let Some(target) = &own.target else {
            checks.extend(against_standard(own));
            continue;
        };
        let tolerance = own.tolerance.or_else(|| implied_tolerance(own, target));
        for (bound, sign) in own.bounds.iter().flatten().zip([-1.0, 1.0]) {
            let way = |percent: f64| {
                let factor = 1.0 + sign * percent / 100.0;
                Way::new(
                    target.value.rounded().map(|end| end * factor),
                    format!("{} × {}", target.printed, significant(factor, 4)),
                    &[("target", target)],
                )
            };
            checks.push(Check::of(
                Relation::Bound,
                table,
                bound,
                tolerance.into_iter().chain(USUAL_TOLERANCES).map(way),
            ));
        }
        let ways = deviations(own, target);
        let check = own.deviation.as_ref().map(|printed| {
            // Labs differ in the sign and in the divisor.
            let others = ways.iter().flat_map(|way| {
                let over_measured = way.range.map(|percent| 100.0 * percent / (100.0 + percent));
                [-way.range, over_measured, -over_measured].map(|range| Way { range, ..way.clone() })
            });
            Check::of(Relation::Deviation, table, printed, ways.iter().cloned().chain(others))
        });
        let is_verified = check.as_ref().is_some_and(|check| check.status == ValueStatus::Verified);
        if let Some((way, measured)) = ways.first().zip(own.normalised.as_ref().or(own.measured.as_ref())) {
            let is_certain = is_verified
                || check.is_none()
                    && (!own.property.is_sar() || own.normalised.is_some() || own.input.is_some());
            let printed =
                own.deviation.as_ref().filter(|_| is_verified).map(|printed| printed.value.rounded());
            departures.push(Departure {
                verification: own,
                measured,
                range: printed.unwrap_or(way.range),
                tolerance,
                is_certain,
            });
        }
        checks.extend(check);
    }
    columns::weigh(&mut checks);
    all.extend(checks);
    departures
}

/// A liquid's deviation, where the report prints no target beside it.
fn against_standard(own: &Verification) -> Option<Check<'_>> {
    let (measured, deviation) =
        own.measured.as_ref().zip(own.deviation.as_ref()).filter(|_| !own.property.is_sar())?;
    let way = |target: f64| {
        let range = measured.value.rounded() / Interval::around(target, target * TARGET_SPREAD);
        let working = format!("100 × ({} / {} − 1)", measured.printed, significant(target, 3));
        Way::new(range.map(|ratio| 100.0 * (ratio - 1.0)), working, &[("measured value", measured)])
    };
    let mut ways: Vec<_> = standard_targets(own.property, own.frequency?).map(way).collect();
    ways.sort_by(|a, b| a.value().abs().total_cmp(&b.value().abs()));
    Some(
        Check::of(Relation::Deviation, Some(own.table), deviation, ways)
            .doubted_if(true, Doubt::UnconfirmedFigure),
    )
}

fn standard_targets(property: Property, frequency: f64) -> impl Iterator<Item = f64> {
    sar::liquid_targets(frequency).map(move |(permittivity, conductivity)| {
        if property == Property::Permittivity { permittivity } else { conductivity }
    })
}

fn implied_tolerance(own: &Verification, target: &Entry) -> Option<f64> {
    let [low, high] = own.bounds.as_ref()?;
    let half = 50.0 * (high.value.value - low.value.value) / target.value.value;
    USUAL_TOLERANCES.into_iter().find(|usual| (half - usual).abs() < 1.0)
}

fn target(own: &Verification) -> Option<Check<'_>> {
    let (entry, frequency) = (own.target.as_ref().filter(|_| !own.property.is_sar())?, own.frequency?);
    let at = |frequency: f64| standard_targets(own.property, frequency);
    let way = |range: Interval| {
        let spread = Interval::between(range.low * (1.0 - TARGET_SPREAD), range.high * (1.0 + TARGET_SPREAD));
        Way::new(spread, format!("the standard's target at {} MHz", significant(frequency, 7)), &[])
    };
    let mut exact: Vec<_> = at(frequency).collect();
    exact.sort_by(|a, b| (a - entry.value.value).abs().total_cmp(&(b - entry.value.value).abs()));
    let around = at(frequency * (1.0 - NEAREST_POINT))
        .zip(at(frequency * (1.0 + NEAREST_POINT)))
        .map(|(a, b)| Interval::between(a, b));
    let ways: Vec<_> = exact.into_iter().map(Interval::point).chain(around).map(way).collect();
    (!ways.is_empty()).then(|| {
        Check::of(Relation::LiquidTarget, Some(own.table), entry, ways)
            .doubted_if(true, Doubt::UnconfirmedFigure)
    })
}

fn per_watt<'a>(sar: &'a Entry, input: &'a Level) -> Way<'a> {
    let watts = input.entry.value.declared().map(|end| input.unit.to_base(end) / 1e3);
    // 17 dBm is often taken for 50 mW.
    let nominal =
        significant(watts.low, 2).parse().map_or(watts, |nominal| watts.hull(Interval::point(nominal)));
    Way::new(
        sar.value.rounded() / nominal,
        format!("{} / {} W", sar.printed, significant(input.milliwatts() / 1e3, 3)),
        &[("measured SAR", sar), ("input power", &input.entry)],
    )
}

fn per_usual_watt(sar: &Entry) -> impl Iterator<Item = Way<'_>> {
    USUAL_INPUTS.into_iter().map(move |input| {
        Way::new(
            sar.value.rounded().map(|end| end * 1e3 / input),
            format!("{} / {} W", sar.printed, input / 1e3),
            &[("measured SAR", sar)],
        )
    })
}

/// The measured value may be only in the plot, and the input power only in a note.
fn normalised<'a>(report: &'a SarReport, own: &'a Verification) -> Option<Check<'a>> {
    let (entry, Property::Sar(mass)) = (own.normalised.as_ref()?, own.property) else { return None };
    let plots = report.plots.iter().filter(|plot| {
        let is_same_day =
            plot.day.as_ref().zip(own.day.as_ref()).is_none_or(|(a, b)| a.value.is_within(0, b.value));
        plot.is_system_check
            && is_same_day
            && plot.frequency.zip(own.frequency).is_some_and(|(a, b)| (a - b).abs() < 1.0)
    });
    let readings: Vec<_> = match &own.measured {
        Some(measured) => vec![measured],
        None => plots.clone().flat_map(|plot| plot.sar(mass)).collect(),
    };
    let stated: Vec<_> = match &own.input {
        Some(input) => vec![input],
        None => plots.filter_map(|plot| plot.input.as_ref()).chain(&report.notes.input_powers).collect(),
    };
    let mut ways: Vec<_> =
        readings.iter().flat_map(|sar| stated.iter().map(|input| per_watt(sar, input))).collect();
    ways.extend(readings.iter().filter(|_| own.input.is_none()).flat_map(|sar| per_usual_watt(sar)));
    if own.input.is_none() {
        ways.sort_by(|a, b| {
            (a.value() / entry.value.value)
                .natural_log()
                .abs()
                .total_cmp(&(b.value() / entry.value.value).natural_log().abs())
        });
    }
    let check = Check::of(Relation::NormalisedSar, Some(own.table), entry, ways);
    Some(check.doubted_if(own.input.is_none() || own.measured.is_none(), Doubt::AssumedInput))
}

/// The target of a system check may be for 1 W or for the input power. The nearest reading comes first.
fn deviations<'a>(own: &'a Verification, target: &'a Entry) -> Vec<Way<'a>> {
    let plain = |entry: &'a Entry| {
        Way::new(entry.value.rounded(), entry.printed.clone(), &[("measured value", entry)])
    };
    let mut values: Vec<_> = own.normalised.iter().chain(&own.measured).map(plain).collect();
    if let Some(measured) = own.measured.as_ref().filter(|_| own.property.is_sar()) {
        match &own.input {
            Some(input) => values.push(per_watt(measured, input)),
            None => values.extend(per_usual_watt(measured).filter(|_| own.normalised.is_none())),
        }
    }
    let is_far = |way: &Way| !(0.5..2.0).contains(&(way.value() / target.value.value));
    if own.normalised.is_none() {
        values.sort_by(|a, b| {
            (a.value() / target.value.value)
                .natural_log()
                .abs()
                .total_cmp(&(b.value() / target.value.value).natural_log().abs())
        });
    }
    values.sort_by_key(is_far);
    let deviation = |mut way: Way<'a>| {
        way.inputs.push(("target", target));
        // A target is a setting, though it may be printed with fewer digits than were used.
        let range = (way.range / target.value.declared()).map(|ratio| 100.0 * (ratio - 1.0));
        Way { range, working: format!("100 × ({} / {} − 1)", way.working, target.printed), ..way }
    };
    values.into_iter().map(deviation).filter(|way| way.range.is_finite()).collect()
}
