//! FCC IDs and IC numbers, and whether each is the product's own or that of a module in it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::pattern::{lowered, patterns};
use crate::lex::pattern::Captures;

patterns! {
    LABEL = r#"\b(?:(fcc[ _-]*id(?:entifier| ?number| ?no)?)|certification ?n(?:umber|o)|(?:ic|ised)[ _-]*(?:id|(?:cert(?:ification|\.)? ?)?n(?:umber|o))?)([\s:.#|*"“…]*(?:is )?)"#;
    FCC_ID = r"^[A-Z\d][A-Z\d-]{3,22}[A-Z\d]";
    /// `1234A-1` is the number of a test site.
    IC_NUMBER = r"^\d{3,6}[A-Z]*-[A-Z\d-]{1,13}[A-Z\d]\b";
    /// A company number with more after it, however it is written. The company number alone is a test site's.
    LOOSE_IC_NUMBER = r"^\d{3,}[A-Z]?[ _/.-]?[A-Z\d][A-Z\d_/.-]*[A-Z\d]\b";
    /// RSS-Gen: at most 6 characters for the company, a hyphen, and at most 11 for the product.
    VALID_IC_NUMBER = r"^(?:\d{3,6}|\d{3,5}[A-Z])-(?:[A-Z\d]-?){1,11}$";
    /// A pattern of an identifier, as a rule prints it.
    pub SPECIMEN = r"^X{3}|^[XY-]+$|-[XY]+$";
    CONTAINS = r"\b(?:contain|contient|module|includ|integrat)";
    OF_ANOTHER_PRODUCT = r"\b(?:example|original|previous|reference|e\.? ?g\b|support|auxiliary|notebook|laptop|router|adapter)";
}

/// How far before its label a word can still describe an identifier.
const LEAD_BYTES: usize = 40;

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

    /// The grantee code, or the company number.
    pub fn applicant(self, id: &str) -> &str {
        match self {
            Self::Fcc => id.get(..if id.starts_with(|c: char| c.is_ascii_digit()) { 5 } else { 3 }),
            Self::Ised => id.split('-').next(),
        }
        .unwrap_or(id)
    }
}

pub struct Token {
    pub scheme: Scheme,
    pub bytes: Range<usize>,
    /// As in `Contains FCC ID`.
    pub is_contained: bool,
}

/// The IC numbers that are not a company number, a hyphen and a product number.
pub fn malformed_ic_numbers(text: &str) -> Vec<Range<usize>> {
    /// The longest company number, with a site's `-1`.
    const SITE_NUMBER: usize = 8;
    let lower = lowered(text);
    let malformed = |groups: Captures| {
        let (start, gap) = (groups.get(0)?.end(), groups.get(2)?.as_str());
        let id = LOOSE_IC_NUMBER.find(&text[start..])?.as_str();
        // One that ends in a hyphen may go on after a line break.
        let is_whole = id.len() > SITE_NUMBER && !text[start + id.len()..].starts_with('-');
        let is_labelled = groups.get(1).is_none() && gap.contains([':', '\t', '|']);
        let names_product = id.contains(|c: char| c.is_ascii_alphabetic());
        (is_labelled && is_whole && names_product && !VALID_IC_NUMBER.is_match(id))
            .then_some(start..start + id.len())
    };
    LABEL.captures_iter(&lower).filter_map(malformed).collect()
}

pub fn find(text: &str) -> Vec<Token> {
    let lower = lowered(text);
    let mut found: Vec<Token> = Vec::new();
    for groups in LABEL.captures_iter(&lower) {
        let (Some(label), Some(gap)) = (groups.get(0), groups.get(2)) else { continue };
        let (scheme, form) =
            if groups.get(1).is_some() { (Scheme::Fcc, &FCC_ID) } else { (Scheme::Ised, &IC_NUMBER) };
        let Some(id) = form.find(&text[label.end()..]).map(|id| id.as_str()) else { continue };
        // A word in capitals, as in a heading on the label, is no identifier.
        let is_word = !id.contains(|c: char| c.is_ascii_digit() || c == '-')
            && (!gap.as_str().trim_start().starts_with(':')
                || gap.as_str().starts_with(":\n")
                || ["MODEL", "LABEL", "PENDING"].contains(&id));
        let is_glued = text[label.end() + id.len()..].starts_with(|c: char| c.is_ascii_alphanumeric())
            || gap.as_str().is_empty()
                && !label.as_str().ends_with(' ')
                && !id.starts_with(|c: char| c.is_ascii_digit());
        let last_end = found.last().map_or(0, |last| last.bytes.end).min(label.start());
        let between = &lower[lower.floor_char_boundary(label.start().saturating_sub(LEAD_BYTES)).max(last_end)
            ..label.start()];
        let lead = between.rsplit('\n').next().unwrap_or("");
        // In `Contains FCC ID: A, IC: B`, both are the module's.
        let is_listed =
            !between.contains('\n') && matches!(lead.trim_matches([' ', ',', ';', '/']), "" | "and");
        let is_contained =
            CONTAINS.is_match(lead) || is_listed && found.last().is_some_and(|last| last.is_contained);
        if !is_word && !is_glued && (is_contained || !OF_ANOTHER_PRODUCT.is_match(lead)) {
            found.push(Token { scheme, bytes: label.end()..label.end() + id.len(), is_contained });
        }
    }
    found
}
