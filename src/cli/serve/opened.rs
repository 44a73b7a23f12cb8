//! The files that `serve` was started with, which the page fetches once.

use std::path::PathBuf;

use crate::cli::failure::Failure;
use crate::cli::inputs::{Entry, Inputs};
use crate::cli::settings::Size;
use crate::desk::{File, frame};
use crate::output::wording::file_name;
use crate::worker::Source;
use crate::worker::is_named_zip;

pub(super) struct Opened {
    /// Other users of this machine can reach the port, but do not have this.
    pub ticket: String,
    pub body: Vec<u8>,
}

impl Opened {
    pub fn load(paths: &[PathBuf], most: Size) -> Result<Option<Self>, Failure> {
        if paths.is_empty() {
            return Ok(None);
        }
        let (mut files, mut total) = (Vec::new(), 0);
        for entry in Inputs::new(paths, None)?.entries() {
            let path = match entry {
                Entry::PassedOver(path) if !is_named_zip(&path) => continue,
                Entry::File(path) | Entry::PassedOver(path) => path,
                Entry::Unreachable(path, cause) => return Err(format!("{}: {cause}", path.display()).into()),
            };
            total = path.metadata().map_or(0, |metadata| metadata.len()).saturating_add(total);
            if total > most.0 {
                return Err(format!("the files are larger than {most}; --max-upload raises the limit").into());
            }
            let source = Source::at(&path, most.0);
            let bytes = source.load(most.0).map_err(|cause| format!("{}: {cause}", source.name))?;
            files.push(File { name: file_name(&source.name).to_owned(), bytes: bytes.into_owned() });
        }
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|error| format!("the system gave no random number: {error}"))?;
        Ok(Some(Self { ticket: format!("{:032x}", u128::from_le_bytes(random)), body: frame(&files) }))
    }
}
