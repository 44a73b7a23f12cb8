//! Looks into the two containers of office files to see which format they hold.

use std::io::{Cursor, Read};

use super::package::Package;
use super::{Limits, ReadError, docx, sheet};
use crate::document::Document;

pub(super) const ENCRYPTED: &str = "the file is encrypted; save a copy without the password";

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

pub(super) fn read_compound(bytes: &[u8], limits: &Limits) -> Result<Document, ReadError> {
    let damaged = |_| ReadError::damaged("its Office container is broken");
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("Workbook") {
        let mut stream = Vec::new();
        let whole = file.open_stream("Workbook").map_err(damaged)?;
        // Sectors that are chained in a ring would be read without end.
        whole.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
        return sheet::xls::read(&stream, limits);
    }
    let known = [
        ("EncryptedPackage", ENCRYPTED),
        ("WordDocument", "this is a legacy Word file (.doc), which is not read; save it as DOCX or PDF"),
        ("Book", sheet::xls::TOO_OLD),
    ];
    let message = known.into_iter().find(|(stream, _)| file.is_stream(stream)).map(|(_, message)| message);
    Err(ReadError(
        message.unwrap_or("this is a legacy Office file, which is not read; save it as PDF").to_owned(),
    ))
}
