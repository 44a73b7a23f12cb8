//! Finds Markdown's emphasis marks, which must be told from stars that multiply.

use std::ops::Range;

use crate::read::spelling::Placed;

/// Emphasis longer than this is not looked for, which keeps the search linear.
pub(super) const LONGEST: usize = 2000;

/// For each character, whether it is a mark of emphasis or code.
pub(super) fn marks(source: &[Placed]) -> Vec<bool> {
    let mut marks = vec![false; source.len()];
    let has_equation = source.iter().any(|&(character, _)| character == '=');
    for mark in ['*', '_', '`'] {
        // The last unmatched opening run of each length.
        let mut openers: [Option<usize>; 4] = [None; 4];
        for run in runs(source, mark).filter(|run| run.len() <= 3) {
            let before = run.start.checked_sub(1).map_or(' ', |index| source[index].0);
            let after = source.get(run.end).map_or(' ', |&(character, _)| character);
            let mut start = run.start;
            for length in (1..=3).rev() {
                let ends_word = (length > 1 && mark == '*') || !(after.is_alphanumeric() || after == '(');
                if length > run.end - start || before.is_whitespace() || before == '\\' || !ends_word {
                    continue;
                }
                let Some(opener) = openers[length].take().filter(|opener| start - opener < LONGEST) else {
                    continue;
                };
                if mark == '*' && length == 1 && multiplies(source, opener, start, has_equation) {
                    continue;
                }
                marks[opener..opener + length].fill(true);
                marks[start..start + length].fill(true);
                start += length;
            }
            let starts_word = before.is_whitespace() || "([\"“>:*_".contains(before);
            if start == run.start && starts_word && !after.is_whitespace() {
                openers[run.len()] = Some(run.start);
            }
        }
    }
    marks
}

fn runs(source: &[Placed], mark: char) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    source.chunk_by(|a, b| a.0 == b.0).filter_map(move |run| {
        end += run.len();
        (run[0].0 == mark).then(|| end - run.len()..end)
    })
}

/// Whether the stars at `open` and `close` stand between operands, as in `4 *π* r^2`.
fn multiplies(source: &[Placed], open: usize, close: usize, has_equation: bool) -> bool {
    let count = |wanted| source[open..close].iter().filter(|&&(character, _)| character == wanted).count();
    let visible = |&(character, _): &Placed| (!character.is_whitespace()).then_some(character);
    let before = source[..open].iter().rev().find_map(visible).unwrap_or(' ');
    let after = source[close + 1..].iter().find_map(visible).unwrap_or(' ');
    let between_operands = (before.is_alphanumeric() || ")]".contains(before))
        && (after.is_alphanumeric() || "([√".contains(after));
    let in_prose = before.is_alphabetic() && after.is_alphabetic() && !has_equation;
    count('(') != count(')') || (between_operands && !in_prose)
}
