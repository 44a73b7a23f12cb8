//! Written equations: chains like `EIRP = 12 + 3 = 15 dBm`, found in running text.

mod evaluate;
mod parse;

use std::ops::Range;

pub use evaluate::{Evaluated, evaluate};
pub use parse::{Expr, ExprParser, Operand};

use crate::document::Span;
use crate::quantity::{DecimalMark, Number, Unit};

/// No side of a real equation is longer, and the bound keeps parsing linear.
const MAX_SIDE_BYTES: usize = 240;

/// Arithmetic that a report claims to give a printed value.
#[derive(Debug, Clone)]
pub struct Equation {
    /// Each side that has numbers only, in order. All must give the value.
    pub sides: Vec<Side>,
}

#[derive(Debug, Clone)]
pub struct Side {
    pub text: String,
    pub readings: Vec<Evaluated>,
    pub operands: Vec<WrittenNumber>,
    pub has_root: bool,
    pub has_pi: bool,
    /// It ends in an addition, as a sum over sources does.
    pub is_sum: bool,
    /// It divides one time by another, as a duty cycle does.
    pub is_time_share: bool,
}

#[derive(Debug, Clone)]
pub struct WrittenNumber {
    pub printed: String,
    pub number: Number,
    pub unit: Option<Unit>,
    pub span: Span,
}

/// Expressions, and where the number that they are said to equal starts.
#[derive(Debug, Clone)]
pub struct Chain {
    pub sides: Vec<(Expr, Range<usize>)>,
    pub result: Option<usize>,
}

fn floor_boundary(text: &str, byte: usize) -> usize {
    (0..=byte.min(text.len())).rev().find(|byte| text.is_char_boundary(*byte)).unwrap_or(0)
}

const OPERATORS: [char; 10] = ['+', '-', '*', '×', '·', '/', '÷', '^', '√', '\u{fffd}'];

/// Whether the text before an expression leaves it a mere tail of a longer, symbolic one.
fn is_cut_from(before: &str) -> bool {
    let line = before.trim_end_matches(' ');
    let last_word = line.rsplit([' ', '\n', '\t']).next().unwrap_or("");
    let opens = |text: &str| text.matches(['(', '[', '{']).count() > text.matches([')', ']', '}']).count();
    let statement = line.rsplit(['\n', '=', ':']).next().unwrap_or("");
    (before.ends_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | ')' | ']')))
        || (line.ends_with(OPERATORS) && line.rsplit('\n').next().is_some_and(|line| line.trim().len() > 1))
        || line.ends_with(|c: char| c.is_ascii_digit() || c == 'π')
        || matches!(last_word, "x" | "X" | "log" | "Log" | "E" | "R" | "r" | "d" | "f")
        // Names between the terms of a sum, and a numerator on the line above.
        || statement.rsplit_once('+').is_some_and(|(left, _)| left.trim_end().ends_with(|c: char| c == ')' || c.is_ascii_digit()))
        || line.strip_suffix('\n').is_some_and(|above| above.rsplit('\n').next().is_some_and(|above| above.trim().parse::<f64>().is_ok()) && !before.contains('='))
        || (opens(statement) && statement.contains(OPERATORS))
}

/// The longest expression that ends the segment.
fn trailing_expression(
    parser: &ExprParser,
    text: &str,
    segment: Range<usize>,
) -> Option<(Expr, Range<usize>)> {
    let end = segment.start + text[segment.clone()].trim_end().len();
    let from = floor_boundary(text, end.saturating_sub(MAX_SIDE_BYTES)).max(segment.start);
    let (start, expr) = text[from..end].char_indices().find_map(|(offset, first)| {
        let start = from + offset;
        let may_start =
            first.is_ascii_digit() || matches!(first, '(' | '[' | '{' | '√' | '-' | 's' | 'S' | 'l' | 'a');
        let (rest, expr) = may_start.then(|| parser.expression(&parser.start[start..end]).ok())??;
        rest.is_empty().then_some((start, expr))
    })?;
    let before = &text[floor_boundary(text, start.saturating_sub(60)).max(segment.start)..start];
    // `10` alone on the line above is the base of this exponent.
    let is_exponent = text[..start].ends_with("10\n") && !text[..start].ends_with(".10\n");
    (!is_cut_from(before) && !is_exponent).then_some((expr, start..end))
}

/// Every chain with at least one side to evaluate.
pub fn chains(text: &str, mark: DecimalMark) -> Vec<Chain> {
    let parser = ExprParser { start: text, mark, with_frequency: false };
    let signs: Vec<_> =
        text.match_indices(['=', '≈']).filter(|(at, _)| !text[..*at].ends_with(['<', '>'])).collect();
    let mut chains = Vec::new();
    let mut sides: Vec<(Expr, Range<usize>)> = Vec::new();
    let mut unread_from = 0;
    for (index, (at, sign)) in signs.iter().enumerate() {
        if unread_from < *at {
            let tail = trailing_expression(&parser, text, unread_from..*at);
            sides.extend(tail.filter(|(expr, _)| expr.as_plain().is_none()));
        }
        let segment_end = signs.get(index + 1).map_or(text.len(), |(next, _)| *next);
        let start = segment_end - text[at + sign.len()..segment_end].trim_start().len();
        let end = floor_boundary(text, segment_end.min(start + MAX_SIDE_BYTES));
        unread_from = start;
        let Ok((rest, expr)) = parser.expression(&text[start..end]) else {
            if start < segment_end {
                chains.push(Chain { sides: std::mem::take(&mut sides), result: None });
            }
            continue;
        };
        let (read_to, ahead) = (end - rest.len(), rest.trim_start_matches(' '));
        let continues = text[read_to..segment_end].trim().is_empty() && segment_end < text.len();
        let is_open = ahead.starts_with(OPERATORS)
            || ahead.starts_with("x ")
            || rest.starts_with(|c: char| c.is_ascii_alphabetic());
        unread_from = if continues {
            segment_end
        } else if is_open {
            start
        } else {
            read_to
        };
        if expr.as_plain().is_some() && !is_open {
            let digits = text[start..].find(|c: char| !matches!(c, '(' | '[' | '{' | ' ')).unwrap_or(0);
            chains.push(Chain { sides: std::mem::take(&mut sides), result: Some(start + digits) });
            continue;
        }
        if !is_open {
            sides.push((expr, start..read_to));
        }
        if !continues {
            chains.push(Chain { sides: std::mem::take(&mut sides), result: None });
        }
    }
    chains.retain(|chain| !chain.sides.is_empty());
    chains
}

impl Side {
    pub fn new(expr: &Expr, bytes: Range<usize>, text: &crate::document::Text) -> Self {
        let written = text.as_str()[bytes].split_whitespace().collect::<Vec<_>>().join(" ");
        let mut top = expr;
        while let Expr::Group(inner) | Expr::Apply(parse::Function::Percent, inner) = top {
            top = inner;
        }
        let is_sum = matches!(top, Expr::Binary(parse::Operator::Add, ..));
        let (mut operands, mut has_root, mut has_pi) = (Vec::new(), false, false);
        expr.visit(&mut |node| match node {
            Expr::Operand(Operand { number, unit, bytes }) if !bytes.is_empty() => {
                has_pi |= (3.139..3.143).contains(&number.value) || (12.55..12.58).contains(&number.value);
                let printed = text.as_str()[bytes.clone()].to_owned();
                operands.push(WrittenNumber {
                    printed,
                    number: *number,
                    unit: *unit,
                    span: text.span(bytes.clone()),
                });
            }
            Expr::Apply(parse::Function::Root, _) => has_root = true,
            Expr::Pi => has_pi = true,
            _ => {}
        });
        let mut readings = evaluate(expr, f64::NAN);
        // Only the exclusion formula has a root of one operand.
        readings.retain(|reading| reading.repair != Some(evaluate::LOST_ROOT) || !(has_pi || is_sum));
        let is_time_share =
            written.contains('/') && written.matches("ms").count() + written.matches("μs").count() >= 2;
        Self { text: written, readings, operands, has_root, has_pi, is_sum, is_time_share }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The repair that the first side needs to give `expected`, or `None` if no reading does.
    fn gives(text: &str, expected: f64) -> Option<Option<&'static str>> {
        let chain = chains(text, DecimalMark::Point).into_iter().next()?;
        let readings = evaluate(&chain.sides[0].0, f64::NAN);
        readings.iter().find(|each| (each.value / expected - 1.0).abs() < 2e-3).map(|each| each.repair)
    }

    #[test]
    fn arithmetic_is_evaluated_as_written() {
        assert_eq!(gives("So (2mW/5mm) × √2.25GHz = 0.6 < 3.0", 0.6), Some(None));
        assert_eq!(
            gives("EIRP = E - 104.7 + 20 log D = 100 - 104.7 + 20 log 10 = 15.3 dBm", 15.3),
            Some(None)
        );
        assert_eq!(gives("S = 100/4π(20)^2 = 0.0199", 0.019_894), Some(None));
        assert_eq!(gives("P = 8 mW*50%\n= 4 mW", 4.0), Some(None));
        assert_eq!(gives("pt = [(10^(120/20)/10^6 x 3)^2/30/1.5] x 1000mW = 200mW", 200.0), Some(None));
    }

    #[test]
    fn damaged_text_is_repaired_and_says_so() {
        assert_eq!(
            gives("pt={[10(120/20)/106 x3]2/30}x1000 mW =300 mW", 300.0),
            Some(Some(parse::LOST_EXPONENT))
        );
        assert!(gives("S = 100/(4**202) = 0.0199", 0.019_894).unwrap().is_some());
        assert_eq!(
            gives("S = 100/4*3.14*20^2 = 0.0199", 0.0199),
            Some(Some("a denominator lacks its brackets"))
        );
        assert_eq!(gives("S = 100/(4*3.14*20^2) = 0.199", 0.199), None);
    }

    #[test]
    fn the_tail_of_a_symbolic_formula_is_no_expression() {
        for text in [
            "S = P*G/4*400 = 0.1",
            "limit = f/1500 = 0.6",
            "P = 31.6 mW x Duty = 15.8 mW",
            "S = 31.6/4πR^2 = 0.006",
        ] {
            assert!(chains(text, DecimalMark::Point).is_empty(), "{text}");
        }
    }

    #[test]
    fn deep_brackets_are_passed_over() {
        let text = format!("x = {}1+1{} = 2", "(".repeat(200_000), ")".repeat(200_000));
        assert!(chains(&text, DecimalMark::Point).is_empty());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn precedence_is_that_of_arithmetic(a in 1..999u32, b in 1..999u32, c in 1..999u32, d in 1..999u32) {
            let expected = f64::from(a) + f64::from(b) * f64::from(c).sqrt() / f64::from(d);
            prop_assert_eq!(gives(&format!("y = {a} + {b} × √({c}) / {d} = 1"), expected), Some(None));
        }

        #[test]
        fn sides_lie_within_the_text(text in "[-+*/^=()0-9.√π xlogmW\n]{0,60}") {
            for (expr, bytes) in chains(&text, DecimalMark::Point).into_iter().flat_map(|chain| chain.sides) {
                prop_assert!(text.get(bytes).is_some());
                prop_assert!(evaluate(&expr, 1.0).iter().all(|each| each.range.is_finite()));
            }
        }
    }
}
