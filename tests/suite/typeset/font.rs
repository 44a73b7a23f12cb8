//! The standard PDF fonts, which need no embedding: their codes and widths.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Face {
    Regular,
    Bold,
    Symbol,
}

#[derive(Clone, Copy)]
pub struct Font {
    pub face: Face,
    pub size: f32,
}

pub struct Glyph {
    pub face: Face,
    pub code: u8,
    /// In thousandths of the font size.
    width: u16,
}

/// Widths of the printable ASCII characters.
const REGULAR: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278,
    500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469,
    556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500,
    278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
const BOLD: [u16; 95] = [
    278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667, 611, 778, 722, 278,
    556, 722, 611, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 333, 278, 333, 584,
    556, 333, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556, 278, 889, 611, 611, 611, 611, 389, 556,
    333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
];

impl Face {
    pub const ALL: [Self; 3] = [Self::Regular, Self::Bold, Self::Symbol];

    pub fn name(self) -> &'static str {
        match self {
            Self::Regular => "Helvetica",
            Self::Bold => "Helvetica-Bold",
            Self::Symbol => "Symbol",
        }
    }
}

impl Font {
    pub const fn regular(size: f32) -> Self {
        Self { face: Face::Regular, size }
    }

    pub const fn bold(size: f32) -> Self {
        Self { face: Face::Bold, size }
    }

    /// Like a word processor, takes from Symbol what the text font lacks.
    pub fn glyph(self, character: char) -> Glyph {
        let latin = |width| Glyph { face: self.face, code: character as u8, width };
        let symbol = |code, width| Glyph { face: Face::Symbol, code, width };
        match character {
            ' '..='~' => latin(if self.face == Face::Bold { BOLD } else { REGULAR }[character as usize - 32]),
            '±' | '×' => latin(584),
            '²' => latin(333),
            '°' => latin(400),
            '§' => latin(556),
            'µ' => latin(if self.face == Face::Bold { 611 } else { 556 }),
            'π' => symbol(0x70, 549),
            'λ' => symbol(0x6c, 549),
            '≤' => symbol(0xa3, 549),
            '≥' => symbol(0xb3, 549),
            '√' => symbol(0xd6, 549),
            _ => panic!("no glyph for {character:?}; add it to {}", file!()),
        }
    }

    pub fn width(self, text: &str) -> f32 {
        text.chars().map(|character| f32::from(self.glyph(character).width)).sum::<f32>() * self.size / 1000.0
    }

    /// Breaks at spaces. A word that is too long gets a line of its own.
    pub fn wrap(self, text: &str, width: f32) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => *line += &format!(" {word}"),
                _ => lines.push(word.to_owned()),
            }
        }
        lines
    }
}
