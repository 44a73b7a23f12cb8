//! Sums of simultaneous transmission, across a row or down the rows of a merged cell, and their peaks.

use super::Bound;
use super::results::usual_mass;
use crate::lex::sar::{self, Term, Token, notes};
use crate::model::sar::{Band, Entry, Family, Numeral, Operand, SarReport, Separation, Setup, Sum};
use crate::quantity::Interval;
use crate::tables::sar::Column;

/// With more columns than this, only pairs and triples are tried, as any figure is the sum of some of them.
const MOST_TRIED: usize = 10;
/// No page holds more columns. The sums of a wider table do not fit, and it is reported as not understood.
const WIDEST: usize = 32;
/// So many rows show which columns a sum adds.
const ROWS_TRIED: usize = 24;

pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let (part, glossary, first) = (bound.part, &bound.source.glossary, report.sums.len());
    let is_value = |column: &&Column| {
        column.has_decimals
            && !column.is_limit()
            && (column.is_sum()
                || column.is_sar()
                || is_named_radio(bound, column)
                || matches!(column.subject(), None | Some(Term::Antenna)))
            && !column.has(Term::Coordinate)
    };
    let (mut totals, mut operands): (Vec<_>, Vec<_>) =
        part.columns.iter().filter(is_value).partition(|column| is_total(column));
    let ratio = part.about(Term::Splsr).find(|column| column.has_decimals);
    // A table of SPLSR need not print the sums, and then the ratio's cell shows which rows belong together.
    let is_implied = totals.is_empty() && ratio.is_some();
    if totals.is_empty() {
        totals
            .extend(ratio.or_else(|| operands.pop_if(|_| part.columns.iter().filter(is_value).count() > 2)));
    }
    let setups = bound.setups();
    for total in &totals {
        let of_mass: Vec<_> = operands
            .iter()
            .copied()
            .filter(|own| own.mass().zip(total.mass()).is_none_or(|(a, b)| a == b))
            .collect();
        let headed = by_formula(total, &of_mass);
        let added = headed
            .clone()
            .or(is_implied.then(|| of_mass.clone()))
            .or_else(|| by_evidence(bound, total, &of_mass));
        let is_last = totals.last().is_some_and(|last| last.index == total.index);
        for (row, setup) in setups.iter().filter(|(row, _)| part.begins(*row, total)) {
            let Some(entry) = bound.entry(*row, total) else { continue };
            // A formula may stand in the row, and without any the sum is the worst of several.
            let in_row = part
                .columns
                .iter()
                .find_map(|own| keyed(&sar::formula(&bound.words(*row, own).to_ascii_lowercase()), &of_mass));
            let is_legible = |own: &&Column| {
                let text = part.text(*row, own).as_str();
                Token::of_cell(text, bound.source.mark).is_some()
                    || !text.contains(|c: char| c.is_ascii_digit())
            };
            let has_formula = (headed.is_some() || in_row.is_some()) && of_mass.iter().all(is_legible);
            let own_fit = || {
                let is_open = !has_formula
                    && !is_implied
                    && added.as_ref().is_none_or(|added| added.len() < of_mass.len());
                let usual = || {
                    added.as_ref().and_then(|added| {
                        best_fit(bound, total, added, &[*row]).filter(|fit| fit.len() == added.len())
                    })
                };
                is_open.then(|| usual().or_else(|| best_fit(bound, total, &of_mass, &[*row]))).flatten()
            };
            let columns = in_row.or_else(own_fit).or(added.clone()).unwrap_or(of_mass.clone());
            let operand = |(row, column): (usize, &Column)| {
                let headed = column.cells.iter().map(|cell| glossary.band(cell)).find(Band::is_known);
                let own = || {
                    setups
                        .binary_search_by_key(&row, |(own, _)| *own)
                        .ok()
                        .filter(|_| of_mass.len() == 1)
                        .map(|index| setups[index].1.band.clone())
                };
                Some(Operand {
                    entry: bound.entry(row, column)?,
                    band: headed.or_else(own).unwrap_or_default(),
                    column: column.index,
                })
            };
            let refers_on = part
                .columns
                .iter()
                .filter(|own| own.any(&[Term::Splsr, Term::Remark]))
                .any(|own| notes::REFERENCE.is_match(&bound.words(*row, own).to_ascii_lowercase()));
            let mass = total.mass().or(of_mass.iter().find_map(|own| own.mass())).or(bound.mass());
            let operands: Vec<_> =
                cells(bound, *row, total, &columns).into_iter().filter_map(operand).collect();
            report.sums.push(Sum {
                table: bound.table,
                mass: mass.unwrap_or_else(|| usual_mass(report, setup.conditions)),
                separation: ratio.filter(|_| is_last).and_then(|ratio| separation(bound, *row, ratio)),
                refers_on: refers_on || part.text(*row, total).as_str().contains(['*', '^', '(']),
                setup: Setup { name: name(&columns, &setup.name), ..setup.clone() },
                total: if is_implied { implied(&operands, entry) } else { entry },
                operands,
                has_formula,
            });
        }
    }
    report.notes.has_clearance |= ratio.is_some();
    report.sums.len() > first
}

/// The sum that is not printed, at the place of its ratio.
fn implied(operands: &[Operand], ratio: Entry) -> Entry {
    let total = |part: fn(Numeral) -> f64| operands.iter().map(|operand| part(operand.entry.value)).sum();
    Entry::at(
        Numeral { value: total(|own| own.value), step: total(|own| own.step), is_below: false },
        "",
        ratio.location,
    )
}

/// `Σ SAR` may also be the title over the operands, and `Ant 1+2` is one radio.
fn is_total(column: &Column) -> bool {
    let is_formula = |cell: &String| {
        cell.contains('+') && !cell.contains("ant") || !sar::formula(cell).is_empty() && !cell.contains("ant")
    };
    let is_radio = || {
        Band::read(&column.cells[0]).is_known()
            && !column.levels[0].has(Term::Sum)
            && !column.cells[0].contains('+')
    };
    column.cells.iter().any(is_formula) || column.has(Term::Sum) && !is_radio()
}

fn is_named_radio(bound: &Bound, column: &Column) -> bool {
    !column.has(Term::Distance)
        && !column.has(Term::Power)
        && column.cells.iter().any(|cell| bound.source.glossary.band(cell).family.is_some())
}

/// `WWAN + Wi-Fi + Bluetooth`.
fn name(columns: &[&Column], own: &str) -> String {
    let radio =
        |column: &&Column| column.cells.iter().map(|cell| Band::read(cell)).find_map(|band| band.family);
    let words = |family: Family| Band { family: Some(family), ..Band::default() }.in_words();
    let radios: Vec<_> = columns.iter().filter_map(radio).map(words).collect();
    match (radios.len() > 1 && radios.len() == columns.len(), own) {
        (true, _) => radios.join(" + "),
        (false, "") => "Sum".to_owned(),
        (false, _) => format!("Sum with {own}"),
    }
}

/// The columns that `1+3+4` stands for.
fn keyed<'a>(keys: &[char], operands: &[&'a Column]) -> Option<Vec<&'a Column>> {
    let has_key = |column: &Column, key: char| {
        let is_key = |word: &str| word.trim_matches(['(', ')', '[', ']', ' ']).chars().eq([key]);
        column.cells.iter().any(|cell| cell.lines().any(is_key) || cell.contains(&format!("({key})")))
    };
    let found = keys.iter().map(|key| operands.iter().copied().find(|column| has_key(column, *key)));
    found.collect::<Option<Vec<_>>>().filter(|columns| !columns.is_empty())
}

/// By `1+3+4`, or by `WWAN + DTS` if each of its terms is the heading of one column.
fn by_formula<'a>(total: &Column, operands: &[&'a Column]) -> Option<Vec<&'a Column>> {
    let squashed = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>();
    let named = || {
        let formula = total.cells.iter().find(|cell| cell.contains('+'))?;
        let column = |term: &str| {
            let mut fitting =
                operands.iter().filter(|own| own.cells.iter().any(|cell| squashed(cell) == squashed(term)));
            fitting.next().copied().filter(|_| fitting.next().is_none())
        };
        formula.split('+').map(column).collect()
    };
    keyed(&sar::formula(&total.text()), operands).or_else(named)
}

/// The columns whose sum fits most rows.
fn by_evidence<'a>(bound: &Bound, total: &Column, operands: &[&'a Column]) -> Option<Vec<&'a Column>> {
    let has_total = |row: &usize| bound.part.begins(*row, total) && bound.value(*row, total).is_some();
    let rows: Vec<_> = bound.part.rows().filter(has_total).take(ROWS_TRIED).collect();
    if operands.len() <= 2 { Some(operands.to_vec()) } else { best_fit(bound, total, operands, &rows) }
}

/// Of the sets of columns that fit three rows in four, the best, and of equals the largest.
fn best_fit<'a>(
    bound: &Bound,
    total: &Column,
    operands: &[&'a Column],
    rows: &[usize],
) -> Option<Vec<&'a Column>> {
    let range = |(row, column): (usize, &Column)| {
        Token::of_cell(bound.part.text(row, column).as_str(), bound.source.mark)
            .map(|token| token.numeral.rounded())
    };
    let zero = Interval::point(0.0);
    let of_row = |row: &usize| {
        let sum = |column: &&Column| {
            cells(bound, *row, total, &[column]).into_iter().filter_map(range).fold(zero, |a, b| a + b)
        };
        Some((range((*row, total))?, operands.iter().map(sum).collect::<Vec<_>>()))
    };
    let rows: Vec<_> = rows.iter().filter_map(of_row).collect();
    let fits = |set: &Vec<usize>| {
        rows.iter()
            .filter(|(total, terms)| total.meets(set.iter().fold(zero, |sum, index| sum + terms[*index])))
            .count()
    };
    let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
    let largest = if operands.len() <= MOST_TRIED { MOST_TRIED } else { 3 };
    for index in 0..operands.len().min(WIDEST) {
        let grown: Vec<_> =
            sets.iter().filter(|set| set.len() < largest).map(|set| [&set[..], &[index]].concat()).collect();
        sets.extend(grown);
    }
    let best = sets.into_iter().filter(|set| set.len() > 1).max_by_key(|set| (fits(set), set.len()))?;
    (4 * fits(&best) >= 3 * rows.len().max(1))
        .then(|| best.into_iter().map(|index| operands[index]).collect())
}

/// Each cell of these columns in the rows that a total spans, once.
fn cells<'a>(
    bound: &Bound,
    first: usize,
    total: &Column,
    columns: &[&'a Column],
) -> Vec<(usize, &'a Column)> {
    let rows = bound.part.span(first, total);
    let all = columns.iter().flat_map(|column| rows.clone().map(move |row| (row, *column)));
    all.filter(|(row, column)| *row == first || bound.part.begins(*row, column)).collect()
}

fn separation(bound: &Bound, first: usize, ratio: &Column) -> Option<Separation> {
    let part = bound.part;
    let axes: Vec<_> = part.columns.iter().filter(|column| column.has(Term::Coordinate)).collect();
    let peak = |row: usize, axes: &[&Column]| {
        Some([bound.entry(row, axes[0])?, bound.entry(row, axes[1])?, bound.entry(row, axes[2])?])
    };
    let peaks =
        part.span(first, ratio).flat_map(|row| axes.chunks_exact(3).filter_map(move |axes| peak(row, axes)));
    // The gap to the phantom is a distance too, and stands further left.
    let distance = part
        .about(Term::Distance)
        .filter(|column| column.has_numbers && !column.has(Term::Coordinate))
        .last();
    Some(Separation {
        peaks: peaks.collect(),
        distance: distance.and_then(|column| bound.entry(first, column)),
        scale: if distance.is_some_and(|column| column.text().contains("cm")) { 10.0 } else { 1.0 },
        ratio: bound.entry(first, ratio)?,
    })
}
