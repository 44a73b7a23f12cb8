//! The XML of a Word file, for whoever writes a copy of it.

use super::Limits;
use super::package::Package;

/// Parts come as their name and their text.
pub(crate) struct WordParts {
    pub main: (String, String),
    pub comments: Option<(String, String)>,
    /// The main part's relationships.
    pub links: Option<String>,
    pub types: String,
    /// That of its elements, which differs in Strict Open XML.
    pub namespace: Option<String>,
}

/// None if the file is no Word document.
pub(crate) fn word_parts(bytes: &[u8], limits: &Limits) -> Option<WordParts> {
    let mut package = bytes.starts_with(b"PK").then(|| Package::open(bytes, limits))?.ok()?;
    let linked = package.relationships("").ok()?.into_iter().find(|link| link.kind == "officeDocument");
    let name = linked.map_or_else(|| "word/document.xml".to_owned(), |link| link.part);
    let tree = package.xml(&name).ok().filter(|tree| tree.root().name() == "document")?;
    let comments = package.relationships(&name).ok()?.into_iter().find(|link| link.kind == "comments");
    let (folder, file) = name.rsplit_once('/').unwrap_or(("", &name));
    Some(WordParts {
        namespace: tree.root().attribute("w").map(Into::into),
        comments: comments.and_then(|link| package.text(&link.part).ok().map(|text| (link.part, text))),
        links: package.text(format!("{folder}/_rels/{file}.rels").trim_start_matches('/')).ok(),
        types: package.text("[Content_Types].xml").ok()?,
        main: package.text(&name).ok().map(|text| (name.clone(), text))?,
    })
}
