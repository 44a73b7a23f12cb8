//! MathML in plain spelling. It gives meaning by place: the second child of `msup` is the exponent.

use super::is_in;
use crate::read::runs::Runs;
use crate::read::spelling::Raised;

/// The elements that hold text. Around and between the others, white space means nothing.
const TOKENS: &str = "mi mn mo ms";
const LAYOUT: &str = "math semantics mrow mstyle mpadded menclose mfenced mfrac msqrt mroot msup msub msubsup \
    mover munder munderover mtable mtr mtd";

/// An open element.
#[derive(Default)]
pub(super) struct Math {
    children: usize,
    exponent: Option<Raised>,
    separator: String,
    closer: String,
}

impl Math {
    /// Writes what an element starts with.
    pub fn open(name: &str, attribute: impl Fn(&str) -> Option<String>, runs: &mut Runs) -> Self {
        let chosen =
            |name, default: &str| attribute(name).as_deref().unwrap_or(default).chars().take(1).collect();
        let [opener, separator, closer]: [String; 3] = match name {
            "mfenced" => [chosen("open", "("), chosen("separators", ","), chosen("close", ")")],
            "mfrac" => ["((", ")/(", "))"].map(Into::into),
            "msqrt" => ["√(", "", ")"].map(Into::into),
            "mroot" => ["(", ")^(1/(", "))"].map(Into::into),
            "mtable" => ["", "\n", ""].map(Into::into),
            "mtr" => ["", " ", ""].map(Into::into),
            "mspace" => [" ", "", ""].map(Into::into),
            _ => return Self::default(),
        };
        runs.push_plain(&opener);
        Self { separator, closer, ..Self::default() }
    }

    /// Writes what stands before the next child of the element `name`.
    pub fn start_child(&mut self, name: &str, runs: &mut Runs) {
        self.children += 1;
        match (name, self.children) {
            (_, 1) => {}
            ("msup", 2) | ("msubsup", 3) => self.exponent = Some(runs.raise()),
            _ => runs.push_plain(&self.separator),
        }
    }

    pub fn close(self, runs: &mut Runs) {
        if let Some(start) = self.exponent {
            runs.lower(start);
        }
        runs.push_plain(&self.closer);
    }
}

/// What text shows directly within the element `name`. `None` outside MathML.
pub(super) fn shown(name: &str, text: &str) -> Option<String> {
    // The invisible signs for times, and for a function's application, a comma and a plus.
    let visible = || text.trim().replace('\u{2062}', "·").replace(['\u{2061}', '\u{2063}', '\u{2064}'], " ");
    (is_in(TOKENS, name) || is_in(LAYOUT, name)).then(visible)
}
