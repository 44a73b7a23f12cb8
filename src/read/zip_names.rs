//! The names in a zip archive. Windows writes them in its own code page, and does not say which.

use std::io::{Read, Seek};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use zip::ZipArchive;

/// The general-purpose flag that marks a name as UTF-8.
const UTF8_FLAG: u16 = 1 << 11;
/// The code pages that can be told apart. The first is taken in doubt, because most labs are in China.
const CODE_PAGES: [&Encoding; 5] = [GBK, BIG5, SHIFT_JIS, EUC_KR, IBM866];

/// In the order of the archive, with `/` between folders.
pub(crate) fn file_names<R: Read + Seek>(archive: &ZipArchive<R>) -> Vec<String> {
    let is_marked =
        |index| archive.by_index_data(index).is_ok_and(|file| file.flags().as_u16() & UTF8_FLAG != 0);
    let unmarked = archive.file_names_raw().enumerate().filter(|&(index, _)| !is_marked(index));
    let encoding = code_page(&unmarked.map(|(_, name)| name).collect::<Vec<_>>());
    let name = |(index, raw): (usize, &[u8])| {
        let decoded = encoding
            .filter(|_| !is_marked(index))
            .and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(raw));
        // The library reads UTF-8, or else code page 437 as the specification has it.
        let name = decoded.or_else(|| archive.name_for_index(index)?.ok());
        // A backslash is also the second byte of some characters, so it is replaced only now.
        name.unwrap_or_else(|| String::from_utf8_lossy(raw)).replace('\\', "/")
    };
    archive.file_names_raw().enumerate().map(name).collect()
}

/// `None` for UTF-8, which macOS and Linux do not mark, and for Western code pages.
fn code_page(names: &[&[u8]]) -> Option<&'static Encoding> {
    let sample = names.join(&b'\n');
    if str::from_utf8(&sample).is_ok() || is_western(&sample) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = Some(detector.guess(None, Utf8Detection::Deny)).filter(|guess| CODE_PAGES.contains(guess));
    let fits = |encoding: &&'static Encoding| !encoding.decode_without_bom_handling(&sample).1;
    guess.into_iter().chain(CODE_PAGES).find(fits)
}

/// Whether the bytes beyond ASCII are the accented letters of code page 437, within Latin words.
fn is_western(sample: &[u8]) -> bool {
    let words =
        sample.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).filter(|word| !word.is_ascii());
    let (plain, accented): (Vec<u8>, Vec<u8>) = words.flatten().partition(|byte| byte.is_ascii());
    plain.len() > accented.len() && accented.iter().all(|byte| matches!(byte, 0x80..=0xa5 | 0xe1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::testing::zip;

    /// The names that are read from an archive that has these bytes for them, without the UTF-8 flag.
    fn read_back(names: &[Vec<u8>]) -> Vec<String> {
        let stand_ins: Vec<String> =
            names.iter().zip('p'..).map(|(name, letter)| letter.to_string().repeat(name.len())).collect();
        let mut archive = zip(&stand_ins.iter().map(|name| (name.as_str(), "")).collect::<Vec<_>>());
        for (name, stand_in) in names.iter().zip(&stand_ins) {
            while let Some(start) = memchr::memmem::find(&archive, stand_in.as_bytes()) {
                archive[start..start + name.len()].copy_from_slice(name);
            }
        }
        file_names(&ZipArchive::new(std::io::Cursor::new(archive)).unwrap())
    }

    #[test]
    fn names_are_read_in_the_code_page_that_wrote_them() {
        for (encoding, names) in [
            // The second name is valid UTF-8 by chance.
            (GBK, &["射频暴露报告.pdf", "图片.pdf", "antenna.pdf"][..]),
            (GBK, &["天线.pdf"]),
            (GBK, &["FCC认证/说明书.pdf"]),
            (BIG5, &["測試報告.pdf", "天線規格書.pdf", "功率.pdf"]),
            (SHIFT_JIS, &["アンテナ仕様書.pdf", "試験成績表.pdf"]),
            (EUC_KR, &["시험 성적서.pdf", "안테나 사양서.pdf"]),
            (IBM866, &["Протокол испытаний.pdf", "Антенна.pdf"]),
            (encoding_rs::UTF_8, &["Prüfbericht.pdf", "天线.pdf"]),
        ] {
            let raw: Vec<Vec<u8>> = names.iter().map(|name| encoding.encode(name).0.into_owned()).collect();
            assert_eq!(read_back(&raw), names, "{}", encoding.name());
        }
        assert_eq!(read_back(&[b"Ger\x84t\\Pr\x81fbericht.pdf".to_vec()]), ["Gerät/Prüfbericht.pdf"]);
    }
}
