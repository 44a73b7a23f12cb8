//! A zip archive of exhibits. It is unpacked in a worker, into memory, so its names never reach the disk.

use std::io::{Cursor, Read};

use serde::{Deserialize, Serialize};
use zip::ZipArchive;

use super::{Content, Source};
use crate::read::{Limits, file_names};

/// No filing has as many exhibits.
const MOST_FILES: usize = 2000;
/// The parts that make a zip archive one document.
const PACKAGE_PARTS: [&str; 2] = ["[Content_Types].xml", "mimetype"];

/// A file's name, and its length or why it could not be unpacked.
#[derive(Serialize, Deserialize)]
struct Listed(String, Result<usize, String>);

/// The files end to end, then a line that lists them. Empty if this is no archive of files.
pub(crate) fn unpack(bytes: &[u8], limits: &Limits) -> Result<Vec<u8>, String> {
    if !bytes.starts_with(b"PK") {
        return Ok(Vec::new());
    }
    let archive = ZipArchive::new(Cursor::new(bytes));
    let mut archive = archive.map_err(|_| "the zip archive is damaged or cut short; get a new copy")?;
    let names = file_names(&archive);
    if names.iter().any(|name| PACKAGE_PARTS.contains(&name.as_str())) {
        return Ok(Vec::new());
    }
    let is_hidden = |part: &str| {
        part.starts_with("~$") || part == "__MACOSX" || part.starts_with('.') && part.contains(|c| c != '.')
    };
    let mut wanted: Vec<_> = names
        .into_iter()
        .zip(0..)
        .filter(|(name, _)| !name.ends_with('/') && !name.split('/').any(is_hidden))
        .collect();
    if wanted.len() > MOST_FILES {
        return Err(format!(
            "the zip archive holds more than {MOST_FILES} files, which is no single submission"
        ));
    }
    wanted.sort();
    let declared = u64::try_from(archive.decompressed_size().unwrap_or(0)).unwrap_or(u64::MAX);
    limits.check_unpacked_size(declared).map_err(|error| error.to_string())?;
    let (mut out, mut listing, mut unpacked) = (Vec::new(), Vec::new(), 0_u64);
    for (name, index) in wanted {
        let Ok(file) = archive.by_index(index) else {
            let cause = "it is encrypted, or packed in a way that is not read; unpack the archive first";
            listing.push(Listed(name, Err(cause.to_owned())));
            continue;
        };
        let (start, size) = (out.len(), file.size());
        unpacked = unpacked.saturating_add(size);
        limits.check_unpacked_size(unpacked).map_err(|error| error.to_string())?;
        // The declared size may be a lie, so it is also the most that is unpacked.
        let length = file
            .take(size.saturating_add(1))
            .read_to_end(&mut out)
            .ok()
            .filter(|length| *length as u64 == size);
        out.truncate(start + length.unwrap_or(0));
        let damaged =
            || "it does not unpack to the size and checksum that it declares; get a new copy".to_owned();
        listing.push(Listed(name, length.ok_or_else(damaged)));
    }
    out.push(b'\n');
    serde_json::to_writer(&mut out, &listing).map_err(|error| error.to_string())?;
    Ok(out)
}

/// The files in an answer of [`unpack`], each named after its archive.
pub(crate) fn members(archive: &str, answer: &[u8]) -> Result<Option<Vec<Source>>, String> {
    let Some(end) = memchr::memrchr(b'\n', answer) else { return Ok(None) };
    let garbled = || "the worker's answer cannot be read".to_owned();
    let (mut rest, listing) = answer.split_at(end);
    let listing: Vec<Listed> = serde_json::from_slice(listing).map_err(|_| garbled())?;
    if listing.is_empty() {
        return Err("the zip archive holds no files".to_owned());
    }
    let members = listing.into_iter().map(|Listed(name, length)| {
        let content = match length {
            Ok(length) => Content::Bytes(rest.split_off(..length).ok_or_else(garbled)?.to_vec()),
            Err(cause) => Content::Missing(cause),
        };
        Ok(Source { name: format!("{archive}/{name}"), content })
    });
    members.collect::<Result<_, _>>().map(Some)
}
