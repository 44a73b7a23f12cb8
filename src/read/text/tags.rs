//! HTML tags and entities within text. Only known tags count, so `a <b and c> d` stays as it is.

use html5gum::{Token, Tokenizer};

use crate::read::spelling::Placed;

const NAMES: &str = "a b big blockquote br caption center code col colgroup div em font h1 h2 h3 h4 h5 h6 hr i \
    img ins li mark math ol p pre small span strong sub sup table tbody td tfoot th thead tr tt u ul";

pub(super) struct Tag {
    /// In lower case.
    pub name: String,
    pub closes: bool,
    /// Counted in characters, with both angle brackets.
    pub length: usize,
    attributes: String,
}

impl Tag {
    /// The tag that `source` starts with.
    pub fn at(source: &[Placed]) -> Option<Self> {
        let (('<', _), inner) = source.split_first()? else { return None };
        let end = inner.iter().position(|(character, _)| matches!(character, '<' | '>'))?;
        let content: String =
            inner[..end].iter().map(|(character, _)| character.to_ascii_lowercase()).collect();
        let closes = content.starts_with('/');
        let content = content[usize::from(closes)..].trim_end_matches(['/', ' ']);
        let (name, attributes) = content.split_once(char::is_whitespace).unwrap_or((content, ""));
        let is_tag = inner[end].0 == '>'
            && NAMES.split(' ').any(|known| known == name)
            && (attributes.is_empty() || has_attribute(name, attributes));
        is_tag.then(|| Self {
            name: name.to_owned(),
            closes,
            length: end + 2,
            attributes: attributes.to_owned(),
        })
    }

    /// The value of `rowspan` or `colspan`.
    pub fn span(&self, attribute: &str) -> usize {
        let value = self.attributes.split_once(attribute).map_or("", |(_, value)| value);
        let value = value.trim_start_matches([' ', '=', '"', '\'']);
        value
            .split(|character: char| !character.is_ascii_digit())
            .next()
            .and_then(|n| n.parse().ok())
            .unwrap_or(1)
    }
}

/// One-letter tags are also symbols, as in `d <a if f = 2 and p> 3`, so they need a quoted value.
fn has_attribute(name: &str, attributes: &str) -> bool {
    attributes.contains("=\"") || attributes.contains("='") || (name.len() > 1 && attributes.contains('='))
}

/// The entity that `source` starts with: its text and its length in the source.
pub(super) fn entity_at(source: &[Placed]) -> Option<(String, usize)> {
    let name = source.iter().skip(1).take(32).take_while(|(c, _)| c.is_ascii_alphanumeric() || *c == '#');
    let length = name.count() + 2;
    let entity: String = source.get(..length)?.iter().map(|&(character, _)| character).collect();
    if !entity.ends_with(';') {
        return None;
    }
    let Some(Ok(Token::String(decoded))) = Tokenizer::new(entity.as_str()).next() else { return None };
    let decoded = String::from_utf8_lossy(&decoded).into_owned();
    (!decoded.ends_with(';')).then_some((decoded, length))
}
