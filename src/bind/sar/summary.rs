//! The summary of the highest values, whether its bands run down or across, and the quoted limits.

use super::Bound;
use crate::lex::sar::Term;
use crate::model::sar::{Band, Conditions, Highest, SarReport};
use crate::tables::sar::{Column, Line};

pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let (part, glossary, first) = (bound.part, &bound.source.glossary, report.highest.len());
    let is_value = |column: &&Column| {
        column.is_sar()
            || column.has_decimals
                && !column.is_limit()
                && matches!(
                    column.subject(),
                    None | Some(Term::Position | Term::Condition | Term::Band | Term::Antenna)
                )
    };
    let (values, labels): (Vec<_>, Vec<_>) = part.columns.iter().partition(is_value);
    let names_sum = |text: &str| glossary.terms(text).any(&[Term::Simultaneous, Term::Sum]);
    let is_table_of_sums =
        bound.context.iter().take(2).any(|text| names_sum(text) && !text.contains("tandalone"));
    let banner = |line: &Line| {
        if let Line::Banner(row) = line { Some((*row, names_sum(&part.line(*row)))) } else { None }
    };
    let banners: Vec<_> = part.lines.iter().filter_map(banner).collect();
    for (row, setup) in bound.setups() {
        let texts: Vec<_> = labels.iter().map(|column| bound.words(row, column)).collect();
        let label = texts.join(" ");
        let banner = banners[..banners.partition_point(|(above, _)| *above < row)].last();
        let is_row_of_sums =
            names_sum(&label) || label.contains('+') || banner.is_some_and(|(_, is_of_sums)| *is_of_sums);
        let terms = glossary.terms(&label);
        let is_limit_row = terms.has(Term::Limit);
        for column in
            values.iter().filter(|column| part.begins(row, column) && part.grid.starts_at(row, column.index))
        {
            let Some(entry) = bound.entry(row, column).filter(|entry| !entry.value.is_whole()) else {
                continue;
            };
            if is_limit_row {
                report.limits.push(entry);
                continue;
            }
            let mut setup = setup.clone();
            let heading = column.text();
            let headed = column.cells.iter().map(|cell| glossary.band(cell)).find(Band::is_known);
            // A cell that is merged over several rows or columns is the highest of them all.
            if part.span(row, column).len() > 1 {
                let rows = part.span(row, column);
                let is_shared = |subject| {
                    part.about(subject)
                        .all(|own| rows.clone().all(|other| bound.words(other, own) == bound.words(row, own)))
                };
                if !is_shared(Term::Band) || !is_shared(Term::Mode) {
                    (setup.band, setup.name, setup.frequency) = (Band::default(), String::new(), None);
                }
                if !is_shared(Term::Condition) || !is_shared(Term::Position) {
                    setup.conditions = Conditions::default();
                }
            }
            let is_wide = part.grid.at(row, column.index) == part.grid.at(row, column.index + 1);
            if let Some(band) = headed.filter(|_| !is_wide) {
                (setup.name, setup.band) =
                    (column.cells[0].to_uppercase().replace('\n', " "), band.within(&setup.band));
            }
            let conditions =
                column.cells.iter().map(|cell| glossary.conditions(cell)).find(|own| own.is_known());
            let in_row = glossary.conditions(&label);
            setup.conditions = conditions.filter(|_| !is_wide).unwrap_or(if is_wide {
                in_row
            } else {
                setup.conditions.or(in_row)
            });
            if setup.side.is_empty() {
                setup.position.clear();
            }
            report.highest.push(Highest {
                table: bound.table,
                mass: Column { levels: vec![terms], ..Column::default() }
                    .mass()
                    .or(column.mass())
                    .or(bound.mass()),
                is_sum: is_table_of_sums || is_row_of_sums || names_sum(&heading),
                is_measured: column.first(&[Term::Reported, Term::Measured]) == Some(Term::Measured),
                setup,
                entry,
            });
        }
    }
    read_limits_in(bound, labels.into_iter().filter(|column| column.is_limit()), report);
    report.highest.len() > first || !report.limits.is_empty()
}

pub fn read_limits(bound: &Bound, report: &mut SarReport) {
    read_limits_in(
        bound,
        bound.part.columns.iter().filter(|column| column.is_limit() || column.is_sar()),
        report,
    );
}

fn read_limits_in<'a>(bound: &Bound, columns: impl Iterator<Item = &'a Column>, report: &mut SarReport) {
    for column in columns {
        let rows = bound.part.rows().filter(|row| bound.part.begins(*row, column));
        report.limits.extend(rows.filter_map(|row| bound.entry(row, column)));
    }
}
