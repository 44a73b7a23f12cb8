//! One file per output format. Each takes finished audits and does not care how they were made.

pub(crate) mod answer;
pub(crate) mod calculation;
pub(crate) mod changes;
mod csv;
#[cfg(test)]
pub(crate) mod examples;
pub(crate) mod inspection;
pub(crate) mod json;
pub(crate) mod letter;
pub(crate) mod marked;
mod marked_pdf;
pub(crate) mod place;
pub(crate) mod reference;
pub(crate) mod review;
mod sarif;
mod snippet;
mod summary;
mod text;
pub(crate) mod word;
pub(crate) mod wording;

use std::io::{self, Write};

pub(crate) use summary::Summary;

use crate::audit::Audit;
use review::exhibit::Exhibit;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The formats that `--format` offers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Findings with the report's lines quoted, for a terminal
    #[default]
    Text,
    /// A review page with the report's own pages marked, for any browser
    Html,
    /// Numbered comments for the lab; as a Word file if the output's name ends in .docx
    Letter,
    /// A table that opens in Excel
    Csv,
    /// One JSON document with every value and finding
    Json,
    /// One line of JSON per report
    Jsonl,
    /// SARIF 2.1.0, for code-review and CI tools
    Sarif,
    /// SARIF without the waived findings, which GitHub would show as open
    SarifGithub,
}

/// How much the formats for people show.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Presentation {
    pub show_values: bool,
    pub colour: bool,
}

/// What a format is given for one file.
pub(crate) struct Report {
    pub audit: Audit,
    /// The files to show, the audited one first. Only the review page needs them.
    pub exhibits: Vec<Exhibit>,
}

impl From<Audit> for Report {
    fn from(audit: Audit) -> Self {
        Self { audit, exhibits: Vec::new() }
    }
}

/// Writes reports as they arrive, so that a batch of any length needs the memory of one.
pub(crate) trait Writer {
    fn start(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()>;

    fn finish(&mut self, _out: &mut dyn Write, _summary: &Summary) -> io::Result<()> {
        Ok(())
    }
}

impl Format {
    pub fn writer(self, presentation: Presentation) -> Box<dyn Writer> {
        match self {
            Self::Text => Box::new(text::Text::new(presentation)),
            Self::Html => Box::new(review::Review::default()),
            Self::Letter => Box::new(letter::Letter::default()),
            Self::Csv => Box::new(csv::Csv { with_values: presentation.show_values }),
            Self::Json => Box::new(json::Json::default()),
            Self::Jsonl => Box::new(json::JsonLines),
            Self::Sarif => Box::new(sarif::Sarif::default()),
            Self::SarifGithub => Box::new(sarif::Sarif::for_github()),
        }
    }
}
