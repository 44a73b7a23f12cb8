//! Tells formats apart by their first bytes, and names those that are not read.

use super::ReadError;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    Pdf,
    /// DOCX, XLSX and ODS are zip archives.
    Zip,
    /// Microsoft's compound file: XLS, DOC, and any encrypted Office file.
    Compound,
    /// Anything else may be text.
    None,
}

const PICTURE: &str = "a picture, not a document; put the scan in a PDF";
const ARCHIVE: &str = "a compressed archive; unpack it and check the reports in it";
const PROGRAM: &str = "a program, not a report";

const REFUSED: &[(&[u8], &str)] = &[
    (b"{\\rtf", "an RTF file, which is not read; save it as DOCX or PDF"),
    (b"%!PS", "a PostScript file, which is not read; convert it to PDF"),
    (b"MIME-Version:", "an e-mail or a web archive, which is not read; save the report as HTML or PDF"),
    (b"\x89PNG", PICTURE),
    (b"\xff\xd8\xff", PICTURE),
    (b"GIF87a", PICTURE),
    (b"GIF89a", PICTURE),
    (b"II*\0", PICTURE),
    (b"MM\0*", PICTURE),
    (b"\x1f\x8b", ARCHIVE),
    (b"7z\xbc\xaf", ARCHIVE),
    (b"Rar!\x1a", ARCHIVE),
    (b"\xfd7zXZ", ARCHIVE),
    (b"\x28\xb5\x2f\xfd", ARCHIVE),
    (b"\x7fELF", PROGRAM),
    (b"MZ\x90\0", PROGRAM),
];

pub(super) fn container(bytes: &[u8]) -> Result<Container, ReadError> {
    if let Some((_, kind)) = REFUSED.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError(format!("this is {kind}")));
    }
    Ok(match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Container::Zip,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Container::Compound,
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..]
        | [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => {
            return Err(ReadError(format!("this is {PICTURE}")));
        }
        _ if is_pdf(bytes) => Container::Pdf,
        _ => Container::None,
    })
}

/// Viewers accept junk before the header. A text that only mentions one has no objects.
fn is_pdf(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(2048)];
    let holds = |wanted: &[u8]| head.windows(wanted.len()).any(|window| window == wanted);
    bytes.starts_with(b"%PDF") || (holds(b"%PDF-") && holds(b" 0 obj"))
}

/// Whether text is a web page, rather than Markdown with some tags in it.
pub(super) fn is_html(text: &str) -> Result<bool, ReadError> {
    let text = text.trim();
    if !text.starts_with('<') {
        return Ok(false);
    }
    let head = text[..text.floor_char_boundary(2048)].to_ascii_lowercase();
    if ["<!doctype html", "<html", "<head>", "<body"].iter().any(|tag| head.contains(tag)) {
        return Ok(true);
    }
    if head.starts_with("<?xml") || head.starts_with("<svg") {
        return Err(ReadError(
            "this is an XML file, which is not read; save it as DOCX, XLSX or PDF".to_owned(),
        ));
    }
    let mut after_blank = false;
    let has_bare_block = text.lines().any(|line| {
        let line = line.trim_start();
        let is_bare =
            line.starts_with(['|', '#']) || (after_blank && !line.is_empty() && !line.starts_with('<'));
        after_blank = line.is_empty();
        is_bare
    });
    let has_blocks = ["</p>", "</div>", "</table>"].iter().any(|tag| text.contains(tag));
    Ok(text.ends_with('>') && has_blocks && !has_bare_block)
}
