//! Frame-averaged powers, powers that the results repeat, and the estimated SAR of radios that were not tested.

use super::check::{Check, Relation, Way};
use super::columns;
use crate::model::Doubt;
use crate::model::sar::{Estimate, SarReport};
use crate::quantity::{Interval, Unit, is_same, significant};
use crate::standards::kdb447498::{self, NEAR_DISTANCE};
use crate::standards::sar;

/// Labs round the slots' share to 0.1 dB or to 0.25 dB: -9, -6, -4.25 and -3.
const SLOT_ROUNDING: f64 = 0.035;

pub fn check<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) {
    let mut checks = Vec::new();
    for own in &report.averages {
        let share = sar::frame_average(own.slots);
        let working = format!("{} + 10 log({}/8)", own.burst.printed, own.slots);
        let ways = [Interval::point(share.high), share + Interval::around(0.0, SLOT_ROUNDING)];
        let ways = ways.map(|share| {
            Way::new(own.burst.value.declared() + share, working.clone(), &[("burst power", &own.burst)])
        });
        checks.push(Check::of(Relation::FrameAverage, Some(own.table), &own.average, ways));
    }
    report.estimates.iter().for_each(|own| estimate(own, &mut checks));
    columns::weigh(&mut checks);
    all.extend(checks);
    restated(report, all);
}

/// Only a radio with one mode has one power for each frequency, so only its results can be traced.
fn restated<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) {
    for row in report.rows.iter().filter(|row| row.setup.band.family.is_none()) {
        let mut listed = report
            .powers
            .iter()
            .filter(|(frequency, _)| row.setup.frequency.is_some_and(|own| is_same(own, *frequency)));
        if let ([powers], Some((_, entry)), None) = (&row.powers[..], listed.next(), listed.next())
            && powers.measured.unit == Unit::Dbm
        {
            let check = Check::of(
                Relation::RestatedPower,
                Some(row.table),
                &powers.measured.entry,
                [Way::copy_of("value in the table of powers", entry)],
            );
            all.push(check.doubted_if(true, Doubt::MatchedByName));
        }
    }
}

fn estimate<'a>(own: &'a Estimate, checks: &mut Vec<Check<'a>>) {
    let table = Some(own.table);
    let converted = own.dbm.as_ref().map(|dbm| {
        Way::new(
            dbm.value.declared().map(|end| Unit::Dbm.to_base(end)),
            format!("10^({}/10)", dbm.printed),
            &[("power", dbm)],
        )
    });
    if let Some((milliwatts, way)) = own.milliwatts.as_ref().zip(converted.clone()) {
        checks.push(
            Check::of(Relation::Milliwatts, table, milliwatts, [way]).doubted_if(true, Doubt::MayBeInput),
        );
    }
    let printed = own
        .milliwatts
        .as_ref()
        .map(|entry| Way::new(entry.value.rounded(), entry.printed.clone(), &[("power", entry)]));
    // KDB 447498 rounds the power to whole mW.
    let powers = printed
        .into_iter()
        .chain(converted)
        .flat_map(|way| [way.clone(), Way { range: way.range.map(f64::round), ..way }]);
    let Some(distance) = own.distance else { return };
    let frequency = own.frequency.value.rounded().map(|end| end * own.scale);
    let value = |power: Way<'a>| {
        let range = power.range.combine(frequency, |power, frequency| {
            kdb447498::exclusion_value(power, frequency, distance / 10.0)
        });
        let working = format!(
            "{} / {} × √{}",
            power.working,
            distance.max(5.0),
            significant(own.frequency.value.value * own.scale / 1e3, 5)
        );
        Way { range, working, inputs: [power.inputs, vec![("frequency", &own.frequency)]].concat() }
    };
    let values: Vec<_> = powers.map(value).collect();
    let is_near = distance <= NEAR_DISTANCE * 10.0;
    if let Some(exclusion) = own.exclusion.as_ref().filter(|_| is_near) {
        checks.push(
            Check::of(Relation::ExclusionValue, table, exclusion, values.clone())
                .doubted_if(true, Doubt::MayBeInput),
        );
    }
    let Some(sar) = &own.sar else { return };
    let ways = [false, true].into_iter().flat_map(|is_limb| {
        let divisor = kdb447498::sar_divisor(is_limb);
        let near = values.iter().map(move |way| Way {
            range: way.range.map(|end| end / divisor),
            working: format!("{} / {divisor}", way.working),
            inputs: way.inputs.clone(),
        });
        let distant = Way::new(
            Interval::point(kdb447498::distant_sar(is_limb)),
            "the estimated SAR beyond 50 mm".to_owned(),
            &[],
        );
        near.filter(move |_| is_near).chain([distant])
    });
    checks
        .push(Check::of(Relation::EstimatedSar, table, sar, ways).doubted_if(true, Doubt::UnconfirmedFigure));
}
