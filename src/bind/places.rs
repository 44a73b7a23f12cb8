//! Names each place as a reader finds it: by its table's caption, its row and its column.

use std::collections::{BTreeMap, HashMap};

use crate::audit::{Location, Names};
use crate::document::{Block, Document, Position, Span};
use crate::lex::pattern::patterns;
use crate::model::{Case, Group, Layout, Report, Role};

patterns! {
    /// `Table 1 to § 1.1310` is the rule's own caption, and `Table 2 shows` is a sentence.
    CAPTION = r"^[\s#*]*(?:Table|TABLE)\s*([A-Z]?[.-]?\d+(?:[.-]\d+)*[a-z]?)(?:[\s*]*$|\s*[:.–—-]|\s+[A-Z(])";
}

/// Lines from a caption to its table. A second line of the caption or a note may stand between.
const CAPTION_REACH: u32 = 3;
/// A longer heading is a paragraph in a heading's style.
const LONGEST_SECTION_NAME: usize = 60;

pub struct Places<'a> {
    document: &'a Document,
    lines: HashMap<(Option<u32>, Option<&'a str>, u32), u32>,
    /// The names and the radio of each figure and verdict.
    cells: BTreeMap<Position, (Names, Option<String>)>,
    sections: BTreeMap<u32, String>,
}

impl<'a> Places<'a> {
    pub fn of(document: &'a Document, report: &Report) -> Self {
        let mut cells = BTreeMap::new();
        let tables: Vec<_> = report.groups.iter().map(|group| extent(report, group)).collect();
        for ((group, table), extent) in report.groups.iter().zip(captions(document, &tables)).zip(&tables) {
            let has_row_names = extent
                .is_some_and(|lines| has_row_names(document, &report.cases[group.cases.clone()], lines));
            let is_turned = is_turned(report, group);
            for case in &report.cases[group.cases.clone()] {
                let row = if has_row_names { row_name(report, case) } else { frequency(report, case) };
                let radio = radio(report, case, has_row_names);
                let mut add = |span: Span, heading: Option<&str>| {
                    let first_figure =
                        || report.facts[case.facts.clone()].first().map(|fact| fact.printed.clone());
                    let line = row.clone().or_else(first_figure);
                    let heading = heading.filter(|text| !text.is_empty()).map(|text| text.replace("^2", "²"));
                    let (row, column) = if is_turned { (heading, line) } else { (line, heading) };
                    let names = match group.layout {
                        Layout::Prose => Names::default(),
                        _ => Names { table: table.clone(), row, column, section: None },
                    };
                    // A merged cell is named after the first row that it spans.
                    cells.entry(span.start).or_insert((names, radio.clone()));
                };
                for id in case.facts.clone() {
                    add(report.fact(id).span, Some(&report.series_of(id).label));
                }
                case.verdict.iter().for_each(|verdict| add(verdict.span, None));
            }
        }
        let section = |block: &Block| match block {
            Block::Heading(text) if text.as_str().chars().count() <= LONGEST_SECTION_NAME => {
                Some((text.whole_span().start.line, text.as_str().trim().to_owned()))
            }
            _ => None,
        };
        let lines = (document.lines.iter().zip(0..))
            .map(|(line, index)| ((line.page, line.sheet.as_deref(), line.number), index));
        Self {
            document,
            lines: lines.collect(),
            cells,
            sections: document.blocks.iter().filter_map(section).collect(),
        }
    }

    fn position(&self, at: &Location) -> Option<Position> {
        let line = *self.lines.get(&(at.page, at.sheet.as_deref(), at.line))?;
        Some(Position { line, column: at.column.checked_sub(1)? })
    }

    pub fn names(&self, at: &Location) -> Names {
        let Some(position) = self.position(at) else { return Names::default() };
        let mut names = self.cells.get(&position).map(|(names, _)| names.clone()).unwrap_or_default();
        // Without pages, the section is what leads a reader to the table or the sentence.
        if at.reflowed && names.table.is_none() && self.document.pages.is_empty() {
            names.section = self.sections.range(..=position.line).next_back().map(|(_, name)| name.clone());
        }
        names
    }

    pub fn radio(&self, at: &Location) -> Option<String> {
        self.cells.get(&self.position(at)?)?.1.clone()
    }
}

fn frequency(report: &Report, case: &Case) -> Option<String> {
    let mut frequencies = report.facts[case.facts.clone()].iter().filter(|fact| fact.role == Role::Frequency);
    // A passage with several frequencies is about no single one.
    frequencies.next().filter(|_| frequencies.next().is_none()).map(|fact| fact.shown_with_range())
}

fn with_frequency(name: Option<&str>, frequency: Option<String>) -> Option<String> {
    match (name.filter(|name| !name.is_empty()), frequency) {
        (Some(name), Some(frequency)) if !name.contains(&frequency) => Some(format!("{name} at {frequency}")),
        (Some(name), _) => Some(name.to_owned()),
        (None, frequency) => frequency,
    }
}

/// Rows without a name of their own all bear that of a heading outside the table.
fn has_row_names(document: &Document, rows: &[Case], (top, last): (u32, u32)) -> bool {
    let Some(first) = rows.first() else { return false };
    let is_in_table = |word: &str| {
        (top..=last).filter_map(|line| document.lines.get(line as usize)).any(|line| line.text.contains(word))
    };
    rows.iter().any(|row| row.label != first.label)
        || first.label.split(' ').next_back().is_some_and(is_in_table)
            && first.label.split(' ').next().is_some_and(is_in_table)
}

/// With its frequency only if another row has the same name.
fn row_name(report: &Report, case: &Case) -> Option<String> {
    /// Rows of one name stand together, so the search need not cover a table of any length.
    const NEAR_ROWS: usize = 40;
    let rows = &report.cases[report.groups[case.group].cases.clone()];
    let own = rows.partition_point(|row| row.facts.start < case.facts.start);
    let near = rows.iter().skip(own.saturating_sub(NEAR_ROWS)).take(2 * NEAR_ROWS);
    let is_unique = !case.label.is_empty() && near.filter(|row| row.label == case.label).count() == 1;
    with_frequency(Some(&case.label), frequency(report, case).filter(|_| !is_unique))
}

fn radio(report: &Report, case: &Case, has_row_names: bool) -> Option<String> {
    let is_sum = report.facts[case.facts.clone()].iter().any(|fact| fact.role == Role::Sum);
    let technology = case.radio.within(case.heading_radio).technology().filter(|_| !is_sum);
    let is_named = case.radio.names_transmitter() && has_row_names;
    let label = Some(case.label.as_str()).filter(|label| is_named && !label.is_empty());
    with_frequency(label.or(technology.map(|own| own.name())), frequency(report, case))
}

/// Whether each calculation runs down a column: its figures stand on lines of their own.
fn is_turned(report: &Report, group: &Group) -> bool {
    /// Fewer may be the lines of a cell that is merged or wrapped.
    const LEAST_LINES: usize = 4;
    let Some(first) = report.cases[group.cases.clone()].first() else { return false };
    let lines: Vec<_> = report.facts[first.facts.clone()].iter().map(|fact| fact.span.start.line).collect();
    lines.len() >= LEAST_LINES && lines.is_sorted_by(|a, b| a < b)
}

/// The first and the last line of a table. None for prose.
fn extent(report: &Report, group: &Group) -> Option<(u32, u32)> {
    let lines = || report.facts[group.facts.clone()].iter().map(|fact| fact.span.start.line);
    let (first_figure, last) = lines().min().zip(lines().max()).filter(|_| group.layout != Layout::Prose)?;
    let record = report.tables.iter().find(|table| (table.span.start.line..=table.last.line).contains(&last));
    Some(record.map_or((first_figure, last), |table| (table.span.start.line, table.last.line)))
}

/// A caption between two tables belongs to the one that the document's habit says.
fn captions(document: &Document, tables: &[Option<(u32, u32)>]) -> Vec<Option<String>> {
    let caption = |line: u32| {
        let number = CAPTION.captures(&document.lines.get(line as usize)?.text)?.get(1)?;
        Some(format!("Table {}", number.as_str()))
    };
    let above = |(top, _): (u32, u32)| (top.saturating_sub(CAPTION_REACH)..=top).rev().find_map(caption);
    let below = |(_, last): (u32, u32)| (last..last.saturating_add(CAPTION_REACH)).find_map(caption);
    let above: Vec<_> = tables.iter().map(|table| table.and_then(above)).collect();
    let below: Vec<_> = tables.iter().map(|table| table.and_then(below)).collect();
    if below.iter().flatten().count() > above.iter().flatten().count() { below } else { above }
}

#[cfg(test)]
mod tests {
    use crate::output::place::place;
    use crate::{Options, check_bytes};

    const TABLE: &str = "<table><tr><th>Mode<th>Frequency (MHz)<th>EIRP (mW)<th>Result (mW/cm2)<th>Limit (mW/cm2)
        <tr><td>BLE<td>2402<td>100.0<td>0.199<td>1.0<tr><td>802.11b<td>2412<td>50.0<td>0.00995<td>1.0</table>";

    fn first_finding(body: &str) -> (String, Option<String>) {
        let html = format!("<html><h1>5 RF exposure</h1><p>MPE to 47 CFR 1.1310 at 20 cm.</p>{body}</html>");
        let finding = check_bytes("a.html", html.as_bytes(), &Options::default()).findings.remove(0);
        (place(&finding.location), finding.radio)
    }

    #[test]
    fn a_cell_is_named_by_a_caption_above_or_below_its_table() {
        let named =
            ("Table 5.3, row BLE, column Result (mW/cm2)".to_owned(), Some("BLE at 2402 MHz".to_owned()));
        assert_eq!(first_finding(&format!("<p>Table 5.3: Results</p>{TABLE}")), named);
        assert_eq!(first_finding(&format!("{TABLE}<p>Table 5.3: Results</p>")), named);
    }

    #[test]
    fn a_sentence_about_another_table_is_no_caption() {
        let (place, _) = first_finding(&format!("<p>Table 1 of the rule gives the limit.</p>{TABLE}"));
        assert_eq!(place, "section “5 RF exposure”, row BLE, column Result (mW/cm2)");
    }

    #[test]
    fn a_place_in_prose_is_quoted() {
        let (place, _) = first_finding("<p>EIRP: 100.0 mW at 2437 MHz</p><p>Power density: 0.199 mW/cm2</p>");
        assert_eq!(place, "section “5 RF exposure”, at “Power density”");
    }
}
