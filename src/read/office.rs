//! Looks into the two containers of office files to see which format they hold.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use super::objects::Unread;
use super::package::Package;
use super::{Limits, ReadError, docx, encryption, sheet};
use crate::document::Document;

const ENCRYPTED: &str = "the file is encrypted; save a copy without the password";

pub(super) fn read_zip(bytes: &[u8], limits: &Limits) -> Result<Document, ReadError> {
    let refuse = |message: &str| Err(ReadError(message.to_owned()));
    let mut package = Package::open(bytes, limits)?;
    if package.has("mimetype") && package.has("content.xml") {
        let manifest = package.text("META-INF/manifest.xml").unwrap_or_default();
        return match package.text("mimetype")? {
            _ if manifest.contains("encryption-data") => refuse(ENCRYPTED),
            kind if kind.contains("spreadsheet") => sheet::ods::read(&mut package),
            _ => refuse("this is an OpenDocument text or drawing, which is not read; save it as DOCX or PDF"),
        };
    }
    if package.has("encrypted-package") {
        return refuse(ENCRYPTED);
    }
    let linked = package.relationships("")?.into_iter().find(|link| link.kind == "officeDocument");
    let usual = ["word/document.xml", "xl/workbook.xml"].into_iter().find(|part| package.has(part));
    let Some(part) = linked.map(|link| link.part).or(usual.map(str::to_owned)) else {
        return refuse("this is a zip archive; unpack it and check the reports in it");
    };
    if part.ends_with(".bin") {
        return refuse("this is a binary workbook (.xlsb), which is not read; save it as XLSX");
    }
    let main = package.xml(&part)?;
    let links = package.relationships(&part)?;
    match main.root().name() {
        "document" => docx::read(&mut package, main.root(), &links),
        "workbook" => sheet::xlsx::read(&mut package, main.root(), &links),
        _ => refuse("this is a presentation or another Office file that is not read; save it as PDF"),
    }
}

type Compound<'a> = cfb::CompoundFile<Cursor<&'a [u8]>>;

fn broken_container(_: std::io::Error) -> ReadError {
    ReadError::damaged("its Office container is broken")
}

/// Sectors that are chained in a ring would be read without end, so no more than `most` bytes are read.
fn stream(file: &mut Compound, path: impl AsRef<Path>, most: usize) -> Result<Vec<u8>, ReadError> {
    let mut content = Vec::new();
    let whole = file.open_stream(path).map_err(broken_container)?;
    whole.take(most as u64).read_to_end(&mut content).map_err(broken_container)?;
    Ok(content)
}

/// A workbook keeps each embedded object in a storage, whose CompObj stream names its program.
fn embedded_objects(file: &mut Compound) -> Unread {
    const LONGEST_DESCRIPTION: usize = 1024;
    let storages =
        file.read_root_storage().filter(|entry| entry.is_storage() && entry.name().starts_with("MBD"));
    let descriptions: Vec<PathBuf> = storages.map(|storage| storage.path().join("\u{1}CompObj")).collect();
    let mut unread = Unread::default();
    for path in descriptions {
        let description = stream(file, path, LONGEST_DESCRIPTION).unwrap_or_default();
        unread.note_made_by(&String::from_utf8_lossy(&description));
    }
    unread
}

pub(super) fn read_compound(bytes: &[u8], limits: &Limits) -> Result<Document, ReadError> {
    let encrypted = || ReadError(ENCRYPTED.to_owned());
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(broken_container)?;
    if file.is_stream("Workbook") {
        let records = stream(&mut file, "Workbook", bytes.len())?;
        let mut document =
            sheet::xls::read(&encryption::decrypt_records(&records).ok_or_else(encrypted)?, limits)?;
        document.defects.extend(embedded_objects(&mut file).defects());
        return Ok(document);
    }
    if file.is_stream("EncryptedPackage") {
        let info = stream(&mut file, "EncryptionInfo", bytes.len()).map_err(|_| encrypted())?;
        let package = stream(&mut file, "EncryptedPackage", bytes.len())?;
        return read_zip(
            &encryption::decrypt_package(&info, &package, limits).ok_or_else(encrypted)?,
            limits,
        );
    }
    let known = [
        ("WordDocument", "this is a legacy Word file (.doc), which is not read; save it as DOCX or PDF"),
        ("Book", sheet::xls::TOO_OLD),
    ];
    let message = known.into_iter().find(|(stream, _)| file.is_stream(stream)).map(|(_, message)| message);
    Err(ReadError(
        message.unwrap_or("this is a legacy Office file, which is not read; save it as PDF").to_owned(),
    ))
}
