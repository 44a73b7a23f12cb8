//! A page's text straight from its instructions, without loading a font program or placing a glyph.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_interpret::hayro_cmap::{BfString, CMap, load_embedded};
use hayro_interpret::hayro_syntax::content::UntypedIter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};

use super::streams::{Unpacker, form_resources, is_form};

const DEEPEST_FORM: usize = 8;

#[derive(Default)]
pub struct FirstLook {
    fonts: HashMap<ObjectIdentifier, Option<Rc<Decoder>>>,
    forms: HashMap<ObjectIdentifier, Option<String>>,
}

impl FirstLook {
    /// In drawing order and lower case, without white space. `None` where there is any doubt.
    pub fn text(&mut self, page: &Page, unpacker: &mut Unpacker) -> Option<String> {
        let annotations = page.raw().get::<Array>("Annots");
        let shows_text = |note: Dict| {
            note.get::<Name>("Subtype").is_some_and(|kind| matches!(kind.as_str(), "FreeText" | "Widget"))
        };
        if annotations.is_some_and(|annotations| annotations.iter::<Dict>().any(shows_text)) {
            return None;
        }
        let instructions = unpacker.page(page).ok().filter(|instructions| !instructions.is_damaged)?;
        self.read(&instructions.data, page.resources(), unpacker, 0)
    }

    fn read(
        &mut self,
        data: &[u8],
        resources: &Resources,
        unpacker: &mut Unpacker,
        depth: usize,
    ) -> Option<String> {
        let mut text = String::new();
        let (mut font, mut saved) = (None::<Rc<Decoder>>, Vec::new());
        let mut instructions = UntypedIter::new(data);
        while let Some(instruction) = instructions.next() {
            match (&**instruction.operator, instruction.operands()) {
                (b"q", _) => saved.push(font.clone()),
                (b"Q", _) => font = saved.pop().unwrap_or(font),
                (b"Tf", mut operands) => {
                    let Object::Name(name) = operands.next()? else { return None };
                    font = self.decoder(name, resources);
                }
                (b"Tj" | b"'" | b"\"" | b"TJ", operands) => match operands.last()? {
                    Object::String(string) => decode(font.as_deref(), string.as_bytes(), &mut text)?,
                    Object::Array(parts) => {
                        for string in parts.iter::<Object>().filter_map(Object::into_string) {
                            decode(font.as_deref(), string.as_bytes(), &mut text)?;
                        }
                    }
                    _ => return None,
                },
                (b"Do", mut operands) => {
                    let Object::Name(name) = operands.next()? else { return None };
                    let part = resources.get_x_object(name)?;
                    if is_form(&part) {
                        text.push_str(&self.form(&part, resources, unpacker, depth)?);
                    }
                }
                _ => {}
            }
        }
        Some(text)
    }

    fn form(
        &mut self,
        form: &Stream,
        outer: &Resources,
        unpacker: &mut Unpacker,
        depth: usize,
    ) -> Option<String> {
        if let Some(known) = self.forms.get(&form.obj_id()) {
            return known.clone();
        }
        let instructions =
            unpacker.stream(form).ok().filter(|form| !form.is_damaged && depth < DEEPEST_FORM)?;
        let text = self.read(
            &instructions.data,
            form_resources(form).as_ref().unwrap_or(outer),
            unpacker,
            depth + 1,
        );
        let text = text.filter(|text| text.len() < 1 << 20);
        self.forms.insert(form.obj_id(), text.clone());
        text
    }

    fn decoder(&mut self, name: &Name, resources: &Resources) -> Option<Rc<Decoder>> {
        let load = || Decoder::new(&resources.get_font(name)?).map(Rc::new);
        match resources.fonts.get_ref(name) {
            Some(reference) => self.fonts.entry(reference.into()).or_insert_with(load).clone(),
            None => load(),
        }
    }
}

struct Decoder {
    code_length: usize,
    to_unicode: Option<CMap>,
    /// The codes below 128 that are known to be ASCII, as bits.
    ascii: u128,
}

impl Decoder {
    fn new(font: &Dict) -> Option<Self> {
        let to_unicode = font.get::<Stream>("ToUnicode");
        let to_unicode =
            to_unicode.and_then(|stream| CMap::parse(&stream.decoded_data().ok()?, load_embedded));
        let encoding = font.get::<Object>("Encoding");
        if font.get::<Name>("Subtype")?.as_str() == "Type0" {
            let is_identity = encoding?.into_name()?.as_str().starts_with("Identity");
            return is_identity.then_some(Self { code_length: 2, to_unicode, ascii: 0 });
        }
        let ascii = match encoding {
            Some(Object::Name(_)) => u128::MAX,
            Some(Object::Dict(encoding)) => unchanged_codes(&encoding),
            _ if font.contains_key("FontDescriptor") => 0,
            _ => u128::MAX,
        };
        Some(Self { code_length: 1, to_unicode, ascii })
    }
}

fn unchanged_codes(encoding: &Dict) -> u128 {
    let (mut unchanged, mut code) = (u128::MAX, 0);
    for entry in encoding.get::<Array>("Differences").iter().flat_map(Array::iter::<Object>) {
        match entry {
            Object::Name(name) => {
                if code < 128 && name.as_str().as_bytes() != [code as u8] {
                    unchanged &= !(1 << code);
                }
                code = u32::saturating_add(code, 1);
            }
            number => code = number.into_i32().unwrap_or(0).unsigned_abs(),
        }
    }
    unchanged
}

/// `None` for a code whose meaning only the font program knows.
fn decode(font: Option<&Decoder>, bytes: &[u8], text: &mut String) -> Option<()> {
    // Word sets spaces in fonts that it uses for nothing else.
    if bytes.iter().all(|byte| matches!(byte, 0 | b' ')) && font.is_none() {
        return Some(());
    }
    let font = font?;
    let mut push = |character: char| match character {
        blank if blank.is_whitespace() => {}
        ascii if ascii.is_ascii() => text.push(ascii.to_ascii_lowercase()),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => text.push('-'),
        other => {
            unicode_normalization::char::decompose_compatible(other, |part| text.extend(part.to_lowercase()))
        }
    };
    for code in bytes.chunks(font.code_length) {
        let code = code.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        match font.to_unicode.as_ref().and_then(|map| map.lookup_bf_string(code)) {
            Some(BfString::Char(character)) => push(character),
            Some(BfString::String(string)) => string.chars().for_each(&mut push),
            None if code < 128 && font.ascii >> code & 1 == 1 => push(char::from(code as u8)),
            // The dashes of Windows-1252, then its other signs and accented letters.
            None if font.ascii == u128::MAX => {
                push(if matches!(code, 0x96 | 0x97) { '-' } else { char::from(code as u8) })
            }
            None if code == 32 || code == 3 => {}
            None => return None,
        }
    }
    Some(())
}
