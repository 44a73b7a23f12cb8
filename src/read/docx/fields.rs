//! Fields that Word draws from their instruction, and saves without a result.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

use super::eq_field;
use crate::read::symbol;

/// What a field shows.
pub(super) enum Shown {
    Text(String),
    UnreadEquation,
}

/// The fields that are open, innermost last.
#[derive(Default)]
pub(super) struct Fields(Vec<Field>);

#[derive(Default)]
struct Field {
    instruction: String,
    is_past_instruction: bool,
    has_result: bool,
}

impl Fields {
    pub fn begin(&mut self) {
        self.0.push(Field::default());
    }

    pub fn instruct(&mut self, text: &str) {
        if let Some(field) = self.0.last_mut().filter(|field| !field.is_past_instruction) {
            field.instruction.push_str(text);
        }
    }

    pub fn separate(&mut self) {
        if let Some(field) = self.0.last_mut() {
            field.is_past_instruction = true;
        }
    }

    pub fn note_result(&mut self) {
        if let Some(field) = self.0.last_mut() {
            field.has_result = true;
        }
    }

    /// Ends the innermost field, and returns what is still to be shown of it. `font` is that of its run.
    pub fn end(&mut self, font: Option<&str>) -> Option<Shown> {
        let field = self.0.pop().filter(|field| !field.has_result)?;
        let (name, arguments) = split_word(&field.instruction);
        let shown = match name.to_ascii_uppercase().as_str() {
            "SYMBOL" => Shown::Text(character(arguments, font).unwrap_or('\u{fffd}').to_string()),
            "EQ" => eq_field::spelling(arguments.trim()).map_or(Shown::UnreadEquation, Shown::Text),
            "MACROBUTTON" | "GOTOBUTTON" => Shown::Text(split_word(arguments).1.trim().to_owned()),
            _ => return None,
        };
        match (self.0.last_mut(), shown) {
            (Some(outer), Shown::Text(text)) if !outer.is_past_instruction => {
                outer.instruction.push_str(&text);
                None
            }
            (_, shown) => Some(shown),
        }
    }
}

/// The first word or quoted string, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    match text.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
        None => text.split_at(text.find([' ', '\\']).unwrap_or(text.len())),
    }
}

/// The character of `SYMBOL 177 \f "Symbol"`. Its code is in Windows-1252 unless a switch says otherwise.
fn character<'a>(arguments: &'a str, run_font: Option<&'a str>) -> Option<char> {
    let (code, switches) = split_word(arguments);
    let code = match code.strip_prefix("0x").or(code.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?,
        None => code.parse().ok()?,
    };
    let switch = |letter: char| {
        switches
            .split('\\')
            .skip(1)
            .find_map(|switch| switch.strip_prefix([letter, letter.to_ascii_uppercase()]))
    };
    let font = switch('f').map(|font| font.trim().trim_matches('"')).or(run_font);
    let unicode = char::from_u32(code)?;
    if let Some(drawn) = font.and_then(|font| symbol::in_font(font, unicode)) {
        return Some(drawn);
    }
    let bytes = u16::try_from(code).map(u16::to_be_bytes);
    match bytes {
        _ if switch('u').is_some() => Some(unicode),
        Ok([0, byte]) => WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next(),
        Ok(bytes) if switch('j').is_some() => SHIFT_JIS.decode_without_bom_handling(&bytes).0.chars().next(),
        _ => Some(unicode),
    }
}
