//! One file per output format. Each takes finished audits and does not care how they were made.

#[cfg(test)]
pub(crate) mod examples;
mod json;
mod snippet;
mod summary;
mod text;
pub(crate) mod wording;

use std::io::{self, Write};

pub(crate) use summary::Summary;

use crate::audit::Audit;

/// The formats that `--format` offers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Findings with the report's lines quoted, for a terminal
    #[default]
    Text,
    /// One JSON document with every value and finding
    Json,
}

/// How much the formats for people show.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Presentation {
    pub show_values: bool,
    pub colour: bool,
}

/// Writes audits as they arrive, so that a batch of any length needs the memory of one report.
pub(crate) trait Writer {
    fn report(&mut self, out: &mut dyn Write, audit: &Audit) -> io::Result<()>;

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()>;
}

impl Format {
    pub fn writer(self, presentation: Presentation) -> Box<dyn Writer> {
        match self {
            Self::Text => Box::new(text::Text::new(presentation)),
            Self::Json => Box::new(json::Json::default()),
        }
    }
}
