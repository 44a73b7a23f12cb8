//! Facts from tables, whichever way they run.

use super::builder::Builder;
use super::prose::Passage;
use super::rows;
use crate::document::{Table, Text};
use crate::lex::amounts;
use crate::lex::pattern::{lowered, patterns};
use crate::lex::{Cue, Radio};
use crate::model::Layout;
use crate::quantity::DecimalMark;
use crate::quantity::Dimension;
use crate::tables::cell::{self, Content};
use crate::tables::{Grid, Section, Sheet, TableKind, quoted, spans};

patterns! { STATES = r"\b(?:state|scenario|combination|use case|configuration)s?$"; }

pub fn read(table: &Table, passage: &mut Passage, builder: &mut Builder) {
    // A table that was pasted from a spreadsheet may have another decimal mark than the text.
    let of_document = builder.lexer.mark;
    let own = amounts::decimal_mark(table.cells.iter().map(|cell| cell.text.as_str()));
    if own == DecimalMark::Comma && of_document != own {
        passage.flush(builder);
        builder.lexer.mark = own;
        read_cells(table, passage, builder);
        passage.flush(builder);
        builder.lexer.mark = of_document;
    } else {
        read_cells(table, passage, builder);
    }
}

fn read_cells(table: &Table, passage: &mut Passage, builder: &mut Builder) {
    let mut grid = Grid::of(table, |text| cell::mend_broken_number(&builder.lexer.ticked(text)));
    grid.drop_sheet_frame();
    TableKind::apart_from_records(grid, &builder.lexer)
        .into_iter()
        .for_each(|part| read_part(part, passage, builder));
}

fn read_part(mut grid: Grid, passage: &mut Passage, builder: &mut Builder) {
    let is_value = |text: &Text| Content::of(text.as_str(), &builder.lexer).is_numeric;
    let heading_rows =
        (0..grid.rows.len()).take_while(|row| !grid.cells_in(*row).any(|(_, text)| is_value(text))).count();
    // A table that goes on after a page's footer has its headings on the page before.
    match &builder.last_headings {
        Some(above)
            if heading_rows == 0
                && !grid
                    .cells_in(0)
                    .any(|(_, text)| Content::of(text.as_str(), &builder.lexer).is_heading)
                && above.width == grid.width
                && passage.is_brief() =>
        {
            grid.put_under(above)
        }
        _ => {
            builder.last_headings = Some(grid.part(0..heading_rows)).filter(|top| top.cells_in(0).count() > 2)
        }
    }
    grid.drop_running_numbers();
    spans::unpack(&mut grid, &builder.lexer);
    spans::spread_units(&mut grid, &builder.lexer);
    read_grid(grid, Layout::Table, passage, builder);
}

/// Reads a table that was rebuilt from flattened text.
pub fn read_guessed(grid: Grid, builder: &mut Builder) {
    let mut passage = Passage::default();
    let layout = if grid.headings_guessed { Layout::GuessedTable } else { Layout::Table };
    read_grid(grid, layout, &mut passage, builder);
    passage.flush_without_tables(builder);
}

fn read_grid(grid: Grid, layout: Layout, passage: &mut Passage, builder: &mut Builder) {
    let levels = quoted::levels(&grid, &builder.lexer);
    let thresholds = levels.is_none().then(|| quoted::thresholds(&grid, &builder.lexer)).flatten();

    if levels.is_some() || thresholds.is_some() {
        builder.note_table(TableKind::QuotedLimits, &grid.cells);
        builder.report.quoted_levels.extend(levels);
        builder.report.quoted_grids.extend(thresholds);
        grid.cells.iter().for_each(|text| builder.read_words(text, false));
        return;
    }
    let sheet = Sheet::new(grid, &builder.lexer);
    if let Some(kind) = TableKind::of_records(&sheet) {
        return builder.note_table(kind, &sheet.grid.cells);
    }
    for (names, row) in combinations(&sheet) {
        builder.report.statements.add_together(names, &row);
    }
    for section in sheet.sections() {
        let all_rows: Vec<_> = section.headings.iter().chain(&section.body).copied().collect();
        let (columns, runs) = (sheet.labelled_columns(&section), sheet.labelled_rows(&section));
        let numbers =
            section.body.iter().map(|row| sheet.count(*row, |content| content.is_numeric)).max().unwrap_or(0);
        let has_limit_column =
            section.headings.iter().any(|row| sheet.count(*row, |content| content.cues.has(Cue::Limit)) > 0);
        let is_unlabelled = (runs.is_empty() && numbers >= 3) || layout == Layout::GuessedTable;
        // Headings that stand only one space apart were left above the table, as a line of text.
        let is_beheaded =
            layout == Layout::Table && sheet.grid.inferred && columns == 0 && passage.ends_in_headings();
        let has_labels_above =
            columns >= 1 && (columns >= runs.len() || columns >= 3 || (columns == 2 && has_limit_column));
        // A first row of frequency ranges heads its columns.
        let is_range = |content: &Content| content.is_numeric && content.amounts[0].amount.last.is_some();
        let is_headed = !section.headings.is_empty()
            || section.body.first().is_some_and(|row| sheet.count(*row, is_range) > 1);
        let has_labels_beside = runs.iter().filter(|run| **run >= 2).count() >= if is_headed { 2 } else { 3 };
        // The results for a dish are listed by zone, each with its name and its units.
        let has_own_unit = |content: &Content| {
            content.amounts.first().is_some_and(|found| found.dimension() == Some(Dimension::Density))
        };
        let is_list_of_zones =
            builder.lexer.is_about_dish && section.body.iter().any(|row| sheet.count(*row, has_own_unit) > 0);
        if (is_unlabelled && is_beheaded)
            || is_list_of_zones
            || !(has_labels_above || is_unlabelled || has_labels_beside)
        {
            builder.note_table(TableKind::Form, cells_of(&sheet, &all_rows));
            all_rows.iter().for_each(|row| passage.push(&sheet.as_line(*row)));
        } else if has_labels_above || is_unlabelled {
            read_rows(&sheet, &section, layout, passage, builder);
        } else {
            read_transposed(&sheet, &all_rows, layout, passage, builder);
        }
    }
}

fn cells_of<'a>(sheet: &'a Sheet, rows: &'a [usize]) -> impl Iterator<Item = &'a Text> {
    rows.iter().flat_map(|row| sheet.grid.cells_in(*row)).map(|(_, text)| text)
}

/// Under a heading for each radio, each row ticks those that are on together.
fn combinations(sheet: &Sheet) -> Vec<(String, Text)> {
    let radios: Vec<_> =
        sheet.grid.cells_in(0).filter(|(_, name)| Radio::read(name.as_str()).names_transmitter()).collect();
    let is_matrix = radios.len() > 1
        && sheet
            .grid
            .cells_in(0)
            .all(|(column, _)| column == 0 || radios.iter().any(|(own, _)| *own == column));
    let lists_states = is_matrix && STATES.is_match(&lowered(sheet.grid.text(0, 0).as_str()));
    let ticked = |row: usize| {
        let marks = radios
            .iter()
            .map(|(column, name)| Some((cell::tick(sheet.grid.text(row, *column).as_str())?, name.as_str())));
        let names: Vec<_> = marks
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .filter(|(is_on, _)| *is_on)
            .map(|(_, name)| name)
            .collect();
        // A row that is named after a radio or a property compares the radios, and combines none.
        let is_numbered = radios[0].0 == 0
            || sheet
                .grid
                .text(row, 0)
                .as_str()
                .chars()
                .rfind(|c| c.is_alphanumeric())
                .is_none_or(|last| !last.is_alphabetic());
        (names.len() > 1 && (is_numbered || lists_states)).then(|| (names.join(" + "), sheet.as_line(row)))
    };
    (1..sheet.grid.rows.len()).filter(|_| is_matrix).filter_map(ticked).collect()
}

fn read_rows(sheet: &Sheet, section: &Section, layout: Layout, passage: &mut Passage, builder: &mut Builder) {
    let corrected = super::corrections::table_kind(sheet, section, builder);
    let kind = corrected.unwrap_or(TableKind::Other);
    builder.note_table(kind, cells_of(sheet, &section.headings).chain(cells_of(sheet, &section.body)));
    if corrected.is_none() {
        return passage.flush(builder);
    }
    // The headings of a flattened table are a guess, and a table that is passed over does not end a calculation.
    if kind.is_ignored() && layout == Layout::Table {
        section.body.iter().for_each(|row| builder.read_statements(&sheet.as_line(*row)));
    } else {
        passage.flush(builder);
        rows::read(sheet, section, (layout, kind), builder);
    }
}

fn read_transposed(
    sheet: &Sheet,
    rows: &[usize],
    layout: Layout,
    passage: &mut Passage,
    builder: &mut Builder,
) {
    let (banners, rows): (Vec<usize>, Vec<usize>) = rows.iter().partition(|row| sheet.is_banner(**row));
    let turned = Sheet { grid: sheet.grid.transposed(&rows), contents: sheet.contents.clone() };
    let (headings, body) =
        (0..turned.grid.rows.len()).partition(|row| turned.count(*row, |content| content.is_numeric) == 0);
    read_rows(&turned, &Section { headings, body }, layout, passage, builder);
    let mut remarks = Passage::default();
    banners.iter().for_each(|row| remarks.push(&sheet.as_line(*row)));
    remarks.flush_without_tables(builder);
}
