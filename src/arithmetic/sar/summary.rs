//! Figures that repeat others: the summary, the originals and ratios of repeats, and the limits.

use std::collections::HashMap;

use super::check::{Check, Relation, Way};
use super::{Outcome, Total, columns};
use crate::model::Doubt;
use crate::model::sar::{Entry, Highest, Repeat, Row, SarReport};
use crate::quantity::Interval;
use crate::standards::sar::{self, Mass};
use crate::standards::{Authority, Tier};

/// The right value of each wrong result, by the result's identity.
type Corrected = HashMap<*const Entry, f64>;

pub fn check<'a>(
    report: &'a SarReport,
    outcomes: &[Outcome<'a>],
    totals: &[Total<'a>],
    all: &mut Vec<Check<'a>>,
) {
    let corrected = outcomes.iter().filter(|own| own.is_corrected);
    let corrected: Corrected = corrected.map(|own| (std::ptr::from_ref(own.entry), own.value)).collect();
    let of = |own: &'a Highest| {
        if own.is_sum { highest_sum(report, own, totals) } else { highest(report, own, &corrected) }
    };
    let mut checks: Vec<_> = report.highest.iter().map(of).collect();
    for repeat in &report.repeats {
        checks.extend(
            repeat
                .ratios
                .iter()
                .map(|ratio| Check::of(Relation::RepeatRatio, Some(repeat.table), ratio, ratios(repeat))),
        );
        checks.extend(original(report, repeat));
    }
    columns::weigh(&mut checks);
    all.extend(checks);
    all.extend(report.rows.iter().filter_map(|row| row_limit(report, row)));
    all.extend(report.limits.iter().map(|limit| quoted_limit(report, limit)));
}

fn top<'a>(entries: impl Iterator<Item = &'a Entry>) -> Option<&'a Entry> {
    entries.max_by(|a, b| a.value.value.total_cmp(&b.value.value))
}

fn highest<'a>(report: &'a SarReport, own: &'a Highest, corrected: &Corrected) -> Check<'a> {
    let setup = &own.setup;
    let of_band: Vec<_> =
        report.rows.iter().filter(|row| setup.band.covers(&row.setup.band, row.setup.frequency)).collect();
    let results = |keeps: &dyn Fn(&Row) -> bool| -> Vec<&'a Entry> {
        let rows = of_band.iter().filter(|row| keeps(row));
        let doses = rows.flat_map(|row| {
            let usual = report
                .authorities
                .first()
                .map(|authority| sar::mass(*authority, row.setup.conditions.is_limb()));
            row.doses.iter().filter(move |dose| {
                row.doses.len() == 1 && own.mass.is_none()
                    || own.mass.or(usual).is_none_or(|mass| mass == dose.mass)
            })
        });
        doses
            .filter_map(|dose| if own.is_measured { dose.measured.as_ref() } else { dose.result() })
            .collect()
    };
    let fits = |row: &Row| {
        setup.conditions.fits(row.setup.conditions)
            && (setup.conditions.is_known()
                || !row.setup.conditions.is_limb()
                || own.mass != Some(Mass::OneGram))
    };
    // The summary may be for one antenna or one side, and may leave out the repeats.
    let narrower: [&dyn Fn(&Row) -> bool; 5] = [
        &fits,
        &|row| fits(row) && !row.is_repeat,
        &|row| fits(row) && row.setup.conditions == setup.conditions,
        &|row| fits(row) && !setup.antenna.is_empty() && row.setup.antenna == setup.antenna,
        &|row| fits(row) && !setup.side.is_empty() && row.setup.side == setup.side,
    ];
    let tops = narrower.into_iter().filter_map(|keeps| top(results(keeps).into_iter()));
    let mut ways: Vec<_> = tops.map(|entry| Way::copy_of("highest result in the tables", entry)).collect();
    let Some(expected) = ways.first().map(Way::value) else {
        let estimates = report
            .estimates
            .iter()
            .filter_map(|own| own.sar.as_ref())
            .map(|sar| Way::copy_of("estimated SAR", sar));
        return Check::of(
            Relation::HighestSar,
            Some(own.table),
            &own.entry,
            estimates.filter(|way| way.range.meets(own.entry.value.rounded())),
        );
    };
    // A wrong result has its own finding, and the summary may have the right value.
    let right = |entry: &Entry| {
        corrected
            .get(&std::ptr::from_ref(entry))
            .map_or(entry.value.rounded(), |value| Interval::around(*value, entry.value.step))
    };
    let highest = results(&fits).into_iter().map(right).max_by(|a, b| a.high.total_cmp(&b.high));
    ways.extend(highest.map(|range| Way::new(range, "the highest of the corrected results".to_owned(), &[])));
    let others = results(&|_| true);
    let same = others.iter().find(|other| other.value.rounded().meets(own.entry.value.rounded()));
    // A higher result of the same band errs on the safe side, as when hotspot results stand for body-worn use.
    ways.extend(
        same.filter(|same| same.value.value > expected)
            .map(|same| Way::copy_of("result for another condition", same)),
    );
    let is_named = setup.band.family.is_some()
        && setup.conditions.is_known()
        && of_band.iter().all(|row| row.setup.conditions.is_known() && row.setup.band.family.is_some());
    let range =
        own.entry.value.rounded().hull(Interval::point(own.entry.value.value - own.entry.value.step * 0.999));
    Check::within(range, Relation::HighestSar, Some(own.table), &own.entry, ways)
        .doubted_if(same.is_some() || !is_named, Doubt::MatchedByName)
        .doubted_if(own.entry.value.value > expected, Doubt::UnreadRows)
}

/// Sums that are above the limit and cleared by their peaks' separation are left out, as is customary.
fn highest_sum<'a>(report: &'a SarReport, own: &'a Highest, totals: &[Total<'a>]) -> Check<'a> {
    let limit = |total: &Total| {
        let limits = report.authorities.iter().map(|authority| {
            sar::limit(
                *authority,
                report.tier(),
                sar::mass(*authority, false) != total.sum.mass || total.sum.setup.conditions.is_limb(),
            )
        });
        limits.reduce(f64::min).unwrap_or(f64::INFINITY)
    };
    let sums = || {
        let fitting = totals.iter().filter(|total| {
            own.mass.is_none_or(|mass| mass == total.sum.mass)
                && own.setup.conditions.fits(total.sum.setup.conditions)
        });
        fitting.filter(|total| total.sum.operands.len() > 1)
    };
    let counted = || {
        sums().filter(|total| total.sum.total.value.value <= limit(total) && total.sum.separation.is_none())
    };
    let has_radio = |total: &&Total| {
        total
            .sum
            .operands
            .iter()
            .any(|operand| operand.band.is_known() && own.setup.band.covers(&operand.band, None))
    };
    let tops = [
        top(counted().filter(has_radio).map(|total| &total.sum.total)),
        top(counted().map(|total| &total.sum.total)),
        top(sums().map(|total| &total.sum.total)),
    ];
    // The summary of one equipment class has the highest sum with that class in it.
    let of_class = sums()
        .map(|total| &total.sum.total)
        .filter(|total| own.setup.band.is_known() && total.value.rounded().meets(own.entry.value.rounded()));
    let ways = tops
        .into_iter()
        .flatten()
        .chain(of_class)
        .map(|entry| Way::copy_of("highest sum in the tables", entry));
    Check::of(Relation::HighestSum, Some(own.table), &own.entry, ways).doubted_if(true, Doubt::MatchedByName)
}

/// The larger reading over the smaller. Some labs print the inverse, or the difference in percent.
fn ratios(repeat: &Repeat) -> Vec<Way<'_>> {
    let readings = &repeat.readings;
    let pairs =
        readings.iter().enumerate().flat_map(|(index, a)| readings[index + 1..].iter().map(move |b| (a, b)));
    let ways = pairs.flat_map(|(a, b)| {
        let (larger, smaller) = if a.value.value >= b.value.value { (a, b) } else { (b, a) };
        let (ratio, one) = (larger.value.rounded() / smaller.value.rounded(), Interval::point(1.0));
        let percent = (ratio - one).hull(one - one / ratio) * Interval::point(100.0);
        let working = format!("{} / {}", larger.printed, smaller.printed);
        let inputs = [("measured SAR", a), ("repeated SAR", b)];
        [(ratio, ""), (one / ratio, ", inverted"), (percent, ", in percent"), (-percent, ", in percent")]
            .map(|(range, form)| Way::new(range, format!("{working}{form}"), &inputs))
    });
    ways.collect()
}

fn original<'a>(report: &'a SarReport, repeat: &'a Repeat) -> Option<Check<'a>> {
    let first = repeat.readings.first().filter(|_| repeat.has_original)?;
    let rows = report.rows.iter().filter(|row| {
        row.table != repeat.table && repeat.setup.band.covers(&row.setup.band, row.setup.frequency)
    });
    let is_same =
        |row: &&Row| row.setup.frequency.zip(repeat.setup.frequency).is_none_or(|(a, b)| (a - b).abs() < 1.0);
    let doses = rows.filter(is_same).flat_map(|row| &row.doses).filter(|dose| dose.mass == repeat.mass);
    let mut readings: Vec<_> = doses
        .flat_map(|dose| [&dose.measured, &dose.reported].into_iter().zip([true, false]))
        .filter_map(|(entry, is_measured)| Some((entry.as_ref()?, is_measured)))
        .collect();
    readings.sort_by(|a, b| b.1.cmp(&a.1).then(b.0.value.value.total_cmp(&a.0.value.value)));
    let ways = readings.into_iter().map(|(entry, _)| Way::copy_of("measured SAR in the results", entry));
    Some(
        Check::of(Relation::OriginalSar, Some(repeat.table), first, ways)
            .doubted_if(true, Doubt::MatchedByName),
    )
}

fn limit_way<'a>(authority: Authority, value: f64) -> Way<'a> {
    Way::new(Interval::point(value), format!("{} has {value} W/kg", sar::clause(authority)), &[])
}

fn row_limit<'a>(report: &SarReport, row: &'a Row) -> Option<Check<'a>> {
    let (limit, conditions) = (row.limit.as_ref()?, row.setup.conditions);
    let parts = [false, true]
        .into_iter()
        .filter(|is_limb| if *is_limb { !conditions.excludes_limb() } else { !conditions.is_limb() });
    let tiers = [Tier::General, Tier::Occupational]
        .into_iter()
        .filter(|tier| report.tier.is_none_or(|own| own == *tier) || *tier == Tier::General);
    let ways = tiers.flat_map(|tier| {
        parts.clone().flat_map(move |is_limb| {
            report.authorities.iter().map(move |own| limit_way(*own, sar::limit(*own, tier, is_limb)))
        })
    });
    let mut ways: Vec<_> = ways.collect();
    // A limit for the trunk that is applied to a limb errs on the safe side.
    ways.extend(report.authorities.iter().map(|own| limit_way(*own, sar::limit(*own, Tier::General, false))));
    Some(
        Check::of(Relation::Limit, Some(row.table), limit, ways)
            .doubted_if(!quoted_limit(report, limit).is_wrong(), Doubt::UncitedThreshold),
    )
}

/// Reports quote the limits of other markets and tiers too, so any of them verifies. The nearest is the one meant.
fn quoted_limit<'a>(report: &SarReport, entry: &'a Entry) -> Check<'a> {
    let authorities = report.authorities.iter().copied().chain(Authority::ALL);
    let of_tier = |authority, tier| {
        [sar::limit(authority, tier, false), sar::limit(authority, tier, true), sar::whole_body_limit(tier)]
    };
    let limits = authorities.flat_map(|own| {
        [Tier::General, Tier::Occupational]
            .into_iter()
            .flat_map(move |tier| of_tier(own, tier))
            .map(move |limit| (own, limit))
    });
    let mut ways: Vec<_> = limits.map(|(own, limit)| limit_way(own, limit)).collect();
    ways.sort_by(|a, b| {
        (a.value() - entry.value.value).abs().total_cmp(&(b.value() - entry.value.value).abs())
    });
    Check::of(Relation::Limit, None, entry, ways).doubted_if(true, Doubt::UncitedThreshold)
}
