//! A file made ready for display. This opens the file again, so it runs in a worker.

mod flow;
mod pages;

use serde::{Deserialize, Serialize};

use crate::audit::{Audit, Location, ValueStatus};
use crate::read::{self, ReadOptions};
pub(super) use flow::{Piece, Run};
pub(super) use pages::Picture;
pub(crate) use pages::draw;

/// One file that a review page shows.
#[derive(Serialize, Deserialize)]
pub(crate) struct Exhibit {
    pub path: String,
    pub sha256: Option<String>,
    pub body: Body,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Body {
    /// Pictures of some or all of a PDF's pages.
    Pages { total: usize, pictures: Vec<Picture> },
    /// The text and tables of a format without pages.
    Flow(Vec<Piece>),
    /// Why the file cannot be shown.
    Missing(String),
}

/// When the pages of a PDF are drawn.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Drawing {
    /// For a finished review page, which has the marked pages.
    Now,
    /// For the desk, which lists the other pages too, and asks for each picture afterward.
    Later,
}

/// The characters that a [`Location`] stands for, within one file.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub page: Option<u32>,
    sheet: Option<String>,
    line: u32,
    column: u32,
    length: u32,
}

impl Spot {
    pub fn of(location: &Location) -> Self {
        let Location { page, line, column, length, .. } = *location;
        Self { page, sheet: location.sheet.clone(), line, column, length }
    }
}

impl Body {
    /// `spots` are the places that must be visible, the most important first.
    pub fn of(bytes: &[u8], spots: &[Spot], options: &ReadOptions, drawing: Drawing) -> Self {
        pages::body(bytes, spots, options, drawing).unwrap_or_else(|| match read::read(bytes, options, &[]) {
            Ok(document) => Self::Flow(flow::rebuild(&document, spots)),
            Err(cause) => Self::Missing(cause.to_string()),
        })
    }
}

/// What the desk knows the picture of a page by.
pub(crate) fn picture_name(sha256: &str, page: u32) -> String {
    format!("{sha256}:{page}")
}

impl Exhibit {
    /// Each picture with its name.
    pub fn pictures(&mut self) -> impl Iterator<Item = (String, &mut Option<String>)> {
        let sha256 = self.sha256.as_deref().unwrap_or("");
        let pictures =
            if let Body::Pages { pictures, .. } = &mut self.body { &mut pictures[..] } else { &mut [] };
        pictures.iter_mut().map(move |own| (picture_name(sha256, own.page), &mut own.png))
    }

    /// Leaves only the pages that a finished review page has.
    pub fn drop_unmarked_pages(&mut self, audit: &Audit) {
        let own = places(audit).filter(|place| *place.path.as_ref().unwrap_or(&audit.path) == self.path);
        if let Body::Pages { total, pictures } = &mut self.body {
            let wanted = pages::chosen(*total, &own.map(Spot::of).collect::<Vec<_>>(), false);
            pictures.retain(|picture| wanted.contains(&picture.page));
        }
    }
}

/// Every place that an audit points at, the most important first.
pub(crate) fn places(audit: &Audit) -> impl Iterator<Item = &Location> {
    let values = |verified| {
        audit.values.iter().filter(move |value| (value.status == ValueStatus::Verified) == verified)
    };
    let related = audit.findings.iter().flat_map(|finding| &finding.related);
    let inputs = audit.values.iter().flat_map(|value| &value.inputs);
    (audit.findings.iter().map(|finding| &finding.location))
        .chain(related.map(|related| &related.location))
        .chain(
            audit
                .comparisons
                .iter()
                .flat_map(|comparison| [&comparison.location, &comparison.other.location]),
        )
        .chain(values(false).chain(values(true)).map(|value| &value.location))
        .chain(audit.exposures.iter().map(|exposure| &exposure.location))
        .chain(inputs.map(|input| &input.location))
}
