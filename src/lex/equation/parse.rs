//! Parses written arithmetic, in plain and Unicode spelling.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while_m_n};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{cond, not, opt, peek, value};
use nom::error::{Error, ErrorKind};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Offset, Parser};

use crate::quantity::{DecimalMark, Number, Unit, unit, unsigned_number};

const MAX_DEPTH: u32 = 16;

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Operand(Operand),
    Pi,
    /// The variable of a limit formula.
    Frequency,
    Apply(Function, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// A bracket, which keeps a product together under a division.
    Group(Box<Expr>),
    /// Text that may have lost something: as it stands, if it can stand, and as repaired.
    Repaired {
        literal: Option<Box<Expr>>,
        repaired: Box<Expr>,
        repair: &'static str,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Operand {
    pub number: Number,
    pub unit: Option<Unit>,
    pub bytes: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Negate,
    Root,
    Log,
    Antilog,
    Percent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
}

pub const LOST_EXPONENT: &str = "an exponent lost its raised position";

impl Expr {
    pub fn constant(value: f64) -> Self {
        let number = Number { value, step: 1.0, whole: true, ambiguous: false };
        Self::Operand(Operand { number, unit: None, bytes: 0..0 })
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new(left), Box::new(right))
    }

    fn repaired(literal: Option<Self>, repaired: Self, repair: &'static str) -> Self {
        Self::Repaired { literal: literal.map(Box::new), repaired: Box::new(repaired), repair }
    }

    /// A single number, perhaps signed or in brackets.
    pub fn as_plain(&self) -> Option<Operand> {
        match self {
            Self::Operand(operand) => Some(operand.clone()),
            Self::Group(inner) => inner.as_plain(),
            Self::Apply(Function::Negate, inner) => inner.as_plain().map(|mut operand| {
                operand.number.value = -operand.number.value;
                operand
            }),
            _ => None,
        }
    }

    pub fn visit(&self, action: &mut impl FnMut(&Self)) {
        action(self);
        match self {
            Self::Apply(_, inner) | Self::Group(inner) | Self::Repaired { repaired: inner, .. } => {
                inner.visit(action)
            }
            Self::Binary(_, left, right) => {
                left.visit(action);
                right.visit(action);
            }
            Self::Operand(_) | Self::Pi | Self::Frequency => {}
        }
    }
}

type Parsed<'a> = IResult<&'a str, Expr>;

fn fail(input: &str) -> Parsed<'_> {
    Err(nom::Err::Error(Error::new(input, ErrorKind::Fail)))
}

/// Spaces within a line. A tab is a wide gap, which ends an expression unless an operator follows.
fn blank(input: &str) -> IResult<&str, &str> {
    take_while_m_n(0, 3, |c| c == ' ').parse(input)
}

fn gap(input: &str) -> IResult<&str, &str> {
    take_while_m_n(0, 3, |c| matches!(c, ' ' | '\t' | '\n')).parse(input)
}

fn word<'a>(name: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Error<&'a str>> {
    terminated(tag_no_case(name), not(satisfy(|c| c.is_ascii_alphabetic() && c != 'x')))
}

pub struct ExprParser<'a> {
    /// The text that operands' bytes are counted from.
    pub start: &'a str,
    pub mark: DecimalMark,
    /// Whether `f` may stand for the frequency.
    pub with_frequency: bool,
}

impl<'a> ExprParser<'a> {
    /// The longest expression at the start of `input`, which must be a part of `start`.
    pub fn expression(&self, input: &'a str) -> Parsed<'a> {
        self.sum(input, 0)
    }

    fn sum(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        let (mut rest, mut sum) = self.product(input, depth)?;
        let operator = || alt((value(Operator::Add, char('+')), value(Operator::Subtract, char('-'))));
        while let Ok((after, (operator, term))) =
            (delimited(blank, operator(), gap), |i| self.product(i, depth)).parse(rest)
        {
            (rest, sum) = (after, Expr::binary(operator, sum, term));
        }
        Ok((rest, sum))
    }

    fn product(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        let (mut rest, mut product) = self.juxtaposition(input, depth)?;
        loop {
            let times = || one_of("*×·xX•");
            let lost_pi = value(None, (times(), blank, times()));
            let operator = alt((
                lost_pi,
                value(Some(Operator::Multiply), times()),
                value(Some(Operator::Divide), one_of("/÷")),
            ));
            let Ok((after, (operator, factor))) =
                (delimited(gap, operator, gap), |i| self.juxtaposition(i, depth)).parse(rest)
            else {
                return Ok((rest, product));
            };
            let with_pi = || Expr::repaired(None, Expr::Pi, "a π was lost");
            product = match operator {
                Some(operator) => Expr::binary(operator, product, factor),
                None => Expr::binary(
                    Operator::Multiply,
                    Expr::binary(Operator::Multiply, product, with_pi()),
                    factor,
                ),
            };
            rest = after;
        }
    }

    /// Factors side by side, as in `4π(20)²` and `20 log 3`, bind tighter than a division.
    fn juxtaposition(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        let (mut rest, mut product) = self.power(input, depth)?;
        loop {
            let ahead = rest.trim_start_matches(' ');
            let read = &input[..input.offset(rest)];
            let follows = ahead.starts_with(['π', '√'])
                || (rest.starts_with(['(', '[']) && !read.ends_with(char::is_alphabetic))
                || read.ends_with('π')
                || (self.with_frequency && ahead.starts_with(['f', 'F', 'ƒ']))
                || alt((tag_no_case::<_, _, Error<_>>("log"), tag("lg"), tag_no_case("sqrt")))
                    .parse(ahead)
                    .is_ok();
            let Some((after, factor)) = follows
                .then(|| self.power(ahead, depth).ok())
                .flatten()
                .filter(|_| !ahead.starts_with(['+', '-']))
            else {
                return Ok((rest, product));
            };
            let is_ten = product.as_plain().is_some_and(|base| base.number.value == 10.0)
                && rest.starts_with(['(', '[']);
            let raised = is_ten.then(|| Expr::binary(Operator::Raise, Expr::constant(10.0), factor.clone()));
            product = Expr::Group(Box::new(Expr::binary(Operator::Multiply, product, factor)));
            // Only a product of two stays small enough to keep in both readings.
            if let Some(raised) = raised {
                product = Expr::repaired((depth < 5).then_some(product), raised, LOST_EXPONENT);
            }
            rest = after;
        }
    }

    fn power(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        let (rest, base) = self.atom(input, depth)?;
        if let Ok((rest, exponent)) =
            preceded((blank, char('^'), blank), |i| self.exponent(i, depth + 1)).parse(rest)
        {
            return Ok((rest, Expr::binary(Operator::Raise, base, exponent)));
        }
        let read = &input[..input.offset(rest)];
        if read.ends_with([')', ']', '}', 'f', 'F', 'ƒ', 'm']) {
            let half = value(0.5, preceded(blank, alt((tag("1/2"), tag("0.5"), tag("0,5")))));
            let other = |i| unsigned_number(i, self.mark).map(|(rest, number)| (rest, number.value));
            let mut flattened = terminated(alt((half, other)), not(satisfy(|c| c.is_ascii_digit())));
            if let Ok((rest, exponent)) = flattened.parse(rest)
                && (exponent == 2.0 || exponent < 1.0)
            {
                let raised = Expr::binary(Operator::Raise, base, Expr::constant(exponent));
                return Ok((rest, Expr::repaired(None, raised, LOST_EXPONENT)));
            }
        }
        Ok((rest, base))
    }

    fn exponent(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        let half = value(
            Expr::constant(0.5),
            terminated(tag("1/2"), not(satisfy(|c| c.is_ascii_digit() || c == '.'))),
        );
        let bare =
            |i| unsigned_number(i, self.mark).map(|(rest, number)| (rest, Expr::constant(number.value)));
        alt((half, bare, |i| self.atom(i, depth))).parse(input)
    }

    fn atom(&self, input: &'a str, depth: u32) -> Parsed<'a> {
        if depth > MAX_DEPTH {
            return fail(input);
        }
        let base_ten = opt(terminated(tag("10"), peek(one_of("([ "))));
        let function = alt((
            value(Function::Negate, char('-')),
            value(Function::Root, alt((tag("√"), tag_no_case("sqrt"), tag_no_case("sqr")))),
            value(Function::Antilog, alt((tag_no_case("antilog"), tag_no_case("anti-log")))),
            value(Function::Log, (alt((tag_no_case("log"), tag("lg"))), base_ten)),
        ));
        if let Ok((rest, function)) = terminated(function, blank).parse(input) {
            let (rest, argument) = if function == Function::Negate {
                self.power(rest, depth + 1)?
            } else {
                self.atom(rest, depth + 1)?
            };
            return Ok((rest, Expr::Apply(function, Box::new(argument))));
        }
        if let Ok((rest, _)) = one_of::<_, _, Error<_>>("([{").parse(input) {
            let (rest, inner) =
                delimited(gap, |i| self.sum(i, depth + 1), (gap, one_of(")]}"))).parse(rest)?;
            return Ok(match opt(preceded(blank, unit)).parse(rest)? {
                (rest, Some(Unit::Percent)) => (rest, Expr::Apply(Function::Percent, Box::new(inner))),
                (rest, _) => (rest, Expr::Group(Box::new(inner))),
            });
        }
        if let Ok((rest, _)) = alt((tag("π"), tag("Π"), tag("∏"), word("pi"))).parse(input) {
            return Ok((rest, Expr::Pi));
        }
        if self.with_frequency
            && let Ok((rest, _)) = alt((word("f"), tag("ƒ"))).parse(input)
        {
            return Ok((rest, Expr::Frequency));
        }
        self.operand(input.strip_prefix('+').unwrap_or(input))
    }

    fn operand(&self, input: &'a str) -> Parsed<'a> {
        let (rest, number) = unsigned_number(input, self.mark)?;
        let bytes = self.start.offset(input)..self.start.offset(rest);
        let micro = value(1e-3, alt((word("μs"), word("us"))));
        if let Ok((rest, milliseconds)) = preceded(blank, alt((value(1.0, word("ms")), micro))).parse(rest) {
            let time = Expr::Operand(Operand { number, unit: None, bytes });
            return Ok((
                rest,
                Expr::Group(Box::new(Expr::binary(Operator::Multiply, time, Expr::constant(milliseconds)))),
            ));
        }
        let (rest, unit) =
            opt(preceded(blank, alt((unit, delimited(char('('), unit, char(')')))))).parse(rest)?;
        // A term with a unit may say what it is: `1 dB (tune-up)`.
        let words = take_while_m_n(4, 48, |c: char| c.is_ascii_alphabetic() || " -*.".contains(c));
        let (rest, _) = cond(unit.is_some_and(Unit::is_decibel), opt((blank, char('('), words, char(')'))))
            .parse(rest)?;
        Ok((rest, Expr::Operand(Operand { number, unit, bytes })))
    }
}
