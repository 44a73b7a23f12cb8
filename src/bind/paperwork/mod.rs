//! A report's names, dates and leftovers, from its forms, its sentences and its page margins.

mod calibration;
mod dates;
mod names;
mod passages;
mod products;

use crate::audit::Location;
use crate::document::{Document, Text};
use crate::lex::paperwork::{self as words, Leftover};
use crate::lex::pattern::Pattern;
use crate::lex::{Lexer, Topic, identifiers};
use crate::model::paperwork::PowerBasis;
use crate::model::{Paperwork, Report, Stated};
use passages::{Passage, Subject};

pub fn read(document: &Document, lexer: Lexer, report: &Report) -> Paperwork {
    let passages = passages::of(document, lexer, report);
    let mention = |pattern: &Pattern| {
        passages.iter().find_map(|passage| {
            Some(passage.stated((), pattern.captures(&passage.lower)?.iter().flatten().last()?.range()))
        })
    };
    let bases = [
        (&words::TUNE_UP, PowerBasis::TuneUp),
        (&words::MEASURED_POWER, PowerBasis::Measured),
        (&words::MAXIMUM_POWER, PowerBasis::Maximum),
    ];
    let cites_current =
        report.mentions(Topic::D04) || passages.iter().any(|passage| passage.lower.contains("v06"));
    let title =
        document.texts().find(|text| !text.is_blank()).and_then(|text| text.split('\n').into_iter().next());
    let mut paperwork = Paperwork {
        title: title
            .map(|line: Text| Stated::at((), line.as_str(), Location::of(line.whole_span(), document))),
        identifiers: in_order(names::identifiers(&passages)),
        malformed_ic_numbers: in_order(passages.iter().flat_map(malformed_ic_numbers).collect()),
        leftovers: in_order(passages.iter().flat_map(leftovers).collect()),
        old_kdb: mention(&words::OLD_KDB).filter(|_| !cites_current),
        power_basis: bases.into_iter().find_map(|(pattern, basis)| Some(mention(pattern)?.with(basis))),
        explains_omissions: mention(&words::WORST_CASE_ONLY).is_some(),
        mentions_exposure: report.statements.mentions_exposure,
        ..Paperwork::default()
    };
    // A report of measured SAR has calibration certificates in it, with models, numbers and dates of their own.
    if !report.statements.is_sar_measurement {
        paperwork.models = names::models(&passages);
        paperwork.report_numbers = names::report_numbers(&passages);
        paperwork.other_products = products::others(&passages, &paperwork.models);
        paperwork.dates = in_order(dates::read(&passages));
    }
    paperwork
}

fn in_order<T>(mut all: Vec<Stated<T>>) -> Vec<Stated<T>> {
    all.sort_by(|a, b| a.location.order().cmp(&b.location.order()));
    all.dedup_by(|a, b| a.location == b.location);
    all
}

fn malformed_ic_numbers(passage: &Passage) -> Vec<Stated<()>> {
    let found = identifiers::malformed_ic_numbers(passage.text.as_str()).into_iter();
    found.filter(|_| passage.subject != Subject::Other).map(|bytes| passage.stated((), bytes)).collect()
}

fn leftovers(passage: &Passage) -> Vec<Stated<Leftover>> {
    // A revision history may say that a placeholder was filled in, and a rule on labels prints a specimen.
    let counts = |kind: Leftover, printed: &str| {
        kind == Leftover::BrokenReference
            || passage.subject != Subject::Other
            || !printed.starts_with(['X', 'x']) && !passage.is_history
    };
    let found =
        words::leftovers(passage.text.as_str()).into_iter().map(|(kind, bytes)| passage.stated(kind, bytes));
    found.filter(|leftover| counts(leftover.value, &leftover.printed)).collect()
}
