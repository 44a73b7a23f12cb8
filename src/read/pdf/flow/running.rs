//! Finds the headers and footers that repeat from page to page.

use super::Sheet;
use crate::read::pdf::layout::Item;

/// Shares of the page's height: what repeats this near its edge is running, and so is what
/// repeats on most pages a little further in.
const MARGIN: f64 = 0.11;
const DEEP_MARGIN: f64 = 0.2;
/// How many pages back a repeat is looked for. Odd and even pages may differ.
const LOOK_BACK: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Body,
    FirstOfRunning,
    Repeat,
}

/// An item near the top or the bottom of its page.
struct Candidate {
    item: usize,
    /// From the nearer edge of the page to the item's far side, in points; negative at the bottom.
    depth: f64,
    /// Its text without digits and spaces, and its numbers.
    words: String,
    numbers: Vec<i64>,
    ends_in_whole_number: bool,
    series: usize,
}

impl Candidate {
    fn new(index: usize, item: &Item, depth: f64) -> Self {
        let text = match item {
            Item::Line(line) => line.text.as_str().to_owned(),
            Item::Table(placed) => {
                placed.table.cells.iter().flat_map(|cell| [cell.text.as_str(), " "]).collect()
            }
        };
        let words = text
            .chars()
            .filter(|character| !character.is_ascii_digit() && !character.is_whitespace())
            .collect();
        let digits = text.split(|character: char| !character.is_ascii_digit());
        let ends_in_whole_number = text.rsplit('\t').next().is_some_and(|last| last.parse::<u32>().is_ok());
        Self {
            item: index,
            depth,
            words,
            ends_in_whole_number,
            numbers: digits.filter_map(|digits| digits.parse().ok()).collect(),
            series: 0,
        }
    }

    fn may_be_numbered(&self) -> bool {
        let words = self.words.to_lowercase();
        ["page", "sheet", "seite", "页", "頁", "ページ"].iter().any(|word| words.contains(word))
            || words.ends_with("of")
            || words.ends_with('/')
            || words.chars().all(|sign| "-|()[]".contains(sign))
            || (self.depth < 0.0 && self.ends_in_whole_number)
    }

    /// Only the page number may differ: a line with another value is another line.
    fn repeats(&self, earlier: &Self, pages_apart: i64) -> bool {
        let is_page_number = |(now, then): (&i64, &i64)| now - then == pages_apart && self.may_be_numbered();
        (self.depth - earlier.depth).abs() < 4.0
            && self.words == earlier.words
            && self.numbers.len() == earlier.numbers.len()
            && self.numbers.iter().zip(&earlier.numbers).all(|pair| pair.0 == pair.1 || is_page_number(pair))
    }
}

/// The role of each item of each sheet.
pub fn roles(sheets: &[Sheet]) -> Vec<Vec<Role>> {
    let mut pages: Vec<Vec<Candidate>> = Vec::new();
    let mut series_lengths: Vec<usize> = Vec::new();
    for sheet in sheets {
        let mut found = candidates(sheet);
        for candidate in &mut found {
            let mut earlier = pages.iter().zip(sheets).rev().take(LOOK_BACK);
            let series = earlier.find_map(|(others, page)| {
                others.iter().find(|other| candidate.repeats(other, i64::from(sheet.number - page.number)))
            });
            candidate.series = series.map_or(series_lengths.len(), |other| other.series);
            series_lengths.resize(series_lengths.len().max(candidate.series + 1), 0);
            series_lengths[candidate.series] += 1;
        }
        pages.push(found);
    }
    let mut printed = vec![false; series_lengths.len()];
    let of_sheet = |(sheet, found): (&Sheet, &Vec<Candidate>)| {
        let mut roles = vec![Role::Body; sheet.items.len()];
        for candidate in found {
            let length = series_lengths[candidate.series];
            let is_on_most_pages = length >= 3 && length * 3 >= sheets.len() * 2;
            if is_on_most_pages || (length > 1 && candidate.depth.abs() < MARGIN * sheet.height) {
                let is_repeat = std::mem::replace(&mut printed[candidate.series], true);
                roles[candidate.item] = if is_repeat { Role::Repeat } else { Role::FirstOfRunning };
            }
        }
        keep_inside_body(&mut roles);
        roles
    };
    sheets.iter().zip(&pages).map(of_sheet).collect()
}

/// What has body text both above and below it belongs to that text, however often it recurs.
fn keep_inside_body(roles: &mut [Role]) {
    let is_body = |role: &Role| *role == Role::Body;
    if let (Some(first), Some(last)) = (roles.iter().position(is_body), roles.iter().rposition(is_body)) {
        roles[first..last].fill(Role::Body);
    }
}

fn candidates(sheet: &Sheet) -> Vec<Candidate> {
    let near_edge = sheet.items.iter().enumerate().filter_map(|(index, item)| {
        let depths = [item.area().y1, item.area().y0 - sheet.height];
        let depth = depths.into_iter().find(|depth| depth.abs() < DEEP_MARGIN * sheet.height)?;
        Some(Candidate::new(index, item, depth))
    });
    near_edge.collect()
}
