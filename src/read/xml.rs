//! A compact, read-only XML tree. It is flat, so no depth can overflow the stack.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::{Limits, ReadError};

pub(super) struct Tree {
    source: String,
    /// In document order.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The bytes of the start tag or of the text.
    start: u32,
    end: u32,
    /// The index after the last descendant.
    next: u32,
}

/// An element or a piece of text.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree,
    index: u32,
}

impl Tree {
    /// `part` names the XML in messages.
    pub fn parse(source: String, part: &str, limits: &Limits) -> Result<Self, ReadError> {
        let damaged = || ReadError::damaged(&format!("{part} is not well-formed"));
        u32::try_from(source.len()).map_err(|_| ReadError(format!("{part} is too large to read")))?;
        let mut reader = Reader::from_str(&source);
        let (mut entries, mut open) = (Vec::<Entry>::new(), Vec::new());
        loop {
            let start = reader.buffer_position() as u32;
            let event = reader.read_event().map_err(|_| damaged())?;
            let entry = Entry { start, end: reader.buffer_position() as u32, next: entries.len() as u32 + 1 };
            match event {
                Event::Start(_) => {
                    open.push(entries.len());
                    limits.check_nesting(open.len(), "tables or other elements")?;
                    entries.push(entry);
                }
                Event::End(_) => entries[open.pop().ok_or_else(damaged)?].next = entry.next - 1,
                Event::Empty(_) => entries.push(entry),
                Event::Text(_) | Event::GeneralRef(_) | Event::CData(_) if !open.is_empty() => {
                    entries.push(entry)
                }
                Event::Eof if open.is_empty() && !entries.is_empty() => return Ok(Self { source, entries }),
                Event::Eof => return Err(damaged()),
                _ => {}
            }
            limits.check_elements(entries.len())?;
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> Entry {
        self.tree.entries[self.index as usize]
    }

    fn raw(self) -> &'a str {
        self.tree.source.get(self.entry().start as usize..self.entry().end as usize).unwrap_or_default()
    }

    /// The start tag without its brackets, and the length of its name.
    fn tag(self) -> (&'a str, usize) {
        let tag = self.raw().strip_prefix('<').filter(|tag| !tag.starts_with('!')).unwrap_or_default();
        let tag = tag.trim_end_matches(['>', '/']);
        (tag, tag.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(tag.len()))
    }

    /// Without its prefix. Empty for text.
    pub fn name(self) -> &'a str {
        let (tag, length) = self.tag();
        without_prefix(&tag[..length])
    }

    /// `name` has no prefix.
    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        let (tag, length) = self.tag();
        let mut attributes = Attributes::new(tag, length);
        attributes.with_checks(false);
        let found =
            attributes.map_while(Result::ok).find(|attribute| without_prefix(attribute.key.0) == name)?;
        found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()
    }

    pub fn number<T: std::str::FromStr>(self, attribute: &str) -> Option<T> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    pub fn is_set(self, attribute: &str) -> bool {
        self.attribute(attribute).is_some_and(|value| value == "1" || value == "true")
    }

    /// The `val` of a child, which is how Office writes properties.
    pub fn property(self, child: &str) -> Option<Cow<'a, str>> {
        self.child(child)?.attribute("val")
    }

    /// A property that is on unless its `val` says otherwise.
    pub fn toggle(self, child: &str) -> Option<bool> {
        Some(!matches!(self.child(child)?.attribute("val").as_deref(), Some("0" | "false" | "off")))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let at = move |index: u32| (index < self.entry().next).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.entry().next))
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    pub fn descendants_named(self, name: &str) -> impl Iterator<Item = Self> {
        let descendants = (self.index + 1..self.entry().next).map(move |index| Self { index, ..self });
        descendants.filter(move |node| node.name() == name)
    }

    /// The characters of a piece of text, or all the text within an element.
    pub fn text(self) -> String {
        let pieces = (self.index..self.entry().next).map(|index| Self { index, ..self }.raw());
        let decode = |raw: &'a str| match raw.strip_prefix("<![CDATA[") {
            Some(data) => Cow::Borrowed(data.strip_suffix("]]>").unwrap_or(data)),
            None if raw.starts_with('<') => Cow::Borrowed(""),
            None => unescape(raw).unwrap_or(Cow::Borrowed("\u{fffd}")),
        };
        pieces.map(decode).collect()
    }

    /// Visits the descendants in document order.
    pub fn walk<V: Visitor<'a>>(self, visitor: &mut V) -> Result<(), ReadError> {
        let mut open: Vec<(u32, V::Open)> = Vec::new();
        let mut index = self.index + 1;
        loop {
            while let Some((_, state)) = open.pop_if(|(next, _)| *next <= index) {
                visitor.leave(state)?;
            }
            if index >= self.entry().next {
                return Ok(());
            }
            let node = Self { index, ..self };
            index = node.entry().next;
            if let Some(state) = visitor.enter(node, open.last_mut().map(|(_, parent)| parent))? {
                open.push((index, state));
                index = node.index + 1;
            }
        }
    }
}

fn without_prefix(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

pub(super) trait Visitor<'a> {
    /// What is remembered of an element while its content is visited.
    type Open;

    /// `None` passes over the node's content.
    fn enter(
        &mut self,
        node: Node<'a>,
        parent: Option<&mut Self::Open>,
    ) -> Result<Option<Self::Open>, ReadError>;

    fn leave(&mut self, open: Self::Open) -> Result<(), ReadError>;
}
