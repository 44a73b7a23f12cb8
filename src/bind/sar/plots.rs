//! The printouts of DASY and OpenSAR, as lines or as small tables, several on a page or one over two.

use super::source::{FORM_COLUMNS, Source, serials};
use crate::document::Text;
use crate::lex::sar::Token;
use crate::lex::sar::printout::{self, Label};
use crate::model::sar::{Cube, Entry, Plot};
use crate::tables::Grid;

/// A printout begins within so many bytes before its frequency.
const HEAD_BYTES: usize = 720;
/// Its title and its date stand within so many lines before its first fixed one.
const TITLE_LINES: usize = 2;
/// DASY6 prints one row of values under headings, which may have been cut into a row for each line.
const HEADED_ROWS: usize = 6;
/// In rows.
const LONGEST_PRINTOUT: usize = 80;
/// A date stands within so many bytes of its label.
const DATE_BYTES: usize = 28;

/// All the text that may be a printout's.
#[derive(Default)]
pub struct Printouts(Text);

impl Printouts {
    pub fn push(&mut self, text: &Text) {
        self.0.join("\n", text);
    }

    /// Whether a table is part of a printout. If so, it is kept as lines of labels and values.
    pub fn take_table(&mut self, grid: &Grid) -> bool {
        let has = |words: &[&str]| {
            grid.cells.iter().any(|cell| {
                words.iter().any(|word| cell.as_str().replace('\n', " ").to_ascii_lowercase().contains(word))
            })
        };
        if grid.rows.len() <= HEADED_ROWS
            && has(&["tsl permittivity", "probe, calibration", "phantom section, tsl"])
        {
            for column in 0..grid.width {
                let mut line = Text::default();
                let cells = (0..grid.rows.len()).map(|row| grid.text(row, column));
                cells.flat_map(|cell| cell.chars().chain([(' ', cell.whole_span().start)])).for_each(
                    |(character, origin)| {
                        line.push(if character == '\n' { ' ' } else { character }, origin);
                    },
                );
                self.push(&line);
            }
            return true;
        }
        if grid.width > 2 * FORM_COLUMNS || grid.rows.len() > LONGEST_PRINTOUT {
            return false;
        }
        let mut lines = Text::default();
        for row in 0..grid.rows.len() {
            let mut line = Text::default();
            grid.cells_in(row).for_each(|(_, text)| line.join("\t", text));
            lines.join("\n", &line);
        }
        let lower = lines.as_str().to_ascii_lowercase();
        let is_printout = printout::RESULT.is_match(&lower)
            || has(&["pssar1g", "variation (%)"]) && grid.width <= FORM_COLUMNS + 2
            || grid.width == 2 && has(&["relative permit"]) && has(&["frequency (mhz)"]);
        if is_printout {
            self.push(&lines);
        }
        is_printout
    }

    pub fn plots(&self, source: &Source) -> Vec<Plot> {
        let lower = self.0.as_str().to_ascii_lowercase();
        if !printout::RESULT.is_match(&lower) {
            return Vec::new();
        }
        let labels: Vec<_> = printout::labels(&lower).collect();
        // A printout ends where, after its results, a line follows that only stands before them.
        let (mut starts, mut has_result) = (vec![0], false);
        for (index, (label, _)) in labels.iter().enumerate() {
            let opens = matches!(label, Label::Opening | Label::Frequency | Label::LiquidFrequency);
            if opens && std::mem::take(&mut has_result) {
                starts.push(index);
            }
            has_result |= matches!(label, Label::OneGram | Label::TenGrams);
        }
        starts.push(labels.len());
        let reader = Reader { source, text: &self.0, lower: &lower };
        let mut end_of_last = 0;
        let plot = |bounds: &[usize]| {
            let own = &labels[bounds[0]..bounds[1]];
            let result =
                own.iter().position(|(label, _)| matches!(label, Label::OneGram | Label::TenGrams))?;
            // The report's own text before the first printout has such words too.
            let frequency =
                own[..result].iter().rposition(|(label, _)| *label == Label::Frequency).unwrap_or(0);
            let top =
                lower.floor_char_boundary(own[frequency].1.start.saturating_sub(HEAD_BYTES)).max(end_of_last);
            let opening =
                own[..result].iter().find(|(label, bytes)| *label == Label::Opening && bytes.start >= top);
            let top = opening.map_or(top, |(_, bytes)| {
                lower[..bytes.start]
                    .rmatch_indices('\n')
                    .nth(TITLE_LINES)
                    .map_or(top, |(end, _)| end.max(top))
            });
            let last = own
                .iter()
                .rfind(|(label, _)| matches!(label, Label::OneGram | Label::TenGrams | Label::Scale))?;
            end_of_last = last.1.end;
            let from = labels.partition_point(|(_, bytes)| bytes.start < top);
            Some(reader.plot(labels.get(from..bounds[1])?, top..own[result].1.start))
        };
        starts.windows(2).filter_map(plot).filter(|plot| !plot.cubes.is_empty()).collect()
    }
}

struct Reader<'a> {
    source: &'a Source<'a>,
    text: &'a Text,
    lower: &'a str,
}

impl Reader<'_> {
    fn plot(&self, labels: &[(Label, std::ops::Range<usize>)], head: std::ops::Range<usize>) -> Plot {
        let head = self.lower.get(head).unwrap_or("");
        let title = printout::TITLE
            .captures_iter(head)
            .last()
            .and_then(|found| found.iter().skip(1).flatten().next()?.as_str().parse().ok());
        let mut plot =
            Plot { number: title, is_system_check: printout::SYSTEM_CHECK.is_match(head), ..Plot::default() };
        let (mut is_area_scan, mut peak) = (false, None);
        for (label, bytes) in labels {
            let after = &self.lower[bytes.end..];
            let start = bytes.end + after.len() - after.trim_start().len();
            let value = || self.source.entry_at(self.text, start);
            match label {
                Label::Opening | Label::Calibrated => {}
                Label::Date if plot.cubes.is_empty() => {
                    let end = self.lower.floor_char_boundary(bytes.end + DATE_BYTES);
                    let is_issue = self.lower[..bytes.start].trim_end().ends_with(['d', 'e'])
                        && !self.lower[..bytes.start].ends_with(['\n', '\t']);
                    plot.day =
                        self.source.day(&self.text.slice(bytes.end..end)).filter(|_| !is_issue).or(plot.day);
                }
                Label::Date => {}
                Label::Frequency => {
                    plot.frequency = value().map(|entry| entry.value.value).or(plot.frequency)
                }
                Label::LiquidFrequency => {
                    plot.frequency = plot.frequency.or(value().map(|entry| entry.value.value))
                }
                Label::Conductivity => plot.conductivity = value(),
                Label::Permittivity => plot.permittivity = value(),
                Label::Instrument => plot
                    .serials
                    .extend(serials(self.lower[start..].split([' ', ';', '\n']).next().unwrap_or(""))),
                Label::InputPower => plot.input = self.source.level_at(self.text, start).or(plot.input),
                Label::AreaScan | Label::ZoomScan => is_area_scan = *label == Label::AreaScan,
                Label::Drift | Label::DriftPercent => {
                    (plot.drift, plot.drift_in_percent) =
                        (self.last_value(start).or(plot.drift), *label == Label::DriftPercent);
                }
                Label::Peak => peak = value(),
                // An area scan's SAR is an estimate. OpenSAR names both scans above, and prints the zoom scan's.
                Label::OneGram | Label::TenGrams
                    if is_area_scan && self.lower[bytes.clone()].ends_with('=') => {}
                Label::OneGram | Label::TenGrams => {
                    add(&mut plot.cubes, *label, self.last_value(start), &mut peak)
                }
                Label::Highest => plot.highest.extend(value()),
                Label::Scale => self.read_scale(start, &mut plot),
            }
        }
        plot
    }

    /// Of the area scan's and the zoom scan's value side by side, the second.
    fn last_value(&self, start: usize) -> Option<Entry> {
        let first = Token::at(self.lower, start, self.source.mark)?;
        let after = &self.lower[first.bytes.end..];
        let gap = after.len() - after.trim_start_matches([' ', '\t']).len();
        let second = Token::at(self.lower, first.bytes.end + gap, self.source.mark).filter(|_| gap > 0);
        Some(self.source.entry(self.text, &second.unwrap_or(first)))
    }

    fn read_scale(&self, after_label: usize, plot: &mut Plot) {
        let Some(token) = Token::at(self.lower, after_label, self.source.mark) else { return };
        let middle = printout::DECIBELS.find(&self.lower[token.bytes.end..]);
        plot.scale_decibels =
            middle.and_then(|middle| self.source.entry_at(self.text, token.bytes.end + middle.end()));
        plot.scale = Some(self.source.entry(self.text, &token));
    }
}

fn add(cubes: &mut Vec<Cube>, label: Label, value: Option<Entry>, peak: &mut Option<Entry>) {
    let Some(value) = value else { return };
    let is_one_gram = label == Label::OneGram;
    if cubes
        .last()
        .is_none_or(|cube| if is_one_gram { cube.one_gram.is_some() } else { cube.ten_grams.is_some() })
    {
        cubes.push(Cube { peak: peak.take(), ..Cube::default() });
    }
    if let Some(cube) = cubes.last_mut() {
        *(if is_one_gram { &mut cube.one_gram } else { &mut cube.ten_grams }) = Some(value);
    }
}
