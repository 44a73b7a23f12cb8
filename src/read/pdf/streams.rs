//! Unpacks content streams. hayro would do so without a bound, and in silence when they are damaged.

use std::collections::HashSet;
use std::io::Read;

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};

use crate::read::{Limits, ReadError};

/// hayro stops drawing forms within forms at this depth.
const DEEPEST_FORM: usize = 50;

/// Drawing instructions, or as much of them as could be had.
#[derive(Default)]
pub struct Instructions {
    pub data: Vec<u8>,
    pub is_damaged: bool,
}

pub struct Unpacker {
    limits: Limits,
    /// Each stream counts once toward the limit.
    counted: HashSet<ObjectIdentifier>,
    total: u64,
    sound_forms: HashSet<ObjectIdentifier>,
}

impl Unpacker {
    pub fn new(limits: Limits) -> Self {
        Self { limits, counted: HashSet::new(), total: 0, sound_forms: HashSet::new() }
    }

    pub fn page(&mut self, page: &Page) -> Result<Instructions, ReadError> {
        let mut whole = Instructions::default();
        match page.raw().get::<Object>("Contents") {
            Some(Object::Stream(stream)) => return self.stream(&stream),
            Some(Object::Array(parts)) => self.add_parts(&parts, &mut whole)?,
            _ => {
                // A blank page has no stream. One with a stream under an unknown key has a garbled key.
                let is_stray = |key: Name| {
                    !matches!(key.as_str(), "Thumb" | "Metadata") && page.raw().get::<Stream>(key).is_some()
                };
                whole.is_damaged =
                    page.raw().get_ref("Contents").is_some() || page.raw().keys().any(is_stray);
            }
        }
        Ok(whole)
    }

    fn add_parts(&mut self, parts: &Array, whole: &mut Instructions) -> Result<(), ReadError> {
        let mut missing = parts.raw_iter().count();
        for stream in parts.iter::<Object>().filter_map(Object::into_stream) {
            let part = self.stream(&stream)?;
            whole.data.extend(part.data);
            whole.data.push(b'\n');
            self.limits.check_unpacked_size(whole.data.len() as u64)?;
            whole.is_damaged |= part.is_damaged;
            missing -= 1;
        }
        whole.is_damaged |= missing > 0;
        Ok(())
    }

    pub fn stream(&mut self, stream: &Stream) -> Result<Instructions, ReadError> {
        let is_deflated = stream.filters()[..] == [Filter::FlateDecode];
        let inflated = if is_deflated { self.inflate(&stream.raw_data())? } else { None };
        let is_damaged = is_deflated && inflated.is_none();
        let instructions = match inflated.filter(|_| !stream.dict().contains_key("DecodeParms")) {
            Some(data) => Instructions { data, is_damaged },
            None => match stream.decoded_data() {
                Ok(data) => Instructions { data: data.into_owned(), is_damaged },
                Err(_) => Instructions { data: Vec::new(), is_damaged: true },
            },
        };
        if self.counted.insert(stream.obj_id()) {
            self.total += instructions.data.len() as u64;
        }
        self.limits.check_unpacked_size(self.total)?;
        Ok(instructions)
    }

    /// `None` if the data is corrupt or cut short.
    fn inflate(&self, packed: &[u8]) -> Result<Option<Vec<u8>>, ReadError> {
        const SMALL: u64 = 16 << 20;
        if packed.trim_ascii().is_empty() {
            return Ok(Some(Vec::new()));
        }
        let mut data = Vec::with_capacity(packed.len().saturating_mul(6).min(SMALL as usize));
        let mut decoder = ZlibDecoder::new(packed);
        let mut outcome = decoder.by_ref().take(SMALL).read_to_end(&mut data);
        if data.len() as u64 == SMALL {
            // Measured before it is kept, so that a refusal takes little memory.
            let mut bounded = ZlibDecoder::new(packed).take(self.limits.unpacked_bytes.saturating_add(1));
            let _ = std::io::copy(&mut bounded, &mut std::io::sink());
            self.limits.check_unpacked_size(bounded.get_ref().total_out())?;
            outcome = decoder.read_to_end(&mut data);
        }
        // Some writers leave out the checksum, or the empty last block as well.
        let lacks_only_its_end = || {
            let mut bare = DeflateDecoder::new(packed.get(2..).unwrap_or_default());
            let is_whole = std::io::copy(&mut bare, &mut std::io::sink()).is_ok();
            (is_whole && bare.get_ref().len() < 4) || packed.trim_ascii_end().ends_with(&[0, 0, 0xff, 0xff])
        };
        Ok((outcome.is_ok() || (!data.is_empty() && lacks_only_its_end())).then_some(data))
    }

    /// Whether every picture and form that `data` draws is there, and every form is whole.
    pub fn has_sound_parts(
        &mut self,
        data: &[u8],
        resources: &Resources,
        depth: usize,
    ) -> Result<bool, ReadError> {
        for name in drawn_names(data) {
            let Some(part) = resources.get_x_object(&name) else { return Ok(false) };
            if !is_form(&part) || !self.sound_forms.insert(part.obj_id()) {
                continue;
            }
            self.limits.check_nesting(depth + 1, "forms")?;
            let form = self.stream(&part)?;
            let own = form_resources(&part);
            let resources = own.as_ref().unwrap_or(resources);
            if form.is_damaged
                || depth >= DEEPEST_FORM
                || !self.has_sound_parts(&form.data, resources, depth + 1)?
            {
                self.sound_forms.remove(&part.obj_id());
                return Ok(false);
            }
        }
        Ok(true)
    }
}

pub fn is_form(stream: &Stream) -> bool {
    stream.dict().get::<Name>("Subtype").is_some_and(|kind| kind.as_str() == "Form")
}

pub fn form_resources<'a>(form: &Stream<'a>) -> Option<Resources<'a>> {
    form.dict().get::<Dict>("Resources").map(Resources::new)
}

/// The names in `/Name Do`, found by search, which is far quicker than parsing.
fn drawn_names(data: &[u8]) -> impl Iterator<Item = Name<'_>> {
    memchr::memmem::find_iter(data, b"Do").filter_map(|at| {
        let before = data[at.saturating_sub(130)..at].trim_ascii_end();
        let slash = memchr::memrchr(b'/', before)?;
        let name = &before[slash + 1..];
        let stands_alone =
            data[at - 1].is_ascii_whitespace() && data.get(at + 2).is_none_or(u8::is_ascii_whitespace);
        let is_name = name.iter().all(|byte| byte.is_ascii_graphic() && !b"()<>[]".contains(byte));
        // "(and/or Do not ...)" is text.
        let is_in_text =
            before[..slash].last().is_some_and(|byte| byte.is_ascii_alphabetic() && !b"qQms".contains(byte));
        Name::new(name).filter(|_| stands_alone && is_name && !is_in_text)
    })
}
