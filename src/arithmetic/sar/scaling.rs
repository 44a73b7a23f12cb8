//! From measured SAR to reported SAR: the tune-up tolerance, the duty cycle and the drift.

use std::collections::HashMap;

use super::check::{Check, Relation, Way};
use super::columns;
use crate::audit::ValueStatus;
use crate::model::Doubt;
use crate::model::sar::{Dose, Entry, Factor, Family, Notes, Row, SarReport};

use crate::quantity::{Interval, Unit, significant};
use crate::standards::sar::{HIGHEST_DUTIES, PUSH_TO_TALK_DUTY};

/// A duty factor that has no column is below this: a radio is not tested at less than two thirds of its time.
const LARGEST_UNPRINTED_FACTOR: f64 = 1.5;

/// One SAR of one row, to be held against the limit.
pub struct Outcome<'a> {
    pub row: &'a Row,
    pub dose: &'a Dose,
    /// The report's own result.
    pub entry: &'a Entry,
    /// What the row's inputs give. The printed value, if that agrees with them.
    pub value: f64,
    /// A figure of the row is wrong, or the report leaves out a step.
    pub is_corrected: bool,
    pub compensates_drift: bool,
    pub doubts: Vec<Doubt>,
}

/// What a table does to all its rows, which its notes may or may not say.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Practice {
    halves: bool,
    compensates_drift: bool,
}

pub fn check<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) -> Vec<Outcome<'a>> {
    let mut outcomes = Vec::new();
    for rows in report.rows.chunk_by(|a, b| a.table == b.table) {
        let practice = practice(rows, &report.notes);
        let mut by_row: Vec<_> = rows.iter().map(|row| of_row(row, &report.notes, practice)).collect();
        accept_common_factors(rows, &report.notes, &mut by_row);
        let counts: Vec<_> = by_row.iter().map(Vec::len).collect();
        let mut checks: Vec<_> = by_row.into_iter().flatten().collect();
        doubt_whole_modes(rows, &counts, &mut checks);
        columns::weigh(&mut checks);
        let mut rest = &checks[..];
        for (row, count) in rows.iter().zip(counts) {
            let (own, others) = rest.split_at(count);
            outcomes
                .extend(row.doses.iter().filter_map(|dose| outcome(row, dose, &report.notes, practice, own)));
            rest = others;
        }
        all.extend(checks);
    }
    outcomes
}

fn practice(rows: &[Row], notes: &Notes) -> Practice {
    let fits = |practice: &Practice| {
        let fits = |row: &Row, dose: &Dose| {
            let reported = dose.reported.as_ref()?.value.rounded();
            Some(reported_ways(row, dose, notes, *practice).any(|way| way.range.meets(reported)))
        };
        rows.iter().flat_map(|row| row.doses.iter().filter(move |dose| fits(row, dose) == Some(true))).count()
    };
    let has_halves = rows.iter().flat_map(|row| &row.doses).any(|dose| dose.halved.is_some());
    let practices = [(false, false), (false, true), (true, false), (true, true)]
        .map(|(halves, compensates_drift)| Practice { halves, compensates_drift });
    let plain = fits(&practices[0]);
    let count = rows.iter().flat_map(|row| &row.doses).filter(|dose| dose.reported.is_some()).count();
    let others = practices[1..]
        .iter()
        .filter(|own| plain < count && (!own.halves || notes.is_push_to_talk || has_halves));
    // One row that happens to fit is no practice.
    let best = others
        .map(|own| (fits(own), *own))
        .filter(|(fitting, _)| *fitting > plain + usize::from(count > 2))
        .rev()
        .max_by_key(|(fitting, _)| *fitting);
    best.map_or(practices[0], |(_, practice)| practice)
}

fn constant<'a>(value: f64) -> Way<'a> {
    Way::new(Interval::point(value), significant(value, 4), &[])
}

fn printed<'a>(label: &'static str, factor: &'a Factor) -> Way<'a> {
    let working =
        if factor.divisor == 1.0 { factor.entry.printed.clone() } else { significant(factor.value(), 5) };
    Way::new(factor.range(), working, &[(label, &factor.entry)])
}

/// The tune-up limit over the measured power, for each antenna. The highest comes first.
fn power_ratios(row: &Row) -> Vec<Way<'_>> {
    let mut ways: Vec<_> = (row.powers.iter())
        .map(|powers| {
            let (limit, measured) = (&powers.tune_up, &powers.measured);
            let working = if limit.unit == Unit::Dbm && measured.unit == Unit::Dbm {
                format!("10^(({} − {})/10)", limit.entry.printed, measured.entry.printed)
            } else {
                format!("{} / {}", limit.shown(), measured.shown())
            };
            Way::new(
                limit.range() / measured.range(),
                working,
                &[("tune-up limit", &limit.entry), ("measured power", &measured.entry)],
            )
        })
        .collect();
    ways.sort_by(|a, b| b.value().total_cmp(&a.value()));
    // A SAR that was measured above the tune-up limit is not scaled down.
    ways.extend(ways.first().is_some_and(|way| way.range.low < 1.0).then(|| constant(1.0)));
    ways
}

/// The highest duty cycle over the tested one.
fn duty_ratios<'a>(row: &'a Row, notes: &Notes) -> Vec<Way<'a>> {
    let Some(duty) = &row.duty else { return Vec::new() };
    let tested = significant(100.0 * duty.fraction.low.midpoint(duty.fraction.high), 4);
    let way = |highest: Interval| {
        let working = format!("{}% / {tested}%", significant(100.0 * highest.low.midpoint(highest.high), 4));
        Way::new(highest / duty.fraction, working, &[("duty cycle", &duty.entry)])
    };
    if let Some(highest) = &row.highest_duty {
        return vec![way(highest.fraction)];
    }
    let [continuous, bluetooth, time_division] = HIGHEST_DUTIES;
    let own = match row.setup.band.family {
        Some(Family::Bluetooth) if notes.duties.iter().any(|duty| (duty - bluetooth).abs() < 0.005) => {
            bluetooth
        }
        Some(Family::Lte) => time_division,
        _ => continuous,
    };
    let highest = [own].into_iter().chain(HIGHEST_DUTIES).chain(notes.duties.iter().copied());
    let range = |highest: f64| {
        if highest == continuous { Interval::point(highest) } else { Interval::around(highest, 0.0005) }
    };
    highest.filter(|highest| *highest >= duty.fraction.low).map(|highest| way(range(highest))).collect()
}

/// What makes up for a loss of power during the scan. Some labs make up for a gain too.
fn drift_factors(row: &Row) -> Vec<Way<'_>> {
    let (Some(drift), Some(ratio)) = (&row.drift, row.drift_ratio()) else { return Vec::new() };
    let size = drift.printed.trim_start_matches(['-', '+']);
    let working = if row.drift_in_percent { format!("(1 + {size}%)") } else { format!("10^({size}/10)") };
    let way = |range| Way::new(range, working.clone(), &[("drift", drift)]);
    let inverse = Interval::point(1.0) / ratio;
    if drift.value.value < 0.0 {
        vec![way(inverse.hull(if row.drift_in_percent { Interval::point(2.0) - ratio } else { inverse }))]
    } else {
        vec![way(ratio), way(inverse)]
    }
}

/// Each way, and each way times each factor. The plain ones come first unless the factor is `wanted`.
fn with_any<'a>(ways: Vec<Way<'a>>, factors: &[Way<'a>], is_wanted: bool) -> Vec<Way<'a>> {
    let scaled: Vec<_> = ways.iter().flat_map(|way| factors.iter().map(|factor| way.times(factor))).collect();
    if is_wanted { [scaled, ways].concat() } else { [ways, scaled].concat() }
}

/// The first is the one that the row calls for.
fn reported_ways<'a>(
    row: &'a Row,
    dose: &'a Dose,
    notes: &Notes,
    practice: Practice,
) -> impl Iterator<Item = Way<'a>> + use<'a> {
    let Some(entry) = &dose.measured else { return Vec::new().into_iter() };
    let measured = Way::new(entry.value.rounded(), entry.printed.clone(), &[("measured SAR", entry)]);
    let factors = row.factor.iter().map(|factor| printed("scaling factor", factor)).chain(power_ratios(row));
    let mut ways: Vec<_> = factors.map(|factor| measured.times(&factor)).collect();
    if ways.is_empty() && row.duty_factor.is_some() {
        ways.push(measured);
    }
    let is_scaled_up =
        row.duty.as_ref().is_some_and(|duty| !duty.is_ratio) && row.setup.band.family == Some(Family::WiFi);
    ways = match &row.duty_factor {
        Some(factor) if dose.rescaled.is_none() => {
            let duties = [vec![printed("duty factor", factor)], duty_ratios(row, notes)].concat();
            // The other factor may be the product of both.
            let is_product = row.factor.is_some() && row.powers.is_empty();
            let count = ways.len() * duties.len();
            with_any(ways, &duties, true)
                .into_iter()
                .take(if is_product { usize::MAX } else { count })
                .collect()
        }
        _ => with_any(ways, &duty_ratios(row, notes), is_scaled_up && dose.rescaled.is_none()),
    };
    if practice.halves {
        ways = ways.iter().map(|way| way.times(&constant(PUSH_TO_TALK_DUTY))).collect();
    }
    if practice.compensates_drift {
        let has_fallen = row.drift.as_ref().is_some_and(|drift| drift.value.value < 0.0);
        ways = with_any(ways, &drift_factors(row), has_fallen);
    }
    ways.into_iter()
}

fn of_row<'a>(row: &'a Row, notes: &Notes, practice: Practice) -> Vec<Check<'a>> {
    let (table, mut checks) = (Some(row.table), Vec::new());
    let of_factor = |relation, factor: &'a Factor, ways: Vec<Way<'a>>| {
        let as_printed =
            |way: Way<'a>| Way { range: way.range.map(|end| (end - factor.offset) * factor.divisor), ..way };
        let range = factor.range().map(|end| (end - factor.offset) * factor.divisor);
        Check::within(range, relation, table, &factor.entry, ways.into_iter().map(as_printed))
    };
    if let Some((factor, powers)) = row.factor.as_ref().zip(row.powers.first()) {
        let duties = [
            row.duty_factor.iter().map(|own| printed("duty factor", own)).collect(),
            duty_ratios(row, notes),
        ]
        .concat();
        let ways = with_any(with_any(power_ratios(row), &duties, false), &drift_factors(row), false);
        let (ratio, numbers) = (
            powers.tune_up.range() / powers.measured.range(),
            powers.tune_up.entry.value.declared() / powers.measured.entry.value.declared(),
        );
        let slips = [
            ("the two powers are exchanged", Interval::point(1.0) / ratio),
            ("the powers are divided in dBm, not in mW", numbers),
            ("the difference in dB is divided by 20, not by 10", ratio.raised(0.5)),
        ];
        checks.push(of_factor(Relation::ScalingFactor, factor, ways).blaming(slips));
    }
    if let Some((factor, duty)) = row.duty_factor.as_ref().zip(row.duty.as_ref()) {
        // Only Wi-Fi must be scaled to all of the time. Other radios may have been tested at their highest duty cycle.
        let is_wifi = row.setup.band.family == Some(Family::WiFi);
        let ways = duty_ratios(row, notes).into_iter().chain((!is_wifi).then(|| constant(1.0))).collect();
        let check = of_factor(Relation::DutyFactor, factor, ways)
            .blaming([("the duty cycle is not inverted", duty.fraction)]);
        checks.push(check.doubted_if(!is_wifi && row.highest_duty.is_none(), Doubt::AssumedInput));
    }
    for dose in &row.doses {
        let of = |label, entry: &'a Entry| {
            Way::new(entry.value.rounded(), entry.printed.clone(), &[(label, entry)])
        };
        if let (Some(measured), Some(halved)) = (&dose.measured, &dose.halved) {
            checks.push(Check::of(
                Relation::DutyScaledSar,
                table,
                halved,
                [of("measured SAR", measured).times(&constant(PUSH_TO_TALK_DUTY))],
            ));
        }
        let Some(reported) = &dose.reported else { continue };
        let ratio = row.factor.as_ref().map(Factor::range).or(power_ratios(row).first().map(|way| way.range));
        let measured = dose.measured.as_ref().map(|entry| entry.value.rounded());
        let slips = measured.zip(ratio).into_iter().flat_map(|(measured, ratio)| {
            [
                ("the measured SAR is not scaled", measured),
                ("the duty factor is left out", measured * ratio),
                ("the measured SAR is divided by the factor", measured / ratio),
            ]
        });
        // A figure that is rounded up, or given as a bound, errs on the safe side.
        let range = reported
            .value
            .rounded()
            .hull(Interval::point(reported.value.value - reported.value.step * 0.999));
        checks.push(
            Check::within(
                range,
                Relation::ReportedSar,
                table,
                reported,
                reported_ways(row, dose, notes, practice),
            )
            .blaming(slips),
        );
        if let Some(rescaled) = &dose.rescaled {
            let duties = row
                .duty_factor
                .iter()
                .map(|factor| printed("duty factor", factor))
                .chain(duty_ratios(row, notes));
            let duties: Vec<_> =
                duties.chain(notes.is_push_to_talk.then(|| constant(PUSH_TO_TALK_DUTY))).collect();
            let ways = with_any(vec![of("reported SAR", reported)], &duties, true);
            checks.push(
                Check::of(Relation::DutyScaledSar, table, rescaled, ways)
                    .doubted_if(row.duty_factor.is_none(), Doubt::AssumedInput),
            );
        }
    }
    checks
}

/// Many labs give a duty factor in a note only. It shows as one factor that all rows of a mode have in common.
fn accept_common_factors<'a>(rows: &'a [Row], notes: &Notes, by_row: &mut [Vec<Check<'a>>]) {
    let implied = |check: &Check| Some(check.entry.value.rounded() / check.way.as_ref()?.range);
    let mut modes: HashMap<_, Vec<&mut Check>> = HashMap::new();
    for (row, checks) in rows.iter().zip(by_row).filter(|(row, _)| row.duty_factor.is_none()) {
        let is_continuous = matches!(row.setup.band.family, Some(Family::Gsm | Family::Umts | Family::Cdma));
        let reported =
            checks.iter_mut().filter(|check| !is_continuous && check.relation == Relation::ReportedSar);
        modes.entry((&row.setup.name, &row.setup.mode)).or_default().extend(reported);
    }
    for checks in modes.values_mut() {
        let plausible = Interval::between(1.0, LARGEST_UNPRINTED_FACTOR);
        let common = checks
            .iter()
            .filter_map(|check| implied(check))
            .fold(plausible, |a, b| Interval { low: a.low.max(b.low), high: a.high.min(b.high) });
        let is_common =
            common.low <= common.high && checks.iter().filter(|check| check.is_wrong()).count() > 1;

        for check in checks.iter_mut().filter(|check| check.is_wrong()) {
            let Some(own) = implied(check).filter(|own| own.meets(plausible)) else { continue };
            let stated = notes.factors.iter().map(|factor| factor.rounded()).chain(
                notes.duties.iter().map(|duty| Interval::point(1.0) / Interval::around(*duty, 0.00005)),
            );
            let Some(factor) =
                stated.into_iter().find(|factor| factor.meets(own)).or(is_common.then_some(common))
            else {
                continue;
            };
            let factor = Way::new(factor, significant(factor.low.midpoint(factor.high), 4), &[]);
            check.assumption =
                Some(format!("a duty factor of {} is applied, which has no column", factor.working));
            (check.status, check.reason, check.doubts) = (ValueStatus::Verified, None, Vec::new());
            check.way = check.way.as_ref().map(|way| way.times(&factor));
        }
    }
}

/// Where no row of a mode fits, the lab may apply a factor that it does not print. Where no row of the table has
/// a factor at all, its columns were not understood.
fn doubt_whole_modes(rows: &[Row], counts: &[usize], checks: &mut [Check]) {
    let is_scaled = |check: &Check| check.relation == Relation::ReportedSar && check.way.is_some();
    let is_lost = !checks.iter().any(is_scaled)
        && rows.iter().flat_map(|row| &row.doses).any(|dose| dose.measured.is_some());
    let owners = rows.iter().zip(counts).flat_map(|(row, count)| std::iter::repeat_n(row, *count));
    let mut modes: HashMap<_, Vec<&mut Check>> = HashMap::new();
    for (row, check) in owners.zip(checks) {
        check.doubts.extend(
            (is_lost && check.relation == Relation::ReportedSar).then_some(Doubt::ColumnNotUnderstood),
        );
        modes.entry((&row.setup.name, &row.setup.mode, check.relation)).or_default().push(check);
    }
    for checks in modes
        .values_mut()
        .filter(|checks| checks.iter().all(|check| check.is_wrong() && check.reason.is_none()))
    {
        checks.iter_mut().for_each(|check| check.doubts.push(Doubt::UnprintedFactor));
    }
}

fn outcome<'a>(
    row: &'a Row,
    dose: &'a Dose,
    notes: &Notes,
    practice: Practice,
    checks: &[Check],
) -> Option<Outcome<'a>> {
    let entry = dose.result()?;
    let is_own = |check: &&Check| {
        matches!(check.relation, Relation::ScalingFactor | Relation::DutyFactor)
            || [&dose.reported, &dose.rescaled, &dose.halved]
                .into_iter()
                .flatten()
                .any(|own| std::ptr::eq(own, check.entry))
    };
    let wrong: Vec<_> = checks.iter().filter(is_own).filter(|check| check.is_wrong()).collect();
    let mut value = entry.value.value;
    let is_corrected = !wrong.is_empty() || dose.reported.is_none() && !row.powers.is_empty();
    if is_corrected {
        // The factors that are wrong give way to their inputs.
        let is_wrong = |relation| wrong.iter().any(|check| check.relation == relation);
        let mended = Row {
            factor: row.factor.clone().filter(|_| row.powers.is_empty()),
            duty_factor: row.duty_factor.clone().filter(|_| !is_wrong(Relation::DutyFactor)),
            ..row.clone()
        };
        let practice = Practice { halves: practice.halves || dose.halved.is_some(), ..practice };
        let scaled = reported_ways(&mended, dose, notes, practice).next().map(|way| way.value());
        let reported =
            dose.reported.as_ref().map(|reported| reported.value.value).filter(|value| *value > 0.0);
        let last_step = wrong
            .iter()
            .find(|check| std::ptr::eq(check.entry, entry))
            .and_then(|check| check.expected())
            .unwrap_or(value);
        let rescaling = dose.rescaled.as_ref().and(reported).map_or(1.0, |reported| last_step / reported);
        value = scaled.map_or(last_step, |scaled| scaled * rescaling);
    } else if checks.iter().filter(is_own).any(|check| check.status == ValueStatus::Unchecked)
        && !notes.is_push_to_talk
    {
        value = value.max(dose.measured.as_ref().map_or(0.0, |measured| measured.value.value));
    }
    let doubts = checks.iter().filter(is_own).flat_map(|check| check.doubts.iter().copied()).collect();
    let compensates_drift = practice.compensates_drift
        || checks
            .iter()
            .filter_map(|check| check.way.as_ref())
            .any(|way| way.inputs.iter().any(|(label, _)| *label == "drift"));
    value.is_finite().then_some(Outcome { row, dose, entry, value, is_corrected, compensates_drift, doubts })
}
