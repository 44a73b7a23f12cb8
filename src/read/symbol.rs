//! The Symbol and Wingdings fonts, whose codes reach documents as Latin or private-use characters.

/// Adobe's Symbol encoding from 0x20 to 0x7E.
const LOW: &str =
    " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";
/// From 0xA0 to 0xFE. The pieces of tall brackets keep their own code points.
const HIGH: &str = "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪\u{fffd}〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

/// The character that a code of the Symbol font draws.
pub(crate) fn from_code(code: u8) -> Option<char> {
    match code {
        0x20..=0x7e => LOW.chars().nth(usize::from(code - 0x20)),
        0xa0..=0xfe => HIGH.chars().nth(usize::from(code - 0xa0)),
        _ => None,
    }
}

/// Maps U+F020 to U+F0FE, where Windows puts the Symbol font. Other characters are kept.
pub(crate) fn from_private_use(character: char) -> char {
    let code = u32::from(character).checked_sub(0xf000).and_then(|code| u8::try_from(code).ok());
    code.and_then(from_code).unwrap_or(character)
}

/// What a character draws when set in the named font, if that is a font of symbols.
pub(crate) fn in_font(font: &str, character: char) -> Option<char> {
    let code = match u32::from(character) {
        code @ (0x20..=0xff | 0xf020..=0xf0ff) => code as u8,
        _ => return None,
    };
    match (font.to_ascii_lowercase().as_str(), code) {
        ("symbol" | "symbolmt" | "symbol mt", _) => from_code(code),
        (_, b' ') => None,
        ("wingdings", 0x6f..=0x72 | 0xa8) | ("wingdings 2", 0x2a | 0xa3) => Some('☐'),
        ("wingdings", 0x78 | 0xfd | 0xfe) | ("wingdings 2", 0x51..=0x54) => Some('☒'),
        ("wingdings", 0xfc) | ("wingdings 2", 0x50) => Some('✓'),
        ("wingdings", 0xe0 | 0xe8) => Some('→'),
        ("wingdings" | "wingdings 2" | "wingdings 3" | "webdings", _) => Some('•'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn private_use_characters_become_their_symbols() {
        let source = "\u{f070}\u{f0a3}\u{f0d6}\u{f06d}\u{f0b1}\u{f0b4}\u{f057}\u{f0e5}\u{f07e}\u{f0fe}p";
        assert_eq!(source.chars().map(from_private_use).collect::<String>(), "π≤√μ±×Ω∑~⎭p");
    }

    #[test]
    fn only_fonts_of_symbols_change_a_letter() {
        assert_eq!(in_font("Symbol", 'p'), Some('π'));
        assert_eq!(in_font("Wingdings", '\u{f0fe}'), Some('☒'));
        assert_eq!(in_font("Segoe UI Symbol", 'p'), None);
    }
}
