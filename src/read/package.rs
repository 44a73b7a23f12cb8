//! The zip archive that holds an Office or OpenDocument file's parts.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::xml::Tree;
use super::{Limits, ReadError};

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// By name in lower case, as Office ignores the case.
    parts: HashMap<String, usize>,
    /// Counts a part again each time that it is read.
    unpacked: u64,
    pub limits: &'a Limits,
}

/// A link from one part to another.
pub(super) struct Relationship {
    pub id: String,
    /// The last word of its type, such as `header`.
    pub kind: String,
    pub part: String,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], limits: &'a Limits) -> Result<Self, ReadError> {
        let archive = ZipArchive::new(Cursor::new(bytes));
        let archive = archive.map_err(|_| ReadError::damaged("its zip directory is missing or broken"))?;
        let size = archive.decompressed_size().unwrap_or(0);
        limits.check_unpacked_size(u64::try_from(size).unwrap_or(u64::MAX))?;
        let name = |raw| String::from_utf8_lossy(raw).to_lowercase().replace('\\', "/");
        let parts = archive.file_names_raw().map(name).zip(0..).collect();
        Ok(Self { archive, parts, unpacked: 0, limits })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&part.to_lowercase())
    }

    pub fn text(&mut self, part: &str) -> Result<String, ReadError> {
        let damaged = |how: &str| ReadError::damaged(&format!("{part} {how}"));
        let &index = self.parts.get(&part.to_lowercase()).ok_or_else(|| damaged("is missing"))?;
        let file = self.archive.by_index(index).map_err(|_| damaged("cannot be unpacked"))?;
        let declared = file.size();
        self.unpacked = self.unpacked.saturating_add(declared);
        self.limits.check_unpacked_size(self.unpacked)?;
        // The declared size may be a lie, so it is also the most that is unpacked.
        let mut bytes = Vec::new();
        let outcome = file.take(declared.saturating_add(1)).read_to_end(&mut bytes);
        if outcome.is_err() || bytes.len() as u64 > declared {
            return Err(damaged("does not unpack to the size and checksum that it declares"));
        }
        match encoding_rs::Encoding::for_bom(&bytes) {
            Some((encoding, _)) => Ok(encoding.decode_with_bom_removal(&bytes).0.into_owned()),
            None => String::from_utf8(bytes).map_err(|_| damaged("is not valid UTF-8")),
        }
    }

    pub fn xml(&mut self, part: &str) -> Result<Tree, ReadError> {
        Tree::parse(self.text(part)?, part, self.limits)
    }

    /// The links from a part; from the package itself if `part` is empty.
    pub fn relationships(&mut self, part: &str) -> Result<Vec<Relationship>, ReadError> {
        let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
        let list = resolve(folder, &format!("_rels/{name}.rels"));
        if !self.has(&list) {
            return Ok(Vec::new());
        }
        let tree = self.xml(&list)?;
        let links = tree.root().children_named("Relationship").filter_map(|link| {
            Some(Relationship {
                id: link.attribute("Id")?.into_owned(),
                kind: link.attribute("Type")?.rsplit('/').next()?.to_owned(),
                part: resolve(folder, &link.attribute("Target")?),
            })
        });
        Ok(links.collect())
    }

    /// The first linked part of a kind, if the package has it.
    pub fn linked(&mut self, links: &[Relationship], kind: &str) -> Result<Option<Tree>, ReadError> {
        links.iter().find(|link| link.kind == kind).map(|link| self.xml(&link.part)).transpose()
    }
}

fn resolve(folder: &str, target: &str) -> String {
    let mut path: Vec<&str> = Vec::new();
    let base = if target.starts_with('/') { "" } else { folder };
    for step in base.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => path.truncate(path.len().saturating_sub(1)),
            name => path.push(name),
        }
    }
    path.join("/")
}
