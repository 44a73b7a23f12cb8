//! Word documents, as they look with every tracked change accepted.

mod body;
mod eq_field;
mod fields;
mod math;
mod sections;
mod styles;

use self::body::Body;
use self::styles::Styles;
use super::ReadError;
use super::objects::Unread;
use super::package::{Package, Relationship};
use super::xml::Node;
use crate::document::Document;

pub(super) fn read(
    package: &mut Package,
    document: Node,
    links: &[Relationship],
) -> Result<Document, ReadError> {
    let styles =
        package.linked(links, "styles")?.map(|styles| Styles::new(styles.root())).unwrap_or_default();
    let mut body = Body::new(&styles, package.limits);
    let settings = package.linked(links, "settings")?;
    let shown = sections::shown_parts(document, settings.as_ref().map(|settings| settings.root()));
    let mut read_parts = |body: &mut Body, kinds: &[&str]| {
        let is_shown = |link: &&Relationship| link.kind.ends_with("notes") || shown.contains(&link.id);
        let mut parts = links.iter().filter(|link| kinds.contains(&link.kind.as_str())).filter(is_shown);
        parts.try_for_each(|link| package.xml(&link.part)?.root().walk(body))
    };
    read_parts(&mut body, &["header"])?;
    // The pictures in headers and footers are logos.
    body.unread = Unread::default();
    document.walk(&mut body)?;
    read_parts(&mut body, &["footnotes", "endnotes"])?;
    let defects = body.unread.defects();
    read_parts(&mut body, &["footer"])?;
    Ok(Document { defects, ..body.flow.finish("docx")? })
}

#[cfg(test)]
mod tests;
