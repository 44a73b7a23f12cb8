//! The instruments, and the days on which their calibrations fall due.

use super::Bound;
use super::source::serials;
use crate::lex::sar::Term;
use crate::model::sar::{Instrument, SarReport};

pub fn read(bound: &Bound, report: &mut SarReport) {
    let part = bound.part;
    let with = |term| part.columns.iter().filter(move |column| column.has(term));
    for row in part.rows() {
        let Some(due) = with(Term::Due).filter_map(|column| bound.source.day(part.text(row, column))).last()
        else {
            continue;
        };
        let names = with(Term::Instrument)
            .filter(|column| !column.any(&[Term::Serial, Term::Due]))
            .map(|column| bound.words(row, column));
        let numbers =
            with(Term::Serial).flat_map(|column| serials(&part.text(row, column).as_str().replace('\n', "")));
        report.instruments.push(Instrument {
            name: names.collect::<Vec<_>>().join(" "),
            serials: numbers.collect(),
            due,
        });
    }
}
