//! The highest SAR of each band at each position. A cell leads to its row in the report.

use indexmap::{IndexMap, IndexSet};
use maud::{Markup, html};

use super::marks::Marks;
use crate::audit::{Exposure, SarPlace};
use crate::quantity::percent;

/// From this share of the limit on, a cell is dark enough to need light figures.
const DARK: f64 = 0.7;

pub(super) fn section(exposures: &[Exposure], marks: &Marks) -> Markup {
    let mut conditions: IndexMap<&str, Vec<(&SarPlace, &Exposure)>> = IndexMap::new();
    for (place, exposure) in exposures.iter().filter_map(|exposure| Some((exposure.sar.as_ref()?, exposure)))
    {
        conditions.entry(&place.condition).or_default().push((place, exposure));
    }
    html! {
            section.sar-grid {
                h2 { "Highest SAR" }
    p { "In W/kg. The darker a cell, the nearer it is to the limit. Select one to see its row." }
                @for (condition, cells) in &conditions { (grid(condition, cells, marks)) }
            }
        }
}

fn share(exposure: &Exposure) -> f64 {
    exposure.recomputed / exposure.limit
}

fn grid(condition: &str, cells: &[(&SarPlace, &Exposure)], marks: &Marks) -> Markup {
    let positions: IndexSet<_> = cells.iter().map(|(place, _)| place.position.as_str()).collect();
    let mut bands: IndexMap<&str, Vec<Option<&Exposure>>> = IndexMap::new();
    for (place, exposure) in cells {
        let row = bands.entry(&place.band).or_insert_with(|| vec![None; positions.len()]);
        if let Some(cell) = positions.get_index_of(place.position.as_str()).map(|index| &mut row[index]) {
            *cell = cell.filter(|known| share(known) >= share(exposure)).or(Some(exposure));
        }
    }
    let highest = cells.iter().map(|(_, exposure)| share(exposure)).fold(0.0, f64::max);
    html! {
        details open {
            summary { (if condition.is_empty() { "Results" } else { condition }) small { "up to " (percent(highest)) " of the limit" } }
            div {
                table {
                    tr { td {} @for position in &positions { th scope="col" { (position) } } }
                    @for (band, row) in &bands {
                        tr { th scope="row" { (band) } @for exposure in row { td { @if let Some(exposure) = exposure { (cell(exposure, marks)) } } } }
                    }
                }
            }
        }
    }
}

fn cell(exposure: &Exposure, marks: &Marks) -> Markup {
    let share = share(exposure);
    let title = format!("{}: {} of the limit of {} W/kg", exposure.label, percent(share), exposure.limit);
    html! {
        button.dark[share >= DARK].over[share > 1.0] type="button" data-target=[marks.id(&exposure.location)] title=(title)
            style={ "--share:" ((share.clamp(0.0, 1.0) * 100.0).round()) "%" } {
            (format!("{:.3}", exposure.recomputed))
        }
    }
}
