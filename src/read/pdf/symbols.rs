//! Characters of symbol fonts, which PDFs give as private-use code points or as Latin letters.

use crate::read::symbol;

/// A font's family, if its codes are not the letters that they seem to be.
#[derive(Debug, Clone, Copy, Default)]
pub struct Face(Option<&'static str>);

impl Face {
    /// From a PostScript name, such as `ABCDEF+Wingdings-Regular`.
    pub fn named(font: &str) -> Self {
        let name = font.rsplit('+').next().unwrap_or(font);
        let letters = |name: &str| {
            name.bytes()
                .filter(u8::is_ascii_alphanumeric)
                .map(|letter| letter.to_ascii_lowercase())
                .collect::<Vec<_>>()
        };
        if !name.starts_with(['S', 's', 'W', 'w']) {
            return Self(None);
        }
        let families = ["symbol", "wingdings 2", "wingdings 3", "wingdings", "webdings"];
        Self(families.into_iter().find(|family| letters(name).starts_with(&letters(family))))
    }

    /// The character that is shown where the PDF says `character`.
    pub fn shown(self, character: char) -> char {
        let shown = match self.0 {
            None if character.is_ascii() => return character,
            // Symbol has these signs, so they were not its codes taken for Latin-1.
            Some("symbol") if "×÷µ·¬®©".contains(character) => character,
            Some(_) if character == '\u{f020}' => ' ',
            Some(family) => symbol::in_font(family, character).unwrap_or(character),
            // Where the font has no telling name, Symbol is by far the likeliest.
            None => symbol::from_private_use(character),
        };
        match shown {
            '□' | '◻' | '❏'..='❒' => '☐',
            '☑' | '⊠' | '🗹' | '🗷' => '☒',
            other => other,
        }
    }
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
