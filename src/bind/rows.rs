//! One case per row of a table.

use std::collections::HashMap;

use super::columns::{self, Column};
use crate::bind::builder::{Builder, Labelling};
use crate::bind::prose::Passage;
use crate::lex::Found;
use crate::lex::Radio;
use crate::lex::readings::{self, list};
use crate::lex::vocabulary::{Cue, Cues};
use crate::model::{FactId, Layout, Reading, Role, Tie, Verdict};
use crate::quantity::{Dimension, Unit};
use crate::standards::bands::Technology;
use crate::standards::channels;
use crate::tables::{Section, Sheet, TableKind, cell, shape};

struct RowReader<'a, 'b> {
    sheet: &'a Sheet,
    columns: Vec<Column>,
    builder: &'a mut Builder<'b>,
    /// By column, place in the cell, and the value's own unit.
    series: HashMap<(usize, usize, Option<Unit>), usize>,
    row_cues: Cues,
    runs_backwards: bool,
}

/// What a row's name says about all of its values.
const ROW_CUES: &[Cue] = &[Cue::Occupational, Cue::General, Cue::Extremity, Cue::Fcc, Cue::Ised];

/// More rows of words above the first number are the lines of a form.
const MOST_HEADING_ROWS: usize = 3;
/// A longer heading is more than the name of a radio.
const NAME_BYTES: usize = 20;
/// Stands for a place in the cell where a series is of another kind.
const CONDITION: usize = usize::MAX;
const TOTAL: usize = usize::MAX - 1;

pub fn read(sheet: &Sheet, section: &Section, (layout, kind): (Layout, TableKind), builder: &mut Builder) {
    for row in section.headings.iter().chain(section.body.iter().filter(|row| !sheet.is_banner(**row))) {
        let wordy = sheet
            .grid
            .cells_in(*row)
            .filter(|(column, _)| sheet.content(*row, *column).is_some_and(|content| !content.is_numeric));
        let is_statement = !section.headings.contains(row) || section.headings.len() > MOST_HEADING_ROWS;
        wordy.for_each(|(_, text)| builder.read_words(text, is_statement));
    }
    let mut columns = columns::read(sheet, section, layout, &builder.lexer);
    super::corrections::correct_columns(&mut columns, sheet, section, builder);
    builder.open_group(layout, Some(kind));
    let runs_backwards = runs_backwards(&columns);
    let mut reader = RowReader {
        sheet,
        columns,
        runs_backwards,
        builder,
        series: HashMap::new(),
        row_cues: Cues::default(),
    };
    let mut remarks = Passage::default();
    let mut banner = (String::new(), Radio::default());
    for &row in &section.body {
        if !sheet.is_banner(row) && !reader.is_form_line(row) {
            reader.read_row(row, &banner);
            continue;
        }
        let line = sheet.as_line(row);
        let radio = Radio::read(line.as_str());
        let declares = sheet
            .contents_in(row)
            .flat_map(|content| &content.amounts)
            .any(|found| found.dimension() != Some(Dimension::Frequency));
        let is_name = line.as_str().len() < 30 && !declares && !line.as_str().contains([':', '.', '=']);
        if is_name || (radio != Radio::default() && line.as_str().len() < 90) {
            banner = (line.as_str().to_owned(), radio);
        }
        if declares || radio == Radio::default() {
            remarks.push(&line)
        } else {
            reader.builder.read_statements(&line)
        }
    }
    remarks.flush_without_tables(builder);
}

impl RowReader<'_, '_> {
    /// A row like `Antenna gain | 2 dBi` inside a table, which the columns' headings do not govern.
    fn is_form_line(&self, row: usize) -> bool {
        let mut contents = self.sheet.contents_in(row);
        let is_labelled = contents.next().is_some_and(|first| {
            first.is_heading
                && first.amounts.is_empty()
                && !first.cues.any(&[Cue::Total, Cue::Simultaneous, Cue::Channel])
        });
        let headed = self.columns.iter().filter(|column| !column.readings.is_empty()).count();
        is_labelled && headed >= 3 && contents.count() == 1
    }

    fn read_row(&mut self, row: usize, (banner, banner_radio): &(String, Radio)) {
        let sheet = self.sheet;
        let (mut words, mut verdict, mut has_broken_cell) = (Vec::new(), None, false);
        for (index, text) in sheet.grid.cells_in(row) {
            let (column, source) = (&self.columns[index], text.as_str());
            if cell::is_error(source) && column.cues.any(readings::QUANTITY_CUES) {
                self.builder.report.broken_cells.push((source.to_owned(), text.whole_span()));
                has_broken_cell = true;
            } else if let Some(passes) = cell::verdict(source, column.cues) {
                verdict = Some(Verdict {
                    passes,
                    names_evaluation: !passes && cell::names_evaluation(source, column.cues),
                    printed: source.to_owned(),
                    span: text.whole_span(),
                });
            } else if sheet.content(row, index).is_some_and(|content| !content.is_numeric)
                || column.readings.is_empty()
            {
                words.push(name_with_heading(source, column));
            }
        }
        let label = words.join(" ");
        // `Band 2` names a cellular band only under a heading that says so.
        let is_cellular =
            banner_radio.within(self.builder.heading_radio).technology() == Some(Technology::Cellular);
        let mut radio = Radio::read(&label).within(*banner_radio);
        if is_cellular {
            radio = radio.within(Radio::read(&format!("LTE {label}")));
        }
        let cues = self.builder.lexer.vocabulary.cues(&label);
        self.row_cues = cues.with(self.builder.lexer.vocabulary.cues(banner)).only(ROW_CUES);
        let is_total =
            cues.any(&[Cue::Total, Cue::Simultaneous]) && sheet.count(row, |content| content.is_numeric) <= 2;
        // A page break may have left the radio's name above the table.
        let above = Some(&self.builder.heading).filter(|name| {
            banner.is_empty() && name.len() < NAME_BYTES && self.builder.heading_radio.technology().is_some()
        });
        let (banner, banner_radio) =
            above.map_or((banner.clone(), *banner_radio), |name| (name.clone(), self.builder.heading_radio));
        let needs_banner = label.is_empty()
            || banner_radio.names_transmitter() && !Radio::read(&label).names_transmitter() && !is_total;
        self.builder.open_case(&if needs_banner { format!("{banner} {label}") } else { label }, radio);
        if let Some(case) = self.builder.report.cases.last_mut() {
            (case.verdict, case.has_broken_cell) = (verdict, has_broken_cell);
        }
        let mut order: Vec<_> =
            (0..sheet.grid.width).filter(|index| sheet.grid.starts_at(row, *index)).collect();
        if self.runs_backwards {
            order.reverse();
        }
        for index in order {
            self.read_conditions(index);
            self.read_cell(row, index, is_total);
        }
    }

    fn read_conditions(&mut self, index: usize) {
        let column = &self.columns[index];
        let is_site = column
            .readings
            .first()
            .is_some_and(|reading| reading.role == Role::TestField || reading.role.is_power());
        for found in &column.conditions {
            let Some(unit) = found.amount.unit else { continue };
            let role = match unit.dimension() {
                Dimension::Frequency
                    if crate::standards::bands::is_rule_edge(unit.to_base(found.value())) =>
                {
                    continue;
                }
                Dimension::Frequency => Role::Frequency,
                _ if is_site && unit == Unit::Metre => Role::TestDistance,
                _ => Role::Distance,
            };
            let builder = &mut *self.builder;
            let series = *self
                .series
                .entry((index, CONDITION, Some(unit)))
                .or_insert_with(|| builder.add_series(column.heading.as_str(), list(&[(role, unit)]), None));
            builder.add(
                &column.heading,
                found,
                Labelling { series, cues: Cues::default(), radio: column.radio, tie: Tie::Free },
            );
        }
    }

    /// A channel number is no frequency: not beside the one that it stands for, and not in a calculation for its band.
    fn is_cellular_channel(&self, row: usize, found: &Found) -> bool {
        let is_printed = |megahertz: f64| {
            let mut beside = self.sheet.contents_in(row).flat_map(|content| &content.amounts);
            beside.any(|other| other.amount.first.0.rounded().contains(megahertz))
        };
        let radio = self
            .builder
            .report
            .cases
            .last()
            .map(|case| case.radio)
            .filter(|radio| radio.cellular_band.is_some());
        let has_result = self
            .columns
            .iter()
            .any(|column| column.readings.first().is_some_and(|first| first.role.is_result()));
        let bands = radio.filter(|_| has_result).map_or(Vec::new(), Radio::possible_bands);
        let is_in_band = |megahertz: f64| bands.iter().any(|band| band.contains(megahertz));
        let mut meanings = channels::uplink_frequencies(found.value() as u32).into_iter();
        found.amount.first.0.whole
            && found.amount.unit.is_none()
            && meanings.any(|own| is_printed(own) || is_in_band(own))
    }

    fn read_cell(&mut self, row: usize, index: usize, is_total: bool) {
        let Some(content) = self.sheet.content(row, index) else { return };
        let (column, text) = (&self.columns[index], self.sheet.grid.text(row, index));
        let first_role = column.readings.first().map(|reading| reading.role);
        // A total merged down beside its terms is read once, after the last of them.
        if first_role == Some(Role::Sum)
            && self.sheet.grid.at(row + 1, index) == self.sheet.grid.at(row, index)
        {
            return;
        }
        // In `0.2 + 0.7 = 0.9` only the last figure is the sum. Its terms are those of the rows above.
        let terms_end = text
            .as_str()
            .rfind('=')
            .filter(|at| first_role == Some(Role::Sum) && text.as_str()[..*at].contains('+'));
        let mut previous: Option<(FactId, usize)> = None;
        for (place, found) in
            content.amounts.iter().filter(|found| found.bytes.start >= terms_end.unwrap_or(0)).enumerate()
        {
            let is_channel_frequency = found.value() >= 300.0
                && (first_role == Some(Role::Frequency) || column.cues.has(Cue::Channel));
            let is_labelled_value = column.cues.any(readings::QUANTITY_CUES) && !found.amount.first.0.whole;
            let is_channel_number = first_role == Some(Role::Frequency)
                && found.value() < 200.0
                && content.amounts.len() > 1
                && found.amount.unit.is_none();
            let is_denominator = place > 0 && first_role == Some(Role::Duty) && found.amount.unit.is_none();
            if !(content.is_numeric
                || found.amount.unit.is_some()
                || is_channel_frequency
                || is_labelled_value)
                || is_channel_number
                || column.cues.has(Cue::Channel) && self.is_cellular_channel(row, found)
                || is_denominator
            {
                continue;
            }
            // A remark on simultaneous use also stands beside channel counts and gains.
            let may_be_sum = match found.amount.unit {
                None => !found.amount.first.0.whole || first_role.is_some_and(Role::is_result),
                Some(unit) => {
                    !unit.is_decibel()
                        && !matches!(unit.dimension(), Dimension::Frequency | Dimension::Length)
                }
            };
            let is_sum = is_total
                && may_be_sum
                && (previous.is_none()
                    && self.builder.open_facts().all(|id| self.builder.report.facts[id].role != Role::Sum))
                && !first_role.is_some_and(Role::is_power);
            let builder = &mut *self.builder;
            let series = *self
                .series
                .entry((index, if is_sum { TOTAL } else { place }, found.amount.unit))
                .or_insert_with(|| {
                    let mut readings = super::corrections::meanings(column, found)
                        .or_else(|| gain_pair(column, &content.amounts, place))
                        .or_else(|| result_and_limit(column, &content.amounts, place))
                        .unwrap_or_else(|| meanings(column, found, place, is_channel_frequency));
                    let unit = readings
                        .first()
                        .filter(|first| first.role.is_result())
                        .map_or(Unit::One, |first| first.unit);
                    if is_sum && !(column.is_corrected && readings.is_empty()) {
                        readings.splice(0..0, list(&[(Role::Sum, unit), (Role::Sum, Unit::One)]));
                    }
                    builder.add_series(
                        column.heading.as_str(),
                        readings,
                        found.amount.unit.or(column.units.get(place).or(column.units.first()).copied()),
                    )
                });
            let lead =
                &text.as_str()[previous.map_or(0, |(_, end)| end).min(found.bytes.start)..found.bytes.start];
            let reading = builder.report.series[series].readings.first().copied();
            let first = previous.map(|(id, _)| (id, &builder.report.facts[id]));
            let restated = first.filter(|(_, first)| {
                reading.is_some_and(|own| own.role == first.role && own.unit != first.unit)
                    && !first.has(Cue::Target)
            });
            let mut cues =
                column.cues.with(self.row_cues).with(content.cues.only(&[Cue::Average, Cue::Peak]));
            if found.amount.tolerance.is_some() || first.is_some_and(|(_, first)| first.has(Cue::Target)) {
                cues = cues.with(Cues::of(&[Cue::TuneUp]));
            }
            // In `2 dBi for 2.4 GHz`, the radio's name follows its value.
            let next = content.amounts.get(place + 1).map_or(text.as_str().len(), |next| next.bytes.start);
            let names_follow = content.amounts[0].bytes.start == 0
                && Radio::read(&text.as_str()[content.amounts[0].bytes.end..]).names_transmitter();
            let lead =
                if names_follow { text.as_str().get(found.bytes.end..next).unwrap_or("") } else { lead };
            let radio = if lead.len() > 2 { Radio::read(lead).within(column.radio) } else { column.radio };
            let labelling =
                Labelling { series, cues, radio, tie: restated.map_or(Tie::Free, |(id, _)| Tie::SameAs(id)) };
            previous = builder.add(text, found, labelling).map(|id| (id, found.bytes.end)).or(previous);
        }
    }
}

/// `11` under `Channel` names a channel, and `2` under `Antenna` an antenna.
fn name_with_heading(source: &str, column: &Column) -> String {
    let heading = column.heading.as_str().to_lowercase();
    let last_word = source.rsplit(char::is_whitespace).next().unwrap_or("").to_lowercase();
    if column.cues.has(Cue::Channel)
        && ["low", "lowest", "mid", "middle", "high", "highest"].contains(&last_word.as_str())
    {
        return format!("{source} channel");
    }
    let word = match () {
        _ if source.len() > 7
            || !column.readings.is_empty() && source.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            ""
        }
        _ if column.cues.has(Cue::Channel) && source.starts_with(|c: char| c.is_ascii_digit()) => "channel ",
        _ if column.cues.has(Cue::Antenna) && source.len() == 1 => "antenna ",
        _ if heading.contains("band") && !column.cues.has(Cue::Unrelated) && source.parse::<u8>().is_ok() => {
            if heading.contains("lte") {
                "LTE band "
            } else {
                "band "
            }
        }
        _ => "",
    };
    if column.cues.has(Cue::Unrelated) || matches!(source, "-" | "--" | "---" | "/" | "N/A") {
        String::new()
    } else {
        format!("{word}{source}")
    }
}

/// The meanings of one value of a cell, which may bring its own unit.
fn meanings(column: &Column, found: &Found, place: usize, is_channel_frequency: bool) -> Vec<Reading> {
    let first = column.readings.first().copied();
    match (found.amount.unit, column.units.get(place)) {
        (Some(unit), _) if first.is_some_and(|first| first.unit == unit) => column.readings.clone(),
        (Some(unit), _)
            if unit.dimension() == Dimension::Frequency
                && found.amount.first.0.whole
                && unit.to_base(found.value()) <= 160.0
                && !column.cues.has(Cue::Frequency) =>
        {
            Vec::new()
        }
        (Some(Unit::Percent), _)
            if first.is_some_and(|first| first.role.is_exposure() || first.role == Role::Ratio) =>
        {
            list(&[(Role::Ratio, Unit::Percent), (Role::Sum, Unit::Percent)])
        }
        (Some(Unit::Percent), _) if first.is_some_and(|first| first.role == Role::Limit) => {
            list(&[(Role::Limit, Unit::Percent), (Role::Ratio, Unit::Percent)])
        }
        (Some(unit), _) => column.meanings(Some(unit), &[found]),
        (None, _) if is_channel_frequency && first.is_none_or(|first| first.role != Role::Frequency) => {
            list(&[(Role::Frequency, Unit::Megahertz)])
        }
        (None, Some(unit)) if place > 0 => column.meanings(Some(*unit), &[found]),

        (None, _) => column.readings.clone(),
    }
}

/// Of `2.54 (1.79)` under `dBi (numeric)`, the gain in dBi comes first unless the numbers say otherwise.
fn gain_pair(column: &Column, amounts: &[Found], place: usize) -> Option<Vec<Reading>> {
    let [first, second] = amounts else { return None };
    let is_pair = column.readings.first()?.role == Role::Gain
        && amounts.iter().all(|found| found.amount.unit.is_none())
        && (column.cues.has(Cue::Numeric) || shape::is_linear_of(&[first], &[second]));
    let is_reversed = shape::is_linear_of(&[second], &[first]) && !shape::is_linear_of(&[first], &[second]);
    is_pair.then(|| list(&[(Role::Gain, if (place == 0) == is_reversed { Unit::One } else { Unit::Dbi })]))
}

/// `0.91 / 10` under `Result / Limit` is the two figures, not their ratio.
fn result_and_limit(column: &Column, amounts: &[Found], place: usize) -> Option<Vec<Reading>> {
    let is_pair = amounts.len() == 2 && column.cues.has(Cue::Ratio) && column.heading.as_str().contains('/');
    let cues = Cues::of(&[if place == 0 { Cue::Result } else { Cue::Limit }]);
    is_pair.then(|| readings::of(cues, amounts[place].amount.unit.or(column.units.first().copied())))
}

/// The results stand first, then the powers, and the frequency after those.
fn runs_backwards(columns: &[Column]) -> bool {
    let places = |wanted: fn(Role) -> bool| {
        let has_role =
            move |index: &usize| columns[*index].readings.first().is_some_and(|first| wanted(first.role));
        (0..columns.len()).filter(has_role)
    };
    let is_before =
        |left, right| places(left).next_back().zip(places(right).next()).is_some_and(|(a, b)| a < b);
    is_before(|role| role.is_result() || role == Role::Limit, Role::is_power)
        && is_before(Role::is_power, |role| role == Role::Frequency)
}
