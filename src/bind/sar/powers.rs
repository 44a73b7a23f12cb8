//! Tables of powers: frame averages, one power for each frequency, and radios that are excluded from testing.

use super::Bound;
use crate::lex::sar::{self, Term};
use crate::model::sar::{Entry, Estimate, FrameAverage, SarReport};
use crate::tables::sar::Column;

/// The burst powers of a table, whose frame averages may follow in a table of the same shape.
pub type Bursts = Vec<Vec<Option<Entry>>>;

pub fn read(bound: &Bound, bursts: &mut Option<Bursts>, report: &mut SarReport) {
    let part = bound.part;
    let is_power = |column: &&Column| {
        column.has_decimals
            && !column.any(&[Term::Factor, Term::Duty])
            && (!column.has(Term::Frequency) || column.any(&[Term::Frame, Term::Burst, Term::Power]))
    };
    let columns: Vec<_> = part.columns.iter().filter(is_power).collect();
    let (frames, others): (Vec<&Column>, Vec<&Column>) =
        columns.iter().partition(|column| column.first(&[Term::Frame, Term::Burst]) == Some(Term::Frame));
    let slots = |row: usize, column: &Column| {
        let counted = part
            .columns
            .iter()
            .find(|own| own.cells[0].contains("slot") && own.has_numbers && !own.has_decimals);
        let counted = counted
            .and_then(|own| bound.value(row, own))
            .map(|count| count as u32)
            .filter(|count| (1..=8).contains(count));
        let labels = part
            .columns
            .iter()
            .rev()
            .filter(|own| !own.has_numbers)
            .map(|own| bound.words(row, own).to_ascii_lowercase());
        let headings = column.cells.iter().map(|cell| cell.replace('\n', " "));
        counted.or_else(|| labels.chain(headings).find_map(|label| sar::time_slots(&label)))
    };
    let mut add = |row: usize, column: &Column, burst: Option<Entry>| {
        if let (Some(slots), Some(burst), Some(average)) =
            (slots(row, column), burst, bound.entry(row, column))
        {
            report.averages.push(FrameAverage { table: bound.table, slots, burst, average });
        }
    };
    let is_tune_up = |column: &&Column| column.first(&[Term::TuneUp, Term::Limit, Term::Target]).is_some();
    for wanted in [false, true] {
        let of_sort = |columns: &[&'_ Column]| -> Vec<Column> {
            columns.iter().filter(|own| is_tune_up(own) == wanted).map(|own| (*own).clone()).collect()
        };
        let (mut frames, mut others) = (of_sort(&frames), of_sort(&others));
        // The frame's tune-up limit may stand after its heading, and not under it.
        if wanted && frames.is_empty() && others.len() == 2 && part.has(Term::Frame) {
            frames.extend(others.pop());
        }
        for (frame, burst) in frames.iter().zip(&others).filter(|_| frames.len() == others.len()) {
            part.rows().for_each(|row| add(row, frame, bound.entry(row, burst)));
        }
    }
    let title = bound
        .context
        .iter()
        .take(2)
        .map(|text| bound.source.glossary.terms(text))
        .find(|terms| terms.any(&[Term::Frame, Term::Burst]));
    match (title.filter(|_| frames.is_empty()).map(|terms| terms.has(Term::Frame)), bursts.take()) {
        (Some(true), Some(above))
            if above.len() == part.rows().count() && above[0].len() == columns.len() =>
        {
            for (row, above) in part.rows().zip(above) {
                columns.iter().zip(above).for_each(|(column, burst)| add(row, column, burst));
            }
        }
        (Some(false), _) => {
            *bursts = Some(
                part.rows()
                    .map(|row| columns.iter().map(|column| bound.entry(row, column)).collect())
                    .collect(),
            );
        }
        _ => {}
    }
    read_single(bound, report);
}

fn read_single(bound: &Bound, report: &mut SarReport) {
    let part = bound.part;
    let powers: Vec<_> =
        part.about(Term::Power).filter(|column| column.has(Term::Dbm) && !column.has(Term::TuneUp)).collect();
    let ([power], Some(frequency)) = (&powers[..], part.about(Term::Frequency).next()) else { return };
    report
        .powers
        .extend(part.rows().filter_map(|row| bound.frequency(row, frequency).zip(bound.entry(row, power))));
}

pub fn read_estimates(bound: &Bound, report: &mut SarReport) {
    let part = bound.part;
    let filled = |subject| part.about(subject).filter(|column| column.has_numbers);
    let in_unit = |unit| {
        filled(Term::Power)
            .filter(|column| {
                column.first(&[Term::Dbm, Term::Milliwatt]) == Some(unit)
                    && !column.text().contains("threshold")
            })
            .last()
    };
    let distances: Vec<_> = filled(Term::Distance).collect();
    let sars: Vec<_> = part
        .columns
        .iter()
        .filter(|column| {
            column.has_decimals && column.has(Term::Estimated) && column.subject() != Some(Term::Power)
        })
        .collect();
    let is_value = |column: &&Column| {
        column.has_decimals
            && ["result", "calc"].iter().any(|word| column.cells[0].contains(word))
            && !column.has(Term::Estimated)
            && !column.has(Term::Power)
    };
    let values: Vec<_> = part.columns.iter().filter(is_value).collect();
    let Some(frequency) = filled(Term::Frequency).next() else { return };
    for row in part.rows() {
        let Some(entry) = bound.entry(row, frequency) else { continue };
        // A table for several sides has a distance and a value for each.
        for index in 0..sars.len().max(values.len()).max(1) {
            let own = |columns: &[&Column]| {
                columns
                    .get(index)
                    .filter(|_| columns.len() == distances.len())
                    .and_then(|column| bound.entry(row, column))
            };
            let distance = distances.get(index).and_then(|column| {
                Some(bound.value(row, column)? * if column.text().contains("cm") { 10.0 } else { 1.0 })
            });
            report.estimates.push(Estimate {
                table: bound.table,
                frequency: entry.clone(),
                scale: if frequency.has(Term::Gigahertz) || entry.value.value < 10.0 { 1e3 } else { 1.0 },
                dbm: in_unit(Term::Dbm).and_then(|column| bound.entry(row, column)),
                milliwatts: in_unit(Term::Milliwatt).and_then(|column| bound.entry(row, column)),
                distance,
                exclusion: own(&values),
                sar: own(&sars),
            });
        }
    }
}
