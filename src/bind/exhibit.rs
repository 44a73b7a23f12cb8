//! What an exhibit is, by its content. File names are whatever the applicant's software made them.

use crate::arithmetic::{Checks, LimitCheck};
use crate::audit::ExhibitKind::{self, *};
use crate::document::Document;
use crate::lex::words::{self, Terms, Words};
use crate::model::{Exhibit, Market, Role};

/// The lines in which a document says what it is.
const TITLE_LINES: usize = 12;
/// The lines in which it names the product.
const OPENING_LINES: usize = 60;
/// A label holds no more text than this, even with the drawing of where it goes.
const LABEL_BYTES: usize = 1500;
/// A text as short as this, with an identifier in it, is a label without a title.
const BARE_LABEL_BYTES: usize = 600;
/// A title has no more words than this, and no more long ones in lower case than the second.
const TITLE_WORDS: (usize, usize) = (16, 3);

// How many of its own terms speak for a kind of exhibit. Any exhibit may use one or two in passing.
const HINT: usize = 2;
/// What a title alone is worth.
const LIKELY: usize = 3;
const SURE: usize = 4;
/// Enough to outweigh the title of another kind.
const OVERWHELMING: usize = 5;

pub fn recognise(document: &Document, checks: &Checks) -> Exhibit {
    let report = checks.report();
    let has_results = report.statements.mentions_exposure && has_calculation(checks);
    let lines = || document.lines.iter().map(|line| line.text.trim()).filter(|line| !line.is_empty());
    let joined = |count: usize| lines().take(count).collect::<Vec<_>>().join("\n");
    let text = joined(usize::MAX);
    let title = lines().take(TITLE_LINES).filter(|line| is_title(line)).collect::<Vec<_>>().join("\n");
    let (title, body) = (Words::of(&title), Words::of(&text));
    let kind = kind(&title, &body, text.len(), has_results);
    let is_report = matches!(kind, ExposureReport | TestReport);
    let kind = if is_report && report.statements.is_sar_measurement { Other } else { kind };
    let (is_american, is_other) = (body.has(words::AMERICAN_RULES), body.has(words::OTHER_RULES));
    let has_market = is_american != is_other && matches!(kind, ExposureReport | TestReport | Grant);
    let market = has_market.then_some(if is_american { Market::NorthAmerica } else { Market::Elsewhere });
    let is_about_module = Words::of(&joined(OPENING_LINES)).has(words::MODULE);
    let is_workbook = document.format == "csv" || document.lines.iter().any(|line| line.sheet.is_some());
    let is_data_sheet = title.has(&["datasheet", "data sheet", "specification", "product brief"]);
    Exhibit { kind, market, is_about_module, has_calculation: has_results, is_workbook, is_data_sheet }
}

fn has_calculation(checks: &Checks) -> bool {
    let role = |id| checks.report().fact(id).role;
    let is_calculated = |own: &LimitCheck| {
        own.threshold.is_some() && (own.printed_limit.is_some() || role(own.result).is_exposure())
    };
    let is_result = |id| matches!(role(id), Role::SafeDistance | Role::Density | Role::Exclusion);
    checks.limit_checks.iter().any(is_calculated) || checks.scope().checks().any(|(id, _)| is_result(id))
}

/// As against a line of a sentence, which may mention any other exhibit.
fn is_title(line: &str) -> bool {
    let words = line.split_whitespace().filter(|word| word.contains(char::is_alphabetic));
    let is_lower = |word: &&str| word.len() > "and".len() && word.starts_with(char::is_lowercase);
    words.clone().count() <= TITLE_WORDS.0 && words.filter(is_lower).count() <= TITLE_WORDS.1
}

/// The first kind whose rule holds. Sure signs come first, then what is left to go by.
fn kind(title: &Words, body: &Words, length: usize, has_results: bool) -> ExhibitKind {
    let score = |titles: Terms, terms: Terms| LIKELY * usize::from(title.has(titles)) + body.count(terms);
    let emissions = body.count(words::EMISSION_TESTS);
    let measurements = body.count(words::TEST_TERMS) + emissions;
    let test = score(words::TEST_TITLES, words::TEST_TERMS) + emissions;
    let manual = score(words::MANUAL_TITLES, words::MANUAL_TERMS);
    let antenna = score(words::ANTENNA_TITLES, words::ANTENNA_TERMS);
    let (names_exposure, names_manual) = (title.has(words::EXPOSURE_TITLES), title.has(words::MANUAL_TITLES));
    let is_manual = manual >= LIKELY && manual > test && manual >= antenna;
    let is_label = length <= LABEL_BYTES && title.has(words::LABEL_TITLES)
        || length < BARE_LABEL_BYTES && body.has(&["fcc id", "ic "]);
    let rules = [
        (Grant, score(words::GRANT_TITLES, words::GRANT_TERMS) >= SURE && emissions < LIKELY),
        (ExposureReport, has_results && names_exposure && !names_manual && emissions < OVERWHELMING),
        (ExposureReport, has_results && emissions < LIKELY && !is_manual),
        (TestReport, measurements > OVERWHELMING && !is_manual && !names_exposure),
        (Other, title.has(words::OTHER_TITLES) && !title.has(words::TEST_TITLES)),
        (Label, is_label && !names_manual && !names_exposure && test.max(antenna).max(manual) < SURE),
        (ExposureReport, names_exposure && manual < LIKELY),
        (AntennaSpecification, antenna >= SURE.max(manual) && measurements < LIKELY),
        (Manual, is_manual),
        (TestReport, test >= LIKELY.max(antenna) && measurements > 0),
        (AntennaSpecification, antenna >= HINT && body.has(words::GAIN)),
        (TestReport, title.has(words::TEST_TITLES) && body.has(words::POWER)),
        (Manual, manual >= HINT || manual > 0 && body.has(words::RADIATOR)),
    ];
    rules.into_iter().find(|(_, holds)| *holds).map_or(Other, |(kind, _)| kind)
}
