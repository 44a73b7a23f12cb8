//! Word's equations (OMML) in plain spelling.

use crate::read::runs::Runs;
use crate::read::spelling::Raised;
use crate::read::xml::Node;

/// An open element of an equation.
pub(super) enum Math {
    /// Writes this at its end.
    Until(&'static str),
    Exponent(Raised),
    /// Brackets, or the rows of an array: a separator between the elements, and a closing text.
    List {
        separator: String,
        closer: String,
        is_empty: bool,
    },
}

/// Writes what an element starts with. `None` if it is no part of an equation that needs more.
pub(super) fn enter(node: Node, parent: Option<&mut Math>, runs: &mut Runs) -> Option<Math> {
    let mut wrap = |opener: &str, closer| {
        runs.push_plain(opener);
        Some(Math::Until(closer))
    };
    let character = |properties: &str, name: &str, default: &str| {
        let value = node.child(properties).and_then(|properties| properties.property(name));
        value.as_deref().unwrap_or(default).chars().take(1).collect::<String>()
    };
    let list = |separator: String, closer: String| Some(Math::List { separator, closer, is_empty: true });
    match node.name() {
        "num" => wrap("((", ")"),
        "den" => wrap("/(", "))"),
        "rad" => match node.child("deg").map(Node::text).unwrap_or_default().trim() {
            "" | "2" => wrap("√(", ")"),
            degree => wrap(&format!("root{degree}("), ")"),
        },
        "fName" => wrap("", " "),
        "nary" => wrap(&character("naryPr", "chr", "∫"), ""),
        "sup" if node.children().any(|child| child.name() != "ctrlPr") => Some(Math::Exponent(runs.raise())),
        "d" => {
            runs.push_plain(&character("dPr", "begChr", "("));
            list(character("dPr", "sepChr", "|"), character("dPr", "endChr", ")"))
        }
        "eqArr" | "oMathPara" | "m" => list("\n".to_owned(), String::new()),
        "mr" | "e" | "oMath" => {
            if let Some(Math::List { separator, is_empty, .. }) = parent
                && !std::mem::take(is_empty)
            {
                runs.push_plain(separator);
            }
            (node.name() == "mr").then(|| list(" ".to_owned(), String::new()))?
        }
        _ => None,
    }
}

pub(super) fn leave(math: Math, runs: &mut Runs) {
    match math {
        Math::Until(closer) => runs.push_plain(closer),
        Math::Exponent(start) => runs.lower(start),
        Math::List { closer, .. } => runs.push_plain(&closer),
    }
}
