//! Damage to a file's structure, which the PDF library repairs without a word.

use memchr::memmem::rfind;

use crate::document::Defect;

pub const REMEDY: &str = "get a sound copy of the file";

pub fn structural_defect(file: &[u8]) -> Option<Defect> {
    let defect = |message: String, loses_content| Some(Defect { page: None, message, loses_content });
    // Padding and other trailing bytes are harmless; objects after the last end marker are not.
    let end = rfind(file, b"%%EOF").or_else(|| rfind(file, b"startxref"));
    if end.is_none_or(|end| rfind(&file[end..], b" obj").is_some()) {
        return defect(format!("the PDF is cut short, so content may be missing; {REMEDY}"), true);
    }
    // Offsets count from the header, or from the start of the file.
    let header = memchr::memmem::find(file, b"%PDF").unwrap_or(0);
    if has_sound_index(file) || (header > 0 && has_sound_index(&file[header..])) {
        return None;
    }
    defect("the PDF's cross-reference table is damaged and was rebuilt".to_owned(), false)
}

fn has_sound_index(file: &[u8]) -> bool {
    let offset = rfind(file, b"startxref").and_then(|at| number(words(&file[at..]).nth(1)?));
    let Some(index) = offset.and_then(|offset| file.get(offset..)) else { return false };
    let Some(table) = index.trim_ascii_start().strip_prefix(b"xref") else { return is_object(index) };
    let mut recent: [&[u8]; 2] = [b"", b""];
    for word in words(table).take_while(|word| !word.starts_with(b"trailer")) {
        let offset = if word == b"n" { number(recent[0]).filter(|&offset| offset > 0) } else { None };
        if offset.is_some_and(|offset| !file.get(offset..).is_some_and(is_object)) {
            return false;
        }
        recent = [recent[1], word];
    }
    true
}

/// Whether the bytes begin as in `12 0 obj`.
fn is_object(bytes: &[u8]) -> bool {
    let mut words = words(&bytes[..bytes.len().min(64)]);
    words.by_ref().take(2).all(|word| number(word).is_some())
        && words.next().is_some_and(|word| word.starts_with(b"obj"))
}

fn words(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn number(word: &[u8]) -> Option<usize> {
    std::str::from_utf8(word).ok()?.parse().ok()
}
