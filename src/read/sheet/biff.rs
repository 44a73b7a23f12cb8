//! The records of an Excel 97-2003 workbook, as [MS-XLS] defines them.

const CONTINUE: u16 = 0x003c;

/// A record, read from front to back. Each method gives `None` at its end.
pub(super) struct Record<'a> {
    pub kind: u16,
    data: &'a [u8],
    /// The parts that follow in `Continue` records, last first.
    more: Vec<&'a [u8]>,
}

/// Text, and the font that starts at each of some of its UTF-16 units.
pub(super) struct RichString {
    pub units: Vec<u16>,
    pub fonts: Vec<(u16, u16)>,
}

fn split_record<'a>(stream: &mut &'a [u8]) -> Option<(u16, &'a [u8])> {
    let (&[a, b, c, d], rest) = stream.split_first_chunk()?;
    let (data, rest) = rest.split_at_checked(usize::from(u16::from_le_bytes([c, d])))?;
    *stream = rest;
    Some((u16::from_le_bytes([a, b]), data))
}

impl<'a> Record<'a> {
    /// Takes the next record from the stream.
    pub fn next(stream: &mut &'a [u8]) -> Option<Self> {
        let (kind, data) = split_record(stream)?;
        let mut more = Vec::new();
        while stream.starts_with(&CONTINUE.to_le_bytes()) {
            more.push(split_record(stream)?.1);
        }
        more.reverse();
        Some(Self { kind, data, more })
    }

    pub fn remaining(&self) -> usize {
        self.data.len()
    }

    pub fn u8(&mut self) -> Option<u8> {
        while self.data.is_empty() {
            self.data = self.more.pop()?;
        }
        self.data.split_off_first().copied()
    }

    pub fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.u8()?;
        }
        Some(bytes)
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub fn skip(&mut self, count: u32) -> Option<()> {
        (0..count).try_for_each(|_| self.u8().map(drop))
    }

    /// A number packed into 30 bits: an integer or the top of a float, perhaps times 100.
    pub fn packed_number(&mut self) -> Option<f64> {
        let bits = self.u32()?;
        let is_integer = bits & 2 != 0;
        let value = if is_integer {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !3) << 32)
        };
        Some(if bits & 1 != 0 { value / 100.0 } else { value })
    }

    /// A string whose length takes one byte.
    pub fn short_string(&mut self) -> Option<String> {
        let length = self.u8()?;
        Some(String::from_utf16_lossy(&self.string_of(length.into())?.units))
    }

    pub fn string(&mut self) -> Option<String> {
        Some(String::from_utf16_lossy(&self.rich_string()?.units))
    }

    pub fn rich_string(&mut self) -> Option<RichString> {
        let length = self.u16()?;
        self.string_of(length)
    }

    fn string_of(&mut self, length: u16) -> Option<RichString> {
        let mut flags = self.u8()?;
        let runs = if flags & 8 != 0 { self.u16()? } else { 0 };
        let phonetic_bytes = if flags & 4 != 0 { self.u32()? } else { 0 };
        let mut units = Vec::new();
        for _ in 0..length {
            // Where the characters go on in the next part, it says again how wide they are.
            if self.data.is_empty() {
                flags = self.u8()?;
            }
            units.push(if flags & 1 != 0 { self.u16()? } else { self.u8()?.into() });
        }
        let fonts = (0..runs).map(|_| self.u16().zip(self.u16())).collect::<Option<_>>()?;
        self.skip(phonetic_bytes)?;
        Some(RichString { units, fonts })
    }
}
