//! RC4 encryption of the records of an Excel 97-2003 workbook ([MS-XLS] 2.2.10).

use std::borrow::Cow;

use md5::Md5;
use rc4::consts::U16;
use rc4::{KeyInit, Rc4, StreamCipher};
use sha1::Sha1;

use super::{Header, hash, is_verified, password};

const FILE_PASS: u16 = 0x002f;
/// Its first four bytes, the sheet's offset, are not encrypted.
const SHEET_ENTRY: u16 = 0x0085;
/// BOF, FilePass, UsrExcl, FileLock, InterfaceHdr, RRDInfo and RRDHead.
const NEVER_ENCRYPTED: [u16; 7] = [0x0809, FILE_PASS, 0x0194, 0x0195, 0x00e1, 0x0196, 0x0138];
/// The key changes after so many bytes of the stream.
const BLOCK: usize = 1024;

/// The stream in the clear. `None` if it needs another password, or is encrypted in another way.
pub(in crate::read) fn decrypt_records(stream: &[u8]) -> Option<Cow<'_, [u8]>> {
    // FilePass follows BOF, or the WriteProtect record after that.
    let Some((_, _, settings)) = records(stream).take(3).find(|&(kind, ..)| kind == FILE_PASS) else {
        return Some(Cow::Borrowed(stream));
    };
    let key = Key::new(settings)?;
    // The key stream runs on under the parts that are not encrypted.
    let mut mixed = stream.to_vec();
    for (number, block) in (0..).zip(mixed.chunks_mut(BLOCK)) {
        key.apply(number, block)?;
    }
    let mut clear = stream.to_vec();
    for (kind, start, data) in records(stream).filter(|(kind, ..)| !NEVER_ENCRYPTED.contains(kind)) {
        let skipped = if kind == SHEET_ENTRY { data.len().min(4) } else { 0 };
        let range = start + skipped..start + data.len();
        clear[range.clone()].copy_from_slice(&mixed[range]);
    }
    Some(Cow::Owned(clear))
}

/// Each record's kind, and its data with their offset.
fn records(stream: &[u8]) -> impl Iterator<Item = (u16, usize, &[u8])> {
    let at = |offset: usize| {
        let (&[a, b, c, d], rest) = stream.get(offset..)?.split_first_chunk()?;
        Some((u16::from_le_bytes([a, b]), offset + 4, rest.get(..usize::from(u16::from_le_bytes([c, d])))?))
    };
    std::iter::successors(at(0), move |&(_, start, data)| at(start + data.len()))
}

struct Key {
    base: Vec<u8>,
    hash: fn(&[u8], &[u8]) -> Vec<u8>,
    /// How many bytes of a block's key count. The others are zero.
    length: usize,
}

impl Key {
    fn new(settings: &[u8]) -> Option<Self> {
        match settings {
            // [MS-OFFCRYPTO] 2.3.6
            [1, 0, 1, 0, 1, 0, rest @ ..] => {
                let (salt, verifier) = rest.split_at_checked(16)?;
                let salted = [&hash::<Md5>(&password(), &[])[..5], salt].concat().repeat(16);
                let base = hash::<Md5>(&salted, &[])[..5].to_vec();
                Self { base, hash: hash::<Md5>, length: 16 }.verified::<Md5>(verifier.to_vec())
            }
            // [MS-OFFCRYPTO] 2.3.5
            [1, 0, 2..=4, 0, 2, 0, rest @ ..] => {
                let Header { key_bits, salt, verifier } = Header::new(rest)?;
                let length = if key_bits == 128 { 16 } else { 5 };
                Self { base: hash::<Sha1>(salt, &password()), hash: hash::<Sha1>, length }
                    .verified::<Sha1>(verifier)
            }
            _ => None,
        }
    }

    fn verified<D: sha2::Digest>(self, mut verifier: Vec<u8>) -> Option<Self> {
        self.apply(0, &mut verifier)?;
        is_verified::<D>(&verifier).then_some(self)
    }

    fn apply(&self, block: u32, data: &mut [u8]) -> Option<()> {
        let mut key = (self.hash)(&self.base, &block.to_le_bytes());
        key.truncate(self.length);
        key.resize(16, 0);
        Rc4::<U16>::new_from_slice(&key).ok()?.apply_keystream(data);
        Some(())
    }
}
