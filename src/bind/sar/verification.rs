//! Liquids and system checks against their targets. The property may be named by a column or by a row.

use super::Bound;
use super::source::serials;
use crate::document::Text;
use crate::lex::sar::{Term, Terms, Token, numerals};
use crate::model::sar::{Entry, Property, SarReport, Verification};
use crate::quantity::Unit;
use crate::standards::sar::Mass;
use crate::tables::sar::Column;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Aspect {
    Measured,
    Normalised,
    Target,
    Range,
    Deviation,
    Tolerance,
}

pub fn read(bound: &Bound, report: &mut SarReport) -> bool {
    let (part, source, first) = (bound.part, bound.source, report.verifications.len());
    let columns = meanings(bound);
    let frequencies: Vec<_> = part.about(Term::Frequency).chain(part.about(Term::Band)).collect();
    let input = part.about(Term::Power).find(|column| column.has_numbers);
    let is_recipe = part.columns.iter().any(|column| column.text().contains("water"));
    let has_target = part.labels(&source.glossary).has(Term::Target)
        || columns.iter().any(|(_, _, aspect)| matches!(aspect, Aspect::Target | Aspect::Deviation));
    let is_quoted =
        !has_target && !part.has(Term::Date) && !part.has(Term::Measured) && !part.has(Term::Temperature)
            || is_recipe;
    let mut targets: Vec<(Property, Entry)> = Vec::new();
    for row in part.rows() {
        let labels = part.columns.iter().filter(|column| {
            !column.has_numbers && columns.iter().all(|(own, ..)| own.index != column.index)
        });
        let label = labels.fold(Terms::default(), |all, column| {
            all.with(source.glossary.terms(part.text(row, column).as_str()))
        });
        let in_row = property(&Column { levels: vec![label], ..Column::default() }, true);
        let row_aspect = [(Term::Target, Aspect::Target), (Term::Deviation, Aspect::Deviation)]
            .into_iter()
            .find(|(term, _)| label.has(*term));
        // The frequency of the measurement stands after that of the liquid or the band.
        let frequency = frequencies
            .iter()
            .rev()
            .find_map(|column| bound.frequency(row, column))
            .or_else(|| {
                // A target that holds for `1800 - 2000` is that of the first.
                let listed = frequencies.first().filter(|_| is_quoted).and_then(|column| {
                    numerals(part.text(row, column).as_str(), source.mark).into_iter().next()
                });
                listed.map(|token| token.numeral.value)
            })
            .or_else(|| {
                let title = part.title.to_ascii_lowercase();
                numerals(&title, source.mark)
                    .iter()
                    .find(|token| title[token.bytes.end..].trim_start().starts_with("mhz"))
                    .map(|token| token.numeral.value)
            });
        let named = part
            .columns
            .iter()
            .filter(|column| column.any(&[Term::Serial, Term::Instrument]) && !column.has_decimals);
        let blank = Verification {
            table: bound.table,
            property: Property::Permittivity,
            frequency,
            day: bound.day(row),
            serials: named.flat_map(|column| serials(part.text(row, column).as_str())).collect(),
            input: input.and_then(|column| bound.level(row, column, Unit::Milliwatt)),
            measured: None,
            normalised: None,
            target: None,
            bounds: None,
            deviation: None,
            tolerance: None,
        };
        let mut found: Vec<Verification> = Vec::new();
        for (column, own, aspect) in columns.iter().filter(|(.., aspect)| *aspect != Aspect::Tolerance) {
            let Some(property) =
                in_row.filter(|_| own.is_none() || column.mass().is_none()).or(*own).or(in_row)
            else {
                continue;
            };
            let aspect = row_aspect
                .map(|(_, aspect)| aspect)
                .or((is_quoted && *aspect == Aspect::Measured).then_some(Aspect::Target))
                .unwrap_or(*aspect);
            // A table of targets has a pair of columns for each liquid.
            let index = found
                .iter()
                .rposition(|known| known.property == property && !(is_quoted && aspect == Aspect::Target))
                .unwrap_or_else(|| {
                    found.push(Verification { property, ..blank.clone() });
                    found.len() - 1
                });
            fill(bound, &mut found[index], aspect, part.text(row, column));
            take_from_heading(bound, &mut found[index], column);
        }
        for mut verification in found {
            let tolerances = columns.iter().filter(|(_, own, aspect)| {
                *aspect == Aspect::Tolerance
                    && own.is_none_or(|own| own.is_sar() == verification.property.is_sar())
            });
            let printed = tolerances
                .filter_map(|(column, ..)| numerals(part.text(row, column).as_str(), source.mark).pop());
            verification.tolerance =
                printed.map(|token| token.numeral.value).reduce(f64::max).or(verification.tolerance);
            if verification.target.is_none() && row_aspect.is_none() {
                verification.target = quoted_target(&report.verifications, &verification);
            }
            settle(
                verification,
                row_aspect.map(|(_, aspect)| aspect),
                &mut targets,
                &mut report.verifications,
            );
        }
    }
    report.verifications.len() > first || !has_target
}

/// A table of measured liquids may leave its targets to a table above.
fn quoted_target(above: &[Verification], own: &Verification) -> Option<Entry> {
    let measured = own.measured.as_ref()?.value.value;
    let quoted = above.iter().filter(|other| {
        other.measured.is_none() && (other.property, other.frequency) == (own.property, own.frequency)
    });
    let targets = quoted
        .filter_map(|other| other.target.as_ref())
        .filter(|_| own.frequency.is_some() && !own.property.is_sar());
    targets
        .min_by(|a, b| (a.value.value - measured).abs().total_cmp(&(b.value.value - measured).abs()))
        .cloned()
}

/// Where targets, values and deviations have rows of their own, joins each row to those above it.
fn settle(
    mut own: Verification,
    row_aspect: Option<Aspect>,
    targets: &mut Vec<(Property, Entry)>,
    all: &mut Vec<Verification>,
) {
    match row_aspect {
        Some(Aspect::Deviation) => {
            if let Some(above) =
                all.iter_mut().rfind(|above| above.property == own.property && above.table == own.table)
            {
                above.deviation = own.deviation;
            }
            return;
        }
        Some(_) => targets.extend(own.target.clone().map(|target| (own.property, target))),
        None => {
            let above = targets.iter().rfind(|(property, _)| *property == own.property);
            own.target = own.target.or_else(|| above.map(|(_, target)| target.clone()));
        }
    }
    if own.measured.is_some() || own.normalised.is_some() || own.target.is_some() {
        all.push(own);
    }
}

fn property(column: &Column, is_label: bool) -> Option<Property> {
    let names_both = |level: &&Terms| level.has(Term::Permittivity) && level.has(Term::Conductivity);
    let own = Column {
        levels: column.levels.iter().filter(|level| !names_both(level)).copied().collect(),
        ..Column::default()
    };
    match own.first(&[
        Term::Permittivity,
        Term::Conductivity,
        Term::Sar,
        Term::PerKilogram,
        Term::OneGram,
        Term::TenGrams,
    ])? {
        Term::Permittivity => Some(Property::Permittivity),
        Term::Conductivity => Some(Property::Conductivity),
        _ => own.mass().or((!is_label).then_some(Mass::OneGram)).map(Property::Sar),
    }
}

/// Each column of figures, with its property if the heading names one.
fn meanings<'a>(bound: &'a Bound) -> Vec<(&'a Column, Option<Property>, Aspect)> {
    use Term::*;
    let mut meanings: Vec<(&Column, Option<Property>, Aspect)> = Vec::new();
    for column in &bound.part.columns {
        let own = property(column, false);
        let is_aside = column.first(&[
            Permittivity,
            Conductivity,
            Sar,
            PerKilogram,
            Deviation,
            Temperature,
            Date,
            Frequency,
            Drift,
            Plot,
            Serial,
            Input,
        ]);
        let has_figures = bound.part.rows().any(|row| {
            bound
                .part
                .text(row, column)
                .as_str()
                .starts_with(|c: char| c.is_ascii_digit() || "±+-<≤".contains(c))
        });
        // Some labs call a liquid's deviation its drift.
        let is_liquid_drift = is_aside == Some(Drift)
            && meanings.last().is_some_and(|(_, own, _)| own.is_some_and(|own| !own.is_sar()));
        if !has_figures
            || !is_liquid_drift
                && matches!(is_aside, Some(Temperature | Date | Frequency | Drift | Plot | Serial | Input))
        {
            continue;
        }
        let aspect = match is_liquid_drift
            .then_some(Deviation)
            .or(column.first(&[Deviation, Range, Limit, Target, Normalised, Measured]))
        {
            Some(Deviation) if column.levels[0].any(&[Limit, TuneUp]) => Aspect::Tolerance,
            Some(Deviation) => Aspect::Deviation,
            Some(Range) => Aspect::Range,
            Some(Limit) => Aspect::Tolerance,
            Some(Target) => Aspect::Target,
            Some(Normalised) if column.has(Target) && !column.has(Measured) => Aspect::Target,
            Some(Normalised) => Aspect::Normalised,
            // A `Tolerance` that is no round figure is what was found, not what is allowed.
            None if column.has(TuneUp)
                && column.has_decimals
                && bound
                    .part
                    .rows()
                    .any(|row| bound.value(row, column).is_some_and(|value| value.fract() != 0.0)) =>
            {
                Aspect::Deviation
            }
            None if column.has(TuneUp) => Aspect::Tolerance,
            None if own.is_none() => continue,
            _ => Aspect::Measured,
        };
        // A deviation without a property is that of the first value before it that has none yet.
        let is_open = |property: &Property| {
            !meanings.iter().any(|(_, own, aspect)| *own == Some(*property) && *aspect == Aspect::Deviation)
        };
        let left = || meanings.iter().filter_map(|(_, own, _)| *own).find(is_open);
        let own = own.or_else(|| match aspect {
            Aspect::Deviation => left(),
            Aspect::Range => meanings.last()?.1,
            _ => None,
        });
        meanings.push((column, own, aspect));
    }
    meanings
}

/// From `41.5`, `41.5 (39.43~43.58)` or `39.43~43.58`.
fn fill(bound: &Bound, own: &mut Verification, aspect: Aspect, text: &Text) {
    let source = bound.source;
    let is_percent = |token: &Token| text.as_str()[token.bytes.end..].trim_start().starts_with('%');
    let mut tokens = numerals(text.as_str(), source.mark);
    tokens.retain(|token| !is_percent(token));
    own.tolerance = source
        .tolerance(text.as_str())
        .filter(|_| matches!(aspect, Aspect::Target | Aspect::Range))
        .or(own.tolerance);
    let entry = |token: &Token| source.entry(text, token);
    match (aspect, &tokens[..]) {
        (Aspect::Deviation, _) => own.deviation = own.deviation.take().or(source.cell(text)),
        (Aspect::Target | Aspect::Range, [low, high])
            if !text.as_str()[low.bytes.end..high.bytes.start].contains(['±', '(', '/']) =>
        {
            own.bounds = Some([entry(low), entry(high)])
        }
        (Aspect::Target | Aspect::Range, [target, low, high]) => {
            (own.target, own.bounds) = (Some(entry(target)), Some([entry(low), entry(high)]))
        }
        (Aspect::Target, [target]) => own.target = Some(entry(target)),
        (Aspect::Normalised, [value]) => own.normalised = Some(entry(value)),
        (Aspect::Measured, [value]) if own.measured.is_none() => own.measured = Some(entry(value)),
        _ => {}
    }
}

/// A heading may give the tolerance, the dipole's power, or the target with its range.
fn take_from_heading(bound: &Bound, own: &mut Verification, column: &Column) {
    let (grid, source) = (bound.part.grid, bound.source);
    own.tolerance = own.tolerance.or(column.cells.iter().find_map(|cell| source.tolerance(cell)));
    let body = bound.part.rows().next().unwrap_or(0);
    for text in (bound.part.top..body).map(|row| grid.text(row, column.index)) {
        let tokens = numerals(text.as_str(), source.mark);
        if tokens.len() == 3 && tokens.iter().all(|token| !token.numeral.is_whole()) {
            fill(bound, own, Aspect::Target, text);
        }
        let mut levels = tokens.iter().filter_map(|token| source.level_at(text, token.bytes.start));
        own.input =
            own.input.take().or(levels.find(|level| level.unit != Unit::Watt && !column.has(Term::Target)));
    }
}
