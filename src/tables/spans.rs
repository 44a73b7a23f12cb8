//! Puts headings and units that belong to several cells back with each of them.

use super::Grid;
use crate::lex::Lexer;
use crate::lex::amounts;
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::vocabulary::Cue;
use crate::quantity;

/// Puts `(dBi) | (numeric) | (dBm) | (mW)` back under `Gain` and `Power`, and the other headings over their columns.
pub fn unpack(grid: &mut Grid, lexer: &Lexer) {
    let packed = |row: &[Option<usize>]| {
        let cells: Vec<_> = row.iter().map_while(|cell| *cell).collect();
        Some(cells).filter(|cells| cells.len() == row.iter().flatten().count())
    };
    let [top, second, body, ..] = &grid.rows[..] else { return };
    let (Some(top), Some(second), Some(body)) = (packed(top), packed(second), packed(body)) else { return };
    let has_unit = |cell: &usize| !amounts::bare_units(grid.cells[*cell].as_str(), &[]).is_empty();
    // With a column for each heading, only the row of units has slipped.
    let named: &[Cue] =
        if top.len() == body.len() { QUANTITY_CUES } else { &[Cue::Power, Cue::TuneUp, Cue::Gain] };
    let spans =
        |cell: &&usize| !has_unit(cell) && lexer.vocabulary.cues(grid.cells[**cell].as_str()).any(named);
    let count = top.iter().filter(spans).count();
    if count == 0
        || !second.first().is_some_and(has_unit)
        || second.len() % count != 0
        || top.len() - count + second.len() != body.len()
    {
        return;
    }
    let (mut upper, mut lower) = (Vec::new(), Vec::new());
    let mut parts = second.chunks(second.len() / count);
    for cell in &top {
        let below = if spans(&cell) { parts.next().unwrap_or_default() } else { std::slice::from_ref(cell) };
        upper.extend(below.iter().map(|_| Some(*cell)));
        lower.extend(below.iter().copied().map(Some));
    }
    upper.resize(grid.width, None);
    lower.resize(grid.width, None);
    grid.rows.splice(0..2, [upper, lower]);
}

/// Under `Quantity | Result | Limit | Unit`, the last column's unit is that of both numbers in its row.
pub fn spread_units(grid: &mut Grid, lexer: &Lexer) {
    let is_headed = |column: &usize, cue| lexer.vocabulary.cues(grid.text(0, *column).as_str()).has(cue);
    let Some(units) = (0..grid.width)
        .find(|column| grid.text(0, *column).as_str().trim_end_matches('s').eq_ignore_ascii_case("unit"))
    else {
        return;
    };
    if !(0..grid.width).any(|column| is_headed(&column, Cue::Limit)) {
        return;
    }
    let has_own_unit: Vec<_> = (0..grid.width)
        .map(|column| !amounts::bare_units(grid.text(0, column).as_str(), &[]).is_empty())
        .collect();
    for row in 1..grid.rows.len() {
        let unit = grid.text(row, units).clone();
        if !matches!(quantity::unit(unit.as_str()), Ok(("", _))) {
            continue;
        }
        grid.rows[row][units] = None;
        let bare = grid.rows[row].iter_mut().zip(&has_own_unit).filter(|(_, has_own)| !**has_own);
        for cell in bare.filter_map(|(cell, _)| cell.as_mut()) {
            let mut text = grid.cells[*cell].clone();
            if text.as_str().ends_with(|c: char| c.is_ascii_digit())
                && !text.as_str().starts_with(char::is_alphabetic)
            {
                text.join(" ", &unit);
                *cell = grid.cells.len();
                grid.cells.push(text);
            }
        }
    }
}
