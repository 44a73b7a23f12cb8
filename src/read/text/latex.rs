//! Turns LaTeX mathematics into plain spelling.

use crate::document::Position;
use crate::read::spelling::{Placed, Raised, Spelling};
use crate::read::{Limits, ReadError};

/// What a group is an argument of, and so what its end writes.
#[derive(Clone, Copy)]
enum Role {
    Plain,
    Numerator,
    Denominator,
    Root,
    Exponent(Raised),
    Subscript,
}

struct Group {
    role: Role,
    /// Without braces, an argument is one token long.
    braced: bool,
}

struct Converter<'a> {
    rest: &'a [Placed],
    groups: Vec<Group>,
    output: &'a mut Spelling,
}

/// Appends the plain spelling of `source`, which stood between dollar signs.
pub(super) fn convert(source: &[Placed], output: &mut Spelling, limits: &Limits) -> Result<(), ReadError> {
    let mut converter = Converter { rest: source, groups: Vec::new(), output };
    converter.skip_spaces();
    while let Some((character, origin)) = converter.next() {
        converter.token(character, origin);
        limits.check_nesting(converter.groups.len(), "braces")?;
    }
    if let Some(&(_, end)) = source.last() {
        while !converter.groups.is_empty() {
            converter.close(end);
        }
        converter.output.trim_end();
    }
    Ok(())
}

impl Converter<'_> {
    fn next(&mut self) -> Option<Placed> {
        self.rest.split_off_first().copied()
    }

    fn peek(&self) -> Option<char> {
        self.rest.first().map(|&(character, _)| character)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let length = self.rest.iter().take_while(|&&(character, _)| wanted(character)).count();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken.iter().map(|&(character, _)| character).collect()
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.next().is_some()
    }

    fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    fn skip_argument(&mut self) {
        if self.eat('{') {
            self.take_while(|character| character != '}');
            self.eat('}');
        }
    }

    fn open(&mut self, role: Role) {
        self.skip_spaces();
        let braced = self.eat('{');
        self.groups.push(Group { role, braced });
    }

    /// Ends the innermost group. Returns whether that completes a token of the group around it.
    fn close(&mut self, origin: Position) -> bool {
        match self.groups.pop().map(|group| group.role) {
            Some(Role::Numerator) => {
                self.output.push_str(")/(", origin);
                self.open(Role::Denominator);
                return false;
            }
            Some(Role::Denominator) => self.output.push_str("))", origin),
            Some(Role::Root) => self.output.push(')', origin),
            Some(Role::Exponent(start)) => self.output.lower(start),
            Some(Role::Plain | Role::Subscript) | None => {}
        }
        true
    }

    fn token(&mut self, character: char, origin: Position) {
        let depth = self.groups.len();
        match character {
            '{' => self.groups.push(Group { role: Role::Plain, braced: true }),
            '}' if !self.close(origin) => return,
            '}' => {}
            // Not LaTeX, but `10^-3`, `10^0.2` and `10^(x)` are meant as they read.
            '^' if self.peek().is_some_and(|next| next.is_ascii_digit() || "(-".contains(next)) => {
                self.output.push('^', origin);
            }
            '^' => {
                let start = self.output.raise(origin);
                self.open(Role::Exponent(start));
            }
            '_' => {
                self.output.trim_end();
                self.open(Role::Subscript);
            }
            '\\' => self.command(origin),
            '&' | '~' => self.output.push_space(origin),
            space if space.is_whitespace() => self.output.push_space(origin),
            other => self.output.push(other, origin),
        }
        if self.groups.len() <= depth {
            while self.groups.last().is_some_and(|group| !group.braced) && self.close(origin) {}
        }
    }

    fn command(&mut self, origin: Position) {
        let name = self.take_while(|character| character.is_ascii_alphabetic());
        match name.as_str() {
            "" => match self.next() {
                Some(('\\', _)) => self.output.push('\n', origin),
                Some((',' | ';' | ':' | ' ' | '\n', _)) => self.output.push_space(origin),
                Some(('!', _)) | None => {}
                Some((escaped, origin)) => self.output.push(escaped, origin),
            },
            "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" => {
                self.output.push_str("((", origin);
                self.open(Role::Numerator);
            }
            "sqrt" => {
                let mut sign = "√(".to_owned();
                if self.eat('[') {
                    let degree = self.take_while(|character| character != ']');
                    self.eat(']');
                    if degree.trim() != "2" {
                        sign = format!("root{degree}(");
                    }
                }
                self.output.push_str(&sign, origin);
                self.open(Role::Root);
            }
            "left" | "right" => {
                self.eat('.');
            }
            "begin" => {
                let has_columns = self.rest.iter().map(|placed| placed.0).take(7).eq("{array}".chars());
                self.skip_argument();
                if has_columns {
                    self.skip_argument();
                }
            }
            "end" | "label" | "tag" | "hspace" | "vspace" | "phantom" | "color" | "cancel" | "sout" => {
                self.skip_argument()
            }
            "textcolor" => self.skip_argument(),
            "quad" | "qquad" => self.output.push_space(origin),
            name if is_style(name) => {
                self.skip_spaces();
                if self.peek() == Some('{') {
                    self.open(Role::Plain);
                }
            }
            name => self.symbol(name, origin),
        }
    }

    fn symbol(&mut self, name: &str, origin: Position) {
        let Some(symbol) = symbol_named(name) else {
            // A function such as `\log`, which must not run into the symbol before it.
            if self.output.last().is_some_and(char::is_alphabetic) {
                self.output.push_space(origin);
            }
            return self.output.push_str(name, origin);
        };
        self.output.push(symbol, origin);
        // The space in `\mu V` only ends the command.
        if symbol == 'μ' {
            self.skip_spaces();
        }
    }
}

/// Commands that change the look alone.
fn is_style(name: &str) -> bool {
    const STYLES: &str = "text textrm textbf textit textsf texttt textnormal textstyle displaystyle scriptstyle \
        mathrm mathbf mathit mathsf mathtt mathcal mathbb boldsymbol bm mbox hbox operatorname rm bf it emph \
        boxed underline overline bar hat vec tilde limits nolimits nonumber hline middle \
        big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr";
    STYLES.split(' ').any(|style| style == name)
}

fn symbol_named(name: &str) -> Option<char> {
    const SYMBOLS: &str = "×times ·cdot ·bullet *ast *star ÷div ±pm ∓mp ≤le ≤leq ≤leqslant ≤leqq ≥ge ≥geq \
        ≥geqslant ≥geqq <lt >gt ≪ll ≫gg ≠ne ≠neq ≈approx ≈simeq ≈cong ≡equiv ~sim ∞infty ∑sum °circ °degree \
        →to →rightarrow ⇒Rightarrow ⇒implies ∴therefore …dots …ldots …cdots ′prime √surd §S \
        [lbrack ]rbrack {lbrace }rbrace |vert |lvert |rvert |mid ☐square ☐Box ☒boxtimes ✓checkmark \
        αalpha βbeta γgamma δdelta εepsilon εvarepsilon ηeta θtheta λlambda μmu μupmu μtextmu πpi ρrho \
        σsigma τtau φphi φvarphi ωomega ΓGamma ΔDelta ΠPi ΣSigma ΦPhi ΩOmega";
    SYMBOLS.split(' ').find_map(|entry| {
        let mut characters = entry.chars();
        characters.next().filter(|_| characters.as_str() == name)
    })
}
