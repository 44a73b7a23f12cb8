//! Characters of symbol fonts, which PDFs give as private-use code points or as Latin letters.

/// A font whose codes are not the letters that they seem to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    Symbol,
    Wingdings,
    Wingdings2,
    /// Pictures of no meaning to a calculation.
    Ornaments,
    Text,
}

/// Adobe's Symbol encoding from 0x20 to 0x7E, and from 0xA0 to 0xFE.
const SYMBOL_LOW: &str =
    " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";
const SYMBOL_HIGH: &str =
    "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ 〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

impl Face {
    pub fn named(font: &str) -> Self {
        let name = font.rsplit('+').next().unwrap_or(font).to_ascii_lowercase().replace([' ', '-'], "");
        if name.starts_with("symbol") || name.starts_with("euclidsymbol") {
            Self::Symbol
        } else if name.starts_with("wingdings2") {
            Self::Wingdings2
        } else if name.starts_with("wingdings3") || name.starts_with("webdings") {
            Self::Ornaments
        } else if name.starts_with("wingdings") {
            Self::Wingdings
        } else {
            Self::Text
        }
    }

    /// The character that is shown where the PDF says `character`.
    pub fn shown(self, character: char) -> char {
        let private = ('\u{f020}'..='\u{f0ff}').contains(&character);
        let code = (u32::from(character) & 0xff) as u8;
        // These are not in the font, so they can only be its codes read as Latin-1.
        let mistaken = match self {
            Self::Text => false,
            Self::Symbol => {
                character.is_ascii_alphabetic()
                    || matches!(character, '£' | '³' | '´' | 'Ö' | '»' | '¸' | 'å')
            }
            _ => ('!'..='ÿ').contains(&character),
        };
        if !private && !mistaken {
            return match character {
                '□' | '◻' | '❏'..='❒' => '☐',
                '☑' | '⊠' | '🗹' | '🗷' => '☒',
                other => other,
            };
        }
        match (self, code) {
            (_, b' ') => ' ',
            (Self::Wingdings, 0x6f..=0x72 | 0xa8) | (Self::Wingdings2, 0x2a | 0x30 | 0x35 | 0xa3) => '☐',
            (Self::Wingdings, 0x78 | 0xfd | 0xfe) | (Self::Wingdings2, 0x51..=0x54) => '☒',
            (Self::Wingdings, 0xfc) | (Self::Wingdings2, 0x50) => '✓',
            (Self::Wingdings, 0xfb) | (Self::Wingdings2, 0x4f) => '✗',
            (Self::Wingdings, 0x6e) => '■',
            (Self::Wingdings, 0xe0 | 0xe8) => '→',
            (Self::Wingdings | Self::Wingdings2 | Self::Ornaments, _) => '•',
            // Where the font has no telling name, Symbol is by far the likeliest.
            (_, ..0xa0) => symbol(SYMBOL_LOW, code - 0x20),
            (_, _) => symbol(SYMBOL_HIGH, code - 0xa0),
        }
    }
}

fn symbol(table: &str, index: u8) -> char {
    table.chars().nth(index.into()).unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(font: &str, text: &str) -> String {
        text.chars().map(|character| Face::named(font).shown(character)).collect()
    }

    #[test]
    fn private_use_characters_depend_on_the_font() {
        assert_eq!(
            shown("ABCDEF+SymbolMT", "\u{f070}\u{f0a3}\u{f0d6}\u{f06d}\u{f0b4}\u{f0e5}\u{f0fe}"),
            "π≤√μ×∑⎭"
        );
        assert_eq!(shown("Wingdings-Regular", "\u{f070}\u{f0fe}\u{f06c}"), "☐☒•");
        assert_eq!(shown("Wingdings 2", "\u{f0a3}\u{f052}"), "☐☒");
    }

    #[test]
    fn latin_letters_are_greek_only_in_symbol() {
        assert_eq!(shown("Symbol", "4p£±"), "4π≤±");
        assert_eq!(shown("SegoeUISymbol", "4p£±"), "4p£±");
    }
}
