//! A copy of a Word report with a comment on each finding and, on request, tracked corrections.

use super::fixes::{self, Fixes};
use super::runs::{Edits, Runs};
use super::{CONTENT_KINDS, DECLARATION, NAMESPACE, RELATIONSHIP_KINDS, RELATIONSHIPS, escaped, package};
use crate::audit::{Audit, Value};
use crate::lex::pattern::patterns;
use crate::output::marked::notes;
use crate::read::{self, ReadOptions, WordParts};

patterns! {
    ID = r#":id="(\d{1,9})""#;
}

const TYPES: &str = "[Content_Types].xml";
const DAMAGED: &str = "the Word file cannot be rewritten; save it again in Word";

/// Audits another copy of the report.
pub(crate) type Auditor<'a> = &'a dyn Fn(&[u8]) -> Audit;

/// The copy, and how many values it corrects. Values are corrected only if there is an auditor.
pub(crate) fn annotate(
    bytes: &[u8],
    parts: &WordParts,
    audit: &Audit,
    options: &ReadOptions,
    auditor: Option<Auditor>,
) -> Result<(Vec<u8>, usize), String> {
    let document = read::read(bytes, options, &[]).map_err(|cause| cause.to_string())?;
    let (main, xml) = &parts.main;
    let runs = Runs::of(xml, &document).ok_or(DAMAGED)?;
    // Comments, changes and bookmarks share one series of ids.
    let taken = [xml, parts.comments.as_ref().map_or(xml, |(_, xml)| xml)].map(|xml| ID.captures_iter(xml));
    let first_id =
        taken.into_iter().flatten().filter_map(|id| id[1].parse::<u64>().ok()).max().map_or(1, |id| id + 1);

    let range_of = |value: &Value| runs.changeable(&value.location, &value.printed);
    let edits_of = |fixes: &Fixes| {
        let change = |(index, text): (&usize, &String)| {
            range_of(&audit.values[*index]).map(|range| (range.start, (range.end, text.clone())))
        };
        Edits { changes: fixes.iter().filter_map(change).collect(), ..Edits::default() }
    };
    let fixes = auditor.map_or_else(Fixes::new, |auditor| {
        fixes::certain(
            audit,
            |value| range_of(value).is_some(),
            |fixes| {
                Some(auditor(&package(Some(bytes), &[(main, runs.edited(&edits_of(fixes), first_id))]).ok()?))
            },
        )
    });

    let (mut edits, mut comments, mut next_id) = (edits_of(&fixes), String::new(), first_id);
    let w = &runs.prefix;
    for note in notes(audit) {
        let at = &note.location;
        let found = if at.line == 0 { runs.find_words(&at.excerpt) } else { runs.find(at) };
        // A minus sign is part of the number that a change replaces.
        let whole = |range: std::ops::Range<usize>| {
            let change =
                edits.changes.range(..=range.start).next_back().filter(|(_, (end, _))| *end == range.end);
            change.map_or(range.start, |(start, _)| *start)..range.end
        };
        let (first, last) = runs.anchors(found.map_or(0..1, whole)).ok_or(DAMAGED)?;
        *edits.before.entry(first).or_default() += &format!(r#"<{w}commentRangeStart {w}id="{next_id}"/>"#);
        *edits.after.entry(last).or_default() += &format!(
            r#"<{w}commentRangeEnd {w}id="{next_id}"/><{w}r><{w}commentReference {w}id="{next_id}"/></{w}r>"#
        );
        let line = |line: &String| {
            format!(r#"<w:p><w:r><w:t xml:space="preserve">{}</w:t></w:r></w:p>"#, escaped(line))
        };
        let text: String = std::iter::once(&note.title).chain(&note.lines).map(line).collect();
        let namespace = parts.namespace.as_deref().map_or_else(|| NAMESPACE.to_owned(), escaped);
        comments += &format!(
            r#"<w:comment xmlns:w="{namespace}" w:id="{next_id}" w:author="rfaudit" w:initials="rf">{text}</w:comment>"#
        );
        next_id += 1;
    }
    let mut written = with_comments(parts, &comments).ok_or(DAMAGED)?;
    written.push((main.clone(), runs.edited(&edits, next_id)));
    let written: Vec<_> = written.iter().map(|(name, xml)| (name.as_str(), as_utf8(xml))).collect();
    Ok((package(Some(bytes), &written)?, edits.changes.len()))
}

/// The parts that hold the comments, and lead to them. Earlier comments stay.
fn with_comments(parts: &WordParts, comments: &str) -> Option<Vec<(String, String)>> {
    if let Some((name, xml)) = &parts.comments {
        return Some(vec![(name.clone(), appended(xml, comments)?)]);
    }
    let (folder, file) = parts.main.0.rsplit_once('/').unwrap_or(("", &parts.main.0));
    let beside = |name: &str| format!("{folder}/{name}").trim_start_matches('/').to_owned();
    let name = beside("comments.xml");
    let kind =
        format!(r#"<Override PartName="/{}" ContentType="{CONTENT_KINDS}.comments+xml"/>"#, escaped(&name));
    let link = format!(
        r#"<Relationship Id="rfauditComments" Type="{RELATIONSHIP_KINDS}/comments" Target="comments.xml"/>"#
    );
    let no_links = format!(r#"{DECLARATION}<Relationships xmlns="{RELATIONSHIPS}"/>"#);
    let namespace = parts.namespace.as_deref().map_or_else(|| NAMESPACE.to_owned(), escaped);
    Some(vec![
        (TYPES.to_owned(), appended(&parts.types, &kind)?),
        (beside(&format!("_rels/{file}.rels")), appended(parts.links.as_ref().unwrap_or(&no_links), &link)?),
        (name, format!(r#"{DECLARATION}<w:comments xmlns:w="{namespace}">{comments}</w:comments>"#)),
    ])
}

/// The XML with more children at the end of its root, which may be empty.
fn appended(xml: &str, children: &str) -> Option<String> {
    let (before, last_tag) = xml.trim_end().rsplit_once('<')?;
    Some(match last_tag.strip_suffix("/>") {
        Some(root) => format!("{before}<{root}>{children}</{}>", root.split_whitespace().next()?),
        None => format!("{before}{children}<{last_tag}"),
    })
}

/// A part that came in UTF-16 is written in UTF-8, and must say so.
fn as_utf8(xml: &str) -> String {
    match xml.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")) {
        Some((_, body)) => format!("{DECLARATION}{body}"),
        None => xml.to_owned(),
    }
}
