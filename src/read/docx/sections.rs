//! Which headers and footers a document shows. Word also keeps those that were switched off.

use std::collections::{HashMap, HashSet};

use crate::read::xml::Node;

/// The identifiers of the links to them.
pub(super) fn shown_parts(document: Node, settings: Option<Node>) -> HashSet<String> {
    let has_even_pages = settings.and_then(|settings| settings.toggle("evenAndOddHeaders")) == Some(true);
    let holders = document.descendants_named("pPr").chain(document.child("body"));
    // A section takes from the one before it each header or footer that it does not name itself.
    let mut current = HashMap::new();
    let mut shown = HashSet::new();
    for section in holders.filter_map(|holder| holder.child("sectPr")) {
        for reference in section.children().filter(|child| child.name().ends_with("Reference")) {
            let pages = reference.attribute("type").filter(|pages| pages == "first" || pages == "even");
            current.insert((reference.name(), pages), reference.attribute("id").unwrap_or_default());
        }
        let has_title_page = section.toggle("titlePg") == Some(true);
        for ((_, pages), id) in &current {
            let is_shown = match pages.as_deref() {
                Some("first") => has_title_page,
                Some(_) => has_even_pages,
                None => true,
            };
            shown.extend(is_shown.then(|| id.to_string()));
        }
    }
    shown
}
