//! How files are read and what one may cost. Each struct is a group of flags and a table of the file.

use std::time::Duration;

use serde::Deserialize;

use super::{Size, one_of};
use crate::cli::subprocess::Allowance;
use crate::read::{Limits, Ocr, PdfReader, ReadOptions};

#[derive(Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Reading")]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ReadingArgs {
    /// The library that reads PDFs; auto, the default, tries pdf-extract if hayro finds no text
    #[arg(long, value_name = "READER", value_parser = one_of::<PdfReader>(&["auto", "hayro", "pdf-extract"]))]
    pdf_reader: Option<PdfReader>,
    /// When Tesseract reads scans and pictures; auto, the default, reads where a calculation is missing
    #[arg(long, value_name = "WHEN", value_parser = one_of::<Ocr>(&["auto", "always", "never"]))]
    ocr: Option<Ocr>,
    /// The user password of encrypted PDFs
    #[arg(long)]
    #[serde(skip)]
    password: Option<String>,
}

impl ReadingArgs {
    pub fn apply(&self, options: &mut ReadOptions) {
        options.pdf_reader = self.pdf_reader.unwrap_or(options.pdf_reader);
        options.ocr = self.ocr.unwrap_or(options.ocr);
        options.password.clone_from(&self.password);
    }
}

#[derive(Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Limits per file")]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct LimitArgs {
    #[arg(long, value_name = "SECONDS", help = help("Time", Allowance::default().time.as_secs()))]
    timeout: Option<Count>,
    #[arg(long, value_name = "SIZE", help = help("Memory", Allowance::default().memory))]
    max_memory: Option<Size>,
    #[arg(long, value_name = "SIZE", help = help("File size", Size(Limits::default().file_bytes)))]
    max_file_size: Option<Size>,
    #[arg(long, value_name = "COUNT", help = help("Pages", Limits::default().pages))]
    max_pages: Option<Count>,
    #[arg(long, value_name = "SIZE", help = help("Size once unpacked", Size(Limits::default().unpacked_bytes)))]
    max_unpacked_size: Option<Size>,
    #[arg(long, value_name = "DEPTH", help = help("Nesting of tables and brackets", Limits::default().nesting))]
    max_nesting: Option<Count>,
}

/// A whole number above zero.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Count(u32);

impl std::str::FromStr for Count {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse()
            .ok()
            .filter(|count| *count > 0)
            .map(Self)
            .ok_or("give a whole number above 0, without a unit")
    }
}

impl TryFrom<toml::Value> for Count {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        value.as_integer().unwrap_or(0).to_string().parse()
    }
}

fn help(what: &str, default: impl std::fmt::Display) -> String {
    format!("{what} [default: {default}]")
}

impl LimitArgs {
    pub fn apply(&self, limits: &mut Limits, allowance: &mut Allowance) {
        allowance.time = self.timeout.map_or(allowance.time, |seconds| Duration::from_secs(seconds.0.into()));
        allowance.memory = self.max_memory.unwrap_or(allowance.memory);
        limits.file_bytes = self.max_file_size.map_or(limits.file_bytes, |size| size.0);
        limits.pages = self.max_pages.map_or(limits.pages, |count| count.0);
        limits.unpacked_bytes = self.max_unpacked_size.map_or(limits.unpacked_bytes, |size| size.0);
        limits.nesting = self.max_nesting.map_or(limits.nesting, |count| count.0);
    }
}
