//! One file to audit, and how its bytes are fetched within the size limit.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::read::size_in_words;

pub(crate) struct Source {
    /// What the output calls it.
    pub name: String,
    pub content: Content,
}

pub(crate) enum Content {
    /// The worker opens it, so that a stalled network drive costs only the time limit.
    File(PathBuf),
    Bytes(Vec<u8>),
    /// Why there is nothing to read.
    Missing(String),
}

impl Source {
    /// A file, or standard input for `-`.
    pub fn at(path: &Path, max_bytes: u64) -> Self {
        let content = if path == Path::new("-") {
            read_within(io::stdin(), 0, max_bytes).map_or_else(Content::Missing, Content::Bytes)
        } else {
            Content::File(path.to_owned())
        };
        Self { name: path.to_string_lossy().into_owned(), content }
    }

    pub fn load(&self, max_bytes: u64) -> Result<Cow<'_, [u8]>, String> {
        match &self.content {
            Content::File(path) => read_file(path, max_bytes).map(Cow::Owned),
            Content::Bytes(bytes) if bytes.len() as u64 > max_bytes => Err(too_large(max_bytes)),
            Content::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Content::Missing(cause) => Err(cause.clone()),
        }
    }
}

fn read_file(path: &Path, max_bytes: u64) -> Result<Vec<u8>, String> {
    // Opening a pipe would wait for a writer, so its kind is asked first.
    let metadata = path.metadata().map_err(|error| cause(&error))?;
    if metadata.is_dir() {
        Err("this is a folder, not a file".to_owned())
    } else if !metadata.is_file() {
        Err("this is a pipe or a device, not a file; to audit a stream, pipe it to `rfaudit check -`"
            .to_owned())
    } else if metadata.len() > max_bytes {
        Err(too_large(max_bytes))
    } else {
        read_within(File::open(path).map_err(|error| cause(&error))?, metadata.len(), max_bytes)
    }
}

fn read_within(reader: impl Read, expected_bytes: u64, max_bytes: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(expected_bytes as usize);
    reader.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes).map_err(|error| cause(&error))?;
    if bytes.len() as u64 > max_bytes { Err(too_large(max_bytes)) } else { Ok(bytes) }
}

fn too_large(max_bytes: u64) -> String {
    format!("the file is larger than the limit of {}; --max-file-size raises it", size_in_words(max_bytes))
}

pub(crate) fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
        _ => error.to_string(),
    }
}
