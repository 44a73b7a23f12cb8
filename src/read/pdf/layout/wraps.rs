//! Tells a number that a narrow cell broke over several lines from numbers that are stacked in it.

use super::grid::{Grid, GridCell};
use super::lines::Line;
use crate::read::spelling::is_bare_number;

/// The widest margin that a cell is taken to have, in points. Word's is 5.4.
const WIDEST_MARGIN: f64 = 7.5;
/// Producers round the places of glyphs and rules by about this many points.
const SLACK: f64 = 0.4;

/// Marks each line that holds a number and leaves no room for another digit, and joins it to the
/// next line where the two make one number.
pub fn mark(grid: &mut Grid) {
    let margin = margin(grid);
    for cell in &mut grid.cells {
        let room = cell.area.width() - 2.0 * margin;
        for line in &mut cell.lines {
            let digits = line.characters.iter().filter(|(character, _)| character.is_ascii_digit());
            let digit = digits.map(|(_, area)| line.direction.upright(*area).width()).fold(0.0, f64::max);
            line.is_full = line.area.width() + digit > room - SLACK;
        }
        let mut head = String::new();
        for index in 1..cell.lines.len() {
            let [line, next] = &mut cell.lines[index - 1..=index] else { continue };
            let last = line.text();
            // A line also breaks after a hyphen, where the rest does not fit.
            let is_forced =
                line.is_full || (last.ends_with('-') && line.area.width() + next.area.width() > room - SLACK);
            head.push_str(&last);
            let length = if line.is_full { last.len() } else { usize::MAX };
            line.runs_on = is_forced && !next.after_space && is_one_number(&head, length, &next.text());
            if !line.runs_on {
                head.clear();
            }
        }
    }
    grid.cells.sort_by(|a, b| a.area.y0.total_cmp(&b.area.y0));
    grid.cells.chunk_by_mut(|a, b| a.area.y0 == b.area.y0).for_each(keep_stacks);
}

/// The usual distance from a column's widest or outermost line to its border.
fn margin(grid: &Grid) -> f64 {
    let columns = grid.columns();
    let mut least = vec![f64::INFINITY; columns.0.len()];
    for cell in &grid.cells {
        let (column, _) = columns.range(cell.area.x0, cell.area.x1);
        let insets =
            cell.lines.iter().map(|line| (line.area.x0 - cell.area.x0).min(cell.area.x1 - line.area.x1));
        least[column] = insets.fold(least[column], f64::min);
    }
    least.retain(|inset| inset.is_finite());
    least.sort_by(f64::total_cmp);
    // In a centred table only the tightest columns show the margin, but one line may hang over its own.
    least.get(least.len() / 4).map_or(0.0, |margin| margin.clamp(0.0, WIDEST_MARGIN))
}

/// Whole numbers that happen to fill their cell are stacked if the cell beside them is a stack as well.
fn keep_stacks(row: &mut [GridCell]) {
    let is_stack = |cell: &&GridCell| {
        cell.lines.len() > 1
            && cell.lines.iter().all(|line| !line.runs_on && !line.is_full && is_bare_number(&line.text()))
    };
    let heights: Vec<usize> = row.iter().filter(is_stack).map(|cell| cell.lines.len()).collect();
    for cell in row.iter_mut().filter(|cell| heights.contains(&cell.lines.len())) {
        cell.lines.iter_mut().for_each(|line: &mut Line| line.runs_on = false);
    }
}

/// Whether `tail` can be the rest of the number that `head` starts, whose last line has `length` bytes.
pub fn is_one_number(head: &str, length: usize, tail: &str) -> bool {
    let is_numeric = |character: char| character.is_ascii_digit() || ".,±+-−Ee%".contains(character);
    let head = head.trim_start_matches(['<', '>', '≤', '≥', '(']);
    // A unit may follow.
    let digits = tail.split(|character| !is_numeric(character)).next().unwrap_or_default();
    let ends_exponent = head.ends_with(['E', 'e']);
    let starts_well = digits.starts_with(|first: char| first.is_ascii_digit() || ".,±%".contains(first))
        || (ends_exponent && digits.starts_with(['-', '+']))
        || (digits == tail && digits.starts_with(['E', 'e']));
    let whole = [head, digits].concat();
    if head.is_empty() || !starts_well || !head.chars().all(is_numeric) || !is_bare_number(&whole) {
        return false;
    }
    let is_single = |part: &str| part.matches('.').count() <= 1 && part.matches(',').count() <= 1;
    let parts: Vec<&str> = whole.trim_start_matches(['-', '−', '+']).split(['±', '-', '−', '+']).collect();
    // Two whole numbers of one length are more likely two values, unless the second starts with a zero.
    let are_alike = whole.bytes().all(|byte| byte.is_ascii_digit())
        && digits.len() >= length
        && !(digits.starts_with('0') && digits.len() > 1);
    parts.len() <= 2 && parts.into_iter().all(is_single) && !are_alike && !head.contains('%')
}
