//! Facts from tables, whichever way they run.

use super::builder::Builder;
use super::prose::Passage;
use super::rows;
use crate::document::{Table, Text};
use crate::lex::Cue;
use crate::model::Layout;
use crate::tables::cell::{self, Content};
use crate::tables::{Grid, Section, Sheet, TableKind, quoted, spans};

pub fn read(table: &Table, passage: &mut Passage, builder: &mut Builder) {
    let mut grid = Grid::of(table, |text| cell::mend_broken_number(&builder.lexer.ticked(text)));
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
        _ => builder.last_headings = Some(grid.top(heading_rows)).filter(|top| top.cells_in(0).count() > 2),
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
    let Some(first_cell) = grid.cells.iter().find(|text| !text.is_blank()).cloned() else { return };
    if levels.is_some() || thresholds.is_some() {
        builder.note_table(TableKind::QuotedLimits, &first_cell);
        builder.report.quoted_levels.extend(levels);
        builder.report.quoted_grids.extend(thresholds);
        grid.cells.iter().for_each(|text| builder.read_words(text, false));
        return;
    }
    let sheet = Sheet::new(grid, &builder.lexer);
    if let Some(kind) = TableKind::of_records(&sheet) {
        return builder.note_table(kind, &first_cell);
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
        let has_labels_beside =
            runs.iter().filter(|run| **run >= 2).count() >= if section.headings.is_empty() { 3 } else { 2 };
        if (is_unlabelled && is_beheaded) || !(has_labels_above || is_unlabelled || has_labels_beside) {
            builder.note_table(TableKind::Form, first_cell_of(&sheet, &all_rows).unwrap_or(&first_cell));
            all_rows.iter().for_each(|row| passage.push(&sheet.as_line(*row)));
        } else if has_labels_above || is_unlabelled {
            read_rows(&sheet, &section, layout, passage, builder);
        } else {
            read_transposed(&sheet, &all_rows, layout, passage, builder);
        }
    }
}

fn first_cell_of<'a>(sheet: &'a Sheet, rows: &[usize]) -> Option<&'a Text> {
    rows.iter().find_map(|row| sheet.grid.cells_in(*row).next()).map(|(_, text)| text)
}

fn read_rows(sheet: &Sheet, section: &Section, layout: Layout, passage: &mut Passage, builder: &mut Builder) {
    let Some(kind) = super::corrections::table_kind(sheet, section, builder) else {
        return passage.flush(builder);
    };
    if let Some(first_cell) = first_cell_of(sheet, &section.headings).or(first_cell_of(sheet, &section.body))
    {
        builder.note_table(kind, first_cell);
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
