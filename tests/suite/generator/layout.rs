//! Arranges a calculation as a report.

use fastrand::Rng;

use super::calculation::{Calculation, Row};
use super::device::Device;
use super::figure::{Figure, Quantity};
use super::vocabulary::{Brackets, citation, label};
use super::{declaration, pick, prose, simultaneous};
use crate::typeset::{Block, Table};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    Rows,
    /// Rows, under a heading row for each radio.
    GroupedRows,
    Transposed,
    /// A label and a value on each line.
    Sheet,
    Prose,
}

impl Layout {
    pub const ALL: [Self; 5] = [Self::Rows, Self::GroupedRows, Self::Transposed, Self::Sheet, Self::Prose];

    pub fn most_channels(self) -> usize {
        match self {
            Self::Rows | Self::GroupedRows => 9,
            Self::Transposed => 3,
            Self::Sheet | Self::Prose => 2,
        }
    }
}

/// Where an input that many rows share is stated.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    WithResults,
    Earlier,
    Remark,
}

/// What the report declares is true of `device`, whatever the calculation makes of it.
pub fn report(rng: &mut Rng, layout: Layout, device: &Device, calculation: &Calculation) -> Vec<Block> {
    let Calculation { regime, position, rows, .. } = calculation;
    let title = pick(rng, &["RF Exposure Evaluation", "RF Exposure Report", "Human Exposure Assessment"]);
    let mut general = declaration::general(rng, device, calculation);
    let mut remarks = declaration::remarks(rng, calculation);
    let mut rows = rows.clone();
    for quantity in [Quantity::GainDbi, Quantity::Distance] {
        let place = pick(rng, &[Place::WithResults, Place::WithResults, Place::Earlier, Place::Remark]);
        if layout == Layout::Prose || place == Place::WithResults {
            continue;
        }
        let name = label(rng, quantity, calculation);
        let declared = take_out(&mut rows, quantity);
        if place == Place::Earlier {
            general.extend(declared.iter().map(|(scope, value)| format!("{name}{scope}: {value}")));
        } else {
            let (lead, name) = (pick(rng, &["Note", "Remark"]), name.to_lowercase());
            remarks.extend(
                declared.iter().map(|(scope, value)| format!("{lead}: the {name}{scope} is {value}.")),
            );
        }
    }

    let mut blocks = vec![
        Block::Title(title.to_owned()),
        Block::Heading("1. General information".to_owned()),
        Block::Lines(general),
    ];
    blocks.extend(declaration::antennas(rng, device, calculation));
    blocks.extend([
        Block::Heading("2. Requirement".to_owned()),
        Block::Lines(vec![format!("The device is evaluated against {}.", citation(rng, *regime, *position))]),
        Block::Heading(format!("3. {}", pick(rng, &["Results", "Calculation", "Evaluation"]))),
    ]);
    let words = Words::random(rng, &rows[0], calculation);
    match layout {
        Layout::Rows | Layout::GroupedRows | Layout::Transposed => blocks.push(table(layout, &rows, &words)),
        Layout::Sheet | Layout::Prose => {
            let style = rng.u8(..4);
            for (row, number) in rows.iter().zip(1..) {
                blocks.push(Block::Heading(format!("3.{number} {}", row.radio)));
                blocks.push(match layout {
                    Layout::Prose => Block::Lines(prose::passage(&mut rng.clone(), row, calculation)),
                    _ => sheet(style, row, &words),
                });
            }
        }
    }
    blocks.extend((!remarks.is_empty()).then_some(Block::Lines(remarks)));
    blocks.extend(simultaneous::section(rng, device, calculation));
    blocks.push(Block::Heading("4. Conclusion".to_owned()));
    blocks.push(Block::Lines(vec![declaration::conclusion(rng, device, calculation)]));
    blocks
}

/// Removes a quantity from the rows, and gives its value once, or once for each radio.
fn take_out(rows: &mut [Row], quantity: Quantity) -> Vec<(String, String)> {
    let scoped = |row: &Row| Some((format!(" for {}", row.radio), row.get(quantity)?.with_unit()));
    let mut declared: Vec<_> = rows.iter().filter_map(scoped).collect();
    declared.dedup();
    rows.iter_mut().for_each(|row| row.figures.retain(|figure| figure.quantity != quantity));
    match &declared[..] {
        [(_, first), rest @ ..] if rest.iter().all(|(_, value)| value == first) => {
            vec![(String::new(), first.clone())]
        }
        _ => declared,
    }
}

/// One report's choice of words.
struct Words {
    /// For each figure of a row.
    labels: Vec<&'static str>,
    brackets: Brackets,
    radio: &'static str,
    /// A heading and its entry.
    verdict: Option<(&'static str, &'static str)>,
}

impl Words {
    fn random(rng: &mut Rng, row: &Row, calculation: &Calculation) -> Self {
        // One stream for all labels, so that a power in dBm and in mW goes by one name, and the chains by names that match.
        let stream = rng.fork();
        let name = |figure: &Figure| label(&mut stream.clone(), figure.quantity, calculation);
        Self {
            labels: row.figures.iter().map(name).collect(),
            brackets: Brackets::random(rng),
            radio: pick(rng, &["Mode", "Radio", "Technology", "Band"]),
            verdict: pick(rng, &[None, Some(("Result", "Pass")), Some(("Verdict", "Complies"))]),
        }
    }
}

fn table(layout: Layout, rows: &[Row], words: &Words) -> Block {
    let is_grouped = layout == Layout::GroupedRows;
    let has_channels = is_grouped || rows[0].channel.is_some();
    let line = |radio: &str, channel: &str, figures: Vec<String>, verdict: Option<&str>| {
        let names = [(!is_grouped).then_some(radio), has_channels.then_some(channel)];
        let names = names.into_iter().flatten().map(str::to_owned);
        names.chain(figures).chain(verdict.map(str::to_owned)).collect::<Vec<_>>()
    };
    let headings = rows[0].figures.iter().zip(&words.labels);
    let headings = headings.map(|(figure, label)| words.brackets.join(label, figure.unit)).collect();
    let (verdict_heading, verdict) = words.verdict.unzip();
    let mut lines = vec![line(words.radio, "Channel", headings, verdict_heading)];
    for group in rows.chunk_by(|one, next| one.radio == next.radio) {
        lines.extend(is_grouped.then(|| vec![group[0].radio.to_owned()]));
        for row in group {
            let figures = row.figures.iter().map(Figure::printed).collect();
            lines.push(line(row.radio, row.channel.unwrap_or("Worst"), figures, verdict));
        }
    }
    if layout == Layout::Transposed {
        lines =
            (0..lines[0].len()).map(|column| lines.iter().map(|it| it[column].clone()).collect()).collect();
    }
    Block::Table(Table { rows: lines, has_header: true, is_ruled: true })
}

/// The unit stands with the label, with the value or in a column of its own; or there is no table.
fn sheet(style: u8, row: &Row, words: &Words) -> Block {
    let entries = row.figures.iter().zip(words.labels.iter().copied());
    let cells = |(figure, label): (&Figure, &str)| match style {
        0 => vec![words.brackets.join(label, figure.unit), figure.printed()],
        1 => vec![label.to_owned(), figure.printed(), figure.unit.0.to_owned()],
        _ => vec![label.to_owned(), figure.with_unit()],
    };
    let rows: Vec<_> = entries.map(cells).collect();
    if style == 3 {
        return Block::Lines(rows.iter().map(|cells| cells.join(": ")).collect());
    }
    Block::Table(Table { rows, has_header: false, is_ruled: true })
}
