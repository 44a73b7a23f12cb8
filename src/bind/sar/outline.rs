//! The headings and the caption above a table, which may be all that names its band or its condition.

use crate::document::Text;
use crate::lex::sar::notes;

/// A longer line is a sentence.
const CAPTION_BYTES: usize = 110;
/// The lines of a caption, as in `Table 11-3` over `GSM 850 Head SAR`.
const CAPTION_LINES: usize = 2;
/// Of a heading without a number, which is under any that has one.
const DEEPEST: usize = usize::MAX;

#[derive(Default)]
pub struct Outline {
    /// With their depths, the outermost first.
    headings: Vec<(usize, String)>,
    caption: Vec<String>,
    /// The caption is that of the last table, which the next may continue.
    is_used: bool,
}

impl Outline {
    pub fn pass(&mut self, text: &Text, is_heading: bool) {
        for line in text.as_str().lines().map(str::trim) {
            if std::mem::take(&mut self.is_used) {
                self.caption.clear();
            }
            if line.len() > CAPTION_BYTES || line.ends_with(['.', ',', ';']) && !is_heading {
                self.caption.clear();
                continue;
            }
            let lower = line.to_ascii_lowercase();
            let is_caption = notes::CAPTION.is_match(&lower);
            let depth = notes::NUMBERED.captures(&lower).map(|found| found[1].split('.').count());
            // A list's items are numbered too, but with one number and a full stop after it.
            let is_item = |depth: usize| {
                depth == 1
                    && line.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('.')
                    && !line.ends_with("SAR")
                    && !notes::RESULTS.is_match(&lower)
            };
            match depth.filter(|depth| !is_caption && (is_heading || !is_item(*depth))) {
                Some(depth) => self.open(depth, line),
                None if is_heading && !is_caption => self.open(DEEPEST, line),
                None if depth.is_some() && !is_caption => self.caption.clear(),
                None => self.caption.push(line.to_owned()),
            }
        }
    }

    fn open(&mut self, depth: usize, line: &str) {
        self.headings.retain(|(own, _)| *own < depth);
        self.headings.push((depth, line.to_owned()));
        self.caption.clear();
    }

    pub fn leave_table(&mut self) {
        self.is_used = true;
    }

    /// The nearest first.
    pub fn context(&self) -> impl Iterator<Item = &str> {
        let caption = self.caption.iter().rev().take(CAPTION_LINES);
        caption.chain(self.headings.iter().rev().map(|(_, heading)| heading)).map(String::as_str)
    }

    /// The caption and the last heading.
    pub fn nearest(&self) -> String {
        self.context().take(self.caption.len().min(CAPTION_LINES) + 1).collect::<Vec<_>>().join("\n")
    }
}
