//! Removes the markup within a line or a cell: Markdown, HTML tags, and LaTeX between dollars.

use std::ops::Range;

use super::tags::{self, Tag};
use super::{emphasis, latex};
use crate::document::Text;
use crate::read::spelling::{Placed, Raised, Spelling};
use crate::read::{Limits, ReadError};

/// The text without its markup, normalised. Spaces are kept.
pub(super) fn plain(source: &Text, limits: &Limits) -> Result<Text, ReadError> {
    let source: Vec<Placed> = source.chars().collect();
    let mut inline = Inline { hidden: emphasis::marks(&source), ..Inline::new(&source, limits) };
    let mut index = 0;
    while index < source.len() {
        index = inline.step(index)?;
    }
    while let Some(start) = inline.raised.pop() {
        inline.output.lower(start);
    }
    Ok(inline.output.finish())
}

/// The text with its LaTeX in plain spelling, as MathJax shows it. Nothing else is markup.
pub(in crate::read) fn typeset(source: &Text, limits: &Limits) -> Result<Text, ReadError> {
    let source: Vec<Placed> = source.chars().collect();
    let mut inline = Inline { escapes_brackets: false, ..Inline::new(&source, limits) };
    let mut index = 0;
    while let Some(&(character, origin)) = source.get(index) {
        if let Some((content, end)) = inline.mathematics(index) {
            latex::convert(&source[content], &mut inline.output, limits)?;
            index = end;
        } else {
            inline.output.push(character, origin);
            index += 1;
        }
    }
    Ok(inline.output.finish())
}

struct Inline<'a> {
    source: &'a [Placed],
    hidden: Vec<bool>,
    output: Spelling,
    raised: Vec<Raised>,
    /// A failed search for the end of `\(` or `\[` got this far, and is not repeated.
    searched_to: usize,
    /// In Markdown, `\(` and `\[` may be plain brackets.
    escapes_brackets: bool,
    limits: &'a Limits,
}

impl<'a> Inline<'a> {
    fn new(source: &'a [Placed], limits: &'a Limits) -> Self {
        let (hidden, raised) = (Vec::new(), Vec::new());
        Self {
            source,
            hidden,
            output: Spelling::default(),
            raised,
            searched_to: 0,
            escapes_brackets: true,
            limits,
        }
    }

    fn at(&self, index: usize) -> char {
        self.source.get(index).map_or('\n', |&(character, _)| character)
    }

    fn starts_with(&self, index: usize, prefix: &str) -> bool {
        prefix.chars().zip(index..).all(|(character, index)| self.at(index) == character)
    }

    /// Converts what starts at `index`, and returns the index after it.
    fn step(&mut self, index: usize) -> Result<usize, ReadError> {
        let (character, origin) = self.source[index];
        if self.hidden[index] {
            return Ok(index + 1);
        }
        if let Some((content, end)) = self.mathematics(index) {
            // Converters pad mathematics with a second space, which is no gap between columns.
            if index >= 3 && self.starts_with(index - 2, "  ") && self.at(index - 3) != ' ' {
                self.output.trim_end();
                self.output.push_space(origin);
            }
            latex::convert(&self.source[content], &mut self.output, self.limits)?;
            return Ok(end + usize::from(self.starts_with(end, "  ") && self.at(end + 2) != ' '));
        }
        match character {
            '\\' if "\\`*_{}[]()#+-.!|<>~$^&=%".contains(self.at(index + 1)) => {
                self.output.push(self.at(index + 1), self.source[index + 1].1);
                return Ok(index + 2);
            }
            '<' | '~' if let Some(end) = self.struck_end(index) => return Ok(end),
            '<' if let Some(tag) = Tag::at(&self.source[index..]) => {
                self.tag(&tag, index)?;
                return Ok(index + tag.length);
            }
            '&' if let Some((text, length)) = tags::entity_at(&self.source[index..]) => {
                self.output.push_str(&text, origin);
                return Ok(index + length);
            }
            '^' if let Some(end) = self.script_end(index) => {
                let start = self.output.raise(origin);
                self.source[index + 1..end]
                    .iter()
                    .for_each(|&(raised, origin)| self.output.push(raised, origin));
                self.output.lower(start);
                return Ok(end + 1);
            }
            '~' if let Some(end) = self.script_end(index).filter(|_| self.is_subscript(index)) => {
                self.hidden[end] = true;
            }
            '[' if self.hide_link(index) => {}
            '!' if self.at(index + 1) == '[' && self.hide_link(index + 1) => self.hidden[index + 1] = true,
            '\u{c}' => {}
            '\u{1b}' if let Some(end) = self.colour_code_end(index) => return Ok(end + 1),
            // Fixed-width exports pad with zeros.
            '\0' => self.output.push(' ', origin),
            other => self.output.push(other, origin),
        }
        Ok(index + 1)
    }

    fn tag(&mut self, tag: &Tag, index: usize) -> Result<(), ReadError> {
        let origin = self.source[index].1;
        match (tag.name.as_str(), tag.closes) {
            ("sup", false) => {
                self.raised.push(self.output.raise(origin));
                self.limits.check_nesting(self.raised.len(), "tags")?;
            }
            ("sup", true) => self.raised.pop().into_iter().for_each(|start| self.output.lower(start)),
            ("br" | "p" | "div" | "li" | "tr", _) if self.output.last().is_some_and(|last| last != '\n') => {
                self.output.trim_end();
                self.output.push('\n', origin);
            }
            ("td" | "th", true) => self.output.push_space(origin),
            _ => {}
        }
        Ok(())
    }

    /// The content of the mathematics that starts at `index`, and the index after its end.
    fn mathematics(&mut self, index: usize) -> Option<(Range<usize>, usize)> {
        let (width, closer) = match (self.at(index), self.at(index + 1)) {
            ('$', '$') => (2, "$$"),
            ('$', _) => (1, "$"),
            ('\\', '(') if index >= self.searched_to => (2, "\\)"),
            ('\\', '[') if index >= self.searched_to => (2, "\\]"),
            ('\\', 'b') if index >= self.searched_to && self.starts_with(index, "\\begin{") => {
                return self.environment(index);
            }
            _ => return None,
        };
        let start = index + width;
        let end = (start..self.source.len()).find(|&end| self.starts_with(end, closer));
        if closer.starts_with('\\') {
            self.searched_to = end.unwrap_or(self.source.len());
        }
        let end = end.filter(|&end| end > start)?;
        let has_latex = (start..end).any(|index| match self.at(index) {
            '\\' => self.at(index + 1).is_ascii_alphabetic() || ",;%".contains(self.at(index + 1)),
            '^' | '_' => self.at(index + 1) == '{',
            _ => false,
        });
        let is_tight = !self.at(start).is_whitespace() && !self.at(end - 1).is_whitespace();
        let is_mathematics = match closer {
            "$$" => true,
            // Not the prices in "$5 to $10".
            "$" => has_latex || (is_tight && !self.at(end + 1).is_ascii_digit()),
            // Not Markdown's escaped brackets.
            _ => !self.escapes_brackets || has_latex || (start..end).any(|index| self.at(index) == '='),
        };
        is_mathematics.then_some((start..end, end + width))
    }

    /// From `\begin{equation}` to its end, both included.
    fn environment(&mut self, index: usize) -> Option<(Range<usize>, usize)> {
        let name = (index + "\\begin{".len()..).map(|index| self.at(index));
        let name: String = name.take_while(|&letter| letter.is_ascii_alphabetic() || letter == '*').collect();
        let closer = format!("\\end{{{name}}}");
        let end = (index..self.source.len()).find(|&end| self.starts_with(end, &closer));
        self.searched_to = end.unwrap_or(self.source.len());
        end.map(|end| (index..end + closer.len(), end + closer.len()))
    }

    /// The index after the struck-out text that starts at `index`: `~~old~~` or `<del>old</del>`.
    fn struck_end(&self, index: usize) -> Option<usize> {
        const MARKS: [(&str, &str); 4] =
            [("~~", "~~"), ("<s>", "</s>"), ("<del>", "</del>"), ("<strike>", "</strike>")];
        let (opener, closer) = MARKS.into_iter().find(|(opener, _)| self.starts_with(index, opener))?;
        let start = index + opener.len();
        let end = (start + 1..self.source.len().min(start + emphasis::LONGEST))
            .find(|&end| self.starts_with(end, closer))?;
        // Not the tildes of two ranges, as in `2402~~2480, 5180~~5240`.
        let is_loose = |index: usize| self.at(index).is_whitespace() || self.at(index) == '~';
        let is_range = index > 0 && (self.at(index - 1).is_alphanumeric() || self.at(index - 1) == '~');
        (opener != "~~" || !(is_range || is_loose(start) || is_loose(end - 1))).then_some(end + closer.len())
    }

    /// A terminal's `ESC [31m`, which must not be read as 31 metres.
    fn colour_code_end(&self, index: usize) -> Option<usize> {
        let end = (index + 2..index + 40).find(|&end| !matches!(self.at(end), '0'..='9' | ';'))?;
        (self.at(index + 1) == '[' && self.at(end) == 'm').then_some(end)
    }

    /// The closing mark of Pandoc's `cm^2^` or `P~th~`.
    fn script_end(&self, index: usize) -> Option<usize> {
        let mark = self.at(index);
        let end =
            (index + 1..index + 24).find(|&end| self.at(end) == mark || self.at(end).is_whitespace())?;
        let next = self.at(end + 1);
        let opens_another = next.is_alphanumeric() || "([{-+.".contains(next) && self.at(end + 2) > ' ';
        (end > index + 1 && self.at(end) == mark && !opens_another).then_some(end)
    }

    fn is_subscript(&self, index: usize) -> bool {
        index > 0 && self.at(index - 1).is_alphabetic()
    }

    /// Hides the target of `[text](target)`, unless that could be a product of two brackets.
    fn hide_link(&mut self, index: usize) -> bool {
        let bracket = (index + 1..self.source.len()).find(|&end| matches!(self.at(end), '[' | ']'));
        let Some(close) = bracket.filter(|&close| self.starts_with(close, "](")) else { return false };
        let is_picture = index > 0 && self.at(index - 1) == '!';
        let is_address = ["http", "#", "mailto:"].iter().any(|scheme| self.starts_with(close + 2, scheme));
        if !is_picture && !is_address {
            return false;
        }
        let end = (close + 2..self.source.len()).find(|&end| matches!(self.at(end), ')' | '['));
        let Some(end) = end.filter(|&end| self.at(end) == ')') else { return false };
        self.hidden[if is_picture { index } else { close }..=end].fill(true);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain_text(source: &str) -> Text {
        plain(&Text::from_source(0, 0, source), &Limits::default()).unwrap()
    }

    #[track_caller]
    fn assert_reads(cases: &[(&str, &str)]) {
        for (source, expected) in cases {
            assert_eq!(plain_text(source).as_str(), *expected, "{source}");
        }
    }

    #[test]
    fn markdown_is_removed() {
        assert_reads(&[
            ("**Gain:** 2 dBi, *see the* _note_, `x`", "Gain: 2 dBi, see the note, x"),
            ("Result: **PASS***", "Result: PASS*"),
            ("\u{1b}[1;32mPASS\u{1b}[0m", "PASS"),
            ("*S* = *P* × ***G***", "S = P × G"),
            (r"4 \* 5 \[a\] P\_t", "4 * 5 [a] P_t"),
            ("~~0.0794~~0.00397, <del>1</del>2<s>3</s>", "0.00397, 2"),
            ("2402~~2480, 5180~~5240", "2402~~2480, 5180~~5240"),
            ("mW/cm^2^ and P~th~", "mW/cm^2 and Pth"),
            ("[the rule](https://example.com/a)![logo](a.png).", "the rule."),
        ]);
    }

    #[test]
    fn operators_and_symbols_are_not_markup() {
        for source in [
            "S = P*G / (4*π*R^2)",
            "S = (P *G)/(4* π)",
            "S = 4 *π* r^2",
            "(4**r2) = 4*4**202",
            "*(100) and *(180/f^2)",
            "P_out and G_ant_max",
            "<5 mm, a < b > c, d <a if f = 2 and p> 3",
            "from $5 to $10, R&D; AT&T",
            "[P/d](1.55) 10^2/10^6 (3^2)^0.5 2402MHz~2441MHz~2480MHz",
        ] {
            assert_eq!(plain_text(source).as_str(), source);
        }
    }

    #[test]
    fn tags_and_entities_are_read() {
        assert_reads(&[
            ("mW/cm <sup>2</sup>, 10<SUP>3/10</SUP>, 10<sup>−3</sup>", "mW/cm^2, 10^(3/10), 10^-3"),
            ("<i>P<sub>th</sub></i><br/>&le; 5&nbsp;mm &#177;1 &lt;b&gt;", "Pth\n≤ 5 mm ±1 <b>"),
            ("4\u{f070}R \u{f0a3} 3", "4πR ≤ 3"),
        ]);
    }

    #[test]
    fn latex_becomes_plain_spelling() {
        assert_reads(&[
            (r"$$S = \frac{P_{t} G}{4\pi R^{2}}$$", "S = ((Pt G)/(4π R^2))"),
            (r"$\left[\sqrt{f_{(\text{GHz})}}\right] \leq 3.0$", "[√(f(GHz))] ≤ 3.0"),
            (r"$10^{(98.19/20)} / 10^6 \times 10^{x/10}$", "10^(98.19/20) / 10^6 × 10^(x/10)"),
            (r"$\frac12 \cdot \sqrt x + 20\log_{10} 3$", "((1)/(2)) · √(x) + 20log10 3"),
            (r"is  $\le 50\,\mathrm{dB}\mu V$  or \(2{,}5\%\)", "is ≤ 50 dBμV or 2,5%"),
            (r"$\{a * b * c\}^\text{2} \frac{1}{$", "{a * b * c}^2 ((1)/())"),
        ]);
    }

    #[test]
    fn positions_point_at_the_raw_characters() {
        let source = r"**So** $\frac{1.571 \text{mW}}{5}$";
        let text = plain_text(source);
        let start = text.as_str().find("1.571").unwrap();
        let span = text.span(start..start + 5);
        assert_eq!((span.start.column as usize, span.length), (source.find("1.571").unwrap(), 5));
    }
}
