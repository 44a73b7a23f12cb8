//! Decodes text in any encoding that labs' machines write.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GB18030, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ReadError;
use crate::document::Defect;

/// The encoding is guessed from this many bytes.
const SAMPLE: usize = 1 << 18;

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Damage, or a doubt about the encoding.
    pub defect: Option<Defect>,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, ReadError> {
    let (encoding, rival, bytes) = match (bytes, Encoding::for_bom(bytes)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => {
            return Err(ReadError("this is UTF-32 text, which is not read; save it as UTF-8".to_owned()));
        }
        (_, Some((encoding, mark))) => (encoding, None, &bytes[mark..]),
        (_, None) => {
            let (encoding, rival) = guess(&bytes[..bytes.len().min(SAMPLE)]);
            (encoding, rival, bytes)
        }
    };
    if is_binary(&encoding.decode_without_bom_handling(&bytes[..bytes.len().min(SAMPLE)]).0) {
        let formats = "PDF, DOCX, XLSX, XLS, ODS, CSV, HTML, Markdown and text";
        return Err(ReadError(format!(
            "this is a binary file of an unknown kind; the formats read are {formats}"
        )));
    }
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let name = encoding.name();
    let message = match rival {
        _ if is_damaged => {
            let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
            Some(format!("line {line} is not valid {name}; the file may be cut short or damaged"))
        }
        Some(rival) => {
            Some(format!("the text was read as {name}, but could be {}; save it as UTF-8", rival.name()))
        }
        None => None,
    };
    // A stray byte costs one character, but a file that ends within a character has lost its end.
    let loses_content = is_damaged && text.ends_with('\u{fffd}');
    Ok(Decoded { text, defect: message.map(|message| Defect { page: None, message, loses_content }) })
}

fn is_binary(sample: &str) -> bool {
    let sample = sample.trim_end_matches(['\0', '\u{1a}']);
    let controls = sample.chars().filter(|character| character.is_control() && !character.is_whitespace());
    let weight: usize = controls.map(|control| if control == '\u{1b}' { 0 } else { 1 }).sum();
    weight > 2 && weight * 25 > sample.chars().count()
}

/// The likeliest encoding, and another that reads differently and is as likely.
fn guess(sample: &[u8]) -> (&'static Encoding, Option<&'static Encoding>) {
    if let Some(encoding) =
        unmarked_utf16(sample).or_else(|| is_utf8(sample).then_some(UTF_8)).or_else(|| declared(sample))
    {
        return (encoding, None);
    }
    // An English report's few symbols are too little for a detector of languages, and a misread
    // `±` changes a value. So the detector only adds its vote to how plausible each reading looks.
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let mut readings = [WINDOWS_1252, GB18030, BIG5, SHIFT_JIS, EUC_KR, detected].map(|encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        (plausibility(&text, encoding, encoding == detected), encoding, text)
    });
    readings.sort_by_key(|(score, ..)| -score);
    let [(best, encoding, text), others @ ..] = &readings;
    (encoding, others.iter().find(|(score, _, other)| score == best && other != text).map(|rival| rival.1))
}

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 5 > sample.len() && even * 10 < odd => Some(UTF_16LE),
        (even, odd) if even * 5 > sample.len() && odd * 10 < even => Some(UTF_16BE),
        _ => None,
    }
}

/// Valid, or damaged in clearly fewer places than it has valid characters beyond ASCII.
fn is_utf8(sample: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    invalid * 2 <= valid
}

/// The `charset` of a web page.
fn declared(sample: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&sample[..sample.len().min(2048)]).to_ascii_lowercase();
    let (_, value) = head.split_once("<meta")?.1.split_once("charset=")?;
    let label = value.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', ';', '>', '/']).next()?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn plausibility(text: &str, encoding: &'static Encoding, is_detected: bool) -> i64 {
    let characters: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let score = |window: &[char]| {
        let (character, neighbours) = (window[1], [window[0], window[2]]);
        let in_run = neighbours.iter().any(|neighbour| neighbour.is_alphabetic() && !neighbour.is_ascii());
        let in_word = neighbours.iter().any(char::is_ascii_alphabetic);
        match character {
            _ if character.is_ascii() => 0,
            '\u{fffd}' => -20,
            // Half of a two-byte character often looks like a symbol.
            _ if encoding.is_single_byte() && in_run && !character.is_alphabetic() => -1,
            '±' | '≤' | '≦' | '×' | 'π' | 'μ' | 'µ' | '²' | '√' | '§' | '\u{3380}'..='\u{33df}' => {
                6
            }
            '≥' | '≧' | '°' | '·' | '³' | '–' | '—' | '‘' | '’' | '“' | '”' | '•' | '\u{a0}' | '\u{3000}' => {
                4
            }
            '÷'
            | 'Ω'
            | 'λ'
            | '®'
            | '©'
            | '™'
            | '…'
            | '½'
            | '−'
            | '℃'
            | '□'
            | '■'
            | '、'
            | '。'
            | '\u{ff01}'..='\u{ff5e}' => 2,
            '\u{ff61}'..='\u{ff9f}' => -4,
            _ if character.is_alphabetic() && (in_run || (in_word && character < '\u{250}')) => {
                i64::from(is_detected)
            }
            _ => -4,
        }
    };
    characters.windows(3).map(score).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_round_trip(text: &str, encodings: &[&'static Encoding]) {
        for encoding in encodings {
            let (bytes, _, is_lossy) = encoding.encode(text);
            assert!(!is_lossy, "{} lacks a character of {text}", encoding.name());
            let decoded = decode(&bytes).unwrap();
            assert_eq!((decoded.text.as_ref(), decoded.defect), (text, None), "{}", encoding.name());
        }
    }

    #[test]
    fn a_few_symbols_are_enough_to_tell_the_code_page() {
        let all = [UTF_8, WINDOWS_1252, GB18030, BIG5, SHIFT_JIS, EUC_KR];
        assert_round_trip("Tune-up 2±1 dBm", &all);
        assert_round_trip("See §1.1310: 3 × 5 at 25°C", &all);
        assert_round_trip("S = PG/4πR2, 80 dBμV/m, √f", &all[2..]);
        assert_round_trip("mW/cm² ≤ 1", &[GB18030, EUC_KR]);
        assert_round_trip("Prüfbericht: 80 dBµV/m, 1 mW/cm²", &[WINDOWS_1252]);
    }

    #[test]
    fn text_in_other_scripts_is_decoded() {
        assert_round_trip("射频暴露评估报告，天线增益 2±1 dBi", &[GB18030]);
        assert_round_trip("射頻暴露評估報告，天線增益 2±1 dBi", &[BIG5]);
        assert_round_trip("電波ばく露の評価、アンテナ利得 2±1 dBi", &[SHIFT_JIS]);
        assert_round_trip("전자파 노출 평가 보고서, 안테나 이득 2±1 dBi, 3 ㎽", &[EUC_KR]);
    }

    #[test]
    fn utf16_needs_no_mark() {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for text in ["2±1 dBm ≤ 3", "\u{feff}2±1 dBm ≤ 3"] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
                assert_eq!(decode(&bytes).unwrap().text, "2±1 dBm ≤ 3");
            }
        }
    }

    #[test]
    fn text_cut_within_a_character_is_disclosed() {
        let bytes = "± ± ± ±\n≤".as_bytes();
        let defect = decode(&bytes[..bytes.len() - 1]).unwrap().defect.unwrap();
        assert!(defect.loses_content && defect.message.starts_with("line 2 is not valid UTF-8"));
    }
}
