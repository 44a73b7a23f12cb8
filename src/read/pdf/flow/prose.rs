//! Lines into headings and paragraphs.

use std::collections::BTreeMap;

use super::Sheet;
use crate::document::{Block, Text};
use crate::read::pdf::layout::{Item, PlacedLine};

/// The size in which most of the prose is set. Small print does not count.
pub fn body_size(sheets: &[Sheet]) -> f64 {
    let mut lengths = BTreeMap::<u32, usize>::new();
    for item in sheets.iter().flat_map(|sheet| &sheet.items) {
        if let Item::Line(line @ PlacedLine { size: 8.5.., .. }) = item {
            *lengths.entry((line.size * 2.0).round() as u32).or_default() += line.text.as_str().len();
        }
    }
    lengths.into_iter().max_by_key(|&(_, length)| length).map_or(10.0, |(halves, _)| halves as f64 / 2.0)
}

/// Without a `body_size` there are no headings.
pub fn add_blocks(mut lines: Vec<PlacedLine>, body_size: Option<f64>, blocks: &mut Vec<Block>) {
    raise_centred_labels(&mut lines);
    let margin = lines.iter().map(|line| line.area.x1).fold(0.0, f64::max);
    let mut paragraph = Text::default();
    for (index, line) in lines.iter().enumerate() {
        let is_wrapped = index > 0 && wraps(&lines[index - 1], line, margin);
        if !is_wrapped && body_size.is_some_and(|size| is_heading(line, size)) {
            blocks.push(Block::Heading(line.text.clone()));
        } else {
            paragraph.join("\n", &line.text);
        }
        let goes_on = lines.get(index + 1).is_some_and(|next| {
            let is_close = next.area.y0 - line.area.y1 < 0.75 * line.size.min(next.size);
            wraps(line, next, margin) || (is_close && !body_size.is_some_and(|size| is_heading(next, size)))
        });
        if !goes_on && !paragraph.is_blank() {
            blocks.push(Block::Paragraph(std::mem::take(&mut paragraph)));
        }
    }
}

/// A label that is centred beside the two lines of its value goes before the first of them.
fn raise_centred_labels(lines: &mut Vec<PlacedLine>) {
    let mut index = 0;
    while let Some([above, label, below]) = lines.get_mut(index..index + 3) {
        let is_beside = label.area.x1 < above.area.x0.min(below.area.x0);
        if is_beside && below.area.y0 - above.area.y1 < 0.9 * label.size {
            label.text.join("\t", &above.text);
            label.area = label.area.union(above.area);
            lines.remove(index);
        }
        index += 1;
    }
}

/// Whether a sentence runs on from a full line into the next, even with double spacing.
fn wraps(line: &PlacedLine, next: &PlacedLine, margin: f64) -> bool {
    line.area.width() > 30.0 * line.size
        && line.area.x1 > margin - 6.0 * line.size
        && next.area.y0 - line.area.y1 < 1.5 * line.size
        && (next.size - line.size).abs() < 0.1 * line.size
        && (line.bold || !next.bold)
        && !line.text.as_str().ends_with(['.', ':', '。'])
}

fn is_heading(line: &PlacedLine, body_size: f64) -> bool {
    let text = line.text.as_str();
    let title =
        text.trim_start_matches(|character: char| character.is_ascii_digit() || ".) \t".contains(character));
    let is_field = title.trim_end_matches(':').contains([':', '=', '\t', '≤', '<']);
    let is_sentence = title.split(' ').count() > if title.ends_with(['.', ',', ';']) { 5 } else { 14 };
    let is_capitals = title.len() < text.len() && !title.contains(char::is_lowercase);
    let stands_out =
        line.size > 1.14 * body_size || ((line.bold || is_capitals) && line.size > 0.85 * body_size);
    let letters = title.chars().filter(|character| character.is_alphabetic()).count();
    stands_out && !is_field && !is_sentence && (3..80).contains(&letters)
}
