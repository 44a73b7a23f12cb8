//! What a table is, by its headings alone. This is asked before any number gets a meaning.

use super::Grid;
use super::cell::Content;
use super::{Section, Sheet};
use crate::lex::Lexer;
use crate::lex::Radio;
use crate::lex::pattern::Pattern;
use crate::lex::pattern::{lowered, patterns};
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::{Cue, Cues, amounts, dates};
use crate::quantity::{Dimension, Unit};
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    /// Exposure results, or powers against a threshold at a distance.
    Evaluation,
    Sums,
    MeasuredPower,
    TuneUp,
    Antennas,
    QuotedLimits,
    /// Labels with their values.
    Form,
    ChannelList,
    Equipment,
    RevisionHistory,
    Uncertainty,
    SarResults,
    SarRepeats,
    SarSummary,
    Liquid,
    SystemCheck,
    /// Part of a SAR scanner's printout.
    Plot,
    /// Measured, above 6 GHz.
    PowerDensity,
    /// Its headings are words, and none names a quantity of an exposure calculation.
    Other,
    Unknown,
}

patterns! {
    CALIBRATION = r"\bcal(?:\b|ibrat)|\bdue\b|\bexpir";
    INSTRUMENT = r"equipment|instrument|manufacturer|\bmake\b|\bmodel\b|\bserial\b|\bs/n\b|\basset\b|description";
    SERIAL = r"\bserial\b|\bs/n\b|\basset\b";
    REVISION = r"\b(?:rev|revision|version|issue)\b";
    CHANGE = r"description|change|remark|comment|content|\bnotes?\b|modification|reason|revised|summary|details";
    UNCERTAINTY = r"uncertaint";
    WORD = r"[a-z]{4}";
}

/// With a heading for one of these, a table may be a calculation, whatever else it has.
const CALCULATION_CUES: &[Cue] = &[Cue::Limit, Cue::Gain, Cue::Density, Cue::Eirp, Cue::Erp, Cue::TuneUp];

impl TableKind {
    pub fn words(self) -> &'static str {
        match self {
            Self::Evaluation => "evaluation",
            Self::Sums => "sums",
            Self::MeasuredPower => "powers",
            Self::TuneUp => "tune-up powers",
            Self::Antennas => "antennas",
            Self::QuotedLimits => "limits copied from a rule",
            Self::Form => "form",
            Self::ChannelList => "channel list",
            Self::Equipment => "equipment list",
            Self::RevisionHistory => "revision history",
            Self::Uncertainty => "measurement uncertainty",
            Self::SarResults => "SAR results",
            Self::SarRepeats => "repeated SAR",
            Self::SarSummary => "summary of SAR",
            Self::Liquid => "liquids",
            Self::SystemCheck => "system checks",
            Self::Plot => "SAR plot",
            Self::PowerDensity => "measured power density",
            Self::Other => "another subject",
            Self::Unknown => "kind not recognised",
        }
    }

    /// Whether its numbers have no part in an exposure calculation.
    pub fn is_ignored(self) -> bool {
        matches!(
            self,
            Self::ChannelList | Self::Equipment | Self::RevisionHistory | Self::Uncertainty | Self::Other
        )
    }

    /// The kind of a table that is about the lab's own work, and says nothing of the device.
    pub fn of_records(sheet: &Sheet) -> Option<Self> {
        let rows: Vec<_> = (0..sheet.grid.rows.len()).filter(|row| !sheet.is_banner(*row)).collect();
        let (&top, body) = rows.split_first()?;
        if Self::is_about_something_else(sheet, top, body) {
            return Some(Self::Other);
        }
        let is_exposure = |text: &str| {
            units(text).iter().any(|unit| matches!(unit.dimension(), Dimension::Density | Dimension::Sar))
        };
        let headings: Vec<_> = sheet.grid.cells_in(top).map(|(_, text)| lowered(text.as_str())).collect();
        let count = |pattern: &Pattern| headings.iter().filter(|heading| pattern.is_match(heading)).count();
        let is_heading_row =
            !headings.iter().any(|heading| heading.contains(':') || dates::find(heading).next().is_some());
        let is_dated = |row: &usize| {
            sheet.grid.cells_in(*row).any(|(_, text)| dates::find(text.as_str()).next().is_some())
        };
        if sheet.contents_in(top).any(|content| content.cues.any(CALCULATION_CUES)) && !is_dated(&top)
            || sheet.grid.cells.iter().any(|text| is_exposure(text.as_str())) && count(&UNCERTAINTY) == 0
        {
            return None;
        }
        let lists_instruments = count(&INSTRUMENT) >= 1
            && (count(&CALIBRATION) >= 1 || count(&SERIAL) >= 1 && count(&INSTRUMENT) >= 3);
        // A list that goes on after a page break has no headings, but a date in every row.
        let goes_on = headings.len() > 3 && rows.iter().all(is_dated) && !body.is_empty();
        let kinds = [
            (is_heading_row && headings.len() > 2 && lists_instruments || goes_on, Self::Equipment),
            (
                is_heading_row && count(&REVISION) >= 1 && count(&CHANGE) >= 1 && body.iter().any(is_dated),
                Self::RevisionHistory,
            ),
            (
                is_heading_row
                    && count(&UNCERTAINTY) >= 1
                    && !headings.iter().any(|heading| units(heading).contains(&Unit::Dbm)),
                Self::Uncertainty,
            ),
        ];
        kinds.into_iter().find(|(holds, _)| *holds).map(|(_, kind)| kind)
    }

    /// Two tables that touch on the page are read as one. This cuts out each dated list, such as that of the equipment.
    pub fn apart_from_records(grid: Grid, lexer: &Lexer) -> Vec<Grid> {
        let is_dated =
            |row: &usize| grid.cells_in(*row).any(|(_, text)| dates::find(text.as_str()).next().is_some());
        let dated: Vec<_> = (1..grid.rows.len()).filter(is_dated).collect();
        let lists = dated.chunk_by(|a, b| a + 1 == *b).map(|rows| rows[0] - 1..rows[0] + rows.len());
        let has_other_headings = |row: usize| {
            grid.cells_in(row)
                .filter(|(_, text)| lexer.vocabulary.cues(text.as_str()).any(CALCULATION_CUES))
                .count()
                > 1
        };
        let is_beside_calculation = |list: &Range<usize>| {
            (0..list.start).any(has_other_headings)
                || list.end < grid.rows.len() && has_other_headings(list.end)
        };
        let is_record = |list: &Range<usize>| {
            !is_dated(&list.start)
                && !has_other_headings(list.start)
                && Self::of_records(&Sheet::new(grid.part(list.clone()), lexer)).is_some()
        };
        // A list may also have rows without a date, which are part of it.
        let is_in_other_table = |list: &Range<usize>| {
            is_beside_calculation(list) || Self::of_records(&Sheet::new(grid.clone(), lexer)).is_none()
        };
        let Some(list) = lists.filter(is_record).find(is_in_other_table) else { return vec![grid] };
        let parts = [0..list.start, list.clone(), list.end..grid.rows.len()];
        parts.into_iter().filter(|rows| !rows.is_empty()).map(|rows| grid.part(rows)).collect()
    }

    /// A list of things that are no part of a radio, or of conditions such as temperature and humidity.
    fn is_about_something_else(sheet: &Sheet, top: usize, body: &[usize]) -> bool {
        let is_named_otherwise = |row: &usize| {
            sheet.contents_in(*row).next().is_some_and(|name| name.cues == Cues::of(&[Cue::Unrelated]))
        };
        let is_of_radio = |content: &Content| {
            content.is_heading
                || content.is_numeric && content.amounts.iter().any(|found| found.amount.unit.is_some())
        };
        let has_figures = |row: &usize| sheet.count(*row, |content| content.is_numeric) > 0;
        let is_catalogue = sheet.count(top, |content| content.amounts.is_empty()) > 2
            && !sheet.contents.iter().any(is_of_radio)
            && !sheet.grid.cells.iter().any(|text| Radio::read(text.as_str()).names_transmitter());
        body.len() > 2
            && !has_figures(&top)
            && body.iter().all(has_figures)
            && (is_catalogue || body.iter().all(is_named_otherwise))
    }

    /// The kind of the rows under one set of headings.
    pub fn of_section(sheet: &Sheet, section: &Section) -> Self {
        let (mut cues, mut dimensions, mut words) = (Cues::default(), Vec::new(), 0);
        for row in section.headings.iter().chain(&section.body) {
            for (column, text) in sheet.grid.cells_in(*row) {
                let Some(content) =
                    sheet.content(*row, column).filter(|content| !content.cues.has(Cue::Unrelated))
                else {
                    continue;
                };
                let is_heading = section.headings.contains(row);
                if is_heading {
                    cues = cues.with(content.cues);
                    dimensions.extend(units(text.as_str()).into_iter().map(Unit::dimension));
                    words += usize::from(WORD.is_match(&lowered(text.as_str())));
                } else {
                    cues = cues.with(content.cues.only(&[Cue::Total, Cue::Simultaneous]));
                    dimensions.extend(content.amounts.iter().filter_map(|found| found.dimension()));
                }
            }
        }
        let has = |dimension| dimensions.contains(&dimension);
        let has_power = has(Dimension::Power) || cues.any(&[Cue::Power, Cue::TuneUp]);
        let is_near_body = has_power
            && (cues.any(&[Cue::Exclusion, Cue::Sar, Cue::Mpe])
                || has(Dimension::Length)
                    && cues.any(&[Cue::Result, Cue::Limit])
                    && !has(Dimension::Electric));
        let quantities = cues.only(QUANTITY_CUES).with(cues.only(&[
            Cue::Mpe,
            Cue::Sar,
            Cue::Exclusion,
            Cue::Numeric,
            Cue::Simultaneous,
        ]));
        let has_only = |wanted: &[Dimension]| dimensions.iter().all(|dimension| wanted.contains(dimension));
        let kinds = [
            (has(Dimension::Density) || has(Dimension::Sar) || is_near_body, Self::Evaluation),
            (has_power && cues.any(&[Cue::TuneUp, Cue::Target, Cue::Tolerance]), Self::TuneUp),
            (has_power, Self::MeasuredPower),
            (cues.has(Cue::Gain) && !cues.any(&[Cue::Result, Cue::Limit, Cue::Distance]), Self::Antennas),
            (
                cues.any(&[Cue::Total, Cue::Simultaneous]) && cues.any(&[Cue::Ratio, Cue::Limit, Cue::Mpe]),
                Self::Sums,
            ),
            (
                cues.has(Cue::Channel)
                    && !cues.has(Cue::Mode)
                    && quantities == Cues::of(&[Cue::Frequency])
                    && has_only(&[Dimension::Frequency]),
                Self::ChannelList,
            ),
            (words >= 2 && quantities.is_empty() && has_only(&[Dimension::Length]), Self::Other),
        ];
        kinds.into_iter().find(|(holds, _)| *holds).map_or(Self::Unknown, |(_, kind)| kind)
    }
}

fn units(heading: &str) -> Vec<Unit> {
    amounts::bare_units(heading, &[]).into_iter().map(|(unit, _)| unit).collect()
}
