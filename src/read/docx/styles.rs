//! The formatting that changes meaning: headings, raised text, symbol fonts, and hidden or struck-out text.

use std::collections::HashMap;

use crate::read::runs::RunStyle;
use crate::read::xml::Node;

/// Styles that are based on each other in a ring end here.
const LONGEST_CHAIN: usize = 12;
/// Word's size of type where nothing names one, in points.
const DEFAULT_SIZE: f32 = 10.0;
/// Type of at most this share of its base's size is smaller type.
const SMALL_TYPE: f32 = 0.8;
/// How far above its base an exponent stands at least, in ems: in smaller type, and in the same.
/// Authors nudge text by a point or so to align it.
const SMALL_EXPONENT_RISE: f32 = 0.12;
const FULL_EXPONENT_RISE: f32 = 0.25;

/// Properties that are `None` are inherited.
#[derive(Debug, Clone, Default)]
struct Format {
    based_on: Option<String>,
    is_heading: Option<bool>,
    /// Whether it is a superscript, and whether it is a subscript.
    script: Option<(bool, bool)>,
    is_hidden: Option<bool>,
    is_struck: Option<bool>,
    is_struck_twice: Option<bool>,
    position: Option<f32>,
    size: Option<f32>,
    font: Option<String>,
}

impl Format {
    /// From a run's `rPr`.
    fn of_run(properties: Node) -> Self {
        let font = properties.child("rFonts").and_then(|fonts| fonts.attribute("ascii"));
        Self {
            based_on: properties.property("rStyle").map(Into::into),
            is_heading: None,
            script: properties
                .property("vertAlign")
                .map(|place| (place == "superscript", place == "subscript")),
            is_struck: properties.toggle("strike"),
            is_struck_twice: properties.toggle("dstrike"),
            position: properties.property("position").and_then(|length| points(&length)),
            size: properties.property("sz").and_then(|length| points(&length)),
            is_hidden: properties.toggle("vanish"),
            // No real name is longer, and each run gets a copy.
            font: font.map(|font| font.chars().take(32).collect()),
        }
    }
}

/// A number of half points, or a length with its unit.
fn points(length: &str) -> Option<f32> {
    let units =
        [("pt", 1.0), ("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0), ("pc", 12.0), ("", 0.5)];
    units.into_iter().find_map(|(unit, scale)| Some(length.strip_suffix(unit)?.parse::<f32>().ok()? * scale))
}

/// How high a run was set by hand, and its size, in points.
#[derive(Debug, Clone, Copy)]
pub(super) struct Level {
    position: f32,
    size: f32,
}

impl Level {
    /// Makes a run an exponent or an index if it stands above or below the text before it, its `base`.
    /// Otherwise the run becomes the base: a whole line may be shifted.
    pub fn compare(self, base: &mut Option<Self>, style: &mut RunStyle) {
        if style.is_raised || style.is_lowered {
            return;
        }
        if let Some(base) = base {
            let (rise, is_smaller) =
                ((self.position - base.position) / base.size, self.size <= SMALL_TYPE * base.size);
            if is_smaller {
                (style.is_raised, style.is_lowered) =
                    (rise >= SMALL_EXPONENT_RISE, -rise >= SMALL_EXPONENT_RISE);
            } else if self.size <= base.size {
                style.is_raised = self.position > 0.0 && rise >= FULL_EXPONENT_RISE;
                style.is_lowered = self.position < 0.0 && -rise >= FULL_EXPONENT_RISE;
            }
        }
        if !style.is_raised && !style.is_lowered {
            *base = Some(self);
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Styles {
    named: HashMap<String, Format>,
    /// The style of paragraphs that name none.
    normal: Option<String>,
    defaults: Format,
}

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
        let is_normal =
            |style: &Node| style.is_set("default") && style.attribute("type").as_deref() == Some("paragraph");
        let normal =
            styles.children_named("style").find(is_normal).and_then(|style| style.attribute("styleId"));
        let defaults =
            styles.child("docDefaults").and_then(|defaults| defaults.child("rPrDefault")?.child("rPr"));
        Self {
            named: formats.collect(),
            normal: normal.map(Into::into),
            defaults: defaults.map(Format::of_run).unwrap_or_default(),
        }
    }

    fn chain(&self, id: Option<&str>) -> impl Iterator<Item = &Format> + Clone {
        let first = id.and_then(|id| self.named.get(id));
        std::iter::successors(first, |format| self.named.get(format.based_on.as_ref()?)).take(LONGEST_CHAIN)
    }

    /// From a paragraph's `pPr`.
    pub fn is_heading(&self, properties: Node) -> bool {
        let inherited =
            || self.chain(properties.property("pStyle").as_deref()).find_map(|format| format.is_heading);
        is_outlined(properties).or_else(inherited).unwrap_or(false)
    }

    /// `None` if the run is hidden.
    pub fn of_run(
        &self,
        run: Node,
        paragraph_style: Option<&str>,
        table_style: Option<&str>,
    ) -> Option<(RunStyle, Level)> {
        // An equation's run has two sets of properties, Word's being the last.
        let own = run.children_named("rPr").last().map(Format::of_run).unwrap_or_default();
        let styles = [own.based_on.as_deref(), paragraph_style.or(self.normal.as_deref()), table_style];
        let formats = || {
            [&own].into_iter().chain(styles.into_iter().flat_map(|id| self.chain(id))).chain([&self.defaults])
        };
        // Each kind of style that sets such a property reverses it (ECMA-376, part 1, 17.7.3).
        let toggled = |property: fn(&Format) -> Option<bool>| {
            let reversals = styles.into_iter().filter(|&id| self.chain(id).find_map(property) == Some(true));
            property(&own)
                .unwrap_or_else(|| property(&self.defaults) == Some(true) || reversals.count() % 2 == 1)
        };
        if toggled(|format| format.is_hidden) {
            return None;
        }
        let (is_raised, is_lowered) = formats().find_map(|format| format.script).unwrap_or_default();
        let is_struck = toggled(|format| format.is_struck)
            || formats().find_map(|format| format.is_struck_twice) == Some(true);
        let level = Level {
            position: formats().find_map(|format| format.position).unwrap_or(0.0),
            size: formats().find_map(|format| format.size).unwrap_or(DEFAULT_SIZE),
        };
        let font = formats().find_map(|format| format.font.clone());
        Some((RunStyle { is_raised, is_lowered, is_struck, font }, level))
    }
}

/// Level 9 is body text.
fn is_outlined(properties: Node) -> Option<bool> {
    properties.property("outlineLvl").map(|level| level != "9")
}
