//! Puts pages and tables that have no bearing on exposure before, between and after a report's sections.

use fastrand::Rng;

use super::device::Device;
use super::{pick, unrelated_pages, unrelated_tables};
use crate::typeset::Block;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Padding {
    None,
    Tables,
    /// Dozens of pages, and tables too.
    Pages,
}

/// With the lines of a page, the fewest make over 900 lines: more than a reader that only skims would take.
const PAGES: std::ops::RangeInclusive<usize> = 30..=44;

pub fn pad(rng: &mut Rng, padding: Padding, report: &[Block], device: &Device) -> Vec<Block> {
    if padding == Padding::None {
        return report.to_vec();
    }
    let starts_section = |&index: &usize| {
        matches!(report[index], Block::Heading(_)) && !matches!(report[index - 1], Block::Heading(_))
    };
    let gaps: Vec<_> = (1..report.len()).filter(starts_section).chain([report.len()]).collect();
    let mut inserts = vec![Vec::new(); report.len() + 1];
    for table in unrelated_tables::some(rng, device) {
        inserts[pick(rng, &gaps)].extend(table);
    }
    if padding == Padding::Pages {
        // All in one place, they part the sections furthest.
        let common_gap = rng.bool().then(|| pick(rng, &gaps));
        let mut places: Vec<_> =
            (0..rng.usize(PAGES)).map(|_| common_gap.unwrap_or_else(|| pick(rng, &gaps))).collect();
        places.sort_unstable();
        for (number, &gap) in (1..).zip(&places) {
            inserts[gap].push(Block::PageBreak);
            inserts[gap].extend(unrelated_pages::page(rng, number));
        }
        places.dedup();
        places
            .into_iter()
            .filter(|&gap| gap < report.len())
            .for_each(|gap| inserts[gap].push(Block::PageBreak));
    }
    let blocks = report.iter().cloned().map(Some).chain([None]);
    inserts.into_iter().zip(blocks).flat_map(|(before, block)| before.into_iter().chain(block)).collect()
}
