//! What a SAR report says outside its tables of figures, and what may hide there.

use crate::lex::pattern::Pattern;

use super::source::{FORM_COLUMNS, Source, table_lines};
use crate::document::{Block, Position, Span, Text};
use crate::lex::Lexer;
use crate::lex::sar::{self, Token, notes};
use crate::model::sar::{Gap, GapKind, Notes, SarReport};

/// The cover and the statement of compliance, which name the rules that the device is tested to.
/// Later pages cite those of other markets as background.
const FRONT_BYTES: usize = 5000;
/// A longer line is a sentence, not a heading.
const HEADING_BYTES: usize = 70;
/// A line with so many measured figures and a side of the device is a row of results.
const ROW_FIGURES: usize = 4;
/// A page with less text than this has its content in its picture.
const CAPTION_CHARACTERS: usize = 400;

pub fn read(source: &Source, lexer: Lexer, report: &mut SarReport) {
    let mut prose = Text::default();
    for block in &source.document.blocks {
        match block {
            Block::Heading(text) | Block::Paragraph(text) => prose.join("\n", &lexer.ticked(text)),
            Block::Table(table) => {
                let is_words = |line: &Text| line.as_str().matches('\t').count() < FORM_COLUMNS;
                table_lines(table).filter(is_words).for_each(|line| prose.join("\n", &lexer.ticked(&line)));
            }
        }
    }
    let lower = prose.as_str().to_ascii_lowercase();
    let front = &lower[..lower.floor_char_boundary(FRONT_BYTES)];
    let cited = [notes::authorities(front), notes::authorities(&lower), notes::procedures(&lower)];
    report.authorities = cited.into_iter().find(|found| !found.is_empty()).unwrap_or_default();
    report.tier = notes::tier(&lower);

    let entries = |pattern: &Pattern| -> Vec<_> {
        notes::figures(pattern, &lower).filter_map(|start| source.entry_at(&prose, start)).collect()
    };
    let has_heading = |pattern: &Pattern| headings(&lower, pattern).next();
    report.limits = entries(&notes::LIMIT);
    report.notes = Notes {
        is_push_to_talk: notes::is_push_to_talk(&lower),
        duties: entries(&notes::DUTY).iter().map(|duty| duty.value.value / 100.0).collect(),
        factors: entries(&notes::FACTOR).iter().map(|factor| factor.value).collect(),
        input_powers: notes::figures(&notes::INPUT_POWER, &lower)
            .filter_map(|start| source.level_at(&prose, start))
            .collect(),
        repeat_from: entries(&notes::REPEAT_FROM).into_iter().next(),
        channels_above: entries(&notes::CHANNELS_ABOVE).into_iter().next(),
        has_clearance: has_heading(&notes::CLEARANCE).is_some(),
    };
    for (pattern, kind) in
        [(&notes::TIME_AVERAGING, GapKind::TimeAveraging), (&notes::POWER_DENSITY, GapKind::PowerDensity)]
    {
        report.gaps.extend(has_heading(pattern).map(|bytes| Gap {
            span: prose.span(bytes),
            table: None,
            kind,
        }));
    }
}

/// The matches that stand in a short line, and not in a sentence or a table of contents.
fn headings<'a>(text: &'a str, pattern: &'a Pattern) -> impl Iterator<Item = std::ops::Range<usize>> + 'a {
    pattern.find_iter(text).map(|found| found.range()).filter(|bytes| {
        let start = text[..bytes.start].rfind('\n').map_or(0, |end| end + 1);
        let line = text[start..].lines().next().unwrap_or("").trim();
        line.len() <= HEADING_BYTES && !line.ends_with(['.', ',', ')']) && !line.contains("..")
    })
}

/// The first row of results in a paragraph, where a table lost its grid.
pub fn loose_rows(source: &Source, text: &Text) -> Option<Gap> {
    let is_figure =
        |word: &&str| Token::of_cell(word, source.mark).is_some_and(|token| !token.numeral.is_whole());
    let is_row = |line: &&str| {
        !line.contains('=')
            && line.split_whitespace().filter(is_figure).count() >= ROW_FIGURES
            && !sar::position(&line.to_ascii_lowercase()).is_empty()
// A plot of DASY6 has its position in one line with its liquid.
&& !notes::LIQUID.is_match(&line.to_ascii_lowercase())
    };
    let line = text.as_str().lines().find(is_row)?;
    let start = nom::Offset::offset(text.as_str(), line);
    Some(Gap { span: text.span(start..start + line.len()), table: None, kind: GapKind::LooseRows })
}

/// A picture under a heading about results, on a page with little else.
pub fn note_pictures(source: &Source, report: &mut SarReport) {
    let document = source.document;
    let mut first = 0;
    for lines in document.lines.chunk_by(|a, b| a.page == b.page) {
        let page = lines[0].page.and_then(|page| document.pages.get((page as usize).checked_sub(1)?));
        let is_pictured = page.is_some_and(|page| !page.unread_pictures.is_empty())
            && lines.iter().map(|line| line.text.len()).sum::<usize>() < CAPTION_CHARACTERS;
        let is_about_results = |text: &str| {
            let lower = text.to_ascii_lowercase();
            notes::RESULTS.is_match(&lower) && !lower.contains("appendix") && !lower.contains("annex")
        };
        if let Some(index) = lines.iter().position(|line| is_pictured && is_about_results(&line.text)) {
            let span = Span { start: Position { line: (first + index) as u32, column: 0 }, length: 1 };
            report.gaps.push(Gap { span, table: None, kind: GapKind::Picture });
        }
        first += lines.len();
    }
}
