//! The names by which a lab knows its report: the first of each that the document gives.

use crate::audit::Identity;
use crate::document::Document;
use crate::lex::identifiers::Scheme;
use crate::lex::pattern::{lowered, patterns};
use crate::model::Device;

patterns! {
    MODEL = r"(?:^|[|,\t]|\s\s)[\s*]*(?:main |test |eut |product )?model(?:\(s\)|s)?(?: ?(?:name|number|no|#))?\b[\s.*]*[:：|\t ][\s:：|*]*";
    REPORT_NUMBER = r"(?:^|[^e] )[\s*|]*report ?(?:reference ?)?(?:number|no|ref|id|#)\b[\s.*]*[:：|\t ][\s:：|*]*";
    /// What follows a name on its line: another cell, another label, or the page number.
    END = r"\t|\s\s|\||\*|\bpage\b|\b(?:fcc id|date|issued?|rev|version)\b|\s[a-z]+ ?:";
}

/// The cover and the pages on the product come first. Later, a model is that of a test instrument.
const FIRST_LINES: usize = 250;
/// Anything longer is a sentence.
const LONGEST_NAME: usize = 48;

pub fn identity(document: &Document, device: &Device) -> Identity {
    let own = |scheme| {
        let found = device.identifiers.iter().find(|own| own.scheme == scheme && !own.is_contained);
        found.map(|own| own.figure.printed.clone()).unwrap_or_default()
    };
    let first = |label: &regex::Regex, is_name: fn(&str) -> bool| {
        let mut lines = document.lines.iter().take(FIRST_LINES);
        lines
            .find_map(|line| after(label, &line.text).filter(|name| is_name(name)))
            .unwrap_or_default()
            .to_owned()
    };
    Identity {
        fcc_id: own(Scheme::Fcc),
        ic_number: own(Scheme::Ised),
        model: first(&MODEL, is_model),
        report_number: first(&REPORT_NUMBER, |name| name.contains(|letter: char| letter.is_ascii_digit())),
    }
}

fn after<'a>(label: &regex::Regex, line: &'a str) -> Option<&'a str> {
    let lower = lowered(line);
    let start = label.find(&lower)?.end();
    let end = END.find(&lower[start..]).map_or(line.len(), |end| start + end.start());
    Some(line[start..end].trim_matches([' ', ',', ';'])).filter(|name| name.len() <= LONGEST_NAME)
}

/// In a table's heading, another heading follows `Model`.
fn is_model(name: &str) -> bool {
    name.starts_with(|first: char| first.is_uppercase() || first.is_ascii_digit())
        && !["serial", "manufactur", "type", "differen", "description", "s/n", "n/a", "name", "no."]
            .iter()
            .any(|word| lowered(name).starts_with(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_ends_where_the_next_label_starts() {
        assert_eq!(after(&REPORT_NUMBER, "Report No.: AB-123 Page 1 of 8"), Some("AB-123"));
        assert_eq!(after(&REPORT_NUMBER, "Supersede Report No.: AB-100"), None);
        assert_eq!(after(&MODEL, "| Model name | Sensor Two | Brand | X |"), Some("Sensor Two"));
        assert_eq!(after(&MODEL, "The model is a far-field one"), None);
        assert!(!is_model("Serial No."));
    }
}
