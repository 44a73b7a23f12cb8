//! A plot's own lines, and each plot against the row and the liquid that it belongs to.

use super::check::{Check, Relation, Way};
use crate::model::Stated;
use crate::model::sar::{Day, Entry, Plot, Property, Row, SarReport};
use crate::quantity::Interval;
use crate::quantity::Portable;
use crate::standards::sar::Mass;

/// A table may give a channel's frequency in whole MHz. Closer channels are told apart by their decimals.
const SAME_FREQUENCY: f64 = 0.51;

pub fn check<'a>(report: &'a SarReport, all: &mut Vec<Check<'a>>) {
    for plot in &report.plots {
        own_lines(plot, all);
        liquid(report, plot, all);
        if plot.is_system_check {
            system_check(report, plot, all);
        } else {
            against_row(report, plot, all);
        }
    }
}

fn own_lines<'a>(plot: &'a Plot, all: &mut Vec<Check<'a>>) {
    for cube in &plot.cubes {
        if let Some((one_gram, ten_grams)) = cube.one_gram.as_ref().zip(cube.ten_grams.as_ref()) {
            // SAR falls with the mass that it is averaged over. That bounds a value and does not verify it.
            let below = Way::new(
                Interval::between(0.0, one_gram.value.rounded().high),
                format!("at most the 1-g SAR, {}", one_gram.printed),
                &[("1-g SAR", one_gram)],
            );
            all.extend(
                Some(Check::of(Relation::PlotOrder, None, ten_grams, [below])).filter(Check::is_wrong),
            );
        }
    }
    let Some(scale) = &plot.scale else { return };
    let highest = plot.highest.iter().rev().map(|entry| Way::copy_of("highest value of the scan", entry));
    let peaks = plot
        .cubes
        .iter()
        .filter_map(|cube| cube.peak.as_ref())
        .map(|entry| Way::copy_of("extrapolated peak", entry));
    let top =
        (!plot.highest.is_empty()).then(|| Check::of(Relation::PlotScale, None, scale, highest.chain(peaks)));
    if let Some(decibels) = &plot.scale_decibels {
        // Older software takes 20 log of mW/g. A wrong top is one fault, so the decibels may follow either figure.
        let right = top
            .iter()
            .filter(|top| top.is_wrong())
            .filter_map(|top| Some(top.way.as_ref()?.inputs.first()?.1));
        let ways = [scale].into_iter().chain(right).flat_map(|sar| {
            let log = |times: f64| {
                Way::new(
                    sar.value.rounded().map(|end| times * end.lg()),
                    format!("{times} log({})", sar.printed),
                    &[("top of the scale", sar)],
                )
            };
            [log(10.0), log(20.0)].into_iter().take(if sar.location.excerpt.contains("mW/g") { 2 } else { 1 })
        });
        all.push(Check::of(Relation::PlotDecibels, None, decibels, ways));
    }
    all.extend(top);
}

fn is_same_day(plot: &Plot, day: Option<&Stated<Day>>) -> bool {
    plot.day.as_ref().zip(day).is_none_or(|(a, b)| a.value.is_within(0, b.value))
}

/// Of several things with a frequency, those at the plot's.
fn at_frequency<'b, T>(
    plot: &Plot,
    all: impl Iterator<Item = &'b T>,
    frequency: impl Fn(&T) -> Option<f64>,
) -> Vec<&'b T> {
    let distance = |own: &T| Some((frequency(own)? - plot.frequency?).abs());
    let mut near: Vec<_> =
        all.filter(|own| distance(own).is_some_and(|distance| distance < SAME_FREQUENCY)).collect();
    let least = near.iter().filter_map(|own| distance(own)).fold(f64::INFINITY, f64::min);
    near.retain(|own| distance(own) == Some(least));
    near
}

fn liquid<'a>(report: &'a SarReport, plot: &'a Plot, all: &mut Vec<Check<'a>>) {
    let lines = [
        (Property::Conductivity, Relation::PlotConductivity, &plot.conductivity),
        (Property::Permittivity, Relation::PlotPermittivity, &plot.permittivity),
    ];
    for (property, relation, entry) in lines {
        let rows = report
            .verifications
            .iter()
            .filter(|own| own.property == property && is_same_day(plot, own.day.as_ref()));
        let measured =
            at_frequency(plot, rows, |own| own.frequency).into_iter().filter_map(|own| own.measured.as_ref());
        let ways: Vec<_> = measured.map(|own| Way::copy_of("value in the table of liquids", own)).collect();
        let check =
            entry.as_ref().filter(|_| !ways.is_empty()).map(|entry| Check::of(relation, None, entry, ways));
        // Without dates, a dipole's plot may be that of its certificate.
        let is_dated = || {
            plot.day.is_some()
                && report.verifications.iter().all(|own| own.measured.is_none() || own.day.is_some())
        };
        all.extend(check.filter(|check| !check.is_wrong() || !plot.is_system_check || is_dated()));
    }
}

/// A plot with two cubes is tabulated from either.
fn from_plot<'a>(plot: &'a Plot, mass: Mass, table: usize, entry: &'a Entry) -> Option<Check<'a>> {
    let mut ways: Vec<_> = plot.sar(mass).map(|sar| Way::copy_of("plot's SAR", sar)).collect();
    ways.sort_by(|a, b| b.value().total_cmp(&a.value()));
    (!ways.is_empty()).then(|| Check::of(Relation::PlotSar, Some(table), entry, ways))
}

fn system_check<'a>(report: &'a SarReport, plot: &'a Plot, all: &mut Vec<Check<'a>>) {
    for mass in Mass::BOTH {
        let rows = report
            .verifications
            .iter()
            .filter(|own| own.property == Property::Sar(mass) && is_same_day(plot, own.day.as_ref()));
        let rows = at_frequency(plot, rows, |own| own.frequency);
        let checks: Vec<_> = rows
            .iter()
            .filter(|own| own.normalised.is_some() || own.input.is_some())
            .filter_map(|own| from_plot(plot, mass, own.table, own.measured.as_ref()?))
            .collect();
        // Of several checks on one day, any may be the plot's.
        let is_only = checks.len() == 1 && plot.day.is_some() && rows[0].day.is_some();
        all.extend(checks.into_iter().find(|check| !check.is_wrong() || is_only));
    }
}

fn against_row<'a>(report: &'a SarReport, plot: &'a Plot, all: &mut Vec<Check<'a>>) {
    let sar_checks = |row: &'a Row| -> Vec<_> {
        row.doses
            .iter()
            .filter_map(|dose| from_plot(plot, dose.mass, row.table, dose.measured.as_ref()?))
            .collect()
    };
    let has_sar = |row: &Row| {
        row.doses.iter().any(|dose| {
            dose.measured.as_ref().is_some_and(|own| {
                plot.sar(dose.mass).any(|sar| sar.value.rounded().meets(own.value.rounded()))
            })
        })
    };
    let drift = |row: &'a Row| {
        let (own, plotted) = row
            .drift
            .as_ref()
            .zip(plot.drift.as_ref())
            .filter(|_| row.drift_in_percent == plot.drift_in_percent)?;
        Some(Check::of(Relation::PlotDrift, Some(row.table), own, [Way::copy_of("plot's drift", plotted)]))
    };
    let mut rows = at_frequency(plot, report.rows.iter(), |row| row.setup.frequency);
    let is_numbered = |row: &Row| row.plot.is_some() && row.plot == plot.number;
    rows.extend(report.rows.iter().filter(|row| {
        row.setup.frequency.is_none() && (is_numbered(row) || row.plot.is_some() && has_sar(row))
    }));
    let evidence = |row: &&'a Row| {
        (
            is_numbered(row),
            has_sar(row),
            drift(row).is_some_and(|check| !check.is_wrong()),
            row.plot.is_some(),
        )
    };
    let Some(row) = rows.iter().copied().rev().max_by_key(evidence) else {
        let sar =
            Mass::BOTH.into_iter().find_map(|mass| plot.sar(mass).next()).filter(|_| !report.rows.is_empty());
        return all.extend(sar.map(|sar| {
            Check::unchecked(Relation::PlotSar, None, sar, "no row of results was found for this plot")
        }));
    };
    let (is_numbered, has_sar, has_drift, has_plot) = evidence(&row);
    let repeated = report.repeats.iter().flat_map(|repeat| {
        repeat
            .readings
            .iter()
            .skip(usize::from(repeat.has_original))
            .filter_map(|reading| from_plot(plot, repeat.mass, repeat.table, reading))
    });
    match repeated
        .into_iter()
        .find(|check| !check.is_wrong())
        .filter(|_| !(is_numbered || has_sar && has_drift))
    {
        Some(check) => all.push(check),
        None if is_numbered
            || has_sar
            || has_drift && (has_plot || rows.iter().all(|row| row.plot.is_none())) =>
        {
            all.extend(sar_checks(row).into_iter().chain(drift(row)));
        }
        None => {
            // No row is its own, so it is held against the highest at its frequency, which is the one that needs a plot.
            let Some(mass) = row.doses.first().map(|dose| dose.mass) else { return };
            let doses = rows.iter().flat_map(|row| &row.doses).filter(|dose| dose.mass == mass);
            let highest = doses
                .filter_map(|dose| dose.measured.as_ref())
                .max_by(|a, b| a.value.value.total_cmp(&b.value.value));
            let way =
                highest.map(|own| Way::copy_of("highest measured SAR in the tables at this frequency", own));
            all.extend(plot.sar(mass).next().map(|sar| Check::of(Relation::PlotSar, None, sar, way)));
        }
    }
}
