//! What an exhibit is, by its content. File names are whatever the applicant's software made them.

use crate::arithmetic::{Checks, LimitCheck};
use crate::audit::ExhibitKind;
use crate::document::Document;
use crate::lex::words::{self, Terms, Words};
use crate::model::{Exhibit, Market, Role};

/// The lines in which a document says what it is.
const TITLE_LINES: usize = 12;
/// The lines in which it names the product.
const OPENING_LINES: usize = 60;
/// A label holds no more text than this, even with the drawing of where it goes.
const LABEL_BYTES: usize = 1500;

pub fn recognise(document: &Document, checks: &Checks) -> Exhibit {
    let report = checks.report();
    let has_results = report.statements.mentions_exposure && has_calculation(checks);
    let lines = || document.lines.iter().map(|line| line.text.trim()).filter(|line| !line.is_empty());
    let joined = |count: usize| lines().take(count).collect::<Vec<_>>().join("\n");
    let text = joined(usize::MAX);
    let title = lines().take(TITLE_LINES).filter(|line| is_title(line)).collect::<Vec<_>>().join("\n");
    let (title, body) = (Words::of(&title), Words::of(&text));
    let kind = match kind(&title, &body, text.len(), has_results) {
        // Its figures are not in the device, so it is no evidence for another report.
        ExhibitKind::ExposureReport | ExhibitKind::TestReport if report.statements.is_sar_measurement => {
            ExhibitKind::Other
        }
        kind => kind,
    };
    let market = match (body.has(words::AMERICAN_RULES), body.has(words::OTHER_RULES)) {
        _ if !matches!(kind, ExhibitKind::ExposureReport | ExhibitKind::TestReport | ExhibitKind::Grant) => {
            None
        }
        (true, false) => Some(Market::NorthAmerica),
        (false, true) => Some(Market::Elsewhere),
        _ => None,
    };
    Exhibit {
        kind,
        market,
        is_about_module: Words::of(&joined(OPENING_LINES)).has(words::MODULE),
        has_calculation: has_results,
    }
}

fn has_calculation(checks: &Checks) -> bool {
    let role = |id| checks.report().fact(id).role;
    let is_calculated = |own: &LimitCheck| {
        own.threshold.is_some() && (own.printed_limit.is_some() || role(own.result).is_exposure())
    };
    checks.limit_checks.iter().any(is_calculated)
        || checks
            .scope()
            .checks()
            .any(|(id, _)| matches!(role(id), Role::SafeDistance | Role::Density | Role::Exclusion))
}

/// As against a line of a sentence, which may mention any other exhibit.
fn is_title(line: &str) -> bool {
    let words = line.split_whitespace().filter(|word| word.contains(char::is_alphabetic));
    words.clone().count() <= 16
        && words.filter(|word| word.len() > 3 && word.starts_with(char::is_lowercase)).count() <= 3
}

fn kind(title: &Words, body: &Words, length: usize, has_results: bool) -> ExhibitKind {
    use ExhibitKind::*;
    let score = |titles: Terms, terms: Terms| 3 * usize::from(title.has(titles)) + body.count(terms);
    let (test, manual) =
        (score(words::TEST_TITLES, words::TEST_TERMS), score(words::MANUAL_TITLES, words::MANUAL_TERMS));
    let antenna = score(words::ANTENNA_TITLES, words::ANTENNA_TERMS);
    let emissions = body.count(words::EMISSION_TESTS);
    let (test, measurements) = (test + emissions, body.count(words::TEST_TERMS) + emissions);
    let is_manual = manual >= 3 && manual > test && manual >= antenna;
    let names_exposure = title.has(words::EXPOSURE_TITLES);
    let is_label = length <= LABEL_BYTES
        && (title.has(words::LABEL_TITLES) || length < 600 && body.has(&["fcc id", "ic "]));
    match () {
        _ if score(words::GRANT_TITLES, words::GRANT_TERMS) >= 4 && emissions < 3 => Grant,
        _ if has_results && names_exposure && !title.has(words::MANUAL_TITLES) && emissions < 5 => {
            ExposureReport
        }
        _ if has_results && emissions < 3 && !is_manual => ExposureReport,
        _ if measurements >= 6 && !is_manual && !names_exposure => TestReport,
        _ if title.has(words::OTHER_TITLES) && !title.has(words::TEST_TITLES) => Other,
        _ if is_label
            && !title.has(words::MANUAL_TITLES)
            && !names_exposure
            && test < 4
            && antenna < 4
            && manual < 4 =>
        {
            Label
        }
        _ if names_exposure && manual < 3 => ExposureReport,
        _ if antenna >= 4 && antenna >= manual && measurements < 3 => AntennaSpecification,
        _ if is_manual => Manual,

        _ if test >= 3 && test >= antenna && measurements > 0 => TestReport,
        _ if antenna >= 2 && body.has(words::GAIN) => AntennaSpecification,
        _ if title.has(words::TEST_TITLES) && body.has(words::POWER) => TestReport,
        _ if manual >= 2 || (manual == 1 && body.has(words::RADIATOR)) => Manual,
        _ => Other,
    }
}
