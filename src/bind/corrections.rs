//! A reviewer's corrections of the reading. They outrank headings and arithmetic alike.

use super::builder::{Builder, Labelling};
use super::columns::Column;
use crate::audit::Correction;
use crate::document::Text;
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::{Cue, Cues, Found, Radio, amounts};
use crate::model::{Device, Layout, Outline, Reading, Role, Tie};
use crate::quantity::DecimalMark;
use crate::quantity::Unit::{self, *};
use crate::tables::{Section, Sheet, TableKind};

/// The quantity of a column that has no part in the calculation.
pub const IGNORE: &str = "ignore";
/// The name of the unit of a plain number.
const NO_UNIT: &str = "none";

/// What a reviewer can say that a column holds.
pub struct Quantity {
    pub role: Role,
    cues: &'static [Cue],
    /// Where no unit is printed or given, arithmetic chooses among them, the first on a tie.
    pub units: &'static [Unit],
}

const fn quantity(role: Role, cues: &'static [Cue], units: &'static [Unit]) -> Quantity {
    Quantity { role, cues, units }
}

const POWERS: &[Unit] = &[Dbm, Milliwatt, Watt];
const LENGTHS: &[Unit] = &[Centimetre, Millimetre, Metre];
const LIMITS: &[Unit] =
    &[One, MilliwattPerCm2, WattPerM2, VoltPerMetre, AmperePerMetre, Milliwatt, Watt, Dbm, WattPerKg];

pub const QUANTITIES: &[Quantity] = &[
    quantity(Role::Frequency, &[Cue::Frequency], &[Megahertz, Gigahertz, Kilohertz]),
    quantity(Role::Power, &[Cue::Power], POWERS),
    quantity(Role::Tolerance, &[Cue::Tolerance], &[Db, Percent]),
    quantity(Role::Eirp, &[Cue::Power, Cue::Eirp], POWERS),
    quantity(Role::Erp, &[Cue::Power, Cue::Erp], POWERS),
    quantity(Role::Gain, &[Cue::Gain], &[Dbi, One, Dbd]),
    quantity(Role::Loss, &[Cue::Loss], &[Db]),
    quantity(Role::Duty, &[Cue::Duty], &[Percent, One, Db]),
    quantity(Role::Distance, &[Cue::Distance], LENGTHS),
    quantity(Role::SafeDistance, &[Cue::Distance, Cue::Result], LENGTHS),
    quantity(Role::Density, &[Cue::Density], &[MilliwattPerCm2, WattPerM2]),
    quantity(Role::Field, &[Cue::Field], &[VoltPerMetre, AmperePerMetre]),
    quantity(Role::Exclusion, &[Cue::Result], &[One]),
    quantity(Role::Sar, &[Cue::Result], &[WattPerKg]),
    quantity(Role::Limit, &[Cue::Limit], LIMITS),
    quantity(Role::Ratio, &[Cue::Ratio], &[One, Percent]),
    quantity(Role::Sum, &[Cue::Total], &[One, Percent]),
];

/// The inputs that a reviewer can give, each with an example.
pub const INPUTS: [(Role, &str); 3] =
    [(Role::Distance, "20 cm"), (Role::Gain, "2 dBi"), (Role::Frequency, "2480 MHz")];

pub fn unit_name(unit: Unit) -> &'static str {
    if unit == One { NO_UNIT } else { unit.symbol() }
}

fn named(name: &str) -> Option<&'static Quantity> {
    QUANTITIES.iter().find(|quantity| quantity.role.name() == name)
}

fn named_unit(quantity: &Quantity, name: &str) -> Option<Unit> {
    quantity.units.iter().copied().find(|unit| unit_name(*unit).replace('²', "2") == name.replace('²', "2"))
}

/// Spaces and line ends differ between the formats of one template.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase()
}

fn one_line(text: &Text) -> String {
    text.as_str().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The value of an input, as if it stood on `line`.
fn input(quantity: &str, value: &str, line: u32) -> Result<(Text, Found, Reading), String> {
    let (role, example) = (INPUTS.into_iter().find(|(role, _)| role.name() == quantity))
        .ok_or_else(|| format!("`{quantity}` is not an input that can be given"))?;
    let text = Text::from_source(line, 0, value.trim()).normalized();
    let found = <[Found; 1]>::try_from(amounts::amounts(text.as_str(), DecimalMark::Unknown)).ok();
    let usable = found.and_then(|[found]| {
        let unit =
            found.amount.unit.filter(|unit| named(quantity).is_some_and(|own| own.units.contains(unit)))?;
        let is_plain = found.amount.last.is_none() && !found.amount.first.0.ambiguous;
        (is_plain && unit.to_base(found.value()).is_normal() && unit.to_base(found.value()) > 0.0)
            .then_some((text, found, Reading { role, unit }))
    });
    usable.ok_or_else(|| format!("give the {} as one number with its unit, such as {example}", role.words()))
}

/// The correction as a sentence, or why it cannot be applied to any report.
pub fn describe(correction: &Correction) -> Result<String, String> {
    let shown = |heading: &str| heading.replace("^2", "²");
    match correction {
        Correction::Column { headings, column, quantity, unit } => {
            let heading = (column.checked_sub(1).and_then(|index| headings.get(index)))
                .ok_or_else(|| format!("the table has no column {column}"))?;
            let name =
                if heading.is_empty() { column.to_string() } else { format!("“{}”", shown(heading)) };
            if quantity == IGNORE {
                return Ok(format!("the column {name} is ignored"));
            }
            let own = named(quantity).ok_or_else(|| format!("`{quantity}` is not a known quantity"))?;
            let words = own.role.words();
            let unit = match named_unit(own, unit) {
                None if unit.is_empty() => String::new(),
                None => return Err(format!("`{unit}` is not a unit of the {words}")),
                Some(One) => " as a plain number".to_owned(),
                Some(unit) => format!(" in {}", unit.symbol()),
            };
            Ok(format!("the column {name} is the {words}{unit}"))
        }
        Correction::IgnoreTable { headings, .. } => {
            Ok(format!("the table “{}” is ignored", shown(&headings.join(" | "))))
        }
        Correction::IgnoreHeading { word } => Ok(format!("columns with “{word}” in the heading are ignored")),
        Correction::Input { quantity, value } => {
            input(quantity, value, 0).map(|(.., reading)| format!("the {} is {value}", reading.role.words()))
        }
    }
}

/// Whether the correction is about this table.
pub fn fits(correction: &Correction, table: &Outline) -> bool {
    let is_headed = |headings: &[String]| {
        headings.iter().map(|own| squeezed(own)).eq(table.headings.iter().map(|own| squeezed(own)))
    };
    match correction {
        Correction::Column { headings, .. } => is_headed(headings),
        Correction::IgnoreTable { headings, row } => {
            is_headed(headings) && row.as_ref().is_none_or(|row| squeezed(row) == squeezed(&table.first_row))
        }
        Correction::IgnoreHeading { word } => table.headings.iter().any(|heading| has_word(heading, word)),
        Correction::Input { .. } => false,
    }
}

/// Whole words only, so that `SAR` does not fit `necessary`.
fn has_word(heading: &str, word: &str) -> bool {
    let words = |text: &str| {
        let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        format!(" {} ", words.collect::<Vec<_>>().join(" ").to_lowercase())
    };
    // Chinese and Japanese put no space between words.
    words(heading).contains(&words(word)) || !word.is_ascii() && squeezed(heading).contains(&squeezed(word))
}

fn outline(sheet: &Sheet, section: &Section) -> Outline {
    let columns = || 0..sheet.grid.width;
    let sample = |column: usize| {
        let is_number = |row: &&usize| {
            sheet.grid.starts_at(**row, column)
                && sheet.content(**row, column).is_some_and(|own| own.is_numeric)
        };
        let text = sheet.grid.text(*section.body.iter().find(is_number)?, column);
        Some((one_line(text), text.whole_span()))
    };
    let first_row = section.body.first().into_iter().flat_map(|row| sheet.grid.cells_in(*row));
    Outline {
        headings: columns().map(|column| one_line(&sheet.grid.heading(&section.headings, column))).collect(),
        first_row: first_row.map(|(_, text)| one_line(text)).collect::<Vec<_>>().join(" "),
        samples: columns().map(sample).collect(),
    }
}

/// Notes a table's outline, and gives its kind after the corrections. None if it is to be ignored.
pub(super) fn table_kind(sheet: &Sheet, section: &Section, builder: &mut Builder) -> Option<TableKind> {
    let (table, kind) = (outline(sheet, section), TableKind::of_section(sheet, section));
    let (mut is_ignored, mut has_result, mut has_quantity) = (false, false, false);
    for correction in builder.corrections.iter().filter(|correction| fits(correction, &table)) {
        match correction {
            Correction::IgnoreTable { .. } => is_ignored = true,
            Correction::Column { quantity, .. } => {
                let role = named(quantity).map(|own| own.role);
                has_quantity |= role.is_some();
                has_result |= role.is_some_and(|role| role.is_result() || role == Role::Limit);
            }
            _ => {}
        }
    }
    builder.report.outlines.push(table);
    match kind {
        _ if is_ignored => None,
        TableKind::Sums => Some(kind),
        _ if has_result => Some(TableKind::Evaluation),
        _ if has_quantity && kind.is_ignored() => Some(TableKind::Unknown),
        _ => Some(kind),
    }
}

pub(super) fn correct_columns(columns: &mut [Column], sheet: &Sheet, section: &Section, builder: &Builder) {
    if builder.corrections.is_empty() {
        return;
    }
    let table = outline(sheet, section);
    for correction in builder.corrections.iter().filter(|correction| fits(correction, &table)) {
        for (index, own) in columns.iter_mut().enumerate() {
            match correction {
                Correction::Column { column, quantity, unit, .. } if *column == index + 1 => {
                    correct(own, named(quantity), unit);
                }
                Correction::IgnoreHeading { word } if has_word(own.heading.as_str(), word) => {
                    correct(own, None, "");
                }
                _ => {}
            }
        }
    }
}

fn correct(column: &mut Column, quantity: Option<&Quantity>, unit: &str) {
    column.is_corrected = true;
    let Some(quantity) = quantity else {
        (column.cues, column.readings, column.conditions) = (Cues::of(&[Cue::Unrelated]), vec![], vec![]);
        return;
    };
    let mut cues = column.cues.without(QUANTITY_CUES).without(&[Cue::Unrelated, Cue::Eirp, Cue::Erp]);
    if quantity.role.is_power() {
        cues = cues.with(column.cues.only(&[Cue::TuneUp]));
    }
    column.cues = cues.with(Cues::of(quantity.cues));
    let suits = |unit: &Unit| quantity.units.iter().any(|own| own.dimension() == unit.dimension());
    let unit = named_unit(quantity, unit).or(column.units.first().copied().filter(suits));
    column.units = unit.into_iter().filter(|unit| *unit != One).collect();
    let units = match unit {
        Some(unit) => vec![unit],
        // A limit without a unit takes that of the result beside it.
        None if quantity.role == Role::Limit => vec![One],
        None => quantity.units.to_vec(),
    };
    column.readings = units.into_iter().map(|unit| Reading { role: quantity.role, unit }).collect();
}

/// The meanings of a value in a corrected column. A unit in the cell itself still counts.
pub(super) fn meanings(column: &Column, found: &Found) -> Option<Vec<Reading>> {
    column.is_corrected.then(|| match (column.readings.first(), found.amount.unit) {
        (Some(first), Some(unit)) => vec![Reading { role: first.role, unit }],
        _ => column.readings.clone(),
    })
}

/// Puts each given input in place of those that were read, and declares it for the whole report.
///
/// A gain or a frequency in a table's row belongs to that row's radio, and stays.
pub(super) fn add_inputs(builder: &mut Builder, past_the_end: u32) {
    for correction in builder.corrections {
        let Correction::Input { quantity, value } = correction else { continue };
        let Ok((text, found, reading)) = input(quantity, value, past_the_end) else { continue };
        builder.open_group(Layout::Prose, None);
        builder.set_heading("", Radio::default());
        builder.open_case("", Radio::default());
        let series = builder.add_series(quantity, vec![reading], Some(reading.unit));
        let cues = Cues::of(named(quantity).map_or(&[], |own| own.cues));
        let labelling = Labelling { series, cues, radio: Radio::default(), tie: Tie::Free };
        let Some(given) = builder.add(&text, &found, labelling) else { continue };
        let report = &mut builder.report;
        report.facts[given].is_form_value = true;
        report.given.push(reading.role);
        let given = report.facts[given].clone();
        for id in 0..report.facts.len() {
            let is_replaced = given.role == Role::Distance || !report.is_in_row(id);
            let fact = &mut report.facts[id];
            if fact.role == given.role && fact.tie != Tie::Operand && is_replaced {
                (fact.number, fact.unit, fact.range_start, fact.bound) =
                    (given.number, given.unit, None, None);
                fact.printed.clone_from(&given.printed);
                let series = &mut report.series[fact.series];
                (series.readings, series.printed_unit) = (vec![reading], Some(reading.unit));
            }
        }
    }
}

/// A given input also replaces what the report declares outside its calculation.
pub fn correct_device(device: &mut Device, corrections: &[Correction]) {
    for correction in corrections {
        match correction {
            Correction::Input { quantity, .. } if quantity == Role::Distance.name() => {
                device.separations.clear()
            }
            Correction::Input { quantity, .. } if quantity == Role::Gain.name() => device.gains.clear(),
            _ => {}
        }
    }
}
