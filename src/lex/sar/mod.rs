//! The vocabulary of measured-SAR reports: headings, bands, positions, notes and the lines of plots.

mod band;
mod day;
pub mod notes;
mod numeral;
mod place;
pub mod printout;
mod terms;
#[cfg(test)]
mod tests;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

pub use band::{Band, Family};
pub use day::Day;
pub use numeral::{Numeral, Token, numerals};
pub use place::{Conditions, position};
pub use terms::{Glossary, Term, Terms, formula, time_slots};

use crate::document::{Block, Document};

/// Each with the spellings that it has.
const MEASUREMENT_WORDS: &[&[&str]] = &[
    &["phantom"],
    &["zoom scan", "zoomscan", "zoom-scan"],
    &["area scan", "areascan", "area-scan"],
    &["tissue simul", "tissue-simul", "simulating liquid", "tissue equivalent", "tissue-equivalent"],
    &["power drift", "sar drift"],
    &["system check", "system performance check"],
    &["dasy", "opensar", "comosar"],
    &["pssar", "volume sar"],
];
/// Different words of a measurement that a report of one has at least.
const LEAST_WORDS: usize = 3;
/// A table has its headings within this many cells.
const HEADING_CELLS: usize = 40;

/// Whether a document reports a SAR measurement. Every file is asked, so no pattern is compiled for it.
pub fn is_measurement(document: &Document) -> bool {
    let spellings: Vec<_> = (0..)
        .zip(MEASUREMENT_WORDS)
        .flat_map(|(bit, all)| all.iter().map(move |word| (bit, *word)))
        .collect();
    let words = spellings.iter().map(|(_, word)| word);
    let mut builder = AhoCorasick::builder();
    builder.kind(Some(AhoCorasickKind::NoncontiguousNFA)).ascii_case_insensitive(true);
    let Ok(finder) = builder.build(words) else { return false };
    let mut seen = 0_u32;
    for text in document.texts() {
        for found in finder.find_iter(text.as_str()) {
            let clause = text.as_str()[..found.start()].rsplit(['.', ';', '\n']).next().unwrap_or("");
            let is_denial = |word: &str| ["no", "without"].iter().any(|no| word.eq_ignore_ascii_case(no));
            if !clause.split(' ').any(is_denial) {
                seen |= 1 << spellings[found.pattern().as_usize()].0;
            }
        }
        if seen.count_ones() as usize >= LEAST_WORDS {
            return true;
        }
    }
    document.blocks.iter().any(has_result_headings)
}

fn has_result_headings(block: &Block) -> bool {
    let Block::Table(table) = block else { return false };
    let cells = table.cells.iter().take(HEADING_CELLS).map(|cell| cell.text.as_str());
    let headings = cells.collect::<String>().to_ascii_lowercase();
    let wanted: [&[&str]; 5] =
        [&["w/kg", "mw/g"], &["meas"], &["report", "scaled"], &["drift", "scaling", "tune"], &["position"]];
    wanted.iter().all(|any| any.iter().any(|word| headings.contains(word)))
}
