//! Turns the paths of a command line into the files to audit, in a stable order.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::failure::Failure;
use crate::output::review;
use crate::worker::REPORT_EXTENSIONS;
use crate::worker::cause;

/// The paths that were given. Folders are walked anew on each pass, so no list of files is held.
pub(super) struct Inputs {
    paths: Vec<PathBuf>,
    /// The content of `--files-from`.
    list: Vec<u8>,
}

pub(super) enum Entry {
    File(PathBuf),
    /// A file in a folder that is no report, such as a photo.
    PassedOver(PathBuf),
    /// A folder or link that could not be opened, and why.
    Unreachable(PathBuf, String),
}

impl Inputs {
    pub fn new(paths: &[PathBuf], files_from: Option<&Path>) -> Result<Self, Failure> {
        let is_stdin = |path: &&Path| *path == Path::new("-");
        if paths.iter().map(PathBuf::as_path).chain(files_from).filter(is_stdin).count() > 1 {
            return Err("standard input (`-`) can be read only once".to_owned().into());
        }
        let mut list = Vec::new();
        if let Some(path) = files_from {
            let read = if is_stdin(&path) {
                io::stdin().read_to_end(&mut list)
            } else {
                File::open(path).and_then(|mut file| file.read_to_end(&mut list))
            };
            read.map_err(|error| format!("{}: {}", path.display(), cause(&error)))?;
        }
        // Windows PowerShell writes its lists in UTF-16.
        if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&list) {
            list = encoding.decode(&list).0.into_owned().into_bytes();
        }
        // Windows shells leave wildcards to the program.
        let paths = if cfg!(windows) {
            paths.iter().flat_map(|path| wildcard(path)).collect()
        } else {
            paths.to_vec()
        };
        Ok(Self { paths, list })
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> + '_ {
        let separator = if self.list.contains(&0) { 0 } else { b'\n' };
        let lines = self.list.split(move |byte| *byte == separator);
        let lines =
            lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).filter(|line| !line.is_empty());
        self.paths.iter().cloned().chain(lines.map(path_of)).flat_map(
            |path| -> Box<dyn Iterator<Item = Entry>> {
                if path != Path::new("-") && path.is_dir() {
                    Box::new(walk(&path))
                } else {
                    Box::new(std::iter::once(Entry::File(path)))
                }
            },
        )
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> + '_ {
        self.entries().filter_map(|entry| match entry {
            Entry::File(path) | Entry::Unreachable(path, _) => Some(path),
            Entry::PassedOver(_) => None,
        })
    }
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// The paths that `*` and `?` stand for. If there are none, the pattern stays, to be reported as missing.
fn wildcard(path: &Path) -> Vec<PathBuf> {
    let options = glob::MatchOptions { case_sensitive: false, ..glob::MatchOptions::new() };
    let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
    let matches = pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok());
    let paths: Vec<_> = matches.into_iter().flatten().flatten().collect();
    if paths.is_empty() { vec![path.to_owned()] } else { paths }
}

fn walk(folder: &Path) -> impl Iterator<Item = Entry> + use<> {
    // Word and Excel keep a lock file named `~$...` beside an open document.
    let is_hidden = |name: &OsStr| matches!(name.as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..]);
    let entries =
        WalkDir::new(folder).follow_links(true).sort_by(|a, b| a.file_name().cmp(b.file_name())).into_iter();
    let entries = entries.filter_entry(move |entry| entry.depth() == 0 || !is_hidden(entry.file_name()));
    entries.filter_map(|entry| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        Ok(entry) if may_be_report(&entry) => Some(Entry::File(entry.into_path())),
        Ok(entry) => Some(Entry::PassedOver(entry.into_path())),
        // A link back to a folder above leads only to files that are audited anyway.
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => {
            let why = error.io_error().map_or_else(|| error.to_string(), cause);
            Some(Entry::Unreachable(error.path().map(Path::to_owned).unwrap_or_default(), why))
        }
    })
}

fn may_be_report(entry: &DirEntry) -> bool {
    let starts_with = |signature: &str| {
        let mut head = Vec::new();
        let read = File::open(entry.path()).and_then(|file| file.take(256).read_to_end(&mut head));
        read.is_ok() && head.starts_with(signature.as_bytes())
    };
    let extension = entry.path().extension().map(|extension| extension.to_string_lossy().to_lowercase());
    entry.file_type().is_file()
        && match extension.as_deref() {
            None => true,
            Some("html") => !starts_with(review::SIGNATURE),
            Some(extension) => REPORT_EXTENSIONS.contains(&extension) || starts_with("%PDF-"),
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_ignore_case_and_take_brackets_literally() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for name in ["b [rev 2].PDF", "a.pdf", "c.txt"] {
            std::fs::write(path(name), "").unwrap();
        }
        assert_eq!(wildcard(&path("*.pdf")), [path("a.pdf"), path("b [rev 2].PDF")]);
        assert_eq!(wildcard(&path("? [rev 2].pdf")), [path("b [rev 2].PDF")]);
        assert_eq!(wildcard(&path("*.docx")), [path("*.docx")]);
    }
}
