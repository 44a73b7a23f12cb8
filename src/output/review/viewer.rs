//! The left side of a review: the file itself, with its marks.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use maud::{Markup, html};

use super::exhibit::{Body, Exhibit, Picture, Piece, Run, picture_name};
use super::marks::{Mark, Marks};
use crate::output::wording::{counted, file_name};

/// Room to the left and right of a value, in points. Above and below, a frame would strike the next line.
const MARGIN: f32 = 1.0;
/// In points. Findings that are closer than this share a place in the margin.
const BADGE_HEIGHT: f32 = 12.0;

pub(super) fn exhibit(exhibit: &Exhibit, marks: &Marks) -> Markup {
    let path = exhibit.path.as_str();
    let own: Vec<_> = marks.iter().filter(|mark| mark.path == path).collect();
    html! {
        section.exhibit data-path=(path) aria-label=(file_name(path)) {
            h2.caption { b { (file_name(path)) } span { (extent(&exhibit.body, &own)) } }
            div.scroller tabindex="0" {
                @match &exhibit.body {
                    Body::Pages { total, pictures } => @for picture in pictures { (page(picture, *total, exhibit.sha256.as_deref().unwrap_or(""), &own)) },
                    Body::Flow(pieces) => div.flow { @for item in pieces { (piece(item, path, marks)) } },
                    Body::Missing(cause) => p.notice { "The file cannot be shown: " (cause) },
                }
            }
        }
    }
}

/// Says how much of the file is shown.
fn extent(body: &Body, marks: &[&Mark]) -> String {
    let Body::Pages { total, pictures } = body else {
        return if matches!(body, Body::Flow(_)) {
            "Text and tables as they were read".into()
        } else {
            String::new()
        };
    };
    let marked: BTreeSet<_> = marks.iter().filter_map(|mark| mark.location.page).collect();
    match pictures.len() {
        drawn if drawn == *total => counted(drawn, "page"),
        drawn if drawn > marked.len().max(1) => {
            format!("{drawn} of {total} pages are shown, with all that have values or findings")
        }
        _ if marked.is_empty() => {
            format!("Only the first of {total} pages is shown: no page has a value or finding")
        }
        drawn if drawn < marked.len() => {
            format!(
                "{drawn} of {total} pages are shown; the values on {} more are only listed",
                marked.len() - drawn
            )
        }
        drawn => format!("{drawn} of {total} pages are shown: those with values or findings"),
    }
}

fn page(picture: &Picture, total: usize, sha256: &str, marks: &[&Mark]) -> Markup {
    let Picture { page, width, height, .. } = *picture;
    let here = marks.iter().filter(|mark| mark.location.page == Some(page));
    let mut boxes: Vec<_> = here.filter_map(|mark| Some((mark, mark.location.bounds?))).collect();
    // Short marks last, so that they lie on top of long ones.
    boxes.sort_by_key(|(mark, _)| Reverse(mark.location.length));
    let mut numbered: Vec<_> = boxes.iter().copied().filter(|(mark, _)| mark.has_findings()).collect();
    numbered.sort_by(|(_, a), (_, b)| a[1].total_cmp(&b[1]));
    let placed = |[left, top, right, bottom]: [f32; 4]| {
        let (across, down) = (100.0 / width, 100.0 / height);
        format!(
            "left:{:.2}%;top:{:.2}%;width:{:.2}%;height:{:.2}%",
            (left - MARGIN) * across,
            top * down,
            (right - left + 2.0 * MARGIN) * across,
            (bottom - top) * down,
        )
    };
    html! {
        figure.page data-page=(page) data-width=(width) style={ "--aspect:" (width / height) } {
            figcaption { "Page " (page) " of " (total) }
            div.paper {
                @if let Some(png) = &picture.png {
                    // The desk holds the pictures itself, and puts them in.
                    img alt={ "Page " (page) } data-picture=[png.is_empty().then(|| picture_name(sha256, page))] src=[(!png.is_empty()).then(|| format!("data:image/png;base64,{png}"))];
                } @else {
                    p.notice { "This page could not be drawn." }
                }
                @for (mark, bounds) in boxes { (mark.element("", Some(placed(bounds)))) }
                @for line in numbered.chunk_by(|(_, a), (_, b)| b[1] - a[1] < BADGE_HEIGHT) {
                    div.margin style={ "top:" (format!("{:.2}", line[0].1[1] * 100.0 / height)) "%" } {
                        @for (mark, _) in line { (mark.badges()) }
                    }
                }
            }
        }
    }
}

fn piece(piece: &Piece, path: &str, marks: &Marks) -> Markup {
    let text = |runs: &[Run]| {
        html! {
            @for run in runs {
                @match run.spot.clone().and_then(|spot| marks.at(path, spot)) {
                    Some(mark) => { (mark.element(&run.text, None)) (mark.badges()) },
                    None => (run.text),
                }
            }
        }
    };
    let span = |cells: usize| (cells > 1).then_some(cells);
    html! {
        @match piece {
            Piece::Heading(runs) => h3 { (text(runs)) },
            Piece::Paragraph(runs) => p { (text(runs)) },
            Piece::Table(rows) => div.grid { table {
                @for row in rows {
                    tr {
                        @for cell in row {
                            td rowspan=[span(cell.row_span)] colspan=[span(cell.column_span)] { (text(&cell.runs)) }
                        }
                    }
                }
            } },
            Piece::Gap(count) => p.notice { "Left out: " (counted(*count, "passage")) " without values or findings" },
        }
    }
}
