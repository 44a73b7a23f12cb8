//! What each column of a table means, from its heading and the look of its numbers.

use crate::document::Text;
use crate::lex::Lexer;
use crate::lex::Radio;
use crate::lex::aperture;
use crate::lex::readings::{self, QUANTITY_CUES, list};
use crate::lex::vocabulary::{Cue, Cues};
use crate::lex::{Found, amounts};
use crate::model::{Layout, Reading, Role};
use crate::quantity::{Dimension, Unit};
use crate::tables::shape::{self, IMPOSSIBLE, TYPICAL};
use crate::tables::{Section, Sheet};

/// Rows looked at to judge a column.
const SAMPLE_ROWS: usize = 24;

/// The words that make a power the device's own, and not a threshold.
const OWN_POWER: &[Cue] = &[Cue::Conducted, Cue::TuneUp, Cue::Measured, Cue::Target, Cue::Average, Cue::Peak];

pub struct Column {
    pub heading: Text,
    pub cues: Cues,
    pub radio: Radio,
    /// The units of the first, second ... value in each cell.
    pub units: Vec<Unit>,
    /// The meanings of a cell's first value, if it has no unit of its own.
    pub readings: Vec<Reading>,
    /// A distance or frequency in the heading, which holds for every row.
    pub conditions: Vec<Found>,
    /// The reviewer said what it holds.
    pub is_corrected: bool,
}

pub fn read(sheet: &Sheet, section: &Section, layout: Layout, lexer: &Lexer) -> Vec<Column> {
    let samples: Vec<Vec<&Found>> =
        (0..sheet.grid.width).map(|column| samples(sheet, section, column)).collect();
    let mut columns: Vec<Column> = Vec::new();
    for (index, samples) in samples.iter().enumerate() {
        let mut heading = sheet.grid.heading(&section.headings, index);
        // Without merged cells, `(dBm)` and `(mW)` share a heading that stands above one of them alone.
        let stands_alone = section.headings.len() > 1
            && section.headings.first().is_some_and(|top| sheet.grid.at(*top, index).is_none());
        if stands_alone && !heading.is_blank() && !lexer.vocabulary.cues(heading.as_str()).any(QUANTITY_CUES)
        {
            let above = |column: usize| {
                Some(sheet.grid.text(section.headings[0], column)).filter(|text| !text.is_blank())
            };
            let beside = [(0..index).rev().find_map(above), (index..sheet.grid.width).find_map(above)];
            // `Numeric` needs no other word to be a gain.
            let left = beside[0].filter(|_| !lexer.vocabulary.cues(heading.as_str()).has(Cue::Numeric));
            // The name may also stand in one cell with the first unit.
            let named = columns
                .last()
                .and_then(|before| Some(before.heading.slice(0..before.heading.as_str().rfind('\n')?)));
            let top = named
                .iter()
                .chain(beside.into_iter().flatten())
                .find(|top| can_head(top, &heading, lexer))
                .or(left);
            let mut inherited = top.cloned().unwrap_or_default();
            inherited.join("\n", &heading);
            heading = inherited;
        }
        // Under any heading, `±2` is a tolerance.
        let mut cells =
            section.body.iter().map(|row| sheet.grid.text(*row, index)).filter(|text| !text.is_blank());
        let is_spread = !samples.is_empty() && cells.all(|text| text.as_str().starts_with('±'));
        let mut column = Column::new(heading, samples, sheet.grid.has_stray_headings, layout, lexer);
        if is_spread
            && column
                .readings
                .first()
                .is_some_and(|first| (first.role, first.unit) == (Role::Unknown, Unit::Db))
        {
            column.readings = list(&[(Role::Tolerance, Unit::Db)]);
        }
        columns.push(column);
    }
    pair_unknown_columns(&mut columns, &samples);
    mark_site_conditions(&mut columns, &samples);
    columns
}

/// Whether a heading names a quantity that can have the unit below it.
fn can_head(top: &Text, below: &Text, lexer: &Lexer) -> bool {
    let is_numeric = lexer.vocabulary.cues(below.as_str()).has(Cue::Numeric);
    let unit = amounts::bare_units(below.as_str(), &[])
        .first()
        .map(|(unit, _)| *unit)
        .or(is_numeric.then_some(Unit::One));
    let first = readings::of(lexer.vocabulary.cues(top.as_str()), None).first().copied();
    unit.zip(first).is_some_and(|(unit, first)| unit.dimension() == first.unit.dimension())
}

fn samples<'a>(sheet: &'a Sheet, section: &Section, column: usize) -> Vec<&'a Found> {
    let contents = section
        .body
        .iter()
        .filter(|row| sheet.grid.starts_at(**row, column))
        .filter_map(|row| sheet.content(*row, column));
    contents
        .filter(|content| content.is_numeric)
        .filter_map(|content| content.amounts.first())
        .take(SAMPLE_ROWS)
        .collect()
}

impl Column {
    fn new(heading: Text, samples: &[&Found], is_astray: bool, layout: Layout, lexer: &Lexer) -> Self {
        let source = heading.as_str();
        let amounts = lexer.amounts(source);
        let mut cues = lexer.vocabulary.cues(source);
        if cues.has(Cue::Tolerance) && cues.has(Cue::Power) {
            cues = cues.with(Cues::of(&[Cue::TuneUp]));
        }
        let mut units: Vec<_> =
            amounts::bare_units(source, &amounts).into_iter().map(|(unit, _)| unit).collect();
        units.dedup();
        let unit = units.first().copied().or_else(|| samples.first()?.amount.unit);
        if let Some(first) = samples.first() {
            cues = readings::with_pmax_settled(cues, unit.unwrap_or(Unit::Milliwatt).to_base(first.value()));
        }
        let conditions = amounts
            .into_iter()
            .filter(|found| matches!(found.dimension(), Some(Dimension::Length | Dimension::Frequency)))
            .collect();
        let mut column = Self {
            radio: Radio::read(source),
            cues,
            units,
            readings: Vec::new(),
            conditions,
            heading,
            is_corrected: false,
        };
        column.readings = column.meanings(unit, samples);
        // A limit is the same for every antenna.
        if column.radio.antenna.is_some()
            && !cues.has(Cue::Limit)
            && column.readings.first().is_some_and(|first| first.role.is_power())
        {
            column.readings.retain(|reading| reading.role != Role::Limit);
        }
        if ["No.", "No", "#"].contains(&column.heading.as_str()) {
            column.readings.clear();
        }
        if unit.is_none() {
            column.readings.sort_by_key(|reading| !lexer.noted_units.has(*reading));
        }
        if let Some(readings) = readings::of_formula(column.heading.as_str()) {
            column.readings = readings;
        }
        if let Some((readings, zone)) =
            lexer.is_about_dish.then(|| aperture::meaning(column.heading.as_str(), unit)).flatten()
        {
            (column.readings, column.cues) = (readings, zone);
            column.units.retain(|unit| *unit == column.readings[0].unit);
        } else if layout == Layout::GuessedTable && !samples.is_empty() {
            let role = column.readings.first().map(|first| first.role);
            let others: Vec<_> = suitable(readings::open_readings(), samples)
                .into_iter()
                .filter(|other| !column.readings.contains(other))
                .filter(|other| is_astray || unit.is_none() || Some(other.role) == role)
                .collect();
            column.readings.extend(others);
        }
        column
    }

    /// The meanings of values in this unit, the likeliest first.
    pub fn meanings(&self, unit: Option<Unit>, samples: &[&Found]) -> Vec<Reading> {
        let all =
            |test: &dyn Fn(&Found) -> bool| !samples.is_empty() && samples.iter().all(|found| test(found));
        let cues = self.cues;
        let mut readings = readings::of(cues, unit);
        match readings.first().map(|first| first.role) {
            Some(Role::Gain)
                if cues.has(Cue::Numeric) && unit.is_some() && all(&|found| found.amount.unit.is_none()) =>
            {
                readings = list(&[(Role::Gain, Unit::One), (Role::Gain, Unit::Dbi)]);
            }
            Some(Role::Tolerance | Role::Power) if cues.has(Cue::Tolerance) => {
                readings = tolerance_or_power(cues, unit, samples)
            }
            // With four digits that are not round, no power meets a threshold by chance.
            Some(Role::Power)
                if readings.len() == 1
                    && !cues.any(OWN_POWER)
                    && !readings[0].unit.is_decibel()
                    && all(&|found| {
                        found.value() >= 1000.0 * found.amount.first.0.step && found.value() % 10.0 != 0.0
                    }) =>
            {
                readings.push(Reading { role: Role::Limit, ..readings[0] });
            }
            Some(Role::Ratio) if cues.has(Cue::Limit) && all(&|found| found.value() == 100.0) => {
                readings = list(&[(Role::Limit, Unit::Percent)]);
            }
            Some(Role::Frequency)
                if unit.is_none() && all(&|found| found.value() < 7.2 && !found.amount.first.0.whole) =>
            {
                readings = list(&[(Role::Frequency, Unit::Gigahertz)]);
            }
            // A frequency in MHz under `GHz`, or the reverse, is too common to take at its word.
            Some(Role::Frequency) if unit == Some(Unit::Gigahertz) && all(&|found| found.value() > 300.0) => {
                readings = list(&[(Role::Frequency, Unit::Megahertz)])
            }
            Some(Role::Frequency)
                if unit == Some(Unit::Megahertz)
                    && all(&|found| {
                        (2.4..2.5).contains(&found.value()) || (5.15..5.9).contains(&found.value())
                    }) =>
            {
                readings = list(&[(Role::Frequency, Unit::Gigahertz)]);
            }
            // Small whole numbers are channels, unless the heading leaves no doubt.
            Some(Role::Frequency) if unit.is_some() && !cues.has(Cue::Channel) => return readings,
            None if cues.has(Cue::Unrelated) => {}
            None if unit.is_none() => readings = by_look_alone(cues, samples),
            _ => {}
        }
        let headed = readings
            .first()
            .copied()
            .filter(|first| first.role.is_power() && unit.is_some() && cues.has(Cue::Power));
        let readings = suitable(readings, samples);
        match headed {
            // A power below zero is wrong, or else in decibels.
            Some(power) if readings[0].role == Role::Unknown => {
                vec![power, Reading { unit: Unit::Dbm, ..power }]
            }
            _ => readings,
        }
    }
}

fn suitable(mut readings: Vec<Reading>, samples: &[&Found]) -> Vec<Reading> {
    if samples.is_empty() {
        return readings;
    }
    let first = readings.first().copied();
    readings.retain(|reading| shape::suitability(*reading, samples) > IMPOSSIBLE);
    // A bare distance is in whichever unit makes it a usual one.
    if first.is_some_and(|first| first.role == Role::Distance) {
        readings.sort_by_key(|reading| shape::suitability(*reading, samples) < TYPICAL);
    }
    if readings.is_empty() && first.is_some_and(|first| first.role != Role::Frequency) {
        readings.push(Reading { role: Role::Unknown, unit: Unit::One });
    }
    readings
}

/// Under `Tune-up tolerance` stands a tolerance, a target with its tolerance, or the maximum.
fn tolerance_or_power(cues: Cues, unit: Option<Unit>, samples: &[&Found]) -> Vec<Reading> {
    let power = (Role::Power, unit.filter(|unit| unit.dimension() == Dimension::Power).unwrap_or(Unit::Dbm));
    let is_small = |found: &&Found| {
        found.amount.tolerance.is_none()
            && found.amount.last.is_none()
            && (0.0..=3.0).contains(&found.value())
    };
    let is_constant = samples.windows(2).all(|pair| pair[0].value() == pair[1].value());
    match unit {
        Some(Unit::Percent) => list(&[(Role::Tolerance, Unit::Percent)]),
        _ if !samples.iter().all(is_small) || !power.1.is_decibel() => list(&[power]),
        Some(Unit::Db) => list(&[(Role::Tolerance, Unit::Db), power]),
        _ if is_constant && !cues.any(&[Cue::Maximum, Cue::Power]) => {
            list(&[(Role::Tolerance, Unit::Db), power])
        }
        _ => list(&[power, (Role::Tolerance, Unit::Db)]),
    }
}

fn by_look_alone(cues: Cues, samples: &[&Found]) -> Vec<Reading> {
    let all = |test: &dyn Fn(&Found) -> bool| !samples.is_empty() && samples.iter().all(|found| test(found));
    let is_channel = |found: &Found| {
        [(300.0, 470.0), (690.0, 960.0), (1700.0, 2700.0), (5150.0, 7125.0)]
            .iter()
            .any(|(low, high)| (*low..=*high).contains(&found.value()))
    };
    if all(&is_channel) && (cues.any(&[Cue::Channel, Cue::Mode]) || all(&|found| found.value() > 2400.0)) {
        list(&[(Role::Frequency, Unit::Megahertz)])
    } else if all(&|found| found.amount.tolerance.is_some()) {
        list(&[(Role::Power, Unit::Dbm)])
    } else if samples.is_empty()
        || (samples.len() > 1 && (1..).zip(samples).all(|(index, found)| found.value() == f64::from(index)))
        || (cues.any(&[Cue::Channel, Cue::Mode, Cue::Antenna]) && all(&|found| found.amount.first.0.whole))
    {
        Vec::new()
    } else if all(&|found| found.amount.first.0.whole) {
        let distances = list(&[(Role::Distance, Unit::Millimetre), (Role::Distance, Unit::Centimetre)]);
        [
            readings::open_readings(),
            distances
                .into_iter()
                .filter(|reading| shape::suitability(*reading, samples) == TYPICAL)
                .collect(),
        ]
        .concat()
    } else {
        readings::open_readings()
    }
}

/// Two columns without known headings are a power or a gain if one is the other in decibels.
fn pair_unknown_columns(columns: &mut [Column], samples: &[Vec<&Found>]) {
    let is_unknown =
        |column: &Column| column.readings.first().is_some_and(|reading| reading.role == Role::Unknown);
    for right in 1..columns.len() {
        if is_unknown(&columns[right - 1])
            && is_unknown(&columns[right])
            && shape::is_linear_of(&samples[right - 1], &samples[right])
        {
            let has_power = columns
                .iter()
                .any(|column| column.readings.first().is_some_and(|reading| reading.role.is_power()));
            let (role, units) = if has_power {
                (Role::Gain, [Unit::Dbi, Unit::One])
            } else {
                (Role::Power, [Unit::Dbm, Unit::Milliwatt])
            };
            for (column, unit) in columns[right - 1..=right].iter_mut().zip(units) {
                column.readings.insert(0, Reading { role, unit });
            }
        }
    }
}

/// Beside a field strength in dBµV/m, 3 m is the test site's distance and V/m the same field again.
fn mark_site_conditions(columns: &mut [Column], samples: &[Vec<&Found>]) {
    let first = |column: &Column| column.readings.first().copied();
    let Some(field) = columns
        .iter()
        .position(|column| first(column).is_some_and(|reading| reading.role == Role::TestField))
    else {
        return;
    };
    for (index, (column, samples)) in columns.iter_mut().zip(samples).enumerate() {
        match first(column) {
            Some(Reading { role: Role::Distance, unit: Unit::Metre })
                if samples.iter().all(|found| [1.0, 3.0, 10.0].contains(&found.value())) =>
            {
                column.readings = list(&[(Role::TestDistance, Unit::Metre)]);
            }
            Some(Reading { role: Role::Field, unit: unit @ Unit::VoltPerMetre }) if index == field + 1 => {
                column.readings.insert(0, Reading { role: Role::TestField, unit })
            }
            _ => {}
        }
    }
}
