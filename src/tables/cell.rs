//! What one cell holds: numbers, a heading, a verdict or other words.

use crate::document::Text;
use crate::lex::Lexer;
use crate::lex::pattern::patterns;
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::vocabulary::{Cue, Cues};
use crate::lex::{Found, amounts};
use crate::quantity::Dimension;

patterns! {
    ERROR = r"^(?:#[A-Z/\d_]{3,12}[!?]?$|#{3,}$|Err:\d|Error!|NaN$)";
}

/// A number may carry a few letters, such as `(PK)`, and still be the cell's content.
const MAX_STRAY_LETTERS: usize = 10;
/// Longer text is a remark, never a heading.
const MAX_HEADING_BYTES: usize = 140;

#[derive(Debug, Clone, Default)]
pub struct Content {
    pub amounts: Vec<Found>,
    pub is_numeric: bool,
    pub cues: Cues,

    /// It names a quantity or a unit, briefly.
    pub is_heading: bool,
}

impl Content {
    pub fn of(text: &str, lexer: &Lexer) -> Self {
        let amounts = lexer.amounts(text);
        let letters = |part: &str| part.chars().filter(|c| c.is_alphabetic()).count();
        let stray =
            letters(text) - amounts.iter().map(|found| letters(&text[found.bytes.clone()])).sum::<usize>();
        let leads = amounts.first().is_some_and(|first| letters(&text[..first.bytes.start]) == 0);
        let cues = if stray == 0 { Cues::default() } else { lexer.vocabulary.cues(text) };
        // `20 cm Limit` is a heading and `2412 MHz WLAN` a name, whereas `2.35 (numeric)` is a value.
        let is_numeric = leads
            && stray <= MAX_STRAY_LETTERS
            && !cues.any(QUANTITY_CUES)
            && !(stray > 0 && amounts[0].amount.first.0.whole && amounts[0].amount.unit.is_none());

        let is_heading = !is_numeric
            && text.len() <= MAX_HEADING_BYTES
            && (cues.any(QUANTITY_CUES)
                || cues.any(&[Cue::Numeric, Cue::Mpe, Cue::Sar])
                || !amounts::bare_units(text, &amounts).is_empty());
        Self { amounts, is_numeric, cues, is_heading }
    }

    /// Only a distance or a frequency, as the second line of a heading may be.
    pub fn is_condition(&self) -> bool {
        self.is_numeric
            && self
                .amounts
                .iter()
                .all(|found| matches!(found.dimension(), Some(Dimension::Length | Dimension::Frequency)))
    }
}

/// Rejoins the digits of a number that a narrow column broke over two lines.
pub fn mend_broken_number(text: &Text) -> Text {
    let source = text.as_str().trim();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_broken = source.split_once('\n').is_some_and(|(top, bottom)| {
        let fraction = top.trim_start_matches('-').split_once('.').filter(|(integer, _)| is_digits(integer));
        is_digits(bottom)
            && fraction.is_some_and(|(_, fraction)| {
                (top.len() >= 5 && is_digits(fraction) && bottom.len() < top.len())
                    || fraction.ends_with(['-', '+'])
                    || fraction.is_empty()
            })
    });
    if !is_broken {
        return text.clone();
    }
    let mut mended = Text::default();
    text.chars()
        .filter(|(character, _)| *character != '\n')
        .for_each(|(character, origin)| mended.push(character, origin));
    mended
}

/// Whether a cell says that the row passes or fails. `Yes` and `No` depend on the question above.
pub fn verdict(text: &str, heading: Cues) -> Option<bool> {
    let word: String =
        text.chars().take(40).filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect();
    let asks_if_exempt = heading.has(Cue::Exclusion) && !heading.has(Cue::Required);
    let asks_if_required = heading.has(Cue::Required) && !heading.has(Cue::Exclusion);
    match word.as_str() {
        "pass" | "passed" | "complies" | "comply" | "complied" | "compliant" | "compliance" | "exempt"
        | "exempted" | "excluded" | "ok" | "good" | "meets" | "met" | "conform" | "conforms"
        | "fulfilled" | "satisfied" | "satisfactory" | "acceptable" | "notrequired" => Some(true),
        "fail" | "failed" | "notcompliant" | "noncompliant" | "notmet" | "notfulfilled" | "exceeds"
        | "unsatisfactory" | "notexempt" | "notexcluded" => Some(false),
        "required" | "sarrequired" | "sartestrequired" | "sartestingrequired" | "evaluationrequired" => {
            Some(false)
        }
        "p" | "f" if heading.has(Cue::Result) => Some(word == "p"),
        "yes" | "no" if asks_if_exempt || asks_if_required => Some((word == "yes") == asks_if_exempt),
        _ => None,
    }
}

/// Whether a verdict that fails also says what follows from it.
pub fn names_evaluation(text: &str, heading: Cues) -> bool {
    heading.has(Cue::Required) || text.to_ascii_lowercase().contains("required")
}

/// What a spreadsheet or a word processor leaves where a formula fails.
pub fn is_error(text: &str) -> bool {
    ERROR.is_match(text)
}

/// Whether a cell of a matrix is ticked. None if it holds anything else.
pub fn tick(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "on" | "✓" | "✔" | "√" | "v" | "●" | "☒" => Some(true),
        "no" | "n" | "off" | "" | "-" | "--" | "/" | "n/a" | "☐" => Some(false),
        _ => None,
    }
}
