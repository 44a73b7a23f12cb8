//! Runs Tesseract. Pictures go in and words come out through pipes, so no file is written.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use super::bitmap::Bitmap;
use crate::document::Rect;

/// Measured in pixels.
#[derive(Debug, Clone)]
pub struct Word {
    pub text: String,
    pub area: Rect,
    /// Those of its line.
    pub baseline: f64,
    pub size: f64,
    /// Out of 100.
    pub confidence: f64,
}

impl Word {
    pub fn moved(self, (dx, dy): (f64, f64)) -> Self {
        Self { area: self.area + kurbo::Vec2::new(dx, dy), baseline: self.baseline + dy, ..self }
    }
}

/// Tesseract's page segmentation modes.
#[derive(Clone, Copy)]
pub enum Mode {
    Block = 6,
    Line = 7,
}

/// The words of each picture, or a sentence for the user.
pub fn run(program: &str, pictures: &[&Bitmap], mode: Mode) -> Result<Vec<Vec<Word>>, String> {
    if pictures.is_empty() {
        return Ok(Vec::new());
    }
    let failed = |cause: &str| format!("pictures of text were not read, because Tesseract failed: {cause}");
    let mut child = Command::new(program)
        .args(["stdin", "stdout", "--dpi", "300", "--psm", &(mode as u8).to_string()])
        .args(["-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0"])
        // Files are already read in parallel, and its threads only get in each other's way.
        .env("OMP_THREAD_LIMIT", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => "pictures of text were not read; install Tesseract (the free OCR program) and put it on the PATH".to_owned(),
            _ => failed(&error.to_string()),
        })?;
    let (input, tiff) = (child.stdin.take(), tiff(pictures));
    let output = std::thread::scope(|scope| {
        // If it stops reading, its exit status says why.
        scope.spawn(move || input.map(|mut input| input.write_all(&tiff)));
        child.wait_with_output()
    });
    let output = output.map_err(|error| failed(&error.to_string()))?;
    if !output.status.success() {
        return Err(failed(
            String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("it gave no reason"),
        ));
    }
    Ok(parse(&String::from_utf8_lossy(&output.stdout), pictures.len()))
}

/// An uncompressed TIFF with one page for each picture: the only way to send several in one run.
fn tiff(pictures: &[&Bitmap]) -> Vec<u8> {
    const FIELDS: usize = 8;
    const DIRECTORY: usize = 2 + 12 * FIELDS + 4;
    let mut file = b"II*\0\x08\0\0\0".to_vec();
    for (index, picture) in pictures.iter().enumerate() {
        let (start, length) = (file.len() + DIRECTORY, picture.pixels.len());
        let end = (start + length).next_multiple_of(2);
        // Width, height, bits, no compression, black is zero, then the one strip: start, rows, length.
        let fields: [(u16, usize); FIELDS] = [
            (256, picture.width),
            (257, picture.height),
            (258, 8),
            (259, 1),
            (262, 1),
            (273, start),
            (278, picture.height),
            (279, length),
        ];
        file.extend((FIELDS as u16).to_le_bytes());
        for (tag, value) in fields {
            file.extend(tag.to_le_bytes());
            // One 32-bit number.
            file.extend([4, 0, 1, 0, 0, 0]);
            file.extend((value as u32).to_le_bytes());
        }
        file.extend(if index + 1 == pictures.len() { 0 } else { end as u32 }.to_le_bytes());
        file.extend(&picture.pixels);
        file.resize(end, 0);
    }
    file
}

fn parse(tsv: &str, pages: usize) -> Vec<Vec<Word>> {
    let row = |row: &str| {
        let (numbers, text) = row.rsplit_once('\t')?;
        let numbers: Vec<f64> =
            numbers.split('\t').map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let [_, page, block, paragraph, line, _, left, top, width, height, confidence] = numbers[..] else {
            return None;
        };
        let area = Rect::new(left, top, left + width, top + height);
        let word = Word { text: text.trim().to_owned(), area, baseline: area.y1, size: height, confidence };
        (!word.text.is_empty()).then_some(([page, block, paragraph, line], word))
    };
    let mut rows: Vec<([f64; 4], Word)> = tsv.lines().filter_map(row).collect();
    let mut words = vec![Vec::new(); pages];
    for line in rows.chunk_by_mut(|a, b| a.0 == b.0) {
        let (baseline, size) = metrics(line.iter().map(|(_, word)| word));
        if let Some(page) = words.get_mut((line[0].0[0] as usize).wrapping_sub(1)) {
            page.extend(line.iter().map(|(_, word)| Word { baseline, size, ..word.clone() }));
        }
    }
    words
}

/// A line's baseline and type size, from how far the letters of each word reach up and down.
fn metrics<'a>(words: impl Iterator<Item = &'a Word>) -> (f64, f64) {
    let mut estimates: Vec<(bool, f64, f64)> = words
        .map(|word| {
            let is_tall = word.text.contains(|letter: char| !"acegmnopqrsuvwxyz.,:;-=+~<>".contains(letter));
            let (up, down) = (
                if is_tall { 0.72 } else { 0.52 },
                if word.text.contains(|letter| "gjpqy()[]|".contains(letter)) { 0.21 } else { 0.0 },
            );
            let size = word.area.height() / (up + down);
            (word.text.contains(char::is_alphanumeric), word.area.y1 - down * size, size)
        })
        .collect();
    let has_letters = estimates.iter().any(|estimate| estimate.0);
    estimates.retain(|estimate| estimate.0 || !has_letters);
    let median = |part: fn(&(bool, f64, f64)) -> f64| {
        let mut values: Vec<f64> = estimates.iter().map(part).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    (median(|estimate| estimate.1), median(|estimate| estimate.2).max(if has_letters { 8.0 } else { 36.0 }))
}
