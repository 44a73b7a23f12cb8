//! Repeated measurements, in columns of their own or in rows under the original.

use super::Bound;
use super::results::usual_mass;
use crate::lex::sar::Term;
use crate::model::sar::{Repeat, SarReport};
use crate::standards::sar::Mass;
use crate::tables::sar::Column;

/// A table with the original and the repeats side by side.
pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let (part, first) = (bound.part, report.repeats.len());
    let is_reading = |column: &&Column| column.is_sar() && !column.any(&[Term::Half, Term::Reported]);
    let readings: Vec<_> = part.columns.iter().filter(is_reading).collect();
    let has_original = readings.first().is_some_and(|column| {
        column.first(&[Term::Repeated, Term::Measured, Term::Maximum]) != Some(Term::Repeated)
    });
    let masses: Vec<_> = Mass::BOTH
        .into_iter()
        .filter(|mass| readings.iter().any(|column| column.mass() == Some(*mass)))
        .collect();
    for (row, setup) in bound.setups() {
        let usual = bound.mass().unwrap_or_else(|| usual_mass(report, setup.conditions));
        for mass in if masses.is_empty() { vec![usual] } else { masses.clone() } {
            let of_mass = |column: &&Column| column.mass().is_none_or(|own| own == mass);
            let entries = |columns: &mut dyn Iterator<Item = &Column>| -> Vec<_> {
                columns.filter(of_mass).filter_map(|column| bound.entry(row, column)).collect()
            };
            let ratios = part.about(Term::Ratio).filter(|column| masses.len() < 2 || column.mass().is_some());
            let (readings, ratios) = (entries(&mut readings.iter().copied()), entries(&mut { ratios }));
            if !readings.is_empty() {
                report.repeats.push(Repeat {
                    table: bound.table,
                    setup: setup.clone(),
                    mass,
                    readings,
                    has_original,
                    ratios,
                });
            }
        }
    }
    report.repeats.len() > first
}

/// The ratios in a table of results, whose rows from `first` on stand at `indices` of the grid.
pub fn read_ratios(bound: &Bound, indices: &[usize], first: usize, report: &mut SarReport) {
    let Some(column) = bound.part.about(Term::Ratio).find(|column| column.has_decimals) else { return };
    let rows: Vec<_> = indices.iter().copied().zip(&report.rows[first..]).collect();
    let same_setups = rows.chunk_by(|(_, a), (_, b)| {
        (&a.setup.name, &a.setup.position, &a.setup.channel, a.setup.frequency)
            == (&b.setup.name, &b.setup.position, &b.setup.channel, b.setup.frequency)
    });
    for run in same_setups.filter(|run| run.len() > 1) {
        let Some(mass) = run[0].1.doses.first().map(|dose| dose.mass) else { continue };
        let readings = run.iter().filter_map(|(_, row)| row.doses.first()?.measured.clone());
        let cells = run.iter().filter(|(index, _)| bound.part.begins(*index, column));
        // The original's own row may have a ratio of 1, which says nothing.
        let ratios = cells
            .filter_map(|(index, _)| bound.entry(*index, column))
            .filter(|ratio| !ratio.value.is_whole());
        let (setup, table) = (run[0].1.setup.clone(), bound.table);
        report.repeats.push(Repeat {
            table,
            setup,
            mass,
            readings: readings.collect(),
            has_original: true,
            ratios: ratios.collect(),
        });
    }
}
