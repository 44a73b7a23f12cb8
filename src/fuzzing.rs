//! What the targets in `fuzz/` call. Each takes any bytes, and panics only on a bug.

use crate::document::Text;
use crate::lex::{self, amounts, equation};
use crate::quantity::DecimalMark;
use crate::read::testing;

const MARKS: [DecimalMark; 3] = [DecimalMark::Point, DecimalMark::Comma, DecimalMark::Unknown];

fn read(file: &[u8]) {
    if let Ok(document) = testing::read(file) {
        testing::assert_well_formed(&document);
    }
}

/// Text, Markdown, CSV and HTML in any encoding. The space keeps out formats with a signature.
pub fn text(input: &[u8]) {
    read(&[b" ", input].concat());
}

/// A Word document's body. It is zipped here, since mutated archives only fail their checksums.
pub fn docx(input: &[u8]) {
    read(&testing::docx(&String::from_utf8_lossy(input)));
}

/// The records of an XLS workbook, or the XML of an XLSX or ODS sheet.
pub fn workbook(input: &[u8]) {
    match std::str::from_utf8(input) {
        Ok(xml) if xml.contains("table-row") => read(&testing::ods(xml)),
        Ok(xml) if xml.starts_with('<') => read(&testing::xlsx(xml)),
        _ => read(&testing::compound("Workbook", input)),
    }
}

/// Every literal that is found must be a piece of the text with a digit in it.
pub fn quantity(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    amounts::decimal_mark(text.lines());
    for mark in MARKS {
        let amounts = amounts::amounts(&text, mark);
        for found in &amounts {
            assert!(text[found.amount.first.1.clone()].contains(|digit: char| digit.is_ascii_digit()));
            assert!(found.value().is_finite());
        }
        amounts::bare_units(&text, &amounts);
    }
}

/// Every side that is found must be a piece of the text, and have only finite values.
pub fn equation(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    for chain in MARKS.into_iter().flat_map(|mark| equation::chains(&text, mark)) {
        for (side, bytes) in chain.sides {
            assert!(!text[bytes].is_empty());
            assert!(equation::evaluate(&side, 1.0).iter().all(|reading| reading.range.is_finite()));
        }
    }
}

/// Every token that is found must be a piece of the text.
pub fn lexer(input: &[u8]) {
    let text = Text::from_source(0, 0, &String::from_utf8_lossy(input)).normalized();
    let (source, vocabulary) = (text.as_str(), lex::Vocabulary::with_custom(&Default::default()));
    let lower = lex::pattern::lowered(source);
    let pieces = (vocabulary.hits(source).into_iter().map(|hit| hit.bytes))
        .chain(lex::dates::find(source).inspect(|date| _ = lex::dates::readings(&source[date.clone()])))
        .chain(lex::identifiers::find(source).into_iter().map(|token| token.bytes))
        .chain(lex::identifiers::malformed_ic_numbers(source))
        .chain(lex::paperwork::labels(&lower).map(|(_, bytes)| bytes))
        .chain(lex::paperwork::leftovers(source).into_iter().map(|(_, bytes)| bytes))
        .chain(lex::sar::printout::labels(&lower).map(|(_, bytes)| bytes));
    for bytes in pieces {
        assert!(!source[bytes].is_empty());
    }
    let mut statements = lex::Statements::default();
    statements.read(&text, true, &|_| true);
    statements.read_formulas(&text, &vocabulary);
    assert!(statements.mentions.iter().all(|mention| source.contains(&mention.printed)));
    assert!(lex::tick_boxes::without_unticked(&text).as_str().len() <= source.len());
    let radio = lex::Radio::read(source);
    assert!(radio.fits(radio));
    lex::aperture::meaning(source, None);
    lex::sar::Terms::read(&lower);
    quantity(source.as_bytes());
}

/// Decisions that open must apply to a report, and open again once they are saved.
#[cfg(feature = "desk")]
pub fn decisions(input: &[u8]) {
    use crate::decisions::Decisions;
    let Ok(decisions) = Decisions::parse(&String::from_utf8_lossy(input)) else { return };
    let options =
        crate::Options { template_corrections: decisions.corrections.clone(), ..Default::default() };
    let mut audit =
        crate::check_bytes("report", include_bytes!("../tests/fixtures/decisions-v1.txt"), &options);
    decisions.apply(&mut audit);
    crate::output::letter::text(&audit);
    assert_eq!(Decisions::parse(&decisions.to_text()).map(|again| again.to_text()), Ok(decisions.to_text()));
}

/// Every stage, on a text report.
pub fn audit(input: &[u8]) {
    crate::check_bytes("report", &[b" ", input].concat(), &crate::Options::default());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::read::testing::soup;

    const MATHEMATICS: &str = "1¦0¦20¦2.5¦1,234¦1e308¦E-06¦.¦,¦ ¦ ¦\n¦-¦+¦±¦*¦×¦x¦/¦^¦√¦π¦log¦(¦)¦[¦]¦=¦=¦<¦≤¦~¦ to ¦%¦dBm¦mW¦cm¦GHz¦μ¦@3m";
    const REPORT: &str = "RF exposure ¦Power ¦Gain ¦Limit ¦Density ¦Distance ¦(dBm)¦(mW)¦(dBi)¦(MHz)¦ mW/cm2¦ mm¦0¦2402¦1.58¦-3¦2±1¦1e308¦: ¦ = ¦\t¦\t¦\n¦\n";

    proptest! {
        #![proptest_config(crate::read::testing::seeded())]

        #[test]
        fn any_quantity_or_equation_is_parsed_soundly(source in soup(MATHEMATICS)) {
            super::quantity(source.as_bytes());
            super::equation(source.as_bytes());
        }

        #[test]
        fn any_report_is_audited(source in soup(REPORT)) {
            super::lexer(source.as_bytes());
            super::audit(source.as_bytes());
        }
    }
}
