//! What the caller may choose about reading.

use serde::{Deserialize, Serialize};

/// How files are read.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The library that supplies a PDF's glyphs.
    pub pdf_reader: PdfReader,
    /// When pictures of text are recognised.
    pub ocr: Ocr,
    /// The user password of an encrypted PDF.
    pub password: Option<String>,
    /// Bounds past which a file is refused.
    pub limits: Limits,
}

/// The library that supplies a PDF's glyphs and ruling lines.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PdfReader {
    /// hayro, then pdf-extract if that yields no text.
    #[default]
    Auto,
    /// hayro alone.
    Hayro,
    /// pdf-extract alone.
    PdfExtract,
}

/// When Tesseract reads scanned pages and pasted pictures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ocr {
    /// Only where a missing calculation could stand.
    #[default]
    Auto,
    /// Every picture and every page without text.
    Always,
    /// Never.
    Never,
}

/// Bounds past which a file is refused.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Limits {
    /// Size of the file, in bytes.
    pub file_bytes: u64,
    /// Number of pages.
    pub pages: u32,
    /// Size of an archive's content once unpacked, in bytes.
    pub unpacked_bytes: u64,
    /// Depth of nested tables, elements and brackets.
    pub nesting: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { file_bytes: 1 << 30, pages: 10_000, unpacked_bytes: 1 << 30, nesting: 200 }
    }
}
