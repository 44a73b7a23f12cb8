//! Web pages, as a browser shows them without style sheets or scripts.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::flow::{Flow, Shape};
use super::runs::RunStyle;
use super::spelling::Raised;
use super::{Limits, ReadError};
use crate::document::{Defect, Document};

const VOID: &str = "area base br col embed hr img input link meta param source track wbr";
const BLOCKS: &str = "address article aside blockquote body caption center dd details div dl dt fieldset figcaption \
    figure footer form header hr legend li main nav ol p pre section summary ul";
const UNSEEN: &str = "annotation annotation-xml del noscript rp rt script style svg template title xml";

fn is_in(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

pub(super) fn read(source: &str, limits: &Limits) -> Result<Document, ReadError> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = Page { flow: Flow::new(limits), open: Vec::new(), limits };
    for token in Tokenizer::new_with_emitter(source, emitter).flatten() {
        match token {
            Token::StartTag(tag) => page.start(&tag)?,
            Token::EndTag(tag) => page.end(&String::from_utf8_lossy(&tag.name))?,
            Token::String(text) => page.text(&String::from_utf8_lossy(&text))?,
            _ => {}
        }
    }
    // End tags of paragraphs and of the body are optional, but a table's is not.
    let is_cut = page.open.iter().any(|element| element.name == "table");
    page.close_from(0)?;
    let mut document = page.flow.finish("html")?;
    let message = "the page ends within a table; the file may be cut short".to_owned();
    document.defects.extend(is_cut.then_some(Defect { page: None, message, loses_content: true }));
    Ok(document)
}

struct Page<'a> {
    flow: Flow<'a>,
    open: Vec<Element>,
    limits: &'a Limits,
}

struct Element {
    name: String,
    look: Look,
    ending: Ending,
    /// MathML gives meaning by place: the second child of `msup` is the exponent.
    children: usize,
    exponent: Option<Raised>,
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

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).to_lowercase())
}

impl Look {
    fn within(mut self, name: &str, tag: &StartTag<()>) -> Self {
        let css = attribute(tag, "style").unwrap_or_default();
        let property = |wanted: &str| {
            let mut declarations = css.split(';').filter_map(|declaration| declaration.split_once(':'));
            declarations.find(|(name, _)| name.trim() == wanted).map(|(_, value)| value.trim())
        };
        self.is_hidden |=
            is_in(UNSEEN, name) || property("display") == Some("none") || attribute(tag, "hidden").is_some();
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
        // Between the elements of MathML, white space means nothing.
        let is_layout = self
            .open
            .last()
            .is_some_and(|element| is_in("math mrow mfrac msup msub msubsup msqrt", &element.name));
        if look.is_hidden || (is_layout && text.trim().is_empty()) {
            return Ok(());
        }
        let runs = self.flow.runs_for(text)?;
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

    fn start(&mut self, tag: &StartTag<()>) -> Result<(), ReadError> {
        let name = String::from_utf8_lossy(&tag.name).into_owned();
        self.close_implied(&name)?;
        let outer = self.look();
        let look = outer.clone().within(&name, tag);
        let mut ending = Ending::Nothing;
        if !look.is_hidden {
            self.start_operand();
            ending = self.start_visible(&name, tag, &outer, &look)?;
        }
        self.open.push(Element { name, look, ending, children: 0, exponent: None });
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
        tag: &StartTag<()>,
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
            "mfrac" => ("((", "))"),
            "msqrt" => ("√(", ")"),
            "mfenced" => ("(", ")"),
            _ => ("", ""),
        };
        self.flow.runs().push_plain(opener);
        Ok(Ending::Text(ending))
    }

    /// Writes what stands before the next operand of an open MathML element.
    fn start_operand(&mut self) {
        let Some(parent) = self.open.last_mut() else { return };
        parent.children += 1;
        match (parent.name.as_str(), parent.children) {
            ("mfrac", 2) => self.flow.runs().push_plain(")/("),
            ("msup", 2) | ("msubsup", 3) => parent.exponent = Some(self.flow.runs().raise()),
            _ => {}
        }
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
            if let Some(start) = element.exponent {
                self.flow.runs().lower(start);
            }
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
mod tests {
    use crate::read::testing::{self, assert_reads};

    #[test]
    fn text_is_read_as_a_browser_shows_it() {
        let page = "<!DOCTYPE html><title>x</title><style>p{}</style><h1>The <b>limit</b></h1>\
            <p>1 mW/cm<sup>2</sup>\n  &le; P<sub>th</sub><br>4<font face=Symbol>p</font>\
            <p hidden>old<p><input type=checkbox checked> Mobile<del>x</del><script>a<b</script>";
        assert_reads(page, &["# The limit", "1 mW/cm^2 ≤ Pth⏎4π", "☒ Mobile"]);
    }

    #[test]
    fn tables_keep_their_spans_without_end_tags() {
        let page = "<html><table><caption>Results<tr><th rowspan=2>Mode<th colspan=2>Power<tr><td><p>dBm<td>mW\
            <tr><td>BT<td><td>2.0</table>";
        assert_reads(page, &["Results", "|Mode{2×1}|Power{1×2}||", "||dBm|mW|", "|BT||2.0|"]);
    }

    #[test]
    fn a_table_that_lays_out_the_page_is_unwrapped() {
        let page = "<html><table><tr><td>Menu<td>Before<table><tr><td>a<td>1</table>After</table>";
        assert_reads(page, &["Menu", "Before", "|a|1|", "After"]);
    }

    #[test]
    fn a_worksheet_saved_as_a_page_is_split_like_a_worksheet() {
        let page = "<html><table><tr><td>Title<tr><td><tr><td>Results<tr><td>dBm<td>mW<tr><td>0<td>1<tr><td><tr><td>End</table>";
        assert_reads(page, &["Title", "Results", "|dBm|mW|", "|0|1|", "End"]);
    }

    #[test]
    fn preformatted_tables_and_mathml_are_read() {
        let page = "<html><pre>MHz    dBm\n2402   1.0</pre><math><mfrac> <mi>P</mi> <msup><mi>R</mi><mn>2</mn></msup>\
            </mfrac><msqrt><mi>f</mi></msqrt></math>";
        assert_reads(page, &["|MHz|dBm|", "|2402|1.0|", "((P)/(R^2))√(f)"]);
    }

    #[test]
    fn a_page_cut_within_a_table_is_disclosed() {
        assert!(testing::read("<html><table><tr><td>a<td>1").unwrap().defects[0].loses_content);
        assert!(testing::read("<html><table><tr><td>a<td>1</table><p>b").unwrap().defects.is_empty());
    }

    #[test]
    fn markdown_that_starts_with_a_tag_is_not_a_page() {
        assert_eq!(testing::read("<div>Logo</div>\n\n# Title\n\n<p>End</p>").unwrap().format, "text");
        assert_eq!(testing::read("<h1>Title</h1>\n<p>End</p>").unwrap().format, "html");
    }
}
