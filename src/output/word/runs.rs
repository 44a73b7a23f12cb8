//! Finds the places of an audit in a Word document's XML, and splits its runs there.
//!
//! The reader drops, adds and respells characters. Letters and digits come through it unchanged, so a place
//! is found by those around it.

use std::collections::BTreeMap;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::audit::Location;
use crate::document::Document;

/// Letters and digits before and after a place that must match. Much is tried first, as it proves most.
const CONTEXTS: [(usize, usize); 7] = [(60, 60), (30, 0), (0, 30), (10, 10), (10, 0), (0, 10), (3, 3)];

/// A `t` element.
struct Piece {
    bytes: Range<usize>,
    /// The bytes of its run's properties.
    style: Range<usize>,
    /// It stands in an ordinary run, and not in an equation.
    is_in_run: bool,
    /// It is part of somebody's tracked change.
    is_tracked: bool,
    characters: Range<usize>,
}

/// The letters and digits of a text, and the index of each among all its characters.
#[derive(Default)]
struct Skeleton {
    text: String,
    origins: Vec<usize>,
}

impl Skeleton {
    fn of(characters: impl Iterator<Item = char>) -> Self {
        let kept = characters.enumerate().filter(|(_, character)| character.is_ascii_alphanumeric());
        let (origins, text) = kept.unzip();
        Self { text, origins }
    }

    /// Every start of a word, overlapping ones too: rows of a table may repeat each other.
    fn starts(&self, word: &str) -> Vec<usize> {
        let next = |from: usize| Some(from + self.text.get(from..)?.find(word)?);
        std::iter::successors(next(0), |last| next(last + 1)).collect()
    }
}

/// What is done to a range of the document's characters.
#[derive(Default)]
pub(super) struct Edits {
    /// Elements that go between two runs, by the character that they stand before.
    pub before: BTreeMap<usize, String>,
    /// The same, by the character that they stand after.
    pub after: BTreeMap<usize, String>,
    /// By first character: the end of a tracked change, and its new text.
    pub changes: BTreeMap<usize, (usize, String)>,
}

pub(super) struct Runs<'a> {
    xml: &'a str,
    /// The prefix of Word's elements, with its colon.
    pub prefix: String,
    pieces: Vec<Piece>,
    characters: Vec<char>,
    written: Skeleton,
    read: Skeleton,
    /// By line number, the index of the line's first character in the text that was read.
    line_starts: BTreeMap<u32, usize>,
}

impl<'a> Runs<'a> {
    pub fn of(xml: &'a str, document: &Document) -> Option<Self> {
        let (prefix, pieces, characters) = scan(xml)?;
        let mut length = 0;
        let starts = document.lines.iter().map(|line| {
            let start = length;
            length += line.text.chars().count();
            (line.number, start)
        });
        Some(Self {
            xml,
            prefix,
            pieces,
            written: Skeleton::of(characters.iter().copied()),
            characters,
            line_starts: starts.collect(),
            read: Skeleton::of(document.lines.iter().flat_map(|line| line.text.chars())),
        })
    }

    /// From the first to the last letter or digit of a place. None in a header, a footer or a note.
    pub fn find(&self, at: &Location) -> Option<Range<usize>> {
        let first = self.line_starts.get(&at.line)? + (at.column as usize).checked_sub(1)?;
        let index = |character: usize| self.read.origins.partition_point(|origin| *origin < character);
        let own = Some(index(first)..index(first + at.length as usize)).filter(|own| !own.is_empty())?;
        CONTEXTS.into_iter().find_map(|(before, after)| {
            let start = own.start.saturating_sub(before);
            let word = self.read.text.get(start..(own.end + after).min(self.read.text.len()))?;
            let (read, written) = (self.read.starts(word), self.written.starts(word));
            let turn =
                read.iter().position(|other| *other == start).filter(|_| read.len() == written.len())?;
            let found = written.get(turn)? + (own.start - start);
            Some(*self.written.origins.get(found)?..self.written.origins.get(found + own.len() - 1)? + 1)
        })
    }

    /// The place of the first occurrence of some words.
    pub fn find_words(&self, words: &str) -> Option<Range<usize>> {
        let word = Some(Skeleton::of(words.chars()).text).filter(|word| !word.is_empty())?;
        let start = self.written.text.find(&word)?;
        Some(*self.written.origins.get(start)?..self.written.origins.get(start + word.len() - 1)? + 1)
    }

    /// The characters of a number, if they are exactly as printed and can be changed.
    pub fn changeable(&self, at: &Location, printed: &str) -> Option<Range<usize>> {
        let digits = self.find(at)?;
        let sign = printed.chars().take_while(|character| !character.is_ascii_alphanumeric()).count();
        let range = digits.start.checked_sub(sign)?..digits.end;
        let written: String = self.characters.get(range.clone())?.iter().collect();
        let is_free =
            |index: usize| self.piece_at(index).is_some_and(|piece| piece.is_in_run && !piece.is_tracked);
        (written.replace(['−', '–'], "-") == printed && range.clone().all(is_free)).then_some(range)
    }

    /// The first and last character that a comment on this range can hang on: an equation takes none.
    pub fn anchors(&self, range: Range<usize>) -> Option<(usize, usize)> {
        let is_in_run = |index: &usize| self.piece_at(*index).is_some_and(|piece| piece.is_in_run);
        let mut outside = (0..range.start).rev().chain(range.end..self.characters.len());
        let inside = range.clone().find(is_in_run).zip(range.rev().find(is_in_run));
        inside.or_else(|| outside.find(is_in_run).map(|nearest| (nearest, nearest)))
    }

    fn piece_at(&self, character: usize) -> Option<&Piece> {
        self.pieces.get(self.pieces.partition_point(|piece| piece.characters.end <= character))
    }

    /// The XML with the edits made. Tracked changes get ids from `first_id` on.
    pub fn edited(&self, edits: &Edits, first_id: u64) -> String {
        let (mut xml, mut done, mut ids) = (String::new(), 0, first_id..);
        let w = &self.prefix;
        let change_at =
            |index: usize| edits.changes.range(..=index).next_back().filter(|(_, (end, _))| index < *end);
        let is_edited = |index: usize| {
            edits.before.contains_key(&index)
                || edits.after.contains_key(&index)
                || change_at(index).is_some()
        };
        for piece in self.pieces.iter().filter(|piece| piece.characters.clone().any(is_edited)) {
            let open = format!("<{w}r>{}", &self.xml[piece.style.clone()]);
            let run = |tag: &str, text: &str| {
                format!(
                    r#"{open}<{w}{tag} xml:space="preserve">{}</{w}{tag}></{w}r>"#,
                    quick_xml::escape::escape(text)
                )
            };
            let mut tracked = |kind: &str, run: String| {
                format!(
                    r#"<{w}{kind} {w}id="{}" {w}author="rfaudit">{run}</{w}{kind}>"#,
                    ids.next().unwrap_or(0)
                )
            };
            // The run is closed before the element and opened again after it, so its other content stays.
            xml += &format!("{}</{w}r>", &self.xml[done..piece.bytes.start]);
            let indexes: Vec<_> = piece.characters.clone().collect();
            let is_joined = |a: &usize, b: &usize| {
                !edits.after.contains_key(a)
                    && !edits.before.contains_key(b)
                    && change_at(*a) == change_at(*b)
            };
            for stretch in indexes.chunk_by(is_joined) {
                let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
                let text: String = self.characters[first..=last].iter().collect();
                xml += edits.before.get(&first).map_or("", String::as_str);
                match change_at(first) {
                    Some((_, (end, new))) => {
                        xml += &tracked("del", run("delText", &text));
                        if *end == last + 1 {
                            xml += &tracked("ins", run("t", new));
                        }
                    }
                    None => xml += &run("t", &text),
                }
                xml += edits.after.get(&last).map_or("", String::as_str);
            }
            xml += &open;
            done = piece.bytes.end;
        }
        xml + &self.xml[done..]
    }
}

/// The prefix of Word's elements, each piece of visible text, and all their characters.
fn scan(xml: &str) -> Option<(String, Vec<Piece>, Vec<char>)> {
    let mut reader = Reader::from_str(xml);
    let (mut prefix, mut pieces, mut characters) = (None, Vec::new(), Vec::new());
    // Each open element: its name, its first byte, the byte after its tag, and the bytes of its properties.
    let mut open: Vec<(String, usize, usize, Range<usize>)> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().ok()?;
        let end = reader.buffer_position() as usize;
        match event {
            Event::Start(tag) => {
                let name = tag.name().0.to_owned();
                prefix.get_or_insert_with(|| name.strip_suffix("document").unwrap_or("").to_owned());
                open.push((name, start, end, 0..0));
            }
            Event::End(_) => {
                let (name, first, content, _) = open.pop()?;
                let local = |name: &str| name.rsplit(':').next().unwrap_or(name).to_owned();
                let is_within = |names: &[&str]| open.iter().any(|(name, ..)| names.contains(&&*local(name)));
                match &*local(&name) {
                    "rPr" => open.last_mut()?.3 = first..end,
                    "t" if !is_within(&["del", "moveFrom", "Fallback", "rt"]) => {
                        let text = unescape(xml.get(content..start)?).ok()?;
                        let (parent, .., style) = open.last()?;
                        let from = characters.len();
                        characters.extend(text.chars());
                        pieces.push(Piece {
                            bytes: first..end,
                            style: style.clone(),
                            is_in_run: parent.strip_prefix(prefix.as_deref()?) == Some("r")
                                && !text.contains("<!"),
                            is_tracked: is_within(&["ins", "moveTo"]),
                            characters: from..characters.len(),
                        });
                    }
                    _ => {}
                }
            }
            Event::Eof => return Some((prefix.filter(|prefix| !prefix.is_empty())?, pieces, characters)),
            _ => {}
        }
    }
}
