//! The words that label an amount in running text.

use std::ops::Range;

use super::{Item, names_quantity};
use crate::lex::Radio;
use crate::lex::amounts;
use crate::lex::pattern::patterns;
use crate::lex::readings::QUANTITY_CUES;
use crate::lex::vocabulary::{Cue, Cues, Hit, Vocabulary, all_cues};
use crate::quantity::{Dimension, Unit};

patterns! {
    RUNNING_TEXT = r"\b[A-Z][a-z]+(?: [a-z]{2,}){3}";
    /// `For Bluetooth, ...` says whose calculation the rest of the sentence is.
    FOR_RADIO = r"^\s*For\s[^,:\n]{1,40}[,:]";
    pub(super) ON_CHAIN = r"^\s(?:on|at|for|from) (?:[Cc]hain|[Aa]nt(?:enna|\.)?|[Pp]ort) ?[\dA-D]\b";
}

/// How far back a label may start.
const REACH: usize = 220;
/// Terms further apart than this belong to different phrases.
const PHRASE_GAP: usize = 9;

const UNRELATED_REACH: usize = 32;

/// The cues that may follow their number, as in `20 dBm EIRP`.
const TRAILING: &[Cue] = &[
    Cue::Limit,
    Cue::Numeric,
    Cue::Eirp,
    Cue::Erp,
    Cue::Conducted,
    Cue::Ratio,
    Cue::Duty,
    Cue::Gain,
    Cue::Loss,
    Cue::Tolerance,
    Cue::Average,
    Cue::Distance,
    Cue::Extremity,
    Cue::Sar,
];

pub struct Label {
    pub text: String,
    /// With any formula between those words and the amount.
    pub whole: String,
    /// Of the phrase that names the quantity.
    pub cues: Cues,
    /// Of the whole sentence up to the amount.
    pub sentence: Cues,
    /// Of the words since the last amount.
    pub near: Cues,
    /// Of the words after the amount that still describe it.
    pub after: Cues,
    /// The unit that the label gives for a bare number.
    pub unit: Option<Unit>,
    pub radio: Radio,
    /// The amount stands where a form has its value: after a colon, an equals sign or a wide gap.
    pub is_field: bool,
    /// No other clause stands between the words that name the quantity and the amount.
    pub is_adjacent: bool,
    /// Words like `less than` lead up to the amount.
    pub is_bound: bool,
    /// Its line holds a short label, the amount and no sentence.
    pub is_form_line: bool,
    /// It follows an equals sign that has no name before it, as the last step of a calculation does.
    pub follows_sum: bool,
}

fn boundary(text: &str, byte: usize) -> usize {
    (byte..text.len()).find(|byte| text.is_char_boundary(*byte)).unwrap_or(text.len())
}

fn sentence_start(source: &str, at: usize) -> usize {
    let from = boundary(source, at.saturating_sub(REACH));
    // A paragraph of running text owes nothing to the one above it.
    let paragraph = source[from..at].rfind("\n\n").map(|gap| from + gap + 1);
    let from = paragraph.filter(|start| RUNNING_TEXT.is_match(&source[*start..at])).unwrap_or(from);
    let window = &source[from..at];
    let ends_sentence = |(index, _): &(usize, &str)| {
        let (before, after) = (&window[..*index], &source[from + index + 1..]);
        let word = before.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        let is_abbreviation = word.len() <= 1 && !word.starts_with(|c: char| c.is_ascii_digit())
            || ["max", "min", "ant", "freq", "calc", "no", "avg", "approx"]
                .iter()
                .any(|short| word.eq_ignore_ascii_case(short));
        after.starts_with(char::is_whitespace)
            && !is_abbreviation
            && !after.trim_start().starts_with(char::is_lowercase)
    };
    window.rmatch_indices('.').find(ends_sentence).map_or(from, |(index, _)| from + index + 1)
}

/// The cues that tell what a value of this dimension is.
fn heads(dimension: Option<Dimension>) -> Cues {
    Cues::of(match dimension {
        Some(Dimension::Power) => {
            &[Cue::Power, Cue::Limit, Cue::TuneUp, Cue::Tolerance, Cue::Margin, Cue::Unrelated, Cue::Target]
        }
        Some(Dimension::Density | Dimension::Electric | Dimension::Magnetic | Dimension::Sar) => &[
            Cue::Density,
            Cue::Field,
            Cue::Limit,
            Cue::Result,
            Cue::Allowed,
            Cue::General,
            Cue::Occupational,
        ],
        Some(Dimension::Length) => &[Cue::Distance, Cue::Unrelated, Cue::Safe],
        Some(Dimension::Frequency) => &[Cue::Frequency, Cue::Channel, Cue::Unrelated],
        _ => return Cues::of(QUANTITY_CUES).with(Cues::of(&[Cue::Numeric, Cue::Unrelated])),
    })
}

/// The last phrase that names a quantity, with everything after it.
fn phrase(text: &str, hits: &[Hit], dimension: Option<Dimension>) -> Cues {
    let Some(mut first) = hits.iter().rposition(|hit| hit.cues.meets(heads(dimension))) else {
        return all_cues(hits);
    };
    while let Some(before) = first.checked_sub(1) {
        let gap = text.get(hits[before].bytes.end..hits[first].bytes.start).unwrap_or("");
        if gap.trim().len() > PHRASE_GAP || gap.contains([',', ';', '=']) || gap.contains("\n\n") {
            break;
        }
        first = before;
    }
    all_cues(&hits[first..])
}

/// The words after an amount that still describe it.
fn trailing(after: &str) -> &str {
    if let Some(chain) = ON_CHAIN.find(after) {
        return chain.as_str();
    }
    let line = after.split(['\n', ',', ';']).next().unwrap_or("");
    let words = line.trim_start();
    if let Some(close) = words.strip_prefix('(').and_then(|inner| inner.find(')')) {
        return &line[..line.len() - words.len() + close + 2];
    }
    // Words that lead up to the next amount are its label.
    if line.len() == after.len() || line.contains([':', '=']) {
        let describes = words.starts_with("for ") || (words.starts_with("of ") && line.contains(" and "));
        return if describes { line.split(" and").next().unwrap_or("") } else { "" };
    }
    let line = line.split(". ").next().unwrap_or("");
    let count = if words.starts_with("for ") || words.starts_with("of ") { 4 } else { 2 };
    let end = line
        .split_whitespace()
        .take(count)
        .last()
        .map_or(0, |word| nom::Offset::offset(line, word) + word.len());
    &line[..end]
}

impl Label {
    pub(super) fn of(source: &str, items: &[Item], index: usize, vocabulary: &Vocabulary) -> Self {
        let item = &items[index];
        let dimension = item.found.dimension();
        let at = item.equation.as_ref().map_or(item.found.bytes.start, |(_, start)| *start);
        let sentence = sentence_start(source, at);
        let earlier = || {
            items[..index]
                .iter()
                .rev()
                .skip_while(|other| other.found.bytes.end > at)
                .take_while(|other| other.found.bytes.end > sentence)
        };
        let after_item = |other: &Item| {
            let end = other.found.bytes.end;
            end + trailing(&source[end..at]).len()
        };
        let near = earlier()
            .find(|other| other.found.amount.unit.is_some() || dimension.is_none())
            .map_or(sentence, |other| other.found.bytes.end);
        let mut wide = earlier()
            .find(|other| other.found.dimension() == dimension && !other.is_operand)
            .map_or(sentence, after_item);

        // A line that is complete in itself owes nothing to the one above.
        let line = source[sentence..at].rfind('\n').map_or(sentence, |newline| sentence + newline + 1);
        let own_line = &source[line.max(wide)..at];
        let is_form = own_line.contains([':', '=', '\t']) || own_line.starts_with(char::is_uppercase);
        let has_unit = || {
            dimension.is_none()
                && !amounts::bare_units(own_line, &amounts::amounts(own_line, Default::default())).is_empty()
        };
        let is_named = || {
            let own = vocabulary.cues(own_line.split('=').next().unwrap_or(""));
            own.meets(heads(dimension))
                || own.has(Cue::Average) && item.found.amount.unit == Some(Unit::Percent)
        };
        if is_form && (is_named() || has_unit()) {
            wide = wide.max(line);
        }
        let whole = &source[wide..at];
        let subject = subject_of_equation(whole, vocabulary);
        let mut hits = vocabulary.hits(subject);
        // A word about something else counts only right before its number.
        hits.retain(|hit| {
            let is_far =
                subject[hit.bytes.end..].trim_end_matches(['.', ' ', '\t', ':']).len() > UNRELATED_REACH;
            !hit.cues.has(Cue::Unrelated) || !(is_far || dimension.is_some() && hit.cues.has(Cue::Count))
        });
        let near_cues = vocabulary.cues(&source[near.max(wide)..at]);
        let is_short_form = is_form && wide >= line && subject.len() < 70 && near <= wide;
        let mut cues = if is_short_form { all_cues(&hits) } else { phrase(subject, &hits, dimension) };

        let tail = subject[hits.last().map_or(0, |hit| hit.bytes.end)..].trim_end_matches(['.', ' ']);
        let is_gain_symbol = dimension.is_none()
            && tail.trim_end_matches([' ', '=', ':', '\t', ')']).rsplit([' ', ',', '\n', '(', '\t']).next()
                == Some("G")
            || dimension.is_none() && source[..at].trim_end_matches([' ', '=']).ends_with(" gt");
        if is_gain_symbol {
            cues = Cues::of(&[Cue::Gain]).with(cues.only(&[Cue::Numeric]));
        }
        let is_adjacent = is_gain_symbol
            || (tail.len() < 40
                && (is_short_form || !tail.contains([',', ';']) || tail.trim_end().ends_with("):")));

        let end = item.found.bytes.end;
        let next = items.get(index + 1).map_or(source.len(), |next| next.found.bytes.start).max(end);
        let following = if next == source.len() {
            format!("{}\n", &source[end..boundary(source, end + 80)])
        } else {
            source[end..boundary(source, next.min(end + 80))].to_owned()
        };
        let after = trailing(if ON_CHAIN.is_match(&source[end..]) { &source[end..] } else { &following });
        let after_cues = vocabulary.cues(after);
        if !after_cues.any(&[Cue::Below, Cue::Higher]) && !after.contains(['<', '≤']) {
            let allowed = after_cues.only(TRAILING);
            cues = cues.with(if after.trim_start().starts_with("is ") { Cues::default() } else { allowed });
        }
        cues = cues.with(after_cues.only(&[Cue::Higher]));
        let suffix =
            vocabulary.cues(following.split_whitespace().next().unwrap_or("")).only(&[Cue::Eirp, Cue::Erp]);
        if !suffix.is_empty() && following.starts_with(' ') && !following.contains(['=', ':']) {
            cues = cues.without(&[Cue::Eirp, Cue::Erp]).with(suffix);
        }

        let lead = source[line..at].trim_end_matches([' ', '(']);
        let last_word = lead.rsplit(' ').next().unwrap_or("");
        // A form's label may hold a formula before its unit.
        let named = if lead.ends_with("]\t") || lead.ends_with(")\t") { whole } else { subject };
        let units = if dimension.is_none() {
            amounts::bare_units(named, &amounts::amounts(named, Default::default()))
        } else {
            Vec::new()
        };
        let is_field = lead.ends_with([':', '=', '\t', '≈'])
            || lead.ends_with("...")
            || matches!(last_word, "is" | "of" | "was")
            || ends_form_line(source, &item.found.bytes, &source[wide..at])
            || units.last().is_some_and(|(_, bytes)| {
                named[bytes.end..].trim_matches([' ', ')', ']', ':', '\n']).is_empty()
            });
        let opening = FOR_RADIO.find(&source[sentence..at]).map_or("", |words| words.as_str());
        let radio = [after, &source[near.max(line).max(wide)..at], &source[line..at], whole, opening]
            .into_iter()
            .map(Radio::read);
        Self {
            text: subject.to_owned(),
            whole: whole.to_owned(),
            cues,
            sentence: vocabulary
                .cues(&source[if is_form && names_quantity(near_cues) { line } else { sentence }..at]),
            near: near_cues,
            after: after_cues,
            unit: units.last().map(|(unit, _)| *unit),
            radio: Some(Radio::read(after))
                .filter(|own| own.names_transmitter())
                .unwrap_or_else(|| radio.fold(Radio::default(), Radio::within)),
            is_field,
            is_adjacent,
            is_bound: vocabulary
                .cues(&source[boundary(source, at.saturating_sub(48)).max(near).max(wide)..at])
                .has(Cue::Below),
            is_form_line: is_field
                && is_short_form
                && wide == line
                && !matches!(last_word, "is" | "of" | "was")
                && (names_quantity(cues) || !units.is_empty()),
            follows_sum: source[..at].trim_end().strip_suffix('=').is_some_and(|left| {
                left.trim_end_matches(' ').ends_with(['\n', ')']) && !whole.contains(':')
                    || lead.trim() == "="
            }),
        }
    }
}

/// In `EIRP = P + G = `, only what stands before the first sign says what the value is.
fn subject_of_equation<'a>(label: &'a str, vocabulary: &Vocabulary) -> &'a str {
    let mut statement = 0;
    for (newline, _) in label.match_indices('\n') {
        let (above, below) = (label[..newline].trim_end(), label[newline..].trim_start());
        if label[statement..newline].contains('=')
            && !below.starts_with('=')
            && !below.is_empty()
            && !above.ends_with('=')
            && below.contains('=')
        {
            statement = newline;
        }
    }
    match label[statement..].split_once('=') {
        Some((subject, rest)) if names_quantity(vocabulary.cues(subject)) && !ends_in_running_text(rest) => {
            subject
        }
        _ => &label[statement..],
    }
}

/// Whether a new sentence has started on a line after the last equals sign.
fn ends_in_running_text(label: &str) -> bool {
    let after_sign = label.rsplit('=').next().unwrap_or("");
    after_sign.split_once('\n').is_some_and(|(_, below)| RUNNING_TEXT.is_match(below))
}

/// Whether a number ends a line of a form, or has the line under its label to itself.
fn ends_form_line(source: &str, number: &Range<usize>, label: &str) -> bool {
    let rest = source[number.end..].chars().take(24).take_while(|c| *c != '\n');
    let line = label.trim_end().rsplit('\n').next().unwrap_or("").trim();
    let has_decimals = source[number.clone()].contains(['.', ',']);
    // A whole number after a heading is more likely that of the page.
    (has_decimals || line.to_lowercase().contains("limit"))
        && rest.into_iter().all(|c| !c.is_alphabetic())
        && line.len() < 60
        && !line.starts_with(char::is_lowercase)
        && !line.ends_with('.')
}
