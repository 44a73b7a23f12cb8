//! Builds text in the one spelling of [`Text`] from formats that mark up their exponents.

use super::symbol;
use crate::document::{Position, Text};

/// A character and where it stands in the source.
pub(super) type Placed = (char, Position);

/// Only runs up to this length are tidied, so that nested ones cost linear time.
const LONGEST_TIDIED_RUN: usize = 80;

/// Text under construction.
#[derive(Debug, Default)]
pub(super) struct Spelling {
    characters: Vec<Placed>,
}

/// The start of a raised run that is still open.
#[derive(Debug, Clone, Copy)]
pub(super) struct Raised(usize);

impl Spelling {
    pub fn push(&mut self, character: char, origin: Position) {
        if matches!(character, '²' | '³') {
            self.join_base();
        }
        self.characters.push((symbol::from_private_use(character), origin));
    }

    pub fn push_str(&mut self, string: &str, origin: Position) {
        string.chars().for_each(|character| self.push(character, origin));
    }

    /// Adds a space unless the text is empty or ends in one.
    pub fn push_space(&mut self, origin: Position) {
        if self.last().is_some_and(|last| !last.is_whitespace()) {
            self.push(' ', origin);
        }
    }

    pub fn last(&self) -> Option<char> {
        self.characters.last().map(|&(character, _)| character)
    }

    pub fn trim_end(&mut self) {
        while self.last() == Some(' ') {
            self.characters.pop();
        }
    }

    /// Converters leave a space in `cm <sup>2</sup>`.
    fn join_base(&mut self) {
        if matches!(self.characters[..], [.., (base, _), (' ', _)] if !base.is_whitespace()) {
            self.characters.pop();
        }
    }

    pub fn raise(&mut self, origin: Position) -> Raised {
        self.join_base();
        let start = Raised(self.characters.len());
        self.push_str("^(", origin);
        start
    }

    /// Ends a raised run, and drops the brackets that it does not need.
    pub fn lower(&mut self, Raised(start): Raised) {
        let Some(&(_, end)) = self.characters.last() else { return };
        let Some(run) = self.characters.get(start + 2..).filter(|run| run.len() <= LONGEST_TIDIED_RUN) else {
            return self.push(')', end);
        };
        let spaced = run.last().is_some_and(|(character, _)| character.is_whitespace());
        let run = text_of(run).normalized().trimmed();
        let caret = self.characters[start].1;
        self.characters.truncate(start);
        let string = run.as_str();
        let is_mark = string.chars().all(|character| "*†‡°′″®©'".contains(character))
            || matches!(string, "st" | "nd" | "rd" | "th" | "TM")
            || string.starts_with('^');
        let bare = is_mark || is_operand(string);
        if !is_mark {
            self.push_str(if bare { "^" } else { "^(" }, caret);
        }
        self.characters.extend(run.chars());
        if !bare {
            self.push(')', end);
        }
        if spaced {
            self.push(' ', end);
        }
    }

    pub fn finish(self) -> Text {
        text_of(&self.characters).normalized()
    }
}

fn text_of(characters: &[Placed]) -> Text {
    let mut text = Text::default();
    characters.iter().for_each(|&(character, origin)| text.push(character, origin));
    text
}

/// Whether an exponent needs no brackets: a number, one letter, or a bracketed whole.
fn is_operand(run: &str) -> bool {
    let digits = run.strip_prefix(['-', '+']).unwrap_or(run);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let mut depth = 0;
    let closes_at = run.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    is_number || run.chars().count() == 1 || (run.starts_with('(') && closes_at == Some(run.len() - 1))
}

/// Whether a cell holds a number and no word: `2.5`, `≤ 50`, `2±1`, `2402 - 2480`, `1.2E-03`.
pub(super) fn is_bare_number(cell: &str) -> bool {
    let mut after_digit = false;
    cell.bytes().any(|byte| byte.is_ascii_digit())
        && cell.chars().all(|character| {
            let fits = !character.is_alphabetic() || (after_digit && matches!(character, 'e' | 'E'));
            after_digit = character.is_ascii_digit();
            fits && !matches!(character, ':' | '§')
        })
}

/// Whether a cell is a number, with at most a few words such as a unit after it.
pub(super) fn is_number(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+', '±', '<', '>', '≤', '≥', '~', '*', ' ', '.']);
    let words = unsigned.split_whitespace().filter(|word| word.starts_with(char::is_alphabetic));
    // `802.11b` names a standard.
    let starts_with_figure =
        unsigned.starts_with(|first: char| first.is_ascii_digit()) && !cell.starts_with("802.11");
    is_bare_number(cell) || (starts_with_figure && words.count() <= 2)
}
