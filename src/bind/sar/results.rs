//! The rows of a table of results.

use super::{Bound, repeats};
use crate::document::Text;
use crate::lex::sar::{Term, Token, notes, numerals};
use crate::model::sar::{Conditions, Dose, Duty, Factor, Gap, GapKind, Powers, Row, SarReport};
use crate::quantity::Portable;
use crate::quantity::{Interval, Unit};
use crate::standards::sar::{self, Mass};
use crate::standards::{Authority, Tier};
use crate::tables::sar::Column;

/// A factor in percent is either the factor itself, from about 100, or what it adds, from about 0.
const WHOLE_PERCENT: f64 = 90.0;

/// The columns of one mass.
#[derive(Default, Clone)]
struct Steps<'a> {
    mass: Option<Mass>,
    measured: Option<&'a Column>,
    halved: Option<&'a Column>,
    reported: Option<&'a Column>,
    rescaled: Option<&'a Column>,
}

#[derive(Default)]
struct Layout<'a> {
    steps: Vec<Steps<'a>>,
    /// Measured, and tune-up.
    powers: Vec<(&'a Column, &'a Column)>,
    factor: Option<&'a Column>,
    duty_factor: Option<&'a Column>,
    duty: Option<&'a Column>,
    highest_duty: Option<&'a Column>,
    drift: Option<&'a Column>,
    limit: Option<&'a Column>,
}

pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let (part, first) = (bound.part, report.rows.len());
    let layout = Layout::of(bound);
    let is_about_repeats =
        bound.context.iter().take(3).any(|text| notes::REPEAT_ROW.is_match(&text.to_ascii_lowercase()))
            || part.about(Term::Ratio).any(|column| column.has_decimals);
    let drift_in_percent = layout.drift.is_some_and(|column| column.cells[0].contains('%'));
    let allowed_drift = layout.drift.and_then(|column| allowed_drift(bound, column));
    let (mut indices, mut is_under_repeats) = (Vec::new(), false);
    for (index, mut setup) in bound.setups() {
        let above = index.checked_sub(1).filter(|above| part.grid.cells_in(*above).count() == 1);
        is_under_repeats = above.map_or(is_under_repeats, |banner| {
            notes::REPEAT_ROW.is_match(&part.line(banner).to_ascii_lowercase())
        });
        let entry = |column: Option<&Column>| bound.entry(index, column?);
        let limit = entry(layout.limit);
        let has_limit = |tier, is_limb| {
            limit.as_ref().is_some_and(|own| {
                Authority::ALL
                    .iter()
                    .any(|authority| own.value.value == sar::limit(*authority, tier, is_limb))
            })
        };
        // The limit beside a result shows the tier and the body part, where nothing else does.
        report.tier = report.tier.or(has_limit(Tier::Occupational, false).then_some(Tier::Occupational));
        if has_limit(report.tier(), true) {
            setup.conditions = setup.conditions.narrowed(Conditions::LIMBS);
        }
        let dose = |steps: &Steps| Dose {
            mass: steps.mass.or(bound.mass()).unwrap_or_else(|| usual_mass(report, setup.conditions)),
            measured: entry(steps.measured),
            halved: entry(steps.halved),
            reported: entry(steps.reported),
            rescaled: entry(steps.rescaled),
        };
        let doses: Vec<_> = layout.steps.iter().map(dose).filter(|dose| dose.result().is_some()).collect();
        let cells = layout.steps.iter().flat_map(|steps| [steps.measured, steps.reported]).flatten();
        let is_garbled = |column: &&Column| {
            let text = part.text(index, column).as_str();
            Token::of_cell(text, bound.source.mark).is_none()
                && numerals(text, bound.source.mark).iter().any(|token| token.numeral.step < 0.05)
                && part.grid.starts_at(index, column.index)
        };
        // Without rules, a row's figures may have slipped into other columns.
        let has_slipped = |column: &&Column| {
            part.grid.inferred
                && part.text(index, column).is_blank()
                && super::looks_like_result(bound.source, part, index)
        };
        if let Some(column) = cells.clone().find(|column| is_garbled(column) || has_slipped(column)) {
            report.gaps.push(Gap {
                span: Some(part.text(index, column))
                    .filter(|text| !text.is_blank())
                    .or(part.grid.cells_in(index).next().map(|(_, text)| text))
                    .map(Text::whole_span)
                    .unwrap_or_default(),
                table: Some(bound.table),
                kind: GapKind::Row,
            });
        }
        if doses.is_empty() && layout.factor.is_none() {
            continue;
        }
        let powers = |(measured, tune_up): &(&Column, &Column)| {
            Some(Powers {
                measured: bound.level(index, measured, Unit::Dbm)?,
                tune_up: bound.level(index, tune_up, Unit::Dbm)?,
            })
        };
        let plot = part
            .about(Term::Plot)
            .find_map(|column| numerals(part.text(index, column).as_str(), bound.source.mark).pop());
        let labels = part
            .columns
            .iter()
            .filter(|column| !column.has_decimals)
            .map(|column| part.text(index, column).as_str());
        report.rows.push(Row {
            table: bound.table,
            plot: plot.map(|token| token.numeral.value as u32),
            day: bound.day(index),
            powers: layout.powers.iter().filter_map(powers).collect(),
            factor: layout.factor.and_then(|column| factor(bound, index, column)),
            duty: layout.duty.and_then(|column| duty(bound, index, column)),
            highest_duty: layout.highest_duty.and_then(|column| duty(bound, index, column)),
            duty_factor: layout.duty_factor.and_then(|column| factor(bound, index, column)),
            drift: entry(layout.drift),
            drift_in_percent: drift_in_percent
                || layout.drift.is_some_and(|column| part.text(index, column).as_str().contains('%')),
            allowed_drift,
            is_repeat: is_about_repeats
                || is_under_repeats
                || notes::REPEAT_ROW.is_match(&labels.collect::<Vec<_>>().join(" ").to_ascii_lowercase()),
            doses,
            limit,
            setup,
        });
        indices.push(index);
    }
    repeats::read_ratios(bound, &indices, first, report);
    report.rows[first..].iter().any(|row| !row.doses.is_empty())
}

/// The mass of a SAR whose heading names none.
pub fn usual_mass(report: &SarReport, conditions: Conditions) -> Mass {
    report.authorities.first().map_or(Mass::OneGram, |authority| sar::mass(*authority, conditions.is_limb()))
}

impl Bound<'_> {
    /// The one mass that the title or the caption names.
    pub fn mass(&self) -> Option<Mass> {
        let levels = self.context.iter().take(2).map(|text| self.source.glossary.terms(text)).collect();
        Column { levels, ..Column::default() }.mass()
    }
}

impl<'a> Layout<'a> {
    fn of(bound: &'a Bound) -> Self {
        let part = bound.part;
        let filled = |subject| part.about(subject).filter(|column| column.has_numbers);
        // `Duty factor` is the duty cycle itself if it is in percent, or below 1.
        let is_duty = |column: &&Column| {
            let is_cycle = |row| {
                part.text(row, column).as_str().contains(['%', ':'])
                    || bound.value(row, column).is_some_and(|value| !(1.0..10.0).contains(&value))
            };
            column.subject() == Some(Term::Duty)
                || column.subject() == Some(Term::Factor)
                    && column.has(Term::Duty)
                    && !column.text().contains("scal")
                    && part.rows().any(is_cycle)
        };
        let (highest_duties, duties): (Vec<_>, Vec<_>) =
            part.columns.iter().filter(is_duty).partition(|column| column.has(Term::Maximum));
        let factors = filled(Term::Factor).filter(|column| !is_duty(column));
        let (duty_factors, factors): (Vec<_>, Vec<_>) =
            factors.partition(|column| column.any(&[Term::Duty, Term::Crest]));
        Self {
            steps: steps(bound),
            powers: powers(filled(Term::Power).collect()),
            factor: factors.last().copied(),
            duty_factor: duty_factors.first().copied(),
            duty: duties.first().copied(),
            highest_duty: highest_duties.first().copied(),
            drift: filled(Term::Drift).next(),
            limit: part.columns.iter().find(|column| column.is_limit() && column.has_numbers),
        }
    }
}

fn powers(columns: Vec<&Column>) -> Vec<(&Column, &Column)> {
    use Term::*;
    let is_measured = |column: &&Column| {
        column
            .first(&[TuneUp, Limit, Target, Measured, Conducted, Maximum])
            .is_none_or(|term| matches!(term, Measured | Conducted))
    };
    let (mut measured, mut tune_up): (Vec<_>, Vec<_>) = columns.into_iter().partition(is_measured);
    if tune_up.is_empty() {
        // `Max. output power` beside `Conducted power`.
        (tune_up, measured) =
            measured.into_iter().partition(|column| column.has(Maximum) && !column.has(Measured));
    }
    if tune_up.len() > measured.len() {
        tune_up.retain(|column| !column.has(Target) || column.has(Maximum));
    }
    measured.into_iter().zip(tune_up).collect()
}

fn steps<'a>(bound: &'a Bound) -> Vec<Steps<'a>> {
    let mut all: Vec<Steps> = Vec::new();
    let columns: Vec<_> =
        bound.part.columns.iter().filter(|column| column.is_sar() && !column.has(Term::Estimated)).collect();
    let has_reported = columns.iter().any(|column| column.has(Term::Reported));
    for column in columns.into_iter().filter(|column| !(has_reported && column.has(Term::Adjusted))) {
        let is_scaled = column
            .first(&[Term::Reported, Term::Adjusted, Term::TuneUp, Term::Measured])
            .is_some_and(|term| term != Term::Measured);
        let own = match column.mass() {
            Some(mass) => all.iter().position(|steps| steps.mass.is_none_or(|own| own == mass)),
            None => nearest(bound, &all, column),
        };
        let index = own.unwrap_or_else(|| {
            all.push(Steps::default());
            all.len() - 1
        });
        let steps = &mut all[index];
        steps.mass = steps.mass.or(column.mass());
        let is_second = steps.measured.is_some() && !column.has(Term::Measured);
        let slot = match (is_scaled, steps.reported.is_some(), steps.measured.is_some()) {
            (false, _, false) => &mut steps.measured,
            (false, false, true) if column.has(Term::Half) => &mut steps.halved,
            (_, true, _) if is_scaled || is_second => &mut steps.rescaled,
            (_, false, _) if is_scaled || is_second && !has_reported => &mut steps.reported,
            _ => continue,
        };
        *slot = Some(column);
    }
    all
}

/// Which mass a scaled SAR is for if its heading does not say: scaling only raises, and by little.
fn nearest(bound: &Bound, all: &[Steps], column: &Column) -> Option<usize> {
    let votes = |steps: &Steps| {
        let ratio = |row, steps: &Steps| {
            Some(bound.value(row, column)? / bound.value(row, steps.measured?)?).filter(|ratio| *ratio >= 1.0)
        };
        let wins = |row: &usize| {
            ratio(*row, steps).is_some_and(|own| {
                all.iter().filter_map(|other| ratio(*row, other)).all(|other| own <= other)
            })
        };
        bound.part.rows().filter(wins).count()
    };
    (0..all.len()).rev().max_by_key(|index| votes(&all[*index]))
}

fn factor(bound: &Bound, row: usize, column: &Column) -> Option<Factor> {
    let entry = bound.entry(row, column)?;
    let in_percent = column.cells[0].contains('%') || bound.part.text(row, column).as_str().contains('%');
    let adds = in_percent && entry.value.value < WHOLE_PERCENT;
    Some(Factor { entry, offset: f64::from(adds), divisor: if in_percent { 100.0 } else { 1.0 } })
}

/// From `99.3`, `99.3%`, `0.993` or `1:1.007`.
fn duty(bound: &Bound, row: usize, column: &Column) -> Option<Duty> {
    let text = bound.part.text(row, column);
    let (token, fraction, is_ratio) = match &numerals(text.as_str(), bound.source.mark)[..] {
        [on, period] if text.as_str().contains([':', '/']) => {
            (period.clone(), on.numeral.declared() / period.numeral.declared(), true)
        }
        [alone] => {
            let whole = if alone.numeral.value > 1.0 { 100.0 } else { 1.0 };
            (alone.clone(), alone.numeral.declared() / Interval::point(whole), false)
        }
        _ => return None,
    };
    (fraction.low > 0.0 && fraction.low <= 1.0).then(|| Duty {
        entry: bound.source.entry(text, &token),
        fraction,
        is_ratio,
    })
}

/// In percent, from a heading such as `Power drift (±0.2 dB)`.
fn allowed_drift(bound: &Bound, column: &Column) -> Option<f64> {
    let heading = &column.cells[0];
    let value = numerals(heading, bound.source.mark)
        .pop()
        .filter(|_| heading.contains(['±', '<', '≤']))?
        .numeral
        .value;
    Some(if heading.contains('%') { value } else { (10_f64.raised(value / 10.0) - 1.0) * 100.0 })
        .filter(|allowed| allowed.is_finite())
}
