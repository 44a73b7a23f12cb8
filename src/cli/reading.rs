//! The flags that say how files are read.

use crate::pipeline::Options;
use crate::read::{Ocr, PdfReader};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadingArgs {
    /// The library that reads PDFs; auto tries pdf-extract if hayro finds no text
    #[arg(long, value_name = "READER", value_parser = ["auto", "hayro", "pdf-extract"])]
    pdf_reader: Option<String>,
    /// When Tesseract reads scans and pasted pictures; auto reads only where a calculation is missing
    #[arg(long, value_name = "WHEN", value_parser = ["auto", "always", "never"])]
    ocr: Option<String>,
    /// The user password of encrypted PDFs
    #[arg(long)]
    password: Option<String>,
}

impl ReadingArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.read.pdf_reader = match self.pdf_reader.as_deref() {
            Some("hayro") => PdfReader::Hayro,
            Some("pdf-extract") => PdfReader::PdfExtract,
            _ => PdfReader::Auto,
        };
        options.read.ocr = match self.ocr.as_deref() {
            Some("always") => Ocr::Always,
            Some("never") => Ocr::Never,
            _ => Ocr::Auto,
        };
        options.read.password = self.password.clone();
        options
    }
}
