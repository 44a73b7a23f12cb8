//! The formatting that changes meaning: headings, superscripts, symbol fonts and hidden text.

use std::collections::HashMap;

use crate::read::runs::RunStyle;
use crate::read::xml::Node;

/// Styles that are based on each other in a ring end here.
const LONGEST_CHAIN: usize = 12;

/// Properties that are `None` are inherited.
#[derive(Debug, Clone, Default)]
struct Format {
    based_on: Option<String>,
    is_heading: Option<bool>,
    is_raised: Option<bool>,
    is_hidden: Option<bool>,
    font: Option<String>,
}

impl Format {
    /// From a run's `rPr`.
    fn of_run(properties: Node) -> Self {
        let font = properties.child("rFonts").and_then(|fonts| fonts.attribute("ascii"));
        Self {
            based_on: properties.property("rStyle").map(Into::into),
            is_heading: None,
            is_raised: properties.property("vertAlign").map(|place| place == "superscript"),
            is_hidden: properties.toggle("vanish"),
            // No real name is longer, and each run gets a copy.
            font: font.map(|font| font.chars().take(32).collect()),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Styles(HashMap<String, Format>);

impl Styles {
    pub fn new(styles: Node) -> Self {
        let formats = styles.children_named("style").filter_map(|style| {
            let name = style.property("name").unwrap_or_default().to_lowercase();
            let is_named_heading = name.starts_with("heading ") || name == "title";
            let format = Format {
                based_on: style.property("basedOn").map(Into::into),
                is_heading: is_named_heading.then_some(true).or_else(|| is_outlined(style.child("pPr")?)),
                ..style.child("rPr").map(Format::of_run).unwrap_or_default()
            };
            Some((style.attribute("styleId")?.into_owned(), format))
        });
        Self(formats.collect())
    }

    fn chain(&self, id: Option<&str>) -> impl Iterator<Item = &Format> + Clone {
        let first = id.and_then(|id| self.0.get(id));
        std::iter::successors(first, |format| self.0.get(format.based_on.as_ref()?)).take(LONGEST_CHAIN)
    }

    /// From a paragraph's `pPr`.
    pub fn is_heading(&self, properties: Node) -> bool {
        let inherited =
            || self.chain(properties.property("pStyle").as_deref()).find_map(|format| format.is_heading);
        is_outlined(properties).or_else(inherited).unwrap_or(false)
    }

    /// `None` if the run is hidden.
    pub fn of_run(&self, run: Node, paragraph_style: Option<&str>) -> Option<RunStyle> {
        // An equation's run has two sets of properties, Word's being the last.
        let own = run.children_named("rPr").last().map(Format::of_run).unwrap_or_default();
        let formats =
            [&own].into_iter().chain(self.chain(own.based_on.as_deref())).chain(self.chain(paragraph_style));
        let is_hidden = formats.clone().find_map(|format| format.is_hidden) == Some(true);
        (!is_hidden).then(|| RunStyle {
            is_raised: formats.clone().find_map(|format| format.is_raised) == Some(true),
            font: formats.clone().find_map(|format| format.font.clone()),
        })
    }
}

/// Level 9 is body text.
fn is_outlined(properties: Node) -> Option<bool> {
    properties.property("outlineLvl").map(|level| level != "9")
}
