//! Web pages, as a browser shows them without style sheets or scripts.

mod mathml;

use html5gum::{DefaultEmitter, Token, Tokenizer};

use self::mathml::Math;
use super::flow::{Flow, Shape};
use super::objects::{Object, Unread};
use super::runs::RunStyle;
use super::{Limits, ReadError};
use crate::document::{Defect, Document};

type StartTag = html5gum::StartTag<usize>;

const VOID: &str = "area base br col embed hr img input link meta param source track wbr";
const BLOCKS: &str = "address article aside blockquote body caption center dd details div dl dt fieldset figcaption \
    figure footer form header hr legend li main nav ol p pre section summary ul";
const UNSEEN: &str =
    "annotation annotation-xml del mphantom noscript rp rt script style svg template title xml";

fn is_in(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

pub(super) fn read(source: &str, limits: &Limits) -> Result<Document, ReadError> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let mut page = Page { flow: Flow::new(limits), open: Vec::new(), unread: Unread::default(), limits };
    page.flow.typesets_latex = true;
    let bytes = source.as_bytes();
    let is_line_end = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    let mut line_ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(is_line_end).peekable();
    let mut line = 1;
    let mut line_at = |offset: usize| {
        line += std::iter::from_fn(|| line_ends.next_if(|&end| end < offset)).count() as u32;
        line
    };
    for token in Tokenizer::new_with_emitter(source, emitter).flatten() {
        match token {
            Token::StartTag(tag) => {
                page.flow.file_line = line_at(tag.span.start);
                page.start(&tag)?;
            }
            Token::EndTag(tag) => page.end(&element_name(&tag.name))?,
            Token::String(text) => {
                let first = line_at(text.span.start);
                for (line, text) in (first..).zip(String::from_utf8_lossy(&text).split_inclusive('\n')) {
                    page.flow.file_line = line;
                    page.text(text)?;
                }
            }
            _ => {}
        }
    }
    // End tags of paragraphs and of the body are optional, but a table's is not.
    let is_cut = page.open.iter().any(|element| element.name == "table");
    page.close_from(0)?;
    let mut document = page.flow.finish("html")?;
    let message = "the page ends within a table; the file may be cut short".to_owned();
    document.defects.extend(is_cut.then_some(Defect { page: None, message, loses_content: true }));
    document.defects.extend(page.unread.defects());
    Ok(document)
}

/// Without the prefix that MathML has in XHTML.
fn element_name(name: &[u8]) -> String {
    let name = String::from_utf8_lossy(name);
    name.strip_prefix("m:").or(name.strip_prefix("mml:")).unwrap_or(&name).to_owned()
}

struct Page<'a> {
    flow: Flow<'a>,
    open: Vec<Element>,
    unread: Unread,
    limits: &'a Limits,
}

struct Element {
    name: String,
    look: Look,
    ending: Ending,
    math: Math,
}

/// What an element passes on to its content.
#[derive(Clone, Default)]
struct Look {
    style: RunStyle,
    is_hidden: bool,
    is_heading: bool,
    keeps_spaces: bool,
}

enum Ending {
    Nothing,
    Paragraph,
    Table,
    Row,
    Cell(Shape),
    Text(&'static str),
}

fn attribute(tag: &StartTag, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).to_lowercase())
}

fn is_latex_script(name: &str, tag: &StartTag) -> bool {
    name == "script" && attribute(tag, "type").is_some_and(|kind| kind.starts_with("math/tex"))
}

/// Whether a frame or an object shows a picture, by its declared type or the name of its file.
fn is_picture(tag: &StartTag) -> bool {
    let file = attribute(tag, "src").or_else(|| attribute(tag, "data")).unwrap_or_default();
    attribute(tag, "type").is_some_and(|kind| kind.starts_with("image/"))
        || file.rsplit_once('.').is_some_and(|(_, extension)| is_in("svg png jpg jpeg gif", extension))
}

impl Look {
    fn within(mut self, name: &str, tag: &StartTag) -> Self {
        let css = attribute(tag, "style").unwrap_or_default();
        let property = |wanted: &str| {
            let mut declarations = css.split(';').filter_map(|declaration| declaration.split_once(':'));
            declarations.find(|(name, _)| name.trim() == wanted).map(|(_, value)| value.trim())
        };
        // KaTeX writes each equation twice: as MathML, and as pieces that only its style sheet arranges.
        let is_double = attribute(tag, "class").is_some_and(|classes| is_in(&classes, "katex-html"));
        self.is_hidden |= (is_in(UNSEEN, name) && !is_latex_script(name, tag))
            || is_double
            || property("display") == Some("none")
            || attribute(tag, "hidden").is_some();
        let lines = property("text-decoration").or(property("text-decoration-line"));
        self.style.is_struck |=
            is_in("s strike", name) || lines.is_some_and(|lines| lines.contains("line-through"));
        self.style.is_lowered |= name == "sub" || property("vertical-align") == Some("sub");
        self.is_heading |= matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
        self.keeps_spaces |=
            name == "pre" || property("white-space").is_some_and(|value| value.starts_with("pre"));
        self.style.is_raised |= name == "sup" || property("vertical-align") == Some("super");
        if let Some(fonts) = property("font-family").map(str::to_owned).or_else(|| attribute(tag, "face")) {
            self.style.font =
                fonts.split(',').next().map(|font| font.trim_matches(['"', '\'']).chars().take(32).collect());
        }
        self
    }
}

impl Page<'_> {
    fn look(&self) -> Look {
        self.open.last().map(|element| element.look.clone()).unwrap_or_default()
    }

    fn text(&mut self, text: &str) -> Result<(), ReadError> {
        let look = self.look();
        if look.is_hidden {
            return Ok(());
        }
        let runs = self.flow.runs_for(text)?;
        if let Some(shown) = self.open.last().and_then(|element| mathml::shown(&element.name, text)) {
            runs.push(&shown, &look.style);
            return Ok(());
        }
        if look.keeps_spaces {
            runs.push(text, &look.style);
            return Ok(());
        }
        for (index, word) in text.split(|character: char| character.is_ascii_whitespace()).enumerate() {
            if index > 0 && runs.last().is_some_and(|last| !last.is_ascii_whitespace()) {
                runs.push(" ", &look.style);
            }
            runs.push(word, &look.style);
        }
        Ok(())
    }

    fn start(&mut self, tag: &StartTag) -> Result<(), ReadError> {
        let name = element_name(&tag.name);
        self.close_implied(&name)?;
        let outer = self.look();
        let look = outer.clone().within(&name, tag);
        let (mut ending, mut math) = (Ending::Nothing, Math::default());
        if !look.is_hidden {
            if let Some(parent) = self.open.last_mut() {
                parent.math.start_child(&parent.name, self.flow.runs());
            }
            math = Math::open(&name, |name| attribute(tag, name), self.flow.runs());
            ending = self.start_visible(&name, tag, &outer, &look)?;
        }
        self.open.push(Element { name, look, ending, math });
        self.limits.check_nesting(self.open.len(), "tables or other elements")?;
        match self.open.last() {
            Some(element) if tag.self_closing || is_in(VOID, &element.name) => {
                self.close_from(self.open.len() - 1)
            }
            _ => Ok(()),
        }
    }

    fn start_visible(
        &mut self,
        name: &str,
        tag: &StartTag,
        outer: &Look,
        look: &Look,
    ) -> Result<Ending, ReadError> {
        let span = |name| attribute(tag, name).and_then(|span| span.trim().parse().ok()).unwrap_or(1);
        let (opener, ending) = match name {
            "table" => return self.flow.start_table().map(|()| Ending::Table),
            "tr" => {
                self.flow.end_row();
                return Ok(Ending::Row);
            }
            "td" | "th" => {
                self.flow.start_container();
                return Ok(Ending::Cell(Shape::spanning(span("rowspan"), span("colspan"))));
            }
            _ if is_in(BLOCKS, name) || look.is_heading != outer.is_heading => {
                return self.flow.end_paragraph(outer.is_heading).map(|()| Ending::Paragraph);
            }
            "br" => ("\n", ""),
            "input" if matches!(attribute(tag, "type").as_deref(), Some("checkbox" | "radio")) => {
                (if attribute(tag, "checked").is_some() { "☒" } else { "☐" }, "")
            }
            "script" => ("\\(", "\\)"),
            "iframe" | "frame" | "object" | "embed" if !is_picture(tag) => {
                self.unread.note(Object::Document);
                ("", "")
            }
            _ => ("", ""),
        };
        self.flow.runs().push_plain(opener);
        Ok(Ending::Text(ending))
    }

    /// The outermost of the open `names` that lies within the innermost of the `bounds`.
    fn find_open(&self, names: &str, bounds: &str) -> Option<usize> {
        let within =
            self.open.iter().enumerate().rev().take_while(|(_, element)| !is_in(bounds, &element.name));
        within.filter(|(_, element)| is_in(names, &element.name)).map(|(index, _)| index).last()
    }

    /// Closes the elements whose end tags may be left out before this one.
    fn close_implied(&mut self, name: &str) -> Result<(), ReadError> {
        let open = match name {
            "td" | "th" => self.find_open("td th caption", "table"),
            "tr" => self.find_open("tr td th caption", "table"),
            "thead" | "tbody" | "tfoot" => self.find_open("thead tbody tfoot tr td th caption", "table"),
            "li" | "dd" | "dt" => self.find_open("li dd dt p", "table td th ul ol dl"),
            "option" => self.find_open("option", "select"),
            _ if name == "table" || is_in(BLOCKS, name) => self.find_open("p", "table td th"),
            _ => None,
        };
        open.map_or(Ok(()), |index| self.close_from(index))
    }

    fn end(&mut self, name: &str) -> Result<(), ReadError> {
        // A stray end tag within a table closes nothing outside it.
        let found = self.open.iter().rposition(|element| element.name == name || element.name == "table");
        match found {
            Some(index) if self.open[index].name == name => self.close_from(index),
            _ if name == "html" => self.close_from(0),
            _ => Ok(()),
        }
    }

    fn close_from(&mut self, index: usize) -> Result<(), ReadError> {
        for element in self.open.split_off(index).into_iter().rev() {
            element.math.close(self.flow.runs());
            match element.ending {
                Ending::Nothing => {}
                Ending::Paragraph => self.flow.end_paragraph(element.look.is_heading)?,
                Ending::Table => self.flow.end_table()?,
                Ending::Row => self.flow.end_row(),
                Ending::Cell(shape) => self.flow.end_cell(shape)?,
                Ending::Text(text) => self.flow.runs().push_plain(text),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
