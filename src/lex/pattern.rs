//! Regular expressions that are compiled on first use.

use regex::Regex;

/// In a pattern, `\b`, `\d` and `\s` are ASCII, which is quick to compile and to match, and `~` stands
/// for any white space or hyphens, or none. Matching against [`lowered`] text ignores case.
#[expect(clippy::expect_used, reason = "patterns are constants, and the tests compile each")]
pub fn compile(pattern: &str) -> Regex {
    let pattern = pattern.replace('~', r"[\s-]*").replace(r"\b", r"(?-u:\b)").replace(r"\d", "[0-9]");
    Regex::new(&pattern.replace(r"\s", "[[:space:]]")).expect("a valid pattern")
}

/// In lower case, with every character at the same byte.
pub fn lowered(text: &str) -> String {
    text.to_ascii_lowercase()
}

macro_rules! patterns {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $pattern:expr;)*) => {$(
        $(#[$doc])*
        $visibility static $name: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| $crate::lex::pattern::compile($pattern));
    )*};
}
pub(crate) use patterns;

/// Several patterns, each with a meaning, that are searched for in one pass.
pub struct Table<T: 'static> {
    regex: Regex,
    rows: &'static [(T, &'static str)],
}

impl<T: Copy> Table<T> {
    /// The patterns may have no capturing group. Of two that match at one place, the first wins.
    pub fn new(rows: &'static [(T, &'static str)]) -> Self {
        let groups: Vec<_> = rows.iter().map(|(_, pattern)| format!("({pattern})")).collect();
        Self { regex: compile(&groups.join("|")), rows }
    }

    pub fn find<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (T, std::ops::Range<usize>)> + 'a {
        self.regex.captures_iter(text).filter_map(|groups| {
            let (row, found) =
                self.rows.iter().zip(groups.iter().skip(1)).find_map(|(row, found)| Some((row, found?)))?;
            Some((row.0, found.range()))
        })
    }
}
