//! FCC IDs and IC numbers, and whether each is the product's own or that of a module in it.

use serde::{Deserialize, Serialize};

use crate::audit::Location;
use crate::document::{Document, Text};
use crate::lex::words::{self, Words};
use crate::submission::figure::Figure;

/// Distinct identifiers kept of one exhibit.
const MOST: usize = 32;

/// In lower case without spaces.
#[rustfmt::skip]
const LABELS: &[(Scheme, &str)] = &[
    (Scheme::Fcc, "fccidentifier"), (Scheme::Fcc, "fccidnumber"), (Scheme::Fcc, "fccidno"), (Scheme::Fcc, "fccid"),
    (Scheme::Ised, "certificationnumber"), (Scheme::Ised, "certificationno"), (Scheme::Ised, "icnumber"),
    (Scheme::Ised, "icid"), (Scheme::Ised, "icno"), (Scheme::Ised, "isedid"), (Scheme::Ised, "isednumber"),
    (Scheme::Ised, "ised"), (Scheme::Ised, "ic"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    Fcc,
    Ised,
}

impl Scheme {
    pub fn words(self) -> &'static str {
        match self {
            Self::Fcc => "FCC ID",
            Self::Ised => "IC number",
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Identifier {
    pub scheme: Scheme,
    pub figure: Figure,
    /// As in `Contains FCC ID`.
    pub is_contained: bool,
}

/// Each once, in reading order.
pub fn read(document: &Document) -> Vec<Identifier> {
    let mut text = Text::default();
    document.texts().for_each(|part| text.join("\n", part));
    // Running headers are in no block, and a form's label and value may be in different ones.
    let lines =
        (0..).zip(&document.lines).map(|(index, line)| Text::from_source(index, 0, &line.text).normalized());
    let mut found: Vec<Identifier> = Vec::new();
    for text in lines.chain([text]) {
        for identifier in in_text(&text, document) {
            if found.len() < MOST
                && found.iter().all(|known| known.figure.printed != identifier.figure.printed)
            {
                found.push(identifier);
            }
        }
    }
    found.sort_by(|a, b| a.figure.location.order().cmp(&b.figure.location.order()));
    found
}

fn in_text(text: &Text, document: &Document) -> Vec<Identifier> {
    let source = text.as_str();
    let mut found: Vec<Identifier> = Vec::new();
    let mut last_end = 0;
    for (start, _) in source.match_indices(['F', 'I', 'C', 'c']) {
        if source[..start].ends_with(|c: char| c.is_ascii_alphabetic()) {
            continue;
        }
        let labelled = |(scheme, label): &(Scheme, &str)| {
            Some((*scheme, value(*scheme, after_label(&source[start..], label)?)?))
        };
        let Some((scheme, id)) = LABELS.iter().find_map(labelled) else { continue };
        let from = source.floor_char_boundary(start.saturating_sub(40)).max(last_end.min(start));
        let lead = source[from..start].rsplit('\n').next().unwrap_or("");
        let at = nom::Offset::offset(source, id);
        // In `Contains FCC ID: A, IC: B`, both are the module's.
        let follows_contained = from == last_end
            && lead.len() < 6
            && !source[from..start].contains('\n')
            && found.last().is_some_and(|last| last.is_contained);
        last_end = at + id.len();
        let is_contained = follows_contained || Words::of(lead).has(words::CONTAINS);
        if is_contained || !Words::of(lead).has(words::NOT_OWN_ID) {
            let figure = Figure::of_word(id, Location::of(text.span(at..last_end), document));
            found.push(Identifier { scheme, figure, is_contained });
        }
    }
    found
}

fn after_label<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    label.chars().try_fold(text, |rest, letter| {
        rest.trim_start_matches([' ', '-', '_']).strip_prefix(|c: char| c.eq_ignore_ascii_case(&letter))
    })
}

fn value(scheme: Scheme, after: &str) -> Option<&str> {
    let rest = after.trim_start_matches([' ', '\t', '\n', ':', '.', '#', '|', '*', '"', '“', '…']);
    let rest = rest.strip_prefix("is ").unwrap_or(rest);
    let is_apart = rest.len() < after.len() || after.starts_with(|c: char| c.is_ascii_digit());
    let id = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next()?.trim_end_matches('-');
    let is_well_formed = match scheme {
        // A word in capitals, as in a heading on the label, is no identifier.
        Scheme::Fcc => {
            let is_word = !id.contains(|c: char| c.is_ascii_digit() || c == '-');
            (5..=20).contains(&id.len())
                && (!is_word
                    || after.trim_start().starts_with(':')
                        && !after.starts_with(":\n")
                        && !Words::of(id).has(&["model", "label", "pending"]))
        }
        Scheme::Ised => id.split_once('-').is_some_and(|(company, product)| {
            // `1234A-1` is the number of a test site.
            let digits = company.trim_end_matches(|c: char| c.is_ascii_uppercase());
            (3..=6).contains(&digits.len())
                && digits.bytes().all(|byte| byte.is_ascii_digit())
                && (2..=14).contains(&product.len())
        }),
    };
    let is_placeholder = id.contains("XXX") || id.contains("YYY");
    (is_apart && is_well_formed && !is_placeholder && !id.contains(|c: char| c.is_ascii_lowercase()))
        .then_some(id)
}
