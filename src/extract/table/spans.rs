//! Restores headings that spanned several columns before a converter packed each row to the left.

use super::Grid;
use crate::extract::builder::Builder;
use crate::extract::scan;
use crate::extract::vocabulary::Cue;

/// Puts `(dBi) | (numeric) | (dBm) | (mW)` back under `Gain` and `Power`, and the other headings over their columns.
pub fn unpack(grid: &mut Grid, builder: &Builder) {
    let packed = |row: &[Option<usize>]| {
        let cells: Vec<_> = row.iter().map_while(|cell| *cell).collect();
        Some(cells).filter(|cells| cells.len() == row.iter().flatten().count())
    };
    let [top, second, body, ..] = &grid.rows[..] else { return };
    let (Some(top), Some(second), Some(body)) = (packed(top), packed(second), packed(body)) else { return };
    let has_unit = |cell: &usize| !scan::bare_units(grid.cells[*cell].as_str(), &[]).is_empty();
    let spans = |cell: &&usize| {
        let cues = builder.vocabulary.cues(grid.cells[**cell].as_str());
        !has_unit(cell) && cues.any(&[Cue::Power, Cue::TuneUp, Cue::Gain])
    };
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
