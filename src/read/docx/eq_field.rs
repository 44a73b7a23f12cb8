//! The equations of Word's EQ field, such as `\f(P,4πR\s\up4(2))`, in plain spelling.

/// No real equation is deeper, and each level takes a frame of the stack.
const DEEPEST: usize = 32;

/// `None` if the field is malformed, or uses more than fractions, roots, brackets and scripts.
pub(super) fn spelling(mut source: &str) -> Option<String> {
    sequence(&mut source, 0)
}

/// Reads to the end of the field or, within a switch, to the end of an argument.
fn sequence(rest: &mut &str, depth: usize) -> Option<String> {
    let (mut text, mut brackets) = (String::new(), 0_usize);
    while let Some(character) = rest.chars().next() {
        if depth > 0 && brackets == 0 && matches!(character, ',' | ';' | ')') {
            break;
        }
        *rest = &rest[character.len_utf8()..];
        match character {
            '\\' if rest.starts_with(['\\', ',', ';', '(', ')']) => {
                text.push_str(&rest[..1]);
                *rest = &rest[1..];
                continue;
            }
            '\\' => {
                text.push_str(&switch(rest, depth + 1)?);
                continue;
            }
            '(' => brackets += 1,
            ')' => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        text.push(character);
    }
    Some(text)
}

fn switch(rest: &mut &str, depth: usize) -> Option<String> {
    let (name, after) = rest.split_once('(').filter(|_| depth <= DEEPEST)?;
    let name: String =
        name.to_ascii_lowercase().matches(|letter: char| !" 0123456789".contains(letter)).collect();
    *rest = after;
    let mut arguments = vec![sequence(rest, depth)?];
    while let Some(after) = rest.strip_prefix([',', ';']) {
        *rest = after;
        arguments.push(sequence(rest, depth)?);
    }
    *rest = rest.strip_prefix(')')?;
    Some(match (name.as_str(), &arguments[..]) {
        ("f", [numerator, denominator]) => format!("(({numerator})/({denominator}))"),
        ("r", [radicand]) => format!("√({radicand})"),
        ("r", [degree, radicand]) if matches!(degree.trim(), "" | "2") => format!("√({radicand})"),
        ("r", [degree, radicand]) => format!("root{degree}({radicand})"),
        ("s\\up", [exponent]) if exponent.parse::<f64>().is_ok() => format!("^{exponent}"),
        ("s\\up", [exponent]) => format!("^({exponent})"),
        ("s\\do" | "x", [text]) => text.clone(),
        ("b", [text]) => format!("({text})"),
        _ => return None,
    })
}
